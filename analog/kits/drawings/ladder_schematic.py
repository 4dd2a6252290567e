"""Schematics as ladders: a level wire for each node, and upright parts between the wires."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate
from math import ceil
from typing import NamedTuple, Protocol

import schemdraw
from schemdraw import elements

from analog.kits.parts.assembly import SUPPLY
from analog.kits.parts.resistors import Branch, ohms_text
from analog.spice.deck import GROUND

PAGE_WIDTH, PAGE_HEIGHT = 30.0, 40.0  # what fits A4 or Letter paper with labels of 6 points
FONT, LETTER = 13, 0.2  # points, and the width of a letter
GRID = 0.45  # on which the rungs stand, so that two dots either coincide or are well apart
PITCH, LENGTH = 5 * GRID, 1.4  # between parts, and of one
LEAD, TAG, LANE = 0.3, 1.1, 0.5  # at each end of a part; under a ground or a name; and beside a wire that passes
OP_AMP_WIDTH = 4.4
BETWEEN_BLOCKS = 0.8

Point = tuple[float, float]


class Rung(NamedTuple):
    """What lies between two nodes: one part, or two in series or in parallel."""

    nodes: tuple[str, str]
    labels: list[str]
    symbol: type[elements.Element2Term] = elements.Resistor
    in_series: bool = True

    @property
    def length(self) -> float:
        return 2 * LEAD + LENGTH * (len(self.labels) if self.in_series else 1)

    @property
    def radius(self) -> float:
        """How far its symbol reaches to either side."""
        return 0.3 if self.symbol is elements.Resistor else 0.65

    @property
    def width(self) -> float:
        """To the right of its leads."""
        letters = max(len(line) for label in self.labels for line in label.split("\n"))
        return self.radius + LETTER * (letters + 1) + (0 if self.in_series else PITCH)


class Triangle(NamedTuple):
    """An op-amp."""

    label: str
    nodes: tuple[str, str, str]  # at its + input, its − input and its output
    pins: tuple[int, int, int]


class Block(Protocol):
    """A part of a schematic, which is joined to the others only by its nodes' names."""

    width: float
    height: float

    def draw(self, drawing: schemdraw.Drawing, left: float, top: float) -> None: ...


def resistors(branch: Branch) -> Rung:
    labels = [f"{part.name}\n{ohms_text(part.ohms)}" for part in branch.resistors]
    return Rung(branch.nodes, labels, in_series=branch.in_series or len(labels) == 1)


def power_supply(volts: float) -> Rung:
    return Rung((SUPPLY, GROUND), [f"{volts:g} V"], elements.SourceV)


class _Placed(NamedTuple):
    rung: Rung
    near: str  # the node whose wire it starts from
    far: str
    upward: bool
    x: float


class Ladder:
    """A rung to a node that has no wire here ends at that node's name, or at a ground. Grounds always hang down.

    An op-amp's three nodes must follow one another. Gap k lies above wire k.
    """

    def __init__(self, nodes: list[str], rungs: Sequence[Rung], op_amps: Sequence[Triangle] = ()) -> None:
        self._row = {node: row for row, node in enumerate(nodes)}
        self._margin = LETTER * max(map(len, nodes)) + 0.5
        self._filled = [self._margin + 0.2] * (len(nodes) + 1)
        self._heights = [LANE] + [2 * LANE] * (len(nodes) - 1) + [LEAD]
        self._rungs = [self._place(rung) for rung in sorted(rungs, key=self._span)]
        self._op_amps = [(each, self._place_op_amp(each)) for each in op_amps]
        self.width = max(self._filled)
        self.height = sum(self._heights)

    def _span(self, rung: Rung) -> int:
        """Short rungs go first, so that the wires end before the long ones pass."""
        rows = [self._row[node] for node in rung.nodes if node in self._row]
        return max(rows) - min(rows)

    def _place(self, rung: Rung) -> _Placed:
        near, far = sorted(rung.nodes, key=lambda node: self._row.get(node, len(self._row)))
        row = self._row[near]
        is_wired = far in self._row
        upward = not is_wired and far != GROUND and (far == SUPPLY or row == 0) and near != SUPPLY
        own = row if upward else row + 1
        passed = range(own + 1, self._row[far] + 1) if is_wired else range(0)
        overhang = 0.0 if is_wired else LETTER * len(far) / 2 + 0.1
        x = max([self._filled[own] + max(rung.radius, overhang), *(self._filled[gap] + LANE / 2 for gap in passed)])
        x = GRID * ceil(x / GRID - 1e-9)
        self._filled[own] = x + max(rung.width, overhang)
        for gap in passed:
            self._filled[gap] = x + LANE / 2
        self._heights[own] = max(self._heights[own], rung.length + (0 if is_wired else TAG))
        return _Placed(rung, near, far, upward, x)

    def _place_op_amp(self, op_amp: Triangle) -> float:
        row = self._row[op_amp.nodes[0]]
        x = max(self._filled[row : row + 3]) + LANE
        self._filled[row + 1] = self._filled[row + 2] = x + OP_AMP_WIDTH
        self._heights[row + 1] = max(self._heights[row + 1], 3.2)
        return x

    def draw(self, drawing: schemdraw.Drawing, left: float, top: float) -> None:
        level = {node: top - depth for node, depth in zip(self._row, accumulate(self._heights), strict=False)}
        joints: dict[str, list[float]] = defaultdict(list)
        for rung, near, far, upward, x in self._rungs:
            x += left
            end = _draw_rung(drawing, rung, x, level[near], 1 if upward else -1)
            joints[near] += [x] if rung.in_series else [x, x + PITCH]
            if far in level:
                wire(drawing, end, (x, level[far]))
                joints[far].append(x)
            else:
                tag(drawing, end, far, "top" if upward else "bottom")
        for op_amp, x in self._op_amps:
            plus, minus, out = (level[node] for node in op_amp.nodes)
            x += left
            for node, y, pin in zip(
                op_amp.nodes, (plus, minus, out), draw_op_amp(drawing, op_amp, (x, (plus + minus) / 2)), strict=True
            ):
                wire(drawing, pin, (pin[0], y))
                joints[node].append(pin[0])
        for node, xs in joints.items():
            *inner, last = sorted(round(x, 6) for x in xs)
            wire(drawing, (left + self._margin, level[node]), (last, level[node]))
            tag(drawing, (left + self._margin, level[node]), node, "left")
            for x in sorted(set(inner)):
                drawing.add(elements.Dot(radius=0.1).at((x, level[node])))


