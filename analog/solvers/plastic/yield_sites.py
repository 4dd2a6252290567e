"""Where members can yield, and how near each place is to yielding. This is statics alone, so both methods use it.

A section's *usage* is its force over its capacity. With λ the load factor, it is

    usage = λ·held + lever · (the forces on the member's start, less λ times those with both its joints held)

By virtual work, a hinge's *flow*, which is its turn times its capacity, acts on the elastic member as a movement of
its start by −lever·flow. That holds for tapers, arcs, offsets, releases and end springs alike.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from analog.frame.members.bar import CAPACITIES, Bar
from analog.frame.members.curves import Curves
from analog.frame.problem.member_curves import curves_of
from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.frame.structure.structure import Structure
from analog.numerics import polynomials
from analog.numerics.arrays import Array, largest
from analog.numerics.geometry import SAME_DIRECTION
from analog.support.errors import InputError

FORCES = ("N", "My", "Mz")  # what each of the CAPACITIES limits
STATE_ROWS = (6, 10, 11)  # their places in a curve's state
RIGIDITIES = (0, 2, 3)  # and among a bar's rigidities
CAPACITY_POWERS = {None: 1, "lattice": 1, "linear": 2, "solid": 3}  # of a size that varies linearly along a taper
SAMPLES = (1 - np.cos(np.linspace(0, np.pi, 9))) / 2  # Chebyshev's points
AT_AN_END = 1e-6  # of a stretch
MOST_SITES = {"closed-loop": 10_000, "stiffness": 20_000}
MOST_IN_A_MEMBER = 200  # by circuit, where each is wired to all the others


class Sites(NamedTuple):
    """Places that may yield, in order along each member."""

    stretch: Array
    fraction: Array
    member: Array
    force: Array  # which of the FORCES
    distance: Array
    held: Array
    lever: Array  # (sites, 6), global
    stiffness: Array  # roughly, the usage that a unit of flow relieves

    def usage(self, factor: float, start_forces: Array) -> Array:
        """`start_forces`, shaped (members, 6), are those beyond the factor's share of the fixed-end forces."""
        return factor * self.held + np.einsum("si,si->s", self.lever, start_forces[self.member])


@dataclass(frozen=True)
class Stretches:
    """One for each force that can yield, on each length of a member along which it is smooth."""

    member: Array
    force: Array
    start: Array
    stop: Array
    capacity: Array  # at its middle
    stiffness: Array
    bowed: Array  # whether the usage can peak between its ends
    held: Array  # (terms, stretches): polynomials in the fraction of the stretch
    lever: Array  # (terms, stretches, 6)

    def sites(self, inner: Array, fractions: Array) -> Sites:
        """Both ends of every stretch, and the given fractions of the `inner` ones. No place comes twice."""
        every = np.arange(len(self.member))
        jumps = np.abs(self.held[0, 1:] - self.held[:, :-1].sum(axis=0)) > SAME_DIRECTION * largest(self.held[0])
        opening = every[(self.start == 0) | np.append(True, jumps)]
        places = np.unique(np.concatenate([opening + 0j, every + 1j, inner + 1j * fractions]))  # they sort as pairs
        k, t = places.real.astype(int), places.imag
        held = polynomials.evaluate(self.held[:, k], t)
        lever = polynomials.evaluate(self.lever[:, k], t[:, None])
        distances = self.start[k] * (1 - t) + self.stop[k] * t
        return Sites(k, t, self.member[k], self.force[k], distances, held, lever, self.stiffness[k])

    def evenly(self, parts: int) -> tuple[Array, Array]:
        """The stretches and fractions that cut each bowed stretch into equal parts."""
        bowed = np.flatnonzero(self.bowed)
        return bowed.repeat(parts - 1), np.tile(np.arange(1, parts) / parts, len(bowed))

    def peaks(self, factor: float, start_forces: Array) -> tuple[Array, Array, Array]:
        """The stretch, the fraction and the usage wherever that turns between a stretch's ends."""
        usage = factor * self.held + np.einsum("tsi,si->ts", self.lever, start_forces[self.member])
        k, t = polynomials.turning_points(usage)
        inside = self.bowed[k] & (t > AT_AN_END) & (t < 1 - AT_AN_END)
        return k[inside], t[inside], polynomials.evaluate(usage[:, k[inside]], t[inside])


def yielding_forces(bar: Bar) -> list[int]:
    """Which of the FORCES have a capacity in this bar, and can act in a frame of its kind."""
    if bar.truss:
        possible = [0]
    elif bar.curvature is None:
        possible = [axis for axis in (1, 2) if largest(bar.axes[axis] * bar.turns) > SAME_DIRECTION]
    else:
        possible = [1, 2]
    return [force for force in possible if any(end[force] for end in bar.properties.capacities)]


