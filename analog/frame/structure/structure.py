"""A frame without its loads, checked and resolved into arrays. Every solver starts from here."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analog.frame.members.bar import Bar
from analog.frame.members.ends import along_arms
from analog.frame.members.equations import kinds_of
from analog.frame.model import schema
from analog.frame.model.frame import Frame, check_count
from analog.frame.structure import geometry_checks
from analog.frame.structure.bars import bars_of
from analog.frame.structure.connections import end_rates_of, gripping_axes
from analog.frame.structure.masses import joint_masses
from analog.frame.structure.restraints import Restraints, mask, restraints_of
from analog.numerics.arrays import Array
from analog.numerics.geometry import SAME_PLACE, block_diagonal, snapped
from analog.support.arguments import check_type
from analog.support.errors import InputError, listing, look_up

RIGID_ENOUGH = 1e6  # times the softest member


@dataclass(frozen=True)
class Structure:
    """Joint j owns the six degrees of freedom from 6j; a member's twelve are its start's and then its end's."""

    title: str
    kind: str
    up: int  # the axis that points up
    units: schema.Units
    nodes: list[str]
    points: Array  # (nodes, 3)
    size: float
    bars: list[Bar]
    ends: Array  # (members, 2): node indices
    end_axes: Array  # (members, 2, 3, 3)
    end_rates: Array  # (members, 12), local: infinite where an end is firm, 0 where released, or its spring's rate
    restraints: Restraints
    masses: Array  # (nodes, 6), global: those at the joints, without the members' own
    sagging_positive: bool = False  # in what people read
    tautness: Array | None = None  # (members,): the share of its stiffness that each keeps, once some have gone slack

    @cached_property
    def node_index(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.nodes)}

    @cached_property
    def member_index(self) -> dict[str, int]:
        return {bar.name: index for index, bar in enumerate(self.bars)}

    @cached_property
    def lengths(self) -> Array:
        return np.array([bar.length for bar in self.bars])

    @cached_property
    def midspan_axes(self) -> Array:
        return np.array([bar.axes_at(np.array([bar.length / 2]))[0] for bar in self.bars])

    @cached_property
    def rigidities(self) -> Array:
        """EA, GJ, EIy and EIz at each member's start."""
        return np.array([bar.properties.rigidities[0] for bar in self.bars])

    @cached_property
    def shear_flexibilities(self) -> Array:
        """1/GAy and 1/GAz at each member's start."""
        return np.array([bar.properties.shear_flexibilities[0] for bar in self.bars])

    @cached_property
    def stiffnesses(self) -> Array:
        """Each member's greatest, roughly, as a force per length."""
        EA, _, EIy, EIz = self.rigidities.T
        stretches = ~self.inextensible & (self.kind != "grid")
        return (12 * np.maximum(EIy, EIz) / self.lengths**2 + np.where(stretches, EA, 0.0)) / self.lengths

    @cached_property
    def as_good_as_rigid(self) -> float:
        """The stiffness past which a member merely stands for rigid, and so is no measure of the frame's forces."""
        return RIGID_ENOUGH * float(self.stiffnesses.min())

    @cached_property
    def released(self) -> Array:
        return self.end_rates == 0

    @cached_property
    def arms(self) -> Array:
        """The rigid offsets, in local axes, shaped (members, 2, 3)."""
        return _arms(self.bars)

    @property
    def to_local(self) -> Array:
        """For each member, the 12×12 matrix from its joints' global movements to its two ends' local ones."""
        matrices, offset = block_diagonal(self.end_axes.repeat(2, axis=1)), self.arms.any(axis=(1, 2))
        matrices[offset] = block_diagonal(along_arms(self.arms[offset])) @ matrices[offset]
        return matrices

    @cached_property
    def lengthening(self) -> Array:
        """Shaped (rigid members, 12): the stretch for each global movement, and so the end forces of a unit tension."""
        axes, arms = self.end_axes[self.rigid], self.arms[self.rigid]
        levers = (np.cross(arms, (1.0, 0.0, 0.0))[:, :, None] @ axes)[:, :, 0]
        return (np.concatenate([axes[:, :, 0], levers], axis=2) * [[-1], [1]]).reshape(-1, 12)

    @cached_property
    def lever(self) -> Array:
        """Shaped (6, 1): forces times this are all moments, and movements over it are all rotations."""
        return np.repeat([self.size, 1.0], 3)[:, None]

    @property
    def has_mass(self) -> bool:
        """Whether any joint or member has."""
        return bool(self.masses.any()) or any(bar.properties.density or bar.added_mass for bar in self.bars)

    @cached_property
    def straight(self) -> Array:
        return np.array([bar.curvature is None for bar in self.bars])

    @cached_property
    def truss(self) -> Array:
        return np.array([bar.truss for bar in self.bars])

    @cached_property
    def ways(self) -> Array:
        """+1 for a bar that can only pull, −1 for one that can only push, and otherwise 0."""
        return np.array([bar.way for bar in self.bars])

    @property
    def is_one_way(self) -> bool:
        """Whether any part acts one way only, so that nothing superposes."""
        return bool(self.ways.any() or self.restraints.ways.any() or self.restraints.spring_ways.any())

    @cached_property
    def inextensible(self) -> Array:
        return np.array([bar.inextensible for bar in self.bars]) & (self.kind != "grid")

    @cached_property
    def prismatic(self) -> Array:
        """Which members are plain straight prisms, with a closed form."""
        return np.array([not kinds_of(bar) for bar in self.bars])

    @cached_property
    def rigid(self) -> Array:
        """Which members are straight, and keep their length with nothing that gives way along them."""
        return self.straight & self.inextensible & np.isinf(self.end_rates[:, ::6]).all(axis=1)

    @cached_property
    def freedoms(self) -> Array:
        """Each member's twelve degrees of freedom."""
        return (6 * self.ends[:, :, None] + np.arange(6)).reshape(-1, 12)

    def with_tensions(self, end_forces: Array, tensions: Array) -> Array:
        """End forces, (members, 12, cases), with the rigid members' tensions, (rigid members, cases), added."""
        total = end_forces.copy()
        total[self.rigid] += self.lengthening[..., None] * tensions[:, None]
        return total

    def sum_at_joints(self, end_values: Array) -> Array:
        """Values shaped (members, 12, cases), added up into (nodes, 6, cases)."""
        totals = np.zeros((len(self.nodes), 6, end_values.shape[-1]))
        np.add.at(totals, self.ends.ravel(), end_values.reshape(self.ends.size, *totals.shape[1:]))
        return totals


