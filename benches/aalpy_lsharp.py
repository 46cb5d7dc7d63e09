"""Learn the real systems of `examples` with alma and with AALpy's L#, and print what each cost.

A cost is the median, over five seeds, of the resets and steps that reached the system until the
model was right. L# runs behind its cache, with random Wp tests whose middle has a mean length of 4.
"""

import random
import statistics
import sys
from pathlib import Path
from typing import Any, Protocol

from aalpy.base import SUL
from aalpy.learning_algs import run_Lsharp
from aalpy.oracles import RandomWpMethodEqOracle
from aalpy.utils import bisimilar

import alma

sys.path.insert(0, str(Path(__file__).parents[1] / "examples"))
import redis_transactions  # noqa: E402
import sqlite_transactions  # noqa: E402

SEEDS = range(5)
# So many that L# ends only with the right model.
TESTS = 1_000_000


class System(Protocol):
    def reset(self) -> None: ...

    def step(self, letter: str) -> str: ...


class Counted(SUL):  # type: ignore[misc]
    """A system as AALpy takes it, which counts what reaches it."""

    def __init__(self, system: System) -> None:
        super().__init__()
        self.system = system
        self.resets = 0
        self.steps = 0
        self.is_fresh = True

    def pre(self) -> None:
        self.is_fresh = True

    def post(self) -> None:
        """There is nothing to clean up after a word."""

    def step(self, letter: str) -> str:
        # A reset that no step follows is not held against AALpy.
        if self.is_fresh:
            self.system.reset()
            self.resets += 1
            self.is_fresh = False
        self.steps += 1
        return self.system.step(letter)


class UntilRight(RandomWpMethodEqOracle):  # type: ignore[misc]
    """Leaves out the last, fruitless round of tests, as `last_change` does."""

    def __init__(self, letters: list[str], system: Counted, target: Any) -> None:
        super().__init__(letters, system, min_length=0, expected_length=4, num_tests=TESTS)
        self.target = target

    def find_cex(self, hypothesis: Any) -> Any:
        return None if bisimilar(hypothesis, self.target) else super().find_cex(hypothesis)


def lsharp_cost(system: System, letters: list[str], target: Any, seed: int) -> tuple[int, int]:
    random.seed(seed)
    counted = Counted(system)
    tests = UntilRight(letters, counted, target)
    if not bisimilar(run_Lsharp(letters, counted, tests, "mealy", print_level=0), target):
        sys.exit("L# and alma have learned different machines")
    return counted.resets, counted.steps


def medians(costs: list[tuple[int, int]]) -> str:
    resets, steps = (statistics.median(column) for column in zip(*costs, strict=True))
    return f"{resets:,.0f} / {steps:,.0f}"


def compare(name: str, system: System, letters: list[str]) -> None:
    runs = [alma.learn(system, letters, machine="mealy", seed=seed) for seed in SEEDS]
    if any(run.model != runs[0].model for run in runs):
        sys.exit(f"the seeds have learned different machines from {name}")
    target = runs[0].model.to_aalpy()

    def cost(counts: dict[str, int]) -> tuple[int, int]:
        return counts["oracle_queries"], counts["oracle_letters"]

    until_right = medians([cost(run.report["last_change"]) for run in runs])
    in_all = medians([cost(run.report) for run in runs])
    lsharp = medians([lsharp_cost(system, letters, target, seed) for seed in SEEDS])
    print(f"| {name} | {len(target.states)} | {until_right} | {lsharp} | {in_all} |")


def main() -> None:
    print("| Resets / steps | States | alma, until right | L#, until right | alma, in all |")
    print("| --- | --- | --- | --- | --- |")
    compare("SQLite", sqlite_transactions.Database(), list(sqlite_transactions.STATEMENTS))
    with redis_transactions.own_redis() as redis:
        compare("Redis", redis, list(redis_transactions.COMMANDS))


if __name__ == "__main__":
    main()
