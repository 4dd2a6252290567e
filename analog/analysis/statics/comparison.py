"""The analog's readings beside the direct stiffness results."""

from functools import cached_property
from typing import Any

import numpy as np

from analog.analysis.checks.axial_shortening import Shortening, shortening
from analog.analysis.checks.residuals import difference, imbalance, scales
from analog.analysis.methods import ANALOG_METHODS, chosen_method, solve_by_method
from analog.analysis.pipeline import studying
from analog.analysis.statics.inactive import inactive_notes
from analog.analysis.statics.result import Result
from analog.analysis.statics.solution_tables import NOISE, member_ends
from analog.analysis.statics.solve import STATICS
from analog.analysis.statics.transfer_matrices import TRUSTED, GirderStates
from analog.frame.model.frame import Frame
from analog.frame.model.schema import DIRECTIONS, FORCES
from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array, largest
from analog.solvers.circuit.analogy import to_joint_axes
from analog.solvers.circuit.networks import loaded_networks, meter_signs
from analog.solvers.circuit.sways import find_sways, sway_names
from analog.solvers.stiffness.girders import ladder_of
from analog.support.arguments import Names, check_range
from analog.support.errors import InputError
from analog.support.summary import Summary
from analog.support.tables import Cell, Table
from analog.support.tabulated import Answer

USUAL_TOLERANCE = 1e-6
MOST_SWAYS_LISTED = 12


