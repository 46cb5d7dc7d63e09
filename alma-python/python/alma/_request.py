"""What a run is asked for, in the terms of the native module."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from typing import Any

from . import _native
from ._model import Model


@dataclass(frozen=True)
class Request:
    config: str | None
    settings: str
    assignments: list[str]
    function: tuple[str, str] | None
    host: list[str]
    dfa_size: bool
    show_table: bool
    show_minimization: bool


def in_order(items: Iterable[object]) -> list[object]:
    """A set has no order of its own, and a seed must give the same model each time."""
    return sorted(items, key=str) if isinstance(items, Set) else list(items)


def assignments_of(given: Mapping[str, object] | Iterable[str]) -> list[str]:
    """The strings `KEY=VALUE` of `set=`. A mapping has none, since its values are not text."""
    if isinstance(given, Mapping):
        return []
    return [given] if isinstance(given, str) else list(given)


def name_of(letter: object) -> str:
    return _native.letter_name(str(letter))


def put_in_files(settings: dict[str, object], letters: list[object], folder: str) -> None:
    """Lets a model, or a list of examples, stand where a setting takes a file."""
    for number, (key, value) in enumerate(list(settings.items())):
        if isinstance(value, Model):
            text = value.__getstate__()[0]
        elif key == "equivalence.examples" and isinstance(value, (list, tuple, Set)):
            text = "".join(_line(word, letters) + "\n" for word in in_order(value))
        else:
            continue
        settings[key] = path = os.path.join(folder, str(number))
        with open(path, "w", encoding="utf-8") as file:
            file.write(text)


def _line(word: Any, letters: list[object]) -> str:
    if isinstance(word, str) and letters and all(len(str(letter)) == 1 for letter in letters):
        word = [letter for letter in word if letter in letters or not letter.isspace()]
    elif isinstance(word, str):
        word = word.split()
    return " ".join(map(name_of, word)) or "ε"
