"""Paths for the wires of a board that keep off the holes in use, their lengths, and room for the wires' names."""

from collections.abc import Iterable
from functools import cache
from itertools import pairwise, product

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from analog.kits.layout.holes import HEIGHTS, Hole
from analog.kits.layout.placement import Placement
from analog.numerics.arrays import Array

STEP = 0.5  # pitches between the lanes in which wires run
CORNER = np.array([-0.5, -10.0])
SHAPE = (132, 41)
PLACES = np.arange(2 * SHAPE[0] * SHAPE[1]).reshape(2, *SHAPE)  # heading along a row or a column, at each point
BODY = 1.5  # half the length of a resistor's, which bears its name
# Costs, where a step along a free lane costs 1.
HOLE = 1e5
PART = 10.0
ALONG_A_WIRE = 40.0
ALONG_A_RAIL = 60.0
ACROSS_A_WIRE = 3.0
BEND = 3.0
BESIDE_A_HOLE = 1.0
BESIDE_A_PART = 1.5
RAIL_LANES = np.abs(CORNER[1] + STEP * np.arange(SHAPE[1])) >= 7.5  # with all that is printed beside them


def points_of(holes: Iterable[Hole], board: int) -> Array:
    """Of those on the given board, in pitches."""
    return np.array([(hole.column, HEIGHTS[hole.row]) for hole in holes if hole.board == board], dtype=float)


def wire_lengths(placement: Placement) -> dict[str, float]:
    """In pitches, as drawn. One between two boards goes along the rows and columns."""
    lengths = {name: first.distance(second) for name, (first, second) in placement.wires.items()}
    for board in range(1, placement.boards + 1):
        paths = Routes(placement, board).paths
        lengths |= {name: float(np.abs(np.diff(path, axis=0)).sum()) for name, path in paths.items() if len(path) > 1}
    return lengths


