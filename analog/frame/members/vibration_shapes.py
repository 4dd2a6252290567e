"""The shapes in which any bar can vibrate: its strains are polynomials on panels, and its motion is their integral.

Its twelve end movements give the static shapes. The internal modes are its own modes while its joints are held, so they
do no work on one another, and no elastic work on the static shapes.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from analog.frame.members.bar import Bar
from analog.frame.members.waves import Mesh
from analog.numerics.arrays import Array, gauss, largest

DEPENDENT = 1e-12  # of the largest singular value: an end condition that follows from the others
MASSLESS = 1e-13  # of the heaviest internal mode
UNCOUPLED = 1e-9  # of the geometric mean of two shapes' own masses
SPARE_POINTS = 4  # on a panel, beyond the strains' terms


class Shapes(NamedTuple):
    """A bar's shapes: those of its twelve local end movements, then its internal modes, each of unit stiffness."""

    cuts: Array
    series: Array  # (panels, terms, 4, shapes), Legendre: the translation in the axes at the bar's start, and the twist
    mass: Array  # (shapes, shapes); it is diagonal among the internal modes, where it is 1/ω²

    def at(self, distances: Array) -> Array:
        """The translation and the twist, shaped (distances, 4, shapes)."""
        panels = np.clip(np.searchsorted(self.cuts, distances) - 1, 0, len(self.series) - 1)
        fractions = (distances - self.cuts[panels]) / np.diff(self.cuts)[panels]
        terms = legendre.legvander(2 * fractions - 1, self.series.shape[1] - 1)
        values = np.zeros((len(distances), *self.series.shape[2:]))
        for panel in np.unique(panels):
            values[panels == panel] = np.tensordot(terms[panels == panel], self.series[panel], 1)
        return values

    def momenta(self, bar: Bar, distances: Array, weights: Array, motions: Array) -> Array:
        """∫ mass · shape · motion, shaped (shapes, columns), for motions shaped (distances, 4, columns)."""
        weighed = motions * (inertias_at(bar, distances) * weights[:, None])[..., None]
        return np.tensordot(self.at(distances), weighed, ((0, 1), (0, 1)))


def sample_points(cuts: Array, count: int) -> tuple[Array, Array]:
    """So many Gauss points on every panel, and their weights."""
    points, weights = gauss(count)
    return (cuts[:-1, None] + np.diff(cuts)[:, None] * points).ravel(), (np.diff(cuts)[:, None] * weights).ravel()


def inertias_at(bar: Bar, distances: Array) -> Array:
    """What resists the three translations and the twist, per length, shaped (distances, 4)."""
    return bar.masses_at(distances)[:, [0, 0, 0, 1]]


def shapes_of(bar: Bar, rates: Array, mesh: Mesh) -> Shapes:
    """The bar's shapes. Its twelve `rates` join its ends to the joints; a finite one adds an internal mode."""
    count, L = int(mesh.terms.max()) + SPARE_POINTS, bar.length
    distances, weights = sample_points(mesh.cuts, count)
    unit = bar.properties.rigidities[0][2] / L  # the energy of a unit of each unknown, roughly
    strains, energy = _strains(bar, mesh, count, unit)
    motion, ends = _integrated(bar, mesh.cuts, strains)
    energy += bar.foundation / unit * motion[:, 2].T @ (weights[:, None] * motion[:, 2])

    lever = np.tile(np.repeat([L, 1.0], 3), 2)
    joined = (rates > 0) & ~(bar.truss & (np.arange(12) % 6 >= 3))
    sprung = joined & np.isfinite(rates)
    stretches = np.eye(12)[:, sprung] * np.sqrt(unit / rates[sprung])
    with_springs = np.eye(len(energy) + sprung.sum())
    with_springs[: len(energy), : len(energy)] = energy
    static, inner = _split((np.hstack([ends, stretches]) / lever[:, None])[joined], with_springs)
    static = motion @ (static @ np.diag(1 / lever)[joined])[: len(energy)]
    inner = motion @ inner[: len(energy)] / np.sqrt(unit)

    inertia = inertias_at(bar, distances) * weights[:, None]
    own, mix = np.linalg.eigh(_mass(inner, inertia))
    values = np.concatenate([static, inner @ mix[:, own > MASSLESS * largest(own)][:, ::-1]], axis=2)
    by_panel = values.reshape(len(mesh.cuts) - 1, count, -1)
    return Shapes(
        mesh.cuts, (_to_series(count) @ by_panel).reshape(-1, count, *values.shape[1:]), _tidy(values, inertia)
    )


