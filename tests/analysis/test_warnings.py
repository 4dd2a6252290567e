"""Likely mistakes earn a warning that names the part, and ordinary frames earn none."""

import json
import re

import numpy as np
import pytest

import analog
from benchmarks.buildings import building
from tests.common import CASES, bar, changed
from tests.drawing.unrendered import skip_rendering

ADVICE = sorted((CASES / "advice").glob("*.toml"))
STEEL = {"materials": {"steel": {"E": 210e6, "nu": 0.3}}}
JOIST = {"Iy": 8.36e-5, "Iz": 6.04e-6, "J": 2e-7}


def warnings_of(data):
    return analog.solve(analog.Frame.from_dict(data), "stiffness").warnings


def chain(points, section, **more):
    """Members through the points, between two pins that hold the twist, with a load at each inner node."""
    count = len(points) - 1
    return STEEL | {
        "sections": {"joist": section},
        "nodes": dict(enumerate(points)),
        "members": {f"m{k}": {"nodes": [k, k + 1], "section": "joist"} for k in range(count)},
        "supports": {0: ["ux", "uy", "uz", "rx"], count: "pinned"},
        "loads": [{"node": k, "fz": -2} for k in range(1, count)],
        **more,
    }


@pytest.mark.parametrize("path", ADVICE, ids=lambda path: path.stem)
def test_advice_case(cli, path):
    words = json.loads(path.with_suffix(".expected.json").read_text())["warns"]
    outcome = cli("solve", path, "--json")
    warnings = json.loads(outcome.stdout)["warnings"]
    assert len(warnings) == bool(words)
    assert all(word in warnings[0] and warnings[0] in outcome.stderr for word in words)


@pytest.mark.parametrize(("key", "count"), [("tilt", 1), ("angle", 0)])
def test_with_y_up_it_is_angle_that_inclines_a_roller(key, count):
    supports = {0: "pinned", 1: {"hold": ["uy"], key: 30}}
    warnings = warnings_of(chain([(0, 0), (4, 0)], JOIST, kind="plane", up="y", supports=supports))
    assert ["write angle in its place" in warning for warning in warnings] == [True] * count


@pytest.mark.parametrize(("key", "count"), [("Ay", 1), ("Az", 0)])
def test_a_shear_area_across_the_plane_does_nothing(key, count):
    beam = chain([(0, 0), (4, 0)], JOIST | {key: 2e-3}, kind="plane", shear=True, supports={0: "fixed"})
    assert ["give Az with Iy" in warning for warning in warnings_of(beam)] == [True] * count


@pytest.mark.parametrize("name", analog.example_names())
def test_no_example_warns(name):
    frame = analog.read_frame(name)
    assert analog.compare(frame).warnings == []


@pytest.mark.parametrize("area", [{}, {"A": 5.38e-3}])
@pytest.mark.parametrize("axial", [{}, {"axial": "rigid"}])
@pytest.mark.parametrize(("pieces", "digits", "across"), [(3, 3, 0), (3, 2, 0), (7, 3, 0), (3, 3, 1.7)])
def test_rounded_nodes_lock_a_rafter_in_plane_and_in_space(area, axial, pieces, digits, across):
    points = np.linspace([0, 0, 0], [6, across, 2], pieces + 1)
    points[1] = points[1].round(digits)
    (warning,) = warnings_of(chain(points.tolist(), JOIST | area, **axial))
    assert "'m0', 'm1'" in warning
    assert "locks" in warning
    assert warnings_of(chain(np.linspace([0, 0, 0], [6, across, 2], pieces + 1).tolist(), JOIST | area, **axial)) == []


def test_a_column_that_leans_by_a_rounding_locks_the_sway():
    data = chain([[0, 0, 0], [0.001, 0, 4]], JOIST, kind="plane", axial="rigid", supports={0: "fixed", 1: ["uz"]})
    assert "locks" in warnings_of(data | {"loads": [{"node": 1, "fx": 5}]})[0]


@pytest.mark.parametrize("area", [{}, {"A": 5.38e-3}])
def test_ordinary_frames_that_leave_axial_out_are_quiet(area):
    gable = chain([[0, 0, 0], [0, 0, 4], [5, 0, 5.5], [10, 0, 4], [10, 0, 0]], JOIST | area, kind="plane")
    gable["loads"].append({"case": "wind", "node": 1, "fx": 5})
    hall = {key: value for key, value in building(6, 3, 2, cases=2).items() if key != "axial"}
    assert warnings_of(gable) == warnings_of(hall) == []


def test_a_span_between_fixed_ends_shows_wrong_units_though_no_joint_moves():
    data = chain([[0, 0, 0], [6, 0, 0]], JOIST, supports={0: "fixed", 1: "fixed"}, loads=[{"member": "m0", "qz": -9}])
    assert warnings_of(data) == []
    assert "'m0' sags by" in warnings_of(data | {"materials": {"steel": {"E": 210e3, "nu": 0.3}}})[0]


