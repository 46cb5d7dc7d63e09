"""Languages, and what can be asked of them."""

from __future__ import annotations

import importlib
import logging
import operator
import os
import pickle
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Union, overload

from . import _matrices, _native
from ._errors import InputError, LimitError
from ._letters import Letters, OrdinaryDollar, has_space, in_order, names_of, split
from ._limits import within
from ._machine import Machine
from ._matrices import Matrices

Path = Union[str, "os.PathLike[str]"]
Word = tuple[Any, ...]

_PICTURE_SECONDS = 5


class Model:
    """A regular language of finite or infinite words. It never changes.

    Comparisons, `&`, `|`, `^`, `-` and `~` work on the languages. A Büchi automaton or a
    formula is kept as it is, and its minimal M2MA is made only when that is needed.
    """

    __slots__ = ("_automaton", "_letters", "_strings_with_spaces")

    def __init__(self, automaton: _native.Automaton, letters: Letters | None = None) -> None:
        """Models come from `learn`, `load`, `loads`, `ltl`, `regex` and `Model.from_matrices`."""
        if not isinstance(automaton, _native.Automaton):
            raise TypeError(
                "a Model comes from alma.learn, load, loads, ltl, regex or Model.from_matrices"
            )
        self._automaton = automaton
        self._letters = letters or Letters()
        self._strings_with_spaces: Word | None = None

    @classmethod
    def from_matrices(
        cls, initial: Any, matrices: Mapping[Any, Any], final: Any, *, words: str | None = None
    ) -> Model:
        """The language of an M2MA: two vectors and a matrix for each letter, as arrays or lists.

        A letter `$` makes it one of lassos, unless `words="finite"` or the matrices are those of a
        model of finite words.
        """
        if words not in (None, "finite", "lasso") or (words == "lasso" and "$" not in matrices):
            raise InputError('`words` is "finite", or "lasso" with a matrix for `$`')
        items, size = list(matrices), len(initial)
        is_marked = any(isinstance(item, OrdinaryDollar) for item in items)
        has_finite_words = words == "finite" or (words is None and is_marked)
        squares = [
            (name, _matrices.packed(matrices[item], (size, size), f"the matrix of `{item}`"))
            for name, item in zip(names_of(items), items)
        ]
        initial = _matrices.packed(initial, (size,), "`initial`")
        final = _matrices.packed(final, (size,), "`final`")
        automaton = _native.Automaton.from_entries(
            initial, squares, final, has_finite_words, within()
        )
        plain = ["$" if isinstance(item, OrdinaryDollar) else item for item in items]
        return cls(automaton, Letters.of(plain))

    @property
    def alphabet(self) -> Word:
        """The letters as strings, with `$` if the words are infinite."""
        return self._word(self._automaton.alphabet())

    @property
    def items(self) -> tuple[Any, ...]:
        """The letters as they were given to `learn` or `from_matrices`; a file has only strings."""
        return self._word(self._automaton.alphabet(), items=True)

    @property
    def has_infinite_words(self) -> bool:
        """Whether words are lassos u $ v. If not, `$` is a letter like any other."""
        return self._automaton.has_infinite_words()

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
        spelled_cycle = None if cycle is None else self._spelled(cycle)
        return self._automaton.accepts(self._spelled(word), spelled_cycle)

    def _spelled(self, word: Iterable[object]) -> str | list[str]:
        """A word as the native module takes it: text, or the names of its letters."""
        if isinstance(word, str):
            letters = split(word, self._spaced_alphabet())
            if letters is None:
                return word
            word = letters
        return [self._letters.name(letter) for letter in word]

    def _spaced_alphabet(self) -> Word:
        """The alphabet, if it takes more than one letter for each character to read a text."""
        if self._strings_with_spaces is None:
            # Valuations hold no spaces, and can be too many to name quickly.
            strings = () if self._automaton.has_valuations() else self.alphabet
            is_plain = all(len(one) == 1 for one in strings) or not any(map(has_space, strings))
            self._strings_with_spaces = () if is_plain else strings
        return self._strings_with_spaces

    def _word(self, names: list[str], items: bool = False, other: Model | None = None) -> Word:
        """A word from the native module, as strings or as items. `other` may have lent letters."""
        models = [self] if other is None else [self, other]
        letters = self._letters | models[-1]._letters
        is_valuation = any(model._automaton.has_valuations() for model in models)
        form = letters.item if items else letters.string
        return tuple(form(name, is_valuation) for name in names)

    def accepted_word(self, *, items: bool = False) -> Word | None:
        """A word of the language, or `None`. Beware that the empty word `()` is false too.

        A word is a tuple of strings or, with `items=True`, of the model's `items`.
        """
        names = self._automaton.accepted_word(within())
        return None if names is None else self._word(names, items)

    def missing_word(self, other: Model, *, items: bool = False) -> Word | None:
        """A word that `other` accepts and this model rejects, or `None`."""
        names = self._automaton.missing_word(_automaton_of(other), within())
        return None if names is None else self._word(names, items, other)

    def distinguishing_word(self, other: Model, *, items: bool = False) -> Word | None:
        """A word that exactly one of the two accepts, or `None`."""
        names = self._automaton.distinguishing_word(_automaton_of(other), within())
        return None if names is None else self._word(names, items, other)

    def distinguishing_words(
        self, other: Model, count: int = 10, *, items: bool = False
    ) -> list[Word]:
        """Up to `count` words that exactly one of the two accepts, each for another difference.

        `word in self` says which of the two it is.
        """
        most = _natural("count", count)
        words = self._automaton.distinguishing_words(_automaton_of(other), most, within())
        return [self._word(names, items, other) for names in words]

    def words(
        self,
        count: int = 10,
        *,
        length: int | None = None,
        rejected: bool = False,
        random: bool = False,
        seed: int = 0,
        items: bool = False,
    ) -> list[Word]:
        """The first accepted words, by length and then in the alphabet's order; or rejected ones.

        With `random=True`, each is drawn uniformly from those of `length`, and may come twice.
        """
        if random and length is None:
            raise InputError("random words need a `length`")
        words = self._automaton.words(
            _natural("count", count),
            None if length is None else _natural("length", length),
            rejected,
            _natural("seed", seed) if random else None,
            within(),
        )
        return [self._word(names, items) for names in words]

    def count(self, length: int, *, rejected: bool = False) -> int:
        """The exact number of accepted words of a length; or of rejected ones."""
        digits = self._automaton.count(_natural("length", length), rejected, within())
        return int.from_bytes(digits, "little")

    def describe(self) -> str:
        """What the language is, in sentences for a person to `print`."""
        return self._automaton.describe(within())

    def to_regex(self) -> str:
        """A short pattern for `re.fullmatch`. Each letter must be one character.

        Raises `LimitError` if none of at most 10,000 characters is found.
        """
        return self.export("regex").removesuffix("\n")

    def to_aalpy(self) -> Any:
        """The minimal complete DFA as AALpy's `Dfa`, whose letters are the model's `items`.

        For infinite words, it reads the lassos u $ v.
        """
        automata = importlib.import_module("aalpy.automata")
        table = self._automaton.dfa_table(within())
        states = [
            automata.DfaState(f"s{number}", accepts) for number, (accepts, _) in enumerate(table)
        ]
        letters = self.items
        for state, (_, targets) in zip(states, table):
            state.transitions = {letter: states[to] for letter, to in zip(letters, targets)}
        return automata.Dfa(states[0], states)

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
        dollar = "$" if self.has_infinite_words else OrdinaryDollar("$")
        matrices = {
            dollar if letter == "$" else letter: unpack(distinct[index], (size, size))
            for letter, index in zip(self.alphabet, matrix_of)
        }
        return Matrices(unpack(initial, (size,)), matrices, unpack(final, (size,)))

    def _combined(self, operation: str, other: Model) -> Model:
        combined = self._automaton.combine(operation, other._automaton, within())
        return Model(combined, self._letters | other._letters)

    def __and__(self, other: Model) -> Model:
        return self._combined("and", other) if isinstance(other, Model) else NotImplemented

    def __or__(self, other: Model) -> Model:
        return self._combined("or", other) if isinstance(other, Model) else NotImplemented

    def __xor__(self, other: Model) -> Model:
        return self._combined("xor", other) if isinstance(other, Model) else NotImplemented

    def __sub__(self, other: Model) -> Model:
        return self._combined("minus", other) if isinstance(other, Model) else NotImplemented

    def __invert__(self) -> Model:
        return Model(self._automaton.complement(within()), self._letters)

    def __eq__(self, other: object) -> bool:
        """Any two models can be compared. Only a limit or an ambiguous SUBA raises."""
        if not isinstance(other, Model):
            return NotImplemented
        if self.has_infinite_words != other.has_infinite_words:
            return False
        try:
            return self.distinguishing_word(other) is None
        except InputError as error:
            if "share no letter" not in str(error):
                raise
        # The only word that they can have in common is the empty one.
        if self.has_infinite_words:
            return self.is_empty() and other.is_empty()
        both_lack_letters = self._accepts_no_letter() and other._accepts_no_letter()
        return both_lack_letters and self.accepts(()) == other.accepts(())

    def _accepts_no_letter(self) -> bool:
        matrices = dict.fromkeys(self._automaton.alphabet(), [[0]])
        return Model.from_matrices([1], matrices, [1], words="finite").includes(self)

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

    def __getstate__(self) -> tuple[Any, ...]:
        """A file's text and its kind, so that a pickle lasts as long as a file does.

        Items follow in a pickle of their own, so that a class that is gone does not cost the model.
        """
        state = self._automaton.stored(within())
        try:
            return (*state, pickle.dumps(self._letters.items)) if self._letters.items else state
        except Exception as error:
            logging.getLogger("alma").warning("the letters are pickled as strings: %s", error)
            return state

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        text, kind, *pickled_items = state
        try:
            items = pickle.loads(pickled_items[0]) if pickled_items else None
        except Exception as error:
            logging.getLogger("alma").warning("the letters come back as strings: %s", error)
            items = None
        Model.__init__(self, loads(text, kind)._automaton, Letters(items))

    def __deepcopy__(self, memo: object) -> Model:
        return self

    def __copy__(self) -> Model:
        return self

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


