"""The layout of kits of format 2, whose kit.json does not hold it. Boards were built from it, so it must not change."""

from collections import defaultdict
from itertools import combinations, product

from analog.kits.layout.columns import PROP_ROWS, Column, arrange, far_end
from analog.kits.layout.holes import (
    BOTTOM,
    LAST_COLUMN,
    LOWER,
    MIDDLE,
    RAIL_COLUMNS,
    RAILS,
    TOP,
    TOP_PLUS,
    UPPER,
    Hole,
    decouples,
)
from analog.kits.layout.placement import Placement
from analog.kits.parts.assembly import SUPPLY, Assembly, Part
from analog.spice.deck import GROUND

FIRST_COLUMN = 7  # those before it are for the leads, and for the jumpers between rails
SIDE_LINKS = {GROUND: 3, SUPPLY: 4}  # the columns at which a board's top and bottom rails are joined
BOARD_LINK = 5
BRIDGE = (MIDDLE - 1, MIDDLE + 1)
OPEN_RAIL_COLUMNS = [column for column in RAIL_COLUMNS if column >= FIRST_COLUMN and column not in BRIDGE]


def place_as_format_2(assembly: Assembly) -> Placement:
    """A hole for every leg, jumper and lead; always the same for the same assembly."""
    bench = _Bench()
    for item, at in _positions(arrange(assembly)):
        bench.placement.boards = at.board
        if isinstance(item, Column):
            bench.fit_column(item, at)
        else:
            bench.fit_chip(item, at)
    bench.fit_leads(assembly)
    bench.fit_in_rails(assembly)
    for node, strips in bench.strips.items():
        bench.join(node, strips)
    placement = bench.placement
    if assembly.moving_lead:
        placement.feeds = {
            node: bench.spare(node, hole) for node, hole in placement.probes.items() if node not in RAILS
        }
    for node in RAILS:
        bench.join_rails(node)
    placement.jumpers.sort(key=lambda ends: (ends[0].board, not ends[0].on_rail, ends[0].column, ends))
    return placement


def _width(item: Column | Part) -> int:
    """In columns, with room beside it. It is even, so that parts stay in the odd columns, which have rail holes."""
    return 2 if isinstance(item, Column) else len(item.pins) // 4 * 2 + 4


def _positions(networks: list[list[Column | Part]]) -> list[tuple[Column | Part, Hole]]:
    """Each item's first column. A network starts a new board if that saves it from being split."""
    board = 1
    column = FIRST_COLUMN
    positions = []
    for network in networks:
        whole = sum(map(_width, network))
        end = LAST_COLUMN + 2
        if end - column < whole <= end - FIRST_COLUMN - 2 * len(BRIDGE):
            board, column = board + 1, FIRST_COLUMN
        for item in network:
            needs_rail = isinstance(item, Column) and (item.above or item.below)
            while column + _width(item) > end or (needs_rail and column not in OPEN_RAIL_COLUMNS):
                if column < LAST_COLUMN:
                    column += 2
                else:
                    board, column = board + 1, FIRST_COLUMN
            positions.append((item, Hole(board, "a", column)))
            column += _width(item)
    return positions


