"""Critical load factors, mode shapes and effective lengths, by the user's own names."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from analog.analysis.checks.lost_buckling import lost_buckling
from analog.analysis.pipeline import Needs, studying
from analog.analysis.statics.result import Displacement
from analog.analysis.statics.solution_tables import denoised, vector_table
from analog.frame.members.kinds.stressed import free_planes
from analog.frame.model.frame import Frame
from analog.frame.model.schema import DIRECTIONS, HELD_BY_SUPPORT
from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.frame.structure.structure import Structure
from analog.solvers.stability.critical_loads import Critical, Search, critical_of, mean_rigidities, unchecked_bars
from analog.solvers.stability.critical_members import critical_members, described
from analog.solvers.stability.mode_shapes import Curve, mode_curves
from analog.support.arguments import Names, check_choice, check_range
from analog.support.errors import InputError, listing, warn
from analog.support.summary import Summary
from analog.support.tables import Cell, Table
from analog.support.tabulated import Answer, Tabulated

METHODS = ("stiffness", "closed-loop")
BUCKLING = Needs("buckling", straight=True, pattern=True, solves_statics=True)
MOST_MODES = 100
MOST_CASES_LISTED = 10
IN_PLANE_ONLY = "This is a plane frame, so its joints are held out of its plane."
NO_COMPRESSION = "Nothing is in compression, so no multiple of these loads buckles the frame."
ONLY_BARS = "Only truss bars are in compression, and no multiple of these loads buckles the frame as a whole."


@dataclass(frozen=True, eq=False, repr=False)
class RawBucklingCase:
    """What the package's plots need of a case."""

    structure: Structure
    name: str
    unchecked: list[str]  # truss bars in compression that have no Iy and Iz
    curves: list[Curve]  # of each member, in every mode


class BucklingCase(Tabulated):
    """One load case. `factors` ascend, and are empty if nothing is in compression.

    `modes[k][node]` is a joint's movement, scaled so that the largest translation anywhere along a member is 1.
    `buckled[k]` lists the members that drive that mode, each with the local axis and the global plane of its bending.
    `effective_lengths[member][axis]` is π·√(EI/N) for bending about local "y" or "z", with N the member's greatest
    compression at the first factor.
    """

    def __init__(self, structure: Structure, name: str, critical: Critical | None, unchecked: list[str]) -> None:
        self.factors: list[float] = []
        self.modes: list[dict[str, Displacement]] = []
        self.buckled = critical_members(structure, critical) if critical else []
        self.effective_lengths: dict[str, dict[str, float]] = {}
        self._compression: dict[str, float] = {}
        self._why_none = ONLY_BARS if unchecked else NO_COMPRESSION
        curves: list[Curve] = []
        if critical:
            self.factors = critical.factors.tolist()
            joints, curves = mode_curves(structure, critical)
            for mode in np.moveaxis(joints, -1, 0):
                self.modes.append(dict(zip(structure.nodes, map(Displacement._make, mode.tolist()), strict=True)))
            at_buckling = critical.compression * self.factors[0]
            for bar, force in zip(structure.bars, at_buckling.tolist(), strict=True):
                if force and bar.properties.has_inertia:
                    lengths = (np.pi * np.sqrt(mean_rigidities(bar) / force)).tolist()
                    self.effective_lengths[bar.name] = {"yz"[plane]: lengths[plane] for plane in free_planes(bar)}
                    self._compression[bar.name] = force
        self.raw = RawBucklingCase(structure, name, unchecked, curves)

    def to_dict(self) -> dict[str, Any]:
        """The case's part of the JSON."""
        modes = [{node: moved._asdict() for node, moved in mode.items()} for mode in self.modes]
        note = {} if self.factors else {"note": self._why_none}
        buckled = [[member._asdict() for member in mode] for mode in self.buckled]
        return {
            "factors": self.factors,
            "buckled": buckled,
            "modes": modes,
            "effective_lengths": self.effective_lengths,
            **note,
        }

    def tables(self) -> list[Table]:
        if not self.factors:
            return [self._factor_table()]
        return [self._factor_table(), self._length_table(), *map(self._mode_table, range(len(self.modes)))]

    def _factor_table(self) -> Table:
        rows: list[list[Cell]] = [
            [str(k + 1), factor, described(self.buckled[k])] for k, factor in enumerate(self.factors)
        ]
        headers = ["mode", "factor", "members that buckle"]
        return Table(f"Critical load factors, case {self.raw.name}", headers, rows, "" if rows else self._why_none)

    def _length_table(self) -> Table:
        structure = self.raw.structure
        rows: list[list[Cell]] = []
        for name, lengths in self.effective_lengths.items():
            own = structure.bars[structure.member_index[name]].length
            rows += [[name, self._compression[name], axis, length, length / own] for axis, length in lengths.items()]
        labelled = structure.units.labelled
        headers = [
            "member",
            labelled("compression at buckling", "f"),
            "about",
            labelled("effective length", "u"),
            "over own length",
        ]
        return Table(f"Effective lengths in the first mode, case {self.raw.name}", headers, rows)

    def _mode_table(self, k: int) -> Table:
        structure, mode = self.raw.structure, self.modes[k]
        unit_translation = [1.0, 0.0, 0.0, 0.0, 0.0, 0.0]  # the mode's size, beside which round-off is judged
        moved = denoised(np.array([*mode.values(), unit_translation]), 1 / structure.size)[:-1]
        title = f"Mode {k + 1}, case {self.raw.name}"
        table = vector_table(structure, title, ["node"], [[node] for node in mode], DIRECTIONS, moved)
        return table if moved.any() else replace(table, rows=[], note="No joint moves: members buckle between them.")


