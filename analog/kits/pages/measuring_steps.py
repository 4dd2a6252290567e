"""A measuring kit's steps: where the leads go, what the meter should show, and why."""

from collections import defaultdict
from typing import NamedTuple

from analog.kits.layout.placement import Placement
from analog.kits.measuring.kit import Board, Kit, Reading, Terminal
from analog.kits.parts.assembly import SUPPLY
from analog.support.tables import Cell, Table

HEADERS = ["node", "red probe in", "expect, V", "give or take", "measured", "why"]


class Step(NamedTuple):
    deck: str
    fed: str
    terminal: Terminal
    hole: str  # for the moving lead
    readings: Table


def steps(kit: Kit, placement: Placement) -> list[Step]:
    """In the order of the sheet."""
    terminals = {node: each for each in kit.board.terminals for node in (each.node, each.mirror) if node}
    by_deck = defaultdict(list)
    found = []
    for reading in kit.readings:
        by_deck[reading.deck].append(reading)
    for deck, readings in by_deck.items():
        fed = readings[0].fed
        volts = {reading.probe: reading.expected for reading in readings}
        rows: list[list[Cell]] = [
            [
                reading.probe,
                placement.probes[reading.probe].text(placement.boards),
                f"{reading.expected:#.4g}",
                f"{reading.band:.2g}",
                "…………",
                _why(kit.board, terminals, reading, volts.get(fed)),
            ]
            for reading in readings
        ]
        found.append(
            Step(deck, fed, terminals[fed], placement.feeds[fed].text(placement.boards), Table("", HEADERS, rows))
        )
    return found


def _why(board: Board, terminals: dict[str, Terminal], reading: Reading, at_fed: float | None) -> str:
    if reading.probe == SUPPLY:
        return f"The supply sets the current through {board.feed.name}, which is the moment."
    fed = terminals[reading.fed]
    read = terminals[reading.probe]
    if reading.probe == reading.fed:
        return f"Joint {fed.joint} takes the moment, so it turns most. A stiffer joint would read less."
    direct = [branch.stands_for for branch in board.branches if {*branch.nodes} == {reading.fed, reading.probe}]
    path = f"through {direct[0]}" if direct else "by way of other joints"
    if read.mirror:
        return f"Reached {path}. Joint {read.joint} turns by {read.node} less {read.mirror}."
    way = "the same way" if read.polarity == fed.polarity else "the other way"
    share = f", {float(f'{100 * reading.expected / at_fed:.2g}'):g} % as far" if at_fed else ""
    return f"Joint {read.joint} is turned {way}{share}, {path}."
