"""A direct kit's sheet, and how well any few faults would explain it."""

from collections.abc import Sequence
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from analog.kits.diagnosis.faults import Fault
from analog.kits.diagnosis.miswiring import WiringError, as_wired, wiring_errors
from analog.kits.diagnosis.uncertainty import ANY_VALUE, SUPPLY_SCATTER, part_scatter, reading_error, supply_of
from analog.kits.direct.assembly import direct_assembly
from analog.kits.direct.chip import LT1014, amplifiers_of
from analog.kits.direct.kit import PROPPED, DirectKit, DirectReading
from analog.kits.direct.linear import Pair, Response, response
from analog.kits.fitting import Fit, fit
from analog.kits.kinds import placement_of
from analog.kits.parts.meter import METER_OHMS
from analog.numerics.arrays import Array
from analog.spice.deck import GROUND

UNSETTLING = 0.05  # of the supply, times the tolerance: what op-amps that push against props add to a reading
GAIN = 1e3  # enough to tell which way an op-amp that is held at a limit is pushed


class Predicted(NamedTuple):
    """What a board would read. Its values are its resistors' conductances, and then the supply."""

    volts: Array
    slopes: Array
    steps: list[tuple[Array, Response]]  # which readings each step gives, and its response to one volt
    values: Array

    def volts_if(self, resistors: Array, siemens: Array) -> Array:
        """Shaped (changes, readings), for each resistor alone with its other conductance."""
        volts = np.tile(self.volts, (len(resistors), 1))
        for rows, step in self.steps:
            volts[:, rows] += self.values[-1] * step.changes(resistors, siemens - self.values[resistors])
        return volts


class DirectSheet:
    """The readings taken so far."""

    def __init__(self, kit: DirectKit, volts: Array) -> None:
        self.kit = kit
        self.board = kit.board
        taken = np.flatnonzero(~np.isnan(volts))
        self.readings: list[DirectReading] = [kit.readings[number] for number in taken]
        self.volts = volts[taken]
        self.parts = kit.board.resistors
        self.index = {part.name: number for number, part in enumerate(self.parts)}
        self.supply = supply_of(self.readings, self.volts, kit.board.supply)
        self._assembly = direct_assembly(kit.board)
        self._placement = placement_of(kit)
        self._whole = as_wired(self._assembly, self._placement)
        self._noise = reading_error(self.volts, self.supply)
        offsets = np.zeros(len(taken))
        for rows, step in self.predicted([]).steps:
            offsets[rows] = LT1014.offset * np.linalg.norm(step.by_offset, axis=1)
        saturated = np.array([each.deck == PROPPED and bool(kit.board.amplifiers) for each in self.readings])
        self._noise += offsets + saturated * UNSETTLING * self.supply * kit.board.tolerance / 100

    @cached_property
    def wiring_errors(self) -> list[WiringError]:
        """The ways in which this board can be miswired."""
        return list(wiring_errors(self._assembly, self._placement))

    def predicted(self, faults: Sequence[Fault], values: Array | None = None) -> Predicted:
        """With the faults, and every other part at its marked value unless `values` are given."""
        values = self._marked(faults) if values is None else values
        pins = dict(self._whole.pins)
        probes = {**self._whole.probes, "": GROUND}
        for wiring in (fault.wiring for fault in faults if fault.wiring):
            pins |= {name: own for name, own in wiring.pins.items() if own != self._whole.pins[name]}
            probes |= {meant: node for meant, node in wiring.probes.items() if node != meant}
            if wiring.meter_common != GROUND:
                probes[""] = wiring.meter_common
        meter_ohms = min([METER_OHMS, *(fault.meter_ohms for fault in faults)])
        volts = np.zeros(len(self.readings))
        slopes = np.zeros((len(self.readings), len(values)))
        steps = []
        for deck in dict.fromkeys(reading.deck for reading in self.readings):
            rows = np.flatnonzero([reading.deck == deck for reading in self.readings])
            misplaced = {
                name for fault in faults if fault.kind == "prop" and fault.names[0] == deck for name in fault.names
            }
            fitted = [prop for prop in self.board.props if (deck == PROPPED) != (prop.name in misplaced)]
            read = [(probes[self.readings[row].probe], probes[self.readings[row].against]) for row in rows]
            step = self._step(pins, values[:-1], [prop.name for prop in fitted], read)
            loaded = 1 / (1 + step.resistance / meter_ohms)
            volts[rows] = values[-1] * step.volts * loaded
            slopes[rows] = np.column_stack([values[-1] * step.by_conductance, volts[rows]])
            steps.append((rows, step))
        return Predicted(volts, slopes, steps, values)

    def noise(self, faults: Sequence[Fault]) -> Array:
        """Each reading's standard error. A misreading may be anything of about its own size, or of the right one."""
        noise = self._noise.copy()
        for number in (fault.misread for fault in faults if fault.misread is not None):
            noise[number] += abs(self.volts[number]) + abs(self.readings[number].expected)
        return noise

    def scatter(self, faults: Sequence[Fault]) -> Array:
        """The standard deviation of the logarithm of each value."""
        scatter = np.full(len(self.parts) + 1, part_scatter(self.board.tolerance))
        scatter[[self.index[name] for fault in faults if fault.unsure for name in fault.siemens]] = ANY_VALUE
        scatter[-1] = SUPPLY_SCATTER
        return scatter

    def fitted(self, faults: Sequence[Fault]) -> Fit:
        """The likeliest board that has these faults."""
        predict = partial(self.predicted, faults)
        return fit(predict, self._marked(faults), self.volts, self.noise(faults), self.scatter(faults))

    def _marked(self, faults: Sequence[Fault]) -> Array:
        values = np.array([*(1 / part.ohms for part in self.parts), self.supply])
        for fault in faults:
            values[[self.index[name] for name in fault.siemens]] = list(fault.siemens.values())
        return values

    def _step(self, pins: dict[str, tuple[str, ...]], siemens: Array, props: list[str], read: list[Pair]) -> Response:
        """An op-amp whose output would pass a limit is held there, and the board is solved again.

        One that pushes against a prop may go to either limit. It is held midway, and `UNSETTLING` allows for the rest.
        """
        links = [(pins[name][0], pins[name][1]) for name in self.index]
        shorts = [(pins[name][0], pins[name][1]) for name in props]
        amplifiers = amplifiers_of(pins)
        limits = np.array([LT1014.footroom, self.supply - LT1014.headroom]) / self.supply
        propped = {prop.nodes[0] for prop in self.board.props if prop.name in props}
        outputs = {part.nodes[0] for part in self.parts if part.nodes[1] in propped}
        midway = {each.name: 0.5 for each in self.board.amplifiers if each.out in outputs}
        held = midway
        for _ in range(2 * len(amplifiers) + 1):
            step = response(links, siemens, amplifiers, shorts, read, held)
            pushed = zip(amplifiers, step.outputs + GAIN * step.inputs, strict=True)
            saturated = {each.name: float(out.clip(*limits)) for each, out in pushed if out.clip(*limits) != out}
            if saturated | midway == held:
                break
            held = saturated | midway
        return step
