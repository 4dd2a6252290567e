"""The holes of a standard 830-point solderless board, and the metal strips under them."""

from functools import cache
from typing import NamedTuple

from analog.kits.parts.assembly import SUPPLY, Part
from analog.spice.deck import GROUND

TOP, BOTTOM = "top", "bottom"  # the blue rails
TOP_PLUS, BOTTOM_PLUS = "top red", "bottom red"
RAILS = {GROUND: (TOP, BOTTOM), SUPPLY: (TOP_PLUS, BOTTOM_PLUS)}
UPPER, LOWER = "abcde", "fghij"
LAST_COLUMN = 63
MIDDLE = 32  # the column at which many boards' rails are broken
RAIL_COLUMNS = [column for column in range(3, 62) if (column - 2) % 6]
HEIGHTS = {  # above the centre line, in pitches of 0.1 inch
    TOP_PLUS: 9.5,
    TOP: 8.5,
    **{row: 5.5 - number for number, row in enumerate(UPPER)},
    **{row: -1.5 - number for number, row in enumerate(LOWER)},
    BOTTOM: -8.5,
    BOTTOM_PLUS: -9.5,
}
PITCH_MM = 2.54
BOARD_PITCH = 22  # from one board to the next below it
RAIL_NAMES = {TOP: "top blue", BOTTOM: "bottom blue", TOP_PLUS: "top red", BOTTOM_PLUS: "bottom red"}


class Hole(NamedTuple):
    board: int
    row: str  # a to j, or a rail
    column: int

    @property
    def on_rail(self) -> bool:
        return self.row in RAIL_NAMES

    @property
    def strip(self) -> "Hole":
        """The first hole of the metal strip that this one is in. Each half of a rail counts as a strip."""
        return _strip_of(self)

    @property
    def strip_holes(self) -> list["Hole"]:
        """All those of its strip."""
        if self.on_rail:
            return [self._replace(column=each) for each in RAIL_COLUMNS if (each < MIDDLE) == (self.column < MIDDLE)]
        return [self.at(row) for row in (UPPER if self.row in UPPER else LOWER)]

    def at(self, row: str) -> "Hole":
        return Hole(self.board, row, self.column)

    def distance(self, other: "Hole") -> float:
        """Along the rows and columns, in pitches, with the boards laid one below another."""
        down = HEIGHTS[self.row] - HEIGHTS[other.row] + BOARD_PITCH * (other.board - self.board)
        return abs(self.column - other.column) + abs(down)

    def text(self, boards: int) -> str:
        own = f"{RAIL_NAMES[self.row]} rail {self.column}" if self.on_rail else f"{self.row}{self.column}"
        return f"board {self.board}, {own}" if boards > 1 else own


Ends = tuple[Hole, Hole]


def decouples(part: Part) -> bool:
    """Whether it is a capacitor across the supply, which stands in the rails."""
    return part.kind == "capacitor" and set(part.pins) == set(RAILS)


@cache
def _strip_of(hole: Hole) -> Hole:
    if hole.on_rail:
        return hole._replace(column=RAIL_COLUMNS[0] if hole.column < MIDDLE else MIDDLE + 1)
    return hole.at(UPPER[0] if hole.row in UPPER else LOWER[0])


def holes_under(legs: tuple[Hole, ...]) -> list[Hole]:
    """Those that a rigid part takes or lies over."""
    columns, heights = [leg.column for leg in legs], [HEIGHTS[leg.row] for leg in legs]
    rows = [row for row, height in HEIGHTS.items() if min(heights) <= height <= max(heights)]
    return [Hole(legs[0].board, row, column) for row in rows for column in range(min(columns), max(columns) + 1)]
