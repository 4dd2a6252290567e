"""A collapse that the bound theorems bear out: from the frame itself, or else from copies with rescaled stiffnesses."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NoReturn

import numpy as np

from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array
from analog.solvers.plastic.bounds import holds
from analog.solvers.plastic.elastic_parts import Parts
from analog.solvers.plastic.history import History, Onset, onset_of
from analog.solvers.plastic.scaled_frames import ScaledFrame, scaled_frames
from analog.support.errors import ConvergenceError, InputError
from analog.support.progress import announce

LARGE_TURN = 0.2  # radians: no first-order analysis holds past it
PAST_ELASTIC = 5.0  # times a member's strain at the first hinge: that is large in a model without real units
FAR_APART = 1e6  # between the stiffest part and the softest: a failure is then the frame's, and not ngspice's


@dataclass(frozen=True)
class VerifiedCollapse:
    """One load case. The onset and the history are the scaled frame's."""

    scaled: ScaledFrame
    onset: Onset
    history: History

    @cached_property
    def strained(self) -> Array:
        """How far each of the scaled frame's parts deforms in each step, shaped (parts, steps)."""
        return self.scaled.parts.deformations(self.onset.solution(self.history.steps()))

    def in_the_frame(self, steps: Array) -> Array:
        """The frame's own movements, (..., states), given the scaled frame's in each step."""
        changes = steps * self.scaled.true_scales(steps, self.strained)
        return np.insert(changes.cumsum(axis=-1), 0, 0.0, axis=-1)

    @cached_property
    def at_first_hinge(self) -> Array:
        """How far each of the frame's parts has deformed by then."""
        elastic = self.onset.factor * self.scaled.parts.deformations(self.onset.elastic)
        return (elastic * self.scaled.true_scales(elastic, elastic))[:, 0]

    @cached_property
    def large_turn(self) -> float:
        """The rotation past which this frame has deformed too far to be of use."""
        yielding = self.scaled.parts.of_forces(self.onset.stretches.member, self.onset.stretches.force)
        return max(LARGE_TURN, PAST_ELASTIC * float(self.at_first_hinge[yielding].max()))


def verified_collapses(
    problem: Problem, solve: Callable[[Problem], Solution], follow: Callable[[Onset], History]
) -> dict[str, VerifiedCollapse | Solution]:
    """Each case by name. One that puts no force on anything that can yield has only its elastic solution.

    `solve` is the method's elastic analysis, and `follow` takes it on from the first hinge.
    """
    names = problem.loading.names
    found: dict[str, VerifiedCollapse | Solution] = {}
    refusals: list[InputError] = []
    solved = False
    for scaled in scaled_frames(problem):
        try:
            elastic = solve(scaled.problem)
        except ConvergenceError:
            continue
        except InputError as refusal:
            refusals.append(refusal)
            continue
        solved = True
        for column, name in enumerate(names):
            if name not in found:
                announce(f"raising the loads of case {name}")
                with suppress(ConvergenceError, np.linalg.LinAlgError):
                    found[name] = _checked(scaled, elastic.kept([column]), follow)
        if len(found) == len(names):
            return {name: found[name] for name in names}
    if refusals and not solved:
        raise refusals[0]
    _refuse(problem, next(name for name in names if name not in found))


def _checked(scaled: ScaledFrame, elastic: Solution, follow: Callable[[Onset], History]) -> VerifiedCollapse | Solution:
    onset = onset_of(Problem.of(elastic.structure, elastic.loading), elastic)
    if onset is None:
        return elastic
    history = follow(onset)
    if not holds(onset, history):
        raise np.linalg.LinAlgError("the bounds do not meet")
    return VerifiedCollapse(scaled, onset, history)


def _refuse(problem: Problem, case: str) -> NoReturn:
    parts = Parts(problem.structure)
    present = np.flatnonzero(parts.stiffnesses)
    softest, stiffest = present[np.argsort(parts.stiffnesses[present])[[0, -1]]]
    spread = parts.stiffnesses[stiffest] / parts.stiffnesses[softest]
    error = InputError if spread > FAR_APART else ConvergenceError
    raise error(
        f"case {case!r} did not converge on a collapse factor that the bound theorems bear out; the stiffest part,"
        f" {parts.name(stiffest)}, is {spread:.2g} times as stiff as the softest, {parts.name(softest)}; bring them"
        " closer, use fewer and longer members, or try the other --method"
    )
