"""Peaks and histories under a ground motion, by the user's own names."""

import math
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from analog.analysis.natural_modes import VIBRATION
from analog.analysis.pipeline import studying
from analog.analysis.result import ByName, Displacement
from analog.analysis.solution_tables import denoised, vector_table
from analog.arguments import check_choice
from analog.dynamics.effects import peaks_of
from analog.dynamics.model import Rayleigh
from analog.dynamics.record import GroundMotion, ground_motion
from analog.dynamics.scaling import Scale
from analog.dynamics.shaking import Motion, motion_of
from analog.dynamics.shaking_plan import Plan, plan_shaking
from analog.errors import look_up, warn
from analog.model.frame import Frame
from analog.model.schema import DIRECTIONS, FORCES
from analog.numerics import Array, largest
from analog.problem.peaks import SECTION_FORCES
from analog.structure.structure import Structure
from analog.text.names import counted
from analog.text.summary import Summary
from analog.text.tables import Cell, Table
from analog.text.tabulated import Answer

UPRIGHT = math.cos(math.radians(30))  # the least rise of a column, over its length
LEAST_ROWS, MOST_COLUMNS = 2000, 500  # of a history in a spreadsheet


class Drift(NamedTuple):
    """How far a column's top moves past its foot, along the shaking, and that over its height."""

    drift: float
    ratio: float


