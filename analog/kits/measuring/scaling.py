"""The joints-only networks scaled to ohms and volts that suit a bench, and built from stock parts."""

from itertools import count
from typing import NamedTuple, NoReturn

import networkx as nx
import numpy as np

from analog.kits.measuring.kit import Board, Terminal
from analog.kits.parts.assembly import SUPPLY, members_text
from analog.kits.parts.resistors import HIGHEST, LOWEST, Resistor, choose, stock_values
from analog.numerics.arrays import Array
from analog.solvers.circuit.analogy import Analogy
from analog.solvers.circuit.polarity import Polarities, two_colour
from analog.spice.deck import GROUND
from analog.spice.resistors import ResistorNetworks
from analog.support.errors import InputError
from analog.support.names import file_names

FULL_SCALE = 1.9  # volts: the top of a 3½-digit meter's 2 V range, with room for tolerance
FEED_POWER = 0.06  # watts, into a short circuit
JOINT_OHMS = (500.0, 20e3)  # a joint's resistance to ground: far above a contact's, and far below a 10 MΩ meter's
SLIGHT = 2e-3  # a branch with less than this share of a joint's conductance may be left out
ROUND_OFF = 1e-12
AXES = ("x", "y", "z")


class Scaled(NamedTuple):
    """The networks in siemens."""

    feed_ohms: float
    terminals: list[Terminal]
    wanted: dict[tuple[str, str], tuple[float, str]]  # by pair of nodes: ohms, and what they stand for
    left_out: list[str]


def scale(analogy: Analogy, supply: float, series: str) -> Scaled:
    """Ideal values for every branch, or an error that names the member which rules them out."""
    K = analogy.conductance.toarray()
    own = np.diag(K)
    mutual = np.abs(K - np.diag(np.diag(K)))
    for terminal in np.flatnonzero(own - mutual.sum(axis=1) < -ROUND_OFF * own).tolist():
        _refuse_active(analogy, terminal)
    network = ResistorNetworks(analogy.conductance, analogy.networks)
    flexibility = np.diag(network.voltages(np.eye(len(K))))
    firsts, seconds = np.nonzero(np.triu(mutual))
    relations = -np.sign(K[firsts, seconds]).astype(int)
    polarities = two_colour(range(len(K)), zip(firsts.tolist(), seconds.tolist(), relations.tolist(), strict=True))
    stiffest = np.maximum(mutual.max(axis=1), own - mutual.sum(axis=1))
    softest = np.empty(len(K))
    for group in map(list, nx.connected_components(nx.from_numpy_array(mutual))):
        softest[group] = flexibility[group].max()
    least_ohms = LOWEST * softest * stiffest
    if least_ohms.max() > JOINT_OHMS[1]:
        _refuse_range(_stands_for(analogy, *_strongest_branch(K, int(least_ohms.argmax()))), "far above")
    divider = min(FULL_SCALE / supply, 0.5)
    joint_ohms = max(JOINT_OHMS[0], least_ohms.max())
    least_feed = max(joint_ohms * (1 - divider) / divider, supply**2 / FEED_POWER)
    feed = float(stock_values(series)[np.searchsorted(stock_values(series), least_feed)])
    ohms_per_unit = feed * divider / (1 - divider) / softest
    terminals = _terminals(analogy, polarities, ohms_per_unit)
    return Scaled(feed, terminals, *_branches(analogy, K, terminals))


def stocked(scaled: Scaled, supply: float, series: str, tolerance: float, closeness: float) -> Board:
    """The board, with two parts wherever one is not within `closeness` of the ideal value."""
    names = (f"R{number}" for number in count(2))
    branches = [
        choose(ohms, series, closeness).branch(nodes, names, stands_for)
        for nodes, (ohms, stands_for) in scaled.wanted.items()
    ]
    feed = Resistor("R1", scaled.feed_ohms, (SUPPLY, "lead"))
    return Board(supply, series, tolerance, feed, scaled.terminals, branches)


def _terminals(analogy: Analogy, polarities: Polarities, ohms_per_unit: Array) -> list[Terminal]:
    structure = analogy.problem.structure
    tags = [tag.lower() for tag in file_names(analogy.problem.structure.nodes)]
    terminals = []
    for number in np.argsort(analogy.terminals % 3, kind="stable").tolist():
        joint = analogy.terminals[number] // 6
        axis = AXES[analogy.terminals[number] % 3]
        mirror = f"{axis}m_{tags[joint]}" if number in polarities.odd else None
        polarity = 1 if polarities.doubled(number)[0] > 0 else -1
        ohms = float(ohms_per_unit[number])
        node = f"{axis}_{tags[joint]}"
        terminals.append(Terminal(structure.nodes[joint], axis, polarity, ohms, node, mirror))
    return terminals


