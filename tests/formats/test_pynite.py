"""Pynite's models."""

import random

import numpy as np
import pytest
from Pynite import FEModel3D

import analog
from tests.common import assert_close


def pynite_model(seed):
    draw, model = random.Random(seed), FEModel3D()
    model.add_material("steel", 200e6, 80e6, 0.25, 77)
    model.add_section("joist", 0.01, 2e-5, 9e-5, 1e-5)
    points = {
        "A": (0, 0, 0),
        "B": (0, 3, 0),
        "M": (2, 3, 0),
        "C": (5, 3, 0),
        "D": (6, 0, 1),
        "E": (2, 3, 4),
        "F": (2, 0, 4),
    }
    for name, point in (points | {"G": (2, 6, 4)}).items():
        model.add_node(name, *point)
    for name in ("AB", "BC", "CD", "ME", "EF", "EG"):
        model.add_member(name, *name, "steel", "joist", rotation=draw.choice([0, 90, draw.uniform(0, 360)]))
        for direction in draw.sample(["Fx", "Fy", "Fz", "FX", "FY", "FZ"], 2):
            model.add_member_dist_load(name, direction, draw.uniform(-5, 5), draw.uniform(-5, 5), 0.5, 2.7, "live")
        for direction in draw.sample(["Fy", "Fz", "Mx", "My", "Mz", "FX", "FY", "MZ"], 3):
            model.add_member_pt_load(name, direction, draw.uniform(-9, 9), draw.uniform(0, 3), "live")
    model.def_releases("ME", Ryi=True, Rzi=True)
    model.def_releases("EF", **{draw.choice(["Dxi", "Dyi", "Dzi", "Dyj"]): True})
    model.add_spring("link", "B", "G", 900)
    model.add_spring("AB", "C", "F", 5000)  # named as a member is
    for name in "AF":
        model.def_support(name, *[True] * 6)
    model.def_support("D", True, True, True)
    model.def_support_spring("C", "DZ", 400)
    model.def_node_disp("D", "DY", -0.002)
    model.add_node_load("B", "FX", 7, "wind")
    model.add_node_load("E", "MY", 3, "wind")
    model.add_member_self_weight("FY", -1, "dead")
    model.add_load_combo("ULS", {"dead": 1.35, "live": 1.5, "wind": 0.9})
    model.add_load_combo("wind", {"wind": 1.2})
    return model


@pytest.mark.parametrize("seed", range(4))
def test_a_pynite_model_gives_pynites_results(seed):
    model = pynite_model(seed)
    cases = analog.solve(analog.from_pynite(model)).cases
    model.analyze_linear()
    for combo in model.load_combos:
        moved = [
            [getattr(node, key)[combo] for key in ("DX", "DY", "DZ", "RX", "RY", "RZ")] for node in model.nodes.values()
        ]
        held = [
            [getattr(model.nodes[name], f"Rxn{kind}{axis}")[combo] for kind in "FM" for axis in "XYZ"] for name in "ADF"
        ]
        assert_close(list(cases[combo].displacements.values()), moved, rtol=1e-9)
        assert_close([cases[combo].reactions[name] for name in "ADF"], held, rtol=1e-9)
        assert_close(
            np.ravel(cases[combo].end_forces["CD"]), model.members["CD"].sub_members["CDa"].F(combo).ravel(), rtol=1e-9
        )


def test_a_plate_is_refused_by_name():
    model = pynite_model(0)
    model.add_quad("slab", "A", "B", "C", "D", 0.2, "steel")
    with pytest.raises(analog.InputError, match=r"quads \('slab'\)"):
        analog.from_pynite(model)


