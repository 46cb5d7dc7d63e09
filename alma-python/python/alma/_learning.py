"""A run of the learner."""

from __future__ import annotations

import inspect
import json
import math
import os
import tempfile
import threading
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, overload

from . import _native
from ._command import host_command
from ._errors import Error, InputError
from ._fingerprint import fingerprint, fingerprint_of_methods
from ._flags import with_keywords
from ._keywords import encoded, settings_of
from ._letters import Letters, in_order, names_of
from ._limits import current_limits
from ._machine import Machine
from ._model import Model, Path
from ._progress import Display, Watcher
from ._request import Request, assignments_of, put_in_files
from ._systems import Driver, driver_for, has_steps

if TYPE_CHECKING:
    from typing_extensions import TypeVar

    _Learned = TypeVar("_Learned", default=Model)
else:
    from typing import TypeVar

    _Learned = TypeVar("_Learned")

# How long Ctrl-C waits for the best model so far. After that, `last_run` does.
_GRACE_SECONDS = 0.6


@dataclass(frozen=True, repr=False)
class Run(Generic[_Learned]):
    """What learning leaves."""

    model: _Learned
    """The smallest `Model`, or `Machine`, that agrees with all that the oracle said."""
    report: dict[str, Any]
    """The JSON report. `report["status"]` says whether the model is exact or only tested."""
    summary: str
    """What the command prints at the end of a run."""

    def __repr__(self) -> str:
        return self.summary


class _Latest(threading.local):
    """This thread's latest run, which may still be winding down."""

    run: Run[Any] | None = None
    ending: _native.Learning | None = None
    letters = Letters()
    values: Mapping[str, object] = {}

    def settle(self, seconds: float) -> BaseException | None:
        """Takes the result of a run that ends in time, and returns why it did not finish."""
        if self.ending is None or not self.ending.wait(seconds):
            return None
        learning, self.ending = self.ending, None
        learned, report, summary, failure = learning.ending()
        self.run = None
        if isinstance(learned, _native.Machine):
            machine = Machine(learned, self.letters, self.values)
            self.run = Run(machine, json.loads(report), with_keywords(summary))
        elif learned is not None:
            model = Model(learned, self.letters)
            self.run = Run(model, json.loads(report), with_keywords(summary))
        return failure


_latest = _Latest()


def last_run() -> Run[Any] | None:
    """This thread's latest run, if it got as far as a model, however it ended.

    After Ctrl-C or an exception, this has the best model so far.
    """
    with suppress(Error):
        _latest.settle(math.inf)
    return _latest.run


@overload
def learn(
    oracle: Callable[..., object] | Mapping[str, object] | None = None,
    alphabet: Iterable[object] | None = None,
    *,
    machine: None = None,
    batch: bool = False,
    config: Path | None = None,
    set: Mapping[str, object] | Iterable[str] = (),
    progress: bool | Watcher | None = None,
    dfa_size: bool = False,
    show_table: bool = False,
    show_minimization: bool = False,
    dimension_only: bool = False,
    interactive: bool = False,
    **keywords: object,
) -> Run[Model]: ...


@overload
def learn(
    oracle: object = None,
    alphabet: Iterable[object] | None = None,
    *,
    machine: str,
    output_bits: int | None = None,
    **keywords: Any,
) -> Run[Machine]: ...


