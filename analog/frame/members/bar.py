"""One member, resolved into numbers: its line in space and its rigidities along it."""

from typing import NamedTuple, Protocol

import numpy as np

from analog.frame.members.profiles import SHAPES, Profile
from analog.numerics.arrays import Array
from analog.numerics.geometry import turning

TAPER_POWERS = {"solid": (2, 4, 4, 4, 2, 2), "lattice": (1, 2, 2, 2, 1, 1)}  # of a linear size, for the PROPERTIES
CAPACITIES = ("Np", "Mpy", "Mpz")


class SectionProperties(NamedTuple):
    """What a member is made of."""

    material_name: str
    alpha: float | None
    unit_weight: float | None
    rigidities: tuple[tuple[float, ...], ...]  # EA, GJ, EIy, EIz at the start and at the end
    areas: tuple[float, float] | None  # None where a section gives no area
    modulus: float = 1.0
    shear_flexibilities: tuple[tuple[float, ...], ...] = ((0.0, 0.0), (0.0, 0.0))  # 1/GAy and 1/GAz, or 0 for none
    profiles: tuple[Profile, Profile] | None = None  # at the start and at the end, where the shape is known
    has_inertia: bool = True  # a truss bar may have none; its EI then stands in for one, and drops out of every result
    capacities: tuple[tuple[float | None, ...], ...] = ((None,) * 3,) * 2  # the CAPACITIES at the start and at the end
    density: float = 0.0
    given_inertias: tuple[bool, bool] = (True, True)  # whether EIy and EIz are the section's own, not placeholders


class AxialForce(Protocol):
    """The tension along a member, which is smooth between its breaks."""

    @property
    def breaks(self) -> Array: ...

    def __call__(self, distances: Array) -> Array: ...


class Bar(NamedTuple):
    name: str
    length: float
    origin: Array  # like the length and the axes, that of the flexible part
    axes: Array  # at the start
    properties: SectionProperties
    taper: str | None
    curvature: Array | None
    foundation: float
    inextensible: bool
    turns: Array  # the global axes about which the frame's kind lets it turn, as a mask
    truss: bool = False
    way: int = 0  # +1 if it can only pull, and −1 if it can only push
    arms: Array | None = None  # (2, 3), local: the rigid offsets, from each node to the end of the flexible part
    axial_force: AxialForce | None = None  # set only where it is to change the bending
    arm_tensions: Array | None = None  # (2,): likewise
    added_mass: float = 0.0  # per length, beside that of its material

    def axes_at(self, distances: Array) -> Array:
        """The local axes at each distance."""
        if self.curvature is None:
            return np.broadcast_to(self.axes, (len(distances), 3, 3))
        return turning(self.curvature, distances) @ self.axes

    def points_at(self, distances: Array) -> Array:
        """The global coordinates at each distance."""
        if self.curvature is None:
            return self.origin + distances[:, None] * self.axes[0]
        chords = distances * np.sinc(np.linalg.norm(self.curvature) * distances / (2 * np.pi))
        return self.origin + chords[:, None] * self.axes_at(distances / 2)[:, 0]

    def rigidities_at(self, distances: Array) -> Array:
        """EA, GJ, EIy and EIz at each distance, shaped (n, 4)."""
        return self._between(np.array(self.properties.rigidities), slice(0, 4), distances)

    def shear_flexibilities_at(self, distances: Array) -> Array:
        """1/GAy and 1/GAz at each distance, shaped (n, 2)."""
        ends = np.array(self.properties.shear_flexibilities)
        shears = ends[0] > 0
        return shears / self._between(1 / np.where(shears, ends, 1.0), slice(4, 6), distances)

    def masses_at(self, distances: Array) -> Array:
        """The mass per length, and its rotary inertia about the bar's axis, at each distance, shaped (n, 2)."""
        A, _, *inertias = self.rigidities_at(distances).T / self.properties.modulus
        polar = np.zeros_like(A) if self.truss else np.dot(self.properties.given_inertias, inertias)
        return np.stack([self.properties.density * A + self.added_mass, self.properties.density * polar], axis=1)

    def sizes_at(self, distances: Array) -> Array:
        """The profile's sizes at each distance, shaped (sizes, n)."""
        assert self.properties.profiles is not None
        start, end = (np.array(profile.sizes)[:, None] for profile in self.properties.profiles)
        return start + (end - start) * distances / self.length

    def _between(self, ends: Array, which: slice, distances: Array) -> Array:
        """Values that follow some of the PROPERTIES, from those at the two ends."""
        start, end, along = ends[0], ends[1], distances[:, None] / self.length
        if self.taper is None:
            return np.broadcast_to(start, (len(distances), len(start)))
        if self.taper in TAPER_POWERS:
            powers = np.array(TAPER_POWERS[self.taper][which])
            return start * (1 - along + along * (end / start) ** (1 / powers)) ** powers
        assert self.properties.profiles is not None
        first, last = self.properties.profiles
        of_shape = SHAPES[first.shape].properties(*self.sizes_at(distances))[which].T
        return of_shape * ((1 - along) * start / first.properties[which] + along * end / last.properties[which])
