"""Resistor networks given by their conductance matrices, and their voltages from ngspice."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property, partial

import numpy as np

from analog.numerics.arrays import Array, Operator, Sparse, diagonal_matrix, largest
from analog.spice.analyses import gated_sweep
from analog.spice.analyses.paused_sweep import paused_sweeps
from analog.spice.nodal import links_of, node_scales
from analog.spice.program import find_ngspice, has_klu
from analog.spice.systems import may_pause
from analog.support.errors import SimulationError, warn

KIRCHHOFF = 1e-9  # how far the currents at a node may fail to add up, relative to the largest
BROKEN_LAW = (
    "ngspice's voltages break Kirchhoff's current law; check that version 39 or later is installed, or use --method"
    " stiffness"
)

Analysis = Callable[[list[Array]], list[Array]]  # from each network's currents to its voltages


class ResistorNetworks:
    """Separate networks that together have one symmetric conductance matrix; `groups` lists each one's nodes.

    A positive entry off the diagonal is simulated as a negative resistor. Voltages that break Kirchhoff's law for
    these resistors are an error, or if not `strict` a warning.
    """

    def __init__(self, conductance: Sparse, groups: Sequence[Array], strict: bool = True) -> None:
        find_ngspice()
        self._strict = strict
        self._scale = node_scales(conductance)
        scaling = diagonal_matrix(self._scale)
        self._conductance = (scaling @ conductance @ scaling).tocsr()
        self._groups = [group for group in groups if len(group)]

    def voltages(self, currents: Array) -> Array:
        """The node voltages for each column of currents fed into the nodes."""
        return self._checked(partial(gated_sweep.sweep_currents, self._parts), gated_sweep.MOST_POINTS, currents)

    @contextmanager
    def kept_ready(self) -> Iterator[Operator]:
        """A function like `voltages`, for many calls in a row."""
        if not may_pause() or has_klu(find_ngspice()):  # with KLU, a fresh run costs no more than a step
            yield self.voltages
            return
        with paused_sweeps(self._parts, [len(nodes) for nodes in self._groups]) as step:
            yield partial(self._checked, step, 1)

    @cached_property
    def _parts(self) -> list[str]:
        return [resistors_of(self._conductance[nodes][:, nodes]) for nodes in self._groups]

    def _checked(self, analysis: Analysis, at_once: int, currents: Array) -> Array:
        """The voltages from runs that take `at_once` columns each, once they are seen to obey Kirchhoff's law."""
        currents = self._scale[:, None] * currents
        peaks, voltages = largest(currents, 0), np.zeros_like(currents)
        live = np.flatnonzero(peaks)
        for columns in (live[first : first + at_once] for first in range(0, len(live), at_once)):
            near_one_ampere = currents[:, columns] / peaks[columns]
            found = analysis([near_one_ampere[nodes] for nodes in self._groups])
            for nodes, volts in zip(self._groups, found, strict=True):
                voltages[np.ix_(nodes, columns)] = volts * peaks[columns]
        missing = largest(self._conductance @ voltages - currents, 0)
        if np.any(missing > KIRCHHOFF * largest(abs(self._conductance) @ np.abs(voltages), 0)):
            if self._strict:
                raise SimulationError(BROKEN_LAW)
            warn(BROKEN_LAW, grave=True)
        return self._scale[:, None] * voltages


def resistors_of(conductance: Sparse) -> str:
    """The lines of the resistors that have this conductance matrix. They are too many to go through `Deck`."""
    return "\n".join(
        f"R{name} {first} {second} {1 / siemens!r}" for name, first, second, siemens in links_of(conductance)
    )
