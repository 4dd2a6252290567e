"""Solving a bar's equations to round-off, by multiple shooting.

Each panel's transfer matrix comes from Gauss collocation. The panels are solved together and never multiplied out,
so a long foundation or a taut tie costs no digits.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from analog.frame.members.bar import Bar
from analog.frame.members.curves import Curves
from analog.frame.members.equations import coefficients, panel_cuts
from analog.frame.members.kinds import bedded, stressed
from analog.frame.members.span_loads import SpanLoads
from analog.numerics import polynomials
from analog.numerics.arrays import Array, gauss

STAGES = 8  # collocation has twice this order at a panel's ends
STAGES_FOR_CURVES = 13  # and only this order inside it
FORCES_FIRST = 2.0**-10  # on their scale, so that given forces are found by statics, clear of the movements' round-off


class Gap(NamedTuple):
    """A dislocation: the bar is cut, and its two faces are joined again out of place."""

    distance: float
    opening: Array  # (6,), local: how far the face beyond the cut has moved and turned from the face before it


class BarLoads(NamedTuple):
    """All that acts along one bar, in several columns."""

    spans: SpanLoads
    factors: Array  # (loads, columns)
    strains: Array  # (12, columns): the free ones, at the start and at the end
    gap: Gap | None = None  # in every column


def end_forces(bar: Bar, loads: BarLoads, movements: Array) -> Array:
    """What the joints apply to a bar under its loads, when its ends move so. Both are local, shaped (12, columns)."""
    shot = _shoot(bar, loads, movements, np.zeros(12, dtype=bool), STAGES)
    return np.vstack([-(shot.after + shot.jumps)[0, 6:], shot.after[-1, 6:]])


def shot_curves(bar: Bar, loads: BarLoads, given: Array, is_force: Array) -> Curves:
    """The state along a bar under its loads and twelve end conditions, in local axes.

    `given`, shaped (12, columns), holds end displacements, or end forces where the mask `is_force` says so.
    """
    shot = _shoot(bar, loads, given, is_force, STAGES_FOR_CURVES)
    fractions = np.append(0.0, gauss(STAGES_FOR_CURVES)[0])
    local = np.concatenate([shot.after[:-1, None], shot.inside], axis=1)  # (panels, points, 12, columns)
    distances = shot.cuts[:-1, None] + np.diff(shot.cuts)[:, None] * fractions
    to_global = bar.axes_at(distances.ravel()).mT.reshape(*distances.shape, 3, 3)
    state = np.concatenate([to_global @ local[:, :, :3], to_global @ local[:, :, 3:6], local[:, :, 6:]], axis=2)
    curves = polynomials.through(fractions, state.transpose(1, 2, 0, 3))
    return Curves(np.zeros(len(distances), dtype=int), shot.cuts[:-1], shot.cuts[1:], curves)


class _Shot(NamedTuple):
    cuts: Array
    after: Array  # (cuts, 12, columns): the state just past each cut
    jumps: Array  # the same shape: how far it has dropped there
    inside: Array  # (panels, stages, 12, columns): the state at the Gauss points


def _shoot(bar: Bar, loads: BarLoads, given: Array, is_force: Array, stages: int) -> _Shot:
    from scipy.linalg import solve_banded

    cuts = panel_cuts(
        bar, np.concatenate([loads.spans.start, loads.spans.stop, [loads.gap.distance] if loads.gap else []])
    )
    scale = _typical_state(bar)[:, None]
    scale[6:] *= FORCES_FIRST if is_force.any() else 1.0
    slopes = _slopes(bar, loads, cuts, scale.ravel(), stages)
    change = np.einsum("i,piab->pab", gauss(stages)[1], slopes)
    transfer = np.eye(12) + change[..., :12]  # y(stop) = transfer·y(start) + particular
    particular = change[..., 12:]
    jumps = _jumps(bar, loads, cuts)

    # The unknowns are the scaled states after each cut. The rows are the start's conditions, the panels, the end's.
    count, picked = len(transfer), (np.arange(12) % 6 + 6 * is_force)
    first = np.where(is_force[:6, None], -given[:6], given[:6]) - jumps[0, picked[:6]]
    known = np.vstack([first / scale[picked[:6]], *(particular - jumps[1:] / scale), given[6:] / scale[picked[6:]]])
    band = np.zeros((29, 12 * count + 12))  # entry (i, j) of the matrix is band[11 + i - j, j]
    band[11 + np.arange(6) - picked[:6], picked[:6]] = 1.0
    band[17 + np.arange(6) - picked[6:], 12 * count + picked[6:]] = 1.0
    band[5, 12:] = 1.0
    panel, row, column = np.indices(transfer.shape)
    band[17 + row - column, 12 * panel + column] = -transfer
    after = solve_banded((17, 11), band, known, check_finite=False).reshape(count + 1, 12, -1)

    own_slopes = slopes[..., :12] @ after[:-1, None] + slopes[..., 12:]
    inside = after[:-1, None] + np.einsum("ij,pjac->piac", _collocation(stages), own_slopes)
    return _Shot(cuts, after * scale, jumps, inside * scale)


def _typical_state(bar: Bar) -> Array:
    """The sizes that the state's parts have for a rotation of 1, which make the equations free of units."""
    EI = float(np.sqrt(np.prod(np.array(bar.properties.rigidities)[:, 2])))
    force = 0.0 if bar.axial_force is None else max(map(abs, stressed.force_range(bar)))
    reach = 1 / max(1 / bar.length, bedded.decay_rate(bar), np.sqrt(force / EI))
    return np.repeat([reach, 1.0, EI / reach**2, EI / reach], 3)


