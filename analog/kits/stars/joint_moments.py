"""Moments on joints turned into EMFs, since a cell is no source of current.

A moment on a joint is put on the very end of a member instead, where it is a load like any other and has its φ⁰. That
end's real moment is then its current plus this known part. A twisted member cannot hold such a moment, and hands it on
to its other joint.
"""

import networkx as nx
import numpy as np

from analog.numerics.arrays import Array
from analog.solvers.circuit.pieces import Piece

GROUNDED = -1


def outlets(pieces: list[Piece], is_terminal: Array) -> dict[int, tuple[int, int]]:
    """For each terminal that has a way to the ground, the piece and port by which the stiffest one starts.

    The terminals come farthest first, so that each is listed before any to which it hands its moment on.
    """
    ways = nx.MultiDiGraph()
    ways.add_node(GROUNDED)
    for number, piece in enumerate(pieces):
        for port, freedom in enumerate(piece.freedoms):
            if is_terminal[freedom]:
                far = piece.freedoms[1 - port] if is_twisted(piece) else None
                source = far if far is not None and is_terminal[far] else GROUNDED
                ways.add_edge(source, freedom, key=(number, port), weight=1 / piece.conductance[port, port])
    paths = nx.single_source_dijkstra_path(ways, GROUNDED)
    found = {}
    for path in sorted((path for path in paths.values() if len(path) > 1), key=len, reverse=True):
        parallel = ways[path[-2]][path[-1]]
        found[path[-1]] = min(parallel, key=lambda key: parallel[key]["weight"])
    return found


def known_moments(pieces: list[Piece], moments: Array, ways_out: dict[int, tuple[int, int]]) -> list[Array]:
    """For each piece, shaped (ports, states): what of its moments is no current. `moments` is (freedoms, states)."""
    known = [-piece.torques for piece in pieces]
    left = moments.copy()
    for piece, own in zip(pieces, known, strict=True):
        left[piece.freedoms] -= own
    for freedom, (number, port) in ways_out.items():
        piece = pieces[number]
        known[number][port] += left[freedom]
        if is_twisted(piece):
            handed_on = left[freedom] * np.sign(piece.conductance[0, 1])
            known[number][1 - port] += handed_on
            left[piece.freedoms[1 - port]] -= handed_on
    return known


def is_twisted(piece: Piece) -> bool:
    """Whether it is one resistor between two joints."""
    return piece.star is not None and piece.star.leg == np.inf
