"""Sheets as people fill and save them."""

import json
import shutil

import pytest

import analog
from tests.kits.student import as_csv, filled_sheet


def with_values(rows, rewrite):
    return [rows[0], *([*row[:-1], rewrite(row[-1])] for row in rows[1:])]


SAVED_FORMS = {
    "byte-order mark": lambda rows: as_csv(rows).encode("utf-8-sig"),
    "UTF-16 with tabs": lambda rows: as_csv(rows, "\t").replace("\n", "\r\n").encode("utf-16"),
    "semicolons and decimal commas": lambda rows: (
        as_csv(rows, ";").replace(".cir", "#").replace(".", ",").replace("#", ".cir").encode()
    ),
    "quoted decimal commas": lambda rows: as_csv(with_values(rows, lambda value: value.replace(".", ","))).encode(),
    "reordered": lambda rows: as_csv(row[::-1] for row in [rows[0], *rows[:0:-1]]).encode(),
    "title and blank rows": lambda rows: as_csv([["Lab 3, bench 2"], [], *rows[:9], [""] * 6, [], *rows[9:]]).encode(),
    "upper case": lambda rows: as_csv(rows).upper().encode(),
    "volts typed": lambda rows: as_csv(with_values(rows, lambda value: f"{value} V")).encode(),
    "millivolts typed": lambda rows: as_csv(with_values(rows, lambda value: f"{1000 * float(value):g}mV")).encode(),
    "millivolts in the heading": lambda rows: (
        as_csv(with_values(rows, lambda value: f"{1000 * float(value):g}"))
        .replace("measured", "Measured (mV)")
        .encode()
    ),
}


@pytest.mark.parametrize("form", SAVED_FORMS)
def test_saved_forms_read_the_same(folder, kit, measured, tmp_path, form):
    (tmp_path / "sheet.csv").write_bytes(SAVED_FORMS[form](filled_sheet(folder, measured)))
    assert analog.read_sheet(tmp_path / "sheet.csv", kit) == pytest.approx(measured, rel=1e-12)


@pytest.mark.parametrize(
    ("cell", "complaint"),
    [
        ("OL", "line 4: 'OL'"),
        ("nan", "line 4: 'nan'"),
        ("0,066", "line 4: a decimal comma"),
    ],
)
def test_a_bad_cell_is_named(cli, folder, measured, tmp_path, cell, complaint):
    rows = filled_sheet(folder, measured)
    rows[3][-1] = "CELL"
    (tmp_path / "mine.csv").write_text(as_csv(rows).replace("CELL", cell))
    error = cli("readings", folder, tmp_path / "mine.csv", status=2).stderr
    assert "mine.csv" in error
    assert complaint in error


def test_any_steady_supply_will_do(kit, measured):
    evaluation = analog.evaluate_readings(kit, {key: 0.9 * volts for key, volts in measured.items()})
    assert evaluation.findings == []
    assert evaluation.error < 1e-3


@pytest.mark.parametrize(
    ("change", "complaint"),
    [({"format_version": 4}, "upgrade"), ({"readings": []}, "damaged"), ({"format_version": 1}, "damaged")],
)
def test_a_kit_that_cannot_be_trusted_is_refused(folder, tmp_path, change, complaint):
    copy = shutil.copytree(folder, tmp_path / "kit")
    (copy / "kit.json").write_text(json.dumps(json.loads((copy / "kit.json").read_text()) | change))
    with pytest.raises(analog.InputError, match=complaint):
        analog.read_kit(copy)


def test_a_kit_whose_frame_was_edited_is_refused(folder, tmp_path):
    data = json.loads((folder / "kit.json").read_text())
    data["frame"]["supports"]["1"] = "pinned"
    (tmp_path / "kit.json").write_text(json.dumps(data))
    with pytest.raises(analog.InputError, match=r"kit\.json: .*edited"):
        analog.read_kit(tmp_path)
