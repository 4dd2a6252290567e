"""A picture of one solderless board with its parts in their holes."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyBboxPatch, Rectangle, Wedge

from analog.kits.drawings.wire_routes import BODY, Routes, points_of
from analog.kits.layout.holes import HEIGHTS, LAST_COLUMN, LOWER, MIDDLE, RAIL_COLUMNS, RAIL_NAMES, UPPER, Hole
from analog.kits.layout.placement import Placement
from analog.kits.parts.assembly import SUPPLY, Assembly, Part
from analog.kits.parts.resistors import colour_bands
from analog.numerics.arrays import Array
from analog.spice.deck import GROUND
from analog.support.names import printable

PAINTS = {
    "black": "#111111",
    "brown": "#7b4a1e",
    "red": "#d62222",
    "orange": "#f28a13",
    "yellow": "#f5dc24",
    "green": "#259b3c",
    "blue": "#2353cc",
    "violet": "#8d3bc4",
    "grey": "#8b8b8b",
    "white": "#ffffff",
    "gold": "#c9a227",
    "silver": "#c8c8c8",
}
WIRES = ("#1b7f3b", "#b85c00", "#6a3fb5", "#0f7f9c", "#7a6a00", "#2353cc", "#7b4a1e")
RAIL_WIRES = {GROUND: "#222222", SUPPLY: PAINTS["red"]}
PROP, LINK, PLASTIC = "#d1119b", "#ff8c00", "#f6f4ee"
JUMPER_STYLE: dict[str, Any] = {"lw": 1.2, "marker": "o", "ms": 3.8}
PROP_STYLE: dict[str, Any] = {"lw": 2.0, "ls": (0, (2, 1)), "marker": "D", "ms": 3.8}
LINK_STYLE: dict[str, Any] = {"lw": 2.6, "marker": "s", "ms": 5}
LONGEST_NAME = 14  # a longer one loses its middle, since it is the end that tells joints apart
CENTRED: dict[str, Any] = {"ha": "center", "va": "center", "parse_math": False, "zorder": 8}
ON_A_PART: dict[str, Any] = CENTRED | {"va": "center_baseline"}


def board_picture(assembly: Assembly, placement: Placement, number: int) -> Figure:
    """The given board, counted from 1. A wire's line and its name carry the ids `wire-W1` and `name-W1`."""
    figure = Figure(figsize=(11, 11 * 37 / 67))
    ax = figure.add_axes((0, 0, 1, 1), xlim=(-1.5, 65.5), ylim=(-19.5, 17.5), aspect="equal")
    ax.set_axis_off()
    _draw_bare_board(ax)
    if placement.boards > 1:
        ax.text(-1, 16, f"board {number}", size=11, weight="bold")
    for part in assembly.parts:
        if len(pins := points_of(placement.rigid_parts.get(part.name, ()), number)):
            if part.kind == "chip":
                _draw_chip(ax, part, pins)
            else:
                _draw_two_legged(ax, assembly, part, pins)
    _draw_wires(ax, placement, number)
    _draw_test_points(ax, placement, number)
    if number == 1:
        _draw_leads(ax, assembly, placement)
    ax.text(32, -18.4, _key(assembly, placement, number), size=8, linespacing=1.4, **CENTRED)
    return figure


def _at(hole: Hole) -> Array:
    return np.array([hole.column, HEIGHTS[hole.row]])


def _key(assembly: Assembly, placement: Placement, number: int) -> str:
    entries = {
        "+ −: the supply": assembly.supply and number == 1,
        "C: the meter's black lead": number == 1,
        "L: the moving lead's fixed end": placement.moving_lead and number == 1,
        "Dashed pink: a prop": placement.props,
        "Thick orange: a link": placement.links,
        "\nRed ring: where the node named above or below it is read": True,
        "Blue square: for the moving lead": placement.feeds,
        "W9→2: goes on to board 2": placement.boards > 1,
        "Wires join only at dots": True,
    }
    return "    ".join(f"{text}." for text, shown in entries.items() if shown)


def _draw_bare_board(ax: Axes) -> None:
    ax.add_patch(FancyBboxPatch((-0.6, -10.7), 65.2, 21.4, "round,pad=0.3", facecolor=PLASTIC, edgecolor="#999999"))
    ax.add_patch(Rectangle((-0.9, -0.4), 65.8, 0.8, facecolor="#e2dfd5"))
    strips = [(column, HEIGHTS[row]) for row in UPPER + LOWER for column in range(1, LAST_COLUMN + 1)]
    rails = [(column, HEIGHTS[row]) for column in RAIL_COLUMNS for row in RAIL_NAMES]
    ax.plot(*np.transpose(strips + rails), "s", ms=2.2, color="#c4c1b8", mew=0)
    for side in (1, -1):
        for height, colour, sign in ((7.8, PAINTS["blue"], "−"), (10.2, PAINTS["red"], "+")):
            ax.plot([2, MIDDLE - 0.6, np.nan, MIDDLE + 0.6, 62], [side * height] * 5, color=colour, lw=0.6, alpha=0.6)
            ax.text(0.8, side * height, sign, color=colour, size=9, **CENTRED)
    for row in UPPER + LOWER:
        for x in (0, LAST_COLUMN + 1.3):
            ax.text(x, HEIGHTS[row], row, size=7, color="#555555", **CENTRED)
    for column in range(1, LAST_COLUMN + 1, 2):
        for y in (-11.6, 11.5):
            ax.text(column, y, str(column), size=6.5, color="#555555", **CENTRED)


