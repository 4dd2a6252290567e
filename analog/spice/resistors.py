"""Resistor networks given by their conductance matrices, and their voltages from ngspice."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from analog.model.errors import SimulationError
from analog.numerics import Array, Sparse, largest
from analog.spice.deck import GROUND, Deck
from analog.spice.program import find_ngspice, simulate

OPEN_CIRCUIT = 1e-18  # of a node's own conductance
KIRCHHOFF = 1e-9  # how far the currents at a node may fail to add up, relative to the largest
SWEEP_POINTS = 400  # to a run


class ResistorNetworks:
    """Separate networks that together have one symmetric conductance matrix; `groups` lists each one's nodes.

    A positive entry off the diagonal is simulated as a negative resistor.
    """

    def __init__(self, conductance: Sparse, groups: Sequence[Array]) -> None:
        find_ngspice()
        # ngspice's pivot and convergence limits are absolute, so each node is scaled, exactly, by a power of two.
        self._scale = np.ldexp(1.0, -np.frexp(np.sqrt(np.abs(conductance.diagonal())))[1])
        scaling = sparse.diags_array(self._scale)
        self._conductance = (scaling @ conductance @ scaling).tocsr()
        self._groups = [group for group in groups if len(group)]
        self._resistors: dict[int, str] = {}

    def voltages(self, currents: Array) -> Array:
        """The node voltages for each column of currents fed into the nodes."""
        currents = self._scale[:, None] * currents
        voltages = np.zeros_like(currents)
        for first in range(0, currents.shape[1], SWEEP_POINTS):
            columns = slice(first, first + SWEEP_POINTS)
            voltages[:, columns] = self._run(currents[:, columns])
        missing = largest(self._conductance @ voltages - currents, 0)
        if np.any(missing > KIRCHHOFF * largest(abs(self._conductance) @ np.abs(voltages), 0)):
            raise SimulationError(
                "ngspice's voltages break Kirchhoff's current law; check that version 39 or later is installed, or"
                " use --method stiffness"
            )
        return self._scale[:, None] * voltages

    def _run(self, currents: Array) -> Array:
        runs, circuits = [], []
        for number, nodes in enumerate(self._groups):
            peaks = largest(currents[nodes], 0)
            if (live := np.flatnonzero(peaks)).size:
                if number not in self._resistors:
                    self._resistors[number] = _resistors(self._conductance[nodes][:, nodes])
                runs.append((nodes, live, peaks[live]))
                circuits.append(f"network\n{self._resistors[number]}\n{_drive(currents[nodes][:, live] / peaks[live])}")
        voltages = np.zeros_like(currents)
        for (nodes, live, peaks), readings in zip(runs, simulate(circuits), strict=True):
            for number, node in enumerate(nodes):
                if len(volts := readings.get(f"n{number}", ())) == len(live):  # else Kirchhoff's law will object
                    voltages[node, live] = volts * peaks
        return voltages


def _resistors(conductance: Sparse) -> str:
    deck, links = Deck(), sparse.triu(conductance, k=1).tocoo()
    for first, second, entry in zip(links.row.tolist(), links.col.tolist(), links.data.tolist(), strict=True):
        if abs(entry) > OPEN_CIRCUIT:
            deck.resistor(f"{first}_{second}", f"n{first}", f"n{second}", -1 / entry)
    for node, leak in enumerate(conductance.sum(axis=1).tolist()):
        if abs(leak) > OPEN_CIRCUIT:
            deck.resistor(str(node), f"n{node}", GROUND, 1 / leak)
    return deck.parts()


def _drive(currents: Array) -> str:
    """The sources and the analysis.

    Most of a run goes on ordering the pivots, which a sweep does once. So several columns share a sweep, whose value
    opens one gate at a time; each gate switches on its column's currents.
    """
    nodes, columns = np.nonzero(currents)
    feeds = zip(nodes.tolist(), columns.tolist(), currents[nodes, columns].tolist(), strict=True)
    count = currents.shape[1]
    if count == 1:
        return "\n".join([*(f"I{node} 0 n{node} {amperes!r}" for node, _, amperes in feeds), ".op"])
    gates = (f"B{column} gate{column} 0 V=abs(v(step)-{column})<0.5" for column in range(count))
    sources = (f"G{node}_{column} 0 n{node} gate{column} 0 {amperes!r}" for node, column, amperes in feeds)
    return "\n".join(["Vstep step 0 0", *gates, *sources, f".dc Vstep 0 {count - 1} 1"])
