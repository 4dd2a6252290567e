"""The circuit with ideal values.

A passive unknown is the voltage across a differential pair of nodes. An active one is an op-amp's output against `MID`,
and its equation is the balance of the op-amp's two inputs. Either way a term G·d of an equation is two conductances
|G|: from the nodes of the unknown d to the two nodes of the equation, straight or crossed by the term's sign.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from analog.kits.direct.chip import SECTIONS, amplifier_name
from analog.kits.direct.equations import Equations
from analog.kits.direct.kit import MID, Amplifier, Prop, Unknown
from analog.kits.direct.scales import Scaling
from analog.kits.parts.assembly import SUPPLY
from analog.kits.parts.resistors import HIGHEST
from analog.spice.deck import GROUND

OUTPUT_OHMS = 1000.0  # inside an op-amp's loop, so that a prop can hold its sway without harm
DIVIDER_WATTS = 0.05  # in each half of the divider that makes `MID`


class Wanted(NamedTuple):
    nodes: tuple[str, str]
    ohms: float
    stands_for: str


class IdealCircuit(NamedTuple):
    unknowns: list[Unknown]
    wanted: list[Wanted]
    amplifiers: list[Amplifier]
    props: list[Prop]


def ideal_circuit(equations: Equations, scaling: Scaling, supply: float, least_ohms: float) -> IdealCircuit:
    """The circuit in which the stiffest unknown's own conductance is that of `least_ohms`."""
    scales = scaling.scales
    active = scaling.active
    tags = equations.tags()
    node_pairs = [(f"{tag}_p", MID if own else f"{tag}_n") for tag, own in zip(tags, active, strict=True)]
    inputs = [
        (f"{tag}_ip", f"{tag}_in") if own else pair for tag, own, pair in zip(tags, active, node_pairs, strict=True)
    ]
    unknowns = [
        Unknown(equations.joint(k), equations.direction(k), float(scales[k]), *node_pairs[k]) for k in range(len(tags))
    ]
    sways = [unknown for unknown in unknowns if unknown.is_sway]
    props = [
        Prop(f"P{k}", f"{each.joint}:{each.direction[1]}", (each.probe, each.against))
        for k, each in enumerate(sways, 1)
    ]
    wanted = list(_terms(equations, scaling, supply, least_ohms, node_pairs, inputs))
    amplifiers: list[Amplifier] = []
    for k in np.flatnonzero(active):
        amplifiers.append(Amplifier(amplifier_name(len(amplifiers)), *inputs[k], f"{tags[k]}_o"))
        wanted.append(Wanted((amplifiers[-1].out, node_pairs[k][0]), OUTPUT_OHMS, "protects an op-amp from its prop"))
    while len(amplifiers) % len(SECTIONS):  # a spare section follows the middle, so that it cannot chatter
        name = amplifier_name(len(amplifiers))
        spare = f"spare_{name.lower()}"
        amplifiers.append(Amplifier(name, MID, spare, spare))
    if amplifiers:
        ohms = supply**2 / 4 / DIVIDER_WATTS
        wanted += [Wanted((MID, rail), ohms, "halves the supply") for rail in (SUPPLY, GROUND)]
    return IdealCircuit(unknowns, wanted, amplifiers, props)


def _terms(
    equations: Equations,
    scaling: Scaling,
    supply: float,
    least_ohms: float,
    node_pairs: list[tuple[str, str]],
    inputs: list[tuple[str, str]],
) -> Iterator[Wanted]:
    scales = scaling.scales
    active = scaling.active
    G, loads = equations.A * np.outer(scales, scales), equations.b * scales / supply
    per_siemens = least_ohms * np.diag(G).max()
    G, loads = G / per_siemens, loads / per_siemens
    G, loads = (np.where(np.abs(each) * 2 * HIGHEST >= 1, each, 0.0) for each in (G, loads))  # less cannot be bought

    def term(sources: tuple[str, str], row: int, siemens: float, stands_for: str) -> Iterator[Wanted]:
        """A term that adds `siemens` times the sources' voltage to the right side of a row."""
        nodes = inputs[row] if siemens > 0 else inputs[row][::-1]
        for source, node in zip(sources, nodes, strict=True):
            yield Wanted((node, source), 1 / abs(siemens), stands_for)

    for row in range(len(G)):
        own = equations.described(row)
        for other in np.flatnonzero(G[row]).tolist():
            if active[row] or active[other] or other > row:  # between two passive unknowns one pair serves both rows
                joins = f"resisting {own}" if other == row else f"tying {own} to {equations.described(other)}"
                yield from term(node_pairs[other], row, -G[row, other], f"{equations.members(row, other)}, {joins}")
        if loads[row]:
            yield from term((SUPPLY, GROUND), row, loads[row], f"the load on {own}")
        rest = 2 * G[row, row] - np.abs(G[row]) @ (1 + active) - abs(loads[row])
        if not active[row] and rest * 4 * HIGHEST >= 1:
            stands_for = f"{equations.members(row, row)}, resisting {own}"
            if active.any():  # op-amps drive one node only, and this keeps the pair from drifting with it
                yield from (Wanted((node, MID), 1 / rest, stands_for) for node in node_pairs[row])
            else:
                yield Wanted(node_pairs[row], 2 / rest, stands_for)
