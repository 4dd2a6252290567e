"""The schematic's drawings: one for each fan, and one for each section of a chip. Labels of one name join them.

Lengths are in steps of the grid. A panel hangs from its origin, with the name of its net to the left of that.
"""

from collections import defaultdict
from math import ceil
from typing import NamedTuple

from analog.kits.parts.assembly import SUPPLY
from analog.kits.printed_board.components import GROUND_NET, RAILS, Component
from analog.kits.printed_board.fans import TAPS, Branch, Fan, fans_of
from analog.kits.printed_board.footprints import TEXT_SIZE, Point, text_width
from analog.kits.printed_board.symbols import GROUND_SYMBOL, POWER_FLAG, REACH, SUPPLY_SYMBOL, SYMBOLS, Symbol
from analog.support.names import shortened

GRID = 2.54  # millimetres
LETTERING, NOTE_LETTERING = 1.27, 1.0  # millimetres
ROW, TAP_ROOM = 3, 4
LONGEST_NOTE = 80  # characters
RAIL_SYMBOLS = {SUPPLY: SUPPLY_SYMBOL, GROUND_NET: GROUND_SYMBOL}


class Wire(NamedTuple):
    at: Point
    to: Point


class Junction(NamedTuple):
    at: Point


class Label(NamedTuple):
    at: Point
    net: str
    leftward: bool = False


class Note(NamedTuple):
    at: Point
    text: str


class Instance(NamedTuple):
    at: Point
    symbol: Symbol
    component: Component | None = None  # a power symbol has none
    unit: int = 1
    mirrored: bool = False


Item = Wire | Junction | Label | Note | Instance
Taps = dict[str, list[Symbol | Component]]  # by net, those that are still to be drawn


class Panel(NamedTuple):
    items: list[Item]
    left: int  # how far it reaches on either side of its origin
    right: int
    height: int  # down to the next panel's origin


def panels_of(components: list[Component]) -> list[Panel]:
    """In reading order: the rails, the other nets, and the chips."""
    taps: Taps = defaultdict(list, {rail: [POWER_FLAG] for rail in RAILS})
    for component in components:
        if component.kind in TAPS:
            taps[component.nets[0]].append(component)
    fans = [_fan(fan, taps) for fan in fans_of(components)]
    units = range(1, len(SYMBOLS["chip"].units) + 1)
    return fans + [_section(each, unit) for each in components if each.kind == "chip" for unit in units]


def _fan(fan: Fan, taps: Taps) -> Panel:
    """The net's name and taps lead in from the left, to a wire that runs down past the start of each branch."""
    items: list[Item] = []
    x = 0
    for tap in taps.pop(fan.net, []):
        if fan.branches or items:
            items += [Wire((x, 0), (x - TAP_ROOM, 0)), Junction((x - TAP_ROOM, 0))]
        x -= TAP_ROOM
        items.append(_tap(tap, (x, 0)))
    items += [Wire((x, 0), (x - 2, 0)), _end(fan.net, (x - 2, 0), leftward=True)]
    has_taps_between = any(net in taps for branch in fan.branches for net in branch.nets[1:-1])
    pitch = ROW + 1 if has_taps_between else ROW
    rows = [_branch(branch, pitch * row, taps) for row, branch in enumerate(fan.branches)]
    notes_from = max((right for _, right in rows), default=0)
    notes = [shortened(_purpose(branch), LONGEST_NOTE) for branch in fan.branches]
    for row, ((drawn, _), note) in enumerate(zip(rows, notes, strict=True)):
        y = pitch * row
        items += [*drawn, Note((notes_from, y), note)]
        if row < len(rows) - 1:
            items += [Junction((0, y)), Wire((0, y), (0, y + pitch))]
    right = notes_from + max((_width(note, NOTE_LETTERING) for note in notes), default=0)
    return Panel(items, 2 - x + _end_width(fan.net), right, pitch * max(len(rows), 1) + 1)


def _branch(branch: Branch, y: int, taps: Taps) -> tuple[list[Item], int]:
    """From x = 0 to the right, and how far it reaches."""
    items: list[Item] = []
    x = 0
    lead = 1
    for number, (part, net) in enumerate(zip(branch.parts, branch.nets, strict=False)):
        if number:
            items += [Wire((x, y), (x + 1, y)), Junction((x + 1, y)), Wire((x + 1, y), (x + 1, y + 1))]
            items += [Label((x + 1, y + 1), net), *(_tap(tap, (x + 1, y)) for tap in taps.pop(net, []))]
            x += 1
            lead = _end_width(net)
        overhang = max(0, ceil(_width(part.value, LETTERING) / 2) - REACH)
        middle = x + lead + overhang + REACH
        items.append(Wire((x, y), (middle - REACH, y)))
        items.append(Instance((middle, y), SYMBOLS[part.kind], part, mirrored=part.nets[0] != net))
        x = middle + REACH
    end = x + 1 + overhang
    items += [Wire((x, y), (end, y)), _end(branch.nets[-1], (end, y))]
    return items, end + _end_width(branch.nets[-1]) + 1


def _section(chip: Component, unit: int) -> Panel:
    symbol = SYMBOLS["chip"]
    x, y = 3, 1
    items: list[Item] = [Instance((x, y), symbol, chip, unit)]
    for pin in symbol.units[unit - 1].pins:
        side = -1 if pin.tip[0] < 0 else 1
        tip = (x + pin.tip[0], y + pin.tip[1])
        end = (tip[0] + 2 * side, tip[1])
        items += [Wire(tip, end), _end(chip.nets[pin.number - 1], end, leftward=side < 0)]
    widest = max(map(_end_width, chip.nets))
    return Panel(items, 2 + widest, 2 * x + 2 + widest, 2 * ROW)


def _tap(tap: Symbol | Component, at: Point) -> Instance:
    return Instance(at, tap) if isinstance(tap, Symbol) else Instance(at, SYMBOLS[tap.kind], tap)


def _end(net: str, at: Point, leftward: bool = False) -> Item:
    """What names the net at the end of a wire."""
    return Instance(at, RAIL_SYMBOLS[net]) if net in RAILS else Label(at, net, leftward)


def _end_width(net: str) -> int:
    return 2 if net in RAILS else _width(net, LETTERING) + 1


def _purpose(branch: Branch) -> str:
    return next((part.purpose for part in branch.parts if part.kind != "link"), branch.parts[0].purpose)


def _width(text: str, lettering: float) -> int:
    return ceil(text_width(text) / TEXT_SIZE * lettering / GRID)