def _natural(name: str, number: int) -> int:
    if not 0 <= operator.index(number) < 2**64:
        raise InputError(f"`{name}` must be from 0 to 2 ** 64 - 1, not {number}")
    return number


@overload
def load(
    path: Path,
    from_: str | None = None,
    index: int | None = None,
    *,
    machine: None = None,
    alphabet: Iterable[object] | None = None,
) -> Model: ...
@overload
def load(path: Path, from_: str | None = None, *, machine: str) -> Machine: ...
def load(
    path: Path,
    from_: str | None = None,
    index: int | None = None,
    *,
    machine: str | None = None,
    alphabet: Iterable[object] | None = None,
) -> Model | Machine:
    """Reads any file that `alma-host` reads.

    `from_` names its kind, as `--from` does. `index` picks an automaton of an HOA stream, from 1.
    `machine`, which is `"mealy"` or `"moore"`, asks for a `Machine`. One that ALMA saved comes
    back as one in any case, though a type checker cannot know that.
    `alphabet` gives the letters of a regular expression.
    """
    if path != "-":
        os.stat(path)
    if alphabet is not None:
        is_regex = from_ == "regex" if from_ else os.fspath(path).lower().endswith(".regex")
        if machine or not is_regex:
            raise InputError('`alphabet` is for a file named *.regex, or with from_="regex"')
        items = in_order(alphabet)
        automaton = _native.Automaton.read_regex(os.fspath(path), names_of(items), within())
        return Model(automaton, Letters.of(items))
    return _wrapped(_native.read(os.fspath(path), from_, _checked(index), machine, within()))


