"""The page from which a direct kit is built and read."""

from itertools import groupby

from analog.analysis.statics.result import Result
from analog.analysis.statics.solve import solve
from analog.drawing.images import data_address
from analog.drawing.shape_plots import plot_deflection
from analog.frame.model.frame import Frame
from analog.kits.direct.chip import LT1014
from analog.kits.direct.kit import FREE, MID, PROPPED, DirectBoard, DirectKit
from analog.kits.direct.substitutes import SUBSTITUTES, Demands
from analog.kits.drawings.circuit_on_frame import designators
from analog.kits.drawings.direct_on_frame import direct_on_frame
from analog.kits.drawings.direct_schematic import amplifier_of, stem
from analog.kits.files.tables import node_text
from analog.kits.layout.placement import Placement
from analog.kits.pages.common import picture, shared_values
from analog.kits.pages.direct_steps import scale_text, step_tables, worked_example
from analog.kits.pages.makeshifts import direct_makeshifts
from analog.kits.parts.assembly import Assembly
from analog.kits.parts.resistors import ohms_text
from analog.kits.specification import BUILDS
from analog.support.tables import Cell, Table
from analog.web.templating import page

PIN_USES = (
    *("A output", "A − input", "A + input", "supply +", "B + input", "B − input", "B output"),
    *("C output", "C − input", "C + input", "supply −", "D + input", "D − input", "D output"),
)


def direct_instructions(kit: DirectKit, assembly: Assembly, placement: Placement, schematics: dict[str, bytes]) -> str:
    """The whole page."""
    frame = Frame.from_dict(kit.frame)
    board = kit.board
    reference = solve(frame, "stiffness")
    structure = reference.raw.solution.structure
    steps = step_tables(kit, placement, reference)
    directions: list[str | None] = [*sorted({each.direction for each in board.unknowns if not each.is_sway})]
    titles = {stem(unknown): f"{unknown.joint} {unknown.direction}" for unknown in board.unknowns}
    demands = Demands(kit, structure.size) if board.amplifiers else None
    return page(
        "direct_kit.html",
        "analog.kits.pages",
        **shared_values(frame, assembly, placement, kit.case),
        kit=kit,
        board=board,
        builds=BUILDS,
        chip=LT1014,
        demands=demands,
        substitutes=_substitutes(demands) if demands else None,
        makeshifts=direct_makeshifts(kit, demands),
        circuits=[picture(direct_on_frame(structure, board, each)) for each in directions or [None]],
        deflection=picture(plot_deflection(reference, kit.case)),
        unknowns=_unknowns(board, reference),
        branches=_branches(board),
        pins=_pins(assembly, placement),
        mid=placement.probes[MID].text(placement.boards) if board.amplifiers else None,
        schematics={name: data_address(svg) for name, svg in schematics.items()},
        titles=titles,
        propped=PROPPED,
        free=FREE,
        steps=steps,
        examples={deck: worked_example(kit, deck, reference) for deck in steps},
    )


def _unknowns(board: DirectBoard, reference: Result) -> Table:
    props = {prop.nodes[0]: prop.name for prop in board.props}
    rows = []
    for each in board.unknowns:
        amplifier = amplifier_of(board, each)
        axis = each.direction[1]
        meaning = f"joint {each.joint} {'sways along' if each.is_sway else 'turns about'} {axis}"
        row: list[Cell] = [f"{each.joint} {each.direction}", meaning, each.probe, each.against]
        row.append(scale_text(each, reference))
        if props:
            row.append(props.get(each.probe))
        if board.amplifiers:
            row.append(amplifier.name if amplifier else None)
        rows.append(row)
    headers = ["reading", "how far", "red lead", "black lead", "scale"]
    if props:
        headers.append("prop")
    if board.amplifiers:
        headers.append("op-amp")
    return Table("What the meter shows", headers, rows)


def _branches(board: DirectBoard) -> Table:
    """A row for each term of the frame's equations, which is mostly a pair of branches."""
    rows: list[list[Cell]] = []
    for stands_for, group in groupby(board.branches, lambda branch: branch.stands_for):
        branches = list(group)
        ohms = dict.fromkeys(ohms_text(1 / branch.conductance()) for branch in branches)
        rows.append([" and ".join(map(designators, branches)), " and ".join(ohms), stands_for])
    return Table("Each resistor and its member", ["resistors", "each branch", "stands for"], rows)


def _substitutes(demands: Demands) -> Table:
    rows: list[list[Cell]] = []
    for chip in SUBSTITUTES:
        objection = demands.objection(chip)
        error = 100 * demands.error(demands.offset_of(chip))
        verdict = f"no: {objection}" if objection else f"yes: 95 of 100 builds are within about {error:.1f} %"
        rows.append([chip.name, f"{1000 * chip.offset:g} mV", verdict])
    return Table("Cheaper chips with the same pins", ["chip", "offset, at most", "will it do in this kit?"], rows)


def _pins(assembly: Assembly, placement: Placement) -> list[Table]:
    tables = []
    for chip in (part for part in assembly.parts if part.kind == "chip"):
        pins = zip(PIN_USES, chip.pins, placement.chips[chip.name], strict=True)
        rows: list[list[Cell]] = [
            [number, use, node_text(node), hole.text(placement.boards)]
            for number, (use, node, hole) in enumerate(pins, start=1)
        ]
        tables.append(Table(f"The pins of {chip.name}", ["pin", "use", "node", "hole"], rows))
    return tables
