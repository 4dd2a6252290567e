"""The lowest positive λ at which K + λ·G is singular, with none skipped. K is positive definite."""

import numpy as np
from scipy.linalg import eigh
from scipy.sparse.linalg import ArpackError, ArpackNoConvergence, LinearOperator, eigsh

from analog.numerics.arrays import Array, Sparse, largest
from analog.numerics.factorisation import symmetric_lu

DENSE_PENCIL = 500
NEVER = 1e-13  # a 1/λ smaller than this, beside the largest, is round-off
STEP, MOST_STEPS = 4.1, 24  # of the search for a bracket
CROWD = 30  # times as many factors in the bracket as are sought: it is then narrowed
USUAL_RESTARTS, MOST_RESTARTS = 40, 300  # of Lanczos
MOST_REPEATS = 20  # of Lanczos, beyond one for each factor sought
APART = 1e-7  # factors closer than this count as repeated


def lowest_factors(K: Sparse, G: Sparse, count: int, guess: float | None = None) -> tuple[Array, Array]:
    """Up to `count` factors, ascending, and their vectors as columns.

    Where some are negative, as slender ties make them, they would drown those sought. So with a `guess` at the first,
    the search starts from a factor a little below that. Where they crowd together, it starts again from closer.
    """
    if K.shape[0] <= max(DENSE_PENCIL, 6 * count):
        return _in_full(K, G, 0.0 if guess is None else _below_first(K, G, guess, np.inf), count)
    shift = 0.0 if guess is None else _below_first(K, G, guess, CROWD * count)
    try:
        return _by_lanczos(K + shift * G, G, shift, count, patient=False)
    except ArpackNoConvergence:
        shift = _below_first(K, G, shift or 1 / np.max(-G.diagonal() / K.diagonal()), count)
        return _by_lanczos(K + shift * G, G, shift, count, patient=True)


def _in_full(K: Sparse, G: Sparse, shift: float, count: int) -> tuple[Array, Array]:
    inverses, vectors = eigh(-G.toarray(), (K + shift * G).toarray())
    keep = np.flatnonzero(inverses > NEVER * largest(inverses))[::-1][:count]
    return shift + 1 / inverses[keep], vectors[:, keep]


def count_below(K: Sparse, G: Sparse, factor: float) -> int:
    """How many factors lie between 0 and this one, by Sylvester's law of inertia."""
    return int(np.count_nonzero(symmetric_lu(K + factor * G).U.diagonal() < 0))


def _below_first(K: Sparse, G: Sparse, guess: float, crowd: float) -> float:
    """A factor below the first; and close to it if a `crowd` of others is, as on a long bed."""
    low, high = _bracket(K, G, guess)
    while crowd < np.inf and count_below(K, G, high) > crowd and high / low > 1 + APART:
        middle = np.sqrt(low * high)
        low, high = (low, middle) if count_below(K, G, middle) else (middle, high)
    return low - min(0.1 * low, high - low)


def _bracket(K: Sparse, G: Sparse, guess: float) -> tuple[float, float]:
    """Two factors, with none below the first, and the lowest of all below the second if there is any."""
    guess *= 0.93  # off any round multiple of an Euler load
    too_high = count_below(K, G, guess) > 0
    step = 1 / STEP if too_high else STEP
    for _ in range(MOST_STEPS):
        if (count_below(K, G, guess * step) > 0) != too_high:
            return min(guess, guess * step), max(guess, guess * step)
        guess *= step
    if too_high:
        raise np.linalg.LinAlgError("the frame buckles under no load at all")
    return (guess / STEP**MOST_STEPS,) * 2


def _by_lanczos(shifted: Sparse, G: Sparse, shift: float, count: int, patient: bool) -> tuple[Array, Array]:
    """Lanczos can miss a repeated factor, so the found ones are counted, taken out, and the search repeated."""
    size = shifted.shape[0]
    inverse = LinearOperator((size, size), symmetric_lu(shifted).solve, dtype=float)
    inverses = np.zeros(0)
    vectors = np.zeros((size, 0))
    random = np.random.default_rng(0)
    for _ in range(count + MOST_REPEATS):
        found = shifted @ vectors
        rest = LinearOperator(
            (size, size), lambda x, F=found, mu=inverses: -(G @ x) - F @ (mu * (F.T @ x)), dtype=float
        )
        start, restarts = random.standard_normal(size), MOST_RESTARTS if patient else USUAL_RESTARTS
        try:
            more, more_vectors = eigsh(
                rest, count, shifted, Minv=inverse, which="LA", v0=start, tol=1e-11, maxiter=restarts
            )
        except ArpackNoConvergence as partial:
            if not patient:
                raise
            more, more_vectors = partial.eigenvalues, partial.eigenvectors
        except ArpackError as error:
            raise np.linalg.LinAlgError(str(error)) from error
        real = more > NEVER * largest(np.concatenate([inverses, more, [1 / shift if shift else 0.0]]))
        inverses = np.concatenate([inverses, more[real]])
        vectors = np.hstack([vectors, more_vectors[:, real]])
        keep = np.argsort(-inverses)[:count]
        factors = shift + 1 / inverses[keep]
        top = factors[-1] * (1 - APART) if len(factors) else shift
        if count_below(shifted, G, top - shift) <= np.count_nonzero(factors < top):
            return factors, vectors[:, keep]
        if not real.any():
            break
    raise np.linalg.LinAlgError("the search for modes has stalled")
