"""What the assumption of rigid members costs."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from analog.analysis.checks.residuals import scales
from analog.analysis.methods import solve_by_method
from analog.analysis.statics.solution_tables import member_ends
from analog.frame.model.schema import DIRECTIONS, FORCES
from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import largest
from analog.support.errors import InputError, warnings_muted

NOISE = 1e-8  # of a case's largest movement or force, of any kind


class Shortening(NamedTuple):
    case: str
    quantity: str
    rigid: float
    elastic: float
    change: float  # relative to the largest translation, rotation, end moment or reaction


def inextensible(structure: Structure) -> bool:
    """Whether any member is kept from stretching, in a frame where that can matter."""
    return bool(structure.inextensible.any())


def has_areas(structure: Structure) -> bool:
    """Whether no member's area is a guess."""
    return all(bar.properties.areas for bar in structure.bars)


def elastic_remedy(structure: Structure) -> str:
    """What it takes to let the members stretch."""
    return 'write axial = "elastic"' if has_areas(structure) else 'write axial = "elastic" and give each section its A'


def elastic_solution(problem: Problem) -> Solution | None:
    """The reference's solution if members may stretch; None if their areas are so large that they stand for rigid."""
    structure = replace(problem.structure, bars=[bar._replace(inextensible=False) for bar in problem.structure.bars])
    try:
        with warnings_muted():
            elastic = solve_by_method(Problem.of(structure, problem.loading), "stiffness")
    except InputError:
        return None
    return elastic if elastic.loading.names == problem.loading.names else None


def shortening(problem: Problem, rigid: Solution) -> list[Shortening]:
    """For each case: the translation along each axis, the rotation, end moment and reaction that would change most."""
    structure = rigid.structure
    if not inextensible(structure) or not has_areas(structure) or (elastic := elastic_solution(problem)) is None:
        return []
    moved_scale, force_scale = np.maximum(scales(problem, rigid), scales(problem, elastic))
    moved = np.array([each.displacements for each in (rigid, elastic)])  # these are (2, places, 6, columns)
    bent = np.array([each.end_forces.reshape(-1, *force_scale.shape) for each in (rigid, elastic)])
    held = np.array([each.reactions for each in (rigid, elastic)])
    for values, scale in ((moved, moved_scale), (bent, force_scale), (held, force_scale)):
        values[np.abs(values) <= NOISE * scale] = 0.0

    ends = [f"{member} at {node}" for member, node in member_ends(structure)]
    supports = [f"support {node}" for node in structure.nodes]
    kinds = [  # the values, where they are, their keys, the scale of noise, and those that they are measured against
        *((moved[:, :, [k]], structure.nodes, DIRECTIONS[k:], moved_scale[0], moved[:, :, :3]) for k in range(3)),
        (moved[:, :, 3:], structure.nodes, DIRECTIONS[3:], moved_scale[3], moved[:, :, 3:]),
        (bent[:, :, 3:], ends, FORCES[3:], force_scale[3], bent[:, :, 3:]),
        (held[:, :, :3], supports, FORCES, force_scale[0], held[:, :, :3]),
    ]
    found = []
    for column, case in enumerate(rigid.loading.names):
        for values, places, keys, scale, kin in kinds:
            before, after = values[..., column]
            changes = np.abs(after - before)
            if changes.max() > NOISE * scale[column]:
                place, k = np.argwhere(changes >= changes.max() * (1 - NOISE))[0]
                numbers = (before[place, k], after[place, k], changes[place, k] / largest(kin[..., column]))
                found.append(Shortening(case, f"{keys[k]} of {places[place]}", *map(float, numbers)))
    return found
