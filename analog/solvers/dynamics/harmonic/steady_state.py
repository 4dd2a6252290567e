"""The steady state under loads that oscillate: (K·(1 + b·s) + M·(s + a)·s)·u = f, with s = iω."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.linalg import qr
from scipy.sparse.linalg import splu

from analog.frame.problem.conditioning import refuse_ill_conditioned
from analog.numerics.arrays import Array, Sparse, largest
from analog.solvers.dynamics.harmonic.forcing import Forcing
from analog.solvers.dynamics.inertia import inertia_up_to
from analog.solvers.dynamics.model import Model, NaturalModes, Rayleigh, more_and_more_modes
from analog.solvers.dynamics.stiffness_model import StiffnessModel
from analog.support.errors import ConvergenceError, InputError
from analog.support.progress import announce

MOST_JOINT_NODES = 400  # in a circuit that is swept whole
MOST_WORK = 1_500_000  # unknowns × frequencies × runs, likewise
BEYOND = 1.3  # times the highest frequency: the modes up to here are oscillators
LEFT_OUT = 1e-5  # of the first static correction
MOST_CORRECTIONS = 25
UNSETTLED = 2e-3  # of the static response: a last correction that is larger leaves no answer
RESIDUAL = 1e-5  # of the largest term in the equations
DEPENDENT = 1e-12  # how nearly a pattern of loads must be a mix of others to need no run of its own


class Whole(NamedTuple):
    """The responses of all the unknowns to a few patterns of loads."""

    responses: Array  # (frequencies, unknowns, patterns)
    mix: Array  # (patterns, 3, columns): of the patterns in each part of the forcing

    def at(self, column: int, rows: Array, factors: Array) -> Array:
        return np.einsum("fup,fp->uf", self.responses[rows], factors @ self.mix[..., column].T)


class Modal(NamedTuple):
    """The responses of the modes, and the static corrections for those that are left out."""

    vectors: Array  # (unknowns, modes)
    oscillators: Array  # (frequencies, modes)
    shares: Array  # (modes, 3, columns): of each part of the forcing
    corrections: Array  # (unknowns, corrections, 3, columns)
    weights: Array  # (frequencies, corrections)

    def at(self, column: int, rows: Array, factors: Array) -> Array:
        of_modes = self.oscillators[rows] * (factors @ self.shares[..., column].T)
        of_corrections = (self.weights[rows, :, None] * factors[:, None]).reshape(len(rows), -1)
        shapes = np.hstack([self.vectors, self.corrections[..., column].reshape(len(self.vectors), -1)])
        amounts = np.ascontiguousarray(np.hstack([of_modes, of_corrections]).T)
        return (shapes @ amounts.view(float)).view(complex)


@dataclass(frozen=True)
class Steady:
    """The steady state under each column of loads. The unknowns are worked out for a few frequencies at a time."""

    model: Model
    forcing: Forcing
    damping: Rayleigh
    omegas: Array
    static: Array  # (unknowns, columns)
    oscillating: Whole | Modal  # at those frequencies that are not zero

    @property
    def modes(self) -> int | None:
        """How many stood for the frame, or None if it was solved whole."""
        return self.oscillating.vectors.shape[1] if isinstance(self.oscillating, Modal) else None

    @cached_property
    def factors(self) -> Array:
        """On the three parts of the forcing, shaped (frequencies, 3)."""
        s = 1j * self.omegas
        return np.column_stack([np.ones_like(s), -(1 + self.damping.b * s), -(s + self.damping.a) * s])

    @cached_property
    def lags(self) -> Array:
        """How a part without inertia follows its static deflection, at each frequency."""
        return 1 / (1 + 1j * self.damping.b * self.omegas)

    def unknowns(self, column: int, rows: Array) -> Array:
        """Complex, and shaped (unknowns, rows), at the frequencies with these numbers."""
        unknowns = np.empty((len(self.static), len(rows)), dtype=complex)
        moving = self.omegas[rows] > 0
        unknowns[:, ~moving] = self.static[:, [column]]
        among_the_moving = np.cumsum(self.omegas > 0)[rows[moving]] - 1
        if moving.any():
            unknowns[:, moving] = self.oscillating.at(column, among_the_moving, self.factors[rows[moving]])
        return unknowns


def steady_state(stiffness_model: StiffnessModel, damping: Rayleigh, frequencies: Array) -> Steady:
    """At frequencies in Hz. At rest there is no velocity to measure, so the resistors must do."""
    every = 2 * np.pi * frequencies
    omegas, by_circuit = every[every > 0], stiffness_model.method != "stiffness"
    model = Model(stiffness_model, inertia_up_to(stiffness_model.problem.structure, every.max()))
    forcing = Forcing.of(model)
    patterns, mix = _independent(np.hstack(forcing), model.K)
    work = model.K.shape[0] * len(omegas) * (patterns.shape[1] if by_circuit else 1)
    too_large = work > MOST_WORK or (by_circuit and stiffness_model.basis.shape[1] > MOST_JOINT_NODES)
    if too_large and len(omegas) and model.M.count_nonzero():
        return _by_modes(stiffness_model, damping, every)
    responses = _respond(stiffness_model, damping, model.K, model.M, patterns, omegas)
    static = stiffness_model.deflect(forcing.loads - forcing.straining)
    return Steady(model, forcing, damping, every, static, Whole(responses, _in_parts(mix)))


def _by_modes(stiffness_model: StiffnessModel, damping: Rayleigh, every: Array) -> Steady:
    """One oscillator for each mode within reach of the sweep, and static corrections for the rest.

    The first correction is for the loads, and each later one for the inertia of the one before it.
    """
    omegas = every[every > 0]
    s = 1j * omegas
    inertia, lag = -s * (s + damping.a) / (1 + damping.b * s), 1 / (1 + damping.b * s)
    model, modes = _modes_beyond(stiffness_model, largest(inertia) ** 0.5, omegas.max())
    forcing, unit = Forcing.of(model), largest(inertia)
    corrections = _corrections(model, modes, np.hstack(forcing), unit)
    weights = lag[:, None] * (inertia[:, None] / unit) ** np.arange(corrections.shape[1])
    shares = _in_parts(modes.vectors.T @ np.hstack(forcing))
    corrections = _in_parts(corrections)
    static = modes.vectors @ (shares[:, 0] - shares[:, 1]) + corrections[:, 0, 0] - corrections[:, 0, 1]
    oscillators = _respond(stiffness_model, damping, *modes.matrices, np.ones((len(modes.omegas), 1)), omegas)[..., 0]
    modal = Modal(modes.vectors, oscillators, shares, corrections, weights)
    return Steady(model, forcing, damping, every, static, modal)


def _corrections(model: Model, modes: NaturalModes, loads: Array, unit: float) -> Array:
    """Shaped (unknowns, corrections, columns). `unit` is the greatest factor of inertia, about ω²."""
    corrections, works = [], []
    whole = np.sum((modes.vectors.T @ loads) ** 2, axis=0)
    for _ in range(MOST_CORRECTIONS):
        rest = model.stiffness_model.deflect(loads) - modes.vectors @ (modes.vectors.T @ loads)
        corrections.append(rest)
        works.append(np.abs(np.sum(rest * loads, axis=0)))
        if np.all(works[-1] <= LEFT_OUT**2 * works[0]):
            break
        loads = unit * (model.M @ rest)
        loads -= model.M @ (modes.vectors @ (modes.omegas[:, None] ** 2 * (modes.vectors.T @ loads)))
    if not np.all(works[-1] <= UNSETTLED**2 * (whole + works[0])):  # as when a mode within reach has been missed
        refuse_ill_conditioned(model.stiffness_model.problem)
    return np.stack(corrections, axis=1)


def _in_parts(side_by_side: Array) -> Array:
    """With the last axis split into the three parts of the forcing, and their columns."""
    return side_by_side.reshape(*side_by_side.shape[:-1], 3, side_by_side.shape[-1] // 3)


def _modes_beyond(stiffness_model: StiffnessModel, reach: float, top: float) -> tuple[Model, NaturalModes]:
    for model, modes, complete in more_and_more_modes(stiffness_model, top):
        if complete or modes.omegas[-1] > BEYOND * reach:
            return model, modes
    raise InputError(
        f"the frame is too large for a direct harmonic response, and its lowest {len(modes.omegas)} modes serve"
        f" only up to {modes.omegas[-1] / BEYOND / (2 * np.pi):.3g} Hz; stay below that, or use --method stiffness"
        " with a few frequencies in --at"
    )


def _respond(
    stiffness_model: StiffnessModel, damping: Rayleigh, K: Sparse, M: Sparse, loads: Array, omegas: Array
) -> Array:
    """The unknowns, shaped (frequencies, unknowns, columns), once they are seen to satisfy the equations."""
    announce(f"sweeping {len(omegas)} frequencies")
    if not loads.size or not omegas.size:
        return np.zeros((len(omegas), *loads.shape), dtype=complex)
    of_K, of_M = 1 + 1j * damping.b * omegas, 1j * omegas * (1j * omegas + damping.a)
    if stiffness_model.method == "stiffness":
        responses = np.array([_solved(K * k + M * m, loads, w) for k, m, w in zip(of_K, of_M, omegas, strict=True)])
    else:
        responses = damping.network(K, M).steady_fluxes(loads, omegas / (2 * np.pi))
    scale = K.diagonal()[:, None] ** -0.5
    for load, response in zip(loads.T, responses.T, strict=True):
        residual = of_K * (K @ response) + of_M * (M @ response) - load[:, None]
        terms = np.abs(of_K) * (abs(K) @ np.abs(response)) + np.abs(of_M) * (abs(M) @ np.abs(response))
        if not np.all(largest(scale * residual, 0) <= RESIDUAL * largest(scale * terms, 0)):
            if stiffness_model.method == "stiffness":
                refuse_ill_conditioned(stiffness_model.problem)
            raise ConvergenceError(
                "ngspice's voltages in the AC analysis break Kirchhoff's law; use --method stiffness"
            )
    return responses


def _solved(matrix: Sparse, loads: Array, omega: float) -> Array:
    try:
        factors = splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=1e-3, options={"SymmetricMode": True})
    except RuntimeError:
        raise InputError(
            f"{omega / (2 * np.pi):g} Hz is a natural frequency, at which nothing bounds the amplitude; add"
            " [damping], or choose a frequency beside it"
        ) from None
    return factors.solve(loads.astype(complex))


def _independent(loads: Array, K: Sparse) -> tuple[Array, Array]:
    """Patterns, and the mix of them that gives each column. A combination then needs no run of its own."""
    weighed = loads / np.sqrt(K.diagonal())[:, None]
    sizes = np.linalg.norm(weighed, axis=0)
    if not sizes.any():
        return loads[:, :0], np.zeros((0, len(sizes)))
    Q, R, order = qr(weighed / np.where(sizes > 0, sizes, 1.0), mode="economic", pivoting=True)
    rank = np.count_nonzero(np.abs(R.diagonal()) > DEPENDENT)
    return Q[:, :rank] * np.sqrt(K.diagonal())[:, None], R[:rank, np.argsort(order)] * sizes
