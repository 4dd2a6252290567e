"""`signs` changes what people read and nothing else, and summaries say which way a moment bends."""

import csv

import numpy as np
import pytest
from matplotlib import pyplot

import analog
from tests.common import changed

L, Q = 4.0, 3.0
POSITIVE = "sagging-positive"
LAYOUTS = {  # the frame's keys, the beam's far end, and its roll
    "plain": ({"kind": "plane"}, L, 0),
    "leftward": ({"kind": "plane"}, -L, 0),
    "y up": ({"kind": "plane", "up": "y"}, L, 0),
    "y up, leftward": ({"kind": "plane", "up": "y"}, -L, 0),
    "on its side": ({"kind": "plane"}, L, 90),
    "on its other side": ({"kind": "plane"}, L, -90),
    "upside down": ({"kind": "plane"}, L, 180),
}
every_layout = pytest.mark.parametrize("layout", LAYOUTS)


def beam(layout="plain", supports=("fixed", "roller"), **keys):
    """Under an even load. Propped, it hogs by ql²/8 at A, and sags by 9ql²/128 at 5l/8."""
    settings, end, roll = LAYOUTS[layout]
    data = {
        "sections": {"bar": {"EIy": 5e3, "EIz": 5e3, "Mpy": 12, "Mpz": 12}},
        "nodes": {"A": [0, 0], "B": [end, 0]},
        "members": {"AB": {"nodes": ["A", "B"], "roll": roll}},
        "supports": dict(zip("AB", supports, strict=True)),
        "loads": [{"member": "AB", f"q{settings.get('up', 'z')}": -Q}],
    }
    return analog.Frame.from_dict(data | settings | keys)


def table(result, title):
    return next(each for each in result.tables() if each.title.startswith(title))


def largest_moment(frame):
    rows = analog.solve(frame, "stiffness").summary.table.rows
    return next(row[1:3] for row in rows if row[0].startswith("moment"))


@every_layout
def test_tables_have_sagging_positive_and_shear_as_the_moments_slope(layout):
    result = analog.solve(beam(layout, signs=POSITIVE), "stiffness", peaks=True)
    forces = table(result, "Member forces")
    expected = [[0, 5 / 8 * Q * L, -Q * L**2 / 8], [5 / 8 * L, 0, 9 / 128 * Q * L**2], [L, -3 / 8 * Q * L, 0]]
    assert np.array([row[1:] for row in forces.rows]) == pytest.approx(np.array(expected))
    assert forces.note.startswith("Tension and sagging are positive")
    moment = next(row for row in table(result, "Peaks").rows if row[1] in ("My", "Mz"))
    assert moment[2:] == pytest.approx([-Q * L**2 / 8, 0, 9 / 128 * Q * L**2, 5 / 8 * L])


@every_layout
@pytest.mark.parametrize("signs", ["sagging-negative", POSITIVE])
def test_the_summary_says_sagging_or_hogging_whatever_the_signs(layout, signs):
    hogging, at_the_wall = largest_moment(beam(layout, signs=signs))
    sagging, at_midspan = largest_moment(beam(layout, ("pinned", "roller"), signs=signs))
    assert (at_the_wall, at_midspan) == ("AB at node A, hogging", "AB at 2, sagging")
    assert abs(sagging) == -np.sign(sagging) * hogging == pytest.approx(Q * L**2 / 8)
    assert sagging > 0 or signs != POSITIVE


@pytest.mark.parametrize("up", ["y", "z"])
@pytest.mark.parametrize("end", [L, -L])
def test_a_semicircle_on_a_roller_sags_at_its_crown(up, end):
    members, loads = {"AB": {"nodes": ["A", "B"], "through": [end / 2, L / 2]}}, [{"node": "B", "fx": end / L}]
    nodes = {"A": [0, 0], "B": [end, 0]}
    arch = beam(supports=("pinned", "roller"), signs=POSITIVE, up=up, nodes=nodes, members=members, loads=loads)
    moment, where = largest_moment(arch)
    assert moment == pytest.approx(L / 2)
    assert where.endswith("sagging")


@pytest.mark.parametrize(("tip", "force"), [([0, 0, 2], "fx"), ([0.2, 0, 2], "fx"), ([2, 0, 0], "fy")])
def test_neither_is_said_of_a_column_or_of_bending_sideways(tip, force):
    data = {
        "sections": {"bar": {"EIy": 5e3, "EIz": 5e3, "GJ": 5e3}},
        "nodes": {"A": [0, 0, 0], "B": tip},
        "members": {"AB": ["A", "B"]},
        "supports": {"A": "fixed"},
        "loads": [{"node": "B", force: 1}],
    }
    assert largest_moment(analog.Frame.from_dict(data))[1] == "AB at node A"


def test_the_word_leaves_a_summary_with_long_names_within_80_columns():
    left, right, member = "west-abutment", "east-abutment", "main-girder"
    frame = changed(
        beam(),
        units={"length": "m", "force": "kN"},
        nodes={left: [0, 0], right: [L, 0]},
        members={member: [left, right]},
        supports={left: "fixed", right: "roller"},
        loads=[{"member": member, "qz": -Q}],
    )
    summary = str(analog.solve(frame, "stiffness").summary)
    assert "main-girder at 0, hogging" in summary
    assert max(map(len, summary.splitlines())) <= 80


