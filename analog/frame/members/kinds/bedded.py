"""Members on a Winkler foundation, which presses back along local z: Fz′ gains k·uz."""

from itertools import pairwise

import numpy as np

from analog.frame.members.bar import Bar
from analog.frame.members.panels import PHASE_PER_PANEL, layers
from analog.numerics.arrays import Array


def applies(bar: Bar) -> bool:
    return bar.foundation > 0


def terms(bar: Bar, distances: Array) -> Array:
    matrix = np.zeros((12, 12))
    matrix[8, 2] = bar.foundation
    return matrix


def cuts(bar: Bar, breaks: Array) -> Array:
    rate = decay_rate(bar)  # the waves go as exp(±(1 ± i)·rate·x), so their phase turns √2 times as fast
    return np.concatenate([layers(start, stop, rate, PHASE_PER_PANEL / 2**0.5) for start, stop in pairwise(breaks)])


def decay_rate(bar: Bar) -> float:
    """(k/4EI)^¼"""
    return (bar.foundation / (4 * bar.properties.rigidities[0][2])) ** 0.25
