"""A direct kit's circuit drawn on the frame's own geometry, so that each resistor lies on its member."""

from matplotlib.figure import Figure

from analog.drawing.canvas import BLUE, FAINT, INK, RED, Canvas
from analog.drawing.outline import centre_lines
from analog.frame.structure.structure import Structure
from analog.kits.direct.kit import DirectBoard
from analog.kits.drawings.board_picture import PROP
from analog.kits.drawings.circuit_on_frame import designator_runs, label_size, resistor_line
from analog.kits.drawings.direct_schematic import balanced_nodes
from analog.support.errors import listing

PROP_LENGTH = 26  # printer's points


def direct_on_frame(structure: Structure, board: DirectBoard, direction: str | None) -> Figure:
    """The resistors at the rotations in one direction, such as "ry"; with None, all of them."""
    canvas = Canvas(None, centre_lines(structure), up=structure.up)
    canvas.lines(centre_lines(structure), FAINT, 0.8, linestyles="dotted")
    small = label_size(structure)
    shown = [unknown for unknown in board.unknowns if direction in (None, unknown.direction)]
    at = {
        unknown: [
            branch for branch in board.branches if set(branch.nodes) & {unknown.probe, *balanced_nodes(board, unknown)}
        ]
        for unknown in shown
    }
    left = [branch for branch in board.branches if any(branch in own for own in at.values())]
    for bar, line in zip(structure.bars, centre_lines(structure), strict=True):
        if own := [branch for branch in left if branch.stands_for.startswith(f"member {listing([bar.name])},")]:
            start, stop = canvas.flat(line[[0, -1]])
            canvas.lines([resistor_line(start, stop, canvas.point)], INK, 1.1)
            canvas.label((start + stop) / 2, designator_runs(own), color=BLUE, size=small)
            left = [branch for branch in left if branch not in own]
    for unknown, branches in at.items():
        point = structure.points[structure.node_index[unknown.joint]]
        canvas.marks(point[None], "o", 6)
        canvas.label(point, f"{unknown.joint} {unknown.direction}", first=True, weight="bold", size=small + 2)
        if own := [branch for branch in branches if branch in left]:
            canvas.label(point, designator_runs(own), color=RED, size=small)
    _draw_props(canvas, structure, board)
    key = "Bold: what the meter reads. Blue: one member's resistors. Red: a joint's load, and what its members share."
    subject = f"The circuit for rotations about {direction[1]}" if direction else "The circuit"
    if board.props:
        key += " Pink: a prop, which is a jumper."
    return canvas.finish("", subject, key)


def _draw_props(canvas: Canvas, structure: Structure, board: DirectBoard) -> None:
    sways = {(unknown.probe, unknown.against): unknown for unknown in board.unknowns}
    for prop in board.props:
        sway = sways[prop.nodes]
        joint = structure.node_index[sway.joint]
        point = structure.points[joint]
        along = structure.restraints.axes[joint, "xyz".index(sway.direction[1]), :3]
        outwards = 1 if along @ (point - structure.points.mean(axis=0)) > 0 else -1
        tail = point + outwards * along * PROP_LENGTH * canvas.point
        canvas.arrows(tail[None], point[None], PROP, 2.0)
        canvas.label(
            tail, f"{prop.name}: {sway.direction}", first=True, color=PROP, weight="bold", size=label_size(structure)
        )
