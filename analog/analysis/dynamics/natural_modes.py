"""Natural frequencies, mode shapes and participating mass, by the user's own names."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from analog.analysis.pipeline import Needs, studying
from analog.analysis.statics.result import Displacement
from analog.analysis.statics.solution_tables import vector_table, without_noise
from analog.frame.model.frame import Frame
from analog.frame.model.schema import DIRECTIONS
from analog.frame.structure.structure import Structure
from analog.solvers.dynamics.inertia import inertia_for_modes
from analog.solvers.dynamics.mode_shapes import mode_curves
from analog.solvers.dynamics.model import Model, NaturalModes, Rayleigh
from analog.solvers.stability.mode_shapes import Curve
from analog.support.arguments import check_range
from analog.support.errors import warn
from analog.support.names import counted
from analog.support.summary import Summary
from analog.support.tables import Cell, Table
from analog.support.tabulated import Answer

VIBRATION = Needs("vibration", linear=True, loads=False, mass=True)
USUAL_MODES, MOST_MODES = 6, 200
MOST_MODES_LISTED = 12
TOLERANCE = 1e-2  # on what a mode leaves unbalanced before the last round; ω² is then usually within its cube
STILL = 1e-6  # of a mode's largest movement: what the tables show as 0


@dataclass(frozen=True, eq=False, repr=False)
class RawModes:
    """What the package's plots need."""

    structure: Structure
    curves: list[Curve]  # of each member, in every mode


class Modes(Answer):
    """`frequencies` are in Hz and ascend; `periods` are in seconds, and `damping` holds each mode's ratio.

    `shapes[k][node]` is a joint's movement, scaled so that the largest translation anywhere along a member is 1; in a
    mode of pure twist, the largest rotation is. `participation[k][axis]` is the share of `total_mass[axis]` that the
    mode carries when the ground moves along "x", "y" or "z".
    """

    def __init__(self, model: Model, found: NaturalModes, damping: Rayleigh) -> None:
        super().__init__()
        structure = model.inertia.structure
        self.method = model.stiffness_model.method
        self._route = model.stiffness_model.route
        self.frequencies: list[float] = (found.omegas / (2 * np.pi)).tolist()
        self.periods = [1 / frequency for frequency in self.frequencies]
        self.damping: list[float] = damping.ratio(found.omegas).tolist()
        joints, curves = mode_curves(model.inertia, model.spread @ found.vectors)
        self.raw = RawModes(structure, curves)
        self.shapes = [
            dict(zip(structure.nodes, map(Displacement._make, mode), strict=True))
            for mode in np.moveaxis(joints, -1, 0).tolist()
        ]
        total = model.total_mass * ~structure.restraints.flat[:3]
        effective_masses = (found.omegas[:, None] * found.vectors.T @ model.carried) ** 2
        shares = effective_masses / np.where(total > 0, total, np.inf)
        self.total_mass = dict(zip("xyz", total.tolist(), strict=True))
        self.participation = [dict(zip("xyz", row, strict=True)) for row in shares.tolist()]

    @property
    def summary(self) -> Summary:
        """The lowest frequency, and a table of the first few."""
        verdict = f"The lowest natural frequency is {self.frequencies[0]:.6g} Hz, a period of {self.periods[0]:.4g} s."
        carried = [f"{sum(mode[axis] for mode in self.participation):.1%} along {axis}" for axis in self._axes]
        notes = [self._route]
        if carried:
            notes.append(f"Of the frame's mass, these modes carry {', '.join(carried)}.".replace("%", " %"))
        table = self._frequency_table()
        return Summary(verdict, self.warnings, notes, replace(table, title="", rows=table.rows[:MOST_MODES_LISTED]))

    @cached_property
    def _axes(self) -> list[str]:
        return [axis for axis, mass in self.total_mass.items() if mass]

    def content(self) -> dict[str, Any]:
        keys = ("method", "frequencies", "periods", "damping", "total_mass", "participation")
        shapes = [{node: moved._asdict() for node, moved in shape.items()} for shape in self.shapes]
        return {key: getattr(self, key) for key in keys} | {"shapes": shapes}

    def _frequency_table(self) -> Table:
        damped = any(self.damping)
        headers = ["mode", "frequency [Hz]", "period [s]", *(["damping [%]"] if damped else [])]
        rows: list[list[Cell]] = []
        for k, carried in enumerate(self.participation):
            shares = ([self.damping[k]] if damped else []) + [carried[axis] for axis in self._axes]
            rows.append([str(k + 1), self.frequencies[k], self.periods[k], *(round(100 * each, 2) for each in shares)])
        return Table("Natural frequencies", headers + [f"mass along {axis} [%]" for axis in self._axes], rows)

    def tables(self) -> list[Table]:
        structure = self.raw.structure
        tables = [self._frequency_table()] if len(self.shapes) > MOST_MODES_LISTED else []
        for number, (frequency, shape) in enumerate(zip(self.frequencies, self.shapes, strict=True), start=1):
            moved = without_noise(np.array(list(shape.values())), np.repeat([1.0, structure.size], 3), STILL)
            title = f"Mode {number}, at {frequency:.6g} Hz"
            nodes = [[node] for node in shape]
            table = vector_table(structure, title, ["node"], nodes, DIRECTIONS, moved)
            still = replace(table, rows=[], note="No joint moves: members vibrate between them.")
            tables.append(table if moved.any() else still)
        return tables


def modes(frame: Frame, method: str = "closed-loop", *, modes: int | None = None, size_limit: bool = True) -> Modes:
    """The frame's lowest natural modes: as many as `modes` asks for, or else up to six.

    With "closed-loop" they come from ngspice's voltages alone; "stiffness" is the reference.
    """
    count = USUAL_MODES if modes is None else modes
    check_range(count, 1, MOST_MODES, "modes", whole=True)
    with studying(frame, VIBRATION) as study:
        stiffness_model = study.stiffness_model(method, size_limit)
        model = Model(stiffness_model, inertia_for_modes(stiffness_model.problem.structure, count))
        found = model.modes(count, TOLERANCE)
        if modes is not None and len(found.omegas) < modes and not model.hides_modes(found):
            _warn_of_few_modes(len(found.omegas), modes)
        return Modes(model, found, Rayleigh.of(frame))


def _warn_of_few_modes(found: int, wanted: int) -> None:
    warn(
        f"the frame has only {counted(found, 'mode')}, not the {wanted} asked for, since its mass can move in no more"
        " ways; a density or a mass along its members would give it more"
    )
