"""A frame made ready for any solver, and the checks that come before and after one."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NoReturn

import numpy as np

from analog.members.elements import Elements, elements_of
from analog.model.errors import InputError, listing
from analog.model.frame import Frame
from analog.model.geometry import SAME_DIRECTION
from analog.model.loading import Loading
from analog.model.loads import loading_of
from analog.model.mechanism import check_stable
from analog.model.solution import Solution
from analog.model.structure import Structure, structure_of
from analog.numerics import Array, largest
from analog.progress import announce

UNBALANCED = 1e-5  # of the largest load: past this, round-off has eaten the answer


@dataclass(frozen=True)
class Problem:
    structure: Structure
    loading: Loading
    elements: Elements

    @property
    def joint_loads(self) -> Array:
        """What the loads put on the joints while every joint is held, shaped (nodes, 6, columns)."""
        return self.loading.nodal - self.structure.sum_at_joints(self.elements.fixed_end)


Solver = Callable[[Problem], Solution]


def prepare(frame: Frame) -> Problem:
    """The frame's problem, once the frame is known to be sound."""
    announce("checking the frame")
    structure = structure_of(frame)
    loading = loading_of(frame, structure)
    check_stable(structure)
    announce("working out the members")
    problem = Problem(structure, loading, elements_of(structure, loading))
    _check_idle_joints(problem)
    return problem


def solved(problem: Problem, solver: Solver) -> Solution:
    """The solver's solution, unless round-off has left the joints out of balance."""
    try:
        solution = solver(problem)
    except np.linalg.LinAlgError:
        refuse_ill_conditioned(problem)
    if not np.all(largest(solution.unbalanced * problem.structure.lever, (0, 1)) <= UNBALANCED * load_scale(problem)):
        refuse_ill_conditioned(problem)
    return solution


def load_scale(problem: Problem) -> Array:
    """For each column, the size of what acts on the frame, as a moment. A movement counts by what resists it."""
    structure, loading, elements = problem.structure, problem.loading, problem.elements
    lever = structure.lever
    moved = largest(loading.settlements / lever, (0, 1)) + largest(elements.elongation, 0) / structure.size
    stiffness = np.median([min(bar.stock.rigidities[0][2:]) / bar.length for bar in structure.bars])
    resisted = np.median(np.diagonal(elements.stiffness, axis1=1, axis2=2)[:, :3].max(axis=1)) * structure.size**2
    loads = np.concatenate([loading.nodal, elements.fixed_end.reshape(-1, *loading.nodal.shape[1:])])
    return largest(loads * lever, (0, 1)) + moved * max(stiffness, resisted)


def refuse_stretch(problem: Problem, members: list[int], column: int) -> NoReturn:
    """The error for an imposed movement that rigid members cannot follow."""
    names = listing(problem.structure.bars[member].name for member in members)
    raise InputError(
        f"in case {problem.loading.names[column]!r} the settlements or temperature changes would have to stretch or"
        f' shorten member {names}, which axial = "rigid" forbids; use axial = "elastic", or free a support'
    )


def _check_idle_joints(problem: Problem) -> None:
    restraints = problem.structure.restraints
    if restraints.idle.any():
        moments = np.abs(restraints.axes @ problem.joint_loads) * restraints.idle[..., None]
        for node, _, column in np.argwhere(moments > SAME_DIRECTION * load_scale(problem)):
            raise InputError(
                f"in case {problem.loading.names[column]!r} a moment acts on joint {problem.structure.nodes[node]!r}"
                " about an axis on which every member there is hinged; remove a release, or put it on a member"
            )


def refuse_ill_conditioned(problem: Problem) -> NoReturn:
    """The error for a frame whose equations round-off has ruined."""
    bars = problem.structure.bars
    sizes = np.array([bar.stock.rigidities[0][2] / bar.length**3 for bar in bars])
    raise InputError(
        "round-off would swamp the answer: the frame is nearly a mechanism, or its stiffnesses are too far apart"
        f" (member {bars[sizes.argmax()].name!r} is the stiffest in bending, {bars[sizes.argmin()].name!r} the"
        " softest); bring them closer, use fewer and longer members, or add a support"
    )
