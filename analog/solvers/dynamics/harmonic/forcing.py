"""What a frame's load cases do to its unknowns when they oscillate."""

from typing import NamedTuple

import numpy as np

from analog.frame.members.curves import Curves
from analog.frame.members.vibration_shapes import sample_points
from analog.frame.problem.member_curves import curves_of
from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array
from analog.solvers.dynamics.inertia import Inertia
from analog.solvers.dynamics.model import Model


class Forcing(NamedTuple):
    """Each is shaped (unknowns, columns)."""

    loads: Array
    straining: Array  # K times the movements that settlements and temperature impose
    dragging: Array  # M times the same

    @classmethod
    def of(cls, model: Model) -> "Forcing":
        problem, imposed = model.stiffness_model.problem, model.stiffness_model.imposed
        structure, inner = problem.structure, ((0, model.inertia.size - len(imposed)), (0, 0))
        moved = imposed.reshape(problem.loading.nodal.shape)
        resisted = structure.sum_at_joints(problem.elements.stiffness @ problem.strain(moved))
        straining = (resisted + structure.restraints.springs @ moved).reshape(imposed.shape)
        loads, dragging = _between_held_joints(problem, model.inertia)
        loads += np.pad(problem.joint_loads.reshape(imposed.shape), inner)
        dragging += model.inertia.matrix @ np.pad(imposed, inner)
        return cls(*(model.spread.T @ each for each in (loads, np.pad(straining, inner), dragging)))


def held_curves(problem: Problem) -> dict[int, Curves]:
    """By member, how each one that is loaded deflects between held joints."""
    loading = problem.loading
    loaded = np.union1d(loading.spans.member, np.flatnonzero(loading.strains.any(axis=(1, 2)))).astype(int)
    held = Solution(problem.structure, loading, "", np.zeros_like(loading.nodal), problem.elements.fixed_end)
    return {bar: curves.of_bar(bar) for curves in curves_of(held, loaded) for bar in set(curves.bar.tolist())}


def _between_held_joints(problem: Problem, inertia: Inertia) -> tuple[Array, Array]:
    """The loads on the internal modes, and M times those movements of the members that no internal mode can follow.

    An internal mode has unit stiffness, so its load is its share in how its member deflects between held joints. What
    is left over is the change of temperature in a member that keeps its length.
    """
    structure, loading = problem.structure, problem.loading
    loads, dragging = np.zeros((2, inertia.size, len(loading.names)))
    deflected = held_curves(problem)
    for members, shapes, places, to_shapes in inertia.families:
        for member, own, turn in zip(members.tolist(), places, to_shapes, strict=True):
            if member not in deflected:
                continue
            bar, curves = structure.bars[member], deflected[member]
            distances, weights = sample_points(np.union1d(shapes.cuts, curves.start), shapes.series.shape[1])
            state = curves.at(distances, np.zeros(len(distances), dtype=bool)).swapaxes(0, 1)
            motions = np.concatenate([bar.axes @ state[:, :3], bar.axes_at(distances)[:, :1] @ state[:, 3:6]], axis=1)
            motions[:, 0] -= np.outer(distances / bar.length, problem.elements.elongation[member])  # the joints' part
            momenta = shapes.momenta(bar, distances, weights, motions)
            loads[own[12:]] = amounts = momenta[12:] / shapes.mass.diagonal()[12:, None]
            if bar.inextensible and loading.strains[member].any():
                dragging[own] += turn.T @ (momenta - shapes.mass[:, 12:] @ amounts)
    return loads, dragging
