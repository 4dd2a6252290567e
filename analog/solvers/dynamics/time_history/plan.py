"""How many modes a ground motion calls for, and how short a time step.

Both are judged from an estimate in closed form: each of the method's own modes follows the record as an oscillator
with one degree of freedom.
"""

from dataclasses import dataclass
from functools import cached_property
from math import ceil
from typing import NamedTuple

import numpy as np

from analog.frame.problem.conditioning import refuse_ill_conditioned
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array, largest
from analog.solvers.dynamics.model import Model, NaturalModes, Rayleigh, more_and_more_modes
from analog.solvers.dynamics.stiffness_model import StiffnessModel
from analog.solvers.dynamics.time_history.fields import Field
from analog.solvers.dynamics.time_history.modal_response import Effects, ModalResponse
from analog.solvers.dynamics.time_history.record import Record
from analog.support.errors import warn

PROMISED = 1e-2  # of the largest peak of each kind: a greater error earns a warning
LEFT_OUT = 4e-3  # of such a peak: what the upper half of the modes may add, if there are to be no more
MATTERS = 0.05  # of such a peak: the first time step resolves every mode whose dynamic part is larger
STEPS_TO_A_PERIOD = 50
FEWEST_STEPS = 1000
MOST_FIRST_STEPS = 50_000
MODES_AT_ONCE = 8
SLIGHT = 1e-3  # of a related kind's size: a kind of effect that is smaller is judged by that
AT_REST = 1e-9  # of what the forces would bend the stiffest member by: a smaller movement is round-off
ABRUPT = 0.25  # of the record's peak: a larger jump excites modes of every frequency
NEGLIGIBLE = 1e-5  # of a mode's energy, in proportion to its dynamic part


class ByKind(NamedTuple):
    """A value for each kind of effect, in the order of the rows of `Plan.relative`."""

    displacement: float
    rotation: float
    base_shear: float
    member_force: float
    moment: float


class Estimate(NamedTuple):
    """The response in closed form, at a time step that suits the lowest mode."""

    peaks: Effects
    scales: Array  # (kinds,): what an error in each kind of effect is measured against
    departures: Array  # (modes,): the most by which each mode's oscillator departs from the static response


