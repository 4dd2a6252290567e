"""Plastic collapse factors, hinges and load-deflection curves, by the user's own names."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from analog.analysis.checks.collapse_limits import warn_of_collapse_limits
from analog.analysis.methods import solve_by_method
from analog.analysis.pipeline import Needs, studying
from analog.analysis.statics.reading import reading_sign, sagging_or_hogging
from analog.frame.model.frame import Frame
from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.frame.structure.structure import Structure, refuse_one_way
from analog.numerics.arrays import Array
from analog.solvers.plastic.hinges import Hinge, hinges_of
from analog.solvers.plastic.history import History, Onset
from analog.solvers.plastic.shapes import LoadCurve, Shape, curve_of, shapes_of, translates
from analog.solvers.plastic.verified import VerifiedCollapse, verified_collapses
from analog.solvers.plastic.yield_sites import check_capacities, check_site_count, yielding_forces
from analog.support.arguments import Names, check_choice
from analog.support.errors import InputError, listing
from analog.support.names import counted, file_names
from analog.support.summary import Summary
from analog.support.tables import Cell, Table
from analog.support.tabulated import Answer, Tabulated

METHODS = ("closed-loop", "stiffness")
COLLAPSE = Needs("collapse", linear=True, pattern=True)
MOST_CASES_LISTED = 10
NEARLY = 0.995  # of the collapse factor: a curve that gets so far has reached it
ASSUMED = "This is first order, and axial force does not lower a plastic moment."
NO_UNLOADING = "Unloading is not followed, so where a hinge unloads the later hinges and the curve are approximate."
NARROWED = "The widest gaps between stiffnesses were narrowed, which changes no collapse factor."
NEVER = "No multiple of these loads makes a mechanism."
LEGEND = [
    "A hinge is a current limiter. Time only drives the loads' own displacement; v(factor) is the load factor.",
    "Each node is scaled so that its conductance is near 1 S. The last value printed is where the factor ends.",
]


@dataclass(eq=False, repr=False)
class RawCollapseCase:
    """What the package's plots and decks need of a case."""

    structure: Structure
    name: str
    joints: Array  # (nodes, 6): their movements in the mechanism
    mechanism: dict[int, Shape] = field(default_factory=dict)  # by member; empty if none moves
    narrowed: bool = False  # whether the widest gaps between stiffnesses were
    deck: Callable[[], str] | None = None


class CollapseCase(Tabulated):
    """One load case. `factors` holds the collapse factor, and is empty if the frame never collapses.

    `hinges` are the plastic hinges, and the truss bars in axial yield, in order of their `factor`. `curve` is the
    load-deflection curve, or None if nothing yields.
    """

    def __init__(self, structure: Structure, name: str, found: VerifiedCollapse | Solution | None = None) -> None:
        self.raw = RawCollapseCase(structure, name, joints=np.zeros((len(structure.nodes), 6)))
        self.factors: list[float] = []
        self.hinges: list[Hinge] = []
        self.curve: LoadCurve | None = None
        if not isinstance(found, VerifiedCollapse):
            return
        onset, history = found.onset, found.history
        step = history.last_step()
        shapes = shapes_of(onset.problem, step, np.arange(len(structure.bars)))
        self.factors = [history.collapse] if history.collapse else []
        self.hinges = hinges_of(onset, history)
        self.curve = curve_of(found, shapes)
        self.raw.narrowed = found.scaled.is_rescaled
        if history.deck:
            self.raw.deck = partial(history.deck, "frame-analog: plastic collapse", _deck_notes(self.raw))
        if translates(onset.problem, history, shapes):
            self.raw.mechanism = shapes
            self.raw.joints = step.displacements[..., 0]

    def to_dict(self) -> dict[str, Any]:
        """The case's part of the JSON."""
        hinges = [hinge._asdict() for hinge in self.hinges]
        return {"factors": self.factors, "hinges": hinges, "curve": self.curve and self.curve._asdict()}

    def tables(self) -> list[Table]:
        structure = self.raw.structure
        at = structure.units.labelled("at", "u")
        headers = ["order", "member", at, "yields in", "factor", "in mechanism"]
        rows: list[list[Cell]] = [
            [
                str(number),
                each.member,
                each.at,
                _yielding(structure, each),
                each.factor,
                "yes" if each.in_mechanism else "no",
            ]
            for number, each in enumerate(self.hinges, start=1)
        ]
        note = f"The frame collapses at a factor of {self.factors[0]:.5g}." if self.factors else NEVER
        subject = _kinds_of_yield(self.hinges)
        return [Table(f"{subject}, case {self.raw.name}", headers, rows, note)]


