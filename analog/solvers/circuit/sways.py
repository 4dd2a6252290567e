"""The ways in which the joints can translate while the rigid members keep their length.

The paper finds them by eye, as in (4.1): joints that members link along an axis move together along it. Each such
group that no support holds is a sway Δ, and gets an imaginary prop. Skew members tie groups to one another.
So does a member that is offset to one side, since it stretches when its joint turns: that rotation is then a group too.

Freedoms here are in each joint's own axes, and joint j owns the six from 6j.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from analog.frame.problem.problem import Problem, imposed_size, refuse_stretch
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array, Sparse, components, diagonal_matrix, scatter
from analog.numerics.geometry import ROUND_OFF, SAME_DIRECTION

PROP_NAMES = ("x", "y", "z", "rx", "ry", "rz")


@dataclass(frozen=True)
class Sways:
    """Every translation that the frame allows is `imposed + shapes @ Δ`."""

    shapes: Sparse  # (freedoms, sways): the movements for a unit of each sway
    props: Array  # (sways,): the freedom at which each is propped and measured
    imposed: Array  # (freedoms, columns): what settlements and temperature move while the props hold
    stretch: Sparse  # (rigid members, freedoms): each one's change of length


class _Ties(NamedTuple):
    """The groups move by `offsets + following @ Δ`, where Δ are the movements of the independent ones."""

    independent: Array  # (groups,), a mask
    following: Sparse  # (groups, sways)
    offsets: Array  # (groups, columns)


def find_sways(problem: Problem) -> Sways:
    """The frame's sways, or an error if an imposed movement would stretch a rigid member."""
    structure = problem.structure
    stretch = _stretch(structure)  # (rigid members, freedoms)
    elongation = problem.elements.elongation[structure.rigid]  # (rigid members, columns), from temperature
    along_an_axis = (np.diff(stretch.indptr) == 2) & (stretch.sum(axis=1) == 0)  # its row holds only −1 and +1
    shapes, props, imposed = _groups(problem, stretch[along_an_axis], elongation[along_an_axis])
    if not along_an_axis.all():
        skew = stretch[~along_an_axis]
        per_length = diagonal_matrix(np.where(props % 6 < 3, 1.0, 1 / structure.size))
        ties = _tie(skew @ shapes @ per_length, elongation[~along_an_axis] - skew @ imposed)
        shapes = shapes @ per_length
        unit = diagonal_matrix(1 / per_length.diagonal()[ties.independent])
        imposed = imposed + shapes @ ties.offsets
        shapes, props = shapes @ ties.following @ unit, props[ties.independent]
    misfit = np.abs(stretch @ imposed - elongation)  # (rigid members, columns)
    largest_imposed = imposed_size(problem)
    for row, column in np.argwhere(misfit > SAME_DIRECTION * largest_imposed):
        refuse_stretch(problem, np.flatnonzero(structure.rigid)[row], column)
    return Sways(shapes.tocsc(), props, imposed, stretch)


def sway_names(structure: Structure, sways: Sways) -> list[str]:
    """Each sway's name: the joint and the axis of its prop, as in "5:x"; or "5:ry" for a rotation."""
    return [f"{structure.nodes[prop // 6]}:{PROP_NAMES[prop % 6]}" for prop in sways.props]


def sway_joints(structure: Structure, sways: Sways) -> list[list[str]]:
    """The joints that each sway moves."""
    moved = np.split(sways.shapes.indices // 6, sways.shapes.indptr[1:])[:-1]
    return [[structure.nodes[joint] for joint in np.unique(joints)] for joints in moved]


def _stretch(structure: Structure) -> Sparse:
    """A rigid member lengthens by e·(u at its end − u at its start), with e the unit vector along it."""
    joint_axes = structure.restraints.axes[structure.ends[structure.rigid]]  # (members, 2, 6, 6)
    cosines = (joint_axes @ structure.lengthening.reshape(-1, 2, 6, 1)).reshape(-1, 1, 12)
    rows = np.arange(len(cosines))[:, None]
    return scatter(cosines, rows, structure.freedoms[structure.rigid], (len(rows), 6 * len(structure.nodes)))


def _groups(problem: Problem, links: Sparse, elongation: Array) -> tuple[Sparse, Array, Array]:
    """The `shapes`, `props` and `imposed` of the groups that the links make: the equalities (4.1).

    `links` holds the rows of `stretch` for the members that lie along an axis.
    """
    restraints = problem.structure.restraints
    held, pairs = restraints.held.ravel(), links.indices.reshape(-1, 2)
    group = components(len(held), pairs)
    movable = (np.arange(len(held)) % 6 < 3) | restraints.levered.ravel()
    moved = np.flatnonzero(movable & ~np.isin(group, group[held]))
    _, first, by_sway = np.unique(group[moved], return_index=True, return_inverse=True)
    shapes, props = (
        sparse.csr_array((np.ones(len(moved)), (moved, by_sway)), shape=(len(held), len(first))),
        moved[first],
    )

    imposed = (restraints.axes @ problem.loading.settlements).reshape(len(held), -1)
    if imposed.any() or elongation.any():  # each passes from joint to joint, from the supports or from the prop
        import networkx as nx

        graph = nx.Graph((*pair, {"row": row}) for row, pair in enumerate(pairs.tolist()))
        graph.add_edges_from(("known", freedom) for freedom in [*np.flatnonzero(held).tolist(), *props.tolist()])
        for known, reached in nx.bfs_edges(graph, "known"):
            if known != "known":
                row = graph.edges[known, reached]["row"]
                imposed[reached] = imposed[known] + elongation[row] / links[row, reached]
    return shapes, props, imposed


def _tie(conditions: Sparse, wanted: Array) -> _Ties:
    """Solve `conditions @ groups = wanted`, shaped (skew members, groups) and (skew members, columns).

    Each cluster of groups that skew members tie together is solved by itself, by QR with column pivoting.
    """
    from scipy.linalg import qr, solve_triangular

    count = conditions.shape[1]
    following = sparse.eye_array(count, format="lil")
    offsets = np.zeros((count, wanted.shape[1]))
    independent = np.ones(count, dtype=bool)
    conditions = conditions.tocsc()
    clusters = components(count, np.column_stack((abs(conditions).T @ abs(conditions)).nonzero()))
    for number in np.unique(clusters[np.diff(conditions.indptr) > 0]):
        cluster = np.flatnonzero(clusters == number)
        rows = np.unique(conditions[:, cluster].indices)
        Q, R, order = qr(conditions[:, cluster][rows].toarray(), mode="economic", pivoting=True)
        if rank := np.count_nonzero(np.abs(np.diag(R)) > SAME_DIRECTION):
            followers, leaders = cluster[order[:rank]], cluster[order[rank:]]
            shares = -solve_triangular(R[:rank, :rank], R[:rank, rank:])  # (followers, leaders)
            following[np.ix_(followers, leaders)] = np.where(np.abs(shares) > ROUND_OFF, shares, 0.0)
            offsets[followers] = solve_triangular(R[:rank, :rank], Q[:, :rank].T @ wanted[rows])
            independent[followers] = False
    return _Ties(independent, following.tocsc()[:, independent], offsets)
