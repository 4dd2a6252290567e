"""Buckling against closed forms (Timoshenko and Gere, Theory of Elastic Stability)."""

import numpy as np
import pytest
from numpy import pi, tan
from scipy.optimize import brentq

import analog
from analog.numerics import eigenvalues
from analog.spice import resistors
from benchmarks.buildings import building
from tests import random_frames
from tests.common import bar, case_file, case_frame, changed

L, EI = 2.0, 3.0
UP, PUSH = (0, 0, L), {"node": "B", "fz": -1}
TAN_ROOT = 4.493409457909064  # of tan x = x
by_both = pytest.mark.parametrize("method", ["stiffness", "closed-loop"])


def factors(frame, method="stiffness", modes=1):
    return next(iter(analog.buckle(frame, method, modes=modes).cases.values())).factors


@by_both
def test_the_five_corrected_values_of_table_1(method):
    found = factors(analog.read_frame("tapered-buckling"), method, 4) + factors(
        case_frame("tapered_portal_buckling"), method
    )
    assert found == pytest.approx([4.723792, 7.026236, 7.330092, 7.776941, 1.331960], abs=1e-6)


@by_both
def test_heavy_column(method):
    (factor,) = factors(bar(UP, loads=[{"self_weight": 1}]), method)
    assert factor * 0.01 * 400 * L == pytest.approx(7.837347 * EI / L**2, rel=1e-6)


@by_both
def test_modes_inside_one_member_and_on_poles_are_found(method):
    clamped = bar(UP, supports=("fixed", ["ux", "ry"]), kind="plane", loads=[PUSH])
    expected = np.array([2 * pi, 2 * TAN_ROOT, 4 * pi]) ** 2 * EI / L**2
    assert factors(clamped, method, 3) == pytest.approx(expected, rel=1e-8)


@by_both
def test_a_skew_hinged_strut_buckles_in_both_planes(method):
    ends = {"start": ["ry", "rz"], "end": ["ry", "rz"]}
    strut = bar(
        (1, 2, 2), ("fixed", "fixed"), [{"member": "AB", "temperature": 1}], axial="elastic", releases=ends, roll=25
    )
    assert factors(strut, method, 3) == pytest.approx(np.array([3, 5, 4 * 3]) * pi**2 / 9 / 0.4, rel=1e-8)


@by_both
def test_a_spring_braces_a_column(method):
    column = bar(UP, supports=("pinned", None), kind="plane", loads=[PUSH])
    column.add_spring("B", ux=1.5)
    assert factors(column, method, 2) == pytest.approx([1.5 * L, pi**2 * EI / L**2], rel=1e-8)


@by_both
def test_a_strut_on_a_foundation(method):
    strut = bar(supports=("pinned", ["uz"]), kind="plane", foundation=900, loads=[{"node": "B", "fx": -1}])
    waves = np.arange(1, 9) * pi / L
    assert factors(strut, method, 3) == pytest.approx(sorted(EI * waves**2 + 900 / waves**2)[:3], rel=1e-8)


def test_many_modes_of_one_member():
    pinned = bar(UP, supports=("pinned", ["ux"]), kind="plane", loads=[PUSH])
    assert factors(pinned, modes=30) == pytest.approx((np.arange(1, 31) * pi / L) ** 2 * EI, rel=1e-8)


def test_effective_lengths_and_mode_of_a_cantilever():
    case = analog.buckle(bar(UP, loads=[PUSH])).cases["default"]
    assert case.effective_lengths["AB"] == pytest.approx({"y": 2 * L, "z": 2 * L * (5 / 3) ** 0.5})
    assert case.modes[0]["B"] == pytest.approx((1, 0, 0, 0, pi / (2 * L), 0), abs=1e-8)


def test_lanczos_skips_no_repeated_mode():
    frame = analog.Frame()
    frame.add_material("unit", E=1, G=1)
    frame.add_section("round", Iy=EI, Iz=EI, J=1)
    for k in range(60):
        frame.add_node(f"foot{k}", k, 0, 0)
        frame.add_node(f"head{k}", k, 0, L)
        frame.add_member(k, f"foot{k}", f"head{k}", "round")
        frame.add_support(f"foot{k}")
        frame.add_load(node=f"head{k}", fz=-1.0 if k < 3 else -0.5 if k < 5 else 0.2 * np.sin(k))
    assert factors(frame, modes=9) == pytest.approx(np.array([1] * 6 + [2] * 3) * pi**2 * EI / (2 * L) ** 2, rel=1e-8)


def test_sparse_and_dense_searches_agree(monkeypatch):
    frame = analog.Frame.from_dict(building(2, 1, 2))
    sparse = factors(frame, modes=6)
    monkeypatch.setattr(eigenvalues, "DENSE_PENCIL", 10**6)
    assert sparse == pytest.approx(factors(frame, modes=6), rel=1e-9)