@dataclass(frozen=True)
class Plan:
    """The frame's shapes are its modes, and last what they leave of its static response to a unit acceleration."""

    model: Model
    modes: NaturalModes
    damping: Rayleigh
    record: Record  # of minus the ground's acceleration, from time 0
    axis: int
    found: int  # how many of the modes are natural modes; the rest are residual vectors

    @cached_property
    def loads(self) -> Array:
        """Those on the unknowns, for a unit acceleration."""
        return self.model.carried[:, self.axis]

    @cached_property
    def shares(self) -> Array:
        """How much of each mode is in the static response."""
        return self.modes.vectors.T @ self.loads

    @cached_property
    def response(self) -> ModalResponse:
        """What a unit of each shape does to the frame."""
        model, vectors = self.model, self.modes.vectors
        modal_accelerations = model.spread @ vectors * self.modes.omegas**2
        static = model.stiffness_model.deflect(self.loads[:, None])[:, 0]
        rest = static - vectors @ self.shares
        rest_accelerations = model.inertia.translations[:, self.axis] - modal_accelerations @ self.shares
        shapes = np.column_stack([vectors, rest])
        accelerations = np.column_stack([modal_accelerations, rest_accelerations])
        return ModalResponse.of(model, shapes, accelerations, self.axis)

    @cached_property
    def estimate(self) -> Estimate:
        times = self.times(self._step_for(self.modes.omegas[0]))
        responses = self._unit_responses(times)
        peaks = self.response.effects.peaks(self._times_shares(responses))
        scales = _scales(ByKind(*_by_kind(peaks)[:, 0]), self.model.inertia.structure)
        oscillators, static = responses[:-1], responses[-1]
        return Estimate(peaks, scales, departures=largest(oscillators - static, axis=1))

    def times(self, step: float) -> Array:
        """Even steps, and the record's own rows."""
        return np.union1d(np.arange(0.0, self.record.times[-1], step), self.record.times)

    def amounts(self, times: Array) -> Array:
        """In closed form, each shape's amount, shaped (shapes, times)."""
        return self._times_shares(self._unit_responses(times))

    def accelerations(self, times: Array, amounts: Array, step: float) -> Field:
        """The absolute ones, for amounts of the shapes. The last shape is then the ground's, which the rest follow.

        Each mode's comes from its own equation of motion, since differencing twice would blur the record's corners.
        """
        omegas = self.modes.omegas[:, None]
        modal = amounts[:-1]
        forcing = self.record.at(times)

        before = np.maximum(times - step, 0.0)
        after = np.minimum(times + step, times[-1])
        changes = np.array([np.interp(after, times, each) - np.interp(before, times, each) for each in modal])
        damping_terms = 2 * self.damping.ratio(omegas) * omegas * changes / (after - before)
        of_modes = omegas**2 * (self.shares[:, None] * forcing - modal) - damping_terms

        moved = self.response.moved.copy()
        moved[:, -1] = 0.0
        ground = np.zeros((3, len(amounts)))
        ground[self.axis, -1] = 1.0
        return Field(self.model.inertia, moved, ground, np.vstack([of_modes, -forcing]))

    def relative(self, effects: Effects) -> Array:
        """The sizes of the effects beside the peaks, shaped (kinds, shapes)."""
        return _by_kind(effects) / self.estimate.scales[:, None]

    def difference_from(self, other: "Plan") -> float:
        """How far another plan's peaks are from these, relative to the largest of each kind."""
        return float(self.relative(self.estimate.peaks.less(other.estimate.peaks)).max())

    @cached_property
    def dynamic_parts(self) -> Array:
        """How far each mode departs from its static share, as a part of the kind of peak that it affects most."""
        for_a_unit = self.relative(self.response.effects)[:, :-1]
        return (for_a_unit * np.abs(self.shares) * self.estimate.departures).max(axis=0)

    @property
    def is_abrupt(self) -> bool:
        """Whether the record starts or stops with a jump, and members have modes without end to feel it."""
        record, inertia = self.record, self.model.inertia
        highest = self.modes.omegas[self.found - 1]
        too_quick = np.diff(record.times) * highest < 1  # for any of the modes to follow
        jumps = np.append(record.accelerations[0], np.diff(record.accelerations)[too_quick])
        beams_have_mass = any(not inertia.structure.truss[family.members[0]] for family in inertia.families)
        return beams_have_mass and largest(jumps) > ABRUPT * largest(record.accelerations)

    @cached_property
    def first_step(self) -> float:
        """The time step to start from, which resolves the highest mode that matters."""
        mattering = self.modes.omegas[self.dynamic_parts > MATTERS]
        return self._step_for(mattering.max(initial=self.modes.omegas[0]))

    @cached_property
    def needed(self) -> Array:
        """A mask of the unknowns, without the internal modes whose inertia no excited mode would miss."""
        first_internal = self.model.stiffness_model.basis.shape[1]
        energies = self.modes.vectors[first_internal:] ** 2 @ np.minimum(self.dynamic_parts, 1.0)
        weakest_first = np.argsort(energies)
        negligible = weakest_first[np.cumsum(energies[weakest_first]) < NEGLIGIBLE]
        needed = np.ones(len(self.loads), dtype=bool)
        needed[first_internal + negligible] = False
        return needed

    def _unit_responses(self, times: Array) -> Array:
        """In closed form, each shape's amount over its static share, shaped (shapes, times)."""
        omegas = self.modes.omegas
        batches = np.array_split(omegas, ceil(len(omegas) / MODES_AT_ONCE))
        oscillators = [self.record.oscillators(batch, self.damping.ratio(batch), times) for batch in batches]
        return np.vstack([*oscillators, self.record.lagging(self.damping.b, times)])

    def _times_shares(self, unit_responses: Array) -> Array:
        return unit_responses * np.append(self.shares, 1.0)[:, None]

    def _step_for(self, omega: float) -> float:
        period = 2 * np.pi / omega
        duration = self.record.times[-1]
        half_a_row = np.median(np.diff(self.record.times)) / 2
        wanted = min(period / STEPS_TO_A_PERIOD, half_a_row, duration / FEWEST_STEPS)
        shortest = min(duration / MOST_FIRST_STEPS, half_a_row)
        return float(max(wanted, shortest))


