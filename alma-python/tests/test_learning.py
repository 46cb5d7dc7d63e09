"""Oracles of each kind, and the settings."""

from __future__ import annotations

import json
import re
import sys
import threading
import zlib
from pathlib import Path
from typing import Any

import numpy
import pytest
from conftest import ROOT, Host

import alma

Word = tuple[str, ...]


def thirds(word: Word) -> bool:
    return word.count("a") % 3 == 0


def test_the_same_seed_gives_the_model_of_the_command(host: Host) -> None:
    run = alma.learn(lambda word: zlib.crc32("".join(word).encode()) & 1, "ab", seed=7, tests=2000)
    config = str(ROOT / "configs/crc32.toml")
    printed = host("--config", config, "--seed=7", "--tests=2000", "--report=report.json").stdout
    report = json.loads(Path("report.json").read_text())
    assert (run.model.dimension, run.model.export("m2ma")) == (33, printed)
    assert run.report.keys() == report.keys()
    assert run.report["membership_queries"] == report["membership_queries"]
    assert (run.report["status"], run.model.evidence) == ("approximate", "tested")
    assert "only tested" in repr(run)


def test_lassos_come_as_two_tuples() -> None:
    run = alma.learn(lambda u, v: "a" in v, alphabet=["a", "b"], words="lasso", tests=2000)
    assert run.model.alphabet == ("a", "b", "$")
    assert run.model.accepts("b $ b a") and not run.model.accepts("a", "b")


def test_a_batch_function_learns_the_same() -> None:
    def together(words: list[Word]) -> Any:
        return numpy.array([thirds(word) for word in words])

    single = alma.learn(thirds, "ab", tests=2000).model
    assert alma.learn(together, "ab", batch=True, tests=2000).model.to_lists() == single.to_lists()
    run = alma.learn(
        lambda all: ("a" in v for _, v in all), "ab", batch=True, words="lasso", tests=99
    )
    assert run.model.dimension == 3


def test_the_function_sees_the_letters_as_they_were_given() -> None:
    model = alma.learn(lambda word: "".join(word).endswith("a \n"), "a \n", tests=2000).model
    assert model.alphabet == ("a", " ", "\n")
    assert model.accepts("aa \n") and not model.accepts("aa\n")
    assert model.accepted_word() == ("a", " ", "\n")
    assert alma.learn(lambda word: sum(word) % 4 == 0, range(3), tests=2000).model.accepts(
        [2, 1, 1]
    )
    Path("run.toml").write_text('alphabet = "a "')
    assert alma.learn(lambda word: " " in word, config="run.toml", tests=2000).model.accepts("a ")


def test_the_function_runs_on_the_callers_thread_and_may_learn() -> None:
    threads = set()
    inner: list[alma.Model] = []

    def oracle(word: Word) -> bool:
        threads.add(threading.current_thread())
        if not inner:
            inner.append(alma.learn(thirds, "ab", tests=100).model)
        return not inner[0].accepts(word)

    run = alma.learn(oracle, "ab", tests=100)
    assert run.model == ~inner[0] and alma.last_run() is run
    assert threads == {threading.current_thread()}


@pytest.mark.parametrize("isolate", [False, True])
def test_a_library_and_a_built_in_oracle(plugin: str, isolate: bool) -> None:
    Path("alma.py").write_text(
        "raise SystemExit('the folder of a run must not shadow the package')"
    )
    config = ROOT / "configs/example-mq.toml"
    assert alma.learn(plugin=plugin, config=config, isolate=isolate).model.dimension == 13
    run = alma.learn(formula="G(request -> F grant)", isolate=isolate)
    assert run.report["status"] == "exact" and run.model == alma.load("response.hoa")


def test_a_process_with_its_options_as_keywords() -> None:
    command = [sys.executable, ROOT / "configs/crc32.py"]
    run = alma.learn(plugin="process", alphabet="ab", oracle_command=command, tests=500)
    assert run.model.dimension == 33


def test_each_way_of_writing_a_setting() -> None:
    ways: list[dict[str, Any]] = [
        {"tests": numpy.int64(77), "cache": None},
        {"equivalence_tests": 77},
        {"equivalence.tests": 77},
        {"equivalence": {"tests": 77}},
        {"set": {"equivalence.tests": 77}},
        {"set": ["equivalence.tests=77"]},
        {"set": ["equivalence.tests=5"], "tests": 77},
    ]
    for keywords in ways:
        assert alma.learn(thirds, "ab", **keywords).report["settings"]["equivalence"]["tests"] == 77


