"""What a run is asked for, in the terms of the native module."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from typing import Any

from . import _native
from ._letters import Letters, in_order, names_of, split
from ._limits import within
from ._machine import Machine
from ._model import Model

_WORD_LISTS = ("equivalence.examples", "equivalence.dictionary")


@dataclass(frozen=True)
class Request:
    config: str | None
    settings: str
    assignments: list[str]
    function: tuple[str, str] | None
    has_steps: bool
    host: list[str]
    dfa_size: bool
    show_table: bool
    show_minimization: bool


def assignments_of(given: Mapping[str, object] | Iterable[str]) -> list[str]:
    """The strings `KEY=VALUE` of `set=`. A mapping has none, since its values are not text."""
    if isinstance(given, Mapping):
        return []
    return [given] if isinstance(given, str) else list(given)


def put_in_files(settings: dict[str, object], items: list[object], folder: str) -> None:
    """Lets a model, or a list of words, stand where a setting takes a file."""
    letters = Letters.of(items)
    strings = [letters.string(name) for name in names_of(items)]
    for number, (key, value) in enumerate(list(settings.items())):
        if isinstance(value, Model):
            text = value._automaton.stored(within())[0]
        elif isinstance(value, Machine):
            text = value.export("json")
        elif key in _WORD_LISTS and isinstance(value, (list, tuple, Set)):
            text = "".join(_line(word, letters, strings) + "\n" for word in in_order(value))
        else:
            continue
        settings[key] = path = os.path.join(folder, str(number))
        with open(path, "w", encoding="utf-8") as file:
            file.write(text)


def _line(word: Any, letters: Letters, strings: list[str]) -> str:
    """A word as a line of a word list."""
    if isinstance(word, str):
        if strings and all(len(string) == 1 for string in strings):
            word = [letter for letter in word if letter in strings or not letter.isspace()]
        else:
            word = split(word, strings) or word.split()
    return " ".join(_native.letter_name(letters.name(letter)) for letter in word) or "ε"
