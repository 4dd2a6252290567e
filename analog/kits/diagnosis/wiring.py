"""Where every leg and lead of a board is, and which of them the metal strips and the jumpers join."""

from collections.abc import Mapping
from dataclasses import dataclass

from analog.kits.layout.holes import Hole
from analog.kits.layout.placement import Placement
from analog.spice.deck import GROUND

Place = Hole | str  # a strip; or a node by name, where the holes are not known or there is none
Leg = tuple[str, int]  # a part, a jumper or a lead, and which of its pins

SUPPLY_PLUS: Leg = ("supply", 0)
SUPPLY_MINUS: Leg = ("supply", 1)
METER_COMMON: Leg = ("meter", 0)
MOVING_LEAD: Leg = ("moving lead", 0)  # its fixed end


@dataclass(frozen=True)
class Wiring:
    places: Mapping[Leg, Place]
    jumpers: tuple[str, ...]
    ground: Place

    def moved(self, moves: Mapping[Leg, Place]) -> "Wiring":
        return Wiring({**self.places, **moves}, self.jumpers, self.ground)

    def strips(self) -> dict[Place, int]:
        """A number for each place in use. The ground's is 0."""
        return {place: number for number, place in enumerate(dict.fromkeys([self.ground, *self.places.values()]))}

    def nets(self) -> dict[Place, int]:
        """The same, but places that jumpers join have one number."""
        joined = {place: [place] for place in self.strips()}
        for name in self.jumpers:
            first, second = joined[self.places[name, 0]], joined[self.places[name, 1]]
            if first is not second:
                first += second
                joined.update(dict.fromkeys(second, first))
        numbers: dict[Place, int] = {}
        return {place: numbers.setdefault(net[0], len(numbers)) for place, net in joined.items()}


def probe_at(node: str) -> Leg:
    """Where the meter meets a node. The ground may be given as no node."""
    return METER_COMMON if node in ("", GROUND) else (f"probe {node}", 0)


def feed_at(node: str) -> Leg:
    """Where the moving lead meets a node."""
    return f"feed {node}", 0


def pulled_out(*names: str) -> dict[Leg, Place]:
    """The moves that leave two-legged parts or jumpers without contact."""
    return {(name, 1): f"loose {name}" for name in names}


def wiring_of(placement: Placement) -> Wiring:
    """As it should be built, on boards whose rails are split in the middle."""
    parts = {**placement.parts, **placement.named_jumpers}
    holes = {(name, pin): hole for name, own in parts.items() for pin, hole in enumerate(own)}
    holes |= {SUPPLY_PLUS: placement.supply_plus, SUPPLY_MINUS: placement.supply_minus}
    holes |= {probe_at(node): hole for node, hole in placement.probes.items()}
    holes |= {feed_at(node): hole for node, hole in placement.feeds.items()}
    holes[METER_COMMON] = placement.meter_common
    if placement.moving_lead:
        holes[MOVING_LEAD] = placement.moving_lead
    places = {leg: hole.strip for leg, hole in holes.items()}
    return Wiring(places, tuple(placement.named_jumpers), placement.meter_common.strip)
