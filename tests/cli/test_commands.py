"""The commands' own behaviour: exit status, files written, and what is imported."""

import json
import subprocess
import sys

import pytest

import analog
from tests.common import bar, changed
from tests.drawing.unrendered import skip_rendering
from tests.kits.student import rows_of


def test_help_imports_nothing_heavy():
    run = subprocess.run([sys.executable, "-X", "importtime", "-m", "analog", "--help"], capture_output=True, text=True)
    imported = {line.split("|")[-1].strip() for line in run.stderr.splitlines()}
    assert "breadboard" in run.stdout
    assert "click" in imported
    assert not imported & {"scipy", "matplotlib", "PySpice", "networkx"}


def test_compare_outside_its_tolerance_is_exit_1(cli):
    assert "OUTSIDE" in cli("compare", "two-storey", "--tolerance", 0, status=1).stdout


def test_compare_shows_volts_and_amperes(cli):
    text = cli("compare", "lisowski").stdout
    assert all(words in text for words in ("reading [V]", "reading [A]", "equilibrium", "axial shortening"))


def test_json_is_ascii_and_keeps_names(cli, tmp_path):
    analog.write_frame(bar(loads=[{"case": "śnieg 🙂", "node": "B", "fz": -1}]), tmp_path / "frame.toml")
    text = cli("solve", tmp_path / "frame.toml", "--json").stdout
    assert text.isascii()
    assert list(json.loads(text)["cases"]) == ["śnieg 🙂"]


def test_csv_tables_hold_numbers_and_no_formulas(cli, tmp_path):
    frame = bar(loads=[{"node": "B", "fz": -1}])
    frame = changed(frame, members={"=1+1": frame.to_dict()["members"]["AB"]}, units={"length": "m", "force": "kN"})
    analog.write_frame(frame, tmp_path / "frame.toml")
    cli("solve", tmp_path / "frame.toml", "--csv", tmp_path)
    assert float(rows_of(tmp_path / "displacements_case_default.csv")[1]["uz [m]"]) == pytest.approx(-8 / 9, rel=1e-14)
    assert rows_of(tmp_path / "end_forces_in_global_axes_case_default.csv")[0]["member"] == "'=1+1"


def test_examples_are_listed_and_copied(cli, tmp_path):
    assert all(name in cli("examples").stdout for name in ("lisowski", "portal", "continuous-beam", "two-storey"))
    cli("examples", "portal", "--out", tmp_path)
    assert analog.read_frame(tmp_path / "portal.toml").title == "Plane portal"


@pytest.mark.parametrize(
    ("command", "name"), [("examples", "a.toml"), ("convert", "a.toml"), ("plot", "a.png"), ("report", "a.html")]
)
def test_a_users_file_is_replaced_only_by_force(cli, tmp_path, monkeypatch, command, name):
    skip_rendering(monkeypatch)
    (tmp_path / name).write_text("mine")
    assert "--force" in cli(command, "balcony", "--out", tmp_path / name, status=2).stderr
    assert (tmp_path / name).read_text() == "mine"
    cli(command, "balcony", "--out", tmp_path / name, "--force")
    assert (tmp_path / name).read_bytes() != b"mine"


def test_new_decks_replace_only_the_untouched_old_ones(cli, tmp_path):
    (tmp_path / "mine.cir").write_text("mine")
    cli("netlist", "lisowski", "--out", tmp_path)
    cli("netlist", "portal", "--out", tmp_path)
    assert {path.name for path in tmp_path.glob("*.cir")} == {"mine.cir", *analog.netlists(analog.read_frame("portal"))}
    (tmp_path / "final-ULS-y.cir").write_text("edited")
    assert "final-ULS-y.cir" in cli("netlist", "portal", "--out", tmp_path, status=2).stderr
    assert (tmp_path / "final-ULS-y.cir").read_text() == "edited"


def test_a_place_that_cannot_be_written_is_an_error(cli, tmp_path):
    (tmp_path / "file").write_text("")
    assert "cannot be written" in cli("netlist", "portal", "--out", tmp_path / "file", status=2).stderr


def test_the_peak_moment_of_a_span_is_listed(cli, tmp_path):
    """A triangular load on a simple beam: ql²/9√3, at l/√3."""
    beam = bar(supports=("pinned", ["uz"]), kind="plane", loads=[{"case": "W+", "member": "AB", "qz": [0, -1]}])
    analog.write_frame(beam, tmp_path / "frame.toml")
    cli("solve", tmp_path / "frame.toml", "--csv", tmp_path)
    _, peak, _ = rows_of(tmp_path / "member_forces_in_local_axes_case_w+.csv")
    assert float(peak["My"]) == pytest.approx(-4 / (9 * 3**0.5), rel=1e-6)
    assert float(peak["at"]) == pytest.approx(2 / 3**0.5, rel=1e-3)


def test_round_off_is_not_shown_as_force():
    following = bar((3, 0, 1), ("pinned", ["uz"]), [{"node": "B", "uz": -0.37}], kind="plane", axial="elastic")
    result = analog.solve(following)
    assert "e-" not in str(result)
    assert analog.plot_forces(result, "axial").axes[0].get_xlabel() == "It is zero everywhere."


def test_a_bare_number_is_a_name():
    assert analog.solve(analog.read_frame("lisowski")).cases["default"].displacements[6].ux == pytest.approx(
        -15.11, abs=0.01
    )


def test_the_tables_show_their_units():
    frame = analog.read_frame("portal")
    frame.add_spring("B", ux=500, ry=200)
    text = str(frame) + str(analog.stages(frame)) + str(analog.compare(frame))
    inputs = ["E [kN/m²]", "Iy [m⁴]", "x [m]", "qz [kN/m]", "at [m]", "ux [kN/m]", "ry [kN·m/rad]"]
    assert all(header in text for header in [*inputs, "unit of B:x [kN/m]", "stage one, dead [kN]", "uz of C [m]"])
