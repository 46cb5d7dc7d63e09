"""The real systems of `examples`. Each script checks its own model on fresh random words."""

from __future__ import annotations

import subprocess
import sys
from pathlib import Path

import pytest
from conftest import ROOT


# SQLite has its row or not, outside a transaction (2) or inside one that may have changed it (4).
# Redis has its key or not, with three kinds of watch outside MULTI (6). Inside it, a queued effect
# counts with no watch (5) or an intact one (4), and not after a broken watch (2) or a typo (2).
@pytest.mark.parametrize(("system", "states"), [("SQLite", 6), ("Redis", 19)])
def test_a_real_system_is_learned_and_drawn(system: str, states: int) -> None:
    script = ROOT / "examples" / f"{system.lower()}_transactions.py"
    run = subprocess.run([sys.executable, script, "model.svg"], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    assert f"with {states} states" in run.stdout
    assert f"agrees with {system} on 1,000 fresh words" in run.stdout
    assert "<svg" in Path("model.svg").read_text(encoding="utf-8")
