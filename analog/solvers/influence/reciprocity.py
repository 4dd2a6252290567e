"""The one load case whose deflected shape is a quantity's influence line (Müller-Breslau's principle).

With v that shape, any load f gives the quantity the value f·v, if the frame is driven so:

    a displacement      by a unit load in its direction
    a reaction          by moving its support, or its spring's foot, one unit the other way
    a section force     by a unit gap at the section: a stretch, a slip, a twist or a kink
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from analog.frame.members.curves import Curves
from analog.frame.members.shooting import Gap
from analog.frame.problem.member_curves import curves_of, curves_with_gap
from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array, Sparse
from analog.numerics.factorisation import factorise
from analog.solvers.influence.quantity import Quantity


class Drive(NamedTuple):
    problem: Problem  # with one column
    gaps: dict[int, Gap]  # by member: the one that is cut, if any
    strain: Array  # (rigid members,): how far each must stretch after all, where they cannot all keep their length


def drive_of(problem: Problem, quantity: Quantity, method: str) -> Drive:
    """The frame of the problem, driven at the quantity and otherwise unloaded."""
    problem = problem.unloaded([str(quantity)])
    structure, loading, elements = problem.structure, problem.loading, problem.elements
    restraints = structure.restraints
    unit = np.eye(6)[quantity.component]
    at = quantity.number
    gaps = {}
    if quantity.kind == "displacement":
        loading.nodal[at, :, 0] = unit
    elif quantity.kind == "reaction":
        supported = restraints.axes[at, restraints.held[at] & ~restraints.flat]
        loading.settlements[at, :, 0] = -supported.T @ supported @ unit
        loading.nodal[at, :, 0] = -restraints.springs[at] @ unit
    elif quantity.key == "N" or not structure.truss[at]:  # a truss bar carries nothing else
        gaps[at] = Gap(quantity.distance, unit)
        elements.fixed_end[at, :, 0] = -_for_unit_movements(problem, quantity)
        elements.elongation[at] = unit[0] * structure.rigid[at]
    strain = _forced_strain(problem, method)
    elements.elongation[structure.rigid, 0] += strain
    return Drive(problem, gaps, strain)


def driven_curves(drive: Drive, solution: Solution, members: list[int]) -> list[Curves]:
    """The shape of each of the members, in the drive's solution. Only the movements in them have a meaning."""
    solution = _with_rigid_members_strained(drive, solution)
    whole = np.array(sorted(set(members) - set(drive.gaps)), dtype=int)
    found = {member: curves.of_bar(member) for curves in curves_of(solution, whole) for member in set(curves.bar)}
    found |= {member: curves_with_gap(solution, member, gap) for member, gap in drive.gaps.items()}
    return [found[member] for member in members]


def _for_unit_movements(problem: Problem, quantity: Quantity) -> Array:
    """The section force for a unit of each of its member's twelve joint movements.

    By reciprocity these are the forces that the member puts on its held joints when it has a unit gap there.
    """
    structure, member = problem.structure, quantity.number
    movements = np.zeros((len(structure.nodes), 6, 12))
    movements[structure.ends[member]] = np.eye(12).reshape(2, 6, 12)
    end_forces = np.zeros_like(problem.elements.stiffness)
    end_forces[member] = problem.elements.stiffness[member]
    moved = Solution(structure, problem.loading.mixed([""] * 12, np.zeros((1, 12))), "", movements, end_forces)
    (curves,) = curves_of(moved, np.array([member]))
    return curves.at(np.array([quantity.distance]), before=np.array([False]))[6 + quantity.component, 0]


def _forced_strain(problem: Problem, method: str) -> Array:
    """The stretch that the drive forces on rigid members, where statics leaves their forces open.

    They are the limit of large areas. As the areas grow, such members stretch as a truss of their EA/l would,
    and nothing that bends has a say in it.
    """
    structure, elements = problem.structure, problem.elements
    settled = problem.loading.settlements[structure.ends[structure.rigid]].reshape(-1, 12)
    misfit = elements.elongation[structure.rigid, 0] - np.sum(structure.lengthening * settled, axis=1)
    if not misfit.any():
        return misfit
    stretch = _truss_of_rigid_members(problem.unloaded([""]), method)
    pull = stretch.T @ sparse.diags_array(elements.axial_stiffness[structure.rigid])
    return stretch @ factorise(pull @ stretch)(pull @ misfit) - misfit


def _truss_of_rigid_members(problem: Problem, method: str) -> Sparse:
    """Each one's stretch for each movement that only they resist. The analog and the reference each have their own."""
    if method == "stiffness":
        from analog.solvers.stiffness.constraints import constraints_of

        constraints = constraints_of(problem)
        return constraints.stretch @ constraints.dependent
    from analog.solvers.circuit.sways import find_sways

    sways, restraints = find_sways(problem), problem.structure.restraints
    return sways.stretch[:, np.setdiff1d(np.flatnonzero(restraints.free & ~restraints.turning), sways.props)]


def _with_rigid_members_strained(drive: Drive, solution: Solution) -> Solution:
    """The same shape on a frame whose rigid members are elastic, so that their strain is spread as 1/EA is."""
    structure, end_forces = solution.structure, drive.problem.end_forces(solution.displacements)
    tensions = drive.problem.elements.axial_stiffness[structure.rigid] * drive.strain
    end_forces[structure.rigid, :, 0] += structure.lengthening * tensions[:, None]
    bars = [
        bar._replace(inextensible=False) if rigid else bar
        for bar, rigid in zip(structure.bars, structure.rigid, strict=True)
    ]
    return replace(solution, structure=replace(structure, bars=bars), end_forces=end_forces)
