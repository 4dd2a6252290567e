"""The measurement sheet, read as spreadsheets and people save it."""

import csv
import re
import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from analog.formats.text import decoded_text, read_bytes
from analog.formats.workbook import Uncomputed, Worksheet, is_workbook, worksheets
from analog.kits.kinds import AnyKit, check_kit
from analog.support.arguments import as_path
from analog.support.errors import InputError, naming, warn

SUFFIXES = (".csv", ".xlsx", ".xlsm", ".xls", ".ods")  # of the files in which a sheet may have been saved
COLUMNS = ("deck", "probe", "measured")
VOLTAGE = re.compile(r"([+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d{1,3})?)\s*(?:([mμu]?)v(?:olts?)?(?:\s*dc)?)?", re.I)
PREFIXES = {"": 1.0, "m": 1e-3, "μ": 1e-6, "u": 1e-6}
HEADER_WITHIN = 100  # lines
NO_HEADER = "no row has the headings deck, probe and measured; keep the header of the kit's sheet.csv"


class Row(NamedTuple):
    place: str  # such as "line 5"
    deck: str
    probe: str
    measured: str
    expected: str
    prefix: str  # of the volts in the measured column's heading


def read_sheet(path: str | Path, kit: AnyKit) -> dict[tuple[str, str], float]:
    """The measured volts by (deck, probe), from CSV or .xlsx. Rows that are not filled in yet are left out."""
    check_kit(kit)
    expected = {(reading.deck, reading.probe): reading.expected for reading in kit.readings}
    measured: dict[tuple[str, str], float] = {}
    foreign = False
    with naming(path):
        rows = [row for row in sheet_rows(as_path(path)) if row.measured]
        marks = {mark for row in rows for mark in re.findall("[.,]", row.measured + row.expected)}
        for row in rows:
            key = (row.deck.lower().removesuffix(".cir") + ".cir", row.probe.lower())
            if not row.probe and not any(deck == key[0] for deck, _ in expected):
                continue  # a total or a note
            if key not in expected:
                raise InputError(
                    f"{row.place}: the kit has no probe {row.probe!r} in {row.deck!r}; use this kit's sheet"
                )
            volts = _volts(row, marks)
            if measured.setdefault(key, volts) != volts:
                raise InputError(f"{row.place}: {row.deck}, probe {row.probe}, has two different values; keep one")
            if written := VOLTAGE.fullmatch(row.expected):
                on_sheet = float(written[1].replace(",", "."))
                foreign |= abs(on_sheet - expected[key]) > 0.01 * (1 + abs(expected[key]))
    if foreign:
        warn(f"{path}: its expected column is not this kit's; check that the sheet and the kit belong together")
    return measured


def sheet_rows(path: Path) -> Iterator[Row]:
    """The rows under the header, which may come after a title and have its columns in any order."""
    raw = read_bytes(path)
    return _workbook_rows(worksheets(raw)) if is_workbook(raw) else _csv_rows(decoded_text(raw, str(path)))


def _workbook_rows(sheets: list[Worksheet]) -> Iterator[Row]:
    """Those of every worksheet that has the header."""
    found = False
    for sheet in sheets:
        rows = (
            (f"worksheet {sheet.name!r}, row {number}", [_plain(cell) for cell in cells])
            for number, cells in sheet.rows.items()
        )
        if headings := next((cells for place, cells in rows if _is_header(place, cells)), None):
            found = True
            yield from _rows_under(headings, rows)
    if not found:
        raise InputError(NO_HEADER)


def _csv_rows(text: str) -> Iterator[Row]:
    lines = _normalised(text).split("\n")
    first, delimiter, headings = _csv_header(lines)
    at_measured = [_heading(cell) for cell in headings].index("measured")
    reader = csv.reader(lines[first + 1 :], delimiter=delimiter, skipinitialspace=True)

    def rows() -> Iterator[tuple[str, list[str]]]:
        for raw in reader:
            cells = [_plain(cell) for cell in raw]
            place = f"line {first + 1 + reader.line_num}"
            overflows = delimiter == "," and len(cells) > len(headings)
            if overflows and re.match(r"-?\d+,\d", ",".join(cells[at_measured:])):
                raise InputError(f"{place}: a decimal comma has split a value in two; write it with a point")
            yield place, cells

    try:
        yield from _rows_under(headings, rows())
    except csv.Error as error:
        raise InputError(f"line {first + 1 + reader.line_num}: {error}; save the sheet again as CSV") from None


def _csv_header(lines: list[str]) -> tuple[int, str, list[str]]:
    for number, line in enumerate(lines[:HEADER_WITHIN]):
        for delimiter in ",;\t|":
            cells = next(csv.reader([line[:5000]], delimiter=delimiter, skipinitialspace=True), [])
            if _is_header(f"line {number + 1}", cells):
                return number, delimiter, cells
    raise InputError(NO_HEADER)


def _is_header(place: str, cells: list[str]) -> bool:
    names = [_heading(cell) for cell in cells]
    if not set(COLUMNS) <= set(names):
        return False
    if twice := [name for name in COLUMNS if names.count(name) > 1]:
        raise InputError(f"{place}: there are two {twice[0]!r} columns; keep one")
    return True


def _rows_under(headings: list[str], rows: Iterable[tuple[str, list[str]]]) -> Iterator[Row]:
    names = [_heading(cell) for cell in headings]
    unit = re.search(r"\b([mμu]?)v\b", headings[names.index("measured")].lower().replace("_", " "))
    for place, cells in rows:
        by_name = dict(reversed(list(zip(names, cells, strict=False))))  # of two columns of one name, the first
        deck, probe, measured, expected = (by_name.get(name, "") for name in (*COLUMNS, "expected"))
        if (deck or probe) and _heading(measured) != "measured":
            yield Row(place, deck, probe, measured, expected, unit[1] if unit else "")


def _plain(text: str) -> str:
    """With ordinary spaces, signs and digits, and nothing around it."""
    if isinstance(text, Uncomputed):
        return text
    return _normalised(text).strip(" \t\n\u200b\ufeff").lstrip("'")


def _normalised(text: str) -> str:
    return unicodedata.normalize("NFKC", text).replace("−", "-")


def _heading(cell: str) -> str:
    """A heading without its unit, such as "measured" for "Measured (mV)"."""
    return re.sub(r"[\s_/,]*([(\[].*|(?<![a-z])(in )?[mμu]?v)$", "", cell.strip(" \t\u200b\ufeff").lower())


def _volts(row: Row, marks: set[str]) -> float:
    found = VOLTAGE.fullmatch(row.measured)
    part = f"{row.place}: {row.measured[:40]!r}, for {row.deck}, probe {row.probe},"
    if isinstance(row.measured, Uncomputed):
        raise InputError(f"{part} {Uncomputed.complaint}")
    if not found:
        raise InputError(f"{part} is not a voltage; write one such as 1.234, 1.234 V or 56.7 mV")
    prefix = row.prefix if found[2] is None else found[2].lower()
    if prefix and re.fullmatch(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", found[1]) and len(marks) > 1:
        raise InputError(f"{part} may have a decimal mark or a thousands mark; write it in volts")
    return float(found[1].replace(",", ".")) * PREFIXES[prefix]
