"""What a voltmeter reads at each joint, in every stage of the two-stage method."""

from typing import Any

import numpy as np

from analog.analysis.statics.solution_tables import without_noise
from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array
from analog.solvers.circuit.networks import loaded_networks, meter_signs
from analog.support.tables import Cell, Table

WIDEST = 6  # columns of voltages in one table
HEADINGS = {"stage_one": "stage one, {} [V]", "phases": "unit of {} [V]", "final": "final, {} [V]"}


class StageVolts:
    """The voltages in some solutions, which are named as in `HEADINGS`. Polarities are those of the decks."""

    def __init__(self, problem: Problem, **solutions: Solution) -> None:
        self._joints = problem.structure.nodes
        axes = problem.structure.restraints.axes
        self._signs = meter_signs(problem, loaded_networks(problem, closed=False))[0]  # (nodes, 3)
        self._volts: dict[str, dict[str, Array]] = {}
        for stage, solution in solutions.items():
            volts = self._signs[..., None] * (axes @ solution.displacements)[:, 3:] + 0.0
            self._volts[stage] = dict(zip(solution.loading.names, np.moveaxis(volts, -1, 0), strict=True))

    def polarities(self) -> dict[str, dict[str, int]]:
        """By joint and axis."""
        return self._by_node(self._signs)

    def volts(self) -> dict[str, dict[str, dict[str, dict[str, float]]]]:
        """By stage, by case or sway, by joint and by axis."""
        return {stage: {name: self._by_node(own) for name, own in runs.items()} for stage, runs in self._volts.items()}

    def tables(self) -> list[Table]:
        """A row for each node and a column for each run, in as many parts as a page's width needs."""
        nodes: list[list[Cell]] = [
            [joint, axis, "direct" if sign > 0 else "reversed"]
            for joint, signs in self.polarities().items()
            for axis, sign in signs.items()
        ]
        if not nodes:
            return []
        headers = [HEADINGS[stage].format(name) for stage, runs in self._volts.items() for name in runs]
        columns = [without_noise(own[self._signs != 0]) for runs in self._volts.values() for own in runs.values()]
        note = "One volt is one radian, with the opposite sign where the polarity is reversed."
        tables = []
        for part, first in enumerate(range(0, len(headers), WIDEST), start=1):
            readings = np.transpose(columns[first : first + WIDEST]).tolist()
            rows = [[*node, *row] for node, row in zip(nodes, readings, strict=True)]
            title = f"Voltages, part {part}" if len(headers) > WIDEST else "Voltages"
            own_headers = ["joint", "network", "polarity", *headers[first : first + WIDEST]]
            tables.append(Table(title, own_headers, rows, note if part == 1 else ""))
        return tables

    def _by_node(self, values: Array) -> dict[str, dict[str, Any]]:
        return {
            joint: {axis: value for axis, sign, value in zip("xyz", signs, own, strict=True) if sign}
            for joint, signs, own in zip(self._joints, self._signs.tolist(), values.tolist(), strict=True)
            if any(signs)
        }
