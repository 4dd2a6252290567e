"""Trusses, shear, offsets, end springs, haunches and shapes, against closed forms and against what they stand for."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq, minimize_scalar

import analog
from tests import random_frames
from tests.common import METHODS, assert_close, bar, case_frame, changed, first_case

L, EI, GA = 2.0, 3.0, 10.0  # of `bar`, about y; its G is 0.5
SHEARING = {"thick": {"A": 400, "Iy": 3, "Iz": 5, "J": 4, "Az": 20}}
PINS, STRUT = ("pinned", ["uz"]), [{"node": "B", "fx": -1}]


def lowest(frame, method="stiffness", modes=1):
    return analog.buckle(frame, method, modes=modes).cases["default"].factors


def with_stiff_arms(data, factor=1e6):
    """The same frame, with a short stiff member for each offset."""
    data = data | {key: dict(data[key]) for key in ("nodes", "members", "sections")}
    data["sections"]["arm"] = {"A": 1e-2 * factor, "Iy": 1e-4 * factor, "Iz": 1e-4 * factor, "J": 1e-4 * factor}
    for name, member in list(data["members"].items()):
        member = data["members"][name] = dict(member, nodes=list(member["nodes"]))
        points = np.array([data["nodes"][node] for node in member["nodes"]])
        for end, offset in member.pop("offsets", {}).items():
            k = ("start", "end").index(end)
            inward = (points[1 - k] - points[k]) / np.linalg.norm(points[1] - points[0])
            data["nodes"][f"{name} {end}"] = points[k] + (offset if np.ndim(offset) else offset * inward)
            data["members"][f"{name} {end}"] = {"nodes": [member["nodes"][k], f"{name} {end}"], "section": "arm"}
            member["nodes"][k] = f"{name} {end}"
    return analog.Frame.from_dict(data)


@pytest.mark.parametrize("axial", ["rigid", "elastic"])
@pytest.mark.parametrize("name", ["offset_lengths", "offset_vectors"])
def test_offsets_are_the_limit_of_stiff_members(name, axial):
    data = case_frame(name).to_dict() | {"axial": axial}
    data["sections"] = {name: {"A": 8e-3} | section for name, section in data["sections"].items()}
    data["loads"] = [load | {"case": "default"} for load in data["loads"]] + [{"node": "B", "fz": -900}]
    data.pop("combinations", None)
    offset, stiff = analog.Frame.from_dict(data), with_stiff_arms(data)
    references = {order: first_case(stiff, "stiffness", second_order=order) for order in (False, True)}
    for method, second_order in [*((method, False) for method in METHODS), ("two-stage", True)]:
        found = first_case(offset, method, second_order=second_order)
        expected = references[second_order]
        assert_close(*([case.displacements[node] for node in offset.nodes] for case in (found, expected)), rtol=1e-5)
        for member in offset.members:
            for quantity in ("forces", "displacements"):
                at = [0, 1, 2.2]
                assert_close(*(getattr(case.along(member, at), quantity) for case in (found, expected)), rtol=1e-4)
    factors = lowest(stiff, modes=2)
    for method in ("stiffness", "closed-loop"):
        assert lowest(offset, method, 2) == pytest.approx(factors, rel=1e-5)


@pytest.mark.parametrize("method", METHODS)
def test_a_shearing_cantilever_under_a_load_inside_its_span(method):
    frame = changed(bar(loads=[{"member": "AB", "at": 1.5, "fz": -1}]), shear=True, sections=SHEARING)
    x = np.array([0.7, 1.5])
    assert first_case(frame, method).along("AB", x).uz == pytest.approx(-(x**2) * (4.5 - x) / (6 * EI) - x / GA)


@pytest.mark.parametrize("method", ["stiffness", "closed-loop"])
def test_a_shearing_strut_buckles_at_engessers_loads(method):
    frame = changed(bar(supports=PINS, kind="plane", loads=STRUT), shear=True, sections=SHEARING)
    euler = (np.arange(1, 4) * np.pi / L) ** 2 * EI
    assert lowest(frame, method, 3) == pytest.approx(1 / (1 / euler + 1 / GA), rel=1e-8)


def test_a_shearing_beam_column_is_magnified_as_timoshenko_has_it():
    """Under q, the moment at mid-span is qEI/P·(sec(kl/2) − 1), with k² = P/EI(1 − P/GA)."""
    P, loads = 2.0, [{"node": "B", "fx": -2}, {"member": "AB", "qz": -1}]
    frame = changed(bar(supports=PINS, kind="plane", loads=loads), shear=True, sections=SHEARING)
    k = np.sqrt(P / EI / (1 - P / GA))
    assert first_case(frame, second_order=True).peaks["AB"]["My"].min == pytest.approx(-EI / P * (1 / np.cos(k) - 1))


def test_a_post_on_an_end_spring_buckles_where_kl_tan_kl_is_its_stiffness():
    frame = bar(kind="plane", loads=STRUT, end_springs={"start": {"ry": 4}})
    kl = brentq(lambda kl: kl * np.tan(kl) - 4 * L / EI, 0.1, 1.57)
    assert lowest(frame) == pytest.approx([kl**2 * EI / L**2], rel=1e-9)


@pytest.mark.parametrize("method", METHODS)
def test_a_hinge_and_a_spring_report_both_their_sides(method):
    options = {"supports": ("fixed", "fixed"), "kind": "plane", "loads": [{"member": "AB", "qz": -1}]}
    hinged = first_case(bar(**options, releases={"end": ["ry"]}), method)
    assert hinged.hinges["AB"]["end"].ry == pytest.approx(-(L**3) / (48 * EI))
    assert hinged.displacements["B"].ry == 0
    assert "the member's" in str(hinged)
    sprung = first_case(bar(**options, end_springs={end: {"ry": 5} for end in ("start", "end")}), method)
    moment = L**2 / 12 / (1 + 2 * EI / (5 * L))
    assert sprung.to_dict()["hinges"]["AB"]["start"]["ry"] == pytest.approx(moment / 5)


@pytest.mark.parametrize("taper", [{}, {"end_section": "thin", "taper": "solid"}])
def test_a_rigid_member_gives_way_at_its_axial_springs(taper):
    loads = [{"member": "AB", "at": 0.5, "fx": 8}, {"case": "heat", "member": "AB", "temperature": [5, 15]}]
    frame = bar(supports=("fixed", "fixed"), loads=loads, end_springs={"start": {"ux": 3}, "end": {"ux": 1}}, **taper)
    pushed, heated = analog.solve(frame).cases.values()
    assert (pushed.reactions["A"].fx, pushed.along("AB", 1).ux[0]) == pytest.approx((-6, 2))
    assert heated.reactions["A"].fx == pytest.approx(1e-3 * 10 * L * 3 / 4)


@pytest.mark.parametrize("taper", [{}, {"end_section": "thin", "taper": "solid"}])
def test_a_gradient_that_varies_bends_a_cantilever_as_its_integral_says(taper):
    case = first_case(bar(loads=[{"member": "AB", "gradient_z": [30, -10]}], **taper))
    x = np.array([0.8, L])
    assert case.along("AB", x).uz == pytest.approx(-1e-3 * (30 * x**2 / 2 - 20 * x**3 / 6))
    assert case.displacements["B"].uz == pytest.approx(case.along("AB", L).uz[0])


def test_snow_on_a_pinned_semicircle_gives_a_thrust_of_4qr_over_3_pi():
    loads = [
        {"member": "AB", "qz": -1, "projected": True},
        {"case": "wind", "member": "AB", "qx": 1, "projected": True},
    ]
    frame = bar(supports=("pinned", "pinned"), kind="plane", loads=loads, through=[1, 1])
    snow, wind = (case.reactions for case in analog.solve(frame).cases.values())
    assert (snow["A"].fx, snow["A"].fz) == pytest.approx((4 / (3 * np.pi), 1), rel=1e-10)
    assert wind["A"].fx + wind["B"].fx == pytest.approx(-2, rel=1e-10)


def guyed_post(tie, **options):
    """A pin-ended post of height 2, whose head a level bar of stiffness 100 holds."""
    frame = analog.Frame(kind="plane", **options)
    frame.add_material("unit", E=1)
    frame.add_section("post", **tie)
    frame.add_section("stay", A=300)
    for name, point in {"foot": (0, 0), "head": (0, 2), "wall": (3, 2)}.items():
        frame.add_node(name, *point)
    frame.add_member("post", "foot", "head", "post", type="truss")
    frame.add_member("stay", "head", "wall", "stay", type="truss")
    frame.add_support("foot", "pinned")
    frame.add_support("wall", "pinned")
    frame.add_load(node="head", fz=-1)
    return frame


@pytest.mark.parametrize("method", ["stiffness", "closed-loop"])
def test_a_truss_bar_buckles_by_itself_only_if_it_has_inertia(method):
    with pytest.warns(analog.AnalogWarning, match="'post' is in compression, but its own buckling"):
        assert lowest(guyed_post({"A": 1e6}), method, 3) == pytest.approx([100 * 2])
    assert lowest(guyed_post({"A": 1e6, "Iy": 3, "Iz": 3}), method) == pytest.approx([np.pi**2 * 3 / 4])


def test_a_truss_sways_more_to_second_order_and_its_bars_stay_straight():
    frame = changed(guyed_post({"A": 1e9}), loads=[{"node": "head", "fz": -50}, {"member": "post", "qx": 1e-4}])
    case = first_case(frame, second_order=True)
    assert case.along("post", [1, 2]).ux == pytest.approx(np.array([0.5, 1]) * 1e-4 / (100 - 50 / 2))
    assert case.peaks["post"]["sag"].max == case.peaks["post"]["My"].min == 0


@pytest.mark.parametrize("seed", range(6))
def test_second_order_tends_to_first_order_and_blows_up_at_the_buckling_factor(seed):
    data = random_frames.ordinary(seed)
    data["loads"] = [{"node": [node for node in data["nodes"] if node[0] == "t"], "fz": -1}, {"node": "t0", "fx": 1e-5}]
    (factor,) = lowest(analog.Frame.from_dict(data))
    frame = analog.Frame.from_dict(data | {"combinations": {"little": {"default": 1e-7 * factor}}})
    first, second = (first_case(frame, "stiffness", cases="little", second_order=order) for order in (False, True))
    assert_close(list(second.displacements.values()), list(first.displacements.values()), rtol=1e-5)
    with pytest.raises(analog.InputError, match="critical load"):
        first_case(changed(frame, combinations={"over": {"default": 1.001 * factor}}), cases="over", second_order=True)


def haunched(loads):
    sections = {name: {"shape": "rectangle", "width": 0.2, "depth": d} for name, d in (("thick", 0.6), ("thin", 0.15))}
    return changed(bar(loads=loads, end_section="thin", taper="linear"), sections=sections, shear=True)


def test_a_haunch_deepens_without_widening():
    def depth(x):
        return 0.6 - 0.45 * x / L

    case = first_case(haunched([{"node": "B", "fz": -1}]))
    drop = quad(lambda x: (L - x) ** 2 * 12 / (0.2 * depth(x) ** 3) + 1 / (0.5 * 5 / 6 * 0.2 * depth(x)), 0, L)[0]
    assert case.displacements["B"].uz == pytest.approx(-drop, rel=1e-10)
    worst = minimize_scalar(lambda x: -(L - x) * 6 / (0.2 * depth(x) ** 2), bounds=(0, L), options={"xatol": 1e-9})
    assert case.peaks["AB"]["stress"] == pytest.approx((worst.fun, worst.x, -worst.fun, worst.x), rel=1e-5)
    assert first_case(haunched([{"self_weight": 1}])).reactions["A"].fz == pytest.approx(0.01 * 0.2 * 0.375 * L)


@pytest.mark.parametrize("name", ["deep", "box", "tube", "slab"])
def test_peak_stress_is_at_a_corner_or_on_the_rim(name):
    section = random_frames.SHAPED[name]
    loads = [{"member": "AB", "at": 0.7, "fz": -3}, {"member": "AB", "qy": 2}, {"node": "B", "fx": 4}]
    frame = changed(bar(supports=(["ux", "uy", "uz", "rx"], ["uy", "uz"]), loads=loads), sections={"thick": section})
    sizes = (section.get(key, section.get("diameter")) for key in ("width", "depth"))
    y, z = np.meshgrid(*(np.arange(0.00025, size, 0.0005) - size / 2 for size in sizes))
    inside = {
        "deep": (np.abs(y) < 0.005) | (np.abs(z) > 0.284),
        "box": (np.abs(y) > 0.067) | (np.abs(z) > 0.117),
        "tube": np.abs(np.hypot(y, z) - 0.105) < 0.005,
        "slab": np.ones_like(y, dtype=bool),
    }[name]
    y, z, cell = y[inside], z[inside], (y[0, 1] - y[0, 0]) * (z[1, 0] - z[0, 0])
    forces = first_case(frame).along("AB", np.linspace(0, L, 41))
    by_moments = [My * z / (z @ z) - Mz * y / (y @ y) for My, Mz in zip(forces.My, forces.Mz, strict=True)]
    stress = first_case(frame).peaks["AB"]["stress"]
    assert [stress.min, stress.max] == pytest.approx(
        (4 / len(y) + np.array([np.min(by_moments), np.max(by_moments)])) / cell, rel=0.01
    )
    assert "stress" not in first_case(bar(loads=loads)).peaks["AB"]


@pytest.mark.parametrize(
    ("member", "words"),
    [
        ({"type": "truss", "through": [1, 0, 1]}, "a truss bar is straight"),
        ({"type": "truss", "foundation": 1}, "cannot lie on a foundation"),
        ({"type": "truss", "end_springs": {"end": {"ry": 1}}}, "in ux only"),
        ({"offsets": {"start": 1.5, "end": 0.5}}, "take up all its length"),
        ({"offsets": {"start": [1, 2]}}, "three coordinates"),
        ({"offsets": {"start": float("nan")}}, "offsets = "),
        ({"releases": {"end": ["ry"]}, "end_springs": {"end": {"ry": 1}}}, "both a release and an end spring"),
        ({"releases": {"start": ["ux"], "end": ["ux"]}}, "slide"),
        ({"end_section": "thin", "taper": "linear"}, "the same shape"),
    ],
)
def test_what_cannot_be_is_refused_by_name(member, words):
    with pytest.raises(analog.InputError, match=words) as caught:
        analog.solve(bar(supports=("fixed", "fixed"), **member))
    assert "'AB'" in str(caught.value)
