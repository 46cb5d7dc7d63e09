"""What a user of Python is told, which must be true in Python."""

from __future__ import annotations

import asyncio
from typing import Any

import pytest

import alma
from alma._flags import with_keywords


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("batch", [False, True])
def test_an_async_oracle_is_named_as_such(batch: bool) -> None:
    async def oracle(word: Any) -> bool:
        return len(word) % 2 == 0

    with pytest.raises(alma.OracleError, match="it is `async`") as caught:
        alma.learn(oracle, "ab", batch=batch)
    assert "bool(" not in str(caught.value)

    async def as_advised() -> alma.Run:
        return await asyncio.to_thread(
            alma.learn, lambda word: asyncio.run(oracle(word)), "a", tests=10
        )

    assert asyncio.run(as_advised()).model.dimension == 2


@pytest.mark.parametrize("answer", ["no", (False for _ in "a"), str.isdigit])
def test_bool_is_not_advised_where_it_is_always_true(answer: object) -> None:
    with pytest.raises(alma.OracleError, match="not True or False") as caught:
        alma.learn(lambda word: answer, "ab")
    assert "bool(" not in str(caught.value)


@pytest.mark.parametrize(
    ("keyword", "ours"),
    [
        ("timeout", "max_seconds"),
        ("max_time", "max_seconds"),
        ("time_limit", "max_seconds"),
        ("num_tests", "tests"),
        ("workers", "oracle_workers"),
        ("n_jobs", "oracle_workers"),
        ("random_state", "seed"),
    ],
)
def test_another_librarys_keyword_leads_to_ours(keyword: str, ours: str) -> None:
    keywords: dict[str, Any] = {keyword: 1}
    with pytest.raises(TypeError, match=f"did you mean `{ours}`"):
        alma.learn(lambda word: True, "ab", **keywords)


def test_errors_and_notes_name_keywords(caplog: pytest.LogCaptureFixture) -> None:
    with pytest.raises(alma.InputError, match='use plugin="nba"'):
        alma.learn(plugin="m2ma", input="response.hoa")
    with pytest.raises(alma.InputError, match='from_="ltl"'):
        alma.loads("GFa")
    with pytest.raises(alma.InputError, match=r'export\(to="finite-hoa"\)'):
        alma.load("paper.txt").export("hoa")
    alma.learn(lambda word: word.count("a") % 5 == 2, "ab", tests=100).model.export("svg")
    assert "--" not in caplog.text


@pytest.mark.parametrize(
    ("message", "reworded"),
    [
        ("add --set cache.force=true.", "add cache_force=True."),
        ("decide, with --set votes=3.", "decide, with votes=3."),
        ("give --set 'alphabet=[a,b]'", 'give alphabet=["a", "b"]'),
        ("one with --index, from 1", "one with index=, from 1"),
        ("`export --model` draws that", "`export(..., model=True)` draws that"),
        ("`--to dfa-dot` writes", '`to="dfa-dot"` writes'),
        ("give --input FILE, or", "give input=FILE, or"),
    ],
)
def test_flags_become_keywords(message: str, reworded: str) -> None:
    assert with_keywords(message) == reworded


def test_what_a_message_cites_stays() -> None:
    for message in [
        "autfilt --buchi 'a.hoa'",
        "`alma-host serve --plugin m2ma` ended",
        "bad line\n    3 | --from x",
        "unknown letter `--model`\nThe word: --to x",
    ]:
        assert with_keywords(message) == message
