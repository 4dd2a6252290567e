"""The analog's modes: the resistor networks are fed the currents of inertia until their voltages repeat themselves."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from analog.frame.problem.conditioning import FAR_APART, contrast_of
from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array, Operator, Sparse
from analog.solvers.circuit.analogy import analogy_of, read_back
from analog.solvers.circuit.closed_loop import METHOD, loop_conductance
from analog.solvers.circuit.eigenvalues import UNSOUND, lowest_by_response
from analog.solvers.circuit.responses import in_two_stages, loop_response, unit_resistance
from analog.solvers.circuit.size_limits import check_size
from analog.support.errors import ConvergenceError, InputError

MOST_SWAYS = 5000  # past this, the prop equations are too large to write out
SMALL_LOOP_TOLERANCE = 1e-4  # there, more rounds cost little
SHARPENING = 100  # rounds; a few hundred metres of rail on a bed need a quarter of that
LOW = 1e4  # times the lowest ω²: the modes that are fed once more


class ByCircuit:
    """A `StiffnessModel` whose unknowns are the closed loop's nodes."""

    method = METHOD

    def __init__(self, problem: Problem, size_limit: bool) -> None:
        self.problem = problem
        self.analogy = analogy = analogy_of(problem)
        self.basis, self.imposed = analogy.movements
        self.stiffness, staged = loop_conductance(analogy), in_two_stages(analogy)
        self.route = (
            f"The modes come from ngspice's voltages in the {'two-stage networks' if staged else 'closed loop'}."
        )
        if size_limit:
            check_size(problem, "two-stage" if staged else METHOD)
            if (sways := len(analogy.sways.props)) > MOST_SWAYS:
                raise InputError(
                    f"the frame has {sways:,} sways, and past {MOST_SWAYS:,} its circuit takes many minutes; use"
                    " --method stiffness, or pass --no-size-limit to simulate it anyway"
                )

    def deflect(self, loads: Array) -> Array:
        """Every internal mode is a node with one ohm to the ground, so one such resistor is measured for them all."""
        at_joints, inner = np.split(loads, [self.basis.shape[1]])
        return np.vstack([self._respond(at_joints), inner * self._ohms if inner.size else inner])

    def lowest(self, M: Sparse, count: int, tolerance: float) -> tuple[Array, Array]:
        tolerance = tolerance if in_two_stages(self.analogy) else min(tolerance, SMALL_LOOP_TOLERANCE)
        squares, vectors = lowest_by_response(self.deflect, M, count, tolerance, extra=1, sharpening=SHARPENING)
        if not squares.size:
            raise ConvergenceError(UNSOUND)
        if contrast_of(self.problem).ratio > FAR_APART:
            low = squares < LOW * squares[0]
            vectors[:, low] = self._fed_again(M @ vectors[:, low] * squares[low])
        return squares, vectors

    def _fed_again(self, currents: Array) -> Array:
        """The voltages for the modes' own inertia, each of unit power and without any of the lower ones.

        The search mixes many readings, and their round-off strains a stiff member enough to spoil its forces.
        """
        voltages = self.deflect(currents)
        return np.linalg.solve(np.linalg.cholesky(currents.T @ voltages), voltages.T).T

    def state(self, loaded: Problem, unknowns: Array) -> Solution:
        voltages, amounts = np.split(unknowns, [len(self.analogy.terminals)])
        return read_back(replace(self.analogy, problem=loaded), METHOD, voltages, amounts, imposing=False)

    @cached_property
    def _respond(self) -> Operator:
        return loop_response(self.analogy)

    @cached_property
    def _ohms(self) -> float:
        return unit_resistance()
