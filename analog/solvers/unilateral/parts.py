"""The unilateral members and supports, their gaps and forces, and the linear frame that the active ones leave."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from analog.frame.model.schema import DIRECTIONS
from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Inactive, Solution
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array, Sparse, along_diagonal, scatter
from analog.support.errors import InputError, listing

MOST_PARTS = 20_000


@dataclass(frozen=True)
class Parts:
    """The bars, then the springs, then the supports. A gap is positive when open, and a force when it closes one."""

    problem: Problem
    bars: Array  # members
    springs: Array  # freedoms, along the springs' axes
    supports: Array  # freedoms, along the joints' own axes
    reach: Sparse  # (parts, freedoms): how far a unit of each global movement opens each gap
    offsets: Array  # (parts, columns): the gaps while no joint moves
    rates: Array  # (parts,): their stiffnesses; for a support, that of a usual member, for reference

    @property
    def is_support(self) -> Array:
        return np.arange(len(self.rates)) >= len(self.bars) + len(self.springs)

    @property
    def turns(self) -> Array:
        """Which hold a rotation."""
        return np.concatenate([np.zeros(len(self.bars), dtype=bool), self.springs % 6 >= 3, self.supports % 6 >= 3])

    def kept(self, column: int) -> "Parts":
        return replace(self, problem=self.problem.kept([column]), offsets=self.offsets[:, [column]])

    def gaps(self, solution: Solution) -> Array:
        """Shaped (parts, columns)."""
        return self.reach @ solution.displacements.reshape(self.reach.shape[1], -1) + self.offsets

    def forces(self, solution: Solution) -> Array:
        """What each would carry if it were closed, shaped (parts, columns)."""
        reactions = self.reach @ solution.needed.reshape(self.reach.shape[1], -1)
        return np.where(self.is_support[:, None], reactions, -self.rates[:, None] * self.gaps(solution))

    def in_state(self, opened: Array, leak: float = 0.0) -> Problem:
        """The linear frame in which the `opened` parts keep only the share `leak` of their rates."""
        structure, loading = self.problem.structure, self.problem.loading
        slack, lifted, unsprung = (mask[..., 0] for mask in self.inactive(opened[:, None]))
        restraints, leaks = structure.restraints, np.zeros(lifted.shape)
        leaks.flat[self.supports] = (leak * self.rates * opened)[self.is_support]
        rates = restraints.spring_rates * np.where(unsprung, leak, 1.0)
        restraints = replace(restraints, held=restraints.held & ~lifted, spring_rates=rates, leaks=leaks)
        pulls = self.reach.T @ ((leak * self.rates * opened * self.is_support)[:, None] * self.offsets)
        settlements = restraints.axes.mT @ (restraints.axes @ loading.settlements * ~lifted[..., None])
        return Problem.of(
            replace(structure, restraints=restraints, tautness=np.where(slack, leak, 1.0)),
            replace(loading, nodal=loading.nodal - pulls.reshape(loading.nodal.shape), settlements=settlements),
        )

    def inactive(self, opened: Array) -> Inactive:
        """From a mask shaped (parts, columns)."""
        structure, columns = self.problem.structure, opened.shape[1]
        slack = np.zeros((len(structure.bars), columns), dtype=bool)
        lifted, unsprung = np.zeros((2, 6 * len(structure.nodes), columns), dtype=bool)
        slack[self.bars], unsprung[self.springs], lifted[self.supports] = np.split(
            opened, np.cumsum([len(self.bars), len(self.springs)])
        )
        return Inactive(slack, lifted.reshape(-1, 6, columns), unsprung.reshape(-1, 6, columns))

    def opened_in(self, solution: Solution) -> Array:
        """The reverse."""
        assert solution.inactive
        slack, lifted, unsprung = (mask.reshape(-1, mask.shape[-1]) for mask in solution.inactive)
        return np.vstack([slack[self.bars], unsprung[self.springs], lifted[self.supports]])

    def labels(self) -> list[str]:
        """Each part in words."""
        structure = self.problem.structure
        return [f"truss bar {structure.bars[member].name!r}" for member in self.bars] + [
            f"{kind} {structure.nodes[freedom // 6]!r}, in {DIRECTIONS[freedom % 6]}"
            for kind, freedoms in (("spring", self.springs), ("support", self.supports))
            for freedom in freedoms
        ]

    def inactive_in_words(self, opened: Array) -> str:
        """Such as "bar 'AC' goes slack and support 'D' lifts"."""
        structure = self.problem.structure
        slack, lifted, unsprung = self.inactive(opened[:, None])
        bars = [structure.bars[member].name for member in np.flatnonzero(slack)]
        nodes = [structure.nodes[node] for node in np.flatnonzero((lifted | unsprung).any(axis=(1, 2)))]
        phrases = ((f"bar {listing(bars)} goes slack", bars), (f"support {listing(nodes)} lifts", nodes))
        return " and ".join(phrase for phrase, names in phrases if names)


def parts_of(problem: Problem) -> Parts:
    """The problem's tension-only and compression-only members, and its springs and supports that can lift off."""
    structure, restraints = problem.structure, problem.structure.restraints
    bars = np.flatnonzero(structure.ways)
    springs = np.flatnonzero(restraints.spring_ways)
    supports = np.flatnonzero(restraints.ways)
    if (count := len(bars) + len(springs) + len(supports)) > MOST_PARTS:
        raise too_many_parts(count, f"the limit is {MOST_PARTS:,}", "split the model")
    ends, ways = structure.to_local[bars], structure.ways[bars, None]
    shortening = ends[:, 0] - ends[:, 6]  # (bars, 12)
    size = restraints.held.size
    of_bars = scatter(
        (ways * shortening)[:, None], np.arange(len(bars))[:, None], structure.freedoms[bars], (len(bars), size)
    )
    of_springs = along_diagonal(restraints.spring_axes * restraints.spring_ways[..., None])[springs]
    of_supports = along_diagonal(restraints.axes * restraints.ways[..., None])[supports]

    heated = problem.loading.strains[bars, ::6].mean(axis=1) * structure.lengths[bars, None]
    settled = of_supports @ problem.loading.settlements.reshape(size, -1)
    along = shortening / np.sum(shortening**2, axis=1, keepdims=True)
    stiffness = np.einsum("mi,mij,mj->m", along, problem.elements.stiffness[bars], along)
    sliding = bars[stiffness <= 0]
    if sliding.size:
        name = structure.bars[sliding[0]].name
        raise InputError(
            f"member {name!r} slides, so it cannot be tension-only or compression-only; remove its release"
        )
    return Parts(
        problem,
        bars,
        springs,
        supports,
        reach=sparse.vstack([of_bars, of_springs, of_supports], format="csr"),
        offsets=np.vstack([ways * heated, np.zeros((len(springs), heated.shape[1])), -settled]),
        rates=np.concatenate([stiffness, restraints.spring_rates.flat[springs], _usual_rates(structure)[supports % 6]]),
    )


def too_many_parts(count: int, limit: str, remedy: str) -> InputError:
    """The refusal of a frame with more unilateral parts than a limit, which is given in words."""
    return InputError(
        f"the frame has {count:,} tension-only or compression-only members and supports that can lift off, and"
        f" {limit}; {remedy}, or let those that always stay active act both ways"
    )


def _usual_rates(structure: Structure) -> Array:
    """For each of the six directions."""
    L, EA, EI = structure.lengths, structure.rigidities[:, 0], structure.rigidities[:, 2]
    across = np.where(structure.truss, EA / L, 12 * EI / L**3)
    return np.repeat([np.median(across), np.median(across * L**2 / 3)], 3)


def without_inactive(solution: Solution) -> Solution:
    """One case's solution as that of a linear frame, in which what is slack or lifted is an open circuit."""
    if not solution.inactive:
        return solution
    parts = parts_of(Problem.of(solution.structure, solution.loading))
    linear = parts.in_state(parts.opened_in(solution)[:, 0])
    return replace(solution, structure=linear.structure, inactive=None)
