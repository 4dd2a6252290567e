"""The shape of each kind of component: its pads, its outline and the places of its labels.

The router relies on one rule. Pads lie in rows of one or two; the first of a row is at x = 0, and each pad has a lane
of its own along which a track can run to the right without meeting another pad.
"""

from typing import NamedTuple

Point = tuple[float, float]

PIN_PITCH = 2.54
TEXT_SIZE = 1.0


class Pad(NamedTuple):
    x: float
    y: float
    drop: float = 0.0  # how far below the pad its lane lies
    diameter: float = 1.5
    drill: float = 0.8


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.top - margin, self.right + margin, self.bottom + margin)

    def outline(self) -> list[Point]:
        left, top, right, bottom = self
        return [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]


class Footprint(NamedTuple):
    name: str
    pads: list[Pad]  # from pin 1
    courtyard: Box  # the room that the component and its lanes need
    strokes: list[list[Point]]  # on the silk screen
    reference_at: Point  # where the text begins
    value_at: Point
    marks: tuple[tuple[str, Point], ...] = ()
    keyed: bool = False  # whether pin 1 is square


RESISTOR = Footprint(
    "Resistor_Axial_P10.16mm",
    [Pad(0, 0, drop=1.27), Pad(4 * PIN_PITCH, 0)],
    Box(-1, -1.45, 11.15, 1.45),
    [Box(1.8, -1.15, 8.36, 1.15).outline(), [(1.1, 0), (1.8, 0)], [(8.36, 0), (9.06, 0)]],
    reference_at=(11.2, 0),
    value_at=(2.7, 0),
)
CAPACITOR = Footprint(
    "Capacitor_Ceramic_P5.08mm",
    [Pad(0, 0, drop=1.27), Pad(2 * PIN_PITCH, 0)],
    Box(-1.4, -1.9, 6.5, 1.9),
    [Box(-1.15, -1.6, 6.23, 1.6).outline(), [(2.2, -0.9), (2.2, 0.9)], [(2.88, -0.9), (2.88, 0.9)]],
    reference_at=(6.6, -0.85),
    value_at=(6.6, 0.85),
)
HEADER = Footprint(
    "Header_1x02_P2.54mm",
    [Pad(0, 0, 1.4, 1.7, 1.0), Pad(PIN_PITCH, 0, 0, 1.7, 1.0)],
    Box(-1.5, -2.4, 4.1, 2.4),
    [Box(-1.27, -1.27, 3.81, 1.27).outline()],
    reference_at=(4.3, -0.85),
    value_at=(4.3, 0.85),
)
KEYED_HEADER = HEADER._replace(
    name="Header_1x02_P2.54mm_Keyed",
    strokes=[*HEADER.strokes, [(-1.27, -1.75), (1, -1.75)]],  # the header hides its square pad, but not this bar
    keyed=True,
)
WIRE_LOOP = Footprint(
    "TestPoint_WireLoop_P5.08mm",
    [Pad(0, 0, 1.4, 1.7, 1.0), Pad(2 * PIN_PITCH, 0, 0, 1.7, 1.0)],
    Box(-1.4, -2.4, 6.5, 2.4),
    [[(0, -1.2), (0.6, -1.8), (4.48, -1.8), (5.08, -1.2)]],
    reference_at=(6.3, -0.85),
    value_at=(6.3, 0.85),
)
SOCKET = Footprint(
    "Socket_1x01",
    [Pad(0, 0, 0, 1.7, 1.0)],
    Box(-1.5, -2.4, 1.5, 2.4),
    [Box(-1.27, -1.27, 1.27, 1.27).outline()],
    reference_at=(1.8, -0.85),
    value_at=(1.8, 0.85),
)
TERMINAL_BLOCK = Footprint(
    "TerminalBlock_1x02_P5.08mm",
    [Pad(0, 0, 0, 2.4, 1.3), Pad(0, 2 * PIN_PITCH, 0, 2.4, 1.3)],
    Box(-4.5, -3.2, 4.5, 8.3),
    [Box(-4.2, -2.8, 4.2, 7.88).outline()],
    reference_at=(9.5, 2.54),
    value_at=(4.8, 0),
    marks=(("GND", (4.8, 2 * PIN_PITCH)),),
    keyed=True,
)
MOUNTING_HOLE = Footprint("MountingHole_M3", [], Box(-3.2, -3.2, 3.2, 3.2), [], (0, 0), (0, 0))


def dual_in_line(pins: int) -> Footprint:
    """Seen from above with the notch at the top, its pins run down the left side and up the right."""
    rows = [row * PIN_PITCH for row in range(pins // 2)]
    pads = [Pad(0, y, drop=PIN_PITCH / 2) for y in rows] + [Pad(3 * PIN_PITCH, y) for y in reversed(rows)]
    body = Box(1.2, -1.3, 6.42, rows[-1] + 1.3)
    notch = [(2.8, body.top), (3.2, -0.3), (4.42, -0.3), (4.82, body.top)]
    courtyard = Box(-1.5, -2.2, 9.1, rows[-1] + 2.2)
    return Footprint(f"DIP-{pins}_W7.62mm", pads, courtyard, [body.outline(), notch], (9.2, 0), (9.2, 1.7), keyed=True)


def text_width(text: str) -> float:
    """No less than the text takes in KiCad's stroke font."""

    def width(character: str) -> float:
        if not (character.isascii() and character.isalnum()) or character in "mwMW":
            return 0.8 if character in " _.," else 1.6
        return 1.1 if character.isupper() else 1.0

    return TEXT_SIZE * sum(map(width, text))
