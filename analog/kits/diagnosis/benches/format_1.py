"""How a board of format 1 can be miswired. Its layout is not stored, so the errors are named by node.

Each node had a few columns side by side, chained by jumpers, and each column one hole for a resistor to the top rail,
one for a resistor across the middle, and one for a jumper from another node. Both rails were the ground.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from analog.kits.diagnosis.faults import Fault
from analog.kits.diagnosis.wiring import (
    METER_COMMON,
    MOVING_LEAD,
    SUPPLY_MINUS,
    SUPPLY_PLUS,
    Leg,
    Place,
    Wiring,
    feed_at,
    probe_at,
)
from analog.kits.measuring.kit import Board
from analog.kits.parts.assembly import SUPPLY
from analog.spice.deck import GROUND

COLUMNS_TO_A_BOARD = 28
BEFORE_THE_MIDDLE = 15  # of those columns


class _Leg(NamedTuple):
    part: str
    pin: int
    node: str  # whose columns it is in
    column: int  # among those
    rail: str = ""


class _Error(NamedTuple):
    kind: str
    names: tuple[str, ...]
    advice: str
    moves: dict[Leg, Place]


def wiring_by_nodes(board: Board) -> Wiring:
    """As it should be built."""
    parts = (board.feed, *board.resistors)
    places: dict[Leg, Place] = {(part.name, pin): node for part in parts for pin, node in enumerate(part.nodes)}
    places |= {at(node): node for at in (probe_at, feed_at) for node in (SUPPLY, *board.nodes)}
    places |= {SUPPLY_PLUS: SUPPLY, SUPPLY_MINUS: GROUND, METER_COMMON: GROUND, MOVING_LEAD: board.feed.nodes[1]}
    return Wiring(places, (), GROUND)


def wiring_faults(board: Board) -> list[Fault]:
    """Every missing jumper and split rail, with one of either kind as likely as one of the other."""
    errors = list(_errors(board))
    counts = Counter(error.kind for error in errors)
    return [Fault(kind, names, counts[kind], advice, moves=moves) for kind, names, advice, moves in errors]


def _errors(board: Board) -> Iterator[_Error]:
    legs = list(_legs(board))
    widths = {node: 1 + max(leg.column for leg in legs if leg.node == node) for node in board.nodes}
    for node, width in widths.items():
        for cut in range(1, width):
            loose = [leg for leg in legs if leg.node == node and leg.column >= cut and not leg.rail]
            advice = f"a jumper between the columns of node {node} is missing or loose"
            yield _Error("jumper", (node,), advice, _moves({f"{node}_cut": loose}))
    for branch in (branch for branch in board.branches if GROUND not in branch.nodes):
        loose = [_Leg(part.name, 1, "", 0) for part in branch.resistors if part.nodes[1] == branch.nodes[1]]
        advice = f"the jumper that leads from node {branch.nodes[0]} to node {branch.nodes[1]} is missing or loose"
        yield _Error("jumper", branch.nodes, advice, _moves({f"{loose[0].part}_cut": loose}))
    yield from _rail_errors(board, [leg for leg in legs if leg.rail], _first_columns(board, widths))


def _rail_errors(board: Board, legs: list[_Leg], firsts: dict[str, int]) -> Iterator[_Error]:
    """The supply met the first top rail at its left, and the meter the bottom one; the rails met at their right."""
    places = {leg: divmod(firsts[leg.node] + leg.column, COLUMNS_TO_A_BOARD) for leg in legs}
    for number in range(1 + max(sheet for sheet, _ in places.values())):
        own = [leg for leg in legs if places[leg][0] == number]
        later = [leg for leg in legs if places[leg][0] > number]
        top, bottom = ([leg for leg in own if leg.rail == rail] for rail in ("top", "bottom"))
        left = [leg for leg in own if places[leg][1] < BEFORE_THE_MIDDLE]
        top_left, bottom_left = ([leg for leg in rail if leg in left] for rail in (top, bottom))
        beyond = [leg for leg in (*own, *later) if leg not in top_left]
        jumper = f"a jumper between the ground rails is missing or loose on board {number + 1}"
        meter_common = GROUND if number else "rail"
        yield _Error("jumper", (GROUND,), jumper, _moves({"rail": bottom + later}, meter_common))
        if number:
            yield _Error("jumper", (GROUND,), jumper, _moves({"rail": own + later}))
        splits = [
            ({"top": top_left}, GROUND),
            ({"bottom": bottom_left}, GROUND),
            ({"top": top_left, "bottom": bottom_left}, GROUND),
        ]
        if not number:
            splits = [({"rail": beyond}, "rail"), ({"bottom": bottom_left}, "bottom")]
            splits.append(({"rail": beyond, "bottom": bottom_left}, "bottom"))
        advice = f"a power rail of board {number + 1} is split in the middle; bridge the gap with a wire"
        for loose, common in splits:
            yield _Error("rail", (f"rails of board {number + 1}",), advice, _moves(loose, common))


def _legs(board: Board) -> Iterator[_Leg]:
    used = Counter((node, "jumper") for node in board.nodes)  # the meter has the first

    def take(node: str, hole: str) -> int:
        used[node, hole] += 1
        return used[node, hole] - 1

    for branch in board.branches:
        (near, far) = branch.nodes
        names = [part.name for part in branch.resistors]
        for name in names[:1] if branch.in_series else names:
            to_top = far == GROUND and not branch.in_series
            column = take(near, "top" if to_top else "middle")
            yield _Leg(name, 0, near, column)
            if far == GROUND:
                yield _Leg(name if to_top else names[1], 1, near, column, "top" if to_top else "bottom")
        if far != GROUND:
            column = take(far, "middle" if branch.in_series else "jumper")
            at_far_end = names[1:] if branch.in_series else names
            yield from (_Leg(name, 1, far, column) for name in at_far_end)


def _first_columns(board: Board, widths: dict[str, int]) -> dict[str, int]:
    """Where each node began, counted on through the boards. A network was not split if a new board would save it."""
    taken = 1
    firsts = {}
    for network in board.networks():
        whole = sum(widths[node] for node in network)
        for node in network:
            free = -taken % COLUMNS_TO_A_BOARD
            if free < widths[node] or (node == network[0] and free < whole <= COLUMNS_TO_A_BOARD):
                taken += free
            firsts[node] = taken
            taken = taken + widths[node]
    return firsts


def _moves(loose: dict[str, list[_Leg]], common: str = GROUND) -> dict[Leg, Place]:
    """Those that put each list of legs on a node of its own."""
    return {METER_COMMON: common, **{(leg.part, leg.pin): node for node, legs in loose.items() for leg in legs}}