@pytest.mark.parametrize("push", [-9, 9])
def test_one_way_members_and_springs_give_pynites_results(push):
    model = FEModel3D()
    model.add_material("steel", 200e6, 80e6, 0.25, 77)
    model.add_section("joist", 0.01, 2e-5, 9e-5, 1e-5)
    for name, point in {"A": (0, 0, 0), "B": (0, 3, 0), "C": (4, 0, 0), "D": (-4, 3, 0)}.items():
        model.add_node(name, *point)
    model.add_member("post", "A", "B", "steel", "joist")
    model.add_member("tie", "B", "C", "steel", "joist", tension_only=True)
    model.def_releases("tie", Ryi=True, Rzi=True, Ryj=True, Rzj=True)
    model.add_spring("pad", "D", "B", 700, comp_only=True)
    model.def_support_spring("B", "DX", 300, "+")
    for name in "ACD":
        model.def_support(name, *[True] * 6)
    model.add_node_load("B", "FX", push)
    case = analog.solve(analog.from_pynite(model)).cases["Combo 1"]
    model.analyze()
    assert case.displacements["B"].ux == pytest.approx(model.nodes["B"].DX["Combo 1"])
    assert case.inactive == ((["tie", "pad"], {}) if push > 0 else ([], {"B": ["ux"]}))


def plane_cantilever(Iy, J, axis="Y"):
    """A post in xy, or a beam in yz, held out of its plane at its tip as Pynite needs."""
    model = FEModel3D()
    model.add_material("steel", 200e6, 80e6, 0.25, 77)
    model.add_section("joist", 0.01, Iy, 9e-5, J)
    model.add_node("A", 0, 0, 0)
    model.add_node("B", 0, 3 if axis == "Y" else 0, 3 if axis == "Z" else 0)
    model.add_member("AB", "A", "B", "steel", "joist")
    model.def_support("A", *[True] * 6)
    model.def_support("B", *(np.array([0, 0, 1, 1, 1, 0] if axis == "Y" else [1, 0, 0, 0, 1, 1]) > 0))
    model.add_node_load("B", "FX" if axis == "Y" else "FY", 1)
    model.add_node_load("B", f"F{axis}", -100)
    return analog.from_pynite(model)


@pytest.mark.parametrize(("Iy", "J"), [(1e-7, 1e-5), (0, 1e-5), (1e-7, 0), (0, 0)])
def test_a_plane_model_needs_no_iy_or_j_and_buckles_in_its_plane(Iy, J):
    post = plane_cantilever(Iy, J)
    result, buckling = analog.solve(post), analog.buckle(post).cases["Combo 1"]
    assert result.warnings == []
    assert result.cases["Combo 1"].displacements["B"].ux == pytest.approx(27 / (3 * 18e3))
    assert buckling.factors == pytest.approx([np.pi**2 * 18e3 / 36 / 100])
    assert buckling.buckled[0][0].plane == "xy"
    assert analog.solve(plane_cantilever(Iy, J, "Z")).cases["Combo 1"].displacements["B"].uy == pytest.approx(5e-4)


def test_a_model_that_only_seems_plane_says_so_and_may_leave_its_plane():
    model = FEModel3D()
    model.add_material("steel", 200e6, 80e6, 0.25, 77)
    model.add_section("joist", 0.01, 1e-5, 9e-5, 1e-5)
    model.add_node("A", 0, 0, 0)
    model.add_node("B", 0, 3, 0)
    model.add_member("AB", "A", "B", "steel", "joist")
    model.def_support("A", *[True] * 6)
    model.add_node_load("B", "FY", -100)
    post = analog.from_pynite(model)
    assert "may buckle sooner" in analog.buckle(post).warnings[0]
    post.add_load(case="Case 1", node="B", fz=1)
    assert analog.solve(post).cases["Combo 1"].displacements["B"].uz == pytest.approx(27 / (3 * 2e3))
    assert analog.buckle(post).cases["Combo 1"].factors == pytest.approx([np.pi**2 * 2e3 / 36 / 100])


