"""Coordinates and axes. A set of axes is a 3×3 matrix whose rows are the unit vectors x, y and z."""

from typing import NamedTuple

import numpy as np

from analog.numerics.arrays import Array

SAME_PLACE = 1e-9  # of the frame's size
ROUND_OFF = 1e-14  # a direction cosine smaller than this is zero
SAME_DIRECTION = 1e-8  # radians


class Arc(NamedTuple):
    length: float
    start_axes: Array
    curvature: Array  # the axes' rate of turning, a constant vector in local axes


def snapped(points: Array, tolerance: float) -> Array:
    """The points, with coordinates that differ by less than the tolerance made equal."""
    result = points.copy()
    for coordinate in result.T:
        order = np.argsort(coordinate, kind="stable")
        ascending = coordinate[order]
        opens_group = np.diff(ascending, prepend=-np.inf) > tolerance
        coordinate[order] = ascending[opens_group][np.cumsum(opens_group) - 1]
    return result


def cleaned(cosines: Array) -> Array:
    """Direction cosines without round-off in place of zeros, which would tie the axes together."""
    return np.where(np.abs(cosines) < ROUND_OFF, 0.0, cosines)


def chord_axes(chords: Array, roll: Array) -> Array:
    """The local axes of each chord, rolled by the given degrees."""
    x = chords / np.linalg.norm(chords, axis=1, keepdims=True)
    y = np.cross([0.0, 0.0, 1.0], x)
    y[~y.any(axis=1)] = (0.0, 1.0, 0.0)
    y /= np.linalg.norm(y, axis=1, keepdims=True)
    z = np.cross(x, y)
    cos, sin = (function(np.radians(roll % 360))[:, None] for function in (np.cos, np.sin))
    return cleaned(np.stack([x, cos * y + sin * z, cos * z - sin * y], axis=1))


def turned_axes(angle: float, tilt: float) -> Array:
    """The global axes turned anticlockwise, seen from above, and then tipped so that x rises; in degrees."""
    (cos, level), (sin, rise) = (function(np.radians([angle % 360, tilt % 360])) for function in (np.cos, np.sin))
    turned = np.array([[cos, sin, 0.0], [-sin, cos, 0.0], [0.0, 0.0, 1.0]])
    return cleaned(np.array([[level, 0.0, rise], [0.0, 1.0, 0.0], [-rise, 0.0, level]]) @ turned)


def cross_matrix(vectors: Array) -> Array:
    """For each vector v, the matrix that takes w to v × w."""
    matrices = np.zeros((*vectors.shape, 3))
    matrices[..., [2, 0, 1], [1, 2, 0]] = vectors
    matrices[..., [1, 2, 0], [2, 0, 1]] -= vectors
    return matrices


def turning(curvature: Array, distances: Array) -> Array:
    """The axes at each distance along an arc, written in the axes at distance 0 (Rodrigues' formula)."""
    rate = np.linalg.norm(curvature)
    spin, angle = cross_matrix(curvature / rate), rate * distances[:, None, None]
    return np.eye(3) - np.sin(angle) * spin + 2 * np.sin(angle / 2) ** 2 * (spin @ spin)


def arc_through(start: Array, through: Array, end: Array, middle_axes: Array) -> Arc:
    """The circular arc through three points that are not in line."""
    first, second = through - start, end - through
    normal = np.cross(first, second)
    half_angle = np.arctan2(np.linalg.norm(normal), first @ second)
    radius = np.linalg.norm(end - start) / (2 * np.sin(half_angle))
    curvature = cleaned(middle_axes @ normal / np.linalg.norm(normal)) * (0, 1, 1) / radius
    length = float(2 * half_angle * radius)
    return Arc(length, cleaned(turning(curvature, np.array([-length / 2]))[0] @ middle_axes), curvature)


def block_diagonal(blocks: Array) -> Array:
    """Square blocks, shaped (..., k, n, n), along the diagonal of a (..., kn, kn) matrix."""
    count, size = blocks.shape[-3:-1]
    matrix = np.zeros((*blocks.shape[:-3], size * count, size * count))
    for k in range(count):
        matrix[..., size * k : size * (k + 1), size * k : size * (k + 1)] = blocks[..., k, :, :]
    return matrix
