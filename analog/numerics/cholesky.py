"""The Cholesky factors of a large sparse matrix, by nested dissection and dense fronts.

A separator parts the unknowns in two, and each half is parted again. The halves are eliminated first, and each leaves
a dense block on the separators around it. All the arithmetic is then LAPACK's, and for a block-shaped frame of n
joints it grows as n², where that of a band grows as n^(7/3).

SciPy has no sparse Cholesky: at 19,000 members SuperLU takes 15 times as long, and at 46,000 a band takes 3 times.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import blas, lapack
from scipy.sparse.csgraph import connected_components, dijkstra

SMALLEST = 250  # unknowns that are not worth parting
BALANCE = 0.3  # the least share of the unknowns on either side of a separator

Indices = NDArray[np.intp]


class Front(NamedTuple):
    """The factor's columns for one separator, in the order of elimination."""

    own: slice
    beyond: Indices  # the later unknowns that these touch
    diagonal: NDArray[Any]  # (own, own), lower triangular
    below: NDArray[Any]  # (beyond, own)


def dissected(matrix: Any) -> Callable[[NDArray[Any]], NDArray[Any]]:
    """A function that solves `matrix @ x = b`, for a positive definite matrix."""
    graph, separators = (abs(matrix) + abs(matrix.T)).tocsr(), list[tuple[Indices, int]]()
    _dissect(graph, np.arange(graph.shape[0]), separators)
    order = np.concatenate([unknowns for unknowns, _ in separators])
    fronts = _fronts(matrix.tocsr()[order][:, order], [(len(unknowns), parts) for unknowns, parts in separators])

    def solve(right: NDArray[Any]) -> NDArray[Any]:
        x = right[order].reshape(len(order), -1).astype(float)
        for own, beyond, diagonal, below in fronts:
            x[own] = blas.dtrsm(1.0, diagonal, x[own], lower=1)
            x[beyond] -= below @ x[own]
        for own, beyond, diagonal, below in reversed(fronts):
            x[own] = blas.dtrsm(1.0, diagonal, x[own] - below.T @ x[beyond], lower=1, trans_a=1)
        return x[np.argsort(order)].reshape(right.shape)

    return solve


def _dissect(graph: Any, unknowns: Indices, separators: list[tuple[Indices, int]]) -> None:
    """Append each separator after its halves, with their count."""
    side = _sides(graph) if len(unknowns) > SMALLEST else np.zeros(len(unknowns))
    halves = [half for half in (np.flatnonzero(side < 0), np.flatnonzero(side > 0)) if half.size]
    for half in halves:
        _dissect(graph[half][:, half], unknowns[half], separators)
    separators.append((unknowns[side == 0], len(halves)))


def _sides(graph: Any) -> NDArray[Any]:
    """−1 or +1 for each unknown, and 0 on the separator: the thinnest layer well inside, seen from a far end."""
    steps = dijkstra(graph, indices=0, unweighted=True)
    if np.isinf(steps).any():
        return _by_pieces(graph)
    steps = dijkstra(graph, indices=steps.argmax(), unweighted=True).astype(int)
    links = graph.tocoo()
    leads_on = np.zeros(len(steps), dtype=bool)
    leads_on[links.row[steps[links.col] > steps[links.row]]] = True
    reached = np.cumsum(np.bincount(steps)) / len(steps)
    first, last = np.searchsorted(reached, [BALANCE, 1 - BALANCE])
    if first == steps.max():  # nearly all are neighbours
        return np.zeros(len(steps))
    layer = first + np.bincount(steps[leads_on])[first : last + 1].argmin()
    return np.where(steps > layer, 1, np.where((steps == layer) & leads_on, 0, -1))


def _by_pieces(graph: Any) -> NDArray[Any]:
    """The same for a graph that is in pieces already."""
    _, piece = connected_components(graph, directed=False)
    reached = np.cumsum(np.bincount(piece))[:-1]
    return np.where(piece <= np.abs(reached - len(piece) / 2).argmin(), -1, 1)


def _fronts(matrix: Any, separators: list[tuple[int, int]]) -> list[Front]:
    """For a matrix in the order of elimination, and each separator's size and count of halves."""
    fronts, left_over, first = [], list[tuple[Indices, NDArray[Any]]](), 0
    for size, halves in separators:
        own = slice(first, first + size)
        first = own.stop
        rows = matrix[own].tocoo()
        blocks = [left_over.pop() for _ in range(halves)]
        touched = np.unique(np.concatenate([rows.col, *(unknowns for unknowns, _ in blocks)]))
        beyond = touched[touched >= own.stop]
        unknowns = np.concatenate([np.arange(own.start, own.stop), beyond])
        later = rows.col >= own.start
        front = np.zeros((len(unknowns),) * 2, order="F")
        front[np.searchsorted(unknowns, rows.col[later]), rows.row[later]] = rows.data[later]
        while blocks:
            _add_lower(front, unknowns, *blocks.pop())
        rest = front[size:, size:]
        if size:
            diagonal, failure = lapack.dpotrf(front[:size, :size], lower=1)
            if failure:
                raise np.linalg.LinAlgError("the matrix is not positive definite")
            below = blas.dtrsm(1.0, diagonal, front[size:, :size], side=1, lower=1, trans_a=1)
            rest = blas.dsyrk(-1.0, below, 1.0, rest, lower=1) if beyond.size else rest
            fronts.append(Front(own, beyond, diagonal, below))
        left_over.append((beyond, rest))
    return fronts


def _add_lower(front: NDArray[Any], unknowns: Indices, own: Indices, block: NDArray[Any]) -> None:
    """Add the lower triangle of a block on its `own` unknowns, a run of neighbouring columns at a time."""
    places = np.searchsorted(unknowns, own)
    starts = np.flatnonzero(np.diff(places, prepend=-2) != 1).tolist()
    for start, stop in zip(starts, [*starts[1:], len(places)], strict=False):
        front.T[places[start] : places[start] + stop - start, places[start:]] += block.T[start:stop, start:]
