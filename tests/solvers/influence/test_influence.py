"""Influence lines and trains, against closed forms and against standing the load and solving."""

import json
import warnings

import numpy as np
import pytest

import analog
from analog.spice.resistors import ResistorNetworks
from tests.common import assert_close, bar, changed, run_deck
from tests.solvers.influence.standing import METHODS, NUDGE, TOLERANCE, Leg, errors_of, stood

pytestmark = pytest.mark.filterwarnings("ignore::analog.AnalogWarning")
every_method = pytest.mark.parametrize("method", METHODS)
LORRY = ["--path", "AB,BC,CD", "--of", "member:BC:My@12", "--axles", "0:60,3.6:120,5:120"]


def simple_beam():
    return bar((10, 0, 0), ("pinned", ["uz"]), kind="plane")


def plane(nodes, members, supports, **top):
    """`members` are named after their two nodes, and hold their further keys."""
    sections = {"s": {"A": 400, "Iy": 3, "Iz": 3}, "thin": {"A": 100, "Iy": 3 / 16, "Iz": 3 / 16}}
    members = {name: {"nodes": list(name), "section": "s"} | keys for name, keys in members.items()}
    tables = {"materials": {"m": {"E": 1}}, "sections": sections, "nodes": nodes, "members": members}
    return analog.Frame.from_dict({"kind": "plane", "axial": "rigid", "supports": supports, **tables, **top})


def assert_as_stood(frame, legs, quantities, method):
    at = np.linspace(0, sum(leg.length for leg in legs), 14)
    for of in quantities:
        found = analog.influence(frame, [leg.member for leg in legs], of, method, at=at).values
        assert_close(found, stood(frame, legs, of, [[(place, 1)] for place in at]), rtol=1e-9)


@every_method
def test_a_propped_cantilever_has_the_textbook_lines(method):
    frame, x = bar((10, 0, 0), ("fixed", ["uz"]), kind="plane"), np.linspace(0, 10, 8)
    prop = x**2 * (30 - x) / 2000
    for of, expected in {
        "reaction:B:fz": prop,
        "reaction:A:my": 10 * prop - x,
        "member:AB:My@4": np.maximum(x - 4, 0) - 6 * prop,
        "member:AB:Vz@4": prop - (x > 4),
        "displacement:B:ry": -(x**2) * (10 - x) / (4 * 3 * 10),
    }.items():
        assert_close(analog.influence(frame, "AB", of, method, at=x).values, expected, rtol=1e-11)


@pytest.mark.parametrize("seed", [3, 4, 5, 12, 18, 23, 101])
def test_random_frames_agree_with_standing_the_load(seed):
    for of, (in_line, in_train) in errors_of(seed).items():
        assert in_line < TOLERANCE and in_train < 100 * NUDGE, of


@every_method
def test_rigid_members_share_what_statics_leaves_open(method):
    nodes, taper = {"A": [0, 0], "B": [3, 4], "C": [9, 12]}, {"end_section": "thin", "taper": "solid"}
    frame = plane(nodes, {"AB": taper, "CB": {}}, {"A": "pinned", "C": "fixed"})
    quantities = ["member:AB:N@2", "member:CB:N@0", "reaction:A:fz", "reaction:C:fx"]
    assert_as_stood(frame, [Leg("AB", 5, False), Leg("CB", 10, True)], quantities, method)


@every_method
def test_a_load_reaches_the_joints_of_a_sloping_truss_bar_with_y_up(method):
    nodes, truss = {"A": [0, 0], "B": [4, 3], "C": [8, 0]}, {"type": "truss"}
    frame = plane(nodes, {"AB": truss, "CB": truss, "AC": truss}, {"A": "pinned", "C": ["uy"]}, up="y")
    quantities = ["member:AB:N@2", "member:AC:N@1", "reaction:C:fy", "displacement:B:ux"]
    assert_as_stood(frame, [Leg("AB", 5, False), Leg("CB", 5, True)], quantities, method)
    assert "stays 0" in analog.influence(frame, "AB", "member:AB:Vy@2", method).summary.verdict


def test_a_jump_is_listed_with_both_sides_and_the_train_takes_the_worse():
    line = analog.influence(simple_beam(), "AB", "member:AB:Vz@3.5", axles=[(0, 10), (2, 20)])
    assert [value for at, value in zip(line.distances, line.values, strict=True) if at == 3.5] == pytest.approx(
        [0.35, -0.65]
    )
    assert line.moving == pytest.approx((-20 * 0.65 - 10 * 0.45, 5.5, 10 * 0.35 + 20 * 0.15, 3.5))


def test_a_train_is_worst_between_knots_where_the_line_turns():
    moving = analog.influence(bar((10, 0, 0), ("fixed", "fixed"), kind="plane"), "AB", "reaction:A:my").moving
    assert moving == pytest.approx((-40 / 27, 10 / 3, 0, 0))  # 4l/27, at l/3


