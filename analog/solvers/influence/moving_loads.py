"""A moving load, as a train of axles, and the positions at which it does its worst.

Until one of its axles reaches a knot of the line, the train's effect is one polynomial in its position. So the worst
is where such a polynomial ends or turns, or where an axle stands exactly on a knot.
"""

from collections.abc import Iterable, Sequence
from math import isqrt
from typing import NamedTuple

import numpy as np

from analog.numerics import polynomials
from analog.numerics.arrays import Array, largest
from analog.solvers.influence.line import Line, distinct, fitting_points
from analog.solvers.influence.quantity import number_in
from analog.support.arguments import as_list, as_numbers
from analog.support.errors import InputError, warn

Axles = str | Iterable[Sequence[float]]  # "0:100,1.8:60", or [(0, 100), (1.8, 60)]

MOST_AXLES = 1000
MOST_WORK = 10**8  # every axle is placed anew whenever any of them reaches a knot
EQUAL = 1e-11  # of the largest effect: among positions as close as this, the first counts
FORM = "give each axle's distance behind the first and its weight, as in 0:100,1.8:60"


class Train(NamedTuple):
    behind: Array  # each axle's distance behind the first
    weights: Array


class Moving(NamedTuple):
    """A train's least and greatest effect, and where along the path its first axle then stands."""

    min: float
    min_at: float
    max: float
    max_at: float


def train_of(axles: Axles | None) -> Train:
    """The train that the axles make; by default one unit load."""
    if isinstance(axles, str):
        pairs = [[number_in(word, f"axle {axle!r}") for word in axle.split(":")] for axle in axles.split(",")]
    else:
        pairs = [[0.0, 1.0]] if axles is None else [as_numbers(axle, "axles") for axle in as_list(axles, "axles")]
    if not pairs or any(len(pair) != 2 for pair in pairs):
        raise InputError(f"the axles cannot be read; {FORM}")
    if len(pairs) > MOST_AXLES:
        raise InputError(f"the moving load has {len(pairs):,} axles; give at most {MOST_AXLES:,}")
    train = Train(*np.transpose(pairs))
    if train.behind.min() != 0:
        raise InputError(f"the first axle is at {train.behind.min():g}, but must be at 0; {FORM}")
    if train.weights.min() < 0:
        warn("an axle has a negative weight, so it acts upward; a weight acts down already, so write it positive")
    return train


def check_crossing(train: Train, pieces: int) -> None:
    """Refuse a train that would take minutes to cross a line of so many pieces."""
    if len(train.weights) ** 2 * pieces > MOST_WORK:
        raise InputError(
            f"the moving load has {len(train.weights):,} axles, and over a path of {pieces:,} pieces the limit is"
            f" {isqrt(MOST_WORK // pieces):,}; join neighbouring axles into one, or shorten the path"
        )


def worst_positions(line: Line, train: Train) -> Moving:
    """From when the first axle steps on the path until the last leaves it. At a jump, the worse side counts."""
    check_crossing(train, len(line.knots) - 1)
    stops = distinct(np.add.outer(line.knots, train.behind).ravel(), line.slack)
    rolling = _between_stops(line, train, stops)
    turning, fractions = polynomials.turning_points(rolling)
    candidates = [
        *((stops, side) for side in _at_stops(line, train, stops)),
        (stops[:-1], rolling[0]),
        (stops[1:], rolling.sum(axis=0)),
        (stops[turning] + fractions * np.diff(stops)[turning], polynomials.evaluate(rolling[:, turning], fractions)),
    ]
    positions, effects = map(np.concatenate, zip(*candidates, strict=True))
    effects[np.abs(effects) <= line.noise * np.abs(train.weights).sum()] = 0.0

    def first_at(peak: float) -> float:
        return float(positions[np.abs(effects - peak) <= EQUAL * largest(effects)].min())

    least, greatest = float(effects.min()), float(effects.max())
    return Moving(least, first_at(least), greatest, first_at(greatest))


def _at_stops(line: Line, train: Train, stops: Array) -> Array:
    """The effect with the axles just before, at and just after any jumps; one at an end is on the path in all three."""
    effects = np.zeros((3, len(stops)))
    for behind, weight in zip(*train, strict=True):
        on = slice(*np.searchsorted(stops, [behind - line.slack, behind + line.knots[-1] + line.slack]))
        effects[:, on] += weight * line.sides(stops[on] - behind)
    return effects


def _between_stops(line: Line, train: Train, stops: Array) -> Array:
    """The effect from each stop to the next, as polynomials shaped (terms, stops − 1)."""
    t = fitting_points(len(line.pieces))
    positions = stops[:-1] + t[:, None] * np.diff(stops)
    middles = (stops[:-1] + stops[1:]) / 2
    effects = np.zeros_like(positions)
    for behind, weight in zip(*train, strict=True):
        on = slice(*np.searchsorted(middles, [behind, behind + line.knots[-1]]))
        effects[:, on] += weight * line.on_piece(line.piece_at(middles[on] - behind), positions[:, on] - behind)
    return polynomials.through(t, effects)
