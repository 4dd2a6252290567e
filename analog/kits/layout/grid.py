"""The holes of some boards as the bits of one integer, so that a few shifts find every place where a part fits.

The boards lie end to end. A hole's bit is `ROWS_APART` times its column along that line, plus its row from the top.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from analog.kits.layout.holes import HEIGHTS, LAST_COLUMN, LOWER, RAIL_COLUMNS, RAIL_NAMES, UPPER, Hole

ROWS = list(HEIGHTS)
ROWS_APART = 16  # bits from one column to the next
BOARD_COLUMNS = LAST_COLUMN + 1  # column 0 has no holes, so no part reaches from one board to the next
SPACED = range(3, LAST_COLUMN - 1, 2)  # the columns to use: a wire can pass between them, and each has rail holes
SPANS = range(4, 9)  # in pitches along a row: 10 to 20 mm, where a ¼ W resistor's body is 6.3 mm long


class Shape(NamedTuple):
    """A way for a part to lie."""

    step: int  # in bits, from one leg to the other
    body: int  # the holes that it uses or covers, with the first leg at bit 0
    span: int  # in pitches


POST = Shape(0, 1, 0)  # a single hole
UPRIGHT = Shape(2, 0b111, 4)  # over one hole, and over the board's middle or the gap beside a rail
LEVEL = [Shape(span * ROWS_APART, sum(1 << k * ROWS_APART for k in range(span + 1)), span) for span in SPANS]
UPRIGHT_FROM = [ROWS[0], ROWS[1], "d", "e", "i", "j"]


def bit_of(hole: Hole) -> int:
    return ((hole.board - 1) * BOARD_COLUMNS + hole.column) * ROWS_APART + ROWS.index(hole.row)


def hole_at(bit: int) -> Hole:
    along, row = divmod(bit, ROWS_APART)
    board, column = divmod(along, BOARD_COLUMNS)
    return Hole(board + 1, ROWS[row], column)


def mask_of(holes: Iterable[Hole]) -> int:
    return sum({1 << bit_of(hole) for hole in holes})


def bits_in(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def nearest_column(mask: int, column: int) -> int:
    """Of those that have a bit in the mask."""
    split = column * ROWS_APART
    right = mask >> split
    before = ((mask ^ right << split).bit_length() - 1) // ROWS_APART
    after = column + ((right & -right).bit_length() - 1) // ROWS_APART
    return after if before < 0 or (right and after - column < column - before) else before


class Grid:
    """Masks of the holes of so many boards. A strip goes by the bit of its first hole."""

    def __init__(self, boards: int) -> None:
        holes = [
            Hole(board, row, column)
            for board in range(1, boards + 1)
            for row in ROWS
            for column in (RAIL_COLUMNS if row in RAIL_NAMES else range(1, LAST_COLUMN + 1))
        ]
        self.boards = boards
        self.strip_at = {bit_of(hole): bit_of(hole.strip) for hole in holes}
        self.strips = dict.fromkeys(self.strip_at.values(), 0)
        for bit, strip in self.strip_at.items():
            self.strips[strip] |= 1 << bit
        self._rows = {row: mask_of(hole for hole in holes if hole.row == row) for row in ROWS}
        self.holes = self.rows(ROWS)
        self.upper, self.lower = self.rows(UPPER), self.rows(LOWER)
        self.field = self.upper | self.lower
        self.spaced = mask_of(hole for hole in holes if hole.column in SPACED)
        self._upright_from = self.rows(UPRIGHT_FROM)

    def rows(self, rows: Iterable[str]) -> int:
        return sum(self._rows[row] for row in rows)

    def places(self, free: int) -> list[tuple[Shape, int]]:
        """For each shape, the holes for its first leg from which it would lie on free holes alone."""
        found = [(UPRIGHT, self._upright_from & free & free >> 1 & free >> 2)]
        clear = free & self.field
        for span in range(1, SPANS.stop):
            clear &= clear >> ROWS_APART
            if span in SPANS:
                found.append((LEVEL[span - SPANS.start], clear))
        return found


@cache
def grid_of(boards: int) -> Grid:
    return Grid(boards)
