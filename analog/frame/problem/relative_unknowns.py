"""Unknowns for a frame whose stiffnesses lie far apart, as where a huge E or a very short member stands for rigid.

Such a member's deformation is a tiny difference between its joints' movements, and round-off in its stiffness acts as
a spring to the ground. So that deformation is made an unknown, and one joint's movement follows from the other's.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from analog.frame.problem.deformations import Deformations, deformations_of
from analog.frame.problem.problem import Problem
from analog.numerics.arrays import Array, Operator, Sparse, diagonal_matrix, scatter
from analog.numerics.factorisation import factorise
from analog.numerics.grading import graded, product


@dataclass(frozen=True)
class RelativeUnknowns:
    """The joints' global movements are `imposed + basis @ unknowns`."""

    basis: Sparse  # (freedoms, unknowns)
    imposed: Array  # (freedoms, columns)
    strains: Sparse  # (deformations, unknowns)
    imposed_strains: Array  # (deformations, columns)
    deformations: Deformations
    added: Sparse  # (freedoms, freedoms): the deformations' `added`, assembled

    @cached_property
    def stiffness(self) -> Sparse:
        return (self.strains.T @ self.strains + self.basis.T @ self.added @ self.basis).tocsr()

    def loads(self, problem: Problem) -> Array:
        """What the problem's loads and imposed movements put on the unknowns."""
        at_joints = problem.joint_loads.reshape(self.imposed.shape) - self.added @ self.imposed
        return self.basis.T @ at_joints - self.strains.T @ self.imposed_strains

    def state(self, problem: Problem, unknowns: Array, imposing: bool = True) -> tuple[Array, Array]:
        """The displacements, and the end forces without the rigid members' tensions."""
        moved, strains = self.basis @ unknowns, self.strains @ unknowns
        if imposing:
            moved, strains = moved + self.imposed, strains + self.imposed_strains
        elastic = (self.deformations.to_end_forces @ strains).reshape(problem.elements.fixed_end.shape)
        end_forces = elastic + self.deformations.added @ moved[problem.structure.freedoms] + problem.elements.fixed_end
        return moved.reshape(problem.loading.nodal.shape), end_forces


def relative_unknowns(problem: Problem, basis: Sparse, imposed: Array) -> RelativeUnknowns | None:
    """Others in place of the unknowns of `basis`, one for one; or None if those will do."""
    deformations, count = deformations_of(problem), basis.shape[1]
    movements = sparse.hstack([basis, sparse.csr_array(imposed)], format="csr")
    found = graded(product(deformations.rows, movements), imposed.shape[1], deformations.bedding @ movements)
    if found is None:
        return None
    movements, freedoms = product(movements, found.to_old), problem.structure.freedoms
    return RelativeUnknowns(
        movements[:, :count],
        movements[:, count:].toarray(),
        found.rows[:, :count],
        found.rows[:, count:].toarray(),
        deformations,
        scatter(deformations.added, freedoms, freedoms, (len(imposed), len(imposed))),
    )


def tension_sharing(problem: Problem, stretch: Sparse) -> Operator:
    """From loads to the rigid members' tensions: those of a truss with this `stretch`, (members, freedoms).

    As the areas grow that truss's movements vanish but its forces stay, shared as EA/l shares them.
    """
    if not stretch.shape[1]:
        return lambda loads: np.zeros((stretch.shape[0], loads.shape[1]))
    roots = np.sqrt(problem.elements.axial_stiffness[problem.structure.rigid])
    rows = diagonal_matrix(roots) @ stretch
    found = graded(rows) if problem.far_apart else None
    if found:
        rows = found.rows
    solve = factorise(rows.T @ rows)
    return lambda loads: roots[:, None] * (rows @ solve(found.to_old.T @ loads if found else loads))
