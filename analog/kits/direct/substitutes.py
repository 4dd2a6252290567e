"""What a kit asks of its op-amps, and which cheaper chips with the same pins can give it."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from analog.kits.direct.chip import LT1014
from analog.kits.direct.choosing import largest_of_each_kind
from analog.kits.direct.kit import DirectKit
from analog.kits.direct.linear import links_of, response
from analog.kits.direct.swing import driving, likely_swing
from analog.kits.specification import SHARE
from analog.numerics.arrays import largest

BEARABLE = 1.25  # times the kit's stated error
DRAWS = 2000
OFFSETS = np.geomspace(LT1014.offset, 0.1, 50)  # volts, among which the largest bearable one is sought


class Substitute(NamedTuple):
    """The limits of its data sheet at 25 °C."""

    name: str
    offset: float  # volts
    offset_current: float  # amperes; the bias itself cancels, since both inputs see the same resistance
    gain: float
    headroom: float  # volts, which are here kept from the ground too
    most_supply: float


SUBSTITUTES = (
    Substitute("LM324", 7e-3, 50e-9, 25e3, 1.5, 30.0),
    Substitute("LM324A", 3e-3, 30e-9, 25e3, 1.5, 30.0),
    # A CMOS chip. Its gain and its swing are not its sheet's, but the modest ones of the others.
    Substitute("MCP604", 2e-3, 0.0, 25e3, LT1014.headroom, 5.5),
)


class Demands:
    """Of a kit with op-amps, from its linear equations. `size` is the frame's."""

    def __init__(self, kit: DirectKit, size: float) -> None:
        self.kit = kit
        board = kit.board
        links, siemens = links_of(board)
        self.swing = likely_swing(links, siemens, board.amplifiers, [p.nodes for p in board.props], board.tolerance)
        inputs = [each.plus for each in driving(links, board.amplifiers, [])]
        self._input_ohms = max(1 / siemens[[node in pair for pair in links]].sum() for node in inputs)

        found = response(links, siemens, board.amplifiers, [], [(u.probe, u.against) for u in board.unknowns])
        scales = np.array([each.scale for each in board.unknowns])
        is_sway = np.array([each.is_sway for each in board.unknowns])
        per_volt = scales / largest_of_each_kind(board.supply * found.volts * scales, is_sway, size)
        draw = np.random.default_rng(0)
        parts, offsets = (
            draw.uniform(-1, 1, (DRAWS, slopes.shape[1])) @ slopes.T * per_volt
            for slopes in (found.by_conductance, found.by_offset)
        )
        self._from_parts = parts * board.supply * board.tolerance / 100
        self._per_offset = offsets

    def error(self, offset: float) -> float:
        """What 95 of 100 builds stay within, with offsets up to this: the kit's own figure, and what they add."""
        own, other = (
            np.percentile(largest(self._from_parts + volts * self._per_offset, 1), SHARE)
            for volts in (LT1014.offset, offset)
        )
        return float(np.sqrt(max(self.kit.spread.worst**2 + other**2 - own**2, 0.0)))

    @cached_property
    def bearable_offset(self) -> float:
        return max(offset for offset in OFFSETS.tolist() if self.error(offset) <= BEARABLE * self.kit.spread.worst)

    def offset_of(self, chip: Substitute) -> float:
        """With what its offset current and its finite gain add on this board."""
        return chip.offset + chip.offset_current * self._input_ohms + self.kit.board.supply / chip.gain

    def objection(self, chip: Substitute) -> str | None:
        """Why the chip will not do, if it will not."""
        supply = self.kit.board.supply
        if supply > chip.most_supply:
            return f"it takes at most {chip.most_supply:g} V"
        if not self.swing.fits(supply, chip.headroom):
            return "its output may not swing far enough"
        return "too much offset" if self.offset_of(chip) > self.bearable_offset else None
