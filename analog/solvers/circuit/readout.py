"""A solved frame's circuit, part by part, with every value and reading. Pictures of the circuit are drawn from this.

Readings have one entry for each column of the solution. Freedoms are in the joints' own axes, and polarities are those
of the two-stage decks.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array, largest
from analog.solvers.circuit.networks import Network, bodies_of, meter_signs, networks_of
from analog.solvers.circuit.pieces import Body, Piece, branches, significant
from analog.solvers.circuit.sways import Sways, find_sways, sway_names

SWAYS = "sways"  # the closed loop's side on which voltage is displacement, beside "x", "y" and "z"
QUIET = 100  # times what is negligible: a reading comes of several sums


class Node(NamedTuple):
    sign: int  # volts for each radian or unit of length; 0 at the ground
    volts: Array
    sway: str | None = None  # its name, if the node is one sway's own


class Port(NamedTuple):
    """Where a part meets a joint."""

    freedom: int
    end: int  # 0 at a member's start and on a spring, 1 at a member's end
    sign: int  # in a mirrored network it may be opposite to its node's, and then meets that node's image
    emf: Array  # the drop from the joint towards the part
    amperes: Array  # from the joint into the part


class Resistor(NamedTuple):
    role: Literal["arm", "leg", "twist", "branch"]
    ohms: float
    amperes: Array  # away from an arm's port or the first port; down a leg; with a branch's positive ratios
    ratios: tuple[float, ...] = ()  # a branch's volts for each volt at each port, through transformers
    emf: Array | None = None  # in series with a branch among the sways


class Part(NamedTuple):
    """A "star" has an arm for each port and may have a leg. A "link" joins translations, as a truss bar does."""

    kind: Literal["star", "twist", "coupled", "link"]
    member: int | None  # None for a spring
    ports: list[Port]
    resistors: list[Resistor]

    def is_in(self, network: str) -> bool:
        """Whether it has a port among the sways, or among the rotations about "x", "y" or "z"."""
        return any(network_of(port.freedom) == network for port in self.ports)


@dataclass(frozen=True)
class Readout:
    closed: bool  # whether it has truss bars or transformers, and so is shown with its sways as nodes
    networks: list[str]  # those that have parts, starting with the one that carries most
    mirrored: str  # the axes whose networks are built twice
    nodes: dict[int, Node]  # by freedom
    parts: list[Part]


def network_of(freedom: int) -> str:
    """The axis of a rotation, or `SWAYS`."""
    return SWAYS if freedom % 6 < 3 else "xyz"[freedom % 3]


def readout_of(solution: Solution, cases: int = 1) -> Readout:
    """The circuit in the solution's states. The first so many `cases` say which network carries most."""
    structure, columns = solution.structure, len(solution.loading.names)
    problem, restraints = Problem.of(structure, solution.loading), structure.restraints
    movements, forces = movement_sizes(solution), force_sizes(solution)
    moved = (restraints.axes @ solution.displacements).reshape(-1, columns)
    turned = np.where(restraints.turning.reshape(-1, 1), moved, 0.0)
    bodies = bodies_of(problem, moved - turned, np.eye(columns))
    networks = networks_of(problem, bodies, closed=False)
    pieces = [piece for network in networks for piece in network.pieces]
    parts = [_part(network, piece, turned) for network in networks for piece in network.pieces if len(piece.ports)]
    signs, nodes = meter_signs(problem, networks)[0], {}
    for joint, axis in np.argwhere(np.broadcast_to(~restraints.flat[3:], signs.shape)).tolist():
        freedom, sign = 6 * joint + 3 + axis, int(signs[joint, axis])
        nodes[freedom] = Node(sign, sign * significant(turned[freedom], QUIET * movements[freedom % 6]))
    if closed := bool(structure.truss.any()) or not all(piece.star for piece in pieces):
        nodes |= _sway_nodes(structure, find_sways(problem), significant(moved, QUIET * movements[0]))
        owned = defaultdict(list)
        for piece in pieces:
            owned[piece.body.tag].append(piece)
        for body in bodies:
            parts += _links(structure, body, owned[body.tag], moved)
    mirrored = "".join(network.axes for network in networks if network.polarities.odd)
    sways = [SWAYS] * any(network_of(freedom) == SWAYS and node.sign for freedom, node in nodes.items())
    shown = list(dict.fromkeys(_by_current(parts, cases) + sways))
    return Readout(closed, shown, mirrored, nodes, [_without_noise(part, movements, forces) for part in parts])


def movement_sizes(solution: Solution) -> Array:
    """Shaped (6, columns): how large a movement in each direction is, to tell it from round-off."""
    lever = solution.structure.lever
    return largest(solution.displacements / lever, (0, 1)) * lever


def force_sizes(solution: Solution) -> Array:
    """The same for the forces on member ends and joints."""
    lever, nodal = solution.structure.lever, solution.loading.nodal
    ends = solution.end_forces.reshape(2 * len(solution.end_forces), *nodal.shape[1:])
    return largest(np.concatenate([ends, nodal]) * lever, (0, 1)) / lever


