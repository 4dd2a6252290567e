"""Points along the members at which a page draws them, and the state there."""

from typing import NamedTuple

import numpy as np

from analog.frame.members.curves import Curves
from analog.frame.problem.member_curves import curves_of
from analog.frame.problem.solution import Solution
from analog.numerics import polynomials
from analog.numerics.arrays import Array

FEW_MEMBERS = 40
STEPS_IF_MANY = 6  # along a straight member, where there are more members than that
APART = 1e-6  # of a panel: stations closer than this are one


class Stations(NamedTuple):
    """In order of member, and along each. Where the state may jump, a distance comes twice."""

    member: Array
    distance: Array
    state: Array  # (stations, 12, runs): ux to rz in global axes, and then N to Mz in local ones

    def by_member(self) -> list[slice]:
        """Each member's own."""
        firsts = np.searchsorted(self.member, np.arange(self.member[-1] + 2)).tolist()
        return list(map(slice, firsts, firsts[1:]))


def stations_of(solution: Solution, steps: int) -> Stations:
    """About so many `steps` along each member, and a station wherever a moment peaks in the first run."""
    structure = solution.structure
    is_detailed = ~structure.straight | (len(structure.bars) <= FEW_MEMBERS)
    density = np.where(structure.truss, 1, np.where(is_detailed, steps, STEPS_IF_MANY)) / structure.lengths
    sets = [_on_panels(curves, density) for curves in curves_of(solution, np.arange(len(structure.bars)))]
    found = Stations(*map(np.concatenate, zip(*sets, strict=True)))
    order = np.argsort(found.member, kind="stable")
    return Stations(*(values[order] for values in found))


def _on_panels(curves: Curves, density: Array) -> Stations:
    """`density` is the steps per length, by member."""
    widths = curves.stop - curves.start
    steps = np.maximum(np.rint(widths * density[curves.bar]).astype(int), 1)
    even_panels = np.repeat(np.arange(len(steps)), steps + 1)
    even = (np.arange(len(even_panels)) - np.searchsorted(even_panels, even_panels)) / steps[even_panels]
    moments = curves.state[:, 10:, :, 0]
    peaked, at_peaks = polynomials.turning_points(moments.reshape(len(moments), -1))

    panel, fraction = np.concatenate([even_panels, peaked % len(steps)]), np.concatenate([even, at_peaks])
    order = np.lexsort((fraction, panel))
    order = order[np.diff(2 * panel[order] + fraction[order], prepend=-1) > APART]
    panel, fraction = panel[order], fraction[order]
    state = polynomials.evaluate(curves.state[:, :, panel], fraction[:, None]).swapaxes(0, 1)
    return Stations(curves.bar[panel], curves.start[panel] + fraction * widths[panel], state)
