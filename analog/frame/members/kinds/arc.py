"""Circular arcs. The local axes turn at the constant rate κ, so each vector v of the state gains −κ × v."""

import numpy as np

from analog.frame.members.bar import Bar
from analog.frame.members.panels import waves
from analog.numerics.arrays import Array
from analog.numerics.geometry import cross_matrix


def applies(bar: Bar) -> bool:
    return bar.curvature is not None


def terms(bar: Bar, distances: Array) -> Array:
    return np.kron(np.eye(4), -cross_matrix(np.asarray(bar.curvature)))


def cuts(bar: Bar, breaks: Array) -> Array:
    return waves(0.0, bar.length, 2 * float(np.linalg.norm(np.asarray(bar.curvature))))
