"""The lowest positive λ at which K + λ·G is singular, with none skipped. K is positive definite."""

import numpy as np
from scipy.linalg import eigh
from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, eigsh

from analog.numerics import Array, Sparse, largest, symmetric_lu

DENSE_PENCIL = 500
NEVER = 1e-13  # a 1/λ smaller than this, beside the largest, is round-off
APART = 1e-7  # factors closer than this count as repeated


def lowest_factors(K: Sparse, G: Sparse, count: int, guess: float) -> tuple[Array, Array]:
    """Up to `count` factors, ascending, and their vectors as columns. `guess` is a rough size of the first."""
    if K.shape[0] <= max(DENSE_PENCIL, 6 * count):
        inverses, vectors = eigh(-G.toarray(), K.toarray())
        keep = np.flatnonzero(inverses > NEVER * largest(inverses))[::-1][:count]
        return 1 / inverses[keep], vectors[:, keep]
    shift = _below_first(K, G, guess)
    return _by_lanczos(K + shift * G, G, shift, count)


def count_below(K: Sparse, G: Sparse, factor: float) -> int:
    """How many factors lie between 0 and this one, by Sylvester's law of inertia."""
    return int(np.count_nonzero(symmetric_lu(K + factor * G).U.diagonal() < 0))


def _below_first(K: Sparse, G: Sparse, guess: float) -> float:
    """A factor safely below the first. Shifting to it keeps slender ties from drowning the modes sought."""
    guess *= 0.93  # off any round multiple of an Euler load
    if count_below(K, G, guess):
        while count_below(K, G, guess := guess / 4.1):
            pass
    return 0.9 * guess


def _by_lanczos(shifted: Sparse, G: Sparse, shift: float, count: int) -> tuple[Array, Array]:
    """Lanczos can miss a repeated factor, so the found ones are counted, taken out, and the search repeated."""
    size = shifted.shape[0]
    inverse = LinearOperator((size, size), symmetric_lu(shifted).solve, dtype=float)
    inverses, vectors, random = np.zeros(0), np.zeros((size, 0)), np.random.default_rng(0)
    while True:
        found = shifted @ vectors
        rest = LinearOperator(
            (size, size), lambda x, F=found, mu=inverses: -(G @ x) - F @ (mu * (F.T @ x)), dtype=float
        )
        try:
            more, more_vectors = eigsh(
                rest, count, shifted, Minv=inverse, which="LA", v0=random.standard_normal(size), tol=1e-11, maxiter=300
            )
        except ArpackNoConvergence as partial:
            more, more_vectors = partial.eigenvalues, partial.eigenvectors
        real = more > NEVER * largest(np.concatenate([inverses, more, [1 / shift]]))
        inverses, vectors = np.concatenate([inverses, more[real]]), np.hstack([vectors, more_vectors[:, real]])
        keep = np.argsort(-inverses)[:count]
        factors = shift + 1 / inverses[keep]
        top = factors[-1] * (1 - APART) if len(factors) else shift
        if count_below(shifted, G, top - shift) <= np.count_nonzero(factors < top):
            return factors, vectors[:, keep]
        if not real.any():
            raise np.linalg.LinAlgError("the search for buckling modes has stalled")
