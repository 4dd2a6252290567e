"""The loads that act along members."""

from typing import NamedTuple

import numpy as np

from analog.frame.members.bar import Bar
from analog.numerics.arrays import Array, gauss


class SpanLoads(NamedTuple):
    """Loads on members, one row each. A spread load is a parabola, since the weight of a solid taper is one."""

    member: Array
    case: Array
    start: Array
    stop: Array
    concentrated: Array
    local: Array
    values: Array  # (loads, 3, 6): forces and moments at the start, middle and stop

    def take(self, rows: Array | list[int]) -> "SpanLoads":
        return SpanLoads(*(column[rows] for column in self))

    def at(self, fractions: Array) -> Array:
        """Each load's values at fractions of its own extent, shaped (loads, points, 6)."""
        t = np.broadcast_to(fractions, (len(self.member), fractions.shape[-1]))
        return np.stack([(1 - t) * (1 - 2 * t), 4 * t * (1 - t), t * (2 * t - 1)], axis=-1) @ self.values

    def lumped(self, count: int) -> tuple[Array, Array]:
        """Each load as concentrated ones at Gauss points: distances (loads, count) and values (loads, count, 6)."""
        points, weights = gauss(count)
        extent = self.stop - self.start
        shares = np.where(self.concentrated, 1.0, extent)[:, None] * weights
        return self.start[:, None] + extent[:, None] * points, self.at(points) * shares[..., None]

    def in_local_axes(self, values: Array, axes: Array) -> Array:
        """Values shaped (loads, points, 6) in the local axes at those points, (loads or 1, points or 1, 3, 3)."""
        turned = (values.reshape(*values.shape[:2], 2, 3) @ axes.mT).reshape(values.shape)
        return np.where(self.local[:, None, None], values, turned)

    def in_global_axes(self, values: Array, axes: Array) -> Array:
        """The same in global axes."""
        turned = (values.reshape(*values.shape[:2], 2, 3) @ axes).reshape(values.shape)
        return np.where(self.local[:, None, None], turned, values)

    def lumped_globally(self, bar: Bar, count: int) -> tuple[Array, Array]:
        """As `lumped`, for loads that are all on one bar, with the values in global axes."""
        distances, values = self.lumped(count)
        return distances, self.in_global_axes(values, bar.axes_at(distances.ravel()).reshape(*distances.shape, 3, 3))
