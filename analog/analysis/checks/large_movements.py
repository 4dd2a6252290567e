"""The warning for movements far beyond small-deflection theory."""

import numpy as np

from analog.frame.model.frame import Frame
from analog.frame.problem.peaks import QUANTITIES, peaks_of
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array, largest
from analog.support.errors import warn

FAR_TOO_LARGE = 0.1  # a movement over the frame's size, or a sag over its member's length
FAR_TOO_TURNED = 0.5  # radians


def likely_sags(solution: Solution) -> Array:
    """Each member's sag to within a factor of a few, shaped (members, columns): Ml²/32EI, with M or Vl/4."""
    structure = solution.structure
    ends = solution.local_end_forces.reshape(len(structure.bars), 2, 6, -1)
    L = structure.lengths[:, None, None]
    moments = np.maximum(largest(ends[:, :, 4:], 1), largest(ends[:, :, 2:0:-1], 1) * L / 4)
    EI = np.array([bar.properties.rigidities for bar in structure.bars]).min(axis=1)[:, 2:, None]
    return (moments * L**2 / (32 * EI)).max(axis=1) * ~structure.truss[:, None]


def warn_of_large_movements(frame: Frame, solution: Solution) -> None:
    """A frame with E = 1 is exempt: its results are multiples of 1/E, as in the papers."""
    if not frame.has_real_units:
        return
    structure = solution.structure
    moved = np.abs(solution.displacements)
    excess = moved / np.repeat([FAR_TOO_LARGE * structure.size, FAR_TOO_TURNED], 3)[:, None]
    if excess.max() > 1:
        node, direction, column = np.unravel_index(excess.argmax(), excess.shape)
        verb, unit = ("moves", structure.units.length) if direction < 3 else ("turns", "rad")
        what = f"node {structure.nodes[node]!r} {verb} by {moved[node, direction, column]:.3g} {unit}"
    elif np.any(20 * likely_sags(solution) > FAR_TOO_LARGE * structure.lengths[:, None]):
        sags = peaks_of(solution).values[:, QUANTITIES.index("sag"), 1]
        member, column = np.unravel_index((sags / structure.lengths[:, None]).argmax(), sags.shape)
        if sags[member, column] <= FAR_TOO_LARGE * structure.lengths[member]:
            return
        what = f"member {structure.bars[member].name!r} sags by {sags[member, column]:.3g} {structure.units.length}"
    else:
        return
    warn(
        f"in case {solution.loading.names[column]!r} {what.rstrip()}, far beyond the small deflections that the theory"
        " assumes; check that E, the sections and the loads are in consistent units (steel has E = 210e6 in kN and m,"
        " and 210e3 in N and mm)",
        grave=True,
    )
