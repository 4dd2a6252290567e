"""A kit's printed board, as the files of KiCad 6 and later.

`components` gives each part one of the `footprints`, `placing` stacks them in columns, `routing` joins their pads, and
`board_file` and `project` write the result. Lengths are in millimetres, with x to the right and y downward.
For the schematic, `fans` sorts the same components by net, `panels` draws them with the `symbols`, and `schematic_file`
fills a sheet. `parts_list` says what to buy.
"""

from analog.formats.spreadsheet import csv_text
from analog.kits.parts.assembly import Assembly
from analog.kits.printed_board.board_file import board_text
from analog.kits.printed_board.parts_list import parts_to_order
from analog.kits.printed_board.placing import lay_out
from analog.kits.printed_board.project import netlist_text, project_text
from analog.kits.printed_board.schematic_file import schematic_text

__all__ = ["kicad_files"]


def kicad_files(assembly: Assembly, title: str) -> dict[str, str]:
    """The routed board, its schematic, design rules, netlist and parts list, by their paths within a kit's folder."""
    layout = lay_out(assembly)
    components = [each.component for each in layout.placed]
    parts = parts_to_order(assembly)
    supply = f"{assembly.supply:g} V, " if assembly.supply else ""
    note = f"{supply}{assembly.series}, {assembly.tolerance:g} %"
    return {
        "kicad/board.kicad_pcb": board_text(layout, title, note),
        "kicad/board.kicad_pro": project_text(),
        "kicad/board.kicad_sch": schematic_text(components, title, note),
        "kicad/board.net": netlist_text(components),
        "kicad/parts.csv": csv_text(parts.headers, parts.rows),
    }
