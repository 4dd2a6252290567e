"""The warning for a static answer that would change greatly if the members could stretch."""

import numpy as np

from analog.analysis.checks.axial_shortening import elastic_remedy, elastic_solution, has_areas, inextensible
from analog.analysis.checks.large_movements import likely_sags
from analog.analysis.checks.locking import NOTHING, locked_members, skew_members
from analog.analysis.methods import solve_by_method
from analog.frame.model.frame import Frame
from analog.frame.problem.problem import Problem, load_scale
from analog.frame.problem.solution import Solution
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array, largest
from analog.support.errors import listing

CARRYING = 0.2  # of the largest axial force: skew members with less do not make the frame act as a truss or an arch
MUCH, MUCH_IF_GUESSED = 0.25, 0.75  # of the largest value of its kind; the second if an area is a guess
DOUBLED = 0.5  # the same for movements
SIDEWAYS = 0.01  # of the reactions' sizes: a case with more than this as its net horizontal load pushes the frame


def misleading_statics(frame: Frame, problem: Problem, rigid: Solution | None = None, movements: bool = True) -> str:
    """The warning, if it misleads to keep the members' lengths. Without `movements`, only the forces matter."""
    structure = problem.structure
    skew = bool(skew_members(structure).any())
    rigid = rigid or solve_by_method(problem, "stiffness")
    problem = problem.as_solved(rigid.loading)
    elastic = elastic_solution(problem) or rigid
    remedy = elastic_remedy(structure)
    if skew and (locked := locked_members(problem, rigid, elastic)).any():
        names = [structure.bars[member].name for member in np.flatnonzero(locked.any(axis=1))]
        axial_forces = largest(rigid.local_end_forces[:, ::6], 1)
        thrust = f"{largest(axial_forces[locked]):.3g} {structure.units.force}".rstrip()
        return (
            f"member {listing(names)} cannot shorten, and so locks as a very flat arch, with an axial force of {thrust}"
            f" in place of bending; {remedy}, or type the nodes with more digits if they should be in line"
        )
    if not frame.states_axial and (change := _great_change(problem, rigid, elastic, skew, movements)):
        return (
            f"axial is left to its default, so members keep their length, but stretching would change {change};"
            f' {remedy}, or axial = "rigid" if that is meant'
        )
    return ""


def rigidity_may_mislead(frame: Frame, structure: Structure) -> bool:
    """Whether it is worth solving the frame once more, with members that stretch."""
    left_out = not frame.states_axial and has_areas(structure)
    return inextensible(structure) and (left_out or bool(skew_members(structure).any()))


def _great_change(problem: Problem, rigid: Solution, elastic: Solution, skew: bool, movements: bool) -> str:
    """The greatest change in words, or nothing if none is great."""
    structure = problem.structure
    span = float(np.median(structure.lengths))
    ends = np.array([each.local_end_forces.reshape(structure.ends.size, 6, -1) for each in (rigid, elastic)])
    forces = np.maximum(largest(ends[:, :, :3], (0, 1, 2)), NOTHING * load_scale(problem) / structure.size)
    shares = {"the axial forces": _share(ends[:, :, :1], forces)}
    if movements:
        moved = np.array([rigid.displacements, elastic.displacements])
        sideways = np.delete(moved[:, :, :3], structure.up, axis=2)
        # A change counts beside the bending too: a span's moment of about Vl/4, and its sag of about θl/3.
        moments = np.maximum(largest(ends[:, :, 1:3], (0, 1, 2)) * span / 4, forces * span / 50)
        bending = likely_sags(elastic).max(axis=0)
        pushed = _pushed_sideways(rigid)
        shares["the moments"] = _share(ends[:, :, 3:], moments)
        in_any_case = max(bending.max(), largest(moved[:, :, :3]))
        overall = _share(moved[:, :, :3], np.where(pushed, bending, in_any_case))
        drift = _share(sideways, 0.0 if skew else bending)
        shares["the displacements"] = np.where((overall > DOUBLED) & _carried_by_skew_members(rigid), overall, 0.0)
        shares["the drift"] = np.where(pushed & (drift > DOUBLED), drift, 0.0)
    what = max(shares, key=lambda name: shares[name].max())
    if shares[what].max() < (MUCH if has_areas(structure) else MUCH_IF_GUESSED):
        return ""
    amount = f"by {shares[what].max():.0%} of the largest".replace("%", " %") if has_areas(structure) else "greatly"
    return f"{what} in case {problem.loading.names[shares[what].argmax()]!r} {amount}"


def _carried_by_skew_members(solution: Solution) -> Array:
    """In which columns. In the others the joints merely sink as the columns shorten, as in any building."""
    forces = largest(solution.local_end_forces[:, ::6], 1)
    return largest(forces[skew_members(solution.structure)], 0) > CARRYING * largest(forces, 0)


def _share(both: Array, least_size: Array | float) -> Array:
    """For each column, the largest difference between two sets of values over the largest value."""
    size = np.maximum(largest(both, (0, 1, 2)), least_size)
    return largest(both[1] - both[0], (0, 1)) / np.where(size > 0, size, 1.0)


def _pushed_sideways(solution: Solution) -> Array:
    reactions = solution.reactions[:, :3]
    net = np.delete(reactions.sum(axis=0), solution.structure.up, axis=0)
    return largest(net, 0) > SIDEWAYS * np.abs(reactions).sum(axis=(0, 1))
