"""What the instructions of every kind of kit share: the frame, the parts to gather and the boards to build."""

from typing import Any

from matplotlib.figure import Figure

from analog.drawing.frame_plot import plot_frame
from analog.drawing.images import data_address, rendered
from analog.frame.model.frame import Frame
from analog.kits.drawings.board_picture import PAINTS, board_picture
from analog.kits.drawings.circuit_on_frame import FEW_MEMBERS
from analog.kits.files.tables import parts_table
from analog.kits.layout.placement import Placement
from analog.kits.pages.building import building
from analog.kits.pages.printed_board import printed_board
from analog.kits.parts.assembly import Assembly
from analog.kits.parts.resistors import DIGIT_COLOURS, TOLERANCE_COLOURS, USUAL_TOLERANCE, colour_bands
from analog.support.tables import Cell, Table


def shared_values(frame: Frame, assembly: Assembly, placement: Placement, case: str | None = None) -> dict[str, Any]:
    """All that kit_base.html needs. The frame is drawn under the given load case, by default its first."""
    parts = parts_table(assembly).rows
    return {
        "title": f"Breadboard kit: {frame.to_dict().get('title', 'a frame')}",
        "assembly": assembly,
        "placement": placement,
        "frame_picture": picture(plot_frame(frame, case)),
        "building": building(assembly, placement),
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
        "boards": [picture(board_picture(assembly, placement, number + 1)) for number in range(placement.boards)],
        "printed_board": printed_board(assembly),
        "leads": _leads(assembly, placement),
        "test_points": Table(
            "Test points",
            ["node", "hole"],
            [[node, hole.text(placement.boards)] for node, hole in placement.probes.items()],
        ),
    }


def picture(figure: Figure) -> str:
    """The figure as an image's source."""
    return data_address(rendered(figure, "svg"))


def _codes(assembly: Assembly, ohms: Cell) -> list[list[str]]:
    """A value of two digits is sold with four bands and with five."""
    usual = colour_bands(float(ohms or 0), assembly.series, assembly.tolerance)
    five_bands = colour_bands(float(ohms or 0), "E96", assembly.tolerance)
    return [usual] if usual == five_bands else [usual, five_bands]


def _leads(assembly: Assembly, placement: Placement) -> Table:
    holes = {
        "the supply's + terminal": placement.supply_plus if assembly.supply else None,
        "the supply's − terminal": placement.supply_minus if assembly.supply else None,
        "the meter's black lead, for readings against the ground": placement.meter_common,
        "the fixed end of the moving lead": placement.moving_lead,
    }
    rows = [[lead, hole.text(placement.boards)] for lead, hole in holes.items() if hole]
    return Table("Leads", ["lead", "hole"], rows)
