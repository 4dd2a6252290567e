"""Diagrams of moment, torque, shear and axial force."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analog.analysis.result import Result
from analog.drawing.canvas import BLUE, BUSY, INK, RED, Canvas
from analog.drawing.outline import centre_lines, draw_outline, three_digits, titled, typical_length
from analog.members.along import Diagram
from analog.model.bar import Bar
from analog.model.errors import check_choice, pick
from analog.numerics import Array, largest

DIAGRAM_SHARE = 0.22  # of a typical member
WORTH_A_LABEL = 0.02  # of the largest value
MOST_PEAKS = 40
NOISE = 1e-9


class Component(NamedTuple):
    name: str
    index: int  # among a diagram's forces
    towards: tuple[float, float, float]  # the local direction in which a positive value is drawn


QUANTITIES = {
    "moment": (Component("My", 4, (0, 0, 1)), Component("Mz", 5, (0, -1, 0))),
    "torque": (Component("T", 3, (0, 0, 1)),),
    "shear": (Component("Vz", 2, (0, 0, 1)), Component("Vy", 1, (0, 1, 0))),
    "axial": (Component("N", 0, (0, 0, 1)),),
}
READ_AS = {
    "moment": "Drawn on the tension side.",
    "torque": "Positive values are drawn towards local +z.",
    "shear": "Positive values are drawn towards the positive local axis.",
    "axial": "Tension is positive.",
}


class Ribbon(NamedTuple):
    component: int
    base: Array
    edge: Array
    values: Array


def plot_forces(result: Result, quantity: str = "moment", case: str | None = None, *, ax: Axes | None = None) -> Figure:
    """The diagram of "moment", "torque", "shear" or "axial" force under one case, by default the first."""
    check_choice(quantity, QUANTITIES, "diagram")
    case = pick(result.cases, case, "load case")
    structure, diagrams, components = result._solution.structure, result.cases[case]._diagrams, QUANTITIES[quantity]
    forces, lever = np.vstack([each.forces for each in diagrams]), np.repeat([structure.size, 1.0], 3)
    floor = NOISE * largest(forces * lever) / lever[components[0].index]
    peak = largest(forces[:, [component.index for component in components]])
    reach = DIAGRAM_SHARE * typical_length(structure)
    ribbons = [
        Ribbon(
            number,
            diagram.points,
            diagram.points + reach / peak * _offsets(bar, diagram, component, result),
            diagram.forces[:, component.index],
        )
        for bar, diagram in zip(structure.bars, diagrams, strict=True)
        for number, component in enumerate(components)
        if largest(diagram.forces[:, component.index]) > floor
    ]
    canvas = Canvas(ax, np.vstack(centre_lines(structure) + [ribbon.edge for ribbon in ribbons]), len(structure.bars))
    draw_outline(canvas, structure, INK, 1.2)
    styles = []
    for number, (component, color, dashes) in enumerate(
        zip(components, (BLUE, RED), ("solid", "dashed"), strict=False)
    ):
        if outlines := [np.vstack([r.base[:1], r.edge, r.base[::-1]]) for r in ribbons if r.component == number]:
            canvas.areas(outlines, color)
            canvas.lines([outline[: len(outline) // 2 + 2] for outline in outlines], color, 1.0, linestyles=dashes)
            styles.append(f"{component.name} is {dashes}")
    _label_peaks(canvas, ribbons, peak, MOST_PEAKS // 3 if len(structure.bars) > BUSY else MOST_PEAKS)
    subject = structure.units.labelled(
        "Axial force" if quantity == "axial" else quantity.capitalize(), "f" if components[0].index < 3 else "m"
    )
    caption = f"{READ_AS[quantity]} {', '.join(styles)}, in local axes. The largest peaks are labelled."
    return canvas.finish(titled(structure, f"{subject}, case {case}"), caption if ribbons else "It is zero everywhere.")


def _offsets(bar: Bar, diagram: Diagram, component: Component, result: Result) -> Array:
    towards = np.array(component.towards)
    if component.name == "N" and not np.ptp(result._solution.structure.points @ bar.axes[2]):
        towards = np.array([0.0, 1.0, 0.0])  # keep a flat frame's diagram in its plane
    return towards @ bar.axes_at(diagram.distances) * diagram.forces[:, component.index, None]


def _label_peaks(canvas: Canvas, ribbons: list[Ribbon], peak: float, most: int) -> None:
    found = []
    for ribbon in ribbons:
        values = ribbon.values
        if np.ptp(values) <= 1e-3 * largest(values):
            places = [len(values) // 2]
        else:  # the greatest sag and hog, and the two ends
            places = list(dict.fromkeys([values.argmax(), values.argmin(), 0, len(values) - 1]))
        found += [
            (values[k], ribbon.edge[k], ribbon.component) for k in places if abs(values[k]) > WORTH_A_LABEL * peak
        ]
    shown: list[tuple[str, Array]] = []
    for value, point, component in sorted(found, key=lambda entry: -abs(entry[0])):
        text = three_digits(value)
        repeated = any(text == other and np.linalg.norm(point - at) < 12 * canvas.point for other, at in shown)
        if not repeated and len(shown) < most:
            canvas.label(point, text, color=(BLUE, RED)[component], weight="normal" if shown else "bold")
            shown.append((text, point))
