"""A frame made ready for any solver."""

from dataclasses import dataclass, replace
from typing import NoReturn

import numpy as np

from analog.frame.loads.load_types import assemble_loads
from analog.frame.loads.loading import Loading
from analog.frame.members.bar import Bar
from analog.frame.model.frame import Frame
from analog.frame.problem.elements import Elements, elements_of
from analog.frame.problem.model_checks import check_loads, check_structure
from analog.frame.structure.mechanism import check_stable
from analog.frame.structure.structure import Structure, structure_of
from analog.numerics.arrays import Array, largest
from analog.numerics.geometry import SAME_DIRECTION
from analog.support.arguments import Names, as_list, pick
from analog.support.errors import InputError
from analog.support.progress import announce


@dataclass(frozen=True)
class Problem:
    structure: Structure
    loading: Loading
    elements: Elements
    far_apart: bool = False  # whether to look for stiffnesses that lie far apart; see `relative_unknowns.py`

    @classmethod
    def of(cls, structure: Structure, loading: Loading, bars: list[Bar] | None = None) -> "Problem":
        """With its elements worked out. `bars` stand in for the structure's own, to put them under axial force."""
        return cls(structure, loading, elements_of(structure, loading, bars))

    @property
    def joint_loads(self) -> Array:
        """What the loads put on the joints while every joint is held, shaped (nodes, 6, columns)."""
        return self.loading.nodal - self.structure.sum_at_joints(self.elements.fixed_end)

    def strain(self, displacements: Array) -> Array:
        """Each member's end displacements, (members, 12, columns), less the rigid motion that it does not resist.

        Left in, that motion would drown a stiff member's forces in round-off.
        """
        structure = self.structure
        ends = displacements[structure.ends]
        afloat = np.array([not bar.foundation for bar in structure.bars])
        shift = ends[:, 0, :3] * afloat[:, None, None]
        turn = ends[:, 0, 3:] * (afloat & (not self.elements.stressed_bars))[:, None, None]
        ends -= np.concatenate([shift, turn], axis=1)[:, None]
        ends[:, 1, :3] -= np.cross(turn, np.diff(structure.points[structure.ends], axis=1).mT, axis=1)
        return ends.reshape(len(ends), 12, displacements.shape[-1])

    def end_forces(self, displacements: Array) -> Array:
        """Those for the given joint displacements, without the rigid members' tensions."""
        return self.elements.stiffness @ self.strain(displacements) + self.elements.fixed_end

    def kept(self, columns: list[int]) -> "Problem":
        """The same frame under some of its cases and combinations."""
        fixed_end = self.elements.fixed_end[..., columns]
        elongation = self.elements.elongation[:, columns]
        elements = replace(self.elements, fixed_end=fixed_end, elongation=elongation)
        return replace(self, loading=self.loading.kept(columns), elements=elements)

    def as_solved(self, loading: Loading) -> "Problem":
        """Without the cases that a solution with this loading has left out."""
        if loading.names == self.loading.names:
            return self
        return replace(self.kept([self.loading.names.index(name) for name in loading.names]), loading=loading)

    def unloaded(self, names: list[str]) -> "Problem":
        """The same frame, with an empty load case for each name."""
        none = np.zeros((len(self.loading.names), len(names)))
        fixed_end = self.elements.fixed_end @ none
        elongation = self.elements.elongation @ none
        elements = replace(self.elements, fixed_end=fixed_end, elongation=elongation)
        return replace(self, loading=self.loading.mixed(names, none), elements=elements)


def prepare(frame: Frame, cases: Names | None = None, *, loaded: bool = True) -> Problem:
    """The frame's problem, once the frame is known to be sound. It keeps only the named `cases`, if any are named.

    Likely mistakes in the loads earn no warning unless the frame is to be `loaded` with them.
    """
    announce("checking the frame")
    try:
        structure = structure_of(frame)
        loading = assemble_loads(frame, structure)
    except InputError:
        if not (isinstance(frame, Frame) and frame.plane_by_guess):
            raise
        in_space = Frame.from_dict(frame.to_dict() | {"kind": "space"})  # it may have left its plane since
        return prepare(in_space, cases, loaded=loaded)
    if loaded:
        check_loads(frame, loading)
    check_structure(frame, structure)
    check_stable(structure)
    if wanted := {pick(loading.names, name, "case or combination") for name in as_list(cases, "cases")}:
        loading = loading.kept([column for column, name in enumerate(loading.names) if name in wanted])
    announce("working out the members")
    problem = Problem.of(structure, loading)
    _check_idle_joints(problem)
    return problem


def load_scale(problem: Problem) -> Array:
    """For each column, the size of what acts on the frame, as a moment. A movement counts by what resists it."""
    structure, loading, elements = problem.structure, problem.loading, problem.elements
    lever = structure.lever
    moved = largest(loading.settlements / lever, (0, 1)) + largest(elements.elongation, 0) / structure.size
    stiffness = np.median(structure.rigidities[:, 2:].min(axis=1) / structure.lengths)
    resisted = np.median(np.diagonal(elements.stiffness, axis1=1, axis2=2)[:, :3].max(axis=1)) * structure.size**2
    resisting = min(max(stiffness, resisted), structure.as_good_as_rigid * structure.size**2)
    held = largest(elements.fixed_end * np.tile(lever, (2, 1)), 1)  # (members, columns)
    relief = np.minimum(1.0, structure.as_good_as_rigid / structure.stiffnesses)[:, None]
    held = np.where(loading.strains.any(axis=1), relief * held, held)  # a heated member is seldom held still
    return np.maximum(largest(loading.nodal * lever, (0, 1)), largest(held, 0)) + moved * resisting


def imposed_size(problem: Problem) -> Array:
    """For each column, the most that a settlement or a temperature change asks of a rigid member's length."""
    reach = np.repeat([1.0, largest(problem.structure.arms)], 3)[:, None]
    return largest(problem.loading.settlements * reach, (0, 1)) + largest(problem.elements.elongation, 0)


def refuse_stretch(problem: Problem, member: int, column: int) -> NoReturn:
    """The error for an imposed movement that rigid members cannot follow."""
    name = problem.structure.bars[member].name
    raise InputError(
        f"in case {problem.loading.names[column]!r} the settlements or temperature changes would have to stretch or"
        f' shorten member {name!r}, which axial = "rigid" forbids; use axial = "elastic", or free a support'
    )


def _check_idle_joints(problem: Problem) -> None:
    restraints = problem.structure.restraints
    if restraints.idle.any():
        moments = np.abs(restraints.axes @ problem.joint_loads) * restraints.idle[..., None]
        unresisted = np.argwhere(moments > SAME_DIRECTION * load_scale(problem))
        if unresisted.size:
            node, _, column = unresisted[0]
            raise InputError(
                f"in case {problem.loading.names[column]!r} a moment acts on joint {problem.structure.nodes[node]!r}"
                " about an axis on which every member there is hinged; remove a release, or put it on a member"
            )
