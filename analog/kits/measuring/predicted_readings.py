"""The readings that a board with given parts is predicted to give.

Nothing here is a result: it is the model against which measurements are interpreted.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analog.kits.measuring.kit import Board
from analog.kits.parts.assembly import SUPPLY
from analog.kits.parts.meter import METER_OHMS
from analog.numerics.arrays import Array
from analog.spice.deck import GROUND

LEAK = 1e-10  # siemens from every node to the ground, so that a floating one has a voltage


@dataclass(frozen=True)
class BoardModel:
    """Nodes are numbers, and 0 is the ground. The `values` are the resistors', the feed's and then the supplies."""

    nodes: int  # how many there are
    ends: Array  # (resistors, 2)
    values: Array  # siemens, and volts for the supplies
    fed: Array  # (readings,): the node at the moving lead
    probe: Array  # (readings,): the node at the meter's red lead, or the ground if that is at the supply
    at_supply: Array  # (readings,), a mask
    supply_of: Array  # (readings,): which of the values is the supply at the time

    def with_values(self, values: Array) -> "BoardModel":
        return replace(self, values=values)

    @cached_property
    def ohms(self) -> Array:
        """The resistance matrix, with zeros for the ground."""
        size = self.nodes
        places = self.ends[:, 0] * size + self.ends[:, 1]
        links = np.bincount(places, self.values[: len(self.ends)], size * size).reshape(size, size)
        links = links + links.T
        ohms = np.zeros((size, size))
        ohms[1:, 1:] = np.linalg.inv((np.diag(links.sum(axis=1) + LEAK) - links)[1:, 1:])
        return ohms

    @cached_property
    def volts(self) -> Array:
        """What the meter shows."""
        return self._shown * (self.at_supply + self._transfer / self._loop)

    @cached_property
    def slopes(self) -> Array:
        """The readings' derivatives by the logarithm of each value, shaped (readings, values)."""
        count = len(self.ends)
        (at_feed, at_meter) = self._across
        ratio = self._transfer / self._loop
        slopes = np.zeros((len(self.fed), len(self.values)))
        slopes[:, :count] = (self.values[:count, None] * at_feed * (ratio * at_feed - at_meter)).T
        slopes[:, count] = ratio / self.values[count]
        slopes *= (self._shown / self._loop)[:, None]
        slopes[np.arange(len(slopes)), self.supply_of] = self.volts
        return slopes

    @cached_property
    def _transfer(self) -> Array:
        return self.ohms[self.probe, self.fed]

    @cached_property
    def _loop(self) -> Array:
        return 1 / self.values[len(self.ends)] + self.ohms.diagonal()[self.fed]

    @cached_property
    def _shown(self) -> Array:
        """The supply, less the share that the meter's own current costs."""
        source = self.ohms.diagonal()[self.probe] - self._transfer**2 / self._loop
        return self.values[self.supply_of] / (1 + np.abs(source) / METER_OHMS)

    @cached_property
    def _across(self) -> tuple[Array, Array]:
        """Each resistor's voltage for an ampere through the feed, and through the meter: (resistors, readings)."""
        first, second = self.ohms.take(self.ends.T, axis=0)
        across = first - second
        return across.take(self.fed, axis=1), across.take(self.probe, axis=1)


def board_model(
    board: Board,
    resistors: Sequence[tuple[Sequence[str], float]],
    readings: Sequence[tuple[str, str]],
    supply_of: Array,
) -> BoardModel:
    """`resistors` holds nodes and siemens, and `readings` the fed node and the probe."""
    nodes = [node for pair, _ in resistors for node in pair]
    nodes += [node for pair in readings for node in pair]
    index = {GROUND: 0, SUPPLY: 0}
    numbers = np.array([index.setdefault(node, len(index) - 1) for node in nodes])
    pairs = numbers.reshape(-1, 2)
    ends = pairs[: len(resistors)]
    fed, probe = pairs[len(resistors) :].T
    supplies = [board.supply] * (supply_of.max() + 1)
    values = np.array([*(siemens for _, siemens in resistors), 1 / board.feed.ohms, *supplies])
    at_supply = np.array([probe == SUPPLY for _, probe in readings])
    return BoardModel(len(index) - 1, ends, values, fed, probe, at_supply, len(ends) + 1 + supply_of)


def supplies_of(readings: Sequence[tuple[str, str]]) -> Array:
    """For each reading, the number of its supply: one for all, unless the supply is read at every step."""
    steps = {fed: number for number, fed in enumerate(dict.fromkeys(fed for fed, _ in readings))}
    each_its_own = len(steps) > 2 and sum(probe == SUPPLY for _, probe in readings) == len(steps)
    return np.array([steps[fed] if each_its_own else 0 for fed, _ in readings])
