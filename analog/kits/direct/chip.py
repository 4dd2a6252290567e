"""The op-amp that direct kits use, and its package."""

from analog.kits.direct.kit import Amplifier
from analog.kits.parts.assembly import SUPPLY
from analog.spice.deck import GROUND
from analog.spice.opamp import OpAmp

# A sway is a small difference of large currents, so the common LM324, with millivolts of offset, will not do.
# This part has the same pins. The offset, bias and headroom are the worst that it may have on a single supply.
LT1014 = OpAmp(
    "LT1014",
    gain=1e6,
    offset=450e-6,
    bias=50e-9,
    headroom=1.0,
    footroom=0.025,
    output_current=20e-3,
    bandwidth=0.8e6,
    slew_rate=0.4e6,
)
LEAST_SUPPLY = 5.0
SECTIONS = "ABCD"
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
        for section, own in zip(SECTIONS, ((3, 2, 1), (5, 6, 7), (10, 9, 8), (12, 13, 14)), strict=True)
    ]
