"""A collapse: its mechanism, and its load-deflection curve."""

import textwrap
from typing import cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analog.analysis.collapse import NEARLY, Collapse, CollapseCase, lowest_first
from analog.drawing.canvas import BLUE, FAINT, RED, Canvas, axes_for
from analog.drawing.labels import Label, place_labels
from analog.drawing.outline import three_digits, with_unit
from analog.drawing.shape_plots import displaced
from analog.numerics.arrays import Array
from analog.solvers.plastic.hinges import Hinge
from analog.support.arguments import check_type, pick
from analog.support.errors import InputError
from analog.support.names import shortened

MOST_NUMBERED = 40  # hinges
MOST_WITH_FACTORS = 12
INSET = 6  # points: a hinge at a joint is drawn this far into its own member


def plot_mechanism(collapse: Collapse, case: str | None = None, *, ax: Axes | None = None) -> Figure:
    """The mechanism with its hinges numbered in order, by default for the case that collapses first."""
    found = _chosen(collapse, case)
    if not found.factors:
        raise InputError(
            f"case {found.raw.name!r} never collapses, so it has no mechanism to draw; choose another case"
        )
    structure = found.raw.structure
    shapes = [found.raw.mechanism.get(k) for k in range(len(structure.bars))]
    distances = [
        shape.distances if shape else np.linspace(0, length, 17)
        for shape, length in zip(shapes, structure.lengths, strict=True)
    ]
    points = [bar.points_at(along) for bar, along in zip(structure.bars, distances, strict=True)]
    moved = [shape.moved[..., 0] if shape else np.zeros_like(line) for shape, line in zip(shapes, points, strict=True)]
    canvas, scale = displaced(structure, points, moved, found.raw.joints, ax)
    numbered = [hinge for hinge in found.hinges if hinge.in_mechanism or len(found.hinges) <= MOST_NUMBERED]
    for number, hinge in reversed(list(enumerate(found.hinges, start=1))):
        k = structure.member_index[hinge.member]
        point = _draw_hinge(canvas, hinge, distances[k], points[k] + scale * moved[k])
        if number == 1 or hinge in numbered[:MOST_NUMBERED]:
            factor = f": {three_digits(hinge.factor)}" if len(numbered) <= MOST_WITH_FACTORS else ""
            canvas.label(point, f"{number}{factor}", first=True, color=RED, weight="bold")
    subject = f"Mechanism, case {found.raw.name}, factor {found.factors[0]:.5g}"
    return canvas.finish(structure.title, subject, _key(found, len(numbered) <= MOST_WITH_FACTORS))


def plot_load_curve(collapse: Collapse, case: str | None = None, *, ax: Axes | None = None) -> Figure:
    """The load factor against the deflection of the point that the mechanism moves most, with each hinge marked."""
    found = _chosen(collapse, case)
    structure, curve = found.raw.structure, found.curve
    if curve is None:
        raise InputError(f"nothing yields in case {found.raw.name!r}, so it has no curve to draw; choose another case")
    own = ax is None
    ax = axes_for(ax, (7.0, 4.0))
    if own:
        ax.set_position((0.1, 0.15, 0.86, 0.73))
    factors = np.array([hinge.factor for hinge in found.hinges])
    factors = factors[factors * NEARLY <= max(curve.factors)]  # the curve may stop short of the later hinges
    reached = np.minimum(factors, max(curve.factors)) * (1 - 1e-6)  # the near end of a level stretch
    deflections = np.interp(reached, np.maximum.accumulate(curve.factors), curve.deflections)
    marks = np.column_stack([deflections, factors])
    ax.plot(curve.deflections, curve.factors, color=BLUE, lw=2)
    ax.plot(*marks.T, "o", color=RED, ms=5 if len(marks) <= MOST_NUMBERED else 2.5)
    ax.set_ylim(0, 1.15 * max(curve.factors))
    ax.set_xlim(left=None if min(curve.deflections) < 0 else 0)
    ax.grid(color=FAINT, lw=0.3)
    ax.spines[["top", "right"]].set_visible(False)
    labels = [Label(marks[k], text, {"color": RED}) for k, text in _hinge_numbers(factors).items()]
    place_labels(ax, labels, [np.column_stack([curve.deflections, curve.factors])])
    outcome = f"collapse at {found.factors[0]:.5g}" if found.factors else "no collapse"
    lines = (structure.title, f"Load and deflection, case {found.raw.name}, {outcome}")
    ax.set_title("\n".join(shortened(line, 75) for line in lines if line), size=11, parse_math=False)
    place = f"member {shortened(curve.member)} at {with_unit(structure, curve.at, 'u')}, along {curve.direction}"
    across = f"{structure.units.labelled('deflection', 'u')} of {place}"
    key = "Each dot is a hinge or a bar's axial yield, numbered in order."
    ax.set_xlabel(f"{textwrap.fill(across, 90)}\n{key}", size=9, parse_math=False)
    ax.set_ylabel("load factor", size=9)
    return cast(Figure, ax.figure)


def _chosen(collapse: Collapse, case: str | None) -> CollapseCase:
    check_type(collapse, Collapse, "collapse")
    return collapse.cases[pick([*lowest_first(collapse), *collapse.cases], case, "load case")]


def _draw_hinge(canvas: Canvas, hinge: Hinge, distances: Array, line: Array) -> Array:
    """Mark it on its member's displaced line, and return where its label belongs."""
    length = distances[-1]
    inset = min(INSET * canvas.point, length / 6)
    at = 0.35 * length if hinge.force == "N" else np.clip(hinge.at, inset, length - inset)
    point = np.array([np.interp(at, distances, coordinate) for coordinate in line.T])
    if hinge.force == "N":
        canvas.lines([line], RED, 2.6 if hinge.in_mechanism else 1.2, zorder=4)
    else:
        marker = "o" if hinge.force == "My" else "D"
        size = 8 if hinge.in_mechanism else 6
        canvas.marks(point[None], marker, size, RED if hinge.in_mechanism else "white", mec=RED)
    return point


def _key(case: CollapseCase, with_factors: bool) -> str:
    forces = {hinge.force for hinge in case.hinges}
    marks = {"My": "● hinge in My.", "Mz": "◆ hinge in Mz.", "N": "Red bars: axial yield."}
    key = [text for force, text in marks.items() if force in forces]
    if not all(hinge.in_mechanism for hinge in case.hinges):
        key.append("Hollow or thin: yielded, but at rest in the mechanism.")
    key.append(f"Numbers give the order{', and the factor at which each yields' if with_factors else ''}.")
    return " ".join([*key, "The size of the movement is arbitrary." if case.raw.mechanism else "Only a joint turns."])


def _hinge_numbers(factors: Array) -> dict[int, str]:
    """By the first of each group that forms together; of many groups, only a few that are evenly spread."""
    _, firsts, counts = np.unique(factors, return_index=True, return_counts=True)
    shown = np.unique(np.linspace(0, len(firsts) - 1, min(len(firsts), MOST_WITH_FACTORS)).round().astype(int))
    groups = zip(firsts[shown].tolist(), counts[shown].tolist(), strict=True)
    return {first: f"{first + 1} to {first + count}" if count > 1 else f"{first + 1}" for first, count in groups}
