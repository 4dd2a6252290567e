"""Which unknowns need an op-amp, and how much of each a volt stands for.

With scales s and a supply V, resistors alone can hold unknown i if its own stiffness outweighs all that acts on it:

    Aᵢᵢ·sᵢ ≥ Σ |Aᵢⱼ|·sⱼ + |bᵢ|/V

An unknown with an op-amp is free of this, and only has to stay within the op-amp's swing.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from analog.kits.direct.equations import Equations
from analog.numerics.arrays import Array, largest

ROUND = ((1, 2, 5), (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8), tuple(np.arange(10, 100) / 10))  # from the roundest
RUNAWAY = 1e9  # times the first scales, in whatever units
SMALLEST_SCALE = 0.1  # of the largest of its kind; less would take resistors out of range
MOST_ROUNDS = 150


class Scaling(NamedTuple):
    scales: Array  # radians, or units of length, per volt
    active: Array  # a mask of the unknowns that have an op-amp
    plainness: int  # 0 for one roundest scale to each kind, and more for each step away from that


def active_sets(equations: Equations) -> Iterator[Array]:
    """None, and then one more at a time: the sway, or failing that the rotation, that most upsets the dominance."""
    size = np.sqrt(np.diag(equations.A))
    pull = np.abs(equations.A) / np.outer(size, size) - np.eye(len(size))
    active = np.zeros(len(size), dtype=bool)
    yield active.copy()
    for _ in range(len(size)):
        passive_sways = np.flatnonzero(equations.is_sway & ~active)
        candidates = passive_sways if passive_sways.size else np.flatnonzero(~active)
        shape = np.zeros(len(size))
        shape[~active] = np.abs(np.linalg.eigh(pull[np.ix_(~active, ~active)])[1][:, -1])
        active[candidates[shape[candidates].round(9).argmax()]] = True
        yield active.copy()


def scalings(equations: Equations, active: Array, movements: Array, supply: float, swing: float) -> Iterator[Scaling]:
    """The least round scales that will do, from the plainest. `movements` must fit the op-amps' swing."""
    kinds = equations.is_sway + 2 * active
    sharing = (kinds, kinds + 4 * (equations.freedoms % 3), np.arange(len(kinds)))
    sizes = np.array([largest(movements[equations.is_sway == sway]) for sway in equations.is_sway])
    least = np.where(active, np.maximum(movements, SMALLEST_SCALE * sizes) / swing, 0.0)
    for coarseness, digits in enumerate(ROUND):
        for spread, groups in enumerate(sharing):
            if (scales := _least_scales(equations, active, least, groups, digits, supply)) is not None:
                yield Scaling(scales, active, 2 * coarseness + spread)


def _least_scales(
    equations: Equations, active: Array, least: Array, groups: Array, digits: tuple[float, ...], supply: float
) -> Array | None:
    """Raise each group's scale until none is too small; None if they never stop rising."""
    own = np.diag(equations.A)
    acting = (np.abs(equations.A) - np.diag(own)) * (1 + active)  # an op-amp both drives a node and listens to it
    same_group, same_kind = (each[:, None] == each for each in (groups, equations.is_sway))
    scales = least
    first = max(least.max(), largest(equations.b / own) / supply)
    for _ in range(MOST_ROUNDS):
        needed = np.where(active, least, (acting @ scales + np.abs(equations.b) / supply) / own)
        needed = np.maximum(needed, SMALLEST_SCALE * (same_kind * scales).max(axis=1))
        raised = _rounded_up((same_group * needed).max(axis=1), digits)
        if np.array_equal(raised, scales):
            return scales if scales.all() else None
        if raised.max() > RUNAWAY * first:
            break
        scales = raised
    return None


def _rounded_up(values: Array, digits: tuple[float, ...]) -> Array:
    decades = 10.0 ** np.floor(np.log10(np.where(values > 0, values, 1.0)))
    steps = np.array([*digits, 10.0])
    rounded = steps[np.searchsorted(steps, values / decades * (1 - 1e-12))] * decades
    return np.array([float(f"{value:.2g}") for value in rounded * (values > 0)])
