"""Ways to cut a stretch of a bar into panels."""

import numpy as np

from analog.numerics.arrays import Array

PHASE_PER_PANEL = 1.5  # radians; collocation of order 16 is then exact to round-off
DECAYED = 36.0  # e⁻³⁶ is round-off


def waves(start: float, stop: float, wavenumber: float, phase: float = PHASE_PER_PANEL) -> Array:
    """Inner cuts for a solution that oscillates throughout."""
    count = max(1, int(np.ceil(wavenumber * (stop - start) / phase)))
    return np.linspace(start, stop, count + 1)[1:-1]


def layers(start: float, stop: float, rate: float, phase: float = PHASE_PER_PANEL) -> Array:
    """Inner cuts for a solution that dies away from both ends at the given rate, however long the stretch."""
    half = rate * (stop - start) / 2
    if half <= DECAYED:
        return waves(start, stop, rate, phase)
    depths = np.concatenate([np.arange(phase, DECAYED, phase), np.geomspace(DECAYED, half, 6)[:-1]]) / rate
    return np.concatenate([start + depths, stop - depths])
