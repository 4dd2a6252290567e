"""Labels that keep off each other, off the edge and, where they can, off the lines."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D

from analog.numerics.arrays import Array

FONT_SIZE = 8.0
AROUND = np.array([(1, 1), (-1, 1), (1, -1), (-1, -1), (0, 1), (1, 0), (0, -1), (-1, 0)])
ALONG = np.array([0.5, 0.3, 0.7, 0.4, 0.6, 0.22, 0.78])  # fractions of a line
GAPS = (3.5, 8.0, 12.0)  # points


class Label(NamedTuple):
    point: Array  # in data coordinates; or the points of a line on which it is to lie
    text: str
    style: dict[str, Any]


class _Places(NamedTuple):
    """Where a label might go, best first, in printer's points."""

    anchors: Array  # (places, 2)
    offsets: Array  # (places, 2): from the anchor to the label's centre
    half: Array  # (2,): half the size of the box around it
    degrees: float


def place_labels(ax: Axes, labels: list[Label], lines: list[Array]) -> int:
    """Write the labels in order of importance, and return how many found no room."""
    to_points = ax.transData + Affine2D().scale(72 / ax.figure.dpi)
    ink = _sampled([to_points.transform(line) for line in lines])
    low, high = ax.get_window_extent().get_points() * 72 / ax.figure.dpi
    taken = np.zeros((0, 2, 2))  # the centre and half the size of each box so far
    dropped = 0
    for point, text, style in labels:
        size = _half_size(text, style.get("size", FONT_SIZE), style.get("weight", "normal"))
        places = _beside if point.ndim == 1 else _along
        anchors, offsets, half, degrees = places(to_points.transform(point), size)
        centres = anchors + offsets
        clear = np.all((centres - half >= low) & (centres + half <= high), axis=1)
        clear &= ~(np.abs(centres[:, None] - taken[:, 0]) < half + taken[:, 1]).all(axis=2).any(axis=1)
        if not clear.any():
            dropped += 1
            continue
        near = ink[((ink > centres.min(axis=0) - half) & (ink < centres.max(axis=0) + half)).all(axis=1)]
        covered = (np.abs(centres[:, None] - near) < half).all(axis=2).sum(axis=1)
        rank_cost = (0.1 if point.ndim == 1 else 3) * np.arange(len(centres))
        best = np.where(clear, covered + rank_cost, np.inf).argmin()
        taken = np.concatenate([taken, [[centres[best], half]]])
        backing = {"boxstyle": "square,pad=0.05", "facecolor": "white", "edgecolor": "none", "alpha": 0.85}
        options = {"size": FONT_SIZE, "ha": "center", "va": "center", "bbox": backing, "zorder": 9, **style}
        x, y = to_points.inverted().transform(anchors[best])
        ax.annotate(
            text,
            (x, y),
            tuple(offsets[best]),
            textcoords="offset points",
            rotation=degrees,
            parse_math=False,
            **options,
        )
    return dropped


@lru_cache(4096)
def _half_size(text: str, size: float, weight: str) -> Array:
    width = text_to_path.get_text_width_height_descent(text, FontProperties(size=size, weight=weight), False)[0]
    return np.array([width, size]) / 2 + 1.2


def _beside(point: Array, half: Array) -> _Places:
    offsets = np.concatenate([AROUND * (half + gap / np.hypot(*AROUND.T)[:, None]) for gap in GAPS])
    return _Places(np.tile(point, (len(offsets), 1)), offsets, half, 0.0)


def _along(line: Array, half: Array) -> _Places:
    run = _run(line)
    anchors = np.column_stack([np.interp(ALONG * run[-1], run, coordinate) for coordinate in line.T])
    across, up = line[-1] - line[0]
    angle = np.pi / 2 - (np.pi / 2 - np.arctan2(up, across)) % np.pi  # never upside down
    cos, sin = np.abs([np.cos(angle), np.sin(angle)])
    return _Places(anchors, np.zeros_like(anchors), np.array([[cos, sin], [sin, cos]]) @ half, np.degrees(angle))


def _run(line: Array) -> Array:
    return np.concatenate([[0.0], np.cumsum(np.linalg.norm(np.diff(line, axis=0), axis=1))])


def _sampled(lines: list[Array], step: float = 2.5) -> Array:
    """Points every few printer's points along the lines."""
    samples = [np.zeros((0, 2))]
    for line in lines:
        run = _run(line)
        at = np.arange(0.0, run[-1] + step, step)
        samples.append(np.column_stack([np.interp(at, run, coordinate) for coordinate in line.T]))
    return np.concatenate(samples)
