"""Frame3DD's files."""

import json
import re
import warnings

import pytest

import analog
from tests.common import ROOT

BRACKET = ROOT / "tests" / "stored" / "bracket.3dd"


def test_a_3dd_file_against_statics():
    """Member 2 runs along x and is rolled a quarter turn, so its local y is up and its local z is −y."""
    weight, along, imposed = analog.solve(analog.read_frame(BRACKET)).cases.values()
    w = 0.2 * 10 * 9.81
    assert weight.reactions["1"] == pytest.approx([-1, 0, 2 + 5 * w, 0, -(3 + 2 * 2 + 2 * w), 0], abs=1e-9)
    assert along.reactions["1"] == pytest.approx([-4, 1.5, 6, -4.5, -18, 1.5 * (0.5 + 5 / 9)], abs=1e-9)
    assert imposed.displacements["3"][:3] == pytest.approx([1e-3 * 20 * 2, 0, -0.01 - 1e-3 * 40 * 2**2 / 2], abs=1e-12)


def test_what_is_not_modelled_is_named_and_the_linear_frame_solved(cli, tmp_path):
    text = BRACKET.read_text(encoding="utf-8").replace("0 0 10 1 -1", "0 1 10 1 -1")
    (tmp_path / "more.3dd").write_text(text.replace("0                       # vib", "4 1 0 1e-9 0 10 # vib"), "utf-8")
    outcome = cli("solve", tmp_path / "more.3dd", "--json")
    assert "geometric" in outcome.stderr
    assert json.loads(outcome.stdout)["cases"] == json.loads(cli("solve", BRACKET, "--json").stdout)["cases"]


def test_convert(cli, tmp_path):
    cli("convert", BRACKET, "--out", tmp_path / "bracket.toml")
    assert analog.read_frame(tmp_path / "bracket.toml").to_dict() == analog.read_frame(BRACKET).to_dict()


NEW = BRACKET.read_text(encoding="utf-8")
OLD = NEW.replace("0 0 10 1 -1", "0 0 10 -1")
TIP_LOAD = "1\n0 0 0\n1\n2 0 0 -2 0 0 0\n0\n0\n0\n0\n0\n0"
UNIT_GRAVITY = "1\n1 0 0\n0\n0\n0\n0\n0\n0\n0"


def post(plots, cases):
    """A post 3 high, with a mass of 2 per length. Its plot settings start on line 9."""
    return (
        f"post\n2\n1 0 0 0 0\n2 0 0 3 0\n1\n1 1 1 1 1 1 1\n1\n1 1 2 10 1 1 4 3 5 100 40 0 0.2\n0 0 {plots}\n{cases}\n"
    )


def unbroken(text):
    """The same numbers with no line breaks to go by."""
    title, _, body = text.partition("\n")
    return f"{title}\n{' '.join(re.sub('#.*', '', body).split())}"


def as_sheet(text, separator=",", quote="", decimal="."):
    """The file as a spreadsheet saves it: each comment in a quoted cell, and each row padded."""
    title, *lines = text.splitlines()
    rows = [[f'"{title}"']]
    for data, mark, comment in (line.partition("#") for line in lines):
        rows.append([quote + word.replace(".", decimal) + quote for word in data.split()])
        rows[-1] += ["", f'"#{comment}"'] if mark else []
    return "".join(separator.join(row + [""] * (14 - len(row))) + "\n" for row in rows)


@pytest.fixture
def read(tmp_path):
    """Reads text as a file, and gives the frame and the warnings."""

    def run(text, suffix=".3dd"):
        (tmp_path / f"model{suffix}").write_text(text, encoding="utf-8")
        with warnings.catch_warnings(record=True, action="always") as warned:
            frame = analog.read_frame(tmp_path / f"model{suffix}")
        return frame, "\n".join(str(warning.message) for warning in warned)

    return run


def base_forces(frame):
    (case,) = analog.solve(frame, "stiffness").cases.values()
    return pytest.approx(list(case.reactions["1"][:3]), abs=1e-9)


@pytest.mark.parametrize(
    ("flag", "areas", "shear", "warning"),
    [(1, "2 5", (1 / 5, 2 / 2), ""), (0, "2 5", (0, 0), ""), (0, "0 0", (0, 0), ""), (1, "0 5", (1 / 5, 0), "of zero")],
)
def test_the_shear_flag_and_areas_are_kept(read, flag, areas, shear, warning):
    """A cantilever's tip moves by Pl³/3EI + Pl/GA. The post's local z lies along global x."""
    text = post("10 1 1", TIP_LOAD.replace("0 0 -2", "1 2 0")).replace("10 1 1 4", f"10 {areas} 4")
    frame, warned = read(text.replace("\n0 0 10 1 1", f"\n{flag} 0 10 1 1"))
    tip = analog.solve(frame).cases["1"].displacements["2"]
    assert tip[:2] == pytest.approx([27 / 900 + shear[0] * 3 / 40, 2 * 27 / 1500 + shear[1] * 3 / 40])
    assert warning in warned if warning else not warned


