"""Finding a mechanism from geometry alone, so that neither units nor stiffnesses can hide or mimic one.

Joints linked by members without releases move as one rigid body, and each member with a release is a body of its own.
Hinges, supports, springs and foundations are linear conditions on the bodies' motions. A motion that meets them all
is a mechanism.
"""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from analog.frame.model.schema import DIRECTIONS
from analog.frame.structure.connections import attached
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array, Sparse, components, largest, scatter
from analog.numerics.factorisation import DENSE_SIZE, symmetric_lu
from analog.numerics.geometry import SAME_DIRECTION, block_diagonal, cross_matrix
from analog.support.errors import MechanismError, listing

VISIBLE = 1e-5  # of the largest movement in a mechanism
PIN_JOINTED = 'for a pin-jointed truss, remove the releases and give every bar type = "truss"'


class Mechanism(NamedTuple):
    motion: Array  # (nodes, 6), of any size; a translation is over the frame's size
    members: list[str]  # the hinged ones that move


def check_stable(structure: Structure) -> None:
    """Refuse a frame that can move without straining, saying which joints move and how."""
    if (spinning := np.flatnonzero(structure.straight & structure.released[:, 3] & structure.released[:, 9])).size:
        raise MechanismError(
            f"the frame is a mechanism: member {structure.bars[spinning[0]].name!r} has rx released at both ends and"
            " can spin about its axis; release rx at one end only, which frees it of torque just the same;"
            f" {PIN_JOINTED}"
        )
    if mechanism := mechanism_of(structure):
        raise MechanismError(_describe(structure, *mechanism))


def mechanism_of(structure: Structure) -> Mechanism | None:
    """One way in which the frame can move without straining, if there is any."""
    bedded = np.array([bar.foundation > 0 for bar in structure.bars])
    is_body = structure.released.any(axis=1) | (bedded & structure.arms.any(axis=(1, 2)))
    hinged = np.flatnonzero(is_body)
    joints, arm_tips, member_ends = _motions(structure, hinged)
    grounding = _grounding(structure, np.flatnonzero(bedded & ~is_body)) @ joints
    conditions = sparse.vstack([grounding, *_hinges(structure, hinged, bedded[hinged], arm_tips, member_ends)])
    motion = _least_resisted(conditions.tocsr())
    if np.linalg.norm(conditions @ motion) >= SAME_DIRECTION:
        return None
    moving = largest((member_ends @ motion).reshape(-1, 12), axis=1) > VISIBLE * largest(motion)
    members = [structure.bars[member].name for member in hinged[moving]]
    return Mechanism((joints @ motion).reshape(-1, 6) / largest(motion), members)


def _motions(structure: Structure, hinged: Array) -> tuple[Sparse, Sparse, Sparse]:
    """From the bodies' motions to those of the joints, and of the hinged members' arms' tips and own ends."""
    body = components(len(structure.nodes), np.delete(structure.ends, hinged, axis=0))
    centres = np.column_stack([np.bincount(body, along) for along in structure.points.T]) / np.bincount(body)[:, None]
    member_bodies = len(centres) + np.arange(len(hinged))
    all_centres = np.vstack([centres, structure.points[structure.ends[hinged]].mean(axis=1)])

    def carried_by(bodies: Array, points: Array) -> Sparse:
        blocks = np.tile(np.eye(6), (len(points), 1, 1))
        blocks[:, :3, 3:] = -cross_matrix((points - all_centres[bodies]) / structure.size)
        rows = np.arange(6 * len(points)).reshape(-1, 6)
        return scatter(blocks, rows, 6 * bodies[:, None] + np.arange(6), (rows.size, 6 * len(all_centres)))

    met, arms = structure.ends[hinged].ravel(), structure.arms[hinged, :, None] @ structure.end_axes[hinged]
    tips = structure.points[met] + arms.reshape(-1, 3)
    return carried_by(body, structure.points), carried_by(body[met], tips), carried_by(member_bodies.repeat(2), tips)


