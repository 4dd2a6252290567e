"""The measurement sheet, read as spreadsheets and people save it."""

import csv
import re
import unicodedata
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from analog.formats.text import read_text
from analog.kits.direct.kit import DirectKit
from analog.kits.kinds import check_kit
from analog.kits.measuring.kit import Kit
from analog.support.arguments import as_path
from analog.support.errors import InputError, naming, warn

COLUMNS = ("deck", "probe", "measured")
VOLTAGE = re.compile(r"([+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d{1,3})?)\s*(?:([mμu]?)v(?:olts?)?(?:\s*dc)?)?", re.I)
PREFIXES = {"": 1.0, "m": 1e-3, "μ": 1e-6, "u": 1e-6}


class Row(NamedTuple):
    line: int
    deck: str
    probe: str
    measured: str
    expected: str
    prefix: str  # of the volts in the measured column's heading


def read_sheet(path: str | Path, kit: Kit | DirectKit) -> dict[tuple[str, str], float]:
    """The measured volts by (deck, probe). Rows that are not filled in yet are left out."""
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
                    f"line {row.line}: the kit has no probe {row.probe!r} in {row.deck!r}; use this kit's sheet"
                )
            volts = _volts(row, marks)
            if measured.setdefault(key, volts) != volts:
                raise InputError(f"line {row.line}: {row.deck}, probe {row.probe}, has two different values; keep one")
            if written := VOLTAGE.fullmatch(row.expected):
                on_sheet = float(written[1].replace(",", "."))
                foreign |= abs(on_sheet - expected[key]) > 0.01 * (1 + abs(expected[key]))
    if foreign:
        warn(f"{path}: its expected column is not this kit's; check that the sheet and the kit belong together")
    return measured


def sheet_rows(path: Path) -> Iterator[Row]:
    """The rows under the header, which may come after a title and have its columns in any order."""
    lines = unicodedata.normalize("NFKC", read_text(path)).replace("−", "-").split("\n")
    first, delimiter, headings = _header(lines)
    names = [_heading(cell) for cell in headings]
    at = {name: names.index(name) for name in (*COLUMNS, "expected") if name in names}
    unit = re.search(r"\b([mμu]?)v\b", headings[at["measured"]].lower().replace("_", " "))
    reader = csv.reader(lines[first + 1 :], delimiter=delimiter, skipinitialspace=True)
    try:
        for raw in reader:
            cells = [cell.strip(" \t\u200b\ufeff").lstrip("'") for cell in raw]
            line = first + 1 + reader.line_num
            deck, probe, measured, expected = (
                cells[at[name]] if at.get(name, len(cells)) < len(cells) else "" for name in (*COLUMNS, "expected")
            )
            overflows = delimiter == "," and len(cells) > len(names)
            if overflows and re.match(r"-?\d+,\d", ",".join(cells[at["measured"] :])):
                raise InputError(f"line {line}: a decimal comma has split a value in two; write it with a point")
            if (deck or probe) and _heading(measured) != "measured":
                yield Row(line, deck, probe, measured, expected, unit[1] if unit else "")
    except csv.Error as error:
        raise InputError(f"line {first + 1 + reader.line_num}: {error}; save the sheet again as CSV") from None


def _header(lines: list[str]) -> tuple[int, str, list[str]]:
    for number, line in enumerate(lines[:100]):
        for delimiter in ",;\t|":
            cells = next(csv.reader([line[:5000]], delimiter=delimiter, skipinitialspace=True), [])
            names = [_heading(cell) for cell in cells]
            if set(COLUMNS) <= set(names):
                if twice := [name for name in COLUMNS if names.count(name) > 1]:
                    raise InputError(f"line {number + 1}: there are two {twice[0]!r} columns; keep one")
                return number, delimiter, cells
    raise InputError("no row has the headings deck, probe and measured; keep the header of the kit's sheet.csv")


def _heading(cell: str) -> str:
    """A heading without its unit, such as "measured" for "Measured (mV)"."""
    return re.sub(r"[\s_/,]*([(\[].*|(?<![a-z])(in )?[mμu]?v)$", "", cell.strip(" \t\u200b\ufeff").lower())


def _volts(row: Row, marks: set[str]) -> float:
    found = VOLTAGE.fullmatch(row.measured)
    part = f"line {row.line}: {row.measured[:40]!r}, for {row.deck}, probe {row.probe},"
    if not found:
        raise InputError(f"{part} is not a voltage; write one such as 1.234, 1.234 V or 56.7 mV")
    prefix = row.prefix if found[2] is None else found[2].lower()
    if prefix and re.fullmatch(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", found[1]) and len(marks) > 1:
        raise InputError(f"{part} may have a decimal mark or a thousands mark; write it in volts")
    return float(found[1].replace(",", ".")) * PREFIXES[prefix]
