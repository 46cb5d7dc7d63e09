"""Between the native module's bytes, and nested lists or NumPy arrays."""

from __future__ import annotations

from typing import Any, NamedTuple

from ._errors import InputError


class Matrices(NamedTuple):
    """An M2MA, which accepts a b if `initial @ matrices["a"] @ matrices["b"] @ final` is odd."""

    initial: Any
    matrices: dict[str, Any]
    final: Any


def as_lists(entries: bytes, shape: tuple[int, ...]) -> Any:
    return memoryview(entries).cast("B", shape).tolist()


def as_array(entries: bytes, shape: tuple[int, ...]) -> Any:
    import numpy

    return numpy.frombuffer(entries, numpy.uint8).reshape(shape).copy()


def packed(entries: Any, shape: tuple[int, ...], what: str) -> bytes:
    """The entries of a vector or matrix, a byte each, once they are known to be bits."""
    fault = InputError(f"{what} must have the shape {shape}, and only the entries 0 and 1")
    if hasattr(entries, "astype"):
        if entries.shape != shape or not ((entries == 0) | (entries == 1)).all():
            raise fault
        return bytes(entries.astype("uint8").tobytes())
    if not hasattr(entries, "__len__") or len(entries) != shape[0]:
        raise fault
    if len(shape) > 1:
        try:
            return b"".join(packed(row, shape[1:], what) for row in entries)
        except InputError:
            raise fault from None
    if not all(not hasattr(entry, "__len__") and entry in (0, 1) for entry in entries):
        raise fault
    return bytes(map(int, entries))
