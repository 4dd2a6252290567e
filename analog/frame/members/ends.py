"""What lies between a bar's flexible part and its joints: releases and springs, and then rigid arms."""

import numpy as np

from analog.frame.members.bar import Bar
from analog.numerics.arrays import Array
from analog.numerics.geometry import cross_matrix

CANCELLED = 1e-13  # what is left of a stiffness that should vanish, relative to its unreleased size


def join_by_springs(stiffness: Array, fixed_end: Array, rates: Array) -> None:
    """Put a spring in series with each end freedom whose rate is finite, in place. A release has a rate of 0."""
    giving = np.flatnonzero(np.isfinite(rates).any(axis=1))
    size = np.sqrt(np.abs(np.diagonal(stiffness[giving], axis1=1, axis2=2)))
    for freedom in np.flatnonzero(np.isfinite(rates).any(axis=0)).tolist():
        members = np.flatnonzero(np.isfinite(rates[:, freedom]))
        row, rate = stiffness[members, freedom], rates[members, freedom, None]
        carried = row / (row[:, [freedom]] + rate)
        fixed_end[members] -= carried[..., None] * fixed_end[members, None, freedom]
        stiffness[members] -= carried[..., None] * row[:, None]
        stiffness[members, freedom] = stiffness[members, :, freedom] = rate * carried  # this keeps a soft one's digits
    size = np.minimum(size, np.sqrt(np.where(rates[giving] > 0, rates[giving], np.inf)))
    stiffness[giving] *= np.abs(stiffness[giving]) > CANCELLED * size[:, :, None] * size[:, None, :]


def slide_along(rates: Array, load: Array, elongation: Array) -> tuple[Array, Array]:
    """The 2×2 axial stiffness and the two fixed-end forces of a bar that keeps its length, between two springs."""
    share = (rates == rates.max()) * 1.0 if np.isinf(rates).any() else rates / rates.sum()
    in_series = rates.min() * share.max()
    outward = np.array([-1.0, 1.0])
    return in_series * np.outer(outward, outward), -np.outer(share, load) - in_series * np.outer(outward, elongation)


def along_arms(arms: Array) -> Array:
    """For arms shaped (..., 3), the 6×6 matrices from a joint's movement to that of the arm's tip."""
    matrices = np.tile(np.eye(6), (*arms.shape[:-1], 1, 1))
    matrices[..., :3, 3:] = -cross_matrix(arms)
    return matrices


def arm_tensions(arms: Array, end_forces: Array) -> Array:
    """The pull along each of a bar's two arms, times its length. `end_forces` are its twelve local ones."""
    return -np.einsum("ei,ei->e", arms, end_forces.reshape(2, 6)[:, :3])


def turning_arms(bar: Bar) -> Array:
    """The local 12×12 stiffness that its arms have from their tension, as a taut string of their length would."""
    matrix = np.zeros((12, 12))
    if bar.arms is not None and bar.arm_tensions is not None:
        for first, arm, tension in zip((3, 9), bar.arms, bar.arm_tensions, strict=True):
            if arm.any():
                matrix[first : first + 3, first : first + 3] = tension * (np.eye(3) - np.outer(arm, arm) / (arm @ arm))
    return matrix
