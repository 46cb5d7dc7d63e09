"""The tests run in an empty folder, against the installed package."""

from __future__ import annotations

import os
import shutil
import signal
import subprocess
import sys
import sysconfig
from collections.abc import Callable
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
HOST = str(Path(sysconfig.get_path("scripts")) / "alma-host")

Host = Callable[..., "subprocess.CompletedProcess[str]"]


def pytest_configure() -> None:
    # A job that a script starts in the background inherits an ignored Ctrl-C.
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def sandbox(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    shutil.copytree(ROOT / "configs/inputs", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def host() -> Host:
    """Runs the `alma-host` that the package installed."""

    def run(*arguments: str, stdin: str = "") -> subprocess.CompletedProcess[str]:
        return subprocess.run([HOST, *arguments], input=stdin, capture_output=True, text=True)

    return run


@pytest.fixture
def plugin() -> str:
    """The example plugin, which `cargo build` makes."""
    name = {"win32": "{}.dll", "darwin": "lib{}.dylib"}.get(sys.platform, "lib{}.so")
    target = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target"))
    return str(target / "debug" / name.format("alma_plugin_example_mq"))
