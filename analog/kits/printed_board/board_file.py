"""The .kicad_pcb file: a layout with its footprints inline, an edge, mounting holes and a title."""

from itertools import pairwise

from analog.kits.printed_board.components import Component
from analog.kits.printed_board.footprints import MOUNTING_HOLE, TEXT_SIZE, Box, Point, text_width
from analog.kits.printed_board.routing import BACK, FRONT, VIA_DIAMETER, VIA_DRILL, Layout, Placed
from analog.kits.printed_board.syntax import GENERATOR, LIBRARY, SHEETS, TITLE_BLOCK, block, form, identity, quoted
from analog.support.names import shortened

FILE_VERSION = 20211014  # that of KiCad 6
LAYERS = {0: FRONT, 31: BACK, 36: "B.SilkS", 37: "F.SilkS", 38: "B.Mask", 39: "F.Mask", 44: "Edge.Cuts"}
LAYERS |= {46: "B.CrtYd", 47: "F.CrtYd", 48: "B.Fab", 49: "F.Fab"}
SILK, SILK_WIDTH = "F.SilkS", 0.15
SIDE_MARGIN = 1.5
STRIP = 7.5  # along the top and the bottom, for the mounting holes and the lines of text between them
NARROWEST = 40.0
HOLE_DIAMETER, WASHER = 3.2, 6.0
CORNER = 20.0  # where the board's top left corner lies on the drawing sheet


def board_size(layout: Layout) -> tuple[float, float]:
    """The width and the height, from edge to edge."""
    left, top, right, bottom = layout.extent
    return max(right - left + 2 * SIDE_MARGIN, NARROWEST), bottom - top + 2 * STRIP


def board_text(layout: Layout, title: str, note: str) -> str:
    """The title is printed along the top edge, and the note along the bottom."""
    left, top, _, _ = layout.extent
    width, height = board_size(layout)
    edge = Box(CORNER, CORNER, CORNER + width, CORNER + height)
    layout = _moved(layout, CORNER + SIDE_MARGIN - left, CORNER + STRIP - top)
    names = sorted({net for each in layout.placed for net in each.component.nets})
    nets = {net: number for number, net in enumerate(["", *names])}
    lines = _preamble(edge, title) + [form("net", number, quoted(net)) for net, number in nets.items()]
    lines += [_footprint(each, nets) for each in layout.placed]
    lines += _mounting_holes(edge) + _lines("gr_line", edge.outline(), "Edge.Cuts", 0.1)
    for text, y in ((title, edge.top + STRIP / 2), (note, edge.bottom - STRIP / 2)):
        if text.strip():
            lines.append(_text("gr_text", _fitted(text, width - 2 * STRIP), (edge.left + STRIP, y)))
    lines += _copper(layout, nets)
    return block(f"kicad_pcb {form('version', FILE_VERSION)} {form('generator', GENERATOR)}", lines) + "\n"


def _moved(layout: Layout, right: float, down: float) -> Layout:
    def moved(point: Point) -> Point:
        return point[0] + right, point[1] + down

    return layout._replace(
        placed=[Placed(each.component, *moved((each.x, each.y))) for each in layout.placed],
        tracks=[track._replace(start=moved(track.start), end=moved(track.end)) for track in layout.tracks],
        vias=[via._replace(at=moved(via.at)) for via in layout.vias],
    )


def _preamble(edge: Box, title: str) -> list[str]:
    fitting = (name for name, (x, y) in SHEETS.items() if edge.right + CORNER <= x and edge.bottom + TITLE_BLOCK <= y)
    layers = [form(key, quoted(name), "signal" if name in (FRONT, BACK) else "user") for key, name in LAYERS.items()]
    return [
        form("general", form("thickness", 1.6)),
        form("paper", quoted(next(fitting, "A0"))),
        form("title_block", form("title", quoted(shortened(title, 80)))),
        block("layers", layers),
        form("setup", form("pad_to_mask_clearance", 0)),
    ]


