"""The bare frame, as every plot shows it."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from analog.drawing.canvas import INK, Canvas
from analog.frame.problem.solution import Solution
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array

SLACK = "#c77700"
BAR_WIDTH, ARM_WIDTH = 0.5, 2.4  # of a beam's line, for a truss bar and a rigid offset

# These markers hang below their joint.
TRIANGLE = Path([(0, 0), (-0.6, -1), (0.6, -1), (0, 0)], closed=True)
ON_A_SLOPE = Path.make_compound_path(TRIANGLE, Path([(-1.2, -1.3), (1.2, -1.3)]))  # the line shows which way it rolls
SPRING = Path(
    np.transpose([[0, 0, 22, -22, 22, -22, 0, 0, -30, 30], [0, -20, -30, -45, -60, -75, -85, -100, -100, -100]])
)


def centre_lines(structure: Structure) -> list[Array]:
    """Points along each member."""
    return [bar.points_at(np.linspace(0, bar.length, 2 if bar.curvature is None else 33)) for bar in structure.bars]


def arm_vectors(structure: Structure) -> Array:
    """From each member's nodes to the ends of its flexible part, in global axes, shaped (members, 2, 3)."""
    return (structure.arms[:, :, None] @ structure.end_axes)[:, :, 0]


def arm_lines(structure: Structure) -> list[Array]:
    """Each rigid offset, from its node."""
    nodes = structure.points[structure.ends]
    return list(np.stack([nodes, nodes + arm_vectors(structure)], axis=2)[structure.arms.any(axis=2)])


def canvas_for(structure: Structure, ax: Axes | None, around: Sequence[Array] = ()) -> Canvas:
    """A canvas with room for the frame, and for the lines that will be drawn around it."""
    return Canvas(ax, centre_lines(structure), [*arm_lines(structure), *around], structure.up)


def typical_length(structure: Structure) -> float:
    """A length against which arrows, diagrams and deflections are scaled."""
    return float(np.clip(np.median(structure.lengths), structure.size / 12, structure.size))


def draw_members(
    canvas: Canvas, structure: Structure, lines: list[Array], arms: list[Array], color: str, width: float, zorder: int
) -> None:
    """A line for each member, thin for a truss bar among beams, and a thick one for each rigid offset."""
    thin = structure.truss & ~structure.truss.all()
    canvas.lines(lines, color, width * np.where(thin, BAR_WIDTH, 1.0), zorder=zorder)
    if arms:
        canvas.lines(arms, color, width * ARM_WIDTH, zorder=zorder)


def draw_outline(canvas: Canvas, structure: Structure, color: str = INK, width: float = 1.6) -> None:
    """Members, supports and springs."""
    draw_members(canvas, structure, centre_lines(structure), arm_lines(structure), color, width, zorder=2)
    restraints, points = structure.restraints, structure.points
    held = restraints.held[:, ~restraints.flat]
    fixed = held.all(axis=1)
    pinned = restraints.held[:, :3].all(axis=1) & held.any(axis=1)
    rolling = np.asarray(held.any(axis=1)) & ~pinned
    sprung = np.asarray(restraints.spring_rates.any(axis=1))
    canvas.marks(points[fixed], "s", 8)
    canvas.marks(points[pinned & ~fixed], TRIANGLE, 20)
    pushes = restraints.axes[:, :3, :3] * (restraints.held & ~restraints.flat)[:, :3, None]
    _leaning_marks(canvas, structure, rolling, pushes, TRIANGLE, 20, "white")
    pushes = restraints.spring_axes[:, :3, :3] * (restraints.spring_rates[:, :3, None] > 0)
    _leaning_marks(canvas, structure, sprung, pushes, SPRING, 38, "none")


def _leaning_marks(
    canvas: Canvas, structure: Structure, nodes: Array, pushes: Array, marker: Path, size: float, fill: str
) -> None:
    """Markers that lean with what they stand for. `pushes` has each joint's three directions, or zeros for none."""
    pushes, up = pushes[nodes], structure.up
    steepest = pushes[np.arange(len(pushes)), np.abs(pushes[..., up]).argmax(axis=1)]
    across, upward = canvas.flat(steepest * np.sign(steepest[:, [up]])).T
    leans = np.arctan2(-across + 0.0, upward + 0.0).round(6)
    for lean in np.unique(leans):
        turned = (ON_A_SLOPE if lean and marker is TRIANGLE else marker).transformed(Affine2D().rotate(lean))
        scale = np.abs(turned.vertices).max() / np.abs(marker.vertices).max()  # matplotlib fits a marker to its box
        canvas.marks(structure.points[nodes][leans == lean], turned, size * scale, fill)


def with_unit(structure: Structure, value: float, key: str) -> str:
    """A value to three digits, with the unit of a component such as "fz"."""
    return f"{three_digits(value)} {structure.units.of(key)}".strip()


def three_digits(value: float) -> str:
    """A value rounded to three digits, with an exponent only if it is very large or small."""
    return f"{float(f'{value:.3g}') + 0.0:g}".replace("-", "−")


def mark_inactive(canvas: Canvas, solution: Solution, column: int, lines: list[Array] | None = None) -> str:
    """Dash the slack bars, along the given lines if they have moved, and ring the lifted supports. Returns the key."""
    if not solution.inactive:
        return ""
    structure = solution.structure
    slack, lifted, unsprung = (mask[..., column] for mask in solution.inactive)
    lines = [line for line, is_slack in zip(lines or centre_lines(structure), slack, strict=True) if is_slack]
    canvas.lines(lines, "white", 2.6, zorder=4)
    canvas.lines(lines, SLACK, 1.2, linestyles=(0, (2, 2.5)), zorder=4)
    points = structure.points[(lifted | unsprung).any(axis=1)]
    canvas.marks(points, "o", 15, "none", mec=SLACK, mew=1.8)
    for point in [] if canvas.busy else points:
        canvas.label(point, "lifted", color=SLACK)
    key = " Orange dashes: slack." if lines else ""
    if len(points):
        key += " Orange rings: lifted."
    return key
