"""New unknowns for a matrix Dᵀ·D whose rows differ so much in size that adding them up would drown the small ones.

Each row of D gives one deformation, in units that make its energy half its square. Where a row is far larger than
those that hold its unknowns in place, its deformation becomes an unknown in place of one of them. The large terms then
stand alone on the diagonal, and the matrix keeps all its digits. Nothing here knows of frames.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from analog.numerics.arrays import Array, Sparse, diagonal_matrix, largest, without_cancelled
from analog.numerics.elimination import Elimination, terms_by_row
from analog.numerics.factorisation import factorise

HARMFUL = 1e9  # an unknown's own stiffness over that which holds it: this costs the matrix nine of its sixteen digits
STIFF = 1e3  # once any is harmful, a row that outweighs what holds its unknowns by the square of this is taken out
GROUNDING = 1e-13  # of the diagonal, added so that even a ruined matrix can be probed
SAMPLES = 4
MOST_ROUNDS = 4  # each finds what is up to 1/GROUNDING times softer than the last
MOST_WORK = 3_000_000  # terms written in a round: a few seconds


class Graded(NamedTuple):
    to_old: Sparse  # from the new unknowns to the old, of which each takes the place of one
    rows: Sparse  # D, on the new unknowns


def graded(rows: Sparse, known: int = 0, grounding: Sparse | None = None) -> Graded | None:
    """Better unknowns, or None if the present ones do no harm or too many would have to change.

    The last `known` columns stand for given values, and stay. `grounding` is further rows that hold the unknowns.
    """
    count, found = rows.shape[1] - known, None
    to_old = sparse.eye_array(rows.shape[1], format="csr")
    for _ in range(MOST_ROUNDS):
        holding = rows if grounding is None else sparse.vstack([rows, grounding @ to_old])
        own, flexibility = _probe(holding.tocsc()[:, :count])
        if largest(own * flexibility) <= HARMFUL:
            break
        if (step := _with_stiff_rows_as_unknowns(rows, np.sqrt(flexibility))) is None:
            break
        to_old, rows = found = Graded(product(to_old, step), product(rows, step))
    return found


def harm(rows: Sparse) -> float:
    """The most by which an unknown's own stiffness exceeds that which holds it; round-off grows by as much."""
    own, flexibility = _probe(rows)
    return float(largest(own * flexibility))


def product(left: Sparse, right: Sparse) -> Sparse:
    """`left @ right`, without the round-off that is left where terms cancel."""
    entries = (left @ right).tocoo()
    sizes = (abs(left) @ abs(right)).tocsr()[entries.coords] if entries.nnz else 0.0
    cleaned = sparse.csr_array((without_cancelled(entries.data, sizes), entries.coords), shape=entries.shape)
    cleaned.eliminate_zeros()
    return cleaned


def square_roots(blocks: Array) -> Array:
    """For each positive semidefinite block K, the rows R with Rᵀ·R = K: Cholesky's, by the largest relative pivot."""
    every, left = np.arange(len(blocks)), blocks.copy()
    first_diagonal = np.abs(np.diagonal(blocks, axis1=1, axis2=2)) + np.finfo(float).tiny
    rows = np.zeros_like(blocks)
    for step in range(blocks.shape[1]):
        shares = np.diagonal(left, axis1=1, axis2=2) / first_diagonal
        pivots = shares.argmax(axis=1)
        live = without_cancelled(shares[every, pivots], 1.0) > 0
        row = left[every[live], pivots[live]] / np.sqrt(left[every, pivots, pivots][live, None])
        rows[live, step] = row
        left[live] = without_cancelled(left[live] - row[:, :, None] * row[:, None, :], np.abs(left[live]))
    return rows


def _probe(rows: Sparse) -> tuple[Array, Array]:
    """Each unknown's own stiffness, and its flexibility: its mean square when every row is deformed at random."""
    stiffness, random = (rows.T @ rows).tocsr(), np.random.default_rng(0)
    own = stiffness.diagonal()
    if not own.size:
        return own, own
    grounding = np.where(own > 0, GROUNDING * own, 1.0)
    loads = rows.T @ random.standard_normal((rows.shape[0], SAMPLES))
    loads += np.sqrt(grounding)[:, None] * random.standard_normal((len(own), SAMPLES))
    return own, np.mean(factorise(stiffness + sparse.diags_array(grounding))(loads) ** 2, axis=1)


def _with_stiff_rows_as_unknowns(rows: Sparse, spread: Array) -> Sparse | None:
    """The matrix from the new unknowns to the old. The stiffest rows go first, so that no softer one is drowned."""
    size, count = rows.shape[1], len(spread)
    scale = np.ldexp(1.0, np.frexp(np.pad(spread, (0, size - count), constant_values=1.0))[1])  # rounds nothing
    scaled = (rows @ diagonal_matrix(scale)).tocsr()
    weights = abs(scaled[:, :count]).max(axis=1).toarray().ravel()
    stiffest_first = np.argsort(-weights, kind="stable")[: np.count_nonzero(weights > STIFF)]

    elimination = Elimination()
    place = np.arange(size)  # which unknown stands in each old one's place
    for deformation, equation in enumerate(terms_by_row(scaled[stiffest_first]), start=size):
        row = elimination.reduced(equation)
        candidates = [unknown for unknown, weight in row.items() if unknown < count and abs(weight) > STIFF]
        if candidates:
            place[elimination.eliminate(row | {deformation: -1.0}, candidates)] = deformation
        if elimination.work > MOST_WORK:
            return None
    in_place = elimination.matrix(size + len(stiffest_first))[:size][:, place]
    return diagonal_matrix(scale) @ in_place @ diagonal_matrix(np.where(place < size, 1 / scale, 1.0))
