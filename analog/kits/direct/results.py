"""The frame's state as a direct kit's meter shows it."""

import numpy as np

from analog.analysis.statics.result import Result
from analog.frame.model.schema import DIRECTIONS
from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.kits.direct.equations import equations_of
from analog.kits.direct.kit import FREE, DirectKit
from analog.kits.parts.assembly import SUPPLY
from analog.kits.parts.meter import is_credible_supply
from analog.numerics.arrays import Array, largest
from analog.solvers.circuit.analogy import analogy_of, read_back
from analog.solvers.circuit.closed_loop import METHOD
from analog.support.tables import Cell, Table


def shown_result(kit: DirectKit, problem: Problem, volts: Array) -> Result | None:
    """None unless the last step is whole and could be a working board's.

    The loads come from the supply, so each reading is first brought to the supply that the kit was designed for.
    """
    (supply,) = volts[[each.deck == FREE and each.probe == SUPPLY for each in kit.readings]]
    shown = volts[[bool(each.quantity) for each in kit.readings]]
    if not (largest(shown) <= supply and is_credible_supply(supply)):
        return None
    analogy = analogy_of(problem)
    moved = np.zeros((len(analogy.terminals) + len(analogy.sways.props), 1))
    scales = np.array([each.scale for each in kit.board.unknowns])
    moved[equations_of(analogy).rows, 0] = shown * scales * kit.board.supply / supply
    return Result(problem, read_back(analogy, METHOD, *np.split(moved, [len(analogy.terminals)])))


def shown_table(kit: DirectKit, reference: Solution, shown: Solution) -> Table:
    """Each sway and rotation beside the reference's."""
    structure = reference.structure
    both = np.array([structure.restraints.axes @ each.displacements for each in (shown, reference)])[..., 0]
    rows: list[list[Cell]] = []
    for reading, unknown in zip((each for each in kit.readings if each.quantity), kit.board.unknowns, strict=True):
        found, true = both[:, structure.node_index[unknown.joint], DIRECTIONS.index(unknown.direction)].tolist()
        label = structure.units.labelled(reading.quantity, unknown.direction)
        values = (found / unknown.scale, unknown.scale, found, true, reading.band * unknown.scale)
        rows.append([label, *(float(f"{value:.4g}") for value in values)])
    return Table(
        f"What the meter shows, case {kit.case}", ["", "volts", "scale", "result", "reference", "band ±"], rows
    )
