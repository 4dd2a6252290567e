"""Where each part goes on standard 830-point solderless boards.

Holes a to e of a column are one strip, and f to j another. Each node owns the upper strips of a few columns side by
side, chained by jumpers. A resistor lies in its column: from row a to the top rail, across the middle from e to f,
or from j to the bottom rail. Both of those rails are the ground.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from analog.breadboard.kit import SUPPLY, Board, Branch
from analog.spice.deck import GROUND

COLUMNS = range(3, 59, 2)  # every one has a hole in the rails, and room beside it
LINK_COLUMN, BRIDGE_COLUMN = 59, 61  # where boards are joined, and where each board's two rails are
TOP, BOTTOM = "top", "bottom"


class Hole(NamedTuple):
    board: int
    row: str  # a to j, or a rail
    column: int

    def at(self, row: str) -> "Hole":
        return self._replace(row=row)

    def text(self, boards: int) -> str:
        own = f"{self.row} rail {self.column}" if self.row in (TOP, BOTTOM) else f"{self.row}{self.column}"
        return f"board {self.board}, {own}" if boards > 1 else own


@dataclass
class Placement:
    boards: int = 1
    resistors: dict[str, tuple[Hole, Hole]] = field(default_factory=dict)
    jumpers: list[tuple[Hole, Hole]] = field(default_factory=list)
    probes: dict[str, Hole] = field(default_factory=dict)  # where the meter reads each node
    feeds: dict[str, Hole] = field(default_factory=dict)  # where the moving lead goes, for each node
    supply_plus = Hole(1, "a", COLUMNS[0])
    supply_minus = Hole(1, TOP, COLUMNS[0])
    meter_common = Hole(1, BOTTOM, COLUMNS[0])
    moving_lead = Hole(1, "h", COLUMNS[0])


class _Slot(NamedTuple):
    """A row of one of a node's columns, before the columns have their places."""

    node: str
    place: int
    row: str


def place(board: Board) -> Placement:
    """A hole for every lead."""
    slots = _Slots()
    for branch in board.branches:
        slots.fit(branch)
    columns = _columns(board, slots)
    placement = Placement(boards=max(holes[0].board for holes in columns.values()))

    def holes(pair: tuple[_Slot, _Slot]) -> tuple[Hole, Hole]:
        first, second = (columns[slot.node][slot.place].at(slot.row) for slot in pair)
        return first, second

    placement.probes[SUPPLY] = placement.supply_plus.at("c")
    placement.resistors[board.feed.name] = (placement.supply_plus.at("e"), placement.supply_plus.at("f"))
    placement.resistors |= {name: holes(pair) for name, pair in slots.resistors.items()}
    for node, own in columns.items():
        placement.probes[node], placement.feeds[node] = own[0].at("b"), own[0].at("c")
        placement.jumpers += [
            (left.at("dc"[k % 2]), right.at("dc"[k % 2])) for k, (left, right) in enumerate(pairwise(own))
        ]
    placement.jumpers += map(holes, slots.jumpers)
    for number in range(1, placement.boards + 1):
        placement.jumpers.append((Hole(number, TOP, BRIDGE_COLUMN), Hole(number, BOTTOM, BRIDGE_COLUMN)))
        if number > 1:
            placement.jumpers.append((Hole(number - 1, BOTTOM, LINK_COLUMN), Hole(number, TOP, LINK_COLUMN)))
    return placement


class _Slots:
    """Hands out each node's free holes. Row b takes incoming jumpers, but the first column's is the meter's."""

    def __init__(self) -> None:
        self.resistors: dict[str, tuple[_Slot, _Slot]] = {}
        self.jumpers: list[tuple[_Slot, _Slot]] = []
        self._used: dict[str, dict[str, int]] = defaultdict(lambda: {"a": 0, "b": 1, "e": 0})

    def width(self, node: str) -> int:
        return max(self._used[node].values())

    def fit(self, branch: Branch) -> None:
        (near, far), names = branch.nodes, [resistor.name for resistor in branch.resistors]
        if far == GROUND and branch.in_series:
            below = self._across(names[0], near)
            self.resistors[names[1]] = (below._replace(row="j"), below._replace(row=BOTTOM))
        elif far == GROUND:
            for name in names:
                slot = self._take(near, "a")
                self.resistors[name] = (slot, slot._replace(row=TOP))
        elif branch.in_series:
            self.jumpers.append((self._across(names[0], near), self._across(names[1], far)))
            self.resistors[names[1]] = self.resistors[names[1]][::-1]
        else:
            lower = [self._across(name, near) for name in names]
            self.jumpers += [(left._replace(row="i"), right._replace(row="i")) for left, right in pairwise(lower)]
            self.jumpers.append((lower[-1], self._take(far, "b")))

    def _across(self, name: str, node: str) -> _Slot:
        """Fit a resistor across the middle, and return a free hole at its lower end."""
        slot = self._take(node, "e")
        self.resistors[name] = (slot, slot._replace(row="f"))
        return slot._replace(row="h")

    def _take(self, node: str, row: str) -> _Slot:
        self._used[node][row] += 1
        return _Slot(node, self._used[node][row] - 1, row)


def _columns(board: Board, slots: _Slots) -> dict[str, list[Hole]]:
    """Each node's columns. A network starts a new board if that saves it from being split."""
    number, free, columns = 1, list(COLUMNS[1:]), {}
    for network in board.networks():
        whole = sum(map(slots.width, network))
        for node in network:
            if len(free) < slots.width(node) or (node == network[0] and len(free) < whole <= len(COLUMNS)):
                number, free = number + 1, list(COLUMNS)
            columns[node] = [Hole(number, "a", free.pop(0)) for _ in range(slots.width(node))]
    return columns
