"""The readings taken so far, and how well any few faults would explain them."""

from collections.abc import Sequence

import numpy as np

from analog.kits.diagnosis.bench import Bench
from analog.kits.diagnosis.circuit import Circuit, Predicted
from analog.kits.diagnosis.faults import Fault
from analog.kits.diagnosis.uncertainty import ANY_VALUE, last_digit, part_scatter, reading_error, supply_of
from analog.kits.direct.chip import LT1014
from analog.kits.fitting import Fit, fit
from analog.numerics.arrays import Array


class Sheet:
    """Its values are the resistors' siemens, and then the sources' volts. A reading not yet taken is NaN."""

    def __init__(self, bench: Bench, volts: Array) -> None:
        self.bench = bench
        taken = np.flatnonzero(~np.isnan(volts)).tolist()
        self.readings = [bench.readings[number] for number in taken]
        self.volts = volts[taken]
        self.expected = np.array([reading.expected for reading in self.readings])
        self.resistors = [part for part in bench.assembly.parts if part.kind == "resistor"]
        self.names = [*(part.name for part in self.resistors), *bench.sources]
        self.index = {name: number for number, name in enumerate(self.names)}
        nominal = bench.assembly.supply
        self.scale = supply_of(self.readings, self.volts, nominal) / nominal if nominal else 1.0
        self.largest_source = self.scale * max(abs(source.volts) for source in bench.sources.values())
        self.digit = last_digit(self.volts, self.scale * self.expected)

        sources = [self.scale * source.volts for source in bench.sources.values()]
        self._marked = np.array([*(1 / float(part.value) for part in self.resistors), *sources])
        own = [bench.scatters.get(part.name, 0.0) for part in self.resistors]
        parts = np.hypot(part_scatter(bench.assembly.tolerance), own)
        self._scatter = np.array([*parts, *(source.scatter for source in bench.sources.values())])
        self._noise = reading_error(self.volts, self.largest_source, self.digit)
        self._noise += self.largest_source * np.array([reading.doubt for reading in self.readings])
        self._noise += LT1014.offset * np.linalg.norm(self.predicted([]).by_offset, axis=1)

    def circuit(self, faults: Sequence[Fault], apart: bool = False) -> Circuit:
        return Circuit(self.bench, self.readings, self.names, faults, apart)

    def values(self, faults: Sequence[Fault]) -> Array:
        """As marked, but for the faults."""
        values = self._marked.copy()
        for fault in faults:
            values[[self.index[name] for name in fault.values]] = list(fault.values.values())
        return values

    def predicted(self, faults: Sequence[Fault], rows: Array | None = None) -> Predicted:
        """All the readings or some, with the faults and every other part at its marked value."""
        readings = self.readings if rows is None else [self.readings[row] for row in rows]
        return Circuit(self.bench, readings, self.names, faults).predicted(self.values(faults))

    def noise(self, faults: Sequence[Fault]) -> Array:
        """Each reading's standard error. A misreading may be anything of about its own size, or of the right one."""
        noise = self._noise.copy()
        for number in (fault.misread for fault in faults if fault.misread is not None):
            noise[number] += abs(self.volts[number]) + abs(self.expected[number])
        return noise

    def scatter(self, faults: Sequence[Fault]) -> Array:
        """The standard deviation of the logarithm of each value."""
        scatter = self._scatter.copy()
        scatter[[self.index[name] for fault in faults if fault.unsure for name in fault.values]] = ANY_VALUE
        return scatter

    def fitted(self, faults: Sequence[Fault]) -> Fit:
        """The likeliest board that has these faults."""
        predict = self.circuit(faults).predicted
        return fit(predict, self.values(faults), self.volts, self.noise(faults), self.scatter(faults))
