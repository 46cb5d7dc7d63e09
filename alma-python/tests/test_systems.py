"""Systems with outputs, in each form that `learn` takes."""

from __future__ import annotations

import enum
import itertools
import zlib
from collections.abc import Iterable
from typing import Any

import pytest
from aalpy.SULs import AutomatonSUL
from aalpy.utils import bisimilar, generate_random_deterministic_automata

import alma

LETTERS = ["put", "take"]


class Reply(enum.Enum):
    OK = 1


class Buffer:
    """Holds up to three items. Its outputs are of three types, and two of them print alike."""

    def __init__(self) -> None:
        self.items = self.resets = self.steps = 0

    def reset(self) -> Any:
        self.items = 0
        self.resets += 1

    def step(self, letter: str) -> object:
        self.steps += 1
        if self.items == (3 if letter == "put" else 0):
            return 1 if letter == "put" else "1"
        self.items += 1 if letter == "put" else -1
        return Reply.OK


class Gauge(Buffer):
    """The same as a Moore machine."""

    def reset(self) -> object:
        super().reset()
        return ("items", 0)

    def step(self, letter: str) -> object:
        super().step(letter)
        return ("items", self.items)


def outputs_of(word: Iterable[str]) -> list[object]:
    return list(map(Buffer().step, word))


def assert_is_buffer(machine: Any) -> None:
    assert machine.states == 4
    for word in itertools.product(LETTERS, repeat=7):
        assert machine.outputs(word) == outputs_of(word)


def test_an_object_gives_its_own_outputs_back_and_is_counted_truly() -> None:
    buffer = Buffer()
    run = alma.learn(buffer, LETTERS, machine="mealy")
    assert_is_buffer(run.model)
    assert (run.report["oracle_queries"], run.report["oracle_letters"]) == (
        buffer.resets,
        buffer.steps,
    )


def test_a_moore_object_gives_its_first_output_on_reset() -> None:
    model: Any = alma.learn(Gauge(), LETTERS, machine="moore").model
    assert [model.outputs(["put"] * count)[1] for count in range(6)] == [0, 1, 2, 3, 3, 3]


def test_a_function_of_a_word_or_of_many() -> None:
    assert_is_buffer(alma.learn(outputs_of, LETTERS, machine="mealy").model)
    run = alma.learn(lambda words: map(outputs_of, words), LETTERS, machine="mealy", batch=True)
    assert_is_buffer(run.model)


def test_all_bits_of_a_checksum() -> None:
    def crc(word: Iterable[str]) -> int:
        return zlib.crc32("".join(word).encode())

    model: Any = alma.learn(crc, "ab", machine="moore", output_bits=32).model
    assert model.dimension == 33
    assert model.outputs("abba" * 50) == crc("abba" * 50)


@pytest.mark.parametrize("kind", ["mealy", "moore"])
def test_aalpys_systems_get_post_after_each_pre(kind: str) -> None:
    class Strict(AutomatonSUL):  # type: ignore[misc]
        is_open = False

        def pre(self) -> None:
            assert not self.is_open
            self.is_open = True
            super().pre()

        def post(self) -> None:
            assert self.is_open
            self.is_open = False

    target = generate_random_deterministic_automata(kind, 12, 3, 3)
    system = Strict(target)
    model: Any = alma.learn(system, target.get_input_alphabet(), machine=kind).model
    assert bisimilar(model.to_aalpy(), target)
    assert not system.is_open


def test_outputs_that_come_from_the_cache_are_the_users_own_too() -> None:
    def rarely_a_number(word: tuple[str, ...]) -> object:
        return 404 if word == ("a",) * 9 else "ok"

    for _ in range(2):
        model: Any = alma.learn(
            rarely_a_number, "ab", machine="moore", cache="c.sqlite", examples=["a" * 9]
        ).model
        assert model.outputs("a" * 9) == 404


def test_an_exception_names_the_word_and_leaves_the_best_model() -> None:
    class Breaking(Buffer):
        def step(self, letter: str) -> object:
            if self.steps == 100:
                raise ConnectionError("unplugged")
            return super().step(letter)

    with pytest.raises(ConnectionError, match="unplugged"):
        alma.learn(Breaking(), LETTERS, machine="mealy")
    run = alma.last_run()
    assert run is not None and isinstance(run.model, alma.Machine)
    assert "The word: " in run.summary + str(run.report)


async def later(word: object) -> int:
    return 0


@pytest.mark.parametrize(
    ("system", "kind", "cause"),
    [
        (lambda word: ["ok"] * (len(word) // 2), "mealy", "too few outputs"),
        (lambda word: itertools.repeat("ok"), "mealy", "too many outputs"),
        (lambda word: None, "mealy", "returned None, not a list"),
        (lambda word: [len(word)], "moore", "not hashable"),
        (later, "moore", "`async`"),
        (Buffer(), "moore", "returned None from `reset"),
    ],
)
def test_an_unusable_answer_is_explained(system: Any, kind: str, cause: str) -> None:
    with pytest.raises(alma.OracleError, match=cause):
        alma.learn(system, LETTERS, machine=kind)


def test_an_object_needs_its_kind_and_must_be_an_instance() -> None:
    with pytest.raises(TypeError, match='machine="mealy"'):
        alma.learn(Buffer(), LETTERS)  # type: ignore[call-overload]
    with pytest.raises(TypeError, match=r"Buffer\(\)"):
        alma.learn(Buffer, LETTERS, machine="mealy")
