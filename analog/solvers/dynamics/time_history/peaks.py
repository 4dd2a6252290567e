"""The peaks of many histories, each of which is a mix of the same few."""

from math import ceil

import numpy as np

from analog.numerics.arrays import Array

LEAST_TIMES, MOST_BLOCKS = 24, 500  # the times in a block, and the blocks in a history
AT_ONCE = 4000  # histories


class Histories:
    """The amounts of some shapes, (shapes, times), cut into blocks of time.

    An effect's value in the middle of a block bounds all its others there, so most blocks need no closer look.
    """

    def __init__(self, amounts: Array) -> None:
        self._count = amounts.shape[1]
        self._width = max(LEAST_TIMES, ceil(self._count / MOST_BLOCKS))
        firsts = np.arange(0, self._count, self._width)
        self._amounts = amounts
        self._middles = np.minimum(firsts + self._width // 2, self._count - 1)
        self._samples = amounts[:, self._middles]
        above = np.maximum.reduceat(amounts, firsts, axis=1) - self._samples
        below = self._samples - np.minimum.reduceat(amounts, firsts, axis=1)
        self._reaches = np.maximum(above, below)

    def highest(self, effects: Array) -> tuple[Array, Array]:
        """The largest size that any effect of a group reaches, and the number of that time.

        The effects are those of a unit of each shape, shaped (groups, effects, shapes).
        """
        rows = effects.reshape(-1, effects.shape[2])
        groups, members = effects.shape[:2]
        sampled = np.abs(rows @ self._samples)
        peaks, instants = sampled.max(axis=1), self._middles[sampled.argmax(axis=1)]
        to_beat = peaks.reshape(groups, members).max(axis=1).repeat(members)
        hopeful = np.ascontiguousarray((sampled + np.abs(rows) @ self._reaches > to_beat[:, None]).T)
        for block in np.flatnonzero(hopeful.any(axis=1)):
            some = np.flatnonzero(hopeful[block])
            first = block * self._width
            sizes = np.abs(rows[some] @ self._amounts[:, first : first + self._width])
            higher = np.flatnonzero(sizes.max(axis=1) > peaks[some])
            when = sizes[higher].argmax(axis=1)
            peaks[some[higher]] = sizes[higher, when]
            instants[some[higher]] = first + when
        best = members * np.arange(groups) + peaks.reshape(groups, members).argmax(axis=1)
        return peaks[best], instants[best]


def peaks_of(effects: Array, amounts: Array) -> Array:
    """The largest size that each effect reaches, for amounts of the shapes that are shaped (shapes, times)."""
    rows, histories = effects.reshape(-1, len(amounts)), Histories(amounts)
    peaks, live = np.zeros(len(rows)), np.flatnonzero(rows.any(axis=1))
    for first in range(0, len(live), AT_ONCE):
        some = live[first : first + AT_ONCE]
        peaks[some] = histories.highest(rows[some, None])[0]
    return peaks.reshape(effects.shape[:-1])
