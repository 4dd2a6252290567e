"""Section forces as people read them: in the frame's `signs`, and as sagging or hogging."""

import numpy as np

from analog.frame.problem.peaks import QUANTITIES, SECTION_FORCES, Peaks
from analog.frame.structure.signs import reading_signs
from analog.frame.structure.structure import Structure
from analog.numerics.geometry import SAME_DIRECTION

UPRIGHT = np.cos(np.radians(30))  # a member that stands steeper than this can drift, and neither sags nor hogs
STRETCHED_FACE = {"My": (0, 0, 1), "Mz": (0, -1, 0)}  # local, under a positive moment in the solution's own signs


def reading_sign(structure: Structure, member: int, quantity: str) -> float:
    """What one of a member's quantities is multiplied by for the reader; 1 for all but the section forces."""
    if quantity not in SECTION_FORCES:
        return 1.0
    return float(reading_signs(structure)[member, SECTION_FORCES.index(quantity)])


def peaks_as_read(structure: Structure, peaks: Peaks) -> Peaks:
    """The peaks in the reader's signs. Where a sign changes, the least and the greatest change places."""
    if not structure.sagging_positive:
        return peaks
    of_forces = reading_signs(structure)
    signs = np.ones((len(structure.bars), len(QUANTITIES), 1, 1))
    signs[:, : len(SECTION_FORCES), 0, 0] = of_forces
    swapped = signs < 0
    moments = slice(QUANTITIES.index("My"), QUANTITIES.index("Mz") + 1)
    with_moments = np.where(swapped[:, moments, None], peaks.with_moments[:, :, ::-1], peaks.with_moments)
    return Peaks(
        values=signs * np.where(swapped, peaks.values[:, :, ::-1], peaks.values) + 0.0,
        distances=np.where(swapped, peaks.distances[:, :, ::-1], peaks.distances),
        with_moments=with_moments * of_forces[:, None, None, :, None],
    )


def sagging_or_hogging(structure: Structure, member: int, distance: float, quantity: str, value: float) -> str:
    """The word for a bending moment, given in the solution's own signs, by the face that it stretches.

    It is empty for any other quantity, for an upright member, and for bending that is mostly sideways.
    """
    if quantity not in STRETCHED_FACE or not value:
        return ""
    rises = structure.bars[member].axes_at(np.array([distance]))[0, :, structure.up]  # of local x, y and z
    face_rises = np.sign(value) * (rises @ STRETCHED_FACE[quantity])
    is_sideways = abs(face_rises) <= np.abs(rises[1:]).min() + SAME_DIRECTION
    if abs(rises[0]) > UPRIGHT or is_sideways:
        return ""
    return "hogging" if face_rises > 0 else "sagging"


def sign_convention(structure: Structure) -> str:
    """A sentence to go under a table of section forces."""
    if structure.sagging_positive:
        return "Tension and sagging are positive, and V = dM/dx."
    z_rises = structure.midspan_axes[:, 2, structure.up]
    if structure.up == 2 and (z_rises > -SAME_DIRECTION).all():
        return "Tension is positive, and sagging is a negative My."
    return "Tension is positive; +My stretches the face at local +z, and +Mz that at −y."
