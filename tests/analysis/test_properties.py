"""What must always hold, on seeded random frames."""

import copy
import math

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import analog
from analog.analysis import pipeline
from analog.solvers.circuit import two_stage
from benchmarks.buildings import building
from tests import random_frames
from tests.common import ANALOG_METHODS, METHODS, assert_close, assert_same, bar, changed
from tests.random_frames import FORCES, INTENSITIES, MEMBER_KINDS

every_kind = pytest.mark.parametrize(
    ("kind", "seed", "axial"),
    [(kind, seed, axial) for kind in MEMBER_KINDS for seed, axial in enumerate(["rigid", "rigid", "elastic"])],
)


@pytest.fixture
def without_rigidity_check(monkeypatch):
    """It solves each frame once more, only to warn. The tests on frames of ordinary and general parts still run it."""
    monkeypatch.setattr(pipeline, "rigidity_may_mislead", lambda frame, structure: False)


unwarned = pytest.mark.usefixtures("without_rigidity_check")


def solved(data, method="two-stage"):
    return analog.solve(analog.Frame.from_dict(data), method).cases


def table(by_name, names):
    return np.array([by_name[name] for name in names])


@pytest.mark.parametrize("seed", range(40))
@unwarned
def test_rectangular_frames_agree_and_balance(seed):
    frame = analog.Frame.from_dict(random_frames.rectangular(seed))
    for method in ANALOG_METHODS:
        comparison = analog.compare(frame, method)
        assert_same(comparison.analog, comparison.reference, rtol=1e-8, atol=1e-9)
        assert comparison.difference < 1e-8
        assert comparison.imbalance < 1e-8


@pytest.mark.parametrize("seed", range(30))
def test_frames_of_ordinary_parts_agree_and_balance(seed):
    frame = analog.Frame.from_dict(random_frames.ordinary(seed))
    for method in ANALOG_METHODS:
        assert analog.compare(frame, method, tolerance=1e-8).agrees


@pytest.mark.parametrize("seed", range(12))
@unwarned
def test_the_curves_of_ordinary_parts_meet_their_joints_and_their_forces(seed):
    data = random_frames.ordinary(seed)
    for case in solved(data, "stiffness").values():
        size = np.abs(table(case.displacements, data["nodes"])).max()
        for name, member in data["members"].items():
            if not member.keys() & {"offsets", "end_springs", "releases", "type"}:
                ends = case.along(name).displacements[[0, -1]]
                assert ends == pytest.approx(table(case.displacements, member["nodes"]), abs=1e-9 * size)


@pytest.mark.parametrize("seed", range(5))
@unwarned
def test_reactions_balance_the_joint_loads(seed):
    data = random_frames.rectangular(seed)
    acting = [(load["node"], [load[key] for key in FORCES]) for load in data["loads"] if load["case"] == "joints"]
    acting += solved(data)["joints"].reactions.items()
    total = sum(np.add(force, [0, 0, 0, *np.cross(data["nodes"][node], force[:3])]) for node, force in acting)
    assert total == pytest.approx(np.zeros(6), abs=1e-8)


@pytest.mark.parametrize("seed", range(5))
@unwarned
def test_rigid_is_the_limit_of_large_areas(seed):
    data = random_frames.rectangular(seed)
    data |= {"loads": [load for load in data["loads"] if "self_weight" not in load and load["case"] != "imposed"]}
    frame = analog.Frame.from_dict(data | {"combinations": {}})
    stout = {name: section | {"A": 1e6 * section["A"]} for name, section in data["sections"].items()}
    assert_same(
        analog.solve(changed(frame, axial="elastic", sections=stout), "stiffness"), analog.solve(frame), rtol=2e-5
    )


@pytest.mark.parametrize("cases", [1, 2])
@pytest.mark.parametrize("axial", ["rigid", "elastic"])
def test_searching_for_the_sways_finds_the_same(monkeypatch, axial, cases):
    monkeypatch.setattr(two_stage, "FEW_SWAYS", 0)
    monkeypatch.delattr(two_stage, "run_stages")
    assert analog.compare(analog.Frame.from_dict(building(2, 2, 3, axial, cases))).difference < 1e-10