def test_axles_at_both_ends_are_on_the_path_together():
    cantilever = bar((0.3, 0, 0), kind="plane")
    moving = analog.influence(cantilever, "AB", "reaction:A:fz", axles=[(0, 2), (0.1 + 0.2, 3)]).moving
    assert moving == pytest.approx((2, 0, 5, 0.3))


def test_names_may_hold_colons_commas_and_at_signs():
    members = {"a,b": {"nodes": ["A", "B:1"], "section": "s"}, "c:N@1": {"nodes": ["B:1", "C"], "section": "s"}}
    frame = plane({"A": [0, 0], "B:1": [4, 0], "C": [10, 0]}, {}, {"A": "pinned", "C": ["uz"]})
    line = analog.influence(changed(frame, members=members), "a,b, c:N@1", "member:c:N@1:My@1", at=5)
    assert line.values == pytest.approx([-2.5])


def test_the_line_is_one_run_of_ngspice_however_many_positions(monkeypatch):
    runs, voltages = [], ResistorNetworks.voltages
    monkeypatch.setattr(ResistorNetworks, "voltages", lambda *given: runs.append(1) or voltages(*given))
    analog.influence(simple_beam(), "AB", "member:AB:My@5", at=np.linspace(0, 10, 5000))
    assert len(runs) == 1


def test_without_ngspice_the_reference_does_not_stand_in(cli, monkeypatch, tmp_path):
    monkeypatch.setenv("FRAME_ANALOG_NGSPICE", str(tmp_path / "missing"))
    assert "ngspice" in cli("influence", "bridge", *LORRY, status=3).stderr


def test_the_deck_runs_and_gives_the_end_slopes_of_the_line(cli, tmp_path):
    analog.write_frame(simple_beam(), tmp_path / "beam.toml")
    cli("influence", tmp_path / "beam.toml", "--path", "AB", "--of", "member:AB:My@3", "--decks", tmp_path)
    printed = run_deck(tmp_path / "influence.cir")
    assert [abs(printed[f"v(j_{node}_y)"]) for node in "ab"] == pytest.approx([0.7, 0.3])


def test_the_bridge_earns_no_warning_and_has_a_plot_and_a_section_in_the_report(cli, tmp_path):
    found = json.loads(cli("influence", "bridge", *LORRY, "--json", "--plot", tmp_path / "line.svg").stdout)
    assert found["warnings"] == [] and (tmp_path / "line.svg").exists()
    analog.write_frame(simple_beam(), tmp_path / "beam.toml")
    cli("report", tmp_path / "beam.toml", "--out", tmp_path / "page.html", "--path", "AB", "--of", "member:AB:My@5")
    assert "My at 5 in member AB ranges from -2.5 to 0." in (tmp_path / "page.html").read_text(encoding="utf-8")


def test_the_plot_shows_the_line_and_the_axles_at_their_worst():
    line = analog.influence(simple_beam(), "AB", "member:AB:Vz@3.5", "stiffness", axles="0:10,2:20")
    drawn = {each.get_label(): each for each in analog.plot_influence(line).axes[0].lines}
    assert drawn["least"].get_xdata() == pytest.approx([5.5, 3.5])
    assert drawn["greatest"].get_xdata() == pytest.approx([3.5, 1.5])
    assert np.ptp(drawn["influence line"].get_ydata()) == pytest.approx(1)


def test_the_files_loads_are_ignored_and_kept():
    frame = bar((10, 0, 0), ("pinned", ["uz"]), [{"member": "AB", "qz": -5}, {"self_weight": -1}], kind="plane")
    before = frame.to_dict()
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert analog.influence(frame, "AB", "reaction:B:fz", at=4).values == pytest.approx([0.4])
    assert frame.to_dict() == before


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ({"path": "AB,CD"}, "breaks at node 'B', where member 'CD'"),
        ({"path": "AB,AB"}, "member 'AB' twice"),
        ({"path": "AB,BX"}, "no member 'BX'"),
        ({"path": []}, "path is empty"),
        ({"of": "member:BC:My"}, "write it as"),
        ({"of": "member:BC:my@1"}, "did you mean 'My'"),
        ({"of": "member:BC:My@25"}, "from 0 to 24"),
        ({"of": "member:BC:My@nan"}, "not a number"),
        ({"of": "reaction:B:fz"}, "node 'B' has no support"),
        ({"at": "0,41"}, "41 is off the path; it must be from 0 to 40"),
        ({"axles": "0:1,2"}, "distance behind the first and its weight"),
        ({"axles": "0:1,-2:1"}, "must be at 0"),
        ({"method": "two-stage"}, "no influence method"),
    ],
)
def test_wrong_input_is_refused_with_the_reason(wrong, message):
    with pytest.raises(analog.InputError, match=message):
        analog.influence(analog.read_frame("bridge"), **{"path": "AB,BC", "of": "reaction:A:fz"} | wrong)


def test_one_way_parts_are_refused():
    with pytest.raises(analog.InputError, match="an influence line needs a linear frame, but support 'B'"):
        analog.influence(bar(supports=("fixed", ["+uz"])), "AB", "reaction:A:fz")
