"""The shapes in which a straight member can bend in one plane, as polynomials on panels.

Its end movements give the static shapes. The interior shapes leave the ends still, and let it buckle by itself; with
them the critical loads are the eigenvalues of a linear pencil, which has no poles among which a mode could hide.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre
from scipy import sparse
from scipy.linalg import block_diag

from analog.numerics.arrays import Array, Sparse, gauss, scatter
from analog.numerics.factorisation import symmetric_lu

TERMS = 10  # of the curvature on each panel
POINTS = TERMS + 4


class Shapes(NamedTuple):
    """Values at `distances`, with a column for each shape: those of w and w′ at both ends, then the interior ones.

    The interior shapes do no elastic work on the first four.
    """

    distances: Array
    weights: Array
    deflections: Array
    slopes: Array
    ends: Array  # (4, 4): the elastic stiffness among the first four
    interior: Sparse | None = None  # and among the rest, unless that is the unit matrix


def sample_points(cuts: Array) -> tuple[Array, Array]:
    """Gauss points and weights on every panel."""
    points, weights = gauss(POINTS)
    return (cuts[:-1, None] + np.diff(cuts)[:, None] * points).ravel(), (np.diff(cuts)[:, None] * weights).ravel()


def shapes_of(cuts: Array, EI: Array, shear_flexibility: Array, foundation: float, rates: Array) -> Shapes:
    """The shapes of a bar with the given EI and 1/GA at its sample points.

    `rates` join its w and its rotation at both ends to the joints'. Where one is not infinite, the difference is an
    interior matter.
    """
    L, typical = cuts[-1], EI.mean()
    distances, weights = sample_points(cuts)
    curvature, slope, deflection, ends = _polynomials(cuts / L)
    energy = curvature.T @ ((weights * EI / (L * typical))[:, None] * curvature)
    if shear_flexibility.any():  # the shear strain takes the curvature's polynomials, and adds to the slope
        strain, size = curvature[:, 2:], np.sqrt(shear_flexibility.mean() * typical) / L
        energy = block_diag(
            energy, strain.T @ ((weights * shear_flexibility.mean() / shear_flexibility / L)[:, None] * strain)
        )
        ends = np.hstack([ends, size * np.outer([0, 0, 1, 0], ends[3, 2:])])
        deflection = np.hstack([deflection, size * slope[:, 2:]])
        slope = np.hstack([slope, size * strain])
    energy += foundation * L**3 / typical * deflection.T @ (weights[:, None] * deflection)
    joined, sprung = rates > 0, (rates > 0) & np.isfinite(rates)
    stretches = np.eye(4)[:, sprung] / np.sqrt((rates * [L**3, L, L**3, L])[sprung] / typical)
    ends, energy = np.hstack([ends, stretches]), block_diag(energy, np.eye(sprung.sum()))
    still = np.linalg.qr(ends[joined].T, mode="complete")[0][:, joined.sum() :]
    interior = np.linalg.solve(np.linalg.cholesky(still.T @ energy @ still), still.T).T
    static = np.zeros((len(energy), 4))
    static[:, joined] = np.linalg.pinv(ends[joined])
    static -= interior @ (interior.T @ energy @ static)
    mix = np.hstack([static / [L, 1, L, 1], interior * np.sqrt(L / typical)])[: slope.shape[1]]
    at_ends = typical / L * (static / [L, 1, L, 1]).T @ energy @ (static / [L, 1, L, 1])
    return Shapes(distances, weights, L * deflection @ mix, slope @ mix, at_ends)


def chained(links: list[Shapes], starts: Array) -> Shapes:
    """The shapes of a bar that is too long to take whole, from those of its links, which begin at the `starts`.

    Its interior shapes are w and w′ where two links meet, and then each link's own. The matrices are sparse.
    """
    at_knots = 2 * len(links) + 2
    inner = np.cumsum([0] + [link.slopes.shape[1] - 4 for link in links])
    knots = np.concatenate([[0, 1], np.arange(4, at_knots), [2, 3]])  # along the bar, so that the ends' come first
    own = np.lib.stride_tricks.sliding_window_view(knots, 4)[::2]  # (links, 4)
    K = scatter(np.array([link.ends for link in links]), own, own, (at_knots, at_knots))
    unit = sparse.diags_array(K.diagonal()[4:] ** -0.5)
    among_knots = unit @ K[4:, 4:] @ unit
    following = -unit @ symmetric_lu(among_knots).solve(unit @ K[4:, :4].toarray())
    mix = sparse.block_diag(
        [sparse.block_array([[np.eye(4), None], [sparse.csr_array(following), unit]]), sparse.eye_array(inner[-1])],
        format="csr",
    )
    places = np.concatenate(
        [[*ends, *range(at_knots + a, at_knots + b)] for ends, a, b in zip(own, inner, inner[1:], strict=False)]
    )
    return Shapes(
        np.concatenate([start + link.distances for start, link in zip(starts, links, strict=True)]),
        np.concatenate([link.weights for link in links]),
        sparse.block_diag([sparse.csr_array(link.deflections) for link in links]) @ mix[places],
        sparse.block_diag([sparse.csr_array(link.slopes) for link in links]) @ mix[places],
        K[:4, :4].toarray() + K[:4, 4:] @ following,
        sparse.block_diag([among_knots, sparse.eye_array(inner[-1])], format="csr"),
    )


def straight_shapes(cuts: Array) -> Shapes:
    """Those of a bar that stays straight between its ends."""
    distances, weights = sample_points(cuts)
    slopes = np.tile(np.array([-1.0, 0.0, 1.0, 0.0]) / cuts[-1], (len(distances), 1))
    return Shapes(distances, weights, np.eye(1, 4) + distances[:, None] * slopes, slopes, np.zeros((4, 4)))


@cache
def _on_unit_panel() -> Array:
    """Legendre polynomials and their first two integrals, at the Gauss points and then the far end."""
    at = np.append(2 * gauss(POINTS)[0] - 1, 1.0)
    return np.array([legendre.legval(at, legendre.legint(np.eye(TERMS), m, lbnd=-1, scl=0.5)).T for m in range(3)])


def _polynomials(cuts: Array) -> tuple[Array, Array, Array, Array]:
    """w″, w′ and w at the sample points of a unit bar, and its four end values, in terms of w(0), w′(0) and w″."""
    count = 2 + TERMS * (len(cuts) - 1)
    values = np.zeros((3, len(cuts) - 1, POINTS + 1, count))
    deflection, slope = start = np.eye(2, count)
    for panel, width in enumerate(np.diff(cuts)):
        own = slice(2 + TERMS * panel, 2 + TERMS * (panel + 1))
        values[:, panel, :, own] = _on_unit_panel() * (width ** np.array([-0.5, 0.5, 1.5]))[:, None, None]
        values[1, panel] += slope
        values[2, panel] += deflection + width * np.append(gauss(POINTS)[0], 1.0)[:, None] * slope
        slope, deflection = values[1:, panel, -1]
    curvatures, slopes, deflections = values[:, :, :-1].reshape(3, -1, count)
    return curvatures, slopes, deflections, np.vstack([start, deflection, slope])
