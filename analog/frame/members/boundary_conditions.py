"""Which of a solved bar's end movements and end forces its state is best worked out from."""

import numpy as np

from analog.frame.members.bar import Bar
from analog.frame.members.ends import along_arms
from analog.frame.members.kinds.stressed import force_range
from analog.frame.members.prismatic import BENDING_PLANES
from analog.numerics.arrays import Array
from analog.numerics.geometry import SAME_DIRECTION, block_diagonal

RELUCTANCE = 0.01  # the weight of a rotation, as a way of holding the bar, beside that of a translation
AT_THE_END = 0.99  # likewise, of the bar's end beside its start


def given_as_forces(bar: Bar, released: Array) -> Array:
    """A mask on the twelve end freedoms. Movements hold the bar in place and no more, and forces give the rest.

    A stiff bar's forces are known far better than its change of shape. But end moments do not fix the shape of a
    bar that is near its Euler load, nor of one that is as taut as a string, so those take their end rotations.
    Where either end would do to hold the bar, its start does.
    """
    from scipy.linalg import qr

    ends = np.array([0.0, bar.length])
    reach = (bar.points_at(ends) - bar.origin) / bar.length
    rigid_motions = block_diagonal(bar.axes_at(ends).repeat(2, axis=0)) @ along_arms(reach).reshape(12, 6)
    weights = np.where(released, 0.0, np.outer([1.0, AT_THE_END], np.repeat([1.0, RELUCTANCE], 3)).ravel())
    triangle, order = qr(rigid_motions.T * weights, mode="r", pivoting=True)
    is_force = np.ones(12, dtype=bool)
    is_force[order[:6][np.abs(triangle.diagonal()) > SAME_DIRECTION]] = False

    force = 0.0 if bar.axial_force is None else max(map(abs, force_range(bar)))
    for plane, (deflection, rotation, _) in enumerate(BENDING_PLANES):
        if force * bar.length**2 > min(end[2 + plane] for end in bar.properties.rigidities):
            freedoms = [deflection, rotation, deflection + 6, rotation + 6]
            is_force[freedoms] = released[freedoms]
    return is_force
