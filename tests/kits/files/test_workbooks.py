"""The sheet as an .xlsx workbook."""

import datetime
import io
import zipfile

import openpyxl
import pytest

import analog
from tests.kits.student import filled_sheet


def workbook(rows, change=None):
    """The rows under a title, on the second worksheet. `change` is given the second reading's cell, in row 5."""
    book = openpyxl.Workbook()
    book.active.append(["Notes", "=1+1"])
    sheet = book.create_sheet("Bench 2")
    for row in [["Group 4"], [], rows[0], *([*row[:-1], float(row[-1])] for row in rows[1:])]:
        sheet.append(row)
    if change:
        change(sheet.cell(5, len(rows[0])))
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def holding(value, number_format="General"):
    def change(cell):
        cell.number_format = number_format
        cell.value = value

    return change


def archive(members):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as packed:
        for name, content in members.items():
            packed.writestr(name, content)
    return stream.getvalue()


def edited(raw, *changes):
    with zipfile.ZipFile(io.BytesIO(raw)) as packed:
        members = {name: packed.read(name) for name in packed.namelist()}
    for old, new in changes:
        assert old in members["xl/worksheets/sheet2.xml"]
        members["xl/worksheets/sheet2.xml"] = members["xl/worksheets/sheet2.xml"].replace(old, new)
    return archive(members)


@pytest.fixture
def rows(folder, measured):
    return filled_sheet(folder, measured)


@pytest.fixture
def read(kit, tmp_path):
    def volts_in(raw):
        (tmp_path / "mine.xlsx").write_bytes(raw)
        return analog.read_sheet(tmp_path / "mine.xlsx", kit)

    return volts_in


def test_the_command_takes_a_workbook(cli, folder, rows, measured, read, tmp_path):
    assert read(workbook(rows)) == measured
    cli("readings", folder, tmp_path / "mine.xlsx")


@pytest.mark.parametrize("cell", [("56.7 mV",), ("0,0567",), (56.7, '0.0" mV"'), (56.7, r"0.0\ \m\V"), (0.0567, "0.0")])
def test_text_and_a_unit_in_the_format_are_understood(rows, read, cell):
    assert list(read(workbook(rows, holding(*cell))).values())[1] == pytest.approx(0.0567)


def test_a_formula_gives_its_stored_value(rows, read, measured):
    raw = workbook(rows, holding("=1/8"))
    assert list(read(edited(raw, (b"</f><v />", b"</f><v>0.125</v>"))).values())[1] == 0.125
    assert len(read(edited(raw, (b"><f>1/8", b' t="str"><f>""')))) == len(measured) - 1


@pytest.mark.parametrize(
    ("value", "complaint"),
    [("=1/8", "no stored value"), ("#DIV/0!", "not a voltage"), (datetime.date(2020, 5, 1), "not a voltage")],
)
def test_a_bad_cell_is_named_by_its_row(rows, read, value, complaint):
    with pytest.raises(analog.InputError, match=f"mine.xlsx: worksheet 'Bench 2', row 5: .*{complaint}"):
        read(workbook(rows, holding(value)))


@pytest.mark.parametrize(
    ("spoil", "complaint"),
    [
        (lambda raw: raw[:-200], "damaged"),
        (lambda raw: edited(raw, (b"</sheetData>", b"")), "damaged"),
        (lambda raw: archive({"a.txt": "a"}), "not a workbook"),
        (lambda raw: archive({"mimetype": "", "content.xml": ""}), r"\.ods"),
        (lambda raw: b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600), r"\.xls one, or has a password"),
        (lambda raw: archive({"xl/workbook.xml": bytes(17 * 2**20)}), "16 MiB"),
        (lambda raw: workbook([["a"], [1]]), "no row has the headings"),
    ],
)
def test_a_file_that_cannot_be_read_gets_one_error(rows, read, spoil, complaint):
    with pytest.raises(analog.InputError, match=f"mine.xlsx: .*{complaint}"):
        read(spoil(workbook(rows)))


@pytest.mark.parametrize("value", [1.5, "=1/8"])
def test_a_filled_workbook_protects_its_kit(kit, rows, tmp_path, value):
    (tmp_path / "Mine.XLSX").write_bytes(workbook(rows[:1], lambda cell: cell.parent.append([*rows[1][:-1], value])))
    with pytest.raises(analog.InputError, match=r"Mine\.XLSX.*never overwritten"):
        analog.write_kit(kit, tmp_path, force=True)