class Collapse(Answer):
    """`cases` holds every load case and combination by name."""

    def __init__(self, structure: Structure, method: str, cases: dict[str, CollapseCase]) -> None:
        super().__init__()
        self._structure = structure
        self.method = method
        self.cases = cases

    @property
    def summary(self) -> Summary:
        """The lowest collapse factor of all, where it first yields, and each case's factors."""
        lowest = lowest_first(self)
        if not lowest:
            return Summary(NEVER, self.warnings, [], Table("", [], []))
        case = self.cases[lowest[0]]
        first = case.hinges[0]
        where = "" if first.force == "N" else f" at {first.at:.4g} {self._structure.units.of('u')}".rstrip()
        if sense := _sense(self._structure, first):
            where += f", {sense}"
        turning = sum(hinge.in_mechanism for hinge in case.hinges)
        notes = [
            f"Member {first.member!r} yields first{where}, at a factor of {first.factor:.5g};"
            f" the mechanism yields in {counted(turning, 'place')}."
        ]
        if elastic := [bar.name for bar in self._structure.bars if not yielding_forces(bar)]:
            notes.append(f"Member {listing(elastic)} has no plastic capacity, and stays elastic.")
        if case.curve and case.curve.factors[-1] < NEARLY * case.factors[0]:
            notes.append("The load curve stops short of collapse, where the deflection grows too large to be of use.")
        if case.raw.narrowed:
            notes.append(NARROWED)
        notes += [ASSUMED, NO_UNLOADING] if self.method == "closed-loop" else [ASSUMED]
        rows: list[list[Cell]] = [
            [name, self.cases[name].hinges[0].factor, self.cases[name].factors[0]]
            for name in lowest[:MOST_CASES_LISTED]
            if len(lowest) > 1
        ]
        verdict = f"The frame collapses at {case.factors[0]:.5g} times the loads of case {lowest[0]}."
        return Summary(verdict, self.warnings, notes, Table("", ["case", "first yield", "collapse"], rows))

    def netlists(self) -> dict[str, str]:
        """By file name, the deck that ngspice ran for each case in which something yields."""
        if self.method != "closed-loop":
            raise InputError("the stiffness method runs no circuit, so it has no decks; use the closed-loop method")
        named = zip(file_names(list(self.cases), keep="+-"), self.cases.values(), strict=True)
        return {f"collapse-{name}.cir": case.raw.deck() for name, case in named if case.raw.deck}

    def content(self) -> dict[str, Any]:
        return {"method": self.method, "cases": {name: case.to_dict() for name, case in self.cases.items()}}

    def tables(self) -> list[Table]:
        return [table for case in self.cases.values() for table in case.tables()]


def collapse(
    frame: Frame, method: str = "closed-loop", *, cases: Names | None = None, size_limit: bool = True
) -> Collapse:
    """The factor on each case at which plastic hinges make the frame a mechanism, and the hinges in order.

    With "closed-loop" each hinge is a current limiter in ngspice. "stiffness" is the static theorem, with an
    incremental analysis for the hinges. Both are first order, and let My, Mz and a truss bar's N yield apart.
    """
    check_choice(method, METHODS, "collapse method")
    with studying(frame, COLLAPSE, cases) as study:
        return collapse_of(study.problem, method, size_limit)


def collapse_of(problem: Problem, method: str, size_limit: bool) -> Collapse:
    """The same, for a frame that is prepared already."""
    structure = problem.structure
    refuse_one_way(structure, "collapse")
    check_capacities(structure)
    if size_limit:
        check_site_count(problem, method)
    solve = partial(solve_by_method, method=method, size_limit=size_limit)
    found = verified_collapses(problem, solve, _follower(method))
    cases = {name: CollapseCase(structure, name, each) for name, each in found.items()}
    standing = [name for name, case in cases.items() if not case.factors]
    warn_of_collapse_limits(problem, found, standing)
    return Collapse(structure, method, cases)


def lowest_first(found: Collapse) -> list[str]:
    """The names of the cases that collapse, in order of their factors."""
    factors = {name: case.factors[0] for name, case in found.cases.items() if case.factors}
    return sorted(factors, key=lambda name: factors[name])


def beside_reference(found: Collapse, reference: Collapse) -> Table:
    """Each case's collapse factor by both methods."""

    def factor(case: CollapseCase) -> Cell:
        return case.factors[0] if case.factors else "never"

    rows = [[name, factor(case), factor(reference.cases[name])] for name, case in found.cases.items()]
    return Table("Collapse factors", ["case", "circuit", "static theorem"], rows)


def _follower(method: str) -> Callable[[Onset], History]:
    if method == "stiffness":
        from analog.solvers.plastic.incremental import collapse_by_reference

        return collapse_by_reference
    from analog.solvers.plastic.limiters import collapse_by_limiters

    return collapse_by_limiters


def _yielding(structure: Structure, hinge: Hinge) -> str:
    if hinge.force == "N":
        return "tension" if hinge.sign > 0 else "compression"
    sign = hinge.sign * reading_sign(structure, structure.member_index[hinge.member], hinge.force)
    moment = f"{'+' if sign > 0 else '-'}{hinge.force}"
    sense = _sense(structure, hinge)
    return f"{moment}, {sense}" if sense else moment


def _sense(structure: Structure, hinge: Hinge) -> str:
    return sagging_or_hogging(structure, structure.member_index[hinge.member], hinge.at, hinge.force, hinge.sign)


def _kinds_of_yield(hinges: list[Hinge]) -> str:
    axial = [hinge.force == "N" for hinge in hinges]
    if not any(axial):
        return "Hinges"
    return "Axial yield" if all(axial) else "Hinges and axial yield"


def _deck_notes(case: RawCollapseCase) -> list[str]:
    notes = [f"Case {case.name!r}.", *LEGEND]
    if case.structure.title:
        notes.insert(0, f"Frame: {case.structure.title}")
    if case.narrowed:
        notes.append(NARROWED)
    return notes
