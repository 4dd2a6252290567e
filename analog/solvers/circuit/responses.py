"""The closed loop's voltages for any currents, for an iteration that asks again and again."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.linalg import cho_factor, cho_solve

from analog.numerics.arrays import Array, Operator, Sparse
from analog.solvers.circuit.analogy import Analogy
from analog.solvers.circuit.closed_loop import loop_conductance
from analog.spice.resistors import ResistorNetworks
from analog.support.progress import announce

RUN_COST = 30  # what starting a run costs, in columns of currents
USUAL_COST = 200  # and a whole search for modes
LARGE_LOOP = 400  # nodes; past this the two stages are quicker


def in_two_stages(analogy: Analogy) -> bool:
    """Whether the loop is so large that its networks are simulated apart, with the sways propped."""
    return len(analogy.terminals) > 0 and sum(analogy.coupling.shape) > LARGE_LOOP


def loop_response(analogy: Analogy) -> Operator:
    """A function from the currents into the loop's nodes, terminals first and then sways, to their voltages."""
    if in_two_stages(analogy):
        return _by_stages(analogy)
    size = sum(analogy.coupling.shape)
    return Response(loop_conductance(analogy), [np.arange(size)])


def unit_resistance() -> float:
    """What ngspice measures across a resistor of one ohm."""
    return float(Response(sparse.csr_array([[1.0]]), [np.arange(1)])(np.ones((1, 1)))[0, 0])


class Response:
    """A run for each call, until it pays to feed each node in turn and to superpose those readings from then on."""

    def __init__(self, conductance: Sparse, groups: Sequence[Array]) -> None:
        self._networks, self._groups = ResistorNetworks(conductance, groups, strict=False), groups
        self._nodes = max(map(len, groups))
        self._spent = 0
        self._superposing = False

    def __call__(self, currents: Array) -> Array:
        self._spent += currents.shape[1] + RUN_COST
        self._superposing |= self._spent > 2 * self._nodes or currents.shape[1] + USUAL_COST > self._nodes
        return self._superposed(currents) if self._superposing else self._networks.voltages(currents)

    def _superposed(self, currents: Array) -> Array:
        voltages = np.zeros_like(currents)
        for nodes in self._groups:
            voltages[nodes] = self._readings[nodes, : len(nodes)] @ currents[nodes]
        return voltages

    @cached_property
    def _readings(self) -> Array:
        announce("measuring the circuit's resistances")
        probes = np.zeros((sum(map(len, self._groups)), self._nodes))
        for nodes in self._groups:
            probes[nodes, np.arange(len(nodes))] = 1.0
        return self._networks.voltages(probes)


def _by_stages(analogy: Analogy) -> Operator:
    """Lisowski's method, with the phases run once for all the loads to come."""
    coupling, networks = analogy.coupling, analogy.networks
    respond = Response(analogy.conductance, networks)
    announce(f"simulating {coupling.shape[1]} phases")
    phases = respond(-coupling.toarray())
    props = cho_factor(analogy.sway_stiffness.toarray() + coupling.T @ phases)  # −R of (2.3)

    def both_stages(currents: Array) -> Array:
        moments, forces = np.split(currents, [len(analogy.terminals)])
        stage_one = respond(moments)
        sways = cho_solve(props, forces - coupling.T @ stage_one)
        return np.vstack([stage_one + phases @ sways, sways])

    return both_stages
