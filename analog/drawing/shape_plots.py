"""Deflected shapes: a case's, a sway phase's, a mode's of buckling or vibration, and a roof's."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analog.analysis.buckling import Buckling
from analog.analysis.dynamics.natural_modes import Modes
from analog.analysis.roofs import Roof
from analog.analysis.statics.raw import RawCase
from analog.analysis.statics.result import Result
from analog.analysis.statics.solution_tables import RIGID_TRUSS
from analog.analysis.statics.stages import Stages
from analog.drawing.canvas import BLUE, FAINT, INK, Canvas
from analog.drawing.outline import (
    arm_lines,
    arm_vectors,
    canvas_for,
    draw_members,
    draw_outline,
    mark_inactive,
    three_digits,
    typical_length,
    with_unit,
)
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array
from analog.solvers.stability.critical_members import described
from analog.support.arguments import check_choice, check_range, check_type, pick
from analog.support.errors import InputError

DEFLECTION_SHARE = 0.16  # of a typical member
MOST_NAMES = 30
ONLY_TWIST = 0.5  # a mode's largest translation is 1, unless it has none


def plot_deflection(result: Result, case: str | None = None, *, ax: Axes | None = None) -> Figure:
    """The deflected shape under one case, by default the first."""
    check_type(result, Result, "solve")
    case = pick(result.cases, case, "load case")
    return _deflection(result.cases[case].raw, f"Deflection, case {case}", ax)


def plot_phase(stages: Stages, sway: str | None = None, *, ax: Axes | None = None) -> Figure:
    """The shape for one unit of a sway, by default the first, with the other sways propped."""
    check_type(stages, Stages, "stages")
    if not stages.sways:
        raise InputError("the frame has no sways, so it has no phases; plot its deflection instead")
    sway = pick(stages.sways, sway, "sway")
    subject = f"Phase {list(stages.sways).index(sway) + 1}, sway {sway}"
    if sway in stages.raw.rotations:
        subject += " of one radian"
    return _deflection(stages.phases.cases[sway].raw, subject, ax)


def plot_mode(buckling: Buckling | Modes, mode: int = 1, case: str | None = None, *, ax: Axes | None = None) -> Figure:
    """A mode of what `buckle` or `modes` returns, counted from 1."""
    if isinstance(buckling, Modes):
        if case is not None:
            raise InputError("a mode of vibration belongs to no load case; leave the case out")
        return _vibration(buckling, mode, ax)
    check_type(buckling, Buckling, "buckle() or modes")
    case = pick(buckling.cases, case, "load case")
    found = buckling.cases[case]
    if not found.factors:
        why = "only truss bars without Iy and Iz are" if found.raw.unchecked else "nothing is"
        raise InputError(f"{why} in compression in case {case!r}, so it has no mode to draw; choose another case")
    check_range(mode, 1, len(found.factors), "the mode", whole=True)
    points = [curve.points for curve in found.raw.curves]
    moved = [curve.moved[..., mode - 1] for curve in found.raw.curves]
    joints = np.array([*found.modes[mode - 1].values()])
    canvas, _ = displaced(found.raw.structure, points, moved, joints, ax)
    caption = f"What buckles: member {described(found.buckled[mode - 1])}. The size of a mode is arbitrary."
    subject = f"Mode {mode}, case {case}, factor {found.factors[mode - 1]:.5g}"
    return canvas.finish(found.raw.structure.title, subject, caption)


def plot_roof(roof: Roof, method: str = "czulak", *, ax: Axes | None = None) -> Figure:
    """The roof's lowest mode, by "czulak" or "converged"."""
    check_type(roof, Roof, "roof")
    check_choice(method, roof.modes, "roof method")
    layout, mode = roof.raw.layout, roof.modes[method]
    low_gable = layout.rise if layout.shape == "cylinder" else 0.0
    rises = np.concatenate([[low_gable], layout.rises, [layout.rise]])
    stations = layout.spacing * np.arange(len(rises))

    def arch(number: int, xi: Array) -> Array:
        return np.column_stack([xi, np.full_like(xi, stations[number]), 4 * rises[number] * xi * (1 - xi)])

    smooth, purlins = np.linspace(0, 1, 41), np.linspace(0, 1, layout.purlins)
    still = [arch(number, smooth) for number in range(len(rises))]
    shifts = 0.07 * np.stack([mode.horizontal, np.zeros_like(mode.vertical), mode.vertical], axis=-1)
    moved = [
        arch(number, xi) + shift for number, (xi, shift) in enumerate(zip(mode.positions, shifts, strict=True), start=1)
    ]
    canvas = Canvas(ax, still, moved)
    canvas.lines(list(np.stack([arch(number, purlins) for number in range(len(rises))], axis=1)), FAINT, 0.5)
    canvas.lines(still[1:-1], FAINT, 1.2)
    canvas.lines([still[0], still[-1]], INK, 1.2)
    canvas.lines(moved, BLUE, 2.4)
    for number, line in enumerate(still[1:-1], start=1):
        canvas.label(line[-1], f"arch {number}")
    name = "Czulak's method" if method == "czulak" else "converged"
    caption = "Thick: the buckled arches. Pale: the arches and purlins at rest. Black: the rigid gables."
    return canvas.finish("", f"Lowest mode of the {layout.shape}, {name}: Ω = {mode.omega:.5g}", caption)


