"""A tension-only rod never buckles, though its section has a shape and its own weight pushes part of it."""

import warnings
from math import pi, sqrt, tan

import pytest

import analog

E, IY, HEIGHT, P = 210e6, 2e-4, 8.0, 100.0
SHAPED, PLAIN = {"shape": "circle", "diameter": 0.012}, {"A": pi * 0.006**2}
SLACK, JUST_TAUT, TAUT = 5.0, -0.15, -5.0  # side loads
pytestmark = pytest.mark.filterwarnings("ignore::analog.AnalogWarning")
both_methods = pytest.mark.parametrize("method", ["closed-loop", "stiffness"])


def guyed_post(side_load, rod):
    return analog.Frame.from_dict(
        {
            "kind": "plane",
            "axial": "elastic",
            "materials": {"steel": {"E": E, "unit_weight": 78.5}, "light": {"E": E, "unit_weight": 1e-9}},
            "sections": {"post": {"A": 0.01, "Iy": IY}, "rod": rod},
            "nodes": {"A": [0, 0], "B": [0, HEIGHT], "C": [8, 0]},
            "members": {
                "AB": {"nodes": ["A", "B"], "section": "post", "material": "light"},
                "CB": {"nodes": ["C", "B"], "section": "rod", "material": "steel", "type": "truss", "acts": "tension"},
            },
            "supports": {"A": "fixed", "C": "pinned"},
            "loads": [{"self_weight": 1.0}, {"node": "B", "fx": side_load, "fz": -P}],
        }
    )


@both_methods
def test_beside_a_slack_rod_the_post_is_a_cantilever(method):
    frame, load = guyed_post(SLACK, SHAPED), P + 78.5 * PLAIN["A"] * HEIGHT * sqrt(2) / 2
    factor = analog.buckle(frame, method, modes=1).cases["default"].factors[0]
    assert factor == pytest.approx(pi**2 * E * IY / (2 * HEIGHT) ** 2 / load, rel=1e-5)
    k, sway = (
        sqrt(load / (E * IY)),
        analog.solve(frame, method, second_order=True).cases["default"].displacements["B"].ux,
    )
    assert sway == pytest.approx(SLACK * (tan(k * HEIGHT) - k * HEIGHT) / (load * k), rel=1e-5)


@both_methods
@pytest.mark.parametrize("side_load", [JUST_TAUT, TAUT])
def test_a_taut_rods_shape_changes_nothing(side_load, method):
    answers = []
    for rod, by in ((SHAPED, method), (PLAIN, "stiffness")):
        frame = guyed_post(side_load, rod)
        bent = analog.solve(frame, by, second_order=True).cases["default"]
        assert not bent.inactive.members
        answers.append([analog.buckle(frame, by, modes=1).cases["default"].factors[0], bent.displacements["B"].ux])
    assert answers[0] == pytest.approx(answers[1], rel=1e-5)


@pytest.mark.parametrize("side_load", [SLACK, JUST_TAUT, TAUT])
def test_no_warning_advises_giving_a_rod_iy(side_load):
    with warnings.catch_warnings(record=True, action="always") as given:
        analog.buckle(guyed_post(side_load, PLAIN))
        analog.solve(guyed_post(side_load, PLAIN), "stiffness", second_order=True)
    assert not [warning for warning in given if "Iy" in str(warning.message)]