def _draw_leads(ax: Axes, assembly: Assembly, placement: Placement) -> None:
    for letter, hole, colour in (
        ("+", placement.supply_plus if assembly.supply else None, "red"),
        ("−", placement.supply_minus if assembly.supply else None, "black"),
        ("C", placement.meter_common, "black"),
        ("L", placement.moving_lead, "red"),
    ):
        if hole:
            x, y = _at(hole)
            ax.add_patch(Circle((x, y), 0.46, facecolor=PAINTS[colour], zorder=7))
            ax.text(x, y - 0.05, letter, color="white", size=7.5, weight="bold", **CENTRED)


def _draw_test_points(ax: Axes, placement: Placement, number: int) -> None:
    for node, hole in placement.probes.items():
        if hole.board == number and node != GROUND:
            ax.plot(*_at(hole), "o", ms=7, mfc="none", mec=PAINTS["red"], mew=1.4, zorder=6)
            name = node if len(node) <= LONGEST_NAME else f"{node[:5]}…{node[6 - LONGEST_NAME :]}"
            size = 8.5 if len(name) < 10 else 6.5
            y, side = (12.2, "bottom") if HEIGHTS[hole.row] > 0 else (-12.3, "top")
            ax.text(hole.column, y, name, rotation=90, size=size, weight="bold", ha="center", va=side)
    for point in points_of(placement.feeds.values(), number):
        ax.plot(*point, "s", ms=6, mfc="none", mec=PAINTS["blue"], mew=1.2, zorder=6)


def _draw_wires(ax: Axes, placement: Placement, number: int) -> None:
    """The jumpers, props and links. Short ones are named first, since they have least room."""
    routes = Routes(placement, number)
    wires = placement.wires
    colours = dict(RAIL_WIRES)
    for node in sorted({placement.nodes[ends[0].strip] for ends in placement.jumpers}):
        colours.setdefault(node, WIRES[len(colours) % len(WIRES)])
    for name, path in sorted(routes.paths.items(), key=lambda item: np.abs(np.diff(item[1], axis=0)).sum()):
        if name in placement.props:
            colour, style = PROP, PROP_STYLE
        elif name in placement.links:
            colour, style = LINK, LINK_STYLE
        else:
            colour, style = colours[placement.nodes[wires[name][0].strip]], JUMPER_STYLE
        ax.plot(*path.T, color=colour, markevery=[0, -1], zorder=3, gid=f"wire-{name}", **style)
        text = name + "".join(f"→{hole.board}" for hole in wires[name] if hole.board != number)
        (x, y), upright = routes.name(path, np.array([0.14 + 0.16 * len(text), 0.245]))
        backing = {"boxstyle": "round,pad=0.06", "facecolor": "white", "edgecolor": colour, "linewidth": 0.4}
        ax.text(x, y, text, size=5.4, rotation=90 if upright else 0, bbox=backing, gid=f"name-{name}", **CENTRED)


def _draw_two_legged(ax: Axes, assembly: Assembly, part: Part, pins: Array) -> None:
    """A resistor bears its name beside its bands, so that no wire can come between the two."""
    middle = pins.mean(axis=0)
    upright = pins[0, 0] == pins[1, 0]
    ax.plot(*pins.T, "-o", color="#555555", linewidth=1, ms=2.8, zorder=2.5)
    if part.kind == "capacitor":
        ax.add_patch(Circle(tuple(middle), 0.5, facecolor="#e8a23c", edgecolor="#555555", linewidth=0.5, zorder=5))
        ax.text(middle[0], middle[1], part.name, size=5.4, **CENTRED)
        return
    along, across = np.eye(2)[::-1] if upright else np.eye(2)
    bands = colour_bands(float(part.value), assembly.series, assembly.tolerance)
    spans = [(-BODY, BODY), *((0.12 - BODY + 0.25 * k, 0.3 - BODY + 0.25 * k) for k in range(len(bands)))]
    boxes = [middle + np.outer([a, a, b, b], along) + np.outer([-0.37, 0.37, 0.37, -0.37], across) for a, b in spans]
    paints = ["#ead9b5", *(PAINTS[band] for band in bands)]
    widths = [0.5] + [0.0] * len(bands)
    ax.add_collection(PolyCollection(boxes, facecolors=paints, edgecolors="#555555", linewidths=widths, zorder=5))
    size = 7 if len(part.name) < 4 else 6
    x, y = middle + 0.65 * along
    ax.text(x, y, part.name, rotation=90 if upright else 0, rotation_mode="anchor", size=size, **ON_A_PART)


def _draw_chip(ax: Axes, chip: Part, pins: Array) -> None:
    left, right = pins[:, 0].min() - 0.45, pins[:, 0].max() + 0.45
    ax.plot(*pins.T, "s", color="#777777", ms=4.5, zorder=4)
    ax.add_patch(Rectangle((left, -1.25), right - left, 2.5, facecolor="#2a2a2a", zorder=5))
    ax.add_patch(Wedge((left, 0), 0.35, -90, 90, facecolor=PLASTIC, zorder=6))
    ax.text(pins[0, 0], -0.9, "1", color="white", size=5.5, **CENTRED)
    ax.text(
        (left + right) / 2 + 0.1, 0.1, f"{chip.name}\n{printable(str(chip.value))}", color="white", size=6, **CENTRED
    )
