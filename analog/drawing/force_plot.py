"""Diagrams of moment, torque, shear, axial force and normal stress."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analog.analysis.statics.diagram import Diagram
from analog.analysis.statics.envelopes import enveloped_columns
from analog.analysis.statics.reading import STRETCHED_FACE
from analog.analysis.statics.result import Result
from analog.drawing.canvas import BLUE, FAINT, INK, RED, Canvas
from analog.drawing.outline import canvas_for, draw_outline, mark_inactive, three_digits, typical_length
from analog.frame.members.bar import Bar
from analog.frame.problem import peaks
from analog.frame.problem.stresses import normal_stresses
from analog.frame.structure.signs import reading_signs
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array, largest
from analog.support.arguments import check_choice, check_type, pick
from analog.support.errors import InputError, listing

DIAGRAM_SHARE = 0.22  # of a typical member
BAND_SHARE = 0.06  # the same, for half the width of an axial force's band
WORTH_A_LABEL = 0.02  # of the largest value
MOST_PEAKS = 40
WORTH_DRAWING = 0.01
STYLES = ((BLUE, "solid"), (RED, "dashed"))  # of a quantity's first and second component, or of tension and compression


class Component(NamedTuple):
    name: str
    column: int  # among the peaks' quantities, which open with a diagram's forces
    towards: tuple[float, float, float]  # the local direction in which a positive value is drawn


QUANTITIES = {
    "moment": (Component("My", 4, STRETCHED_FACE["My"]), Component("Mz", 5, STRETCHED_FACE["Mz"])),
    "torque": (Component("T", 3, (0, 0, 1)),),
    "shear": (Component("Vz", 2, (0, 0, 1)), Component("Vy", 1, (0, 1, 0))),
    "axial": (Component("N", 0, (0, 0, 1)),),
    "stress": (Component("stress", peaks.QUANTITIES.index("stress"), (0, 0, 1)),),
}
NAMES = {"axial": "Axial force", "stress": "Normal stress"}  # of those that are drawn as bands
READ_AS = {
    "moment": "Drawn on the tension side.",
    "torque": "Positive values are drawn towards local +z.",
    "shear": "Positive values are drawn towards the positive local axis.",
    "axial": "Blue and solid: tension, which is positive. Red and dashed: compression.",
    "stress": "Width: each section's largest stress. Blue and solid: the member's peak is tension. Red: compression.",
}
IF_SAGGING_POSITIVE = {"moment": "Sagging is positive.", "shear": "V = dM/dx."}


class Range(NamedTuple):
    """What is to be drawn along one member."""

    distances: Array
    points: Array
    bounds: Array  # (1 or 2, stations, 6): one case's forces, or an envelope's least and greatest


class Ribbon(NamedTuple):
    component: int
    base: Array
    edge: Array
    values: Array  # in the reader's signs


def plot_forces(result: Result, quantity: str = "moment", case: str | None = None, *, ax: Axes | None = None) -> Figure:
    """The diagram of "moment", "torque", "shear", "axial" or "stress" under one case, by default the first."""
    check_type(result, Result, "solve")
    check_choice(quantity, QUANTITIES, "diagram")
    case = pick(result.cases, case, "load case")
    one = result.cases[case]
    return _plot(result, quantity, [one.raw.diagrams], [one.raw.column], f"case {case}", ax)


def plot_envelope(result: Result, quantity: str = "moment", *, ax: Axes | None = None) -> Figure:
    """The least and the greatest of a quantity of `plot_forces`, over the cases of `Result.envelope`."""
    check_type(result, Result, "solve")
    check_choice(quantity, QUANTITIES, "diagram")
    columns = enveloped_columns(result.raw.solution).tolist()
    subject = f"envelope of {listing(result.raw.solution.loading.enveloped, most=3)}"
    return _plot(result, quantity, result.raw.enveloped_diagrams, columns, subject, ax)


def peak_of(result: Result, quantity: str, columns: list[int]) -> float:
    """The quantity's largest magnitude in those columns, or 0 if that is round-off."""
    return float(largest(result.raw.peaks.values[:, [each.column for each in QUANTITIES[quantity]]][..., columns]))


def _plot(
    result: Result, quantity: str, by_case: list[list[Diagram]], columns: list[int], subject: str, ax: Axes | None
) -> Figure:
    structure = result.raw.solution.structure
    components = QUANTITIES[quantity]
    peak = peak_of(result, quantity, columns)
    by_member = zip(structure.bars, zip(*by_case, strict=True), strict=True) if peak else ()
    if quantity == "stress":
        if not any(bar.properties.profiles for bar in structure.bars):
            raise InputError(
                "no member's shape is known, so it has no stress; give a section a shape or a catalogue name"
            )
        ranges = [_stress_range(bar, diagrams) for bar, diagrams in by_member if bar.properties.profiles]
    else:
        ranges = [_range(diagrams) for _, diagrams in by_member]
    if quantity in NAMES:
        canvas = canvas_for(structure, ax)
        draw_outline(canvas, structure, FAINT, 0.8)
        _draw_bands(canvas, ranges, peak, BAND_SHARE * typical_length(structure))
        caption = READ_AS[quantity]
        if len(ranges) < len(structure.bars):
            caption += " Members without a shape are left bare."
    else:
        ribbons = _ribbons(structure, components, ranges, peak)
        canvas = canvas_for(structure, ax, [ribbon.edge for ribbon in ribbons])
        draw_outline(canvas, structure, INK, 1.2)
        legend = _draw_ribbons(canvas, components, ribbons)
        if len(components) == 1:
            legend = []
        if structure.sagging_positive and quantity in IF_SAGGING_POSITIVE:
            legend.insert(0, IF_SAGGING_POSITIVE[quantity])
        caption = " ".join([READ_AS[quantity], *legend, "The largest peaks are labelled."])
    key = mark_inactive(canvas, result.raw.solution, columns[0]) if len(columns) == 1 else ""
    name = structure.units.labelled(NAMES.get(quantity, quantity.capitalize()), peaks.UNIT_KEYS[components[0].name])
    return canvas.finish(structure.title, f"{name}, {subject}", (caption if peak else "It is zero everywhere.") + key)