def structure_of(frame: Frame) -> Structure:
    """The frame's structure, or an error for the first part that is wrong."""
    check_type(frame, Frame, "read_frame")
    check_count(len(frame.members), "members")
    if not frame.members or not frame.nodes:
        raise InputError("the frame needs [nodes] and at least one member in [members]")
    names = list(frame.nodes)
    index = {name: number for number, name in enumerate(names)}
    points = np.array(list(frame.nodes.values()))
    size = float(np.ptp(points, axis=0).max())
    tolerance = SAME_PLACE * size
    points = snapped(points, tolerance)
    ends = np.array([_ends(name, member, index) for name, member in frame.members.items()])
    geometry_checks.check_distinct(frame, points)
    geometry_checks.check_flat(frame, [f"node {name!r}" for name in names], points, tolerance)
    flat = mask(schema.HELD_BY_KIND[frame.kind, frame.up])
    bars, end_axes = bars_of(frame, points[ends], ~flat[3:], size)
    geometry_checks.check_joined(names, points, bars, ends, tolerance)
    rates, arms = end_rates_of(frame, end_axes, flat), _arms(bars)

    def at_joints(local_axes: Array) -> Array:
        axes, sums = local_axes @ end_axes, np.zeros((len(names), 3, 3))
        np.add.at(sums, ends, axes.mT @ axes)
        return sums

    taut = np.array([bar.inextensible for bar in bars]) & np.isinf(rates[:, ::6]).all(axis=1)
    levers = np.cross(arms, (1.0, 0.0, 0.0))[:, :, None] * taut[:, None, None, None] / size
    restraints = restraints_of(frame, index, at_joints(gripping_axes(bars, rates == 0, arms)), at_joints(levers))
    return Structure(
        title=frame.title,
        kind=frame.kind,
        up="xyz".index(frame.up),
        units=frame.units,
        nodes=names,
        points=points,
        size=size,
        bars=bars,
        ends=ends,
        end_axes=end_axes,
        end_rates=rates,
        restraints=restraints,
        masses=joint_masses(frame, index),
        sagging_positive=frame.signs == "sagging-positive",
    )


def refuse_one_way(structure: Structure, what: str, remedy: str = "let them act both ways, or take them out") -> None:
    """Refuse tension-only members, lift-off and the like, by name, for an analysis that needs a linear frame."""
    if structure.is_one_way:
        restraints = structure.restraints
        bars = [bar.name for bar in structure.bars if bar.way]
        nodes = [
            structure.nodes[node] for node in np.flatnonzero((restraints.ways | restraints.spring_ways).any(axis=1))
        ]
        parts = [f"{kind} {listing(names)}" for kind, names in (("member", bars), ("support", nodes)) if names]
        raise InputError(f"{what} needs a linear frame, but {' and '.join(parts)} can act one way only; {remedy}")


def refuse_arcs(structure: Structure, what: str) -> None:
    """Refuse a frame with curved members, by name, for an analysis that does not cover them."""
    if arcs := [bar.name for bar in structure.bars if bar.curvature is not None]:
        raise InputError(f"{what} covers straight members only, and member {listing(arcs)} is an arc; use chords")


def _arms(bars: list[Bar]) -> Array:
    arms = np.zeros((len(bars), 2, 3))
    for member, bar in enumerate(bars):
        if bar.arms is not None:
            arms[member] = bar.arms
    return arms


def _ends(name: str, member: schema.Member, index: dict[str, int]) -> tuple[int, int]:
    start, end = (look_up(index, node, "node", f"member {name!r}") for node in member.nodes)
    if start == end:
        raise InputError(f"member {name!r} has zero length: both its ends are node {member.nodes[0]!r}; change one")
    return start, end
