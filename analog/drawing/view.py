"""How points in space fall on the paper."""

import numpy as np

from analog.numerics import Array

TURN, TILT = np.radians(31), np.radians(21)  # chosen so that the joints of a regular building do not line up
AXONOMETRIC = np.array(
    [[np.cos(TURN), np.sin(TURN), 0.0], [-np.sin(TURN) * np.sin(TILT), np.cos(TURN) * np.sin(TILT), np.cos(TILT)]]
)
FLAT = 1e-6


def projection_for(points: Array) -> Array:
    """A 2×3 matrix: flat if all that is to be drawn lies in a plane of two axes, and axonometric otherwise."""
    extent = np.ptp(points, axis=0)
    for across in (1, 2, 0):
        if extent[across] <= FLAT * extent.max():
            return np.delete(np.eye(3), across, axis=0)
    return AXONOMETRIC
