"""The slips of the hand that any layout allows: a leg in a nearby hole or the wrong rail, or a jumper left out."""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import NamedTuple

from analog.kits.diagnosis.bench import Bench, whereabouts
from analog.kits.diagnosis.faults import Fault
from analog.kits.diagnosis.wiring import pulled_out
from analog.kits.layout.holes import HEIGHTS, LAST_COLUMN, RAIL_NAMES, Hole
from analog.kits.layout.placement import Ends, Placement

# How likely a leg is to land there, beside the next column.
BY_COLUMNS = (1.0, 1.0, 0.3, 0.05)  # away from the right one
WRONG_RAIL = 2.0
OTHER_ROW = 0.3  # across the middle, or between a rail and the rows
REACH = 4.0  # pitches, up or down
COMMONNESS = 3.0  # a misplaced leg, beside a fault of any other one kind


class Slip(NamedTuple):
    """One pin of a part or a jumper in the wrong hole."""

    name: str
    pin: int
    hole: Hole
    odds: float


def slips_of(bench: Bench) -> list[Slip]:
    """Those that join a leg to another strip that is in use. In any other, it is as good as loose."""
    if not bench.placement:
        return []
    in_use = bench.wiring.strips()
    nearby = [
        (name, pin, hole, weight)
        for name, ends in _movable(bench, bench.placement).items()
        for pin, meant in enumerate(ends)
        for hole, weight in _near(meant)
    ]
    total = sum(weight for *_, weight in nearby) / COMMONNESS
    return [Slip(name, pin, hole, total / weight) for name, pin, hole, weight in nearby if hole.strip in in_use]


def misplaced(placement: Placement, slip: Slip) -> Fault:
    """The slip as a fault."""
    name, pin, hole, odds = slip
    meant = (placement.parts.get(name) or placement.named_jumpers[name])[pin].text(1)
    end = "leg" if name in placement.resistors else "end"
    found = f"the {RAIL_NAMES[hole.row]} rail" if hole.on_rail else f"the strip of {hole.text(1)}"
    advice = f"{name} should go {whereabouts(placement, name)}, but its {end} for {meant} is in {found}"
    return Fault("hole", (name,), odds, advice, moves={(name, pin): hole.strip})


def missing_jumpers(placement: Placement) -> Iterator[Fault]:
    """Each one left out. One that bridges the middle of a rail matters only on a board whose rails are split."""
    bridges = _bridges(placement)
    kinds = {name: "rail" if name in bridges else "jumper" for name in placement.named_jumpers}
    counts = Counter(kinds.values())
    for name, (first, _) in placement.named_jumpers.items():
        jumper = f"{name}, {whereabouts(placement, name)}, is missing, loose or in a wrong hole"
        advice = f"the jumper {jumper}"
        if name in bridges:
            advice = f"the {RAIL_NAMES[first.row]} rail is split in the middle, and its bridge {jumper}"
        yield Fault(kinds[name], (name,), counts[kinds[name]], advice, moves=pulled_out(name))


def split_rails(placement: Placement) -> Iterator[Fault]:
    """All the bridges left out at once, if there are several."""
    bridges = _bridges(placement)
    if len(bridges) > 1:
        advice = f"the power rails are split in the middle; bridge them with the jumpers {', '.join(bridges)}"
        yield Fault("rail", tuple(bridges), len(bridges), advice, moves=pulled_out(*bridges))


def _bridges(placement: Placement) -> list[str]:
    jumpers = placement.named_jumpers.items()
    return [name for name, (first, second) in jumpers if first.on_rail and first[:2] == second[:2]]


def _movable(bench: Bench, placement: Placement) -> dict[str, Ends]:
    """A chip's legs cannot move one at a time, and a capacitor's do not show in steady readings."""
    names = [part.name for part in bench.assembly.parts if part.kind not in ("chip", "capacitor")]
    holes = placement.parts
    return {name: (holes[name][0], holes[name][1]) for name in names} | placement.named_jumpers


@cache
def _near(hole: Hole) -> list[tuple[Hole, float]]:
    """The nearest hole of each strip that a leg might land in instead, and how likely that is."""
    heights = {row: hole.distance(hole.at(row)) for row in HEIGHTS}
    rows = sorted((row for row in heights if heights[row] <= REACH), key=heights.__getitem__)
    found: dict[Hole, tuple[Hole, float]] = {}
    for row, away in product(rows, sorted(range(-3, 4), key=abs)):
        other = Hole(hole.board, row, hole.column + away)
        if 1 <= other.column <= LAST_COLUMN and other.strip != hole.strip:
            by_row = 1.0 if row == hole.row else WRONG_RAIL if hole.on_rail and other.on_rail else OTHER_ROW
            found.setdefault(other.strip, (other, by_row * BY_COLUMNS[abs(away)]))
    return list(found.values())