@every_kind
def test_general_frames_agree_and_balance(kind, seed, axial):
    frame = analog.Frame.from_dict(random_frames.general(seed, kind, axial))
    for method in ANALOG_METHODS:
        assert analog.compare(frame, method, tolerance=1e-9).agrees


@every_kind
@unwarned
def test_turning_the_frame_about_z_changes_nothing(kind, seed, axial):
    data, degrees = random_frames.general(seed, kind, axial), 37.0 + 50 * seed
    turn, turned = Rotation.from_euler("z", degrees, degrees=True).as_matrix(), copy.deepcopy(data)
    turned["nodes"] = {name: turn @ point for name, point in data["nodes"].items()}
    if through := data["members"]["BC"].get("through"):
        turned["members"]["BC"]["through"] = turn @ through
    turned["supports"]["D"]["angle"] += degrees
    turned["springs"]["B"]["angle"] += degrees
    for load in (load for load in turned["loads"] if load.get("axes") != "local"):
        for keys in (FORCES[:3], FORCES[3:], INTENSITIES[:3], INTENSITIES[3:]):
            if keys[0] in load:
                load |= zip(keys, turn @ table(load, keys), strict=True)
    for before, after in zip(solved(data).values(), solved(turned).values(), strict=True):
        for quantity, names in (("displacements", "BCD"), ("end_forces", data["members"])):
            first, second = (table(getattr(case, quantity), names).reshape(-1, 3) for case in (before, after))
            assert_close(second, first @ turn.T, rtol=1e-9)


@every_kind
@unwarned
def test_reversing_a_member_changes_nothing(kind, seed, axial):
    data = random_frames.general(seed, kind, axial)
    data["sections"]["s1"]["A"] = data["sections"]["s0"]["A"] * (1 if kind == "lattice" else 2)
    before, other = solved(data), copy.deepcopy(data)
    member, length = other["members"]["BC"], before["spans"].along("BC").distances[-1]
    member |= {"nodes": ["C", "B"], "roll": -member["roll"]}  # local x and y turn round, and z stays
    if "taper" in member:
        member |= {"section": "s1", "end_section": "s0"}
    if "releases" in member:
        member["releases"] = {"start": member["releases"]["end"]}
    for load in (load for load in other["loads"] if load.get("member") == "BC"):
        for key in load.keys() & {*FORCES, *INTENSITIES, "gradient_y"}:
            flipped = key == "gradient_y" or (load["axes"] == "local" and key[1] != "z")
            load[key] = (-1 if flipped else 1) * np.flip(load[key])
        if "at" in load:
            load["at"] = length - load["at"]
        if "from" in load:
            load["from"], load["to"] = length - load["to"], length - load["from"]
    for case, after in solved(other).items():
        assert_close(table(after.displacements, "BCD"), table(before[case].displacements, "BCD"), rtol=1e-9)
        assert_close(after.end_forces["BC"][::-1], before[case].end_forces["BC"], rtol=1e-9)


@every_kind
@unwarned
def test_splitting_a_member_changes_nothing(kind, seed, axial):
    data = random_frames.general(seed, kind, axial)
    if "arc" in kind:  # the halves of a level arc keep its roll
        data["nodes"]["C"][2] = data["members"]["BC"]["through"][2] = data["nodes"]["B"][2]
    before = solved(data)
    length = before["spans"].along("BC").distances[-1]
    cut = 0.4 * length
    for case, after in solved(_split(data, before["spans"], cut, length)).items():
        assert_close(table(after.displacements, "BCD"), table(before[case].displacements, "BCD"), rtol=1e-9)
        assert_close(
            [after.end_forces["BM"].start, after.end_forces["MC"].end], before[case].end_forces["BC"], rtol=1e-9
        )
        inside = before[case].along("BC", cut)
        assert_close(inside.displacements[0], after.displacements["M"], rtol=1e-8)
        assert_close(inside.forces[0], after.along("MC", 0).forces[0], rtol=1e-8)


