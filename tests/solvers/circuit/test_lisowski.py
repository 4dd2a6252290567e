"""Section 4 of the 1961 paper, from ngspice, to one unit of the last printed digit."""

import json

import numpy as np
import pytest

import analog

PROPS = ["5:x", "6:y", "7:x", "5:y"]  # the paper's 6x, 6y, 7x and 7y


@pytest.fixture(scope="module")
def stages():
    return analog.stages(analog.read_frame("lisowski"))


def moment(case, name):
    """Mnra is the moment about axis a at joint n of member n-r."""
    near, far, axis = name[1:]
    return getattr(case.end_forces["-".join(sorted(near + far))][near > far], f"m{axis}")


def in_papers_order(stages):
    return [list(stages.sways).index(prop) for prop in PROPS]


def test_sways(stages):
    assert stages.sways == {"5:x": ["5", "6"], "5:y": ["5", "7"], "6:y": ["6", "8"], "7:x": ["7", "8"]}


def test_stage_one(stages):
    printed = {"M51y": 24.038, "M56y": -26.066, "M62y": -38.801, "M65y": 42.113}
    assert {name: moment(stages.stage_one.cases["default"], name) for name in printed} == pytest.approx(
        printed, abs=1.5e-3
    )


@pytest.mark.parametrize(
    ("sway", "printed"),
    [
        ("5:x", {"M15y": -36.633, "M51y": -28.821, "M56y": 27.463, "M56z": -4.787, "M57z": 5.911}),
        ("6:y", {"M26x": 10.681, "M62x": 10.252, "M68x": -10.070, "M56z": -3.277, "M57z": 2.872}),
    ],
)
def test_phases_for_a_sway_of_100(stages, sway, printed):
    assert {name: 100 * moment(stages.phases.cases[sway], name) for name in printed} == pytest.approx(printed, abs=5e-4)


def test_prop_equations(stages):
    order = in_papers_order(stages)
    assert stages.prop_forces["default"][order] == pytest.approx([-0.0738, 0, -0.0023, 0], abs=5e-5)
    assert 100 * stages.prop_matrix[order, order[0]] == pytest.approx([-0.5152, -0.0383, 0.0837, 0.0383], abs=5e-5)
    assert stages.prop_matrix == pytest.approx(stages.prop_matrix.T, abs=1e-15)


def test_four_sways(stages):
    assert stages.amounts["default"][in_papers_order(stages)] == pytest.approx([-15.11, 2.51, -2.53, -2.51], abs=0.006)


def test_the_stages_add_up_to_the_result(stages):
    amounts = dict(zip(stages.sways, stages.amounts["default"], strict=True))
    for member, final in stages.result.cases["default"].end_forces.items():
        phases = sum(amounts[sway] * np.array(phase.end_forces[member]) for sway, phase in stages.phases.cases.items())
        assert np.array(stages.stage_one.cases["default"].end_forces[member]) + phases == pytest.approx(
            np.array(final), abs=1e-11
        )


def test_stages_are_printed_in_the_papers_order(cli):
    text = cli("solve", "lisowski", "--stages").stdout
    places = [
        text.index(words) for words in ("Stage one", "24.038", "Phase 1", "Prop equations", "-15.114", "Reactions")
    ]
    assert places == sorted(places)


def test_compare_says_what_axial_shortening_would_change(cli):
    changes = json.loads(cli("compare", "lisowski", "--json").stdout)["axial_shortening"]
    (sway,) = (row for row in changes if row["quantity"].startswith("uy"))
    assert (abs(sway["rigid"]), abs(sway["elastic"])) == pytest.approx((2.507, 2.970), abs=5e-4)
