"""A solved frame's circuit, part by part, with every value and reading. Pictures of the circuit are drawn from this.

Readings have one entry for each column of the solution. Freedoms are in the joints' own axes, and polarities are those
of the two-stage decks.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from math import isclose
from typing import Literal, NamedTuple

import numpy as np

from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array, indices_by_size, largest
from analog.solvers.circuit.networks import Network, bodies_of, joint_signs, networks_of
from analog.solvers.circuit.pieces import Body, Piece, branches, emfs_of, significant, torques_of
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
    structure = solution.structure
    restraints = structure.restraints
    problem = Problem.of(structure, solution.loading)
    columns = len(solution.loading.names)
    movements, forces = movement_sizes(solution), force_sizes(solution)
    moved = (restraints.axes @ solution.displacements).reshape(-1, columns)
    turned = np.where(restraints.turning.reshape(-1, 1), moved, 0.0)

    bodies = bodies_of(problem, moved - turned, np.eye(columns))
    networks = networks_of(problem, bodies, closed=False)
    pieces = [piece for network in networks for piece in network.pieces]
    parts = [part for network in networks for part in _parts(network, turned)]
    nodes = _rotation_nodes(structure, joint_signs(problem, networks), turned, movements)

    closed = bool(structure.truss.any()) or not all(piece.star for piece in pieces)
    if closed:
        nodes |= _sway_nodes(structure, find_sways(problem), significant(moved, QUIET * movements[0]))
        owned = defaultdict(list)
        for piece in pieces:
            owned[piece.body.tag].append(piece)
        for body in bodies:
            parts += _links(structure, body, owned[body.tag], moved)

    mirrored = "".join(network.axes for network in networks if network.polarities.odd)
    shown = _by_current(parts, cases)
    if SWAYS not in shown and any(network_of(freedom) == SWAYS and node.sign for freedom, node in nodes.items()):
        shown.append(SWAYS)
    return Readout(closed, shown, mirrored, nodes, _without_noise(parts, movements, forces))


def movement_sizes(solution: Solution) -> Array:
    """Shaped (6, columns): how large a movement in each direction is, to tell it from round-off."""
    lever = solution.structure.lever
    return largest(solution.displacements / lever, (0, 1)) * lever


def force_sizes(solution: Solution) -> Array:
    """The same for the forces on member ends and joints."""
    lever, nodal = solution.structure.lever, solution.loading.nodal
    ends = solution.end_forces.reshape(2 * len(solution.end_forces), *nodal.shape[1:])
    return largest(np.concatenate([ends, nodal]) * lever, (0, 1)) / lever


def _without_noise(parts: list[Part], movements: Array, forces: Array) -> list[Part]:
    """With zeros for the readings that are round-off. A resistor's current is judged as its part's first port's is."""

    def quiet(readings: list[Array], freedoms: list[int], sizes: Array) -> Iterator[Array]:
        stacked = np.array(readings).reshape(-1, sizes.shape[1])
        return iter(significant(stacked, QUIET * sizes[np.array(freedoms, dtype=int) % 6]))

    ports = [port for part in parts for port in part.ports]
    freedoms = [port.freedom for port in ports]
    emfs = quiet([port.emf for port in ports], freedoms, movements)
    into_ports = quiet([port.amperes for port in ports], freedoms, forces)
    through_resistors = quiet(
        [resistor.amperes for part in parts for resistor in part.resistors],
        [part.ports[0].freedom for part in parts for _ in part.resistors],
        forces,
    )
    return [
        Part(
            part.kind,
            part.member,
            [Port(port.freedom, port.end, port.sign, next(emfs), next(into_ports)) for port in part.ports],
            [Resistor(each.role, each.ohms, next(through_resistors), each.ratios, each.emf) for each in part.resistors],
        )
        for part in parts
    ]


def _by_current(parts: list[Part], cases: int) -> list[str]:
    """A force is no match for a moment, so the sways come last."""
    currents = defaultdict(list)
    for part in parts:
        for port in part.ports:
            currents[network_of(port.freedom)].append(port.amperes)
    peaks = {network: largest(np.array(amperes)[:, :cases]) for network, amperes in currents.items()}
    return sorted(peaks, key=lambda network: (network == SWAYS, -peaks[network], network))


def _parts(network: Network, turned: Array) -> list[Part]:
    """One for each piece that has ports, in their order."""
    pieces = [piece for piece in network.pieces if len(piece.ports)]
    parts: dict[int, Part] = {}
    for alike in indices_by_size(len(piece.ports) for piece in pieces):
        parts.update(zip(alike, _alike_parts(network, [pieces[k] for k in alike], turned), strict=True))
    return [parts[k] for k in range(len(pieces))]


