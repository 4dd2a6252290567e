"""How the members move once they have hinges: the mechanism, and the load-deflection curve."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from analog.frame.problem.member_curves import curves_of
from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array, largest
from analog.solvers.plastic.history import History
from analog.solvers.plastic.verified import VerifiedCollapse

STATIONS = 17  # along a member, besides its hinges
TRANSLATES = 1e-5  # of the frame's size times the joints' rotation: a mechanism that moves less only spins a joint
PLATEAU = 1.3  # the curve ends at this multiple of the deflection at collapse
LEVEL = 1 - 1e-5  # of the collapse factor: from here on the curve is level


class Shape(NamedTuple):
    """One member's."""

    distances: Array
    moved: Array  # (distances, 3, states), global


class LoadCurve(NamedTuple):
    """The load factor against the movement of one point, along the global axis on which it ends up moving most."""

    member: str
    at: float
    direction: str  # such as "+x" or "-z"
    deflections: list[float]
    factors: list[float]


def shapes_of(problem: Problem, history: History, members: Array) -> dict[int, Shape]:
    """Each member bends elastically, and then each hinge turns the part that lies before it."""
    structure, sites = problem.structure, history.sites
    found, shapes = curves_of(_elastic_part(problem, history), members), {}
    for member, curves in ((k, each) for each in found for k in np.unique(each.bar).tolist()):
        bar = structure.bars[member]
        own = np.flatnonzero((sites.member == member) & np.isfinite(history.formed))
        distances = np.unique(np.append(np.linspace(0, bar.length, STATIONS), sites.distance[own]))
        moved = curves.of_bar(member).at(distances, distances > 0)[:3].swapaxes(0, 1)
        arms = bar.points_at(distances) - structure.points[structure.ends[member, 0]]
        for site in own:
            share = 1 - distances / bar.length if bar.truss else distances < sites.distance[site]
            rigid_motion = sites.lever[site, :3] + np.cross(sites.lever[site, 3:], arms)
            moved = moved + (share[:, None] * rigid_motion)[..., None] * history.flows[site]
        shapes[member] = Shape(distances, moved)
    return shapes


def curve_of(found: VerifiedCollapse, mechanism: dict[int, Shape]) -> LoadCurve:
    """The curve of the point that moves most in the last step, whose shapes are given."""
    problem, history = found.onset.problem, found.history
    structure = problem.structure
    if not translates(problem, history, mechanism):
        mechanism = shapes_of(problem, history.states([-1]), np.arange(len(structure.bars)))
    farthest = max(largest(shape.moved) for shape in mechanism.values()) * (1 - TRANSLATES)  # of equals, the first
    member = min(member for member, shape in mechanism.items() if largest(shape.moved) >= farthest)
    station, axis = np.argwhere(np.abs(mechanism[member].moved[..., 0]) >= farthest)[0]
    sense = -1.0 if mechanism[member].moved[station, axis, 0] < 0 else 1.0
    shape = shapes_of(problem, history.steps(), np.array([member]))[member]
    lever = found.scaled.parts.levers[0]
    deflections = lever * found.in_the_frame(sense * shape.moved[station, axis] / lever)
    factors = history.factors
    if history.collapse is None:
        shown = 1 + np.searchsorted(factors, PLATEAU * history.formed[np.isfinite(history.formed)].max())
        deflections, factors = deflections[:shown], factors[:shown]
    else:
        factors = np.minimum(factors, history.collapse)
        deflections[-1] = deflections[-2] + (PLATEAU - 1) * largest(deflections[:-1])
    at_first_hinge = abs(deflections[1]) * found.onset.factor / factors[1]
    most = max(found.large_turn * structure.size / 2, PLATEAU * at_first_hinge)
    if history.collapse and (level := np.flatnonzero(factors >= LEVEL * history.collapse)).size:
        most = min(most, PLATEAU * largest(deflections[: level[0] + 1]) or most)
    at = float(shape.distances[station])
    direction = ("+" if sense > 0 else "-") + "xyz"[axis]
    return LoadCurve(structure.bars[member].name, at, direction, *_cut_short(deflections, factors, most))


def _cut_short(deflections: Array, factors: Array, most: float) -> tuple[list[float], list[float]]:
    """The curve as far as a deflection of `most`, either way."""
    if (beyond := np.flatnonzero(np.abs(deflections) > most)).size:
        before, after = beyond[0] - 1, beyond[0]
        end = np.copysign(most, deflections[after])
        share = (end - deflections[before]) / (deflections[after] - deflections[before])
        factors = np.append(factors[:after], factors[before] + share * (factors[after] - factors[before]))
        deflections = np.append(deflections[:after], end)
    return deflections.tolist(), factors.tolist()


def translates(problem: Problem, history: History, mechanism: dict[int, Shape]) -> bool:
    """Whether any member moves in the last step."""
    turn = largest(history.last_step().displacements[:, 3:])
    return bool(max(largest(shape.moved) for shape in mechanism.values()) > TRANSLATES * turn * problem.structure.size)


def _elastic_part(problem: Problem, history: History) -> Solution:
    """The members without their hinges. Each has joints of its own, and its start is moved back by its flows."""
    structure = problem.structure
    elements = problem.elements
    states = len(history.factors)
    plastic = history.plastic_movements(len(structure.bars))
    forces = (
        elements.stiffness @ (problem.strain(history.displacements) - plastic) + elements.fixed_end * history.factors
    )
    moved = history.displacements[structure.ends].reshape(plastic.shape) - plastic
    apart = replace(structure, ends=np.arange(structure.ends.size).reshape(-1, 2))
    loading = problem.loading.mixed([""] * states, history.factors[None])
    return Solution(apart, loading, "", moved.reshape(-1, 6, states), forces)
