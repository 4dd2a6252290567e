"""Peaks and histories under a ground motion, by the user's own names."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from analog.analysis.dynamics.natural_modes import VIBRATION
from analog.analysis.dynamics.places import Place, Sizes, Translation, acceleration_unit, with_unit
from analog.analysis.pipeline import studying
from analog.analysis.statics.result import ByName, Displacement
from analog.analysis.statics.solution_tables import vector_table, without_noise
from analog.frame.model.frame import Frame
from analog.frame.model.schema import DIRECTIONS, FORCES
from analog.frame.problem.peaks import SECTION_FORCES
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array, largest
from analog.solvers.dynamics.model import Rayleigh
from analog.solvers.dynamics.time_history.checks import check_motion
from analog.solvers.dynamics.time_history.fields import Field
from analog.solvers.dynamics.time_history.integration import Motion, motion_of, movements
from analog.solvers.dynamics.time_history.peaks import peaks_of
from analog.solvers.dynamics.time_history.plan import Plan, plan_time_history
from analog.solvers.dynamics.time_history.record import GroundMotion, ground_motion
from analog.solvers.dynamics.time_history.record_units import Scale
from analog.support.arguments import check_choice, check_range
from analog.support.errors import look_up, warn
from analog.support.names import counted
from analog.support.summary import Summary
from analog.support.tables import Cell, Table
from analog.support.tabulated import Answer

UPRIGHT = math.cos(math.radians(30))  # the least rise of a column, over its length
LEAST_ROWS, MOST_COLUMNS = 2000, 500  # of a history in a spreadsheet
MOST_AFTER = 600  # seconds
ROUND_OFF = 1e-8  # of the frame's largest peak of a kind
BESIDE_ITS_OWN = 1e-5  # of a member's largest force: the modes are found no more closely
STILL = 1e-13  # of what the base shear would bend the stiffest member by, were it as long as the frame
JOLTED = "The ground's acceleration jumps, which excites every mode, so the frame's accelerations are only rough."


class Drift(NamedTuple):
    """How far a column's top moves past its foot, along the shaking, and that over its height."""

    drift: float
    ratio: float


class Trace(NamedTuple):
    """One place's movement relative to the ground, and its absolute acceleration, at each time."""

    place: Place
    displacements: Array
    accelerations: Array


