"""Mealy and Moore machines as models."""

from __future__ import annotations

import pickle
import random
from pathlib import Path
from typing import Any

import pytest
from aalpy.utils import (
    bisimilar,
    generate_random_mealy_machine,
    generate_random_moore_machine,
    load_automaton_from_file,
    save_automaton_to_file,
)

import alma

HERE = Path(__file__).parent
STORED = HERE.parents[1] / "tests" / "stored"
LAMP = """digraph {
    __start0 -> off
    off -> on [label="press/a light"]
    on -> off [label="press/"]
}"""


def test_outputs_are_texts_and_another_tools_file_needs_its_kind() -> None:
    lamp = alma.loads(LAMP, machine="mealy")
    assert lamp.outputs(["press"] * 3) == ["a light", "", "a light"]
    assert lamp.outputs([]) == []
    assert (lamp.kind, lamp.states, lamp.dimension, lamp.evidence) == ("mealy", 2, 2, "exact")
    assert isinstance(alma.loads(LAMP), alma.Model)
    with pytest.raises(alma.InputError, match="unknown letter"):
        lamp.outputs(["pull"])
    with pytest.raises(alma.InputError, match="`mealy` or `moore`"):
        alma.loads(LAMP, machine="turing")


def test_outputs_of_bits_are_integers() -> None:
    counter = alma.load(STORED / "moore-1.json", machine="moore")
    assert counter.output_bits == 2
    assert [counter.outputs(word) for word in ["", "up up", ["down"]]] == [0, 2, 3]
    assert sorted(state.output for state in counter.to_aalpy().states) == [0, 1, 2, 3]


def test_machines_are_equal_if_they_act_alike() -> None:
    lamp = alma.loads(LAMP, machine="mealy")
    other = alma.loads(LAMP.replace("on -> off", "on -> on"), machine="mealy")
    assert lamp != other
    assert lamp.distinguishing_word(other) == ("press",) * 3
    assert lamp != alma.load(STORED / "mealy-1.json", machine="mealy")


def test_a_machine_comes_back_from_files_and_pickles(tmp_path: Path) -> None:
    lamp = alma.loads(LAMP, machine="mealy")
    for name in ["lamp.json", "lamp.dot"]:
        lamp.save(tmp_path / name)
        back: object = alma.load(tmp_path / name)
        assert back == lamp
    assert pickle.loads(pickle.dumps(lamp)) == lamp
    assert pickle.loads((HERE / "machine-1.pickle").read_bytes()) == lamp
    with pytest.raises(alma.InputError, match="cannot hold a machine"):
        lamp.save(tmp_path / "lamp.hoa")


def test_a_machine_is_shown_and_described() -> None:
    door = alma.load(STORED / "mealy-1.json", machine="mealy")
    assert "other" in (door._repr_svg_() or "")
    assert "other" not in door.export("svg", fold=False)
    assert "inputs that act alike: knock ring" in door.describe()


@pytest.mark.parametrize("kind", ["mealy", "moore"])
def test_machines_go_both_ways_with_aalpy(kind: str, tmp_path: Path) -> None:
    random.seed(1)
    generate: Any = (
        generate_random_mealy_machine if kind == "mealy" else generate_random_moore_machine
    )
    for states in [1, 6, 40]:
        theirs = generate(states, ["a", "put(k,v)", "c"], ["ok", "not found", "x,y", "50%", "a|b"])
        save_automaton_to_file(theirs, tmp_path / "theirs")
        ours = alma.load(tmp_path / "theirs.dot", machine=kind)
        assert bisimilar(ours.to_aalpy(), theirs)
        ours.save(tmp_path / "ours.dot")
        assert bisimilar(load_automaton_from_file(tmp_path / "ours.dot", kind), theirs)
