"""Buckling modes along the members."""

from typing import NamedTuple

import numpy as np

from analog.frame.members.ends import along_arms
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array
from analog.solvers.stability.critical_loads import Critical


class Curve(NamedTuple):
    """Points along one member, (points, 3), and how each mode moves them, (points, 3, modes)."""

    points: Array
    moved: Array


def mode_curves(structure: Structure, critical: Critical) -> tuple[Array, list[Curve]]:
    """The joints' movements, (nodes, 6, modes), and every member's curve, with the largest translation made 1."""
    joints = critical.joints.reshape(len(structure.nodes), 6, -1)
    curves: dict[int, Curve] = {}
    arms = (structure.arms[:, :, None] @ structure.end_axes)[:, :, 0]
    tips = (along_arms(arms) @ joints[structure.ends])[:, :, :3]
    for plane in critical.geometric.planes:
        member, normal, shapes = plane.member, plane.normal, plane.shapes
        bar, (start, end) = structure.bars[member], tips[member]
        if member not in curves:
            slip = np.outer(bar.axes[0], bar.axes[0] @ (end - start))  # an end that slides follows the other
            if structure.released[member, 0]:
                start = start + slip
            if structure.released[member, 6]:
                end = end - slip
            along = np.concatenate([[0.0], shapes.distances / bar.length, [1.0]])
            curves[member] = Curve(bar.points_at(along * bar.length), start + along[:, None, None] * (end - start))
        amounts = plane.amounts(structure, critical.joints, critical.interior)
        inner = curves[member].moved[1:-1]
        inner += normal[:, None] * (shapes.deflections @ amounts - normal @ inner)[:, None]
    every = np.concatenate([curve.moved for curve in curves.values()]).reshape(-1, joints.shape[-1])
    peaks = np.take_along_axis(every, np.abs(every).argmax(axis=0)[None], axis=0)[0]
    return joints / peaks, [Curve(curve.points, curve.moved / peaks) for curve in curves.values()]
