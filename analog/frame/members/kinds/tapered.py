"""Tapers. The rigidities follow sizes that vary linearly, which the common equations allow for.

The closed forms lose their digits as the taper vanishes; panels do not.
"""

import numpy as np

from analog.frame.members.bar import TAPER_POWERS, Bar
from analog.numerics.arrays import Array

GROWTH_PER_PANEL = 1.3  # of the linear size


def applies(bar: Bar) -> bool:
    return bar.taper is not None


def terms(bar: Bar, distances: Array) -> Array:
    return np.zeros((12, 12))


def cuts(bar: Bar, breaks: Array) -> Array:
    """Panels that shrink towards the thin end, for the sizes that fall and rise the most."""
    if bar.taper in TAPER_POWERS:
        start, end = np.hstack([bar.properties.rigidities, 1 / np.maximum(bar.properties.shear_flexibilities, 1e-300)])
        ratios = (end / start) ** (1 / np.array(TAPER_POWERS[bar.taper]))
    else:
        start, end = bar.sizes_at(np.array([0.0, bar.length])).T
        ratios = end / start
    fractions: list[float] = []
    for ratio in (min(ratios.min(), 1.0), max(ratios.max(), 1.0)):
        count = int(np.ceil(abs(np.log(ratio)) / np.log(GROWTH_PER_PANEL)))
        fractions += [(ratio ** (k / count) - 1) / (ratio - 1) for k in range(1, count)]
    return bar.length * np.array(fractions)