class Comparison(Answer):
    """`analog` and `reference` are the two results, and `agrees` says whether both checks are within the tolerance.

    `difference` is the worst between the two, and `imbalance` the worst force left over in the analog's, each
    relative to the largest value in its case.
    """

    def __init__(self, problem: Problem, analog: Solution, tolerance: float = USUAL_TOLERANCE) -> None:
        super().__init__()
        reference = solve_by_method(problem, "stiffness")
        self._problem, self._solutions = problem, (analog, reference)
        self.analog, self.reference, self.tolerance = Result(problem, analog), Result(problem, reference), tolerance
        self.difference, self.imbalance = difference(problem, analog, reference), imbalance(problem, analog)
        self.agrees = self.difference <= tolerance and self.imbalance <= tolerance

    @property
    def summary(self) -> Summary:
        """The verdict, and the analog's largest results."""
        subject = "The analog" if self._solutions[0].simulated else "Nothing was simulated, and the arithmetic"
        verdict = f"{subject} {'agrees within' if self.agrees else 'is OUTSIDE'} the tolerance of {self.tolerance:g}."
        notes = [
            self.analog.raw.how_solved(),
            f"It is {self.difference:.1e} off direct stiffness, and {self.imbalance:.1e} off equilibrium.",
            *inactive_notes(self._solutions[0]),
        ]
        return Summary(verdict, self.warnings, notes, self.analog.raw.largest_table())

    def content(self) -> dict[str, Any]:
        checks = {key: getattr(self, key) for key in ("agrees", "tolerance", "difference", "imbalance")}
        others = {"transfer_matrices": self._transfer, "axial_shortening": [row._asdict() for row in self._shortening]}
        results = {"analog": self.analog.content(), "reference": self.reference.content()}
        return checks | {key: value for key, value in others.items() if value} | results

    @cached_property
    def _transfer(self) -> dict[str, Any] | None:
        """The third route, for a frame of its shape."""
        if self._problem.structure.is_one_way:
            return None
        try:
            ladder = ladder_of(self._problem.structure)
        except InputError:
            return None
        try:
            states = GirderStates(self._problem, ladder)
        except InputError:
            return {"difference": None, "accurate": False}
        gap = difference(self._problem, states.result.raw.solution, self._solutions[1])
        return {"difference": gap, "accurate": states.error <= TRUSTED and gap <= max(100 * states.error, TRUSTED)}

    @cached_property
    def _shortening(self) -> list[Shortening]:
        return shortening(self._problem, self._solutions[1])

    def tables(self) -> list[Table]:
        return [*self._sway_tables(), *self._check_tables(), *self._reading_tables()]

    def _sway_tables(self) -> list[Table]:
        """The paper's unknowns, where they are few enough to take in at a glance."""
        structure, sways = self._problem.structure, find_sways(self._problem)
        cases, labelled = self._problem.loading.names, structure.units.labelled
        if not 0 < len(sways.props) * len(cases) <= MOST_SWAYS_LISTED:
            return []
        moved = np.array([structure.restraints.axes @ solution.displacements for solution in self._solutions])
        moved[np.abs(moved) <= NOISE * scales(self._problem, self._solutions[1])[0]] = 0.0
        mixed = np.any(sways.props % 6 >= 3)  # with rotations among them, each row has its own unit
        rows: list[list[Cell]] = [
            [
                labelled(name, "ur"[int(prop % 6 >= 3)]) if mixed else name,
                case,
                *moved[:, prop // 6, prop % 6, column].tolist(),
            ]
            for column, case in enumerate(cases)
            for name, prop in zip(sway_names(structure, sways), sways.props, strict=True)
        ]
        headers = [header if mixed else labelled(header, "u") for header in ("analog", "reference")]
        return [Table("", ["sway", "case", *headers], rows)]

    def _check_tables(self) -> list[Table]:
        rows: list[list[Cell]] = [
            [f"{self.analog.method} against direct stiffness", f"{self.difference:.1e}"],
            ["equilibrium of the analog's result", f"{self.imbalance:.1e}"],
        ]
        if transfer := self._transfer:
            gap = "no result" if transfer["difference"] is None else f"{transfer['difference']:.1e}"
            lost = "" if transfer["accurate"] else " (the long chain has cost them their accuracy)"
            rows.append(["transfer matrices against direct stiffness", gap + lost])
        checks = Table("Checks", ["check", "worst, relative to the largest value"], rows)
        if not self._shortening:
            return [checks]
        labelled = self._problem.structure.units.labelled  # each quantity opens with its component
        rows = [
            [row.case, labelled(row.quantity, row.quantity), row.rigid, row.elastic, f"{row.change:.2%}"]
            for row in self._shortening
        ]
        headers = ["case", "changes most", "rigid", "elastic", "of the largest"]
        return [checks, Table('What axial shortening would change (axial = "elastic")', headers, rows)]

    def _reading_tables(self) -> list[Table]:
        problem, structure = self._problem, self._problem.structure
        closed = self.analog.method == "closed-loop"
        joint_signs, end_signs = meter_signs(problem, loaded_networks(problem, closed))
        moved = np.array([structure.restraints.axes @ solution.displacements for solution in self._solutions])
        forces = np.array([to_joint_axes(problem) @ solution.end_forces for solution in self._solutions])
        moments = forces.reshape(2, structure.ends.size, 6, -1)[:, :, 3:]
        moved_scale, force_scale = scales(problem, self._solutions[1])
        nodes: list[list[Cell]] = [[name] for name in structure.nodes]
        ends, units, tables = member_ends(structure), structure.units, []
        for column, case in enumerate(problem.loading.names):
            turned = _rows(nodes, DIRECTIONS[3:], moved[:, :, 3:, column], moved_scale[3, column], joint_signs)
            shifted = _rows(nodes, DIRECTIONS[:3], moved[:, :, :3, column], moved_scale[0, column], None)
            bent = _rows(ends, FORCES[3:], moments[..., column], force_scale[3, column], end_signs.reshape(-1, 3))
            for title, headers, key, rows in (
                ("Joint rotations", ["node", "", "reading [V]"], "r", turned),
                ("Joint translations", ["node", ""], "u", shifted),
                ("End moments", ["member", "at", "", "reading [A]"], "m", bent),
            ):
                both = [units.labelled("analog", key), units.labelled("reference", key), "difference"]
                tables += [Table(f"{title}, case {case}", headers + both, rows)] * bool(rows)
        return tables


def compare(
    frame: Frame,
    method: str | None = None,
    *,
    cases: Names | None = None,
    tolerance: float = USUAL_TOLERANCE,
    size_limit: bool = True,
) -> Comparison:
    """The frame solved in ngspice and by direct stiffness, with the differences and an equilibrium check."""
    check_range(tolerance, 0, 1, "tolerance")
    with studying(frame, STATICS, cases) as study:
        solution = study.solve(chosen_method(study.problem.structure, method, ANALOG_METHODS), size_limit=size_limit)
        return Comparison(study.problem.as_solved(solution.loading), solution, tolerance)


def _rows(
    labels: list[list[Cell]], keys: tuple[str, ...], values: Array, scale: float, signs: Array | None
) -> list[list[Cell]]:
    """A row for each value that is not zero; `values` is the analog's and the reference's, shaped (2, labels, 3)."""
    rows = []
    for place, axis in np.argwhere(largest(values, 0) > NOISE * scale):
        analog, reference = values[:, place, axis].tolist()
        reading = [] if signs is None else [signs[place, axis] * analog if signs[place, axis] else None]
        rows.append([*labels[place], keys[axis], *reading, analog, reference, f"{abs(analog - reference) / scale:.0e}"])
    return rows
