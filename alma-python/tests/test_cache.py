"""The cache file, beside other users of it and of the oracle's data."""

from __future__ import annotations

import shutil
import sqlite3
import time
from contextlib import closing
from pathlib import Path
from typing import Any

import pytest

import alma

Word = tuple[str, ...]


def stored_answers(path: str) -> int:
    with closing(sqlite3.connect(path)) as connection:
        return int(connection.execute("SELECT count(*) FROM answers").fetchone()[0])


def test_reading_the_cache_during_a_run_loses_nothing() -> None:
    words: set[Word] = set()
    counts: list[int] = []

    def oracle(word: Word) -> bool:
        words.add(word)
        if len(words) == 300 * (len(counts) + 1) and len(counts) < 3:
            # The copy is what a kill would leave, once the answers so far are committed.
            stored_answers("answers.sqlite")
            time.sleep(0.6)
            for ending in ("", "-wal"):
                shutil.copy(f"answers.sqlite{ending}", f"copy{len(counts)}.sqlite{ending}")
            counts.append(stored_answers(f"copy{len(counts)}.sqlite"))
        return len(word) % 3 == 0

    run = alma.learn(oracle, alphabet="ab", tests=1000, cache="answers.sqlite")
    assert run.model.dimension == 3
    assert 0 < counts[0] < counts[1] < counts[2]
    assert stored_answers("answers.sqlite") == len(words)


def test_a_watched_file_ties_the_cache_to_the_oracle() -> None:
    def oracle(word: Word) -> bool:
        return len(word) % int(Path("modulus.txt").read_text()) == 0

    settings: dict[str, Any] = {
        "budget": 200,
        "cache": "answers.sqlite",
        "cache_watch": [Path("modulus.txt")],
    }
    Path("modulus.txt").write_text("3")
    report = alma.learn(oracle, alphabet="ab", **settings).report
    assert report["dimension"] == 3 and report["oracle_queries"] <= 200
    Path("modulus.txt").write_text("03")
    with pytest.raises(alma.InputError, match=r"modulus\.txt has changed"):
        alma.learn(oracle, alphabet="ab", **settings)