@cache
def _collocation(stages: int) -> Array:
    """Entry (i, j) integrates the Lagrange polynomial of Gauss point j from 0 to Gauss point i."""
    legendre, points = np.polynomial.legendre, 2 * gauss(stages)[0] - 1
    integrals = legendre.legval(points, legendre.legint(np.eye(stages), lbnd=-1, scl=0.5)).T
    return integrals @ np.linalg.inv(legendre.legvander(points, stages - 1))


def _slopes(bar: Bar, loads: BarLoads, cuts: Array, scale: Array, stages: int) -> Array:
    """The scaled state's slope at each Gauss point, per panel width, shaped (panels, stages, 12, 12 + columns).

    The first twelve columns are for a unit of each part of the state at the panel's start, and the rest for the loads.
    """
    widths = np.diff(cuts)
    distances = cuts[:-1, None] + widths[:, None] * gauss(stages)[0]
    A = coefficients(bar, distances.ravel()) * scale / scale[:, None]
    b = _forcing(bar, loads, cuts, distances) / scale[:, None]
    steps = np.concatenate([A, b], axis=2).reshape(len(widths), stages, 12, -1) * widths[:, None, None, None]
    # A uniform bar's panels are mostly alike, and each distinct one is solved once.
    first_of: dict[bytes, int] = {}
    firsts = [first_of.setdefault(own.tobytes(), panel) for panel, own in enumerate(steps)]
    distinct, which = np.unique(firsts, return_inverse=True)
    steps = steps[distinct]
    coupling = np.einsum("ij,piab->piajb", _collocation(stages), steps[..., :12]).reshape(-1, 12 * stages, 12 * stages)
    slopes = np.linalg.solve(np.eye(12 * stages) - coupling, steps.reshape(len(steps), 12 * stages, -1))
    return slopes.reshape(steps.shape)[which]


def _forcing(bar: Bar, loads: BarLoads, cuts: Array, distances: Array) -> Array:
    """b at each collocation point: the free strains, and minus the spread loads."""
    forcing = np.zeros((distances.size, 12, loads.strains.shape[1]))
    along = distances.reshape(-1, 1, 1) / bar.length
    forcing[:, :6] = (1 - along) * loads.strains[:6] + along * loads.strains[6:]
    spread = loads.spans.stop > loads.spans.start
    if spread.any():
        spans = loads.spans.take(spread)
        start, stop = spans.start[:, None], spans.stop[:, None]
        covers = ((start <= cuts[:-1]) & (cuts[1:] <= stop)).repeat(distances.shape[1], axis=1)
        values = spans.at(np.clip((distances.ravel() - start) / (stop - start), 0, 1)) * covers[..., None]
        values = spans.in_local_axes(values, bar.axes_at(distances.ravel())[None])
        forcing[:, 6:] = -np.tensordot(values, loads.factors[spread], (0, 0))
    return forcing


def _jumps(bar: Bar, loads: BarLoads, cuts: Array) -> Array:
    """How far the state drops at each cut: the concentrated loads there, and the gap."""
    jumps = np.zeros((len(cuts), 12, loads.strains.shape[1]))
    if loads.spans.concentrated.any():
        spans = loads.spans.take(loads.spans.concentrated)
        factors = loads.factors[loads.spans.concentrated]
        values = spans.in_local_axes(spans.values[:, :1], bar.axes_at(spans.start)[:, None])
        np.add.at(jumps[:, 6:], np.searchsorted(cuts, spans.start), values.mT * factors[:, None, :])
    if loads.gap:
        jumps[np.searchsorted(cuts, loads.gap.distance), :6] = -loads.gap.opening[:, None]
    return jumps
