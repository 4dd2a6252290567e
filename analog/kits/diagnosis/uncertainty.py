"""How far a sound board's parts, supply and readings may be from their nominal values, for any kind of sheet."""

from collections.abc import Sequence

import numpy as np

from analog.kits.diagnosis.bench import Reading
from analog.kits.parts.assembly import SUPPLY
from analog.kits.parts.meter import displayed, is_credible_supply, resolution
from analog.numerics.arrays import Array

METER_ERROR = 1.5e-3  # of a reading, beyond its last digit
EVEN_SPREAD = 0.62  # the standard deviation of a part's value, over its tolerance: a little above 1/√3
LEAST_SCATTER = 0.002  # of a conductance: contacts
SUPPLY_SCATTER = 0.5  # any steady supply will do
ANY_VALUE = 1.5  # the scatter of the logarithm of a wrong resistor's value
HIGH_RANGES = (0.1, 0.01, 0.001)  # the last digits of the 200, 20 and 2 V ranges
LEAST_NOUGHTS = 3  # so many come by chance once in a thousand sheets


def reading_error(volts: Array, supply: float, digit: float) -> Array:
    """The standard error of each reading that is the meter's own, if it never showed less than `digit`."""
    return METER_ERROR * np.abs(volts) + np.maximum(resolution(volts), digit) / 2 + 1e-5 * supply


def last_digit(volts: Array, expected: Array) -> float:
    """That of the one range on which the whole sheet was read; or 0, if lower ones were used where they could be.

    Noughts at the end of a reading count as evidence only where others were to be expected.
    """
    for digit in HIGH_RANGES:
        is_telling = ~_is_multiple(displayed(expected), digit) & (resolution(volts) < digit / 2)
        noughts = np.log10(digit / resolution(volts[is_telling])).round()
        if _is_multiple(volts, digit).all() and len(noughts) > 1 and noughts.sum() >= LEAST_NOUGHTS:
            return digit
    return 0.0


def _is_multiple(volts: Array, digit: float) -> Array:
    return np.abs(volts - digit * np.round(volts / digit)) < 1e-6 * digit


def part_scatter(tolerance: float) -> float:
    """The standard deviation of the logarithm of a sound resistor's value. `tolerance` is in per cent."""
    return float(np.hypot(EVEN_SPREAD * tolerance / 100, LEAST_SCATTER))


def supply_of(readings: Sequence[Reading], volts: Array, nominal: float) -> float:
    """The reading of the supply that the other readings bear out best; without a credible one, the kit's own."""
    taken = list(zip(readings, volts, strict=True))
    credible = [value for reading, value in taken if reading.probe == SUPPLY and is_credible_supply(value)]
    ratios = [value / reading.expected for reading, value in taken if abs(reading.expected) > 1e-3]
    implied = nominal * np.median(ratios) if ratios else nominal
    return float(min(credible, key=lambda value: abs(value - implied), default=nominal))
