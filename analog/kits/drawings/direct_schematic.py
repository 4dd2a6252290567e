"""A direct kit's schematic: a panel for each rotation and sway, with the resistors that balance its equation."""

import schemdraw
from schemdraw import elements

from analog.kits.direct.chip import DECOUPLING_FARADS, LT1014, chips
from analog.kits.direct.kit import MID, Amplifier, DirectBoard, Unknown
from analog.kits.parts.assembly import SUPPLY
from analog.kits.parts.resistors import Branch, Resistor, farads_text, ohms_text
from analog.spice.deck import GROUND

PITCH, LENGTH = 2.0, 1.8  # between resistors, and of one
HALF = LENGTH  # from a panel's centre line to each of its two wires


def direct_schematics(board: DirectBoard) -> dict[str, bytes]:
    """An SVG file for each unknown, named after its nodes, and one for the op-amps' supply. No part is drawn twice."""
    found = {stem(unknown): _panel(board, unknown) for unknown in board.unknowns}
    return found | ({"supply": _supply_panel(board)} if board.amplifiers else {})


def stem(unknown: Unknown) -> str:
    """What the names of its nodes begin with, such as "ux_b"."""
    return unknown.probe.rpartition("_")[0]


def amplifier_of(board: DirectBoard, unknown: Unknown) -> Amplifier | None:
    """The op-amp that drives it, if it has one."""
    feeding = {branch.nodes[0] for branch in board.branches if branch.nodes[1] == unknown.probe}
    return next((each for each in board.amplifiers if each.out in feeding), None)


def balanced_nodes(board: DirectBoard, unknown: Unknown) -> tuple[str, str]:
    """Those at which its equation holds: its own pair of nodes, or its op-amp's inputs."""
    amplifier = amplifier_of(board, unknown)
    return (amplifier.plus, amplifier.minus) if amplifier else (unknown.probe, unknown.against)


def _drawing() -> schemdraw.Drawing:
    return schemdraw.Drawing(canvas="svg", show=False, fontsize=11, lw=1.4, bgcolor="white", margin=0.4)


def _panel(board: DirectBoard, unknown: Unknown) -> bytes:
    """Two level wires, which are the unknown's pair of nodes or an op-amp's inputs. Branches go outwards to tags."""
    drawing = _drawing()
    amplifier = amplifier_of(board, unknown)
    wires = balanced_nodes(board, unknown)
    across = [branch for branch in board.branches if branch.nodes == wires]
    right = 0.0
    for node, side in zip(wires, (1, -1), strict=True):
        own = [branch for branch in board.branches if branch.nodes[0] == node and branch not in across]
        right = max(right, _fan(drawing, own, side * HALF, side))
    for branch in across:
        foot = _branch(drawing, branch, right, HALF, -1)
        drawing.add(elements.Line().at(foot).to((right, -HALF)).dot())
        right += _width(branch)
    for node, y in zip(wires, (HALF, -HALF), strict=True):
        drawing.add(elements.Line().at((-1, y)).to((right, y)))
        _tag(drawing, (-1, y), node, "left")
    if amplifier:
        right = _amplifier(drawing, board, amplifier, unknown, right)
    _meter(drawing, board, unknown, right)
    return drawing.get_imagedata("svg")


def _supply_panel(board: DirectBoard) -> bytes:
    drawing = _drawing()
    x = _fan(drawing, [branch for branch in board.branches if branch.nodes[0] == MID], 0, 1)
    drawing.add(elements.Line().at((-1, 0)).to((x - PITCH, 0)))
    _tag(drawing, (-1, 0), MID, "left")
    for chip in chips(board.amplifiers):
        label = f"C{chip[1:]}, {farads_text(DECOUPLING_FARADS)}\n{chip} pins 4 and 11"
        drawing.add(elements.Capacitor().at((x + 0.5, LENGTH)).to((x + 0.5, 0)))
        drawing.add(elements.Label().at((x + 1, LENGTH / 2)).right().label(label, halign="left", ofst=0))
        _tag(drawing, (x + 0.5, LENGTH), SUPPLY, "top")
        _tag(drawing, (x + 0.5, 0), GROUND, "bottom")
        x += 2 * PITCH
    for number, spare in enumerate(each for each in board.amplifiers if each.minus == each.out):
        symbol = _op_amp(drawing, board, spare, (1.0 + 4.5 * number, -2.6))
        _tag(drawing, symbol.in2, spare.plus, "left")
        drawing.add(elements.Wire("n", k=-1.0).at(symbol.in1).to(symbol.out))
    return drawing.get_imagedata("svg")


