"""A solved frame, by the user's own names."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np

from analog.analysis.checks.residuals import imbalance
from analog.analysis.statics.diagram import Diagram, diagrams_at, drawable_diagrams, stations
from analog.analysis.statics.envelopes import (
    Bound,
    Peak,
    Rows,
    as_json,
    envelope_rows,
    enveloped_columns,
    peak_rows,
    peak_table,
)
from analog.analysis.statics.hinges import Hinges, hinge_tables, hinges_of
from analog.analysis.statics.inactive import InactiveParts, inactive_notes, inactive_parts, inactive_tables
from analog.analysis.statics.maxima import largest_table
from analog.analysis.statics.solution_tables import solution_tables
from analog.frame.model.schema import DIRECTIONS, FORCES
from analog.frame.problem.member_curves import curves_of
from analog.frame.problem.peaks import Peaks, peaks_of, peaks_on
from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.frame.structure.structure import Structure
from analog.numerics.geometry import SAME_PLACE
from analog.support.arguments import as_numbers
from analog.support.errors import InputError, look_up, suggestion
from analog.support.names import counted
from analog.support.summary import Summary
from analog.support.tables import Table
from analog.support.tabulated import Answer, Tabulated

T = TypeVar("T")


class ByName(dict[str, T]):
    """A dictionary in which a bare number means its text, as in the frame file."""

    def __missing__(self, name: object) -> T:
        if str(name) not in self:
            raise KeyError(f"there is no {name!r}; {suggestion(str(name), self)}")
        return self[str(name)]


class Displacement(NamedTuple):
    """A joint's movement in global axes; rotations are in radians."""

    ux: float
    uy: float
    uz: float
    rx: float
    ry: float
    rz: float


class Force(NamedTuple):
    """A force and a moment in global axes."""

    fx: float
    fy: float
    fz: float
    mx: float
    my: float
    mz: float


class EndForces(NamedTuple):
    """What the joints apply to a member."""

    start: Force
    end: Force


class CaseResult(Tabulated):
    """The frame under one load case or combination."""

    def __init__(self, whole: "Result", column: int) -> None:
        self._whole, self._solution, self._column = whole, whole._solution, column

    @cached_property
    def displacements(self) -> dict[str, Displacement]:
        """By node."""
        rows = self._solution.displacements[..., self._column].tolist()
        return ByName(zip(self._solution.structure.nodes, map(Displacement._make, rows), strict=True))

    @cached_property
    def reactions(self) -> dict[str, Force]:
        """What supports and springs apply to the structure, by node."""
        structure, rows = self._solution.structure, self._solution.reactions[..., self._column].tolist()
        return ByName((structure.nodes[node], Force(*rows[node])) for node in structure.restraints.grounded)

    @cached_property
    def end_forces(self) -> dict[str, EndForces]:
        """By member."""
        rows = self._solution.end_forces[..., self._column].tolist()
        members = self._solution.structure.member_index
        return ByName(zip(members, (EndForces(Force(*row[:6]), Force(*row[6:])) for row in rows), strict=True))

    @cached_property
    def peaks(self) -> dict[str, dict[str, Peak]]:
        """By member and quantity: N Vy Vz T My Mz (local), ux uy uz (global), sag, and stress if it has a shape."""
        return _by_member(
            self._solution.structure, peak_rows(self._solution.structure, self._whole._peaks, self._column), Peak
        )

    @cached_property
    def hinges(self) -> dict[str, dict[str, Displacement]]:
        """How a member's own "start" or "end" moves, in global axes, where it has a release or an end spring."""
        hinges: dict[str, dict[str, Displacement]] = ByName()
        ends, own = self._whole._hinges
        for (member, end), moved in zip(ends.tolist(), own[..., self._column] + 0.0, strict=True):
            name = self._solution.structure.bars[member].name
            hinges.setdefault(name, {})[EndForces._fields[end]] = Displacement(*moved.tolist())
        return hinges

    @cached_property
    def inactive(self) -> InactiveParts:
        """The one-way parts that have let go: `members` that are slack, and by node the `supports`' directions."""
        return inactive_parts(self._solution, self._column)

    def along(self, member: str, distances: float | Sequence[float] | None = None) -> Diagram:
        """Forces and deflections at distances from a member's first node; by default, at enough to draw them."""
        structure = self._solution.structure
        index = look_up(structure.member_index, str(member), "member", "along")
        (curves,), bar = curves_of(self._alone, np.array([index])), structure.bars[index]
        if distances is None:
            return diagrams_at(
                bar, curves, stations(self._alone, index, curves, peaks_on(self._alone, curves).distances)
            )[0]
        wanted, length = np.array(as_numbers(distances, "distances")), bar.length
        if not np.all(np.abs(wanted - length / 2) <= length / 2 + SAME_PLACE * structure.size):
            raise InputError(f"along: distances on member {member!r} must be from 0 to {length:.12g}")
        return diagrams_at(bar, curves, wanted.clip(0, length))[0]

    def to_dict(self) -> dict[str, Any]:
        """The case's part of the result JSON."""
        solution, structure = self._solution, self._solution.structure
        moved, held, ends = (
            (values[..., self._column] + 0.0).reshape(-1, 6).tolist()  # adding 0 turns -0.0 into 0.0
            for values in (solution.displacements, solution.reactions, solution.end_forces)
        )
        forces = [{"fx": fx, "fy": fy, "fz": fz, "mx": mx, "my": my, "mz": mz} for fx, fy, fz, mx, my, mz in ends]
        content: dict[str, Any] = {
            "displacements": {
                name: dict(zip(DIRECTIONS, moved[k], strict=True)) for k, name in enumerate(structure.nodes)
            },
            "reactions": {
                structure.nodes[k]: dict(zip(FORCES, held[k], strict=True)) for k in structure.restraints.grounded
            },
            "end_forces": {
                bar.name: {"start": forces[2 * k], "end": forces[2 * k + 1]} for k, bar in enumerate(structure.bars)
            },
        }
        if solution.inactive:
            content["inactive"] = self.inactive._asdict()
        if self.hinges:
            content["hinges"] = {
                member: {end: own._asdict() for end, own in hinged.items()} for member, hinged in self.hinges.items()
            }
        if self._whole._with_peaks:
            content["peaks"] = as_json(
                structure, peak_rows(self._solution.structure, self._whole._peaks, self._column), Peak
            )
        return content

    @cached_property
    def _alone(self) -> Solution:
        return self._solution.kept([self._column])

    @cached_property
    def _diagrams(self) -> list[Diagram]:
        """Every member's; kept, since the plots of a case all need the same ones."""
        return drawable_diagrams(self._solution, self._whole._peaks, [self._column])[0]

    def _tables(self) -> list[Table]:
        tables = solution_tables(self._solution, self._whole._peaks, self._column)
        return (
            inactive_tables(self._solution, self._column)
            + tables
            + hinge_tables(self._solution, self._whole._hinges, self._column)
        )


