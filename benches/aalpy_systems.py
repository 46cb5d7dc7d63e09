"""How far AALpy gets on a system with very many states.

Arguments: `kv` or `lsharp`; `store`, `scrambler`, `crc32` or a Mealy machine's DOT file; and the
seconds of processor time. It prints the states of the last hypothesis.
"""

import random
import signal
import sys
import zlib
from collections.abc import Callable
from typing import Any

from aalpy.base import SUL
from aalpy.learning_algs import run_KV, run_Lsharp
from aalpy.oracles import RandomWordEqOracle
from aalpy.utils import load_automaton_from_file

KEYS = 20
# Random words cost AALpy no time to prepare, and these are long enough to reach the last tap.
TESTS = 10_000
LONGEST_TEST = 100


class OutOfTime(Exception):
    """Raised when the processor time is used up."""


class System(SUL):  # type: ignore[misc]
    """A function from a state and a letter to the next state and the output."""

    def __init__(self, initial: Any, move: Callable[[Any, Any], tuple[Any, object]]) -> None:
        super().__init__()
        self.initial = self.state = initial
        self.move = move

    def pre(self) -> None:
        self.state = self.initial

    def post(self) -> None:
        """There is nothing to clean up after a word."""

    def step(self, letter: object) -> object:
        self.state, output = self.move(self.state, letter)
        return output


class WatchedOracle(RandomWordEqOracle):  # type: ignore[misc]
    """Notes the size of each hypothesis."""

    states: int | None = None

    def find_cex(self, hypothesis: Any) -> Any:
        self.states = len(hypothesis.states)
        return super().find_cex(hypothesis)


def store(state: int, letter: tuple[str, int]) -> tuple[int, str]:
    operation, key = letter
    if operation == "get":
        return state, "found" if state >> key & 1 else "missing"
    return (state | 1 << key if operation == "set" else state & ~(1 << key)), "ok"


def scrambler(state: int, letter: int) -> tuple[int, int]:
    bit = letter ^ (state >> 38 & 1) ^ (state >> 57 & 1)
    return (state << 1 | bit) % 2**58, bit


def crc32(state: int, letter: bytes | None) -> tuple[int, int]:
    """AALpy asks a Moore machine for its first output with the letter `None`."""
    state = zlib.crc32(letter or b"", state)
    return state, state


def system_named(name: str) -> tuple[System, list[Any], str]:
    """The system, its letters, and its kind."""
    if name == "store":
        letters = [(verb, key) for key in range(KEYS) for verb in ["set", "delete", "get"]]
        return System(0, store), letters, "mealy"
    if name == "scrambler":
        return System(0, scrambler), [0, 1], "mealy"
    if name == "crc32":
        return System(0, crc32), [b"a", b"b"], "moore"
    machine = load_automaton_from_file(name, "mealy")
    system = System(
        machine.initial_state,
        lambda state, letter: (state.transitions[letter], state.output_fun[letter]),
    )
    return system, machine.get_input_alphabet(), "mealy"


def stop(*_: object) -> None:
    raise OutOfTime


def main() -> None:
    learner, name, seconds = sys.argv[1:]
    random.seed(0)
    system, letters, kind = system_named(name)
    oracle = WatchedOracle(letters, system, num_walks=TESTS, max_walk_len=LONGEST_TEST)
    learn = run_KV if learner == "kv" else run_Lsharp
    signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, float(seconds))
    try:
        learn(letters, system, oracle, automaton_type=kind, print_level=0)
    except OutOfTime:
        print("no hypothesis yet" if oracle.states is None else f"{oracle.states}, unfinished")
    else:
        print(f"{oracle.states}, finished")


if __name__ == "__main__":
    main()
