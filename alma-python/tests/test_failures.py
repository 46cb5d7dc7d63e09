"""A run that did not finish never returns, and its best model can still be had."""

from __future__ import annotations

import itertools
import multiprocessing
import re
import signal
import sys
import threading
import time
from collections.abc import Callable
from typing import Any

import pytest
from conftest import Host

import alma

Word = tuple[str, ...]


def palindrome(word: Word) -> bool:
    return word == word[::-1]


def best_so_far() -> alma.Run:
    run = alma.last_run()
    assert run is not None and run.model.evidence == "unfinished"
    return run


def failing_later(error: BaseException) -> Callable[[Word], bool]:
    calls = itertools.count()

    def oracle(word: Word) -> bool:
        if next(calls) == 3000:
            raise error
        return palindrome(word)

    return oracle


@pytest.mark.parametrize("error", [KeyError("mine"), SystemExit(5), StopIteration()])
def test_an_exception_arrives_as_itself(error: BaseException) -> None:
    with pytest.raises(type(error)) as caught:
        alma.learn(failing_later(error), "ab", output="model.json")
    assert caught.value is error and caught.traceback[-1].name == "oracle"
    assert best_so_far().report["status"] == "oracle_failed"
    assert alma.load("model.json").evidence == "unfinished"


def test_ctrl_c_inside_the_function_loses_no_answer() -> None:
    oracle = failing_later(KeyboardInterrupt())
    settings: dict[str, Any] = {"alphabet": "ab", "cache": "answers.sqlite", "max_dimension": 200}
    with pytest.raises(KeyboardInterrupt) as caught:
        alma.learn(oracle, **settings)
    assert vars(caught.value)["run"] is best_so_far()
    assert (best_so_far().report["status"], best_so_far().report["oracle_queries"]) == (
        "interrupted",
        3000,
    )
    with pytest.raises(alma.LimitError):
        alma.learn(oracle, **settings)
    assert best_so_far().report["cache_hits"] > 2500


@pytest.mark.parametrize("answer", [None, 2, "no", 1.0, [], re.match("", "")])
def test_anything_but_a_truth_value_names_the_word(answer: object) -> None:
    with pytest.raises(alma.OracleError, match=r"(?s)not True or False.*The word: b a$"):
        alma.learn(lambda word: answer if word == ("b", "a") else True, "ab")


@pytest.mark.parametrize(
    ("oracle", "phrase"),
    [
        (lambda words: None, "not a list of answers"),
        (lambda words: [], "too few"),
        (lambda words: itertools.repeat(True), "too many"),
        (lambda words: [None] * len(words), "not True or False"),
    ],
)
def test_a_batch_gets_one_answer_for_each_word(oracle: Callable[..., object], phrase: str) -> None:
    with pytest.raises(alma.OracleError, match=phrase):
        alma.learn(oracle, "ab", batch=True)


@pytest.mark.parametrize("limit", [{"max_dimension": 20}, {"max_seconds": 0.3}, {"limit": 1}])
def test_a_limit_raises(limit: dict[str, Any]) -> None:
    with pytest.raises(alma.LimitError) as caught:
        alma.learn(palindrome, "ab", **limit)
    assert caught.value.run is best_so_far() and caught.value.run.report["status"] == "limit"


def test_a_refused_run_leaves_no_earlier_one() -> None:
    alma.learn(lambda word: True, "a", tests=1)
    with pytest.raises(alma.InputError, match="no oracle"):
        alma.learn()
    assert alma.last_run() is None


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_a_signal_ends_work_in_rust_which_leaves_the_lock_free(host: Host) -> None:
    """The signal comes from a Python thread, which can only run while the lock is free."""
    endless: dict[str, Any] = {"formula": "GFa", "eq": "approximate", "equivalence_seconds": 600}
    threading.Timer(0.5, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        alma.learn(**endless)
    assert best_so_far().report["status"] == "interrupted" and best_so_far().report["seconds"] < 600

    host("generate", "m2ma", "--dimension=1500", "--letters=3", "--output=large.json")
    large = alma.load("large.json")
    other = alma.Model.from_matrices(*large.to_numpy()._replace(final=large.to_numpy().initial))
    threading.Timer(0.1, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        large & other


def slow(word: Word) -> bool:
    time.sleep(0.005)
    return True


def test_progress_is_shown_only_where_it_is_wanted(capsys: pytest.CaptureFixture[str]) -> None:
    seen: list[tuple[int, int]] = []
    for progress, shown in [
        (True, True),
        (None, False),
        (lambda *state: seen.append(state), False),
    ]:
        with pytest.raises(alma.LimitError):
            alma.learn(slow, "ab", max_seconds=1.5, progress=progress)
        assert bool(re.search(r"\rdimension \d+, \d+ queries", capsys.readouterr().err)) == shown
    assert seen[0][1] < seen[-1][1]


def dimension_of_random_model(_: int) -> int:
    return alma.learn(plugin="m2ma", input="random.json", threads=2).model.dimension


@pytest.mark.skipif(sys.platform != "linux", reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork")
def test_a_forked_process_gets_threads_of_its_own(host: Host) -> None:
    host("generate", "m2ma", "--dimension=1000", "--letters=2", "--output=random.json")
    expected = dimension_of_random_model(0)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.map_async(dimension_of_random_model, [0]).get(timeout=120) == [expected]
