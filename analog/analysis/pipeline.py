"""The one way through every analysis: check the model, solve, check the result.

An analysis says what it needs of a frame, and gets every refusal and warning that follows from that.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from analog.analysis.checks.large_movements import warn_of_large_movements
from analog.analysis.checks.rigidity import misleading_statics, rigidity_may_mislead
from analog.analysis.checks.round_off import warn_of_swamped_circuit
from analog.analysis.methods import solve_by_method
from analog.frame.model.frame import Frame
from analog.frame.problem.conditioning import FAR_APART, contrast_of, refuse_ill_conditioned
from analog.frame.problem.problem import Problem, prepare
from analog.frame.problem.solution import Solution
from analog.frame.structure.masses import check_mass
from analog.frame.structure.structure import refuse_arcs, refuse_one_way
from analog.support.arguments import Names, check_choice
from analog.support.errors import ConvergenceError, InputError, collecting_warnings, warn

if TYPE_CHECKING:
    from analog.solvers.dynamics.stiffness_model import StiffnessModel


@dataclass(frozen=True)
class Needs:
    """What an analysis asks of a frame. The defaults get it every check of a static analysis."""

    name: str  # as the subject of a refusal
    linear: bool = False  # it cannot take tension-only or compression-only members, or lift-off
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
    _said_of_rigidity: list[str] = field(default_factory=list)

    def solve(self, method: str, *, second_order: bool = False, size_limit: bool = True) -> Solution:
        """The checked static solution. With unilateral parts it may lack cases: see `Problem.as_solved`."""
        if second_order:  # first, since a frame that is locked seems to buckle
            self.check_rigidity(misleading_statics)
        return self.check(solve_by_method(self.problem, method, second_order=second_order, size_limit=size_limit))

    def check(self, solution: Solution) -> Solution:
        """The solution, once it has been given every warning that it earns."""
        if not solution.second_order:
            self.check_rigidity(partial(misleading_statics, rigid=solution, movements=self.needs.movements))
        if not self.needs.pattern:
            warn_of_large_movements(self.frame, solution)
        return solution

    def check_rigidity(self, check: Callable[[Frame, Problem], str]) -> None:
        """Give the check's warning that members should stretch, if it has one. A study needs only one of those."""
        if self._said_of_rigidity or not rigidity_may_mislead(self.frame, self.problem.structure):
            return
        if warning := check(self.frame, self.problem):
            warn(warning, grave=True)
            self._said_of_rigidity.append(warning)

    def stiffness_model(self, method: str, size_limit: bool) -> "StiffnessModel":
        """The frame's stiffness for vibration, as the method sees it."""
        from analog.solvers.dynamics.stiffness_model import METHODS, stiffness_model_of

        check_choice(method, METHODS, "vibration method")
        problem = self.problem if self.needs.loads else self.problem.unloaded(["default"])
        return stiffness_model_of(problem, method, size_limit)


@contextmanager
def studying(frame: Frame, needs: Needs, cases: Names | None = None) -> Iterator[Study]:
    """The checked frame, under the named cases or all. A result that is made inside lists the warnings."""
    with collecting_warnings():
        study = Study(frame, needs, prepare(frame, cases, loaded=needs.loads))
        try:
            _check_model(study)
            yield study
        except np.linalg.LinAlgError:
            refuse_ill_conditioned(study.problem)
        except ConvergenceError:
            if contrast_of(study.problem).ratio > FAR_APART:  # the fault is then the frame's, and not ngspice's
                refuse_ill_conditioned(study.problem)
            raise


def _check_model(study: Study) -> None:
    frame, needs, problem = study.frame, study.needs, study.problem
    structure = problem.structure
    if needs.linear:
        refuse_one_way(structure, needs.name)
    if needs.straight:
        refuse_arcs(structure, needs.name)
    if needs.mass:
        from analog.analysis.checks.lost_modes import lost_modes

        check_mass(frame, structure.bars, structure.masses)
        study.check_rigidity(partial(lost_modes, shaken_along=needs.shaken_along))
    if needs.shows_circuit:
        warn_of_swamped_circuit(problem)
    if needs.loads and not needs.solves_statics:
        with suppress(InputError):  # if the analysis cannot solve the frame either, it has its own way to say so
            if needs.pattern:
                study.check_rigidity(partial(misleading_statics, movements=needs.movements))
            else:
                study.solve("stiffness")
