"""The schematic's symbol for each kind of component.

Lengths are in steps of the schematic's grid, with x to the right and y downward. A pin is joined at its tip.
"""

from math import cos, pi, sin
from typing import NamedTuple

from analog.kits.parts.assembly import SUPPLY
from analog.kits.printed_board.components import GROUND_NET
from analog.kits.printed_board.footprints import Box, Point


class Pin(NamedTuple):
    number: int
    tip: Point
    root: Point  # where it meets the body
    role: str = "passive"  # for the electrical rules check
    name: str = "~"  # which is KiCad's way to say none
    hidden: bool = False


class Unit(NamedTuple):
    """What is drawn in one place: a whole component, or one section of a chip."""

    pins: list[Pin]
    strokes: list[list[Point]]
    reference_at: Point | None  # the middle of the text, if it is shown
    value_at: Point | None


class Symbol(NamedTuple):
    name: str
    units: list[Unit]
    numbered: bool = False  # whether the pins' numbers are shown
    power: bool = False  # whether it only marks a net, and is not on the board


REACH = 2  # from the middle of a symbol with two pins to either tip


def _circle(x: float, y: float, radius: float) -> list[Point]:
    return [(x + radius * cos(step * pi / 8), y + radius * sin(step * pi / 8)) for step in range(17)]


def _plus(x: float, y: float) -> list[list[Point]]:
    return [_minus(x, y), [(x, y - 0.25), (x, y + 0.25)]]


def _minus(x: float, y: float) -> list[Point]:
    return [(x - 0.25, y), (x + 0.25, y)]


def _in_line(half_width: float, strokes: list[list[Point]], value_at: Point = (0, 1.1)) -> list[Unit]:
    pins = [Pin(1, (-REACH, 0), (-half_width, 0)), Pin(2, (REACH, 0), (half_width, 0))]
    return [Unit(pins, strokes, (0, -1.0), value_at)]


def _op_amp(plus: int, minus: int, out: int) -> Unit:
    pins = [Pin(plus, (-3, 1), (-2, 1), "input"), Pin(minus, (-3, -1), (-2, -1), "input")]
    strokes = [_TRIANGLE, _minus(-1.4, -1), *_plus(-1.4, 1)]
    return Unit([*pins, Pin(out, (3, 0), (2, 0), "output")], strokes, (1.2, -1.6), (1.4, 1.6))


def _chip_supply(plus: int, minus: int) -> Unit:
    pins = [Pin(plus, (-3, 0), (-2, 0), "power_in"), Pin(minus, (3, 0), (2, 0), "power_in")]
    return Unit(pins, [Box(-2, -0.7, 2, 0.7).outline(), *_plus(-1.4, 0), _minus(1.4, 0)], (0, -1.3), (0, 1.3))


def _power(name: str, role: str, strokes: list[list[Point]], value_at: Point | None) -> Symbol:
    pin = Pin(1, (0, 0), (0, 0), role, name, hidden=role == "power_in")
    return Symbol(name, [Unit([pin], strokes, None, value_at)], power=True)


_POSTS = [_circle(-0.7, 0, 0.2), _circle(0.7, 0, 0.2)]
_SHUNT = [(-0.7, -0.2), (-0.7, -0.5), (0.7, -0.5), (0.7, -0.2)]
_FLAG = [(0, 0), (0, -0.5), (0.4, -0.75), (0, -1), (-0.4, -0.75), (0, -0.5)]
_TRIANGLE: list[Point] = [(-2, -2), (2, 0), (-2, 2), (-2, -2)]
_STALK = Pin(1, (0, 0), (0, -0.7))
_CUP = [(-0.35, -1.3), (-0.35, -0.9), (0, -0.7), (0.35, -0.9), (0.35, -1.3)]

SYMBOLS = {  # by the kind of component
    "resistor": Symbol("Resistor", _in_line(1.4, [Box(-1.4, -0.5, 1.4, 0.5).outline()], value_at=(0, 0))),
    "capacitor": Symbol("Capacitor", _in_line(0.2, [[(x, -0.6), (x, 0.6)] for x in (-0.2, 0.2)])),
    "prop": Symbol("Header", _in_line(0.9, _POSTS)),
    "link": Symbol("Header_Shunted", _in_line(0.9, [*_POSTS, _SHUNT]), numbered=True),
    "terminal": Symbol("Screw_Terminal", _in_line(0.9, [*_POSTS, Box(-1.2, -0.5, 1.2, 0.5).outline()]), numbered=True),
    "loop": Symbol(
        "Wire_Loop", [Unit([_STALK, _STALK._replace(number=2, hidden=True)], [_circle(0, -1, 0.3)], (1.5, -1), None)]
    ),
    "socket": Symbol("Socket", [Unit([_STALK], [_CUP], (1.2, -1), (0, -2))]),
    "chip": Symbol(
        "Quad_Op_Amp",
        [_op_amp(3, 2, 1), _op_amp(5, 6, 7), _op_amp(10, 9, 8), _op_amp(12, 13, 14), _chip_supply(4, 11)],
        numbered=True,
    ),
}
GROUND_SYMBOL = _power(GROUND_NET, "power_in", [[(0, 0), (0, 0.5), (0.5, 0.5), (0, 1), (-0.5, 0.5), (0, 0.5)]], None)
SUPPLY_SYMBOL = _power(SUPPLY, "power_in", [[(0, 0), (0, -1)], [(-0.3, -0.5), (0, -1), (0.3, -0.5)]], (0, -1.6))
# It tells the electrical rules check that a rail is fed from off the board.
POWER_FLAG = _power("PWR_FLAG", "power_out", [_FLAG], (0, -1.8))
