"""A measuring kit as plain data. It is stored as kit.json, so a change here needs a new format version."""

from typing import Any

from msgspec import Struct

from analog.kits.parts.assembly import SUPPLY, Assembly, Part
from analog.kits.parts.resistors import Branch, Resistor
from analog.spice.deck import GROUND


class Terminal(Struct, frozen=True):
    """A joint's rotation about one axis. In a doubled network it is the difference of two nodes' voltages."""

    joint: str
    axis: str
    polarity: int
    ohms_per_unit: float  # the ohms that stand for one radian per unit of moment
    node: str
    mirror: str | None


class Reading(Struct, frozen=True):
    deck: str
    fed: str  # the node at which the moving lead is
    probe: str
    expected: float  # volts
    band: float  # how far part tolerance moves it


class Spread(Struct, frozen=True):
    """How far 95 of 100 builds stay from the true result, and the resistors that move each value most."""

    nodes: list[str]
    members: list[str]
    cases: list[str]
    displacements: list[list[list[float]]]  # (nodes, 6, cases)
    end_forces: list[list[list[float]]]  # (members, 12, cases)
    reactions: list[list[list[float]]]  # (nodes, 6, cases)
    displacement_parts: list[list[list[list[str]]]]
    end_force_parts: list[list[list[list[str]]]]
    worst: float  # in any displacement, relative to the largest of its kind
    nominal: float  # the same, with exact parts and an exact meter
    key_parts: list[str]


class Board(Struct, frozen=True):
    """The circuit to be built."""

    supply: float
    series: str
    tolerance: float  # per cent
    feed: Resistor  # from the supply to the moving lead
    terminals: list[Terminal]
    branches: list[Branch]

    @property
    def nodes(self) -> list[str]:
        """Those that are read: the terminals' own, and then their mirrors."""
        return [terminal.node for terminal in self.terminals] + [t.mirror for t in self.terminals if t.mirror]

    @property
    def resistors(self) -> list[Resistor]:
        """All but the feed."""
        return [resistor for branch in self.branches for resistor in branch.resistors]

    def networks(self) -> list[list[str]]:
        """The nodes of each set that resistors join, other than through the ground."""
        import networkx as nx

        graph = nx.empty_graph(self.nodes)
        graph.add_edges_from(branch.nodes for branch in self.branches if GROUND not in branch.nodes)
        order = {node: number for number, node in enumerate(self.nodes)}
        return [sorted(nodes, key=order.__getitem__) for nodes in nx.connected_components(graph)]


class Kit(Struct, frozen=True, omit_defaults=True):
    """A breadboard kit: its frame, its circuit, the readings to take and the accuracy to expect."""

    format_version: int
    frame: dict[str, Any]
    board: Board
    readings: list[Reading]
    spread: Spread
    layout: dict[str, Any] | None = None  # as kit.json holds it; see `placement_of`

    def __repr__(self) -> str:
        return f"<Kit: {len(self.board.resistors) + 1} resistors, {len(self.readings)} readings>"


def measuring_assembly(board: Board) -> Assembly:
    """What is to be built."""
    parts = [Part(board.feed.name, "resistor", board.feed.ohms, board.feed.nodes, "the feed")]
    for branch in board.branches:
        parts += [Part(each.name, "resistor", each.ohms, each.nodes, branch.stands_for) for each in branch.resistors]
    return Assembly(board.supply, board.series, board.tolerance, parts, [SUPPLY, *board.nodes], board.feed.nodes[1])
