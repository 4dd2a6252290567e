"""The signs in which people read section forces. Results themselves, in JSON and in Python, never change theirs."""

import numpy as np

from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array
from analog.numerics.geometry import SAME_DIRECTION


def reading_signs(structure: Structure) -> Array:
    """What each member's N, Vy, Vz, T, My and Mz are multiplied by for the reader, shaped (members, 6).

    With signs = "sagging-positive", a moment that stretches the lower face is positive, and the shear force is that
    moment's slope along the member. An upright member has no lower face: there it is the face at local −z or −y.
    """
    signs = np.ones((len(structure.bars), 6))
    if structure.sagging_positive:
        points_down = structure.midspan_axes[:, 1:, structure.up] < -SAME_DIRECTION
        y_upward, z_upward = np.where(points_down, -1.0, 1.0).T
        signs[:, 2] = signs[:, 4] = -z_upward
        signs[:, 1], signs[:, 5] = -y_upward, y_upward
    return signs
