"""The direct stiffness method, on sparse matrices."""

from dataclasses import replace
from functools import cached_property

from analog.frame.problem.problem import Problem
from analog.frame.problem.relative_unknowns import relative_unknowns, tension_sharing
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array, Sparse, along_diagonal, scatter
from analog.numerics.factorisation import factorise
from analog.solvers.stiffness.constraints import Constraints, constraints_of
from analog.support.progress import announce


class Equations:
    """K·q = f, among the displacements `imposed + basis @ q` that the supports and the rigid members allow."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self._constraints = problem, constraints_of(problem)
        self.basis, self.imposed = self._constraints.basis, self._constraints.imposed
        self.relative = relative_unknowns(problem, self.basis, self.imposed) if problem.far_apart else None
        if self.relative:
            self.basis, self.imposed = self.relative.basis, self.relative.imposed

    @cached_property
    def stiffness(self) -> Sparse:
        return self.relative.stiffness if self.relative else self.basis.T @ self._assembled @ self.basis

    @property
    def loads(self) -> Array:
        if self.relative:
            return self.relative.loads(self.problem)
        return self.basis.T @ (self.problem.joint_loads.reshape(self.imposed.shape) - self._assembled @ self.imposed)

    def solution(self, loaded: Problem, unknowns: Array, imposing: bool = True) -> Solution:
        """The frame's state for unknowns that balance the loads of `loaded`; with the imposed movements, or without."""
        if self.relative:
            return _with_tensions(loaded, self._constraints, *self.relative.state(loaded, unknowns, imposing))
        return solution_for(loaded, self._constraints, self.basis @ unknowns + (self.imposed if imposing else 0.0))

    @cached_property
    def _assembled(self) -> Sparse:
        return stiffness_matrix(self.problem)


def solve_direct(problem: Problem) -> Solution:
    """The frame's solution, by a Cholesky factorisation."""
    announce("solving by direct stiffness")
    equations = Equations(problem)
    return equations.solution(problem, factorise(equations.stiffness)(equations.loads))


def solution_for(problem: Problem, constraints: Constraints, u: Array) -> Solution:
    """The frame's state for displacements, shaped (freedoms, columns), that balance its loads."""
    displacements = u.reshape(problem.loading.nodal.shape)
    return _with_tensions(problem, constraints, displacements, problem.end_forces(displacements))


def stiffness_matrix(problem: Problem) -> Sparse:
    """The members and springs together, in global axes, before any support."""
    structure, springs = problem.structure, along_diagonal(problem.structure.restraints.springs)
    return scatter(problem.elements.stiffness, structure.freedoms, structure.freedoms, springs.shape) + springs


def _with_tensions(problem: Problem, constraints: Constraints, displacements: Array, end_forces: Array) -> Solution:
    """The rigid members carry what the other end forces leave unbalanced."""
    bent = Solution(problem.structure, problem.loading, "stiffness", displacements, end_forces)
    left_over = constraints.dependent.T @ -bent.needed.reshape(len(constraints.imposed), -1)
    tensions = tension_sharing(problem, constraints.stretch @ constraints.dependent)(left_over)
    return replace(bent, end_forces=problem.structure.with_tensions(end_forces, tensions))
