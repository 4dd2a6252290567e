"""The op-amp that direct kits use, and its package."""

from analog.kits.direct.kit import Amplifier
from analog.kits.parts.assembly import SUPPLY
from analog.spice.deck import GROUND
from analog.spice.opamp import OpAmp

# The LT1014's commonest grade, with the offset and the bandwidth that Texas Instruments lists for it.
LT1014 = OpAmp(
    "LT1014D",
    gain=1e6,
    offset=0.8e-3,
    bias=50e-9,
    headroom=1.0,
    footroom=0.025,
    output_current=20e-3,
    bandwidth=0.7e6,
    slew_rate=0.4e6,
)
LEAST_SUPPLY = 5.0
IDLE_AMPERES = 2.2e-3  # of a whole chip, at most
INPUT_HEADROOM = 1.5  # volts that an input must stay below the supply, and
MOST_AMPERES = 10e-3  # what an output may carry: both are the LM324's limits, so that they rule out no cheaper chip
SECTION_PINS = {"A": (3, 2, 1), "B": (5, 6, 7), "C": (10, 9, 8), "D": (12, 13, 14)}  # +, − and output
SECTIONS = "".join(SECTION_PINS)
DECOUPLING_FARADS = 100e-9


def amplifier_name(number: int) -> str:
    """Counted from 0."""
    return f"U{number // len(SECTIONS) + 1}{SECTIONS[number % len(SECTIONS)]}"


def chips(amplifiers: list[Amplifier]) -> dict[str, tuple[str, ...]]:
    """The node at each of each chip's fourteen pins."""
    found: dict[str, tuple[str, ...]] = {}
    for first in range(0, len(amplifiers), len(SECTIONS)):
        a, b, c, d = ((each.out, each.minus, each.plus) for each in amplifiers[first : first + len(SECTIONS)])
        found[amplifiers[first].name[:-1]] = (*a, SUPPLY, *b[::-1], *c, GROUND, *d[::-1])
    return found


def amplifiers_of(pins: dict[str, tuple[str, ...]]) -> list[Amplifier]:
    """The reverse of `chips`, among the pins of all parts. A chip without power has no working section."""
    return [
        Amplifier(name + section, *(nodes[pin - 1] for pin in own))
        for name, nodes in pins.items()
        if len(nodes) > 2 and (nodes[3], nodes[10]) == (SUPPLY, GROUND)
        for section, own in SECTION_PINS.items()
    ]
