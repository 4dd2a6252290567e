"""Second-order statics: the members bend under their axial forces, which are iterated until they settle."""

from dataclasses import replace

import numpy as np

from analog.frame.problem.problem import Problem
from analog.frame.problem.refinement import Solver, solve_with_refinement
from analog.frame.problem.solution import Solution
from analog.frame.structure.structure import refuse_arcs
from analog.numerics.arrays import largest
from analog.solvers.stability.critical_loads import Critical, critical_of, may_buckle, stressed_bars
from analog.solvers.stability.critical_members import critical_members, described
from analog.support.errors import InputError
from analog.support.progress import announce

SETTLED = 1e-10  # the change in the axial forces, relative to the largest
ROUND_OFF = 1e-7  # a change below this that no longer falls is as settled as it can be
MOST_ROUNDS = 100
SAFE_FACTOR = 3.0  # above this, the changing axial forces cannot bring the frame to its critical load


def solve_second_order(problem: Problem, solver: Solver) -> Solution:
    """The solution with P-Δ and P-δ effects. These do not superpose, so each column is solved by itself."""
    refuse_arcs(problem.structure, "second-order analysis")
    columns = [_solve_column(problem, solver, column) for column in range(len(problem.loading.names))]
    displacements = np.concatenate([solution.displacements for solution in columns], axis=2)
    end_forces = np.concatenate([solution.end_forces for solution in columns], axis=2)
    method, simulated = columns[0].method, any(solution.simulated for solution in columns)
    return Solution(
        problem.structure, problem.loading, method, displacements, end_forces, second_order=True, simulated=simulated
    )


def _solve_column(whole: Problem, solver: Solver, column: int) -> Solution:
    structure, loading = whole.structure, whole.loading.kept([column])
    linear, case = Problem.of(structure, loading), loading.names[0]
    first_order = solve_with_refinement(linear, solver)
    bars, forces = stressed_bars(linear, first_order, 0)
    critical = critical_of(linear, first_order, 0, 1) if may_buckle(linear, bars, forces, SAFE_FACTOR) else None
    factor = critical.factors[0] if critical else np.inf
    if factor <= 1:
        raise InputError(
            f"case {case!r} is at or above its critical load: {_buckling(linear, critical)}; reduce the loads, or"
            " stiffen or brace those members"
        )
    change = np.inf
    for count in range(1, MOST_ROUNDS + 1):
        announce(f"second order, case {case}, round {count}")
        solution = solve_with_refinement(Problem.of(structure, loading, bars), solver)
        solution = replace(solution, second_order=True)
        last_forces, (bars, forces) = forces, stressed_bars(linear, solution, 0)
        last_change, change = change, largest(forces - last_forces)
        if factor < SAFE_FACTOR and may_buckle(linear, bars, forces, 1.0):
            break
        if change <= (ROUND_OFF if change >= last_change else SETTLED) * largest(forces):
            return solution
    raise InputError(
        f"in case {case!r} the axial forces shift as the frame sways, and it finds no stable state:"
        f" {_buckling(linear, critical or critical_of(linear, first_order, 0, 1))}; reduce the loads or stiffen it"
    )


def _buckling(linear: Problem, critical: Critical | None) -> str:
    if critical is None:
        return "nothing is in compression to first order"
    members = described(critical_members(linear.structure, critical)[0])
    return f"the frame buckles at {critical.factors[0]:.6g} times its loads, by bending of member {members}"
