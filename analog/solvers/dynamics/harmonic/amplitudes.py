"""What a steady state does at the joints and along the members, once its energy is seen to balance."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from analog.frame.problem.conditioning import refuse_ill_conditioned
from analog.numerics.arrays import Array
from analog.solvers.dynamics.energy import elastic_work
from analog.solvers.dynamics.harmonic.forcing import held_curves
from analog.solvers.dynamics.harmonic.steady_state import Steady
from analog.solvers.dynamics.stations import Stations, station_at, stations_of

AT_ONCE = 500_000  # places × frequencies
UNBALANCED = 1e-3  # of the strain energy and the kinetic energy
CANCELLED = 1e-6  # of the work of the loads and of the imposed movements: less of their sum is round-off


class Amplitudes(NamedTuple):
    """Under one column of loads."""

    joints: Array  # (frequencies, nodes, 6), complex
    along: Array  # (frequencies, members, 3): the largest amplitude of each global translation
    distances: Array  # the same shape: where that is


class Reader:
    """Reads a steady state, a few frequencies at a time."""

    def __init__(self, steady: Steady) -> None:
        self.steady, self.model = steady, steady.model
        self.structure = self.model.inertia.structure
        self.held = held_curves(self.model.stiffness_model.problem)
        count = len(steady.omegas)
        self.batches = np.array_split(np.arange(count), min(count, -(-count * self.model.inertia.size // AT_ONCE)))

    def amplitudes(self, column: int) -> Amplitudes:
        """At every frequency."""
        count, structure = len(self.steady.omegas), self.structure
        joints = np.zeros((count, len(structure.nodes), 6), dtype=complex)
        along, distances = np.zeros((2, count, len(structure.bars), 3))
        for rows in self.batches:
            unknowns = self.steady.unknowns(column, rows)
            self._check_energy(unknowns, column, rows)
            moved = self._at_places(unknowns, column)
            joints[rows] = moved[: structure.masses.size].T.reshape(len(rows), -1, 6)
            for stations, left_over in self._stations:
                translations = _translations(stations, moved, left_over[..., column], self.steady.lags[rows])
                block = np.ix_(rows, stations.family.members)
                along[block], distances[block] = (np.moveaxis(x, 2, 0) for x in stations.crests(np.abs(translations)))
        return Amplitudes(joints, along, distances)

    def joint_at_rest(self, column: int, node: int) -> Array:
        """A joint's six static movements."""
        return self._at_rest(column)[6 * node : 6 * node + 6, 0].real

    def point(self, column: int, member: int, distance: float) -> tuple[Array, Array]:
        """The three translations of a point of a member: static, and complex at each frequency."""
        station, steady = station_at(self.model.inertia, member, distance), self.steady
        left_over = self._left_over(station)[..., column]
        curves = [
            _translations(station, self._at_places(steady.unknowns(column, rows), column), left_over, steady.lags[rows])
            for rows in self.batches
        ]
        static = _translations(station, self._at_rest(column), left_over, np.ones(1))
        return static.real.ravel(), np.concatenate(curves, axis=3).reshape(3, -1)

    @cached_property
    def _stations(self) -> list[tuple[Stations, Array]]:
        kinks = {member: curves.start[1:] for member, curves in self.held.items()}
        return [(stations, self._left_over(stations)) for stations in stations_of(self.model.inertia, kinks)]

    def _left_over(self, stations: Stations) -> Array:
        """What the internal modes miss of each member's static deflection between held joints, which for a member
        without mass is all of it. It is shaped (members, 3, stations, columns)."""
        problem, (members, _, places, _), distances = (
            self.model.stiffness_model.problem,
            stations.family,
            stations.distances,
        )
        left_over = np.zeros((len(members), 3, len(distances), len(problem.loading.names)))
        first_inner = self.model.inertia.size - self.model.K.shape[0]  # from a place's number to its unknown's
        for row, member in enumerate(members.tolist()):
            if member in self.held and not (bar := self.structure.bars[member]).truss:
                shown = stations.values[..., 12:] @ self.steady.forcing.loads[places[row, 12:] - first_inner]
                shown[0] += np.outer(distances / bar.length, problem.elements.elongation[member])  # the joints' part
                deflected = self.held[member].at(distances, np.zeros(len(distances), dtype=bool))[:3]
                left_over[row] = deflected - np.tensordot(bar.axes.T, shown, 1)
        return left_over

    def _at_rest(self, column: int) -> Array:
        return self._at_places(self.steady.static[:, [column]].astype(complex), column)

    def _at_places(self, unknowns: Array, column: int) -> Array:
        moved, imposed = self.model.spread @ unknowns, self.model.stiffness_model.imposed
        moved[: len(imposed)] += imposed[:, [column]]
        return moved

    def _check_energy(self, unknowns: Array, column: int, rows: Array) -> None:
        """Refuse a response in which the loads' work is not that of strain, damping and inertia."""
        steady = self.steady
        parts = np.ascontiguousarray(unknowns).view(float)  # real and imaginary by turns
        elastic = elastic_work(self.model, self.model.spread @ parts).reshape(-1, 2).sum(axis=1)
        kinetic = np.einsum("ic,ic->c", parts, self.model.M @ parts).reshape(-1, 2).sum(axis=1)
        _, of_stiffness, of_mass = -(factors := steady.factors[rows]).T
        loads = np.column_stack([part[:, column] for part in steady.forcing])
        imbalance = of_stiffness * elastic + of_mass * kinetic - np.sum(factors * (unknowns.T.conj() @ loads), axis=1)
        round_off = CANCELLED * np.sum(np.abs(factors) * (np.abs(unknowns.T) @ np.abs(loads)), axis=1)
        allowed = UNBALANCED * (np.abs(of_stiffness * elastic) + np.abs(of_mass * kinetic)) + round_off
        if not np.all(np.abs(imbalance) <= allowed):
            refuse_ill_conditioned(self.model.stiffness_model.problem)


def _translations(stations: Stations, moved: Array, left_over: Array, lags: Array) -> Array:
    """Complex, and shaped (members, 3, stations, frequencies)."""
    translations = stations.moved(np.ascontiguousarray(moved).view(float)).view(complex)
    if left_over.any():
        translations += left_over[..., None] * lags
    return translations
