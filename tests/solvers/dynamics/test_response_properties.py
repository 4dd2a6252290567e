"""A sweep and a shake give one answer, however the frame is described."""

from functools import cache

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import analog
from tests.common import assert_close
from tests.solvers.dynamics.support import METHODS

pytestmark = pytest.mark.filterwarnings("ignore::analog.AnalogWarning")
SEEDS = {"closed-loop": 0, "stiffness": 1}
TIMES = np.linspace(0, 0.6, 13)
QUARTER_TURN = Rotation.from_euler("z", 90, degrees=True).as_matrix().round()


def frame_of(seed, metre=1.0, newton=1.0, turn=None, shift=0.0, reverse=False, split=False):
    """A skew portal with a brace, a column without mass, and a hinge. Its girder BC is loaded between its ends."""
    draw = np.random.default_rng(seed)
    turn = np.eye(3) if turn is None else turn
    points = np.array([[0, 0, 0], [0.5, 0, 3], [7, 2, 3.5], [7, 3, 0]]) + draw.uniform(-0.3, 0.3, (4, 3))
    nodes = dict(zip("ABCD", (points @ turn.T + shift) * metre, strict=True))
    span, at = np.linalg.norm(nodes["C"] - nodes["B"]), draw.uniform(0.5, 0.8)
    girder = {"section": "bar", "mass": 200 * newton / metre**2}
    members = {
        "AB": {"nodes": ["A", "B"], "section": "bar", "mass": 60 * newton / metre**2},
        "DC": {"nodes": ["D", "C"], "section": "bar", "releases": {"end": ["ry"]}},
        "AC": {"nodes": ["A", "C"], "section": "rod", "type": "truss", "mass": 5 * newton / metre**2},
    }
    if split:
        nodes["M"] = 0.7 * nodes["B"] + 0.3 * nodes["C"]
        members |= {"BM": girder | {"nodes": ["B", "M"]}, "BC": girder | {"nodes": ["M", "C"]}}
        at -= 0.3
    else:
        members["BC"] = girder | {"nodes": ["C", "B"] if reverse else ["B", "C"]}
    point, spread = (turn @ draw.uniform(-900, 900, 3) * newton for _ in range(2))
    loads = [
        {"member": "BC", "at": span * (1 - at if reverse else at), **dict(zip(("fx", "fy", "fz"), point, strict=True))},
        {"member": ["DC", "AB"], **dict(zip(("qx", "qy", "qz"), spread / metre, strict=True))},
    ]
    section = {"A": 6e-3 * metre**2, "Iy": 8e-5 * metre**4, "Iz": 3e-5 * metre**4, "J": 5e-5 * metre**4}
    return analog.Frame.from_dict(
        {
            "axial": "elastic" if seed % 2 else "rigid",
            "materials": {"steel": {"E": 210e9 * newton / metre**2, "nu": 0.3}},
            "sections": {"bar": section, "rod": {"A": 3e-4 * metre**2}},
            "nodes": {name: point.tolist() for name, point in nodes.items()},
            "members": members,
            "supports": {"A": "fixed", "D": "fixed"},
            "masses": {"C": 300 * newton / metre},
            "damping": {"ratio": 0.04, "frequencies": [3, 20]},
            "loads": loads,
        }
    )


def by_member(table):
    """With the two parts of a split girder as one."""
    return [table["AB"], table["DC"], table["AC"], np.maximum(table["BC"], table.get("BM", 0))]


def harmonic_response(frame, method, metre, direction):
    case = analog.sweep(frame, method, at=[0, 3, 11, 40]).cases["default"]
    joints = [[table[node][:3] for node in "BC"] for table in case.amplitudes]
    return [np.array(each) / metre for each in (*joints, *map(by_member, case.along), *case.accelerations[1:])]


def time_history(frame, method, metre, direction):
    record = (TIMES, np.sin(np.pi * TIMES / 0.6) * np.random.default_rng(0).standard_normal(len(TIMES)))
    found = analog.shake(frame, record, method, direction=direction, scale=metre, after=0.3)
    joints = [[table[node][:3] for node in "BC"] for table in (found.displacements, found.accelerations)]
    return [np.array(each) / metre for each in (*joints, by_member(found.along), by_member(found.accelerations_along))]


@cache
def as_drawn(analysis, method):
    return analysis(frame_of(SEEDS[method]), method, 1.0, "x")


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("analysis, rtol", [(harmonic_response, 1e-3), (time_history, 5e-3)])
@pytest.mark.parametrize(
    "change",
    [{"metre": 1e3, "newton": 1e-3}, {"split": True}, {"reverse": True}, {"turn": QUARTER_TURN}, {"shift": 4000.0}],
    ids=lambda change: next(iter(change)),
)
def test_the_answer_survives(change, analysis, rtol, method):
    direction, axes = ("y", [1, 0, 2]) if "turn" in change else ("x", [0, 1, 2])
    found = analysis(frame_of(SEEDS[method], **change), method, change.get("metre", 1.0), direction)
    for own, expected in zip(found, as_drawn(analysis, method), strict=True):
        assert_close(own[..., axes], expected, rtol=rtol)
