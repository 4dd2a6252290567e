"""A sheet of paper on which things in space are drawn."""

import textwrap
from collections.abc import Sequence
from threading import Lock
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure

from analog.drawing.labels import Label, place_labels
from analog.drawing.view import projection_for
from analog.numerics.arrays import Array
from analog.support.errors import InputError
from analog.support.names import shortened

INK, FAINT, BLUE, RED = "#1a1a1a", "#a8a8a8", "#14508c", "#b5401d"
MARGIN = 0.5  # inches around the drawing, for its labels
TITLE, CAPTION = 0.55, 0.6  # inches
MOST_LABELS = 160
MOST_DRAWN = {"members": 20_000, "loads": 30_000}
PYPLOT = Lock()  # its figures' numbers and its settings belong to the whole process
ROOMY, BUSY = 20, 60  # members: past the first a figure is larger, and past the second its detail is cut


def check_drawable(count: int, what: str = "members") -> None:
    """Refuse a picture that would take minutes, and be solid ink."""
    if count > MOST_DRAWN[what]:
        raise InputError(
            f"a picture holds at most {MOST_DRAWN[what]:,} {what}, and this one would have {count:,}; draw a part of"
            " the model, or read its results from `solve --csv`"
        )


def axes_for(ax: Axes | None, size: tuple[float, float]) -> Axes:
    """The given axes, or those of a new figure with room for a title and a caption."""
    if ax is not None:
        if not isinstance(ax, Axes) or ax.name != "rectilinear":
            raise InputError("plots do their own projection; pass one ordinary Axes as ax, not a 3D or polar one")
        return ax
    from matplotlib import pyplot

    width, height = size[0], size[1] + TITLE + CAPTION
    with PYPLOT:
        return pyplot.figure(figsize=(width, height)).add_axes((0.01, CAPTION / height, 0.98, size[1] / height))


