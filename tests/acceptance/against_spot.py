"""Holds alma-host against Spot, on automata that Spot generates: against_spot.py ALMA_HOST."""

import itertools
import random
import re
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import spot

LASSOS = 100
PROPOSITIONS = ["a", "b", "c"]
STYLES = [("tgba",), ("buchi", "sbacc"), ("tgba", "deterministic", "complete")]
ACCEPTANCES = [
    "all",
    "none",
    "Buchi",
    "co-Buchi",
    "generalized-Buchi 3",
    "generalized-co-Buchi 2",
    "Rabin 2",
    "Streett 2",
    "generalized-Rabin 2 1 2",
    "parity min even 4",
    "parity max odd 3",
    "Inf(!0) & Fin(1) | Fin(!2) & (Inf(1) | Fin(0))",
    "random 3",
]

Automaton = Any
Lasso = tuple[list[str], list[str]]


def host(
    *arguments: object, text: str = "", statuses: tuple[int, ...] = (0,)
) -> subprocess.CompletedProcess[str]:
    run = subprocess.run(
        [sys.argv[1], *map(str, arguments)], input=text, capture_output=True, text=True, check=False
    )
    assert run.returncode in statuses, (arguments, run.stderr)
    return run


def translated() -> Iterator[tuple[Automaton, str]]:
    """Each with a flag of Spot's printer: implicit labels, transition marks, state labels."""
    printing = itertools.cycle(["", "i", "t", "k", "l"])
    formulas = spot.randltl(PROPOSITIONS, 90, seed=1, tree_size=14)
    for formula, style in zip(formulas, itertools.cycle(STYLES)):
        yield spot.translate(formula, *style), next(printing)
    for formula in ["GFa & GFb & GFc", "(GFa -> GFb) & G(c -> X!c)", "FG(a <-> XXb)"]:
        yield spot.translate(formula), ""


def random_hoa(acceptance: str, states: int, rng: random.Random) -> str:
    """Over a and b. Spot has no name for a condition with complemented sets, but reads one."""
    condition = acceptance if "!" in acceptance else spot.acc_code(acceptance)
    sets = 1 + max(map(int, re.findall(r"\d+", str(condition))), default=-1)
    lines = [f'HOA: v1 States: {states} Start: 0 AP: 2 "a" "b" Acceptance: {sets} {condition}']
    lines.append("--BODY--")
    for state in range(states):
        lines.append(f"State: {state}")
        for _ in range(rng.randint(2, 4)):
            label = rng.choice(["0", "!0", "1", "!1", "0&1", "0&!1", "!0&!1", "!0|1"])
            marks = " ".join(str(mark) for mark in range(sets) if rng.random() < 0.35)
            lines.append(f"[{label}] {rng.randrange(states)} {{{marks}}}")
    return "\n".join([*lines, "--END--\n"])


def spot_accepts(automaton: Automaton, stem: list[str], cycle: list[str]) -> bool:
    text = "".join(f"{letter}; " for letter in stem) + "cycle{" + "; ".join(cycle) + "}"
    return bool(automaton.intersects(spot.parse_word(text, automaton.get_dict()).as_automaton()))


def spot_includes(larger: Automaton, smaller: Automaton) -> bool:
    """Spot's own `contains` can run out of acceptance sets; a parity automaton needs few."""
    return bool(spot.contains(larger.postprocess("parity", "deterministic", "low"), smaller))


def spot_equals(first: Automaton, second: Automaton) -> bool:
    return spot_includes(first, second) and spot_includes(second, first)


def compare_lassos(automaton: Automaton, files: list[Path], rng: random.Random) -> int:
    names = [name.ap_name() for name in automaton.ap()]

    def word(least: int) -> list[str]:
        letters = range(rng.randint(least, 5))
        return ["&".join(rng.choice(["", "!"]) + n for n in names) or "true" for _ in letters]

    lassos = [(word(0), word(1)) for _ in range(LASSOS)]
    expected = [spot_accepts(automaton, *lasso) for lasso in lassos]
    text = "".join(" ".join([*stem, "$", *cycle]) + "\n" for stem, cycle in lassos)
    for file in files:
        answers = host("query", file, text=text).stdout.split()
        assert [answer == "accepted" for answer in answers] == expected, file.read_text()
    return sum(expected)


def witness(*arguments: object) -> Lasso | None:
    run = host(*arguments, statuses=(0, 1))
    found = re.search(r"^witness: (.*)\$(.*)$", run.stdout, re.MULTILINE)
    assert (found is None) == (run.returncode == 0), run.stdout
    return (found[1].split(), found[2].split()) if found else None


def compare_emptiness(automaton: Automaton, file: Path) -> None:
    word = witness("empty", file)
    assert spot_accepts(automaton, *word) if word else automaton.is_empty(), file.read_text()


