"""The `alma-host` that the wheel installs."""

from __future__ import annotations

import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import HOST, ROOT, Host

import alma


def test_statuses_and_version(host: Host) -> None:
    assert host("-V").stdout == f"alma-host {alma.__version__}\n"
    with_commit = rf"alma-host {re.escape(alma.__version__)}( \([0-9a-f]{{7}}\))?\n"
    assert re.fullmatch(with_commit, host("--version").stdout)
    assert host("equiv", "paper.txt", "paper.txt").returncode == 0
    assert host("empty", "paper.txt").returncode == 1
    assert host("--no-such-flag").returncode == 2


def test_isolate_and_serve(host: Host, plugin: str) -> None:
    config = str(ROOT / "configs/example-mq.toml")
    assert host("--plugin", plugin, "--config", config, "--isolate", "-d").stdout == "13\n"
    serve = ["serve", "--plugin=ltl", "--set=oracle.formula=GFa"]
    assert host(*serve, stdin="$ a\na $ !a\n").stdout == "1\n0\n"
    command = [sys.executable, "-m", "alma", *serve]
    run = alma.learn({"command": command}, ["!a", "a"], plugin="process", words="lasso", tests=500)
    assert run.model == alma.ltl("GFa")


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_saves_the_model_so_far() -> None:
    endless = ["--eq=approximate", "--set=equivalence.seconds=600", "-v", "--output=model.json"]
    command = [HOST, "--plugin=m2ma", "--input=paper.txt", *endless]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        assert process.stderr is not None and "Observation table" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        assert "Traceback" not in process.stderr.read()
    assert process.returncode == 130 and Path("model.json").exists()
