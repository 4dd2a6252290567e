"""A star kit's board in ngspice: its decks, and many builds with real parts and a real meter."""

import networkx as nx
import numpy as np

from analog.kits.direct.linear import response
from analog.kits.parts.meter import METER_OHMS, displayed, resolution
from analog.kits.stars.kit import StarBoard, StarKit, Step
from analog.numerics.arrays import Array
from analog.spice.analyses.operating_point import operating_points
from analog.spice.deck import GROUND, Deck

LINES_TO_A_RUN = 1500
SET_DIGITS = 1.5  # of the meter's last, to which an EMF is set
TRIMMER_STEP = 1.5e-3  # volts: a thousandth of a multi-turn trimmer's travel
SAG = 2e-3  # of a cell's voltage, during a step
METER_GAIN = 5e-3  # how far the 200 mV range may differ from the 2 V one, on which the largest EMF is set

Pair = tuple[str, str]


def step_title(kit: StarKit, step: Step) -> str:
    """Such as "stage one", or "the phase of sway 5:x, about y" where there are several networks."""
    state = f"the phase of sway {kit.worksheet.sways[step.state - 1]}" if step.state else "stage one"
    is_only_network = len({each.network for each in kit.steps}) == 1
    return state if is_only_network else f"{state}, about {' and '.join(step.network)}"


def star_decks(kit: StarKit) -> dict[str, str]:
    """By file name, the whole board during each step."""
    board, deck = kit.board, Deck()
    for branch in board.branches:
        deck.comment(branch.stands_for)
        for resistor in branch.resistors:
            deck.resistor(resistor.name.removeprefix("R"), *resistor.nodes, resistor.ohms)
    deck.comment("The links. One at 0 V is a plain wire.")
    for link in board.links:
        deck.emf(link.name, *link.nodes, np.array([step.emfs.get(link.name, 0.0) for step in kit.steps]))
    if board.ammeters:
        deck.comment("Ammeters, which are no parts: on the board these arms start at their joints.")
    for inner, joint in board.ammeters.items():
        deck.emf(inner, joint, inner, None)
    heading = [f"Frame: {title}"] if (title := kit.frame.get("title")) else []
    decks = {}
    for setting, step in enumerate(kit.steps):
        notes = [*heading, f"Case {kit.case!r}. This is {step_title(kit, step)}."]
        nodes = (node for each in kit.readings if each.deck == step.deck for node in (each.probe, each.against) if node)
        printed = [f"v({node})" for node in dict.fromkeys(nodes)]
        decks[step.deck] = deck.standalone("frame-analog: star kit", notes, printed, setting)
    return decks


def simulate_builds(board: StarBoard, steps: list[tuple[Step, list[Pair]]], builds: int, seed: int) -> Array:
    """Shaped (1 + builds, readings): the exact board's volts, and then what the meter shows on each drawn one.

    `steps` holds each step with the pairs of nodes that are read in it.
    """
    draw = np.random.default_rng(seed)

    def scatter(*shape: int) -> Array:
        return np.vstack([np.zeros((1, *shape)), draw.uniform(-1, 1, (builds, *shape))])

    ohms = np.array([each.ohms for each in board.resistors]) * (
        1 + board.tolerance / 100 * scatter(len(board.resistors))
    )
    low_range, found = 1 + METER_GAIN * scatter(1), []
    for step, pairs in steps:
        wanted = np.array([step.emfs.get(link.name, 0.0) for link in board.links])
        missed = SET_DIGITS * resolution(wanted) * scatter(len(wanted)) + TRIMMER_STEP * scatter(len(wanted))
        emfs = (wanted + missed * (wanted != 0)) * (1 - SAG * np.abs(scatter(len(wanted))))
        volts = _volts(board, pairs, ohms, emfs)
        loaded = volts[1:] / (1 + _source_ohms(board, pairs) / METER_OHMS)
        found.append(np.vstack([volts[0], displayed(loaded * np.where(np.abs(loaded) < 0.2, low_range[1:], 1.0))]))
    return np.hstack(found)


def _volts(board: StarBoard, pairs: list[Pair], ohms: Array, emfs: Array) -> Array:
    """Each build has its own copy of the parts that are joined to the pairs other than by the ground."""
    parts = [("R", tuple(map(board.on_board, each.nodes))) for each in board.resistors]
    parts += [("V", link.nodes) for link in board.links]
    read = [(board.on_board(red), board.on_board(black)) for red, black in pairs]
    graph = nx.Graph(nodes for _, nodes in parts)
    graph.remove_node(GROUND)
    live = {node for pair in read for end in pair if end != GROUND for node in nx.node_connected_component(graph, end)}
    own = [number for number, (_, nodes) in enumerate(parts) if set(nodes) <= live | {GROUND}]

    def node_of(build: int, node: str) -> str:
        return node if node == GROUND else f"n{build}_{node}"

    circuits = [
        "\n".join(
            f"{parts[k][0]}{build}_{k} {' '.join(node_of(build, node) for node in parts[k][1])} {values[k]!r}"
            for k in own
        )
        for build, values in enumerate(np.hstack([ohms, emfs]).tolist())
    ]
    at_once = max(1, LINES_TO_A_RUN // len(own))
    runs = operating_points(["\n".join(circuits[k : k + at_once]) for k in range(0, len(circuits), at_once)])
    volts = {GROUND: 0.0} | {node: value for run in runs for node, value in run.items()}
    return np.array(
        [
            [volts[node_of(build, red)] - volts[node_of(build, black)] for red, black in read]
            for build in range(len(ohms))
        ]
    )


def _source_ohms(board: StarBoard, pairs: list[Pair]) -> Array:
    """What the meter sees between each pair."""
    wires = [*(link.nodes for link in board.links), *board.ammeters.items()]
    siemens = np.array([1 / each.ohms for each in board.resistors])
    return response([each.nodes for each in board.resistors], siemens, [], wires, pairs).resistance
