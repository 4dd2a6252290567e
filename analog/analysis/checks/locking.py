"""Members that lock as a very flat arch, only because they cannot shorten."""

import numpy as np

from analog.frame.problem.problem import Problem, load_scale
from analog.frame.problem.solution import Solution
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array, largest

LOCKED = 3.0  # a locked member's force, over the largest that stretching would leave in it and its neighbours
TOGGLE = 10.0  # and the force that it would lose, over the largest shear that would take its place
MAGNIFIED = 50.0  # or a skew member's force over all the loads together, which only a near-mechanism can cause
NOTHING = 1e-7  # of what the loads could cause


def skew_members(structure: Structure) -> Array:
    """Those that are curved, or are rigid and lie along none of their joints' axes. No frame can lock without one."""
    along = structure.restraints.axes[structure.ends][..., :3, :3] @ structure.end_axes[:, :, 0, :, None]
    skew = np.count_nonzero(along, axis=(1, 2, 3)) > 2
    return (skew & structure.rigid) | ~structure.straight


def locked_members(problem: Problem, rigid: Solution, elastic: Solution) -> Array:
    """Which members, in which columns, act as a very flat arch only because they cannot shorten."""
    return _locked(problem, rigid, elastic) | _magnified(problem, rigid)


def _locked(problem: Problem, rigid: Solution, elastic: Solution) -> Array:
    """Which members carry, in which columns, a force that a slight kink magnifies and stretching would take away."""
    structure = problem.structure
    before, after = (each.local_end_forces.reshape(len(structure.bars), 2, 6, -1) for each in (rigid, elastic))
    force = largest(before[:, :, 0], 1)
    lost = largest((before - after)[:, :, 0], 1)
    left = _among_neighbours(structure, largest(after[:, :, :3], (1, 2)))
    shear_gained = _among_neighbours(structure, largest((before - after)[:, :, 1:3], (1, 2)))
    real = force > NOTHING * load_scale(problem) / structure.size
    return real & (force > LOCKED * left) & (lost > TOGGLE * shear_gained)


def _among_neighbours(structure: Structure, values: Array) -> Array:
    """For each member, the largest value among those that share a joint with it."""
    at_joints = np.zeros((len(structure.nodes), values.shape[1]))
    np.maximum.at(at_joints, structure.ends, values[:, None])
    return at_joints[structure.ends].max(axis=1)


def _magnified(problem: Problem, rigid: Solution) -> Array:
    """The locks that stretching would not relieve, since they are hinged or their areas stand for rigid."""
    structure = problem.structure
    loads = np.abs(problem.joint_loads * structure.lever).sum(axis=(0, 1)) + load_scale(problem)
    force = largest(rigid.local_end_forces[:, ::6], 1)
    return skew_members(structure)[:, None] & (force > MAGNIFIED * loads / structure.size)
