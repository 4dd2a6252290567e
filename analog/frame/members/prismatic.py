"""Straight prismatic members in closed form, all at once: the textbook 12×12 element, with Timoshenko's shear."""

import numpy as np

from analog.frame.members.span_loads import SpanLoads
from analog.numerics.arrays import Array

# For bending about local y and z: the deflection, the rotation, and the sign in slope = ±rotation.
BENDING_PLANES = ((2, 4, -1.0), (1, 5, 1.0))


def shear_ratios(L: Array, rigidities: Array, shear_flexibilities: Array) -> Array:
    """Φ = 12EI/GAl² for bending about y and z, shaped (members, 2). It is 0 for a member that does not shear."""
    return 12 * rigidities[:, 2:] * shear_flexibilities[:, ::-1] / L[:, None] ** 2


def stiffness(L: Array, rigidities: Array, ratios: Array) -> Array:
    """Local stiffness matrices, shaped (members, 12, 12), from the lengths, EA, GJ, EIy, EIz, and each plane's Φ."""
    matrices = np.zeros((len(L), 12, 12))
    EA, GJ, *EI = rigidities.T
    for freedom, rigidity in ((0, EA), (3, GJ)):
        matrices[:, freedom::6, freedom::6] = (rigidity / L)[:, None, None] * np.array([[1, -1], [-1, 1]])
    slender = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
    pure_bending = np.outer([0, 1, 0, -1], [0, 1, 0, -1])
    for (deflection, rotation, sign), rigidity, phi in zip(BENDING_PLANES, EI, ratios.T[..., None, None], strict=True):
        beam = (slender + phi * pure_bending) / (1 + phi)
        freedoms = np.array([deflection, rotation, deflection + 6, rotation + 6])
        scale = np.stack([np.ones_like(L), sign * L] * 2, axis=1)
        block = (rigidity / L**3)[:, None, None] * beam * scale[:, :, None] * scale[:, None, :]
        matrices[:, freedoms[:, None], freedoms] = block
    return matrices


def fixed_end_forces(loads: SpanLoads, lengths: Array, axes: Array, ratios: Array) -> Array:
    """For each load, the local forces that hold its member's ends still: minus its work on the shape functions."""
    distances, values = loads.lumped(3)  # exact for a parabolic load on a cubic
    values = loads.in_local_axes(values, axes[:, None])
    L = lengths[:, None]
    x = distances / L
    shapes = np.stack([1 - 3 * x**2 + 2 * x**3, L * x * (1 - x) ** 2, 3 * x**2 - 2 * x**3, L * x**2 * (x - 1)])
    turns = np.stack([6 * x * (x - 1) / L, (1 - x) * (1 - 3 * x), 6 * x * (1 - x) / L, x * (3 * x - 2)])
    sheared_shapes = np.stack([1 - x, L * x * (1 - x) / 2, x, L * x * (x - 1) / 2])  # the same two as Φ grows
    sheared_turns = np.stack([0 * x, 1 - x, 0 * x, x])
    work = np.zeros((12, *x.shape))
    for freedom in (0, 3):
        work[freedom::6] = np.stack([1 - x, x]) * values[..., freedom]
    for (deflection, rotation, sign), phi in zip(BENDING_PLANES, ratios.T[..., None], strict=True):
        force, moment = values[..., deflection], sign * values[..., rotation]
        bending = ((shapes + phi * sheared_shapes) * force + (turns + phi * sheared_turns) * moment) / (1 + phi)
        work[deflection::6], work[rotation::6] = bending[::2], sign * bending[1::2]
    return -work.sum(axis=2).T


def thermal_forces(strains: Array, lengths: Array, matrices: Array) -> Array:
    """The local forces that hold the ends still against free strains, shaped (members, 12, columns), at the two ends.

    Each is minus the work on those strains of the section forces that a unit movement causes; both vary linearly.
    """
    start, end = np.split(strains, 2, axis=1)
    return matrices @ np.concatenate([2 * start + end, -start - 2 * end], axis=1) * (lengths / 6)[:, None, None]
