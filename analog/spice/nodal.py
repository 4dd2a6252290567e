"""A symmetric matrix as a network: a node for each row, and a two-terminal part for each entry."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from analog.numerics.arrays import Array, Sparse
from analog.spice.deck import GROUND
from analog.spice.ordering import by_least_degree
from analog.spice.program import find_ngspice, has_klu

WORTH_ORDERING = 200  # nodes
OPEN_CIRCUIT = 1e-18  # of a node's own admittance, once that is scaled to about 1


class Link(NamedTuple):
    name: str
    first: str
    second: str
    admittance: float  # of either sign


def node_name(row: int) -> str:
    """The node of a row."""
    return f"n{row}"


def node_scales(matrix: Sparse) -> Array:
    """A factor for each row and column that brings the diagonal near 1.

    ngspice's pivot and convergence limits are absolute. The factors are powers of two, so they round nothing.
    """
    return np.ldexp(1.0, -np.frexp(np.sqrt(np.abs(matrix.diagonal())))[1])


def links_of(matrix: Sparse, may_order: bool = True) -> Iterator[Link]:
    """Minus each entry off the diagonal joins two nodes, and the sum of each row joins its node to the ground.

    ngspice numbers the nodes as it meets them, from the deck's last part back. So in a large network every node has a
    link to the ground, if only an open one, and these come last, in the reverse of the order that suits its solver.
    """
    entries = matrix.tocoo()
    linked = (entries.row < entries.col) & (np.abs(entries.data) > OPEN_CIRCUIT)
    rows, columns, values = (each[linked].tolist() for each in (entries.row, entries.col, entries.data))
    for row, column, entry in zip(rows, columns, values, strict=True):
        yield Link(f"{row}_{column}", node_name(row), node_name(column), -entry)
    leaks = matrix.sum(axis=1).tolist()
    ordered = may_order and matrix.shape[0] > WORTH_ORDERING and not has_klu(find_ngspice())
    for row in by_least_degree(matrix)[::-1].tolist() if ordered else range(len(leaks)):
        if abs(leaks[row]) > OPEN_CIRCUIT or ordered:
            yield Link(str(row), node_name(row), GROUND, leaks[row] or OPEN_CIRCUIT**2)


def node_voltages(run: dict[str, Array], nodes: int, points: int) -> Array:
    """A run's voltages, shaped (nodes, points). A node that it lacks reads 0, to which Kirchhoff's law will object."""
    voltages = np.zeros((nodes, points))
    for row in range(nodes):
        if len(volts := run.get(node_name(row), ())) == points:
            voltages[row] = volts
    return voltages
