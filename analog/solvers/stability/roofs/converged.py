"""The roof's true linear buckling load: inextensible arches that move both ways in their planes, by Ritz's method.

The unknown is the tangent's rotation φ, a Legendre series in ξ. An arch rises by ∫φ·dx and shifts by −∫φ·dy, both
zero over the span. It stores ½∫EJ·(dφ/ds)²·ds, and its thrust releases ½∫N·φ²·ds.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy.linalg import block_diag, eigh, null_space

from analog.numerics.arrays import Array, gauss
from analog.solvers.stability.roofs.layout import RoofLayout, RoofMode

DRAWN = np.linspace(0, 1, 49)


class Arch(NamedTuple):
    """One arch's matrices over its admissible series."""

    bending: Array
    thrust: Array  # for a unit horizontal thrust
    vertical: Array  # Legendre coefficients of each series' movement
    horizontal: Array


def terms_for(roof: RoofLayout) -> int:
    """Terms of each parity: enough for five digits with the kinks that stiff purlins put in the moment."""
    return int(16 + min(roof.purlins, 24) + 12 * roof.rise)


def converged_mode(roof: RoofLayout, pattern: Array) -> RoofMode:
    """The lowest mode among the given patterns along the roof, symmetric about the crown or not."""
    return min((_lowest(roof, pattern, parity) for parity in (0, 1)), key=lambda mode: mode.omega)


def _lowest(roof: RoofLayout, pattern: Array, parity: int) -> RoofMode:
    # An arch and its mirror image along the roof are alike, so each pattern takes one arch's matrices.
    arches = [_arch(rise, parity, terms_for(roof)) for rise in roof.rises]
    leaders = np.abs(pattern).argmax(axis=0)
    at_purlins = np.array([_values(arches[arch].vertical, roof.purlin_positions) for arch in leaders])
    springs = pattern.T @ roof.purlin_springs @ pattern
    K = block_diag(*(arches[arch].bending for arch in leaders))
    K += np.einsum("jpa,pji,ipb->jaib", at_purlins, springs, at_purlins, optimize=True).reshape(K.shape)
    G = block_diag(*(arches[arch].thrust * roof.thrusts[arch] for arch in leaders))
    (inverse,), vector = eigh(G, K, subset_by_index=[len(K) - 1] * 2)
    series = pattern @ vector.reshape(len(leaders), -1)
    vertical = np.array([_values(arch.vertical @ own, DRAWN) for arch, own in zip(arches, series, strict=True)])
    horizontal = np.array([_values(arch.horizontal @ own, DRAWN) for arch, own in zip(arches, series, strict=True)])
    peak = vertical.flat[np.abs(vertical).argmax()]
    return RoofMode(float(1 / inverse), np.tile(DRAWN, (roof.arches, 1)), vertical / peak, horizontal / peak)


@lru_cache(maxsize=32)  # a cylinder's arches are alike, and every pattern takes the same ones
def _arch(rise: float, parity: int, terms: int) -> Arch:
    rotation = np.eye(2 * terms)[:, parity::2]
    times_x = np.zeros((2 * terms + 1, terms), order="F")
    for k, n in enumerate(range(parity, 2 * terms, 2)):  # (2n + 1)·x·Pₙ = (n + 1)·Pₙ₊₁ + n·Pₙ₋₁
        times_x[n + 1, k] = (n + 1) / (2 * n + 1)
        times_x[n - 1, k] += n / (2 * n + 1)
    times_slope = -4 * rise * times_x
    vertical = legendre.legint(rotation, lbnd=-1, scl=0.5)
    horizontal = -legendre.legint(times_slope, lbnd=-1, scl=0.5)
    closing = (horizontal if parity else vertical).sum(axis=0)  # by symmetry the other one closes of itself
    admissible = null_space(closing[None] / np.abs(closing).max())
    xi, weights = gauss(4 * terms)
    stretch = np.hypot(1, 4 * rise * (1 - 2 * xi))  # ds/dx
    phi = _values(rotation @ admissible, xi)
    rate = _values(legendre.legder(rotation @ admissible, scl=2), xi)
    bending = rate.T @ ((weights / stretch)[:, None] * rate)
    thrust = phi.T @ ((weights * stretch**2)[:, None] * phi)
    return Arch(bending, thrust, vertical @ admissible, horizontal @ admissible)


def _values(coefficients: Array, xi: Array) -> Array:
    return legendre.legvander(2 * xi - 1, len(coefficients) - 1) @ coefficients
