"""A direct kit's board in ngspice: its decks, many builds of it, and its first moments after power-on."""

from typing import NamedTuple

import numpy as np

from analog.kits.direct.chip import DECOUPLING_FARADS, LT1014, chips
from analog.kits.direct.kit import DirectBoard
from analog.kits.direct.linear import Pair, links_of
from analog.kits.direct.swing import Swing, driving, swing_of
from analog.kits.parts.assembly import SUPPLY
from analog.numerics.arrays import Array, largest
from analog.spice.analyses.operating_point import operating_points
from analog.spice.analyses.transient import from_rest
from analog.spice.deck import GROUND, Deck
from analog.support.errors import InputError

BUILDS_TO_A_RUN = 10  # but one where props saturate the op-amps: ngspice searches for all their states at once
STRAY_FARADS = 20e-12  # from each node to the ground: a few strips of a solderless board, and their wires
RISE_SECONDS, WATCHED_SECONDS = 100e-6, (2e-3, 20e-3, 200e-3)
SETTLED = 1e-3  # of the largest reading


class Build(NamedTuple):
    """How one board departs from the design."""

    factors: Array  # on each resistor's value
    offsets: Array  # of each op-amp, in volts


class Simulated(NamedTuple):
    volts: Array  # (builds, unknowns)
    swing: Swing


def exact_build(board: DirectBoard) -> Build:
    return Build(np.ones(len(board.resistors)), np.zeros(len(board.amplifiers)))


def drawn_builds(board: DirectBoard, count: int, seed: int) -> list[Build]:
    """Each resistor and each offset is drawn evenly from its limits."""
    draw = np.random.default_rng(seed)
    tolerance = board.tolerance / 100
    return [
        Build(
            1 + tolerance * draw.uniform(-1, 1, len(board.resistors)),
            LT1014.offset * draw.uniform(-1, 1, len(board.amplifiers)),
        )
        for _ in range(count)
    ]


def board_deck(board: DirectBoard, propped: bool) -> Deck:
    """The board as designed."""
    deck = Deck()
    deck.emf(SUPPLY, SUPPLY, GROUND, np.array([board.supply]))
    _add_board(deck, board, exact_build(board), propped)
    return deck


def simulate_builds(board: DirectBoard, builds: list[Build], propped: bool) -> Simulated:
    """Each build's readings, and how far the op-amps go in any of them."""
    decks = []
    together = 1 if propped and board.amplifiers else BUILDS_TO_A_RUN
    for first in range(0, len(builds), together):
        deck = Deck()
        deck.emf(SUPPLY, SUPPLY, GROUND, np.array([board.supply]))
        for number, build in enumerate(builds[first : first + together]):
            _add_board(deck, board, build, propped, suffix=f"_b{number}")
        decks.append(deck.parts())
    runs = operating_points(decks)

    def volts_at(nodes: list[str]) -> Array:
        places = (divmod(number, together) for number in range(len(builds)))
        return np.array([[runs[run][f"{node}_b{copy}"] for node in nodes] for run, copy in places])

    def across(pairs: list[Pair]) -> Array:
        return volts_at([first for first, _ in pairs]) - volts_at([second for _, second in pairs])

    links, siemens = links_of(board)
    free = driving(links, board.amplifiers, [prop.nodes for prop in board.props if propped])
    fed = list(free.values())
    amperes = across([links[k] for k in fed]) * siemens[fed] / [build.factors[fed] for build in builds]
    pins = volts_at([each.out for each in free]), amperes, volts_at([each.plus for each in free])
    readings = across([(each.probe, each.against) for each in board.unknowns])
    return Simulated(readings, swing_of(*(each / board.supply for each in pins)))


def power_on_deck(board: DirectBoard, stray_farads: float = STRAY_FARADS) -> Deck:
    """The board without its props, with stray capacitance at every node and a supply that is switched on."""
    deck = Deck()
    deck.rising_supply(SUPPLY, SUPPLY, board.supply, RISE_SECONDS)
    _add_board(deck, board, exact_build(board), propped=False)
    for node in sorted({node for part in board.resistors for node in part.nodes} - {SUPPLY, GROUND}):
        deck.capacitor(f"stray_{node}", node, GROUND, stray_farads)
    return deck


def power_on(board: DirectBoard, seconds: float, stray_farads: float = STRAY_FARADS) -> tuple[Array, Array]:
    """The times, and each unknown's voltage at them, shaped (times, unknowns)."""
    times, volts = from_rest(power_on_deck(board, stray_farads).parts(), seconds, seconds / 1000)
    return times, np.column_stack([volts[each.probe] - volts[each.against] for each in board.unknowns])


def settling_time(board: DirectBoard, final: Array) -> float:
    """When the voltages come to stay at the `final` ones; an error if they never do."""
    for seconds in WATCHED_SECONDS:
        times, volts = power_on(board, seconds)
        unsettled = times[largest(volts - final, 1) > SETTLED * largest(final)]
        if unsettled.max(initial=0.0) < seconds / 2:
            return float(unsettled.max(initial=0.0))
    raise InputError("this frame's board of op-amps would not settle after power-on; leave out --direct")


def _add_board(deck: Deck, board: DirectBoard, build: Build, propped: bool, suffix: str = "") -> None:
    """`suffix` keeps the names of several builds apart; they share the supply."""

    def own(node: str) -> str:
        return node if node in (SUPPLY, GROUND) else node + suffix

    factors = iter(build.factors)
    for branch in board.branches:
        deck.comment(branch.stands_for)
        for part in branch.resistors:
            # Written out here, since PySpice takes longer over hundreds of builds than ngspice does.
            ohms = float(part.ohms * next(factors))
            deck.verbatim([f"{part.name}{suffix} {own(part.nodes[0])} {own(part.nodes[1])} {ohms!r}"])
    for each, offset in zip(board.amplifiers, build.offsets, strict=True):
        deck.amplifier(
            each.name + suffix, LT1014, (own(each.plus), own(each.minus), SUPPLY, GROUND, own(each.out)), offset
        )
    for chip in chips(board.amplifiers):
        deck.capacitor(chip[1:] + suffix, SUPPLY, GROUND, DECOUPLING_FARADS)
    for prop in board.props if propped else []:
        deck.comment(f"{prop.name}, a jumper: the prop of sway {prop.sway}")
        deck.emf(prop.name + suffix, own(prop.nodes[0]), own(prop.nodes[1]), None)
