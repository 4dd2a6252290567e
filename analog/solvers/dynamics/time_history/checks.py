"""Checks on a time history: that it is sound, and that it has not stopped short of its peaks."""

from dataclasses import replace

import numpy as np

from analog.frame.problem.conditioning import FAR_APART, contrast_of, refuse_ill_conditioned
from analog.numerics.arrays import Array, largest
from analog.solvers.dynamics.energy import elastic_work
from analog.solvers.dynamics.time_history.integration import Motion
from analog.solvers.dynamics.time_history.modal_response import Effects
from analog.solvers.dynamics.time_history.peaks import peaks_of
from analog.solvers.dynamics.time_history.plan import PROMISED, STEPS_TO_A_PERIOD, ByKind, Plan
from analog.support.errors import ConvergenceError, warn

OFF_THE_CLOSED_FORM = 0.05  # of the largest peak of each kind
PERIODS = 5  # of the lowest mode, for which the free vibration is followed
MOST_FREE_STEPS = 5000


def check_motion(plan: Plan, motion: Motion) -> None:
    """Refuse a motion that fails a check, and warn if a larger peak would follow its end."""
    amounts = motion.to_shapes @ motion.amounts
    if not _energy_balances(plan, motion, amounts):
        refuse_ill_conditioned(plan.model.stiffness_model.problem)
    if plan.model.stiffness_model.method != "stiffness" and motion.settled:
        _check_against_closed_form(plan, motion)
    _warn_of_unbalanced_joints(plan, motion.peaks, amounts)
    _warn_of_later_peaks(plan, motion.peaks)


def _energy_balances(plan: Plan, motion: Motion, amounts: Array) -> bool:
    """Whether the members' strain takes up the work of inertia, at the instants when each shape is largest."""
    instants = np.unique(np.abs(amounts).argmax(axis=1))
    moved = motion.moved @ motion.amounts[:, instants]
    inertia = plan.model.inertia.matrix @ (plan.response.accelerations @ amounts[:, instants])
    elastic = elastic_work(plan.model, moved)
    return bool(largest(elastic - np.sum(moved * inertia, axis=0)) <= PROMISED * largest(elastic))


def _check_against_closed_form(plan: Plan, motion: Motion) -> None:
    """The circuit's peaks must be near those of single oscillators at the frequencies of its own modes."""
    expected = plan.response.effects.peaks(plan.amounts(motion.times))
    errors = ByKind(*plan.relative(motion.peaks.less(expected))[:, 0])
    off = np.maximum(errors.displacement, errors.base_shear)
    if not off <= OFF_THE_CLOSED_FORM:
        contrast = contrast_of(plan.model.stiffness_model.problem)
        cause = f" ({contrast})" if contrast.ratio > FAR_APART else ""
        raise ConvergenceError(
            f"ngspice's peaks are {100 * off:.0f} % off those that the circuit's own modes call for{cause}; use"
            " --method stiffness"
        )


def _warn_of_unbalanced_joints(plan: Plan, peaks: Effects, amounts: Array) -> None:
    """Round-off spoils a very stiff member's forces long before it spoils any movement."""
    structure = plan.model.inertia.structure
    size = max(largest(peaks.end_forces * structure.lever), largest(peaks.base_shear) * structure.size)
    left_over = largest(peaks_of(plan.response.unbalanced, amounts) * structure.lever.T, 1)
    if left_over.max() > PROMISED * size:
        warn(
            f"the members' forces at node {structure.nodes[left_over.argmax()]!r} are out of balance by"
            f" {100 * left_over.max() / size:.0f} % of the largest force, so the stiffest members' forces may be as far"
            " off; make those members less stiff",
            grave=True,
        )


def _warn_of_later_peaks(plan: Plan, peaks: Effects) -> None:
    end = plan.record.times[-1]
    period = 2 * np.pi / plan.modes.omegas[0]
    step = min(period / STEPS_TO_A_PERIOD, max(plan.first_step, PERIODS * period / MOST_FREE_STEPS))
    longer = replace(plan, record=plan.record.run_on(PERIODS * period))
    amounts = longer.amounts(end + np.arange(step, PERIODS * period, step))
    later = plan.response.effects.peaks(amounts)
    excess = plan.relative(Effects(*(np.maximum(each, 0.0) for each in later.less(peaks))))
    if excess.max() > PROMISED:
        kind = ByKind._fields[np.argmax(excess > PROMISED)].replace("_", " ")
        seconds = np.ceil(PERIODS * period)
        warn(
            f"the frame is still vibrating when the record ends, and a {kind} would reach a larger peak after it;"
            f" run on with --after, for {seconds:g} s more of still ground"
        )
