"""Every example that a user may copy: the manual, the README, the docstrings and the notebook."""

from __future__ import annotations

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbclient
import nbformat
import pytest
from conftest import ROOT

import alma


@pytest.mark.parametrize("page", ["docs/python.md", "README.md"])
def test_the_examples_of_a_page(page: str, plugin: str) -> None:
    shutil.copy(plugin, "libmy_mq.so")
    shutil.copy(ROOT / "configs/example-mq.toml", "run.toml")
    blocks = re.findall(
        r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL
    )
    programs = [block for block in blocks if "alma" in block or "model" in block]
    assert programs
    exec("\n".join(programs), {})


def test_the_docstrings() -> None:
    modules = [module for name, module in sys.modules.items() if name.partition(".")[0] == "alma"]
    results = [doctest.testmod(module) for module in modules]
    assert (
        sum(result.failed for result in results) == 0 < sum(result.attempted for result in results)
    )
    assert all(getattr(alma, name).__doc__ for name in alma.__all__)


def test_the_notebook_draws_three_models_and_shows_progress(plugin: str) -> None:
    Path("docs").mkdir()
    Path("target/release").mkdir(parents=True)
    shutil.copy(plugin, "target/release")
    notebook = nbformat.read(ROOT / "docs/tour.ipynb", as_version=4)
    slow = "alma.learn(formula='GFa', eq='approximate', equivalence_seconds=1)"
    notebook.cells.append(nbformat.v4.new_code_cell(slow))
    nbclient.NotebookClient(notebook, resources={"metadata": {"path": "docs"}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/svg+xml" in output.get("data", {}) for output in outputs) == 3
    assert any("queries" in output.get("text", "") for output in notebook.cells[-1].outputs)


def test_the_tutorial_shows_what_its_commands_print() -> None:
    page = (ROOT / "docs/tutorial.md").read_text(encoding="utf-8")
    blocks = re.findall(r"(?:<!-- file: (\S+) -->\n)?```(\w+)\n(.*?)```", page, re.DOTALL)
    environment = {
        **os.environ,
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    }
    commands = 0
    for file, language, text in blocks:
        if file:
            Path(file).write_text(text, encoding="utf-8")
            continue
        assert language == "console"
        for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
            printed = subprocess.run(
                f"{command} 2>&1",
                shell=True,
                env=environment,
                capture_output=True,
                text=True,
                check=False,
            ).stdout
            assert without_times(printed) == without_times(shown)
            commands += 1
    assert commands >= 5


def without_times(text: str) -> str:
    """Also without line breaks, since the page wraps long lines."""
    return " ".join(re.sub(r"in [\d.]+ s\b", "in some time", text).split())
