"""Running a solver until the joints balance, however far apart the stiffnesses lie."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from analog.numerics import largest
from analog.problem.contrast import FAR_APART, contrast_of, refuse_ill_conditioned
from analog.problem.problem import Problem, load_scale
from analog.problem.solution import Solution

BALANCED, UNBALANCED = 1e-10, 1e-6  # of the largest load: past the second, round-off has eaten the answer
MOST_CORRECTIONS = 12

Solver = Callable[[Problem], Solution]


def solve_to_balance(problem: Problem, solver: Solver, first: Solution | None = None) -> Solution:
    """The solver's solution, of which `first` may be known already.

    Round-off may leave the joints out of balance. What is left over is then solved for as a load of its own, for as
    long as that helps.
    """
    if contrast_of(problem).ratio > FAR_APART:
        problem, first = replace(problem, far_apart=True), None
    scale = load_scale(problem) + np.finfo(float).tiny

    def imbalance(solution: Solution) -> float:
        return float(np.max(largest(solution.unbalanced * problem.structure.lever, (0, 1)) / scale))

    try:
        solution = first or solver(problem)
        for _ in range(MOST_CORRECTIONS):
            if not imbalance(solution) > BALANCED:
                break
            corrected = _corrected(problem, solver, solution)
            if not imbalance(corrected) < imbalance(solution):
                break
            solution = corrected
    except np.linalg.LinAlgError:
        refuse_ill_conditioned(problem)
    if not imbalance(solution) <= UNBALANCED:
        refuse_ill_conditioned(problem)
    return solution


def _corrected(problem: Problem, solver: Solver, solution: Solution) -> Solution:
    empty = problem.unloaded(problem.loading.names)
    left_over = -problem.structure.restraints.axes.mT @ solution.unbalanced
    step = solver(replace(empty, loading=replace(empty.loading, nodal=left_over)))
    displacements, end_forces = solution.displacements + step.displacements, solution.end_forces + step.end_forces
    return replace(solution, displacements=displacements, end_forces=end_forces)
