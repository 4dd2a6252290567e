"""The closed loop's decks for people, with a diode for each unilateral member or support."""

import numpy as np

from analog.frame.problem.problem import Problem
from analog.numerics.arrays import along_diagonal
from analog.solvers.circuit.netlists import closed_loop_texts, wired_loop
from analog.solvers.circuit.sways import find_sways
from analog.solvers.unilateral.parts import parts_of
from analog.spice.analyses.diode_sweep import LEAK, add_leak, swept_to_the_end

FORWARD = 1e11  # a diode's conductance, over its part's stiffness


def diode_decks(problem: Problem) -> dict[str, str]:
    """By file name, for each case. A part is its resistor and a diode, across which transformers put its gap."""
    parts = parts_of(problem)
    without = parts.in_state(np.ones(len(parts.rates), dtype=bool))
    sways = find_sways(without)
    wiring, sway_nodes = wired_loop(without, sways)
    reach = parts.reach @ along_diagonal(problem.structure.restraints.axes.mT)  # in the joints' own axes
    by_sway, gaps = (reach @ sways.shapes).toarray(), reach @ sways.imposed + parts.offsets
    turning = np.flatnonzero(without.structure.restraints.turning)
    for number, (label, rate) in enumerate(zip(parts.labels(), parts.rates.tolist(), strict=True)):
        ratios = dict(zip(sway_nodes, by_sway[number].tolist(), strict=True))
        ratios |= wiring.windings(dict(zip(turning.tolist(), reach[[number]][:, turning].toarray()[0], strict=True)))
        ohms = None if parts.is_support[number] else 1 / rate
        wiring.add_diode(f"gap{number + 1}", label, gaps[number], ratios, ohms, (FORWARD * rate, f"{rate!r}*{LEAK}"))
    wiring.deck.comment("")
    wiring.deck.comment(
        "The diodes start leaky, so that ngspice cannot go round in circles. A sweep takes the leak away."
    )
    add_leak(wiring.deck)
    return closed_loop_texts(without, wiring, swept_to_the_end(wiring.printed))
