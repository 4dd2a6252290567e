"""A kit's networks as schematics: a level wire for each node, with its resistors hanging from it."""

from collections import defaultdict

import schemdraw
from schemdraw import elements

from analog.kits.measuring.kit import Board
from analog.kits.parts.resistors import Branch, Resistor, ohms_text
from analog.spice.deck import GROUND

PITCH, LENGTH = 2.0, 2.0  # between resistors, and of one
ROW = 2 * LENGTH + 1.7
MOST_WIRED = 6  # nodes; in a larger network a branch ends at a named tag, since wires would be too many to follow
WIDTH = 22.0  # at which the rows of a tagged network wrap


def schematics(board: Board) -> dict[str, bytes]:
    """An SVG file for each network, by the axes that it serves."""
    return {name: _schematic(board, nodes, len(nodes) <= MOST_WIRED) for name, nodes in networks_by_axes(board).items()}


def printable_schematics(board: Board, whole: dict[str, bytes]) -> dict[str, list[bytes]]:
    """The `whole` schematics, with that of a large network drawn again in parts that each fit a page."""
    pages = {}
    for name, nodes in networks_by_axes(board).items():
        if len(nodes) <= MOST_WIRED:
            pages[name] = [whole[name]]
        else:
            parts = (nodes[first : first + MOST_WIRED] for first in range(0, len(nodes), MOST_WIRED))
            pages[name] = [_schematic(board, part, wired=False) for part in parts]
    return pages


def networks_by_axes(board: Board) -> dict[str, list[str]]:
    """The nodes of each network, by the axes that it serves."""
    axis = {node: terminal.axis for terminal in board.terminals for node in (terminal.node, terminal.mirror)}
    grouped: dict[str, list[str]] = defaultdict(list)
    for nodes in board.networks():
        grouped["".join(sorted({axis[node] for node in nodes}))] += nodes
    return grouped


def _schematic(board: Board, nodes: list[str], wired: bool) -> bytes:
    drawing = schemdraw.Drawing(canvas="svg", show=False, fontsize=11, lw=1.4, bgcolor="white", margin=0.5)
    _draw_feed(drawing, board)
    leftmost = dict.fromkeys(nodes, float("inf"))  # of the wires that come down to each node
    x, y = 0.0, 0.0
    for row, node in enumerate(nodes):
        own = [branch for branch in board.branches if min(set(branch.nodes) - {GROUND}, key=board.nodes.index) == node]
        if wired:
            y = -row * ROW
        elif not own:
            continue
        elif x + sum(map(_width, own)) > WIDTH:
            x, y = 0.0, y - ROW - 1.2
        start = min(leftmost[node], x) - 1.0
        for branch in own:
            (far,) = set(branch.nodes) - {node}
            foot = _draw_branch(drawing, branch, x, y)
            if far == GROUND:
                drawing.add(elements.Ground().at(foot).right())
            elif wired:
                drawing.add(elements.Line().at(foot).to((x, -nodes.index(far) * ROW)).dot())
                leftmost[far] = min(leftmost[far], x)
            else:
                drawing.add(elements.Dot(open=True).at(foot).right().label(far, loc="bottom"))
            x += _width(branch)
        drawing.add(elements.Line().at((start, y)).to((max(x - PITCH, start + 1.0), y)))
        tag = elements.Dot(open=True).at((start, y)).right()
        drawing.add(tag.label(node, loc="left" if wired else "top", fontsize=14))
        x += 0.0 if wired else PITCH
    return drawing.get_imagedata("svg")


def _width(branch: Branch) -> float:
    return PITCH * (1 if branch.in_series else len(branch.resistors))


def _draw_feed(drawing: schemdraw.Drawing, board: Board) -> None:
    drawing.add(elements.Ground().at((-1.0, 2.5)).right())
    drawing.add(elements.SourceV().at((-1.0, 2.5)).to((-1.0, 4.5)).label(f"{board.supply:g} V"))
    drawing.add(elements.Line().to((1.0, 4.5)))
    drawing.add(elements.Dot(open=True).right().label("supply"))
    drawing.add(elements.Resistor().at((1.0, 4.5)).to((5.0, 4.5)).label(_label(board.feed)))
    drawing.add(elements.Arrow().to((6.5, 4.5)).label("moving lead, to one node at a time", loc="right"))


def _draw_branch(drawing: schemdraw.Drawing, branch: Branch, x: float, y: float) -> tuple[float, float]:
    """Hang the branch from a point, and return its lower end."""
    for number, resistor in enumerate(branch.resistors):
        top = (x, y - number * LENGTH) if branch.in_series else (x + number * PITCH, y)
        drawing.add(elements.Resistor().at(top).to((top[0], top[1] - LENGTH)))
        beside = elements.Label().at((top[0] + 0.3, top[1] - LENGTH / 2)).right()
        drawing.add(beside.label(_label(resistor), halign="left", ofst=0))
        if top[1] == y:
            drawing.add(elements.Dot().at(top))
    if not branch.in_series and len(branch.resistors) == 2:
        drawing.add(elements.Line().at((x + PITCH, y - LENGTH)).to((x, y - LENGTH)).dot())
    if not branch.in_series or len(branch.resistors) == 1:
        drawing.add(elements.Line().at((x, y - LENGTH)).to((x, y - 2 * LENGTH)))
    return x, y - 2 * LENGTH


def _label(resistor: Resistor) -> str:
    return f"{resistor.name}\n{ohms_text(resistor.ohms)}"
