"""Rows of numbers, which may have a title and headings above them, and notes below."""

import re
from dataclasses import dataclass

from analog.errors import InputError, warn
from analog.formats.tables.headings import Heading, headings_in
from analog.formats.tables.rows import Row, is_number, numbers, rows_of
from analog.numerics import Array

MISSING = re.compile(r"[+-]?(?:nan|inf\w*)|n/?a|null|none|#.*", re.I)
LONGEST_HEAD, WIDEST_HEAD = 200, 2000  # the lines and the characters of each, in which headings are looked for
MOST_HEADED_COLUMNS = 200


@dataclass(frozen=True)
class Table:
    """`headings` has an entry for every column that holds numbers; `notes` are the other lines above them."""

    file: str
    separator: str
    headings: dict[int, Heading]
    notes: list[str]
    body: list[Row]
    below: list[Row]

    @classmethod
    def of(cls, file: str, lines: list[str], separator: str, least: int = 2) -> "Table":
        """The body runs from the first to the last row of at least so many numbers, and is empty if there is none."""
        rows = rows_of(lines, separator)
        full = [k for k, row in enumerate(rows) if len(row.numeric) >= least]
        start = next((k for k in full if not _has_words(rows[k])), None)
        if start is None or len(full) - full.index(start) < len(full) / 2:  # a column of labels is no title
            start = full[0] if full else len(rows)
        if full and start > 0 and rows[start - 1].numeric and not _has_words(rows[start - 1]):
            start -= 1  # it is a row of the table, and a faulty one
        end = full[-1] + 1 if full else start
        repeated = {tuple(row.cells) for row in rows[:start]}
        body = [row for row in rows[start:end] if row.numeric or tuple(row.cells) not in repeated]
        columns = sorted({k for layout in {row.numeric for row in body} for k in layout})
        head = [line[:WIDEST_HEAD] for line in lines[: body[0].line - 1][-LONGEST_HEAD:]] if body else []
        if len(columns) > MOST_HEADED_COLUMNS:
            return cls(file, separator, dict.fromkeys(columns, Heading()), head, body, rows[end:])
        return cls(file, separator, *headings_in(head, separator, columns), body, rows[end:])

    def holding(self, quantity: str) -> list[int]:
        """The columns whose headings say so."""
        return [k for k, heading in self.headings.items() if heading.text and heading.quantity == quantity]

    def read(self, *columns: int) -> tuple[list[int], Array]:
        """Each row's line, and the values shaped (columns, rows). A faulty last row is refused, not left out."""
        rows = self.body + [row for row in self.below if is_number(row.cell(columns[0]))]
        for row in self.below:
            if row.numeric and not is_number(row.cell(columns[0])):
                warn(f"{self.file}: line {row.line} is not a row of the table, and is left out")
        values = numbers([(row.line, row.cell(k)) for row in rows for k in columns])
        if self.separator == " ":
            self._refuse_gaps(rows)
        return [row.line for row in rows], values.reshape(-1, len(columns)).T

    def _refuse_gaps(self, rows: list[Row]) -> None:
        """Between spaces, an empty cell would move its neighbour into its column."""
        for row in rows:
            if len(row.cells) <= max(self.headings):
                raise InputError(f"line {row.line} has fewer columns than others; fill in what is missing")


def _has_words(row: Row) -> bool:
    return any(re.match(r"\W*[^\W\d]{2}", cell) and not MISSING.fullmatch(cell) for cell in row.cells)
