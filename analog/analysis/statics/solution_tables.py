"""A solution's tables."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from analog.analysis.statics.reading import sign_convention
from analog.frame.model.schema import DIRECTIONS, FORCES
from analog.frame.problem.peaks import QUANTITIES, SECTION_FORCES, Peaks
from analog.frame.problem.solution import Solution
from analog.frame.structure.signs import reading_signs
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array, largest
from analog.support.tables import Cell, Table

NOISE = 1e-11  # of the largest value in a table
AT_A_PEAK = 1e-8  # of a member's largest shear: what is left of it where the search for a moment's peak ends
REACTIONS, MEMBER_FORCES = "Reactions", "Member forces in local axes"  # how those tables' titles open
RIGID_TRUSS = 'No joint moves, since members keep their length; axial = "elastic" lets them stretch.'


def solution_tables(solution: Solution, peaks: Peaks, column: int) -> list[Table]:
    """One case's displacements, reactions, end forces, and members' own forces and sag."""
    structure = solution.structure
    case = f"case {solution.loading.names[column]}"
    grounded = structure.restraints.grounded
    nodes = [[name] for name in structure.nodes]
    moved = denoised(solution.displacements[..., column], 1 / structure.size, solution.stillness[column])
    both = np.vstack([solution.reactions[grounded, :, column], solution.end_forces[..., column].reshape(-1, 6)])
    floors = np.append(solution.joint_round_off[grounded, column], solution.member_round_off[:, column].repeat(2))
    held, ends = np.split(denoised(both, structure.size, floors[:, None]), [len(grounded)])
    displacements = vector_table(structure, f"Displacements, {case}", ["node"], nodes, DIRECTIONS, moved)
    is_truss = structure.rigid.any() and ends[:, :3].any() and not ends[:, 3:].any()
    return [
        replace(displacements, note=RIGID_TRUSS if is_truss and not moved.any() else ""),
        vector_table(structure, f"{REACTIONS}, {case}", ["node"], [nodes[node] for node in grounded], FORCES, held),
        vector_table(
            structure, f"End forces in global axes, {case}", ["member", "at"], member_ends(structure), FORCES, ends
        ),
        _section_forces(solution, peaks, column, f"{MEMBER_FORCES}, {case}"),
        *_sags(solution, peaks, column, f"Sag between the ends, {case}"),
    ]


def _section_forces(solution: Solution, peaks: Peaks, column: int, title: str) -> Table:
    """The forces at each member's ends, and where a bending moment peaks between them."""
    structure = solution.structure
    moments = slice(QUANTITIES.index("My"), QUANTITIES.index("Mz") + 1)
    start, end = np.split(solution.local_end_forces[..., column], 2, axis=1)
    distances = peaks.distances[:, moments, :, column].reshape(-1, 4)
    inside = (distances > 0) & (distances < structure.lengths[:, None])
    inside &= peaks.values[:, moments, :, column].reshape(-1, 4) != 0
    places: list[list[Cell]] = []
    forces: list[Array] = []
    members: list[int] = []
    for member, bar in enumerate(structure.bars):
        at_peaks = peaks.with_moments[member, ..., column].reshape(4, 6).copy()
        shears = at_peaks[:, 1:3]
        shears[np.abs(shears) <= AT_A_PEAK * largest(peaks.values[member, 1:3, :, column], 1)] = 0.0
        found = {(distances[member, k], *at_peaks[k]) for k in np.flatnonzero(inside[member])}
        for distance, *row in [(0.0, *-start[member]), *sorted(found), (bar.length, *end[member])]:
            places.append([bar.name, float(distance)])
            forces.append(np.array(row))
            members.append(member)
    as_read = np.array(forces) * reading_signs(structure)[members]
    values = denoised(as_read, structure.size, solution.member_round_off[members, column, None])
    labelled = structure.units.labelled
    shown = np.flatnonzero(values.any(axis=0))
    headers = ["member", labelled("at", "u"), *(labelled(SECTION_FORCES[k], FORCES[k]) for k in shown)]
    rows = [[*place, *row] for place, row in zip(places, values[:, shown].tolist(), strict=True)]
    return Table(title, headers, rows, f"{sign_convention(structure)} A row between the ends is a peak of moment.")


def _sags(solution: Solution, peaks: Peaks, column: int, title: str) -> list[Table]:
    greatest = (slice(None), QUANTITIES.index("sag"), 1, column)
    sags = zip(peaks.values[greatest].tolist(), peaks.distances[greatest].tolist(), strict=True)
    rows: list[list[Cell]] = [
        [bar.name, sag, at, float(f"{bar.length / sag:.3g}")]
        for bar, (sag, at) in zip(solution.structure.bars, sags, strict=True)
        if sag
    ]
    labelled = solution.structure.units.labelled
    headers = ["member", labelled("sag", "u"), labelled("at", "u"), "length / sag"]
    return [Table(title, headers, rows)] if rows else []


def member_ends(structure: Structure) -> list[list[Cell]]:
    """The member's and the node's name, for each end of each member."""
    return [
        [bar.name, structure.nodes[node]]
        for bar, ends in zip(structure.bars, structure.ends, strict=True)
        for node in ends
    ]


def without_noise(values: Array, weights: Array | float = 1.0, floor: Array | float = 0.0) -> Array:
    """The values, with zeros for round-off. `weights` bring them to one unit."""
    sizes = np.abs(values) * weights
    return np.where(sizes > np.maximum(floor, NOISE * largest(sizes)), values, 0.0)


def denoised(vectors: Array, lever: float, floor: Array | float = 0.0) -> Array:
    """Rows of six, with zeros for round-off. `lever` turns the first three into the units of the last three."""
    return without_noise(vectors, np.repeat([lever, 1.0], 3), floor)


def vector_table(
    structure: Structure,
    title: str,
    headers: list[str],
    labels: Sequence[Sequence[Cell]],
    keys: tuple[str, ...],
    values: Array,
) -> Table:
    """Rows of six values, without the directions that the frame's kind holds."""
    shown = np.flatnonzero(~structure.restraints.flat)
    rows = [[*label, *row] for label, row in zip(labels, values[:, shown].tolist(), strict=True)]
    return Table(title, headers + [structure.units.labelled(keys[k], keys[k]) for k in shown], rows)
