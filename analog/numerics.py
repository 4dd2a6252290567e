"""Array types, quadrature and the factorisation of symmetric matrices; nothing here knows of frames."""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Sparse: TypeAlias = Any  # a scipy.sparse array
Operator: TypeAlias = Callable[[Array], Array]

DENSE_SIZE = 150  # below this a dense solve is quicker than importing a sparse one
BAND_ENTRIES = 30_000_000  # 240 MB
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
    while not np.array_equal(near := lowest[first], far := lowest[second]):
        np.minimum.at(lowest, np.maximum(near, far), np.minimum(near, far))
        while not np.array_equal(lowest, further := lowest[lowest]):
            lowest = further
    return np.unique(lowest, return_inverse=True)[1]


def scatter(blocks: Array, rows: Array, columns: Array, shape: tuple[int, int]) -> Sparse:
    """The sparse sum of `blocks[k]`, each placed at `rows[k]` by `columns[k]`."""
    from scipy import sparse

    filled = blocks != 0
    places = tuple(np.broadcast_to(each, blocks.shape)[filled] for each in (rows[:, :, None], columns[:, None]))
    return sparse.csr_array((blocks[filled], places), shape=shape)


def along_diagonal(blocks: Array) -> Sparse:
    """The sparse matrix with the square blocks along its diagonal."""
    places = np.arange(blocks.shape[0] * blocks.shape[1]).reshape(blocks.shape[:2])
    return scatter(blocks, places, places, (places.size, places.size))


def factorise(matrix: Sparse) -> Operator:
    """A function that solves `matrix @ x = b`, for a positive definite matrix.

    A small matrix is solved densely, and so is one that falls into small pieces, as that of rigid members' tensions
    does. A frame's own has a narrow band once renumbered, and LAPACK's banded Cholesky is then the quickest way, up to
    about 15,000 members. Past that the matrix is dissected.
    """
    size, entries = matrix.shape[0], matrix.tocoo()
    if entries.nnz <= DENSE_SIZE**2:
        piece = components(size, np.column_stack(entries.coords))
        if np.bincount(piece, minlength=1).max() <= DENSE_SIZE:
            return _by_pieces(entries, piece)

    from scipy import linalg, sparse
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    order = reverse_cuthill_mckee(matrix.tocsr(), symmetric_mode=True)
    place = np.argsort(order)
    lower = sparse.tril(matrix.tocsr()[order][:, order]).tocoo()
    width = int((lower.row - lower.col).max()) + 1
    if width * size > BAND_ENTRIES:
        from analog.cholesky import dissected

        return dissected(matrix)
    band = np.zeros((width, size), order="F")
    band[lower.row - lower.col, lower.col] = lower.data
    factor = linalg.cholesky_banded(band, lower=True, overwrite_ab=True, check_finite=False)
    return lambda right: linalg.cho_solve_banded((factor, True), right[order], check_finite=False)[place]


def _by_pieces(entries: Sparse, piece: Array) -> Operator:
    """For a matrix with no entry between pieces. Those of one size are solved together.

    The diagonal is first scaled to about 1, by powers of two, since pivoting by size would lose a stiff part's row.
    """
    scales = np.ldexp(1.0, -(np.frexp(entries.diagonal())[1] // 2))[:, None]
    order, sizes, stacks = np.argsort(piece, kind="stable"), np.bincount(piece), []
    for size in set(sizes.tolist()):
        rows = order[sizes[piece[order]] == size]
        own, blocks = entries.tocsr()[rows][:, rows].tocoo(), np.zeros((len(rows), size))
        blocks[own.row, own.col % size] = own.data * scales[rows[own.row], 0] * scales[rows[own.col], 0]
        stacks.append((rows.reshape(-1, size), blocks.reshape(-1, size, size)))

    def solve(right: Array) -> Array:
        columns = scales * (right if right.ndim > 1 else right[:, None])
        solution = np.zeros(columns.shape, np.result_type(right, float))
        for rows, blocks in stacks:
            solution[rows] = np.linalg.solve(blocks, columns[rows])
        return (scales * solution).reshape(right.shape)

    return solve


def symmetric_lu(matrix: Sparse) -> Any:
    """SuperLU's factors with every pivot on the diagonal, so that their signs are those of the eigenvalues."""
    from scipy.sparse.linalg import splu

    try:
        return splu(matrix.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    except RuntimeError as error:
        raise np.linalg.LinAlgError(str(error)) from error
