"""Which diodes conduct, in a resistor network that has ideal ones from the ground to some of its nodes.

Newton's steps can go round for ever among sharp diodes. So they start leaky, and a DC sweep takes the leak away.
"""

import numpy as np

from analog.numerics.arrays import Array, Sparse, largest
from analog.spice.deck import GROUND, Deck
from analog.spice.nodal import node_name, node_voltages
from analog.spice.program import simulate
from analog.spice.resistors import resistors_of

STEPS = 5  # the leak starts at one siemens, and falls a hundredfold at each
CONDUCTING = 1e12  # siemens
LEAK, SWEEP = "v(leak)", f"dc Istep 0 {STEPS} 1"
OPTIONS = ".options vntol=1e-5"  # a diode with neither current nor voltage chatters, by round-off over its leak


def add_leak(deck: Deck) -> None:
    """Add the sources that make `LEAK` fall as `SWEEP` goes on."""
    deck.counter()
    deck.formula("leak", "100^(-v(step))")


def swept_to_the_end(printed: list[str]) -> str:
    """The commands of an exported deck: the sweep, of which only the last point of each printed quantity is kept."""
    vectors = (f"{each[2:-1]}#branch" if each[0] == "i" else each[2:-1] for each in printed)
    return "\n".join([SWEEP, *(f"let {vector} = {vector}[{STEPS}]" for vector in vectors)])


def blocking(conductance: Sparse, currents: Array, cathodes: Array) -> Array:
    """Which diodes block, shaped (cathodes, columns). The network's conductances must be near one siemens."""
    resistors, diodes = resistors_of(conductance), Deck()
    for row in cathodes.tolist():
        diodes.diode(str(row), GROUND, node_name(row), CONDUCTING, LEAK)
    add_leak(diodes)
    sweep = f"{OPTIONS}\n.{SWEEP}"
    live, circuits = np.flatnonzero(currents.any(axis=0)), []
    for fed in (currents[:, live] / largest(currents[:, live], 0)).T.tolist():
        sources = [f"I{row} 0 {node_name(row)} {amperes!r}" for row, amperes in enumerate(fed) if amperes]
        circuits.append("\n".join(["diodes", resistors, diodes.parts(), *sources, sweep]))
    blocked = np.zeros((len(cathodes), currents.shape[1]), dtype=bool)
    for column, run in zip(live, simulate(circuits), strict=True):
        blocked[:, column] = node_voltages(run, len(currents), STEPS + 1)[cathodes, -1] > 0
    return blocked
