"""Joining columns of components, by a method that cannot fail.

Tracks on the front run across, and those on the back run down. In a column, each net has one trunk on the back, under
the components or to their right, and each of its pads has a stub on the front that ends in a via on that trunk. A net
in several columns also has a bus on the front, above or below them all, to which its trunks go on. Trunks and buses
take the first free slots, and a column or the board grows when there are none.
"""

from collections import defaultdict
from itertools import count
from math import ceil, floor, inf
from statistics import fmean
from typing import NamedTuple

from analog.kits.printed_board.components import RAILS, Component
from analog.kits.printed_board.footprints import Box, Pad, Point

FRONT, BACK = "F.Cu", "B.Cu"
CLEARANCE = 0.2
TRACK_WIDTH = 0.5
VIA_DIAMETER, VIA_DRILL = 0.6, 0.3
SLOT_PITCH = 0.85  # a via and the clearance, with a little to spare
FIRST_TRUNK = 1.7  # from a column's left pads: beyond them, and beyond the stubs' bends
COLUMN_GAP = 2.0  # from a column's last label or trunk to the next one's left pads
RAIL_TRUNK_SLOTS, RAIL_BUS_SLOTS = 2, 4  # the rails carry the whole board's current


class Placed(NamedTuple):
    component: Component
    x: float
    y: float


class Track(NamedTuple):
    net: str
    layer: str
    start: Point
    end: Point
    width: float = TRACK_WIDTH


class Via(NamedTuple):
    net: str
    at: Point


class Layout(NamedTuple):
    placed: list[Placed]
    tracks: list[Track]
    vias: list[Via]
    extent: Box


class _Trunk(NamedTuple):
    net: str
    x: float
    width: float
    pads: list[Pad]  # in the board's coordinates


class _Channel:
    """Slots side by side, and the stretches of each that are taken."""

    def __init__(self) -> None:
        self._taken: dict[int, list[tuple[float, float]]] = defaultdict(list)

    def block(self, offset: float, along: float, radius: float) -> None:
        """Keep tracks and vias away from a pad whose centre is `offset` from the first slot."""
        reach = radius + SLOT_PITCH - VIA_DIAMETER / 2
        for slot in range(ceil((offset - reach) / SLOT_PITCH), floor((offset + reach) / SLOT_PITCH) + 1):
            self._taken[slot].append((along - radius, along + radius))

    def take(self, start: float, end: float, slots: int) -> tuple[float, float]:
        """The offset from the first slot, and the width, of a track in the first run of slots that is free."""
        width = TRACK_WIDTH + (slots - 1) * SLOT_PITCH
        margin = max(width, VIA_DIAMETER) / 2 + CLEARANCE
        start = start - margin
        end = end + margin
        run = 0
        for last in count():
            run = run + 1 if all(high < start or end < low for low, high in self._taken[last]) else 0
            if run == slots:
                break
        for slot in range(last + 1 - slots, last + 1):
            self._taken[slot].append((start, end))
        return (last - (slots - 1) / 2) * SLOT_PITCH, width


def route(columns: list[list[Component]]) -> Layout:
    """The columns side by side, hanging from y = 0, with every net joined."""
    height = max(sum(component.height for component in column) for column in columns)
    stacks = [_stacked(column) for column in columns]
    upward = _bus_sides(stacks, height)
    placed = []
    trunks = []
    left = 0.0
    for stack in stacks:
        column = [each._replace(x=left) for each in stack]
        own = _trunks(column, upward)
        placed += column
        trunks += own
        ends = [left + each.component.right for each in column] + [trunk.x + trunk.width / 2 for trunk in own]
        left = max(ends) + COLUMN_GAP
    buses = _buses(trunks, upward, height)
    tracks = list(buses.values())
    vias = []
    for trunk in trunks:
        levels = [pad.y + pad.drop for pad in trunk.pads]
        if trunk.net in buses:
            levels.append(buses[trunk.net].start[1])
        tracks.append(Track(trunk.net, BACK, (trunk.x, min(levels)), (trunk.x, max(levels)), trunk.width))
        tracks += [track for pad in trunk.pads for track in _stub(pad, trunk)]
        vias += [Via(trunk.net, (trunk.x, y)) for y in levels]
    edges = [0, height, *(bus.start[1] + side * bus.width / 2 for bus in buses.values() for side in (-1, 1))]
    leftmost = min(component.footprint.courtyard.left for component in columns[0])
    return Layout(placed, tracks, vias, Box(leftmost, min(edges), left - COLUMN_GAP, max(edges)))


def _stacked(column: list[Component]) -> list[Placed]:
    stack = []
    top = 0.0
    for component in column:
        stack.append(Placed(component, 0.0, top - component.footprint.courtyard.top))
        top += component.height
    return stack


def _bus_sides(stacks: list[list[Placed]], height: float) -> dict[str, bool]:
    """For each net in more than one column, whether its pads are nearer the top than the bottom."""
    levels: dict[str, dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
    for number, stack in enumerate(stacks):
        for each in stack:
            for net in each.component.nets:
                levels[net][number].append(each.y)
    return {
        net: net in RAILS or fmean(min(ys) + max(ys) for ys in by_column.values()) < height
        for net, by_column in levels.items()
        if len(by_column) > 1
    }


def _trunks(column: list[Placed], upward: dict[str, bool]) -> list[_Trunk]:
    channel = _Channel()
    first = column[0].x + FIRST_TRUNK
    pads: dict[str, list[Pad]] = defaultdict(list)
    for component, x, y in column:
        for pad, net in zip(component.footprint.pads, component.nets, strict=True):
            pads[net].append(pad._replace(x=x + pad.x, y=y + pad.y))
            channel.block(x + pad.x - first, y + pad.y, pad.diameter / 2)
    stretches = {}
    for net, own in pads.items():
        ends = [pad.y + pad.drop for pad in own] + ([-inf if upward[net] else inf] if net in upward else [])
        if len(ends) > 1:
            stretches[net] = (min(ends), max(ends))
    trunks = []
    for net in sorted(stretches, key=lambda net: (net not in RAILS, stretches[net])):
        offset, width = channel.take(*stretches[net], RAIL_TRUNK_SLOTS if net in RAILS else 1)
        trunks.append(_Trunk(net, first + offset, width, pads[net]))
    return trunks


def _buses(trunks: list[_Trunk], upward: dict[str, bool], height: float) -> dict[str, Track]:
    crossings: dict[str, list[float]] = {net: [] for net in upward}
    for trunk in trunks:
        if trunk.net in upward:
            crossings[trunk.net].append(trunk.x)
    above = _Channel()
    below = _Channel()
    buses = {}
    for net in sorted(crossings, key=lambda net: (net not in RAILS, crossings[net])):
        start, end = min(crossings[net]), max(crossings[net])
        offset, width = (above if upward[net] else below).take(start, end, RAIL_BUS_SLOTS if net in RAILS else 1)
        y = -SLOT_PITCH - offset if upward[net] else height + SLOT_PITCH + offset
        buses[net] = Track(net, FRONT, (start, y), (end, y), width)
    return buses


def _stub(pad: Pad, trunk: _Trunk) -> list[Track]:
    bend = (pad.x + pad.drop, pad.y + pad.drop)
    along = Track(trunk.net, FRONT, bend, (trunk.x, bend[1]))
    return [Track(trunk.net, FRONT, (pad.x, pad.y), bend), along] if pad.drop else [along]
