"""The least and the greatest of each quantity along each member, found exactly."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from analog.frame.members.curves import Curves
from analog.frame.problem.member_curves import curves_of
from analog.frame.problem.solution import Solution
from analog.frame.problem.stresses import peak_stresses
from analog.numerics import polynomials
from analog.numerics.arrays import Array, largest

SECTION_FORCES = ("N", "Vy", "Vz", "T", "My", "Mz")
QUANTITIES = (*SECTION_FORCES, "ux", "uy", "uz", "sag", "movement", "stress")  # movement is the length of (ux, uy, uz)
UNIT_KEYS = dict(zip(QUANTITIES, "fffmmmuuuuus", strict=True))
NOISE = 1e-11  # of the largest force, or the largest movement
EQUAL = 1e-12  # of a curve's size: among peaks as close as this, the first counts
COLUMNS_AT_ONCE, CURVES_AT_ONCE = 16, 20_000


class Peaks(NamedTuple):
    """The axis of length 2 holds the least and then the greatest."""

    values: Array  # (members, QUANTITIES, 2, columns)
    distances: Array  # the same shape
    with_moments: Array  # (members, My and Mz, 2, 6, columns): all the section forces where a bending moment peaks


def peaks_of(solution: Solution) -> Peaks:
    """The peaks of every member in every column, with zeros for round-off."""
    members, _, columns = solution.end_forces.shape
    shape = (members, len(QUANTITIES), 2, columns)
    peaks = Peaks(np.zeros(shape), np.zeros(shape), np.zeros((members, 2, 2, 6, columns)))
    step = 1 if solution.second_order else COLUMNS_AT_ONCE
    for first in range(0, columns, step):
        part = solution.kept(list(range(first, min(first + step, columns))))
        for batch in np.array_split(np.arange(members), 1 + members * len(part.loading.names) // CURVES_AT_ONCE):
            for curves in curves_of(part, batch):
                for whole, found in zip(peaks, peaks_on(part, curves), strict=True):
                    whole[np.unique(curves.bar), ..., first : first + step] = found
    noise = np.abs(peaks.values) <= _round_off(solution, peaks.values)[:, :, None]
    peaks.values[noise] = 0.0
    peaks.distances[noise.all(axis=2, keepdims=True).repeat(2, axis=2)] = 0.0
    return peaks


def peaks_on(solution: Solution, curves: Curves) -> Peaks:
    """The peaks of the members whose curves these are."""
    values, distances, with_moments = [], [], []
    for name, curve in zip(QUANTITIES[:-1], _quantities(solution, curves), strict=True):
        panel, fraction = _extremes(curves.bar, curve)  # (members, 2, columns)
        column = np.arange(panel.shape[-1])
        value = polynomials.evaluate(curve[:, panel, column], fraction)
        values.append(np.sqrt(np.maximum(value, 0.0)) if name in ("sag", "movement") else value)
        distances.append(curves.start[panel] * (1 - fraction) + curves.stop[panel] * fraction)
        if name in ("My", "Mz"):
            with_moments.append(np.moveaxis(polynomials.evaluate(curves.state[:, 6:, panel, column], fraction), 0, 2))
    stresses, at = peak_stresses(solution.structure.bars, curves)
    peaks = Peaks(*(np.stack(each, axis=1) for each in ([*values, stresses], [*distances, at], with_moments)))
    peaks.values[:, QUANTITIES.index("sag"), 0] = peaks.distances[:, QUANTITIES.index("sag"), 0] = 0.0
    return peaks


def _round_off(solution: Solution, values: Array) -> Array:
    """The size below which a value is nothing but round-off, shaped (members, QUANTITIES, columns)."""
    sizes, lever = largest(values, (0, 2)), solution.structure.lever
    moment = np.maximum(NOISE * largest(sizes[:6] * lever, 0), solution.member_round_off)[:, None]
    movement = np.maximum(NOISE * sizes[QUANTITIES.index("movement")], solution.stillness * solution.structure.size)
    no_force = np.all(largest(values[:, :6], 2) <= moment / lever, axis=1, keepdims=True)
    stress = np.where(no_force, np.inf, NOISE * sizes[-1])
    return np.concatenate([moment / lever, np.tile(movement, (len(values), 5, 1)), stress], axis=1)


def _quantities(solution: Solution, curves: Curves) -> Iterator[Array]:
    """Each one's polynomials, shaped (terms, panels, columns); those of sag and movement give their squares."""
    moved = curves.state[:, :3]
    yield from curves.state[:, 6:].swapaxes(0, 1)
    yield from moved.swapaxes(0, 1)
    yield polynomials.squared_length(_off_the_chord(solution, curves))
    yield polynomials.squared_length(moved)


def _off_the_chord(solution: Solution, curves: Curves) -> Array:
    """The displacement less the straight-line share of its two ends', and across the member if that is straight."""
    structure, moved = solution.structure, curves.state[:, :3]
    first = np.searchsorted(curves.bar, curves.bar)
    last = np.searchsorted(curves.bar, curves.bar, side="right") - 1
    at_start = moved[0][:, first]
    slope = (moved.sum(axis=0)[:, last] - at_start) / structure.lengths[curves.bar, None]
    left = moved.copy()
    left[0] -= at_start + slope * curves.start[:, None]
    left[1] -= slope * (curves.stop - curves.start)[:, None]
    along = np.ascontiguousarray(structure.end_axes[curves.bar, 0, 0].T * structure.straight[curves.bar])
    return left - np.einsum("tipc,ip->tpc", left, along)[:, None] * along[..., None]


def _extremes(bars: Array, curve: Array) -> tuple[Array, Array]:
    """The panel and its fraction at which each bar's curve is least and greatest, shaped (bars, 2, columns)."""
    terms, panels, columns = curve.shape
    flat, every = curve.reshape(terms, -1), np.arange(panels * columns)
    turning, at = polynomials.turning_points(flat)
    which = np.concatenate([every, turning, every])
    fraction = np.concatenate([np.zeros(len(every)), at, np.ones(len(every))])
    values = np.concatenate([flat[0], polynomials.evaluate(flat[:, turning], at), flat.sum(axis=0)])
    panel, column = np.divmod(which, columns)

    owner = (np.cumsum(np.diff(bars, prepend=bars[0]) > 0))[panel] * columns + column
    order = np.argsort(owner * 2.0 * panels + panel + fraction / 2, kind="stable")  # by owner, and then along the bar
    values, owner = values[order], owner[order]
    opens = np.flatnonzero(np.diff(owner, prepend=-1))
    slack = EQUAL * np.maximum.reduceat(np.abs(values), opens)
    chosen = []
    for signed in (-values, values):
        at_peak = np.flatnonzero(signed >= (np.maximum.reduceat(signed, opens) - slack)[owner])
        chosen.append(order[at_peak[np.searchsorted(at_peak, opens)]].reshape(-1, columns))
    best = np.stack(chosen, axis=1)
    return panel[best], fraction[best]