class Shake(Answer):
    """The largest absolute values: `displacements[node]` relative to the ground, `drifts[column]`, `base_shear`, and
    `member_forces[member]`, which are N, Vy, Vz, T, My and Mz anywhere along it.

    `ground`, `base_shears` and what `history` returns are arrays over `times`. `modes_used` is None where ngspice
    simulated the whole circuit, and otherwise says how many modes stood for the frame.
    """

    def __init__(self, plan: Plan, motion: Motion, start: float) -> None:
        super().__init__()
        self._structure = structure = plan.model.inertia.structure
        self._motion, self._axis, self._rows = motion, plan.axis, len(plan.record.times)
        self.method, self.direction, self.time_step = plan.model.skeleton.method, "xyz"[plan.axis], motion.step
        self.modes_used = None if motion.whole else plan.found
        self._stand_ins = len(plan.modes.omegas) - plan.found
        self.times: Array = start + motion.times
        self.ground: Array = -plan.record.at(motion.times)
        self.base_shears: Array = motion.effects.base_shear @ motion.amounts
        self.base_shear = float(largest(self.base_shears))

        self._moved = denoised(peaks_of(motion.effects.displacements, motion.amounts), 1 / structure.size)
        self._forces = denoised(plan.shaken.member_peaks(motion.to_shapes @ motion.amounts), structure.size)
        self.displacements: dict[str, Displacement] = ByName(
            zip(structure.nodes, map(Displacement._make, self._moved.tolist()), strict=True)
        )
        self.member_forces: dict[str, dict[str, float]] = ByName(
            (bar.name, dict(zip(SECTION_FORCES, row, strict=True)))
            for bar, row in zip(structure.bars, self._forces.tolist(), strict=True)
        )
        self.drifts: dict[str, Drift] = ByName()
        for name, (effect, height) in self._columns.items():
            drift = float(largest(effect @ motion.amounts))
            self.drifts[name] = Drift(drift, drift / height)

    def history(self, node: str | int, direction: str) -> Array:
        """A joint's movement relative to the ground, in a direction from "ux" to "rz", at each of the `times`."""
        check_choice(direction, DIRECTIONS, "direction")
        joint = look_up(self._structure.node_index, str(node), "node", "history")
        return self._motion.effects.displacements[joint, DIRECTIONS.index(direction)] @ self._motion.amounts

    @property
    def summary(self) -> Summary:
        """The largest displacement, and the other largest peaks."""
        structure, units = self._structure, self._structure.units
        node, axis = np.argwhere(self._moved[:, :3] >= (1 - 1e-9) * self._moved[:, :3].max())[0]
        name, key = structure.nodes[node], DIRECTIONS[axis]
        size, when = f"{self._moved[node, axis]:.4g} {units.length}".rstrip(), self._when(self.history(name, key))
        verdict = f"Node {name} moves most: {size} in {key} relative to the ground, at {when:.4g} s."
        rows: list[list[Cell]] = [[units.labelled("base shear", "f"), self.base_shear, ""]]
        if self.drifts:
            column = max(self.drifts, key=lambda each: self.drifts[each].ratio)
            rows.append(["drift over height", self.drifts[column].ratio, column])
        for k in np.flatnonzero(self._forces.any(axis=0)):
            member = structure.bars[self._forces[:, k].argmax()].name
            rows.append([units.labelled(SECTION_FORCES[k], FORCES[k]), float(self._forces[:, k].max()), member])
        still = "No joint translates relative to the ground."
        table = Table("", ["largest", "value", "in member"], rows)
        return Summary(verdict if self._moved[node, axis] else still, self.warnings, [self._how()], table)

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

    def _when(self, history: Array) -> float:
        return float(self.times[np.abs(history).argmax()])

    def _how(self) -> str:
        step = f"in steps of {self.time_step:.2g} s"
        if self.modes_used is None:
            return f"ngspice simulated the whole RLC circuit {step}."
        modes = f"the lowest {counted(self.modes_used, 'mode')}"
        modes += f" and {counted(self._stand_ins, 'Ritz shape')}" * bool(self._stand_ins)
        if self.method == "stiffness":
            return f"Direct stiffness integrated {modes} exactly, with a static correction for the rest."
        return f"ngspice simulated one RLC node for each of {modes}, {step}, with a static correction for the rest."

    def _content(self) -> dict[str, Any]:
        peaks = {
            "displacements": {node: moved._asdict() for node, moved in self.displacements.items()},
            "drifts": {column: drift._asdict() for column, drift in self.drifts.items()},
            "base_shear": self.base_shear,
            "member_forces": dict(self.member_forces),
        }
        keys = ("method", "modes_used", "direction", "time_step")
        return {key: getattr(self, key) for key in keys} | {"note": self._how(), "peaks": peaks}

    def _tables(self) -> list[Table]:
        structure, labelled = self._structure, self._structure.units.labelled
        nodes, shown = [[node] for node in structure.nodes], np.flatnonzero(self._forces.any(axis=0))
        headers = ["member", *(labelled(SECTION_FORCES[k], FORCES[k]) for k in shown)]
        forces = [[name, *row] for name, row in zip(self.member_forces, self._forces[:, shown].tolist(), strict=True)]
        drifts: list[list[Cell]] = [[name, *drift] for name, drift in self.drifts.items()]
        return [
            vector_table(structure, "Peak displacements", ["node"], nodes, DIRECTIONS, self._moved),
            *[Table("Peak drifts", ["column", labelled("drift", "u"), "over height"], drifts)] * bool(drifts),
            Table("Peak member forces", headers, forces),
        ]

    def _histories(self) -> list[Table]:
        """Tables against time, for a spreadsheet."""
        structure, effects, labelled = self._structure, self._motion.effects, self._structure.units.labelled
        times = np.linspace(self.times[0], self.times[-1], (self._rows - 1) * math.ceil(LEAST_ROWS / self._rows) + 1)
        amounts = np.array([np.interp(times, self.times, amount) for amount in self._motion.amounts])

        def table(title: str, columns: dict[str, Array]) -> Table:
            values = np.reshape(list(columns.values()), (-1, len(amounts)))
            kept = np.sort(np.argsort(-peaks_of(values, amounts))[:MOST_COLUMNS])
            if len(kept) < len(columns):
                warn(f"the {title.lower()} has only the {MOST_COLUMNS} largest of its {len(columns):,} columns")
            headers = ["time [s]", *np.array(list(columns))[kept].tolist()]
            return Table(title, headers, np.vstack([times, values[kept] @ amounts]).T.tolist())

        base = np.column_stack([times, np.interp(times, self.times, self.ground), effects.base_shear @ amounts])
        drifts = {labelled(name, "u"): effect for name, (effect, _) in self._columns.items()}
        return [
            Table(
                "Base shear history", ["time [s]", "ground acceleration", labelled("base shear", "f")], base.tolist()
            ),
            table("Displacement history", _joint_columns(structure, effects.displacements, self._moved)),
            table("Member force history", _member_columns(structure, effects.end_forces, self._forces)),
            *([table("Drift history", drifts)] if drifts else []),
        ]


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
    size_limit: bool = True,
) -> Shake:
    """The response, from rest, when the ground accelerates along a global axis. The frame's own loads are off.

    `record` comes from `read_record`, or is (times, accelerations). Its values are multiplied by `scale`, if given;
    "auto" converts them from the record's `unit` to the frame's.
    """
    check_choice(direction, ("x", "y", "z"), "direction")
    with studying(frame, replace(VIBRATION, shaken_along=direction)) as study:
        skeleton = study.skeleton(method, size_limit)
        ground = ground_motion(frame, record, direction, scale)
        plan = plan_shaking(skeleton, Rayleigh.of(frame), ground, "xyz".index(direction))
        return Shake(plan, motion_of(plan), float(ground.times[0]))
