"""Which readings are taken.

The supply feeds one node at a time through a known resistor. The voltage there and at each neighbour settles every
branch's conductance; a few more readings tell a wrong reading from a wrong part.
"""

import networkx as nx
import numpy as np

from analog.kits.measuring.kit import Board
from analog.kits.parts.assembly import SUPPLY
from analog.numerics.arrays import Array
from analog.spice.deck import GROUND

READ_TWICE = 8  # in format 1, a network of up to this many joints has each pair read both ways


def plan(board: Board) -> list[tuple[str, str]]:
    """The fed node and the probe of every reading, in the order in which they are taken."""
    graph = nx.empty_graph(board.nodes)
    graph.add_edges_from(branch.nodes for branch in board.branches if GROUND not in branch.nodes)
    readings = []
    for nodes in board.networks():
        for number, fed in enumerate(nodes):
            distances = nx.single_source_shortest_path_length(graph, fed, cutoff=2)
            near = [node for node in nodes[number:] if distances.get(node) == 1]
            if fed == nodes[-1]:
                spare = [node for node in nodes if distances.get(node) == 1][-1:]
            else:
                spare = [node for node in nodes[number:] if distances.get(node) == 2][:1]
            readings += [(fed, probe) for probe in nodes if probe in (fed, *near, *spare)]
    first, last = readings[0][0], readings[-1][0]
    return list(dict.fromkeys([(first, SUPPLY), *readings, (last, SUPPLY)]))


def plan_of_format_1(board: Board) -> list[tuple[str, str]]:
    """The supply and the whole network at every step."""
    own = {terminal.node for terminal in board.terminals}
    readings = []
    for nodes in board.networks():
        feeds = [node for node in nodes if node in own]
        for number, fed in enumerate(feeds):
            known = feeds[:number] if len(feeds) > READ_TWICE else []
            readings += [(fed, probe) for probe in [SUPPLY, *nodes] if probe not in known]
    return readings


def incidence_of(board: Board) -> Array:
    """Shaped (nodes, branches): 1 where a branch starts, and −1 where it ends."""
    index = {node: number for number, node in enumerate([*board.nodes, GROUND])}
    incidence = np.zeros((len(index), len(board.branches)))
    for number, branch in enumerate(board.branches):
        incidence[[index[node] for node in branch.nodes], number] = 1, -1
    return incidence[:-1]
