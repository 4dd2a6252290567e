"""Running a solver until the joints balance, however far apart the stiffnesses lie."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from analog.frame.problem.conditioning import FAR_APART, contrast_of, refuse_ill_conditioned
from analog.frame.problem.problem import Problem, load_scale
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array, largest

BALANCED = 1e-10  # of the largest load
UNBALANCED = 1e-6  # likewise: past this, round-off has eaten the answer
MOST_CORRECTIONS = 12
NO_FORCE = 1e-3  # of what would deform the softest member by as much as the frame moves
DROWNING = 1e6  # a member's fixed-end forces over the frame's own: their round-off then counts as a load
RIGID_MOTION = 1e-12  # of the largest eigenvalue of a member's stiffness, once its diagonal is 1

Solver = Callable[[Problem], Solution]


def solve_with_refinement(problem: Problem, solver: Solver, first: Solution | None = None) -> Solution:
    """The solver's solution, of which `first` may be known already.

    Round-off may leave the joints out of balance. What is left over is then solved for as a load of its own, for as
    long as that helps.
    """
    if contrast_of(problem).ratio > FAR_APART:
        problem, first = replace(problem, far_apart=True), None
    scale = load_scale(problem) + np.finfo(float).tiny

    def imbalance(solution: Solution, against: Array = scale) -> float:
        return float(np.max(largest(solution.unbalanced * problem.structure.lever, (0, 1)) / against))

    try:
        solution = first or solver(problem)
        if problem.far_apart:
            solution = _with_members_in_balance(problem, solution)
        for _ in range(MOST_CORRECTIONS):
            forces = np.minimum(scale, _force_scale(solution)) if problem.far_apart else scale
            if not imbalance(solution, forces) > BALANCED:
                break
            corrected = _corrected(problem, solver, solution)
            if not any(imbalance(corrected, against) < imbalance(solution, against) for against in (forces, scale)):
                break
            solution = corrected
    except np.linalg.LinAlgError:
        refuse_ill_conditioned(problem)
    if not imbalance(solution) <= UNBALANCED:
        refuse_ill_conditioned(problem)
    return solution


def _force_scale(solution: Solution) -> Array:
    """For each column, the size of the forces that arise, as a moment. A stiff part that is free to move has none."""
    structure = solution.structure
    moved = largest(solution.displacements / structure.lever, (0, 1))
    least = NO_FORCE * structure.stiffnesses.min() * structure.size**2 * moved
    return np.maximum(solution.largest_moment, least) + np.finfo(float).tiny


def _with_members_in_balance(problem: Problem, solution: Solution) -> Solution:
    """The solution, with each member's end forces in balance among themselves.

    In a stiff member that is heated or dislocated they are the difference of vast terms. Round-off that does not
    balance there would load the frame unseen; once it is taken off the member, it shows at the joints.
    """
    structure, loading, elements = problem.structure, problem.loading, problem.elements
    held = largest(elements.fixed_end * np.tile(structure.lever, (2, 1)), 1)
    afloat = np.array([not bar.foundation for bar in structure.bars])
    members = np.flatnonzero(afloat & np.any(held > DROWNING * _force_scale(solution), axis=1))
    if elements.stressed_bars or not members.size:
        return solution
    of_spans = Problem.of(structure, replace(loading, strains=0 * loading.strains)).elements.fixed_end[members]
    to_global, stiffness = structure.to_local[members].mT, elements.local[members]
    diagonal = np.diagonal(stiffness, axis1=1, axis2=2)[..., None]
    roots = np.sqrt(np.where(diagonal > 0, diagonal, 1.0))
    values, shapes = np.linalg.eigh(stiffness / roots / roots.mT + np.eye(12) * (diagonal <= 0))
    rigid_motions = shapes * (values < RIGID_MOTION * values[:, -1:])[:, None]
    end_forces = solution.end_forces.copy()
    for _ in range(2):  # the second pass takes off the round-off of the first
        own = np.linalg.solve(to_global, end_forces[members] - of_spans) / roots
        end_forces[members] -= to_global @ (roots * (rigid_motions @ (rigid_motions.mT @ own)))
    return replace(solution, end_forces=end_forces)


def _corrected(problem: Problem, solver: Solver, solution: Solution) -> Solution:
    empty = problem.unloaded(problem.loading.names)
    left_over = -problem.structure.restraints.axes.mT @ solution.unbalanced
    step = solver(replace(empty, loading=replace(empty.loading, nodal=left_over)))
    displacements = solution.displacements + step.displacements
    end_forces = solution.end_forces + step.end_forces
    return replace(solution, displacements=displacements, end_forces=end_forces)
