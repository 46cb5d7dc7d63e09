"""Words, counts, witnesses, descriptions and regular expressions, against brute force and `re`."""

from __future__ import annotations

import itertools
import pickle
import re
import zlib
from pathlib import Path

import pytest
from aalpy.automata import Dfa

import alma

NUMBER = r"-?(0|[1-9]\d*)(\.\d+)?"
LETTERS = "019.-"


def texts(letters: str, longest: int) -> list[str]:
    words = (itertools.product(letters, repeat=length) for length in range(longest + 1))
    return ["".join(word) for word in itertools.chain(*words)]


def test_a_learned_validator_is_its_pattern() -> None:
    model = alma.learn(lambda word: bool(re.fullmatch(NUMBER, "".join(word))), LETTERS).model
    assert alma.regex(NUMBER, alphabet=model.alphabet) == model
    written = model.to_regex()
    assert len(written) < 2 * len(NUMBER) and written in model.describe()
    for text in texts(LETTERS + "5", 4):
        assert bool(re.fullmatch(written, text)) == ("5" not in text and text in model)


def test_words_and_counts_agree_with_brute_force() -> None:
    model = alma.regex(NUMBER, LETTERS)
    accepted = [tuple(text) for text in texts(LETTERS, 4) if re.fullmatch(NUMBER, text)]
    assert model.words(len(accepted)) == accepted
    assert model.words(999, length=3) == [word for word in accepted if len(word) == 3]
    assert model.words(2, rejected=True) == [(), (".",)]
    assert (
        model.count(4) == 5**4 - model.count(4, rejected=True) == sum(len(w) == 4 for w in accepted)
    )
    assert alma.regex("[abc]*").count(10_000) == 3**10_000

    drawn = model.words(20, length=40, random=True, seed=1)
    assert len(set(drawn)) == 20 and all(re.fullmatch(NUMBER, "".join(word)) for word in drawn)
    assert drawn == model.words(20, length=40, random=True, seed=1)
    for keywords in ({"random": True}, {"length": -1}):
        with pytest.raises(alma.InputError, match="length"):
            model.words(1, **keywords)  # type: ignore[arg-type, unused-ignore]


def test_a_checksum_has_words_and_counts_but_no_pattern() -> None:
    def is_odd(text: str) -> bool:
        return zlib.crc32(text.encode()) % 2 == 1

    model = alma.learn(lambda word: is_odd("".join(word)), "ab").model
    accepted = [tuple(text) for text in texts("ab", 8) if is_odd(text)]
    assert model.dimension == 33 and model.words(len(accepted)) == accepted
    assert model.count(500) == 2**499
    with pytest.raises(alma.LimitError, match="too large"):
        model.to_regex()


def test_each_witness_is_another_difference() -> None:
    model, guess = alma.regex(NUMBER, LETTERS), alma.regex(r"\d+(\.\d*)?", LETTERS)
    found = {"".join(word): word in model for word in model.distinguishing_words(guess)}
    assert found == {"00": False, "0.": False, "-0": True}
    assert model.distinguishing_words(model) == []


def test_spaces_dollars_and_items_are_letters() -> None:
    prices = alma.regex(r" \$[12]", alphabet=[" ", "$", 1, 2])
    assert prices.words(1) == [(" ", "$", "1")] and prices.words(1, items=True) == [(" ", "$", 1)]
    assert prices.to_regex() == r"[ ]\$[12]" and pickle.loads(pickle.dumps(prices)) == prices
    assert alma.regex("", "a").words() == [()]

    Path("prices.regex").write_text(r"\s\$\d")
    assert alma.load("prices.regex", alphabet=prices.alphabet) == prices


@pytest.mark.parametrize(
    ("pattern", "alphabet", "cause"),
    [(r"\d", None, "alphabet"), ("a(", "a", "character 2"), ("a", ["a", "bc"], "`bc` has several")],
)
def test_what_cannot_be_read_is_refused(pattern: str, alphabet: str | None, cause: str) -> None:
    with pytest.raises(alma.InputError, match=cause):
        alma.regex(pattern, alphabet)


def test_aalpy_gets_the_minimal_dfa() -> None:
    model = alma.learn(lambda word: sum(word) % 5 == 2, alphabet=[1, 10, 22]).model
    dfa = model.to_aalpy()
    assert isinstance(dfa, Dfa) and len(dfa.states) == 5 and dfa.is_minimal()
    for word in itertools.product([1, 10, 22], repeat=4):
        assert dfa.execute_sequence(dfa.initial_state, list(word))[-1] == (sum(word) % 5 == 2)
