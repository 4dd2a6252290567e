"""Lisowski's method: a stage with the sways propped, a phase for each sway, and the equations that free the props.

    (2.3)   R̄ + R·X = 0

R̄ holds the forces on the props in stage one, and column i of R those in phase i. Each phase moves its sway by k = 1
in (2.2), so by (2.4) the unknowns X are the sways Δ themselves.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array, Operator
from analog.solvers.circuit.analogy import Analogy, analogy_of, read_back
from analog.solvers.circuit.closed_loop import solve_closed_loop
from analog.solvers.circuit.conjugate_gradients import search_sways
from analog.solvers.circuit.size_limits import loop_fits
from analog.spice.resistors import ResistorNetworks
from analog.support.progress import announce

METHOD = "two-stage"
FEW_SWAYS = 150  # up to here a phase for each sway is quicker than searching
LARGE_NETWORK = 2000  # nodes; from here on a phase costs nearly as much as a step of the search
USUAL_STEPS = 12  # of the search, on a building
MANY_SWAYS = 3000  # past this, the prop equations are too large to write out


@dataclass(frozen=True)
class Readings:
    """What is read from the circuit in several states."""

    voltages: Array  # (terminals, states)
    prop_forces: Array  # (sways, states)


@dataclass(frozen=True)
class BothStages:
    stage_one: Readings  # a state for each load case; its prop forces are R̄
    phases: Readings  # a state for a unit of each sway; their prop forces are R

    @cached_property
    def amounts(self) -> Array:
        """X of (2.3), shaped (sways, columns): the sways at which the props carry nothing."""
        return np.linalg.solve(self.phases.prop_forces, -self.stage_one.prop_forces)

    def superposed(self) -> tuple[Array, Array]:
        """The final voltages, which are stage one's plus each phase's times its sway, and those sways."""
        return self.stage_one.voltages + self.phases.voltages @ self.amounts, self.amounts


def solve_two_stage(problem: Problem) -> Solution:
    """The frame's solution, from ngspice's voltages."""
    if is_all_sways(problem):
        return replace(solve_closed_loop(problem), method=METHOD)
    analogy = analogy_of(problem)
    networks = ResistorNetworks(analogy.conductance, analogy.networks)
    sways, columns = analogy.sway_loads.shape
    found = None
    few = FEW_SWAYS if max(map(len, analogy.networks)) < LARGE_NETWORK else 3 * USUAL_STEPS
    if sways > min(few + USUAL_STEPS * (columns - 1), MANY_SWAYS) and not analogy.relative:
        with networks.kept_ready() as respond:
            found = search_sways(analogy, respond, steps=4 * USUAL_STEPS if sways <= MANY_SWAYS else sways)
    voltages, amounts = found or run_stages(analogy, networks.voltages).superposed()
    return read_back(analogy, METHOD, voltages, amounts)


def is_all_sways(problem: Problem) -> bool:
    """Whether no joint turns, as in a truss. There is then no network, and the prop equations are the whole circuit."""
    return not problem.structure.restraints.turning.any() and loop_fits(problem.structure)


def run_stages(analogy: Analogy, respond: Operator) -> BothStages:
    """Stage one and every phase. `respond` gives the networks' voltages for the currents fed into them."""
    sways, columns = analogy.sway_loads.shape
    announce(f"simulating stage one and {sways} phases")
    phase_currents = -analogy.coupling.toarray()  # (terminals, sways): what the EMFs θ of a unit sway drive
    voltages = respond(np.hstack([analogy.currents, phase_currents]))
    stage_one, phases = voltages[:, :columns], voltages[:, columns:]

    # A prop takes the shears of the members that its sway bends: their end moments over their lengths (section 3).
    shears = analogy.coupling.T  # (sways, terminals): for a volt on each terminal
    stage_one_forces = analogy.sway_loads - shears @ stage_one  # R̄, (sways, columns)
    phase_forces = -analogy.sway_stiffness.toarray() - shears @ phases  # R, (sways, sways)
    return BothStages(Readings(stage_one, stage_one_forces), Readings(phases, phase_forces))
