"""The nodes that the parts of any assembly really join when a jumper is left out, or a rail is split in the middle."""

from collections.abc import Collection, Iterator
from typing import Literal, NamedTuple

import networkx as nx

from analog.kits.layout.holes import RAIL_NAMES, Hole
from analog.kits.layout.placement import Placement
from analog.kits.parts.assembly import SUPPLY, Assembly
from analog.spice.deck import GROUND


class Wiring(NamedTuple):
    """Nodes by name. What stays joined to a node's supply lead or test point keeps its name; the rest get new ones."""

    pins: dict[str, tuple[str, ...]]  # by part
    probes: dict[str, str]  # by test point: the node that the meter really meets there
    feeds: dict[str, str]  # by test point: the node that the moving lead really feeds
    meter_common: str
    moving_lead: str | None  # the node at its fixed end


class WiringError(NamedTuple):
    kind: Literal["jumper", "rail"]
    names: tuple[str, ...]  # the jumper, or those that bridge the rails
    advice: str
    wiring: Wiring


def as_wired(assembly: Assembly, placement: Placement, missing: Collection[str] = ()) -> Wiring:
    """The circuit without the `missing` jumpers, such as "W3", on boards whose rails are split in the middle."""
    wires = nx.Graph()
    for name, (first, second) in placement.named_jumpers.items():
        if name not in missing:
            wires.add_edge(first.strip, second.strip)
    net_of = {strip: strip for strip in placement.nodes}  # each net goes by the first of its strips
    for strips in nx.connected_components(wires):
        net_of |= dict.fromkeys(strips, min(strips))
    names = {net_of[placement.supply_minus.strip]: GROUND, net_of[placement.supply_plus.strip]: SUPPLY}

    def node_at(hole: Hole) -> str:
        net = net_of[hole.strip]
        if net not in names:
            meant = placement.nodes[hole.strip]
            names[net] = f"{meant}_cut_{'_'.join(missing)}_{len(names)}" if meant in names.values() else meant
        return names[net]

    holes_by_part = placement.parts
    probes = {node: node_at(hole) for node, hole in placement.probes.items()}
    pins = {part.name: tuple(map(node_at, holes_by_part[part.name])) for part in assembly.parts}
    feeds = {node: node_at(hole) for node, hole in placement.feeds.items()}
    lead = node_at(placement.moving_lead) if placement.moving_lead else None
    return Wiring(pins, probes, feeds, node_at(placement.meter_common), lead)


def wiring_errors(assembly: Assembly, placement: Placement) -> Iterator[WiringError]:
    """Every missing jumper that changes the circuit, and the split rails: each alone, and all at once."""
    whole = as_wired(assembly, placement)
    bridges = []
    for name, (first, second) in placement.named_jumpers.items():
        if (wiring := as_wired(assembly, placement, [name])) == whole:
            continue
        jumper = f"{name}, from {first.text(placement.boards)} to {second.text(placement.boards)}, is missing or loose"
        if first.on_rail and (first.board, first.row) == (second.board, second.row):
            bridges.append(name)
            advice = f"the {RAIL_NAMES[first.row]} rail is split in the middle, and its bridge {jumper}"
            yield WiringError("rail", (name,), advice, wiring)
        else:
            yield WiringError("jumper", (name,), f"the jumper {jumper}", wiring)
    if len(bridges) > 1:
        advice = f"the power rails are split in the middle; bridge them with the jumpers {', '.join(bridges)}"
        yield WiringError("rail", tuple(bridges), advice, as_wired(assembly, placement, bridges))
