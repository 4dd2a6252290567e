"""The sites that have yielded, as the hinges that an engineer would count."""

from typing import NamedTuple

import numpy as np

from analog.numerics.arrays import Array, largest
from analog.numerics.geometry import SAME_DIRECTION, SAME_PLACE
from analog.solvers.plastic.history import History, Onset
from analog.solvers.plastic.yield_sites import FORCES

TURNING = 1e-4  # of the greatest flow in the mechanism
TOGETHER = 1e-6  # between two factors


class Hinge(NamedTuple):
    """A hinge, or a truss bar that yields. One that travels under a spread load is given where it ends up."""

    member: str
    at: float  # from the member's first node; 0 for a truss bar
    factor: float  # at which it forms
    force: str  # "My", "Mz" or "N"
    sign: int  # of that force: a sagging My is negative, and tension positive
    in_mechanism: bool


def hinges_of(onset: Onset, history: History) -> list[Hinge]:
    """In order of their factors; those that form together are in the order of the members."""
    sites, structure = history.sites, onset.problem.structure
    moving = np.abs(history.flows[:, -1] - history.flows[:, -2])
    turning = (moving > TURNING * moving.max()) & (history.collapse is not None)
    hinges: list[Hinge] = []
    at_knees: dict[int, list[tuple[int, Array]]] = {}
    for run in _runs(onset, history):
        site = run[np.lexsort((history.formed[run], moving[run] * turning[run]))[-1]]
        member, force = sites.member[site], sites.force[site]
        bar = structure.bars[member]
        at = float(sites.distance[site]) if force else 0.0
        in_mechanism = bool(turning[run].any())
        factor = min(float(history.formed[run].min()), history.collapse or np.inf)
        if force and (knee := _knee(onset, member, at)) is not None:
            axis = bar.axes_at(np.array([at]))[0, force]
            others = at_knees.setdefault(knee, [])
            parallel = [k for k, other in others if largest(np.cross(axis, other)) < SAME_DIRECTION]
            if parallel:
                same = hinges[parallel[0]]
                hinges[parallel[0]] = same._replace(
                    factor=min(factor, same.factor), in_mechanism=in_mechanism or same.in_mechanism
                )
                continue
            others.append((len(hinges), axis))
        hinges.append(Hinge(bar.name, at, factor, FORCES[force], int(history.senses[site]), in_mechanism))
    return _in_order(hinges, structure.member_index)


def _runs(onset: Onset, history: History) -> list[Array]:
    """The yielded sites in groups: a truss bar's, or the neighbours that one hinge has travelled over."""
    sites, yielded = history.sites, np.flatnonzero(np.isfinite(history.formed))
    alike = [np.diff(values[yielded]) == 0 for values in (sites.member, sites.force, history.senses)]
    travelled = (np.diff(yielded) == 1) & onset.stretches.bowed[sites.stretch[yielded[1:]]]
    same = np.all(alike, axis=0) & (travelled | (sites.force[yielded[1:]] == 0))
    return np.split(yielded, np.flatnonzero(~same) + 1)


def _knee(onset: Onset, member: int, at: float) -> int | None:
    """The joint at this place, if it only passes a moment from one member to another, so that both hinge as one."""
    structure = onset.problem.structure
    restraints, length = structure.restraints, structure.lengths[member]
    if SAME_PLACE < at / length < 1 - SAME_PLACE:
        return None
    node = int(structure.ends[member, round(at / length)])
    meeting = (structure.ends == node) & ~structure.truss[:, None]
    grounded = ((restraints.held[node] & ~restraints.flat) | (restraints.spring_rates[node] > 0))[3:].any()
    loaded = onset.problem.loading.nodal[node, 3:].any()
    return node if meeting.sum() == 2 and not (grounded or loaded or structure.arms[meeting].any()) else None


def _in_order(hinges: list[Hinge], member_index: dict[str, int]) -> list[Hinge]:
    ordered: list[Hinge] = []
    for hinge in sorted(hinges, key=lambda hinge: hinge.factor):
        together = ordered and hinge.factor < ordered[-1].factor * (1 + TOGETHER)
        ordered.append(hinge._replace(factor=ordered[-1].factor) if together else hinge)
    return sorted(ordered, key=lambda hinge: (hinge.factor, member_index[hinge.member], hinge.at))
