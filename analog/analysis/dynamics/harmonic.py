"""Steady amplitudes and phases under loads that oscillate, by the user's own names."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from analog.analysis.dynamics.natural_modes import VIBRATION
from analog.analysis.dynamics.places import Place, Sizes, Translation, acceleration_unit, first_largest, with_unit
from analog.analysis.pipeline import studying
from analog.analysis.statics.result import ByName, Displacement
from analog.analysis.statics.solution_tables import NOISE, vector_table
from analog.frame.model.frame import Frame
from analog.frame.model.schema import DIRECTIONS
from analog.frame.problem.problem import Problem
from analog.numerics.arrays import Array, largest
from analog.solvers.dynamics.harmonic.amplitudes import Reader
from analog.solvers.dynamics.harmonic.frequencies import EVEN_POINTS, frequencies_to_sweep
from analog.solvers.dynamics.harmonic.steady_state import Steady, steady_state
from analog.solvers.dynamics.model import Rayleigh
from analog.support.arguments import Names, as_numbers, check_range
from analog.support.errors import InputError, warn
from analog.support.names import counted
from analog.support.summary import Summary
from analog.support.tables import Cell, Table
from analog.support.tabulated import Answer, Tabulated

MOST_FREQUENCIES, HIGHEST = 10_000, 1e12
MOST_ROWS = 15_000_000  # frequencies × cases × (nodes + members)
MOST_CELLS = 5_000_000  # in the spreadsheets of all cases
MOST_LISTED = 12  # cases in the summary, and frequencies that get tables of their own
MOST_LEAD = 15  # degrees: a movement that is ahead by less is not said to lag by nearly a whole turn
UNDAMPED = "The frame has no damping, so nothing bounds its amplitudes at a natural frequency."


class Resonance(NamedTuple):
    """The largest amplitude or acceleration of a sweep, its frequency in Hz, and its place."""

    value: float
    frequency: float
    place: Place


class ResponseCurve(NamedTuple):
    """One place's response at each frequency. A lag is in degrees behind the static deflection, from −15 to 345."""

    place: Place
    amplitudes: Array
    lags: Array
    accelerations: Array


