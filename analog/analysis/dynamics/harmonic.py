"""Harmonic response: steady amplitudes and phases under loads that oscillate."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analog.analysis.dynamics.harmonic_case import Resonance, SweepCase
from analog.analysis.dynamics.natural_modes import VIBRATION
from analog.analysis.dynamics.places import acceleration_unit, with_unit
from analog.analysis.pipeline import studying
from analog.analysis.statics.result import ByName
from analog.frame.model.frame import Frame
from analog.frame.problem.problem import Problem
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array
from analog.solvers.dynamics.harmonic.amplitudes import Reader
from analog.solvers.dynamics.harmonic.frequencies import EVEN_POINTS, frequencies_to_sweep
from analog.solvers.dynamics.harmonic.steady_state import Steady, steady_state
from analog.solvers.dynamics.model import Rayleigh
from analog.support.arguments import Names, as_numbers, check_range
from analog.support.errors import InputError
from analog.support.names import counted
from analog.support.summary import Summary
from analog.support.tables import Cell, Table
from analog.support.tabulated import Answer

MOST_FREQUENCIES = 10_000
HIGHEST = 1e12  # Hz
MOST_ROWS = 15_000_000  # frequencies × cases × (nodes + members)
MOST_LISTED = 12  # cases in the summary
UNDAMPED = "The frame has no damping, so nothing bounds its amplitudes at a natural frequency."


@dataclass(frozen=True, eq=False, repr=False)
class RawSweep:
    """What the package's plots and comparisons need."""

    structure: Structure
    damped: bool


class Sweep(Answer):
    """A harmonic response. `cases` holds every load case and combination by name, at the `frequencies` in Hz.

    `natural_frequencies` are those within a range in which the frequencies were chosen. `modes_used` is None
    unless the frame was so large that this many modes stood for it.
    """

    def __init__(self, steady: Steady, frequencies: Array, natural: Array) -> None:
        super().__init__()
        stiffness_model = steady.model.stiffness_model
        reader = Reader(steady)
        self.raw = RawSweep(reader.structure, damped=steady.damping.b > 0)
        self.method = stiffness_model.method
        self.modes_used = steady.modes
        self.frequencies: list[float] = frequencies.tolist()
        self.natural_frequencies: list[float] = natural.tolist()
        self.cases: dict[str, SweepCase] = ByName(
            (name, SweepCase(reader, column, name, self.frequencies))
            for column, name in enumerate(stiffness_model.problem.loading.names)
        )

    @property
    def summary(self) -> Summary:
        """The largest amplitude and acceleration of all, and each case's."""
        structure = self.raw.structure
        names = sorted(self.cases, key=lambda name: _rank(self.cases[name].largest_amplitude))
        verdict = "Nothing moves under these loads."
        if (peak := self.cases[names[0]].largest_amplitude).value:
            verdict = _headline("amplitude", peak, structure.units.of(peak.place.direction), names[0])
        notes = [self._how()]
        name = max(self.cases, key=lambda name: self.cases[name].largest_acceleration.value)
        if (peak := self.cases[name].largest_acceleration).value:
            notes.insert(0, _headline("acceleration", peak, acceleration_unit(structure), name))
        if not self.raw.damped:
            notes.append(UNDAMPED)
        return Summary(verdict, self.warnings, notes, self._peak_table(names[:MOST_LISTED] if len(names) > 1 else []))

    def to_dict(self, *, lazy: bool = False) -> dict[str, Any]:
        """The command's JSON. With `lazy`, each list of tables is an iterator, to save memory."""
        return {"warnings": self.warnings, **self.content(lazy)}

    def _peak_table(self, names: list[str]) -> Table:
        structure = self.raw.structure
        rows: list[list[Cell]] = []
        for name in names:
            size, frequency, place = self.cases[name].largest_amplitude
            where = [place.where, structure.units.labelled(place.direction, place.direction)] if size else ["", ""]
            rows.append([name, *where, size, frequency, self.cases[name].largest_acceleration.value])
        acceleration = with_unit("acceleration", acceleration_unit(structure))
        return Table("", ["case", "where", "in", "largest amplitude", "at [Hz]", acceleration], rows)

    def _how(self) -> str:
        by_reference = self.method == "stiffness"
        if self.modes_used is None:
            return "Solved by direct stiffness." if by_reference else "ngspice swept the whole RLC circuit."
        how = "The harmonic response adds up" if by_reference else "ngspice swept one RLC node for each of"
        return f"{how} the lowest {counted(self.modes_used, 'mode')}, with a static correction for the rest."

    def content(self, lazy: bool = False) -> dict[str, Any]:
        keys = ("method", "modes_used", "frequencies", "natural_frequencies")
        cases = {name: case.to_dict(lazy=lazy) for name, case in self.cases.items()}
        return {key: getattr(self, key) for key in keys} | {"note": self._how(), "cases": cases}

    def tables(self) -> list[Table]:
        return [table for case in self.cases.values() for table in case.tables()]


