"""A picture of one solderless board with its parts in their holes."""

from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch, Rectangle

from analog.breadboard.kit import Board
from analog.breadboard.placement import BOTTOM, TOP, Hole, Placement
from analog.breadboard.stock import colour_bands
from analog.numerics import Array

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
ROWS = {
    TOP: 8.5,
    **dict(zip("abcdefghij", (5.5, 4.5, 3.5, 2.5, 1.5, -1.5, -2.5, -3.5, -4.5, -5.5), strict=True)),
    BOTTOM: -8.5,
}
WIRES = ("#1b7f3b", "#c2571a", "#6a3fb5", "#0f7f9c")
RAIL_COLUMNS = [column for column in range(3, 62) if (column - 2) % 6]


def board_picture(board: Board, placement: Placement, number: int) -> Figure:
    """The given board, counted from 1."""
    figure = Figure(figsize=(11, 4.9))
    ax = figure.add_axes((0, 0, 1, 1), xlim=(-1.5, 65.5), ylim=(-13.4, 16.4), aspect="equal")
    ax.set_axis_off()
    _draw_bare_board(ax)
    if placement.boards > 1:
        ax.text(65, 15, f"board {number}", ha="right", size=11, weight="bold")
    colours = cycle(WIRES)
    for count, ends in enumerate(placement.jumpers, start=1):
        if any(hole.board == number for hole in ends):
            _draw_jumper(ax, f"W{count}", ends, number, "#222222" if ends[0].row in (TOP, BOTTOM) else next(colours))
    for resistor in (board.feed, *board.resistors):
        first, second = placement.resistors[resistor.name]
        if first.board == number:
            _draw_resistor(
                ax, resistor.name, _at(first), _at(second), colour_bands(resistor.ohms, board.series, board.tolerance)
            )
    for node, hole in placement.probes.items():
        if hole.board == number:
            ax.plot(*_at(hole), "o", ms=7, mfc="none", mec="#d62222", mew=1.4, zorder=6)
            ax.text(hole.column, 11.6, node[:9], rotation=90, ha="center", va="bottom", size=8.5, weight="bold")
    if number == 1:
        _draw_leads(ax, placement)
    key = "+ −: the supply.    L: the moving lead's fixed end.    C: the meter's black lead.    " * (number == 1)
    ax.text(32, -12.6, key + "Red ring: where a node is read.", ha="center", size=8.5)
    return figure


def _at(hole: Hole) -> Array:
    return np.array([hole.column, ROWS[hole.row]])


def _draw_leads(ax: Axes, placement: Placement) -> None:
    for letter, hole, colour in (
        ("+", placement.supply_plus, "red"),
        ("−", placement.supply_minus, "black"),
        ("C", placement.meter_common, "black"),
        ("L", placement.moving_lead, "red"),
    ):
        badge = {"boxstyle": "circle,pad=0.1", "facecolor": PAINTS[colour], "edgecolor": "none"}
        x, y = _at(hole)
        ax.text(x, y, letter, color="white", size=8, weight="bold", ha="center", va="center", bbox=badge)


def _draw_bare_board(ax: Axes) -> None:
    ax.add_patch(
        FancyBboxPatch((-0.6, -10.7), 65.2, 21.4, boxstyle="round,pad=0.3", facecolor="#f6f4ee", edgecolor="#999999")
    )
    ax.add_patch(Rectangle((-0.9, -0.4), 65.8, 0.8, facecolor="#e2dfd5"))
    strips = [(column, height) for row, height in ROWS.items() if row not in (TOP, BOTTOM) for column in range(1, 64)]
    rails = [(column, height) for column in RAIL_COLUMNS for height in (8.5, 9.5, -8.5, -9.5)]
    ax.plot(*np.transpose(strips + rails), "s", ms=2.4, color="#aaa79e", mew=0)
    for side in (1, -1):
        for height, colour, sign in ((7.8, "#2353cc", "−"), (10.2, "#d62222", "+")):
            ax.plot([2, 62], [side * height] * 2, color=colour, linewidth=0.8)
            ax.text(0.8, side * height, sign, color=colour, ha="center", va="center", size=9)
    for row in "abcdefghij":
        for x in (0, 64):
            ax.text(x, ROWS[row], row, ha="center", va="center", size=7, color="#555555")
    for column in range(1, 64, 2):
        ax.text(column, -11.5, str(column), ha="center", va="center", size=6.5, color="#555555")


def _draw_jumper(ax: Axes, name: str, ends: tuple[Hole, Hole], number: int, colour: str) -> None:
    here = [_at(hole) for hole in ends if hole.board == number]
    ax.plot(*np.transpose(here), "o", ms=3.6, color=colour, zorder=4)
    if len(here) == 1:  # its other end is on another board
        ax.text(here[0][0], here[0][1] - 0.75, name, size=5.5, color=colour, ha="center", va="center", zorder=7)
        return
    reach = np.linalg.norm(here[1] - here[0])
    bow = np.sign(here[1][0] - here[0][0]) * min(0.3, 3.2 / reach) * (reach > 2.1)
    style: dict[str, Any] = {"arrowstyle": "-", "shrinkA": 0, "shrinkB": 0, "connectionstyle": f"arc3,rad={bow}"}
    ax.add_patch(FancyArrowPatch(tuple(here[0]), tuple(here[1]), color=colour, linewidth=1.3, zorder=3, **style))


def _draw_resistor(ax: Axes, name: str, first: Array, second: Array, bands: list[str]) -> None:
    x, y = (first + second) / 2
    ax.plot(*np.transpose([first, second]), "-o", color="#555555", linewidth=1, ms=2.8, zorder=4)
    ax.add_patch(
        Rectangle((x - 0.36, y - 1.05), 0.72, 2.1, facecolor="#ead9b5", edgecolor="#555555", linewidth=0.5, zorder=5)
    )
    for k, colour in enumerate(bands):
        ax.add_patch(
            Rectangle((x - 0.36, y + 0.68 - 0.39 * k), 0.72, 0.25, facecolor=PAINTS[colour], linewidth=0, zorder=6)
        )
    backing = {"boxstyle": "square,pad=0.03", "facecolor": "#f6f4ee", "edgecolor": "none", "alpha": 0.9}
    ax.text(x + 0.98, y, name, rotation=90, ha="center", va="center", size=7, zorder=7, bbox=backing)
