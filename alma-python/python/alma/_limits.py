"""The limits that hold for work on models."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from ._keywords import encoded, settings_of

_settings: ContextVar[dict[str, object]] = ContextVar("limits")


@contextmanager
def limits(**keywords: float) -> Iterator[None]:
    """Changes limits for a `with` block: `max_states`, `max_memory_mb`, `max_dimension`,
    `max_seconds` (for each operation) and `threads`.

    >>> import alma
    >>> with alma.limits(max_states=20_000_000):
    ...     alma.ltl("GFa").dimension
    3
    """
    settings = settings_of(keywords)
    for key in settings:
        if key != "threads" and not key.startswith("limits."):
            raise TypeError(f"`{key}` is no limit")
    token = _settings.set({**current_limits(), **settings})
    try:
        yield
    finally:
        _settings.reset(token)


def current_limits() -> dict[str, object]:
    return _settings.get({})


def within(default_seconds: float | None = None) -> str:
    """The current limits, as the native module takes them."""
    default = {} if default_seconds is None else {"limits.max_seconds": default_seconds}
    return encoded({**default, **current_limits()})
