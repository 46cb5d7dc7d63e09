"""The library's messages name the command's flags. Here they get the keywords of Python."""

from __future__ import annotations

import re

# Where a flag's keyword is not just its name.
_KEYWORDS = {"from": "from_"}
_SWITCHES = "model|vectors|picture|sink|whole-edges|isolate"
_WITH_VALUE = (
    "from|to|plugin|input|index|eq|draw|machine|budget|tests|seed|start|cache|alphabet|sampler"
)
# A value is in single quotes, or else ends before the punctuation of the sentence.
_VALUE = r"'[^']*'|[\w=\[]+(?:[.,=/-][\w\[]+)*\]?"
_FLAG = re.compile(
    rf"(?<![\w-])--(?:(?P<switch>{_SWITCHES})(?![\w-])"
    rf"|(?P<flag>set|{_WITH_VALUE})(?![\w-])(?: (?P<value>{_VALUE}))?)"
)
# What a message cites is not ours to reword: an indented line of a file or of a program's output, a
# word, and a command in backquotes.
_CITED = re.compile(r"(^(?:\s.*|The word: .*)$|`[^`\n]*`)", re.MULTILINE)
_EXPORT = re.compile(r"`export (--[^`]*)`")


def with_keywords(message: str) -> str:
    """The message with `from_="nba"` for `--from nba`, `votes=3` for `--set votes=3`, and so on."""
    pieces = _CITED.split(message)
    for place, piece in enumerate(pieces):
        is_cited = place % 2 == 1
        if export := _EXPORT.fullmatch(piece):
            keywords = ", ".join(map(_keyword, _FLAG.finditer(export[1])))
            others = "" if "to=" in keywords else "..., "
            pieces[place] = f"`export({others}{keywords})`"
        elif not is_cited or (piece.startswith("`--") and " " in piece):
            pieces[place] = _FLAG.sub(_keyword, piece)
    return "".join(pieces)


def _keyword(match: re.Match[str]) -> str:
    if match["switch"]:
        return f"{match['switch'].replace('-', '_')}=True"
    flag, value = match["flag"], match["value"]
    if value is not None and flag == "set" and "=" in value:
        key, _, value = value.strip("'").partition("=")
        return f"{key.replace('.', '_')}={_literal(value)}"
    keyword = _KEYWORDS.get(flag, flag)
    if value is None or flag == "set" or value in ("or", "and", "with", "is"):
        return f"{keyword}=" + ("" if value is None else f" {value}")
    return f"{keyword}={_literal(value.strip(chr(39)))}"


def _literal(value: str) -> str:
    if value in ("true", "false"):
        return value.capitalize()
    if value.isdigit() or value.isupper():
        return value
    if value.startswith("["):
        return "[" + ", ".join(map(_literal, value.strip("[]").split(","))) + "]"
    return f'"{value}"'
