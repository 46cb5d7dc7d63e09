"""Models against brute force, against the command, and on their way through files."""

from __future__ import annotations

import copy
import functools
import itertools
import operator
import pickle
import subprocess
import sys
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import pytest
from conftest import ROOT, Host

import alma

WORDS = [word for length in range(7) for word in itertools.product("ab", repeat=length)]
EVEN = alma.Model.from_matrices([1, 0], {"a": [[0, 1], [1, 0]], "b": [[1, 0], [0, 1]]}, [1, 0])
NO_B = alma.Model.from_matrices([1], {"a": [[1]], "b": [[0]]}, [1])


def language(model: alma.Model) -> set[tuple[str, ...]]:
    return {word for word in WORDS if word in model}


def test_operations_are_those_of_sets() -> None:
    assert language(EVEN) == {word for word in WORDS if word.count("a") % 2 == 0}
    for operation in (operator.and_, operator.or_, operator.xor, operator.sub):
        assert language(operation(EVEN, NO_B)) == operation(language(EVEN), language(NO_B))
    assert language(~EVEN) == set(WORDS) - language(EVEN)
    assert EVEN & NO_B <= EVEN <= EVEN | NO_B and not EVEN >= NO_B
    assert EVEN & NO_B < EVEN and not EVEN > EVEN and not EVEN < NO_B
    assert EVEN == ~~EVEN and EVEN != NO_B and EVEN != "text"
    assert (EVEN - EVEN).is_empty() and not EVEN.is_empty()
    assert (EVEN.accepted_word(), EVEN.missing_word(NO_B)) == ((), ("a",))


def test_buchi_automata_are_compared_without_their_m2mas() -> None:
    late, sometime = alma.ltl("F(a & X[40]b)"), alma.ltl("Fb")
    witness = late.distinguishing_word(sometime)
    assert sometime.includes(late) and witness is not None and not late.accepts(witness)
    with alma.limits(max_states=1000):
        assert (late._repr_svg_() or "").count("<circle") >= 42
        with pytest.raises(alma.LimitError, match="max_states"):
            _ = late.dimension


@pytest.mark.parametrize("file", ["paper.txt", "abbb.txt", "response.hoa"])
def test_a_model_survives_files_and_pickles(file: str, host: Host) -> None:
    model = alma.load(Path(file))
    assert model.dimension == int(host("minimize", file, "-d").stdout)
    for name in ["saved.json", "saved.txt"] + ["saved.hoa", "saved.ba"] * ("$" in model.alphabet):
        model.save(name)
        assert alma.load(name) == model
    for twin in (pickle.loads(pickle.dumps(model)), copy.deepcopy(model)):
        assert twin == model and (twin.alphabet, twin.evidence) == (model.alphabet, model.evidence)
    assert ElementTree.fromstring(model._repr_svg_() or "").tag.endswith("svg")


def test_a_run_can_be_pickled_and_stays_only_tested() -> None:
    run = pickle.loads(pickle.dumps(alma.learn(EVEN.accepts, "ab", tests=100)))
    assert run.model == EVEN and run.report["dimension"] == 2
    assert (run.model & NO_B).evidence == "tested" and "tested" in repr(run.model)


def test_the_stored_pickle_opens() -> None:
    model = pickle.loads((ROOT / "alma-python/tests/model-1.pickle").read_bytes())
    assert model == EVEN


def test_kinds_and_streams() -> None:
    Path("formula.txt").write_text("G(request -> F grant)")
    assert alma.load("formula.txt", "ltl") == alma.load("response.hoa")
    stream = alma.ltl("Fa").export("hoa") + alma.ltl("Ga").export("hoa")
    assert alma.loads(stream, index=2) == alma.ltl("Ga")


def test_matrices_compute_the_language() -> None:
    model = alma.load("paper.txt")
    initial, matrices, final = model.to_numpy()
    for word in WORDS:
        state = functools.reduce(operator.matmul, (matrices[letter] for letter in word), initial)
        assert state @ final % 2 == model.accepts(word)
    assert alma.Model.from_matrices(initial, matrices, final).to_lists() == model.to_lists()
    with pytest.raises(alma.InputError, match="only the entries 0 and 1"):
        alma.Model.from_matrices(initial.astype(int) * 256, matrices, final)


@pytest.mark.parametrize(
    "matrix", [[[1, 0]], [[1, 0, 0], [1]], [[1, 0], [0, 2]], [1, 0], "ab", None]
)
def test_a_malformed_matrix_is_named(matrix: Any) -> None:
    with pytest.raises(alma.InputError, match="the matrix of `a`"):
        alma.Model.from_matrices([1, 0], {"a": matrix}, [1, 0])


def test_numpy_is_optional() -> None:
    script = """import sys; sys.modules["numpy"] = None; import alma
model = alma.learn(lambda word: len(word) % 2, "ab", tests=100).model
assert alma.Model.from_matrices(*model.to_lists()) == model"""
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize(
    ("mistake", "error", "phrase"),
    [
        (lambda: alma.load("missing.hoa"), FileNotFoundError, "missing.hoa"),
        (lambda: alma.load("recipe.txt"), alma.InputError, "recipe.txt"),
        (lambda: alma.ltl("a U"), alma.InputError, "the formula ends"),
        (lambda: EVEN.accepts("abc"), alma.InputError, "unknown letter `c`"),
        (lambda: EVEN.accepts(["ab"]), alma.InputError, "not one letter"),
        (lambda: EVEN.accepts("a", "b"), alma.InputError, "finite words"),
        (lambda: EVEN.export("hoa"), alma.InputError, "infinite words"),
        (lambda: EVEN.export("png"), alma.InputError, "no format `png`"),
        (lambda: EVEN.save("model.png"), alma.InputError, "png"),
        (lambda: alma.Model.from_matrices([], {"a": []}, []), alma.InputError, "1 or more"),
    ],
)
def test_a_mistake_is_explained(mistake: Any, error: type[Exception], phrase: str) -> None:
    with pytest.raises(error, match=phrase):
        mistake()


def test_warnings_reach_the_logger(caplog: pytest.LogCaptureFixture) -> None:
    alma.learn(lambda word: False, "ab", tests=100)
    assert [record.name for record in caplog.records if "empty" in record.message] == ["alma"]
