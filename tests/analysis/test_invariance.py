"""Each analysis, by each method, gives the same answer for the same frame, however that is written."""

import copy
import random
from functools import cache

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import analog
from tests.common import assert_close

pytestmark = pytest.mark.filterwarnings("error::analog.AnalogWarning")
METHODS = ("closed-loop", "stiffness")
TIMES = np.linspace(0, 0.24, 13)
JOINTS, SECTION = "BCES", ("A", "Iy", "Iz", "J")


def table_frame(seed):
    """Three skew legs under a triangle of beams, with a loaded bracket, BS."""
    draw = random.Random(seed)
    corners = {"A": (0, 0, 0), "B": (0, 0, 3), "C": (5, 0, 3), "D": (5, 0, 0), "E": (2, 4, 3), "F": (2, 4, 0)}
    nodes = {name: [x + draw.uniform(-0.3, 0.3) for x in point] for name, point in corners.items()}
    nodes["S"] = np.add(nodes["B"], [-0.4, -0.2, 0.1]).tolist()
    names = ("AB", "DC", "FE", "BC", "CE", "EB", "BS")
    inertias = {name: {key: draw.uniform(2e-5, 9e-5) for key in SECTION[1:]} for name in names}
    return {
        "axial": ("rigid", "elastic")[seed % 2],
        "materials": {name: {"E": 210e6, "nu": 0.3, "density": 7.85} for name in ("steel", "stiff")},
        "sections": {name: own | {"A": 5e-3} for name, own in inertias.items()},
        "nodes": nodes,
        "members": {name: {"nodes": list(name), "section": name, "material": "steel"} for name in names},
        "supports": {"A": "fixed", "D": "pinned", "F": "fixed"},
        "masses": {"C": 2.0, "S": 1.0},
        "damping": {"ratio": 0.03, "frequencies": [3, 20]},
        "loads": [{"node": "S", "fx": 9.0, "fy": 4.0, "fz": -200.0}, {"node": "C", "fx": 0.0, "fy": 5.0, "fz": -300.0}],
    }


def movements(by_node):
    return [np.linalg.norm(by_node[node][:3]) for node in JOINTS]


def statics(frame, method, second_order=False):
    """Sizes that no choice of axes changes, and their powers of length and force."""
    (case,) = analog.solve(frame, method, second_order=second_order).cases.values()
    moments = [np.linalg.norm(case.along(name).forces[:, 3:], axis=1).max() for name in ("AB", "CE", "BS")]
    return [(movements(case.displacements), 1, 0), (moments, 1, 1)]


def second_order(frame, method):
    return statics(frame, method, second_order=True)


def buckle(frame, method):
    return [(analog.buckle(frame, method, modes=2).cases["default"].factors, 0, 0)]


def modes(frame, method):
    return [(analog.modes(frame, method, modes=3).frequencies, 0, 0)]


def sweep(frame, method):
    (amplitudes,) = analog.sweep(frame, method, at=3.0).cases["default"].amplitudes
    return [(movements(amplitudes), 1, 0)]


def shake(frame, method):
    length = frame.sections["AB"].A ** 0.5 / 5e-3**0.5
    shaken = analog.shake(frame, (TIMES, length * np.sin(20 * TIMES) * (TIMES < 0.15)), method, direction="z")
    return [([shaken.displacements[node].uz for node in JOINTS], 1, 0), ([shaken.base_shear], 0, 1)]


ANALYSES = {statics: 1e-6, second_order: 1e-6, buckle: 1e-5, modes: 1e-5, sweep: 1e-4, shake: 1e-2}


def in_other_units(data, length=1000.0, force=1000.0):
    mass = force / length
    for material in data["materials"].values():
        material |= {"E": material["E"] * force / length**2, "density": material["density"] * mass / length**3}
    for section in data["sections"].values():
        section |= {key: section[key] * length ** (2 if key == "A" else 4) for key in SECTION}
    data["nodes"] = {name: np.multiply(point, length).tolist() for name, point in data["nodes"].items()}
    data["masses"] = {name: value * mass for name, value in data["masses"].items()}
    for load in data["loads"]:
        load |= {key: load[key] * force for key in ("fx", "fy", "fz")}
    return length, force


def turned_and_moved(data):
    turn = Rotation.from_euler("z", 37, degrees=True).as_matrix()
    data["nodes"] = {name: (turn @ point + [900, -400, 70]).tolist() for name, point in data["nodes"].items()}
    for load in data["loads"]:
        load |= zip(("fx", "fy", "fz"), (turn @ [load["fx"], load["fy"], load["fz"]]).tolist(), strict=True)


def reversed_members(data):
    for name in ("DC", "BC", "BS"):
        data["members"][name]["nodes"].reverse()


def split(data, fraction=0.4):
    for name in ("BC", "FE"):
        whole, (start, end) = data["members"].pop(name), (np.array(data["nodes"][node]) for node in name)
        data["nodes"][f"in {name}"] = (end + fraction * (start - end)).tolist()
        data["members"][f"{name} 1"] = whole | {"nodes": [name[0], f"in {name}"]}
        data["members"][f"{name} 2"] = whole | {"nodes": [f"in {name}", name[1]]}


def with_very_short_members(data):
    split(data, 2e-5)


def stiffened(data, factor):
    """The bracket and the triangle of beams, whose forces statics leaves open."""
    data["materials"]["stiff"]["E"] = 210e6 * factor
    for name in ("BS", "BC", "CE", "EB"):
        data["members"][name]["material"] = "stiff"
    data["axial"] = "elastic"
    return data


@cache
def reference_answer(seed, analysis, stiffer=None):
    data = stiffened(table_frame(seed), stiffer) if stiffer else table_frame(seed)
    return analysis(analog.Frame.from_dict(data), "stiffness")


def assert_same_answer(analysis, found, expected, length=1.0, force=1.0):
    for (values, lengths, forces), (wanted, *_) in zip(found, expected, strict=True):
        assert_close(np.array(values) / (length**lengths * force**forces), wanted, rtol=ANALYSES[analysis])


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("seed", "analysis"), list(enumerate(ANALYSES)))
def test_the_way_a_frame_is_written_changes_nothing(seed, analysis, method):
    data = table_frame(seed)
    expected = reference_answer(seed, analysis)
    for rewrite in (in_other_units, turned_and_moved, reversed_members, split, with_very_short_members):
        other = copy.deepcopy(data)
        units = rewrite(other) or ()
        assert_same_answer(analysis, analysis(analog.Frame.from_dict(other), method), expected, *units)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("seed", "analysis"), list(enumerate(ANALYSES)))
def test_a_stiff_part_that_grows_stiffer_changes_nothing(seed, analysis, method):
    expected = reference_answer(seed, analysis, stiffer=1e8)
    for factor in (1e11, 1e18):
        found = analysis(analog.Frame.from_dict(stiffened(table_frame(seed), factor)), method)
        assert_same_answer(analysis, found, expected)
