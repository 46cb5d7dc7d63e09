"""Letters, in the three forms that they take.

An *item* is what the user put in the alphabet: any object. Its *string* is its `str`. Its *name* is
what the native module knows it by: the string, with `%20` for a space among several characters.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Set
from contextlib import suppress
from typing import Any
from urllib.parse import unquote

from . import _native
from ._errors import InputError


class OrdinaryDollar(str):
    """The key `"$"` among the matrices of finite words, which tells `from_matrices` so."""

    __slots__ = ()


def in_order(items: Iterable[object]) -> list[object]:
    """A set has no order of its own, and a seed must give the same model each time."""
    return sorted(items, key=string_of) if isinstance(items, Set) else list(items)


def string_of(item: object) -> str:
    if type(item) is frozenset and len(item) > 1:
        # Its own `str` lists the members in an order that changes from process to process.
        return "frozenset({" + ", ".join(sorted(map(repr, item))) + "})"
    return str(item) or "''"


def _name_of(item: object) -> str:
    string = string_of(item)
    return string if len(string) == 1 else _native.letter_name(string)


def names_of(items: list[object]) -> list[str]:
    """Of different items that print alike, such as `1` and `"1"`, all but one get a number."""
    names = [_name_of(item) for item in items]
    owners: dict[str, object] = {}
    # A text comes first, so that it is its own string.
    for place in sorted(range(len(items)), key=lambda place: not isinstance(items[place], str)):
        item, number = items[place], 1
        # An item that is really repeated keeps its name, and the native module refuses that.
        while names[place] in owners and not _is_same(owners[names[place]], item):
            number += 1
            names[place] = _name_of(f"{string_of(item)}#{number}")
        owners[names[place]] = item
    return names


def _is_same(first: object, second: object) -> bool:
    return first is second or (type(first) is type(second) and (first == second) is True)


class Letters:
    """Translates between items, strings and names. A letter with no known item is its string."""

    def __init__(self, items: Mapping[str, object] | None = None) -> None:
        """Takes each item under its name."""
        self.items: dict[str, Any] = {
            name: item
            for name, item in (items or {}).items()
            if type(item) is not str or item != name or "%" in name[1:]
        }
        self._names: dict[object, str] = {}
        for name, item in self.items.items():
            with suppress(TypeError):  # An item that is not hashable is found by its string.
                self._names[type(item), item] = name

    @classmethod
    def of(cls, items: list[object]) -> Letters:
        return cls(dict(zip(names_of(items), items)))

    def __or__(self, other: Letters) -> Letters:
        return Letters({**other.items, **self.items}) if other.items else self

    def name(self, item: object) -> str:
        """The name of an item, or of its string."""
        with suppress(TypeError, KeyError):
            return self._names[type(item), item]
        return _name_of(item)

    def string(self, name: str, is_valuation: bool = False) -> str:
        if name in self.items and _name_of(item := self.items[name]) == name:
            return string_of(item) if str(item) else ""
        if "%" not in name or is_valuation:
            return name
        string = unquote(name)
        return string if _name_of(string) == name else name

    def item(self, name: str, is_valuation: bool = False) -> Any:
        return self.items[name] if name in self.items else self.string(name, is_valuation)


def has_space(text: str) -> bool:
    return any(map(str.isspace, text))


def split(text: str, strings: Iterable[str]) -> list[str] | None:
    """The letters of a text over an alphabet in which a space is a letter, or part of one.

    `None` if the text holds no such letter, so that its spaces only separate letters. Otherwise it
    must be a sequence of letters in exactly one way. A space that is no letter may part two.
    """
    letters = set(strings) - {""}
    spaced = [letter for letter in letters if has_space(letter)]
    if not any(letter in text for letter in spaced):
        return None
    lengths = sorted({len(letter) for letter in letters})
    # For each place: how many readings the rest of the text has, up to two, and how one starts.
    ways = [0] * len(text) + [1]
    ends = [0] * len(text)
    for start in reversed(range(len(text))):
        is_gap = text[start].isspace() and text[start] not in letters
        possible = [start + 1] if is_gap else []
        for end in (start + length for length in lengths if start + length <= len(text)):
            if text[start:end] in letters:
                possible.append(end)
        ways[start] = min(2, sum(ways[end] for end in possible))
        ends[start] = next((end for end in possible if ways[end]), 0)
    if ways[0] == 0 and any(_native.letter_name(letter) in text.split() for letter in spaced):
        return None  # It is written as in a file, with `%20` for each space that counts.
    if ways[0] != 1:
        how = "in more than one way" if ways[0] else "in no way"
        raise InputError(
            f"{text!r} splits into letters {how}, since spaces count in this alphabet; "
            "give the word as a list of letters"
        )
    word, start = [], 0
    while start < len(text):
        if (piece := text[start : ends[start]]) in letters:
            word.append(piece)
        start = ends[start]
    return word
