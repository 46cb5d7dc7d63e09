"""What can go wrong. The three kinds are the command's exit statuses 2, 3 and 4."""

from typing import Any


class Error(Exception):
    """The base of this package's exceptions."""

    run: Any = None
    """From `learn`: the `Run` with the best model so far, if there is one."""


class InputError(Error, ValueError):
    """A setting, a file or a word makes no sense."""


class OracleError(Error, RuntimeError):
    """The oracle failed, gave no usable answer, or contradicted itself."""


class LimitError(Error, RuntimeError):
    """The work stopped at a limit, or the final check failed."""


class UnusableAnswer(Exception):
    """Internal: the run makes an `OracleError` of it. Its text follows the oracle's name."""
