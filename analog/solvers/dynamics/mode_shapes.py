"""Modes along the members."""

import numpy as np

from analog.numerics.arrays import Array, largest
from analog.solvers.dynamics.inertia import Inertia
from analog.solvers.dynamics.stations import even_stations
from analog.solvers.stability.mode_shapes import Curve

ONLY_TWIST = 1e-6  # of the largest rotation times the frame's size: translations that are round-off
EQUAL = 1e-4  # how near to the largest a movement must be to set a mode's sign


def mode_curves(inertia: Inertia, moved: Array) -> tuple[Array, list[Curve]]:
    """The joints' movements, (nodes, 6, modes), and every member's curve, for modes given at the inertia's places.

    The largest translation is made 1, or in a mode of pure twist the largest rotation.
    """
    structure = inertia.structure
    along: dict[int, tuple[Array, Array]] = {}
    for members, shapes, places, to_shapes in inertia.families + inertia.massless:
        distances = even_stations(shapes)
        values = shapes.at(distances).reshape(4 * len(distances), -1) @ (to_shapes @ moved[places])
        along |= {member: (distances, own) for member, own in zip(members.tolist(), values, strict=True)}

    joints = moved[: structure.masses.size].reshape(len(structure.nodes), 6, -1)
    count = moved.shape[1]
    curves, twists = [], [joints[:, 3:].reshape(-1, count)]
    for member, bar in enumerate(structure.bars):
        distances, values = along[member][0], along[member][1].reshape(-1, 4, count)
        curves.append(Curve(bar.points_at(distances), bar.axes.T @ values[:, :3]))
        twists.append(values[:, 3])
    shift = _peaks(np.concatenate([joints[:, :3], *(curve.moved for curve in curves)]).reshape(-1, count))
    turn = _peaks(np.concatenate(twists))
    peaks = np.where(np.abs(shift) > ONLY_TWIST * structure.size * np.abs(turn), shift, turn)
    return joints / peaks, [Curve(curve.points, curve.moved / peaks) for curve in curves]


def _peaks(values: Array) -> Array:
    """Each column's largest size, with the sign of the first value that comes near it."""
    sizes = largest(values, 0)
    first = np.argmax(np.abs(values) >= (1 - EQUAL) * sizes, axis=0)
    return sizes * np.sign(values[first, np.arange(len(sizes))])
