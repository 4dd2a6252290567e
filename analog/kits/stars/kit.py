"""A star kit as plain data. It is stored as kit.json, so a change here needs a new format version and a migration."""

from typing import Any, Literal

from msgspec import Struct

from analog.kits.parts.assembly import Assembly, Part
from analog.kits.parts.resistors import Branch, Resistor
from analog.spice.deck import GROUND

TRIMMER_OHMS = 500.0


class Link(Struct, frozen=True):
    """A wire from a joint's node, or the ground, to an arm. In some steps an EMF takes its place."""

    name: str
    nodes: tuple[str, str]
    stands_for: str


class Step(Struct, frozen=True):
    deck: str
    network: str  # its axes, such as "y"
    state: int
    emfs: dict[str, float]  # by link: volts, of its first node against its second


class Gauge(Struct, frozen=True):
    """Where a quantity is read: a rotation from a joint's node to the ground, and a moment across a resistor."""

    probe: str
    against: str  # empty for the ground
    network: str
    quantity: str  # such as "B ry" or "AB start my"
    joint: str
    direction: int  # 3 to 5, in the joint's own axes
    member: str | None  # None for a rotation, and for a spring's moment
    is_moment: bool
    known: list[float]  # by state: the part of a moment that flows through no resistor
    tilts: list[float]  # by sway: the EMF θ for a unit of it, which is also this moment's share in its prop's force


class StarBoard(Struct, frozen=True):
    """The circuit to be built.

    An arm that has no link starts at its joint's node. The decks put an ammeter there, so that each arm has a node of
    its own by which to name its reading; `ammeters` leads from that name to the joint's node.
    """

    series: str
    tolerance: float  # per cent
    branches: list[Branch]
    links: list[Link]
    ammeters: dict[str, str]
    sketch: list[tuple[str, float, float]]  # as an `Assembly`'s

    @property
    def resistors(self) -> list[Resistor]:
        return [resistor for branch in self.branches for resistor in branch.resistors]

    def on_board(self, node: str) -> str:
        """The node of the board at which one of the decks' lies."""
        return self.ammeters.get(node, node)


class Worksheet(Struct, frozen=True):
    """In each state, a prop's force is its constant plus each moment times its tilt."""

    sways: list[str]  # those that the case can move
    gauges: list[Gauge]
    constants: list[list[float]]  # by sway, and then by state

    @property
    def states(self) -> list[str]:
        return ["stage one", *(f"phase {name}" for name in self.sways)]


class StarReading(Struct, frozen=True):
    deck: str
    probe: str
    against: str
    scale: float  # from its volts to its gauge's quantity, less what is known
    expected: float  # volts
    band: float  # how far the parts' tolerance and the setting of the EMFs move it


class StarSpread(Struct, frozen=True):
    worst: float  # how far 95 of 100 builds stay from the true displacements, relative to the largest of their kind
    moments: float  # the same for the moments
    nominal: float  # in displacements, with exact parts and an exact meter


class StarKit(Struct, frozen=True, omit_defaults=True):
    """A breadboard kit of the 1961 circuit, on which stage one of one `case` and each phase are read in turn."""

    format_version: int
    kind: Literal["stars"]
    frame: dict[str, Any]
    case: str
    board: StarBoard
    steps: list[Step]
    worksheet: Worksheet
    readings: list[StarReading]
    spread: StarSpread
    layout: dict[str, Any] | None = None  # as kit.json holds it; see `placement_of`

    @property
    def cells(self) -> int:
        """How many EMFs are needed at once."""
        return max(len(step.emfs) for step in self.steps)

    def __repr__(self) -> str:
        return f"<StarKit: {len(self.board.resistors)} resistors, {len(self.steps)} steps>"


def star_assembly(kit: StarKit) -> Assembly:
    """What is to be built."""
    board = kit.board
    parts = [
        Part(each.name, "resistor", each.ohms, tuple(map(board.on_board, each.nodes)), branch.stands_for)
        for branch in board.branches
        for each in branch.resistors
    ]
    parts += [Part(link.name, "link", "link", link.nodes, link.stands_for) for link in board.links]
    read = [board.on_board(node) for gauge in kit.worksheet.gauges for node in (gauge.probe, gauge.against)]
    read += [node for link in board.links for node in link.nodes]
    points = [node for node in dict.fromkeys(read) if node not in ("", GROUND)]
    return Assembly(0.0, board.series, board.tolerance, parts, points, None, tuple(board.sketch))
