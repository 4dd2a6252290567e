"""The reference's hinges in order: from one hinge to the next by direct stiffness, letting any of them unload."""

from typing import NamedTuple

import numpy as np

from analog.numerics.arrays import Array, largest
from analog.numerics.factorisation import factorise
from analog.solvers.plastic.history import History, Onset, joined
from analog.solvers.plastic.static_theorem import NEVER, limit_of
from analog.solvers.plastic.yield_sites import Sites
from analog.solvers.stiffness.direct import stiffness_matrix

PARTS = 32  # of a stretch under a spread load: a hinge travels along it from one cut to the next
OVERSHOOT = 4 / PARTS**2  # of a capacity, by which the moment may pass it between two cuts
AT_YIELD = 1 - 1e-7
STILL = 1e-7  # of the largest elastic rate
ROUND_OFF = 1e-12  # of the largest flow, which is vast in a mechanism
PAST_COLLAPSE = 1.001  # the hardening delays the last hinge, by far less than this
MOST_TRIES = 20  # for each site
BLOCK_TRIES = 3  # at first every wrong site is changed at once, since thousands may yield together


class Rates(NamedTuple):
    """For a unit of the load factor, or of one site's flow."""

    usages: Array  # (sites,)
    displacements: Array  # (freedoms,)


class Responses:
    """What the elastic frame does when a site flows. Each is worked out when it is first needed."""

    def __init__(self, onset: Onset, sites: Sites) -> None:
        problem = onset.problem
        self.problem, self.sites, self._basis = problem, sites, onset.constraints.basis
        self.hardening = onset.hardening(sites) * sites.stiffness
        self._solve = factorise(self._basis.T @ stiffness_matrix(problem) @ self._basis)
        self._forces = np.einsum("sij,sj->si", problem.elements.stiffness[sites.member, :, :6], sites.lever)
        self._known: dict[int, Array] = {}

    def to_flows(self, flowing: Array, amounts: Array) -> Rates:
        """The response to given flows at some of the sites."""
        structure, sites = self.problem.structure, self.sites
        held = np.zeros((len(structure.bars), 12, 1))
        np.add.at(held[..., 0], sites.member[flowing], self._forces[flowing] * amounts[:, None])
        moved = self._basis @ self._solve(self._basis.T @ structure.sum_at_joints(held).ravel())
        forces = self.problem.elements.stiffness @ self.problem.strain(moved.reshape(-1, 6, 1)) - held
        return Rates(sites.usage(0.0, forces[:, :6, 0]), moved)

    def relief(self, among: Array) -> Array:
        """The usage that each of these sites loses for a unit flow at each."""
        for site in set(among.tolist()) - self._known.keys():
            self._known[site] = -self.to_flows(np.array([site]), np.ones(1)).usages
        return np.array([self._known[site][among] for site in among.tolist()]).reshape(len(among), len(among)).T


def collapse_by_reference(onset: Onset) -> History:
    """The static theorem's factor, with the true history that leads to it."""
    limit, stretches, problem = limit_of(onset), onset.stretches, onset.problem
    sites = stretches.sites(*joined(onset.peaks, stretches.evenly(PARTS), *([limit.hinges] if limit else [])))
    responses, count = Responses(onset, sites), len(sites.member)
    elastic = sites.usage(1.0, (onset.elastic.end_forces - problem.elements.fixed_end)[:, :6, 0])
    last = limit.factor * PAST_COLLAPSE if limit else onset.reach * NEVER
    usages, senses, rates = np.zeros((3, count))
    formed = np.full(count, np.inf)
    factors = [0.0]
    displacements = [np.zeros(onset.elastic.displacements.size)]
    flows = [np.zeros(count)]
    for _ in range(MOST_TRIES * count):
        rates = _flow_rates(responses, elastic, usages, flowing=rates != 0)
        plastic = responses.to_flows(np.flatnonzero(rates), rates[rates != 0])
        rising = np.where(rates != 0, 0.0, elastic + plastic.usages)
        step = _to_next_yield(usages, rising, STILL * largest(elastic))
        mechanism = limit is not None and 2 * (responses.hardening @ rates**2) > elastic @ rates > 0
        ended = mechanism or factors[-1] + step > last
        if ended:
            step = largest(factors[-1] * elastic) / largest(rates * sites.stiffness) if limit else factors[-1] / 4
        factors.append(factors[-1] + step)
        displacements.append(displacements[-1] + step * (onset.elastic.displacements.ravel() + plastic.displacements))
        flows.append(flows[-1] + step * rates)
        if ended:
            moved = np.transpose(displacements).reshape(-1, 6, len(factors))
            collapse = limit and limit.factor
            return History(sites, formed, senses, np.array(factors), moved, np.transpose(flows), collapse, OVERSHOOT)
        usages = np.clip(usages + step * rising, -1.0, 1.0)
        new = (np.abs(usages) >= AT_YIELD) & np.isinf(formed)
        formed[new], senses[new] = factors[-1], np.sign(usages[new])
    raise np.linalg.LinAlgError("the hinges form and unload without end")


def _flow_rates(responses: Responses, elastic: Array, usages: Array, flowing: Array) -> Array:
    """Each yielded site either flows the way that it is bent, or unloads.

    Murty's rule finds which: change the first site that does neither. It cannot cycle.
    """
    yielded = np.flatnonzero(np.abs(usages) >= AT_YIELD)
    senses, flowing = np.sign(usages[yielded]), flowing[yielded]
    stiffness, pushed = responses.sites.stiffness[yielded], senses * elastic[yielded]
    relief = np.outer(senses, senses) * responses.relief(yielded) + np.diag(responses.hardening[yielded])
    for attempt in range(MOST_TRIES * (len(yielded) + 1)):
        amounts = np.zeros(len(yielded))
        amounts[flowing] = np.linalg.solve(relief[np.ix_(flowing, flowing)], pushed[flowing])
        noise = STILL * largest(elastic) + ROUND_OFF * largest(amounts * stiffness)
        wrong = np.where(flowing, amounts < 0, pushed - relief @ amounts > noise)
        if not wrong.any():
            rates = np.zeros(len(usages))
            rates[yielded] = senses * amounts
            return rates
        flowing[wrong if attempt < BLOCK_TRIES else wrong.argmax()] ^= True
    raise np.linalg.LinAlgError("no set of flowing hinges fits")


def _to_next_yield(usages: Array, rising: Array, still: float) -> float:
    """The rise in the factor that brings one more site to its capacity."""
    moving = (np.abs(rising) > still) & (usages * np.sign(rising) < AT_YIELD)
    return float(np.min((np.sign(rising[moving]) - usages[moving]) / rising[moving], initial=np.inf))
