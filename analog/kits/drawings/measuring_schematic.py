"""A measuring kit's schematic: whole if it fits a page, or else its networks in panels that each do."""

from collections import defaultdict

from analog.kits.drawings.ladder_schematic import Ladder, fits_a_page, power_supply, resistors, svg_of
from analog.kits.measuring.kit import Board
from analog.kits.parts.assembly import SUPPLY
from analog.kits.parts.resistors import Branch
from analog.spice.deck import GROUND


def schematics(board: Board) -> dict[str, bytes]:
    """SVG files: "whole", or one for the "feed" and those of each network, named such as "x", or "x-1" and "x-2"."""
    resistor = resistors(Branch(board.feed.nodes, [board.feed], ""))._replace(nodes=(SUPPLY, "moving lead"))
    feed = Ladder([SUPPLY], [power_supply(board.supply), resistor])
    networks = networks_by_axes(board)
    if fits_a_page(whole := [*(_ladder(board, nodes) for nodes in networks.values()), feed]):
        return {"whole": svg_of(whole)}
    found = {"feed": svg_of([feed])}
    for name, nodes in networks.items():
        panels = _panels(board, nodes)
        for number, panel in enumerate(panels, start=1):
            found[f"{name}-{number}" if len(panels) > 1 else name] = svg_of([panel])
    return found


def networks_by_axes(board: Board) -> dict[str, list[str]]:
    """The nodes of each network, by the axes that it serves."""
    axis = {node: terminal.axis for terminal in board.terminals for node in (terminal.node, terminal.mirror)}
    grouped: dict[str, list[str]] = defaultdict(list)
    for nodes in board.networks():
        grouped["".join(sorted({axis[node] for node in nodes}))] += nodes
    return grouped


def _panels(board: Board, nodes: list[str]) -> list[Ladder]:
    """As many nodes to each as fit a page."""
    groups: list[list[str]] = [[]]
    for node in nodes:
        if groups[-1] and not fits_a_page([_ladder(board, [*groups[-1], node])]):
            groups.append([])
        groups[-1].append(node)
    return [_ladder(board, group) for group in groups if _branches(board, group)]


def _ladder(board: Board, nodes: list[str]) -> Ladder:
    return Ladder(nodes, [resistors(branch) for branch in _branches(board, nodes)])


def _branches(board: Board, nodes: list[str]) -> list[Branch]:
    """A branch is drawn with the earlier of its two nodes."""
    order = {node: number for number, node in enumerate([*board.nodes, GROUND])}
    return [branch for branch in board.branches if min(branch.nodes, key=order.__getitem__) in nodes]
