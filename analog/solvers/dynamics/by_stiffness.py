"""The reference's modes: sparse eigenvalues of the direct stiffness matrix, counted so that none is skipped."""

from functools import cached_property

import numpy as np
from scipy import sparse

from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array, Operator, Sparse
from analog.numerics.eigenvalues import lowest_factors
from analog.numerics.factorisation import factorise
from analog.solvers.stiffness.direct import Equations
from analog.support.progress import announce


class ByStiffness:
    """A `StiffnessModel`."""

    method = "stiffness"
    route = "The modes are the eigenvalues of the direct stiffness and mass matrices."

    def __init__(self, problem: Problem) -> None:
        self.problem, self._equations = problem, Equations(problem)
        self.basis, self.imposed = self._equations.basis, self._equations.imposed
        self.stiffness = self._equations.stiffness

    def deflect(self, loads: Array) -> Array:
        at_joints, inner = np.split(loads, [self.basis.shape[1]])
        return np.vstack([self._solve(at_joints), inner])

    def lowest(self, M: Sparse, count: int, tolerance: float) -> tuple[Array, Array]:
        announce("finding the modes by direct stiffness")
        K = sparse.block_diag([self.stiffness, sparse.eye_array(M.shape[0] - self.basis.shape[1])], format="csr")
        squares, vectors = lowest_factors(K, -M, count + 1)
        return squares, vectors / np.sqrt(np.sum(vectors * (K @ vectors), axis=0))

    def state(self, loaded: Problem, unknowns: Array) -> Solution:
        return self._equations.solution(loaded, unknowns, imposing=False)

    @cached_property
    def _solve(self) -> Operator:
        return factorise(self.stiffness)
