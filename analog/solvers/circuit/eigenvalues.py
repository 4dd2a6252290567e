"""The lowest positive λ of K·x = λ·B·x, where K is known only by the voltages that currents cause in it.

This is block Lanczos, in the form that feeds each round's leftover currents back in. No product with K is needed:
K times a set of voltages is the currents that caused them. B is symmetric, and may be singular or of either sign.
"""

import numpy as np

from analog.numerics.arrays import Array, Operator, Sparse, largest
from analog.support.errors import ConvergenceError
from analog.support.progress import announce

SPARE = 4  # columns beyond those asked for; a block this wide finds a repeated value as often as it can be listed
NEVER = 1e-13  # a 1/λ smaller than this, beside the largest, is round-off
DEPENDENT = 1e-9  # of the power of a block's currents
MIXED = 0.03  # of a value's distance from the block's last: with a larger error, its vector is mixed with later ones
SAME = 1e-7  # of a value: those that are closer need not come apart
MOST_ROUNDS = 200
UNSOUND = "ngspice's voltages are not those of a stable frame; check the installation, or use --method stiffness"


def lowest_by_response(
    respond: Operator, B: Sparse, count: int, tolerance: float, extra: int = 0, sharpening: int = 0
) -> tuple[Array, Array]:
    """Up to `count` values, ascending, and their vectors as columns, with xᵀ·K·x = 1.

    Each value is within `tolerance` for certain, and usually within its square. Up to `extra` more follow, with
    no such promise unless they repeat the last. For up to `sharpening` rounds, the search also goes on until the
    vectors of close values have come apart.
    """
    size, width, random = B.shape[0], count + SPARE, np.random.default_rng(0)
    weights = np.abs(B.diagonal())
    evenly = np.divide(1.0, np.sqrt(weights), out=np.zeros(size), where=weights > 0)[:, None]
    currents = np.zeros((size, 0))
    voltages = np.zeros((size, 0))
    projected = np.zeros((0, 0))
    inverses, vectors, leftover = np.zeros(0), voltages, currents
    for number in range(1, MOST_ROUNDS + 1):
        announce(f"simulating round {number} of the search for modes")
        fresh = B @ (evenly * random.standard_normal((size, width - len(inverses))))
        fed = _apart(np.hstack([leftover, fresh]), currents, voltages)
        read = respond(fed)
        errors = np.sqrt(np.abs(np.sum(fed * read, axis=0)))[: len(inverses)]
        allowed = tolerance * inverses
        if number <= sharpening:
            allowed = np.minimum(allowed, np.maximum(MIXED * (inverses - inverses[-1:]), SAME * inverses))
        settled = np.all((errors <= allowed + NEVER * largest(inverses))[:count])

        fed, read = _of_unit_power(fed, read, currents, voltages)
        known = len(inverses)
        currents = np.hstack([currents, fed])
        voltages = np.hstack([voltages, read])
        border = voltages.T @ (B @ read)
        projected = np.block([[projected, border[: len(projected)]], [border.T]])
        inverses, mix = _largest_positive(projected, width)
        vectors = voltages @ mix
        if not fed.size or (settled and (known >= count or known == len(inverses))):
            return 1 / inverses[: count + extra], vectors[:, : count + extra]
        leftover = B @ vectors - currents @ mix * inverses
    raise ConvergenceError("the circuit's search for modes has stalled; ask for fewer, or use --method stiffness")


def _apart(fed: Array, currents: Array, voltages: Array) -> Array:
    """The currents, less the part of them whose voltages are known already. Once would leave round-off behind."""
    for _ in range(2):
        fed = fed - currents @ (voltages.T @ fed)
    return fed


def _of_unit_power(fed: Array, read: Array, currents: Array, voltages: Array) -> tuple[Array, Array]:
    """Mixes of the new currents, and their voltages, that deliver unit power and none to any other."""
    power = np.sum(fed * read, axis=0)
    if np.any(power < 0):
        raise ConvergenceError(UNSOUND)
    fed, read = (each[:, power > 0] / np.sqrt(power[power > 0]) for each in (fed, read))
    for least in (DEPENDENT, 0.5):
        shared = voltages.T @ fed
        fed, read = fed - currents @ shared, read - voltages @ shared
        powers, mix = np.linalg.eigh((fed.T @ read + read.T @ fed) / 2)
        fed, read = (each @ (mix[:, powers > least] / np.sqrt(powers[powers > least])) for each in (fed, read))
    return fed, read


def _largest_positive(matrix: Array, count: int) -> tuple[Array, Array]:
    values, vectors = np.linalg.eigh(matrix)
    kept = np.flatnonzero(values > NEVER * largest(values))[::-1][:count]
    return values[kept], vectors[:, kept]
