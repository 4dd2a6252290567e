"""Lines of text as rows of cells, and cells as numbers."""

import csv
import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np

from analog.formats.text import read_text
from analog.numerics.arrays import Array
from analog.support.errors import InputError
from analog.support.names import shortened

NUMBER = r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[edED][+-]?\d{1,3})?"
is_number = re.compile(NUMBER).fullmatch
SEPARATORS = (";", "\t", "|", " ", ",")
COMMENT = re.compile(r"#(?![A-Z])|//|^\s*[%!]")  # a spreadsheet's #N/A is none
PADDING = " \t\u200b\ufeff\"'="
GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
STRADDLING = re.compile(r"\d[;\t|]\s*[+-]?\d")  # a cell that decimal commas have cut out of two numbers
SAMPLE = 100  # lines, or characters of a line: enough to tell the separator by


class Row(NamedTuple):
    line: int
    cells: list[str]
    numeric: tuple[int, ...]  # the columns that hold a number

    def cell(self, column: int) -> str:
        """Its text, which is empty past the row's end."""
        return self.cells[column] if column < len(self.cells) else ""


def read_lines(path: Path) -> list[str]:
    """The file's lines, with typographic digits, spaces and minus signs made plain."""
    text = unicodedata.normalize("NFKC", read_text(path))
    return text.replace("−", "-").replace("–", "-").split("\n")


def cells_of(line: str, separator: str) -> list[str]:
    """A space as the separator stands for any run of spaces and tabs."""
    if separator == " ":
        line = " ".join(line.split())
    cells = line.split(separator)
    if '"' in line:
        with suppress(csv.Error):
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return [cell.strip(PADDING) for cell in cells]


def rows_of(lines: Sequence[str], separator: str) -> list[Row]:
    """Those that are neither empty nor comments."""
    rows = []
    for number, line in enumerate(lines, start=1):
        cells = cells_of(COMMENT.split(line, maxsplit=1)[0], separator)
        if any(cells):
            rows.append(Row(number, cells, tuple(k for k, cell in enumerate(cells) if is_number(cell))))
    return rows


def separator_of(lines: Sequence[str]) -> str:
    """The one that gives most rows of several numbers, in the most even columns; or else most lone numbers."""
    sample = [line[: 10 * SAMPLE] for line in [*lines[:SAMPLE], *lines[:: len(lines) // SAMPLE + 1]]]

    def merit(separator: str) -> tuple[int, int]:
        layouts = [row.numeric for row in rows_of(sample, separator) if not any(map(STRADDLING.search, row.cells))]
        if several := [layout for layout in layouts if len(layout) > 1]:
            return len(several), -len(set(several))
        return 0, layouts.count((0,))

    return max(SEPARATORS, key=merit)


def number(text: str) -> float:
    """The value of a `NUMBER`, which may have a decimal comma or Fortran's exponent."""
    return float(text.lower().replace(",", ".").replace("d", "e"))


def numbers(cells: Sequence[tuple[int, str]]) -> Array:
    """The values of cells, each given with its line. They must all be numbers, and leave no doubt of their size."""
    for line, cell in cells:
        if not is_number(cell):
            raise InputError(f"line {line}: {shortened(cell)!r} is not a number; correct or remove it")
    _refuse_thousands(cells)
    values = np.array([number(cell) for _, cell in cells])
    for k in np.flatnonzero(np.isinf(values)).tolist():
        raise InputError(f"line {cells[k][0]}: {shortened(cells[k][1])!r} is too large; correct or remove it")
    return values


def _refuse_thousands(cells: Sequence[tuple[int, str]]) -> None:
    """1,250 is doubtful beside a decimal point, and 1.250 beside a decimal comma. So is 1,250 among whole hundreds."""
    grouped = [(line, cell) for line, cell in cells if GROUPED.fullmatch(cell)]
    if not grouped:
        return
    others = {cell for _, cell in cells} - {cell for _, cell in grouped}
    has_point, has_comma = (any(mark in cell for cell in others) for mark in ".,")
    has_hundreds = any(len(cell.lstrip("+-")) == 3 and cell.lstrip("+-").isdecimal() for cell in others)
    doubtful = {".": has_comma and not has_point, ",": has_point or (has_hundreds and not has_comma)}
    for line, cell in grouped:
        if doubtful[cell[-4]]:
            raise InputError(f"line {line}: {cell!r} may have a decimal mark or a thousands mark; write it plainly")