def _footprint(placed: Placed, nets: dict[str, int]) -> str:
    component = placed.component
    shape = placed.component.footprint
    lines = [
        form("path", quoted(f"/{identity(component.reference)}")),
        form("attr", "through_hole"),
        _text("fp_text reference", component.reference, shape.reference_at),
        _text("fp_text value", component.value, shape.value_at),
        *(_text("fp_text user", text, at) for text, at in shape.marks),
        *(line for stroke in shape.strokes for line in _lines("fp_line", stroke, SILK, SILK_WIDTH)),
    ]
    for number, (pad, net) in enumerate(zip(shape.pads, component.nets, strict=True), start=1):
        kind = f'pad "{number}" thru_hole {"rect" if shape.keyed and number == 1 else "circle"}'
        lines.append(form(kind, _hole((pad.x, pad.y), pad.diameter, pad.drill), form("net", nets[net], quoted(net))))
    return _framed(placed, lines)


def _mounting_holes(edge: Box) -> list[str]:
    holes = []
    for number, corner in enumerate(edge.grown(-STRIP / 2).outline()[:4], start=1):
        hole = Component(f"H{number}", "hole", "M3", MOUNTING_HOLE, (), "a mounting hole")
        lines = [
            form("attr", "board_only", "exclude_from_pos_files", "exclude_from_bom"),
            _text("fp_text reference", hole.reference, (-1, -2.4), "F.Fab"),
            _text("fp_text value", hole.value, (-1, 2.4), "F.Fab"),
            form("fp_circle (center 0 0)", form("end", WASHER / 2, 0), f'(layer "{SILK}")', form("width", SILK_WIDTH)),
            form('pad "" np_thru_hole circle', _hole((0, 0), HOLE_DIAMETER, HOLE_DIAMETER)),
        ]
        holes.append(_framed(Placed(hole, *corner), lines))
    return holes


def _framed(placed: Placed, lines: list[str]) -> str:
    """A footprint's own lines, with its name, place and courtyard."""
    component = placed.component
    shape = placed.component.footprint
    head = [
        form("layer", quoted(FRONT)),
        form("tstamp", identity(component.reference)),
        form("at", placed.x, placed.y),
        form("descr", quoted(component.purpose)),
    ]
    courtyard = _lines("fp_line", shape.courtyard.outline(), "F.CrtYd", 0.05)
    return block(f"footprint {quoted(f'{LIBRARY}:{shape.name}')}", head + lines + courtyard)


def _copper(layout: Layout, nets: dict[str, int]) -> list[str]:
    via = f"{form('size', VIA_DIAMETER)} {form('drill', VIA_DRILL)} {form('layers', quoted(FRONT), quoted(BACK))}"
    segments = [
        form("segment", _stroke(track.start, track.end, track.layer, track.width), form("net", nets[track.net]))
        for track in layout.tracks
    ]
    return segments + [form("via", form("at", *at), via, form("net", nets[net])) for net, at in layout.vias]


def _hole(at: Point, diameter: float, drill: float) -> str:
    return f"{form('at', *at)} {form('size', diameter, diameter)} {form('drill', drill)} (layers *.Cu *.Mask)"


def _stroke(start: Point, end: Point, layer: str, width: float) -> str:
    return f'{form("start", *start)} {form("end", *end)} (layer "{layer}") {form("width", width)}'


def _lines(kind: str, points: list[Point], layer: str, width: float) -> list[str]:
    return [form(kind, _stroke(start, end, layer, width)) for start, end in pairwise(points)]


def _text(kind: str, text: str, at: Point, layer: str = SILK) -> str:
    font = form("font", form("size", TEXT_SIZE, TEXT_SIZE), form("thickness", SILK_WIDTH))
    return form(
        kind, quoted(text), form("at", *at), form("layer", quoted(layer)), form("effects", font, "(justify left)")
    )


def _fitted(text: str, room: float) -> str:
    versions = (shortened(text, longest) for longest in range(int(2 * room / TEXT_SIZE), 0, -1))
    return next(version for version in versions if text_width(version) <= room)
