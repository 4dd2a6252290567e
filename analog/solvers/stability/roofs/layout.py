"""An arch-and-purlin roof (Czulak, 1960), with its span and its arches' stiffness as the units."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from analog.numerics.arrays import Array


class RoofMode(NamedTuple):
    """A critical Ω, and the mode at points on each arch: the arrays are shaped (arches, points)."""

    omega: float
    positions: Array  # as fractions of the span
    vertical: Array
    horizontal: Array


@dataclass(frozen=True)
class RoofLayout:
    shape: str
    arches: int
    length_ratio: float
    stiffness_ratio: float
    rise: float
    purlins: int

    @property
    def spacing(self) -> float:
        """β"""
        return self.length_ratio / (self.arches + 1)

    @property
    def rises(self) -> Array:
        """ζ of each arch."""
        steps = np.arange(1, self.arches + 1) / (self.arches + 1)
        return self.rise * (steps if self.shape == "conoid" else np.ones_like(steps))

    @property
    def purlin_positions(self) -> Array:
        """ξ of the purlins, without the two at the springings, which do not move."""
        return np.linspace(0, 1, self.purlins)[1:-1]

    @property
    def thrusts(self) -> Array:
        """Each arch's horizontal thrust for Ω = 1, under its share ρ of the load on the continuous purlins."""
        D, T = self._three_moments
        shares = 1 - D @ np.linalg.solve(T, np.ones(self.arches)) / 2
        return shares * self.spacing / (8 * self.rises)

    @property
    def purlin_springs(self) -> Array:
        """Each purlin's stiffness against the arches' vertical movements, shaped (purlins, arches, arches)."""
        D, T = self._three_moments
        beta, xi = self.spacing, self.purlin_positions
        climb = 4 * self.rise / (self.arches + 1) * xi * (1 - xi) if self.shape == "conoid" else np.zeros_like(xi)
        cosines = beta / np.hypot(beta, climb)
        return self.stiffness_ratio / beta**3 * cosines[:, None, None] * 6 * (D @ np.linalg.solve(T, D))

    def classes(self, held: frozenset[int] = frozenset()) -> dict[str, Array]:
        """The patterns along the roof that do not mix, each as orthonormal columns over the arches.

        `held` arches, counted from 1, are kept still.
        """
        moving = np.eye(self.arches)[:, [arch for arch in range(self.arches) if arch + 1 not in held]]
        if self.shape == "conoid" or held != {self.arches + 1 - arch for arch in held}:
            return {"lowest": moving}
        near_half = moving[:, : (moving.shape[1] + 1) // 2]
        patterns = {"symmetric": near_half + near_half[::-1], "asymmetric": near_half - near_half[::-1]}
        patterns = {name: columns[:, columns.any(axis=0)] for name, columns in patterns.items()}
        return {name: columns / np.linalg.norm(columns, axis=0) for name, columns in patterns.items() if columns.size}

    @property
    def _three_moments(self) -> tuple[Array, Array]:
        own = np.eye(self.arches)
        beside = np.eye(self.arches, k=1) + np.eye(self.arches, k=-1)
        return beside - 2 * own, beside + 4 * own
