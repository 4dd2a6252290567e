"""What the instructions of every kind of kit share: the frame, the parts to gather and the boards to build."""

from math import ceil
from typing import Any, NamedTuple

from matplotlib.figure import Figure

from analog.drawing.frame_plot import plot_frame
from analog.drawing.images import data_address, rendered
from analog.frame.model.frame import Frame
from analog.kits.drawings.board_picture import PAINTS, board_picture
from analog.kits.drawings.circuit_on_frame import FEW_MEMBERS
from analog.kits.files.tables import parts_table, placement_table
from analog.kits.layout.placement import Placement
from analog.kits.pages.printed_board import printed_board
from analog.kits.parts.assembly import Assembly
from analog.kits.parts.resistors import DIGIT_COLOURS, TOLERANCE_COLOURS, USUAL_TOLERANCE, colour_bands
from analog.support.tables import Cell, Table

CENTIMETRES_PER_PITCH = 0.254


class BoardSection(NamedTuple):
    picture: str
    parts: Table
    jumpers: Table


def shared_values(frame: Frame, assembly: Assembly, placement: Placement, case: str | None = None) -> dict[str, Any]:
    """All that kit_base.html needs. The frame is drawn under the given load case, by default its first."""
    rows = {str(row[0]): list(row) for row in placement_table(assembly, placement).rows}
    parts = parts_table(assembly).rows
    return {
        "title": f"Breadboard kit: {frame.to_dict().get('title', 'a frame')}",
        "assembly": assembly,
        "placement": placement,
        "frame_picture": picture(plot_frame(frame, case)),
        "longest_jumper": _longest_jumper(placement),
        "side_by_side": len(frame.to_dict()["members"]) <= FEW_MEMBERS,
        "paints": PAINTS,
        "digit_colours": DIGIT_COLOURS,
        "tolerance_colour": TOLERANCE_COLOURS.get(assembly.tolerance),
        "drawers": USUAL_TOLERANCE,
        "resistors": [(*row[:2], row[3], _codes(assembly, row[2])) for row in parts if row[-1] == "resistor"],
        "other_parts": Table(
            "Other parts",
            ["designators", "kind", "value", "quantity"],
            [[row[0], row[-1], row[1], row[3]] for row in parts if row[-1] != "resistor"],
        ),
        "boards": [_section(assembly, placement, rows, number) for number in range(1, placement.boards + 1)],
        "props": _props(assembly, rows),
        "printed_board": printed_board(assembly),
        "leads": _leads(placement),
        "test_points": Table(
            "Test points",
            ["node", "hole"],
            [[node, hole.text(placement.boards)] for node, hole in placement.probes.items()],
        ),
    }


def picture(figure: Figure) -> str:
    """The figure as an image's source."""
    return data_address(rendered(figure, "svg"))


def _longest_jumper(placement: Placement) -> int:
    """In centimetres, rounded up to a length that is sold."""
    pitches = max((first.distance(second) for first, second in placement.wires.values()), default=0)
    return 5 * ceil(pitches * CENTIMETRES_PER_PITCH / 5)


def _codes(assembly: Assembly, ohms: Cell) -> list[list[str]]:
    """A value of two digits is sold with four bands and with five."""
    usual = colour_bands(float(ohms or 0), assembly.series, assembly.tolerance)
    five_bands = colour_bands(float(ohms or 0), "E96", assembly.tolerance)
    return [usual] if usual == five_bands else [usual, five_bands]


def _section(assembly: Assembly, placement: Placement, rows: dict[str, list[Cell]], number: int) -> BoardSection:
    """The parts from left to right, chips first. A jumper between two boards is listed with the later one."""

    def local(cell: Cell) -> Cell:
        return cell.removeprefix(f"board {number}, ") if isinstance(cell, str) else cell

    here = {name: holes for name, holes in placement.parts.items() if holes[0].board == number}
    names = sorted(here, key=lambda name: (name not in placement.chips, here[name][0].column))
    parts = [
        [*rows[name][:2], *map(local, rows[name][2:4]), *rows[name][4:]]
        for name in names
        if name not in placement.props
    ]
    jumpers = [
        [name, *map(local, rows[name][2:4]), rows[name][4]]
        for name, ends in placement.named_jumpers.items()
        if max(hole.board for hole in ends) == number
    ]
    return BoardSection(
        picture(board_picture(assembly, placement, number)),
        Table(f"Parts on board {number}", ["part", "value", "from", "to", "joins", "stands for"], parts),
        Table(f"Jumpers on board {number}", ["jumper", "from", "to", "node"], jumpers),
    )


def _props(assembly: Assembly, rows: dict[str, list[Cell]]) -> Table:
    props = [[part.name, part.value, *rows[part.name][2:]] for part in assembly.parts if part.kind == "prop"]
    return Table("Props", ["prop", "holds", "from", "to", "joins", "stands for"], props)


def _leads(placement: Placement) -> Table:
    holes = {
        "the supply's + terminal": placement.supply_plus,
        "the supply's − terminal": placement.supply_minus,
        "the meter's black lead, for readings against the ground": placement.meter_common,
        "the fixed end of the moving lead": placement.moving_lead,
    }
    rows = [[lead, hole.text(placement.boards)] for lead, hole in holes.items() if hole]
    return Table("Leads", ["lead", "hole"], rows)
