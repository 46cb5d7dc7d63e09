"""The `alma-host` that the wheel installs."""

from __future__ import annotations

import signal
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import HOST, Host

import alma


def test_statuses_and_version(host: Host) -> None:
    assert host("--version").stdout == f"alma-host {alma.__version__}\n"
    assert host("equiv", "paper.txt", "paper.txt").returncode == 0
    assert host("empty", "paper.txt").returncode == 1
    assert host("--no-such-flag").returncode == 2


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_saves_the_model_so_far() -> None:
    endless = ["--eq=approximate", "--set=equivalence.seconds=600", "-v", "--output=model.json"]
    command = [HOST, "--plugin=m2ma", "--input=paper.txt", *endless]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        assert process.stderr is not None and "Observation table" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        assert "Traceback" not in process.stderr.read()
    assert process.returncode == 130 and Path("model.json").exists()
