"""Movements and accelerations in time, at the joints and anywhere along the members."""

from typing import NamedTuple

import numpy as np

from analog.numerics.arrays import Array
from analog.solvers.dynamics.inertia import Inertia
from analog.solvers.dynamics.stations import Stations, station_at, stations_of
from analog.solvers.dynamics.time_history.peaks import Histories


class Field(NamedTuple):
    """Shapes of the frame, each times its own history."""

    inertia: Inertia
    moved: Array  # (places, shapes), relative to the ground
    ground: Array  # (3, shapes): how far the ground translates in each
    amounts: Array  # (shapes, times)

    @property
    def at_joints(self) -> Array:
        """Shaped (nodes, 6, shapes)."""
        relative = self.moved[: self.inertia.structure.masses.size].reshape(-1, 6, len(self.amounts))
        return relative + np.pad(self.ground, ((0, 3), (0, 0)))

    def at_point(self, member: int, distance: float) -> Array:
        """The translations of a point of a member, shaped (3, shapes)."""
        return self._at(station_at(self.inertia, member, distance))[0, :, 0]

    def peaks_along(self) -> tuple[Array, Array]:
        """The largest size of each translation anywhere along each member, and its distance; each is (members, 3)."""
        peaks, distances = np.zeros((2, len(self.inertia.structure.bars), 3))
        histories = Histories(self.amounts)
        for stations in stations_of(self.inertia, {}):
            effects = self._at(stations)
            instants = histories.highest(effects.reshape(-1, *effects.shape[2:]))[1]
            sizes = np.abs(effects @ self.amounts.T[instants].reshape(len(effects), 3, -1, 1))
            crests, where = stations.crests(sizes)
            peaks[stations.family.members] = crests[..., 0]
            distances[stations.family.members] = where[..., 0]
        return peaks, distances

    def _at(self, stations: Stations) -> Array:
        return stations.moved(self.moved) + self.ground[:, None]