class Shake(Answer):
    """The largest absolute values: `displacements[node]` and `along[member]` relative to the ground, the absolute
    `accelerations[node]` and `accelerations_along[member]`, `drifts[column]`, `base_shear`, and
    `member_forces[member]`, which are N, Vy, Vz, T, My and Mz. A member's are the largest anywhere along it.

    `ground`, `base_shears` and what `history` and `trace` return are arrays over `times`. `modes_used` is None where
    ngspice simulated the whole circuit, and otherwise says how many modes stood for the frame.
    """

    def __init__(self, plan: Plan, motion: Motion, start: float) -> None:
        super().__init__()
        self._structure = structure = plan.model.inertia.structure
        self._motion, self._axis, self._rows = motion, plan.axis, len(plan.record.times)
        self.method, self.direction, self.time_step = plan.model.stiffness_model.method, "xyz"[plan.axis], motion.step
        self.modes_used = None if motion.whole else plan.found
        self._residual_vectors, self._jolted = len(plan.modes.omegas) - plan.found, plan.jolted
        self.times: Array = start + motion.times
        self.ground: Array = -plan.record.at(motion.times)
        self.base_shears: Array = motion.effects.base_shear @ motion.amounts
        self.base_shear = float(largest(self.base_shears))

        amounts = motion.to_shapes @ motion.amounts
        stillness = STILL * self.base_shear * structure.size**3 / largest(structure.rigidities[:, 2:])
        self._moving = movements(plan, motion)
        self._accelerating = plan.accelerations(motion.times, amounts, motion.step)
        self._movements = _sizes(self._moving, 6, stillness)
        self._accelerations = _sizes(self._accelerating, 3, ROUND_OFF * largest(self.ground))
        self._moved: Array = self._movements.joints
        self.displacements: dict[str, Displacement] = _by_name(structure.nodes, Displacement, self._moved)
        self.along: dict[str, Translation] = _by_name(structure.member_index, Translation, self._movements.along)
        self.accelerations: dict[str, Translation] = _by_name(structure.nodes, Translation, self._accelerations.joints)
        self.accelerations_along: dict[str, Translation] = _by_name(
            structure.member_index, Translation, self._accelerations.along
        )

        self._forces = _without_round_off(structure, plan.response.member_peaks(amounts), self.base_shear)
        self.member_forces: dict[str, dict[str, float]] = ByName(
            (bar.name, dict(zip(SECTION_FORCES, row, strict=True)))
            for bar, row in zip(structure.bars, self._forces.tolist(), strict=True)
        )
        self.drifts: dict[str, Drift] = ByName()
        effects = np.reshape([effect for effect, _ in self._columns.values()], (-1, len(motion.amounts)))
        drifts = without_noise(peaks_of(effects, motion.amounts), floor=_noise_in(self._movements, stillness))
        for (name, (_, height)), drift in zip(self._columns.items(), drifts.tolist(), strict=True):
            self.drifts[name] = Drift(drift, drift / height)

    def history(self, node: str | int, direction: str) -> Array:
        """A joint's movement relative to the ground, in a direction from "ux" to "rz", at each of the `times`."""
        check_choice(direction, DIRECTIONS, "direction")
        joint = look_up(self._structure.node_index, str(node), "node", "history")
        return self._motion.effects.displacements[joint, DIRECTIONS.index(direction)] @ self._motion.amounts

    def trace(
        self, node: str | int | None = None, direction: str | None = None, *, member: str | int | None = None
    ) -> Trace:
        """The histories where the movement is largest: on the whole frame, or on the node or member that is named."""
        place = self._movements.moving(node, direction, member)
        return Trace(place, self._history_at(place, self._moving), self._history_at(place, self._accelerating))

    @property
    def summary(self) -> Summary:
        """The largest displacement and acceleration, and the other largest peaks."""
        structure, units = self._structure, self._structure.units
        rows: list[list[Cell]] = [[units.labelled("base shear", "f"), self.base_shear, ""]]
        if any(drift.ratio for drift in self.drifts.values()):
            column = max(self.drifts, key=lambda each: self.drifts[each].ratio)
            rows.append(["drift over height", self.drifts[column].ratio, column])
        for k in np.flatnonzero(self._forces.any(axis=0)):
            member = structure.bars[self._forces[:, k].argmax()].name
            rows.append([units.labelled(SECTION_FORCES[k], FORCES[k]), float(self._forces[:, k].max()), member])
        notes, (peak, place) = [self._how()], self._accelerations.largest()
        if peak:
            size, when = f"{peak:.4g} {acceleration_unit(structure)}".rstrip(), self._when(place, self._accelerating)
            notes.insert(0, f"The largest acceleration, with the ground's, is {size}, at {when:.4g} s: {place}.")
        return Summary(self._verdict(), self.warnings, notes, Table("", ["largest", "value", "in member"], rows))

    def _verdict(self) -> str:
        peak, place = self._movements.largest()
        if not peak or place.direction[0] == "r":
            return "Nothing translates relative to the ground."
        subject = f"Node {place.node}" if place.member is None else f"The point {place.where}"
        size, when = f"{peak:.4g} {self._structure.units.length}".rstrip(), self._when(place, self._moving)
        return f"{subject} moves most: {size} in {place.direction} relative to the ground, at {when:.4g} s."

    @cached_property
    def _columns(self) -> dict[str, tuple[Array, float]]:
        """For each upright member, its drift for a unit of each coordinate, and its height."""
        structure, moved = self._structure, self._motion.effects.displacements[:, self._axis]
        chords = np.diff(structure.points[structure.ends], axis=1)[:, 0]
        rises = chords[:, structure.up] * (self._axis != structure.up)
        return {
            structure.bars[k].name: (
                np.sign(rises[k]) * np.diff(moved[structure.ends[k]], axis=0)[0],
                abs(float(rises[k])),
            )
            for k in np.flatnonzero(np.abs(rises) > UPRIGHT * np.linalg.norm(chords, axis=1))
        }

    def _history_at(self, place: Place, field: Field) -> Array:
        if place.node is not None:
            effects = field.at_joints[self._structure.node_index[place.node]]
        else:
            effects = field.at_point(self._structure.member_index[str(place.member)], place.at or 0.0)
        return effects[DIRECTIONS.index(place.direction)] @ field.amounts

    def _when(self, place: Place, field: Field) -> float:
        return float(self.times[np.abs(self._history_at(place, field)).argmax()])

    def _how(self) -> str:
        return f"{self._route()} {JOLTED}" if self._jolted else self._route()

    def _route(self) -> str:
        step = f"in steps of {self.time_step:.2g} s"
        if self.modes_used is None:
            return f"ngspice simulated the whole RLC circuit {step}."
        modes = f"the lowest {counted(self.modes_used, 'mode')}"
        if self._residual_vectors:
            modes += f" and {counted(self._residual_vectors, 'Ritz shape')}"
        if self.method == "stiffness":
            return f"Direct stiffness integrated {modes} exactly, with a static correction for the rest."
        return f"ngspice simulated one RLC node for each of {modes}, {step}, with a static correction for the rest."

    def content(self) -> dict[str, Any]:
        tables = ("displacements", "along", "accelerations", "accelerations_along", "drifts")
        peaks = {
            **{key: {name: row._asdict() for name, row in getattr(self, key).items()} for key in tables},
            "base_shear": self.base_shear,
            "member_forces": dict(self.member_forces),
        }
        keys = ("method", "modes_used", "direction", "time_step")
        return {key: getattr(self, key) for key in keys} | {"note": self._how(), "peaks": peaks}

    def tables(self) -> list[Table]:
        structure, labelled = self._structure, self._structure.units.labelled
        nodes, shown = [[node] for node in structure.nodes], np.flatnonzero(self._forces.any(axis=0))
        headers = ["member", *(labelled(SECTION_FORCES[k], FORCES[k]) for k in shown)]
        forces = [[name, *row] for name, row in zip(self.member_forces, self._forces[:, shown].tolist(), strict=True)]
        drifts: list[list[Cell]] = [[name, *drift] for name, drift in self.drifts.items()]
        unit, axes = acceleration_unit(structure), np.flatnonzero(~structure.restraints.flat[:3])
        at_joints = self._accelerations.joints[:, axes].tolist()
        return [
            vector_table(structure, "Peak displacements", ["node"], nodes, DIRECTIONS, self._moved),
            self._movements.table("Peak displacements along the members", structure.units.length),
            Table(
                "Peak accelerations",
                ["node", *(with_unit(DIRECTIONS[axis], unit) for axis in axes)],
                [[name, *row] for name, row in zip(structure.nodes, at_joints, strict=True)],
            ),
            self._accelerations.table("Peak accelerations along the members", unit),
            *([Table("Peak drifts", ["column", labelled("drift", "u"), "over height"], drifts)] if drifts else []),
            Table("Peak member forces", headers, forces),
        ]

    def _histories(self) -> list[Table]:
        """Tables against time, for a spreadsheet."""
        structure, effects, labelled = self._structure, self._motion.effects, self._structure.units.labelled
        times = np.linspace(self.times[0], self.times[-1], (self._rows - 1) * math.ceil(LEAST_ROWS / self._rows) + 1)
        unit = acceleration_unit(structure)

        def resampled(histories: Array) -> Array:
            return np.array([np.interp(times, self.times, history) for history in histories])

        def table(title: str, columns: dict[str, Array], amounts: Array) -> Table:
            values = np.reshape(list(columns.values()), (-1, len(amounts)))
            kept = np.sort(np.argsort(-peaks_of(values, amounts))[:MOST_COLUMNS])
            if len(kept) < len(columns):
                warn(f"the {title.lower()} has only the {MOST_COLUMNS} largest of its {len(columns):,} columns")
            headers = ["time [s]", *np.array(list(columns))[kept].tolist()]
            return Table(title, headers, np.vstack([times, values[kept] @ amounts]).T.tolist())

        amounts, accelerating = resampled(self._motion.amounts), self._accelerating.at_joints
        base = np.column_stack([times, np.interp(times, self.times, self.ground), effects.base_shear @ amounts])
        drifts = {labelled(name, "u"): self._columns[name][0] for name, peak in self.drifts.items() if peak.drift}
        accelerations = {
            with_unit(f"{structure.nodes[node]} {DIRECTIONS[axis]}", unit): accelerating[node, axis]
            for node, axis in np.argwhere(self._accelerations.joints).tolist()
        }
        return [
            Table(
                "Base shear history", ["time [s]", "ground acceleration", labelled("base shear", "f")], base.tolist()
            ),
            table("Displacement history", _joint_columns(structure, effects.displacements, self._moved), amounts),
            table("Acceleration history", accelerations, resampled(self._accelerating.amounts)),
            table("Member force history", _member_columns(structure, effects.end_forces, self._forces), amounts),
            *([table("Drift history", drifts, amounts)] if drifts else []),
        ]


