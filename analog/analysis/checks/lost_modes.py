"""The warning for a frame whose low modes are lost because its members keep their length.

A unit acceleration along an axis moves the mass, on average, by the sum of each mode's share of it over ω². So one
static solution with members that stretch, and one without, show what the modes lose, and no mode need be found.
"""

from dataclasses import replace

import numpy as np

from analog.analysis.checks.axial_shortening import elastic_remedy, elastic_solution, has_areas
from analog.analysis.checks.locking import locked_members, skew_members
from analog.analysis.methods import solve_by_method
from analog.frame.model.frame import Frame
from analog.frame.problem.problem import Problem
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array
from analog.solvers.dynamics.inertia import inertia_up_to
from analog.support.errors import listing

SOFTER, SOFTER_IF_GUESSED = 1.25, 4.0  # the movement with stretching over that without: 11 % and 50 % in frequency
AMONG_THE_LOWEST = 0.1  # of the largest movement along any axis: within about three times the lowest frequency
AMONG_THE_LOWEST_IF_BRACED = (0.001, 0.04)  # the same, sideways and upward, where skew members may carry the mass
EARTHQUAKE = 25.0  # Hz: ground motion has little to excite a higher mode with


def lost_modes(frame: Frame, problem: Problem, shaken_along: str = "") -> str:
    """The warning, if stretching would lower one of the lowest frequencies, or one that the ground's motion excites."""
    structure = problem.structure
    skew = skew_members(structure).any()
    inertia = inertia_up_to(structure, 0.0)
    forces = inertia.matrix @ inertia.translations
    at_joints, inside = np.split(forces, [structure.masses.size])
    empty = problem.unloaded(list("xyz"))
    accelerated = replace(empty, loading=replace(empty.loading, nodal=at_joints.reshape(-1, 6, 3)))
    rigid = solve_by_method(accelerated, "stiffness")
    elastic = elastic_solution(accelerated) or rigid

    if skew and (locked := locked_members(accelerated, rigid, elastic).any(axis=1)).any():
        return (
            f"member {listing(structure.bars[member].name for member in np.flatnonzero(locked))} cannot shorten, and so"
            f" locks as a very flat arch, which raises the frequencies; {elastic_remedy(structure)}, or type the nodes"
            " with more digits if they should be in line"
        )
    if frame.states_axial:
        return ""
    mass = np.sum(inertia.translations * forces, axis=0) + np.finfo(float).tiny
    work = [np.sum(each.displacements * each.loading.nodal, axis=(0, 1)) for each in (rigid, elastic)]
    before, after = (work + np.sum(inside**2, axis=0)) / mass
    return _if_softer(structure, before, after, shaken_along)


def _if_softer(structure: Structure, before: Array, after: Array, shaken_along: str) -> str:
    """`before` and `after` are the mean movements along x, y and z, without stretching and with it."""
    sideways, upward = AMONG_THE_LOWEST_IF_BRACED
    braced = np.where(np.arange(3) == structure.up, upward, sideways)
    least = after.max() * (braced if skew_members(structure).any() else np.full(3, AMONG_THE_LOWEST))
    if shaken_along:
        axis = "xyz".index(shaken_along)
        least[axis] = min(least[axis], (2 * np.pi * EARTHQUAKE) ** -2)
    softer = after > before * (SOFTER if has_areas(structure) else SOFTER_IF_GUESSED)
    if (lost := softer & (after - before > least)).any():
        axis = int(np.argmax(after * lost))
        about = f", at roughly {after[axis] ** -0.5 / (2 * np.pi):.2g} Hz" if has_areas(structure) else ""
        return (
            "axial is left to its default, so members keep their length and the frequencies are too high: stretching"
            f" would let the mass vibrate more slowly along {'xyz'[axis]}{about}; {elastic_remedy(structure)}, or"
            ' axial = "rigid" if that is meant'
        )
    return ""
