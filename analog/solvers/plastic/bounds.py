"""The check of a collapse by the two bound theorems, whichever method found it.

Forces that balance the loads within every capacity show that the frame carries at least so much. A movement that
strains nothing but hinges shows, by its work equation, that it carries at most so much. The two must meet.
"""

from math import isclose

import numpy as np

from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array, largest
from analog.solvers.plastic.elastic_parts import Parts
from analog.solvers.plastic.history import History, Onset, force_scale

AGREED = 2e-4  # between the factor and either bound
IN_BALANCE = 1e-4  # of the largest load or end force
UNSTRAINED = 1e-3  # of a mechanism's movement: the most that an elastic part may deform in it
LAST_STATES = 3  # any of these may give the lower bound, since round-off grows as the mechanism moves
ENDLESS = 1e4  # times the onset's reach


def holds(onset: Onset, history: History) -> bool:
    """Whether the theorems bear out the history's collapse factor, or that it has none."""
    step = history.last_step()
    if history.collapse is None:  # the last step can then be repeated without end
        return not force_scale(onset.problem) or lower_bound(onset, step) > ENDLESS * onset.reach
    upper = upper_bound(onset, step)
    return isclose(upper, history.collapse, rel_tol=AGREED) and state_at_collapse(onset, history) is not None


def state_at_collapse(onset: Onset, history: History) -> History | None:
    """The last state whose forces bear out the collapse factor as a lower bound, if any does."""
    for index in range(len(history.factors))[::-1][:LAST_STATES]:
        state = history.states([index])
        if history.collapse and isclose(lower_bound(onset, state), history.collapse, rel_tol=AGREED):
            return state
    return None


def lower_bound(onset: Onset, state: History) -> float:
    """The factor at which the forces of one state just reach a capacity; 0 if they do not balance its loads."""
    solution, factor = onset.solution(state), float(state.factors[0])
    if not _balances(solution):
        return 0.0
    start_forces = (solution.end_forces - factor * onset.problem.elements.fixed_end)[:, :6, 0]
    usage = largest(state.sites.usage(factor, start_forces))
    between_sites = largest(onset.stretches.peaks(factor, start_forces)[2]) - state.overshoot * usage
    return factor / max(usage, between_sites, np.finfo(float).eps * factor / onset.reach, np.finfo(float).tiny)


def upper_bound(onset: Onset, step: History) -> float:
    """The hinges' work in a movement over that of the loads; infinite if it is no mechanism."""
    problem, flows = onset.problem, step.flows[:, 0]
    parts = Parts(problem.structure)
    turns = flows[:, None] * step.sites.lever / parts.levers
    movement = max(largest(step.displacements / parts.levers[:, None]), largest(turns))
    work = np.sum(problem.joint_loads * step.displacements) + step.sites.held @ flows
    if work <= 0 or largest(parts.deformations(onset.solution(step))) > UNSTRAINED * movement:
        return np.inf
    return float(np.abs(flows).sum() / work)


def _balances(solution: Solution) -> bool:
    def size(forces: Array) -> float:
        return float(largest(forces.reshape(-1, 6, 1) * solution.structure.lever))

    return size(solution.unbalanced) <= IN_BALANCE * max(size(solution.loading.nodal), size(solution.end_forces))
