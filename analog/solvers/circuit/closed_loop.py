"""The closed loop: each sway is a node whose voltage is its displacement, so one operating point gives the frame."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Sparse
from analog.solvers.circuit.analogy import Analogy, analogy_of, read_back
from analog.spice.resistors import ResistorNetworks
from analog.support.progress import announce

METHOD = "closed-loop"


def solve_closed_loop(problem: Problem) -> Solution:
    """The frame's solution, from ngspice's voltages."""
    analogy = analogy_of(problem)
    announce("simulating the closed loop")
    conductance = loop_conductance(analogy)
    network = ResistorNetworks(conductance, [np.arange(conductance.shape[0])])
    voltages = network.voltages(np.vstack([analogy.currents, analogy.sway_loads]))
    solution = read_back(analogy, METHOD, *np.split(voltages, [len(analogy.terminals)]))
    return replace(solution, simulated=bool(voltages.any()))


def loop_conductance(analogy: Analogy) -> Sparse:
    """The whole circuit's conductance matrix, with the transformers multiplied out: terminals first, then sways."""
    return sparse.block_array([[analogy.conductance, analogy.coupling], [analogy.coupling.T, analogy.sway_stiffness]])