def test_every_flag_and_every_setting_is_a_keyword(host: Host) -> None:
    flags = set(
        re.findall(r"^ +(?:-\w, )?--([\w-]+)", host("learn", "--help").stdout, re.MULTILINE)
    )
    keywords = {flag.replace("-", "_") for flag in flags - {"help", "set"}}
    for table, keys in alma.learn(thirds, "ab", tests=1).report["settings"].items():
        keywords |= {f"{table}_{key}" for key in keys} if isinstance(keys, dict) else {table}
    assert {"dfa_size", "from", "votes", "limits_max_seconds"} <= keywords
    unset: dict[str, Any] = dict.fromkeys(keywords - {"alphabet", "tests"})
    assert alma.learn(thirds, "ab", tests=100, **unset).model.dimension == 3


def test_the_flags_that_show_things(
    capsys: pytest.CaptureFixture[str], monkeypatch: pytest.MonkeyPatch
) -> None:
    lines = iter(["", "z", "quit"])
    monkeypatch.setattr("builtins.input", lambda _: next(lines))
    flags = ["dfa_size", "show_table", "show_minimization", "dimension_only", "interactive"]
    raised: dict[str, Any] = dict.fromkeys(flags, True)
    run = alma.learn(plugin="m2ma", input="paper.txt", output="m.json", report="r.json", **raised)
    out, err = capsys.readouterr()
    assert re.match("3\n(accepted|rejected)\nunknown letter `z`", out)
    assert "Observation table" in err and "State space" in err
    assert run.report["dfa_states"] == 6 and json.loads(Path("r.json").read_text()) == run.report
    assert alma.load("m.json") == run.model


def test_models_and_words_stand_for_files() -> None:
    def secret(word: Word) -> bool:
        return "".join(word) == "the quick fox"

    letters = "abcdefghijklmnopqrstuvwxyz "
    first = alma.learn(secret, letters, examples=["the quick fox"], tests=100).model
    assert first.dimension == 14
    assert alma.learn(secret, letters, start=first, tests=100).model == first


@pytest.mark.parametrize(
    ("keywords", "error", "phrase"),
    [
        ({"sead": 1}, TypeError, "did you mean `seed`"),
        ({"max_second": 1}, TypeError, "did you mean `max_seconds`"),
        ({"dfasize": True}, TypeError, "did you mean `dfa_size`"),
        ({"check": {"test": 1}}, alma.InputError, "did you mean `check.tests`"),
        ({"tests": 1, "equivalence_tests": 2}, TypeError, "two keywords"),
        ({"seed": "one"}, alma.InputError, "`seed`"),
        ({"seed": 2**70}, alma.InputError, "`seed`"),
        ({"seed": object()}, TypeError, "`seed`"),
        ({"plugin": "nba"}, alma.InputError, "the oracle is a function"),
        ({"output": "missing/model.json"}, alma.InputError, "does not exist"),
    ],
)
def test_a_bad_keyword_is_named(
    keywords: dict[str, Any], error: type[Exception], phrase: str
) -> None:
    with pytest.raises(error, match=phrase):
        alma.learn(thirds, "ab", **keywords)


def test_a_function_needs_its_letters() -> None:
    with pytest.raises(TypeError, match="alphabet="):
        alma.learn(thirds)


def test_the_cache_serves_the_same_function_and_no_other() -> None:
    def multiples(modulus: int) -> Any:
        calls = 0

        def oracle(word: Word) -> bool:
            nonlocal calls
            calls += 1
            return len(word) % modulus == 0

        return oracle

    settings: dict[str, Any] = {"alphabet": "ab", "tests": 500, "cache": Path("answers.sqlite")}
    oracle = multiples(3)
    first, second = alma.learn(oracle, **settings), alma.learn(oracle, **settings)
    assert second.model == first.model and second.report["cache_hits"] > 0
    assert second.report["oracle_queries"] < first.report["oracle_queries"] / 10
    with pytest.raises(alma.InputError, match="cannot use the cache"):
        alma.learn(multiples(4), **settings)
    assert (
        alma.learn(lambda word: len(word) % 3 == 0, cache_force=True, **settings).model
        == first.model
    )
