"""Languages, and what can be asked of them."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Union

from . import _matrices, _native
from ._errors import InputError, LimitError
from ._limits import within
from ._matrices import Matrices

Path = Union[str, "os.PathLike[str]"]
Word = tuple[str, ...]

_PICTURE_SECONDS = 5


class Model:
    """A regular language of finite or infinite words. It never changes.

    Comparisons, `&`, `|`, `^`, `-` and `~` work on the languages. A Büchi automaton or a
    formula is kept as it is, and its minimal M2MA is made only when that is needed.
    """

    __slots__ = ("_automaton",)

    def __init__(self, automaton: _native.Automaton) -> None:
        """Models come from `learn`, `load`, `loads`, `ltl` and `Model.from_matrices`."""
        if not isinstance(automaton, _native.Automaton):
            raise TypeError(
                "a Model comes from alma.learn, load, loads, ltl or Model.from_matrices"
            )
        self._automaton = automaton

    @classmethod
    def from_matrices(cls, initial: Any, matrices: Mapping[Any, Any], final: Any) -> Model:
        """The language of an M2MA: two vectors and a matrix for each letter, as arrays or lists."""
        size = len(initial)
        squares = [
            (str(letter), _matrices.packed(matrix, (size, size), f"the matrix of `{letter}`"))
            for letter, matrix in matrices.items()
        ]
        initial = _matrices.packed(initial, (size,), "`initial`")
        final = _matrices.packed(final, (size,), "`final`")
        return cls(_native.Automaton.from_entries(initial, squares, final, within()))

    @property
    def alphabet(self) -> Word:
        """The letters, with `$` if the words are infinite."""
        return tuple(self._automaton.alphabet())

    @property
    def dimension(self) -> int:
        """The dimension of the minimal M2MA."""
        return self._automaton.dimension(within())

    @property
    def evidence(self) -> str | None:
        """`"exact"`, `"tested"` or `"unfinished"`; `None` for an M2MA that does not say."""
        return self._automaton.evidence()

    def dfa_states(self) -> int:
        """The number of states of the minimal DFA, which can be 2 ** dimension."""
        return self._automaton.dfa_states(within())

    def accepts(self, word: Iterable[object], cycle: Iterable[object] | None = None) -> bool:
        """Whether a word is in the language: `"a b"`, `"ab"` or `("a", "b")`.

        The infinite word a b b b ... is `accepts("a $ b")` or `accepts("a", "b")`.
        """
        return self._automaton.accepts(_spelled(word), None if cycle is None else _spelled(cycle))

    def accepted_word(self) -> Word | None:
        """A word of the language, or `None`. Beware that the empty word `()` is false too."""
        return _word(self._automaton.accepted_word(within()))

    def missing_word(self, other: Model) -> Word | None:
        """A word that `other` accepts and this model rejects, or `None`."""
        return _word(self._automaton.missing_word(_automaton_of(other), within()))

    def distinguishing_word(self, other: Model) -> Word | None:
        """A word that exactly one of the two accepts, or `None`."""
        return _word(self._automaton.distinguishing_word(_automaton_of(other), within()))

    def is_empty(self) -> bool:
        """Whether no word is accepted."""
        return self.accepted_word() is None

    def includes(self, other: Model) -> bool:
        """Whether this model accepts all that `other` accepts."""
        return self.missing_word(other) is None

    def save(self, path: Path, to: str | None = None, **picture: bool | str) -> None:
        """Writes what `export` gives, whole or not at all. By default the extension picks `to`."""
        self._automaton.save(os.fspath(path), to, picture, within())

    def export(self, to: str, **picture: bool | str) -> str:
        """The model as text in a format of `alma-host export`, such as `"hoa"` or `"dfa-svg"`.

        The keywords are that command's flags for pictures, such as `draw="matrices"`.
        """
        return self._automaton.text(to, picture, within())

    def to_lists(self) -> Matrices:
        """The minimal M2MA, as lists of 0 and 1."""
        return self._unpacked(_matrices.as_lists)

    def to_numpy(self) -> Matrices:
        """The minimal M2MA, as arrays of `uint8`, whose overflow does not change a parity."""
        return self._unpacked(_matrices.as_array)

    def _unpacked(self, unpack: Callable[[bytes, tuple[int, ...]], Any]) -> Matrices:
        initial, distinct, matrix_of, final = self._automaton.entries(within())
        size = len(initial)
        matrices = {
            letter: unpack(distinct[index], (size, size))
            for letter, index in zip(self.alphabet, matrix_of)
        }
        return Matrices(unpack(initial, (size,)), matrices, unpack(final, (size,)))

    def _combined(self, operation: str, other: Model) -> Model:
        return Model(self._automaton.combine(operation, other._automaton, within()))

    def __and__(self, other: Model) -> Model:
        return self._combined("and", other) if isinstance(other, Model) else NotImplemented

    def __or__(self, other: Model) -> Model:
        return self._combined("or", other) if isinstance(other, Model) else NotImplemented

    def __xor__(self, other: Model) -> Model:
        return self._combined("xor", other) if isinstance(other, Model) else NotImplemented

    def __sub__(self, other: Model) -> Model:
        return self._combined("minus", other) if isinstance(other, Model) else NotImplemented

    def __invert__(self) -> Model:
        return Model(self._automaton.complement(within()))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Model):
            return NotImplemented
        return self.distinguishing_word(other) is None

    def __ge__(self, other: Model) -> bool:
        return self.includes(other) if isinstance(other, Model) else NotImplemented

    def __le__(self, other: Model) -> bool:
        return other.includes(self) if isinstance(other, Model) else NotImplemented

    def __gt__(self, other: Model) -> bool:
        return self >= other and not self <= other if isinstance(other, Model) else NotImplemented

    def __lt__(self, other: Model) -> bool:
        return other > self if isinstance(other, Model) else NotImplemented

    def __contains__(self, word: Iterable[object]) -> bool:
        return self.accepts(word)

    def __getstate__(self) -> tuple[str, str]:
        """A file's text and its kind, so that a pickle lasts as long as a file does."""
        return self._automaton.stored(within())

    def __setstate__(self, state: tuple[str, str]) -> None:
        self._automaton = loads(*state)._automaton

    def __repr__(self) -> str:
        return f"<alma.Model: {self._automaton.summary()}>"

    def _repr_svg_(self) -> str | None:
        """A picture for a notebook, which shows the text instead if it would take long."""
        try:
            return self._automaton.text("svg", {}, within(default_seconds=_PICTURE_SECONDS))
        except LimitError:
            return None


