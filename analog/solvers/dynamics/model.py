"""A frame ready to vibrate, M·ü + (a·M + b·K)·u̇ + K·u = f, and its natural modes."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import sparse

from analog.frame.model.frame import Frame
from analog.frame.problem.conditioning import check_energies, contrast_of, refuse_ill_conditioned
from analog.frame.problem.deformations import stored_work
from analog.numerics.arrays import Array, Sparse
from analog.solvers.dynamics.inertia import Inertia, inertia_for_modes
from analog.solvers.dynamics.stiffness_model import StiffnessModel
from analog.solvers.dynamics.truss_bars import warn_of_bars_own_modes
from analog.spice.rlc import RlcNetwork
from analog.support.errors import InputError, warn

REPEATED = 1e-6  # how close two values of ω² must be to count as one
COUNTS = (12, 24, 48, 96, 192)  # of the modes on which a response is tried
MOST_VALUES = 3_000_000  # in their vectors
EXHAUSTED = 1e-12  # of a shape's work before the known ones are taken out of it
FOR_RESPONSES = 1e-5  # the tolerance on those modes
IDLE = 1e-8  # of the frame's mass: a mode that moves less takes no part
ADRIFT = 2 * np.pi * 1e-3  # a mode this slow rests on a token spring, and round-off hides those 1e6 times as quick
UNACCOUNTED = 1e-3  # of an unknown's mass


class Rayleigh(NamedTuple):
    """Damping of a·M + b·K."""

    a: float = 0.0
    b: float = 0.0

    @classmethod
    def of(cls, frame: Frame) -> "Rayleigh":
        if frame.damping is None:
            return cls()
        first, second = (2 * np.pi * frequency for frequency in frame.damping.frequencies)
        b = 2 * frame.damping.ratio / (first + second)
        return cls(first * second * b, b)

    def ratio(self, omegas: Array) -> Array:
        """The fraction of critical damping at each circular frequency."""
        return (self.a / omegas + self.b * omegas) / 2

    def network(self, K: Sparse, M: Sparse) -> RlcNetwork:
        """The circuit whose fluxes are displacements: stiffness is inductors, damping resistors, mass capacitors."""
        return RlcNetwork(K, self.a * M + self.b * K, M)


class NaturalModes(NamedTuple):
    omegas: Array  # ascending
    vectors: Array  # (unknowns, modes), with xᵀ·K·x = 1

    @property
    def matrices(self) -> tuple[Sparse, Sparse]:
        """K and M, with one unknown for each mode."""
        return sparse.eye_array(len(self.omegas), format="csr"), sparse.diags_array(self.omegas**-2, format="csr")


@dataclass(frozen=True)
class Model:
    """Its unknowns are the stiffness model's, and then the members' internal modes."""

    stiffness_model: StiffnessModel
    inertia: Inertia

    @cached_property
    def spread(self) -> Sparse:
        """From the unknowns to the inertia's places: the joints' global freedoms, and the internal modes."""
        return self._with_internal_modes(self.stiffness_model.basis)

    @cached_property
    def K(self) -> Sparse:
        return self._with_internal_modes(self.stiffness_model.stiffness)

    @cached_property
    def M(self) -> Sparse:
        return (self.spread.T @ self.inertia.matrix @ self.spread).tocsr()

    @cached_property
    def carried(self) -> Array:
        """The force on each unknown that a unit acceleration of the whole frame needs, along x, y and z."""
        return self.spread.T @ (self.inertia.matrix @ self.inertia.translations)

    @cached_property
    def total_mass(self) -> Array:
        """Along x, y and z, with that which the supports hold."""
        return np.sum(self.inertia.translations * (self.inertia.matrix @ self.inertia.translations), axis=0)

    def modes(self, count: int, tolerance: float) -> NaturalModes:
        """The lowest `count` modes, or all that there are."""
        if not self.M.count_nonzero():
            raise InputError(
                "no mass can move: supports, the frame's kind or members that keep their length hold it all; put mass"
                ' on a node that is free, give a material a density, or use axial = "elastic"'
            )
        try:
            squares, vectors = self.stiffness_model.lowest(self.M, count, tolerance)
        except np.linalg.LinAlgError:
            refuse_ill_conditioned(self.stiffness_model.problem)
        if not (len(squares) and np.all(squares > 0)):
            refuse_ill_conditioned(self.stiffness_model.problem)
        check_energies(self.stiffness_model.problem, *self._energies(squares[:count], vectors[:, :count]))
        warn_of_bars_own_modes(self.inertia.structure, squares[0] ** 0.5)
        for same in np.split(np.arange(len(squares)), 1 + np.flatnonzero(np.diff(squares) > REPEATED * squares[1:])):
            if len(same) > 1:
                vectors[:, same] = self._along_the_axes(vectors[:, same], squares[same[0]])
        modes = NaturalModes(np.sqrt(squares[:count]), vectors[:, :count])
        if len(squares) < count and self.hides_modes(modes):
            warn(
                f"the lowest mode is so slow, at {modes.omegas[0] / (2 * np.pi):.2g} Hz, that round-off hides the"
                f" higher ones ({contrast_of(self.stiffness_model.problem)}); stiffen the softest, or add a support",
                grave=True,
            )
        return modes

    def hides_modes(self, modes: NaturalModes) -> bool:
        """Whether all the modes that could be found leave some mass out, because the first is far too slow."""
        carried = np.sum((self.M @ modes.vectors * modes.omegas) ** 2, axis=1)
        return bool(modes.omegas[0] < ADRIFT and np.any(carried < (1 - UNACCOUNTED) * self.M.diagonal()))

    def with_residual_vectors(self, modes: NaturalModes, loads: Array, count: int) -> NaturalModes:
        """The modes, and up to `count` shapes that stand for all the higher ones under these loads.

        They are Wilson's Ritz vectors: the static response that the modes leave, that to its inertia, and so on.
        """
        shapes, forces = modes.vectors, self.M @ modes.vectors * modes.omegas**2
        for _ in range(count):
            known = np.sum((shapes.T @ loads) ** 2)
            for _ in range(2):
                loads = loads - forces @ (shapes.T @ loads)
            shape = self.stiffness_model.deflect(loads[:, None])[:, 0]
            if (work := shape @ loads) <= EXHAUSTED * known:
                break
            shapes = np.column_stack([shapes, shape / work**0.5])
            forces = np.column_stack([forces, loads / work**0.5])
            loads = self.M @ shapes[:, -1]
        added = shapes[:, len(modes.omegas) :]
        masses, mix = (each[..., ::-1] for each in np.linalg.eigh(added.T @ (self.M @ added)))
        real = masses > EXHAUSTED / modes.omegas[0] ** 2
        return NaturalModes(
            np.append(modes.omegas, masses[real] ** -0.5), np.hstack([modes.vectors, added @ mix[:, real]])
        )

    def _energies(self, squares: Array, vectors: Array) -> tuple[Array, Array]:
        """Each mode's strain energy and kinetic energy, doubled, without the matrices that it was found from."""
        moved = self.spread @ vectors
        joints, inner = np.split(moved, [self.stiffness_model.basis.shape[0]])
        stored = stored_work(self.stiffness_model.problem, joints) + np.sum(inner**2, axis=0)
        return stored, squares * np.sum(moved * (self.inertia.matrix @ moved), axis=0)

    def _along_the_axes(self, vectors: Array, square: float) -> Array:
        """Any mix of a repeated mode's shapes is one too. These take all they can along x, then y, then z."""
        shares = vectors.T @ self.carried
        taking_part = square * np.sum(shares**2, axis=0) > IDLE * self.total_mass
        return vectors @ np.linalg.qr(shares[:, taking_part], mode="complete")[0]

    def _with_internal_modes(self, matrix: Sparse) -> Sparse:
        inner = self.inertia.size - self.stiffness_model.basis.shape[0]
        return sparse.block_diag([matrix, sparse.eye_array(inner)], format="csr")


def more_and_more_modes(
    stiffness_model: StiffnessModel, top: float = 0.0
) -> Iterator[tuple[Model, NaturalModes, bool]]:
    """Models with twice the modes each time, good at least up to the circular frequency `top`; and if that is all."""
    for count in COUNTS:
        model = Model(stiffness_model, inertia_for_modes(stiffness_model.problem.structure, count, top))
        modes = model.modes(count, FOR_RESPONSES)
        yield model, modes, len(modes.omegas) < count
        if len(modes.omegas) < count or 2 * modes.vectors.size > MOST_VALUES:
            return
