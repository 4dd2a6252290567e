"""Where on a frame a vibration is largest: at a joint, or between a member's ends."""

from typing import NamedTuple

import numpy as np

from analog.frame.model.schema import DIRECTIONS
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array
from analog.support.arguments import check_choice
from analog.support.errors import InputError, look_up
from analog.support.tables import Cell, Table

EQUAL = 1e-9  # of two peaks, of which the first is then named
BEYOND_THE_JOINTS = 1 + 1e-4  # times their peak: a member must exceed this to be named


class Translation(NamedTuple):
    """Along the global axes."""

    ux: float
    uy: float
    uz: float


class Place(NamedTuple):
    """A `direction` from "ux" to "rz", either of a `node`, or of a `member` `at` a distance along it."""

    direction: str
    node: str | None = None
    member: str | None = None
    at: float | None = None

    @property
    def where(self) -> str:
        """Such as "node B" or "12 along AB"."""
        return f"node {self.node}" if self.member is None else f"{self.at:.4g} along {self.member}"

    def __str__(self) -> str:
        return f"{self.where} in {self.direction}"


class Sizes(NamedTuple):
    """The peaks of one quantity all over a frame."""

    structure: Structure
    joints: Array  # (nodes, 6), or (nodes, 3) without the rotations
    along: Array  # (members, 3)
    distances: Array  # (members, 3): where those are

    def largest(
        self, node: str | int | None = None, direction: str | None = None, member: str | int | None = None
    ) -> tuple[float, Place]:
        """The largest of those that are asked for, and its place. A translation comes before any rotation."""
        structure = self.structure
        joints, along = self._only(node, direction, member)
        if along.max() > BEYOND_THE_JOINTS * joints[:, :3].max():
            bar, axis = first_largest(along)
            distance = float(self.distances[bar, axis])
            return float(along[bar, axis]), Place(DIRECTIONS[axis], member=structure.bars[bar].name, at=distance)
        joint, freedom = first_largest(joints[:, :3] if joints[:, :3].any() else joints)
        return float(joints[joint, freedom]), Place(DIRECTIONS[freedom], node=structure.nodes[joint])

    def moving(self, node: str | int | None, direction: str | None, member: str | int | None) -> Place:
        """The place of the largest, which must not be still."""
        size, place = self.largest(node, direction, member)
        if not size:
            named = f"node {str(node)!r}" if member is None else f"member {str(member)!r}"
            which = "nothing moves" if node is None and member is None else f"{named} does not move"
            way = f" in {direction}" if direction else ""
            raise InputError(f"{which}{way}, so there is nothing to plot; choose another")
        return place

    def table(self, title: str, unit: str) -> Table:
        """Each member's peaks and their distances, without the directions that the frame's kind holds."""
        headers = ["member"]
        columns: list[list[Cell]] = []
        for axis in np.flatnonzero(~self.structure.restraints.flat[:3]):
            headers += [with_unit(DIRECTIONS[axis], unit), self.structure.units.labelled("at", "u")]
            peaks, distances = self.along[:, axis].tolist(), self.distances[:, axis].tolist()
            columns += [
                peaks,
                [float(f"{at:.4g}") if peak else None for peak, at in zip(peaks, distances, strict=True)],
            ]
        return Table(title, headers, list(zip(self.structure.member_index, *columns, strict=True)))

    def _only(self, node: str | int | None, direction: str | None, member: str | int | None) -> tuple[Array, Array]:
        """The peaks, with zeros for those that are not asked for."""
        joints, along = self.joints, self.along
        if node is not None and member is not None:
            raise InputError("give a node or a member, not both")
        if node is not None:
            row = look_up(self.structure.node_index, str(node), "node", "the response")
            joints = _only_row(joints, row)
            along = np.zeros_like(along)
        if member is not None:
            row = look_up(self.structure.member_index, str(member), "member", "the response")
            joints = np.zeros_like(joints)
            along = _only_row(along, row)
        if direction is not None:
            check_choice(direction, DIRECTIONS, "direction")
            wanted = np.array(DIRECTIONS) == direction
            joints = np.where(wanted[: joints.shape[1]], joints, 0.0)
            along = np.where(wanted[:3], along, 0.0)
        return joints, along


def _only_row(values: Array, row: int) -> Array:
    kept = np.zeros_like(values)
    kept[row] = values[row]
    return kept


def first_largest(sizes: Array) -> list[int]:
    """The indices of the first that is as large as any."""
    first = np.argmax(sizes >= (1 - EQUAL) * sizes.max())
    return [int(index) for index in np.unravel_index(first, sizes.shape)]


def acceleration_unit(structure: Structure) -> str:
    """Empty if the frame does not say."""
    return structure.units.length and f"{structure.units.length}/s²"


def with_unit(label: str, unit: str) -> str:
    """A heading."""
    return f"{label} [{unit}]" if unit else label
