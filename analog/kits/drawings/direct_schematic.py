"""A direct kit's schematic: whole if it fits a page, or else a panel for each rotation and sway."""

import schemdraw
from schemdraw import elements

from analog.kits.direct.chip import DECOUPLING_FARADS, LT1014, SECTION_PINS, chips
from analog.kits.direct.kit import MID, Amplifier, DirectBoard, Unknown
from analog.kits.drawings.ladder_schematic import (
    Block,
    Ladder,
    Rung,
    Triangle,
    draw_op_amp,
    fits_a_page,
    power_supply,
    resistors,
    svg_of,
    tag,
    wire,
)
from analog.kits.parts.assembly import SUPPLY
from analog.kits.parts.resistors import farads_text
from analog.spice.deck import GROUND


def direct_schematics(board: DirectBoard) -> dict[str, bytes]:
    """SVG files: "whole", or one for the "supply" and one named after each unknown's nodes. No part is drawn twice."""
    supply = _supply(board)
    if fits_a_page(whole := [_ladder(board, board.unknowns), *supply]):
        return {"whole": svg_of(whole)}
    return {stem(each): svg_of([_ladder(board, [each])]) for each in board.unknowns} | {"supply": svg_of(supply)}


def stem(unknown: Unknown) -> str:
    """What the names of its nodes begin with, such as "ux_b"."""
    return unknown.probe.rpartition("_")[0]


def amplifier_of(board: DirectBoard, unknown: Unknown) -> Amplifier | None:
    """The op-amp that drives it, if it has one."""
    feeding = {branch.nodes[0] for branch in board.branches if branch.nodes[1] == unknown.probe}
    return next((each for each in board.amplifiers if each.out in feeding), None)


def balanced_nodes(board: DirectBoard, unknown: Unknown) -> tuple[str, str]:
    """Those at which its equation holds: its own pair of nodes, or its op-amp's inputs."""
    amplifier = amplifier_of(board, unknown)
    return (amplifier.plus, amplifier.minus) if amplifier else (unknown.probe, unknown.against)


def _ladder(board: DirectBoard, unknowns: list[Unknown]) -> Ladder:
    """The unknowns' nodes, with the resistors that balance their equations, their meters and their props."""
    nodes: list[str] = []
    op_amps = []
    for each in unknowns:
        nodes += balanced_nodes(board, each)
        if amplifier := amplifier_of(board, each):
            nodes += [amplifier.out, each.probe]
            op_amps.append(_triangle(amplifier))
    rungs = [Rung((each.probe, each.against), ["red\n \nblack"], elements.MeterV) for each in unknowns]
    rungs += [Rung(prop.nodes, [f"prop\n{prop.name}"], elements.Switch) for prop in board.props]
    rungs += map(resistors, board.branches)
    return Ladder(nodes, [rung for rung in rungs if rung.nodes[0] in nodes], op_amps)


def _supply(board: DirectBoard) -> list[Block]:
    """With the chips' capacitors, the divider that makes `MID`, and the op-amps that are not needed."""
    rungs = [power_supply(board.supply)]
    for chip in chips(board.amplifiers):
        label = f"C{chip[1:]}, {farads_text(DECOUPLING_FARADS)}\nat {chip}'s pins\n4 (+) and 11"
        rungs.append(Rung((SUPPLY, GROUND), [label], elements.Capacitor))
    rungs += [resistors(branch) for branch in board.branches if branch.nodes[0] == MID]
    spares = [_Follower(_triangle(each)) for each in board.amplifiers if each.minus == each.out]
    return [Ladder([SUPPLY, MID] if board.amplifiers else [SUPPLY], rungs), *spares]


def _triangle(amplifier: Amplifier) -> Triangle:
    nodes = (amplifier.plus, amplifier.minus, amplifier.out)
    return Triangle(f"{amplifier.name}, {LT1014.name}", nodes, SECTION_PINS[amplifier.name[-1]])


class _Follower:
    width, height = 5.2, 3.6

    def __init__(self, op_amp: Triangle) -> None:
        self.op_amp = op_amp

    def draw(self, drawing: schemdraw.Drawing, left: float, top: float) -> None:
        plus, minus, out = draw_op_amp(drawing, self.op_amp, (left + 1.1, top - 1.8))
        tag(drawing, plus, self.op_amp.nodes[0], "left")
        under = top - self.height + 0.2
        wire(drawing, minus, (minus[0], under))
        wire(drawing, (minus[0], under), (out[0], under))
        wire(drawing, (out[0], under), out)
