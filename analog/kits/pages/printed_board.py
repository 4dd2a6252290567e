"""What the instructions say of the printed board."""

from typing import NamedTuple

from analog.kits.parts.assembly import Assembly
from analog.kits.printed_board.board_file import board_size
from analog.kits.printed_board.parts_list import parts_to_order
from analog.kits.printed_board.placing import lay_out
from analog.support.tables import Table


class PrintedBoard(NamedTuple):
    """All that printed_board.html needs, beside the assembly."""

    width: float  # millimetres
    height: float
    kinds: set[str]  # of the components on it
    parts: Table


def printed_board(assembly: Assembly) -> PrintedBoard:
    """Its table leaves out the resistors, which the page has listed already."""
    layout = lay_out(assembly)
    parts = parts_to_order(assembly)
    others = [row for row in parts.rows if row[parts.headers.index("part")] != "resistor"]
    table = Table("Parts for the printed board, besides the resistors", parts.headers, others)
    return PrintedBoard(*board_size(layout), {each.component.kind for each in layout.placed}, table)
