"""Systems with outputs, in the forms that a user may give them.

A *driver* hides the form from the native module, to which it gives each output as a text.
"""

from __future__ import annotations

import inspect
import operator
import reprlib
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from itertools import islice
from typing import Any

from ._errors import UnusableAnswer
from ._letters import string_of
from ._limits import within
from ._machine import Machine

_Word = tuple[object, ...]


def has_steps(system: object) -> bool:
    """Whether it has `step`, and either `reset` or AALpy's `pre`."""

    def has(method: str) -> bool:
        return callable(getattr(system, method, None))

    return has("step") and (has("reset") or has("pre"))


class Outputs:
    """Gives each output a text of its own, and remembers which value a text stands for."""

    def __init__(self, are_numbers: bool) -> None:
        self.values: dict[str, object] = {}
        self._are_numbers = are_numbers
        self._texts: dict[object, str] = {}
        self._uses: Counter[str] = Counter()

    def text(self, value: Any) -> str:
        if self._are_numbers:
            with suppress(TypeError):  # The run says what is wrong with any other value.
                return str(operator.index(value) + 0)  # The sum makes a number of `True`.
        try:
            return self._texts[value]
        except KeyError:
            return self._add(value)
        except TypeError:
            raise UnusableAnswer(
                f"gave the output {reprlib.repr(value)}, which is not hashable; "
                "give a tuple or a text in its place"
            ) from None

    def _add(self, value: object) -> str:
        _refuse_async(value)
        text = plain = "" if isinstance(value, str) and not value else string_of(value)
        # Different values may print alike, as `1` and `"1"` do.
        while text in self.values:
            self._uses[plain] += 1
            text = f"{plain}#{self._uses[plain] + 1}"
        self._texts[value] = text
        self.values[text] = value
        return text


def _refuse_async(returned: object) -> None:
    if inspect.isawaitable(returned):
        if inspect.iscoroutine(returned):
            returned.close()  # Python would otherwise warn of it too.
        raise UnusableAnswer(
            "is `async`, and `learn` awaits nothing; run each call with the "
            "`run_until_complete` of an event loop"
        )


class Driver:
    """What all drivers have."""

    def __init__(self, system: Any, is_moore: bool, outputs: Outputs) -> None:
        self.system = system
        self.is_moore = is_moore
        self.outputs = outputs

    def run(self, word: _Word) -> list[str]:
        """The outputs of a word, from a reset on."""
        raise NotImplementedError

    def finish(self) -> None:
        """Ends the last word."""

    def recall_values(self, machine: Machine) -> None:
        """Has the system give once more each output that this run knows only from its cache."""
        for word in machine._machine.words_for_other_outputs(set(self.outputs.values), within()):
            self.run(tuple(machine.items[letter] for letter in word))
        self.finish()
        machine._values.update(self.outputs.values)


class _Function(Driver):
    """A function from a word to its outputs, or for a Moore machine to its one output."""

    def run(self, word: _Word) -> list[str]:
        return self._texts(word, self.system(word))

    def _texts(self, word: _Word, returned: object) -> list[str]:
        if self.is_moore:
            return [self.outputs.text(returned)]
        outputs = _items(returned, len(word), "a list with an output for each letter")
        return [self.outputs.text(output) for output in outputs]


class _BatchFunction(_Function):
    """A function from a list of words to what a `_Function` would return for each."""

    def run(self, word: _Word) -> list[str]:
        return self.run_together([word])[0]

    def run_together(self, words: list[_Word]) -> list[list[str]]:
        answers = _items(self.system(list(words)), len(words), "a list of answers")
        if len(answers) != len(words):
            degree = "few" if len(answers) < len(words) else "many"
            raise UnusableAnswer(f"returned too {degree} answers for a batch of {len(words)}")
        return [self._texts(word, answer) for word, answer in zip(words, answers)]


def _items(returned: object, expected: int, what: str) -> list[object]:
    """Of an iterator, which may never end, it takes just enough to show a surplus."""
    _refuse_async(returned)
    if not isinstance(returned, Iterable):
        raise UnusableAnswer(f"returned {reprlib.repr(returned)}, not {what}")
    return list(returned if hasattr(returned, "__len__") else islice(returned, expected + 1))


class _Stepper(Driver):
    """An object with `reset()` and `step(letter)`. For Moore, `reset` gives the first output."""

    def reset(self) -> list[str]:
        first = self.system.reset()
        _refuse_async(first)
        if not self.is_moore:
            return []
        if first is None:
            raise UnusableAnswer(
                "returned None from `reset()`, where a Moore machine gives its first output"
            )
        return [self.outputs.text(first)]

    def step(self, letter: object) -> list[str]:
        return [self.outputs.text(self.system.step(letter))]

    def run(self, word: _Word) -> list[str]:
        texts = self.reset()
        text, step = self.outputs.text, self.system.step
        return texts + [text(step(letter)) for letter in word]


class _Sul(_Stepper):
    """AALpy's system under learning: `pre()` and `post()` stand around each word."""

    _is_in_word = False
    _first: str | None = None

    def reset(self) -> list[str]:
        self.finish()
        _refuse_async(self.system.pre())
        self._is_in_word = True
        if not self.is_moore:
            return []
        # AALpy asks for a Moore machine's first output with `None`, and not before each word.
        if self._first is None:
            self._first = self.outputs.text(self.system.step(None))
        return [self._first]

    def finish(self) -> None:
        was_in_word, self._is_in_word = self._is_in_word, False
        if was_in_word and hasattr(self.system, "post"):
            self.system.post()


def driver_for(system: object, kind: str, has_bits: bool, is_batch: bool) -> Driver:
    form: type[Driver]
    if is_batch:
        form = _BatchFunction
    elif has_steps(system):
        form = _Sul if callable(getattr(system, "pre", None)) else _Stepper
    else:
        form = _Function
    return form(system, kind == "moore", Outputs(has_bits))
