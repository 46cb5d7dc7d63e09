"""Letters of every kind, on their way to the function, into words, and through files."""

from __future__ import annotations

import enum
import pickle
import re
import string
from typing import Any

import pytest
from conftest import ROOT

import alma


class Door(enum.Enum):
    OPEN = 1
    SHUT = 2


class Token:
    """All of these print alike."""

    def __repr__(self) -> str:
        return "a token"


ALPHABETS: list[list[Any]] = [
    [("send", 1), ("send", 2), ()],
    ["open door", "shut door", "wait"],
    [1, "1", 1.5, None],
    ["a%20b", "a b", "50% off"],
    ["", "//", "\t\n", "x//"],
    [frozenset({"p", "q"}), frozenset(), b"\0 "],
    [Door.OPEN, Door.SHUT],
    [Token(), Token()],
    ["$", " ", "ε"],
]


def only(word: tuple[Any, ...], alphabet: Any) -> alma.Model:
    return alma.learn(lambda asked: asked == word, alphabet, examples=[word], tests=200).model


@pytest.mark.parametrize("alphabet", ALPHABETS)
def test_any_items_are_letters(alphabet: list[Any]) -> None:
    word = (*reversed(alphabet), alphabet[0])
    model = only(word, alphabet)
    assert model.items == tuple(alphabet) and model.dimension == len(word) + 1
    assert model.accepts(word) and not model.accepts(word[1:])
    assert (~~model & model).accepted_word(items=True) == word
    assert (model - model).missing_word(model, items=True) == word
    strings = model.accepted_word()
    assert strings is not None and all(type(letter) is str for letter in strings)
    assert model.accepts(strings)
    assert alma.Model.from_matrices(*model.to_lists()) == model
    for name in ["saved.json", "saved.txt", "saved.dot"]:
        model.save(name)
        assert alma.load(name) == model
    twin = pickle.loads(pickle.dumps(model))
    assert twin == model and twin.accepts(twin.accepted_word(items=True))


def test_a_file_gives_back_the_strings_of_letters() -> None:
    model = only((("send", 1), "open door"), ["open door", ("send", 1)])
    loaded = alma.loads(model.export("json"))
    assert loaded.alphabet == loaded.items == model.alphabet == ("open door", "('send', 1)")
    assert loaded.accepts([("send", 1), "open door"]) and "open%20door" in model.export("m2ma")
    assert alma.ltl('"x > 1"').alphabet == ("!x%20>%201", "x%20>%201", "$")


def test_items_that_cannot_be_pickled_do_not_cost_the_model() -> None:
    class Local:
        pass

    letter = Local()
    model = only((letter,), [letter])
    assert pickle.loads(pickle.dumps(model)).accepted_word(items=True) == (str(letter),)


def test_the_stored_pickle_with_items_opens() -> None:
    model = pickle.loads((ROOT / "alma-python/tests/model-2.pickle").read_bytes())
    assert model.accepted_word(items=True) == ("$", (1, 2)) and not model.has_infinite_words


def test_a_repeated_letter_is_refused() -> None:
    with pytest.raises(alma.InputError, match="repeated"):
        alma.learn(lambda word: True, [(1, 2), (1, 2)])


def test_a_space_that_is_a_letter_counts_in_text() -> None:
    alphabet = ["if", " ", "a", "b"]
    model = only(("a", " ", "b"), alphabet)
    assert model.accepts("a b") and model.accepts("a %20 b") and not model.accepts("a  b")
    assert not only(("a", "b"), alphabet).accepts("a b")
    learned = alma.learn(
        lambda word: "".join(word) == "if a a b a", alphabet, examples=["if a a b a"]
    )
    assert learned.model.dimension == 10
    assert only(("open door", "wait"), ["open door", "wait"]).accepts("open door wait")
    with pytest.raises(alma.InputError, match="more than one way"):
        only(("a b",), ["a b", "a", "b"]).accepts("a b")
    with pytest.raises(alma.InputError, match="in no way"):
        model.accepts("a c")


def test_a_dollar_is_a_letter_of_finite_words() -> None:
    model = alma.learn(
        lambda word: bool(re.fullmatch(r"\$1*", "".join(word))), "1$", tests=500
    ).model
    matrices = model.to_lists()
    for twin in (model, pickle.loads(pickle.dumps(model)), alma.Model.from_matrices(*matrices)):
        assert twin.accepted_word() == ("$",) and (~twin).accepts("$$") and twin == model
    plain = {"1": matrices.matrices["1"], "$": matrices.matrices["$"]}
    assert alma.Model.from_matrices(matrices.initial, plain, matrices.final).has_infinite_words
    assert (
        alma.Model.from_matrices(matrices.initial, plain, matrices.final, words="finite") == model
    )
    digits = alma.learn(lambda word: "".join(word).isdigit(), string.printable, tests=500).model
    assert digits.accepted_word() == ("0",) and digits != digits - digits


def test_any_two_models_can_be_compared() -> None:
    def over(letter: str, step: int, final: int) -> alma.Model:
        return alma.Model.from_matrices([1], {letter: [[step]]}, [final])

    def lassos(letter: str, accepted: bool) -> alma.Model:
        return alma.learn(lambda u, v: accepted, letter, words="lasso", tests=50).model

    assert over("a", 1, 1) != over("b", 1, 1) and over("a", 1, 1) != alma.ltl("Ga")
    assert over("a", 0, 1) == over("b", 0, 1) and over("a", 1, 0) == over("b", 1, 0)
    assert over("a", 0, 1) != over("b", 1, 0)
    assert lassos("a", True) != lassos("b", True) and lassos("a", False) == lassos("b", False)
