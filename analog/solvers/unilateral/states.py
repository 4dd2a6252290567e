"""One case solved with given parts open, and checked: no open part is pressed into, and no closed one is pulled on."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from analog.frame.problem.problem import Problem, load_scale
from analog.frame.problem.refinement import Solver
from analog.frame.problem.solution import Solution
from analog.frame.structure.mechanism import check_stable
from analog.numerics.arrays import Array, largest
from analog.solvers.unilateral.parts import Parts
from analog.support.errors import MechanismError

NOTHING = 1e-9  # a gap or a force, beside the case's largest
LEAK = 1e-6  # of their rates, what open parts keep while a frame that they leave loose is solved
MOST_ROUNDS = 10
VISIBLE = 1e-4  # of the widest gap in a frame that tips over


class State(NamedTuple):
    opened: Array  # (parts,)
    solution: Solution
    margins: Array  # (parts,): each open one's gap and each closed one's force, beside the case's largest
    running: Array  # (parts,): the gaps that widen without end, if the loads move what is loose
    is_loose: bool


def solved_in_state(parts: Parts, opened: Array, solve: Solver) -> State:
    """For parts whose problem has one column."""
    linear, running = parts.in_state(opened), np.zeros(len(opened), dtype=bool)
    if loose := bool(opened.any() and is_loose(linear)):
        solution, running = _as_the_leak_vanishes(parts, opened, solve)
        slack = parts.bars[opened[: len(parts.bars)]]
        solution.end_forces[slack] = linear.elements.fixed_end[slack]
    else:
        solution = solve(linear)
    structure = linear.structure
    lever = np.where(parts.turns, 1.0, structure.size)
    moment = max(largest(solution.end_forces * np.tile(structure.lever, (2, 1))), load_scale(parts.problem)[0], 1e-300)
    widest = np.maximum(largest(solution.displacements / structure.lever) * lever, moment / lever / parts.rates / 1e3)
    margins = np.where(opened, parts.gaps(solution)[:, 0] / widest, parts.forces(solution)[:, 0] * lever / moment)
    if running.any():  # all else is then round-off
        margins = np.where(opened, np.minimum(margins + VISIBLE, 1.0), 1.0)
    return State(opened, solution, margins, running, loose)


def is_loose(linear: Problem) -> bool:
    """Whether the frame can move without straining, now that some parts are inactive."""
    structure, rates = linear.structure, linear.structure.end_rates.copy()
    rates[structure.tautness == 0, 6] = 0.0
    try:
        check_stable(replace(structure, end_rates=rates))
    except MechanismError:
        return True
    return False


def _as_the_leak_vanishes(parts: Parts, opened: Array, solve: Solver) -> tuple[Solution, Array]:
    """Each round cancels the force that leaked in the last one. What is loose stays where the leaks alone put it."""
    leaky = parts.in_state(opened, LEAK)
    last = np.zeros((len(opened), 1))
    change = np.inf
    lever = np.where(parts.turns, leaky.structure.size, 1.0)
    for _ in range(MOST_ROUNDS):
        leaked = (parts.reach.T @ (LEAK * parts.rates[:, None] * last)).reshape(leaky.loading.nodal.shape)
        solution = solve(replace(leaky, loading=replace(leaky.loading, nodal=leaky.loading.nodal + leaked)))
        gaps = parts.gaps(solution) * opened[:, None]
        widening, last = (gaps - last)[:, 0] * lever, gaps
        before, change = change, largest(widening)
        movement = largest(solution.displacements / leaky.structure.lever) * leaky.structure.size
        size = movement + largest(gaps[:, 0] * lever)
        if change <= NOTHING * size or change > before / 2:
            break
    return solution, (widening > VISIBLE * change) & (change > VISIBLE * size)
