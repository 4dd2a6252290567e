"""The checks and tables of a static comparison."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from analog.analysis.checks.axial_shortening import Shortening, shortening
from analog.analysis.checks.residuals import difference, imbalance, scales
from analog.analysis.statics.solution_tables import NOISE, member_ends
from analog.analysis.statics.transfer_matrices import TRUSTED, GirderStates
from analog.frame.model.schema import DIRECTIONS, FORCES
from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array, largest
from analog.solvers.circuit.analogy import to_joint_axes
from analog.solvers.circuit.networks import loaded_networks, meter_signs
from analog.solvers.circuit.sways import find_sways, sway_names
from analog.solvers.stiffness.girders import girder_layout
from analog.support.errors import InputError
from analog.support.tables import Cell, Table

MOST_SWAYS_LISTED = 12


@dataclass(frozen=True, eq=False, repr=False)
class RawComparison:
    """Two solutions of one problem, for the package's own plots and pages."""

    problem: Problem
    analog: Solution
    reference: Solution

    @property
    def solutions(self) -> tuple[Solution, Solution]:
        return self.analog, self.reference

    @cached_property
    def difference(self) -> float:
        return difference(self.problem, self.analog, self.reference)

    @cached_property
    def residual(self) -> float:
        """Of the analog's equilibrium."""
        return imbalance(self.problem, self.analog)

    @cached_property
    def transfer(self) -> dict[str, Any] | None:
        """The check by transfer matrices, for a frame of their shape."""
        if self.problem.structure.is_one_way:
            return None
        try:
            layout = girder_layout(self.problem.structure)
        except InputError:
            return None
        try:
            states = GirderStates(self.problem, layout)
        except InputError:
            return {"difference": None, "accurate": False}
        gap = difference(self.problem, states.result.raw.solution, self.reference)
        return {"difference": gap, "accurate": states.error <= TRUSTED and gap <= max(100 * states.error, TRUSTED)}

    @cached_property
    def shortening(self) -> list[Shortening]:
        return shortening(self.problem, self.reference)

    def sway_tables(self) -> list[Table]:
        """The paper's unknowns, where they are few enough to take in at a glance."""
        structure, cases = self.problem.structure, self.problem.loading.names
        sways = find_sways(self.problem)
        if not 0 < len(sways.props) * len(cases) <= MOST_SWAYS_LISTED:
            return []
        moved = self._in_joint_axes()
        moved[np.abs(moved) <= NOISE * scales(self.problem, self.reference)[0]] = 0.0
        names, headers = sway_names(structure, sways), ["analog", "reference"]
        labelled, turns = structure.units.labelled, sways.props % 6 >= 3
        if turns.any():  # with rotations among them, each row has its own unit
            names = [labelled(name, "r" if turn else "u") for name, turn in zip(names, turns, strict=True)]
        else:
            headers = [labelled(header, "u") for header in headers]
        rows: list[list[Cell]] = [
            [name, case, *moved[:, prop // 6, prop % 6, column].tolist()]
            for column, case in enumerate(cases)
            for name, prop in zip(names, sways.props, strict=True)
        ]
        return [Table("", ["sway", "case", *headers], rows)]

    def check_tables(self) -> list[Table]:
        rows: list[list[Cell]] = [
            [f"{self.analog.method} against direct stiffness", f"{self.difference:.1e}"],
            ["the analog's equilibrium residual", f"{self.residual:.1e}"],
        ]
        if transfer := self.transfer:
            gap = "no result" if transfer["difference"] is None else f"{transfer['difference']:.1e}"
            lost = "" if transfer["accurate"] else " (the long chain has cost them their accuracy)"
            rows.append(["transfer matrices against direct stiffness", gap + lost])
        checks = Table("Checks", ["check", "worst, relative to the largest value"], rows)
        if not self.shortening:
            return [checks]
        labelled = self.problem.structure.units.labelled  # each quantity opens with its component
        rows = [
            [row.case, labelled(row.quantity, row.quantity), row.rigid, row.elastic, f"{row.change:.2%}"]
            for row in self.shortening
        ]
        headers = ["case", "changes most", "rigid", "elastic", "of the largest"]
        return [checks, Table('What axial shortening would change (axial = "elastic")', headers, rows)]

    def reading_tables(self) -> list[Table]:
        problem, structure = self.problem, self.problem.structure
        closed = self.analog.method == "closed-loop"
        joint_signs, end_signs = meter_signs(problem, loaded_networks(problem, closed))
        moved = self._in_joint_axes()
        forces = np.array([to_joint_axes(problem) @ solution.end_forces for solution in self.solutions])
        moments = forces.reshape(2, structure.ends.size, 6, -1)[:, :, 3:]
        moved_scale, force_scale = scales(problem, self.reference)
        nodes: list[list[Cell]] = [[name] for name in structure.nodes]
        ends = member_ends(structure)
        labelled = structure.units.labelled
        tables = []
        for column, case in enumerate(problem.loading.names):
            turned = _rows(nodes, DIRECTIONS[3:], moved[:, :, 3:, column], moved_scale[3, column], joint_signs)
            shifted = _rows(nodes, DIRECTIONS[:3], moved[:, :, :3, column], moved_scale[0, column], None)
            bent = _rows(ends, FORCES[3:], moments[..., column], force_scale[3, column], end_signs.reshape(-1, 3))
            for title, headers, key, rows in (
                ("Joint rotations", ["node", "", "reading [V]"], "r", turned),
                ("Joint translations", ["node", ""], "u", shifted),
                ("End moments", ["member", "at", "", "reading [A]"], "m", bent),
            ):
                if rows:
                    both = [labelled("analog", key), labelled("reference", key), "difference"]
                    tables.append(Table(f"{title}, case {case}", headers + both, rows))
        return tables

    def _in_joint_axes(self) -> Array:
        """Both solutions' displacements, shaped (2, nodes, 6, columns)."""
        return np.array([self.problem.structure.restraints.axes @ each.displacements for each in self.solutions])


def _rows(
    labels: list[list[Cell]], keys: tuple[str, ...], values: Array, scale: float, signs: Array | None
) -> list[list[Cell]]:
    """A row for each value that is not zero; `values` is the analog's and the reference's, shaped (2, labels, 3)."""
    rows = []
    for place, axis in np.argwhere(largest(values, 0) > NOISE * scale):
        analog, reference = values[:, place, axis].tolist()
        reading: list[Cell] = []
        if signs is not None:
            sign = signs[place, axis]
            reading.append(sign * analog if sign else None)
        rows.append([*labels[place], keys[axis], *reading, analog, reference, f"{abs(analog - reference) / scale:.0e}"])
    return rows
