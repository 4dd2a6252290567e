"""Kits as releases wrote them. Nothing in stored/ may be edited: it is what users have on their disks."""

import json

import pytest

import analog
from benchmarks.kits import sound_builds
from benchmarks.workshop import Workshop
from tests.common import ROOT
from tests.kits.student import measure, rows_of

STORED = ROOT / "tests" / "stored"


@pytest.mark.parametrize("version", [1, 2, 3])
def test_every_format_opens_whole(cli, version):
    folder = STORED / f"kit-{version}"
    kit = analog.read_kit(folder)
    assert kit.format_version == version
    assert len(analog.read_sheet(folder / "sheet.csv", kit)) == len(rows_of(folder / "sheet.csv"))
    result = json.loads(cli("readings", folder, folder / "sheet.csv", "--json").stdout)
    assert result["cases"]["default"]["displacements"]["6"]["ux"] == pytest.approx(-15.11, abs=0.02)  # the paper's
    assert result["sound"]


def test_format_1_gains_the_accuracy():
    kit = analog.read_kit(STORED / "kit-1")
    displacements, moments, accused = sound_builds(Workshop(kit, seed=12), 40)
    assert max(displacements, moments) < 0.013 < kit.spread.worst
    assert accused <= 2


@pytest.mark.usefixtures("no_pictures")
def test_format_1_names_a_missing_jumper_by_its_nodes(tmp_path):
    """In that layout, one jumper led from each link's resistors to its far node."""
    kit = analog.read_kit(STORED / "kit-1")
    analog.write_kit(kit, tmp_path / "kit")
    link = next(branch for branch in kit.board.branches if "0" not in branch.nodes)
    cut = measure(tmp_path / "kit", tmp_path, {part.name: 1e12 for part in link.resistors})
    assert ("jumper", link.nodes) in [cause[:2] for cause in analog.evaluate_readings(kit, cut).causes[:3]]


@pytest.mark.parametrize("name", ["kit-2", "kit-2-direct", "kit-3-direct", "kit-3-stars"])
@pytest.mark.usefixtures("no_pictures")
def test_a_stored_kit_is_still_laid_out_as_it_was(name, tmp_path):
    """The diagnosis names jumpers and holes, and a board may have been built from them."""
    analog.write_kit(analog.read_kit(STORED / name), tmp_path)
    now, then = (
        [(row["part"], row["from"], row["to"]) for row in rows_of(folder / "placement.csv")]
        for folder in (tmp_path, STORED / name)
    )
    assert now == then


@pytest.mark.parametrize("name", ["kit-3-direct", "kit-3-stars"])
def test_the_portals_kits_of_format_3_open_whole(name):
    kit = analog.read_kit(STORED / name)
    evaluation = analog.evaluate_readings(kit, analog.read_sheet(STORED / name / "sheet.csv", kit))
    assert evaluation.sound
    assert evaluation.error < 0.005
