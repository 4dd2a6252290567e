"""Copies of a frame with its stiffnesses rescaled, for when they lie too far apart for round-off.

No stiffness enters the collapse factor. Nor does it matter to the hinges whether a part is a hundred thousand or a
million million times as stiff as the rest. So the parts are sorted by stiffness, and each wide gap between neighbours
is narrowed. The parts between two such gaps are a *level*, and keep their ratios.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analog.frame.problem.problem import Problem
from analog.numerics.arrays import Array
from analog.solvers.plastic.elastic_parts import Parts
from analog.solvers.plastic.yield_sites import usual_capacity

GAPS = (1e5, 1e4, 1e3, 1e2, 10.0, 1.0)  # between levels, in one copy after another
FAITHFUL = 1e2  # with a narrower gap, the hinges' factors may be more than a few per cent off
WORTH_TRYING = 20.0  # times closer together than in the last copy
LAST_CHANCE = 2.0  # the same, for the last copy that is faithful
USUAL_TURN = 0.01  # radians: that of a real member at its plastic moment


@dataclass(frozen=True)
class ScaledFrame:
    problem: Problem
    scales: Array  # (parts,): each one's stiffness over that in the frame itself
    gap: float
    faithful: bool  # whether its hinges and its curve are the frame's

    @property
    def is_rescaled(self) -> bool:
        """Whether it differs from the frame at all."""
        return bool(np.any(self.scales != 1))

    @cached_property
    def parts(self) -> Parts:
        return Parts(self.problem.structure)

    def true_scales(self, movements: Array, deformations: Array) -> Array:
        """What each of this copy's movements, (..., steps), is to be multiplied by to give the frame's own.

        A movement is due to the stiffest level that deforms by about as much. `deformations` are (parts, steps).
        """
        present, found = self.parts.stiffnesses > 0, np.ones(movements.shape)
        for scale in np.unique(self.scales[present])[::-1]:
            level = deformations[present & (self.scales == scale)].max(axis=0)
            found[level * np.sqrt(self.gap) >= np.abs(movements)] = scale
        return found


def scaled_frames(problem: Problem) -> Iterator[ScaledFrame]:
    """Copies whose stiffnesses lie ever closer together. The first of an ordinary frame is the frame itself."""
    parts, last_spread = Parts(problem.structure), np.inf
    margin = problem.structure.size / parts.span  # by which the lever of a part may differ from the typical one
    for nominal in GAPS:
        gap = nominal * min(margin, nominal**2)
        scales = _scales(parts, gap)
        stiffnesses = (parts.stiffnesses * scales)[parts.stiffnesses > 0]
        spread = stiffnesses.max() / stiffnesses.min()
        if spread * (LAST_CHANCE if nominal == FAITHFUL else WORTH_TRYING) < last_spread:
            last_spread = spread
            rescaled = bool(np.any(scales != 1))
            own = Problem.of(parts.scaled(scales), problem.loading) if rescaled else problem
            yield ScaledFrame(own, scales, gap, faithful=nominal >= FAITHFUL or not rescaled)


def _scales(parts: Parts, gap: float) -> Array:
    """The level whose stiffness is most like a real member's keeps it, since that resists any imposed movement."""
    present, scales = np.flatnonzero(parts.stiffnesses), np.ones(len(parts.stiffnesses))
    order = present[np.argsort(parts.stiffnesses[present])]
    logs = np.log(parts.stiffnesses[order])
    closed = np.append(0.0, np.maximum(np.diff(logs) - np.log(gap), 0.0).cumsum())
    real = np.abs(logs - np.log(usual_capacity(parts.structure) / USUAL_TURN)).argmin()
    scales[order] = np.exp(closed[real] - closed)
    return scales
