"""Straight members whose axial force N acts on their deflection: My′ gains N·ry, and Mz′ gains N·rz.

Where they also shear, the shear force is that across the deflected axis, as Engesser has it. A pinned strut then
buckles at 1/(1/Euler's load + 1/GA).
"""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from analog.frame.members.bar import AxialForce, Bar
from analog.frame.members.panels import PHASE_PER_PANEL, layers, waves
from analog.frame.members.prismatic import BENDING_PLANES
from analog.frame.members.span_loads import SpanLoads
from analog.numerics.arrays import Array, gauss, largest
from analog.numerics.geometry import SAME_DIRECTION

NEARLY_SHEARED = 0.01  # of GA, what compression leaves of it: the waves grow endlessly short towards none
SAMPLES = np.linspace(1e-9, 1 - 1e-9, 9)  # fractions of a stretch between two breaks


@dataclass(frozen=True)
class Tension:
    """The axial force along a straight member, from its value at the start and the loads along it."""

    at_start: float
    loads: SpanLoads  # those with a part along the member
    along: Array  # (loads, 3): the weights that pick that part out of each load's force, with its factor

    @property
    def breaks(self) -> Array:
        return np.concatenate([self.loads.start, self.loads.stop])

    def __call__(self, distances: Array) -> Array:
        loads = self.loads
        if not len(loads.member):
            return np.full(len(distances), self.at_start)
        first, middle, last = np.einsum("kpi,ki->pk", loads.values[..., :3], self.along)[..., None]
        extent = (loads.stop - loads.start)[:, None]
        reached = distances - loads.start[:, None]
        t = np.clip(reached / np.where(extent > 0, extent, 1.0), 0, 1)
        mean = first + t * (4 * middle - 3 * first - last) / 2 + t**2 * (first - 2 * middle + last) * 2 / 3
        passed = np.where(loads.concentrated[:, None], first * (reached >= 0), extent * t * mean)
        return self.at_start - passed.sum(axis=0)


def force_range(bar: Bar) -> tuple[float, float]:
    """The least and the greatest tension along a bar that is under axial force."""
    assert bar.axial_force is not None
    breaks = np.unique(np.concatenate([[0.0, bar.length], bar.axial_force.breaks]))
    N = bar.axial_force((breaks[:-1, None] + np.diff(breaks)[:, None] * SAMPLES).ravel())
    return float(N.min()), float(N.max())


def as_string(bar: Bar) -> Array:
    """The local 12×12 stiffness across a bar that stays straight, from its mean tension: N/l."""
    matrix = np.zeros((12, 12))
    if bar.axial_force is not None:
        breaks = np.unique(np.concatenate([[0.0, bar.length], bar.axial_force.breaks]))
        points, weights = gauss(2)
        N = bar.axial_force((breaks[:-1, None] + np.diff(breaks)[:, None] * points).ravel())
        mean = np.outer(np.diff(breaks), weights).ravel() @ N / bar.length
        for deflection, _, _ in (BENDING_PLANES[plane] for plane in free_planes(bar)):
            matrix[deflection::6, deflection::6] = mean / bar.length * np.array([[1, -1], [-1, 1]])
    return matrix


def free_planes(bar: Bar) -> list[int]:
    """0 if the bar can bend about its local y, and 1 if about z; the frame's kind may forbid either."""
    return [plane for plane in (0, 1) if largest(bar.axes[1 + plane, bar.turns]) > SAME_DIRECTION]


def shear_flexibility(bar: Bar) -> float:
    """The greatest 1/GA, among the planes in which the bar can bend."""
    return max(end[1 - plane] for end in bar.properties.shear_flexibilities for plane in free_planes(bar))


def applies(bar: Bar) -> bool:
    return bar.axial_force is not None


def terms(bar: Bar, distances: Array) -> Array:
    assert bar.axial_force is not None
    matrices, N = np.zeros((len(distances), 12, 12)), bar.axial_force(distances)
    for plane in free_planes(bar):
        deflection, rotation, sign = BENDING_PLANES[plane]
        flexibility = bar.shear_flexibilities_at(distances)[:, deflection - 1]
        relief = N * flexibility / (1 + N * flexibility)  # the share of the slope that N takes back, through shear
        matrices[:, rotation + 6, rotation] = N * (1 - relief)
        matrices[:, rotation + 6, deflection + 6] = sign * relief
        matrices[:, deflection, rotation] = -sign * relief
        matrices[:, deflection, deflection + 6] = -flexibility * relief
    return matrices


def cuts(bar: Bar, breaks: Array) -> Array:
    return wave_cuts(bar, breaks, 1.0, PHASE_PER_PANEL)


def wave_cuts(bar: Bar, breaks: Array, factor: float, phase: float) -> Array:
    """Cuts that follow the waves of compression and the end layers of tension, at a factor on the axial force."""
    assert bar.axial_force is not None
    breaks = _with_reversals(bar.axial_force, np.unique(np.concatenate([breaks, bar.axial_force.breaks])))
    stiffness = bar.rigidities_at(breaks)[:, 2:][:, free_planes(bar)].min(axis=1)
    found, flexibility = [breaks], shear_flexibility(bar)
    for (start, stop), EI in zip(pairwise(breaks), np.minimum(stiffness[:-1], stiffness[1:]), strict=True):
        N = factor * bar.axial_force(start + (stop - start) * SAMPLES)
        N /= np.clip(1 + N * flexibility, NEARLY_SHEARED, 1.0)
        pushed, pulled = (np.sqrt(max(force, 0.0) / EI) for force in (-N.min(), N.max()))
        found.append(waves(start, stop, pushed, phase) if pushed >= pulled else layers(start, stop, pulled, phase))
        if 0 < pushed < pulled:
            found.append(waves(start, stop, pushed, phase))
    return np.unique(np.concatenate(found))


def _with_reversals(force: AxialForce, breaks: Array) -> Array:
    """The breaks, and the places where compression turns to tension: a hanger waves only where it is pushed."""
    distances = breaks[:-1, None] + np.diff(breaks)[:, None] * SAMPLES
    N = force(distances.ravel()).reshape(distances.shape)
    stretch, sample = np.nonzero(N[:, :-1] * N[:, 1:] < 0)
    if not stretch.size:
        return breaks
    from scipy.optimize import brentq

    brackets = zip(distances[stretch, sample], distances[stretch, sample + 1], strict=True)
    return np.union1d(breaks, [brentq(lambda at: force(np.array([at]))[0], *bracket) for bracket in brackets])