def learn(
    oracle: object = None,
    alphabet: Iterable[object] | None = None,
    *,
    machine: str | None = None,
    batch: bool = False,
    config: Path | None = None,
    set: Mapping[str, object] | Iterable[str] = (),
    progress: bool | Watcher | None = None,
    dfa_size: bool = False,
    show_table: bool = False,
    show_minimization: bool = False,
    dimension_only: bool = False,
    interactive: bool = False,
    **keywords: object,
) -> Run[Any]:
    """Learns from a function or a system, or from `plugin=`, `formula=` or `config=`.

    Args:
        oracle: A function from a word, which is a tuple of letters, to `True` or `False`. With
            `words="lasso"` it gets u and v of the infinite word u v v v ... It runs on the
            caller's thread. For a plugin, this is its `[oracle]` table.
        alphabet: The letters, which are any hashable items; a string stands for its characters.
        machine: `"mealy"` or `"moore"`, if the oracle gives outputs, which are any hashable values.
            It is then an object with `reset()` and `step(letter)`, or AALpy's `SUL`, or a function
            from a word to its outputs. A Moore machine's `reset` returns its first output, and its
            function the word's one output. With `output_bits=n`, outputs are integers below 2**n.
        batch: The function takes a list of words, or of pairs (u, v), and returns their answers.
        config: A config file. `set` wins over it, and keywords win over both.
        set: Dotted keys and their values, or strings `KEY=VALUE` as for `--set`.
        progress: Whether to show a progress line; by default, in a terminal or a notebook. Or a
            function, which gets the dimension and the number of queries ten times a second.
        dfa_size, show_table, show_minimization, dimension_only, interactive: As the flags.
        keywords: Any other flag (`seed`, `cache`, `output`, `from_`), any key with `_` for its
            dot (`check_tests`, `oracle_command`), or a table as a dict. The keys of `equivalence`
            and `limits` need no prefix (`tests`, `max_seconds`).

    Raises:
        InputError, OracleError, LimitError, KeyboardInterrupt, or what the function raised: a run
            that returns has finished. `last_run()` has the best model so far.
    """
    _latest.run = _latest.ending = None
    may_be_machine = machine is not None or config is not None or bool(set)
    function = _own_oracle(oracle, may_be_machine)
    if not isinstance(batch, bool) or (batch and function is None):
        raise TypeError("write `learn(function, batch=True)`")
    if function is not None and alphabet is None and config is None and not set:
        raise TypeError('a function needs its letters, such as `alphabet="ab"`')
    letters = [] if alphabet is None else in_order(alphabet)
    keywords["alphabet"] = None if alphabet is None else names_of(letters)
    keywords["machine"] = machine
    keywords["oracle"] = None if function is not None else oracle
    settings = {
        **current_limits(),
        **(set if isinstance(set, Mapping) else {}),
        **settings_of(keywords, inspect.signature(learn).parameters),
    }
    if "oracle.formula" in settings and config is None and function is None:
        settings.setdefault("plugin", "ltl")

    with tempfile.TemporaryDirectory(prefix="alma-") as folder:
        put_in_files(settings, letters, folder)
        request = Request(
            config=None if config is None else os.fspath(config),
            settings=encoded(settings),
            assignments=assignments_of(set),
            function=_name_and_version(function),
            has_steps=has_steps(function) and not batch,
            host=host_command(),
            dfa_size=bool(dfa_size),
            show_table=bool(show_table),
            show_minimization=bool(show_minimization),
        )
        run = _finished(_native.Learning(request), Display(progress), function, batch, letters)
    if dimension_only:
        print(run.model.dimension)
    if interactive:
        _converse(run.model)
    return run


def _own_oracle(oracle: object, may_be_machine: bool) -> object:
    """The function or the system; `None` if the settings name the oracle."""
    if isinstance(oracle, type) and has_steps(oracle):
        raise TypeError(f"give an instance of the system: `{oracle.__name__}()`")
    if callable(oracle) or (has_steps(oracle) and may_be_machine):
        return oracle
    if has_steps(oracle):
        raise TypeError('a system with outputs needs `machine="mealy"` or `machine="moore"`')
    if oracle is not None and not isinstance(oracle, Mapping):
        raise TypeError(
            "the oracle is a function, or an object with `reset()` and `step(letter)`; "
            "give a library or a built-in one as `plugin=`"
        )
    return None


def _name_and_version(oracle: object) -> tuple[str, str] | None:
    if oracle is None:
        return None
    if not callable(oracle):
        return fingerprint_of_methods(oracle)
    return fingerprint(oracle)


def _finished(
    learning: _native.Learning,
    display: Display,
    function: object,
    batch: bool,
    letters: list[object],
) -> Run[Any]:
    driver: Driver | None = None
    kind, has_bits = learning.outputs()
    if kind is not None and function is not None:
        function = driver = driver_for(function, kind, has_bits, batch)
    try:
        try:
            learning.serve(display, function, batch, letters)
        finally:
            # Only now, since the function may itself have learned something.
            _latest.run, _latest.ending = None, learning
            _latest.letters = Letters.of(letters)
            _latest.values = {} if driver is None else driver.outputs.values
            display.clear()
        failure = _latest.settle(math.inf)
        if failure is not None:
            raise failure
    except BaseException as error:
        if driver is not None:
            # The first failure is the one to tell.
            with suppress(Exception):
                driver.finish()
        with suppress(Error):
            _latest.settle(_GRACE_SECONDS if isinstance(error, KeyboardInterrupt) else math.inf)
        if isinstance(error, (Error, KeyboardInterrupt)):
            vars(error)["run"] = _latest.run
        raise
    assert _latest.run is not None, "a run that finishes has a model"
    run = _latest.run
    if driver is not None:
        driver.recall_values(run.model)
    return run


def _converse(model: Model | Machine) -> None:
    with suppress(EOFError):
        while (line := input("word, or quit> ")).strip() != "quit":
            try:
                if isinstance(model, Machine):
                    print(model.outputs(line))
                else:
                    print("accepted" if model.accepts(line) else "rejected")
            except InputError as error:
                print(error)
