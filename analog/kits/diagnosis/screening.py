"""The readings of thousands of boards that each differ from one board in two conductances, by Woodbury's formula.

A leg that moves takes a conductance from one pair of nodes and gives it to another. A swap changes two resistors, and a
wrong value or a missing jumper only one. With U the two pairs, g the conductances added and e their sources,

    (1 + g Uᵀ Z U) i = g (Uᵀ v − e),    and the nodes' voltages become v − Z U i.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from analog.kits.diagnosis.circuit import MOST_SETTLING
from analog.kits.diagnosis.faults import Fault
from analog.kits.diagnosis.sheet import Sheet
from analog.kits.diagnosis.wiring import Place
from analog.numerics.arrays import Array

NEARLY_SINGULAR = 1e-14


class Changes(NamedTuple):
    ends: Array  # (changes, 2, 2): the nodes of both pairs
    siemens: Array  # (changes, 2): added between each
    parts: Array  # (changes,): the name of the one that moves, if any


class Screen:
    """Further changes to a board that has the `known` faults. Its resistors go by their numbers."""

    def __init__(self, sheet: Sheet, known: Sequence[Fault]) -> None:
        self._sheet = sheet
        self.values = sheet.values(known)
        self.board = sheet.predicted(known)
        self._circuit = sheet.circuit(known, apart=True)
        self._steps = list(self._circuit.passive_steps(self.values))
        self._resistors = np.array([self._ends(part.name) for part in sheet.resistors])
        self._leads = {name for leads in sheet.bench.steps.values() for name in leads}

    def with_values(self, resistors: Array, siemens: Array) -> Array:
        """The readings with two resistors at a time at new values. Both arguments are shaped (changes, 2)."""
        parts = np.full(len(resistors), "")
        return self._volts(Changes(self._resistors[resistors], siemens - self.values[resistors], parts))

    def with_moves(self, moves: Sequence[tuple[str, int, Place | None]]) -> Array:
        """The readings with one pin of a part or jumper at a time in another strip, or in none."""
        circuit = self._circuit
        ends = np.zeros((len(moves), 2, 2), dtype=int)
        siemens = np.zeros((len(moves), 2))
        for number, (name, pin, place) in enumerate(moves):
            own = self.values[self._sheet.index[name]] if name in self._sheet.index else 1 / circuit.wire_ohms
            ends[number] = self._ends(name)
            siemens[number, 0] = -own
            if place in circuit.nodes:
                ends[number, 1, pin] = circuit.nodes[place]
                siemens[number, 1] = own
        return self._volts(Changes(ends, siemens, np.array([name for name, _, _ in moves], dtype=str)))

    def _ends(self, name: str) -> tuple[int, int]:
        return self._circuit.node((name, 0)), self._circuit.node((name, 1))

    def _volts(self, changes: Changes) -> Array:
        """Shaped (changes, readings). Only the differences are taken from the circuit whose wires have resistance."""
        circuit = self._circuit
        ends, siemens = (np.concatenate([each, np.zeros((1, *each.shape[1:]), each.dtype)]) for each in changes[:2])
        parts, part_of = np.unique(np.append(changes.parts, ""), return_inverse=True)
        volts = np.zeros((len(ends), len(circuit.meters)))
        for step, leads in enumerate(circuit.steps):
            is_in = np.array([name in leads or name not in self._leads for name in parts.tolist()])
            sources = np.array([self._source(step, name) for name in parts.tolist()])
            added = siemens * is_in[part_of, None]
            volts[:, circuit.step_of == step] = self._settled(step, ends, added, sources[part_of])
        return self.board.volts + volts[:-1] - volts[-1]

    def _source(self, step: int, name: str) -> float:
        lead = self._circuit.steps[step].get(name)
        return lead.sign * self.values[self._sheet.index[lead.source]] if lead and lead.source else 0.0

    def _settled(self, step: int, ends: Array, siemens: Array, sources: Array) -> Array:
        """One step's readings. The changes that put the op-amps into the same states are solved together."""
        circuit = self._circuit
        meters = circuit.meters[circuit.step_of == step]
        watched = np.vstack([meters, circuit.inputs, circuit.outputs])
        volts = np.zeros((len(ends), len(meters)))
        states = np.tile(self.board.states[step], (len(ends), 1))
        unsettled = np.ones(len(ends), dtype=bool)
        for _ in range(MOST_SETTLING):
            while_in = states @ 4 ** np.arange(states.shape[1])
            for group in [np.flatnonzero(unsettled & (while_in == code)) for code in np.unique(while_in[unsettled])]:
                held = states[group[0]].copy()
                voltages, ohms = circuit.amplified(*self._steps[step], self.values, held)
                seen, resistances = _updated(voltages, ohms, watched, ends[group], siemens[group], sources[group])
                shown, inputs, outputs = np.split(seen, [len(meters), len(meters) + len(held)], axis=1)
                volts[group] = shown * circuit.loaded(resistances[:, : len(meters)])
                states[group] = circuit.revised(held, inputs, outputs, self.values)
                unsettled[group] = (states[group] != held).any(axis=1)
            if not unsettled.any():
                break
        return volts


def _updated(
    voltages: Array, ohms: Array, watched: Array, ends: Array, siemens: Array, sources: Array
) -> tuple[Array, Array]:
    """The voltage and the resistance across each watched pair after each change: both (changes, watched)."""
    first, second = ends.transpose(2, 1, 0)
    siemens = siemens.T
    between = ohms[first[:, None], first] - ohms[first[:, None], second]
    between -= ohms[second[:, None], first] - ohms[second[:, None], second]
    (a, b), (c, d) = np.eye(2)[..., None] + siemens[:, None] * between
    determinant = a * d - b * c
    admittance = np.array([[d, -b], [-c, a]]) * siemens / np.where(determinant == 0, NEARLY_SINGULAR, determinant)
    seen, driven = (watched @ ohms).T, ohms @ watched.T
    by_drop = np.einsum("pcw,pqc->qcw", seen[first] - seen[second], admittance)
    drops = voltages[first] - voltages[second] - sources
    volts = watched @ voltages - np.einsum("qcw,qc->cw", by_drop, drops)
    lost = np.einsum("qcw,qcw->cw", by_drop, driven[first] - driven[second])
    return volts, np.sum(seen.T * watched, axis=1) - lost