def test_every_analysis_and_page_carries_the_warning(cli, tmp_path, monkeypatch):
    skip_rendering(monkeypatch)
    path = CASES / "advice" / "support-for-the-xy-plane.toml"
    for command, *more in (
        ["compare"],
        ["buckle"],
        ["netlist", "--out", tmp_path],
        ["report", "--out", tmp_path / "a.html"],
    ):
        assert "write uz" in json.loads(cli(command, path, *more, "--json").stdout)["warnings"][0]
    assert "write uz" in (tmp_path / "a.html").read_text(encoding="utf-8").split("<h2")[0]
    with pytest.warns(analog.AnalogWarning, match="write uz"):
        assert "write uz" in str(analog.solve(analog.read_frame(path)).summary)


def test_converting_a_frame_does_not_choose_axial_for_it(cli, tmp_path):
    cli("convert", CASES / "advice" / "braced-and-rigid-by-default.toml", "--out", tmp_path / "copy.json")
    assert "axial is left" in cli("solve", tmp_path / "copy.json").stderr


def test_shortening_names_the_real_changes_and_no_round_off():
    """A flat parabolic arch keeps 1/(1 + 15r²/8f²) of its thrust ql²/8f."""
    changes = analog.compare(analog.read_frame(CASES / "advice" / "nearly-flat-arc.toml")).to_dict()["axial_shortening"]
    turn, thrust = changes
    kept = 1 / (1 + 15 * 8.36e-5 / 5.38e-3 / (8 * 0.02**2))
    assert turn["quantity"] == "ry of left"
    assert (thrust["rigid"], thrust["elastic"]) == pytest.approx((6250, 6250 * kept), rel=2e-3)


def test_a_frame_with_nothing_to_simulate_says_so(tmp_path):
    frame = changed(bar(supports=("fixed", "fixed"), loads=[{"member": "AB", "qz": -1}]))
    result = analog.solve(frame)
    analog.write_report(frame, tmp_path / "page.html")
    caption = analog.plot_network(result).axes[0].get_xlabel()
    for text in (str(result.summary), caption, (tmp_path / "page.html").read_text(encoding="utf-8")):
        assert "no joint is free to turn" in text
        assert "in ngspice" not in text


@pytest.mark.parametrize("area", [{}, {"A": 5.38e-3}, {"A": 1000}])
@pytest.mark.parametrize("releases", [[], ["ry"]])
def test_a_rafter_locks_with_a_hinge_too_and_with_an_area_that_stands_for_rigid(area, releases):
    data = chain([[0, 0, 0], [2, 0, 0.667], [6, 0, 2]], JOIST | area, kind="plane", axial="rigid")
    data["members"]["m0"]["releases"] = {"end": releases}
    assert "locks" in warnings_of(data | {"combinations": {"none": {"default": 1}}})[0]


@pytest.mark.parametrize("ridge", [4, 5.5])
def test_columns_that_merely_shorten_earn_no_warning(ridge):
    data = chain([[0, 0, 0], [0, 0, 4], [5, 0, ridge], [10, 0, 4], [10, 0, 0]], JOIST | {"A": 5.38e-3}, kind="plane")
    assert warnings_of(data | {"loads": [{"node": node, "fz": -500} for node in (1, 3)]}) == []


def test_a_summary_shows_no_round_off_as_its_largest_value():
    points = [[x, 0, x * (7 - x) / 5] for x in np.linspace(0, 7, 8).tolist()]  # the funicular of equal loads
    result = analog.solve(analog.Frame.from_dict(chain(points, JOIST, kind="plane", axial="rigid")), "stiffness")
    largest = {row[0]: row[1] for row in result.summary.table.rows}
    assert largest["displacement"] == largest["moment"] == 0


@pytest.mark.parametrize(("storeys", "count"), [(40, 1), (2, 0)])
def test_a_battened_mast_buckles_sooner_than_rigid_chords_let_it(storeys, count):
    """Its chords' shortening lets it bend as one cantilever, with I = A·b²/2; no force changes for that."""
    nodes = {f"{side}{k}": [x, k] for k in range(storeys + 1) for side, x in (("L", 0), ("R", 0.6))}
    pairs = [(f"{side}{k}", f"{side}{k + 1}") for k in range(storeys) for side in "LR"]
    pairs += [(f"L{k}", f"R{k}") for k in range(1, storeys + 1)]
    mast = STEEL | {
        "kind": "plane",
        "sections": {"chord": {"A": 2e-3, "Iy": 2e-6}},
        "nodes": nodes,
        "members": {"-".join(pair): {"nodes": pair, "section": "chord"} for pair in pairs},
        "supports": {"L0": "fixed", "R0": "fixed"},
        "loads": [{"node": [f"L{storeys}", f"R{storeys}"], "fz": -10}],
    }
    warnings = analog.buckle(analog.Frame.from_dict(mast)).warnings
    factors = [float(re.search(r"critical factor of case 'default' to ([\d.]+)", each)[1]) for each in warnings]
    euler = np.pi**2 * 210e6 * (2e-3 * 0.6**2 / 2) / (2 * storeys) ** 2
    assert factors == pytest.approx([euler / 20] * count, rel=0.03)