def _without_noise(part: Part, movements: Array, forces: Array) -> Part:
    def quiet(values: Array, sizes: Array, port: Port) -> Array:
        return significant(values, QUIET * sizes[port.freedom % 6])

    ports = [p._replace(emf=quiet(p.emf, movements, p), amperes=quiet(p.amperes, forces, p)) for p in part.ports]
    resistors = [each._replace(amperes=quiet(each.amperes, forces, ports[0])) for each in part.resistors]
    return part._replace(ports=ports, resistors=resistors)


def _by_current(parts: list[Part], cases: int) -> list[str]:
    """A force is no match for a moment, so the sways come last."""
    peaks: dict[str, float] = {}
    for port in (port for part in parts for port in part.ports):
        network = network_of(port.freedom)
        peaks[network] = max(peaks.get(network, 0.0), largest(port.amperes[:cases]))
    return sorted(peaks, key=lambda network: (network == SWAYS, -peaks[network], network))


def _part(network: Network, piece: Piece, turned: Array) -> Part:
    signs = np.array(network.port_signs(piece)[0])[:, None]
    volts, emfs = signs * turned[piece.freedoms], signs * piece.emfs
    amperes = signs * (piece.conductance @ turned[piece.freedoms] + piece.body.held_forces[piece.ports])
    inner = amperes + signs * piece.torques
    ports = list(map(Port, piece.freedoms, (piece.ports // 6).tolist(), signs[:, 0].tolist(), emfs, amperes))
    if piece.star is None:
        conductance = piece.conductance * (signs @ signs.T)
        resistors = [
            Resistor("branch", ohms, ratios @ (volts - emfs) / ohms, tuple(ratios))
            for ratios, ohms in branches(conductance, np.diag(conductance))
        ]
        return Part("coupled", piece.body.member, ports, resistors)
    if piece.star.leg == np.inf:
        return Part("twist", piece.body.member, ports, [Resistor("twist", piece.star.arms[0], inner[0])])
    arms = [Resistor("arm", ohms, current) for ohms, current in zip(piece.star.arms, inner, strict=True)]
    legs = [Resistor("leg", piece.star.leg, inner.sum(axis=0))] if piece.star.leg else []
    return Part("star", piece.body.member, ports, arms + legs)


def _sway_nodes(structure: Structure, sways: Sways, moved: Array) -> dict[int, Node]:
    """A node for each translation. Joints that move together share a sway's node; others follow several sways."""
    names, shapes, nodes = sway_names(structure, sways), sways.shapes.tocsr(), {}
    for freedom in np.flatnonzero(np.tile(_translations(structure), len(structure.nodes))).tolist():
        row = slice(*shapes.indptr[freedom : freedom + 2])
        shares = shapes.data[row]
        own = names[shapes.indices[row][0]] if len(shares) == 1 and np.isclose(shares[0], 1) else None
        nodes[freedom] = Node(int(shares.any()), moved[freedom], own)
    return nodes


def _links(structure: Structure, body: Body, pieces: list[Piece], moved: Array) -> Iterator[Part]:
    """What the body's pieces leave of its stiffness, the Schur complement, as resistors between its translations."""
    own = np.flatnonzero(np.tile(_translations(structure), len(body.freedoms) // 6))
    direct, forces = body.stiffness[np.ix_(own, own)], body.held_forces[own]
    sizes = np.where(np.diag(direct) > 0, np.diag(direct), 1.0)
    for piece in pieces:
        coupling = body.stiffness[np.ix_(own, piece.ports)]
        direct = direct - coupling @ piece.flexibility @ coupling.T
        forces = forces + coupling @ piece.emfs
    if not (found := branches(direct, sizes)):
        return
    ratios, ohms = np.array([branch.weights for branch in found]), np.array([branch.ohms for branch in found])
    if len(found) == 1 and body.member is not None:
        ratios, ohms = _as_a_bar(structure, body.member, own, ratios, ohms)
    used = ratios.any(axis=0)
    ratios, own, forces = ratios[:, used], own[used], forces[used]
    amperes, volts = np.linalg.lstsq(ratios.T, forces)[0], moved[body.freedoms[own]]
    emfs = significant(ratios @ volts - ohms[:, None] * amperes, 1e3 * np.abs(ratios) @ np.abs(volts))
    ports = [
        Port(int(body.freedoms[k]), int(k // 6), 1, np.zeros_like(current), current)
        for k, current in zip(own, ratios.T @ amperes, strict=True)
    ]
    resistors = [Resistor("branch", *each) for each in zip(ohms, amperes, map(tuple, ratios), emfs, strict=True)]
    yield Part("link", body.member, ports, resistors)


def _as_a_bar(structure: Structure, member: int, own: Array, ratios: Array, ohms: Array) -> tuple[Array, Array]:
    """A lone branch, with direction cosines for ratios: a bar's resistor is then l/EA, and carries its tension."""
    ends = structure.ends[member]
    chord = np.pad(np.diff(structure.points[ends], axis=0)[0], (0, 3))
    lengthening = (structure.restraints.axes[ends] @ chord * [[-1], [1]]).ravel()[own]
    turns = np.copysign(np.linalg.norm(ratios) / np.sqrt(2), ratios[0] @ lengthening)
    return ratios / turns, ohms / turns**2


def _translations(structure: Structure) -> Array:
    """Which of a joint's six freedoms are translations that the frame's kind allows."""
    return np.pad(~structure.restraints.flat[:3], (0, 3))
