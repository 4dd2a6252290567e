"""A kit's folder: its data, decks, schematics and instruction page."""

from pathlib import Path

from analog.analysis.methods import solve_by_method
from analog.formats.output import write_folder
from analog.frame.model.frame import Frame
from analog.frame.problem.problem import prepare
from analog.kits.direct.design import direct_decks, power_on_text
from analog.kits.direct.kit import DirectKit
from analog.kits.drawings.direct_schematic import direct_schematics
from analog.kits.drawings.measuring_schematic import schematics
from analog.kits.drawings.star_schematic import star_schematics
from analog.kits.files.kit_json import check_unmeasured, data_files
from analog.kits.kinds import AnyKit, assembly_of, check_kit, placement_of
from analog.kits.measuring.design import step_decks
from analog.kits.pages.direct_instructions import direct_instructions
from analog.kits.pages.measuring_instructions import instructions
from analog.kits.pages.star_instructions import star_instructions
from analog.kits.printed_board import kicad_files
from analog.kits.stars.kit import StarKit
from analog.kits.stars.simulating import star_decks
from analog.support.arguments import as_path
from analog.support.errors import collecting_warnings
from analog.support.progress import announce

INSTRUCTIONS = "instructions.html"


@collecting_warnings()
def write_kit(kit: AnyKit, folder: str | Path, *, force: bool = False) -> list[str]:
    """Write all that a student needs, and return the files' names.

    A sheet with measurements in it is never overwritten, even by `force`.
    """
    check_kit(kit, "design_kit")
    check_unmeasured(as_path(folder))
    announce("drawing the kit")
    assembly = assembly_of(kit)
    placement = placement_of(kit)
    title = kit.frame.get("title") or ""
    if isinstance(kit, StarKit):
        reference = solve_by_method(prepare(Frame.from_dict(kit.frame), kit.case), "stiffness")
        decks = star_decks(kit)
        drawings = star_schematics(kit, reference.structure)
        title = f"{kit.case}: {title}".removesuffix(": ")
        page = star_instructions(kit, reference, assembly, placement, drawings)
    elif isinstance(kit, DirectKit):
        decks = direct_decks(kit)
        drawings = direct_schematics(kit.board)
        title = f"{kit.case}: {title}".removesuffix(": ")
        page = direct_instructions(kit, assembly, placement, drawings)
        if kit.board.amplifiers:
            decks["transient/power-on.cir"] = power_on_text(kit)
    else:
        decks = step_decks(kit)
        drawings = schematics(kit.board)
        page = instructions(kit, placement, drawings)
    files = data_files(kit, assembly, placement) | decks | {INSTRUCTIONS: page}
    files |= {f"schematic-{name}.svg": svg.decode() for name, svg in drawings.items()}
    files |= kicad_files(assembly, title)
    write_folder(Path(folder), files, "kit", force)
    return list(files)