def _grounding(structure: Structure, bedded: Array) -> Sparse:
    """One row for each direction in which the ground resists a joint."""
    restraints = structure.restraints
    pressed = np.pad(structure.end_axes[bedded, :, 2].reshape(-1, 3), ((0, 0), (0, 3)))
    held, sprung = np.nonzero(~restraints.free), np.nonzero(restraints.spring_rates)
    directions = np.vstack([restraints.axes[held], restraints.spring_axes[sprung], pressed])
    joints = np.concatenate([held[0], sprung[0], structure.ends[bedded].ravel()])
    return _rows(directions, joints, len(structure.nodes))


def _hinges(structure: Structure, hinged: Array, bedded: Array, arm_tips: Sparse, member_ends: Sparse) -> list[Sparse]:
    """Rows for what each hinged member's ends share with their joints, for its bed, and for a loose bar's spin."""
    holding = attached(structure.bars, structure.released)[hinged].reshape(-1, 6)
    axes = block_diagonal(structure.end_axes[hinged].reshape(-1, 1, 3, 3).repeat(2, axis=1))
    grounded = np.zeros_like(holding)
    grounded[:, 2], grounded[:, 3] = bedded.repeat(2), structure.straight[hinged].repeat(2) & ~holding[:, 3]
    return [
        _rows(axes[mask], np.nonzero(mask)[0], len(axes)) @ motion
        for mask, motion in ((holding, member_ends - arm_tips), (grounded, member_ends))
    ]


def _rows(directions: Array, owners: Array, count: int) -> Sparse:
    rows = np.arange(len(owners))[:, None]
    return scatter(directions[:, None], rows, 6 * owners[:, None] + np.arange(6), (len(owners), 6 * count))


def _least_resisted(conditions: Sparse) -> Array:
    """The unit motion that breaks the conditions least."""
    normal = conditions.T @ conditions
    size = normal.shape[0]
    if size <= DENSE_SIZE:
        return np.linalg.eigh(normal.toarray())[1][:, 0]
    solve = symmetric_lu(normal + sparse.diags_array(1e-14 * (normal.diagonal() + 1))).solve
    motion = np.random.default_rng(0).standard_normal(size)
    for _ in range(12):  # inverse iteration
        motion = solve(motion)
        motion /= np.linalg.norm(motion)
    return motion


def _describe(structure: Structure, motion: Array, members: list[str]) -> str:
    alike: dict[str, list[str]] = {}
    for joint in np.argsort(-largest(motion[:, :3], axis=1).round(6), kind="stable"):
        if directions := ", ".join(np.array(DIRECTIONS)[np.abs(motion[joint]) > VISIBLE]):
            alike.setdefault(directions, []).append(structure.nodes[joint])
    moves = [f"{listing(names)} can move in {directions}" for directions, names in list(alike.items())[:4]]
    if not moves:
        return f"the frame is a mechanism: member {listing(members)} can swing or slide freely; remove a release"
    remedy = _remedy(structure, motion)
    return f"the frame is a mechanism: joint {'; '.join(moves)} without straining any member; {remedy}"


def _remedy(structure: Structure, motion: Array) -> str:
    moving = largest(motion, axis=1) > VISIBLE
    if (unused := np.setdiff1d(np.flatnonzero(moving), structure.ends)).size:
        return f"no member ends at {structure.nodes[unused[0]]!r}, so join it to the frame or remove it"
    twist = np.einsum("mi,mi->m", motion[structure.ends[:, 0], 3:], structure.end_axes[:, 0, 0])
    spinning = np.flatnonzero(structure.straight & moving[structure.ends].all(axis=1) & (np.abs(twist) > VISIBLE))
    if largest(motion[:, :3]) > VISIBLE or not spinning.size:
        has_hinges = structure.released[~structure.truss].any()
        return (
            "add a support or a member, or remove a release or a hinge" if has_hinges else "add a support or a member"
        )
    spins = f"member {listing(structure.bars[member].name for member in spinning)} can spin about its own axis"
    if len(spinning) > 1 and structure.released[spinning][:, [4, 5, 10, 11]].all():
        return f"{spins}; {PIN_JOINTED}"
    nearest = DIRECTIONS[3 + np.abs(structure.end_axes[spinning[0], 0, 0]).argmax()]
    return f"{spins}; hold {nearest} at one of its supports, or join a member to it from the side"