@pytest.mark.parametrize("kind", ["straight", "solid", "lattice", "bedded"])
def test_the_circuit_finds_the_references_factors_on_skew_frames(kind):
    frame = analog.Frame.from_dict(random_frames.general(1, kind, "elastic"))
    frame = changed(frame, loads=[load for load in frame.to_dict()["loads"] if load["case"] == "spans"])
    assert factors(frame, "closed-loop", 2) == pytest.approx(factors(frame, modes=2), rel=1e-7)


def test_nothing_in_compression_is_said():
    found = analog.buckle(bar(UP, loads=[{"node": "B", "fz": 1}]))
    assert found.cases["default"].factors == []
    assert "Nothing is in compression" in str(found)


def test_arcs_are_refused_by_name():
    for analyse in (analog.buckle, lambda frame: analog.solve(frame, second_order=True)):
        with pytest.raises(analog.InputError, match="'AB' is an arc"):
            analyse(analog.read_frame("balcony"))


def test_a_short_stiff_offset_costs_buckling_no_accuracy():
    """A cantilever with a rigid top of length a buckles where kL·tan kL = L/a."""
    frame = bar(UP, kind="plane", loads=[{"node": "C", "fz": -1}])
    frame.add_section("stiff", Iy=3e6)
    frame.add_node("C", 0, 0, L + 0.02)
    frame.add_member("BC", "B", "C", "stiff")
    kL = brentq(lambda x: x * tan(x) - L / 0.02, 1, 1.57)
    assert factors(frame) == pytest.approx([(kL / L) ** 2 * EI], rel=1e-6)


def test_the_members_that_buckle_are_named_with_their_plane():
    frame = bar(UP, loads=[PUSH, {"node": "D", "fz": -0.1}], roll=90)
    frame.add_node("C", 5, 0, 0)
    frame.add_node("D", 5, 0, L)
    frame.add_member("CD", "C", "D", "thin")
    frame.add_support("C")
    found = analog.buckle(frame, modes=2)
    assert [mode[0][:3] for mode in found.cases["default"].buckled] == [("CD", "y", "xz"), ("AB", "y", "yz")]
    assert "'CD' about local y, in the xz plane" in str(found.summary)
    with pytest.raises(analog.InputError, match="'CD' about local y, in the xz plane"):
        analog.solve(changed(frame, loads=[{"node": "D", "fz": -9}]), second_order=True)


def test_a_kilometre_of_heated_rail_buckles_as_the_closed_form_says(cli):
    waves = np.arange(400, 550) * pi / 1e6
    expected = np.sort(210e3 * 3.04e7 * waves**2 + 30 / waves**2) / (210e3 * 7670 * 1.15e-5 * 40)
    assert factors(case_frame("long-rail-buckling"), modes=2) == pytest.approx(expected[:2], rel=1e-8)
    assert (
        "--method stiffness"
        in cli("buckle", case_file("long-rail-buckling"), "--method", "closed-loop", status=2).stderr
    )


@by_both
@pytest.mark.parametrize("inertia", [1e-9, 1e-15])
def test_a_slender_hanger_that_is_pushed_near_its_tip_buckles_there_as_a_heavy_column_does(method, inertia):
    """Its force is q·(x − a) from the tip, so its slope is Airy's function, and λq·a³/EI a zero of Ai′, cubed."""
    a = 1e-3
    loads = [{"member": "AB", "qz": -1}, {"node": "B", "fz": a}]
    hanger = changed(bar((0, 0, -L), kind="plane", loads=loads), sections={"thick": {"Iy": inertia}})
    assert factors(hanger, method) == pytest.approx([1.018792971647471**3 * inertia / a**3], rel=1e-5)


def test_a_hanger_that_round_off_would_swamp_is_refused():
    loads = [{"member": "AB", "qz": -1}, {"node": "B", "fz": 1e-6 * L}]
    with pytest.raises(analog.InputError, match="'AB' is pushed along so little"):
        analog.buckle(bar((0, 0, -L), kind="plane", loads=loads))


def test_the_circuits_factors_follow_its_resistors(monkeypatch):
    true = resistors.links_of
    frame = analog.read_frame("tapered-buckling")
    before = factors(frame, "closed-loop", 2)
    monkeypatch.setattr(resistors, "KIRCHHOFF", 1.0)
    monkeypatch.setattr(
        resistors, "links_of", lambda each: (link._replace(admittance=1.1 * link.admittance) for link in true(each))
    )
    assert np.all(np.divide(factors(frame, "closed-loop", 2), before) > 1.01)
