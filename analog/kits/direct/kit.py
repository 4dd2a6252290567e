"""A direct kit as plain data. It is stored as kit.json, so a change here needs a new format version and a migration."""

from typing import Any, Literal

from msgspec import Struct

from analog.kits.parts.resistors import Branch, Resistor

PROPPED, FREE = "step-01.cir", "step-02.cir"  # the decks with every prop fitted, and with none
MID = "mid"  # the node near half the supply, against which an op-amp's output is read


class Unknown(Struct, frozen=True):
    """A rotation or a sway: `scale` times the voltage of `probe` against `against`."""

    joint: str
    direction: str  # ux to rz, in the joint's own axes
    scale: float
    probe: str
    against: str

    @property
    def is_sway(self) -> bool:
        return self.direction[0] == "u"


class Amplifier(Struct, frozen=True):
    name: str  # such as U1A: its chip and its section
    plus: str
    minus: str
    out: str


class Prop(Struct, frozen=True):
    name: str
    sway: str
    nodes: tuple[str, str]


class DirectBoard(Struct, frozen=True):
    """The circuit to be built."""

    supply: float
    series: str
    tolerance: float  # per cent
    unknowns: list[Unknown]  # those that the case moves
    branches: list[Branch]
    amplifiers: list[Amplifier]
    props: list[Prop]

    @property
    def resistors(self) -> list[Resistor]:
        return [resistor for branch in self.branches for resistor in branch.resistors]


class DirectReading(Struct, frozen=True):
    deck: str
    probe: str
    against: str  # empty for the ground
    quantity: str  # such as "B ux"; empty for a reading that is no result
    scale: float | None
    expected: float  # volts
    band: float  # how far part tolerance moves it


class DirectSpread(Struct, frozen=True):
    worst: float  # how far 95 of 100 builds stay from the true result, relative to the largest of its kind
    nominal: float  # the same, with exact parts and an exact meter
    key_parts: list[str]
    settling_time: float | None  # seconds from power-on, where there are op-amps


class DirectKit(Struct, frozen=True, omit_defaults=True):
    """A breadboard kit whose voltages are the frame's answer in one `case`."""

    format_version: int
    kind: Literal["direct"]
    frame: dict[str, Any]
    case: str
    board: DirectBoard
    readings: list[DirectReading]
    spread: DirectSpread
    layout: dict[str, Any] | None = None  # as kit.json holds it; see `placement_of`

    def __repr__(self) -> str:
        return f"<DirectKit: {len(self.board.resistors)} resistors, {len(self.board.props)} props>"
