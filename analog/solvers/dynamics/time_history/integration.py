"""The response, from rest, to ground acceleration: M·ü + (a·M + b·K)·u̇ + K·u = −M·r·acceleration."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from analog.numerics.arrays import Array
from analog.solvers.dynamics.time_history.fields import Field
from analog.solvers.dynamics.time_history.modal_response import Effects
from analog.solvers.dynamics.time_history.plan import PROMISED, Plan
from analog.spice.nodal import node_scales
from analog.spice.rlc import RlcNetwork
from analog.support.errors import warn
from analog.support.progress import announce

SETTLED = 4e-3  # of the largest peak of each kind: the change on halving the step, which is thrice the error left
MOST_VALUES = 20_000_000  # times × nodes, in one run
MOST_TIMES = 500_000
TIMES_TO_A_ROW = 7  # a long record may have so many, which lets its first step be halved
FEW_NODES = 48  # a circuit this small is always simulated whole
MOST_WORK = 2e8  # nodes^GROWTH × times, for a larger one; it takes some seconds
GROWTH = 2.4
MASSLESS = 1e-10  # of the nodes' own masses: a mix of them that has less has none


@dataclass(frozen=True)
class Motion:
    """Each effect's history is that effect times the `amounts`."""

    times: Array
    amounts: Array  # (coordinates, times)
    effects: Effects  # for a unit of each coordinate
    moved: Array  # (places, coordinates): the same, at the inertia's places
    to_shapes: Array  # (shapes, coordinates): the amounts of the plan's shapes, from which the forces follow
    step: float
    whole: bool = False  # whether the coordinates are the nodes of the whole circuit, and not the modes
    settled: bool = True  # whether a shorter step would give the same peaks

    @cached_property
    def peaks(self) -> Effects:
        """The largest size of each effect, as one shape."""
        return self.effects.peaks(self.amounts)


def motion_of(plan: Plan) -> Motion:
    """The motion, at a time step that is halved until the peaks settle."""
    run = _way_to_run(plan)
    motion, change = run(plan.first_step), np.inf
    most_times = max(MOST_TIMES, TIMES_TO_A_ROW * len(plan.record.times))
    while change > SETTLED and 2 * len(motion.times) <= min(most_times, MOST_VALUES / len(motion.amounts)):
        coarser, motion = motion.peaks, run(motion.step / 2)
        change = plan.relative(motion.peaks.less(coarser)).max()
    if change > 2 * PROMISED:
        remedy = "keep only the record's strong part" if plan.damping.b else "add [damping], or shorten the record"
        other = "" if plan.model.stiffness_model.method == "stiffness" else ", or use --method stiffness"
        warn(
            f"the peaks had not settled at a time step of {motion.step:.2g} s, so they may be off by more than 1 %;"
            f" {remedy}{other}"
        )
        return replace(motion, settled=False)
    return motion


def movements(plan: Plan, motion: Motion) -> Field:
    """Relative to the ground."""
    return Field(plan.model.inertia, motion.moved, np.zeros((3, len(motion.amounts))), motion.amounts)


def _way_to_run(plan: Plan) -> Callable[[float], Motion]:
    if plan.model.stiffness_model.method == "stiffness":
        return partial(_in_closed_form, plan)
    nodes = np.flatnonzero(plan.needed)
    work = len(nodes) ** GROWTH * len(plan.times(plan.first_step))
    if len(nodes) and (len(nodes) <= FEW_NODES or work <= MOST_WORK):
        K, M = (matrix[nodes][:, nodes] for matrix in (plan.model.K, plan.model.M))
        return partial(_whole_circuit, plan, plan.damping.network(K, M), _with_shapes_left_out(plan))
    return partial(_node_for_each_mode, plan, plan.damping.network(*plan.modes.matrices))


def _in_closed_form(plan: Plan, step: float) -> Motion:
    """Each mode is integrated exactly, so the step only says where to look for the peaks."""
    times = plan.times(step)
    amounts = plan.amounts(times)
    return Motion(times, amounts, plan.response.effects, plan.response.moved, np.eye(len(amounts)), step)


def _node_for_each_mode(plan: Plan, network: RlcNetwork, step: float) -> Motion:
    times, amounts = _simulated(plan, network, plan.shares, step)
    return Motion(times, amounts, plan.response.effects, plan.response.moved, np.eye(len(amounts)), step)


def _whole_circuit(plan: Plan, network: RlcNetwork, unknowns: Array, step: float) -> Motion:
    """The displacements are the nodes' own. The forces also need the inertia, and take it from the modes in those.

    Their amounts are found through K. Through ω²·M, a stiff part's mode would magnify any trace of the low ones.
    """
    model = plan.model
    times, amounts = _simulated(plan, network, plan.loads[plan.needed], step)
    to_shapes = np.vstack([plan.modes.vectors.T @ (model.K @ unknowns), np.eye(len(amounts))[-1]])
    moved = model.spread @ unknowns
    joints = moved[: model.inertia.structure.masses.size].reshape(-1, 6, len(amounts))
    effects = plan.response.effects.mixed(to_shapes)._replace(displacements=joints)
    return Motion(times, amounts, effects, moved, to_shapes, step, whole=True)


def _with_shapes_left_out(plan: Plan) -> Array:
    """All the unknowns, for a unit of each node's flux and then of the ground's acceleration.

    An internal mode without a node bends statically, under its own load and under the inertia of the nodes. That hardly
    moves anything, but the shears depend on it.
    """
    K, M, needed = plan.model.K, plan.model.M, plan.needed
    unknowns = np.zeros((len(needed), needed.sum() + 1))
    unknowns[needed, :-1] = np.eye(needed.sum())
    unknowns[~needed, -1] = plan.loads[~needed]
    unbalanced = np.column_stack([K[needed][:, needed].toarray(), -plan.loads[needed]])  # −M·ü at the nodes
    masses = M[needed][:, needed]
    scale = node_scales(masses)[:, None]
    slowing = scale * np.linalg.lstsq(scale * masses.toarray() * scale.T, scale * unbalanced, MASSLESS)[0]
    unknowns[~needed] += M[~needed][:, needed] @ slowing
    return unknowns


def _simulated(plan: Plan, network: RlcNetwork, loads: Array, step: float) -> tuple[Array, Array]:
    """The times, and at each the nodes' fluxes, followed by the amount of whatever has no inertia to speak of."""
    announce(f"simulating the ground motion in steps of {step:.2g} s")
    record = plan.record
    reached, fluxes = network.fluxes_in_time(loads, record.times, record.accelerations, step)
    times = np.union1d(reached[reached < record.times[-1]], record.times)
    from_rest = [np.interp(times, np.append(0.0, reached), np.append(0.0, flux)) for flux in fluxes]
    return times, np.vstack([*from_rest, record.lagging(plan.damping.b, times)])
