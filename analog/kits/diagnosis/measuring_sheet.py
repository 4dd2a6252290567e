"""A measuring kit's sheet, and how well any few faults would explain it."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, lru_cache

import msgspec
import numpy as np

from analog.kits.diagnosis.faults import Fault
from analog.kits.diagnosis.miswiring import WiringError, wiring_errors
from analog.kits.diagnosis.miswiring_format_1 import wiring_errors_of_format_1
from analog.kits.diagnosis.uncertainty import ANY_VALUE, SUPPLY_SCATTER, part_scatter, reading_error, supply_of
from analog.kits.fitting import Fit, fit
from analog.kits.kinds import assembly_of, placement_of
from analog.kits.measuring.kit import Kit, Reading
from analog.kits.measuring.predicted_readings import NOWHERE, BoardModel, board_model, supplies_of
from analog.kits.parts.assembly import SUPPLY
from analog.kits.parts.meter import METER_OHMS
from analog.numerics.arrays import Array
from analog.spice.deck import GROUND

FEED_SCATTER = 0.004  # the meter's ranges differ, which acts as an error of the feed does


class MeasuringSheet:
    """The readings taken so far."""

    def __init__(self, kit: Kit, volts: Array) -> None:
        self.kit = kit
        self.board = kit.board
        taken = np.flatnonzero(~np.isnan(volts))
        self.readings: list[Reading] = [kit.readings[number] for number in taken]
        self.volts = volts[taken]
        self.parts = [*kit.board.resistors, kit.board.feed]  # in the order of a `BoardModel`'s values
        self.index = {part.name: number for number, part in enumerate(self.parts)}
        self._supply_of = supplies_of([(reading.fed, reading.probe) for reading in kit.readings])[taken]
        self.supply = supply_of(self.readings, self.volts, kit.board.supply)
        self._noise = reading_error(self.volts, self.supply)

    @cached_property
    def wiring_errors(self) -> list[WiringError]:
        """The ways in which this board can be miswired."""
        if self.kit.format_version == 1:
            return list(wiring_errors_of_format_1(self.board))
        return _wiring_errors(msgspec.json.encode(self.kit))

    def predicted(self, faults: Sequence[Fault]) -> BoardModel:
        """With the faults, and every other part at its marked value."""
        is_miswired = any(fault.wiring or fault.fed for fault in faults)
        board = self._as_wired(faults) if is_miswired else self._as_designed
        values = board.values.copy()
        values[len(self.parts) :] = self.supply
        for fault in faults:
            for name, siemens in fault.siemens.items():
                values[self.index[name]] = siemens
        meter_ohms = min([METER_OHMS, *(fault.meter_ohms for fault in faults)])
        return replace(board, values=values, meter_ohms=meter_ohms)

    @cached_property
    def _as_designed(self) -> BoardModel:
        return self._as_wired([])

    def _as_wired(self, faults: Sequence[Fault]) -> BoardModel:
        """With the parts and leads where the faults leave them, and all values as marked."""
        wirings = [fault.wiring for fault in faults if fault.wiring]
        feed = self.board.feed
        pins: dict[str, Sequence[str]] = {part.name: part.nodes for part in self.parts}
        probes: dict[str, str] = {}
        feeds: dict[str, str] = {}
        common = GROUND
        powered = True
        for wiring in wirings:
            pins |= {part.name: wiring.pins[part.name] for part in self.parts if wiring.pins[part.name] != part.nodes}
            probes |= {meant: node for meant, node in wiring.probes.items() if node != meant}
            feeds |= {meant: node for meant, node in wiring.feeds.items() if node != meant}
            common = common if wiring.meter_common == GROUND else wiring.meter_common
            powered &= wiring.pins[feed.name] == (SUPPLY, wiring.moving_lead)
        moved = {meant: node for fault in faults for meant, node in fault.fed.items()}
        leads = [moved.get(reading.fed, reading.fed) if powered else NOWHERE for reading in self.readings]
        readings = [
            (feeds.get(lead, lead), probes.get(reading.probe, reading.probe))
            for lead, reading in zip(leads, self.readings, strict=True)
        ]
        resistors = [(pins[part.name], 1 / part.ohms) for part in self.parts[:-1]]
        return board_model(self.board, resistors, readings, self._supply_of, common)

    def noise(self, faults: Sequence[Fault]) -> Array:
        """Each reading's standard error. A misreading may be anything of about its own size, or of the right one."""
        noise = self._noise.copy()
        for number in (fault.misread for fault in faults if fault.misread is not None):
            noise[number] += abs(self.volts[number]) + self.readings[number].expected
        return noise

    def scatter(self, faults: Sequence[Fault]) -> Array:
        """The standard deviation of the logarithm of each of a `BoardModel`'s values."""
        scatter = np.full(len(self.parts) + self._supply_of.max() + 1, SUPPLY_SCATTER)
        scatter[: len(self.parts)] = part_scatter(self.board.tolerance)
        scatter[len(self.parts) - 1] = np.hypot(scatter[0], FEED_SCATTER)
        scatter[[self.index[name] for fault in faults if fault.unsure for name in fault.siemens]] = ANY_VALUE
        return scatter

    def fitted(self, faults: Sequence[Fault]) -> Fit:
        """The likeliest board that has these faults."""
        board = self.predicted(faults)
        return fit(board.with_values, board.values, self.volts, self.noise(faults), self.scatter(faults))


@lru_cache(maxsize=4)
def _wiring_errors(kit_json: bytes) -> list[WiringError]:
    """Found once for a whole class's sheets. The kit comes as JSON, since its lists cannot be a cache's key."""
    kit = msgspec.json.decode(kit_json, type=Kit)
    return list(wiring_errors(assembly_of(kit), placement_of(kit)))