def with_radii(*radii):
    first, corner, tip = radii
    return NEW.replace("0 0 0   0\n3  2 0 3   0\n2  0 0 3   0", f"0 0 0 {first}\n3 2 0 3 {tip}\n2 0 0 3 {corner}")


def test_node_radii_become_rigid_arms(read):
    text = post("10 1 1", TIP_LOAD.replace("0 0 -2", "1 0 0")).replace("1 0 0 0 0\n2 0 0 3 0", "1 0 0 0 0.5\n2 0 0 3 1")
    frame, warned = read(text)
    assert analog.solve(frame).cases["1"].displacements["2"].ux == pytest.approx((2.5**3 - 1**3) / 900)
    assert "its own results will differ" in warned


@pytest.mark.parametrize("radii", [(0.2, 0.1, 0.3), (0, 0.7, 0.8), (0.1, 1.6, 0), (0, 0, 1.7), (0, 1, 1)])
def test_loads_on_the_arms_keep_their_resultant(read, radii):
    """The bracket is statically determinate, so its reactions are those without radii."""
    frame, warned = read(with_radii(*radii))
    armed, plain = (analog.solve(each, "stiffness").cases for each in (frame, analog.read_frame(BRACKET)))
    for case in "12":
        assert armed[case].reactions["1"] == pytest.approx(plain[case].reactions["1"], abs=1e-9)
    assert any(member.offsets for member in frame.members.values())
    assert ("take up all of member '2'" in warned) == (sum(radii[1:]) == 2)


@pytest.mark.parametrize("step", ["-1", "0.5", "1", "3", "10"])
def test_the_old_layout_gives_the_same_frame(read, step):
    frame, warned = read(NEW.replace("0 0 10 1 -1", f"0 0 10 {step}"))
    assert (frame.to_dict(), warned) == (analog.read_frame(BRACKET).to_dict(), "")


@pytest.mark.parametrize("plots", ["10 1 1", "10\n1\n1", "10 1", "10\n1"])
def test_a_step_of_1_is_not_taken_for_the_count_of_cases(read, plots):
    frame, warned = read(post(plots, TIP_LOAD))
    assert (base_forces(frame), warned) == ([0, 0, 2], "")


@pytest.mark.parametrize("form", [str, unbroken])
def test_an_old_file_that_parses_as_new_gets_a_warning_whose_remedy_works(read, form):
    """Its gravity of 1 along x passes for the count of load cases."""
    frame, warned = read(form(post("10 1", UNIT_GRAVITY)))
    assert base_forces(frame) == [0, 0, 0]
    assert re.search(f"loads are wrong: add a zoom value .* line {9 if form is str else 2};", warned)
    frame, warned = read(post("10 1 1", UNIT_GRAVITY))
    assert (base_forces(frame), warned) == ([-6, 0, 0], "")


def test_without_line_breaks_the_end_of_the_file_is_the_evidence(read):
    frame, warned = read(unbroken(post("10 1 1", TIP_LOAD)))
    assert (base_forces(frame), warned) == ([0, 0, 2], "")
    frame, warned = read(unbroken(post("10 1", TIP_LOAD)))
    assert base_forces(frame) == [0, 0, 2]
    assert "parses only in the layout from before May 2014" in warned


def test_a_new_file_that_lost_its_count_of_cases_is_not_silently_cut_short(read):
    _, warned = read(NEW.replace("10 1 -1", "10 1 1").replace("3                       # load cases", ""))
    assert "check the load cases and their count" in warned


def test_numbers_in_what_may_be_an_old_comment_get_a_warning(read):
    assert "line 15: the numbers after ; are read" in read(OLD.replace("0 0 10 -1", "0 0 ; 10 -1"))[1]
    assert read(NEW.replace("0 0 10 1 -1", "0 0 ; 10 1 -1"))[1] == ""


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (NEW.replace("2  0 -3 0", "7  0 -3 0"), "line 27: .* uniform loads in load case 2 is 7, .* extra value$"),
        (OLD.replace("2  0 -3 0", "7  0 -3 0"), "line 27: .* uniform loads in load case 2 is 7, .* no zoom value"),
        (unbroken(OLD.replace("2  0 -3 0", "2  0 x 0")).replace(" -9.81", " -9.81\n"), "line 3: 'x' in a uniform"),
        # Each of these would parse in the old layout, with a gravity of 1 along x.
        (post("10 1 1", "1\n0 0 0\n0\n0\n0\n0\n0"), "line 16: the file ends in the count of settlements"),
        (post("10 1 1", "1\n0 -9.81\n0\n0\n0\n0\n0\n0"), "line 17: the file ends .* add a zoom value .* line 9"),
        (OLD.replace("   0.2\n", "\n"), "line 13: .* member on line 12 has 12 values, not 13; .* add a density"),
        (post("1 1 1", TIP_LOAD).replace("100 40 0", "100 0"), "line 8: this row is one value short"),
    ],
    ids=["new", "old", "old, torn lines", "cut short", "short gravity", "no densities", "short member"],
)
def test_the_error_is_that_of_the_likelier_layout(read, text, complaint):
    with pytest.raises(analog.InputError, match=complaint):
        read(text)


