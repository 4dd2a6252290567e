"""The frame with its supports, loads and names."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analog.analysis.statics.solution_tables import without_noise
from analog.drawing.canvas import BLUE, FAINT, INK, RED, ROOMY, Canvas, check_drawable
from analog.drawing.load_glyphs import Glyph, draw_loads, glyphs_of, tails_of
from analog.drawing.outline import canvas_for, centre_lines, draw_outline, three_digits, with_unit
from analog.frame.loads.load_types import assemble_loads
from analog.frame.loads.loading import Loading
from analog.frame.model.frame import Frame
from analog.frame.model.schema import DIRECTIONS, Spring, Support
from analog.frame.structure.restraints import mask
from analog.frame.structure.structure import Structure, structure_of
from analog.numerics.arrays import Array
from analog.numerics.geometry import turned_axes
from analog.support.arguments import pick

END_MARKS = {"○ release": ("o", 5.5, "white"), "□ slide": ("s", 5.5, "white"), "◆ end spring": ("D", 5.0, INK)}
MARK_SPACING = 8  # points along the member
DEEPEST = 5  # points: half the width of a taper's deep end
NOTE: dict[str, Any] = {"size": 7, "color": "#555555"}


def plot_frame(frame: Frame, case: str | None = None, *, ax: Axes | None = None) -> Figure:
    """The frame under one case or combination, by default the first. A mechanism can be drawn too."""
    structure = structure_of(frame)
    check_drawable(len(structure.bars))
    loading = assemble_loads(frame, structure)
    loading = loading.kept([loading.names.index(pick(loading.names, case, "load case"))])
    on_members = np.count_nonzero(loading.factors[loading.spans.case])
    check_drawable(int(on_members + np.count_nonzero(loading.nodal.any(axis=1))), "loads")
    glyphs = glyphs_of(frame, structure, loading)
    tails = tails_of(structure, glyphs)
    canvas = canvas_for(structure, ax, tails)
    _draw_members(canvas, structure)
    _draw_connections(canvas, structure)
    for name, point in zip(structure.nodes, structure.points, strict=True):
        canvas.label(point, name, weight="bold", size=7 if canvas.busy else 9)
    for bar in [] if canvas.busy else structure.bars:
        where = 0.3 if bar.truss else 0.42  # braces cross at their middles
        name = bar.name + ("", ", tension only", ", compression only")[bar.way]
        canvas.label(bar.points_at(np.array([where * bar.length]))[0], name, color=BLUE, style="italic")
    draw_loads(canvas, structure, glyphs, tails)
    _label_movements(canvas, frame, structure, loading)
    _label_supports(canvas, frame, structure)
    return canvas.finish(structure.title, f"Case {loading.names[0]}", _key(structure, glyphs))


def _draw_members(canvas: Canvas, structure: Structure) -> None:
    bedded = [line for line, bar in zip(centre_lines(structure), structure.bars, strict=True) if bar.foundation]
    canvas.lines(bedded, FAINT, 7, linestyles=(0, (0.2, 0.5)))
    for bar in (bar for bar in structure.bars if bar.taper):
        distances = np.linspace(0, bar.length, 25)
        sizes = np.sqrt(bar.rigidities_at(distances)[:, 2:] / bar.rigidities_at(distances)[:, 2:].max(axis=0))
        sizes = sizes[:, sizes.min(axis=0).argmin()]  # in the plane in which it tapers most
        canvas.areas([canvas.band(bar.points_at(distances), DEEPEST * canvas.point * sizes)], "#777777", alpha=0.6)
    draw_outline(canvas, structure)


def _draw_connections(canvas: Canvas, structure: Structure) -> None:
    """An end's marks follow one another inward from the end of its flexible part."""
    places = np.zeros((len(structure.bars), 2))
    for name, ends in _marked_ends(structure).items():
        places += ends
        points = []
        for member, end in np.argwhere(ends):
            bar = structure.bars[member]
            inset = places[member, end] * min(MARK_SPACING * canvas.point, bar.length / 6)
            points.append(bar.points_at(np.array([bar.length - inset if end else inset]))[0])
        canvas.marks(np.array(points), *END_MARKS[name])
    canvas.marks(structure.points[_pins(structure)], "o", 5.5, "white")


