"""The answer comes first, and a terminal gets one screen."""

import json
import os
import pty
import re
import subprocess
import sys

import pytest

import analog
from benchmarks.buildings import hall
from tests.common import bar


def on_a_terminal(*words, lines=60):
    screen, terminal = pty.openpty()
    size = {"LINES": str(lines), "COLUMNS": "80"}
    command = [sys.executable, "-m", "analog", *map(str, words)]
    with subprocess.Popen(command, stdout=terminal, stderr=subprocess.DEVNULL, env=os.environ | size):
        os.close(terminal)
        shown = b""
        try:
            while more := os.read(screen, 100_000):
                shown += more
        except OSError:  # how Linux says that the terminal has closed
            pass
    return shown.decode().splitlines()


@pytest.mark.parametrize("command", ["solve", "compare"])
def test_a_hall_fits_one_screen_and_a_pipe_keeps_every_table(cli, tmp_path, command):
    (tmp_path / "hall.json").write_text(json.dumps(hall()))
    shown, piped = on_a_terminal(command, tmp_path / "hall.json"), cli(command, tmp_path / "hall.json").stdout
    assert len(shown) <= 50
    assert "--all" in shown[-1]
    opening = "\n".join(piped.splitlines()[:25])
    assert all(
        word in opening for word in ("equilibrium", "displacement", "drift", "sag", "moment", "axial", "reaction")
    )
    assert all(f"case C{number}\n" in piped for number in range(1, 11))


def test_the_demo_shows_its_verdict_and_the_papers_sways_on_a_small_screen():
    shown = on_a_terminal("compare", "lisowski", lines=24)
    assert len(shown) < 24
    assert "agrees" in shown[0]
    assert all(sway in " ".join(shown) for sway in ("-15.11", "2.507", "-2.53"))
    assert len(on_a_terminal("compare", "lisowski", "--all")) > 50


def test_the_summary_gives_each_largest_value_with_its_place_and_case():
    """A cantilever column: Hl³/3EI at its head, and Hl at its foot."""
    loads = [{"case": "wind", "node": "B", "fx": 0.09}, {"case": "snow", "node": "B", "fz": -7}]
    summary = str(analog.solve(bar((0, 0, 2), loads=loads)).summary)
    rows = {row[0]: row[1:] for row in (re.split(" {2,}", line) for line in summary.splitlines())}
    assert rows["displacement"] == ["0.08", "node B", "wind"]
    assert rows["drift"] == ["0.08", "AB, height/25", "wind"]
    assert rows["moment My"] == ["0.18", "AB at node A", "wind"]
    assert rows["axial force N"] == ["-7", "AB", "snow"]
    assert rows["reaction fz"] == ["7", "node A", "snow"]
