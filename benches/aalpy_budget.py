"""Learn a JSON model's language with AALpy's KV and its random Wp oracle, within a budget.

Arguments: the model, the most words of a run, the number of seeds, and perhaps an accepted word.
For each seed it prints whether a hypothesis was right in time, as 0 or 1, and the learner's own
words, which leave out the tests. Each hypothesis is tested until it fails or the words end.
"""

import json
import random
import signal
import sys
from pathlib import Path
from typing import Any

from aalpy.learning_algs import run_KV
from aalpy_wp import SECONDS, ExampleFirst, Target, give_up


class BudgetSpentError(Exception):
    """The run has asked all its words."""


class BudgetedTarget(Target):
    budget = 0
    is_testing = False
    own_words = 0

    def pre(self) -> None:
        if self.words >= self.budget:
            raise BudgetSpentError
        self.own_words += not self.is_testing
        super().pre()


class UntilRight(ExampleFirst):
    """Skips the tests of a right hypothesis, which would all pass."""

    target: BudgetedTarget

    def find_cex(self, hypothesis: Any) -> Any:
        if self.target.equals(hypothesis):
            return None
        self.target.is_testing = True
        counterexample = super().find_cex(hypothesis)
        self.target.is_testing = False
        return counterexample


def main() -> None:
    signal.signal(signal.SIGPROF, give_up)
    model, budget, seeds, *example = sys.argv[1:]
    for seed in range(int(seeds)):
        signal.setitimer(signal.ITIMER_PROF, SECONDS)
        random.seed(seed)
        target = BudgetedTarget(json.loads(Path(model).read_text()))
        target.budget = int(budget)
        oracle = UntilRight(target.alphabet, target, num_tests=target.budget)
        oracle.target = target
        oracle.example = tuple(" ".join(example).split())
        try:
            dfa = run_KV(target.alphabet, target, oracle, automaton_type="dfa", print_level=0)
            is_right = target.equals(dfa)
        except (BudgetSpentError, TimeoutError):
            is_right = False
        print(int(is_right), target.own_words)


if __name__ == "__main__":
    main()
