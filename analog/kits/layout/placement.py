"""Where each part and jumper goes on standard 830-point solderless boards.

The blue rails are the ground, and the red ones the supply. No rail is trusted to be whole across the middle.
"""

from collections.abc import Iterable
from copy import deepcopy
from dataclasses import dataclass, field
from functools import lru_cache

from analog.kits.layout.grid import hole_at
from analog.kits.layout.holes import Ends, Hole
from analog.kits.layout.homes import holes_wanted
from analog.kits.layout.search import METER_COMMON, SUPPLY_MINUS, SUPPLY_PLUS, SUPPLY_PROBE, fitted
from analog.kits.layout.wiring import Bench
from analog.kits.parts.assembly import SUPPLY, Assembly, Part
from analog.spice.deck import GROUND


@dataclass
class Placement:
    """A part's holes are in the order of its pins."""

    boards: int = 1
    resistors: dict[str, Ends] = field(default_factory=dict)
    jumpers: list[Ends] = field(default_factory=list)  # W1, W2 and so on
    probes: dict[str, Hole] = field(default_factory=dict)  # where the meter reads each node
    feeds: dict[str, Hole] = field(default_factory=dict)  # where the moving lead goes, for each node
    capacitors: dict[str, Ends] = field(default_factory=dict)
    chips: dict[str, tuple[Hole, ...]] = field(default_factory=dict)
    props: dict[str, Ends] = field(default_factory=dict)
    links: dict[str, Ends] = field(default_factory=dict)
    nodes: dict[Hole, str] = field(default_factory=dict)  # that of each strip in use, by `Hole.strip`
    moving_lead: Hole | None = None  # its fixed end
    supply_plus: Hole = SUPPLY_PLUS  # this hole and the next stay empty in a kit with no supply
    supply_minus: Hole = SUPPLY_MINUS
    meter_common: Hole = METER_COMMON

    @property
    def rigid_parts(self) -> dict[str, tuple[Hole, ...]]:
        """Those that lie flat on the board, over any holes between their legs."""
        return {**self.chips, **self.resistors, **self.capacitors}

    @property
    def parts(self) -> dict[str, tuple[Hole, ...]]:
        """The holes of everything but the jumpers and the leads."""
        return {**self.rigid_parts, **self.props, **self.links}

    def meter_holes(self, nodes: Iterable[str]) -> list[str]:
        """Where the meter's leads go to meet the nodes, as the pages name the holes. An empty name is the ground."""
        return [(self.meter_common if node in ("", GROUND) else self.probes[node]).text(self.boards) for node in nodes]

    @property
    def named_jumpers(self) -> dict[str, Ends]:
        return {f"W{number}": ends for number, ends in enumerate(self.jumpers, start=1)}

    @property
    def wires(self) -> dict[str, Ends]:
        """All that is flexible and has both ends in the boards."""
        return self.named_jumpers | self.props | self.links

    @property
    def lead_holes(self) -> list[Hole]:
        """Those kept for the supply, the meter and the moving lead."""
        fixed = [self.supply_plus, self.supply_minus, self.meter_common, *filter(None, [self.moving_lead])]
        return [*fixed, *(hole for hole in self.probes.values() if hole != self.meter_common), *self.feeds.values()]


def place(assembly: Assembly) -> Placement:
    """A hole for every leg, jumper and lead, with few jumpers; always the same for the same assembly."""
    parts = tuple(part._replace(value="", stands_for="") for part in assembly.parts)
    points, sketch = tuple(assembly.test_points), tuple(assembly.sketch)
    return deepcopy(_placed(bool(assembly.supply), parts, points, assembly.moving_lead, sketch))


@lru_cache(maxsize=16)
def _placed(
    is_supplied: bool,
    parts: tuple[Part, ...],
    test_points: tuple[str, ...],
    moving_lead: str | None,
    sketch: tuple[tuple[str, float, float], ...],
) -> Placement:
    """Searched for once for each circuit, whatever its values."""
    assembly = Assembly(float(is_supplied), "", 0.0, list(parts), list(test_points), moving_lead, sketch)
    draft = fitted(assembly)
    boards = sorted({hole_at(strip).board for strips in draft.strips.values() for strip in strips})

    def holes(bits: tuple[int, ...]) -> list[Hole]:
        """With no number for a board that stayed empty."""
        return [hole._replace(board=boards.index(hole.board) + 1) for hole in map(hole_at, bits)]

    placement = Placement()
    bench = Bench({node: holes(strips) for node, strips in draft.strips.items()})
    bench.taken.update([SUPPLY_PLUS, SUPPLY_MINUS, SUPPLY_PROBE, METER_COMMON])
    for part in (part for part in parts if part.name in draft.spots):
        legs = tuple(holes(draft.spots[part.name].legs))
        bench.lay(legs)
        if part.kind == "chip":
            placement.chips[part.name] = legs
        else:
            (placement.resistors if part.kind == "resistor" else placement.capacitors)[part.name] = (legs[0], legs[1])
    _wire(placement, bench, assembly)
    return placement


def _wire(placement: Placement, bench: Bench, assembly: Assembly) -> None:
    """Add all that is flexible, once the rigid parts lie."""
    test_points, moving_lead = assembly.test_points, assembly.moving_lead
    loose = [part for part in assembly.parts if part.kind in ("prop", "link")]
    wanted = holes_wanted(assembly._replace(parts=loose))
    placement.jumpers = sorted(
        (ends for node in bench.strips for ends in bench.join(node, spare=wanted[node])),
        key=lambda ends: (ends[0].board, ends[0].column, ends),
    )
    for part in loose:
        (placement.props if part.kind == "prop" else placement.links)[part.name] = bench.wire(*part.pins)
    on_rails = {GROUND: METER_COMMON, SUPPLY: SUPPLY_PROBE}
    placement.probes = {node: on_rails.get(node) or bench.roomiest(node) for node in test_points}
    if moving_lead:
        placement.moving_lead = bench.roomiest(moving_lead)
        placement.feeds = {node: bench.roomiest(node) for node in test_points if node not in on_rails}
    placement.nodes = {strip: node for node, strips in bench.strips.items() for strip in strips}
    placement.boards = max(strip.board for strip in placement.nodes)