def _branches(
    analogy: Analogy, K: Array, terminals: list[Terminal]
) -> tuple[dict[tuple[str, str], tuple[float, str]], list[str]]:
    """The ideal branches, and what is too weak to fit. A weak link's conductance goes to the ground instead."""
    order = np.argsort(analogy.terminals % 3, kind="stable")
    G = K[np.ix_(order, order)] / np.array([terminal.ohms_per_unit for terminal in terminals])
    own = np.diag(G)
    links = np.abs(G - np.diag(np.diag(G)))
    siemens = links + np.diag(own - (links * (links >= 1 / HIGHEST)).sum(axis=1))
    wanted = {}
    left_out = []
    for first, second in np.argwhere(np.triu(siemens > ROUND_OFF * own)):
        stands_for = _stands_for(analogy, order[first], order[second])
        near = terminals[first]
        far = terminals[second]
        if siemens[first, second] < 1 / HIGHEST:
            if siemens[first, second] > SLIGHT * min(own[first], own[second]) and first != second:
                _refuse_range(stands_for, "far below")
            left_out.append(stands_for)
            continue
        crossed = near.mirror and G[first, second] > 0  # a bent member joins each node to the other's mirror
        ends = (far.mirror, far.node) if crossed else (far.node, far.mirror)
        if first == second:
            ends = (GROUND, GROUND)
        for start, end in zip((near.node, near.mirror), ends, strict=True):
            if start and end:
                wanted[start, end] = (float(1 / siemens[first, second]), stands_for)
    return wanted, left_out


def _strongest_branch(K: Array, terminal: int) -> tuple[int, int]:
    sizes = np.abs(K[terminal])
    sizes[terminal] = 2 * sizes[terminal] - sizes.sum()
    return terminal, int(sizes.argmax())


def _shares(analogy: Analogy, first: int, second: int) -> dict[str, float]:
    """Each member's part in the branch between two terminals, or in the one to the ground if they are the same."""
    structure = analogy.problem.structure
    (near, far) = analogy.terminals[[first, second]]
    members, ports = np.nonzero(structure.freedoms == near)
    rows = analogy.blocks[members, ports]
    freedoms = structure.freedoms[members]
    shares = np.abs(rows * (freedoms == far)).sum(axis=1)
    if first == second:
        shares = 2 * shares - np.abs(rows * np.isin(freedoms, analogy.terminals)).sum(axis=1)
    real = np.abs(shares) > ROUND_OFF * np.abs(rows[np.arange(len(rows)), ports])
    return {structure.bars[member].name: share for member, share in zip(members[real], shares[real], strict=True)}


def _stands_for(analogy: Analogy, first: int, second: int) -> str:
    structure = analogy.problem.structure
    shares = _shares(analogy, first, second)
    members = sorted(shares, key=lambda name: -shares[name])
    (joint, freedom) = divmod(analogy.terminals[first], 6)
    spring = structure.restraints.springs[joint, freedom, freedom] if first == second else 0.0
    restraint = f"the restraint of joint {structure.nodes[joint]!r}"
    if not members:
        return restraint
    if spring and spring > sum(shares.values()):
        return f"{restraint} and {members_text(members)}"
    return f"{members_text(members)} and {restraint}" if spring else members_text(members)


def _refuse_active(analogy: Analogy, terminal: int) -> NoReturn:
    shares = _shares(analogy, terminal, terminal)
    joint = analogy.problem.structure.nodes[analogy.terminals[terminal] // 6]
    worst = min(shares, key=shares.__getitem__, default=None)
    suspect = f"member {worst!r}" if worst is not None and shares[worst] < 0 else "the skew spring"
    raise InputError(
        f"{suspect} leaves no network of plain resistors at joint {joint!r}: being skew, curved, steeply tapered, far"
        " offset or on a turned support, it needs a transformer; change it, or make a direct kit (--direct)"
    )


def _refuse_range(part: str, how: str) -> NoReturn:
    raise InputError(
        f"the kit would need too wide a range of values: the stiffness of {part} is {how} the rest of its network,"
        " and cannot be built between 100 Ω and 1 MΩ; bring the stiffnesses closer, or hold the frame more firmly"
    )
