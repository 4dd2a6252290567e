"""How the members' own ends move where a release or an end spring parts them from their joints."""

from typing import NamedTuple

import numpy as np

from analog.analysis.statics.solution_tables import denoised
from analog.frame.model.schema import DIRECTIONS
from analog.frame.problem.member_curves import curves_of
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array
from analog.support.tables import Cell, Table


class Hinges(NamedTuple):
    """A truss bar's ends are left out: they all turn with its chord."""

    ends: Array  # (hinges, 2): the member, and 0 for its start or 1 for its end
    own: Array  # (hinges, 6, columns), global


def hinges_of(solution: Solution) -> Hinges:
    """Those of every column."""
    structure = solution.structure
    columns = len(solution.loading.names)
    released = np.isfinite(structure.end_rates).reshape(-1, 2, 6).any(axis=2) & ~structure.truss[:, None]
    moved = np.zeros((len(structure.bars), 2, 6, columns))
    for kept in np.array_split(np.arange(columns), columns if solution.second_order else 1):
        for curves in curves_of(solution.kept(kept.tolist()), np.flatnonzero(released.any(axis=1))):
            members = np.unique(curves.bar)
            first, past = (np.searchsorted(curves.bar, members, side) for side in ("left", "right"))
            at_ends = np.array([curves.state[0, :6][:, first], curves.state[:, :6, past - 1].sum(axis=0)])
            moved[np.ix_(members, np.arange(2), np.arange(6), kept)] = at_ends.transpose(2, 0, 1, 3)
    return Hinges(np.argwhere(released), moved[released])


def hinge_tables(solution: Solution, hinges: Hinges, column: int) -> list[Table]:
    """A row for each local direction that gives way, with the movement on both its sides."""
    if not len(hinges.ends):
        return []
    structure = solution.structure
    members, ends = hinges.ends.T
    at_both_ends = solution.displacements[structure.ends[members], :, column].reshape(-1, 12, 1)
    joints = structure.to_local[members] @ at_both_ends
    own = hinges.own[..., column].reshape(-1, 2, 3) @ structure.end_axes[members, ends].mT
    sides = np.array([joints.reshape(-1, 2, 6)[np.arange(len(ends)), ends], own.reshape(-1, 6)])
    values = denoised(np.array([*sides, sides[1] - sides[0]]), 1 / structure.size, solution.stillness[column])
    rows: list[list[Cell]] = []
    for hinge, direction in np.argwhere(np.isfinite(structure.end_rates.reshape(-1, 2, 6)[members, ends])):
        member = members[hinge]
        key = DIRECTIONS[direction]
        place = [structure.bars[member].name, structure.nodes[structure.ends[member, ends[hinge]]]]
        rows.append([*place, structure.units.labelled(key, key), *values[:, hinge, direction].tolist()])
    title = f"Hinges, slides and end springs in local axes, case {solution.loading.names[column]}"
    return [Table(title, ["member", "at", "", "the joint's", "the member's", "difference"], rows)]
