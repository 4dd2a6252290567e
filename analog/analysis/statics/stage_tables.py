"""The tables of the two-stage method's steps."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analog.analysis.statics.raw import RawResult
from analog.analysis.statics.solution_tables import member_ends, without_noise
from analog.analysis.statics.stage_volts import StageVolts
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array
from analog.solvers.circuit.two_stage import BothStages
from analog.support.tables import Cell, Table

WIDEST = 7  # columns of the prop equations in one table


@dataclass(frozen=True, eq=False, repr=False)
class RawStages:
    """The steps as arrays, for the package's own plots and pages."""

    sways: dict[str, list[str]]  # the joints that each moves
    rotations: set[str]  # the sways that are not translations
    both: BothStages
    stage_one: Solution
    phases: Solution
    final: RawResult

    @cached_property
    def volts(self) -> StageVolts:
        return StageVolts(self.final.problem, stage_one=self.stage_one, phases=self.phases, final=self.final.solution)

    def sway_table(self) -> Table:
        rows: list[list[Cell]] = [[name, ", ".join(joints)] for name, joints in self.sways.items()]
        return Table("Sways", ["sway", "joints that it moves"], rows, "" if rows else "None: stage one is the answer.")

    def stage_one_tables(self) -> list[Table]:
        return [
            _moments(self.stage_one, column, f"Stage one, case {case}: end moments with every sway propped")
            for column, case in enumerate(self.stage_one.loading.names)
        ]

    def phase_tables(self) -> Iterator[Table]:
        for column, name in enumerate(self.sways):
            title = f"Phase {column + 1}: end moments for one {self._unit_of(name)} of sway {name}"
            yield _moments(self.phases, column, title)

    def prop_tables(self) -> list[Table]:
        """Where a sway is a rotation, the units differ from row to row, and so stand beside the rows' names."""
        if not self.sways:
            return []
        structure, cases = self.stage_one.structure, self.stage_one.loading.names
        levers = np.array([structure.size if name in self.rotations else 1.0 for name in self.sways])
        per_sway = without_noise(self.both.phases.prop_forces, 1 / np.outer(levers, levers))
        per_case = [without_noise(forces, 1 / levers) for forces in self.both.stage_one.prop_forces.T]
        amounts = np.array([without_noise(values, levers) for values in self.both.amounts.T]).T

        headers = [self._header(f"{self._unit_of(name)} of {name}", "q") for name in self.sways]
        headers += [self._header(f"stage one, {case}", "f") for case in cases]
        reaction = "force or moment" if self.rotations else "force"
        equations = _by_sway(
            f"Prop equations (2.3): the {reaction} on each prop",
            ["prop", *headers],
            self._row_names("f", "m"),
            np.column_stack([per_sway, *per_case]),
            "In each row, the sways times their columns must cancel stage one's force.",
        )
        headers = [self._header(case, "u") for case in cases]
        solved = _by_sway("Sways that free the props", ["sway", *headers], self._row_names("u", "r"), amounts)
        return [*equations, *solved]

    def _unit_of(self, sway: str) -> str:
        return "radian" if sway in self.rotations else "unit"

    def _header(self, text: str, unit_key: str) -> str:
        return text if self.rotations else self.stage_one.structure.units.labelled(text, unit_key)

    def _row_names(self, translation_key: str, rotation_key: str) -> list[str]:
        if not self.rotations:
            return list(self.sways)
        labelled = self.stage_one.structure.units.labelled
        return [labelled(name, rotation_key if name in self.rotations else translation_key) for name in self.sways]


def _by_sway(title: str, headings: list[str], names: list[str], values: Array, note: str = "") -> Iterator[Table]:
    """A row for each sway, in as many parts as a page's width needs."""
    corner, *headers = headings
    for part, first in enumerate(range(0, len(headers), WIDEST), start=1):
        columns = slice(first, first + WIDEST)
        rows = [[name, *row] for name, row in zip(names, values[:, columns].tolist(), strict=True)]
        own_title = f"{title}, part {part}" if len(headers) > WIDEST else title
        yield Table(own_title, [corner, *headers[columns]], rows, note if part == 1 else "")


def _moments(solution: Solution, column: int, title: str) -> Table:
    structure = solution.structure
    axes = np.flatnonzero(~structure.restraints.flat[3:])
    moments = without_noise(solution.end_forces[..., column].reshape(-1, 6)[:, 3 + axes]).tolist()
    rows = [[*end, *row] for end, row in zip(member_ends(structure), moments, strict=True) if any(row)]
    headers = [structure.units.labelled(f"m{'xyz'[axis]}", "m") for axis in axes]
    note = "Ends without a moment are left out." if rows else "No end carries a moment."
    return Table(title, ["member", "at", *headers], rows, note if len(rows) < len(moments) else "")