def compare_inclusion(automata: list[Automaton], files: list[Path]) -> bool:
    """Spot confirms a yes by its own decision, and a no by the witness."""
    texts = [file.read_text() for file in files]
    if missing := witness("includes", *files):
        assert [spot_accepts(each, *missing) for each in automata] == [False, True], texts
    else:
        assert spot_includes(*automata), texts
    if differing := witness("equiv", *files):
        assert sum(spot_accepts(each, *differing) for each in automata) == 1, texts
    else:
        assert spot_equals(*automata), texts
    return missing is None


def compare_export(automaton: Automaton, model: Path, back: Path) -> float:
    """Returns the export's states for each of the original's."""
    host("export", model, "--output", back)
    exported = spot.automaton(str(back))
    assert spot_equals(automaton, exported), automaton.to_str()
    return float(exported.num_states() / automaton.num_states())


def check_learning(folder: Path, rng: random.Random) -> None:
    source, earlier, model, back = (folder / f for f in ["a.hoa", "b.hoa", "m.json", "back.hoa"])
    count, accepted, previous = 0, 0, None
    for automaton, printing in translated():
        source.write_text(automaton.to_str("hoa", printing))
        host("--plugin", "nba", "--input", source, "--eq", "exact", "--output", model)
        accepted += compare_lassos(automaton, [source, model], rng)

        host("complement", model, "--output", back)
        assert not automaton.intersects(spot.automaton(str(back))), source.read_text()
        compare_export(automaton, model, back)
        if previous is not None:
            compare_inclusion([automaton, previous], [source, earlier])
            compare_inclusion([automaton, previous], [model, earlier])
        earlier.write_text(source.read_text())
        count, previous = count + 1, automaton
    assert 0.2 < accepted / (count * LASSOS) < 0.8
    print(f"Spot agrees on {count} automata, their round trips, and {count * LASSOS} lassos")


def check_acceptances(folder: Path, rng: random.Random) -> None:
    source, twin, model, back = (folder / f for f in ["a.hoa", "b.hoa", "m.json", "back.hoa"])
    ratios = []
    for acceptance, states in itertools.product(ACCEPTANCES, [1, 2, 3, 3, 4]):
        source.write_text(random_hoa(acceptance, states, rng))
        automaton = spot.automaton(str(source))
        compare_emptiness(automaton, source)
        host("minimize", source, "--output", model)
        compare_lassos(automaton, [source, model], rng)
        # With four states, an export can be too large for Spot to complement.
        if states < 4:
            ratios.append(compare_export(automaton, model, back))
        twin.write_text(automaton.postprocess("parity", "deterministic").to_str())
        assert witness("equiv", source, twin) is None, source.read_text()
    assert statistics.median(ratios) <= 5
    print(f"Spot agrees on {len(ACCEPTANCES)} kinds of acceptance, and {len(ratios)} exports")


def check_formulas(folder: Path, rng: random.Random) -> None:
    source, twin, model, back = (folder / f for f in ["f.ltl", "b.hoa", "m.json", "back.hoa"])
    formulas = list(spot.randltl(PROPOSITIONS, 80, seed=2, tree_size=16, simplify=0))
    for formula, style in zip(formulas, itertools.cycle(["spot", "spin"])):
        source.write_text(formula.to_str(style))
        automaton = spot.translate(formula)
        twin.write_text(automaton.to_str())
        compare_emptiness(automaton, source)
        assert witness("equiv", source, twin) is None, formula
        host("--plugin", "ltl", "--input", source, "--eq", "exact", "--output", model)
        compare_export(automaton, model, back)
    print(f"Spot agrees on {len(formulas)} formulas")


def check_inclusion(folder: Path, rng: random.Random) -> None:
    """One transition more often adds no word. Spot's own rewriting hides that from simulation."""
    files, answers = [folder / "a.hoa", folder / "b.hoa"], []
    for _ in range(100):
        states = rng.randint(3, 6)
        files[1].write_text(random_hoa("Buchi", states, rng))
        larger = spot.automaton(str(files[1]))
        smaller = larger.postprocess("parity", "deterministic")
        ends = rng.randrange(states), rng.randrange(states)
        label = spot.formula("a & b" if rng.random() < 0.8 else "true")
        larger.new_edge(*ends, spot.formula_to_bdd(label, larger.get_dict(), larger))
        larger.prop_reset()
        for file, automaton in zip(files, [smaller, larger], strict=True):
            file.write_text(automaton.to_str())
        answers.append(compare_inclusion([smaller, larger], files))
        assert compare_inclusion([larger, smaller], files[::-1])
    assert 0.1 < statistics.mean(answers) < 0.9
    print(f"Spot agrees on {2 * len(answers)} inclusions and their witnesses")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        for check in [check_learning, check_acceptances, check_formulas, check_inclusion]:
            check(Path(name), random.Random(1))


if __name__ == "__main__":
    main()
