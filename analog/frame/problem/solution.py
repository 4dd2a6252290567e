"""What every solver returns: displacements and end forces as arrays, in global axes."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from analog.frame.loads.loading import Loading
from analog.frame.members.ends import along_arms, arm_tensions, turning_arms
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array, largest
from analog.numerics.geometry import block_diagonal

ROUND_OFF = 1e-15
LEFT_OVER = 1e-9  # of the largest force: ten times what a solution leaves unbalanced

MARGIN = 10.0  # on an estimate of round-off


class Inactive(NamedTuple):
    """The members that are slack, and the supports and springs that have lifted off."""

    members: Array  # (members, columns)
    supports: Array  # (nodes, 6, columns), along each joint's own axes
    springs: Array  # the same, along its springs' axes


@dataclass(frozen=True)
class Solution:
    structure: Structure
    loading: Loading
    method: str
    displacements: Array  # (nodes, 6, columns)
    end_forces: Array  # (members, 12, columns): what the joints apply to the members
    second_order: bool = False
    simulated: bool = False  # whether any of it comes from a circuit's voltages
    inactive: Inactive | None = None  # for a frame with unilateral members or supports

    def kept(self, columns: list[int]) -> "Solution":
        """The solution in some of its columns."""
        if len(columns) == len(self.loading.names):
            return self
        displacements, end_forces = self.displacements[..., columns], self.end_forces[..., columns]
        inactive = self.inactive and Inactive(*(mask[..., columns] for mask in self.inactive))
        loading = self.loading.kept(columns)
        return replace(self, loading=loading, displacements=displacements, end_forces=end_forces, inactive=inactive)

    @cached_property
    def spring_forces(self) -> Array:
        """What the springs apply to the joints."""
        restraints = self.structure.restraints
        if self.inactive is None:
            return -restraints.springs @ self.displacements
        rates = restraints.spring_rates[..., None] * ~self.inactive.springs
        return -restraints.spring_axes.mT @ (rates * (restraints.spring_axes @ self.displacements))

    @property
    def held(self) -> Array:
        """Shaped (nodes, 6, columns or 1), along each joint's own axes: what supports or the frame's kind hold."""
        held = self.structure.restraints.held[..., None]
        return held if self.inactive is None else held & ~self.inactive.supports

    @cached_property
    def needed(self) -> Array:
        """What each joint needs for its balance, beyond loads and springs: zero wherever it is not held."""
        return self.structure.sum_at_joints(self.end_forces) - self.loading.nodal - self.spring_forces

    @property
    def unbalanced(self) -> Array:
        """What is still needed in each joint's own free directions; only error leaves any."""
        restraints = self.structure.restraints
        return ~(self.held | restraints.idle[..., None]) * (restraints.axes @ self.needed)

    @cached_property
    def reactions(self) -> Array:
        """What supports and springs apply to each joint, shaped as the displacements."""
        restraints = self.structure.restraints
        supported = self.held & ~restraints.flat[:, None]
        return restraints.axes.mT @ (supported * (restraints.axes @ self.needed)) + self.spring_forces

    @cached_property
    def round_off(self) -> Array:
        """For each column, the moment that round-off can leave where there is none, as under a mere settlement.

        The solvers keep a very stiff member's round-off out of the forces. So it counts only as far as the loads do,
        or as the movements that are imposed on it.
        """
        structure, loading = self.structure, self.loading
        stiffest, per_rotation = structure.stiffnesses.max(), ROUND_OFF * structure.size**2
        moved = largest(self.displacements / structure.lever, (0, 1))
        imposed = loading.settlements.any(axis=(0, 1)) | loading.strains.any(axis=(0, 1))
        by_movements = np.where(imposed, per_rotation * min(stiffest, structure.as_good_as_rigid) * moved, 0.0)
        by_loads = LEFT_OVER * np.maximum(self.largest_moment, largest(loading.nodal * structure.lever, (0, 1)))
        return np.minimum(per_rotation * stiffest * moved, by_loads + by_movements)

    @cached_property
    def member_round_off(self) -> Array:
        """The same for each member, (members, columns): from its own stiffness, and from the joints' residual."""
        structure = self.structure
        moved = largest(self.displacements / structure.lever, (0, 1))
        own = ROUND_OFF * structure.size**2 * structure.stiffnesses[:, None] * moved
        residual = np.linalg.norm(self.unbalanced * structure.lever, axis=(0, 1))
        return np.minimum(MARGIN * np.maximum(own, residual), self.round_off)

    @cached_property
    def joint_round_off(self) -> Array:
        """The same for each joint's reaction, (nodes, columns): that of its members."""
        found = np.zeros((len(self.structure.nodes), len(self.loading.names)))
        np.maximum.at(found, self.structure.ends, self.member_round_off[:, None])
        return found

    @cached_property
    def stillness(self) -> Array:
        """For each column, the rotation that round-off can leave where rigid members let nothing move."""
        structure = self.structure
        if not structure.inextensible.all():
            return np.zeros(len(self.loading.names))
        stiffest = largest(structure.rigidities[:, 2:] / structure.lengths[:, None])
        return 100 * ROUND_OFF * self.largest_moment / min(stiffest, structure.as_good_as_rigid * structure.size**2)

    @property
    def largest_moment(self) -> Array:
        """For each column, the largest end force, as a moment."""
        return largest(self.end_forces * np.tile(self.structure.lever, (2, 1)), (0, 1))

    @cached_property
    def local_end_forces(self) -> Array:
        """The forces on the ends of each member's flexible part, in those ends' local axes."""
        forces, arms = self._in_local_axes(self.end_forces), self.structure.arms
        offset = np.flatnonzero(arms.any(axis=(1, 2)))
        forces[offset] = block_diagonal(along_arms(-arms[offset])).mT @ forces[offset]
        if self.second_order:  # the arms' turning has shifted their forces
            turned = self._in_local_axes(self.displacements[self.structure.ends])
            for member, column in product(offset.tolist(), range(forces.shape[-1])):
                tensions = arm_tensions(arms[member], forces[member, :, column])
                arms_alone = turning_arms(self.structure.bars[member]._replace(arm_tensions=tensions))
                forces[member, :, column] -= arms_alone @ turned[member, :, column]
        return forces

    @cached_property
    def local_movements(self) -> Array:
        """The movements of those ends, in the same axes and shape; in a released direction, the joint's."""
        structure, rates = self.structure, self.structure.end_rates
        moved = structure.to_local @ self.displacements[structure.ends].reshape(self.end_forces.shape)
        return moved - self.local_end_forces / np.where(rates > 0, rates, np.inf)[..., None]

    def _in_local_axes(self, at_ends: Array) -> Array:
        vectors = at_ends.reshape(len(at_ends), 2, 2, 3, -1)
        return np.reshape(self.structure.end_axes[:, :, None] @ vectors, self.end_forces.shape)