def test_the_envelope_swaps_least_and_greatest_with_their_places_and_cases(cli, tmp_path):
    loads = [{"case": "down", "member": "AB", "qz": -Q}, {"case": "up", "member": "AB", "at": 1, "fz": 4}]
    analog.write_frame(beam(supports=("pinned", "roller"), loads=loads, signs=POSITIVE), tmp_path / "beam.toml")
    cli("solve", tmp_path / "beam.toml", "--method", "stiffness", "--peaks", "--csv", tmp_path / "tables")
    path = tmp_path / "tables" / "envelope.csv"
    row = next(row for row in csv.reader(path.read_text(encoding="utf-8-sig").splitlines()) if row[1] == "My")
    assert (row[4], row[7]) == ("up", "down")
    assert [float(row[k]) for k in (2, 3, 5, 6)] == pytest.approx([-4 * 1 * 3 / L, 1, Q * L**2 / 8, L / 2])


@pytest.mark.parametrize(
    "analysis",
    [
        lambda frame: analog.solve(frame, "stiffness", peaks=True),
        lambda frame: analog.influence(frame, ["AB"], "member:AB:My@1", "stiffness"),
    ],
    ids=["solve", "influence"],
)
def test_the_json_does_not_change(analysis):
    signed = analysis(beam(signs=POSITIVE))
    assert str(signed) != str(analysis(beam()))
    assert signed.to_dict() == analysis(beam()).to_dict()


def test_reactions_and_end_forces_keep_their_global_signs():
    plain, signed = (analog.solve(frame, "stiffness") for frame in (beam(), beam(signs=POSITIVE)))
    assert all(table(plain, title) == table(signed, title) for title in ("Reactions", "End forces"))


@pytest.mark.parametrize("layout", ["plain", "y up, leftward"])
def test_a_moment_diagram_stays_on_the_tension_side(layout):
    result = analog.solve(beam(layout, ("pinned", "roller"), signs=POSITIVE), "stiffness")
    figure = analog.plot_forces(result, "moment")
    (ax,) = figure.axes
    heights = np.concatenate([path.vertices[:, 1] for each in ax.collections[:-1] for path in each.get_paths()])
    assert heights.min() < -0.1 * L
    assert heights.max() == pytest.approx(0, abs=1e-9)
    assert f"{Q * L**2 / 8:g}" in [text.get_text() for text in ax.texts]
    assert "Sagging is positive" in ax.get_xlabel()
    pyplot.close(figure)


def test_an_influence_line_of_midspan_moment_peaks_at_a_quarter_of_the_span():
    frame = beam(supports=("pinned", "roller"), signs=POSITIVE)
    line = analog.influence(frame, ["AB"], "member:AB:My@2", "stiffness", at=[1, 2])
    assert [row[2] for row in line.tables()[0].rows] == pytest.approx([L / 8, L / 4])
    assert "ranges from 0 to 1." in line.summary.verdict
    assert line.summary.notes[0].endswith("greatest at 2.")
    assert line.summary.notes[1].startswith("Positive is sagging")
    figure = analog.plot_influence(line)
    assert figure.axes[0].lines[0].get_ydata().max() == pytest.approx(L / 4)
    assert "greatest: 1, with the load at 2" in [text.get_text() for text in figure.axes[0].texts]
    pyplot.close(figure)


@pytest.mark.parametrize(("signs", "wall", "span"), [("sagging-negative", "+", "-"), (POSITIVE, "-", "+")])
def test_a_propped_beam_yields_by_hogging_and_then_by_sagging(signs, wall, span):
    found = analog.collapse(beam(signs=signs), "stiffness")
    assert [row[3] for row in found.tables()[0].rows] == [f"{wall}My, hogging", f"{span}My, sagging"]
    assert [hinge["sign"] for hinge in found.to_dict()["cases"]["default"]["hinges"]] == [1, -1]
    assert "yields first at 0, hogging, at a factor of 2;" in found.summary.notes[0]


def test_a_time_historys_member_forces_take_the_signs_too(cli, tmp_path):
    """Ground that accelerates upward makes a cantilever with a mass at its tip hog."""
    frame = changed(beam(signs=POSITIVE), supports={"A": "fixed"}, masses={"B": 1})
    analog.write_frame(frame, tmp_path / "arm.toml")
    (tmp_path / "record.csv").write_text("0,0\n0.05,1\n0.1,1\n")
    options = ["--direction", "z", "--method", "stiffness", "--csv", tmp_path / "tables"]
    cli("shake", tmp_path / "arm.toml", tmp_path / "record.csv", *options)
    path = tmp_path / "tables" / "member_force_history.csv"
    *_, last = csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines())
    assert float(last["AB start My"]) == pytest.approx(-L * float(last["AB start Vz"]))
    assert float(last["AB start My"]) < 0
