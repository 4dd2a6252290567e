"""A frame's networks as in the paper's section 3: their pieces, and the polarity of every terminal and port."""

from dataclasses import dataclass, replace

import networkx as nx
import numpy as np

from analog.frame.problem.problem import Problem
from analog.numerics.arrays import Array
from analog.solvers.circuit.analogy import member_blocks, spring_blocks, to_joint_axes
from analog.solvers.circuit.pieces import Body, Piece, pieces_of, significant
from analog.solvers.circuit.polarity import Polarities, two_colour
from analog.support.names import file_names


@dataclass(frozen=True)
class Network:
    axes: str  # such as "y", or "xz" where members tie two together
    pieces: list[Piece]
    polarities: Polarities

    def port_signs(self, piece: Piece) -> list[list[int]]:
        """The polarity of each port, for each copy of the piece: a doubled network has two."""
        terminal_signs = self.polarities.signs
        if piece.star is None:  # transformers can be wound either way
            return [[terminal_signs.get(freedom, 1) for freedom in piece.freedoms]]
        relative = [1, piece.star.relation][: len(piece.ports)]
        for freedom, own in zip(piece.freedoms, relative, strict=True):
            if freedom in terminal_signs:  # this port takes its terminal's sign, and the other follows
                return [[sign * own * other for other in relative] for sign in self.polarities.doubled(freedom)]
        return [relative]


def bodies_of(problem: Problem, moved: Array, loads: Array) -> list[Body]:
    """The members and then the springs, with a setting for each column of the two arrays.

    `moved`, shaped (freedoms, settings), holds the imposed movements, from which the EMFs θ come. `loads`, shaped
    (columns, settings), says how much of each load column is on, and gives the EMFs φ⁰.
    """
    structure = problem.structure
    blocks, springs = member_blocks(problem), spring_blocks(problem)
    fixed_end = to_joint_axes(problem) @ problem.elements.fixed_end  # (members, 12, columns)

    levering = set(np.flatnonzero(structure.rigid & structure.arms[..., 1:].any(axis=(1, 2))).tolist())

    def body(tag: str, label: str, member: int | None, freedoms: Array, K: Array) -> Body:
        from_movement = K @ moved[freedoms]
        from_loads = 0.0 if member is None else fixed_end[member] @ loads
        held_forces = significant(from_movement + from_loads, np.abs(K) @ np.abs(moved[freedoms]))
        return Body(tag, label, member, freedoms, K, held_forces, member in levering)

    names = list(structure.member_index)
    members = [
        body(
            f"m_{tag}",
            f"{'truss bar' if structure.truss[k] else 'member'} {names[k]!r}",
            k,
            structure.freedoms[k],
            blocks[k],
        )
        for k, tag in enumerate(file_names(names))
    ]
    return members + [
        body(f"k_{tag}", f"spring at {structure.nodes[k]!r}", None, 6 * k + np.arange(6), springs[k])
        for k, tag in enumerate(file_names(structure.nodes))
        if springs[k].any()
    ]


def networks_of(problem: Problem, bodies: list[Body], closed: bool) -> list[Network]:
    """One network for each axis or set of tied axes, or the one that the closed loop has."""
    restraints = problem.structure.restraints
    is_terminal = restraints.turning.ravel()
    pieces = pieces_of(bodies, ~restraints.flat[3:], is_terminal)
    axes_tied = nx.Graph({(piece.freedoms[0] % 3, freedom % 3) for piece in pieces for freedom in piece.freedoms})
    sets_of_axes = [[0, 1, 2]] if closed else sorted(map(sorted, nx.connected_components(axes_tied)))
    networks = []
    for axes in sets_of_axes:
        own_pieces = [piece for piece in pieces if piece.freedoms[0] % 3 in axes]
        built, polarities = _polarised(own_pieces, is_terminal, closed)
        networks.append(Network("".join("xyz"[axis] for axis in axes), built, polarities))
    return networks


def loaded_networks(problem: Problem, closed: bool) -> list[Network]:
    """The networks under their loads alone, for when only their layout and polarities matter."""
    columns = len(problem.loading.names)
    at_rest = np.zeros((problem.structure.restraints.held.size, columns))
    return networks_of(problem, bodies_of(problem, at_rest, np.eye(columns)), closed)


def meter_signs(problem: Problem, networks: list[Network]) -> tuple[Array, Array]:
    """Volts per radian at each joint, (nodes, 3), and amperes per unit moment at each member end, (members, 2, 3).

    They are 0 where the decks have no such node or ammeter.
    """
    ends = np.zeros((len(problem.structure.bars), 2, 3), dtype=int)
    for network in networks:
        for piece in network.pieces:
            if piece.body.member is not None and not piece.body.levers:
                ends[piece.body.member, piece.ports // 6, piece.ports % 3] = network.port_signs(piece)[0]
    return joint_signs(problem, networks), ends


def joint_signs(problem: Problem, networks: list[Network]) -> Array:
    """The first of those alone."""
    joints = np.zeros((len(problem.structure.nodes), 3), dtype=int)
    for network in networks:
        for freedom in network.polarities.signs:
            joints[freedom // 6, freedom % 3] = network.polarities.doubled(freedom)[0]
    return joints


def _polarised(pieces: list[Piece], is_terminal: Array, closed: bool) -> tuple[list[Piece], Polarities]:
    """The pieces as they must be built, and the polarities.

    An odd network is built twice over if that keeps it passive. Among transformers, one more is the lesser cost.
    """
    terminals = sorted({freedom for piece in pieces for freedom in piece.freedoms if is_terminal[freedom]})
    links = {
        number: (piece.freedoms[0], piece.freedoms[1], piece.star.relation)
        for number, piece in enumerate(pieces)
        if piece.star and len(piece.freedoms) == 2 and all(is_terminal[freedom] for freedom in piece.freedoms)
    }
    polarities = two_colour(terminals, links.values())
    if not closed and all(piece.star for piece in pieces):
        return pieces, polarities
    signs = polarities.signs
    crossed = {
        number for number, (first, second, relation) in links.items() if signs[first] * signs[second] != relation
    }
    rebuilt = [replace(piece, star=None) if number in crossed else piece for number, piece in enumerate(pieces)]
    return rebuilt, Polarities(signs, set())
