"""Points along the members at which a vibration is read, and the crests between those points."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from analog.frame.members.vibration_shapes import Shapes
from analog.numerics.arrays import Array
from analog.solvers.dynamics.inertia import Family, Inertia

LEAST_STEPS = 20  # along a member
TOGETHER = 32  # members
BESIDE_A_KINK = np.array([-1e-4, 0.0, 1e-4])  # of the member's length
EQUAL = 1e-9  # of two crests, of which the first then counts
DECIMALS = 7  # of the fractions of that length: stations that are closer are one


class Stations(NamedTuple):
    """The same distances along a few members that are alike."""

    family: Family
    distances: Array
    values: Array  # (3, stations, shapes): the translations, in the axes at a member's start
    axes: Array  # (members, 3, 3)

    def moved(self, at_places: Array) -> Array:
        """The global translations, (members, 3, stations, columns), for real movements at the inertia's places."""
        members, _, places, to_shapes = self.family
        turned = self.axes.mT @ self.values.reshape(3, -1)
        moved = turned.reshape(len(members), -1, places.shape[1]) @ (to_shapes @ at_places[places])
        return moved.reshape(len(members), 3, len(self.distances), -1)

    def crests(self, sizes: Array) -> tuple[Array, Array]:
        """The greatest of each curve of sizes, shaped (members, 3, stations, columns), and its distance.

        Each local peak is the top of a parabola through three stations, so one between two stations is not missed.
        """
        x, rising = self.distances, sizes[:, :, 1:] > sizes[:, :, :-1]
        ends = np.ones_like(rising[:, :, :1])
        is_peak = np.concatenate([ends, rising], axis=2) & np.concatenate([~rising, ends], axis=2)
        member, axis, station, column = np.nonzero(is_peak)
        middle = np.clip(station, 1, len(x) - 2)
        before, at, after = (sizes[member, axis, middle + step, column] for step in (-1, 0, 1))
        slope = (at - before) / (x[middle] - x[middle - 1])
        bend = ((after - at) / (x[middle + 1] - x[middle]) - slope) / (x[middle + 1] - x[middle - 1])
        vertex = (x[middle - 1] + x[middle] - slope / np.where(bend < 0, bend, -np.inf)) / 2
        where = np.where(bend < 0, np.clip(vertex, x[middle - 1], x[middle + 1]), x[station])
        tops = before + (where - x[middle - 1]) * (slope + bend * (where - x[middle]))

        greatest = np.zeros(sizes[:, :, 0].shape)
        distances = np.full(sizes[:, :, 0].shape, x[-1])
        np.maximum.at(greatest, (member, axis, column), tops)
        best = tops >= (1 - EQUAL) * greatest[member, axis, column]
        np.minimum.at(distances, (member[best], axis[best], column[best]), where[best])
        return greatest, np.where(sizes[:, :, 0] >= (1 - EQUAL) * greatest, 0.0, distances)


def stations_on(family: Family, distances: Array, inertia: Inertia) -> Stations:
    """Those at the given distances along the family's members."""
    axes = np.array([inertia.structure.bars[member].axes for member in family.members])
    return Stations(family, distances, family.shapes.at(distances)[:, :3].swapaxes(0, 1), axes)


def station_at(inertia: Inertia, member: int, distance: float) -> Stations:
    """One point of one member."""
    family = next(family for family in inertia.families + inertia.massless if member in family.members)
    return stations_on(_some_of(family, np.flatnonzero(family.members == member)), np.array([distance]), inertia)


def stations_of(inertia: Inertia, kinks: Mapping[int, Array]) -> list[Stations]:
    """Stations along every member. They include the `kinks`: by member, the distances at which its loads change."""
    found = []
    for family in inertia.families + inertia.massless:
        length, rows_by_kinks = family.shapes.cuts[-1], defaultdict(list)
        for row, member in enumerate(family.members.tolist()):
            rows_by_kinks[tuple(kinks.get(member, ()))].append(row)
        for own, rows in rows_by_kinks.items():
            beside = np.add.outer(np.array(own) / length, BESIDE_A_KINK).clip(0, 1)
            fractions = np.union1d(even_stations(family.shapes) / length, beside).round(DECIMALS)
            for some in np.array_split(rows, -(-len(rows) // TOGETHER)):
                found.append(stations_on(_some_of(family, some), length * np.unique(fractions), inertia))
    return found


def even_stations(shapes: Shapes) -> Array:
    """Evenly spaced on each panel, and close enough to follow its waves."""
    panels, terms = shapes.series.shape[:2]
    steps = 2 * max(terms, -(-LEAST_STEPS // (2 * panels)))
    return np.interp(np.arange(panels * steps + 1) / steps, np.arange(panels + 1), shapes.cuts)


def _some_of(family: Family, rows: Array) -> Family:
    return Family(family.members[rows], family.shapes, family.places[rows], family.to_shapes[rows])
