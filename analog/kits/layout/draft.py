"""A layout in the making: the parts fitted so far, the strips that each node has, and what that will cost in wire.

Jumpers, props, links and leads are flexible, so a draft only keeps enough holes free for them.
"""

from collections.abc import Callable, Hashable
from copy import copy
from itertools import product
from math import ceil
from typing import NamedTuple

from analog.kits.layout.grid import POST, ROWS, ROWS_APART, Grid, Shape, bits_in, nearest_column
from analog.kits.layout.holes import RAILS, UPPER
from analog.kits.layout.homes import Home

# Costs, in jumpers.
SPREAD = 0.012  # for each column between a node's outermost strips
REACH = 0.02  # for each column between the ends of a prop or a link
STUBBY = 0.2  # for one too short to pull out by hand
SPAN = 0.02  # for each pitch between a part's legs
ASTRAY = 0.03  # for each column between a node and its place in the sketch
WRONG_HALF = 0.8
OFF_THE_RAILS = 0.3  # for a strip of the ground's or the supply's that is no rail

Chance = Callable[[], float]  # draws evenly from 0 to 1


class Needs(NamedTuple):
    """What a node asks of the layout."""

    loose: int  # holes for flexible wires and leads
    strips: int  # the fewest that could do
    home: Home | None  # none for a rail's node
    partners: list[str]  # the nodes that its props and links lead to, other than the rails'


class Spot(NamedTuple):
    """Where a part lies."""

    nodes: tuple[str, ...]
    legs: tuple[int, ...]
    body: int  # the holes that it uses or covers
    span: int = 0


