"""The size past which ngspice would run for many minutes. The counts take no time to make."""

import numpy as np

from analog.frame.problem.problem import Problem
from analog.frame.structure.structure import Structure
from analog.spice.program import find_ngspice, has_klu
from analog.support.errors import InputError

MOST_NODES = 5000  # in one network
THIN_LOOP = 1.6  # times as many in the closed loop of a rigid rectangular frame, whose axes meet only at the sways
WITH_KLU = 2  # times as many


def check_size(problem: Problem, method: str) -> None:
    """Refuse a frame that is too large for the method."""
    nodes, most = _nodes_and_limit(problem.structure, closed=method == "closed-loop")
    if nodes > most:
        raise InputError(
            f"the {method} circuit would have {nodes:,} nodes in one network, and past {most:,.0f} this ngspice may"
            " run for many minutes; use `solve --method stiffness`, or pass --no-size-limit to simulate it anyway"
        )


def loop_fits(structure: Structure) -> bool:
    """Whether the closed loop is within the limit."""
    nodes, most = _nodes_and_limit(structure, closed=True)
    return nodes <= most


def _nodes_and_limit(structure: Structure, closed: bool) -> tuple[int, float]:
    turning, most = structure.restraints.turning[:, 3:].sum(axis=0), float(MOST_NODES)
    bending_axes = structure.end_axes[~structure.truss][..., structure.bars[0].turns]
    axes_tied = np.count_nonzero(bending_axes, axis=-1).max(initial=0) > 1
    if closed:
        nodes = turning.sum() + max(0, structure.restraints.free.sum() - turning.sum() - structure.rigid.sum())
        most *= (
            THIN_LOOP if (structure.rigid | structure.truss).all() and structure.rigid.any() and not axes_tied else 1
        )
    else:
        nodes = turning.sum() if axes_tied else turning.max()
    return int(nodes), most * (WITH_KLU if nodes > most and has_klu(find_ngspice()) else 1)
