"""Supports and rigid members enforced exactly, by Gaussian elimination on their sparse equations."""

from dataclasses import dataclass

import numpy as np

from analog.frame.problem.problem import Problem, imposed_size, refuse_stretch
from analog.numerics.arrays import Array, Sparse, along_diagonal, scatter
from analog.numerics.elimination import Elimination, terms_by_row
from analog.numerics.geometry import ROUND_OFF, SAME_DIRECTION


@dataclass(frozen=True)
class Constraints:
    """Every admissible displacement, in global axes, is `basis @ q + imposed` for some q."""

    basis: Sparse  # (freedoms, independent ones)
    imposed: Array  # (freedoms, columns)
    stretch: Sparse  # (rigid members, freedoms): each one's change of length
    dependent: Sparse  # (freedoms, eliminated ones): the directions that rigid members fix


def constraints_of(problem: Problem) -> Constraints:
    """The admissible displacements, or an error if a rigid member would have to stretch."""
    structure, restraints = problem.structure, problem.structure.restraints
    size, rigid = 6 * len(structure.nodes), np.flatnonzero(structure.rigid)
    rows = np.arange(len(rigid))[:, None]
    stretch = scatter(structure.lengthening[:, None], rows, structure.freedoms[rigid], (len(rigid), size))

    movable = along_diagonal(restraints.axes.mT)[:, np.flatnonzero(restraints.free)]
    settled = problem.loading.settlements.reshape(size, -1)
    elongation = problem.elements.elongation[rigid]
    count, slack = movable.shape[1], SAME_DIRECTION * imposed_size(problem)
    # Each column's imposed movements stand in the equations as one more unknown, whose value is 1.
    imposed_stretch = (stretch @ settled - elongation).tolist()
    elimination = Elimination()
    for member, terms, imposed in zip(rigid.tolist(), terms_by_row(stretch @ movable), imposed_stretch, strict=True):
        row = elimination.reduced(terms | {count + column: weight for column, weight in enumerate(imposed) if weight})
        candidates = [unknown for unknown in row if unknown < count and abs(row[unknown]) >= SAME_DIRECTION]
        if candidates:
            elimination.eliminate({k: w for k, w in row.items() if k >= count or abs(w) > ROUND_OFF}, candidates)
        elif misfits := [k - count for k in row if k >= count and abs(row[k]) > slack[k - count]]:
            refuse_stretch(problem, member, min(misfits))

    movements = movable @ elimination.matrix(count + settled.shape[1])[:count]
    independent = [unknown for unknown in range(count) if unknown not in elimination.eliminated]
    dependent = movable[:, sorted(elimination.eliminated)]
    return Constraints(movements[:, independent], settled + movements[:, count:].toarray(), stretch, dependent)