def _alike_parts(network: Network, pieces: list[Piece], turned: Array) -> Iterator[Part]:
    """For pieces with equally many ports, whose readings are worked out at once, as (pieces, ports, columns)."""
    conductances = np.array([piece.conductance for piece in pieces])
    flexibilities = np.array([piece.flexibility for piece in pieces])
    held = np.array([piece.held_forces for piece in pieces])
    rotations = turned[np.array([piece.freedoms for piece in pieces])]
    port_signs = [network.port_signs(piece)[0] for piece in pieces]
    signs = np.array(port_signs)[..., None]

    emfs = signs * emfs_of(flexibilities, held)
    amperes = signs * (conductances @ rotations + held)
    inner_volts = signs * rotations - emfs
    inner_amperes = amperes + signs * torques_of(conductances, flexibilities, held)
    for k, piece in enumerate(pieces):
        ports = [
            Port(freedom, port // 6, port_signs[k][j], emfs[k, j], amperes[k, j])
            for j, (freedom, port) in enumerate(zip(piece.freedoms, piece.ports.tolist(), strict=True))
        ]
        yield _part(piece, ports, inner_volts[k], inner_amperes[k])


def _part(piece: Piece, ports: list[Port], volts: Array, amperes: Array) -> Part:
    """The `volts` and `amperes` are those behind the ports' sources, shaped (ports, columns)."""
    member, star = piece.body.member, piece.star
    if star is None:
        signs = [port.sign for port in ports]
        conductance = piece.conductance * np.outer(signs, signs)
        resistors = [
            Resistor("branch", ohms, ratios @ volts / ohms, tuple(ratios))
            for ratios, ohms in branches(conductance, np.diag(conductance))
        ]
        return Part("coupled", member, ports, resistors)
    if star.leg == np.inf:
        return Part("twist", member, ports, [Resistor("twist", star.arms[0], amperes[0])])
    arms = [Resistor("arm", ohms, amperes[k]) for k, ohms in enumerate(star.arms)]
    legs = [Resistor("leg", star.leg, amperes.sum(axis=0))] if star.leg else []
    return Part("star", member, ports, arms + legs)


def _rotation_nodes(structure: Structure, signs: Array, turned: Array, movements: Array) -> dict[int, Node]:
    """A node for each rotation that the frame's kind allows. `signs` is shaped (joints, 3)."""
    rotations = turned.reshape(len(signs), 6, -1)[:, 3:]
    volts = signs[..., None] * significant(rotations, QUIET * movements[3:])
    axes = np.flatnonzero(~structure.restraints.flat[3:]).tolist()
    return {
        6 * joint + 3 + axis: Node(int(signs[joint, axis]), volts[joint, axis])
        for joint in range(len(signs))
        for axis in axes
    }


def _sway_nodes(structure: Structure, sways: Sways, moved: Array) -> dict[int, Node]:
    """A node for each translation. Joints that move together share a sway's node; others follow several sways."""
    names = sway_names(structure, sways)
    shapes = sways.shapes.tocsr()
    nodes = {}
    for freedom in np.flatnonzero(_translations(structure, np.arange(len(moved)))).tolist():
        row = slice(*shapes.indptr[freedom : freedom + 2])
        shares = shapes.data[row]
        own = names[shapes.indices[row][0]] if len(shares) == 1 and isclose(shares[0], 1, rel_tol=1e-5) else None
        nodes[freedom] = Node(int(shares.any()), moved[freedom], own)
    return nodes


def _links(structure: Structure, body: Body, pieces: list[Piece], moved: Array) -> Iterator[Part]:
    """What the body's pieces leave of its stiffness, the Schur complement, as resistors between its translations."""
    own = np.flatnonzero(_translations(structure, body.freedoms))
    rows = body.stiffness[own]
    direct, couplings = rows[:, own], [(rows[:, piece.ports], piece) for piece in pieces]
    sizes = np.where(direct.diagonal() > 0, direct.diagonal(), 1.0)
    for coupling, piece in couplings:
        direct = direct - coupling @ piece.flexibility @ coupling.T
    if not (found := branches(direct, sizes)):
        return
    forces = sum((coupling @ piece.emfs for coupling, piece in couplings), body.held_forces[own])
    ratios = np.array([branch.weights for branch in found])
    ohms = np.array([branch.ohms for branch in found])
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
    """A single branch, with direction cosines for ratios: a bar's resistor is then l/EA, and carries its tension."""
    ends = structure.ends[member]
    start, end = structure.points[ends]
    lengthening = (structure.restraints.axes[ends, :, :3] @ (end - start) * [[-1], [1]]).ravel()[own]
    turns = np.copysign(np.linalg.norm(ratios) / np.sqrt(2), ratios[0] @ lengthening)
    return ratios / turns, ohms / turns**2


def _translations(structure: Structure, freedoms: Array) -> Array:
    """Which of the freedoms are translations that the frame's kind allows."""
    directions = freedoms % 6
    return (directions < 3) & ~structure.restraints.flat[directions]