def _by_name(names: Iterable[str], kind: Any, rows: Array) -> dict[str, Any]:
    return ByName(zip(names, map(kind._make, rows.tolist()), strict=True))


def _sizes(field: Field, directions: int, floor: float) -> Sizes:
    """The peaks, in so many of the joints' directions, with zeros for round-off."""
    structure = field.inertia.structure
    found = Sizes(structure, peaks_of(field.at_joints[:, :directions], field.amounts), *field.peaks_along())
    noise, levers = _noise_in(found, floor), np.repeat([1.0, structure.size], 3)[:directions]
    joints, along = without_noise(found.joints, levers, noise), without_noise(found.along, floor=noise)
    return found._replace(joints=joints, along=along)


def _noise_in(sizes: Sizes, floor: float) -> float:
    """The translation below which a peak is round-off."""
    return float(max(floor, ROUND_OFF * largest(sizes.joints[:, :3]), ROUND_OFF * largest(sizes.along)))


def _without_round_off(structure: Structure, forces: Array, base_shear: float) -> Array:
    """The members' peak forces, with zeros for what is noise beside the member's own others, or beside the frame's."""
    pulls, moments = forces[:, :3].max(axis=1), forces[:, 3:].max(axis=1)
    own = np.maximum(pulls, moments / structure.size)
    least_pull = np.maximum(BESIDE_ITS_OWN * own, ROUND_OFF * max(own.max(), base_shear))
    least_moment = np.maximum(BESIDE_ITS_OWN * moments, least_pull * structure.lengths)
    return np.where(forces > np.column_stack([least_pull, least_moment]).repeat(3, axis=1), forces, 0.0)


