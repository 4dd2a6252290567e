"""The nodal equations of a board with given faults. They interpret a sheet, and never give a result.

The resistors are the same in every step, so their resistance matrix Z is found once. Each lead or op-amp passes a
current through one pair of nodes, P, and sets the voltage of a pair, S. With r the leads' own ohms and e their sources,

    K = S Z Pᵀ + r,    v = Z Pᵀ K⁻¹ e,    and the step's own resistance matrix is Z − Z Pᵀ K⁻¹ S Z.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from analog.kits.diagnosis.bench import Bench, Reading
from analog.kits.diagnosis.faults import Fault, Lead
from analog.kits.diagnosis.wiring import METER_COMMON, SUPPLY_MINUS, SUPPLY_PLUS, Leg
from analog.kits.direct.chip import LT1014, amplifiers_of
from analog.kits.parts.assembly import SUPPLY
from analog.kits.parts.meter import METER_OHMS
from analog.numerics.arrays import Array
from analog.spice.deck import GROUND

LEAK = 1e-10  # siemens from every node to the ground, so that a floating one has a voltage
WIRE = 1e-3  # ohms
REMOVABLE_WIRE = 0.2  # ohms: enough for a wire to be taken out again by an update, without loss of digits
OUTPUT_OHMS = 1e-6  # of an op-amp, so that a miswired board still solves
PUSH = 1e3  # a gain that is enough to tell which way an op-amp that is held at a limit is pushed
MOST_SETTLING = 5  # times that the op-amps' states are revised
WORKING, LOW, HIGH, STALLED = range(4)  # an op-amp's states; a stalled one may go to either limit, and is held midway
NO_LEAD = Lead(METER_COMMON, METER_COMMON)


class Predicted(NamedTuple):
    """What a board would read."""

    volts: Array
    slopes: Array  # (readings, values): by the logarithm of each
    by_offset: Array  # (readings, op-amps)
    states: Array  # (steps, op-amps)


class Circuit:
    """`names` are those of its values: the resistors' siemens, and then the sources' volts.

    With `apart`, each strip is a node and each jumper a small resistor.
    """

    def __init__(
        self,
        bench: Bench,
        readings: Sequence[Reading],
        names: Sequence[str],
        faults: Sequence[Fault],
        apart: bool = False,
    ) -> None:
        self.wiring = bench.wiring.moved({leg: place for fault in faults for leg, place in fault.moves.items()})
        nets = self.wiring.nets()
        self.nodes = self.wiring.strips() if apart else nets
        self.size = 1 + max(self.nodes.values())
        self.wire_ohms = REMOVABLE_WIRE if apart else WIRE
        self.meter_ohms = min([METER_OHMS, *(fault.meter_ohms for fault in faults)])
        self._count = len(names) - len(bench.sources)
        branches = [*names[: self._count], *(self.wiring.jumpers if apart else ())]
        self._ends = np.array([[self.node((name, 0)), self.node((name, 1))] for name in branches])

        decks = {deck: number for number, deck in enumerate(dict.fromkeys(each.deck for each in readings))}
        self.step_of = np.array([decks[each.deck] for each in readings])
        self.meters = self._across([(each.red, each.black) for each in readings])
        self.steps = [_leads(bench, deck, faults) for deck in decks]
        most = max(map(len, self.steps))
        leads = [lead for step in self.steps for lead in [*step.values(), *[NO_LEAD] * (most - len(step))]]
        index = {"": 0} | {name: number for number, name in enumerate(names)}
        self._leads = self._across([lead[:2] for lead in leads]).reshape(len(decks), most, self.size)
        self._sources = np.array([index[lead.source] for lead in leads], dtype=int).reshape(len(decks), most)
        self._signs = np.array([lead.sign if lead.source else 0 for lead in leads]).reshape(len(decks), most)

        net_of = {leg: nets[place] for leg, place in self.wiring.places.items()}
        amplifiers = _powered_amplifiers(bench, net_of)
        self.inputs = self._across([(plus, minus) for plus, minus, _ in amplifiers.values()])
        self.outputs = self._across([(out, SUPPLY_MINUS) for _, _, out in amplifiers.values()])
        self._supply = index.get(SUPPLY, 0)
        stalled = [[bench.stalls.get(name) in step for name in amplifiers] for step in self.steps]
        self._at_rest = np.where(stalled, STALLED, WORKING)

    def node(self, leg: Leg) -> int:
        return self.nodes[self.wiring.places[leg]]

    def predicted(self, values: Array) -> Predicted:
        """An op-amp whose output would pass a limit is held there, and the board is solved again."""
        ohms = np.linalg.inv(self._conductances(values))
        states = self._at_rest
        for _ in range(MOST_SETTLING):
            settled = states
            per_volt, setting, sources = self._solved(ohms, values, states)
            voltages = np.einsum("snk,sk->sn", per_volt, sources)
            states = self.revised(states, voltages @ self.inputs.T, voltages @ self.outputs.T, values)
            if (states == settled).all():
                break
        step = self.step_of
        gains = np.einsum("rn,rnk->rk", self.meters, per_volt[step])
        transfer = self.meters @ ohms - np.einsum("rk,rkn->rn", gains, setting[step])
        loaded = self.loaded(np.sum(transfer * self.meters, axis=1))[:, None]
        by_source = gains * sources[step] * loaded
        first, second = self._ends[: self._count].T
        drops = (voltages[:, first] - voltages[:, second])[step]
        slopes = np.zeros((len(step), len(values)))
        slopes[:, : self._count] = (transfer[:, second] - transfer[:, first]) * drops * values[: self._count] * loaded
        columns = np.hstack([self._sources, np.full(states.shape, self._supply)])
        np.add.at(slopes, (np.arange(len(step))[:, None], columns[step]), by_source)
        return Predicted(by_source.sum(axis=1), slopes, gains[:, self._sources.shape[1] :], settled)

    def passive_steps(self, values: Array) -> Iterator[tuple[Array, Array]]:
        """Each step's voltages and resistance matrix without the op-amps.

        They are found afresh: as an update of Z, where nodes float, they would keep too few digits for further updates.
        """
        conductances = self._conductances(values)
        for leads, sources in zip(self._leads, self._signs * values[self._sources], strict=True):
            ohms = np.linalg.inv(conductances + leads.T @ leads / self.wire_ohms)
            yield ohms @ (sources @ leads) / self.wire_ohms, ohms

    def amplified(self, voltages: Array, ohms: Array, values: Array, states: Array) -> tuple[Array, Array]:
        """One of the `passive_steps`, with the op-amps in the given states."""
        if not len(states):
            return voltages, ohms
        balance = self._balance(states)
        setting = balance @ ohms
        per_volt = ohms @ self.outputs.T @ np.linalg.inv(setting @ self.outputs.T + OUTPUT_OHMS * np.eye(len(states)))
        return voltages + per_volt @ (self._levels(values)[states] - balance @ voltages), ohms - per_volt @ setting

    def revised(self, states: Array, inputs: Array, outputs: Array, values: Array) -> Array:
        """The states that op-amps take, from the voltages that they had in these."""
        low, high = self._levels(values)[[LOW, HIGH]]
        pushed = outputs + PUSH * inputs
        return np.select([states == STALLED, pushed < low, pushed > high], [STALLED, LOW, HIGH], WORKING)

    def loaded(self, ohms: Array) -> Array:
        """The share of a voltage that the meter shows, across so many ohms."""
        return 1 / (1 + np.abs(ohms) / self.meter_ohms)

    def _levels(self, values: Array) -> Array:
        """The volts that an op-amp sets in each state."""
        supply = values[self._supply]
        return np.array([0.0, LT1014.footroom, supply - LT1014.headroom, supply / 2])

    def _balance(self, states: Array) -> Array:
        """The op-amps' rows of S. One that works sets its inputs equal, and any other sets its output."""
        return np.where(states[..., None] == WORKING, self.outputs / LT1014.gain - self.inputs, self.outputs)

    def _conductances(self, values: Array) -> Array:
        """The inverse of Z."""
        siemens = np.full(len(self._ends), 1 / self.wire_ohms)
        siemens[: self._count] = values[: self._count]
        links = np.bincount(self._ends @ [self.size, 1], siemens, self.size**2).reshape(self.size, self.size)
        links = links + links.T
        np.fill_diagonal(links, 0)
        conductances = np.diag(links.sum(axis=1) + LEAK) - links
        conductances[0, 0] += 1
        return conductances

    def _solved(self, ohms: Array, values: Array, states: Array) -> tuple[Array, Array, Array]:
        """Z Pᵀ K⁻¹, S Z and e, for each step."""
        leads = self._leads
        outputs = np.broadcast_to(self.outputs, (len(leads), *self.outputs.shape))
        passing = np.concatenate([leads, outputs], axis=1).swapaxes(1, 2)
        setting = np.concatenate([leads, self._balance(states)], axis=1) @ ohms
        own = np.diag([self.wire_ohms] * leads.shape[1] + [OUTPUT_OHMS] * len(self.outputs))
        per_volt = np.linalg.solve((setting @ passing + own).swapaxes(1, 2), (ohms @ passing).swapaxes(1, 2))
        sources = np.hstack([self._signs * values[self._sources], self._levels(values)[states]])
        return per_volt.swapaxes(1, 2), setting, sources

    def _across(self, pairs: Sequence[tuple[Leg, Leg]]) -> Array:
        """For each pair, the row that takes its voltage from the nodes'."""
        rows = np.zeros((len(pairs), self.size))
        for row, (plus, minus) in zip(rows, pairs, strict=True):
            row[self.node(plus)] += 1
            row[self.node(minus)] -= 1
        return rows


def _leads(bench: Bench, deck: str, faults: Sequence[Fault]) -> dict[str, Lead]:
    leads: dict[str, Lead | None] = dict(bench.steps[deck])
    for fault in faults:
        leads |= fault.leads.get(deck, {})
    return {name: lead for name, lead in leads.items() if lead}


def _powered_amplifiers(bench: Bench, net_of: dict[Leg, int]) -> dict[str, list[Leg]]:
    """Each one's + input, − input and output, if its chip's supply reaches it."""
    amplifiers = {}
    for chip in (part for part in bench.assembly.parts if part.kind == "chip"):
        legs = {str(pin): (chip.name, pin) for pin in range(len(chip.pins))}
        rails = {SUPPLY: net_of[SUPPLY_PLUS], GROUND: net_of[SUPPLY_MINUS]}
        pins = tuple(
            node if rails.get(node) == net_of[leg] else pin
            for node, (pin, leg) in zip(chip.pins, legs.items(), strict=True)
        )
        for each in amplifiers_of({chip.name: pins}):
            amplifiers[each.name] = [legs[pin] for pin in (each.plus, each.minus, each.out)]
    return amplifiers
