"""What both methods start from, and what they return."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array, largest
from analog.solvers.plastic.elastic_parts import Parts
from analog.solvers.plastic.yield_sites import Sites, Stretches, stretches_of, usual_capacity, yielding_forces
from analog.solvers.stiffness.constraints import Constraints, constraints_of
from analog.solvers.stiffness.direct import solution_for

HARDENING, LEAST_HARDENING = 1e-9, 1e-13  # of the softest part's stiffness, and of a site's own
NOISE = 1e-9  # of the loads: a smaller force is round-off, which no factor makes into a hinge
CANCELLED = 1e-13  # likewise, of the terms whose sum is a member's force
LEFT_OVER = 10.0  # likewise, times what the joints are out of balance by


@dataclass(frozen=True)
class History:
    """The frame's states as the load rises. If it collapses, the last step is a movement of the mechanism."""

    sites: Sites
    formed: Array  # (sites,): the factor at which each first yields, or infinity
    senses: Array  # (sites,): the sign of its usage then
    factors: Array  # (states,)
    displacements: Array  # (nodes, 6, states)
    flows: Array  # (sites, states)
    collapse: float | None
    overshoot: float = 0.0  # how far a moment may pass its capacity between two sites, where those are fixed beforehand
    deck: Callable[[str, list[str]], str] | None = None  # the circuit that gave it, for a title and notes

    def states(self, chosen: list[int]) -> "History":
        """Some of the states."""
        return self._with(lambda values: values[..., chosen])

    def steps(self) -> "History":
        """A history whose states are the changes from each state to the next."""
        return self._with(np.diff)

    def last_step(self) -> "History":
        """The last of those: the mechanism, if the frame collapses."""
        return self.states([-2, -1]).steps()

    def plastic_movements(self, members: int) -> Array:
        """How far the flows move each member's start, as end movements shaped (members, 12, states)."""
        moved = np.zeros((members, 12, len(self.factors)))
        flowed = np.flatnonzero(self.flows.any(axis=1))
        np.add.at(moved[:, :6], self.sites.member[flowed], self.sites.lever[flowed, :, None] * self.flows[flowed, None])
        return moved

    def _with(self, change: Callable[[Array], Array]) -> "History":
        factors, displacements, flows = map(change, (self.factors, self.displacements, self.flows))
        return replace(self, factors=factors, displacements=displacements, flows=flows)


@dataclass(frozen=True)
class Onset:
    """One load case, up to its first hinge."""

    problem: Problem
    stretches: Stretches
    elastic: Solution
    peaks: tuple[Array, Array]  # the stretches and fractions at which the elastic usage turns
    usages: Array  # at those
    factor: float  # at the first hinge

    @cached_property
    def reach(self) -> float:
        """The first hinge's factor; or, as a settlement may make that tiny, where the loads match a capacity."""
        loads = force_scale(self.problem)
        return max(self.factor, usual_capacity(self.problem.structure) / loads if loads else 0.0)

    @cached_property
    def constraints(self) -> Constraints:
        return constraints_of(self.problem)

    def hardening(self, sites: Sites) -> Array:
        """The share of its stiffness that each site keeps as it flows, so that a mechanism's equations have a solution.

        It must be slight beside the softest part, which may be all that resists the flow, and yet above round-off.
        """
        parts = Parts(self.problem.structure)
        own = parts.stiffnesses[parts.of_forces(sites.member, sites.force)]
        softest = parts.stiffnesses[parts.stiffnesses > 0].min()
        return np.maximum(HARDENING * softest / np.maximum(own, softest), LEAST_HARDENING)

    def solution(self, history: History) -> Solution:
        """The forces that go with the history's movements, with a column for each state."""
        structure, elements, factors = self.problem.structure, self.problem.elements, history.factors
        held = elements.fixed_end * factors - elements.stiffness @ history.plastic_movements(len(structure.bars))
        loading = self.problem.loading.mixed([""] * len(factors), factors[None])
        hinged = Problem(structure, loading, replace(elements, fixed_end=held))
        return solution_for(hinged, self.constraints, history.displacements.reshape(-1, len(factors)))


def onset_of(problem: Problem, elastic: Solution) -> Onset | None:
    """For a problem with one load case; None if that puts no force on anything that can yield."""
    if not any(map(yielding_forces, problem.structure.bars)):
        return None
    stretches = stretches_of(problem)
    start_forces = (elastic.end_forces - problem.elements.fixed_end)[:, :6, 0]
    inner, fractions, usages = stretches.peaks(1.0, start_forces)
    sites = stretches.sites(inner, fractions)
    usage = np.abs(sites.usage(1.0, start_forces))
    real = usage > _noise(problem, elastic, stretches, sites)
    if not real.any():
        return None
    return Onset(problem, stretches, elastic, (inner, fractions), usages, float(1 / usage[real].max()))


def force_scale(problem: Problem) -> float:
    """The largest of one case's forces and moments, as a moment. Temperature and settlements are none."""
    loading, lever = problem.loading, problem.structure.lever
    on_spans = np.abs(loading.spans.lumped(2)[1]).sum(axis=1) * loading.factors[loading.spans.case]
    return float(max(largest(loading.nodal * lever), largest(on_spans * lever.T)))


def joined(*places: tuple[Array, Array]) -> tuple[Array, Array]:
    """Several sets of stretches and fractions as one."""
    stretches, fractions = zip(*places, strict=True)
    return np.concatenate(stretches), np.concatenate(fractions)


def _noise(problem: Problem, elastic: Solution, stretches: Stretches, sites: Sites) -> Array:
    """The usage that round-off can leave at each site, from its own member's terms and from the joints' balance."""
    structure, elements = problem.structure, problem.elements
    moved = largest(elastic.displacements[structure.ends] / structure.lever, (1, 2, 3))
    reached = moved[:, None, None] * np.tile(structure.lever, (2, 1))
    terms = (np.abs(elements.stiffness) @ reached + np.abs(elements.fixed_end))[sites.member, :6, 0]
    moment = max(NOISE * force_scale(problem), LEFT_OVER * largest(elastic.unbalanced * structure.lever))
    capacities = stretches.capacity[sites.stretch] * np.where(sites.force, 1.0, structure.size)
    return CANCELLED * np.sum(np.abs(sites.lever) * terms, axis=1) + moment / capacities