SHEETS = {
    "commas": as_sheet,
    "every cell quoted": lambda text: as_sheet(text, quote='"'),
    "semicolons": lambda text: as_sheet(text, ";"),
    "semicolons and decimal commas": lambda text: as_sheet(text, ";", decimal=","),
    "tabs and decimal commas": lambda text: as_sheet(text, "\t", decimal=","),
    "a line that names the separator": lambda text: "sep=;\n" + as_sheet(text, ";"),
    "quoted decimal commas": lambda text: as_sheet(text, quote='"', decimal=","),
    "typeset minus signs": lambda text: as_sheet(text).replace(",-", ",\N{MINUS SIGN}"),
    "only renamed": str,
}


@pytest.mark.parametrize("form", SHEETS)
@pytest.mark.parametrize("text", [NEW, OLD], ids=["new", "old"])
def test_a_csv_gives_the_same_frame(read, text, form):
    frame, warned = read(SHEETS[form](text), ".csv")
    assert (frame.to_dict(), warned) == (analog.read_frame(BRACKET).to_dict(), "")


def test_a_quoted_title_keeps_its_commas_and_quotes(read):
    assert read(as_sheet(NEW.replace(NEW.split("\n")[0], 'Pipe, 2""')), ".csv")[0].title == 'Pipe, 2"'


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ((BRACKET.parent / "kit-1" / "sheet.csv").read_text(encoding="utf-8"), "line 2: .* not a Frame3DD .* readings"),
        ("node,x,y,z\n1,0,0,0\n2,0,0,3\n", "line 2: this .csv is not a Frame3DD model"),
        ("node,x,y,z\n", "line 1: this .csv is not a Frame3DD model"),
        (as_sheet(NEW).split("\n", 2)[2], "line 2: .* one title row"),
        (as_sheet(post("10 1 -1", TIP_LOAD)).replace("2,0,0,-2", "2,,0,-2"), "line 13: .* 0 in place of an empty cell"),
        (as_sheet(NEW).replace("1,1,1,1,1,1,1", "1,1,1,1,,,"), "line 9: the row has too few values for support 1"),
        (as_sheet(NEW, ";").replace('\n3;;"# load', '\n3,0;;"# load'), "line 17: .* decimal comma"),
        (as_sheet(post("10 1 -1", TIP_LOAD).replace("0.2", "1,000"), ";"), "line 8: .* decimal comma"),
        (as_sheet(NEW).replace("1e-3,0.5,0.25", '"1,0E-03",1,1'), "line 37: .* decimal comma"),
        (as_sheet(NEW).replace("3,1,0,-2", "3,1,0,#DIV/0!"), "line 21: '#DIV/0!' in the nodal loads"),
    ],
    ids=[
        "sheet",
        "nodes",
        "header",
        "no title",
        "empty load",
        "empty flags",
        "two marks",
        "1,000",
        "quoted",
        "formula",
    ],
)
def test_a_csv_that_cannot_be_read_names_the_cause(read, text, complaint):
    with pytest.raises(analog.InputError, match=f"model.csv: {complaint}"):
        read(text, ".csv")


def test_every_group_of_coincident_nodes_is_named_with_its_place_and_the_remedies(cli, tmp_path):
    nodes = "6\n4 0 0 3 0\n5 2 -0 3 0\n6 0 0 3 0"
    (tmp_path / "twice.3dd").write_text(NEW.replace("3                       # nodes", nodes), "utf-8")
    error = " ".join(cli("solve", tmp_path / "twice.3dd", status=2).stderr.split())
    assert "'4', '6', '2' at (0, 0, 3); '5', '3' at (2, 0, 3). " in error
    assert all(words in error for words in ("keep one node", "'releases'", "unconnected"))
    cli("convert", tmp_path / "twice.3dd", "--out", tmp_path / "twice.toml")  # the remedy for a hinge starts here


def test_a_long_list_of_coincident_nodes_is_cut_short(read):
    pairs = "".join(f"\n{4 + number} {number // 2} 5 0 0" for number in range(22))
    frame, _ = read(NEW.replace("3                       # nodes", f"25{pairs}"))
    with pytest.raises(analog.InputError, match=r"'18', '19' at \(7, 5, 0\); and 3 more such groups"):
        analog.solve(frame, "stiffness")