class Result(Answer):
    """A solved frame. `cases` holds every load case and combination by name."""

    def __init__(self, problem: Problem, solution: Solution, with_peaks: bool = False) -> None:
        super().__init__()
        self._problem, self._solution, self._with_peaks = problem, solution, with_peaks
        self.method = solution.method
        self.cases = ByName((name, CaseResult(self, column)) for column, name in enumerate(solution.loading.names))

    @cached_property
    def envelope(self) -> dict[str, dict[str, Bound]]:
        """As a case's `peaks`, over the combinations; over the cases if there are none, or if some were chosen."""
        return _by_member(self._solution.structure, envelope_rows(self._solution, self._peaks), Bound)

    @property
    def summary(self) -> Summary:
        """How the frame was solved, and its largest results."""
        digits = int(-np.log10(max(imbalance(self._problem, self._solution), 1e-15)))
        notes = [f"Loads and reactions are in equilibrium to {digits} digits.", *inactive_notes(self._solution)]
        return Summary(self._how_solved(), self.warnings, notes, self._largest())

    @cached_property
    def _peaks(self) -> Peaks:
        return peaks_of(self._solution)

    @cached_property
    def _hinges(self) -> Hinges:
        return hinges_of(self._solution)

    @cached_property
    def _enveloped_diagrams(self) -> list[list[Diagram]]:
        return drawable_diagrams(self._solution, self._peaks, enveloped_columns(self._solution).tolist())

    def _how_solved(self) -> str:
        solution, structure = self._solution, self._solution.structure
        solved = f"Solved {counted(len(structure.bars), 'member')} in {counted(len(self.cases), 'case')}"
        solved += ", to second order," if solution.second_order else ""
        if solution.simulated and not structure.restraints.turning.any():
            return f"{solved} in ngspice, as a closed loop in which every node is a sway."
        if solution.simulated:
            return f"{solved} in ngspice, by the {self.method} method."
        if self.method in ("stiffness", "transfer-matrices"):
            return f"{solved} by {'direct stiffness' if self.method == 'stiffness' else 'transfer matrices'}."
        return f"{solved} by arithmetic alone: {why_not_simulated(solution)}."

    def _largest(self) -> Table:
        return largest_table(self._solution, self._peaks)

    def _content(self) -> dict[str, Any]:
        order = {"second_order": True} if self._solution.second_order else {}
        content = {"method": self.method, **order, "cases": {name: case.to_dict() for name, case in self.cases.items()}}
        if self._with_peaks:
            content["envelope"] = as_json(self._solution.structure, envelope_rows(self._solution, self._peaks), Bound)
        return content

    def _tables(self) -> list[Table]:
        of_cases = [table for case in self.cases.values() for table in case._tables()]
        return [*self._peak_tables(), *of_cases] if self._with_peaks else of_cases

    def _peak_tables(self) -> list[Table]:
        structure = self._solution.structure
        tables = [peak_table(structure, envelope_rows(self._solution, self._peaks), Bound, "Envelope")]
        for column, case in enumerate(self.cases):
            tables.append(peak_table(structure, peak_rows(structure, self._peaks, column), Peak, f"Peaks, case {case}"))
        return tables


def why_not_simulated(solution: Solution) -> str:
    """For a solution by an analog method that needed no circuit."""
    from analog.solvers.circuit.size_limits import loop_fits

    if solution.structure.restraints.turning.any():
        return "no current flows at any joint, so ngspice had nothing to do"
    if (
        solution.structure.restraints.free.any()
        and solution.method == "two-stage"
        and not loop_fits(solution.structure)
    ):
        return "no joint is free to turn, and the sways are too many for ngspice"
    return "no joint is free to turn, so there is no network to simulate"


def _by_member(structure: Structure, rows: Rows, kind: Any) -> dict[str, Any]:
    by_quantity = (ByName((name, kind._make(fields)) for name, fields in own.items()) for own in rows)
    return ByName(zip(structure.member_index, by_quantity, strict=True))
