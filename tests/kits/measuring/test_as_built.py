"""The answer is that of the frame which the board stands for: close with good parts, and wrong with wrong ones."""

import numpy as np
import pytest

import analog
from benchmarks.kits import sound_builds
from benchmarks.workshop import Workshop
from tests.kits.shared_kits import measuring_kit


def evaluated(kit, factors):
    """With each named resistor's value times its factor, and every other exact."""
    shop = Workshop(kit, seed=0)
    build = shop.build()
    build.ohms = {part.name: part.ohms * factors.get(part.name, 1) for part in (kit.board.feed, *kit.board.resistors)}
    return analog.evaluate_readings(kit, shop.read(build))


def portal(stiffness):
    """With loads that do not go with the stiffness, and with heat, a settlement and a spring, which do."""
    return analog.Frame.from_dict(
        {
            "kind": "plane",
            "materials": {"steel": {"E": 210e6 * stiffness, "alpha": 1.2e-5}},
            "sections": {"bar": {"Iy": 6e-5}},
            "nodes": {"A": [0, 0, 0], "B": [0, 0, 4], "C": [6, 0, 4], "D": [6, 0, 1]},
            "members": {name: {"nodes": list(name), "section": "bar"} for name in ("AB", "BC", "DC")},
            "supports": {"A": "fixed", "D": "pinned"},
            "springs": {"D": {"ry": 9e3 * stiffness}},
            "loads": [
                {"node": "B", "fx": 10},
                {"member": "BC", "at": 2, "fz": -40},
                {"member": "BC", "temperature": 30, "gradient_z": 100},
                {"node": "A", "uz": -0.01},
            ],
        }
    )


@pytest.fixture(scope="module")
def portal_kit():
    return analog.design_kit(portal(1))


@pytest.mark.parametrize(("tolerance", "within"), [(1, 0.013), (5, 0.065)])
def test_95_of_100_builds_of_the_1961_frame(tolerance, within):
    kit = measuring_kit("lisowski", tolerance)
    displacements, moments, accused = sound_builds(Workshop(kit, seed=12), 60)
    assert len(kit.readings) <= 35
    assert max(displacements, moments) < within
    assert displacements == pytest.approx(kit.spread.worst, rel=0.35)
    assert accused <= 3


def test_a_board_of_twice_the_resistance_is_a_frame_of_half_the_stiffness(portal_kit):
    kit = portal_kit
    evaluation = evaluated(kit, {part.name: 2 for part in kit.board.resistors})
    found, true = evaluation.result.cases["default"], analog.solve(portal(0.5), method="stiffness").cases["default"]
    for values in (lambda case: case.displacements.values(), lambda case: case.end_forces.values()):
        got, wanted = (np.reshape(list(values(case)), (-1, 6)) for case in (found, true))
        assert np.all(np.abs(got - wanted) <= 0.005 * np.abs(wanted).max(axis=0) + 1e-12)
    assert not evaluation.sound


def test_a_wrong_resistor_in_any_branch_changes_the_answer(portal_kit):
    kit = portal_kit
    assert evaluated(kit, {}).error < 0.002
    for branch in kit.board.branches:
        assert evaluated(kit, {part.name: 2 for part in branch.resistors}).error > 0.02


def test_the_feeds_own_tolerance_costs_little():
    kit = measuring_kit("irregular-1", 1)
    assert evaluated(kit, {kit.board.feed.name: 1.01}).error < 0.002
