"""How points in space fall on the paper."""

import numpy as np

from analog.numerics.arrays import Array

SIDE_TURNS, SIDE_TILT = np.radians(np.arange(18, 35)), np.radians(21)
PLAN_TURN, PLAN_TILT = np.radians(14), np.radians(40)  # for a structure that lies in one level
FLAT = 1e-6
Y_TO_Z = np.array([[1.0, 0, 0], [0, 0, -1], [0, 1, 0]])  # stands a frame with y up on its feet


def projection_for(structure: Array, everything: Array, up: int = 2) -> Array:
    """A 2×3 matrix: flat if all the points to be drawn lie in a plane of two axes, and axonometric otherwise.

    The view is turned so that the columns stand most evenly apart.
    """
    if up == 1:
        return projection_for(structure @ Y_TO_Z.T, everything @ Y_TO_Z.T) @ Y_TO_Z
    extent = np.ptp(everything, axis=0)
    for across in (1, 2, 0):
        if extent[across] <= FLAT * extent.max():
            return np.delete(np.eye(3), across, axis=0)
    if np.ptp(structure[:, 2]) <= FLAT * extent.max():
        return _axonometric(PLAN_TURN, PLAN_TILT)
    plan = np.unique(structure[:, :2], axis=0)
    across_paper = np.sort(plan @ [np.cos(SIDE_TURNS), np.sin(SIDE_TURNS)], axis=0)
    return _axonometric(SIDE_TURNS[np.sqrt(np.diff(across_paper, axis=0)).sum(axis=0).argmax()], SIDE_TILT)


def _axonometric(turn: float, tilt: float) -> Array:
    right, away = np.array([[np.cos(turn), np.sin(turn), 0.0], [-np.sin(turn), np.cos(turn), 0.0]])
    return np.array([right, np.sin(tilt) * away + (0.0, 0.0, np.cos(tilt))])
