"""The largest of each thing that an engineer looks for first, with where it is and in which case."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from analog.analysis.statics.reading import UPRIGHT, reading_sign, sagging_or_hogging
from analog.analysis.statics.solution_tables import NOISE
from analog.frame.model.schema import FORCES
from analog.frame.problem.peaks import QUANTITIES, SECTION_FORCES, UNIT_KEYS, Peaks
from analog.frame.problem.solution import Solution
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array, largest
from analog.support.names import shortened
from analog.support.tables import Cell, Table

LONGEST_NAME = 18
LONGEST_PLACE = 21  # that leaves room for ", sagging"; in a longer one, the distance stands for the node


class Largest(NamedTuple):
    what: str
    unit_key: str
    value: float
    where: str
    column: int


def largest_table(solution: Solution, peaks: Peaks) -> Table:
    """Over all the cases and combinations. Torque, stress and a support's moment are left out if there is none."""
    if_any = [_along(solution, peaks, "torque", ["T"]), _along(solution, peaks, "normal stress", ["stress"])]
    found = [
        _displacement(solution, peaks),
        *_drift(solution, largest(peaks.values[:, QUANTITIES.index("movement")])),
        _along(solution, peaks, "sag", ["sag"]),
        _along(solution, peaks, "moment", ["My", "Mz"]),
        _along(solution, peaks, "shear", ["Vz", "Vy"]),
        _along(solution, peaks, "axial force", ["N"]),
        *(each for each in if_any if each.value),
        *_reactions(solution),
    ]
    rows: list[list[Cell]] = []
    for what, unit_key, value, where, column in found:
        place = [where, _short(solution.loading.names[column])] if value else [None, None]
        rows.append([solution.structure.units.labelled(what, unit_key), float(f"{value:.5g}"), *place])
    return Table("", ["largest", "value", "where", "case"], rows)


def _displacement(solution: Solution, peaks: Peaks) -> Largest:
    """Along the members, or at a node that a rigid offset carries beyond their ends."""
    along = _along(solution, peaks, "displacement", ["movement"])
    at_nodes = np.linalg.norm(solution.displacements[:, :3], axis=1)
    at_nodes[at_nodes <= solution.stillness * solution.structure.size] = 0.0
    node, column = _first_largest(at_nodes)
    if solution.structure.arms.any() and at_nodes[node, column] >= (1 - 100 * NOISE) * along.value:
        return along._replace(value=at_nodes[node, column], where=_node(solution.structure, node), column=column)
    return along


def _along(solution: Solution, peaks: Peaks, what: str, names: list[str]) -> Largest:
    quantities = [QUANTITIES.index(name) for name in names]
    member, which, side, column = _first_largest(peaks.values[:, quantities])
    peak = (member, quantities[which], side, column)
    structure = solution.structure
    value, distance = peaks.values[peak], peaks.distances[peak]
    length = structure.lengths[member]
    where = _short(structure.bars[member].name)
    by_distance = f"{where} at {distance:.4g}"
    if distance in (0, length):
        end = int(distance > 0)
        node = _node(structure, structure.ends[member, end])
        is_offset = structure.arms[member, end].any()
        if what == "displacement" and not is_offset:
            where = node
        elif np.ptp(peaks.values[member, quantities[which], :, column]) > NOISE * abs(value):
            where += f" at the face by {node}" if is_offset else f" at {node}"
    else:
        where = by_distance
    if sense := sagging_or_hogging(structure, member, distance, names[which], value):
        where = f"{where if len(where) <= LONGEST_PLACE else by_distance}, {sense}"
    if what == "sag" and value:
        where += f", length/{_ratio(length / value)}"
    component = f" {names[which]}" if names[0] in SECTION_FORCES and value else ""
    as_read = value * reading_sign(structure, member, names[which]) + 0.0
    return Largest(what + component, UNIT_KEYS[names[0]], as_read, where, column)


def _drift(solution: Solution, movement: float) -> Iterator[Largest]:
    """How far a column's head moves sideways against its foot."""
    structure = solution.structure
    chords = np.diff(structure.points[structure.ends], axis=1)[:, 0]
    heights = np.abs(chords[:, structure.up]) * ~structure.truss
    if (columns := np.flatnonzero(heights > UPRIGHT * np.linalg.norm(chords, axis=1))).size:
        shifts = np.diff(solution.displacements[structure.ends[columns], :3], axis=1)[:, 0]
        drifts = np.linalg.norm(np.delete(shifts, structure.up, axis=1), axis=1)
        drifts[drifts <= np.maximum(NOISE * movement, solution.stillness * structure.size)] = 0.0
        which, column = _first_largest(drifts)
        drift = drifts[which, column]
        member = columns[which]
        ratio = f", height/{_ratio(heights[member] / drift)}" if drift else ""
        yield Largest("drift", "u", drift, _short(structure.bars[member].name) + ratio, column)


def _reactions(solution: Solution) -> Iterator[Largest]:
    structure = solution.structure
    sizes = np.abs(solution.reactions * structure.lever)
    inside = largest(solution.end_forces * np.tile(structure.lever, (2, 1)), (0, 1))
    noise = np.maximum(NOISE * inside, solution.joint_round_off[:, None])
    reactions = solution.reactions * (sizes > noise)
    for first in (0, 3):
        node, axis, column = _first_largest(reactions[:, first : first + 3])
        key = FORCES[first + axis]
        value = reactions[node, first + axis, column]
        if value or not first:
            yield Largest(f"reaction {key}" if value else "reaction", key, value, _node(structure, node), column)


def _first_largest(values: Array) -> tuple[int, ...]:
    """The index of the largest magnitude; among those that differ by round-off, the first."""
    first = np.argmax(np.abs(values) >= (1 - 100 * NOISE) * largest(values))
    return tuple(map(int, np.unravel_index(first, values.shape)))


def _node(structure: Structure, node: int) -> str:
    return f"node {_short(structure.nodes[node])}"


def _ratio(value: float) -> str:
    return f"{float(f'{value:.3g}'):g}"


def _short(name: str) -> str:
    return shortened(name, LONGEST_NAME)
