"""Roughly where each node belongs, before any part is fitted: neighbours together, or in the frame's shape."""

from collections import Counter
from math import ceil
from typing import NamedTuple

import networkx as nx

from analog.kits.layout.grid import BOARD_COLUMNS
from analog.kits.layout.holes import LAST_COLUMN, RAILS
from analog.kits.parts.assembly import Assembly

FIRST_COLUMN = 5
WIDTH = LAST_COLUMN - 2 - FIRST_COLUMN  # the columns of a board that homes are spread over
COLUMNS_PER_STRIP = 1.6
SKETCH_WIDTH = 27  # the fewest columns in which a frame keeps its shape


class Home(NamedTuple):
    column: int  # along the boards laid end to end
    upper: bool | None = None  # whether above the middle, for a node of the sketch


def holes_wanted(assembly: Assembly) -> Counter[str]:
    """By node: for legs, loose wires and leads."""
    wanted = Counter(node for part in assembly.parts for node in part.pins)
    wanted.update(assembly.test_points)
    if assembly.moving_lead:
        wanted.update([assembly.moving_lead, *assembly.test_points])
    return wanted


def fewest_strips(holes: int) -> int:
    """A strip has five holes, and a jumper to another takes one of each."""
    return max(1, ceil((holes - 2) / 3))


def homes_of(assembly: Assembly) -> dict[str, Home]:
    """For every node but the rails'. A network starts a new board if that saves it from being split."""
    strips = {node: fewest_strips(count) for node, count in holes_wanted(assembly).items() if node not in RAILS}
    sketch = {node: (x, y) for node, x, y in assembly.sketch}
    homes: dict[str, Home] = {}
    start = 0.0
    for nodes in _networks(assembly, list(strips)):
        count = sum(strips[node] for node in nodes)
        width = count * COLUMNS_PER_STRIP
        drawn = {node: sketch[node] for node in nodes if node in sketch}
        if len(drawn) > 1:
            width = max(width, SKETCH_WIDTH)
        if WIDTH - start % WIDTH < width <= WIDTH:
            start += WIDTH - start % WIDTH
        passed = 0
        for node in nodes:
            homes[node] = Home(_column(start + width * (passed + strips[node] / 2) / count))
            passed += strips[node]
        if len(drawn) > 1:
            across, up = (_stretched(values) for values in zip(*drawn.values(), strict=True))
            for node, x, y in zip(drawn, across, up, strict=True):
                homes[node] = Home(_column(start + (width - 1) * x), y > 0.7)
        start += width
    return homes


def _column(along: float) -> int:
    board, column = divmod(int(along), WIDTH)
    return board * BOARD_COLUMNS + FIRST_COLUMN + column


def _stretched(values: tuple[float, ...]) -> list[float]:
    """From 0 to 1."""
    low, high = min(values), max(values)
    return [(value - low) / (high - low) if high > low else 1.0 for value in values]


def _networks(assembly: Assembly, nodes: list[str]) -> list[list[str]]:
    """The nodes of each set that parts join, other than through the rails, with neighbours close together."""
    graph = nx.empty_graph(nodes)
    for part in assembly.parts:
        nx.add_path(graph, [node for node in part.pins if node not in RAILS])
    networks: list[list[str]] = []
    for node in nodes:
        if not any(node in network for network in networks):
            networks.append(_in_line(graph, list(nx.dfs_preorder_nodes(graph, node))))
    return networks


def _in_line(graph: nx.Graph, nodes: list[str]) -> list[str]:
    """The barycentre heuristic: each node moves to the mean rank of itself and its neighbours, again and again."""
    for _ in range(20):
        rank = {node: number for number, node in enumerate(nodes)}
        mean = {node: (rank[node] + sum(map(rank.__getitem__, graph[node]))) / (1 + len(graph[node])) for node in nodes}
        nodes = sorted(nodes, key=mean.__getitem__)
    return nodes
