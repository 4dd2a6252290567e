"""The methods of solving a frame, by name."""

from functools import partial

from analog.frame.problem.problem import Problem
from analog.frame.problem.refinement import Solver, solve_with_refinement
from analog.frame.problem.solution import Solution
from analog.frame.structure.structure import Structure, refuse_one_way
from analog.support.arguments import check_choice

ANALOG_METHODS = ("two-stage", "closed-loop")
METHODS = (*ANALOG_METHODS, "stiffness")


def chosen_method(structure: Structure, method: str | None, choices: tuple[str, ...] = METHODS) -> str:
    """By default the two-stage method, wherever it applies."""
    if method is None:
        return "closed-loop" if structure.is_one_way else "two-stage"
    check_choice(method, choices, "method" if choices == METHODS else "analog method")
    if method == "two-stage":
        refuse_one_way(structure, "the two-stage method superposes its stages, and so", "use --method closed-loop")
    return method


def solve_by_method(problem: Problem, method: str, *, second_order: bool = False, size_limit: bool = True) -> Solution:
    """The problem's solution by the named method. With unilateral parts it may lack cases: see `Problem.as_solved`."""
    solver = _solver(problem, method, size_limit)
    solve = partial(solve_with_refinement, solver=solver)
    to_second_order = None
    if second_order:
        from analog.solvers.stability.second_order import solve_second_order

        to_second_order = partial(solve_second_order, solver=solver)
    if not problem.structure.is_one_way:
        return (to_second_order or solve)(problem)
    from analog.solvers.unilateral.by_diodes import opened_by_diodes
    from analog.solvers.unilateral.by_pivoting import opened_by_pivoting
    from analog.solvers.unilateral.solving import solve_one_way

    return solve_one_way(
        problem, opened_by_pivoting if method == "stiffness" else opened_by_diodes, solve, to_second_order
    )


def _solver(problem: Problem, method: str, size_limit: bool) -> Solver:
    if method == "stiffness":
        from analog.solvers.stiffness.direct import solve_direct

        return solve_direct
    from analog.solvers.circuit.closed_loop import solve_closed_loop
    from analog.solvers.circuit.size_limits import check_size
    from analog.solvers.circuit.two_stage import solve_two_stage

    if size_limit:
        check_size(problem, method)
    return solve_two_stage if method == "two-stage" else solve_closed_loop
