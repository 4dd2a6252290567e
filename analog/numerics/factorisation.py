"""Factorising sparse symmetric matrices."""

from typing import Any

import numpy as np

from analog.numerics.arrays import Array, Operator, Sparse, components

DENSE_SIZE = 150  # below this a dense solve is quicker than importing a sparse one
BAND_ENTRIES = 30_000_000  # 240 MB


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
        from analog.numerics.cholesky import dissected

        return dissected(matrix)
    band = np.zeros((width, size), order="F")
    band[lower.row - lower.col, lower.col] = lower.data
    factor = linalg.cholesky_banded(band, lower=True, overwrite_ab=True, check_finite=False)
    return lambda right: linalg.cho_solve_banded((factor, True), right[order], check_finite=False)[place]


def _by_pieces(entries: Sparse, piece: Array) -> Operator:
    """For a matrix with no entry between pieces. Those of one size are solved together.

    The diagonal is first scaled to about 1, by powers of two, since pivoting by size would lose a stiff part's row.
    """
    row, column = entries.coords
    scales = np.ldexp(1.0, -(np.frexp(entries.diagonal())[1] // 2))[:, None]
    order = np.argsort(piece, kind="stable")
    sizes = np.bincount(piece)
    place = np.zeros(len(piece), dtype=int)  # of each row, among those in pieces of its size
    scaled = entries.data * scales[row, 0] * scales[column, 0]
    stacks = []
    for size in set(sizes.tolist()):
        rows = order[sizes[piece[order]] == size]
        place[rows] = np.arange(len(rows))
        own = sizes[piece[row]] == size
        blocks = np.zeros((len(rows), size))
        np.add.at(blocks, (place[row[own]], place[column[own]] % size), scaled[own])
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
