"""Learn a JSON model's language with AALpy's KV and its random Wp oracle.

Arguments: the model, the tests in each equivalence query, the seed, and perhaps an accepted word.
It prints whether the result is exact and whether time ran out, as 0 or 1, then the words and the
letters asked. AALpy sees the answer after every letter of a word, where ALMA sees only the last.
"""

import base64
import json
import random
import signal
import sys
from pathlib import Path
from typing import Any

from aalpy.base import SUL
from aalpy.learning_algs import run_KV
from aalpy.oracles import RandomWpMethodEqOracle

# Of processor time. Finding the suffixes for its tests is slow on large targets.
SECONDS = 20


class Target(SUL):  # type: ignore[misc]
    """The DFA of an M2MA's vectors, which counts what it is asked."""

    def __init__(self, stored: dict[str, Any]) -> None:
        super().__init__()

        def vector(packed: str) -> int:
            return int.from_bytes(base64.b64decode(packed), "little")

        def rows(matrix: dict[str, Any]) -> list[int]:
            if "rows" in matrix:
                return [vector(row) for row in matrix["rows"]]
            return [sum(1 << column for column in row) for row in matrix["ones"]]

        def image(state: int, matrix: list[int]) -> int:
            total = 0
            while state:
                total ^= matrix[state.bit_length() - 1]
                state ^= 1 << state.bit_length() - 1
            return total

        self.alphabet: list[str] = stored["alphabet"]
        matrices = [rows(stored["matrices"][index]) for index in stored["matrix_of"]]
        self.start = self.state = vector(stored["initial"])
        self.next: dict[int, dict[str, int]] = {}
        waiting = [self.start]
        while waiting:
            if (state := waiting.pop()) not in self.next:
                self.next[state] = {
                    a: image(state, matrices[i]) for i, a in enumerate(self.alphabet)
                }
                waiting.extend(self.next[state].values())
        final = vector(stored["final"])
        self.accepting = {state for state in self.next if (state & final).bit_count() % 2}
        self.words = self.letters = 0

    def pre(self) -> None:
        self.state = self.start
        self.words += 1

    def post(self) -> None:
        """There is nothing to clean up after a word."""

    def step(self, letter: str | None) -> bool:
        if letter is not None:
            self.state = self.next[self.state][letter]
            self.letters += 1
        return self.state in self.accepting

    def equals(self, dfa: Any) -> bool:
        seen, waiting = set(), [(self.start, dfa.initial_state)]
        while waiting:
            if (pair := waiting.pop()) not in seen:
                seen.add(pair)
                waiting.extend(
                    (self.next[pair[0]][a], pair[1].transitions[a]) for a in self.alphabet
                )
        return all((ours in self.accepting) == theirs.is_accepting for ours, theirs in seen)


class ExampleFirst(RandomWpMethodEqOracle):  # type: ignore[misc]
    """Tries the known accepted word before any test."""

    example: tuple[str, ...] = ()

    def find_cex(self, hypothesis: Any) -> Any:
        if (
            self.example
            and not hypothesis.execute_sequence(hypothesis.initial_state, self.example)[-1]
        ):
            return self.example
        return super().find_cex(hypothesis)


def give_up(*_: object) -> None:
    raise TimeoutError


def main() -> None:
    signal.signal(signal.SIGPROF, give_up)
    signal.setitimer(signal.ITIMER_PROF, SECONDS)
    model, tests, seed, *example = sys.argv[1:]
    random.seed(int(seed))
    target = Target(json.loads(Path(model).read_text()))
    oracle = ExampleFirst(target.alphabet, target, num_tests=int(tests))
    oracle.example = tuple(" ".join(example).split())
    try:
        dfa = run_KV(target.alphabet, target, oracle, automaton_type="dfa", print_level=0)
        print(int(target.equals(dfa)), 0, target.words, target.letters)
    except TimeoutError:
        print(0, 1, target.words, target.letters)


if __name__ == "__main__":
    main()
