"""Times Spot on reading automata and deciding: spot_omega.py FILE, or spot_omega.py A B.

Prints the answer to "is it empty?" or "does A include B?", and the seconds, without Python's start.
Spot reads no BA, so such files are first rewritten as HOA, with their letters numbered in binary.
"""

import signal
import sys
import tempfile
import time
from pathlib import Path

import spot

TIMEOUT = 10
RUNS = 3


def transitions(lines: list[str]) -> list[tuple[str, str, str]]:
    parts = (line.partition(",") for line in lines if "->" in line)
    edges = ((letter, *ends.partition("->")[::2]) for letter, _, ends in parts)
    return [(letter.strip(), source.strip(), target.strip()) for letter, source, target in edges]


def as_hoa(lines: list[str], letters: list[str]) -> str:
    edges = transitions(lines)
    first = next(index for index, line in enumerate(lines) if "->" in line)
    initial = lines[:first] or [edges[0][1]]
    finals = {line for line in lines[first:] if "->" not in line}
    states = dict.fromkeys([*initial, *(end for edge in edges for end in edge[1:])])
    number = {state: index for index, state in enumerate(states)}
    bits = range(max(1, (len(letters) - 1).bit_length()))
    label = {
        letter: "&".join(f"{'' if code >> bit & 1 else '!'}{bit}" for bit in bits)
        for code, letter in enumerate(letters)
    }
    body = {
        state: [f"State: {index}" + (" {0}" if state in finals or not finals else "")]
        for state, index in number.items()
    }
    for letter, source, target in edges:
        body[source].append(f"[{label[letter]}] {number[target]}")
    header = [
        f"HOA: v1\nStates: {len(number)}",
        *(f"Start: {number[state]}" for state in initial),
        f"AP: {len(bits)} " + " ".join(f'"p{bit}"' for bit in bits),
        "Acceptance: 1 Inf(0)\n--BODY--",
    ]
    return "\n".join([*header, *(line for lines in body.values() for line in lines), "--END--\n"])


def readable(paths: list[Path], folder: Path) -> list[Path]:
    if paths[0].suffix != ".ba":
        return paths
    files = [
        [line for line in map(str.strip, path.read_text().splitlines()) if line] for path in paths
    ]
    letters = sorted({edge[0] for lines in files for edge in transitions(lines)})
    copies = [folder / f"{index}.hoa" for index in range(len(paths))]
    for copy, lines in zip(copies, files, strict=True):
        copy.write_text(as_hoa(lines, letters))
    return copies


def decide(paths: list[Path]) -> tuple[float, bool]:
    started = time.perf_counter()
    automata = [spot.automaton(str(path)) for path in paths]
    answer = automata[0].is_empty() if len(automata) == 1 else spot.contains(*automata)
    return time.perf_counter() - started, answer


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        paths = readable([Path(name) for name in sys.argv[1:]], Path(folder))
        # The default action ends the process, even while Spot computes.
        signal.alarm(TIMEOUT)
        seconds, answer = decide(paths)
        signal.alarm(0)
        if seconds < 1:
            seconds = min(seconds, *(decide(paths)[0] for _ in range(RUNS - 1)))
    print("yes" if answer else "no", seconds)


if __name__ == "__main__":
    main()
