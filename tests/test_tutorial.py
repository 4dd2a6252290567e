"""The tutorial, followed from top to bottom as its reader would."""

import csv
import re
import shlex
from pathlib import Path

import numpy as np
import pytest

from tests.common import ROOT, run_deck

TUTORIAL = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
BLOCKS = re.findall(r"```(sh|text)\n(.*?)```", TUTORIAL, re.S)


def single_spaced(text):
    return "\n".join(" ".join(line.split()) for line in text.splitlines())


def fill_sheet(path, readings):
    with path.open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(row | {"measured": volts} for row, volts in zip(rows, readings, strict=True))


def test_each_command_prints_what_the_tutorial_quotes(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    sheet = Path("kit/sheet.csv")
    readings = re.findall(r"-?\d+\.\d+", "".join(re.findall(r"^\| volts .*", TUTORIAL, re.M)))

    def run(program, *words):
        if program == "ngspice":
            option, deck = words
            assert option == "-b"
            return "\n".join(f"{name} = {value:.5e}" for name, value in run_deck(deck).items())
        assert program == "frame-analog"
        if words[0] == "readings":
            fill_sheet(sheet, readings)
        return cli(*words).stdout

    printed = ""
    for kind, block in BLOCKS:
        if kind == "sh":
            printed = single_spaced("\n".join(run(*shlex.split(line)) for line in block.splitlines()))
        else:
            for line in single_spaced(block).splitlines():
                assert re.search(rf"^{re.escape(line)}( |$)", printed, re.M), (line, printed)

    fill_sheet(sheet, [volts.replace("0.840", "0.940") for volts in readings])
    verdict = cli("readings", "kit", sheet, status=1).stdout.splitlines()[0]
    assert "B ry" in verdict


def test_the_quoted_displacements_are_those_of_slope_deflection():
    height, span, wind = 4, 6, 10
    column, beam = 210e6 * 5.70e-5 / height, 210e6 * 8.36e-5 / span  # EI/l
    # The unknowns are the rotations of B and C and the columns' chord rotation. DC is pinned at its foot: 3EI/l.
    stiffness = [
        [4 * column + 4 * beam, 2 * beam, -6 * column],
        [2 * beam, 3 * column + 4 * beam, -3 * column],
        [-6 * column, -3 * column, 15 * column],
    ]
    at_b, at_c, chord = np.linalg.solve(stiffness, [0, 0, wind * height])
    for node, rotation in {"B": at_b, "C": at_c}.items():
        quoted = re.search(rf"^{node} +(\S+) +0 +(\S+)$", TUTORIAL, re.M).groups()
        assert [float(value) for value in quoted] == pytest.approx([chord * height, rotation], rel=2e-6)
