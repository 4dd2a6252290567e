"""Plastic collapse factors, hinges and load-deflection curves, by the user's own names."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from analog.analysis.methods import solve_by_method
from analog.analysis.pipeline import Needs, studying
from analog.frame.model.frame import Frame
from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.frame.structure.structure import Structure, refuse_one_way
from analog.solvers.plastic.cautions import beams_near_squash_load, soft_parts
from analog.solvers.plastic.hinges import Hinge, hinges_of
from analog.solvers.plastic.history import History, Onset
from analog.solvers.plastic.shapes import LoadCurve, Shape, curve_of, shapes_of, translates
from analog.solvers.plastic.verified import VerifiedCollapse, verified_collapses
from analog.solvers.plastic.yield_sites import check_capacities, check_site_count, yielding_forces
from analog.support.arguments import Names, check_choice
from analog.support.errors import InputError, listing, warn
from analog.support.names import counted, file_names
from analog.support.summary import Summary
from analog.support.tables import Cell, Table
from analog.support.tabulated import Answer, Tabulated

METHODS = ("closed-loop", "stiffness")
COLLAPSE = Needs("collapse", linear=True, pattern=True)
MOST_CASES_LISTED, MOST_NAMED = 10, 3
NEARLY = 0.995
ASSUMED = "This is first order, and axial force does not lower a plastic moment."
NO_MEMORY = "A limiter has no memory, so where a hinge unloads the later hinges and the curve are approximate."
BY_TWIN = "The widest gaps between stiffnesses were narrowed, which changes no collapse factor."
NEVER = "No multiple of these loads makes a mechanism."
LEGEND = [
    "A hinge is a current limiter. Time only drives the loads' own displacement; v(factor) is the load factor.",
    "Each node is scaled so that its conductance is near 1 S. The last value printed is where the factor ends.",
]


class CollapseCase(Tabulated):
    """One load case. `factors` holds the collapse factor, and is empty if the frame never collapses.

    `hinges` are in order of their `factor`. `curve` is the load-deflection curve, or None if nothing yields.
    """

    def __init__(self, structure: Structure, name: str, found: VerifiedCollapse | Solution | None = None) -> None:
        self._structure, self._name = structure, name
        self._mechanism: dict[int, Shape] = {}  # empty if no member moves
        self._joints = np.zeros((len(structure.nodes), 6))  # their movements in the mechanism
        self._deck: Callable[[], str] | None = None
        self.factors: list[float] = []
        self.hinges: list[Hinge] = []
        self.curve: LoadCurve | None = None
        self._by_twin = isinstance(found, VerifiedCollapse) and found.twin.tamed
        if isinstance(found, VerifiedCollapse):
            onset, history, step = found.onset, found.history, found.history.last_step()
            if history.deck:
                notes = [*([f"Frame: {structure.title}"] if structure.title else []), f"Case {name!r}.", *LEGEND]
                self._deck = partial(
                    history.deck, "frame-analog: plastic collapse", [*notes, BY_TWIN] if self._by_twin else notes
                )
            shapes = shapes_of(onset.problem, step, np.arange(len(structure.bars)))
            self.factors = [history.collapse] if history.collapse else []
            self.hinges, self.curve = hinges_of(onset, history), curve_of(found, shapes)
            if translates(onset.problem, history, shapes):
                self._mechanism, self._joints = shapes, step.displacements[..., 0]

    @property
    def _curve_stops_short(self) -> bool:
        return bool(self.curve and self.factors and self.curve.factors[-1] < NEARLY * self.factors[0])

    def to_dict(self) -> dict[str, Any]:
        """The case's part of the JSON."""
        hinges = [hinge._asdict() for hinge in self.hinges]
        return {"factors": self.factors, "hinges": hinges, "curve": self.curve and self.curve._asdict()}

    def tables(self) -> list[Table]:
        headers = ["hinge", "member", self._structure.units.labelled("at", "u"), "yields in", "factor", "in mechanism"]
        rows: list[list[Cell]] = [
            [str(number), each.member, each.at, _yielding(each), each.factor, "yes" if each.in_mechanism else "no"]
            for number, each in enumerate(self.hinges, start=1)
        ]
        note = f"The frame collapses at a factor of {self.factors[0]:.5g}." if self.factors else NEVER
        return [Table(f"Hinges, case {self._name}", headers, rows, note)]


