"""The page from which a measuring kit is built and measured."""

from analog.analysis.statics.solve import solve
from analog.drawing.images import data_address
from analog.frame.model.frame import Frame
from analog.kits.drawings.circuit_on_frame import circuit_on_frame, designators
from analog.kits.drawings.measuring_schematic import networks_by_axes
from analog.kits.files.tables import node_text
from analog.kits.layout.placement import Placement
from analog.kits.measuring.bands import expected_tables
from analog.kits.measuring.kit import Board, Kit, measuring_assembly
from analog.kits.pages.common import picture, shared_values
from analog.kits.pages.makeshifts import measuring_makeshifts
from analog.kits.pages.measuring_steps import steps
from analog.kits.parts.resistors import ohms_text
from analog.kits.specification import BUILDS
from analog.spice.deck import GROUND
from analog.support.tables import Cell, Table
from analog.web.templating import page


def instructions(kit: Kit, placement: Placement, schematics: dict[str, bytes]) -> str:
    """The whole page."""
    frame = Frame.from_dict(kit.frame)
    board = kit.board
    reference = solve(frame, "stiffness").raw.solution
    return page(
        "kit.html",
        "analog.kits.pages",
        **shared_values(frame, measuring_assembly(board), placement),
        kit=kit,
        board=board,
        builds=BUILDS,
        makeshifts=measuring_makeshifts(kit),
        circuits={
            name: picture(circuit_on_frame(reference.structure, board, name, nodes))
            for name, nodes in networks_by_axes(board).items()
        },
        nodes=_nodes(board),
        branches=_branches(board),
        schematics={name: data_address(svg) for name, svg in schematics.items()},
        steps=steps(kit, placement),
        accuracy=expected_tables(kit, reference),
    )


def _nodes(board: Board) -> Table:
    """A node's name is its joint's made fit for ngspice, so the two may differ."""
    mirrored = any(terminal.mirror for terminal in board.terminals)
    headers = ["node", "joint", "turns about", "a positive voltage is a rotation that is"]
    if mirrored:
        headers.append("mirror")
    rows: list[list[Cell]] = []
    for each in board.terminals:
        row: list[Cell] = [each.node, each.joint, each.axis, "positive" if each.polarity > 0 else "negative"]
        rows.append([*row, each.mirror] if mirrored else row)
    return Table("Each node and its joint", headers, rows)


def _branches(board: Board) -> Table:
    joint = {node: terminal.joint for terminal in board.terminals for node in (terminal.node, terminal.mirror)}
    rows: list[list[Cell]] = []
    for branch in board.branches:
        near, far = branch.nodes
        role = f"holds joint {joint[near]} back" if far == GROUND else f"ties joint {joint[near]} to joint {joint[far]}"
        together = ohms_text(1 / branch.conductance())
        ends = f"{near} to {node_text(far)}"
        rows.append([designators(branch), together, ends, branch.stands_for, role])
    return Table(
        "Each resistor and its member", ["resistors", "together", "between", "stands for", "what it does"], rows
    )
