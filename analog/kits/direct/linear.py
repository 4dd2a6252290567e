"""A board's nodal equations with linear op-amps. They guide the design, and never give a result."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from analog.kits.direct.chip import LT1014
from analog.kits.direct.kit import Amplifier, DirectBoard
from analog.kits.parts.assembly import SUPPLY
from analog.numerics.arrays import Array
from analog.spice.deck import GROUND

SHORT = 1e-9  # ohms
LEAK = 1e-12  # siemens from each node to the ground, for a board on which something floats

Pair = tuple[str, str]


class Response(NamedTuple):
    """For a supply of one volt."""

    volts: Array  # (readings,)
    by_conductance: Array  # (readings, links): per relative change of each
    by_offset: Array  # (readings, amplifiers): per volt
    across_links: Array  # (links,)
    resistance: Array  # (readings,): what the meter sees


def links_of(board: DirectBoard) -> tuple[list[Pair], Array]:
    """Each resistor's nodes, and its marked conductance."""
    return [part.nodes for part in board.resistors], 1 / np.array([part.ohms for part in board.resistors])


def response(
    links: list[Pair],
    siemens: Array,
    amplifiers: list[Amplifier],
    shorts: list[Pair],
    read: list[Pair],
    held: Mapping[str, float] = MappingProxyType({}),
) -> Response:
    """The voltage of each pair in `read`, and how it depends on the parts. `held` are saturated op-amps' outputs."""
    pins = [node for each in amplifiers for node in (each.plus, each.minus, each.out)]
    nodes = dict.fromkeys([GROUND, SUPPLY, *pins, *(node for pair in (*links, *shorts, *read) for node in pair)])
    index = {node: number for number, node in enumerate(nodes)}
    identity = np.eye(len(index))

    def across(pairs: list[Pair]) -> Array:
        ends = np.array([[index[node] for node in pair] for pair in pairs], dtype=int).reshape(-1, 2)
        return (identity[ends[:, 0]] - identity[ends[:, 1]])[:, 1:]

    # Each source or op-amp passes an unknown current through one pair of nodes, and sets the voltage of another.
    incidence = across(links)
    passing = across([(SUPPLY, GROUND), *shorts, *((each.out, GROUND) for each in amplifiers)])
    setting = across(
        [
            (SUPPLY, GROUND),
            *shorts,
            *((each.out, GROUND) if each.name in held else (each.minus, each.plus) for each in amplifiers),
        ]
    )
    conductance = incidence.T @ (siemens[:, None] * incidence) + LEAK * np.eye(len(index) - 1)
    setting[1 + len(shorts) :] += passing[1 + len(shorts) :] / LT1014.gain
    slack = np.diag([0.0] + [-SHORT] * (len(setting) - 1))  # so that a miswired board still solves
    inverse = np.linalg.inv(np.block([[conductance, passing.T], [setting, slack]]))
    count = len(conductance)
    sources = np.array([1.0, *(0.0 for _ in shorts), *(held.get(each.name, 0.0) for each in amplifiers)])
    voltages = inverse[:count, count:] @ sources
    meter = across(read)
    readings = meter @ inverse[:count]
    transfer = readings[:, :count] @ incidence.T
    drops = incidence @ voltages
    by_offset = readings[:, count + 1 + len(shorts) :]
    resistance = np.sum(readings[:, :count] * meter, axis=1)
    return Response(meter @ voltages, -transfer * siemens * drops, by_offset, drops, resistance)
