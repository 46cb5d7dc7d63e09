"""The progress line, for a terminal or a notebook."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable
from typing import TextIO

Watcher = Callable[[int, int], object]

_QUIET_SECONDS = 0.5


class Display:
    """What a run shows while it goes on. The native module calls `update` and `say`."""

    def __init__(self, progress: bool | Watcher | None) -> None:
        self._watcher = progress if callable(progress) else None
        self._stream = None if callable(progress) else _stream(progress)
        self._started = time.monotonic()
        self._width = 0

    def update(self, dimension: int, queries: int) -> None:
        seconds = time.monotonic() - self._started
        if self._watcher is not None:
            self._watcher(dimension, queries)
        elif seconds > _QUIET_SECONDS:
            self._draw(f"dimension {dimension:,}, {queries:,} queries, {seconds:.0f} s")

    def say(self, text: str) -> None:
        self.clear()
        print(text, file=sys.stderr)

    def clear(self) -> None:
        if self._width:
            self._draw("", end="\r")

    def _draw(self, line: str, end: str = "") -> None:
        if self._stream is not None:
            print(f"\r{line:{self._width or 1}}", end=end, file=self._stream, flush=True)
            self._width = len(line)


def _stream(wanted: bool | None) -> TextIO | None:
    if wanted is False:
        return None
    # A notebook redraws a line as a terminal does, but shows standard error as a fault.
    if "ipykernel" in sys.modules and type(sys.stdout).__module__.startswith("ipykernel"):
        return sys.stdout
    return sys.stderr if wanted or (sys.stderr is not None and sys.stderr.isatty()) else None