class Buckling(Answer):
    """`cases` holds every load case and combination by name."""

    def __init__(self, structure: Structure, method: str, cases: dict[str, BucklingCase]) -> None:
        super().__init__()
        self._structure = structure
        self.method = method
        self.cases = cases

    @property
    def summary(self) -> Summary:
        """The lowest factor of all and what buckles at it, and each case's lowest."""
        lowest = sorted((case.factors[0], name) for name, case in self.cases.items() if case.factors)
        if not lowest:
            only_bars = any(case.raw.unchecked for case in self.cases.values())
            return Summary(ONLY_BARS if only_bars else NO_COMPRESSION, self.warnings, [], Table("", [], []))
        factor, name = lowest[0]
        notes = [f"What buckles: member {described(self.cases[name].buckled[0])}."]
        if self._structure.kind == "plane":
            notes.append(IN_PLANE_ONLY)
        rows: list[list[Cell]] = [[case, value] for value, case in lowest[:MOST_CASES_LISTED] if len(lowest) > 1]
        verdict = f"The frame buckles at {factor:.6g} times the loads of case {name}."
        return Summary(verdict, self.warnings, notes, Table("", ["case", "lowest factor"], rows))

    def content(self) -> dict[str, Any]:
        return {"method": self.method, "cases": {name: case.to_dict() for name, case in self.cases.items()}}

    def tables(self) -> list[Table]:
        by_case = [case.tables() for case in self.cases.values()]
        return [tables[0] for tables in by_case] + [table for tables in by_case for table in tables[1:]]


def buckle(
    frame: Frame, method: str = "stiffness", *, cases: Names | None = None, modes: int = 1, size_limit: bool = True
) -> Buckling:
    """The lowest factors on each case at which the frame buckles by flexure, from its linear axial forces.

    With "closed-loop", the axial forces, the factors and the shapes all come from ngspice's voltages.
    """
    check_choice(method, METHODS, "buckling method")
    check_range(modes, 1, MOST_MODES, "modes", whole=True)
    with studying(frame, BUCKLING, cases) as study:
        _warn_of_guessed_plane(frame, study.problem.structure)
        solution = study.solve(method, size_limit=size_limit)
        found = _cases_of(study.problem.as_solved(solution.loading), solution, method, modes)
        lowest = {name: case.factors[0] for name, case in found.items() if case.factors}
        study.check_rigidity(partial(lost_buckling, factors=lowest))
        return Buckling(study.problem.structure, method, found)


def _cases_of(problem: Problem, solution: Solution, method: str, modes: int) -> dict[str, BucklingCase]:
    found = {}
    if solution.inactive:
        by_column = _without_inactive_parts(problem, solution)
    else:
        by_column = dict.fromkeys(range(len(problem.loading.names)), problem)
    for column, linear in by_column.items():
        name = problem.loading.names[column]
        search = _by_circuit(linear) if method == "closed-loop" else None
        critical = critical_of(linear, solution, column, modes, search)
        found[name] = BucklingCase(problem.structure, name, critical, unchecked_bars(problem, solution, column))
    if unchecked := dict.fromkeys(bar for case in found.values() for bar in case.raw.unchecked):
        warn(
            f"truss bar {listing(unchecked)} is in compression, but its own buckling between its joints is left out;"
            " give its section Iy and Iz to include that"
        )
    return found


def _warn_of_guessed_plane(frame: Frame, structure: Structure) -> None:
    if frame.plane_by_guess and structure.kind == "plane":
        holds = {node: HELD_BY_SUPPORT.get(str(each.hold), each.hold) for node, each in frame.supports.items()}
        if free := [node for node in frame.nodes if "uz" not in holds.get(node, ())]:
            warn(
                f"the Pynite model is taken as a plane frame, but no support keeps node {listing(free)} in that plane,"
                ' and it may buckle sooner out of it; to see, use Frame.from_dict(frame.to_dict() | {"kind": "space"})'
            )


def _by_circuit(problem: Problem) -> Search:
    from analog.solvers.stability.by_circuit import by_circuit

    return by_circuit(problem)


def _without_inactive_parts(problem: Problem, solution: Solution) -> dict[int, Problem]:
    """By column. The frame buckles in the state that the case leaves it in: what is slack or lifted gives no help."""
    from analog.solvers.unilateral.parts import parts_of
    from analog.solvers.unilateral.states import is_loose

    parts = parts_of(problem)
    states: dict[int, Problem] = {}
    loose: list[str] = []
    for column, opened in enumerate(parts.opened_in(solution).T):
        linear = parts.in_state(opened)
        if is_loose(linear):
            loose.append(f"in case {problem.loading.names[column]!r} {parts.inactive_in_words(opened)}")
        else:
            states[column] = linear
    trouble = "which leaves the frame free to move, so it has no critical load"
    if not states:
        raise InputError(f"{loose[0]}, {trouble}; add a side load that brings a part to bear")
    for state in loose:
        warn(f"{state}, {trouble}; that case is left out")
    if parts.opened_in(solution)[:, list(states)].any():
        warn("slack bars and lifted supports give no help here, though a sway may engage them; see --second-order")
    return states
