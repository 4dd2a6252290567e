"""The frame that a board really stands for, and its solution.

The props' equations are a small difference of large terms. Measured networks beside nominal couplings belong to no
one frame, and that difference magnifies the mismatch. So each member and spring is made as much stiffer or softer as
the branches that stand for it were measured to be, and networks and couplings alike are taken from those.
"""

from dataclasses import replace

import numpy as np

from analog.frame.problem.elements import elements_of
from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.kits.measuring.kit import Board
from analog.kits.measuring.plan import incidence_of
from analog.numerics.arrays import Array, along_diagonal, scatter
from analog.solvers.circuit.analogy import Analogy, read_back, spring_blocks
from analog.solvers.circuit.two_stage import METHOD, run_stages

NEGLIGIBLE = 1e-9  # a share in a branch that is mere round-off


class AsBuilt:
    """Solves the frame that given conductances of the board's branches stand for."""

    def __init__(self, analogy: Analogy, board: Board) -> None:
        self._analogy = analogy
        problem = analogy.problem
        structure = problem.structure
        loading = problem.loading
        self._springs = np.nonzero(structure.restraints.spring_rates * (np.arange(6) >= 3))
        pieces = [*zip(analogy.blocks, structure.freedoms, strict=True), *_spring_pieces(problem, *self._springs)]
        siemens = _contributions(analogy, board, pieces)
        self._ideal = siemens.sum(axis=0)
        shares = np.abs(siemens / self._ideal)
        shares[shares < NEGLIGIBLE] = 0.0
        self._weights = shares / np.maximum(shares.sum(axis=1, keepdims=True), NEGLIGIBLE)
        self._thermal = np.zeros_like(problem.elements.fixed_end)  # unlike a load's, these go with the stiffness
        if loading.strains.any():
            unheated = elements_of(structure, replace(loading, strains=np.zeros_like(loading.strains)))
            self._thermal = problem.elements.fixed_end - unheated.fixed_end

    def solve(self, siemens: Array) -> tuple[Problem, Solution]:
        """The frame as built, for each branch's conductance, and its solution by the two-stage method."""
        factors = 1 + self._weights @ (siemens / self._ideal - 1)
        of_members, of_springs = np.split(factors, [len(self._analogy.blocks)])
        problem = self._scaled(of_members[:, None, None], of_springs)
        analogy = _reassembled(self._analogy, problem, of_members[:, None, None] * self._analogy.blocks)
        flexibility = np.linalg.inv(analogy.conductance.toarray())
        return problem, read_back(analogy, METHOD, *run_stages(analogy, flexibility.__matmul__).superposed())

    def _scaled(self, of_members: Array, of_springs: Array) -> Problem:
        problem = self._analogy.problem
        structure = problem.structure
        elements = problem.elements
        if of_springs.size:
            rates = structure.restraints.spring_rates.copy()
            rates[self._springs] *= of_springs
            structure = replace(structure, restraints=replace(structure.restraints, spring_rates=rates))
        fixed_end = elements.fixed_end + (of_members - 1) * self._thermal
        elements = replace(elements, stiffness=of_members * elements.stiffness, fixed_end=fixed_end)
        return replace(problem, structure=structure, elements=elements)


def _reassembled(analogy: Analogy, problem: Problem, blocks: Array) -> Analogy:
    """The analogy of a frame that differs only in stiffness, so that its sways need not be found again."""
    structure = problem.structure
    sways = analogy.sways
    terminals = analogy.terminals
    count = structure.restraints.held.size
    stiffness = scatter(blocks, structure.freedoms, structure.freedoms, (count, count))
    stiffness += along_diagonal(spring_blocks(problem))
    loads = (structure.restraints.axes @ problem.joint_loads).reshape(count, -1) - stiffness @ sways.imposed
    forces_of_sways = stiffness @ sways.shapes
    onto_sways = sways.shapes.T
    return replace(
        analogy,
        problem=problem,
        blocks=blocks,
        conductance=stiffness[terminals][:, terminals],
        coupling=forces_of_sways[terminals],
        sway_stiffness=onto_sways @ forces_of_sways,
        currents=loads[terminals],
        sway_loads=onto_sways @ loads,
    )


def _spring_pieces(problem: Problem, nodes: Array, directions: Array) -> list[tuple[Array, Array]]:
    """Each of the given springs' stiffness in its joint's axes, and its freedoms."""
    restraints = problem.structure.restraints
    pieces = []
    for node, direction in zip(nodes, directions, strict=True):
        along = restraints.axes[node] @ restraints.spring_axes[node, direction]
        pieces.append((restraints.spring_rates[node, direction] * np.outer(along, along), 6 * node + np.arange(6)))
    return pieces


def _contributions(analogy: Analogy, board: Board, pieces: list[tuple[Array, Array]]) -> Array:
    """The siemens that each piece, a stiffness and its freedoms, puts into each branch: (pieces, branches)."""
    structure = analogy.problem.structure
    terminals = board.terminals
    count = len(board.terminals)
    freedoms = [6 * structure.node_index[each.joint] + 3 + "xyz".index(each.axis) for each in terminals]
    place = np.full(structure.restraints.held.size, count)  # in the board's order, with one more for the rest
    place[freedoms] = np.arange(count)
    ends, mirrors = np.split(incidence_of(board) != 0, [count])
    ends[[each.mirror is not None for each in terminals]] |= mirrors
    near, far = ends.argmax(axis=0), count - 1 - ends[::-1].argmax(axis=0)
    order = np.searchsorted(analogy.terminals, freedoms)
    # With these signs every link is negative, as a resistor's is, and a row's sum is what goes to the ground.
    signs = 2 * np.eye(count) - np.sign(analogy.conductance.toarray()[np.ix_(order, order)]) * (ends @ ends.T)
    siemens = []
    for stiffness, own in pieces:
        matrix = np.zeros((count + 1, count + 1))
        np.add.at(matrix, np.ix_(place[own], place[own]), stiffness)
        matrix = matrix[:-1, :-1] * signs
        siemens.append(np.where(near == far, matrix.sum(axis=1)[near], -matrix[near, far]))
    return np.array(siemens) / np.array([each.ohms_per_unit for each in terminals])[near]
