"""Holds alma-host against Spot, on automata that Spot generates: against_spot.py ALMA_HOST."""

import itertools
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import spot

LASSOS = 100
PROPOSITIONS = ["a", "b", "c"]
STYLES = [("tgba",), ("buchi", "sbacc"), ("tgba", "deterministic", "complete")]


def host(*arguments, text="", statuses=(0,)):
    run = subprocess.run(
        [sys.argv[1], *map(str, arguments)], input=text, capture_output=True, text=True, check=False
    )
    assert run.returncode in statuses, (arguments, run.stderr)
    return run


def automata():
    """Each with a flag of Spot's printer: implicit labels, transition marks, state labels."""
    printing = itertools.cycle(["", "i", "t", "k", "l"])
    formulas = spot.randltl(PROPOSITIONS, 90, seed=1, tree_size=14)
    for formula, style in zip(formulas, itertools.cycle(STYLES)):
        yield spot.translate(formula, *style), next(printing)
    for formula in ["GFa & GFb & GFc", "(GFa -> GFb) & G(c -> X!c)", "FG(a <-> XXb)"]:
        yield spot.translate(formula), ""


def letter(automaton, rng):
    return "&".join(rng.choice(["", "!"]) + name.ap_name() for name in automaton.ap()) or "true"


def spot_accepts(automaton, stem, cycle):
    text = "".join(f"{letter}; " for letter in stem) + "cycle{" + "; ".join(cycle) + "}"
    return automaton.intersects(spot.parse_word(text, automaton.get_dict()).as_automaton())


def compare_lassos(automaton, files, rng):
    def word(least):
        return [letter(automaton, rng) for _ in range(rng.randint(least, 5))]

    lassos = [(word(0), word(1)) for _ in range(LASSOS)]
    expected = [spot_accepts(automaton, *lasso) for lasso in lassos]
    text = "".join(" ".join([*stem, "$", *cycle]) + "\n" for stem, cycle in lassos)
    for file in files:
        answers = host("query", file, text=text).stdout.split()
        assert [answer == "accepted" for answer in answers] == expected, file.read_text()
    return sum(expected)


def main():
    rng, count, accepted, previous = random.Random(1), 0, 0, None
    with tempfile.TemporaryDirectory() as name:
        source, earlier, model, back = (
            Path(name, file) for file in ["source.hoa", "earlier.hoa", "model.json", "back.hoa"]
        )
        for automaton, printing in automata():
            source.write_text(automaton.to_str("hoa", printing))
            host("--plugin", "nba", "--input", source, "--eq", "exact", "--output", model)
            accepted += compare_lassos(automaton, [source, model], rng)

            host("complement", model, "--output", back)
            assert not automaton.intersects(spot.automaton(str(back))), source.read_text()
            host("export", model, "--output", back)
            assert spot.are_equivalent(automaton, spot.automaton(str(back))), source.read_text()

            if previous is not None:
                included = host("includes", source, earlier, statuses=(0, 1)).returncode == 0
                assert included == spot.contains(automaton, previous), source.read_text()
            earlier.write_text(source.read_text())
            count, previous = count + 1, automaton
    assert 0.2 < accepted / (count * LASSOS) < 0.8
    print(f"Spot agrees on {count} automata, their round trips, and {count * LASSOS} lassos")


if __name__ == "__main__":
    main()
