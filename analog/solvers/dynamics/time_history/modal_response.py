"""The response in each mode: the movements, base shear and member forces under that mode's own inertia forces."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from analog.frame.members.vibration_shapes import inertias_at, running_integral, sample_points
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array, largest
from analog.solvers.dynamics.inertia import Family
from analog.solvers.dynamics.model import Model
from analog.solvers.dynamics.time_history.peaks import peaks_of

STATIONS = 25  # along a member, at least
BETWEEN_THE_ENDS = 1.002  # times the ends' peak: a station that cannot reach this is not looked at


class Effects(NamedTuple):
    """The last axis of each runs over the shapes."""

    displacements: Array  # (nodes, 6, shapes)
    base_shear: Array  # (shapes,): the force on the ground, along the direction of its motion
    end_forces: Array  # (members, 2, 6, shapes): N, Vy, Vz, T, My, Mz at the start and at the end

    def mixed(self, shares: Array) -> "Effects":
        """Those of other shapes, each a column of shares in these."""
        return Effects(*(each @ shares for each in self))

    def less(self, other: "Effects") -> "Effects":
        """The differences from others."""
        return Effects(*(own - theirs for own, theirs in zip(self, other, strict=True)))

    def peaks(self, amounts: Array) -> "Effects":
        """The largest size of each, as one shape, for amounts of the shapes that are shaped (shapes, times)."""
        return Effects(*(peaks_of(each, amounts)[..., None] for each in self))


class ModalResponse(NamedTuple):
    """Shapes, and the accelerations whose inertia holds the frame in them. Both are given at the inertia's places."""

    model: Model
    moved: Array
    accelerations: Array
    effects: Effects
    unbalanced: Array  # (nodes, 6, shapes): what the joints lack for their balance

    @classmethod
    def of(cls, model: Model, unknowns: Array, accelerations: Array, axis: int) -> "ModalResponse":
        solution, inertia = _solution(model, unknowns, accelerations), model.inertia
        forces = solution.local_end_forces.reshape(-1, 2, 6, unknowns.shape[1]) * np.array([-1, 1])[:, None, None]
        forces[inertia.structure.truss, :, 1:] = 0.0  # what acts across a truss bar goes to its joints
        base_shear = inertia.translations[:, axis] @ (inertia.matrix @ accelerations)
        effects = Effects(solution.displacements, base_shear, forces)
        return cls(model, model.spread @ unknowns, accelerations, effects, solution.unbalanced)

    def member_peaks(self, amounts: Array) -> Array:
        """The largest section forces anywhere along each member, (members, 6), for amounts shaped (shapes, times)."""
        inertia, sizes = self.model.inertia, largest(amounts, 1)
        at_ends = peaks_of(self.effects.end_forces, amounts)
        peaks = at_ends.max(axis=1)
        for family in inertia.families + inertia.massless:
            along, forces = self._section_forces(family)
            ends = np.stack([1 - along, along], axis=1)
            bulge = forces - np.einsum("pe,meqs->mpqs", ends, self.effects.end_forces[family.members])
            bound = ends @ at_ends[family.members] + np.abs(bulge) @ sizes
            member, point, quantity = np.nonzero(bound > BETWEEN_THE_ENDS * peaks[family.members, None])
            np.maximum.at(peaks, (family.members[member], quantity), peaks_of(forces[member, point, quantity], amounts))
        peaks[inertia.structure.truss, 1:] = 0.0
        return peaks

    def _section_forces(self, family: Family) -> tuple[Array, Array]:
        """Fractions of the members' length, and the local forces there, shaped (members, points, 6, shapes).

        In the axes at the start, with e along the bar: F′ = −q and M′ = F × e − t.
        """
        members, shapes, places, to_shapes = family
        bar = self.model.inertia.structure.bars[members[0]]
        count = STATIONS // len(shapes.series)
        distances = sample_points(shapes.cuts, max(count, shapes.series.shape[1]))[0]
        values, axes = shapes.at(distances), bar.axes_at(distances) @ bar.axes.T
        loads = np.tensordot(
            values * inertias_at(bar, distances)[..., None], to_shapes @ self.accelerations[places], (2, 1)
        )
        if bar.foundation:
            loads[:, 2] -= bar.foundation * np.tensordot(values[:, 2], to_shapes @ self.moved[places], (1, 1))
        start = self.effects.end_forces[members, 0].swapaxes(0, 1)
        e = axes[:, 0, :, None, None]
        F = start[:3] - running_integral(loads[:, :3], shapes.cuts)[:-1]
        M = start[3:] + running_integral(np.cross(F, e, axis=1) - e * loads[:, 3:], shapes.cuts)[:-1]
        local = [np.einsum("pij,pjms->mpis", axes, each) for each in (F, M)]
        return distances / bar.length, np.concatenate(local, axis=2)


def _solution(model: Model, unknowns: Array, accelerations: Array) -> Solution:
    """The frame under the loads of inertia, on its joints and along its members."""
    structure, count = model.inertia.structure, unknowns.shape[1]
    empty = model.stiffness_model.problem.unloaded([str(column) for column in range(count)])
    fixed_end = np.zeros_like(empty.elements.fixed_end)
    for members, shapes, places, to_shapes in model.inertia.families:
        fixed_end[members] = -(to_shapes.mT @ shapes.mass @ to_shapes)[:, :12] @ accelerations[places]
    nodal = structure.masses[..., None] * accelerations[: structure.masses.size].reshape(-1, 6, count)
    loaded = replace(
        empty, loading=replace(empty.loading, nodal=nodal), elements=replace(empty.elements, fixed_end=fixed_end)
    )
    return model.stiffness_model.state(loaded, unknowns[: model.stiffness_model.basis.shape[1]])
