"""The collapse factor by the static theorem: the greatest that forces in balance carry with no section past yield.

It is a linear programme in the factor, the forces on each member's start, and those of springs and foundations.
No stiffness enters, so temperature and settlements drop out.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from analog.frame.problem.problem import Problem
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array, Sparse, along_diagonal, scatter
from analog.numerics.geometry import cross_matrix
from analog.solvers.plastic.history import Onset, joined
from analog.solvers.plastic.yield_sites import SAMPLES

NEVER = 1e7  # times the onset's reach: a frame that carries this does not collapse
OVERLOAD = 1e-6  # how far a moment between two sites may pass its capacity
MOST_ROUNDS = 25  # in a large frame, moments far from the mechanism may wander for ever, with no effect on the factor


class Limit(NamedTuple):
    factor: float
    hinges: tuple[Array, Array]  # the stretches and fractions of the mechanism's hinges within spans


def limit_of(onset: Onset) -> Limit | None:
    """None if the frame never collapses. Each round adds a site wherever the last one's moments passed a capacity."""
    stretches, structure = onset.stretches, onset.problem.structure
    moment = float(np.median(stretches.capacity * np.where(stretches.force, 1.0, structure.size)))
    members = len(structure.bars)
    units = moment / structure.lever[:, 0]  # the unknowns are then near 1
    balance = _balance(onset.problem, onset.reach / moment)
    gain = -np.eye(1, balance.shape[1])[0]
    bounds = [(0.0, NEVER)] + [(None, None)] * (balance.shape[1] - 1)
    inner = stretches.evenly(len(SAMPLES) - 1)  # enough to bound a stretch's polynomial everywhere
    for _ in range(MOST_ROUNDS):
        sites = stretches.sites(*inner)
        rows = np.arange(len(sites.member))[:, None]
        columns = 1 + 6 * sites.member[:, None] + np.arange(6)
        terms = np.column_stack([onset.reach * sites.held, sites.lever * units])[:, None]
        usage = scatter(terms, rows, np.pad(columns, ((0, 0), (1, 0))), (len(rows), len(gain)))
        within = sparse.vstack([usage, -usage])
        found = linprog(gain, within, np.ones(2 * len(rows)), balance, np.zeros(balance.shape[0]), bounds)
        if not found.success:
            raise np.linalg.LinAlgError(found.message)
        if found.x[0] > NEVER / 2:
            return None
        factor = float(onset.reach * found.x[0])
        peaked, at, usages = stretches.peaks(factor, found.x[1 : 1 + 6 * members].reshape(-1, 6) * units)
        over = np.abs(usages) > 1 + OVERLOAD
        if not over.any():
            break
        inner = joined(inner, (peaked[over], at[over]))
    turning = found.ineqlin.marginals.reshape(2, -1).any(axis=0) & (sites.fraction % 1 > 0)
    return Limit(factor, (sites.stretch[turning], sites.fraction[turning]))


def _balance(problem: Problem, load_unit: float) -> Sparse:
    """The equations of the free joints, and then of the releases. Forces count as moments, by the frame's size."""
    structure, restraints = problem.structure, problem.structure.restraints
    lever = np.tile(structure.lever, (2, 1))
    end_forces = _end_forces(structure)  # (12·members, unknowns), global
    ends = np.arange(structure.freedoms.size)
    at_joints = sparse.csr_array((np.ones(len(ends)), (structure.freedoms.ravel(), ends)))
    at_joints.resize(restraints.held.size, len(ends))
    springs = along_diagonal(restraints.spring_axes.mT)[:, np.flatnonzero(restraints.spring_rates)]
    loads = sparse.csr_array((load_unit * structure.lever * problem.joint_loads).reshape(-1, 1))
    joints = along_diagonal(restraints.axes) @ sparse.hstack([-loads, at_joints @ end_forces, springs], format="csr")
    to_local = lever * np.linalg.inv(structure.to_local).mT / lever.T
    released = (along_diagonal(to_local) @ end_forces)[np.flatnonzero(structure.released)]
    blank = [sparse.csr_array((released.shape[0], width)) for width in (1, springs.shape[1])]
    return sparse.vstack([joints[np.flatnonzero(restraints.free)], sparse.hstack([blank[0], released, blank[1]])])


def _end_forces(structure: Structure) -> Sparse:
    """Each member's end forces for a unit of each force on its start, and then for what each foundation can add."""
    members, lever = len(structure.bars), np.tile(structure.lever, (2, 1))
    carried = np.tile(np.vstack([np.eye(6), -np.eye(6)]), (members, 1, 1))
    carried[:, 9:, :3] = cross_matrix(np.diff(structure.points[structure.ends], axis=1)[:, 0] / structure.size)
    rows = np.arange(12 * members).reshape(-1, 12)
    own = scatter(carried, rows, np.arange(6 * members).reshape(-1, 6), (rows.size, 6 * members))
    bedded = np.flatnonzero([bar.foundation for bar in structure.bars])
    pressed = (lever * structure.to_local[bedded].mT / lever.T)[..., [8, 10]]  # a force along z, a moment about y
    beds = scatter(pressed, rows[bedded], np.arange(2 * len(bedded)).reshape(-1, 2), (rows.size, 2 * len(bedded)))
    return sparse.hstack([own, beds], format="csr")
