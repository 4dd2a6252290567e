"""Loads that are given per length of a member's projection, as snow is, turned into loads per length of member."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from analog.frame.members.bar import Bar
from analog.frame.members.panels import waves
from analog.numerics.arrays import Array, gauss

ANGLE_PER_PIECE = 0.08  # radians of an arc; the parabolas' error goes as its sixth power, and is then round-off


def projected(bar: Bar, start: float, stop: float, values: Any) -> Iterator[tuple[float, float, Array]]:
    """Pieces of a linear load, each with its start, its stop, and its six values there and at its middle.

    On an arc each piece is the parabola that agrees with the true load at its three Gauss points.
    """
    if start == stop:
        return
    first, _, last = np.array(values)
    points = gauss(3)[0]
    from_points = np.vander([0.0, 0.5, 1.0], 3) @ np.linalg.inv(np.vander(points, 3))
    for near, far in pairwise(_cuts(bar, start, stop)):
        distances = near + (far - near) * points
        loads = first + (last - first) * (distances[:, None] - start) / (stop - start)
        squares = bar.axes_at(distances)[:, 0] ** 2
        loads[:, :3] *= np.sqrt(squares @ (1 - np.eye(3)))
        yield near, far, from_points @ loads


def _cuts(bar: Bar, start: float, stop: float) -> list[float]:
    """An arc's projection has a kink wherever it runs along an axis, so it is cut where it comes nearest to that."""
    if bar.curvature is None:
        return [start, stop]
    rate = float(np.linalg.norm(bar.curvature))
    along, inward = bar.axes_at(np.array([0.0, np.pi / 2 / rate]))[:, 0]
    nearest = (np.arctan2(inward, along) % np.pi + [[0.0], [np.pi]]).ravel() / rate
    kinks = np.unique([start, stop, *nearest[(nearest > start + 1e-9 / rate) & (nearest < stop - 1e-9 / rate)]])
    return sorted([*kinks, *(cut for pair in pairwise(kinks) for cut in waves(*pair, rate, ANGLE_PER_PIECE))])