def _automaton_of(model: Model) -> _native.Automaton:
    if not isinstance(model, Model):
        raise TypeError(f"expected a Model, not a `{type(model).__name__}`")
    return model._automaton


def _spelled(word: Iterable[object]) -> str | list[str]:
    return word if isinstance(word, str) else [str(letter) for letter in word]


def _word(letters: list[str] | None) -> Word | None:
    return None if letters is None else tuple(letters)


def load(path: Path, from_: str | None = None, index: int | None = None) -> Model:
    """Reads any file that `alma-host` reads.

    `from_` names its kind, as `--from` does. `index` picks an automaton of an HOA stream, from 1.
    """
    if path != "-":
        os.stat(path)
    return Model(_native.Automaton.read(os.fspath(path), from_, _checked(index), within()))


def loads(text: str, from_: str | None = None, index: int | None = None) -> Model:
    """Like `load`, but from a file's text."""
    return Model(_native.Automaton.parse(text, from_, _checked(index), within()))


def ltl(formula: str) -> Model:
    """The words that satisfy an LTL formula in Spot's syntax.

    >>> ltl("GFa").includes(ltl("FGa"))
    True
    """
    return loads(str(formula), "ltl")


def _checked(index: int | None) -> int | None:
    if index is not None and index < 1:
        raise InputError("`index` counts from 1")
    return index