def _marked_ends(structure: Structure) -> dict[str, Array]:
    """Masks shaped (members, 2). A truss bar's pins go without saying."""
    rates = structure.end_rates.reshape(-1, 2, 6)
    hinged = (rates[..., 3:] == 0) & ~structure.truss[:, None, None]
    kinds = (hinged, rates[..., :3] == 0, np.isfinite(rates) & (rates > 0))
    return {name: np.asarray(kind.any(axis=2)) for name, kind in zip(END_MARKS, kinds, strict=True)}


def _pins(structure: Structure) -> Array:
    """The joints at which only truss bars meet."""
    return np.setdiff1d(structure.ends, structure.ends[~structure.truss])


def _label_movements(canvas: Canvas, frame: Frame, structure: Structure, loading: Loading) -> None:
    """A settlement is given in its support's axes, as the user wrote it."""
    for node in np.flatnonzero(loading.settlements.any(axis=(1, 2))):
        support = frame.supports[structure.nodes[node]]
        own = loading.settlements[node].reshape(2, 3) @ turned_axes(support.angle, support.tilt).T
        for direction, moved in zip(DIRECTIONS, without_noise(own.ravel()).tolist(), strict=True):
            if moved:
                canvas.label(
                    structure.points[node], f"{direction} = {with_unit(structure, moved, direction)}", color=RED
                )
    for member in np.flatnonzero(loading.strains.any(axis=(1, 2))):
        bar = structure.bars[member]
        canvas.label(bar.points_at(np.array([0.65 * bar.length]))[0], "ΔT", color=RED)


def _label_supports(canvas: Canvas, frame: Frame, structure: Structure) -> None:
    restraints = structure.restraints
    for node in np.flatnonzero(_partly_held(structure)).tolist():
        support = frame.supports[structure.nodes[node]]
        turned = _turning(support)
        held = mask(support.hold) if turned else restraints.held[node] & ~restraints.flat
        canvas.label(structure.points[node], " ".join(_signed(restraints.ways[node])[held]) + turned, **NOTE)
    for name, spring in frame.springs.items():
        if (turned := _turning(spring)) or spring.one_way:
            node = structure.node_index[name]
            sprung = " ".join(_signed(restraints.spring_ways[node])[restraints.spring_rates[node] > 0])
            canvas.label(structure.points[node], sprung + turned, **NOTE)


def _signed(ways: Array) -> Array:
    return np.array([("", "+", "−")[way] + direction for way, direction in zip(ways, DIRECTIONS, strict=True)])


def _turning(entry: Support | Spring) -> str:
    return "".join(f", {key} {three_digits(getattr(entry, key))}°" for key in ("angle", "tilt") if getattr(entry, key))


def _partly_held(structure: Structure) -> Array:
    held = structure.restraints.held[:, ~structure.restraints.flat]
    return np.asarray(held.any(axis=1) & ~held.all(axis=1)) | structure.restraints.ways.any(axis=1)


def _key(structure: Structure, glyphs: list[Glyph]) -> str:
    restraints = structure.restraints
    entries = {
        "■ fixed": restraints.held.all(axis=1).any(),
        "a triangle holds the directions beside it": _partly_held(structure).any(),
        "a zigzag is a spring": restraints.spring_rates.any(),
        **{name: ends.any() for name, ends in _marked_ends(structure).items()},
        "thin lines are truss bars": structure.truss.any() and not structure.truss.all(),
        "all members are truss bars": structure.truss.all(),
        "thick lines are rigid offsets": structure.arms.any(),
        "a grey wedge is a taper": any(bar.taper for bar in structure.bars),
        "hatching is a foundation": any(bar.foundation for bar in structure.bars),
        "a double arrow is a moment": structure.kind != "plane" and any(glyph.key in "mt" for glyph in glyphs),
        "equal loads are labelled once": len(structure.bars) > ROOMY,
    }
    return "; ".join(["Nodes are in bold", *(text for text, shown in entries.items() if shown)]) + "."
