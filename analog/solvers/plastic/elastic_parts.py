"""The elastic parts of a frame, in one list, so that their stiffnesses and deformations can be compared.

A member is six parts, one for each of its end forces. Each end spring, ground spring and foundation is one more.
A translation counts as a rotation, and a force as a moment, by one lever that is typical of the frame.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analog.frame.members.bar import Bar
from analog.frame.problem.solution import Solution
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array, largest
from analog.numerics.geometry import SAME_DIRECTION

ACTIONS = ("stretching", "bending", "bending", "torsion", "bending", "bending")
RIGIDITIES = [0, 3, 4, 5]  # the parts for EA, GJ, EIy and EIz
SHEARED = [5, 4]  # those that bend under Vy and Vz


@dataclass(frozen=True)
class Parts:
    structure: Structure

    @cached_property
    def span(self) -> float:
        """A typical member's length: half of the frame, by length, is in members that are no longer."""
        lengths = np.sort(self.structure.lengths)
        return min(float(lengths[np.searchsorted(lengths.cumsum(), lengths.sum() / 2)]), self.structure.size)

    @cached_property
    def levers(self) -> Array:
        """For the six directions."""
        return np.repeat([np.sqrt(self.span * self.structure.size), 1.0], 3)

    @cached_property
    def stiffnesses(self) -> Array:
        """Each part's moment for a unit of rotation; 0 for one that is absent or rigid."""
        structure, squares = self.structure, self.levers**2
        ends = np.where(np.isfinite(structure.end_rates), structure.end_rates, 0.0) * np.tile(squares, 2)
        beds = np.array([bar.foundation for bar in structure.bars]) * structure.lengths * squares[0]
        members = _member_rates(structure) * _deforming(structure) * squares
        return np.concatenate([members, ends, structure.restraints.spring_rates * squares, beds], axis=None)

    @property
    def in_members(self) -> slice:
        """The members' own parts, which come first."""
        return slice(6 * len(self.structure.bars))

    def of_forces(self, members: Array, forces: Array) -> Array:
        """The parts that carry these members' N, My or Mz, numbered as in `yield_sites.FORCES`."""
        return 6 * members + np.array([0, 4, 5])[forces]

    def deformations(self, solution: Solution) -> Array:
        """Roughly how far each part is strained, shaped (parts, columns)."""
        restraints = self.structure.restraints
        columns = solution.displacements.shape[-1]
        levers = self.levers[:, None]
        ends = np.abs(solution.local_end_forces).reshape(-1, 2, 6, columns) * levers
        springs = restraints.spring_rates[..., None] * (restraints.spring_axes @ solution.displacements)
        pressed = largest(solution.local_movements[:, [2, 8]], 1) / levers[0] * self._split(self.stiffnesses)[3]
        moments = [each.reshape(-1, columns) for each in (ends.max(axis=1), ends, np.abs(springs) * levers, pressed)]
        return np.concatenate(moments) / np.where(self.stiffnesses > 0, self.stiffnesses, np.inf)[:, None]

    def scaled(self, scales: Array) -> Structure:
        """The structure with each part's stiffness times its scale."""
        structure = self.structure
        members, ends, springs, beds = self._split(scales)
        bars = [_scaled_bar(*each) for each in zip(structure.bars, members, _deforming(structure), beds, strict=True)]
        restraints = replace(structure.restraints, spring_rates=structure.restraints.spring_rates * springs)
        return replace(structure, bars=bars, end_rates=structure.end_rates * ends, restraints=restraints)

    def name(self, part: int) -> str:
        """The part in the user's words."""
        structure = self.structure
        members, ends, springs, beds = self._split(np.arange(len(self.stiffnesses)) == part)
        if springs.any():
            return f"the spring at node {structure.nodes[springs.any(axis=1).argmax()]!r}"
        owner, direction = np.argwhere(np.hstack([members, ends, beds]))[0]
        member = f"member {structure.bars[owner].name!r}"
        if members.any():
            return f"{member} (in {ACTIONS[direction]})"
        return f"the {'end spring' if ends.any() else 'foundation'} of {member}"

    def _split(self, values: Array) -> list[Array]:
        """Those of the members, the end springs, the ground springs and the foundations, with a row for each owner."""
        members, nodes = len(self.structure.bars), len(self.structure.nodes)
        pieces = np.split(values, np.cumsum([6 * members, 12 * members, 6 * nodes]))
        return [piece.reshape(-1, width) for piece, width in zip(pieces, (6, 12, 6, 1), strict=True)]


def _member_rates(structure: Structure) -> Array:
    """Each of a member's six end forces, for a unit of its own movement."""
    L, rates = structure.lengths[:, None], np.zeros((len(structure.bars), 6))
    rates[:, RIGIDITIES] = structure.rigidities / L
    rates[:, 1:3] = 1 / (L**2 / (12 * rates[:, SHEARED]) + L * structure.shear_flexibilities)
    return rates


def _deforming(structure: Structure) -> Array:
    """Which of each member's six parts can deform in a frame of its kind."""
    turning = largest(structure.end_axes[:, 0] * structure.bars[0].turns, 2) > SAME_DIRECTION
    turning &= ~structure.truss[:, None]
    return np.column_stack([~structure.inextensible & (structure.kind != "grid"), turning[:, [2, 1]], turning])


def _scaled_bar(bar: Bar, scales: Array, deforming: Array, bed: Array) -> Bar:
    """A short member is stiff across its length, but not in turning. So it is softened by letting it shear."""
    scales = np.where(deforming, scales, scales[deforming][-1] if deforming.any() else 1.0)
    rigidities, across = np.array(bar.properties.rigidities), scales[1:3]
    added = bar.length**2 / (12 * rigidities[:, [3, 2]]) * np.maximum(1 / across - 1 / scales[SHEARED], 0.0)
    shears = np.array(bar.properties.shear_flexibilities) / across + added * deforming[1:3]
    properties = bar.properties._replace(
        rigidities=tuple(map(tuple, rigidities * scales[RIGIDITIES])), shear_flexibilities=tuple(map(tuple, shears))
    )
    return bar._replace(properties=properties, foundation=bar.foundation * float(bed[0]))