class Draft:
    """Every strip in use keeps a free hole, so that any draft can be wired."""

    def __init__(self, grid: Grid, needs: dict[str, Needs]) -> None:
        self.grid = grid
        self.needs = needs
        self.spots: dict[str, Spot] = {}  # by part
        self.strips: dict[str, tuple[int, ...]] = dict.fromkeys(needs, ())
        self.taken = 0
        self.cost = 0.0
        self._legs = 0
        self._claimed = 0  # the holes of all strips in use
        self._kept = 0  # free holes that their nodes cannot spare
        self._owners: dict[int, str] = {}
        self._holes = dict.fromkeys(needs, 0)
        self._costs: dict[Hashable, float] = {}  # by node, and by pair of partners
        self._rails = {node: grid.rows(rows) for node, rows in RAILS.items()}

    def copy(self) -> "Draft":
        twin = copy(self)
        vars(twin).update((key, value.copy()) for key, value in vars(self).items() if isinstance(value, dict))
        return twin

    def put(self, name: str, spot: Spot) -> None:
        self.spots[name] = spot
        self.taken |= spot.body
        self.cost += SPAN * spot.span
        for node, leg in zip(spot.nodes, spot.legs, strict=True):
            self._legs |= 1 << leg
            if (strip := self.grid.strip_at[leg]) not in self._owners:
                self._owners[strip] = node
                self.strips[node] += (strip,)
                self._holes[node] |= self.grid.strips[strip]
                self._claimed |= self.grid.strips[strip]
        for node in self._nodes_under(spot.body):
            self._reckon(node)

    def lift(self, names: list[str]) -> None:
        spots = [self.spots.pop(name) for name in names]
        bodies = sum(spot.body for spot in spots)
        touched = self._nodes_under(bodies)
        self.taken ^= bodies
        self._legs &= ~bodies
        for spot in spots:
            self.cost -= SPAN * spot.span
            for node, leg in zip(spot.nodes, spot.legs, strict=True):
                strip = self.grid.strip_at[leg]
                holes = self.grid.strips[strip]
                if strip in self._owners and not holes & self._legs:
                    del self._owners[strip]
                    self.strips[node] = tuple(each for each in self.strips[node] if each != strip)
                    self._holes[node] ^= holes
                    self._claimed ^= holes
                    self._kept &= ~holes
        for node in touched:
            self._reckon(node)

    def spot_for(self, nodes: tuple[str, ...], column: int, chance: Chance) -> Spot | None:
        """A place near the column for a part with one leg or two, which opens few strips; none if all is full."""
        free = self.grid.holes & ~(self.taken | self._kept)
        places = self.grid.places(free) if len(nodes) > 1 else [(POST, free)]
        choices = product(self._ends(nodes[0], chance), self._ends(nodes[-1], chance))
        for (_, first), (_, last) in sorted(choices, key=lambda ends: ends[0][0] + ends[1][0]):
            options = []
            for shape, starts in places:
                for way, near, far in ((1, first, last), (-1, last, first)):
                    if found := starts & near & far >> shape.step:
                        half = shape.step // ROWS_APART // 2
                        at = nearest_column(found, max(column - half, 0))
                        options.append((abs(at + half - column) + shape.span + 6 * chance(), at, way, shape, found))
            for _, at, way, shape, found in sorted(options):
                if spot := self._spot_in(at, found, shape, nodes, way, chance):
                    return spot
        return None

    def _ends(self, node: str, chance: Chance) -> list[tuple[float, int]]:
        """The holes that a leg may take, in the node's own strips and in new ones, each with its likely cost."""
        empty = ~self._claimed & self.grid.spaced
        count = len(self.strips[node])
        home = self.needs[node].home
        if not count and home and home.upper is not None:
            own, other = (self.grid.upper, self.grid.lower)[:: 1 if home.upper else -1]
            return [(0.0, empty & own), (WRONG_HALF + chance() - 0.5, empty & other)]
        if not count:
            return [(0.0, empty & self.grid.field)]
        if node in RAILS:
            rails, field = empty & self._rails[node], empty & self.grid.field
            return [(0.0, self._holes[node]), (0.2 + chance(), rails), (0.6 + chance(), field)]
        wanted_anyway = count < self.needs[node].strips
        return [(0.0, self._holes[node]), (chance() + (-0.2 if wanted_anyway else 0.6), empty & self.grid.field)]

    def _spot_in(
        self, column: int, found: int, shape: Shape, nodes: tuple[str, ...], way: int, chance: Chance
    ) -> Spot | None:
        """In any of the column's rows that leaves both strips a free hole."""
        rows = list(bits_in(found >> column * ROWS_APART & (1 << ROWS_APART) - 1))
        while rows:
            start = column * ROWS_APART + rows.pop(int(chance() * len(rows)))
            legs = (start, start + shape.step)
            body = shape.body << start
            left = ~(self.taken | body)
            if all(self.grid.strips[self.grid.strip_at[leg]] & left for leg in legs):
                return Spot(nodes, legs[::way][: len(nodes)], body, shape.span)
        return None

    def _nodes_under(self, body: int) -> list[str]:
        owners, strip_at = self._owners, self.grid.strip_at
        return list({owners[strip_at[bit]]: None for bit in bits_in(body & self._claimed)})

    def _reckon(self, node: str) -> None:
        """Bring up to date the node's cost, and the holes that it cannot spare."""
        strips = self.strips[node]
        loose, _, home, partners = self.needs[node]
        free = self._holes[node] & ~self.taken
        cost = float(max(len(strips) - 1, 0))
        spare = free.bit_count() - 2 * cost - loose
        self._kept &= ~self._holes[node]
        if home and spare <= 0:
            self._kept |= free
        else:
            for strip in strips:
                if (own := free & self.grid.strips[strip]).bit_count() == 1:
                    self._kept |= own
        if home and strips:
            cost += ceil(max(-spare, 0) / 3) + SPREAD * (max(strips) - min(strips)) / ROWS_APART
            if home.upper is not None:
                cost += ASTRAY * abs(strips[0] // ROWS_APART - home.column)
                cost += WRONG_HALF * ((ROWS[strips[0] % ROWS_APART] in UPPER) != home.upper)
        if not home:
            cost += OFF_THE_RAILS * (self._holes[node] & self.grid.field).bit_count() / len(UPPER)
        self._charge(node, cost)
        for partner in partners:
            bits = min((abs(own - other) for own in strips for other in self.strips[partner]), default=0)
            is_stubby = 0 < bits < 4 * ROWS_APART and not bits % ROWS_APART
            self._charge(frozenset((node, partner)), REACH * bits / ROWS_APART + (STUBBY if is_stubby else 0))

    def _charge(self, account: Hashable, cost: float) -> None:
        self.cost += cost - self._costs.get(account, 0.0)
        self._costs[account] = cost
