"""Czulak's method: finite differences on equal chords, with vertical movement only."""

import numpy as np
from scipy.linalg import block_diag
from scipy.optimize import brentq

from analog.numerics.arrays import Array
from analog.solvers.stability.roofs.layout import RoofLayout, RoofMode


def czulak_mode(roof: RoofLayout, segments: int, pattern: Array) -> RoofMode:
    """The lowest mode among the given patterns along the roof.

    The equation leaves out the change of thrust, so only its shapes that are antisymmetric about the crown are true.
    """
    points = np.array([equal_chords(rise, segments) for rise in roof.rises])
    purlins, inner = roof.purlin_positions, points[:, 1:-1, None]
    influence = np.minimum(inner, purlins) * (1 - np.maximum(inner, purlins))
    hats = np.eye(segments + 1)[1:-1]
    sampling = np.array([[np.interp(purlins, xi, hat) for hat in hats] for xi in points])
    matrix = np.einsum("jep,pji,ifp->jeif", influence, roof.purlin_springs, sampling, optimize=True)
    matrix = matrix.reshape(inner.size, -1)
    matrix += block_diag(*(_bending(xi, rise) for xi, rise in zip(points, roof.rises, strict=True)))
    matrix /= roof.thrusts.repeat(segments - 1)[:, None]
    left_half = np.eye(segments - 1)[:, : (segments - 1) // 2]
    basis = np.kron(pattern, (left_half - left_half[::-1]) / np.sqrt(2))
    values, vectors = np.linalg.eig(basis.T @ matrix @ basis)
    lowest = values.real.argmin()
    vertical = np.pad((basis @ vectors[:, lowest].real).reshape(roof.arches, -1), ((0, 0), (1, 1)))
    vertical /= vertical.flat[np.abs(vertical).argmax()]
    return RoofMode(float(values[lowest].real), points, vertical, np.zeros_like(vertical))


def equal_chords(rise: float, segments: int) -> Array:
    """ξ at the ends of the chords, all of one length, that span the parabola."""

    def next_point(xi: float, chord: float) -> float:
        return xi + brentq(
            lambda step: step * np.hypot(1, 4 * rise * (1 - 2 * xi - step)) - chord, 0, chord, xtol=1e-16
        )

    def left_half(chord: float) -> list[float]:
        points = [0.0]
        for _ in range(segments // 2):
            points.append(next_point(points[-1], chord))
        return points

    # The half ends at the crown, or half a level chord before it.
    chord = brentq(
        lambda c: left_half(c)[-1] + segments % 2 * c / 2 - 0.5, 0.5 / segments, (1 + 4 * rise) / segments, xtol=1e-16
    )
    half = np.array(left_half(chord))
    return np.concatenate([half[: (segments + 1) // 2], 1 - half[::-1]])


def _bending(xi: Array, rise: float) -> Array:
    """[(c_e + c_e+1)·z_e − c_e·z_e−1 − c_e+1·z_e+1]/Δ², with c the chords' cosines."""
    chord = np.hypot(xi[1], 4 * rise * xi[1] * (1 - xi[1]))
    c = np.diff(xi) / chord
    return (np.diag(c[:-1] + c[1:]) - np.diag(c[1:-1], 1) - np.diag(c[1:-1], -1)) / chord**2
