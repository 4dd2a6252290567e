"""A solution's tables."""

import numpy as np

from analog.model.schema import DIRECTIONS, FORCES
from analog.model.solution import Solution
from analog.model.structure import Structure
from analog.model.tables import Cell, Table
from analog.numerics import Array, largest

NOISE = 1e-11  # of the largest value in a table


def solution_tables(solution: Solution, column: int) -> list[Table]:
    """One case's displacements, reactions and end forces."""
    structure, case = solution.structure, f"case {solution.loading.names[column]}"
    grounded = structure.restraints.grounded
    moved = denoised(solution.displacements[..., column], 1 / structure.size)
    reactions, ends = np.split(
        denoised(
            np.vstack([solution.reactions[grounded, :, column], solution.end_forces[..., column].reshape(-1, 6)]),
            structure.size,
        ),
        [len(grounded)],
    )
    nodes: list[list[Cell]] = [[name] for name in structure.nodes]
    return [
        vector_table(structure, f"Displacements, {case}", ["node"], nodes, DIRECTIONS, moved),
        vector_table(structure, f"Reactions, {case}", ["node"], [nodes[node] for node in grounded], FORCES, reactions),
        vector_table(
            structure, f"End forces in global axes, {case}", ["member", "at"], member_ends(structure), FORCES, ends
        ),
    ]


def member_ends(structure: Structure) -> list[list[Cell]]:
    """The member's and the node's name, for each end of each member."""
    return [
        [bar.name, structure.nodes[node]]
        for bar, ends in zip(structure.bars, structure.ends, strict=True)
        for node in ends
    ]


def without_noise(values: Array, weights: Array | float = 1.0) -> Array:
    """The values, with zeros for round-off. `weights` bring them to one unit."""
    sizes = np.abs(values) * weights
    return np.where(sizes > NOISE * largest(sizes), values, 0.0)


def denoised(vectors: Array, lever: float) -> Array:
    """Rows of six, with zeros for round-off. `lever` turns the first three into the units of the last three."""
    return without_noise(vectors, np.repeat([lever, 1.0], 3))


def vector_table(
    structure: Structure, title: str, headers: list[str], labels: list[list[Cell]], keys: tuple[str, ...], values: Array
) -> Table:
    """Rows of six values, without the directions that the frame's kind holds."""
    shown = np.flatnonzero(~structure.restraints.flat)
    rows = [[*label, *row] for label, row in zip(labels, values[:, shown].tolist(), strict=True)]
    return Table(title, headers + [structure.units.labelled(keys[k], keys[k]) for k in shown], rows)
