"""The student's sums: volts into moments and rotations, the props' equations, and the superposition."""

from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.frame.structure.structure import Structure
from analog.kits.stars.kit import StarKit
from analog.numerics.arrays import Array
from analog.solvers.circuit.analogy import RigidMembers, member_blocks, to_joint_axes
from analog.solvers.circuit.sways import PROP_NAMES, Sways, find_sways, sway_names
from analog.solvers.circuit.two_stage import METHOD


class Sums(NamedTuple):
    """Each may have further axes in front, for many sheets at once."""

    values: Array  # (gauges, states)
    prop_forces: Array  # (sways, states)
    sways: Array  # (sways,)
    totals: Array  # (gauges,): stage one, plus each phase times its sway


def sums_of(kit: StarKit, volts: Array) -> Sums:
    """For the volts of all the kit's readings. A network that has no EMF in a state reads nothing there."""
    sheet = kit.worksheet
    gauges = {gauge.probe: number for number, gauge in enumerate(sheet.gauges)}
    states = {step.deck: step.state for step in kit.steps}
    values = np.tile([gauge.known for gauge in sheet.gauges], (*volts.shape[:-1], 1, 1))
    for number, reading in enumerate(kit.readings):
        values[..., gauges[reading.probe], states[reading.deck]] += reading.scale * volts[..., number]
    tilts = np.array([gauge.tilts for gauge in sheet.gauges])
    prop_forces = np.reshape(sheet.constants, (len(sheet.sways), values.shape[-1])) + tilts.T @ values
    sways = np.linalg.solve(prop_forces[..., 1:], -prop_forces[..., :1])
    return Sums(values, prop_forces, sways[..., 0], (values[..., :1] + values[..., 1:] @ sways)[..., 0])


def displacements_of(kit: StarKit, problem: Problem, sways: Sways, sums: Sums) -> Array:
    """Global, and shaped (nodes, 6, sheets)."""
    structure, names = problem.structure, sway_names(problem.structure, sways)
    shapes = sways.shapes[:, [names.index(name) for name in kit.worksheet.sways]]
    moved = sways.imposed + shapes @ np.atleast_2d(sums.sways).T
    for gauge, total in zip(kit.worksheet.gauges, sums.totals.T, strict=True):
        if not gauge.is_moment:
            moved[6 * structure.node_index[gauge.joint] + gauge.direction] = total
    return structure.restraints.axes.mT @ moved.reshape(len(structure.nodes), 6, -1)


def solution_of(kit: StarKit, problem: Problem, sums: Sums) -> Solution:
    """The frame's state by one sheet. Its end moments are those that were read, and its shears go with them."""
    structure, sways = problem.structure, find_sways(problem)
    displacements = displacements_of(kit, problem, sways, sums)
    turn, blocks = to_joint_axes(problem), member_blocks(problem)
    forces = turn @ problem.end_forces(displacements)
    moments = sorted(_moments_read(kit, problem, sums.totals))
    for member, own in groupby(moments, key=lambda each: each[0]):
        _, ports, read = map(list, zip(*own, strict=True))
        turned_further = np.linalg.solve(blocks[member][np.ix_(ports, ports)], read - forces[member, ports, 0])
        forces[member, :, 0] += blocks[member][:, ports] @ turned_further
    bent = Solution(structure, problem.loading, METHOD, displacements, turn.mT @ forces, simulated=True)
    tensions = RigidMembers(problem, sways).tensions(bent)
    return replace(bent, end_forces=structure.with_tensions(bent.end_forces, tensions))


def true_totals(kit: StarKit, solution: Solution) -> Array:
    """What each gauge's total is in a solution of the kit's case."""
    structure = solution.structure
    axes = structure.restraints.axes
    found = []
    for gauge in kit.worksheet.gauges:
        joint = structure.node_index[gauge.joint]
        if gauge.member is not None:
            member, end = _member_end(structure, gauge.member, gauge.joint)
            vector = solution.end_forces[member].reshape(2, 6)[end]
        else:
            vector = (-solution.spring_forces if gauge.is_moment else solution.displacements)[joint, :, 0]
        found.append(axes[joint, gauge.direction] @ vector)
    return np.array(found)


def true_sways(kit: StarKit, solution: Solution) -> list[float]:
    """The same for each sway, which is named after the joint and the direction of its prop."""
    structure = solution.structure
    moved = structure.restraints.axes @ solution.displacements
    props = (name.rpartition(":") for name in kit.worksheet.sways)
    return [float(moved[structure.node_index[joint], PROP_NAMES.index(axis), 0]) for joint, _, axis in props]


def _moments_read(kit: StarKit, problem: Problem, totals: Array) -> list[tuple[int, int, float]]:
    """Each one's member, its place among that member's twelve end forces, and its value."""
    structure, found = problem.structure, []
    for gauge, total in zip(kit.worksheet.gauges, totals.tolist(), strict=True):
        if gauge.member is not None:
            member, end = _member_end(structure, gauge.member, gauge.joint)
            found.append((member, 6 * end + gauge.direction, total))
    return found


def _member_end(structure: Structure, member: str, joint: str) -> tuple[int, int]:
    """The member's number, and 0 if the joint is at its start or 1 if at its end."""
    number = structure.member_index[member]
    return number, structure.ends[number].tolist().index(structure.node_index[joint])