@pytest.mark.parametrize("rotation", [0, 90])
def test_a_plane_model_keeps_its_slide_and_its_spring(rotation):
    model = FEModel3D()
    model.add_material("steel", 200e6, 80e6, 0.25, 77)
    model.add_section("joist", 0.01, 2e-5, 9e-5, 1e-5)
    for name, x, y in [("A", 0, 0), ("B", 3, 0), ("C", 7, 0), ("D", 1, 2)]:
        model.add_node(name, x, y, 0)
        model.def_support(name, *[name != "B"] * 6)
    for name in ("AB", "BC"):
        model.add_member(name, *name, "steel", "joist", rotation=rotation)
    model.def_releases("BC", Dyi=not rotation, Dzi=bool(rotation))
    model.add_spring("stay", "D", "B", 3000)
    model.add_member_dist_load("BC", "FY", -2, -2)
    model.add_node_load("B", "FY", -10)
    frame = analog.from_pynite(model)
    model.analyze_linear()
    moved = [getattr(model.nodes["B"], key)["Combo 1"] for key in ("DX", "DY", "DZ", "RX", "RY", "RZ")]
    assert frame.kind == "plane"
    assert_close(analog.solve(frame).cases["Combo 1"].displacements["B"], moved, rtol=1e-9)


def test_a_pynite_model_is_drawn_with_y_up():
    members = analog.plot_frame(analog.from_pynite(pynite_model(0))).axes[0].collections[1].get_segments()
    across, up = members[0][1] - members[0][0]  # the column AB
    assert across == pytest.approx(0)
    assert up > 2.5


def beam(*places, name="M1", nodes=None, rho=77, Iy=2e-5, J=1e-5):
    """One member along x through nodes at the places, simply supported at its ends."""
    model, nodes = FEModel3D(), nodes or [f"N{k}" for k in range(len(places))]
    model.add_material("steel", 200e6, 80e6, 0.25, rho)
    model.add_section("joist", 0.01, Iy, 9e-5, J)
    for node, x in zip(nodes, places, strict=True):
        model.add_node(node, x, 0, 0)
    model.add_member(name, nodes[0], nodes[-1], "steel", "joist")
    model.def_support(nodes[0], True, True, True, True)
    model.def_support(nodes[-1], False, True, True)
    return model


def reactions(model, case="Combo 1"):
    return [each.fy for each in analog.solve(analog.from_pynite(model), "stiffness").cases[case].reactions.values()]


@pytest.mark.parametrize("pieces", [1, 3, 70])
def test_a_varying_load_over_several_nodes_has_the_reactions_of_statics(pieces):
    model = beam(*np.linspace(0, 6, pieces + 1))
    model.add_member_dist_load("M1", "FY", 0, -9)
    model.add_member_dist_load("M1", "Fy", -6, 0, 1, 4)  # 9 at x = 2
    model.add_member_pt_load("M1", "FY", -3, 4)
    assert reactions(model) == pytest.approx([9 + 6 + 1, 18 + 3 + 2])
    assert not model.members["M1"].sub_members
    model.members["M1"].descritize()
    assert list(analog.from_pynite(model).members) == (list(model.members["M1"].sub_members) if pieces > 1 else ["M1"])


@pytest.mark.parametrize(
    ("overhang", "names"), [([8], ["M1a (part)", "M1b", "M1a"]), ([7, 8], ["M1a", "M1b", "M1aa", "M1ab"])]
)
def test_a_member_named_like_anothers_part_does_not_replace_it(overhang, names):
    model = beam(0, 3, 6)
    for x in overhang:
        model.add_node(f"at {x}", x, 0, 0)
    model.add_member("M1a", "N2", "at 8", "steel", "joist")
    model.add_member_dist_load("M1", "FY", -1, -1)
    model.add_member_dist_load("M1a", "FY", -3, -3)
    assert list(analog.from_pynite(model).members) == names
    assert reactions(model) == pytest.approx([3 - 1, 3 + 7])


