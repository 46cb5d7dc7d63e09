"""From keywords to the keys of a config file. The list of keys is the library's own."""

from __future__ import annotations

import json
import numbers
import os
import re
from collections.abc import Iterable, Iterator, Mapping

from . import _native

_FLAGS = {
    "cache": "cache.path",
    "eq": "equivalence.mode",
    "formula": "oracle.formula",
    "from": "oracle.from",
    "from_": "oracle.from",
    "index": "oracle.index",
    "input": "oracle.input",
    "isolate": "isolate.enabled",
    "output": "output.model",
    "protocol": "oracle.protocol",
    "report": "output.report",
}
_WITHOUT_PREFIX = ("equivalence", "limits")

_TIME = (
    '`max_seconds`? It stops the work with a LimitError. A run with `budget="90s"` plans to finish '
    "in time, and `oracle_timeout_seconds` limits each answer of a program"
)
_WORKERS = (
    "`oracle_workers`, for a program, or `isolate_workers`, for a plugin? A function runs on the "
    "caller's thread; with `batch=True` it gets many words at once, and can share them out"
)
# What other libraries call our settings. The nearest spelling would suggest something else.
_USUAL_NAMES = {
    r"(max_|total_)?(time|timeout|runtime|duration|deadline)(_?(limit|seconds|s))?": _TIME,
    r"(num_|n_|max_|number_of_)(tests|walks|samples)|samples|walks": "`tests`?",
    r"(num_|n_|max_)?(workers|jobs|processes)|parallel": _WORKERS,
    r"(num_|n_|max_)threads": "`threads`?",
    r"random_(seed|state)|rng": "`seed`?",
    r"verbose|print_level": "`progress`?",
    r"letters|symbols|inputs|input_alphabet": "`alphabet`?",
}


def _spellings() -> dict[str, str]:
    spellings: dict[str, str] = {}
    for key in _native.setting_keys():
        table, _, name = key.rpartition(".")
        if table in _WITHOUT_PREFIX:
            spellings.setdefault(name, key)
        spellings[key.replace(".", "_")] = key
    return {**spellings, **_FLAGS}


def _flattened(
    keywords: Mapping[str, object], others: Iterable[str]
) -> Iterator[tuple[str, object]]:
    spellings, keys = _spellings(), _native.setting_keys()
    for keyword, value in keywords.items():
        if isinstance(value, Mapping) and keyword in keys:
            yield from ((f"{keyword}.{name}", inner) for name, inner in value.items())
        elif keyword in spellings:
            yield spellings[keyword], value
        elif keyword in keys or keyword.startswith(("oracle_", "oracle.")):
            yield keyword.replace("oracle_", "oracle.", keyword.startswith("oracle_")), value
        else:
            raise TypeError(f"unknown keyword `{keyword}`{_hint(keyword, [*spellings, *others])}")


def _hint(keyword: str, known: list[str]) -> str:
    for pattern, ours in _USUAL_NAMES.items():
        if re.fullmatch(pattern, keyword):
            return f"; did you mean {ours}"
    nearest = _native.suggestion(keyword, known)
    return nearest or f"; an option of the oracle is written `oracle_{keyword}`"


def settings_of(keywords: Mapping[str, object], others: Iterable[str] = ()) -> dict[str, object]:
    """The dotted keys that keywords set. `others` are the caller's own, for suggestions."""
    settings: dict[str, object] = {}
    for key, value in _flattened(keywords, others):
        if value is not None:
            if key in settings:
                raise TypeError(f"two keywords set `{key}`")
            settings[key] = value
    return settings


def _plain(value: object) -> object:
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, numbers.Real):
        return int(value) if isinstance(value, numbers.Integral) else float(value)
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"a setting cannot be a `{type(value).__name__}`")


def encoded(settings: Mapping[str, object]) -> str:
    """Settings as the native module takes them."""
    members = []
    for key, value in settings.items():
        try:
            members.append(
                f"{json.dumps(key)}:{json.dumps(value, default=_plain, allow_nan=False)}"
            )
        except (TypeError, ValueError) as error:
            raise type(error)(f"`{key}`: {error}") from None
    return "{" + ",".join(members) + "}"
