"""Many polynomials at once, for t from 0 to 1. The first axis holds the coefficients of 1, t, t² and so on."""

from functools import cache
from math import comb

import numpy as np

from analog.numerics.arrays import Array, largest

FLAT = 1e-13  # a slope this small, beside the polynomial's values, is round-off
HALVINGS = 30  # a turning point is then so close that the value there is exact


def evaluate(coefficients: Array, t: Array | float) -> Array:
    """Each polynomial's value at its own t."""
    values = coefficients[-1] + np.zeros_like(t)
    for coefficient in coefficients[-2::-1]:
        values *= t
        values += coefficient
    return values


def through(t: Array, values: Array) -> Array:
    """The polynomials that take the given values, shaped (points, ...), at the points t."""
    return np.linalg.solve(np.vander(t, increasing=True), values.reshape(len(t), -1)).reshape(values.shape)


def integral(coefficients: Array) -> Array:
    """The integrals from 0, in an array of the same shape, whose last coefficients must be free for them."""
    integrals = np.zeros_like(coefficients)
    integrals[1:] = (coefficients[:-1].T / np.arange(1, len(coefficients))).T
    return integrals


def squared_length(vectors: Array) -> Array:
    """The sum of the squares along the second axis."""
    count = len(vectors)
    squares = np.zeros((2 * count - 1, *vectors.shape[2:]))
    for power, coefficient in enumerate(vectors):
        squares[power : power + count] += np.einsum("ki...,i...->k...", vectors, coefficient)
    return squares


def turning_points(coefficients: Array) -> tuple[Array, Array]:
    """Every place where one of the polynomials, shaped (terms, count), turns: which one it is, and its t.

    In Bernstein's basis, a slope whose coefficients keep their sign has no root, and one whose coefficients change
    sign once has one. Any other interval is halved, so that no turning point is missed.
    """
    slopes = coefficients[1:] * np.arange(1, len(coefficients))[:, None]
    to_bernstein, left_half, right_half = _bernstein(len(slopes) - 1)
    hulls, flat = to_bernstein @ slopes, FLAT * largest(coefficients, 0)
    which, starts = np.arange(slopes.shape[1]), np.zeros(slopes.shape[1])
    brackets = []
    for depth in range(HALVINGS):
        rising = hulls > 0
        changes = np.count_nonzero(rising[1:] != rising[:-1], axis=0) * (largest(hulls, 0) > flat[which])
        once, often = changes == 1, changes > 1
        brackets.append((which[once], starts[once], np.full(once.sum(), 0.5**depth), rising[0, once]))
        if not often.any():
            break
        hulls = np.hstack([left_half @ hulls[:, often], right_half @ hulls[:, often]])
        which = np.tile(which[often], 2)
        starts = np.concatenate([starts[often], starts[often] + 0.5 ** (depth + 1)])
    which, starts, widths, rising = map(np.concatenate, zip(*brackets, strict=True))
    if not which.size:
        return which, starts
    slopes = slopes[:, which]
    for _ in range(HALVINGS):
        widths = widths / 2
        starts = starts + widths * ((evaluate(slopes, starts + widths) > 0) == rising)
    return which, starts + widths / 2


@cache
def _bernstein(degree: int) -> tuple[Array, Array, Array]:
    """Matrices from powers to Bernstein's coefficients, and from those to the ones of each half (de Casteljau)."""
    pascal = np.array([[comb(row, column) for column in range(degree + 1)] for row in range(degree + 1)], dtype=float)
    left_half = pascal / pascal.sum(axis=1, keepdims=True)
    return pascal / pascal[-1], left_half, left_half[::-1, ::-1]