def fits_a_page(blocks: Sequence[Block]) -> bool:
    return all(
        left + block.width <= PAGE_WIDTH and depth + block.height <= PAGE_HEIGHT
        for block, (left, depth) in zip(blocks, _corners(blocks), strict=True)
    )


def svg_of(blocks: Sequence[Block]) -> bytes:
    drawing = schemdraw.Drawing(canvas="svg", show=False, fontsize=FONT, lw=1.5, bgcolor="white", margin=0.4)
    for block, (left, depth) in zip(blocks, _corners(blocks), strict=True):
        block.draw(drawing, left, -depth)
    return drawing.get_imagedata("svg")


def _corners(blocks: Sequence[Block]) -> list[Point]:
    """Each block's left edge and the depth of its top, when they are set like words in lines."""
    corners = []
    left = depth = bottom = 0.0
    for block in blocks:
        if left and left + block.width > PAGE_WIDTH:
            left, depth = 0.0, bottom
        corners.append((left, depth))
        left += block.width + BETWEEN_BLOCKS
        bottom = max(bottom, depth + block.height + BETWEEN_BLOCKS)
    return corners


def wire(drawing: schemdraw.Drawing, start: Point, end: Point) -> None:
    if abs(start[0] - end[0]) + abs(start[1] - end[1]) > 1e-6:
        drawing.add(elements.Line().at(start).to(end))


def tag(drawing: schemdraw.Drawing, at: Point, node: str, side: str) -> None:
    if node == GROUND:
        drawing.add(elements.Ground().at(at).right())
    else:
        drawing.add(elements.Dot(open=True, radius=0.1).at(at).right().label(node, loc=side))


def draw_op_amp(drawing: schemdraw.Drawing, op_amp: Triangle, at: Point) -> list[Point]:
    """With its + input uppermost, and its pins' numbers. Returns the ends of its three leads."""
    symbol = elements.Opamp(leads=True).right().flip().at(at)
    for number, pin in zip(op_amp.pins, ("in2", "in1", "out"), strict=True):
        symbol.label(str(number), loc=pin, ofst=(-0.25 if pin == "out" else 0.3, -0.5), halign="center", fontsize=10)
    drawing.add(symbol)
    _write(drawing, (at[0] + 1.5, at[1] + 1.2), op_amp.label)
    return [(pin.x, pin.y) for pin in (symbol.in2, symbol.in1, symbol.out)]


def _draw_rung(drawing: schemdraw.Drawing, rung: Rung, x: float, y: float, way: int) -> Point:
    """Draw it up or down from a point, and return its far end."""
    start, end = y + way * LEAD, y + way * (rung.length - LEAD)
    for number, label in enumerate(rung.labels):
        own_x, own_y = (x, start + way * number * LENGTH) if rung.in_series else (x + number * PITCH, start)
        low, high = sorted((own_y, own_y + way * LENGTH))
        drawing.add(rung.symbol().at((own_x, low)).to((own_x, high)))
        _write(drawing, (own_x + rung.radius, (low + high) / 2), label)
    wire(drawing, (x, y), (x, start))
    if not rung.in_series:
        wire(drawing, (x + PITCH, y), (x + PITCH, start))
        wire(drawing, (x + PITCH, end), (x, end))
        drawing.add(elements.Dot(radius=0.1).at((x, end)))
    wire(drawing, (x, end), (x, end + way * LEAD))
    return x, end + way * LEAD


def _write(drawing: schemdraw.Drawing, at: Point, text: str) -> None:
    drawing.add(elements.Label().at(at).right().label(text, halign="left", ofst=0))