def _range(diagrams: tuple[Diagram, ...]) -> Range:
    forces = np.array([diagram.forces for diagram in diagrams])
    bounds = forces if len(diagrams) == 1 else np.array([forces.min(axis=0), forces.max(axis=0)])
    return Range(diagrams[0].distances, diagrams[0].points, bounds)


def _stress_range(bar: Bar, diagrams: tuple[Diagram, ...]) -> Range:
    """Each section's largest stress, with the sign of the member's peak; among equals, tension's."""
    stresses = np.vstack([normal_stresses(bar, each.distances, each.N, each.My, each.Mz) for each in diagrams])
    sign = 1 if stresses.max() >= (1 - peaks.NOISE) * largest(stresses) else -1
    return Range(diagrams[0].distances, diagrams[0].points, sign * largest(stresses, 0)[None, :, None])


def _draw_bands(canvas: Canvas, ranges: list[Range], peak: float, widest: float) -> None:
    """What has no side is drawn as a band along the member, with its value on the member itself."""
    for sign, (color, dashes) in zip((1, -1), STYLES, strict=True):
        outlines = []
        for _, points, bounds in ranges:
            sizes = (sign * bounds[..., 0]).max(axis=0).clip(0) / peak
            if sizes.max() > WORTH_DRAWING:
                outlines.append(canvas.band(points, widest * sizes))
        canvas.areas(outlines, color, alpha=0.3)
        canvas.lines(outlines, color, 0.8, linestyles=dashes)
    ranked = sorted(ranges, key=lambda each: -largest(each.bounds[..., 0]))
    for _, points, bounds in ranked[: MOST_PEAKS // 2 if canvas.busy else None]:
        push, pull = min(bounds[..., 0].min(), 0), max(bounds[..., 0].max(), 0)
        values = [value for value in (push, pull) if abs(value) > peaks.NOISE * peak]
        color = INK if len(values) != 1 else BLUE if values[0] > 0 else RED
        canvas.label_on(points, " / ".join(map(three_digits, values or [0])), color=color)


def _ribbons(structure: Structure, components: tuple[Component, ...], ranges: list[Range], peak: float) -> list[Ribbon]:
    reach = DIAGRAM_SHARE * typical_length(structure)
    ribbons = []
    for bar, signs, (distances, points, bounds) in zip(structure.bars, reading_signs(structure), ranges, strict=False):
        for number, (name, column, towards) in enumerate(components):
            side = np.array(towards) @ bar.axes_at(distances)
            if name in STRETCHED_FACE:  # a moment stays on the tension side, whatever its sign
                side = signs[column] * side
            for values in signs[column] * bounds[..., column]:
                if largest(values) > WORTH_DRAWING * peak:
                    ribbons.append(Ribbon(number, points, points + side * values[:, None] * reach / peak, values))
    return ribbons


def _draw_ribbons(canvas: Canvas, components: tuple[Component, ...], ribbons: list[Ribbon]) -> list[str]:
    """Returns the legend."""
    legend = []
    for number, (component, (color, dashes)) in enumerate(zip(components, STYLES, strict=False)):
        if own := [ribbon for ribbon in ribbons if ribbon.component == number]:
            canvas.areas([np.vstack([ribbon.edge, ribbon.base[::-1]]) for ribbon in own], color)
            canvas.lines([np.vstack([r.base[:1], r.edge, r.base[-1:]]) for r in own], color, 1.0, linestyles=dashes)
            legend.append(f"{dashes.capitalize()}: local {component.name}.")
    _label_peaks(canvas, ribbons, MOST_PEAKS // 3 if canvas.busy else MOST_PEAKS)
    return legend


def _label_peaks(canvas: Canvas, ribbons: list[Ribbon], most: int) -> None:
    peak = max((largest(ribbon.values) for ribbon in ribbons), default=0.0)
    found = []
    for ribbon in ribbons:
        values = ribbon.values
        if np.ptp(values) <= 1e-3 * largest(values):
            places = [len(values) // 2]
        else:  # the greatest sag and hog, and the two ends
            places = list(dict.fromkeys([int(values.argmax()), int(values.argmin()), 0, len(values) - 1]))
        found += [
            (values[k], ribbon.edge[k], ribbon.component) for k in places if abs(values[k]) > WORTH_A_LABEL * peak
        ]
    shown: list[tuple[str, Array]] = []
    for value, point, component in sorted(found, key=lambda entry: -abs(entry[0])):
        text = three_digits(value)
        repeated = any(text == other and np.linalg.norm(point - at) < 12 * canvas.point for other, at in shown)
        if not repeated and len(shown) < most:
            canvas.label(point, text, color=STYLES[component][0], weight="normal" if shown else "bold")
            shown.append((text, point))
