"""The size past which ngspice would run for many minutes."""

import numpy as np

from analog.circuit import closed_loop, two_stage
from analog.members.problem import Problem
from analog.model.errors import InputError

MOST_NODES = {two_stage.METHOD: 2500, closed_loop.METHOD: 4500}  # in one network


def check_size(problem: Problem, method: str) -> None:
    """Refuse a frame that is too large for the method, going by counts that take no time to make."""
    structure = problem.structure
    free = structure.restraints.free
    turning = free[:, 3:].sum(axis=0)
    if method == closed_loop.METHOD:
        nodes = turning.sum() + max(0, free[:, :3].sum() - structure.rigid.sum())
    else:
        axes_tied = np.count_nonzero(structure.end_axes[..., structure.bars[0].turns], axis=-1).max() > 1
        nodes = turning.sum() if axes_tied else turning.max()
    if nodes > MOST_NODES[method]:
        raise InputError(
            f"the {method} circuit would have {nodes:,} nodes in one network, and past {MOST_NODES[method]:,} ngspice"
            " may run for many minutes; use `solve --method stiffness`, or pass --no-size-limit to simulate it anyway"
        )
