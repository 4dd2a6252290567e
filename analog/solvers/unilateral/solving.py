"""Every case of a frame with unilateral members or supports, each by itself, since nothing superposes."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from analog.frame.loads.loading import Loading
from analog.frame.problem.conditioning import refuse_ill_conditioned
from analog.frame.problem.problem import Problem
from analog.frame.problem.refinement import Solver
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array
from analog.solvers.unilateral.parts import Parts, parts_of
from analog.solvers.unilateral.states import NOTHING, State, is_loose, solved_in_state
from analog.support.errors import InputError, MechanismError, SimulationError, warn
from analog.support.progress import announce

MARGINAL = 1e-4  # a part that is wrong by no more than this was too near to inactive for the search to tell
OPEN = 1e-7  # of the largest movement: a narrower gap may be round-off, and its part counts as active
MOST_CHANGES = 200


def solve_one_way(
    problem: Problem, search: Callable[[Parts], Array], solve: Solver, to_second_order: Solver | None = None
) -> Solution:
    """`search` finds the inactive parts, and the solvers take the frame that is left.

    A case that the frame cannot carry alone is left out of the solution, if a combination uses it.
    """
    parts, loading = parts_of(problem), problem.loading
    states: dict[int, State] = {}
    for column, opened in enumerate(search(parts).T):
        announce(f"checking for slack members and lift-off in case {loading.names[column]}")
        own = parts.kept(column)
        state = _checked(own, opened, solve)
        if state.running.any():
            _leave_out(loading, column, parts.inactive_in_words(state.running))
            continue
        if to_second_order:
            state = _to_second_order(own, state, to_second_order)
        state = state._replace(opened=state.opened & (state.margins > OPEN))
        states[column] = state
        if state.is_loose and is_loose(own.in_state(state.opened)):
            warn(
                f"in case {loading.names[column]!r} {parts.inactive_in_words(state.opened)}, which leaves the"
                " frame free to move, though these loads do not move it; it is shown where a vanishing"
                " stiffness of those parts would hold it"
            )
    solutions = [state.solution for state in states.values()]
    return Solution(
        problem.structure,
        replace(loading.kept(list(states)), enveloped=loading.enveloped),
        solutions[0].method,
        np.concatenate([each.displacements for each in solutions], axis=2),
        np.concatenate([each.end_forces for each in solutions], axis=2),
        second_order=solutions[0].second_order,
        simulated=any(each.simulated for each in solutions),
        inactive=parts.inactive(np.column_stack([state.opened for state in states.values()])),
    )


def _checked(parts: Parts, opened: Array, solve: Solver) -> State:
    """The state once no part is wrong.

    The search cannot see the last digits, nor how rigid members share a force among supports. So a part may yet have
    to change over: always the first that is wrong, which cannot cycle.
    """
    seen = set[bytes]()
    while opened.tobytes() not in seen and len(seen) < MOST_CHANGES:
        seen.add(opened.tobytes())
        state = solved_in_state(parts, opened, solve)
        wrong = np.flatnonzero(state.margins < -NOTHING)
        if not wrong.size:
            return state
        shared = parts.is_support & parts.problem.structure.rigid.any()
        clearly = np.flatnonzero((state.margins < -MARGINAL) & ~shared)
        if clearly.size and len(seen) == 1 and state.solution.simulated:
            raise SimulationError(
                f"ngspice did not converge on the diodes of case {parts.problem.loading.names[0]!r}: it leaves"
                f" {parts.labels()[clearly[0]]} in a state that cannot be; use --method stiffness"
            )
        opened = opened ^ (np.arange(len(opened)) == wrong[0])
    refuse_ill_conditioned(parts.problem)


def _to_second_order(parts: Parts, first_order: State, solve: Solver) -> State:
    """The state to second order, in which a frame that buckles between its slack ties leans on one of them.

    So if it cannot stand in the state of first order, all parts start closed. The worst is then changed over each
    time, among those whose change leaves it standing.
    """
    seen, refusals = set[bytes](), list[InputError]()
    all_closed = np.zeros_like(first_order.opened)
    candidates = [all_closed] if first_order.is_loose else [first_order.opened, all_closed]
    while candidates and len(seen) < MOST_CHANGES:
        opened = candidates.pop(0)
        if opened.tobytes() in seen:
            continue
        seen.add(opened.tobytes())
        try:
            state = solved_in_state(parts, opened, solve)
        except InputError as refusal:
            refusals.append(refusal)
            continue
        worst_first = np.argsort(state.margins)
        wrong = worst_first[state.margins[worst_first] < -NOTHING]
        if not wrong.size and not state.running.any():
            return state
        candidates = [opened ^ (np.arange(len(opened)) == part) for part in wrong] + candidates
    if refusals:
        raise refusals[-1]
    raise InputError(
        f"in case {parts.problem.loading.names[0]!r} no set of slack members and lifted supports is in equilibrium to"
        " second order; reduce the loads, or stiffen the frame"
    )


def _leave_out(loading: Loading, column: int, inactive_in_words: str) -> None:
    name = loading.names[column]
    trouble = (
        f"in case {name!r} {inactive_in_words}, and the frame is then a mechanism that the loads tip over or push away"
    )
    if name not in loading.cases or np.count_nonzero(loading.factors[loading.cases.index(name)]) < 2:
        raise MechanismError(f"{trouble}; add weight, a tie or a support, or let one of those act both ways")
    warn(f"{trouble}; that case is left out, and counts only in its combinations")
