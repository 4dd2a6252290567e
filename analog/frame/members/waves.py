"""How finely a bar must be described to vibrate at a given frequency."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from analog.frame.members.bar import Bar
from analog.frame.members.equations import kinds_of, panel_cuts
from analog.frame.members.panels import waves
from analog.numerics.arrays import Array
from analog.numerics.geometry import SAME_DIRECTION
from analog.support.errors import InputError

PHASE_PER_PANEL = 14.0  # radians
LOST_ENERGY = 1e-7  # the share of a wave's that its polynomial may miss
LEAST_TERMS = np.array([2, 2, 2, 2, 4, 4])  # of each strain, so that every one has an internal mode
LEAST_TERMS_IF_NOT_PLAIN = 6
MOST_TERMS = 4000  # in one bar


class Mesh(NamedTuple):
    cuts: Array
    terms: Array  # (6,), on each panel: of the stretch, two shears, twist and two curvatures; 1 is for the whole bar


def mesh_for(bar: Bar, rates: Array, top: float) -> Mesh:
    """Panels and terms that follow every wave up to the circular frequency `top`. `rates` are those of its ends."""
    if bar.truss:  # its motion is linear
        return Mesh(np.array([0.0, bar.length]), np.array([1, 1, 1, 0, 0, 0]))
    cuts, strained = panel_cuts(bar, np.zeros(0)), _strained(bar)
    numbers = _wavenumbers(bar, cuts, top) * strained
    fastest = np.maximum(numbers[:-1], numbers[1:])
    if np.diff(cuts) @ fastest.sum(axis=1) > MOST_TERMS:
        raise InputError(
            f"at {top / (2 * np.pi):.3g} Hz member {bar.name!r} would vibrate in more waves than can be followed; check"
            " the units of its mass, or ask for lower frequencies"
        )
    phases = np.minimum(np.diff(cuts)[:, None] * fastest, PHASE_PER_PANEL).max(axis=0)
    inner = [waves(*panel, own.max(), PHASE_PER_PANEL) for panel, own in zip(pairwise(cuts), fastest, strict=True)]
    least = LEAST_TERMS_IF_NOT_PLAIN if kinds_of(bar) else LEAST_TERMS
    terms = np.maximum([_terms_for(phase) for phase in phases], least) * strained
    if bar.inextensible and bar.curvature is None and np.isinf(rates[::6]).all():
        terms[0] = 1  # a temperature change may still move its ends apart
    return Mesh(np.unique(np.concatenate([cuts, *inner])), terms)


def _strained(bar: Bar) -> Array:
    """Which of the six strains the bar can have, in a frame of its kind."""
    shifts = ~bar.turns | bar.turns.all()
    axes = bar.axes_at(np.linspace(0, bar.length, 4))
    free = np.concatenate([np.abs(axes[..., own]).max(axis=(0, 2)) > SAME_DIRECTION for own in (shifts, bar.turns)])
    if bar.curvature is not None and free[4:].all():  # its section leads it out of the plane
        free[:] = True
    return free & [not bar.inextensible, *np.greater(bar.properties.shear_flexibilities[0], 0), True, True, True]


def _wavenumbers(bar: Bar, distances: Array, omega: float) -> Array:
    """The radians per length of each strain at each distance, shaped (distances, 6)."""
    EA, GJ, *EI = bar.rigidities_at(distances).T
    along, twisting = bar.masses_at(distances).T * omega**2
    across = np.maximum(along - np.array([[bar.foundation], [0.0]]), 0.0)
    bending = np.sqrt(np.sqrt(across / EI) + across * bar.shear_flexibilities_at(distances).T[::-1])
    numbers = np.stack([np.sqrt(along / EA), *bending[::-1], np.sqrt(twisting / GJ), *bending], axis=1)
    if bar.curvature is None:
        return numbers
    fastest = (numbers * _strained(bar)).max(axis=1, keepdims=True)  # an arc ties all its strains together
    return fastest + np.full(6, 2 * np.linalg.norm(bar.curvature))


def _terms_for(phase: float) -> int:
    """Term n of a wave's Legendre series is about (phase/2)ⁿ / (2n + 1)!! of it."""
    terms, size = 0, 1.0
    while (2 * terms + 1) * size**2 > LOST_ENERGY:
        terms += 1
        size *= phase / 2 / (2 * terms + 1)
    return terms
