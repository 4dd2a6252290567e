"""What is to be built, whichever kind of kit it is: the parts, and the nodes that they join.

The layouts for solderless and printed boards start from here, and know nothing of frames.
"""

from typing import Literal, NamedTuple

from analog.support.errors import listing

SUPPLY = "supply"  # the node at the supply's positive terminal


class Part(NamedTuple):
    """A prop is a jumper that is fitted for one step and pulled for another. A chip has a dual in-line package.

    A link is a wire that an EMF takes the place of in some steps: a cell across a trimmer, with two loose leads.
    """

    name: str  # such as R1, C1, U1, P1 or E1
    kind: Literal["resistor", "capacitor", "chip", "prop", "link"]
    value: float | str  # ohms, farads, a chip's part number, a prop's sway, or "link"
    pins: tuple[str, ...]  # the node at each pin, from pin 1
    stands_for: str


class Assembly(NamedTuple):
    """The supply lies between the nodes `SUPPLY` and `GROUND`."""

    supply: float  # volts; 0 where the EMFs are the only sources
    series: str
    tolerance: float  # per cent
    parts: list[Part]
    test_points: list[str]  # the nodes that a meter's lead must reach, other than the ground
    moving_lead: str | None  # the node from which a loose lead goes to one test point at a time, if there is one
    sketch: tuple[
        tuple[str, float, float], ...
    ] = ()  # where nodes lie in the frame's picture: rightward and up, 0 to 1


def members_text(names: list[str]) -> str:
    """What a part stands for, such as: members 'AB', 'BC'."""
    noun = "members" if len(names) > 1 else "member"
    return f"{noun} {listing(names)}"
