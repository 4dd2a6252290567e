"""Rows of numbers, which may have a title and headings above them, and notes below."""

import re
from collections import Counter
from dataclasses import dataclass

from analog.formats.tables.headings import Heading, headings_in
from analog.formats.tables.rows import Row, numbers, rows_of
from analog.numerics.arrays import Array
from analog.support.errors import InputError, warn

MISSING = re.compile(r"[+-]?(?:nan|inf\w*)|n/?a|null|none|#\S*[!?]|#n/a", re.I)
LONGEST_HEAD, WIDEST_HEAD = 200, 2000  # the lines and the characters of each, in which headings are looked for
MOST_HEADED_COLUMNS = 200
MOST_WARNINGS = 5


@dataclass(frozen=True)
class Table:
    """`headings` has an entry for every column that holds numbers; `notes` are the other lines above them."""

    file: str
    separator: str
    headings: dict[int, Heading]
    notes: list[str]
    above: list[Row]
    body: list[Row]
    below: list[Row]

    @classmethod
    def of(cls, file: str, lines: list[str], separator: str, least: int = 2) -> "Table":
        """The body runs from the first to the last row of at least so many numbers, and is empty if there is none."""
        rows = rows_of(lines, separator)
        start, end = _extent(rows, least)
        repeated = {tuple(row.cells) for row in rows[:start]}
        body = [row for row in rows[start:end] if row.numeric or tuple(row.cells) not in repeated]
        columns = sorted({k for layout in {row.numeric for row in body} for k in layout})
        head = [line[:WIDEST_HEAD] for line in lines[: body[0].line - 1][-LONGEST_HEAD:]] if body else []
        if len(columns) > MOST_HEADED_COLUMNS:
            headings = dict.fromkeys(columns, Heading())
            notes = head
        else:
            headings, notes = headings_in(head, separator, columns)
        return cls(file, separator, headings, notes, rows[:start], body, rows[end:])

    def holding(self, quantity: str) -> list[int]:
        """The columns whose headings say so."""
        return [k for k, heading in self.headings.items() if heading.text and heading.quantity == quantity]

    def read(self, *columns: int) -> tuple[list[int], Array]:
        """Each row's line, and the values shaped (columns, rows)."""
        rows = self.rows(columns[0])
        values = numbers([(row.line, row.cell(k)) for row in rows for k in columns])
        if self.separator == " ":
            self._refuse_gaps(rows)
        return [row.line for row in rows], values.reshape(-1, len(columns)).T

    def rows(self, key: int) -> list[Row]:
        """The body, and any faulty rows below that have a number in the key column. Other numbers are warned of."""
        spoilt = [row for row in self.above[-1:] if _is_alike(row, self.body[0])]
        spoilt += [row for row in self.below if row.numeric and key not in row.numeric]
        for row in spoilt[:MOST_WARNINGS]:
            warn(f"{self.file}: line {row.line} is not a row of the table, and is left out")
        return self.body + [row for row in self.below if key in row.numeric]

    def _refuse_gaps(self, rows: list[Row]) -> None:
        """Between spaces, an empty cell would move its neighbour into its column."""
        for row in rows:
            if len(row.cells) <= max(self.headings):
                raise InputError(f"line {row.line} has fewer columns than others; fill in what is missing")


def _extent(rows: list[Row], least: int) -> tuple[int, int]:
    """Where the body starts and ends. A title may hold numbers too, but among words and in other columns."""
    full = [k for k, row in enumerate(rows) if len(row.numeric) >= least]
    if not full:
        return len(rows), len(rows)
    usual = Counter(rows[k].numeric for k in full).most_common(1)[0][0]
    start = next(k for k in full if rows[k].numeric == usual or not _has_words(rows[k]))
    while start > 0 and _is_faulty(rows[start - 1]):
        start -= 1
    return start, full[-1] + 1


def _is_faulty(row: Row) -> bool:
    """Whether a row with too few numbers is one of the table's all the same."""
    is_missing = all(MISSING.fullmatch(cell) for cell in row.cells if cell)
    return is_missing or (bool(row.numeric) and not _has_words(row))


def _is_alike(row: Row, other: Row) -> bool:
    """Whether a row with words in it may be a spoilt one of the other's kind."""
    return bool(row.numeric) and (len(row.cells) == len(other.cells) or len(row.numeric) == len(other.numeric))


def _has_words(row: Row) -> bool:
    return any(re.match(r"\W*[^\W\d]{2}", cell) and not MISSING.fullmatch(cell) for cell in row.cells)
