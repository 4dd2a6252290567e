"""A frame's stiffest and softest parts, and what to say when round-off cannot bear the contrast between them."""

from typing import NamedTuple, NoReturn

import numpy as np

from analog.frame.problem.problem import Problem
from analog.numerics.arrays import Array
from analog.support.errors import InputError, warn

FAR_APART = 1e7  # the stiffest part over the softest: from here on round-off may do harm
ENERGIES_AGREE = 1e-3
WAYS = ("stretching", "bending", "bending", "twisting", "bending", "bending") * 2  # of a member's twelve freedoms


class Part(NamedTuple):
    stiffness: float  # a force per length; one against turning is taken over a member's length squared
    name: str


class Contrast(NamedTuple):
    stiffest: Part
    softest: Part

    @property
    def ratio(self) -> float:
        return self.stiffest.stiffness / self.softest.stiffness

    def __str__(self) -> str:
        return f"the stiffest part is {self.stiffest.name}, and the softest is {self.softest.name}"


def contrast_of(problem: Problem) -> Contrast:
    """Among the members, their beds and the springs."""
    structure = problem.structure
    bars, lengths = structure.bars, structure.lengths
    turns = np.arange(12) % 6 >= 3
    own = np.diagonal(problem.elements.local, axis1=1, axis2=2) / np.where(turns, lengths[:, None] ** 2, 1.0)
    beds = np.array([bar.foundation for bar in bars]) * lengths
    springs = structure.restraints.spring_rates / np.where(turns[:6], lengths.max() ** 2, 1.0)

    parts = []
    for member, freedom in _extremes(own * _can_move(problem)):
        parts.append(Part(own[member, freedom], f"member {bars[member].name!r} in {WAYS[freedom]}"))
    for (member,) in _extremes(beds):
        parts.append(Part(beds[member], f"the bed of member {bars[member].name!r}"))
    for node, direction in _extremes(springs):
        parts.append(Part(springs[node, direction], f"the spring at node {structure.nodes[node]!r}"))
    parts = parts or [Part(1.0, f"member {bars[0].name!r}")]  # rigid bars alone
    return Contrast(max(parts), min(parts))


def refuse_ill_conditioned(problem: Problem) -> NoReturn:
    """The error for a frame whose equations round-off has ruined."""
    raise InputError(
        "round-off would swamp the answer: the frame is nearly a mechanism, or its stiffnesses are too far apart"
        f" ({contrast_of(problem)}); bring them closer, use fewer and longer members, or add a support"
    )


def check_energies(problem: Problem, stored: Array, spent: Array) -> None:
    """Hold each mode to Rayleigh's principle: its strain energy is the work of its inertia, or of the axial forces."""
    if np.allclose(stored, spent, rtol=ENERGIES_AGREE, atol=0.0):
        return
    if contrast_of(problem).ratio > FAR_APART:
        refuse_ill_conditioned(problem)
    warn(
        "the modes fail their check by energy, so do not rely on them; use fewer and longer members, and compare the"
        " two methods",
        grave=True,
    )


def _can_move(problem: Problem) -> Array:
    """Which of each member's twelve local freedoms the frame's kind leaves free."""
    structure = problem.structure
    free = ~structure.restraints.flat.reshape(2, 3)
    return np.einsum("meij,kj->meki", np.abs(structure.end_axes), free).reshape(-1, 12) > 0


def _extremes(values: Array) -> list[tuple[int, ...]]:
    """The indices of the greatest and the least of the positive values, if there are any."""
    places, positive = np.argwhere(values > 0), values[values > 0]
    return [tuple(places[k]) for k in (positive.argmax(), positive.argmin())] if positive.size else []