def _op_amp(
    drawing: schemdraw.Drawing, board: DirectBoard, amplifier: Amplifier, at: tuple[float, float]
) -> elements.Element:
    """With its + input uppermost, and its pins' numbers."""
    pins = chips(board.amplifiers)[amplifier.name[:-1]]
    out, minus, plus = next(
        numbers for numbers in ((1, 2, 3), (7, 6, 5), (8, 9, 10), (14, 13, 12)) if pins[numbers[0] - 1] == amplifier.out
    )
    symbol = elements.Opamp(leads=True).right().flip().at(at)
    for number, pin in ((plus, "in2"), (minus, "in1"), (out, "out")):
        symbol.label(str(number), loc=pin, ofst=(-0.25 if pin == "out" else 0.3, -0.5), halign="center", fontsize=9)
    drawing.add(symbol)
    drawing.add(elements.Label().at((at[0] + 1.9, at[1] + 1.3)).label(f"{amplifier.name}, {LT1014.name}", ofst=0))
    return symbol


def _amplifier(
    drawing: schemdraw.Drawing, board: DirectBoard, amplifier: Amplifier, unknown: Unknown, x: float
) -> float:
    """The op-amp, and under its output the resistors that lead to the meter. Returns where the meter goes."""
    symbol = _op_amp(drawing, board, amplifier, (x, 0))
    drawing.add(elements.Line().at((x, HALF)).to(symbol.in2))
    drawing.add(elements.Line().at((x, -HALF)).to(symbol.in1))
    (branch,) = (branch for branch in board.branches if branch.nodes[0] == amplifier.out)
    x = symbol.out[0] + 1.0
    drawing.add(elements.Line().at(symbol.out).to((x, 0)))
    _tag(drawing, (x, 0), amplifier.out, "bottom")
    right = x + _width(branch) + 1
    top = _branch(drawing, branch, x, 0, 1)
    drawing.add(elements.Wire("-|").at(top).to((right, HALF)))
    _tag(drawing, (right, top[1]), unknown.probe, "top")
    _tag(drawing, (right, -HALF), unknown.against, "bottom")
    return right


def _meter(drawing: schemdraw.Drawing, board: DirectBoard, unknown: Unknown, x: float) -> None:
    drawing.add(elements.MeterV().at((x, -HALF)).to((x, HALF)))
    for text, y in (("red", 0.9), ("black", -0.9)):
        drawing.add(elements.Label().at((x + 0.15, y)).right().label(text, halign="left", ofst=0, fontsize=9))
    for prop in (prop for prop in board.props if prop.nodes == (unknown.probe, unknown.against)):
        for y in (HALF, -HALF):
            drawing.add(elements.Line().at((x, y)).to((x + PITCH, y)))
        drawing.add(elements.Switch().at((x + PITCH, HALF)).to((x + PITCH, -HALF)).label(f"prop\n{prop.name}", "bot"))


def _fan(drawing: schemdraw.Drawing, branches: list[Branch], y: float, side: int) -> float:
    """Stand the branches on a wire, or hang them from it, and return the room that they take."""
    x = 0.0
    for branch in branches:
        _tag(drawing, _branch(drawing, branch, x, y, side), branch.nodes[1], "top" if side > 0 else "bottom")
        x += _width(branch)
    return x


def _tag(drawing: schemdraw.Drawing, at: tuple[float, float], node: str, side: str) -> None:
    if node == GROUND:
        drawing.add(elements.Ground().at(at).theta(180 if side == "top" else 0))
    else:
        drawing.add(elements.Dot(open=True).at(at).right().label(node, loc=side))


def _width(branch: Branch) -> float:
    """With room for the name at its far end."""
    return max(PITCH * (1 if branch.in_series else len(branch.resistors)), 0.2 * len(branch.nodes[1]))


def _branch(drawing: schemdraw.Drawing, branch: Branch, x: float, y: float, side: int) -> tuple[float, float]:
    """Draw it upwards or downwards from a point, and return its far end."""
    step = side * LENGTH
    drawing.add(elements.Dot().at((x, y)))
    for number, resistor in enumerate(branch.resistors):
        start = (x, y + number * step) if branch.in_series else (x + number * PITCH, y)
        _resistor(drawing, resistor, *start, step)
    if branch.in_series:
        return x, y + 2 * step
    if len(branch.resistors) == 2:
        for level in (y, y + step):
            drawing.add(elements.Line().at((x + PITCH, level)).to((x, level)))
    return x, y + step


def _resistor(drawing: schemdraw.Drawing, resistor: Resistor, x: float, y: float, step: float) -> None:
    drawing.add(elements.Resistor().at((x, y)).to((x, y + step)))
    label = f"{resistor.name}\n{ohms_text(resistor.ohms)}"
    drawing.add(elements.Label().at((x + 0.3, y + step / 2)).right().label(label, halign="left", ofst=0))
