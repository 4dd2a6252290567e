"""The analog against the reference."""

from typing import cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analog.analysis.checks.residuals import scales
from analog.analysis.statics.comparison import Comparison
from analog.drawing.canvas import BLUE, FAINT, INK, RED, axes_for
from analog.numerics.arrays import largest
from analog.support.arguments import check_type

MOST_MARKS = 500  # of each kind


def plot_comparison(comparison: Comparison, *, ax: Axes | None = None) -> Figure:
    """Every translation, rotation and end moment of every case, over the largest of its kind in that case."""
    check_type(comparison, Comparison, "compare")
    own = ax is None
    ax = axes_for(ax, (6.0, 4.6))
    if own:
        ax.set_position((0.14, 0.11, 0.8, 0.78))
    moved, forces = scales(comparison.raw.problem, comparison.raw.reference)
    ax.plot([-1.05, 1.05], [-1.05, 1.05], color=FAINT, linewidth=1, label="exact agreement")
    displacements = np.array([each.displacements for each in comparison.raw.solutions])
    end_forces = np.array([each.end_forces.reshape(-1, 6, moved.shape[1]) for each in comparison.raw.solutions])
    for name, (analog, reference), scale, marker, color in (
        ("end moments", end_forces[:, :, 3:], forces[3], "o", BLUE),
        ("rotations", displacements[:, :, 3:], moved[3], "x", RED),
        ("translations", displacements[:, :, :3], moved[0], "+", INK),
    ):
        peak = largest(reference, (0, 1)).clip(1e-6 * scale)
        points = np.column_stack([(reference / peak).ravel(), (analog / peak).ravel()])
        if len(points) > MOST_MARKS:
            points = np.unique(points.round(2), axis=0)  # the rest would lie on top of these
        ax.plot(*points.T, marker, color=color, mfc="none", ms=7, label=name)
    where = " in ngspice" if comparison.raw.analog.simulated else ", with nothing to simulate"
    ax.set(xlabel="direct stiffness, over the largest of its kind", ylabel=comparison.analog.method + where)
    ax.set_aspect("equal")
    ax.set_title(f"Analog against reference: the worst difference is {comparison.difference:.1e}", size=11)
    ax.legend(loc="upper left", frameon=False)
    return cast(Figure, ax.figure)
