"""What an ohmmeter shows between the holes of a board that is partly built."""

from typing import NamedTuple

import numpy as np

from analog.kits.layout.holes import Ends, Hole
from analog.numerics.arrays import Array

WIRE_OHMS = 0.01
LEADS_OHMS = 2.0  # the most that the meter's leads and the board's contacts add
METER_ERROR = 0.015  # relative, on the ohms ranges and with the last digit
TOP_RANGE_OHMS = 2e6
LEAK = 1e-12  # siemens from each strip, so that one with nothing in it has a voltage


class Piece(NamedTuple):
    """A resistor or a wire, in its holes."""

    name: str
    ends: Ends
    ohms: float

    @property
    def is_wire(self) -> bool:
        return self.ohms == WIRE_OHMS


def margin(tolerance: float) -> float:
    """How far a sound reading may be out, as a share: no network of resistors is further out than its worst one."""
    return tolerance / 100 + METER_ERROR


def resistances(built: list[Piece], additions: list[list[Piece]], pairs: list[Ends]) -> Array:
    """(additions, pairs): the ohms between each pair of holes, with each set of pieces added to those built."""
    reached = [hole for pieces in additions for piece in pieces for hole in piece.ends]
    kept = len({hole.strip for hole in reached})
    strips = dict.fromkeys(hole.strip for hole in (*reached, *(hole for piece in built for hole in piece.ends)))
    index = {strip: number for number, strip in enumerate(strips)}
    whole = _conductances(built, index, len(index)) + LEAK * np.eye(len(index))
    near, far = slice(kept), slice(kept, None)
    reduced = whole[near, near] - whole[near, far] @ np.linalg.solve(whole[far, far], whole[far, near])  # Kron's
    currents = np.zeros((kept, len(pairs)))
    for number, (red, black) in enumerate(pairs):
        currents[[index[red.strip], index[black.strip]], number] = 1, -1
    volts = np.linalg.solve(
        reduced + np.array([_conductances(each, index, kept) for each in additions]), currents[None]
    )
    return np.asarray(np.abs((volts * currents).sum(axis=1)))


def _conductances(pieces: list[Piece], index: dict[Hole, int], size: int) -> Array:
    matrix = np.zeros((size, size))
    for _, (first, second), ohms in pieces:
        a, b = index[first.strip], index[second.strip]
        for row, column, sign in ((a, a, 1), (b, b, 1), (a, b, -1), (b, a, -1)):
            matrix[row, column] += sign / ohms
    return matrix
