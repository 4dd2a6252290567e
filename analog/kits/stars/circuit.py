"""The paper's circuit for one load case, in stage one and in each phase, with EMFs for its only sources.

By virtual work, the force on a prop is Σ θ·M over the member ends, with θ the EMFs of its own phase, plus a constant:
the loads along its sway, and the forces of braces and springs. Taking it from the currents M, rather than from the
joints' voltages, keeps the parts' errors from being magnified where freeing the joints softens the frame much.
"""

from dataclasses import dataclass
from typing import NamedTuple, NoReturn

import networkx as nx
import numpy as np

from analog.frame.problem.problem import Problem
from analog.kits.stars.joint_moments import is_twisted, known_moments, outlets
from analog.numerics.arrays import Array, largest
from analog.solvers.circuit.networks import Network, bodies_of, networks_of
from analog.solvers.circuit.pieces import Body, Piece, emfs_of, significant
from analog.solvers.circuit.sways import find_sways, sway_names
from analog.support.errors import InputError

STAGE_ONE = 0
WIDEST_RANGE = 1000.0  # of a network's resistors
SLIGHT = 5e-3  # a piece with less than this share of its joints' stiffness may be left out
LOOSE = 1e4  # times what is negligible: round-off in a sum over the whole frame


class Element(NamedTuple):
    """A piece that is built. Its arrays are shaped (ports, states)."""

    piece: Piece
    network: Network
    emfs: Array
    known: Array  # what is added to its currents to give its moments


@dataclass(frozen=True)
class StarCircuit:
    problem: Problem
    sways: list[str]
    elements: list[Element]
    constants: Array  # (sways, states)


def star_circuit(problem: Problem) -> StarCircuit:
    """Of a problem with one case. What that case cannot move is left out."""
    structure, sways = problem.structure, find_sways(problem)
    is_terminal = structure.restraints.turning.ravel()
    shapes = sways.shapes.toarray()
    loads_on = np.eye(1, 1 + len(sways.props))
    bodies = bodies_of(problem, np.hstack([sways.imposed, shapes]), loads_on)
    on_joints = (structure.restraints.axes @ problem.loading.nodal).reshape(-1, 1) * loads_on
    on_props = _while_no_joint_turns(bodies, on_joints, shapes)
    networks = networks_of(problem, bodies, closed=False)
    pieces, states = _reached(networks, on_joints, on_props, is_terminal)
    if needing := [piece for piece, _ in pieces if piece.star is None]:
        _refuse_transformer(max(needing, key=lambda piece: len(piece.ports)))

    elements = _elements(pieces, on_joints, is_terminal)
    tilted = [(each.emfs[:, 1:].T, each.piece.held_forces) for each in elements]
    constants = on_props - sum(tilts @ held for tilts, held in tilted)
    constants = significant(constants, LOOSE * sum(np.abs(tilts) @ np.abs(held) for tilts, held in tilted))
    moving = [state - 1 for state in states[1:]]
    return StarCircuit(
        problem,
        [sway_names(structure, sways)[sway] for sway in moving],
        [each._replace(emfs=each.emfs[:, states], known=each.known[:, states]) for each in elements],
        constants[np.ix_(moving, states)],
    )


def _while_no_joint_turns(bodies: list[Body], on_joints: Array, shapes: Array) -> Array:
    """The forces on the props, shaped (sways, states)."""
    forces, sizes = on_joints.copy(), np.abs(on_joints)
    for body in bodies:
        forces[body.freedoms] -= body.held_forces
        sizes[body.freedoms] += np.abs(body.held_forces)
    return significant(shapes.T @ forces, LOOSE * np.abs(shapes).T @ sizes)


def _reached(
    networks: list[Network], on_joints: Array, on_props: Array, is_terminal: Array
) -> tuple[list[tuple[Piece, Network]], list[int]]:
    """The pieces and states to which the loads have any way, through joints that turn and through sways."""
    pieces = [(piece, network) for network in networks for piece in network.pieces if len(piece.ports)]
    graph = nx.Graph([(STAGE_ONE, ("joint", freedom)) for freedom in np.flatnonzero(on_joints[:, 0]).tolist()])
    graph.add_node(STAGE_ONE)
    graph.add_edges_from((sway + 1, state) for sway, state in np.argwhere(on_props).tolist())
    for number, (piece, _) in enumerate(pieces):
        joints = [("joint", freedom) for freedom in piece.freedoms if is_terminal[freedom]]
        states = np.flatnonzero(piece.held_forces.any(axis=0)).tolist()
        graph.add_edges_from((("piece", number), other) for other in (*joints, *states))
    reached = nx.node_connected_component(graph, STAGE_ONE)
    return (
        [pair for number, pair in enumerate(pieces) if ("piece", number) in reached],
        [state for state in range(on_joints.shape[1]) if state in reached],
    )


def _elements(pieces: list[tuple[Piece, Network]], on_joints: Array, is_terminal: Array) -> list[Element]:
    """A piece that is too soft to build still puts its fixed-end moments on its joints."""
    moments, built = on_joints.copy(), []
    for (piece, network), is_slight in zip(pieces, _slight(pieces, is_terminal), strict=True):
        if is_slight:
            moments[piece.freedoms] -= piece.held_forces
        else:
            built.append((piece, network))
    own = [piece for piece, _ in built]
    ways_out = outlets(own, is_terminal)
    for piece in own:
        if any(is_terminal[freedom] and freedom not in ways_out for freedom in piece.freedoms):
            refuse_range(piece)
    return [
        Element(piece, network, _emfs(piece, known), known)
        for (piece, network), known in zip(built, known_moments(own, moments, ways_out), strict=True)
    ]


def _slight(pieces: list[tuple[Piece, Network]], is_terminal: Array) -> list[bool]:
    """Which pieces are both beyond their network's range, and of no account at their joints."""
    at_joints, stiffest = np.zeros(len(is_terminal)), dict[str, float]()
    for piece, network in pieces:
        at_joints[piece.freedoms] += piece.conductance.diagonal()
        stiffest[network.axes] = max(stiffest.get(network.axes, 0.0), largest(piece.conductance))
    at_joints[~is_terminal] = np.inf
    return [
        largest(piece.conductance) * WIDEST_RANGE / 4 <= stiffest[network.axes]
        and bool((piece.conductance.diagonal() <= SLIGHT * at_joints[piece.freedoms]).all())
        for piece, network in pieces
    ]


def _emfs(piece: Piece, known: Array) -> Array:
    """One resistor needs only one EMF, which is put at its start."""
    emfs = emfs_of(piece.flexibility, significant(piece.held_forces - known, LOOSE * np.abs(known)))
    if is_twisted(piece):
        return np.array([emfs[0] + np.sign(piece.conductance[0, 1]) * emfs[1], np.zeros_like(emfs[1])])
    return emfs


def refuse_range(piece: Piece) -> NoReturn:
    """For a piece whose resistors cannot be had beside the others of its network."""
    raise InputError(
        f"a star kit would need too wide a range of values: {piece.body.label} is far stiffer or softer than the rest"
        " of its network; bring the stiffnesses closer"
    )


def _refuse_transformer(piece: Piece) -> NoReturn:
    raise InputError(
        f"{piece.body.label} is no star of plain resistors: being skew, curved, steeply tapered, far offset or on a"
        " turned support, it needs a transformer; change it, or make a direct kit (--direct)"
    )