def _strains(bar: Bar, mesh: Mesh, count: int, unit: float) -> tuple[Array, Array]:
    """The six strains for each unknown, (points, 6, unknowns), and their energy in the given unit.

    The first unknowns strain nothing: they are the start's translations and, unless it is a truss bar, its rotations.
    """
    distances, weights = sample_points(mesh.cuts, count)
    widths, L = np.diff(mesh.cuts), bar.length
    rigidities, shear = bar.rigidities_at(distances), bar.shear_flexibilities_at(distances)
    stiffness = np.hstack([rigidities[:, :1], 1 / np.where(shear > 0, shear, L / unit), rigidities[:, 1:]])
    if bar.inextensible:  # only the ends can strain it, so any stiffness will do
        stiffness[:, 0] = unit / L
    blocks = [np.zeros((len(distances), 6, 3 if bar.truss else 6))]
    for field, terms in enumerate(mesh.terms.tolist()):
        if terms:
            orthonormal = legendre.legvander(2 * gauss(count)[0] - 1, terms - 1) * np.sqrt(2 * np.arange(terms) + 1)
            values = np.kron(np.diag(widths**-0.5), orthonormal) if terms > 1 else np.full((len(distances), 1), L**-0.5)
            blocks.append(np.zeros((len(distances), 6, values.shape[1])))
            blocks[-1][:, field] = values * np.sqrt(unit / (stiffness[:, field] * weights @ values**2))
    strains = np.concatenate(blocks, axis=2)
    return strains, _mass(strains, stiffness * weights[:, None] / unit)


def _integrated(bar: Bar, cuts: Array, strains: Array) -> tuple[Array, Array]:
    """The translation and twist at the points, (points, 4, unknowns), and the local end movements, (12, unknowns).

    In the axes at the start, with e along the bar: r′ = curvature and u′ = r × e + strain.
    """
    count, unknowns = len(strains) // (len(cuts) - 1), strains.shape[2]
    axes = bar.axes_at(np.append(sample_points(cuts, count)[0], bar.length)) @ bar.axes.T
    along, at_end = axes[:-1], axes[-1]
    shift = bar.length * np.eye(3, unknowns)
    turn = np.zeros((3, unknowns)) if bar.truss else np.eye(3, unknowns, 3)
    turned = turn + running_integral(along.mT @ strains[:, 3:], cuts)
    slopes = np.cross(turned[:-1], along[:, 0, :, None], axis=1) + along.mT @ strains[:, :3]
    shifted = shift + running_integral(slopes, cuts)
    motion = np.concatenate([shifted[:-1], along[:, :1] @ turned[:-1]], axis=1)
    return motion, np.vstack([shift, turn, at_end @ shifted[-1], at_end @ turned[-1]])


def running_integral(values: Array, cuts: Array) -> Array:
    """From the start to each of the Gauss points at which the values are given, and then to the far end."""
    by_panel = values.reshape(len(cuts) - 1, len(values) // (len(cuts) - 1), -1)
    within = np.diff(cuts)[:, None, None] * (_integration(by_panel.shape[1]) @ by_panel)
    so_far = np.cumsum(within[:, -1], axis=0)
    inside = within[:, :-1] + (so_far - within[:, -1])[:, None]
    return np.concatenate([inside.reshape(values.shape), so_far[-1].reshape(1, *values.shape[1:])])


@cache
def _to_series(count: int) -> Array:
    """From the values at the Gauss points to the Legendre series through them."""
    return np.linalg.inv(legendre.legvander(2 * gauss(count)[0] - 1, count - 1))


@cache
def _integration(count: int) -> Array:
    """From those values to the integral from 0 to each point, and to 1."""
    limits = np.append(2 * gauss(count)[0] - 1, 1.0)
    return legendre.legval(limits, legendre.legint(_to_series(count), lbnd=-1, scl=0.5)).T


def _split(ends: Array, energy: Array) -> tuple[Array, Array]:
    """The unknowns of least energy for a unit of each end movement, and a basis of unit energy that moves no end."""
    left, sizes, right = np.linalg.svd(ends)
    rank = np.count_nonzero(sizes > DEPENDENT * sizes[0])
    still = right[rank:]
    inner = np.linalg.solve(np.linalg.cholesky(still @ energy @ still.T), still).T
    moving = right[:rank].T / sizes[:rank] @ left[:, :rank].T
    return moving - inner @ (inner.T @ energy @ moving), inner


def _mass(values: Array, weights: Array) -> Array:
    """Σ weight · value · valueᵀ over the points and the components."""
    return np.tensordot(values * weights[..., None], values, ((0, 1), (0, 1)))


def _tidy(values: Array, inertia: Array) -> Array:
    """The mass matrix, without the round-off that would tie the shapes to one another."""
    mass = _mass(values, inertia)
    mass[12:, 12:] = np.diag(mass.diagonal()[12:])
    return np.where(np.abs(mass) > UNCOUPLED * np.sqrt(np.outer(mass.diagonal(), mass.diagonal())), mass, 0.0)
