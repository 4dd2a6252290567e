"""The symbols of a circuit that is drawn on a frame's own geometry. Points are on the paper."""

import numpy as np

from analog.drawing.canvas import BLUE, INK, RED, Canvas
from analog.drawing.outline import three_digits
from analog.numerics.arrays import Array

ZIGZAG = np.array([0, 1, -1, 1, -1, 1, -1, 0])
QUARTER_TURN = np.array([[0, 1], [-1, 0]])
GREY, GREEN = "#555555", "#0b6b5a"
MOST_READINGS = 24  # of each kind
PREFIXES = {-4: "p", -3: "n", -2: "µ", -1: "m", 1: "k", 2: "M", 3: "G"}  # by power of a thousand


def most_voltages(canvas: Canvas) -> int:
    """How many nodes get their reading written beside them."""
    return MOST_READINGS // 2 if canvas.busy else MOST_READINGS


def metered(value: float, unit: str) -> str:
    """Three digits of an electrical value, with a prefix where that is shorter."""
    size = float(f"{abs(value):.3g}")
    power = 0 if not size or 0.1 <= size < 1000 else int(np.floor(np.log10(size) / 3))
    if power not in PREFIXES:
        return f"{three_digits(value)} {unit}"
    return f"{three_digits(value / 1000.0**power)} {PREFIXES[power]}{unit}"


def unit_vector(step: Array) -> Array:
    """The unit vector along a step."""
    return step / (np.linalg.norm(step) or 1.0)


def zigzag(first: Array, last: Array) -> Array:
    """A resistor between two points."""
    steps = np.concatenate([[0], (np.arange(6) + 0.5) / 6, [1]])
    return first + steps[:, None] * (last - first) + 0.18 * ZIGZAG[:, None] * ((last - first) @ QUARTER_TURN)


class Symbols:
    """Gathers a circuit's symbols and values, to draw each kind at once and label the largest first."""

    def __init__(self, canvas: Canvas) -> None:
        self.canvas = canvas
        self.wires: list[Array] = []
        self.transformers: list[Array] = []
        self._currents: list[tuple[float, Array, Array]] = []
        self._emfs: list[tuple[float, Array, Array]] = []
        self._ohms: list[tuple[Array, str]] = []

    def to_ground(self, start: Array, direction: Array, points: float, bare: bool = False) -> None:
        """A leg of the given length, with a resistor in it unless it is bare, and the ground's symbol."""
        reach = direction * points * self.canvas.point
        leg = 0.4 * reach if bare else reach
        side = 0.07 * reach @ QUARTER_TURN
        self.wires += [start + leg + 0.09 * k * reach + np.outer([-1, 1], side) * (3 - k) for k in range(3)]
        self.wires.append(
            np.vstack([start, *([] if bare else zigzag(start + 0.2 * leg, start + 0.8 * leg)), start + leg])
        )

    def current(self, at: Array, direction: Array, amperes: float) -> None:
        """An arrow the way that a current flows; it is positive along the direction."""
        if amperes:
            self._currents.append((abs(amperes), at, np.sign(amperes) * unit_vector(direction)))

    def feed(self, node: Array, direction: Array, amperes: float) -> None:
        """A load on a joint: a current fed into its node, by a lead in the given direction."""
        if amperes:
            lead = 26 * self.canvas.point * direction
            self.wires.append(np.array([node, node + lead]))
            self.current(node + 0.75 * lead, -direction, amperes)

    def emf(self, at: Array, direction: Array, drop: float) -> None:
        """A source across which the voltage drops along the direction."""
        if drop:
            self._emfs.append((abs(drop), at, -np.sign(drop) * unit_vector(direction)))

    def resistance(self, at: Array, ohms: list[float]) -> None:
        """The value of some resistors that lie together: once if they are alike, and otherwise only their number."""
        if not ohms or not np.isfinite(ohms).all():  # an open arm
            return
        values = {metered(each, "Ω") for each in ohms}
        if len(values) > 1:
            text = f"{len(ohms)} resistors"
        elif len(ohms) > 1:
            text = f"{len(ohms)} × {values.pop()}"
        else:
            text = values.pop()
        self._ohms.append((at, text))

    def draw(self) -> None:
        """Put all that was gathered on the canvas."""
        canvas = self.canvas
        step = canvas.point * (0.7 if canvas.busy else 1)
        canvas.lines(self.wires, INK, 1.0)
        canvas.marks(np.array(self.transformers), "D", 7, "#d5efe9", mec=GREEN)
        canvas.marks(np.array([at for _, at, _ in self._emfs]), "o", 11, "white", mec=RED, mew=1.2)
        canvas.marks(np.array([at + 2.3 * step * way for _, at, way in self._emfs]), "+", 4, RED, mec=RED, mew=0.8)
        if self._currents:
            _, centres, ways = map(np.array, zip(*self._currents, strict=True))
            canvas.arrows(centres - 5 * step * ways, centres + 5 * step * ways, BLUE, 1.4)
        most = MOST_READINGS // 4 if canvas.busy else MOST_READINGS
        for found, unit, color in ((self._currents, "A", BLUE), (self._emfs, "V", RED)):
            for value, at, _ in sorted(found, key=lambda each: -each[0])[:most]:
                canvas.label(at, metered(value, unit), color=color, size=7)
        for at, text in self._ohms[:most]:
            canvas.label(at, text, color=GREY, size=7)
