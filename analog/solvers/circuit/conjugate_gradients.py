"""The prop equations (2.3) solved by conjugate gradients, for frames with too many sways to give each a phase.

Each step is one phase for a mix of all the sways, of which as much is added as relieves the props most.
"""

import numpy as np

from analog.numerics.arrays import Array, Operator, Sparse, along_diagonal
from analog.numerics.factorisation import factorise
from analog.solvers.circuit.analogy import Analogy
from analog.support.progress import announce

SETTLED = 1e-12  # the props' forces, relative to stage one's


def search_sways(analogy: Analogy, respond: Operator, steps: int) -> tuple[Array, Array] | None:
    """The final voltages, (terminals, columns), and sways, (sways, columns); None if the steps do not suffice."""
    announce("simulating stage one")
    voltages, amounts = respond(analogy.currents), np.zeros_like(analogy.sway_loads)
    prop_forces = analogy.sway_loads - analogy.coupling.T @ voltages  # R̄ + R·X so far, (sways, columns)
    guess_sways = factorise(_rough_prop_stiffness(analogy))
    mix = guess_sways(prop_forces)  # (sways, columns)
    work = first_work = np.sum(mix * prop_forces, axis=0)  # (columns,): what the props' forces do on the guess
    for step in range(steps):
        unsettled = work > SETTLED**2 * first_work
        if not unsettled.any():
            return voltages, amounts
        announce(f"simulating mixed phase {step + 1}")
        phase = respond(-analogy.coupling @ (mix * unsettled))
        relief = analogy.sway_stiffness @ mix + analogy.coupling.T @ phase  # −R·mix
        share = np.divide(work, np.sum(mix * relief, axis=0), out=np.zeros_like(work), where=unsettled)
        voltages = voltages + share * phase
        amounts = amounts + share * mix
        prop_forces = prop_forces - share * relief

        guess = guess_sways(prop_forces)
        work, last_work = np.sum(guess * prop_forces, axis=0), work
        mix = guess + mix * np.divide(work, last_work, out=np.zeros_like(work), where=unsettled)
    return None


def _rough_prop_stiffness(analogy: Analogy) -> Sparse:
    """−R if every joint turned as its neighbours do; it only steers the search.

    Neighbours add at most half to a joint's own stiffness among plain beams, and at most as much again otherwise.
    """
    problem, terminals = analogy.problem, analogy.terminals
    structure = problem.structure
    unusual = (
        structure.arms.any()
        or structure.shear_flexibilities.any()
        or np.isfinite(structure.end_rates[:, [1, 2, 7, 8]]).any()
    )
    plain = structure.prismatic.all() and not (unusual or problem.elements.stressed_bars)
    links = analogy.conductance.tocoo()
    rows, columns = terminals[links.row], terminals[links.col]
    own = rows // 6 == columns // 6  # the entries within one joint
    joint_stiffness = np.tile(np.eye(6), (len(problem.structure.nodes), 1, 1))
    joint_stiffness[rows[own] // 6, rows[own] % 6, columns[own] % 6] = links.data[own] * (1.5 if plain else 2.0)
    flexibility = along_diagonal(np.linalg.inv(joint_stiffness))[terminals][:, terminals]
    return analogy.sway_stiffness - analogy.coupling.T @ flexibility @ analogy.coupling
