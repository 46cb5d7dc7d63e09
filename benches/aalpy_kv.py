"""Learn "the n-th letter from the end is a" with AALpy; print the states and the seconds."""

import random
import sys
import time

from aalpy.base import SUL
from aalpy.learning_algs import run_KV
from aalpy.oracles import RandomWordEqOracle


class LetterFromEnd(SUL):  # type: ignore[misc]
    """The language as a system that reads a letter at a time."""

    def __init__(self, place: int) -> None:
        super().__init__()
        self.place = place
        self.word: list[str] = []

    def pre(self) -> None:
        self.word = []

    def post(self) -> None:
        """There is nothing to clean up after a word."""

    def step(self, letter: str | None) -> bool:
        if letter is not None:
            self.word.append(letter)
        return len(self.word) >= self.place and self.word[-self.place] == "a"


def main() -> None:
    place, tests = map(int, sys.argv[1:])
    random.seed(0)
    alphabet, system = ["a", "b"], LetterFromEnd(place)
    oracle = RandomWordEqOracle(alphabet, system, num_walks=tests, min_walk_len=1, max_walk_len=25)
    started = time.perf_counter()
    dfa = run_KV(alphabet, system, oracle, automaton_type="dfa", print_level=0)
    print(len(dfa.states), time.perf_counter() - started)


if __name__ == "__main__":
    main()
