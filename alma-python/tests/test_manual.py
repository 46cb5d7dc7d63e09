"""Every example that a user may copy: the manual, the README, the docstrings and the notebook."""

from __future__ import annotations

import doctest
import re
import shutil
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
