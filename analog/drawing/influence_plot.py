"""An influence line over its path, with the moving load in its two worst positions."""

from typing import cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analog.analysis.influence_lines import Influence
from analog.drawing.canvas import BLUE, FAINT, INK, RED, axes_for
from analog.drawing.outline import TRIANGLE, three_digits, with_unit
from analog.numerics.arrays import Array
from analog.support.arguments import check_type
from analog.support.names import shortened

STATIONS, FEWEST_PARTS = 400, 8  # along the whole path, and to a member
NAMES_ACROSS = 70  # characters of nodes' names, with the gaps between them, that fit along the path
LANE = 0.2  # of the axes' height: the room for a moving load, above the line and below it
MOST_WEIGHTS_LISTED = 8
MARGIN = 0.03  # of the path's length


def plot_influence(influence: Influence, *, ax: Axes | None = None) -> Figure:
    """The line along the unrolled path, with the moving load above at its greatest effect and below at its least."""
    check_type(influence, Influence, "influence")
    own = ax is None
    ax = axes_for(ax, (8.5, 4.4))
    if own:
        ax.set_position((0.11, 0.15, 0.86, 0.69))
    parts = max(FEWEST_PARTS, STATIONS // len(influence.raw.path.members))
    line = influence.raw.line
    distances, values = line.traced(np.append(influence.raw.stations(parts), line.knots))
    ax.plot(distances, values, color=INK, linewidth=1.5, label="influence line")
    ax.fill_between(distances, values.clip(min=0), color=BLUE, alpha=0.14, linewidth=0)
    ax.fill_between(distances, values.clip(max=0), color=RED, alpha=0.14, linewidth=0)
    _set_limits(ax, distances[-1], values)
    _draw_path(ax, influence)
    moving = influence.raw.moving
    if moving.min or moving.max:
        _draw_axles(ax, influence, "greatest", moving.max, moving.max_at)
        _draw_axles(ax, influence, "least", moving.min, moving.min_at)
    structure = influence.raw.structure
    lines = (structure.title, f"Influence line of {influence.raw.quantity}")
    ax.set_title("\n".join(shortened(text, 85) for text in lines if text), size=11, parse_math=False)
    along = structure.units.labelled("distance along the path", "u")
    along = ". ".join([along, *influence.raw.sign_notes()])
    ax.set_xlabel(f"{along}\n{_load_in_words(influence)}", size=9, parse_math=False)
    ax.set_ylabel(influence.raw.heading(), size=9, parse_math=False)
    return cast(Figure, ax.figure)


def _load_in_words(influence: Influence) -> str:
    structure, load = influence.raw.structure, influence.raw.moving_load
    weights, unit = load.weights, structure.units.force
    if len(weights) == 1:
        return f"The load is {with_unit(structure, weights[0], 'f')}."
    if len(weights) <= MOST_WEIGHTS_LISTED:
        listed = ", ".join(map(three_digits, weights[np.argsort(load.behind)]))
        axles = f"Axles of {listed} {unit}".strip()
    else:
        axles = f"{len(weights)} axles of {weights.sum():g} {unit}".strip() + " in all"
    return f"{axles} run from left to right; any that are off the path are not drawn."


def _set_limits(ax: Axes, length: float, values: Array) -> None:
    """The line takes the middle, and leaves a lane free of ticks on either side."""
    low, high = (min(values.min(), 0), max(values.max(), 0)) if values.any() else (-1, 1)
    lane = (high - low) * LANE / (1 - 2 * LANE)
    ax.set(xlim=(-MARGIN * length, (1 + MARGIN) * length), ylim=(low - lane, high + lane))
    ax.set_yticks([tick for tick in ax.get_yticks() if low - lane / 3 <= tick <= high + lane / 3])
    ax.tick_params(labelsize=8)


def _draw_path(ax: Axes, influence: Influence) -> None:
    """The path as the zero line, with its supports, and above the plot as many of its nodes' names as fit."""
    structure, path = influence.raw.structure, influence.raw.path
    supported = np.isin(path.nodes, structure.restraints.grounded)
    ax.plot(path.distances, np.zeros_like(path.distances), color=FAINT, linewidth=1, marker="|", ms=4, zorder=1)
    ax.plot(path.distances[supported], np.zeros(supported.sum()), ls="", marker=TRIANGLE, ms=15, color=INK)
    names = [shortened(structure.nodes[node], 12) for node in path.nodes]
    room = path.distances[-1] * (max(map(len, names)) + 1) / NAMES_ACROSS
    named: list[int] = []
    for k in [0, len(names) - 1, *np.argsort(~supported, kind="stable")]:
        if np.all(np.abs(path.distances[named] - path.distances[k]) >= room):
            named.append(k)
    top = ax.secondary_xaxis("top")
    top.set_xticks(path.distances[named], [names[k] for k in named], size=8, parse_math=False)


def _draw_axles(ax: Axes, influence: Influence, which: str, effect: float, position: float) -> None:
    """An arrow for each axle in its lane, a dotted line to where it reads the line, and the effect in words."""
    structure, line, load = influence.raw.structure, influence.raw.line, influence.raw.moving_load
    places = position - load.behind[line.covers(position - load.behind)]
    color, words, tip, side = (BLUE, 0.965, 0.83, np.max) if which == "greatest" else (RED, 0.03, 0.075, np.min)
    in_lane = ax.get_xaxis_transform()
    bottom, top = ax.get_ylim()
    readings = side(line.sides(places), axis=0)
    ax.vlines(places, tip + 0.01, tip + 0.06, color=color, linewidth=1.2, transform=in_lane)
    ax.plot(places, np.full(len(places), tip + 0.01), "v", color=color, ms=4, transform=in_lane, label=which)
    ax.vlines(places, readings, bottom + tip * (top - bottom), color=color, linewidth=0.7, linestyle=":")
    ax.plot(places, readings, "o", color=color, ms=3.5)
    leader = "load" if len(load.weights) == 1 else "first axle"
    size = with_unit(structure, effect, influence.raw.quantity.unit_key)
    text = f"{which}: {size}, with the {leader} at {position:.5g} {structure.units.length}".strip()
    middle = min(position, line.knots[-1]) / line.knots[-1]
    align = "left" if middle < 0.3 else "right" if middle > 0.7 else "center"
    anchor = {"left": 0.0, "center": middle, "right": 1.0}[align] * line.knots[-1]
    ax.text(anchor, words, text, size=8.5, ha=align, va="center", color=color, transform=in_lane, parse_math=False)
