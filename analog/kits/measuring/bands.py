"""Tables of a kit's results, each with the band in which most builds fall."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from analog.analysis.statics.solution_tables import denoised, member_ends
from analog.frame.model.schema import DIRECTIONS, FORCES
from analog.frame.problem.solution import Solution
from analog.kits.measuring.kit import Kit
from analog.kits.specification import SHARE
from analog.numerics.arrays import largest
from analog.support.tables import Cell, Table

BUILDS_HEADER = f"{SHARE} of 100 builds"
FAR = 2.5  # times its band, which is about two standard deviations
SLACK = 0.005  # of the largest value, for a meter that is worse than the bands assume


class Quantity(NamedTuple):
    title: str
    field: str  # of a solution, and of a kit's spread
    place: list[str]  # the headers that say where a value is
    keys: tuple[str, ...]
    first_shown: int


DISPLACEMENTS = Quantity("Displacements", "displacements", ["node"], DIRECTIONS, 0)
END_MOMENTS = Quantity("End moments", "end_forces", ["member", "at"], FORCES, 3)
REACTIONS = Quantity("Reactions", "reactions", ["node"], FORCES, 0)


class Entry(NamedTuple):
    place: int
    component: int
    true: float
    band: float
    cells: list[Cell]


def expected_tables(kit: Kit, reference: Solution) -> Iterator[Table]:
    """Each value and its band, with the resistors that matter most."""
    by_quantity = ((DISPLACEMENTS, kit.spread.displacement_parts), (END_MOMENTS, kit.spread.end_force_parts))
    for column, case in enumerate(reference.loading.names):
        for quantity, parts in by_quantity:
            movers = [by_case[column] for owner in parts for by_case in owner]
            rows = [
                [*entry.cells, ", ".join(movers[6 * entry.place + entry.component]) if entry.band else ""]
                for entry in _entries(kit, reference, quantity, column)
            ]
            headers = [*quantity.place, "", "reference", BUILDS_HEADER, "matter most"]
            yield Table(f"{quantity.title}, case {case}", headers, rows)


def measured_tables(kit: Kit, reference: Solution, measured: Solution) -> Iterator[Table]:
    """Each value and its band, beside the measured one."""
    for column, case in enumerate(reference.loading.names):
        for quantity in (DISPLACEMENTS, END_MOMENTS, REACTIONS):
            found = getattr(measured, quantity.field)[..., column].reshape(-1, 6)
            rows = []
            for place, component, true, band, cells in _entries(kit, reference, quantity, column):
                outside = abs(found[place, component] - true) > band + 1e-9 * abs(true)
                rows.append([*cells, found[place, component], "outside" if outside else ""])
            headers = [*quantity.place, "", "reference", BUILDS_HEADER, "measured", ""]
            yield Table(f"{quantity.title}, case {case}", headers, rows)


def far_outside(kit: Kit, reference: Solution, measured: Solution) -> int:
    """How many displacements and end forces lie further from the reference than a sound build leaves them."""
    count = 0
    lever = reference.structure.lever
    for quantity, weights, floor in ((DISPLACEMENTS, 1 / lever, 0.0), (END_MOMENTS, lever, reference.round_off)):
        true, found, bands = (
            np.reshape(getattr(each, quantity.field), (-1, 6, len(kit.spread.cases))) * weights
            for each in (reference, measured, kit.spread)
        )
        allowed = FAR * bands + SLACK * (largest(true, (0, 1)) + largest(bands, (0, 1))) + floor
        count += int(np.count_nonzero(np.abs(found - true) > allowed))
    return count


def _entries(kit: Kit, reference: Solution, quantity: Quantity, column: int) -> Iterator[Entry]:
    """The values that are not zero in every build."""
    structure = reference.structure
    labels = member_ends(structure) if quantity is END_MOMENTS else [[name] for name in structure.nodes]
    both = np.array([getattr(each, quantity.field) for each in (reference, kit.spread)])[..., column]
    lever = 1 / structure.size if quantity is DISPLACEMENTS else structure.size
    true, bands = denoised(both.reshape(2, -1, 6), lever)
    for place, k in np.argwhere(((true != 0) | (bands != 0)) & (np.arange(6) >= quantity.first_shown)).tolist():
        name = structure.units.labelled(quantity.keys[k], quantity.keys[k])
        cells = [*labels[place], name, true[place, k], f"± {bands[place, k]:.2g}"]
        yield Entry(place, k, true[place, k], bands[place, k], cells)