def _vibration(found: Modes, mode: int, ax: Axes | None) -> Figure:
    check_range(mode, 1, len(found.frequencies), "the mode", whole=True)
    points = [curve.points for curve in found.raw.curves]
    moved = [curve.moved[..., mode - 1] for curve in found.raw.curves]
    joints = np.array([*found.shapes[mode - 1].values()])
    moves = np.abs(np.vstack([*moved, joints[:, :3]])).max() > ONLY_TWIST
    if not moves:
        moved = [np.zeros_like(each) for each in moved]
        joints = np.zeros_like(joints)
    canvas, _ = displaced(found.raw.structure, points, moved, joints, ax)
    shares = [
        f"{100 * share:.0f} % along {axis}" for axis, share in found.participation[mode - 1].items() if share > 0.005
    ]
    caption = "The size of a mode is arbitrary." if moves else "This mode only twists members about their own axes."
    if shares:
        caption += f" Of the frame's mass it carries {' and '.join(shares)}."
    subject = f"Mode {mode}: {found.frequencies[mode - 1]:.4g} Hz, a period of {found.periods[mode - 1]:.3g} s"
    return canvas.finish(found.raw.structure.title, subject, caption)


def _deflection(case: RawCase, subject: str, ax: Axes | None) -> Figure:
    solution, column = case.solution, case.column
    structure, joints = solution.structure, solution.displacements[..., column]
    points = [diagram.points for diagram in case.diagrams]
    moved = [diagram.displacements[:, :3] for diagram in case.diagrams]
    canvas, scale = displaced(structure, points, moved, joints, ax)
    bent = [line + scale * shift for line, shift in zip(points, moved, strict=True)]
    key = mark_inactive(canvas, solution, column, bent)
    if not scale:
        is_rigid_truss = structure.rigid.any() and solution.end_forces[..., column].any()
        return canvas.finish(structure.title, subject, RIGID_TRUSS if is_rigid_truss else "Nothing moves.")
    shifts = np.vstack([*moved, joints[:, :3]])
    peak = np.linalg.norm(shifts, axis=1).argmax()
    at = np.vstack([*points, structure.points])[peak] + scale * shifts[peak]
    size = with_unit(structure, float(np.linalg.norm(shifts[peak])), "u")
    canvas.marks(at[None], "o", 4, BLUE, mec=BLUE)
    canvas.label(at, f"largest: {size}", color=BLUE, first=True)
    return canvas.finish(structure.title, subject, f"Movements are drawn {three_digits(scale)} times their size.{key}")


def displaced(
    structure: Structure, points: list[Array], moved: list[Array], joints: Array, ax: Axes | None
) -> tuple[Canvas, float]:
    """`joints` are the nodes' six movements. A dotted line bridges the gap that a slide or an end spring opens."""
    at_ends = joints[structure.ends]
    at_faces = at_ends[..., :3] + np.cross(at_ends[..., 3:], arm_vectors(structure))
    of_arms = np.stack([at_ends[..., :3], at_faces], axis=2)
    peak = np.linalg.norm(np.vstack([*moved, of_arms.reshape(-1, 3)]), axis=1).max()
    reach = DEFLECTION_SHARE * max(typical_length(structure), structure.size / 3)
    scale = float(f"{reach / peak:.2g}") if peak else 0.0
    bent = [line + scale * shift for line, shift in zip(points, moved, strict=True)]
    offset = structure.arms.any(axis=2)
    arms = [line + scale * shift for line, shift in zip(arm_lines(structure), of_arms[offset], strict=True)]
    tips = structure.points[structure.ends] + arm_vectors(structure) + scale * of_arms[:, :, 1]
    giving = np.isfinite(structure.end_rates.reshape(-1, 2, 6)[..., :3]).any(axis=2)
    gaps = [np.array([tips[member, end], bent[member][-end]]) for member, end in np.argwhere(giving)]
    canvas = canvas_for(structure, ax, [*bent, *arms, *gaps])
    draw_outline(canvas, structure, FAINT, 1.0)
    draw_members(canvas, structure, bent, arms, BLUE, 2.0, zorder=3)
    canvas.lines(gaps, BLUE, 1.0, linestyles="dotted", zorder=3)
    if len(structure.nodes) <= MOST_NAMES:
        for name, point in zip(structure.nodes, structure.points, strict=True):
            canvas.label(point, name, color="#555555")
    return canvas, scale
