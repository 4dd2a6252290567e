"""Frames with mass, and another solver for them: their mass lumped at many points, on the static flexibility there."""

from typing import NamedTuple

import numpy as np

import analog
from analog.analysis.methods import solve_by_method
from analog.frame.problem.member_curves import curves_of
from analog.frame.problem.problem import prepare
from analog.numerics.arrays import gauss
from tests.common import bar, changed

METHODS = ("closed-loop", "stiffness")
FORCES = ("fx", "fy", "fz", "mx", "my", "mz")


def massive(frame, density, **tables):
    data = frame if isinstance(frame, dict) else frame.to_dict()
    materials = {name: material | {"density": density} for name, material in data["materials"].items()}
    return analog.Frame.from_dict(data | {"materials": materials} | tables)


def beam(supports=("fixed", None), kind="plane", **options):
    """Of length 2, with EIy = 3, EIz = 5, GJ = 2, EA = 400, a mass of 4 per length and 0.08 in torsion."""
    return massive(bar(supports=supports, kind=kind, **options), 0.01)


def one_mass(ratio=0.0, loads=()):
    """A mass of 2 on an upright cantilever of stiffness 3EI/l³ = 72, so that ω = 6."""
    frame = changed(bar(end=(0, 0, 0.5), kind="plane", loads=loads), masses={"B": 2})
    frame.set_damping(ratio, [3 / np.pi, 5])
    return frame


class Lumped(NamedTuple):
    masses: np.ndarray  # (lumps,)
    along_x: np.ndarray  # (lumps,): how far each moves when the whole frame moves by 1 along x
    flexibility: np.ndarray  # (lumps, lumps)
    at_joints: np.ndarray  # (nodes, 6, lumps): the movements under a unit load on each lump
    static: np.ndarray  # (lumps, cases), under the frame's own loads
    static_at_joints: np.ndarray  # (nodes, 6, cases)

    @property
    def frequencies(self):
        roots = np.sqrt(self.masses)
        inverses = np.linalg.eigvalsh(roots[:, None] * self.flexibility * roots)[::-1]
        return inverses[inverses > 1e-12 * inverses[0]] ** -0.5 / (2 * np.pi)

    def undamped_amplitudes(self, frequency):
        inertia = (2 * np.pi * frequency) ** 2 * self.masses
        moved = np.linalg.solve(np.eye(len(inertia)) - self.flexibility * inertia, self.static)
        return np.abs(self.static_at_joints + self.at_joints @ (inertia[:, None] * moved))


def lumped(frame, points=16):
    """Each member's mass is put at Gauss points, in the local translations and the twist."""
    structure, (fractions, weights) = prepare(frame).structure, gauss(points)
    keys = {"space": (0, 1, 2, 3), "plane": (0, 2), "grid": (2, 3)}[frame.kind]
    loads, masses, along_x = [], [], []
    for member in structure.bars:
        for fraction, weight in zip(fractions, weights, strict=True):
            at = float(fraction * member.length)
            inertia = member.masses_at(np.array([at]))[0] * weight * member.length
            for key in (key for key in keys if key < 3 or not member.truss):
                loads.append({"member": member.name, "at": at, "axes": "local", FORCES[key]: 1.0})
                masses.append(inertia[key // 3])
                along_x.append(member.axes_at(np.array([at]))[0, key, 0] if key < 3 else 0.0)
    on_joints = np.argwhere(structure.masses * ~structure.restraints.flat)
    loads += [{"node": structure.nodes[node], FORCES[key]: 1.0} for node, key in on_joints]
    masses += [structure.masses[node, key] for node, key in on_joints]

    def moved(loaded):
        solution, rows = solve_by_method(prepare(loaded), "stiffness"), []
        for number, member in enumerate(structure.bars):
            distances = fractions * member.length
            state = curves_of(solution, np.array([number]))[0].at(distances, np.zeros(points, dtype=bool))
            local = np.einsum("pij,kjpc->pkic", member.axes_at(distances), state[:6].reshape(2, 3, points, -1))
            own = [key for key in keys if key < 3 or not member.truss]
            rows += list(local.reshape(points, 6, -1)[:, own].reshape(points * len(own), -1))
        return np.array([*rows, *solution.displacements[tuple(on_joints.T)]]), solution.displacements

    unit_loads = changed(frame, loads=[load | {"case": k} for k, load in enumerate(loads)], combinations={})
    return Lumped(np.array(masses), np.append(along_x, on_joints[:, 1] == 0), *moved(unit_loads), *moved(frame))
