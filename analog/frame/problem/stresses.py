"""The least and the greatest normal stress in each member whose shape is known: N/A + My·z/Iy − Mz·y/Iz."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial

import numpy as np

from analog.frame.members.bar import Bar
from analog.frame.members.curves import Curves
from analog.frame.members.profiles import bending_stresses
from analog.numerics import polynomials
from analog.numerics.arrays import Array

SAMPLES = np.linspace(0, 1, 9)  # fractions of a panel; each that is a crest among these is then climbed
STEPS = (1 / 8, 1 / 32, 1 / 256, 1 / 8192)  # the half widths of the parabolas that climb it
EQUAL = 1e-12  # of a member's stress: among peaks as close as this, the first counts

Stress = Callable[[Array, Array, Array], Array]  # the least, negated, and the greatest, by panel, column and fraction


def peak_stresses(bars: list[Bar], curves: Curves) -> tuple[Array, Array]:
    """The stresses and their distances, each shaped (the curves' members, 2, columns); zeros without a shape."""
    members, columns = np.unique(curves.bar), curves.state.shape[-1]
    values, distances = np.zeros((2, len(members), 2, columns))
    alike = defaultdict(list)
    for member in members.tolist():
        if (bar := bars[member]).properties.profiles:
            alike[id(bar.properties), bar.length if bar.taper else 0].append(member)
    for group in alike.values():
        panels = np.flatnonzero(np.isin(curves.bar, group))
        stress = partial(_stress, bars[group[0]], curves)
        side, panel, column, fraction, height = _crests(stress, panels, columns)
        at = curves.start[panel] * (1 - fraction) + curves.stop[panel] * fraction
        owner = (np.searchsorted(members, curves.bar[panel]) * 2 + side) * columns + column
        highest = np.full(values.size, -np.inf)
        np.maximum.at(highest, owner, height)
        first = np.full(values.size, np.inf)
        np.minimum.at(first, owner, np.where(height >= highest[owner] - EQUAL * np.abs(height), at, np.inf))
        values.flat[owner] = highest[owner] * (2 * side - 1)
        distances.flat[owner] = first[owner]
    return values, distances


def _stress(bar: Bar, curves: Curves, panel: Array, column: Array, fraction: Array) -> Array:
    N, My, Mz = (polynomials.evaluate(curves.state[:, force, panel, column], fraction) for force in (6, 10, 11))
    at = curves.start[panel] * (1 - fraction) + curves.stop[panel] * fraction if bar.taper else np.zeros(1)
    least, greatest = normal_stresses(bar, at, N, My, Mz)
    return np.array([-least, greatest])


def normal_stresses(bar: Bar, at: Array, N: Array, My: Array, Mz: Array) -> tuple[Array, Array]:
    """The least and the greatest in the sections at those distances."""
    assert bar.properties.profiles is not None
    A, _, Iy, Iz = (bar.rigidities_at(at.ravel()).T / bar.properties.modulus).reshape(4, *at.shape)
    sizes = bar.sizes_at(at.ravel()).reshape(-1, *at.shape)
    least, greatest = bending_stresses(bar.properties.profiles[0].shape, sizes, My / Iy, Mz / Iz)
    return least + N / A, greatest + N / A


def _crests(stress: Stress, panels: Array, columns: int) -> tuple[Array, Array, Array, Array, Array]:
    """The side, panel, column, fraction and height of every local maximum."""
    sampled = stress(panels[:, None, None], np.arange(columns)[:, None], SAMPLES)  # (2, panels, columns, samples)
    beside = np.pad(sampled, [(0, 0)] * 3 + [(1, 1)], constant_values=-np.inf)
    side, which, column, sample = np.nonzero((sampled > beside[..., :-2]) & (sampled >= beside[..., 2:]))
    panel, fraction, height = panels[which], SAMPLES[sample], sampled[side, which, column, sample]

    def on_own_side(fractions: Array) -> Array:
        return np.choose(side, stress(panel, column, fractions))

    for step in STEPS:
        middle = fraction.clip(step, 1 - step)
        before, here, after = on_own_side(middle + step * np.array([[-1], [0], [1]]))
        bend = 2 * here - before - after
        vertex = middle + step * np.divide(after - before, 2 * bend, out=np.zeros_like(bend), where=bend > 0).clip(
            -2, 2
        )
        there = on_own_side(vertex := vertex.clip(0, 1))
        higher = there > height + EQUAL * np.abs(height)
        fraction, height = np.where(higher, vertex, fraction), np.where(higher, there, height)
    return side, panel, column, fraction, height
