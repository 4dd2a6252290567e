"""One load case's harmonic response, by the user's own names."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from analog.analysis.dynamics.harmonic_amplitudes import Amplitudes, phases_of
from analog.analysis.dynamics.places import Place, Translation, acceleration_unit, first_largest, with_unit
from analog.analysis.statics.result import ByName, Displacement
from analog.analysis.statics.solution_tables import NOISE, vector_table
from analog.frame.model.schema import DIRECTIONS
from analog.numerics.arrays import Array, largest
from analog.solvers.dynamics.harmonic.amplitudes import Reader
from analog.support.tables import Table
from analog.support.tabulated import Tabulated

MOST_TABLED = 12  # frequencies that get tables of their own
MOST_LEAD = 15  # degrees: a movement that is ahead by less is not said to lag by nearly a whole turn


class Resonance(NamedTuple):
    """The largest amplitude or acceleration of a harmonic response, its frequency in Hz, and its place."""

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
    """One load case. At frequency k, `amplitudes[k][node]` and `phases[k][node]` are a joint's,
    `along[k][member]` is the largest amplitude anywhere along a member, and `accelerations[k]` is the largest
    acceleration anywhere on the frame.

    A phase is in degrees from −180 to 180, and is negative where the movement along the axis lags behind the loads.
    """

    def __init__(self, reader: Reader, column: int, name: str, frequencies: list[float]) -> None:
        self.raw = Amplitudes(reader, column, name, frequencies)

    @cached_property
    def amplitudes(self) -> list[dict[str, Displacement]]:
        return [self._by_node(np.abs(moved)) for moved in self.raw.joints]

    @cached_property
    def phases(self) -> list[dict[str, Displacement]]:
        return [self._by_node(phases_of(moved)) for moved in self.raw.joints]

    @cached_property
    def along(self) -> list[dict[str, Translation]]:
        members = self.raw.structure.member_index
        return [ByName(zip(members, map(Translation._make, table.tolist()), strict=True)) for table in self.raw.along]

    @cached_property
    def accelerations(self) -> list[Translation]:
        return list(map(Translation._make, (self.raw.omega_squared[:, None] * self.raw.anywhere).tolist()))

    @cached_property
    def largest_amplitude(self) -> Resonance:
        """Of a translation anywhere, or of a rotation if nothing translates."""
        sizes = self.raw.anywhere.max(axis=1)
        (k,) = first_largest(sizes if sizes.any() else largest(self.raw.joints, (1, 2)))
        size, place = self.raw.sizes_at(k).largest()
        return Resonance(size, self.raw.frequencies[k], place)

    @cached_property
    def largest_acceleration(self) -> Resonance:
        """Of a translation anywhere."""
        (k,) = first_largest(self.raw.omega_squared * self.raw.anywhere.max(axis=1))
        translations = self.raw.sizes_at(k)._replace(joints=np.abs(self.raw.joints[k, :, :3]))
        size, place = translations.largest()
        return Resonance(float(self.raw.omega_squared[k]) * size, self.raw.frequencies[k], place)

    def curve(
        self, node: str | int | None = None, direction: str | None = None, *, member: str | int | None = None
    ) -> ResponseCurve:
        """The response where the amplitude is largest: on the whole frame, or on the node or member that is named."""
        raw, structure = self.raw, self.raw.structure
        place = raw.envelope().moving(node, direction, member)
        freedom = DIRECTIONS.index(place.direction)
        if place.node is not None:
            joint = structure.node_index[place.node]
            static = raw.reader.joint_at_rest(raw.column, joint)
            moved = raw.joints[:, joint].T
        else:
            bar = structure.member_index[str(place.member)]
            static, moved = raw.reader.point(raw.column, bar, place.at or 0.0)
        amplitudes = np.abs(moved[freedom])
        backwards = static[freedom] < -NOISE * amplitudes.max()
        phases = phases_of(-moved[freedom] if backwards else moved[freedom])
        lags = np.round((MOST_LEAD - phases) % 360 - MOST_LEAD, 6)
        return ResponseCurve(place, amplitudes, lags, self.raw.omega_squared * amplitudes)

    def to_dict(self, *, lazy: bool = False) -> dict[str, Any]:
        """The case's part of the JSON. With `lazy`, each list of tables is an iterator, to save memory."""
        nodes, members = self.raw.structure.nodes, list(self.raw.structure.member_index)
        tables = {
            "amplitudes": _named(nodes, map(np.abs, self.raw.joints)),
            "phases": _named(nodes, map(phases_of, self.raw.joints)),
            "along": _named(members, self.raw.along),
        }
        peaks = {"largest_amplitude": self.largest_amplitude, "largest_acceleration": self.largest_acceleration}
        return {
            **{key: each if lazy else list(each) for key, each in tables.items()},
            "accelerations": [each._asdict() for each in self.accelerations],
            **{key: {"value": value, "frequency": hertz, **at._asdict()} for key, (value, hertz, at) in peaks.items()},
        }

    def _by_node(self, values: Array) -> dict[str, Displacement]:
        return ByName(zip(self.raw.structure.nodes, map(Displacement._make, values.tolist()), strict=True))

    def tables(self) -> list[Table]:
        raw, structure = self.raw, self.raw.structure
        tables = [self._response_table()] if self.largest_amplitude.value else []
        nodes = [[name] for name in structure.nodes]
        peak = raw.frequencies.index(self.largest_amplitude.frequency)
        tabled = range(len(raw.frequencies)) if len(raw.frequencies) <= MOST_TABLED else [peak]
        for k in tabled:
            when = f"at {raw.frequencies[k]:g} Hz, case {raw.name}"
            sizes = raw.sizes_at(k)
            tables.append(vector_table(structure, f"Amplitudes {when}", ["node"], nodes, DIRECTIONS, sizes.joints))
            tables.append(sizes.table(f"Largest amplitudes along the members {when}", structure.units.length))
        return tables

    def _response_table(self) -> Table:
        structure = self.raw.structure
        place, *curves = self.curve()
        unit = "rad/s²" if place.direction[0] == "r" else acceleration_unit(structure)
        amplitude = structure.units.labelled("amplitude", place.direction)
        headers = ["frequency [Hz]", amplitude, "lag [°]", with_unit("acceleration", unit)]
        rows = np.column_stack([self.raw.frequencies, *curves]).tolist()
        return Table(f"Harmonic response at {place}, case {self.raw.name}", headers, rows)


def _named(names: list[str], tables: Iterable[Array]) -> Iterator[dict[str, dict[str, float]]]:
    for table in tables:
        yield {name: dict(zip(DIRECTIONS, row, strict=False)) for name, row in zip(names, table.tolist(), strict=True)}
