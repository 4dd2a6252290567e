"""The frame's state as a star kit's sheet gives it."""

import numpy as np

from analog.analysis.statics.result import Result
from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.kits.stars.kit import StarKit
from analog.kits.stars.worksheet import solution_of, sums_of, true_sways, true_totals
from analog.numerics.arrays import Array, largest
from analog.support.tables import Cell, Table

ROUND_OFF = 1e-12
MOST_VOLTS = 20.0  # far more than any chain of cells on the board could give


def worked_result(kit: StarKit, problem: Problem, volts: Array) -> Result | None:
    """None unless the sheet is whole, and could be a working board's."""
    if not 0 < largest(volts) < MOST_VOLTS:
        return None
    try:
        return Result(problem, solution_of(kit, problem, sums_of(kit, volts)))
    except np.linalg.LinAlgError:
        return None


def worksheet_tables(kit: StarKit, volts: Array, reference: Solution) -> list[Table]:
    """The printed worksheet, filled in."""
    sheet, sums = kit.worksheet, sums_of(kit, volts)
    forces = np.column_stack([sums.prop_forces, sums.sways, true_sways(kit, reference)])
    values = np.column_stack([sums.values, sums.totals, true_totals(kit, reference)])
    is_moment = np.array([gauge.is_moment for gauge in sheet.gauges])
    for alike in (is_moment, ~is_moment):
        values[alike] = _without_round_off(values[alike])
    forces = _without_round_off(forces)
    tables = [
        _table("Forces on the props", ["prop", *sheet.states, "sway", "reference"], sheet.sways, forces),
        _table(
            "Moments and rotations", ["", *sheet.states, "sum", "reference"], [g.quantity for g in sheet.gauges], values
        ),
    ]
    return [table for table in tables if table.rows]


def _without_round_off(values: Array) -> Array:
    """Each column is judged by itself, since their units differ."""
    return np.where(np.abs(values) > ROUND_OFF * largest(values, 0), values, 0.0)


def _table(title: str, headers: list[str], names: list[str], values: Array) -> Table:
    rows: list[list[Cell]] = [
        [name, *(float(f"{value:.4g}") for value in row)] for name, row in zip(names, values, strict=True)
    ]
    return Table(title, headers, rows)
