"""The state along straight prismatic bars, all at once: the equations of `equations.py`, integrated in closed form."""

from typing import NamedTuple

import numpy as np

from analog.frame.members.curves import Curves
from analog.frame.members.span_loads import SpanLoads
from analog.numerics import polynomials
from analog.numerics.arrays import Array

TERMS = 6  # a linear load gives a deflection of the fifth degree


class Prisms(NamedTuple):
    """Bars whose ends are known, in local axes."""

    lengths: Array  # (bars,)
    axes: Array  # (bars, 3, 3)
    flexibilities: Array  # (bars, 6): the strain and curvature for a unit of N, Vy, Vz, T, My, Mz
    free_strains: Array  # (bars, 12, columns): at the start and at the end
    start_forces: Array  # (bars, 6, columns): what is applied to the start
    movements: Array  # (bars, 12, columns): the ends', except where they are released
    released: Array  # (bars, 12)


class _Panels(NamedTuple):
    bar: Array
    start: Array
    stop: Array
    first_loaded: Array  # for each load, the panel that opens where it starts
    past_loaded: Array  # and the one that opens where it stops, or the next bar's first


def prism_curves(prisms: Prisms, spans: SpanLoads, factors: Array) -> Curves:
    """The bars' curves. `spans.member` counts among these bars, and `factors` is shaped (loads, columns).

    Arrays of polynomials are shaped (terms, components, panels, columns).
    """
    panels = _panels(prisms.lengths, spans)
    spread, concentrated = _loads_on(panels, prisms, spans, factors)
    opens_bar = (panels.start == 0)[:, None]
    steps = -concentrated - opens_bar * _by_panel(prisms.start_forces, panels)
    F = _integrated(-spread[:, :3], steps[:3], panels)
    M = _integrated(_times_along(F) - spread[:, 3:], steps[3:], panels)
    forces = np.concatenate([F, M], axis=1)

    strains = forces * prisms.flexibilities[panels.bar].T[..., None]
    at_start, at_end = np.split(_by_panel(prisms.free_strains, panels), 2)
    gradient = (at_end - at_start) / prisms.lengths[panels.bar, None]
    strains[0] += at_start + gradient * panels.start[:, None]
    strains[1] += gradient * (panels.stop - panels.start)[:, None]
    r = _integrated(strains[:, 3:], 0.0, panels)
    u = _integrated(_times_along(r) + strains[:, :3], 0.0, panels)

    # So far each bar is a cantilever from its start. What moves that start moves it as a rigid body.
    last = np.searchsorted(panels.bar, np.arange(len(prisms.lengths)), side="right") - 1
    tip = np.concatenate([u, r], axis=1)[:, :, last].sum(axis=0).transpose(1, 0, 2)
    shift, turn = np.split(_by_panel(_start_movements(prisms, tip), panels), 2)
    slope = _times_along(turn[None])[0]
    r[0] += turn
    u[0] += shift + slope * panels.start[:, None]
    u[1] += slope * (panels.stop - panels.start)[:, None]
    axes = np.ascontiguousarray(prisms.axes[panels.bar].transpose(1, 2, 0))
    moved = [np.einsum("tipc,ijp->tjpc", local, axes) for local in (u, r)]
    return Curves(panels.bar, panels.start, panels.stop, np.concatenate([*moved, forces], axis=1))


def _panels(lengths: Array, spans: SpanLoads) -> _Panels:
    """Each bar is cut wherever a load starts, stops or acts."""
    bars = np.arange(len(lengths))
    owners = np.concatenate([spans.member, spans.member, bars, bars])
    distances = np.concatenate([spans.start, spans.stop, np.zeros(len(bars)), lengths])
    cuts, number = np.unique(owners + 1j * distances, return_inverse=True)  # complex numbers sort as pairs
    opening = np.flatnonzero(cuts.real[1:] == cuts.real[:-1])
    first, past = (number - owners)[: 2 * len(spans.member)].reshape(2, -1)  # a bar has one cut more than panels
    return _Panels(cuts.real[opening].astype(int), cuts.imag[opening], cuts.imag[opening + 1], first, past)


def _loads_on(panels: _Panels, prisms: Prisms, spans: SpanLoads, factors: Array) -> tuple[Array, Array]:
    """The spread loads as polynomials, and the concentrated ones at each panel's start, shaped (6, panels, columns)."""
    values = spans.in_local_axes(spans.values, prisms.axes[spans.member, None])  # (loads, 3, 6)
    concentrated = np.zeros((len(panels.bar), 6, factors.shape[1]))
    acting = spans.concentrated & (spans.start < prisms.lengths[spans.member])
    np.add.at(concentrated, panels.first_loaded[acting], values[acting, 0, :, None] * factors[acting, None])

    covered = panels.past_loaded - panels.first_loaded
    load = np.repeat(np.arange(len(covered)), covered)
    panel = np.arange(len(load)) + (panels.past_loaded - np.cumsum(covered))[load]
    gradient = (values[load, 2] - values[load, 0]) / (spans.stop - spans.start)[load, None]
    at_start = values[load, 0] + gradient * (panels.start[panel] - spans.start[load])[:, None]
    line = np.stack([at_start, gradient * (panels.stop - panels.start)[panel, None]], axis=1)  # (pairs, 2, 6)
    lines = np.zeros((len(panels.bar), 2, 6, factors.shape[1]))
    np.add.at(lines, panel, line[..., None] * factors[load, None, None])
    spread = np.zeros((TERMS, 6, len(panels.bar), factors.shape[1]))
    spread[:2] = lines.transpose(1, 2, 0, 3)
    return spread, concentrated.transpose(1, 0, 2)


def _integrated(slopes: Array, steps: Array | float, panels: _Panels) -> Array:
    """The curves that rise from 0 at each bar's start with these slopes, and by these steps as each panel opens."""
    curves = polynomials.integral(slopes) * (panels.stop - panels.start)[:, None]
    rises = curves.sum(axis=0)
    reached, stride = rises + steps, 1
    while (later := np.flatnonzero(panels.bar[stride:] == panels.bar[:-stride])).size:  # a running sum in each bar
        reached[:, later + stride] += reached[:, later]
        stride *= 2
    curves[0] = reached - rises
    return curves


def _start_movements(prisms: Prisms, tip: Array) -> Array:
    """The movement of each bar's own start, (bars, 6, columns), given how far its `tip` moves while that is held."""
    start = prisms.movements[:, :6].copy()
    if (loose := np.flatnonzero(prisms.released[:, :6].any(axis=1))).size:
        carried = np.tile(np.eye(6), (len(loose), 2, 1))  # from the start's movement to both ends', in spans
        carried[:, 7, 5], carried[:, 8, 4] = 1.0, -1.0
        spans = np.where(np.arange(12) % 6 < 3, prisms.lengths[loose, None], 1.0)[..., None]
        wanted = prisms.movements[loose] - np.concatenate([np.zeros_like(tip[loose]), tip[loose]], axis=1)
        start[loose] = np.linalg.pinv(carried * ~prisms.released[loose, :, None]) @ (wanted / spans) * spans[:, :6]
    return start


def _by_panel(by_bar: Array, panels: _Panels) -> Array:
    return by_bar[panels.bar].transpose(1, 0, 2)


def _times_along(vectors: Array) -> Array:
    """v × e, with e the unit vector along the bar."""
    return np.stack([np.zeros_like(vectors[:, 0]), vectors[:, 2], -vectors[:, 1]], axis=1)