def _joint_columns(structure: Structure, effects: Array, peaks: Array) -> dict[str, Array]:
    return {
        structure.units.labelled(f"{structure.nodes[node]} {DIRECTIONS[k]}", DIRECTIONS[k]): effects[node, k]
        for node, k in np.argwhere(peaks).tolist()
    }


def _member_columns(structure: Structure, effects: Array, peaks: Array) -> dict[str, Array]:
    return {
        structure.units.labelled(f"{structure.bars[bar].name} {end} {SECTION_FORCES[k]}", FORCES[k]): effect
        for bar, k in np.argwhere(peaks).tolist()
        for end, effect in zip(("start", "end"), effects[bar, :, k], strict=True)
    }


def shake(
    frame: Frame,
    record: GroundMotion,
    method: str = "closed-loop",
    *,
    direction: str = "x",
    scale: Scale = None,
    after: float = 0.0,
    size_limit: bool = True,
) -> Shake:
    """The response, from rest, when the ground accelerates along a global axis. The frame's own loads are off.

    `record` comes from `read_record`, or is (times, accelerations). Its values are multiplied by `scale`, if given;
    "auto" converts them from the record's `unit` to the frame's. The run goes on for `after` seconds of still ground.
    """
    check_range(after, 0, MOST_AFTER, "the time to run on after the record, in seconds,")
    check_choice(direction, ("x", "y", "z"), "direction")
    with studying(frame, replace(VIBRATION, shaken_along=direction)) as study:
        stiffness_model = study.stiffness_model(method, size_limit)
        ground = ground_motion(frame, record, direction, scale).run_on(float(after))
        plan = plan_time_history(stiffness_model, Rayleigh.of(frame), ground, "xyz".index(direction))
        motion = motion_of(plan)
        check_motion(plan, motion)
        return Shake(plan, motion, float(ground.times[0]))
