"""Peaks and envelopes, against closed forms and against a dense search of the diagrams."""

import json

import numpy as np
import pytest

import analog
from benchmarks.buildings import building
from tests import random_frames
from tests.common import bar, first_case
from tests.kits.student import rows_of

SIMPLE = {"supports": ("pinned", ["uz"]), "kind": "plane"}


def test_a_triangular_load():
    """ql²/9√3 at l/√3, and a sag of 0.00652 ql⁴/EI at 0.5193 l (Roark, table 8.1)."""
    peaks = first_case(bar(loads=[{"member": "AB", "qz": [0, -1]}], **SIMPLE)).peaks["AB"]
    assert peaks["My"][:2] == pytest.approx((-4 / (9 * 3**0.5), 2 / 3**0.5), rel=1e-8)
    assert peaks["sag"] == pytest.approx((0, 0, 0.006522 * 16 / 3, 2 * (1 - (8 / 15) ** 0.5) ** 0.5), rel=1e-4)


def test_both_sides_of_a_jump_count():
    peaks = first_case(bar(loads=[{"member": "AB", "at": 0.5, "my": 8}], **SIMPLE)).peaks["AB"]
    assert peaks["My"] == pytest.approx((-6, 0.5, 2, 0.5))


@pytest.mark.parametrize(
    "kind, second_order",
    [(kind, False) for kind in random_frames.MEMBER_KINDS]
    + [(kind, True) for kind in random_frames.MEMBER_KINDS if "arc" not in kind],
)
def test_nothing_along_a_member_exceeds_its_peaks_and_each_is_reached(kind, second_order):
    frame = analog.Frame.from_dict(random_frames.general(1, kind, "elastic"))
    case = analog.solve(frame, "stiffness", second_order=second_order).cases["spans"]
    for member, peaks in case.peaks.items():
        length = case.along(member).distances[-1]
        dense = case.along(member, np.linspace(0, length, 2001))
        extremes = dict(list(peaks.items())[:-1])
        places = {at for _, least_at, _, most_at in extremes.values() for at in (least_at, most_at)}
        both_sides = {at: case.along(member, [at, at]) for at in places}
        for name, (least, least_at, most, most_at) in extremes.items():
            values, slack = getattr(dense, name), 1e-9 * max(-least, most)
            assert least - slack <= values.min() <= values.max() <= most + slack
            for value, at in ((least, least_at), (most, most_at)):
                assert np.abs(getattr(both_sides[at], name) - value).min() <= slack


@pytest.mark.parametrize("seed", range(6))
def test_the_curves_of_prisms_end_where_their_joints_are(seed):
    data = random_frames.rectangular(seed)
    case = analog.solve(analog.Frame.from_dict(data), "stiffness").cases["all"]
    size = np.abs(list(case.displacements.values())).max()
    for name, member in data["members"].items():
        joints = np.array([case.displacements[node][:3] for node in member["nodes"]])
        assert case.along(name).displacements[[0, -1], :3] == pytest.approx(joints, abs=1e-10 * size)


def test_the_envelope_is_over_the_combinations_or_over_what_is_kept(cli):
    def envelope(*words):
        found = json.loads(cli("solve", "portal", "--peaks", "--json", *words).stdout)
        return list(found["cases"]), found["envelope"]["AB"]["N"]

    cases, whole = envelope()
    assert (cases, whole["min_case"], whole["max_case"]) == (["dead", "wind", "ULS"], "ULS", "ULS")
    cases, kept = envelope("--case", "ULS", "--case", "wind")
    assert (cases, kept["min_case"], kept["max_case"]) == (["wind", "ULS"], "ULS", "wind")
    assert "did you mean 'wind'" in cli("solve", "portal", "--case", "wnd", status=2).stderr


def test_peaks_sag_and_envelope_reach_the_csv_files(cli, tmp_path):
    analog.write_frame(bar(loads=[{"member": "AB", "qz": -3}], **SIMPLE), tmp_path / "beam.toml")
    cli("solve", tmp_path / "beam.toml", "--peaks", "--csv", tmp_path)
    (sag,) = rows_of(tmp_path / "sag_between_the_ends_case_default.csv")
    assert float(sag["sag"]) == pytest.approx(5 * 3 * 16 / (384 * 3), rel=1e-12)
    for name in ("envelope", "peaks_case_default"):
        assert {row["quantity"]: float(row["min"]) for row in rows_of(tmp_path / f"{name}.csv")}["My"] == pytest.approx(
            -1.5
        )


def test_many_members_in_many_cases_keep_their_peaks():
    frame = analog.Frame.from_dict(building(3, 3, 2, cases=18))
    together, alone = (analog.solve(frame, "stiffness", cases=cases).cases["case18"] for cases in (None, "case18"))
    assert together.peaks["x1.1.1"]["My"] == pytest.approx(alone.peaks["x1.1.1"]["My"], rel=1e-8)
    assert "A row between the ends is a peak" in str(together)
