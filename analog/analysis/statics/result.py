"""A solved frame, by the user's own names."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple, TypeVar

import numpy as np

from analog.analysis.checks.residuals import imbalance
from analog.analysis.statics.diagram import Diagram, diagrams_at, stations
from analog.analysis.statics.envelopes import (
    Bound,
    Peak,
    Rows,
    as_json,
    peak_tables,
)
from analog.analysis.statics.hinges import hinge_tables
from analog.analysis.statics.inactive import InactiveParts, inactive_notes, inactive_parts, inactive_tables
from analog.analysis.statics.raw import RawCase, RawResult
from analog.analysis.statics.solution_tables import solution_tables
from analog.frame.model.schema import DIRECTIONS, FORCES
from analog.frame.problem.member_curves import curves_of
from analog.frame.problem.peaks import peaks_on
from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array
from analog.numerics.geometry import SAME_PLACE
from analog.support.arguments import as_numbers
from analog.support.errors import InputError, look_up, suggestion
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

    def __init__(self, raw: RawCase) -> None:
        self.raw = raw
        self._structure = raw.solution.structure

    @cached_property
    def displacements(self) -> dict[str, Displacement]:
        """By node."""
        rows = self.raw.solution.displacements[..., self.raw.column].tolist()
        return ByName(zip(self._structure.nodes, map(Displacement._make, rows), strict=True))

    @cached_property
    def reactions(self) -> dict[str, Force]:
        """What supports and springs apply to the structure, by node."""
        structure = self._structure
        rows = self.raw.solution.reactions[..., self.raw.column].tolist()
        return ByName((structure.nodes[node], Force(*rows[node])) for node in structure.restraints.grounded)

    @cached_property
    def end_forces(self) -> dict[str, EndForces]:
        """By member."""
        rows = self.raw.solution.end_forces[..., self.raw.column].tolist()
        pairs = (EndForces(Force(*row[:6]), Force(*row[6:])) for row in rows)
        return ByName(zip(self._structure.member_index, pairs, strict=True))

    @cached_property
    def peaks(self) -> dict[str, dict[str, Peak]]:
        """By member and quantity: N Vy Vz T My Mz (local), ux uy uz (global), sag, and stress if it has a shape."""
        return _by_member(self._structure, self.raw.peak_rows(), Peak)

    @cached_property
    def hinges(self) -> dict[str, dict[str, Displacement]]:
        """How a member's own "start" or "end" moves, in global axes, where it has a release or an end spring."""
        hinges: dict[str, dict[str, Displacement]] = ByName()
        ends, movements = self.raw.whole.hinges
        for (member, end), moved in zip(ends.tolist(), self._rows_of(movements), strict=True):
            name = self._structure.bars[member].name
            hinges.setdefault(name, {})[EndForces._fields[end]] = Displacement(*moved)
        return hinges

    @cached_property
    def inactive(self) -> InactiveParts:
        """The `members` that have gone slack, and by node the directions in which `supports` have lifted off."""
        return inactive_parts(self.raw.solution, self.raw.column)

    def along(self, member: str, distances: float | Sequence[float] | None = None) -> Diagram:
        """Forces and deflections at distances from a member's first node; by default, at enough to draw them."""
        structure, alone = self._structure, self.raw.alone
        index = look_up(structure.member_index, str(member), "member", "along")
        bar = structure.bars[index]
        (curves,) = curves_of(alone, np.array([index]))
        if distances is None:
            peak_distances = peaks_on(alone, curves).distances
            return diagrams_at(bar, curves, stations(alone, index, curves, peak_distances))[0]
        wanted = np.array(as_numbers(distances, "distances"))
        from_middle = np.abs(wanted - bar.length / 2)
        if not np.all(from_middle <= bar.length / 2 + SAME_PLACE * structure.size):
            raise InputError(f"along: distances on member {member!r} must be from 0 to {bar.length:.12g}")
        return diagrams_at(bar, curves, wanted.clip(0, bar.length))[0]

    def to_dict(self) -> dict[str, Any]:
        """The case's part of the result JSON."""
        solution, structure = self.raw.solution, self._structure
        moved = self._rows_of(solution.displacements)
        held = self._rows_of(solution.reactions)
        ends = self._rows_of(solution.end_forces)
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
        if self.raw.whole.with_peaks:
            content["peaks"] = as_json(structure, self.raw.peak_rows(), Peak)
        return content

    def tables(self) -> list[Table]:
        whole, column = self.raw.whole, self.raw.column
        return [
            *inactive_tables(whole.solution, column),
            *solution_tables(whole.solution, whole.peaks, column),
            *hinge_tables(whole.solution, whole.hinges, column),
        ]

    def _rows_of(self, values: Array) -> list[list[float]]:
        """This case's column, in rows of six."""
        own = values[..., self.raw.column] + 0.0  # adding 0 turns -0.0 into 0.0
        return own.reshape(-1, 6).tolist()


class Result(Answer):
    """A solved frame. `cases` holds every load case and combination by name."""

    def __init__(self, problem: Problem, solution: Solution, with_peaks: bool = False) -> None:
        super().__init__()
        self.raw = RawResult(problem, solution, with_peaks)
        self.method = solution.method
        names = solution.loading.names
        self.cases = ByName((name, CaseResult(RawCase(self.raw, column))) for column, name in enumerate(names))

    @cached_property
    def envelope(self) -> dict[str, dict[str, Bound]]:
        """As a case's `peaks`, over the combinations; over the cases if there are none, or if some were chosen."""
        return _by_member(self.raw.solution.structure, self.raw.envelope_rows(), Bound)

    @property
    def summary(self) -> Summary:
        """How the frame was solved, and its largest results."""
        raw = self.raw
        residual = max(imbalance(raw.problem, raw.solution), 1e-15)
        digits = int(-np.log10(residual))
        notes = [f"Loads and reactions are in equilibrium to {digits} digits.", *inactive_notes(raw.solution)]
        return Summary(raw.how_solved(), self.warnings, notes, raw.largest_table())

    def content(self) -> dict[str, Any]:
        content: dict[str, Any] = {"method": self.method}
        if self.raw.solution.second_order:
            content["second_order"] = True
        content["cases"] = {name: case.to_dict() for name, case in self.cases.items()}
        if self.raw.with_peaks:
            content["envelope"] = as_json(self.raw.solution.structure, self.raw.envelope_rows(), Bound)
        return content

    def tables(self) -> list[Table]:
        of_cases = [table for case in self.cases.values() for table in case.tables()]
        return [*peak_tables(self.raw.solution, self.raw.peaks), *of_cases] if self.raw.with_peaks else of_cases


def _by_member(structure: Structure, rows: Rows, kind: Any) -> dict[str, Any]:
    by_quantity = (ByName((name, kind._make(fields)) for name, fields in own.items()) for own in rows)
    return ByName(zip(structure.member_index, by_quantity, strict=True))
