"""Words a second from one trivial Python function: called by `alma.learn`, and behind a pipe.

Run it with a release build of the package installed. It prints a Markdown table.
"""

import string
import sys
from typing import Any

import alma

RUNS = 5
# The default, and long words, where building each tuple counts for more.
MAX_LENGTHS = (25, 100)
PIPE = """import sys
for line in sys.stdin:
    print(1 - len(line.split()) % 2, flush=True)
"""
# With -I, PYTHONUNBUFFERED cannot slow the pipe down.
COMMAND = [sys.executable, "-I", "-c", PIPE]
# Words over many letters are nearly all different, so no cache hides the oracle.
SETTINGS: dict[str, Any] = {
    "alphabet": string.ascii_lowercase,
    "sampler": "uniform",
    "tests": 500_000,
    "check_tests": 0,
    "progress": False,
}
ORACLES: dict[str, dict[str, Any]] = {
    "through the pipe": {"plugin": "process", "oracle_command": COMMAND},
    "a function": {"oracle": lambda word: len(word) % 2 == 0},
    "a batch function": {"oracle": lambda words: [len(w) % 2 == 0 for w in words], "batch": True},
}


def rate(oracle: dict[str, Any], max_length: int) -> float:
    report = alma.learn(**oracle, **SETTINGS, max_length=max_length).report
    return float(report["oracle_queries"] / report["seconds"])


def main() -> None:
    print(f"| Longest word | Python | Words a second, over a whole run; best of {RUNS} | Ratio |")
    print("| --- | --- | --- | --- |")
    for length in MAX_LENGTHS:
        # The oracles take turns, so that a busy moment does not fall on one alone.
        rounds = [[rate(oracle, length) for oracle in ORACLES.values()] for _ in range(RUNS)]
        best = [max(run[index] for run in rounds) for index in range(len(ORACLES))]
        for index, name in enumerate(ORACLES):
            print(f"| {length} | {name} | {best[index]:,.0f} | {best[index] / best[0]:.1f} |")


if __name__ == "__main__":
    main()
