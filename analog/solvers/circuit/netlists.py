"""The decks for people: every stage of the two-stage method, or the closed loop, unscaled and commented."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from analog.frame.problem.problem import Problem
from analog.frame.problem.refinement import solve_with_refinement
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array, largest
from analog.solvers.circuit.networks import bodies_of, networks_of
from analog.solvers.circuit.pieces import Body, Piece, branches, significant
from analog.solvers.circuit.sways import PROP_NAMES, Sways, find_sways, sway_joints, sway_names
from analog.solvers.circuit.two_stage import solve_two_stage
from analog.solvers.circuit.wiring import Wiring
from analog.support.errors import InputError, listing
from analog.support.names import file_names
from analog.support.progress import announce

MOST_MEMBER_DECKS = 500_000  # members times settings: about a gigabyte of decks
LEGEND = [
    "1 V at a joint is 1 rad of its rotation, and 1 A is one unit of moment; a held joint is node 0.",
    "Each V is a member end's EMF, and its current is the moment that the joint applies to that end.",
]


class Setting(NamedTuple):
    """A state in which the circuit is written out."""

    name: str
    meaning: str


def two_stage_decks(problem: Problem) -> dict[str, str]:
    """By file name: each network at stage one, in each phase that touches it, and in the final state.

    Where no member carries a moment there are no networks, and the decks are those of the closed loop.
    """
    structure = problem.structure
    cases = problem.loading.names
    sways = find_sways(problem)
    if structure.truss.all():
        return closed_loop_decks(problem)
    settings = _stage_settings(structure, cases, sways)
    _check_count(structure, len(settings))
    final = structure.restraints.axes @ solve_with_refinement(problem, solve_two_stage).displacements
    final[structure.restraints.turning] = 0.0
    moved = np.hstack([sways.imposed, sways.shapes.toarray(), final.reshape(sways.imposed.shape)])
    loads = np.hstack([np.eye(len(cases)), np.zeros((len(cases), len(sways.props))), np.eye(len(cases))])
    decks = {}
    for network in networks_of(problem, bodies_of(problem, moved, loads), closed=False):
        announce(f"writing the {network.axes} network")
        wiring = Wiring(structure, network, _joint_loads(problem) @ loads)
        for piece in network.pieces:
            wiring.add_piece(piece, [{}] * len(piece.ports))
        for k, setting in enumerate(settings):
            if loads[:, k].any() or wiring.deck.is_live(k):
                text = _text(structure, wiring, f"rotations about {network.axes}", setting.meaning, k)
                decks[f"{setting.name}-{network.axes}.cir"] = text
    return decks or closed_loop_decks(problem)


def closed_loop_decks(problem: Problem) -> dict[str, str]:
    """By file name: the whole frame as one circuit, for each case."""
    return closed_loop_texts(problem, wired_loop(problem, find_sways(problem))[0])


def wired_loop(problem: Problem, sways: Sways) -> tuple[Wiring, list[str]]:
    """The closed loop with a setting for each case, and its sways' nodes."""
    structure, cases = problem.structure, problem.loading.names
    _check_count(structure, len(cases))
    bodies = bodies_of(problem, sways.imposed, np.eye(len(cases)))
    (network,) = networks_of(problem, bodies, closed=True)
    wiring = Wiring(structure, network, _joint_loads(problem))
    tags = file_names(structure.nodes)
    nodes = [f"s_{tags[prop // 6]}_{PROP_NAMES[prop % 6]}" for prop in sways.props]
    fed = sways.shapes.T @ _joint_loads(problem)
    shapes = sways.shapes.tocsr()
    owned = defaultdict(list)
    for piece in network.pieces:
        owned[piece.body.tag].append(piece)
    for body in bodies:
        touched = np.unique(shapes[body.freedoms].indices)
        movements = shapes[body.freedoms][:, touched].toarray()
        fed[touched] -= _close(wiring, body, owned[body.tag], movements, [nodes[sway] for sway in touched])
    wiring.deck.comment("")
    wiring.deck.comment("At a sway's node, 1 V is one unit of length and 1 A is one unit of force.")
    for node, meaning, currents in zip(nodes, _sway_meanings(structure, sways), fed, strict=True):
        wiring.add_node(node, meaning, currents)
    return wiring, nodes


def closed_loop_texts(problem: Problem, wiring: Wiring, analysis: str = "op") -> dict[str, str]:
    """By file name."""
    structure, cases = problem.structure, problem.loading.names
    return {
        f"closed-loop-{name}.cir": _text(structure, wiring, "the closed loop", f"Case {cases[k]!r}.", k, analysis)
        for k, name in enumerate(file_names(cases, keep="+-"))
    }


def _close(wiring: Wiring, body: Body, pieces: list[Piece], movements: Array, nodes: list[str]) -> Array:
    """Wire a body to its joints and to the sways that move it. Returns the forces that its loads put on those.

    Transformers carry each sway's θ to the ports. What stiffness is left, the Schur complement, joins the sways.
    """
    forces = body.stiffness @ movements
    sizes = np.diag(np.abs(movements.T) @ np.abs(body.stiffness) @ np.abs(movements))
    direct, held = movements.T @ forces, movements.T @ body.held_forces
    for piece in pieces:
        ratios = -piece.flexibility @ forces[piece.ports]
        ratios = significant(ratios, np.sqrt(largest(piece.flexibility) * sizes))
        wiring.add_piece(piece, [{node: n for node, n in zip(nodes, row, strict=True) if n} for row in ratios.tolist()])
        direct = direct + forces[piece.ports].T @ ratios
        held = held + ratios.T @ body.held_forces[piece.ports]
    if parts := branches(direct, np.where(sizes > 0, sizes, 1.0)):
        wiring.deck.comment("")
        wiring.deck.comment(f"{body.label}: resists the sways directly")
        wiring.add_branches(f"{body.tag}_on_sways", nodes, parts)
    return held


def _stage_settings(structure: Structure, cases: list[str], sways: Sways) -> list[Setting]:
    named = list(zip(file_names(cases, keep="+-"), cases, strict=True))
    digits = len(str(len(sways.props)))
    phases = enumerate(_sway_meanings(structure, sways), start=1)
    return [
        *(Setting(f"stage1-{name}", f"Stage one of case {case!r}: loads on, sways propped.") for name, case in named),
        *(Setting(f"phase-{k:0{digits}}", f"Phase {k}: no loads, and one unit of {sway}.") for k, sway in phases),
        *(Setting(f"final-{name}", f"Final state of case {case!r}: loads on, sways free.") for name, case in named),
    ]


def _sway_meanings(structure: Structure, sways: Sways) -> list[str]:
    named = zip(sway_names(structure, sways), sway_joints(structure, sways), strict=True)
    return [f"sway {name!r}, which moves joints {listing(joints)}" for name, joints in named]


def _check_count(structure: Structure, settings: int) -> None:
    if settings * len(structure.bars) > MOST_MEMBER_DECKS:
        raise InputError(
            f"{settings:,} sets of decks with {len(structure.bars):,} members each would fill gigabytes;"
            " use --method closed-loop, which needs one deck for each case, or keep fewer cases"
        )


def _joint_loads(problem: Problem) -> Array:
    return (problem.structure.restraints.axes @ problem.loading.nodal).reshape(-1, len(problem.loading.names))


def _text(structure: Structure, wiring: Wiring, subject: str, meaning: str, setting: int, analysis: str = "op") -> str:
    notes = [*([f"Frame: {structure.title}"] if structure.title else []), meaning, *LEGEND]
    return wiring.deck.standalone(f"frame-analog: {subject}", notes, wiring.printed, setting, analysis)
