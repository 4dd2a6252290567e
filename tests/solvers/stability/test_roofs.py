"""Czulak's tables, and the converged values of an independent calculation."""

import json

import numpy as np
import pytest

import analog
from tests.common import CASES

CELLS = json.loads((CASES / "roofs.json").read_text())


@pytest.mark.parametrize("cell", CELLS, ids=lambda cell: "{table}-{length_ratio}-{stiffness_ratio}".format(**cell))
def test_cell(cell):
    layout, mode = (
        [cell[key] for key in ("shape", "arches", "length_ratio", "stiffness_ratio")],
        cell["mode"] or "lowest",
    )
    found = analog.roof(*layout, held_arches=cell.get("held_arches", ()))
    assert found.czulak[mode] == pytest.approx(cell["method_exact_geometry"], rel=1e-6)
    assert found.converged[mode] == pytest.approx(cell["converged"], rel=1e-4)
    if "held_arches" in cell:
        assert analog.roof(*layout).czulak[mode] == pytest.approx(cell["method_all_arches_free"], rel=1e-6)


@pytest.mark.parametrize(
    ("rise", "converged", "six", "many"),
    [(0.1, 29.07, 26.64, 29.13), (0.3, 49.46, 49.44, 53.40), (0.5, 38.20, 44.91, 47.96)],
)
def test_one_arch_without_purlins(rise, converged, six, many):
    load = 1.25  # a single arch at unit spacing carries this share
    coarse, fine = (analog.roof("cylinder", 1, 2, 0, rise=rise, segments=segments) for segments in (6, 192))
    found = [coarse.converged["lowest"], coarse.czulak["lowest"], fine.czulak["lowest"]]
    assert load * np.array(found) == pytest.approx([converged, six, many], abs=0.006)


def test_the_mode_is_antisymmetric_about_the_crown_and_a_held_arch_is_still():
    vertical = analog.roof("conoid", 3, 1.2, 1, segments=7, held_arches=[3]).modes["czulak"].vertical
    assert vertical == pytest.approx(-vertical[:, ::-1])
    assert vertical[0].any()
    assert not vertical[2].any()


def test_command_gives_the_load_in_the_users_units_and_warns_of_the_unsafe_side(cli):
    words = ["roof", "--shape", "cylinder", "--arches", 2, "--length-ratio", 1.2, "--stiffness-ratio", 0.1]
    found = json.loads(cli(*words, "--span", 20, "--arch-stiffness", 4e4, "--json").stdout)
    assert found["czulak"] == pytest.approx({"lowest": 114.19, "symmetric": 114.19, "asymmetric": 139.90}, abs=0.005)
    assert found["load"]["converged"] == pytest.approx(113.65 * 4e4 / 20**3, rel=1e-4)
    assert "0.48% too high, on the unsafe side" in cli(*words).stdout


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"rise": 0}, "rise"),
        ({"segments": 2}, "segments"),
        ({"held_arches": [1, 2]}, "every arch"),
        ({"span": 3}, "both"),
    ],
)
def test_impossible_roofs_are_refused(options, complaint):
    with pytest.raises(analog.InputError, match=complaint):
        analog.roof("cylinder", 2, 1.2, 1, **options)
