"""The state along bars, as a polynomial on each panel."""

from typing import NamedTuple

import numpy as np

from analog.numerics import polynomials
from analog.numerics.arrays import Array


class Curves(NamedTuple):
    """The panels of a bar follow one another from its start to its end, and the bars ascend.

    The state is ux to rz in global axes, and then N, Vy, Vz, T, My, Mz in local axes. It may jump between panels.
    """

    bar: Array  # (panels,)
    start: Array  # (panels,): distances along the bar
    stop: Array
    state: Array  # (terms, 12, panels, columns): polynomials in the fraction of the panel

    def of_bar(self, bar: int) -> "Curves":
        """One bar's panels."""
        own = slice(*np.searchsorted(self.bar, [bar, bar + 1]))
        return Curves(self.bar[own], self.start[own], self.stop[own], self.state[:, :, own])

    def at(self, distances: Array, before: Array) -> Array:
        """One bar's state, shaped (12, distances, columns): just past a jump, unless the mask says `before`."""
        sides = (np.searchsorted(self.start, distances, side) for side in ("left", "right"))
        panel = np.maximum(np.where(before, *sides) - 1, 0)
        fractions = (distances - self.start[panel]) / (self.stop - self.start)[panel]
        return polynomials.evaluate(self.state[:, :, panel], fractions[:, None])