@overload
def loads(
    text: str, from_: str | None = None, index: int | None = None, *, machine: None = None
) -> Model: ...
@overload
def loads(text: str, from_: str | None = None, *, machine: str) -> Machine: ...
def loads(
    text: str, from_: str | None = None, index: int | None = None, *, machine: str | None = None
) -> Model | Machine:
    """Like `load`, but from a file's text."""
    return _wrapped(_native.parse(text, from_, _checked(index), machine, within()))


def _wrapped(native: _native.Automaton | _native.Machine) -> Model | Machine:
    return Machine(native) if isinstance(native, _native.Machine) else Model(native)


def ltl(formula: str) -> Model:
    """The words that satisfy an LTL formula in Spot's syntax.

    >>> ltl("GFa").includes(ltl("FGa"))
    True
    """
    return loads(str(formula), "ltl")


def regex(pattern: str, alphabet: Iterable[object] | None = None) -> Model:
    """The words over `alphabet` that match a pattern in full, as with `re.fullmatch`.

    Each letter is one character. Without an alphabet, they are those that the pattern names.

    >>> regex(r"\\d+", alphabet="01.") == regex("[01][01]*")
    True
    """
    if not isinstance(pattern, str):
        raise TypeError(f"a pattern is a `str`, not a `{type(pattern).__name__}`")
    if alphabet is None:
        return Model(_native.Automaton.of_regex(pattern, None, within()))
    items = in_order(alphabet)
    return Model(_native.Automaton.of_regex(pattern, names_of(items), within()), Letters.of(items))


def _checked(index: int | None) -> int | None:
    if index is not None and index < 1:
        raise InputError("`index` counts from 1")
    return index
