"""A frame's stiffness as deformations: rows A with Aᵀ·A = K, none of which a member's rigid motion changes."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from analog.frame.members.bar import Bar
from analog.frame.members.ends import turning_arms
from analog.frame.members.kinds.stressed import as_string, force_range
from analog.frame.members.prismatic import BENDING_PLANES
from analog.frame.problem.elements import elements_of
from analog.frame.problem.problem import Problem
from analog.numerics.arrays import Array, Sparse, along_diagonal, scatter, without_round_off
from analog.numerics.grading import product, square_roots

FAINT = 1e-6  # N·l² or k·l⁴ over EI: a member stays straight under so slight an axial force, or on so soft a bed


class Deformations(NamedTuple):
    """The members' end forces are `to_end_forces @ rows @ u + added @ u`."""

    rows: Sparse  # (deformations, freedoms): the members' and then the springs'
    to_end_forces: Sparse  # (members × 12, deformations)
    added: Array  # (members, 12, 12), global: what axial forces and faint beds add, since they resist rigid motion
    bedding: Sparse  # (freedoms, freedoms): rows that hold the joints about as firmly as the faint beds do


def deformations_of(problem: Problem) -> Deformations:
    """Those of the problem's members and springs."""
    structure, restraints = problem.structure, problem.structure.restraints
    elastic, added = _elastic_and_added(problem)
    to_local, size = structure.to_local, restraints.held.size
    of_ends = product(along_diagonal(square_roots(without_round_off(elastic))), along_diagonal(to_local))
    end_freedoms = np.arange(structure.freedoms.size)
    gather = sparse.csr_array((np.ones(len(end_freedoms)), (end_freedoms, structure.freedoms.ravel())))
    gather.resize((len(end_freedoms), size))
    of_springs = along_diagonal(square_roots(without_round_off(restraints.springs)))

    rows = sparse.vstack([of_ends @ gather, of_springs], format="csr")
    to_end_forces = sparse.hstack([of_ends.T, sparse.csr_array((len(end_freedoms), size))], format="csc")
    live = np.flatnonzero(np.diff(rows.indptr))
    added = to_local.mT @ added @ to_local
    bedded = np.array([bar.foundation > 0 for bar in structure.bars])
    beds = scatter(added[bedded], structure.freedoms[bedded], structure.freedoms[bedded], (size, size))
    return Deformations(rows[live], to_end_forces[:, live], added, sparse.diags_array(np.sqrt(abs(beds.diagonal()))))


def stored_work(problem: Problem, moved: Array) -> Array:
    """uᵀ·K·u for each column of global movements, summed part by part, so that no stiff one drowns the rest."""
    deformations, at_ends = deformations_of(problem), moved[problem.structure.freedoms]
    return np.sum((deformations.rows @ moved) ** 2, axis=0) + np.sum(at_ends * (deformations.added @ at_ends), (0, 1))


def _elastic_and_added(problem: Problem) -> tuple[Array, Array]:
    """The members' local stiffness in two parts, since a stiff member's whole has lost the second to round-off."""
    structure, whole = problem.structure, problem.elements.local
    bars, added = problem.elements.stressed_bars or structure.bars, np.zeros_like(whole)
    afloat = [_has_faint_bed(bar, rates) for bar, rates in zip(bars, structure.end_rates, strict=True)]
    if not (problem.elements.stressed_bars or any(afloat)):
        return whole, added

    plain = [bar._replace(foundation=0.0) if faint else bar for bar, faint in zip(structure.bars, afloat, strict=True)]
    elastic = elements_of(structure, problem.loading, plain).local
    for member, bar in enumerate(bars):
        if bar.axial_force is not None or afloat[member]:
            change = whole[member] - elastic[member] - turning_arms(bar)
            added[member] = _across(bar, structure.end_rates[member], change)
        added[member] += turning_arms(bar)
    return elastic, added


def _has_faint_bed(bar: Bar, rates: Array) -> bool:
    is_faint = 0 < bar.foundation * bar.length**4 < FAINT * bar.properties.rigidities[0][2]
    return is_faint and bar.curvature is None and bool(np.isinf(rates[2::6]).all())


def _across(bar: Bar, rates: Array, change: Array) -> Array:
    """The `change` that its axial force and its bed make in a bar; or where it stays straight, that in closed form."""
    straight, added = as_string(bar), np.zeros((12, 12))
    straight[2::6, 2::6] += bar.foundation * bar.length / 6 * np.array([[2, 1], [1, 2]])
    force = 0.0 if bar.axial_force is None else max(map(abs, force_range(bar)))
    for plane, (deflection, rotation, _) in enumerate(BENDING_PLANES):
        bed = bar.foundation if plane == 0 else 0.0
        EI = min(end[2 + plane] for end in bar.properties.rigidities)
        is_stiff = max(force * bar.length**2, bed * bar.length**4) < FAINT * EI
        stays_straight = bar.truss or (is_stiff and np.isinf(rates[deflection::6]).all())
        freedoms = [deflection, rotation, deflection + 6, rotation + 6]
        block = np.ix_(freedoms, freedoms)
        added[block] = (straight if stays_straight else change)[block]
    return added