def plan_time_history(stiffness_model: StiffnessModel, damping: Rayleigh, ground: Record, axis: int) -> Plan:
    """With modes enough for the ground's acceleration along a global axis: half as many would give the same peaks."""
    record = Record(ground.times - ground.times[0], -ground.accelerations)

    def plan_on(model: Model, modes: NaturalModes, count: int) -> Plan:
        lowest = NaturalModes(modes.omegas[:count], modes.vectors[:, :count])
        completed = model.with_residual_vectors(lowest, model.carried[:, axis], count)
        return Plan(model, completed, damping, record, axis, count)

    for model, modes, complete in more_and_more_modes(stiffness_model):
        count = len(modes.omegas)
        if complete:
            if model.hides_modes(modes) and _excites_hidden_modes(model, modes, record, axis):
                refuse_ill_conditioned(stiffness_model.problem)
            return Plan(model, modes, damping, record, axis, count)
        plan = plan_on(model, modes, count)
        doubt = plan.difference_from(plan_on(model, modes, count // 2))
        if doubt <= LEFT_OUT:
            break
    if doubt > PROMISED:
        warn(
            f"the record excites more than the frame's lowest {count} modes, so a peak may be off by"
            f" {100 * doubt:.0f} %; add [damping], or let the record start from zero and change less abruptly"
        )
    return plan


def _excites_hidden_modes(model: Model, modes: NaturalModes, record: Record, axis: int) -> bool:
    """Whether what the modes leave has mass, and by Rayleigh's quotient a period of over two of the record's rows."""
    loads = model.carried[:, axis]
    unresolved = loads - model.M @ modes.vectors @ (modes.omegas**2 * (modes.vectors.T @ loads))
    rest = model.stiffness_model.deflect(unresolved[:, None])[:, 0]
    work = rest @ unresolved
    inertia = rest @ (model.M @ rest)
    has_mass = work**2 > SLIGHT * model.total_mass[axis] * inertia
    nyquist = np.pi / np.median(np.diff(record.times))
    return bool(has_mass and work < nyquist**2 * inertia)


def _by_kind(effects: Effects) -> Array:
    """The largest effect of each kind in each shape, with a row for each field of `ByKind`."""
    count = len(effects.base_shear)
    displacement, rotation = largest(effects.displacements.reshape(-1, 2, 3, count), axis=(0, 2))
    member_force, moment = largest(effects.end_forces.reshape(-1, 2, 3, count), axis=(0, 2))
    return np.vstack([displacement, rotation, np.abs(effects.base_shear), member_force, moment])


def _scales(peaks: ByKind, structure: Structure) -> Array:
    """Each kind's peak, or a floor under it, so that a kind that is all round-off is not judged by itself."""
    size = structure.size
    force = max(peaks.member_force, SLIGHT**2 * peaks.base_shear)  # a foundation may carry it all
    peaks = peaks._replace(member_force=force)
    related = ByKind(
        displacement=peaks.rotation * size,
        rotation=peaks.displacement / size,
        base_shear=force,
        member_force=peaks.moment / size,
        moment=force * size,
    )
    stiffest = largest(structure.rigidities[:, 2:])
    least_turn = AT_REST * force * size**2 / stiffest
    round_off = ByKind(displacement=least_turn * size, rotation=least_turn, base_shear=0, member_force=0, moment=0)
    scales = np.max([peaks, SLIGHT * np.array(related), round_off], axis=0)
    return np.maximum(scales, np.finfo(float).tiny ** 0.5)
