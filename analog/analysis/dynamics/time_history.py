"""Time history: the response to a ground motion, by the user's own names."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from analog.analysis.dynamics.natural_modes import VIBRATION
from analog.analysis.dynamics.places import Place, Translation, acceleration_unit
from analog.analysis.dynamics.time_history_peaks import Drift, RawShake
from analog.analysis.dynamics.time_history_tables import peak_tables
from analog.analysis.pipeline import studying
from analog.analysis.statics.result import ByName, Displacement
from analog.frame.model.frame import Frame
from analog.frame.model.schema import DIRECTIONS, FORCES
from analog.frame.problem.peaks import SECTION_FORCES
from analog.numerics.arrays import Array
from analog.solvers.dynamics.model import Rayleigh
from analog.solvers.dynamics.time_history.checks import check_motion
from analog.solvers.dynamics.time_history.integration import Motion, motion_of
from analog.solvers.dynamics.time_history.plan import Plan, plan_time_history
from analog.solvers.dynamics.time_history.record import GroundMotion, ground_motion
from analog.solvers.dynamics.time_history.record_units import Scale
from analog.support.arguments import check_choice, check_range
from analog.support.errors import look_up
from analog.support.names import counted
from analog.support.summary import Summary
from analog.support.tables import Cell, Table
from analog.support.tabulated import Answer

MOST_AFTER = 600  # seconds
ABRUPT = "The ground's acceleration jumps, which excites every mode, so the frame's accelerations are only rough."


class Trace(NamedTuple):
    """One place's movement relative to the ground, and its absolute acceleration, at each time."""

    place: Place
    displacements: Array
    accelerations: Array


class Shake(Answer):
    """A time history.

    The largest absolute values: `displacements[node]` and `along[member]` relative to the ground, the absolute
    `accelerations[node]` and `accelerations_along[member]`, `drifts[column]`, `base_shear`, and
    `member_forces[member]`, which are N, Vy, Vz, T, My and Mz. A member's are the largest anywhere along it.

    `ground`, `base_shears` and what `history` and `trace` return are arrays over `times`. `modes_used` is None where
    ngspice simulated the whole circuit, and otherwise says how many modes stood for the frame.
    """

    def __init__(self, plan: Plan, motion: Motion, start: float) -> None:
        super().__init__()
        self.raw = raw = RawShake(plan, motion, start)
        self.method = plan.model.stiffness_model.method
        self.direction = "xyz"[plan.axis]
        self.time_step = motion.step
        self.modes_used = None if motion.whole else plan.found
        self._residual_vectors = len(plan.modes.omegas) - plan.found
        self._abrupt = plan.is_abrupt
        self.times = raw.times
        self.ground = raw.ground
        self.base_shears = raw.base_shears
        self.base_shear = raw.base_shear

        nodes, members = raw.structure.nodes, raw.structure.member_index
        self.displacements: dict[str, Displacement] = _by_name(nodes, Displacement, raw.displacements.joints)
        self.along: dict[str, Translation] = _by_name(members, Translation, raw.displacements.along)
        self.accelerations: dict[str, Translation] = _by_name(nodes, Translation, raw.accelerations.joints)
        self.accelerations_along: dict[str, Translation] = _by_name(members, Translation, raw.accelerations.along)
        forces = (dict(zip(SECTION_FORCES, row, strict=True)) for row in raw.forces.tolist())
        self.member_forces: dict[str, dict[str, float]] = ByName(zip(members, forces, strict=True))
        self.drifts: dict[str, Drift] = ByName(raw.drifts)

    def history(self, node: str | int, direction: str) -> Array:
        """A joint's movement relative to the ground, in a direction from "ux" to "rz", at each of the `times`."""
        check_choice(direction, DIRECTIONS, "direction")
        joint = look_up(self.raw.structure.node_index, str(node), "node", "history")
        motion = self.raw.motion
        return motion.effects.displacements[joint, DIRECTIONS.index(direction)] @ motion.amounts

    def trace(
        self, node: str | int | None = None, direction: str | None = None, *, member: str | int | None = None
    ) -> Trace:
        """The histories where the movement is largest: on the whole frame, or on the node or member that is named."""
        raw = self.raw
        place = raw.displacements.moving(node, direction, member)
        displacements = raw.history_at(place, raw.displacement_field)
        return Trace(place, displacements, raw.history_at(place, raw.acceleration_field))

    @property
    def summary(self) -> Summary:
        """The largest displacement and acceleration, and the other largest peaks."""
        notes = [self._how()]
        peak, place = self.raw.accelerations.largest()
        if peak:
            size = f"{peak:.4g} {acceleration_unit(self.raw.structure)}".rstrip()
            when = self.raw.time_of_peak(place, self.raw.acceleration_field)
            notes.insert(0, f"The largest acceleration, with the ground's, is {size}, at {when:.4g} s: {place}.")
        return Summary(self._verdict(), self.warnings, notes, self._largest_table())

    def _largest_table(self) -> Table:
        structure, forces = self.raw.structure, self.raw.forces
        labelled = structure.units.labelled
        rows: list[list[Cell]] = [[labelled("base shear", "f"), self.base_shear, ""]]
        if any(drift.ratio for drift in self.drifts.values()):
            column = max(self.drifts, key=lambda each: self.drifts[each].ratio)
            rows.append(["drift over height", self.drifts[column].ratio, column])
        for k in np.flatnonzero(forces.any(axis=0)):
            member = structure.bars[forces[:, k].argmax()].name
            rows.append([labelled(SECTION_FORCES[k], FORCES[k]), float(forces[:, k].max()), member])
        return Table("", ["largest", "value", "in member"], rows)

    def _verdict(self) -> str:
        peak, place = self.raw.displacements.largest()
        if not peak or place.direction[0] == "r":
            return "Nothing translates relative to the ground."
        subject = f"Node {place.node}" if place.member is None else f"The point {place.where}"
        size = f"{peak:.4g} {self.raw.structure.units.length}".rstrip()
        when = self.raw.time_of_peak(place, self.raw.displacement_field)
        return f"{subject} moves most: {size} in {place.direction} relative to the ground, at {when:.4g} s."

    def _how(self) -> str:
        return f"{self._route()} {ABRUPT}" if self._abrupt else self._route()

    def _route(self) -> str:
        step = f"in steps of {self.time_step:.2g} s"
        if self.modes_used is None:
            return f"ngspice simulated the whole RLC circuit {step}."
        modes = f"the lowest {counted(self.modes_used, 'mode')}"
        if self._residual_vectors:
            modes += f" and {counted(self._residual_vectors, 'residual vector')}"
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
        return peak_tables(self.raw)


def _by_name(names: Iterable[str], kind: Any, rows: Array) -> dict[str, Any]:
    return ByName(zip(names, map(kind._make, rows.tolist()), strict=True))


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
    """The time history, from rest, as the ground accelerates along a global axis. The frame's own loads are off.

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
