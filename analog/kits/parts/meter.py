"""The multimeter that every kit is designed for: 3½ digits, and 10 MΩ."""

import numpy as np

from analog.numerics.arrays import Array

METER_OHMS = 10e6
FINEST_DIGIT = 1e-4  # volts, on the 200 mV range


def resolution(volts: Array) -> Array:
    """The last digit of a 3½-digit meter on the best range for each voltage; the lowest range is 200 mV."""
    return 10.0 ** np.ceil(np.log10(np.maximum(np.abs(volts), 0.1) / 1999.5))


def displayed(volts: Array) -> Array:
    """Each voltage rounded to the meter's last digit."""
    digit = resolution(volts)
    return np.round(volts / digit) * digit


def is_credible_supply(volts: float) -> bool:
    """Whether a reading could be that of a bench supply."""
    return 0.1 <= volts <= 100
