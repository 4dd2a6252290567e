"""The .kicad_sch file: the panels in columns on one sheet, with their symbols inline."""

from math import atan2, ceil, degrees, dist, floor

from analog.kits.printed_board.components import Component
from analog.kits.printed_board.footprints import Point
from analog.kits.printed_board.panels import (
    GRID,
    LETTERING,
    NOTE_LETTERING,
    Instance,
    Item,
    Junction,
    Label,
    Note,
    Panel,
    Wire,
    panels_of,
)
from analog.kits.printed_board.symbols import Pin, Symbol
from analog.kits.printed_board.syntax import GENERATOR, LIBRARY, SHEETS, TITLE_BLOCK, block, form, identity, quoted
from analog.support.names import shortened

FILE_VERSION = 20211123  # that of KiCad 6
MARGIN, COLUMN_GAP = 6, 2  # steps of the grid
FIRST_ROW = MARGIN + 3
LONGEST_TITLE = 48  # characters, for the title block
LEGEND = "Labels of one name are joined."

Placed = tuple[Item, Point]  # with its panel's origin


def schematic_text(components: list[Component], title: str, note: str) -> str:
    """On the smallest sheet that holds it. The title and the note go in the title block."""
    paper, placed = _on_a_sheet(panels_of(components))
    symbols = {item.symbol.name: item.symbol for item, _ in placed if isinstance(item, Instance)}
    comments = [form("comment", number, quoted(text)) for number, text in enumerate((note, LEGEND), start=1)]
    lines = [
        form("uuid", identity("the schematic")),
        paper,
        form("title_block", form("title", quoted(shortened(title, LONGEST_TITLE))), *comments),
        block("lib_symbols", [_definition(symbol) for symbol in symbols.values()]),
        *(_item(item, origin, number) for number, (item, origin) in enumerate(placed, start=1)),
        form("sheet_instances", form('path "/"', form("page", '"1"'))),
    ]
    return block(f"kicad_sch {form('version', FILE_VERSION)} {form('generator', GENERATOR)}", lines) + "\n"


def _on_a_sheet(panels: list[Panel]) -> tuple[str, list[Placed]]:
    """A circuit that is too large for any sheet widens the largest."""
    for name, (width, height) in SHEETS.items():
        columns = _columns(panels, floor((height - TITLE_BLOCK) / GRID) - FIRST_ROW + 2)
        placed, right = _side_by_side(columns)
        needed = ceil((right + MARGIN) * GRID)
        if needed <= width:
            return form("paper", quoted(name)), placed
    return form('paper "User"', needed, height), placed


def _columns(panels: list[Panel], height: int) -> list[list[Panel]]:
    columns: list[list[Panel]] = [[]]
    for panel in panels:
        if sum(each.height for each in columns[-1]) + panel.height > height:
            columns.append([])
        columns[-1].append(panel)
    return columns


def _side_by_side(columns: list[list[Panel]]) -> tuple[list[Placed], int]:
    """Every item, and how far to the right the last column reaches."""
    placed: list[Placed] = []
    right = MARGIN - COLUMN_GAP
    for column in columns:
        x = right + COLUMN_GAP + max(panel.left for panel in column)
        y = FIRST_ROW
        for panel in column:
            placed += [(item, (x, y)) for item in panel.items]
            y += panel.height
        right = x + max(panel.right for panel in column)
    return placed, right


def _item(item: Item, origin: Point, number: int) -> str:
    at = _millimetres(item.at, origin)
    uuid = form("uuid", identity(f"item {number}"))
    match item:
        case Wire():
            return form("wire", form("pts", form("xy", *at), form("xy", *_millimetres(item.to, origin))), uuid)
        case Junction():
            return form("junction", form("at", *at), uuid)
        case Label():
            angle, side = (180, "right") if item.leftward else (0, "left")
            effects = _effects(LETTERING, form("justify", side))
            return form("global_label", quoted(item.net), "(shape passive)", form("at", *at, angle), effects, uuid)
        case Note():
            return form("text", quoted(item.text), form("at", *at, 0), _effects(NOTE_LETTERING, "(justify left)"), uuid)
        case Instance():
            return _instance(item, (origin[0] + item.at[0], origin[1] + item.at[1]), number)


def _instance(instance: Instance, at: Point, number: int) -> str:
    symbol, component = instance.symbol, instance.component
    unit = symbol.units[instance.unit - 1]
    reference = component.reference if component else f"#PWR{number}"
    value = component.value if component else symbol.name
    footprint = f"{LIBRARY}:{component.footprint.name}" if component else ""
    fields = [
        ("Reference", reference, unit.reference_at),
        ("Value", value, unit.value_at),
        ("Footprint", footprint, None),
    ]
    lines = [
        form("lib_id", quoted(f"{LIBRARY}:{symbol.name}")),
        form("at", *_millimetres(at), 0),
        *(["(mirror y)"] if instance.mirrored else []),
        f"{form('unit', instance.unit)} (in_bom yes) (on_board yes)",
        form("uuid", identity(reference if instance.unit == 1 else f"{reference}, unit {instance.unit}")),
    ]
    for index, (name, text, offset) in enumerate(fields):
        lines.append(_property(index, name, text, _millimetres(offset or (0, 0), at), hidden=offset is None))
    return block("symbol", lines)


def _definition(symbol: Symbol) -> str:
    lines = [
        *(["(power)"] if symbol.power else []),
        *([] if symbol.numbered else ["(pin_numbers hide)"]),
        "(pin_names hide) (in_bom yes) (on_board yes)",
        _property(0, "Reference", "#PWR" if symbol.power else "U", (0, 0), hidden=True),
        _property(1, "Value", symbol.name, (0, 0), hidden=True),
    ]
    for number, unit in enumerate(symbol.units, start=1):
        strokes = [
            form("polyline", form("pts", *(form("xy", *_upright(point)) for point in stroke)), "(stroke (width 0.2))")
            for stroke in unit.strokes
        ]
        lines.append(block(f"symbol {quoted(f'{symbol.name}_{number}_1')}", strokes + [_pin(pin) for pin in unit.pins]))
    return block(f"symbol {quoted(f'{LIBRARY}:{symbol.name}')}", lines)


def _pin(pin: Pin) -> str:
    tip, root = _upright(pin.tip), _upright(pin.root)
    angle = degrees(atan2(root[1] - tip[1], root[0] - tip[0])) % 360
    return form(
        f"pin {pin.role} line",
        form("at", *tip, angle),
        form("length", dist(tip, root)),
        *(["hide"] if pin.hidden else []),
        form("name", quoted(pin.name), _effects(NOTE_LETTERING)),
        form("number", f'"{pin.number}"', _effects(NOTE_LETTERING)),
    )


def _property(index: int, name: str, text: str, at: Point, hidden: bool) -> str:
    effects = _effects(LETTERING, "hide") if hidden else _effects(LETTERING)
    return form("property", quoted(name), quoted(text), form("id", index), form("at", *at, 0), effects)


def _effects(lettering: float, *others: str) -> str:
    return form("effects", form("font", form("size", lettering, lettering)), *others)


def _millimetres(point: Point, origin: Point = (0, 0)) -> Point:
    return (origin[0] + point[0]) * GRID, (origin[1] + point[1]) * GRID


def _upright(point: Point) -> Point:
    """Within a symbol's definition, y runs upward."""
    return _millimetres((point[0], -point[1]))
