"""What holds each joint: supports, springs and the frame's kind."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analog.frame.model import schema
from analog.frame.model.frame import Frame
from analog.numerics.arrays import Array
from analog.numerics.geometry import SAME_DIRECTION, block_diagonal, cleaned, turned_axes
from analog.support.errors import InputError, look_up

NO_GRIP = 1e-13  # a sum of squared direction cosines that is mere round-off
NO_LEVER = 1e-26  # the same for arms, whose lengths are over the frame's size


@dataclass(frozen=True)
class Restraints:
    """Masks are shaped (nodes, 6) and refer to each joint's own axes, which are global unless something is skew."""

    axes: Array  # (nodes, 6, 6): global components to the joint's own
    flat: Array  # (6,): the directions that the frame's kind holds everywhere
    held: Array  # by a support or by the kind
    idle: Array  # rotations to which no member is attached; they read 0
    levered: Array  # rotations that would stretch a rigid member by its offset; they count among the sways
    spring_axes: Array  # (nodes, 6, 6)
    spring_rates: Array  # (nodes, 6), along the rows of spring_axes
    grounded: list[int]  # the joints that have a support or a spring
    ways: Array  # (nodes, 6): ±1 where a support can push only that way, and otherwise 0
    spring_ways: Array  # the same, along the rows of spring_axes
    leaks: Array | None = None  # (nodes, 6): weak springs in the place of supports that have lifted off

    @property
    def free(self) -> Array:
        return ~(self.held | self.idle)

    @property
    def turning(self) -> Array:
        """The free rotations that are the networks' terminals."""
        return self.free & ~self.levered & (np.arange(6) >= 3)

    @cached_property
    def springs(self) -> Array:
        """Each joint's 6×6 spring stiffness in global axes."""
        springs = self.spring_axes.mT @ (self.spring_rates[:, :, None] * self.spring_axes)
        return springs if self.leaks is None else springs + self.axes.mT @ (self.leaks[:, :, None] * self.axes)


def mask(directions: str | tuple[str, ...]) -> Array:
    """Six booleans for a support's word or a list of directions."""
    listed = schema.HELD_BY_SUPPORT[directions] if isinstance(directions, str) else directions
    return np.isin(schema.DIRECTIONS, [direction[-2:] for direction in listed])


def _ways(directions: str | tuple[str, ...], part: str) -> Array:
    """Six numbers: ±1 for a direction that is listed with that sign, and otherwise 0."""
    ways = np.zeros(6, dtype=int)
    for sign, key in ((each[0], each[1:]) for each in directions if each[0] in "+-"):
        if sum(each[-2:] == key for each in set(directions)) > 1:
            raise InputError(f"{part}: {key} is listed twice; keep {sign}{key} for one way, or {key} for both")
        ways[schema.DIRECTIONS.index(key)] = int(f"{sign}1")
    return ways


def restraints_of(frame: Frame, index: dict[str, int], grip: Array, levers: Array) -> Restraints:
    """The frame's restraints.

    `grip` is Σ a·aᵀ at each joint, over the axes a about which members resist it. `levers` is the same over the axes
    about which it would stretch a rigid member.
    """
    flat = mask(schema.HELD_BY_KIND[frame.kind, frame.up])
    axes, spring_axes = np.tile(np.eye(6), (2, len(index), 1, 1))
    held, rates = np.tile(flat, (len(index), 1)), np.zeros((len(index), 6))
    grounded, (ways, spring_ways) = set(), np.zeros((2, len(index), 6), dtype=int)
    for name, support in frame.supports.items():
        grounded.add(node := look_up(index, name, "node", f"support {name!r}"))
        ways[node] = _ways(support.hold, f"support {name!r}") * ~flat
        axes[node], held[node] = _support_axes(name, support, flat, ways[node])
    for name, spring in frame.springs.items():
        grounded.add(node := look_up(index, name, "node", f"spring {name!r}"))
        spring_axes[node] = block_diagonal(np.array([turned_axes(spring.angle, spring.tilt)] * 2))
        rates[node] = [getattr(spring, direction) for direction in schema.DIRECTIONS]
        spring_ways[node] = _ways(spring.one_way, f"spring {name!r}")
        for key in np.array(schema.DIRECTIONS)[(spring_ways[node] != 0) & (rates[node] == 0)]:
            raise InputError(f"spring {name!r}: one_way names {key}, which has no rate; give it one")
    sprung = spring_axes[:, 3:, 3:] * (rates[:, 3:, None] > 0)
    axes, idle = _idle_rotations(axes, held, grip + sprung.mT @ sprung)
    levered = np.pad(np.einsum("nij,njk,nik->ni", axes[:, 3:, 3:], levers, axes[:, 3:, 3:]), ((0, 0), (3, 0)))
    levered = (levered > NO_LEVER) & ~idle
    return Restraints(axes, flat, held, idle, levered, spring_axes, rates, sorted(grounded), ways, spring_ways)


def _support_axes(name: str, support: schema.Support, flat: Array, ways: Array) -> tuple[Array, Array]:
    """The joint's axes and all that is held in them. They stay global wherever that says the same."""
    if not (support.angle or support.tilt):
        return np.eye(6), mask(support.hold) | flat
    turned = turned_axes(support.angle, support.tilt)
    if ways.any():
        if turned[np.ix_(flat[:3], ~flat[:3])].any():
            raise InputError(
                f"support {name!r} acts one way, but is turned out of the frame's plane; remove its angle or tilt"
            )
        return block_diagonal(np.array([turned] * 2)), mask(support.hold) | flat
    triples = zip(mask(support.hold).reshape(2, 3), flat.reshape(2, 3), strict=True)
    axes, holds = zip(*(_triple_axes(turned, hold, own_flat) for hold, own_flat in triples), strict=True)
    return block_diagonal(np.array(axes)), np.concatenate(holds)


def _triple_axes(turned: Array, hold: Array, flat: Array) -> tuple[Array, Array]:
    """The same for the three translations or the three rotations."""
    directions = turned[hold] * ~flat  # what the frame's kind does not hold anyway
    along = directions.any(axis=0)
    if np.linalg.matrix_rank(directions, tol=SAME_DIRECTION) == along.sum():
        return np.eye(3), along | flat
    if np.array_equal(np.abs(turned[flat]).round(12), np.eye(3)[flat]):
        return turned, hold | flat
    first, second = np.flatnonzero(~flat)  # turned out of the frame's plane, it holds one direction in that plane
    axes, held = np.eye(3), directions[np.linalg.norm(directions, axis=1).argmax()]
    axes[second] = held / np.linalg.norm(held)
    axes[first] = np.cross(axes[(first + 1) % 3], axes[(first + 2) % 3])
    return cleaned(axes), flat | (np.arange(3) == second)


def _idle_rotations(axes: Array, held: Array, grip: Array) -> tuple[Array, Array]:
    """The joints' axes, turned where need be so that each idle rotation is one of them, and the mask of those."""
    axes, idle = axes.copy(), np.zeros_like(held)
    for node in np.flatnonzero(np.linalg.eigvalsh(grip)[:, 0] < NO_GRIP):
        loose = 3 + np.flatnonzero(~held[node, 3:])
        own = axes[node, loose, 3:]
        resistance = own @ grip[node] @ own.T
        sizes, directions = np.linalg.eigh(resistance)
        if np.sum(sizes < NO_GRIP) == np.sum(np.diag(resistance) < NO_GRIP):
            sizes = np.diag(resistance)
        else:
            axes[node, loose, 3:] = cleaned(directions.T @ own)
        idle[node, loose] = sizes < NO_GRIP
    return axes, idle
