"""A kit's network drawn on the frame's own geometry, so that each resistor lies on its member."""

import textwrap
from collections import defaultdict
from itertools import groupby

import numpy as np
from matplotlib.figure import Figure

from analog.drawing.canvas import BLUE, FAINT, INK, Canvas
from analog.drawing.outline import centre_lines
from analog.frame.structure.structure import Structure
from analog.kits.measuring.kit import Board
from analog.kits.parts.resistors import Branch
from analog.numerics.arrays import Array
from analog.spice.deck import GROUND

TEETH = np.array([0, 1, -1, 1, -1, 1, -1, 0])
TEETH_AT = np.array([-6, -5, -3, -1, 1, 3, 5, 6]) / 6
FEW_MEMBERS = 12  # the picture of a frame with no more is shown at half width, so its labels are larger
LONGEST_LABEL = 24
LEG = 44  # printer's points, from a joint to its ground
DIAGONALS = np.array([(1, -1), (-1, -1), (1, 1), (-1, 1)]) / 2**0.5
KEY = "Nodes are in bold. A triangle is the ground. R2+R3 are in series, and R2‖R3 in parallel."


def circuit_on_frame(structure: Structure, board: Board, name: str, nodes: list[str]) -> Figure:
    """The branches among the given nodes. A mirror node is drawn on top of its own."""
    canvas = Canvas(None, centre_lines(structure), up=structure.up)
    canvas.lines(centre_lines(structure), FAINT, 0.8, linestyles="dotted")
    terminals = [terminal for terminal in board.terminals if terminal.node in nodes]
    joint = {node: structure.node_index[each.joint] for each in terminals for node in (each.node, each.mirror) if node}
    points = canvas.flat(structure.points)
    drawn = defaultdict(list)
    small = label_size(structure)
    for terminal in terminals:
        canvas.label(points[joint[terminal.node]], terminal.node, weight="bold", size=small + 2)
    canvas.marks(points[list(joint.values())], "o", 6)
    for branch in board.branches:
        if branch.nodes[0] in joint:
            drawn[tuple(sorted({joint[node] for node in branch.nodes if node != GROUND}))].append(branch)
    members = np.vstack([np.linspace(line[0], line[-1], 17) for line in map(canvas.flat, centre_lines(structure))])
    for joints, branches in drawn.items():
        start, stop = points[joints[0]], points[joints[-1]]
        if len(joints) == 1:
            tips = start + DIAGONALS * LEG * canvas.point
            room = np.linalg.norm(tips[:, None] - members, axis=2).min(axis=1)
            stop = tips[np.argmax(room > 0.6 * room.max())]
            canvas.marks(stop[None], "v", 7, "white")
        canvas.lines([resistor_line(start, stop, canvas.point)], INK, 1.1)
        names = designator_runs(branches) if len(branches) > 1 else designators(branches[0])
        canvas.label((start + stop) / 2, names, color=BLUE, size=small)
    key = KEY
    if any(terminal.mirror for terminal in terminals):
        key += " Each node's mirror is drawn on top of it."
    return canvas.finish("", f"The circuit for rotations about {' and '.join(name)}", key)


def label_size(structure: Structure) -> int:
    """In printer's points."""
    return 8 if len(structure.bars) > FEW_MEMBERS else 11


def designators(branch: Branch) -> str:
    """Such as "R2+R3" for a pair in series, and "R2‖R3" for one in parallel."""
    return ("+" if branch.in_series else "‖").join(resistor.name for resistor in branch.resistors)


def designator_runs(branches: list[Branch]) -> str:
    """Such as "R1–3, 9"."""
    numbers = sorted(int(resistor.name[1:]) for branch in branches for resistor in branch.resistors)
    runs = ([number for _, number in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]))
    text = "R" + ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
    return textwrap.shorten(text, LONGEST_LABEL, placeholder=" …")


def resistor_line(start: Array, stop: Array, point: float) -> Array:
    """A line with a zigzag at its middle. `point` is the length of a printer's point."""
    length = max(float(np.linalg.norm(stop - start)), point)
    along = (stop - start) / length * min(11 * point, length / 3)
    zigzag = (start + stop) / 2 + np.outer(TEETH_AT, along) + 0.3 * np.outer(TEETH, along @ [[0, 1], [-1, 0]])
    return np.vstack([start, zigzag, stop])
