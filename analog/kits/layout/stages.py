"""The stages in which a board is built, a few parts at a time, and the ohmmeter readings that check each."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, pairwise
from math import ceil, floor, log10
from typing import NamedTuple

import networkx as nx
import numpy as np

from analog.kits.layout.holes import LOWER, RAIL_NAMES, UPPER, Hole, holes_under
from analog.kits.layout.ohmmeter import LEADS_OHMS, TOP_RANGE_OHMS, WIRE_OHMS, Piece, margin, resistances
from analog.kits.layout.placement import Placement
from analog.kits.parts.assembly import Assembly

MOST_PIECES = 6  # in a stage
WRONG = 2.0  # a resistor that is out by this factor must show


class Check(NamedTuple):
    holes: tuple[Hole, Hole]  # free ones; but where a strip is full, that of a resistor's leg
    ohms: float
    low: float
    high: float
    covers: list[str]  # the pieces to look at if the reading is outside those limits


class Stage(NamedTuple):
    names: list[str]  # of resistors, jumpers and links
    checks: list[Check]
    unchecked: list[str]  # those that could be missing or wrong without moving any reading enough


class _Slip(NamedTuple):
    names: tuple[str, ...]
    pieces: list[Piece]  # the stage's, as they would then be
    must_show: bool


def stages_of(assembly: Assembly, placement: Placement) -> list[Stage]:
    """For all that an ohmmeter can check: the chips, the capacitors and the props stay out until the end."""
    waiting = _in_order(assembly, placement)
    built: list[Piece] = []
    stages = []
    while waiting:
        trials = []
        for count in range(min(MOST_PIECES, len(waiting)), 0, -1):
            trials.append(_checked(built, waiting[:count], assembly.tolerance))
            if not trials[-1].unchecked:
                break
        stages.append(min(trials, key=lambda stage: len(stage.unchecked)))
        count = len(stages[-1].names)
        built, waiting = built + waiting[:count], waiting[count:]
    return stages


def _in_order(assembly: Assembly, placement: Placement) -> list[Piece]:
    """High values first, since lower ones beside them would hide them; each after the wires that lead to it."""
    wires = nx.Graph()
    for name, ends in (placement.named_jumpers | placement.links).items():
        wires.add_edge(ends[0].strip, ends[1].strip, piece=Piece(name, ends, WIRE_OHMS))
    net_of = {strip: min(strips) for strips in nx.connected_components(wires) for strip in strips}
    resistors = [
        Piece(part.name, placement.resistors[part.name], float(part.value))
        for part in assembly.parts
        if part.kind == "resistor"
    ]

    def from_the_left(piece: Piece) -> tuple[int, int]:
        return min((hole.board, hole.column) for hole in piece.ends)

    first_used: dict[Hole, Hole] = {}
    order = []
    for resistor in sorted(resistors, key=lambda piece: (-floor(2 * log10(piece.ohms) + 1e-9), from_the_left(piece))):
        for strip in (hole.strip for hole in resistor.ends if hole.strip in wires):
            path = nx.shortest_path(wires, first_used.setdefault(net_of[strip], strip), strip)
            order += [wires.edges[edge]["piece"] for edge in pairwise(path)]
        order.append(resistor)
    order += sorted((piece for *_, piece in wires.edges(data="piece")), key=from_the_left)
    return list(dict.fromkeys(order))


def _checked(built: list[Piece], pieces: list[Piece], tolerance: float) -> Stage:
    """With few readings, chosen greedily, that show every slip that any reading at the pieces' strips would."""
    present = built + pieces
    pairs = list(combinations(_meter_holes(present, pieces), 2))
    slips = list(_slips(pieces, {hole.strip for piece in present for hole in piece.ends}))
    readings = resistances(built, [pieces, *(slip.pieces for slip in slips)], pairs)
    sound, slipped = readings[0], readings[1:]
    share = margin(tolerance)
    low, high = sound * (1 - share) - LEADS_OHMS, sound * (1 + share) + LEADS_OHMS
    shows = (slipped * (1 + share) + LEADS_OHMS < low) | (slipped * (1 - share) > high)
    shows &= high < TOP_RANGE_OHMS
    hidden = np.ones(len(slips), dtype=bool)
    checks = []
    while (counts := shows[hidden].sum(axis=0)).any():
        best = int(counts.argmax())
        hidden &= ~shows[:, best]
        shown = [slips[number].names for number in np.flatnonzero(shows[:, best])]
        suspects = {names[0] for names in shown if len(names) == 1} or set().union(*shown)  # a swap would add them all
        covers = [piece.name for piece in pieces if piece.name in suspects]
        checks.append(Check(pairs[best], float(sound[best]), *_rounded(low[best], high[best]), covers))
    unchecked = (slip.names[0] for slip, missed in zip(slips, hidden, strict=True) if missed and slip.must_show)
    return Stage([piece.name for piece in pieces], checks, list(dict.fromkeys(unchecked)))


def _meter_holes(present: list[Piece], pieces: list[Piece]) -> list[Hole]:
    """One in each strip that the pieces reach."""
    taken: set[Hole] = set()
    legs = defaultdict(list)
    for piece in present:
        taken.update(piece.ends if piece.is_wire else holes_under(piece.ends))
        for hole in () if piece.is_wire else piece.ends:
            legs[hole.strip].append(hole)
    holes: dict[Hole, Hole] = {}
    for end in (end for piece in pieces for end in piece.ends):
        if choices := [hole for hole in end.strip_holes if hole not in taken] or legs[end.strip]:
            holes.setdefault(end.strip, min(choices, key=end.distance))
    return sorted(holes.values(), key=lambda hole: (hole.board, hole.column, hole.row))


def _slips(pieces: list[Piece], used: set[Hole]) -> Iterator[_Slip]:
    """A piece missing, of a wrong value, with an end in a nearby strip, or in another's place.

    An end in a strip that is not `used` is as good as missing.
    """

    def slip(*changed: Piece, must_show: bool = False) -> _Slip:
        by_name = {piece.name: piece for piece in changed}
        return _Slip(tuple(by_name), [by_name.get(piece.name, piece) for piece in pieces], must_show)

    for piece in pieces:
        for factor in (np.inf,) if piece.is_wire else (np.inf, WRONG, 1 / WRONG):
            yield slip(piece._replace(ohms=piece.ohms * factor), must_show=True)
        for moved, kept in (piece.ends, piece.ends[::-1]):
            for hole in _nearby(moved):
                if hole.strip in used and hole.strip != moved.strip:
                    yield slip(piece._replace(ends=(hole, kept)))
    for first, second in combinations([piece for piece in pieces if not piece.is_wire], 2):
        yield slip(first._replace(ohms=second.ohms), second._replace(ohms=first.ohms))


def _nearby(hole: Hole) -> list[Hole]:
    """Up to two columns aside, and across the middle; or in the other rails."""
    rows = list(RAIL_NAMES) if hole.on_rail else [UPPER[-1], LOWER[0]]
    return [*map(hole.at, rows), *(hole._replace(column=hole.column + aside) for aside in (-2, -1, 1, 2))]


def _rounded(low: float, high: float) -> tuple[float, float]:
    """Outward, to three digits or to whole ohms."""
    unit = 10 ** max(floor(log10(high)) - 2, 0)
    return float(max(floor(low / unit), 0) * unit), float(ceil(high / unit) * unit)
