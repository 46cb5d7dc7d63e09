"""Systems that answer with outputs: Mealy and Moore machines."""

from __future__ import annotations

import importlib
import logging
import os
import pickle
from collections.abc import Iterable, Mapping
from typing import Any, Union

from . import _native
from ._errors import LimitError
from ._letters import Letters, split
from ._limits import within

_Path = Union[str, "os.PathLike[str]"]

# How long a notebook waits for a picture before it shows the text instead.
_PICTURE_SECONDS = 5


class Machine:
    """A Mealy or Moore machine, kept as its smallest linear model. It never changes.

    Two machines are `==` if they have the same letters and give the same outputs on every word.
    """

    __slots__ = ("_letters", "_machine", "_values")

    def __init__(
        self,
        machine: _native.Machine,
        letters: Letters | None = None,
        values: Mapping[str, object] | None = None,
    ) -> None:
        """Machines come from `learn`, `load` and `loads`.

        `values` are the objects that the system gave as outputs, each under its text. The machine
        answers with these in place of the texts.
        """
        if not isinstance(machine, _native.Machine):
            raise TypeError("a Machine comes from alma.learn, load or loads")
        self._machine = machine
        self._letters = letters or Letters()
        self._values = dict(values or {})

    @property
    def kind(self) -> str:
        """`"mealy"` or `"moore"`."""
        return self._machine.kind()

    @property
    def alphabet(self) -> tuple[str, ...]:
        """The inputs as strings."""
        return tuple(map(self._letters.string, self._machine.alphabet()))

    @property
    def items(self) -> tuple[Any, ...]:
        """The inputs as they were given to `learn`; a file has only strings."""
        return tuple(map(self._letters.item, self._machine.alphabet()))

    @property
    def dimension(self) -> int:
        """The dimension of the smallest linear model."""
        return self._machine.dimension()

    @property
    def states(self) -> int | None:
        """The number of states of the minimal machine; `None` if they are too many to count."""
        return self._machine.states(within())

    @property
    def output_bits(self) -> int | None:
        """The number of bits of an output, if outputs are integers that were learned bit by bit."""
        return self._machine.output_bits()

    @property
    def evidence(self) -> str | None:
        """`"exact"`, `"tested"` or `"unfinished"`; `None` for a file that does not say."""
        return self._machine.evidence()

    def outputs(self, word: Iterable[object]) -> Any:
        """A Mealy machine's list of outputs, one for each letter; or a Moore machine's one output.

        With `output_bits`, an output is an `int`.
        """
        values = [self._value(text) for text in self._machine.outputs(self._spelled(word))]
        return values if self.kind == "mealy" else values[0]

    def distinguishing_word(self, other: Machine, *, items: bool = False) -> tuple[Any, ...] | None:
        """A shortest word on which the two give different outputs, or `None`.

        A word is a tuple of strings or, with `items=True`, of the machine's `items`.
        """
        if not isinstance(other, Machine):
            raise TypeError(f"expected a Machine, not a `{type(other).__name__}`")
        word = self._machine.distinguishing_word(other._machine, within())
        form = self._letters.item if items else self._letters.string
        return None if word is None else tuple(map(form, word))

    def describe(self) -> str:
        """What `alma-host describe` prints."""
        return self._machine.describe(within())

    def save(
        self, path: _Path, to: str | None = None, *, fold: bool | str = True, **picture: bool | str
    ) -> None:
        """Writes what `export` gives, whole or not at all. By default the extension picks `to`."""
        self._machine.save(os.fspath(path), to, fold, picture, within())

    def export(self, to: str, *, fold: bool | str = True, **picture: bool | str) -> str:
        """The machine as `"json"`, `"dot"` or `"svg"`.

        A picture says "other" for each state's most usual answer. With an output as `fold`, it
        does so for the loops with that output, and with `fold=False` never.
        """
        return self._machine.text(to, fold, picture, within())

    def to_aalpy(self) -> Any:
        """The minimal machine as AALpy's `MealyMachine` or `MooreMachine`."""
        automata = importlib.import_module("aalpy.automata")
        table = self._machine.table(within())
        letters = self.items
        is_mealy = self.kind == "mealy"
        states = []
        for number, (_, outputs) in enumerate(table):
            values = [self._value(text) for text in outputs]
            if is_mealy:
                state = automata.MealyState(f"s{number}")
                state.output_fun = dict(zip(letters, values))
            else:
                state = automata.MooreState(f"s{number}", values[0])
            states.append(state)
        for state, (targets, _) in zip(states, table):
            state.transitions = {letter: states[target] for letter, target in zip(letters, targets)}
        return (automata.MealyMachine if is_mealy else automata.MooreMachine)(states[0], states)

    def _spelled(self, word: Iterable[object]) -> str | list[str]:
        """A word as the native module takes it: text, or the names of its letters."""
        if isinstance(word, str):
            letters = split(word, self.alphabet)
            if letters is None:
                return word
            word = letters
        return [self._letters.name(letter) for letter in word]

    def _value(self, text: str) -> object:
        return self._values.get(text, text) if self.output_bits is None else int(text)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Machine):
            return NotImplemented
        comparable = self._machine.is_comparable(other._machine)
        return comparable and self.distinguishing_word(other) is None

    def __getstate__(self) -> tuple[str, bytes | None]:
        """The model as a file's text, so that a pickle lasts as long as a file does.

        Objects get a pickle of their own, so that a class that is gone does not cost the model.
        """
        try:
            objects = pickle.dumps((self._letters.items, self._values))
        except Exception as error:
            logging.getLogger("alma").warning("inputs and outputs are pickled as text: %s", error)
            objects = None
        return self.export("json"), objects

    def __setstate__(self, state: tuple[str, bytes | None]) -> None:
        text, objects = state
        try:
            items, values = pickle.loads(objects) if objects else (None, None)
        except Exception as error:
            logging.getLogger("alma").warning("inputs and outputs come back as text: %s", error)
            items = values = None
        machine = _native.parse(text, None, None, None, within())
        assert isinstance(machine, _native.Machine), "the text says that it holds a machine"
        Machine.__init__(self, machine, Letters(items), values)

    def __deepcopy__(self, memo: object) -> Machine:
        return self

    def __copy__(self) -> Machine:
        return self

    def __repr__(self) -> str:
        return f"<alma.Machine: {self._machine.summary()}>"

    def _repr_svg_(self) -> str | None:
        """A picture for a notebook, which shows the text instead if it would take long."""
        try:
            return self._machine.text("svg", True, {}, within(default_seconds=_PICTURE_SECONDS))
        except LimitError:
            return None