def check_capacities(structure: Structure) -> None:
    """Refuse the members whose yielding is not covered."""
    for bar in structure.bars:
        for force in yielding_forces(bar):
            if not all(end[force] for end in bar.properties.capacities):
                raise InputError(
                    f"member {bar.name!r}: only one of its two sections has {CAPACITIES[force]}; give it to both"
                )
            if bar.foundation:
                raise InputError(
                    f"member {bar.name!r}: collapse finds no hinges on a foundation; give it a section without"
                    f" {CAPACITIES[force]} to keep it elastic, or put [springs] in the foundation's place"
                )


def check_site_count(problem: Problem, method: str) -> None:
    """Refuse a frame with too many places that can yield: each truss bar, and each beam's ends and loads."""
    structure, spans = problem.structure, problem.loading.spans
    loads = np.zeros((len(structure.bars), len(problem.loading.names)), dtype=int)
    np.add.at(loads, spans.member, problem.loading.factors[spans.case] != 0)
    forces = np.array([len(yielding_forces(bar)) for bar in structure.bars])
    sites = forces[:, None] * np.where(structure.truss[:, None], 1, 2 + loads)
    other = "use --method stiffness, " if method == "closed-loop" else ""
    if (count := sites.sum(axis=0).max()) > MOST_SITES[method]:
        raise InputError(
            f"the frame could yield in {count:,} places, and the limit of the {method} method is"
            f" {MOST_SITES[method]:,}; {other}give Mpy, Mpz and Np only to the members that may yield, or pass"
            " --no-size-limit and wait"
        )
    if method == "closed-loop" and sites.max() > MOST_IN_A_MEMBER:
        name = structure.bars[sites.max(axis=1).argmax()].name
        raise InputError(
            f"a hinge could form in {sites.max():,} places of member {name!r},"
            f" and a circuit's limit is {MOST_IN_A_MEMBER:,} in one member; {other}join its loads into spread ones, or"
            " pass --no-size-limit and wait"
        )


def stretches_of(problem: Problem) -> Stretches:
    """Those of a problem with one load case, in which something can yield."""
    structure, still = problem.structure, np.zeros_like(problem.loading.nodal)
    held = Solution(structure, problem.loading, "", still, problem.elements.fixed_end)
    members = np.flatnonzero([bool(yielding_forces(bar)) for bar in structure.bars])
    rows = [
        _sampled(structure, curves, panel, force)
        for curves in curves_of(held, members)
        for member in np.unique(curves.bar).tolist()
        for force in yielding_forces(structure.bars[member])
        for panel in np.flatnonzero(curves.bar == member).tolist()
    ]
    *plain, usages, levers = map(np.array, zip(*rows, strict=True))
    member, force, start, stop, capacity, stiffness, bowed = plain
    fitted = (polynomials.through(SAMPLES, values.swapaxes(0, 1)) for values in (usages, levers))
    return Stretches(member, force, start, stop, capacity, stiffness, bowed, *fitted)


def usual_capacity(structure: Structure) -> float:
    """The middle one of the members' capacities, as a moment."""
    found = [
        float(capacity_at(bar, force, np.zeros(1))[0]) * (1.0 if force else structure.size)
        for bar in structure.bars
        for force in yielding_forces(bar)
    ]
    return float(np.median(found or 1.0))


def capacity_at(bar: Bar, force: int, distances: Array) -> Array:
    """The plastic moment, or the yield force, at each distance."""
    power = CAPACITY_POWERS[bar.taper]
    roots = np.array([end[force] for end in bar.properties.capacities]) ** (1 / power)
    return np.interp(distances, [0.0, bar.length], roots) ** power


def _sampled(structure: Structure, curves: Curves, panel: int, force: int) -> tuple[object, ...]:
    """One stretch's fields, with values at the SAMPLES in the place of polynomials."""
    member, start, stop = curves.bar[panel], curves.start[panel], curves.stop[panel]
    bar, distances = structure.bars[member], start + (stop - start) * SAMPLES
    axes, capacities = bar.axes_at(distances)[:, force], capacity_at(bar, force, distances)
    arms = structure.points[structure.ends[member, 0]] - bar.points_at(distances)
    levers = -np.hstack([np.cross(axes, arms), axes] if force else [axes, 0 * axes])
    held = curves.state[:, STATE_ROWS[force], panel, 0]
    bowed = not structure.prismatic[member] or largest(held[2:]) > SAME_DIRECTION * largest(held)
    capacity = capacities[len(SAMPLES) // 2]
    stiffness = bar.properties.rigidities[0][RIGIDITIES[force]] / bar.length / capacity**2
    usages = polynomials.evaluate(held, SAMPLES) / capacities
    return member, force, start, stop, capacity, stiffness, bowed, usages, levers / capacities[:, None]
