"""Cross-sections of a known shape, and the properties that follow from their sizes.

Width lies along local y and depth along local z. Those and the diameter are overall sizes, and corners are sharp.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from analog.numerics.arrays import Array

PROPERTIES = ("A", "J", "Iy", "Iz", "Ay", "Az")  # in the order of the rigidities EA, GJ, EIy, EIz, GAy, GAz
ZETA_5 = 1.0369277551433699


class Profile(NamedTuple):
    shape: str
    sizes: tuple[float, ...]  # as its entry in `SHAPES` names them

    @property
    def properties(self) -> Array:
        return SHAPES[self.shape].properties(*np.array(self.sizes))


class Shape(NamedTuple):
    """The functions take the sizes in order, each a number or an array of one shape."""

    sizes: tuple[str, ...]
    properties: Callable[..., Array]  # the PROPERTIES, along a new first axis
    solid: Callable[..., bool] = lambda *sizes: False  # whether the walls are so thick that they leave no such shape


def _rectangle(width: Array, depth: Array) -> Array:
    a, b, A = np.maximum(width, depth), np.minimum(width, depth), width * depth
    # Saint-Venant's Σ tanh(nπa/2b)/n⁵ over odd n, taken from its limit (31/32)·ζ(5) so that few terms are needed.
    series = 31 / 32 * ZETA_5 - sum((1 - np.tanh(n * np.pi * a / (2 * b))) / n**5 for n in range(1, 13, 2))
    J = a * b**3 / 3 * (1 - 192 * b / (np.pi**5 * a) * series)
    return np.array([A, J, width * depth**3 / 12, depth * width**3 / 12, 5 / 6 * A, 5 / 6 * A])


def _circle(d: Array) -> Array:
    A, inertia = np.pi * d**2 / 4, np.pi * d**4 / 64
    return np.array([A, 2 * inertia, inertia, inertia, 0.9 * A, 0.9 * A])


def _tube(diameter: Array, wall: Array) -> Array:
    A, J, Iy, Iz, _, _ = _circle(diameter) - _circle(diameter - 2 * wall)
    return np.array([A, J, Iy, Iz, A / 2, A / 2])


def _box(width: Array, depth: Array, wall: Array) -> Array:
    A, _, Iy, Iz, _, _ = _rectangle(width, depth) - _rectangle(width - 2 * wall, depth - 2 * wall)
    b, h = width - wall, depth - wall
    J = 2 * wall * (b * h) ** 2 / (b + h)  # Bredt's, on the middle of the walls
    return np.array([A, J, Iy, Iz, 2 * wall * b, 2 * wall * h])


def _i_section(width: Array, depth: Array, flange: Array, web: Array) -> Array:
    clear, flanges = depth - 2 * flange, 2 * width * flange
    J = (flanges * flange**2 + clear * web**3) / 3
    Iy = (width * depth**3 - (width - web) * clear**3) / 12
    Iz = (flanges * width**2 + clear * web**3) / 12
    return np.array([flanges + clear * web, J, Iy, Iz, 5 / 6 * flanges, depth * web])


def _channel(width: Array, depth: Array, flange: Array, web: Array, back: Array) -> Array:
    """An I with its web at one side, `back` from the centroid. Only a catalogue gives one."""
    A, J, Iy, _, Ay, Az = _i_section(width, depth, flange, web)
    Iz = (2 * flange * width**3 + (depth - 2 * flange) * web**3) / 3 - A * back**2
    return np.array([A, J, Iy, Iz, Ay, Az])


SHAPES = {
    "rectangle": Shape(("width", "depth"), _rectangle),
    "circle": Shape(("diameter",), _circle),
    "I": Shape(("width", "depth", "flange", "web"), _i_section, lambda b, h, tf, tw: 2 * tf >= h or tw > b),
    "box": Shape(("width", "depth", "wall"), _box, lambda b, h, t: 2 * t >= min(b, h)),
    "tube": Shape(("diameter", "wall"), _tube, lambda d, t: 2 * t >= d),
    "channel": Shape(("width", "depth", "flange", "web", "back"), _channel),
}


def bending_stresses(shape: str, sizes: Array, about_y: Array, about_z: Array) -> tuple[Array, Array]:
    """The least and the greatest of about_y·z − about_z·y over the outline; those two are My/Iy and Mz/Iz.

    `sizes` has one entry of the moments' shape for each size. A channel's flanges point along +y.
    """
    if SHAPES[shape].sizes[0] == "diameter":
        most = np.hypot(about_y, about_z) * sizes[0] / 2
        return -most, most
    width, depth = sizes[:2]
    back = sizes[-1] if shape == "channel" else width / 2
    sides, faces = (about_z * back, about_z * (back - width)), np.abs(about_y) * depth / 2
    return np.minimum(*sides) - faces, np.maximum(*sides) + faces
