"""A frame's mass, on its joints' global freedoms and then on its members' internal modes."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from analog.frame.members.vibration_shapes import Shapes, sample_points, shapes_of
from analog.frame.members.waves import mesh_for
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array, Sparse, scatter

GROWTH = 4.0  # of the top frequency, from one trial to the next


class Family(NamedTuple):
    """Members that are alike, and so share their shapes."""

    members: Array
    shapes: Shapes
    places: Array  # (members, shapes): each one's twelve freedoms, and its internal modes
    to_shapes: Array  # (members, shapes, shapes): from the movements at those places to the amounts of its shapes


@dataclass(frozen=True)
class Inertia:
    structure: Structure
    families: list[Family]  # of the members that have mass
    size: int

    @cached_property
    def matrix(self) -> Sparse:
        """The mass matrix."""
        lumped = np.pad(self.structure.masses.ravel(), (0, self.size - self.structure.masses.size))
        parts = [sparse.diags_array(lumped).tocoo()]
        for _, shapes, places, turn in self.families:
            parts.append(scatter(turn.mT @ shapes.mass @ turn, places, places, (self.size, self.size)).tocoo())
        entries, rows, columns = (
            np.concatenate([getattr(part, key) for part in parts]) for key in ("data", "row", "col")
        )
        return sparse.csr_array((entries, (rows, columns)), shape=(self.size, self.size))

    @cached_property
    def translations(self) -> Array:
        """A unit movement of the whole frame and its ground along x, y and z, shaped (size, 3).

        A bed holds its member's static shapes back, so the internal modes make up the difference.
        """
        moved = np.zeros((self.size, 3))
        moved[: self.structure.masses.size] = np.tile(np.eye(6, 3), (len(self.structure.nodes), 1))
        for members, shapes, places, turn in self.families:
            for member, own, to_shapes in zip(members, places, turn, strict=True):
                if (bar := self.structure.bars[member]).foundation:
                    distances, weights = sample_points(shapes.cuts, shapes.series.shape[1])
                    lag = np.pad(bar.axes, ((0, 1), (0, 0))) - shapes.at(distances) @ to_shapes @ moved[own]
                    momenta = shapes.momenta(bar, distances, weights, lag)
                    moved[own[12:]] = momenta[12:] / shapes.mass.diagonal()[12:, None]
        return moved

    @cached_property
    def massless(self) -> list[Family]:
        """The other members, which have only their static shapes."""
        return _families(self.structure, 0.0, with_mass=False)

    @property
    def own_frequencies(self) -> Array:
        """The circular frequencies of all the members while the joints are held, ascending."""
        masses = [np.tile(family.shapes.mass.diagonal()[12:], len(family.members)) for family in self.families]
        return np.sort(np.concatenate([np.zeros(0), *masses]) ** -0.5)


def inertia_up_to(structure: Structure, top: float) -> Inertia:
    """With internal modes enough for every circular frequency up to `top`."""
    families = _families(structure, top, with_mass=True)
    return Inertia(structure, families, structure.masses.size + sum(family.places[:, 12:].size for family in families))


def inertia_for_modes(structure: Structure, count: int, top: float = 0.0) -> Inertia:
    """With internal modes enough for the lowest `count` modes, and at least up to `top`.

    Holding the joints can only raise a frequency. So the members' own frequencies bound the frame's, unsolved.
    """
    inertia = inertia_up_to(structure, top)
    while not all(structure.truss[family.members[0]] for family in inertia.families):
        own = inertia.own_frequencies
        bound = own[count - 1] if len(own) >= count else np.inf
        if bound <= top * 1.001:
            break
        top = min(bound, GROWTH * max(top, own[0]))
        inertia = inertia_up_to(structure, top)
    return inertia


def _families(structure: Structure, top: float, with_mass: bool) -> list[Family]:
    families, first, to_local = [], structure.masses.size, structure.to_local
    for members in _alike(structure, with_mass):
        bar, rates = structure.bars[members[0]], structure.end_rates[members[0]]
        shapes = shapes_of(bar, rates, mesh_for(bar, rates, top))
        inner = first + np.arange(len(members) * (len(shapes.mass) - 12)).reshape(len(members), -1)
        to_shapes = np.tile(np.eye(len(shapes.mass)), (len(members), 1, 1))
        to_shapes[:, :12, :12] = to_local[members]
        families.append(Family(members, shapes, np.hstack([structure.freedoms[members], inner]), to_shapes))
        first += inner.size
    return families


def _alike(structure: Structure, with_mass: bool) -> list[Array]:
    groups = defaultdict(list)
    for member, bar in enumerate(structure.bars):
        if bool(bar.properties.density or bar.added_mass) == with_mass:
            curvature = None if bar.curvature is None else bar.curvature.tobytes()
            lie = None if bar.turns.all() else (bar.axes[:, bar.turns] ** 2).sum(axis=1).round(9).tobytes()
            form = (bar.properties, bar.length, bar.taper, curvature, lie, bar.foundation, bar.truss, bar.added_mass)
            groups[form, structure.end_rates[member].tobytes()].append(member)
    return [np.array(members) for members in groups.values()]
