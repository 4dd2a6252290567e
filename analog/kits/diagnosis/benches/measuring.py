"""A measuring kit on the bench: a supply, and a lead that moves from joint to joint."""

from collections.abc import Iterator

from analog.kits.diagnosis.bench import Bench, Reading, Source, step_names
from analog.kits.diagnosis.benches.format_1 import wiring_by_nodes, wiring_faults
from analog.kits.diagnosis.faults import Fault, Lead
from analog.kits.diagnosis.uncertainty import SUPPLY_SCATTER
from analog.kits.diagnosis.wiring import (
    METER_COMMON,
    MOVING_LEAD,
    SUPPLY_MINUS,
    SUPPLY_PLUS,
    feed_at,
    probe_at,
    wiring_of,
)
from analog.kits.kinds import assembly_of, placement_of
from analog.kits.layout.placement import Placement
from analog.kits.measuring.kit import Kit
from analog.kits.measuring.predicted_readings import supplies_of
from analog.kits.parts.assembly import SUPPLY

FEED_SCATTER = 0.004  # the meter's ranges differ, which acts as an error of the feed does
LEAD = "moving lead"


def measuring_bench(kit: Kit) -> Bench:
    placement = placement_of(kit) if kit.format_version > 1 else None
    names = step_names(each.deck for each in kit.readings)
    supplies = [f"{SUPPLY} {number}" for number in supplies_of([(each.fed, each.probe) for each in kit.readings])]
    steps = {
        each.deck: {SUPPLY: Lead(SUPPLY_PLUS, SUPPLY_MINUS, supply), LEAD: _lead_at(each.fed)}
        for each, supply in zip(kit.readings, supplies, strict=True)
    }
    readings = []
    for each in kit.readings:
        hole = f" (red probe in {placement.probes[each.probe].text(placement.boards)})" if placement else ""
        label = f"{names[each.deck]}, {each.probe}{hole}"
        red = probe_at(each.probe)
        readings.append(Reading(each.deck, each.probe, red, METER_COMMON, each.expected, each.band, label))
    return Bench(
        assembly_of(kit),
        placement,
        wiring_of(placement) if placement else wiring_by_nodes(kit.board),
        dict.fromkeys(supplies, Source(kit.board.supply, SUPPLY_SCATTER)),
        steps,
        readings,
        [*_lead_faults(kit, placement), *([] if placement else wiring_faults(kit.board))],
        scatters={kit.board.feed.name: FEED_SCATTER},
    )


def _lead_at(node: str) -> Lead:
    return Lead(MOVING_LEAD, feed_at(node))


def _lead_faults(kit: Kit, placement: Placement | None) -> Iterator[Fault]:
    """The moving lead left where it was, put at a neighbour, or not plugged in."""
    fed_in = {reading.deck: reading.fed for reading in kit.readings}
    names = step_names(fed_in)
    nodes = list(fed_in.values())
    at = {node: placement.feeds[node].text(placement.boards) if placement else node for node in nodes}
    for before, (deck, fed) in zip([None, *nodes], fed_in.items(), strict=False):
        neighbours = [each.probe for each in kit.readings if each.deck == deck and each.probe in nodes]
        wrong: dict[str | None, str] = {node: f"was in {at[node]}, not in" for node in neighbours if node != fed}
        if before:
            wrong[before] = f"was not moved from {at[before]} to"
        wrong[None] = "makes no contact in"
        for node, state in wrong.items():
            advice = f"in {names[deck]} the moving lead {state} {at[fed]}; take that step again"
            odds = len(nodes) if node and node == before else 10 * len(nodes)
            yield Fault("lead", (deck,), odds, advice, leads={deck: {LEAD: _lead_at(node) if node else None}})
    later = tuple(fed_in)[1:]
    advice = f"the moving lead was never moved from {at[nodes[0]]}; take the steps after the first again"
    yield Fault("lead", later, len(nodes), advice, leads={deck: {LEAD: _lead_at(nodes[0])} for deck in later})
