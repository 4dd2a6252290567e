"""Influence lines and the worst positions of a moving load, by the user's own names."""

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass
from typing import Any

import numpy as np

from analog.analysis.methods import solve_by_method
from analog.analysis.pipeline import Needs, studying
from analog.analysis.statics.reading import reading_sign, sagging_or_hogging
from analog.frame.model.frame import Frame
from analog.frame.problem.conditioning import FAR_APART, contrast_of
from analog.frame.problem.solution import Solution
from analog.frame.structure.structure import Structure, refuse_one_way, structure_of
from analog.numerics.arrays import Array
from analog.solvers.influence.area_check import check_area
from analog.solvers.influence.line import Line, line_of
from analog.solvers.influence.moving_loads import Axles, Moving, Train, check_crossing, train_of, worst_positions
from analog.solvers.influence.path import LoadPath, path_of
from analog.solvers.influence.quantity import Quantity, number_in, quantity_of
from analog.solvers.influence.reciprocity import Drive, drive_of
from analog.support.arguments import Names, as_numbers, check_choice
from analog.support.errors import InputError, collecting_warnings
from analog.support.names import counted
from analog.support.summary import Summary
from analog.support.tables import Cell, Table
from analog.support.tabulated import Answer

METHODS = ("closed-loop", "stiffness")
PARTS = 10  # to a member, where no distances are given
FEWER_PARTS, MANY_MEMBERS = 2, 20  # the same, on a path of more than so many members
DRIVES = {
    "displacement": "a unit load there",
    "reaction": "moving that support one unit against the reaction",
    "member": "a unit gap at that section",
}


@dataclass(frozen=True, eq=False, repr=False)
class RawInfluence:
    """The whole line, and what it was asked of, for the package's plots. It is in the reader's signs."""

    structure: Structure
    quantity: Quantity
    path: LoadPath
    moving_load: Train
    sign: float  # the reader's values over those of the JSON
    line: Line
    moving: Moving

    def stations(self, parts: int) -> Array:
        """Distances that cut each member into equal parts, and that of the section if it is on the path."""
        path, quantity = self.path, self.quantity
        stations = np.linspace(path.distances[:-1], path.distances[1:], parts + 1).ravel()
        if quantity.kind != "member" or quantity.number not in path.members:
            return stations
        k = path.members.index(quantity.number)
        start, stop = path.distances[k : k + 2]
        return np.append(stations, stop - quantity.distance if path.backward[k] else start + quantity.distance)

    def heading(self) -> str:
        """What the values are, with their unit."""
        units = self.structure.units
        heading = f"{self.quantity.key} for a unit load"
        unit = units.of(self.quantity.unit_key)
        return f"{heading} [{unit} per {units.force}]" if unit and units.force else heading

    def sign_notes(self) -> list[str]:
        """A sentence on what the sign means, for a moment that sags or hogs and for a shear that is its slope."""
        structure, quantity = self.structure, self.quantity
        if sense := sagging_or_hogging(structure, quantity.number, quantity.distance, quantity.key, self.sign):
            return [f"Positive is {sense}, and negative is {'hogging' if sense == 'sagging' else 'sagging'}."]
        is_slope = structure.sagging_positive and quantity.key in ("Vy", "Vz")
        return ["Its sign is that of V = dM/dx."] if is_slope else []


