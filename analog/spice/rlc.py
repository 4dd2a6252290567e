"""Networks of inductors, capacitors and resistors, given by their matrices, and their responses from ngspice.

A node's flux u is the integral of its voltage. Kirchhoff's law then reads C·ü + G·u̇ + Γ·u = the currents fed in.
"""

from functools import cached_property

import numpy as np
from scipy import sparse

from analog.numerics.arrays import Array, Sparse
from analog.spice.analyses.ac import steady_states
from analog.spice.analyses.transient import CLOCK, from_rest
from analog.spice.nodal import links_of, node_name, node_scales

EVEN_STEPS = ".options trtol=1e9 reltol=1 abstol=1e9 vntol=1e9 chgtol=1e9"  # its step control fails on large values
ROWS_TO_A_LINE = 4
ROWS_TO_A_SOURCE = 8000  # ngspice's time to read a source grows with the square of its rows


class RlcNetwork:
    """Its symmetric matrices are of inverse henries, siemens and farads. Parts may be of either sign.

    In the decks, each node's voltage and flux are over its `scale`, and the currents into it are times that.
    """

    def __init__(self, reluctance: Sparse, conductance: Sparse, capacitance: Sparse) -> None:
        self.scale = node_scales(reluctance)
        scaling = sparse.diags_array(self.scale)
        self._matrices = [(scaling @ matrix @ scaling).tocsr() for matrix in (reluctance, conductance, capacitance)]

    @cached_property
    def parts(self) -> list[str]:
        """The lines of its inductors, resistors and capacitors."""
        return [
            f"{letter}{name} {first} {second} {admittance if letter == 'C' else 1 / admittance!r}"
            for letter, matrix in zip("LRC", self._matrices, strict=True)
            for name, first, second, admittance in links_of(matrix, may_order=False)
        ]

    def oscillating_sources(self, currents: Array) -> list[str]:
        """The lines that feed each node with an alternating current of this amplitude."""
        return [f"I{node} 0 {node_name(node)} dc 0 ac {amperes!r}" for node, amperes in self._fed(currents)]

    def following_sources(self, currents: Array, times: Array, signal: Array, step: float) -> list[str]:
        """The lines that feed each node its current times a signal, which is linear between its times, and that
        integrate each node's voltage onto its `flux_name`.

        The signal's source lets ngspice step over its corners. A second source stops it at those that are too close.
        """
        lines = _signal_sources(times, signal)
        if (brief := np.flatnonzero(np.diff(times) < 1.9 * step)).size:
            stops = times[np.union1d(brief, brief + 1)].tolist()
            lines.append("Vstops stops 0 PWL(" + "".join(f"\n+ {time!r} 0" for time in stops) + ")")
        lines += [f"Gfeed{node} 0 {node_name(node)} signal 0 {amperes!r}" for node, amperes in self._fed(currents)]
        for node in range(len(self.scale)):
            lines += [f"Gflux{node} 0 {flux_name(node)} {node_name(node)} 0 1", f"Cflux{node} {flux_name(node)} 0 1"]
        return [*lines, EVEN_STEPS]

    def steady_fluxes(self, currents: Array, frequencies: Array) -> Array:
        """The complex fluxes, (frequencies, nodes, columns), for each column of currents that oscillate in phase."""
        nodes = list(map(node_name, range(len(self.scale))))
        circuits = ["\n".join([*self.parts, *self.oscillating_sources(fed), *_saving(nodes)]) for fed in currents.T]
        voltages = np.array([[run[node] for node in nodes] for run in steady_states(circuits, frequencies)]).T
        return voltages * self.scale[:, None] / (2j * np.pi * frequencies[:, None, None])

    def fluxes_in_time(self, currents: Array, times: Array, signal: Array, step: float) -> tuple[Array, Array]:
        """From rest, under currents that follow the signal: ngspice's times, and the fluxes, (nodes, times)."""
        nodes = list(map(flux_name, range(len(self.scale))))
        lines = [*self.parts, *self.following_sources(currents, times, signal, step), *_saving([CLOCK, *nodes])]
        reached, voltages = from_rest("\n".join(lines), float(times[-1]), step)
        return reached, np.array([voltages[node] for node in nodes]) * self.scale[:, None]

    def _fed(self, currents: Array) -> list[tuple[int, float]]:
        return [(node, amperes) for node, amperes in enumerate((self.scale * currents).tolist()) if amperes]


def flux_name(row: int) -> str:
    """The node whose voltage is the flux of a row's node."""
    return f"u{row}"


def _signal_sources(times: Array, signal: Array) -> list[str]:
    """In series from the node `signal` to the ground. Each gives a stretch of the rows, and is zero elsewhere."""
    starts = range(0, len(times), ROWS_TO_A_SOURCE)
    nodes = ["signal", *(f"signal{start}" for start in starts[1:]), "0"]
    lines = []
    for start, node, next_node in zip(starts, nodes, nodes[1:], strict=False):
        end = start + ROWS_TO_A_SOURCE
        rows = np.arange(max(start - 2, 0), min(end + 2, len(times)))  # two zeros each way, since pwl extrapolates
        values = np.where((start <= rows) & (rows < end), signal[rows], 0.0)
        pairs = [f"{time!r},{value!r}" for time, value in zip(times[rows].tolist(), values.tolist(), strict=True)]
        wrapped = (", ".join(pairs[first : first + ROWS_TO_A_LINE]) for first in range(0, len(pairs), ROWS_TO_A_LINE))
        lines.append(f"B{node} {node} {next_node} V=pwl(time,\n+ " + ",\n+ ".join(wrapped) + ")")
    return lines


def _saving(nodes: list[str]) -> list[str]:
    return [f".save v({node})" for node in nodes]
