"""A load case's critical factors and modes, from the axial forces of a solution."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from analog.frame.members.bar import Bar
from analog.frame.members.kinds.stressed import force_range, free_planes, shear_flexibility
from analog.frame.problem.conditioning import check_energies, refuse_ill_conditioned
from analog.frame.problem.deformations import stored_work
from analog.frame.problem.member_curves import under_axial_force
from analog.frame.problem.problem import Problem, load_scale
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array
from analog.numerics.eigenvalues import count_below, lowest_factors
from analog.solvers.stability.geometric_stiffness import Geometric, cuts_for, geometric_of, pencil
from analog.solvers.stiffness.direct import Equations
from analog.support.errors import InputError
from analog.support.progress import announce

NO_FORCE = 1e-9  # of the largest load
MOST_TRIALS = 40  # of the panels; each reaches up to sixteen times as high as the last

Found = tuple[Array, Array, Array, Geometric]  # the factors, and the modes at the joints and in the interior shapes
Search = Callable[[list[Bar], list[Array], int, float], Found]  # of bars on panels: so many modes, from a guess


@dataclass(frozen=True)
class Critical:
    factors: Array
    joints: Array  # (freedoms, modes), global
    interior: Array  # (interior shapes, modes)
    geometric: Geometric
    compression: Array  # (members,): the most along each, at a factor of 1


def stressed_bars(problem: Problem, solution: Solution, column: int) -> tuple[list[Bar], Array]:
    """The bars under those of their axial forces that are not round-off, and the least and most tension in each.

    A tension-only bar never buckles: where its own weight would push it, it sags. So it stays straight, as a string.
    """
    structure = problem.structure
    bars = [under_axial_force(solution, member, column) for member in range(len(structure.bars))]
    ranges = np.array([force_range(bar) for bar in bars])
    for member in np.flatnonzero(structure.ways > 0):
        bars[member] = bars[member]._replace(properties=bars[member].properties._replace(has_inertia=False))
        ranges[member] = ranges[member].clip(min=0.0) if ranges[member].sum() > 0 else 0.0
    if solution.inactive:
        ranges[solution.inactive.members[:, column]] = 0.0
    ranges[np.abs(ranges) <= _no_force(problem, column)] = 0.0
    for member in np.flatnonzero(~ranges.any(axis=1)):
        bars[member] = bars[member]._replace(axial_force=None)
    return bars, ranges


def unchecked_bars(problem: Problem, solution: Solution, column: int) -> list[str]:
    """The truss bars that are in compression, but cannot buckle by themselves for want of a moment of inertia."""
    bars, ranges = stressed_bars(problem, solution, column)
    return [
        bar.name for bar, least in zip(bars, ranges[:, 0], strict=True) if least < 0 and not bar.properties.has_inertia
    ]


def _no_force(problem: Problem, column: int) -> float:
    return float(NO_FORCE * load_scale(problem)[column] / problem.structure.size)


def critical_of(
    problem: Problem, solution: Solution, column: int, count: int, search: Search | None = None
) -> Critical | None:
    """The lowest `count` modes, or None if nothing can buckle. The search is by default the reference's."""
    announce(f"buckling under case {problem.loading.names[column]}")
    bars, ranges = stressed_bars(problem, solution, column)
    compression = np.maximum(-ranges[:, 0], 0.0)
    if not (pushed := [(bar, force) for bar, force in zip(bars, compression, strict=True) if force]):
        return None
    search = search or _by_stiffness(problem)
    guess = min(euler_load(bar) / force for bar, force in pushed)
    endless = any(bar.properties.has_inertia for bar, _ in pushed)  # in its modes
    reach, cuts = guess, [cuts_for(bar, guess) for bar in bars]
    for _ in range(MOST_TRIALS):  # the factors found are upper bounds, so panels that suit the last one suit them all
        try:
            factors, joints, interior, geometric = search(bars, cuts, count, guess)
        except np.linalg.LinAlgError:
            break
        if not (len(factors) or endless):
            return None
        needed = factors[-1] if len(factors) == count or not endless else np.inf
        if needed > reach:
            reach = min(1.001 * needed, 16 * reach)
            guess = factors[0] if len(factors) else guess
            coarser, cuts = cuts, [cuts_for(bar, reach) for bar in bars]
            if needed > reach or any(len(new) > 1.01 * len(old) for old, new in zip(coarser, cuts, strict=True)):
                continue
        critical = Critical(factors, joints, interior, geometric, compression)
        check_energies(problem, *_energies(problem, critical))
        return critical
    refuse_ill_conditioned(problem)


def _by_stiffness(problem: Problem) -> Search:
    equations = Equations(replace(problem, far_apart=True))
    elastic, basis = equations.stiffness, equations.basis

    def search(bars: list[Bar], cuts: list[Array], count: int, guess: float) -> Found:
        geometric = geometric_of(problem.structure, bars, cuts)
        factors, vectors = lowest_factors(*pencil(elastic, basis, geometric), count, guess)
        joints, interior = basis @ vectors[: basis.shape[1]], vectors[basis.shape[1] :]
        return factors, joints, interior, geometric

    return search


def may_buckle(problem: Problem, bars: list[Bar], ranges: Array, factor: float) -> bool:
    """Whether the `stressed_bars` could buckle below this factor, which is far quicker to tell than where."""
    if ranges.min() >= 0:
        return False
    equations = Equations(replace(problem, far_apart=True))
    try:
        geometric = geometric_of(problem.structure, bars, [cuts_for(bar, factor) for bar in bars])
        return count_below(*pencil(equations.stiffness, equations.basis, geometric), factor) > 0
    except (InputError, np.linalg.LinAlgError):  # too many waves to follow, or exactly critical
        return True


def _energies(problem: Problem, critical: Critical) -> tuple[Array, Array]:
    """What each mode stores and what the axial forces spend on it, without the matrix that the search was made in."""
    joints, interior, geometric = critical.joints, critical.interior, critical.geometric
    stored = stored_work(problem, joints) + np.sum(interior * (geometric.elastic @ interior), 0)
    released = np.sum(joints * (geometric.joints @ joints + 2 * geometric.coupling @ interior), 0)
    released += np.sum(interior * (geometric.interior @ interior), 0)
    return stored, -critical.factors * released


def euler_load(bar: Bar) -> float:
    """That of the bar between pins, in its weaker plane. On a bed it is at least that of an endless bar, 2·√(k·EI)."""
    EI = mean_rigidities(bar)
    by_plane = np.maximum(np.pi**2 * EI / bar.length**2, [2 * np.sqrt(bar.foundation * EI[0]), 0.0])
    slender = float(by_plane[free_planes(bar)].min())
    return slender / (1 + slender * shear_flexibility(bar))


def mean_rigidities(bar: Bar) -> Array:
    """EIy and EIz; for a taper, the geometric mean of the two ends, as in the tapered paper."""
    return np.sqrt(np.prod(bar.properties.rigidities, axis=0))[2:]