class Influence(Answer):
    """`values` are the quantity for a unit load that stands at `distances` along the path.

    `moving` has the moving load's `min` and `max`, and `min_at` and `max_at`, where its first axle then stands.
    """

    def __init__(
        self,
        quantity: Quantity,
        path: LoadPath,
        moving_load: Train,
        drive: Drive,
        solution: Solution,
        line: Line,
        at: Array | None,
    ) -> None:
        super().__init__()
        self.moving = worst_positions(line, moving_load)
        sign = reading_sign(solution.structure, quantity.number, quantity.key)
        as_read = (line, self.moving) if sign > 0 else _negated(line, self.moving)
        self.raw = RawInfluence(solution.structure, quantity, path, moving_load, sign, *as_read)
        self.method = solution.method
        self._drive = drive
        self._simulated = solution.simulated
        if at is None:
            parts = PARTS if len(path.members) <= MANY_MEMBERS else FEWER_PARTS
            at, values = line.traced(self.raw.stations(parts))
        elif (on_path := line.covers(at)).all():
            values = line.sides(at)[1]
        else:
            raise InputError(
                f"at = {at[~on_path][0]:.12g} is off the path; it must be from 0 to {path.distances[-1]:.12g}"
            )
        self.distances: list[float] = at.tolist()
        self.values: list[float] = values.tolist()

    @property
    def summary(self) -> Summary:
        """The moving load's least and greatest effect, and where it then stands."""
        quantity, moving = self.raw.quantity, self.raw.moving
        weights = self.raw.moving_load.weights.tolist()
        load = "a unit load" if weights == [1] else f"a moving load of {counted(len(weights), 'axle')}"
        if moving.min or moving.max:
            unit = self.raw.structure.units.of(quantity.unit_key)
            low, high = (f"{value:.6g} {unit}".strip() for value in (moving.min, moving.max))
            verdict = f"As {load} crosses, {quantity} ranges from {low} to {high}."
            leader = "load" if len(weights) == 1 else "first axle"
            notes = [f"It is least with the {leader} at {moving.min_at:.6g}, and greatest at {moving.max_at:.6g}."]
            notes += self.raw.sign_notes()
        else:
            verdict = f"As {load} crosses, {quantity} stays 0."
            notes = []
        return Summary(verdict, self.warnings, [*notes, self._route(), self._origin()], Table("", [], []))

    def netlists(self) -> dict[str, str]:
        """The driven circuit, by file name, as a deck that `ngspice -b` runs as it is."""
        from analog.solvers.circuit.netlists import closed_loop_decks
        from analog.spice.deck import comment

        (deck,) = closed_loop_decks(self._drive.problem).values()
        title, circuit = deck.split("\n", 1)
        notes = [
            f"The influence line of {self.raw.quantity}. The frame is driven by {DRIVES[self.raw.quantity.kind]}.",
            "The voltages give its shape, and the line is the downward movement of that shape along the path.",
        ]
        if self.raw.sign < 0:
            notes.append('With signs = "sagging-positive", its table and its plot show the upward movement.')
        return {"influence.cir": "\n".join([title, *map(comment, notes), circuit])}

    def _route(self) -> str:
        structure, path = self.raw.structure, self.raw.path
        first, last = (structure.nodes[path.nodes[end]] for end in (0, -1))
        length = f"{path.distances[-1]:.6g} {structure.units.length}".strip()
        offsets = ", without its rigid offsets" if structure.arms[path.members].any() else ""
        return f"The path runs from node {first} to node {last}, and is {length} long{offsets}."

    def _origin(self) -> str:
        how = f"The line is the shape that comes of {DRIVES[self.raw.quantity.kind]}"
        if self.method == "stiffness":
            return f"{how}, by direct stiffness."
        return f"{how}, from ngspice's voltages." if self._simulated else f"{how}; that left nothing to simulate."

    def content(self) -> dict[str, Any]:
        return {
            "method": self.method,
            "distances": self.distances,
            "values": self.values,
            "moving": self.moving._asdict(),
        }

    def tables(self) -> list[Table]:
        structure, path = self.raw.structure, self.raw.path
        legs = np.searchsorted(path.distances[1:-1], np.add(self.distances, self.raw.line.slack))
        rows: list[list[Cell]] = [
            [distance, structure.bars[path.members[leg]].name, self.raw.sign * value + 0.0]
            for distance, leg, value in zip(self.distances, legs, self.values, strict=True)
        ]
        headers = [structure.units.labelled("distance", "u"), "on member", self.raw.heading()]
        return [Table(f"Influence line of {self.raw.quantity}", headers, rows)]


@collecting_warnings()
def influence(
    frame: Frame,
    path: Names,
    of: str,
    method: str = "closed-loop",
    *,
    at: str | float | Iterable[float] | None = None,
    axles: Axles | None = None,
    size_limit: bool = True,
) -> Influence:
    """The effect of a unit load that acts downward and travels the members of `path`, from one run by reciprocity.

    `of` is such as "reaction:A:fz", "displacement:B:uz" or "member:BC:My@2.5". `at` are distances along the path; by
    default there are enough to show the line, with both sides of each jump. `axles` are pairs of a distance behind
    the first axle and a weight. The frame's own loads are ignored.
    """
    check_choice(method, METHODS, "influence method")
    structure = structure_of(frame)
    refuse_one_way(structure, "an influence line")
    load_path = path_of(structure, path)
    quantity = quantity_of(structure, of)
    moving_load = train_of(axles)
    check_crossing(moving_load, len(load_path.members))
    if isinstance(at, str):
        at = [number_in(word, "at") for word in at.split(",")]
    distances = None if at is None else np.array(as_numbers(at, "distances"))
    loaded = _loaded_along(frame, [structure.bars[member].name for member in load_path.members])
    needs = Needs("an influence line", linear=True, movements=quantity.kind == "displacement", pattern=True)
    with studying(loaded, needs) as study:
        problem = study.problem
        drive = drive_of(problem, quantity, method)
        solution = solve_by_method(drive.problem, method, size_limit=size_limit)
        line = line_of(drive, solution, load_path)
        if drive.gaps and contrast_of(problem).ratio > FAR_APART:  # a gap in a stiff member is made by vast forces
            check_area(line, quantity, problem, solve_by_method(problem, "stiffness"))
        return Influence(quantity, load_path, moving_load, drive, solution, line, distances)


def _negated(line: Line, moving: Moving) -> tuple[Line, Moving]:
    """Both with the opposite sign, so that the least effect becomes the greatest."""
    opposite = line._replace(pieces=-line.pieces, on_knots=-line.on_knots)
    return opposite, Moving(0.0 - moving.max, moving.max_at, 0.0 - moving.min, moving.min_at)


def _loaded_along(frame: Frame, members: list[str]) -> Frame:
    """The frame with an even load on the path in place of its own, so that it earns the warnings that traffic would."""
    loaded = copy(frame)
    loaded.loads, loaded.combinations = [], {}
    downward: dict[str, Any] = {f"q{frame.up}": -1.0}
    loaded.add_load(case="load all along the path", member=members, **downward)
    return loaded
