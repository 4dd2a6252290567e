"""A frame's stiffness as each method sees it: its own unknowns, and its own way to find their modes."""

from dataclasses import replace
from typing import Protocol

from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array, Sparse

METHODS = ("closed-loop", "stiffness")


class StiffnessModel(Protocol):
    """The joints' global movements are `imposed + basis @ unknowns`. Internal modes follow the unknowns."""

    method: str
    route: str  # how it finds the modes, as a sentence
    problem: Problem
    basis: Sparse  # (freedoms, unknowns)
    imposed: Array  # (freedoms, columns)
    stiffness: Sparse  # (unknowns, unknowns); that of the internal modes is the identity

    def deflect(self, loads: Array) -> Array:
        """The static response to each column of loads on the unknowns and the internal modes."""

    def lowest(self, M: Sparse, count: int, tolerance: float) -> tuple[Array, Array]:
        """Up to `count` values of ω² and their vectors, with xᵀ·K·x = 1; and one more, in case it repeats the last."""

    def state(self, loaded: Problem, unknowns: Array) -> Solution:
        """The frame's forces when the unknowns balance other loads than its own, with nothing imposed."""


def stiffness_model_of(problem: Problem, method: str, size_limit: bool) -> StiffnessModel:
    """The frame as the named method sees it."""
    problem = replace(problem, far_apart=True)
    if method == "stiffness":
        from analog.solvers.dynamics.by_stiffness import ByStiffness

        return ByStiffness(problem)
    from analog.solvers.dynamics.by_circuit import ByCircuit

    return ByCircuit(problem, size_limit)