def _split(data, case, cut, length):
    """The frame with member BC cut into BM and MC."""
    data = copy.deepcopy(data)
    whole, (early, middle, late) = data["members"].pop("BC"), case.along("BC", [cut / 2, cut, 0.9 * length]).points
    first, second = whole | {"nodes": ["B", "M"], "releases": None}, whole | {"nodes": ["M", "C"]}
    if "through" in whole:
        first["through"], second["through"] = early, late
    if "taper" in whole:
        power, t, thick, thin = (
            4 if whole["taper"] == "solid" else 2,
            cut / length,
            *map(data["sections"].get, ["s0", "s1"]),
        )
        roots = {"A": 2, "Iy": power, "Iz": power, "J": power}
        section = {key: ((1 - t) * thick[key] ** (1 / n) + t * thin[key] ** (1 / n)) ** n for key, n in roots.items()}
        data["sections"]["middle"] = section | ({"A": thick["A"]} if power == 2 else {})
        first["end_section"] = second["section"] = "middle"
    data["nodes"]["M"] = middle
    data["members"] |= {"BM": first, "MC": second}
    halves = (("BM", 0.0, cut), ("MC", cut, length))
    on_whole = [load for load in data["loads"] if load.get("member") == "BC"]
    data["loads"] = [load for load in data["loads"] if load not in on_whole]
    data["loads"] += filter(None, (_part_of(load, *half) for load in on_whole for half in halves))
    return data


def _part_of(load, member, start, stop):
    load = load | {"member": member}
    if "at" in load:
        return load | {"at": load["at"] - start} if start <= load["at"] < stop else None
    if "from" not in load:
        return load
    ends = [max(start, load["from"]), min(stop, load["to"])]
    values = {key: np.interp(ends, [load["from"], load["to"]], load[key]) for key in INTENSITIES}
    return load | values | {"from": ends[0] - start, "to": ends[1] - start} if ends[0] < ends[1] else None


@pytest.mark.parametrize("method", ANALOG_METHODS)
@pytest.mark.parametrize(("length", "force"), [(1e3, 1e3), (1e-3, 1e-9), (1e6, 1e12)])
def test_units_change_nothing(method, length, force):
    frame = analog.read_frame("lisowski")
    data = frame.to_dict()
    scaled = changed(
        frame,
        materials={"unit": {"E": force / length**2, "nu": 0.3}},
        sections={
            name: {key: value * length ** (2 if key == "A" else 4) for key, value in section.items()}
            for name, section in data["sections"].items()
        },
        nodes={name: np.multiply(point, length) for name, point in data["nodes"].items()},
        loads=[{"member": "5-6", "at": 350 * length, "fz": -force}],
    )
    assert analog.solve(scaled, method).cases["default"].displacements["6"].ux / length == pytest.approx(
        -15.1140, abs=5e-5
    )


@pytest.mark.parametrize("method", ANALOG_METHODS)
@pytest.mark.parametrize("ratio", [1e-6, 1e6])
def test_stiffnesses_far_apart_are_no_mechanism(method, ratio):
    frame = analog.read_frame("two-storey")
    beam = {"A": 0.15, "Iy": 3e-3 * ratio, "Iz": 1e-3 * ratio, "J": math.pi * 1e-3 * ratio}
    assert (
        analog.compare(changed(frame, sections=frame.to_dict()["sections"] | {"beam": beam}), method).difference < 1e-7
    )


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("axial", ["rigid", "elastic"])
def test_a_short_stiff_offset_costs_no_accuracy(method, axial):
    """A cantilever of length 10 with a bracket a million times as stiff, and 1e13 times against deflection."""
    frame = bar((0, 0, 10), axial=axial, loads=[{"node": "C", "fx": 1, "fz": -2}])
    frame.add_section("stiff", A=4e8, Iy=3e6, Iz=5e6, J=4e6)
    frame.add_node("C", 0.05, 0, 10)
    frame.add_member("BC", "B", "C", "stiff")
    case = analog.solve(frame, method).cases["default"]
    assert case.displacements["B"].ux == pytest.approx(10**3 / (3 * 3) + 0.1 * 10**2 / (2 * 3), rel=1e-8)
    assert case.end_forces["BC"].start == pytest.approx((-1, 0, 2, 0, -0.1, 0), abs=1e-8)