def test_names_may_be_numbers_and_unused_entries_anything():
    model = beam(0, 2, 6, name=7, nodes=[1, np.int64(2), (0, 3)])
    model.add_section(1, 0, 0, 0, 0)
    model.add_material(1, 0, 0, 0, None)
    model.add_node(4, 2, 1, 0)
    model.def_support(4, *[True] * 6)
    model.add_spring(1, 2, 4, 1e-9)
    model.add_member_pt_load(7, "FY", np.float32(-6), np.int64(2), 1)
    model.add_load_combo("1", {1: 2})
    assert list(analog.from_pynite(model).members) == ["7a", "7b", "1"]
    assert reactions(model, "1") == pytest.approx([8, 4, 0], abs=1e-9)
    model.add_member("7", 2, 4, "steel", "joist")
    with pytest.raises(analog.InputError, match="two Pynite members are named '7'"):
        analog.from_pynite(model)


def test_cases_that_are_renamed_stay_apart():
    model = beam(0, 3, 6)
    for weight, case in [(2, "dead"), (20, "dead (case)"), (200, "enforced displacements")]:
        model.add_node_load("N1", "FY", -weight, case)
    model.def_node_disp("N2", "DY", -0.01)
    model.add_load_combo("dead", {"dead": 1})
    assert reactions(model, "dead") == pytest.approx([1, 1])


def test_what_pynite_leaves_out_in_silence_is_left_out_with_a_warning():
    model = beam(0, 3, 6)
    model.add_member_dist_load("M1", "FY", 0, -12, 0, 8)
    model.add_member_pt_load("M1", "FY", -100, 6.1)
    model.add_member("dot", "N1", "N1", "steel", "joist")
    with pytest.warns(analog.AnalogWarning) as warned:
        assert reactions(model) == pytest.approx([9, 18])
    assert "'dot' has no length" in str(warned[0].message)
    assert "beyond its ends" in str(warned[1].message)


def test_a_node_that_is_off_its_member_by_round_off_is_joined_with_a_warning():
    model = beam(0, 2, 6)
    model.nodes["N1"].Y = 1e-10
    model.add_node_load("N1", "FY", -6)
    with pytest.warns(analog.AnalogWarning, match="'M1' misses a node"):
        assert reactions(model) == pytest.approx([4, 2])


def test_only_the_outer_ends_are_released_but_no_part_has_a_rigidity_of_zero():
    model = beam(0, 2, 6, Iy=0)
    model.def_releases("M1", Rzj=True)
    model.add_node_load("N0", "FZ", 1)
    first, second = (member.releases for member in analog.from_pynite(model).members.values())
    assert (first.start, first.end, second.start, second.end) == (("ry",), ("ry",), ("ry",), ("ry", "rz"))


@pytest.mark.parametrize(("way", "weighs"), [("FY", True), ("FX", False), ("MZ", False)])
def test_loads_that_pynite_takes_for_mass_are_named_until_the_frame_has_masses(way, weighs):
    model = beam(0, 3, 6, rho=7.85)
    model.add_member_self_weight("FY", -9.81)
    model.add_node_load("N1", way, -50, "tank")
    model.add_load_combo("Combo 1", {"Case 1": 1, "tank": 1})
    frame = analog.from_pynite(model)
    assert not analog.solve(frame, "stiffness").warnings
    assert any("'tank' into mass" in each for each in analog.modes(frame, "stiffness").warnings) == weighs
    frame.add_mass("N1", 50 / 9.81)
    assert not analog.modes(frame, "stiffness").warnings


def test_a_model_that_pynite_has_vibrated_warns_at_once_and_its_modes_are_no_cases():
    model = beam(0, 3, 6, rho=0)
    model.add_node_load("N1", "FY", -50)
    model.analyze_modal(2, gravity=9.81)
    with pytest.warns(analog.AnalogWarning, match="'Case 1' into mass"):
        assert list(analog.solve(analog.from_pynite(model), "stiffness").cases) == ["Case 1", "Combo 1"]
