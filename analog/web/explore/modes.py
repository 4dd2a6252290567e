"""The natural modes as runs for the explore page: each is the resistor circuit, fed with the currents of inertia."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from analog.analysis.dynamics.natural_modes import TOLERANCE, USUAL_MODES, VIBRATION
from analog.analysis.pipeline import studying
from analog.frame.model.frame import Frame
from analog.frame.problem.solution import Solution
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array, largest
from analog.solvers.circuit.closed_loop import METHOD
from analog.solvers.dynamics.inertia import inertia_for_modes
from analog.solvers.dynamics.mode_shapes import mode_curves
from analog.solvers.dynamics.model import Model
from analog.solvers.dynamics.stiffness_model import StiffnessModel
from analog.solvers.stability.mode_shapes import Curve

STILL = 1e-4  # of a mode's largest movement: less than the search for modes can vouch for
SWING = 0.01  # of the frame's size, at most


class PageModes(NamedTuple):
    """Each mode at the end of its swing. The solution's loads are the inertia, all passed to the joints."""

    frequencies: list[float]
    amplitude: float  # the largest translation
    solution: Solution
    curves: list[Curve]

    def deflections(self, member: int, fractions: Array) -> Array:
        """At fractions of the member's length, shaped (fractions, 3, modes)."""
        points, moved = self.curves[member]
        along = np.append(0.0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1)))
        return np.apply_along_axis(lambda values: np.interp(fractions, along / along[-1], values), 0, moved)


def modes_of(frame: Frame, size_limit: bool) -> PageModes:
    """The lowest modes. One more run, with their inertia for its load, gives voltages that balance it exactly."""
    with studying(frame, VIBRATION) as study:
        return _modes(study.stiffness_model(METHOD, size_limit))


def _modes(stiffness_model: StiffnessModel) -> PageModes:
    structure = stiffness_model.problem.structure
    model = Model(stiffness_model, inertia_for_modes(structure, USUAL_MODES))
    omegas, vectors = model.modes(USUAL_MODES, TOLERANCE)
    forces = omegas**2 * (model.inertia.matrix @ (model.spread @ vectors))
    unknowns = stiffness_model.deflect(model.spread.T @ forces)
    moved = model.spread @ unknowns
    joints, curves = mode_curves(model.inertia, moved)

    amplitude = float(f"1e{np.floor(np.log10(SWING * structure.size)):.0f}")
    at_joints = slice(structure.masses.size)
    scales = amplitude * _scales(moved[at_joints].reshape(joints.shape), joints, structure)
    unloaded = stiffness_model.problem.unloaded([f"mode {k + 1}" for k in range(len(omegas))])
    inertia = replace(unloaded.loading, nodal=scales * forces[at_joints].reshape(joints.shape))
    solution = stiffness_model.state(
        replace(unloaded, loading=inertia), scales * unknowns[: stiffness_model.basis.shape[1]]
    )
    moving = largest(np.concatenate([curve.moved for curve in curves]), (0, 1)) > STILL
    curves = [Curve(curve.points, amplitude * moving * curve.moved) for curve in curves]
    return PageModes((omegas / (2 * np.pi)).tolist(), amplitude, solution, curves)


def _scales(raw: Array, scaled: Array, structure: Structure) -> Array:
    """What each mode's joints were multiplied by; or 0, where members vibrate between joints that stand still."""
    moving = largest(scaled / structure.lever, (0, 1)) * structure.size > STILL
    return moving * np.sum(raw * scaled, axis=(0, 1)) / np.where(moving, np.sum(raw**2, axis=(0, 1)), 1.0)