class Canvas:
    """It is sized for the members' lines, and for the further lines that will be drawn `around` them."""

    def __init__(
        self, ax: Axes | None, members: Sequence[Array], around: Sequence[Array] = (), up: int = 2, roomy: bool = False
    ) -> None:
        check_drawable(len(members))
        extent = np.vstack([*members, *around])
        self.projection = projection_for(np.vstack(members), extent, up)
        self.busy = len(members) > BUSY
        flat = self.flat(extent)
        span = np.maximum(np.ptp(flat, axis=0), 0.02 * np.ptp(flat))
        room = np.array([9.5, 9.0] if roomy or len(members) > ROOMY else [6.5, 5.0])
        inches_per_unit = (room / span).min()
        self.ax = axes_for(ax, (room[0] + 2 * MARGIN, span[1] * inches_per_unit + 2 * MARGIN + 0.3))
        self.inches = np.array(self.ax.get_window_extent().size) / self.ax.figure.dpi
        within_margins = np.maximum(self.inches - 2 * MARGIN, self.inches / 2)
        self.point = (span / within_margins).max() / 72  # a printer's point, in the frame's units
        centre = (flat.min(axis=0) + flat.max(axis=0)) / 2
        reach = self.inches * 72 * self.point / 2
        xlim, ylim = np.transpose([centre - reach, centre + reach])
        self.ax.set(xlim=xlim, ylim=ylim, xticks=[], yticks=[], aspect="equal", frame_on=False)
        self._labels: list[Label] = []
        self._ink: list[Array] = []

    def flat(self, points: Array) -> Array:
        """Points in space as points on the paper; those on the paper already stay as they are."""
        points = np.asarray(points)
        return points @ self.projection.T if points.shape[-1] == 3 else points

    def band(self, points: Array, half_widths: Array) -> Array:
        """The closed outline, on the paper, of a band along a line."""
        line = self.flat(points)
        along = np.gradient(line, axis=0)
        across = along[:, ::-1] * [1, -1] / np.linalg.norm(along, axis=1, keepdims=True).clip(1e-9 * self.point)
        sides = across * half_widths[:, None]
        return np.vstack([line + sides, (line - sides)[::-1], line[:1] + sides[:1]])

    def lines(self, lines: Sequence[Array], color: str = INK, width: float | Array = 1.6, **style: Any) -> None:
        """Draw polylines, thinner where there are many."""
        flat = [self.flat(line) for line in lines]
        self._ink += flat
        self.ax.add_collection(
            LineCollection(flat, colors=color, linewidths=width * (0.65 if self.busy else 1), **style)
        )

    def areas(self, outlines: Sequence[Array], color: str, alpha: float = 0.16) -> None:
        """Tint polygons."""
        self.ax.add_collection(PolyCollection([self.flat(each) for each in outlines], facecolors=color, alpha=alpha))

    def marks(self, points: Array, marker: Any, size: float = 7.0, fill: str = INK, **style: Any) -> None:
        """Draw one symbol at each point."""
        if len(points):
            flat = self.flat(points)
            size *= 0.7 if self.busy else 1
            corner = self.point * size / 2
            self._ink += [point + corner * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) for point in flat]
            self.ax.plot(
                *flat.T, **{"linestyle": "", "mec": INK, "zorder": 5, **style}, marker=marker, ms=size, mfc=fill
            )

    def arrows(self, tails: Array, tips: Array, color: str, width: float = 1.2, heads: int = 1) -> None:
        """Draw arrows; one with two heads is a moment, by the right-hand rule."""
        tails, tips = self.flat(tails), self.flat(tips)
        lengths = np.maximum(np.linalg.norm(tips - tails, axis=1, keepdims=True), 1e-9 * self.point)
        back = (tails - tips) / lengths * np.minimum(self.point * (2.5 + 2.5 * width), lengths / 2)
        side = 0.4 * back @ [[0, 1], [-1, 0]]
        barbs = [
            np.stack([at + back + side, at, at + back - side], axis=1) for at in (tips + k * back for k in range(heads))
        ]
        self.lines([*np.stack([tails, tips], axis=1), *np.concatenate(barbs)], color, width, zorder=4)

    def label(self, point: Array, text: str, first: bool = False, **style: Any) -> None:
        """Ask for a label. Earlier ones get the first choice of room, unless a later one is put `first`."""
        self._labels.insert(0 if first else len(self._labels), Label(self.flat(point), shortened(text), style))

    def label_on(self, line: Array, text: str, **style: Any) -> None:
        """Ask for a label that lies on a line and runs along it, so that it cannot be taken for a neighbour's."""
        self._labels.append(Label(self.flat(line), shortened(text), style))

    def finish(self, title: str, subject: str, caption: str) -> Figure:
        """Add the axes' directions, the labels and the wording."""
        self._triad()
        dropped = place_labels(self.ax, self._labels[:MOST_LABELS], self._ink) + len(self._labels[MOST_LABELS:])
        if dropped:
            caption += " Labels without room are left out."
        heading = "\n".join(shortened(line, self._characters(11)) for line in (title, subject) if line)
        self.ax.set_title(heading, size=11, parse_math=False)
        self.ax.set_xlabel(textwrap.fill(caption, self._characters(8)), size=8, color="#444444", parse_math=False)
        return cast(Figure, self.ax.figure)

    def _characters(self, size: float) -> int:
        """How many fit on a line."""
        return max(20, int(self.inches[0] * 72 / (0.56 * size)))

    def _triad(self) -> None:
        origin = np.array([self.ax.get_xlim()[0], self.ax.get_ylim()[0]]) + self.point * np.array([9, 14])
        shown = np.flatnonzero(self.projection.any(axis=0))
        directions = self.projection.T[shown]
        self.arrows(np.tile(origin, (len(shown), 1)), origin + 20 * self.point * directions, "#666666", 0.7)
        for axis, direction in zip(shown, directions, strict=True):
            at = origin + self.point * direction * (20 + 5 / np.linalg.norm(direction))
            self.ax.text(at[0], at[1], "xyz"[axis], size=7, color="#666666", ha="center", va="center")
