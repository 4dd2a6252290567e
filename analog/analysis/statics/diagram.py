"""Forces and deflections at stations along one member."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from analog.frame.members.bar import Bar
from analog.frame.members.curves import Curves
from analog.frame.problem.member_curves import curves_of
from analog.frame.problem.peaks import QUANTITIES, SECTION_FORCES, Peaks
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array

EVEN_STATIONS = 25
FEWER_STATIONS, MANY_MEMBERS = 9, 60  # in a picture of so many members, each is small
LABELLED = [QUANTITIES.index(name) for name in (*SECTION_FORCES, "movement", "stress")]  # the peaks that plots name
APART = 1e-6  # of a member's length: stations closer than this are one


def _column(array: str, index: int) -> Any:
    return property(lambda diagram: getattr(diagram, array)[:, index])


@dataclass(frozen=True)
class Diagram:
    """Values at stations along a member, one row each. Each column has its name too, such as `My` or `uz`.

    `forces` are N, Vy, Vz, T, My, Mz in local axes, on the face whose outward normal is +x: tension is positive,
    and a sagging beam has a negative My. `points` and `displacements` (ux to rz) are global.
    """

    distances: Array
    points: Array
    displacements: Array
    forces: Array

    ux, uy, uz, rx, ry, rz = (_column("displacements", index) for index in range(6))
    N, Vy, Vz, T, My, Mz = (_column("forces", index) for index in range(6))


def diagrams_at(bar: Bar, curves: Curves, distances: Array) -> list[Diagram]:
    """The values at the given distances, for each column of the bar's curves.

    Under a concentrated load they are those just past it, except at the member's far end, or where the same distance
    follows again.
    """
    is_repeated = np.diff(distances, append=np.inf) == 0
    states = curves.at(distances, before=is_repeated).T
    points = bar.points_at(distances)
    return [Diagram(distances, points, state[:, :6], state[:, 6:]) for state in states]


def drawable_diagrams(solution: Solution, peaks: Peaks, columns: list[int]) -> list[list[Diagram]]:
    """For each of the columns, every member's diagram. A member's stations are the same in all of them."""
    bars = solution.structure.bars
    together = solution.kept(columns)
    parts = [solution.kept([column]) for column in columns] if solution.second_order else [together]
    by_part = [
        {
            member: curves.of_bar(member)
            for curves in curves_of(part, np.arange(len(bars)))
            for member in set(curves.bar)
        }
        for part in parts
    ]
    outermost = (peaks.values[..., columns] * [[-1], [1]]).argmax(axis=-1, keepdims=True)
    crests = np.take_along_axis(peaks.distances[..., columns], outermost, axis=-1)[:, LABELLED]
    by_member = []
    for member, bar in enumerate(bars):
        even = FEWER_STATIONS if len(bars) > MANY_MEMBERS and bar.curvature is None else EVEN_STATIONS
        distances = stations(together, member, by_part[0][member], crests[member], even)
        by_member.append([diagram for curves in by_part for diagram in diagrams_at(bar, curves[member], distances)])
    return [list(diagrams) for diagrams in zip(*by_member, strict=True)]


def stations(solution: Solution, member: int, curves: Curves, peaks: Array, even: int = EVEN_STATIONS) -> Array:
    """Distances that show the whole member and its `peaks`, with each concentrated load twice so its step shows."""
    length = solution.structure.lengths[member]
    spans = solution.loading.on(member)
    chosen = np.append(curves.start, length)
    for more in (np.unique(peaks), np.linspace(0, length, even)):
        more = more[np.diff(more, prepend=-np.inf) > APART * length]
        to_nearest = np.abs(more[:, None] - chosen).min(axis=1)
        chosen = np.append(chosen, more[to_nearest > APART * length])
    steps = np.unique(spans.start[spans.concentrated & (spans.start > 0) & (spans.start < length)])
    return np.sort(np.append(chosen, steps))
