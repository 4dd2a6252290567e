"""Whether the op-amps' pins stay where the chip can follow, with their loads and in any build.

An output pin swings further than the reading that it drives, by the drop across the resistor between the two.
"""

from typing import NamedTuple

import numpy as np

from analog.kits.direct.chip import INPUT_HEADROOM, MOST_AMPERES
from analog.kits.direct.kit import Amplifier
from analog.kits.direct.linear import Pair, response
from analog.numerics.arrays import Array
from analog.spice.deck import GROUND
from analog.spice.opamp import OUTPUT_OHMS

DEVIATIONS = 4.0  # standard ones, within which the parts' tolerance keeps a pin in all but one build of 15,000


class Swing(NamedTuple):
    """The extremes among the op-amps that are free to move, for a supply of one volt."""

    lowest: float  # of an output, with the drop inside the chip
    highest: float
    highest_input: float
    amperes: float

    def least_supply(self, headroom: float) -> float:
        """For a chip whose output stops this far short of either rail; infinite if no supply is enough."""
        room = np.array([self.lowest, 1 - self.highest, 1 - self.highest_input])
        return float((np.array([headroom, headroom, INPUT_HEADROOM]) / room).max()) if room.min() > 0 else np.inf

    def fits(self, supply: float, headroom: float) -> bool:
        return self.least_supply(headroom) <= supply and self.amperes * supply <= MOST_AMPERES


def driving(links: list[Pair], amplifiers: list[Amplifier], props: list[Pair]) -> dict[Amplifier, int]:
    """The op-amps that drive a reading and push against none of the fitted props, each with the link that it feeds."""
    feeding = {first: number for number, (first, _) in enumerate(links)}
    held = {probe for probe, _ in props}
    return {
        each: feeding[each.out]
        for each in amplifiers
        if each.out in feeding and links[feeding[each.out]][1] not in held
    }


def swing_of(outputs: Array, amperes: Array, inputs: Array) -> Swing:
    """From the pins' voltages and the outputs' currents, in any number of builds."""
    inside = outputs + OUTPUT_OHMS * amperes
    return Swing(
        float(inside.min(initial=0.5)),
        float(inside.max(initial=0.5)),
        float(inputs.max(initial=0.5)),
        float(np.abs(amperes).max(initial=0.0)),
    )


def likely_swing(
    links: list[Pair], siemens: Array, amplifiers: list[Amplifier], props: list[Pair], tolerance: float
) -> Swing:
    """With the props out, and with them fitted. The `tolerance` is in per cent."""
    found = []
    for fitted in ([], props) if props else ([],):
        free = driving(links, amplifiers, fitted)
        if not free:
            continue
        read = [pair for each, fed in free.items() for pair in ((each.out, GROUND), links[fed], (each.plus, GROUND))]
        pushing = [each.name for each in driving(links, amplifiers, []) if each not in free]
        for rail in (0.0, 1.0) if pushing else (0.0,):  # against a prop, an op-amp may go to either
            pins = response(links, siemens, amplifiers, fitted, read, dict.fromkeys(pushing, rail))
            stray = np.minimum(
                np.abs(pins.by_conductance).sum(axis=1),
                DEVIATIONS / 3**0.5 * np.linalg.norm(pins.by_conductance, axis=1),
            )
            for sign in (1, -1):
                outputs, drops, inputs = (pins.volts + sign * stray * tolerance / 100).reshape(-1, 3).T
                found.append([outputs, drops * siemens[list(free.values())], inputs])
    return swing_of(*np.hstack([np.zeros((3, 0)), *found]))