class Routes:
    """The `paths` of one board's wires, by name. That of a wire to another board is its one end here.

    Props and short wires go first, so that they run straight. Points are in pitches.
    """

    def __init__(self, placement: Placement, board: int) -> None:
        self._things = np.zeros(SHAPE)
        self._wires = np.zeros((2, *SHAPE))  # those that run along a row, and along a column
        self._lettered: list[tuple[Array, Array, float]] = []  # each rectangle's centre, half size and cost
        for holes in (*placement.parts.values(), *placement.jumpers, placement.lead_holes):
            for point in points_of(holes, board):
                self._block(point, point, HOLE)
                self._block(point - STEP, point + STEP, BESIDE_A_HOLE)
        for legs in placement.rigid_parts.values():
            if len(points := points_of(legs, board)):
                low, high = points.min(axis=0), points.max(axis=0)
                self._block(low, high, PART)
                self._block(low - STEP, high + STEP, BESIDE_A_PART)
                if (high - low).sum() > 2 * BODY:  # a wire may cross a leg, but not the body
                    middle, half = (low + high) / 2, np.where(high > low, BODY, 0)
                    self._block(middle - half, middle + half, HOLE / 10)
                    self._lettered.append((middle, np.maximum(half, 0.3), HOLE / 4))
        self.paths: dict[str, Array] = {}
        short_first = sorted(placement.wires.items(), key=lambda wire: wire[1][0].distance(wire[1][1]))
        for name, ends in sorted(short_first, key=lambda wire: wire[0] not in placement.props):
            if len(here := points_of(ends, board)):
                self.paths[name] = self._route(*here) if len(here) == 2 else here

    def _block(self, low: Array, high: Array, cost: float) -> None:
        """Keep wires out of a rectangle."""
        (left, bottom), (right, top) = np.sort([_cell(low), _cell(high)], axis=0)
        self._things[left : right + 1, bottom : top + 1] += cost

    def _route(self, start: Array, stop: Array) -> Array:
        """The corners of the cheapest path along the lanes."""
        (x0, y0), (x1, y1) = _cell(start), _cell(stop)
        costs = 1 + self._things + ALONG_A_WIRE * self._wires + ACROSS_A_WIRE * self._wires[::-1]
        costs[0][:, RAIL_LANES] += ALONG_A_RAIL
        costs[:, [x0, x1], [y0, y1]] = 1
        graph, turns = _lanes()
        graph = graph.copy()
        graph.data = np.where(turns, BEND, costs.ravel()[graph.indices])
        totals, before, _ = dijkstra(graph, indices=PLACES[:, x0, y0], return_predecessors=True, min_only=True)
        places = [min(PLACES[:, x1, y1], key=totals.__getitem__)]
        while before[places[-1]] >= 0:
            places.append(before[places[-1]])
        ways, xs, ys = np.unravel_index(places[::-1], PLACES.shape)
        self._wires[ways, xs, ys] += 1
        corners = [0, *np.flatnonzero(np.diff(ways)), -1]
        return np.asarray(CORNER + STEP * np.column_stack([xs, ys])[corners])

    def name(self, path: Array, half: Array) -> tuple[Array, bool]:
        """The centre of a name of the given half size, on its wire if there is room, and whether it stands upright."""
        choices = []
        for start, stop in pairwise(path):
            length = np.abs(stop - start).sum()
            upright = bool(start[0] == stop[0])
            for along, aside in product(np.arange(0, length + STEP / 2, STEP), (0, STEP, -STEP)):
                centre = start + (stop - start) * along / length + aside * np.array([upright, not upright])
                choices.append((centre, upright, 60 * abs(aside) + 0.1 * abs(along - length / 2)))
        if len(path) == 1:
            for upright, side in product((False, True), (1, -1)):
                lengthwise = np.array([not upright, upright])
                choices.append((path[0] + side * (half[0] + 0.3) * lengthwise, upright, 0.0))
                for aside in (STEP, -STEP):
                    choices.append(
                        (path[0] + side * (half[0] + 0.2) * lengthwise + aside * lengthwise[::-1], upright, 20.0)
                    )
                choices.append((path[0] + side * (half[1] + 0.3) * lengthwise[::-1], upright, 5.0))
        centres, uprights, penalties = (np.array(each) for each in zip(*choices, strict=True))
        halves = np.where(uprights[:, None], half[::-1], half)
        best = int((penalties + self._hidden(centres, halves)).argmin())
        self._lettered.append((centres[best], halves[best], 2 * HOLE))
        return centres[best], bool(uprights[best])

    def _hidden(self, centres: Array, halves: Array) -> Array:
        """The cost of what each of the rectangles would cover."""
        sums = np.pad((self._things + 3 * self._wires.sum(axis=0)).cumsum(axis=0).cumsum(axis=1), (1, 0))
        left, bottom = np.clip(np.ceil((centres - halves - 0.1 - CORNER) / STEP), 0, SHAPE).astype(int).T
        right, top = np.clip(np.floor((centres + halves + 0.1 - CORNER) / STEP) + 1, 0, SHAPE).astype(int).T
        costs = sums[right, top] - sums[left, top] - sums[right, bottom] + sums[left, bottom]
        for centre, half, cost in self._lettered:
            costs += cost * (np.abs(centres - centre) < halves + half).all(axis=1)
        return np.asarray(costs)


@cache
def _lanes() -> tuple[csr_matrix, Array]:
    """The graph of the steps between `PLACES`, and which of its entries are turns."""
    steps = [(PLACES[0, :-1], PLACES[0, 1:]), (PLACES[1, :, :-1], PLACES[1, :, 1:]), (PLACES[0], PLACES[1])]
    first, second = (np.concatenate([each.ravel() for each in ends]) for ends in zip(*steps, strict=True))
    kinds = 1.0 + (second - first == PLACES[0].size)
    graph = csr_matrix((kinds, (first, second)), shape=(PLACES.size, PLACES.size))
    graph += graph.T
    return graph, graph.data == 2


def _cell(point: Array) -> Array:
    return np.asarray(np.rint((point - CORNER) / STEP), dtype=int)
