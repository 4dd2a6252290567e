"""The analog's search for the inactive parts: the closed loop, with a diode for each.

A part's gap is one more node, which its own resistor joins to the frame, and which a diode keeps from going below
0 V. A support has no resistance of its own, so a negative resistor in series takes its reference resistance away again.
"""

import numpy as np
from scipy import sparse

from analog.numerics.arrays import Array
from analog.solvers.circuit.analogy import analogy_of
from analog.solvers.circuit.closed_loop import loop_conductance
from analog.solvers.unilateral.parts import Parts
from analog.spice.analyses.diode_sweep import blocking
from analog.spice.nodal import node_scales
from analog.support.progress import announce

GIVE = 1e-10  # of its reference resistance, what a support keeps, so that rigid members may join two


def opened_by_diodes(parts: Parts) -> Array:
    """A mask shaped (parts, columns)."""
    analogy = analogy_of(parts.in_state(parts.is_support, leak=1.0))
    announce("simulating the closed loop with its diodes")
    loop = loop_conductance(analogy)
    movements, imposed = analogy.movements
    scale = sparse.diags_array(node_scales(loop))
    root = np.sqrt(parts.rates)  # which brings each part to one ohm
    coupling = -sparse.diags_array(root) @ parts.reach @ movements @ scale  # (parts, the loop's nodes)
    undoing = (1 + GIVE) * sparse.eye_array(len(root), format="csr")[parts.is_support]  # (supports, parts)
    conductance = sparse.block_array(
        [
            [scale @ loop @ scale, coupling.T, None],
            [coupling, sparse.diags_array(np.where(parts.is_support, -GIVE, 1.0)), undoing.T],
            [None, undoing, -(1 + GIVE) * sparse.eye_array(undoing.shape[0])],
        ],
        format="csr",
    )
    on_frame = scale @ np.vstack([analogy.currents, analogy.sway_loads])
    on_gaps = root[:, None] * (parts.reach @ imposed + parts.offsets)
    currents = np.vstack([on_frame, on_gaps, np.zeros((undoing.shape[0], on_gaps.shape[1]))])
    cathodes = loop.shape[0] + np.arange(len(root)) + undoing.shape[0] * parts.is_support
    return blocking(conductance, currents, cathodes)