class _Bench:
    """The boards as they fill."""

    def __init__(self) -> None:
        self.placement = Placement(
            supply_plus=Hole(1, TOP_PLUS, BOARD_LINK),
            supply_minus=Hole(1, TOP, BOARD_LINK),
            meter_common=Hole(1, BOTTOM, BOARD_LINK + 1),
        )
        self.strips: dict[str, list[Hole]] = defaultdict(list)  # by node, other than the rails themselves
        self._taken: set[Hole] = set()  # with those that lie under a part
        self._homes: dict[str, Hole] = {}
        self._prop_holes: dict[tuple[str, str], Hole] = {}

    def fit_column(self, column: Column, at: Hole) -> None:
        node = column.node
        self._homes.setdefault(node, at.at("c"))
        self._claim(at, node)
        if column.above:
            self._fit(column.above, node, at.at("b"), at.at(RAILS[far_end(column.above, node)][0]))
            self._taken.add(at.at("a"))
        if column.across:
            self._fit(column.across, node, at.at("e"), at.at("g"))
            self._taken.add(at.at("f"))
            if column.below:
                inner = far_end(column.across, node)
                self._fit(column.below, inner, at.at("i"), at.at(RAILS[far_end(column.below, inner)][1]))
                self._taken.add(at.at("j"))
        for prop, row in zip(column.props, PROP_ROWS, strict=False):
            self._prop_holes[prop.name, node] = self._take(at.at(row), node)

    def fit_chip(self, chip: Part, at: Hole) -> None:
        """Across the middle with its notch to the left, which puts pin 1 in row f."""
        columns = range(at.column + 1, at.column + 1 + len(chip.pins) // 2)
        holes = [Hole(at.board, "f", column) for column in columns]
        holes += [Hole(at.board, "e", column) for column in reversed(columns)]
        self.placement.chips[chip.name] = tuple(map(self._take, holes, chip.pins))

    def fit_leads(self, assembly: Assembly) -> None:
        placement = self.placement
        self._take(placement.supply_plus, SUPPLY)
        self._take(placement.supply_minus, GROUND)
        self._take(placement.meter_common, GROUND)
        on_rails = {GROUND: placement.meter_common, SUPPLY: Hole(1, TOP_PLUS, BOARD_LINK + 1)}
        for node in assembly.test_points:
            placement.probes[node] = self._take(on_rails.get(node) or self._homes[node], node)
        if assembly.moving_lead:
            placement.moving_lead = self._take(self._homes[assembly.moving_lead], assembly.moving_lead)

    def fit_in_rails(self, assembly: Assembly) -> None:
        """The props, and the capacitors across the supply, which go beside each chip in turn."""
        beside = [holes[-1] for holes in self.placement.chips.values()] or [Hole(1, "a", FIRST_COLUMN)]
        for number, part in enumerate(filter(decouples, assembly.parts)):
            near = beside[number % len(beside)]
            plus, minus = self._in_rails([SUPPLY, GROUND], near._replace(column=near.column - 1))
            self._fit(part, SUPPLY, plus, minus)
        for prop in (part for part in assembly.parts if part.kind == "prop"):
            known = [self._prop_holes.get((prop.name, node)) for node in prop.pins]
            near = next(filter(None, known), beside[0])
            first, second = (
                hole or self._in_rails([node], near)[0] for hole, node in zip(known, prop.pins, strict=True)
            )
            self.placement.props[prop.name] = (first, second)

    def join(self, node: str, strips: list[Hole]) -> None:
        """Make one node of its strips, by the shortest jumpers that leave each group of strips a free hole."""
        if node in RAILS:
            for strip in strips:
                hole = max(self._free(strip), key=lambda hole: hole.distance(hole.at("e")))
                self._wire(node, hole, self._in_rails([node], hole)[0])
            return
        group = {strip: strip for strip in strips}
        pairs = sorted(combinations(strips, 2), key=lambda pair: pair[0].distance(pair[1]))
        for left in range(len(strips) - 1, 0, -1):
            free = {strip: self._free(strip) for strip in strips}
            room = dict.fromkeys(strips, 0)
            for strip in strips:
                room[group[strip]] += len(free[strip])
            first, second = next(
                (a, b)
                for a, b in pairs
                if group[a] != group[b] and free[a] and free[b] and (left == 1 or room[group[a]] + room[group[b]] > 2)
            )
            self._wire(node, *min(product(free[first], free[second]), key=lambda ends: ends[0].distance(ends[1])))
            group = {strip: group[first] if own == group[second] else own for strip, own in group.items()}

    def join_rails(self, node: str) -> None:
        """Bring the ground or the supply to each half rail that is in use."""
        top, bottom = RAILS[node]
        used = [strip for strip, own in self.placement.nodes.items() if own == node and strip.on_rail]
        last = max(strip.board for strip in used)
        for board in range(1, last + 1):
            if board < last or any(strip[:2] == (board, bottom) for strip in used):
                self._wire(node, Hole(board, top, SIDE_LINKS[node]), Hole(board, bottom, SIDE_LINKS[node]))
            if board < last:
                self._wire(node, Hole(board, bottom, BOARD_LINK), Hole(board + 1, top, BOARD_LINK))
        for strip in (strip for strip in used if strip.column > MIDDLE):
            self._wire(node, *(strip._replace(column=column) for column in BRIDGE))

    def spare(self, node: str, near: Hole) -> Hole:
        """Take the node's nearest free hole."""
        return self._take(
            min((hole for strip in self.strips[node] for hole in self._free(strip)), key=near.distance), node
        )

    def _in_rails(self, nodes: list[str], near: Hole) -> list[Hole]:
        """Take the nearest holes, all in one column, of the given nodes' rails."""
        places = product(range(1, self.placement.boards + 1), (0, 1), OPEN_RAIL_COLUMNS)
        choices = ([Hole(board, RAILS[node][side], column) for node in nodes] for board, side, column in places)
        holes = min(filter(self._taken.isdisjoint, choices), key=lambda holes: near.distance(holes[0]))
        return list(map(self._take, holes, nodes))

    def _free(self, strip: Hole) -> list[Hole]:
        return [hole for hole in map(strip.at, UPPER if strip.row in UPPER else LOWER) if hole not in self._taken]

    def _fit(self, part: Part, node: str, near: Hole, far: Hole) -> None:
        ends = self._take(near, node), self._take(far, far_end(part, node))
        fitted = self.placement.resistors if part.kind == "resistor" else self.placement.capacitors
        fitted[part.name] = ends if part.pins[0] == node else ends[::-1]

    def _wire(self, node: str, first: Hole, second: Hole) -> None:
        self.placement.jumpers.append((self._take(first, node), self._take(second, node)))

    def _take(self, hole: Hole, node: str) -> Hole:
        self._taken.add(hole)
        self._claim(hole, node)
        if hole.row in RAILS[SUPPLY]:  # the leg or wire passes over the blue rail
            self._taken.add(hole.at(RAILS[GROUND][RAILS[SUPPLY].index(hole.row)]))
        return hole

    def _claim(self, hole: Hole, node: str) -> None:
        if hole.strip not in self.placement.nodes and not hole.on_rail:
            self.strips[node].append(hole.strip)
        self.placement.nodes[hole.strip] = node
