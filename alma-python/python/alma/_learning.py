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
from typing import Any

from . import _native
from ._command import host_command
from ._errors import Error, InputError
from ._fingerprint import fingerprint
from ._flags import with_keywords
from ._keywords import encoded, settings_of
from ._letters import Letters, in_order, names_of
from ._limits import current_limits
from ._model import Model, Path
from ._progress import Display, Watcher
from ._request import Request, assignments_of, put_in_files

# How long Ctrl-C waits for the best model so far. After that, `last_run` does.
_GRACE_SECONDS = 0.6


@dataclass(frozen=True, repr=False)
class Run:
    """What learning leaves."""

    model: Model
    """The smallest M2MA that agrees with all that the oracle said."""
    report: dict[str, Any]
    """The JSON report. `report["status"]` says whether the model is exact or only tested."""
    summary: str
    """What the command prints at the end of a run."""

    def __repr__(self) -> str:
        return self.summary


class _Latest(threading.local):
    """This thread's latest run, which may still be winding down."""

    run: Run | None = None
    ending: _native.Learning | None = None
    letters = Letters()

    def settle(self, seconds: float) -> BaseException | None:
        """Takes the result of a run that ends in time, and returns why it did not finish."""
        if self.ending is None or not self.ending.wait(seconds):
            return None
        learning, self.ending = self.ending, None
        automaton, report, summary, failure = learning.ending()
        self.run = None
        if automaton is not None:
            model = Model(automaton, self.letters)
            self.run = Run(model, json.loads(report), with_keywords(summary))
        return failure


_latest = _Latest()


def last_run() -> Run | None:
    """This thread's latest run, if it got as far as a model, however it ended.

    After Ctrl-C or an exception, this has the best model so far.
    """
    with suppress(Error):
        _latest.settle(math.inf)
    return _latest.run


def learn(
    oracle: Callable[..., object] | Mapping[str, object] | None = None,
    alphabet: Iterable[object] | None = None,
    *,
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
) -> Run:
    """Learns a language from a function, or from `plugin=`, `formula=` or `config=`.

    Args:
        oracle: A function from a word, which is a tuple of letters, to `True` or `False`. With
            `words="lasso"` it gets u and v of the infinite word u v v v ... It runs on the
            caller's thread. For a plugin, this is its `[oracle]` table.
        alphabet: The letters, which are any hashable items; a string stands for its characters.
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
    function = oracle if callable(oracle) else None
    if oracle is not None and function is None and not isinstance(oracle, Mapping):
        raise TypeError("the oracle is a function; give a library or a built-in one as `plugin=`")
    if not isinstance(batch, bool) or (batch and function is None):
        raise TypeError("write `learn(function, batch=True)`")
    if function is not None and alphabet is None and config is None and not set:
        raise TypeError('a function needs its letters, such as `alphabet="ab"`')
    letters = [] if alphabet is None else in_order(alphabet)
    keywords["alphabet"] = None if alphabet is None else names_of(letters)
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
            function=None if function is None else fingerprint(function),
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


def _finished(
    learning: _native.Learning,
    display: Display,
    function: object,
    batch: bool,
    letters: list[object],
) -> Run:
    try:
        try:
            learning.serve(display, function, batch, letters)
        finally:
            # Only now, since the function may itself have learned something.
            _latest.run, _latest.ending = None, learning
            _latest.letters = Letters.of(letters)
            display.clear()
        failure = _latest.settle(math.inf)
        if failure is not None:
            raise failure
    except BaseException as error:
        with suppress(Error):
            _latest.settle(_GRACE_SECONDS if isinstance(error, KeyboardInterrupt) else math.inf)
        if isinstance(error, (Error, KeyboardInterrupt)):
            vars(error)["run"] = _latest.run
        raise
    assert _latest.run is not None, "a run that finishes has a model"
    return _latest.run


def _converse(model: Model) -> None:
    with suppress(EOFError):
        while (line := input("word, or quit> ")).strip() != "quit":
            try:
                print("accepted" if model.accepts(line) else "rejected")
            except InputError as error:
                print(error)