class Collapse(Answer):
    """`cases` holds every load case and combination by name."""

    def __init__(self, structure: Structure, method: str, cases: dict[str, CollapseCase]) -> None:
        super().__init__()
        self._structure, self.method, self.cases = structure, method, cases

    @property
    def summary(self) -> Summary:
        """The lowest collapse factor of all, its first hinge, and each case's factors."""
        lowest = self._lowest_first()
        if not lowest:
            return Summary(NEVER, self.warnings, [], Table("", [], []))
        case, first = self.cases[lowest[0]], self.cases[lowest[0]].hinges[0]
        where = "" if first.force == "N" else f" at {first.at:.4g} {self._structure.units.of('u')}".rstrip()
        turning = sum(hinge.in_mechanism for hinge in case.hinges)
        notes = [
            f"Member {first.member!r} yields first{where}, at a factor of {first.factor:.5g};"
            f" the mechanism yields in {counted(turning, 'place')}."
        ]
        if elastic := [bar.name for bar in self._structure.bars if not yielding_forces(bar)]:
            notes.append(f"Member {listing(elastic)} has no plastic capacity, and stays elastic.")
        if case._curve_stops_short:
            notes.append("The load curve stops short of collapse, where the deflection grows too large to be of use.")
        if case._by_twin:
            notes.append(BY_TWIN)
        notes += [ASSUMED, NO_MEMORY] if self.method == "closed-loop" else [ASSUMED]
        rows: list[list[Cell]] = [
            [name, self.cases[name].hinges[0].factor, self.cases[name].factors[0]]
            for name in lowest[:MOST_CASES_LISTED]
            if len(lowest) > 1
        ]
        verdict = f"The frame collapses at {case.factors[0]:.5g} times the loads of case {lowest[0]}."
        return Summary(verdict, self.warnings, notes, Table("", ["case", "first hinge", "collapse"], rows))

    def netlists(self) -> dict[str, str]:
        """By file name, the deck that ngspice ran for each case in which something yields."""
        if self.method != "closed-loop":
            raise InputError("the stiffness method runs no circuit, so it has no decks; use the closed-loop method")
        named = zip(file_names(list(self.cases), keep="+-"), self.cases.values(), strict=True)
        return {f"collapse-{name}.cir": case._deck() for name, case in named if case._deck}

    def _lowest_first(self) -> list[str]:
        """The cases that collapse."""
        return sorted((name for name, case in self.cases.items() if case.factors), key=lambda k: self.cases[k].factors)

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
    _warn_of_no_collapse(structure, cases)
    for column, (name, each) in reversed(list(enumerate(found.items()))):
        _warn_of_axial_force(name, beams_near_squash_load(problem.kept([column]), each), bool(cases[name].factors))
        if isinstance(each, VerifiedCollapse):
            _warn_of_soft_parts(name, each)
    if rough := [name for name, each in found.items() if isinstance(each, VerifiedCollapse) and not each.twin.faithful]:
        warn(
            f"case {listing(rough)} converged only with the stiffnesses brought close together: its collapse factor"
            " holds, but its hinges' factors and its curve are rough; try the other --method"
        )
    return Collapse(structure, method, cases)


def beside_reference(found: Collapse, reference: Collapse) -> Table:
    """Each case's collapse factor by both methods."""
    rows: list[list[Cell]] = [
        [name, *(next(iter(each.cases[name].factors), "never") for each in (found, reference))] for name in found.cases
    ]
    return Table("Collapse factors", ["case", "circuit", "static theorem"], rows)


def _follower(method: str) -> Callable[[Onset], History]:
    if method == "stiffness":
        from analog.solvers.plastic.incremental import collapse_by_reference

        return collapse_by_reference
    from analog.solvers.plastic.limiters import collapse_by_limiters

    return collapse_by_limiters


def _warn_of_no_collapse(structure: Structure, cases: dict[str, CollapseCase]) -> None:
    if not any(map(yielding_forces, structure.bars)):
        warn("no member can yield, so the frame never collapses; give its sections Mpy and Mpz, or Np for truss bars")
    elif standing := [name for name, case in cases.items() if not case.factors]:
        warn(
            f"case {listing(standing)} never collapses: it has no load that a mechanism would move, or parts that stay"
            " elastic carry it (springs, torsion, a beam's axial force, or members without Mpy, Mpz or Np);"
            " check those by other means"
        )


def _warn_of_soft_parts(name: str, found: VerifiedCollapse) -> None:
    parts, factor = soft_parts(found)
    if parts:
        named = " and ".join(parts[:MOST_NAMED]) + (" and others" if parts[MOST_NAMED:] else "")
        warn(
            f"case {name!r} reaches its factor of {found.history.collapse:.5g} only after a vast movement of {named},"
            f" which is already large at {factor:.3g}: an elastic part counts in full, however soft; if it stands for"
            " a pin or for no support, use a release or take it out",
            grave=True,
        )


def _warn_of_axial_force(name: str, shares: dict[str, float], collapses: bool) -> None:
    if shares and collapses:
        worst = ", ".join(f"{share:.2f} Np in member {member!r}" for member, share in list(shares.items())[:MOST_NAMED])
        others = f", and matters in {listing(list(shares)[MOST_NAMED:])} too" if len(shares) > MOST_NAMED else ""
        warn(
            f"case {name!r} may collapse sooner, since only truss bars yield in N: at collapse N is {worst}{others};"
            " lower Mpy and Mpz there to allow for it, or check them by other means",
            grave=True,
        )
    elif shares:
        member, share = next(iter(shares.items()))
        warn(
            f"in case {name!r} the elastic N of member {member!r} reaches its Np at a factor of {1 / share:.4g}, but"
            " only truss bars yield in N; check it by other means"
        )


def _yielding(hinge: Hinge) -> str:
    if hinge.force == "N":
        return "tension" if hinge.sign > 0 else "compression"
    return f"{'+' if hinge.sign > 0 else '-'}{hinge.force}"
