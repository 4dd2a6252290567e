"""Array types, quadrature, round-off, and the assembly of sparse matrices."""

from collections.abc import Callable, Iterable
from functools import cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Sparse: TypeAlias = Any  # a scipy.sparse array
Operator: TypeAlias = Callable[[Array], Array]

CANCELLED = 1e-11  # of a sum's terms: what is left below this is their round-off
UNCOUPLED = 1e-14  # of the diagonal


@cache
def gauss(count: int) -> tuple[Array, Array]:
    """Gauss-Legendre points and weights on the interval from 0 to 1."""
    points, weights = np.polynomial.legendre.leggauss(count)
    return (points + 1) / 2, weights / 2


def largest(values: Array, axis: int | tuple[int, ...] | None = None) -> Any:
    """The largest magnitude, or 0 where there are no values."""
    return np.abs(values).max(axis=axis, initial=0.0)


def without_cancelled(sums: Array, sizes: Array | float) -> Array:
    """The sums, with zeros where their terms, of the given sizes, have cancelled."""
    return np.where(np.abs(sums) > CANCELLED * sizes, sums, 0.0)


def without_round_off(blocks: Array) -> Array:
    """Symmetric blocks, with zeros for the entries that only round-off has put off the diagonal."""
    size = np.sqrt(np.abs(np.diagonal(blocks, axis1=1, axis2=2)))
    return np.where(np.abs(blocks) > UNCOUPLED * size[:, :, None] * size[:, None, :], blocks, 0.0)


def components(count: int, pairs: Array) -> Array:
    """For each of `count` items, the number of its connected set, given pairs that join two; in order of first items.

    Every solution needs this, and importing a graph library would take longer than solving a small frame.
    """
    lowest, (first, second) = np.arange(count), np.reshape(pairs, (-1, 2)).T
    while ((near := lowest[first]) != (far := lowest[second])).any():
        np.minimum.at(lowest, np.maximum(near, far), np.minimum(near, far))
        while ((further := lowest[lowest]) != lowest).any():
            lowest = further
    is_first = lowest == np.arange(count)
    return (np.cumsum(is_first) - 1)[lowest]


def indices_by_size(sizes: Iterable[int]) -> list[list[int]]:
    """The places of equal sizes, so that small arrays of one shape can be stacked and worked on at once."""
    places: dict[int, list[int]] = {}
    for index, size in enumerate(sizes):
        places.setdefault(size, []).append(index)
    return list(places.values())


def scatter(blocks: Array, rows: Array, columns: Array, shape: tuple[int, int]) -> Sparse:
    """The sparse sum of `blocks[k]`, each placed at `rows[k]` by `columns[k]`."""
    from scipy import sparse

    # Whole rows of blocks are put in order here, which is quicker than SciPy's way through single entries.
    order = np.argsort(rows, axis=None, kind="stable")
    block, row = np.unravel_index(order, rows.shape)
    lines = blocks[block, row]
    line, column = np.nonzero(lines)
    starts = np.searchsorted(rows[block, row][line], np.arange(shape[0] + 1))
    matrix = sparse.csr_array((lines[line, column], columns[block[line], column], starts), shape=shape)
    matrix.sum_duplicates()
    return matrix


def along_diagonal(blocks: Array) -> Sparse:
    """The sparse matrix with the square blocks along its diagonal."""
    from scipy import sparse

    count, width, _ = blocks.shape
    block, row, column = np.nonzero(blocks)
    starts = np.searchsorted(width * block + row, np.arange(count * width + 1))
    entries = (blocks[block, row, column], width * block + column, starts)
    return sparse.csr_array(entries, shape=(count * width, count * width))


def diagonal_matrix(values: Array) -> Sparse:
    """The sparse matrix with the values along its diagonal. It is stored by rows, so a product need not convert it."""
    from scipy import sparse

    count = len(values)
    return sparse.csr_array((values, np.arange(count), np.arange(count + 1)), shape=(count, count))
