"""The frame seen as a circuit. A free rotation is a terminal, whose voltage is the angle and whose current is moment.

With φ the terminals' voltages and Δ the sways, the joints and the props are in balance when

    conductance·φ + coupling·Δ = currents
    couplingᵀ·φ + sway_stiffness·Δ = sway_loads

These are the paper's equations of type (a), ΣM = 0 at a joint, and of type (b), ΣX = 0 along a sway, with the end
moments (1.1) to (1.5) put in. Its α, β and γ are the φ about x, y and z.

The first line is Kirchhoff's law for the paper's networks, with every star turned into a delta and every EMF into
the current that it drives. Only the joints are left as nodes, which ngspice solves far faster.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import sparse

from analog.frame.problem.problem import Problem
from analog.frame.problem.relative_unknowns import RelativeUnknowns, relative_unknowns, tension_sharing
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array, Operator, Sparse, along_diagonal, components, scatter, without_round_off
from analog.numerics.geometry import block_diagonal
from analog.solvers.circuit.sways import Sways, find_sways
from analog.support.progress import announce


class RigidMembers:
    """They take the shears to the supports, as a truss whose equations serve for every state of the frame."""

    def __init__(self, problem: Problem, sways: Sways) -> None:
        self._problem = problem
        self._stretch = sways.stretch
        restraints = problem.structure.restraints
        self._carried = restraints.free & ~restraints.turning  # (nodes, 6): what only rigid members hold
        self._carried.flat[sways.props] = False

    def tensions(self, bent: Solution) -> Array:
        """Shaped (rigid members, columns), for a solution that still lacks them."""
        needed = (bent.structure.restraints.axes @ bent.needed)[self._carried]  # (carried, columns)
        return self._sharing(-needed)

    @cached_property
    def _sharing(self) -> Operator:
        return tension_sharing(self._problem, self._stretch[:, self._carried.ravel()])


@dataclass(frozen=True)
class Analogy:
    problem: Problem
    sways: Sways
    rigid_members: RigidMembers
    blocks: Array  # (members, 12, 12): the `member_blocks`
    terminals: Array  # (terminals,): the freedoms of the free rotations
    conductance: Sparse  # (terminals, terminals): the resistors (2.1) and (2.5), and the springs
    coupling: Sparse  # (terminals, sways): the moments on held joints, from the chord rotations θ (1.2) of a unit sway
    sway_stiffness: Sparse  # (sways, sways): the forces that a unit sway needs while the joints cannot turn
    currents: Array  # (terminals, columns): the joints' own moments, and what the loads' EMFs φ⁰ drive into them
    sway_loads: Array  # (sways, columns): the loads' forces on the props while the joints cannot turn
    relative: RelativeUnknowns | None = None  # where some terminals and sways stand for stiff members' deformations

    @property
    def networks(self) -> list[Array]:
        """The terminals of each separate network: one for each axis (section 3), unless members tie axes together."""
        if self.relative:
            return [np.arange(len(self.terminals))]
        axis, links = self.terminals % 3, self.conductance.tocoo()
        network = components(3, np.column_stack([axis[links.row], axis[links.col]]))
        return [np.flatnonzero(network[axis] == number) for number in range(network.max() + 1)]

    @property
    def movements(self) -> tuple[Sparse, Array]:
        """The joints' global movements for a volt on each terminal and sway, and the imposed ones, with all at 0 V."""
        if self.relative:
            return self.relative.basis, self.relative.imposed
        return _movements(self.problem, self.terminals, self.sways)


def analogy_of(problem: Problem) -> Analogy:
    """The frame's sways and joints-only networks."""
    announce("building the networks")
    structure, restraints = problem.structure, problem.structure.restraints
    sways = find_sways(problem)
    rigid = RigidMembers(problem, sways)
    terminals, blocks = np.flatnonzero(restraints.turning), member_blocks(problem)
    relative = relative_unknowns(problem, *_movements(problem, terminals, sways)) if problem.far_apart else None
    if relative:
        turns, slides = slice(len(terminals)), slice(len(terminals), None)
        K, loads = relative.stiffness, relative.loads(problem)
        matrices = K[turns, turns], K[turns, slides], K[slides, slides]
        return Analogy(problem, sways, rigid, blocks, terminals, *matrices, loads[turns], loads[slides], relative)

    freedoms = restraints.held.size
    members = scatter(blocks, structure.freedoms, structure.freedoms, (freedoms, freedoms))
    stiffness = members + along_diagonal(spring_blocks(problem))  # (freedoms, freedoms)
    joint_loads = (restraints.axes @ problem.joint_loads).reshape(freedoms, -1)  # (freedoms, columns)
    loads = joint_loads - stiffness @ sways.imposed
    forces_of_sways = stiffness @ sways.shapes  # (freedoms, sways)
    return Analogy(
        problem,
        sways,
        rigid,
        blocks,
        terminals,
        conductance=stiffness[terminals][:, terminals],
        coupling=forces_of_sways[terminals],
        sway_stiffness=sways.shapes.T @ forces_of_sways,
        currents=loads[terminals],
        sway_loads=sways.shapes.T @ loads,
    )


def to_joint_axes(problem: Problem) -> Array:
    """For each member, the 12×12 matrix from global axes to those of its two joints."""
    return block_diagonal(problem.structure.restraints.axes[problem.structure.ends])


def member_blocks(problem: Problem) -> Array:
    """Each member's stiffness in its joints' own axes. Round-off in place of a zero would tie two networks together."""
    turn = to_joint_axes(problem)
    return without_round_off(turn @ problem.elements.stiffness @ turn.mT)


def spring_blocks(problem: Problem) -> Array:
    """Each joint's springs in its own axes."""
    restraints = problem.structure.restraints
    return without_round_off(restraints.axes @ restraints.springs @ restraints.axes.mT)


def read_back(analogy: Analogy, method: str, voltages: Array, amounts: Array, *, imposing: bool = True) -> Solution:
    """The frame's state for voltages φ, (terminals, columns), and sways Δ, (sways, columns).

    The props carry whatever is unbalanced. The imposed movements are added, unless not `imposing`.
    """
    problem, sways = analogy.problem, analogy.sways
    structure = problem.structure
    if analogy.relative:
        displacements, end_forces = analogy.relative.state(problem, np.vstack([voltages, amounts]), imposing)
    else:
        moved = sways.shapes @ amounts + (sways.imposed if imposing else 0.0)  # (freedoms, columns), in joints' axes
        moved[analogy.terminals] = voltages
        displacements = structure.restraints.axes.mT @ moved.reshape(problem.loading.nodal.shape)
        end_forces = problem.end_forces(displacements)  # (1.1) to (1.5), and the shears that go with them
    bent = Solution(structure, problem.loading, method, displacements, end_forces, simulated=bool(voltages.any()))
    return replace(bent, end_forces=structure.with_tensions(end_forces, analogy.rigid_members.tensions(bent)))


def _movements(problem: Problem, terminals: Array, sways: Sways) -> tuple[Sparse, Array]:
    to_global = along_diagonal(problem.structure.restraints.axes.mT)
    return sparse.hstack([to_global[:, terminals], to_global @ sways.shapes], format="csr"), to_global @ sways.imposed
