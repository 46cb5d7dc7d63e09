"""A name and a version for a function, so that a cache is refused once the function is edited.

The version covers its code, and the constants and the functions of its own module that it refers
to. What may change during a run is left out: mutable objects, and variables that it assigns.
"""

from __future__ import annotations

import dis
import functools
import hashlib
import re
from collections.abc import Iterator
from types import BuiltinMethodType, CodeType, FunctionType, MethodType

_CONSTANTS = (type(None), int, float, complex, str, bytes, range)
_READS = ("LOAD_GLOBAL", "LOAD_NAME")
_WRITES = ("STORE_GLOBAL", "STORE_DEREF")


def fingerprint(function: object) -> tuple[str, str]:
    name = getattr(function, "__qualname__", type(function).__qualname__)
    if not isinstance(function, (FunctionType, MethodType, BuiltinMethodType, functools.partial)):
        function = getattr(function, "__wrapped__", type(function).__call__)
    return name, _digest(function)


def fingerprint_of_methods(system: object) -> tuple[str, str]:
    """For an object that is driven by its methods. Its data is not watched."""
    owners = [system, *type(system).__mro__]
    members = (member for owner in owners for member in getattr(owner, "__dict__", {}).values())
    methods = tuple(member for member in members if isinstance(member, FunctionType))
    return type(system).__qualname__, _digest(methods)


def _digest(value: object) -> str:
    description = "\0".join(_Description().of(value))
    return hashlib.sha256(description.encode(errors="surrogatepass")).hexdigest()[:16]


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _instructions(constant)


class _Description:
    def __init__(self) -> None:
        self.seen: set[FunctionType] = set()
        self.assigned: set[str] = set()

    def of(self, value: object) -> Iterator[str]:
        if isinstance(value, _CONSTANTS):
            yield hex(value) if isinstance(value, int) else repr(value)
        elif isinstance(value, tuple):
            yield f"{len(value)} items"
            for item in value:
                yield from self.of(item)
        elif isinstance(value, frozenset):
            yield from sorted("\0".join(self.of(item)) for item in value)
        elif isinstance(value, re.Pattern):
            yield from self.of((value.pattern, value.flags))
        elif isinstance(value, CodeType):
            yield from self.of((value.co_code, value.co_names, value.co_consts))
        elif isinstance(value, functools.partial):
            yield from self.of((value.func, value.args, tuple(value.keywords.items())))
        elif isinstance(value, MethodType):
            yield from self.of(value.__func__)
        elif isinstance(value, BuiltinMethodType):
            yield from self.of((value.__name__, value.__self__))
        elif isinstance(value, FunctionType) and value not in self.seen:
            self.seen.add(value)
            yield from self.of_function(value)
        else:
            yield "unwatched"

    def of_function(self, function: FunctionType) -> Iterator[str]:
        code, defaults = function.__code__, function.__kwdefaults__ or {}
        yield from self.of((code, function.__defaults__, tuple(defaults.items())))
        instructions = list(_instructions(code))
        self.assigned.update(step.argval for step in instructions if step.opname in _WRITES)
        names = [step.argval for step in instructions if step.opname in _READS]
        variables = {name: function.__globals__.get(name) for name in names}
        for name, cell in zip(code.co_freevars, function.__closure__ or ()):
            try:
                variables[name] = cell.cell_contents
            except ValueError:
                continue  # Not assigned yet.
        for name, value in variables.items():
            is_foreign = isinstance(value, FunctionType) and value.__module__ != function.__module__
            if name not in self.assigned and (name in code.co_freevars or not is_foreign):
                yield from self.of(value)
