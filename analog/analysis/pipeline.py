"""The one way through every analysis: check the model, solve, check the result.

An analysis says what it needs of a frame, and gets every refusal and warning that follows from that.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from analog.analysis.advice import warn_of_large_movements, warn_of_rigidity, warn_of_swamped_circuit
from analog.analysis.methods import solve_by_method
from analog.arguments import Names, check_choice
from analog.errors import InputError, noting_warnings
from analog.model.frame import Frame
from analog.problem.contrast import refuse_ill_conditioned
from analog.problem.problem import Problem, prepare
from analog.problem.solution import Solution
from analog.structure.masses import check_mass
from analog.structure.structure import refuse_arcs, refuse_one_way

if TYPE_CHECKING:
    from analog.dynamics.skeleton import Skeleton


@dataclass(frozen=True)
class Needs:
    """What an analysis asks of a frame. The defaults get it every check of a static analysis."""

    name: str  # as the subject of a refusal
    linear: bool = False  # it cannot take one-way parts
    straight: bool = False  # nor arcs
    loads: bool = True  # it uses the frame's own loads
    movements: bool = True  # its answer depends on how far they move the frame, and not on their forces alone
    pattern: bool = False  # they are only a pattern, of any size
    mass: bool = False
    shaken_along: str = ""  # the axis along which the ground moves
    solves_statics: bool = False  # it hands its static solution to `Study.check`, so none is made for the checks
    shows_circuit: bool = False  # it hands out the circuit itself, with a node for each joint


@dataclass(frozen=True)
class Study:
    """A frame that is fit for an analysis."""

    frame: Frame
    needs: Needs
    problem: Problem

    def solve(self, method: str, *, second_order: bool = False, size_limit: bool = True) -> Solution:
        """The checked static solution. With one-way parts it may lack cases: see `Problem.as_solved`."""
        if second_order:  # first, since a frame that is locked seems to buckle
            warn_of_rigidity(self.frame, self.problem)
        return self.check(solve_by_method(self.problem, method, second_order=second_order, size_limit=size_limit))

    def check(self, solution: Solution) -> Solution:
        """The solution, once it has been given every warning that it earns."""
        if not solution.second_order:
            warn_of_rigidity(self.frame, self.problem, solution, self.needs.movements)
        if not self.needs.pattern:
            warn_of_large_movements(self.frame, solution)
        return solution

    def skeleton(self, method: str, size_limit: bool) -> "Skeleton":
        """The frame's stiffness for vibration, as the method sees it."""
        from analog.dynamics.skeleton import METHODS, skeleton_of

        check_choice(method, METHODS, "vibration method")
        problem = self.problem if self.needs.loads else self.problem.unloaded(["default"])
        return skeleton_of(problem, method, size_limit)


@contextmanager
def studying(frame: Frame, needs: Needs, cases: Names | None = None) -> Iterator[Study]:
    """The checked frame, under the named cases or all. A result that is made inside lists the warnings."""
    with noting_warnings():
        study = Study(frame, needs, prepare(frame, cases, loaded=needs.loads))
        try:
            _check_model(study)
            yield study
        except np.linalg.LinAlgError:
            refuse_ill_conditioned(study.problem)


def _check_model(study: Study) -> None:
    frame, needs, problem = study.frame, study.needs, study.problem
    structure = problem.structure
    if needs.linear:
        refuse_one_way(structure, needs.name)
    if needs.straight:
        refuse_arcs(structure, needs.name)
    if needs.mass:
        from analog.analysis.vibration_advice import warn_of_lost_modes

        check_mass(frame, structure.bars, structure.masses)
        warn_of_lost_modes(frame, problem, needs.shaken_along)
    if needs.shows_circuit:
        warn_of_swamped_circuit(problem)
    if needs.loads and not needs.solves_statics:
        with suppress(InputError):  # if the analysis cannot solve the frame either, it has its own way to say so
            if needs.pattern:
                warn_of_rigidity(frame, problem, movements=needs.movements)
            else:
                study.solve("stiffness")
