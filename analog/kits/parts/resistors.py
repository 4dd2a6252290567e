"""Stock resistors: the values to be had, the best one or two for a wanted value, and their colour bands.

`Resistor` and `Branch` are stored in kit.json, so a change to their fields needs a new format version.
"""

from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from msgspec import Struct

from analog.numerics.arrays import Array

LOWEST, HIGHEST = 100.0, 1e6  # ohms
USUAL_TOLERANCE = {"E12": 10.0, "E24": 5.0, "E96": 1.0}  # per cent
DIGIT_COLOURS = ("black", "brown", "red", "orange", "yellow", "green", "blue", "violet", "grey", "white")
TOLERANCE_COLOURS = {
    0.05: "orange",
    0.1: "violet",
    0.25: "blue",
    0.5: "green",
    1: "brown",
    2: "red",
    5: "gold",
    10: "silver",
}
FAIR_SHARE = 0.2  # of a pair's value: with less, a part could be wrong and never be noticed


class Resistor(Struct, frozen=True):
    name: str
    ohms: float
    nodes: tuple[str, str]


class Branch(Struct, frozen=True):
    """What lies between two nodes: one resistor, or two in series or in parallel."""

    nodes: tuple[str, str]  # the ground, if it is one of them, comes second
    resistors: list[Resistor]
    stands_for: str

    @property
    def in_series(self) -> bool:
        return self.resistors[0].nodes != self.nodes

    def conductance(self, values: list[Any] | None = None) -> Any:
        """With the nominal values, or with the given ones, which may be arrays."""
        values = values or [resistor.ohms for resistor in self.resistors]
        return 1 / sum(values) if self.in_series else sum(1 / ohms for ohms in values)


class Choice(NamedTuple):
    """The stock values, in ohms, of one resistor or of two."""

    values: tuple[float, ...]
    in_series: bool

    @property
    def ohms(self) -> float:
        return sum(self.values) if self.in_series else 1 / sum(1 / ohms for ohms in self.values)

    def branch(self, nodes: tuple[str, str], names: Iterator[str], stands_for: str) -> Branch:
        """These resistors between two nodes, each with the next of the `names`."""
        own_names = [next(names) for _ in self.values]
        if self.in_series and len(self.values) == 2:
            middle = f"after_{own_names[0].lower()}"
            ends = [(nodes[0], middle), (middle, nodes[1])]
        else:
            ends = [nodes] * len(self.values)
        return Branch(nodes, list(map(Resistor, own_names, self.values, ends)), stands_for)


@cache
def stock_values(series: str) -> Array:
    """Every value of the series that a kit may use, ascending."""
    import eseries

    return np.round(list(eseries.erange(eseries.ESeries[series], LOWEST, HIGHEST)))


@cache
def _stock_pairs(series: str) -> tuple[Array, Array, Array]:
    """Of every pair: the smaller value, the larger, and their ohms in series and in parallel, shaped (2, pairs)."""
    values = stock_values(series)
    first, second = (values[index] for index in np.triu_indices(len(values)))
    return first, second, np.array([first + second, first * second / (first + second)])


def choose(ohms: float, series: str, closeness: float) -> Choice:
    """One part if it is within `closeness` of the value; else two of like size; else the best that two can do."""
    values = stock_values(series)
    single = values[np.abs(values / ohms - 1).argmin()]
    if abs(single / ohms - 1) <= closeness:
        return Choice((float(single),), True)
    first, second, combined = _stock_pairs(series)
    errors = np.abs(combined / ohms - 1)
    fair = np.where(first >= FAIR_SHARE * combined[0], errors, np.inf)
    errors = fair if fair.min() <= closeness else errors
    if errors.min() >= abs(single / ohms - 1):
        return Choice((float(single),), True)
    parallel, pair = np.unravel_index(errors.argmin(), errors.shape)
    return Choice((float(first[pair]), float(second[pair])), not parallel)


def colour_bands(ohms: float, series: str, tolerance: float) -> list[str]:
    """The digits, the multiplier and the tolerance. E96 values and close tolerances take three digits."""
    written = f"{ohms:.0f}"
    count = 3 if series == "E96" or tolerance < 2 else 2
    digits = [DIGIT_COLOURS[int(digit)] for digit in written[:count]]
    return [*digits, DIGIT_COLOURS[len(written) - count], *filter(None, [TOLERANCE_COLOURS.get(tolerance)])]


def ohms_text(ohms: float) -> str:
    """Such as "4.75 kΩ"."""
    factor, prefix = next((pair for pair in ((1e6, "M"), (1e3, "k")) if ohms >= pair[0] * 0.9995), (1.0, ""))
    return f"{float(f'{ohms / factor:.3g}'):g} {prefix}Ω"


def farads_text(farads: float) -> str:
    """Such as "100 nF"."""
    factor, prefix = next((pair for pair in ((1e-6, "µ"), (1e-9, "n")) if farads >= pair[0] * 0.9995), (1e-12, "p"))
    return f"{float(f'{farads / factor:.3g}'):g} {prefix}F"