class SweepCase(Tabulated):
    """One load case. At the sweep's frequency k, `amplitudes[k][node]` and `phases[k][node]` are a joint's,
    `along[k][member]` is the largest amplitude anywhere along a member, and `accelerations[k]` is the largest
    acceleration anywhere on the frame.

    A phase is in degrees from −180 to 180, and is negative where the movement along the axis lags behind the loads.
    """

    def __init__(self, reader: Reader, column: int, name: str, frequencies: list[float]) -> None:
        self._reader, self._column, self._name, self._frequencies = reader, column, name, frequencies
        self._structure = structure = reader.structure
        self._moved, self._along, self._distances = reader.amplitudes(column)  # the first is complex
        for joints, along in zip(self._moved, self._along, strict=True):
            sizes = np.abs(joints) / structure.lever.T
            noise = NOISE * max(sizes.max(), along.max() / structure.size)
            joints[sizes <= noise], along[along <= noise * structure.size] = 0.0, 0.0

    @cached_property
    def amplitudes(self) -> list[dict[str, Displacement]]:
        return [self._by_node(np.abs(moved)) for moved in self._moved]

    @cached_property
    def phases(self) -> list[dict[str, Displacement]]:
        return [self._by_node(_phases(moved)) for moved in self._moved]

    @cached_property
    def along(self) -> list[dict[str, Translation]]:
        members = self._structure.member_index
        return [ByName(zip(members, map(Translation._make, table.tolist()), strict=True)) for table in self._along]

    @cached_property
    def accelerations(self) -> list[Translation]:
        return list(map(Translation._make, (self._squares[:, None] * self._anywhere).tolist()))

    @cached_property
    def largest_amplitude(self) -> Resonance:
        """Of a translation anywhere, or of a rotation if nothing translates."""
        sizes = self._anywhere.max(axis=1)
        (k,) = first_largest(sizes if sizes.any() else largest(self._moved, (1, 2)))
        size, place = self._sizes(k).largest()
        return Resonance(size, self._frequencies[k], place)

    @cached_property
    def largest_acceleration(self) -> Resonance:
        """Of a translation anywhere."""
        (k,) = first_largest(self._squares * self._anywhere.max(axis=1))
        size, place = self._sizes(k)._replace(joints=np.abs(self._moved[k, :, :3])).largest()
        return Resonance(float(self._squares[k]) * size, self._frequencies[k], place)

    def curve(
        self, node: str | int | None = None, direction: str | None = None, *, member: str | int | None = None
    ) -> ResponseCurve:
        """The response where the amplitude is largest: on the whole frame, or on the node or member that is named."""
        structure, worst = self._structure, self._along.argmax(axis=0)[None]
        along, distances = (np.take_along_axis(each, worst, 0)[0] for each in (self._along, self._distances))
        place = Sizes(structure, largest(self._moved, 0), along, distances).moving(node, direction, member)
        freedom = DIRECTIONS.index(place.direction)
        if place.node is not None:
            joint = structure.node_index[place.node]
            static, moved = self._reader.joint_at_rest(self._column, joint), self._moved[:, joint].T
        else:
            static, moved = self._reader.point(self._column, structure.member_index[str(place.member)], place.at or 0.0)
        amplitudes = np.abs(moved[freedom])
        backwards = static[freedom] < -NOISE * amplitudes.max()
        phases = _phases(-moved[freedom] if backwards else moved[freedom])
        lags = np.round((MOST_LEAD - phases) % 360 - MOST_LEAD, 6)
        return ResponseCurve(place, amplitudes, lags, self._squares * amplitudes)

    def to_dict(self, *, lazy: bool = False) -> dict[str, Any]:
        """The case's part of the JSON. With `lazy`, each list of tables is an iterator, to save memory."""
        nodes, members = self._structure.nodes, list(self._structure.member_index)
        tables = {
            "amplitudes": _named(nodes, map(np.abs, self._moved)),
            "phases": _named(nodes, map(_phases, self._moved)),
            "along": _named(members, self._along),
        }
        peaks = {"largest_amplitude": self.largest_amplitude, "largest_acceleration": self.largest_acceleration}
        return {
            **{key: each if lazy else list(each) for key, each in tables.items()},
            "accelerations": [each._asdict() for each in self.accelerations],
            **{key: {"value": value, "frequency": hertz, **at._asdict()} for key, (value, hertz, at) in peaks.items()},
        }

    @cached_property
    def _squares(self) -> Array:
        """Of the circular frequencies: an acceleration is an amplitude times this."""
        return (2 * np.pi * np.array(self._frequencies)) ** 2

    @cached_property
    def _anywhere(self) -> Array:
        """The largest amplitude of each translation, shaped (frequencies, 3)."""
        return np.maximum(largest(self._moved[..., :3], 1), self._along.max(axis=1))

    def _sizes(self, k: int) -> Sizes:
        return Sizes(self._structure, np.abs(self._moved[k]), self._along[k], self._distances[k])

    def _by_node(self, values: Array) -> dict[str, Displacement]:
        return ByName(zip(self._structure.nodes, map(Displacement._make, values.tolist()), strict=True))

    def tables(self) -> list[Table]:
        structure, case = self._structure, f"case {self._name}"
        tables = [self._response_table()] if self.largest_amplitude.value else []
        nodes, peak = [[name] for name in structure.nodes], self._frequencies.index(self.largest_amplitude.frequency)
        for k in range(len(self._moved)) if len(self._moved) <= MOST_LISTED else [peak]:
            when = f"at {self._frequencies[k]:g} Hz, {case}"
            moved = np.abs(self._moved[k])
            tables.append(vector_table(structure, f"Amplitudes {when}", ["node"], nodes, DIRECTIONS, moved))
            tables.append(self._sizes(k).table(f"Largest amplitudes along the members {when}", structure.units.length))
        return tables

    def _response_table(self) -> Table:
        structure, (place, *curves) = self._structure, self.curve()
        unit = "rad/s²" if place.direction[0] == "r" else acceleration_unit(structure)
        amplitude = structure.units.labelled("amplitude", place.direction)
        headers = ["frequency [Hz]", amplitude, "lag [°]", with_unit("acceleration", unit)]
        rows = np.column_stack([self._frequencies, *curves]).tolist()
        return Table(f"Response at {place}, case {self._name}", headers, rows)

    def _curves(self) -> Table:
        """Every amplitude and phase against the frequency, for a spreadsheet; or the largest, if they are too many."""
        structure, headers, columns = self._structure, ["frequency [Hz]"], [np.array(self._frequencies)]
        most = max(1, MOST_CELLS // (3 * len(self._frequencies) * self._reader.steady.static.shape[1]))
        for node, direction in _largest_of(largest(self._moved, 0) / structure.lever.T, most):
            name = f"{structure.nodes[node]} {DIRECTIONS[direction]}"
            headers += [structure.units.labelled(name, DIRECTIONS[direction]), f"{name} phase [°]"]
            columns += [np.abs(self._moved[:, node, direction]), _phases(self._moved[:, node, direction])]
        for bar, axis in _largest_of(self._along.max(axis=0), most):
            headers.append(structure.units.labelled(f"along {structure.bars[bar].name} {DIRECTIONS[axis]}", "u"))
            columns.append(self._along[:, bar, axis])
        for axis in np.flatnonzero(self._anywhere.any(axis=0)).tolist():
            headers.append(with_unit(f"largest acceleration {DIRECTIONS[axis]}", acceleration_unit(structure)))
            columns.append(self._squares * self._anywhere[:, axis])
        return Table(f"Sweep, case {self._name}", headers, np.column_stack(columns).tolist())


def _phases(moved: Array) -> Array:
    return np.degrees(np.angle(moved.real + 1j * (moved.imag + 0.0)))


def _named(names: list[str], tables: Iterable[Array]) -> Iterator[dict[str, dict[str, float]]]:
    for table in tables:
        yield {name: dict(zip(DIRECTIONS, row, strict=False)) for name, row in zip(names, table.tolist(), strict=True)}


def _largest_of(sizes: Array, most: int) -> list[list[int]]:
    """The row and the column of each size that is not zero, or of the `most` largest."""
    found = np.argwhere(sizes)
    if len(found) > most:
        warn(f"the spreadsheet has only the {most:,} largest curves of joints and of members; sweep fewer frequencies")
    return found[np.sort(np.argsort(-sizes[sizes > 0])[:most])].tolist()


class Sweep(Answer):
    """`cases` holds every load case and combination by name, at the `frequencies` in Hz.

    `natural_frequencies` are those within a range that the sweep chose points in. `modes_used` is None unless the
    frame was so large that this many modes stood for it.
    """

    def __init__(self, steady: Steady, frequencies: Array, natural: Array) -> None:
        super().__init__()
        stiffness_model, reader = steady.model.stiffness_model, Reader(steady)
        self._structure, self._damped = reader.structure, steady.damping.b > 0
        self.method, self.modes_used = stiffness_model.method, steady.modes
        self.frequencies: list[float] = frequencies.tolist()
        self.natural_frequencies: list[float] = natural.tolist()
        self.cases: dict[str, SweepCase] = ByName(
            (name, SweepCase(reader, column, name, self.frequencies))
            for column, name in enumerate(stiffness_model.problem.loading.names)
        )

    @property
    def summary(self) -> Summary:
        """The largest amplitude and acceleration of all, and each case's."""
        units, unit = self._structure.units, acceleration_unit(self._structure)
        peaks = {name: case.largest_amplitude for name, case in self.cases.items()}
        names = sorted(peaks, key=lambda name: _rank(peaks[name]))
        rows: list[list[Cell]] = []
        for name in names[:MOST_LISTED]:
            (size, frequency, place), acceleration = peaks[name], self.cases[name].largest_acceleration.value
            key = units.labelled(place.direction, place.direction)
            rows.append([name, place.where if size else "", key if size else "", size, frequency, acceleration])
        headers = ["case", "where", "in", "largest amplitude", "at [Hz]", with_unit("acceleration", unit)]

        verdict, notes = "Nothing moves under these loads.", [self._how()]
        if (peak := peaks[names[0]]).value:
            verdict = _headline("amplitude", peak, units.of(peak.place.direction), names[0])
        name = max(self.cases, key=lambda name: self.cases[name].largest_acceleration.value)
        if (peak := self.cases[name].largest_acceleration).value:
            notes.insert(0, _headline("acceleration", peak, unit, name))
        if not self._damped:
            notes.append(UNDAMPED)
        return Summary(verdict, self.warnings, notes, Table("", headers, rows if len(rows) > 1 else []))

    def to_dict(self, *, lazy: bool = False) -> dict[str, Any]:
        """The command's JSON. With `lazy`, each list of tables is an iterator, to save memory."""
        return {"warnings": self.warnings, **self.content(lazy)}

    def _how(self) -> str:
        if self.modes_used is None:
            return (
                "Solved by direct stiffness." if self.method == "stiffness" else "ngspice swept the whole RLC circuit."
            )
        how = "The sweep adds up" if self.method == "stiffness" else "ngspice swept one RLC node for each of"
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
    size, which = f"{value:.6g} {unit}".rstrip(), f"case {case}"
    if place.member is None:
        return f"The largest {quantity} is {size}, at {frequency:.6g} Hz: {place}, {which}."
    size = f"{value:.4g} {unit}".rstrip()  # it is read between stations
    return f"The largest {quantity} is {size}, {place.where}, at {frequency:.4g} Hz: in {place.direction}, {which}."


def sweep(
    frame: Frame,
    method: str = "closed-loop",
    *,
    at: float | Iterable[float] | None = None,
    between: Iterable[float] | None = None,
    cases: Names | None = None,
    size_limit: bool = True,
) -> Sweep:
    """The steady state when each case's loads oscillate, `at` the given frequencies in Hz.

    Without those, the points are chosen to catch every peak `between` two frequencies, or among the first few modes.
    """
    listed, bounds = _checked(at, between)
    with studying(frame, replace(VIBRATION, loads=True), cases) as study:
        stiffness_model = study.stiffness_model(method, size_limit)
        if not frame.loads:
            raise InputError(
                "a sweep makes the frame's loads oscillate, and it has none; add [[loads]], or use `modes`"
            )
        _check_size(stiffness_model.problem, len(listed) or EVEN_POINTS)  # before any modes are sought
        damping = Rayleigh.of(frame)
        frequencies, natural = (
            (np.array(listed), np.zeros(0)) if listed else frequencies_to_sweep(stiffness_model, damping, bounds)
        )
        _check_size(stiffness_model.problem, len(frequencies))
        return Sweep(steady_state(stiffness_model, damping, frequencies), frequencies, natural)


def _check_size(problem: Problem, frequencies: int) -> None:
    cases, parts = len(problem.loading.names), len(problem.structure.nodes) + len(problem.structure.bars)
    if frequencies * cases * parts > MOST_ROWS:
        raise InputError(
            f"{frequencies:,} frequencies in {counted(cases, 'case')}, for {parts:,} nodes and members, are more than"
            f" the {MOST_ROWS:,} results that a sweep may hold; list at most {MOST_ROWS // (cases * parts):,}"
            " frequencies in --at, or keep fewer cases with --case"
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