def _rank(peak: Resonance) -> tuple[bool, bool, float]:
    """Translations first, then rotations, then what is still."""
    return not peak.value, peak.place.direction[0] == "r", -peak.value


def _headline(quantity: str, peak: Resonance, unit: str, case: str) -> str:
    value, frequency, place = peak
    if place.member is None:
        size = f"{value:.6g} {unit}".rstrip()
        return f"The largest {quantity} is {size}, at {frequency:.6g} Hz: {place}, case {case}."
    size = f"{value:.4g} {unit}".rstrip()  # it is read between stations
    return f"The largest {quantity} is {size}, {place.where}, at {frequency:.4g} Hz: in {place.direction}, case {case}."


def sweep(
    frame: Frame,
    method: str = "closed-loop",
    *,
    at: float | Iterable[float] | None = None,
    between: Iterable[float] | None = None,
    cases: Names | None = None,
    size_limit: bool = True,
) -> Sweep:
    """The harmonic response: the steady state when each case's loads oscillate `at` the given frequencies in Hz.

    Without those, the points are chosen to catch every peak `between` two frequencies, or among the first few modes.
    """
    listed, bounds = _checked(at, between)
    with studying(frame, replace(VIBRATION, loads=True), cases) as study:
        stiffness_model = study.stiffness_model(method, size_limit)
        if not frame.loads:
            raise InputError(
                "a harmonic response needs loads to oscillate, and the frame has none; add [[loads]], or use `modes`"
            )
        _check_size(stiffness_model.problem, len(listed) or EVEN_POINTS)  # before any modes are sought
        damping = Rayleigh.of(frame)
        if listed:
            frequencies, natural = np.array(listed), np.zeros(0)
        else:
            frequencies, natural = frequencies_to_sweep(stiffness_model, damping, bounds)
        _check_size(stiffness_model.problem, len(frequencies))
        return Sweep(steady_state(stiffness_model, damping, frequencies), frequencies, natural)


def _check_size(problem: Problem, frequencies: int) -> None:
    cases = len(problem.loading.names)
    parts = len(problem.structure.nodes) + len(problem.structure.bars)
    if frequencies * cases * parts > MOST_ROWS:
        raise InputError(
            f"{frequencies:,} frequencies in {counted(cases, 'case')}, for {parts:,} nodes and members, are more than"
            f" the {MOST_ROWS:,} results that a harmonic response may hold; list at most"
            f" {MOST_ROWS // (cases * parts):,} frequencies in --at, or keep fewer cases with --case"
        )


def _checked(at: object, between: object) -> tuple[list[float], list[float]]:
    listed, bounds = as_numbers(at, "frequencies"), as_numbers(between, "frequencies")
    for frequency in listed + bounds:
        check_range(frequency, 0, HIGHEST, "a frequency")
    if at is not None:
        check_range(len(listed), 1, MOST_FREQUENCIES, "the number of frequencies", whole=True)
    if listed and bounds:
        raise InputError("give the frequencies to sweep `at`, or two to sweep `between`, not both")
    if between is not None and not (len(bounds) == 2 and 0 < bounds[0] < bounds[1]):
        raise InputError("`between` takes two frequencies above zero, the lower first")
    return listed, bounds
