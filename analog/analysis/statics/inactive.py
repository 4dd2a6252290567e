"""The members that have gone slack and the supports that have lifted off, by the user's own names."""

from typing import NamedTuple

import numpy as np

from analog.frame.model.schema import DIRECTIONS
from analog.frame.problem.solution import Solution
from analog.support.errors import listing
from analog.support.tables import Cell, Table

MOST_CASES, MOST_NAMES = 3, 4  # in a summary


class InactiveParts(NamedTuple):
    members: list[str]
    supports: dict[str, list[str]]  # springs too


def inactive_parts(solution: Solution, column: int) -> InactiveParts:
    """In one case."""
    if not solution.inactive:
        return InactiveParts([], {})
    structure = solution.structure
    slack, lifted, unsprung = (mask[..., column] for mask in solution.inactive)
    supports: dict[str, list[str]] = {}
    for node, direction in np.argwhere(lifted | unsprung):
        supports.setdefault(structure.nodes[node], []).append(DIRECTIONS[direction])
    return InactiveParts([structure.bars[member].name for member in np.flatnonzero(slack)], supports)


def in_words(parts: InactiveParts) -> str:
    """Such as "slack: 'AC'; lifted: 'D'", or nothing."""
    named = (("slack", parts.members), ("lifted", list(parts.supports)))
    return "; ".join(f"{state}: {listing(names, MOST_NAMES)}" for state, names in named if names)


def inactive_notes(solution: Solution) -> list[str]:
    """For a summary."""
    if not solution.inactive:
        return []
    notes = []
    for column, name in enumerate(solution.loading.names):
        if words := in_words(inactive_parts(solution, column)):
            notes.append(f"In case {name}, {words}.")
    if len(notes) > MOST_CASES:
        return [*notes[: MOST_CASES - 1], f"Parts are inactive in {len(notes) - MOST_CASES + 1} more cases."]
    return notes or ["No member goes slack, and no support lifts off."]


def inactive_tables(solution: Solution, column: int) -> list[Table]:
    """One, if any part is inactive."""
    members, supports = inactive_parts(solution, column)
    rows: list[list[Cell]] = [[name, "slack"] for name in members]
    rows += [[node, f"lifted in {', '.join(directions)}"] for node, directions in supports.items()]
    title = f"Inactive members and supports, case {solution.loading.names[column]}"
    return [Table(title, ["part", "state"], rows)] if rows else []
