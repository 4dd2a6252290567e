"""How many modes a ground motion calls for, and how short a time step.

Both are judged from the method's own modes, and from how lone oscillators of their frequencies follow the record.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from analog.frame.problem.conditioning import refuse_ill_conditioned
from analog.numerics.arrays import Array, largest
from analog.solvers.dynamics.model import Model, NaturalModes, Rayleigh, more_and_more_modes
from analog.solvers.dynamics.stiffness_model import StiffnessModel
from analog.solvers.dynamics.time_history.fields import Field
from analog.solvers.dynamics.time_history.modal_response import Effects, ModalResponse
from analog.solvers.dynamics.time_history.record import Record
from analog.support.errors import warn

LEFT_OUT, PROMISED = 4e-3, 1e-2  # of the largest peak of each kind
MATTERS = 0.05  # of such a peak: a mode that swings by more is followed closely from the start
STEPS_TO_A_PERIOD = 50
FEWEST_STEPS, MOST_FIRST_STEPS = 1000, 50_000
SLIGHT = 1e-3  # of its partner's size: a kind of effect that is smaller is judged by that
JOLT = 0.25  # of the record's peak
NEGLIGIBLE = 1e-5  # of a mode's energy, in proportion to its swing


class Trial(NamedTuple):
    departures: Array  # of each mode's oscillator from the static
    peaks: Effects
    scales: Array  # the largest peak of each kind


@dataclass(frozen=True)
class Plan:
    """The frame's shapes are its modes, and last what they leave of its static response to a unit acceleration."""

    model: Model
    modes: NaturalModes
    damping: Rayleigh
    record: Record  # of minus the ground's acceleration, from time 0
    axis: int
    found: int  # how many of the modes are true ones, and no stand-ins

    @cached_property
    def loads(self) -> Array:
        return self.model.carried[:, self.axis]

    @cached_property
    def shares(self) -> Array:
        """How much of each mode is in the static response."""
        return self.modes.vectors.T @ self.loads

    @cached_property
    def response(self) -> ModalResponse:
        model, (omegas, vectors) = self.model, self.modes
        accelerations = model.spread @ vectors * omegas**2
        rest = model.stiffness_model.deflect(self.loads[:, None])[:, 0] - vectors @ self.shares
        rest_accelerations = model.inertia.translations[:, self.axis] - accelerations @ self.shares
        shapes, accelerations = np.column_stack([vectors, rest]), np.column_stack([accelerations, rest_accelerations])
        return ModalResponse.of(model, shapes, accelerations, self.axis)

    def times(self, step: float) -> Array:
        """Even steps, and the record's own rows."""
        return np.union1d(np.arange(0.0, self.record.times[-1], step), self.record.times)

    def unit_responses(self, times: Array) -> Array:
        """In closed form, each shape's amount over its static share, shaped (shapes, times)."""
        omegas = self.modes.omegas
        batches = np.array_split(omegas, -(-len(omegas) // 8))
        swinging = [self.record.oscillators(some, self.damping.ratio(some), times) for some in batches]
        return np.vstack([*swinging, self.record.lagging(self.damping.b, times)])

    def amounts(self, times: Array) -> Array:
        """In closed form, each shape's amount, shaped (shapes, times)."""
        return self.unit_responses(times) * np.append(self.shares, 1.0)[:, None]

    def accelerations(self, times: Array, amounts: Array, step: float) -> Field:
        """The absolute ones, for amounts of the shapes. The last shape is then the ground's, which the rest follow.

        Each mode's comes from its own equation of motion, since differencing twice would blur the record's corners.
        """
        omegas, pushed = self.modes.omegas[:, None], self.record.at(times)
        before, after = np.maximum(times - step, 0.0), np.minimum(times + step, times[-1])
        gains = np.array([np.interp(after, times, each) - np.interp(before, times, each) for each in amounts[:-1]])
        damped = 2 * self.damping.ratio(omegas) * omegas * gains / (after - before)
        of_modes = omegas**2 * (self.shares[:, None] * pushed - amounts[:-1]) - damped
        moved, ground = np.pad(self.response.moved[:, :-1], ((0, 0), (0, 1))), np.zeros((3, len(amounts)))
        ground[self.axis, -1] = 1.0
        return Field(self.model.inertia, moved, ground, np.vstack([of_modes, -pushed]))

    def relative(self, effects: Effects) -> Array:
        """The sizes of the effects beside the peaks, shaped (kinds, shapes); the first two kinds are movements."""
        return _by_kind(effects) / self._trial.scales[:, None]

    @cached_property
    def swings(self) -> Array:
        """How far each mode departs from its static share, as a part of each kind of peak; (kinds, modes)."""
        return self.relative(self.response.effects)[:, :-1] * np.abs(self.shares) * self._trial.departures

    def off(self, other: "Plan") -> float:
        """How far another plan's peaks are from these, relative to the largest of each kind."""
        return float(self.relative(self._trial.peaks.less(other._trial.peaks)).max())

    @property
    def jolted(self) -> bool:
        """Whether the record starts or stops with a jump, and members have modes without end to feel it."""
        record, structure, highest = self.record, self.model.inertia.structure, self.modes.omegas[self.found - 1]
        jumps = np.append(record.accelerations[0], np.diff(record.accelerations)[np.diff(record.times) * highest < 1])
        vibrating = any(not structure.truss[family.members[0]] for family in self.model.inertia.families)
        return vibrating and largest(jumps) > JOLT * largest(record.accelerations)

    @cached_property
    def first_step(self) -> float:
        mattering = self.modes.omegas[self.swings.max(axis=0) > MATTERS]
        return self._step_for(mattering.max(initial=self.modes.omegas[0]))

    @cached_property
    def needed(self) -> Array:
        """A mask of the unknowns without the internal modes whose inertia no mode that swings would miss."""
        joints = self.model.stiffness_model.basis.shape[1]
        energies = self.modes.vectors[joints:] ** 2 @ np.minimum(self.swings.max(axis=0), 1.0)
        order, needed = np.argsort(energies), np.ones(len(self.loads), dtype=bool)
        needed[joints + order[np.cumsum(energies[order]) < NEGLIGIBLE]] = False
        return needed

    @cached_property
    def _trial(self) -> Trial:
        responses = self.unit_responses(self.times(self._step_for(self.modes.omegas[0])))
        amounts = responses * np.append(self.shares, 1.0)[:, None]
        reached = self.response.effects.peaks(amounts)
        peaks, size = _by_kind(reached)[:, 0], self.model.inertia.structure.size
        peaks[3] = max(peaks[3], SLIGHT**2 * peaks[2])  # a bed may carry it all, and leave the members round-off
        partners = np.array([peaks[1] * size, peaks[0] / size, peaks[3], peaks[4] / size, peaks[3] * size])
        stiffest = largest(self.model.inertia.structure.rigidities[:, 2:])
        stillness = 1e-9 * peaks[3] * size**2 / stiffest * np.array([size, 1, 0, 0, 0])
        floors = np.maximum(np.maximum(SLIGHT * partners, stillness), np.finfo(float).tiny ** 0.5)
        return Trial(largest(responses[:-1] - responses[-1], 1), reached, np.maximum(peaks, floors))

    def _step_for(self, omega: float) -> float:
        duration, spacing = self.record.times[-1], np.median(np.diff(self.record.times))
        step = min(2 * np.pi / omega / STEPS_TO_A_PERIOD, spacing / 2, duration / FEWEST_STEPS)
        return float(max(step, min(duration / MOST_FIRST_STEPS, spacing / 2)))


def plan_time_history(stiffness_model: StiffnessModel, damping: Rayleigh, ground: Record, axis: int) -> Plan:
    """With modes enough for the ground's acceleration along a global axis: half as many would give the same peaks."""
    record = Record(ground.times - ground.times[0], -ground.accelerations)

    def plan_on(model: Model, modes: NaturalModes, count: int) -> Plan:
        lowest = NaturalModes(modes.omegas[:count], modes.vectors[:, :count])
        return Plan(
            model, model.with_residual_vectors(lowest, model.carried[:, axis], count), damping, record, axis, count
        )

    for model, modes, complete in more_and_more_modes(stiffness_model):
        count = len(modes.omegas)
        if complete:
            if model.hides_modes(modes) and _excites_hidden_modes(model, modes, record, axis):
                refuse_ill_conditioned(stiffness_model.problem)
            return Plan(model, modes, damping, record, axis, count)
        plan = plan_on(model, modes, count)
        if (doubt := plan.off(plan_on(model, modes, count // 2))) <= LEFT_OUT:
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
    loads = loads - model.M @ modes.vectors @ (modes.omegas**2 * (modes.vectors.T @ loads))
    rest = model.stiffness_model.deflect(loads[:, None])[:, 0]
    work, inertia = rest @ loads, rest @ (model.M @ rest)
    has_mass = work**2 > SLIGHT * model.total_mass[axis] * inertia
    return bool(has_mass and work < (np.pi / np.median(np.diff(record.times))) ** 2 * inertia)


def _by_kind(effects: Effects) -> Array:
    """The largest translation, rotation, base shear, member force and moment in each shape."""
    count = len(effects.base_shear)
    moved, forces = (largest(each.reshape(-1, 2, 3, count), (0, 2)) for each in (effects[0], effects[2]))
    return np.vstack([moved, np.abs(effects.base_shear), forces])
