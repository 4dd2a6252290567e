"""A placement as kit.json holds it, so that a kit keeps its holes whatever later releases would choose."""

from collections.abc import Iterable
from typing import Any

import msgspec
import networkx as nx

from analog.kits.layout.holes import HEIGHTS, LAST_COLUMN, Hole, holes_under
from analog.kits.layout.placement import Placement
from analog.kits.parts.assembly import SUPPLY, Assembly
from analog.spice.deck import GROUND

FIRST_WITH_LAYOUT = 3  # the format version


def stored(placement: Placement) -> dict[str, Any]:
    """A hole is its board, row and column. The strips' nodes are left out, since they follow from the rest."""
    return {key: msgspec.to_builtins(value) for key, value in vars(placement).items() if key != "nodes"}


def restored(layout: dict[str, Any], assembly: Assembly) -> Placement:
    """The reverse of `stored`. One that is damaged raises a `KeyError` or a `ValueError`, or fails `builds`."""
    placement = msgspec.convert(layout, Placement)
    placement.nodes = {hole.strip: node for node, hole in _contacts(placement, assembly)}
    for strips in nx.connected_components(_wired(placement)):
        node = min(placement.nodes[strip] for strip in strips if strip in placement.nodes)
        placement.nodes |= dict.fromkeys(sorted(strips), node)
    return placement


def builds(placement: Placement, assembly: Assembly) -> bool:
    """Whether its holes exist, serve once each, and make the assembly's circuit."""
    holes = [hole for ends in (*placement.parts.values(), *placement.jumpers) for hole in ends] + placement.lead_holes
    if not all(_exists(hole) for hole in holes) or placement.boards != max(hole.board for hole in holes):
        return False
    under = [hole for legs in placement.rigid_parts.values() for hole in holes_under(legs) if hole not in legs]
    by_kind: dict[str, Iterable[str]] = {
        "resistor": placement.resistors,
        "capacitor": placement.capacitors,
        "chip": placement.chips,
        "prop": placement.props,
        "link": placement.links,
    }
    fed = set(assembly.test_points) - {GROUND, SUPPLY} if assembly.moving_lead else set()
    return (
        len({*holes, *under}) == len(holes) + len(under)
        and {(kind, name) for kind, parts in by_kind.items() for name in parts}
        == {(part.kind, part.name) for part in assembly.parts}
        and (set(placement.probes), set(placement.feeds)) == (set(assembly.test_points), fed)
        and bool(placement.moving_lead) == bool(assembly.moving_lead)
        and all(placement.nodes[hole.strip] == node for node, hole in _contacts(placement, assembly))
        and nx.number_connected_components(_wired(placement)) == len(set(placement.nodes.values()))
    )


def _exists(hole: Hole) -> bool:
    return hole.board >= 1 and hole.row in HEIGHTS and 1 <= hole.column <= LAST_COLUMN and hole in hole.strip_holes


def _contacts(placement: Placement, assembly: Assembly) -> list[tuple[str, Hole]]:
    """Each leg's and lead's node, and its hole."""
    holes = placement.parts
    contacts = [pair for part in assembly.parts for pair in zip(part.pins, holes[part.name], strict=True)]
    contacts += [(GROUND, placement.meter_common), *placement.probes.items(), *placement.feeds.items()]
    if assembly.supply:
        contacts += [(SUPPLY, placement.supply_plus), (GROUND, placement.supply_minus)]
    if assembly.moving_lead and placement.moving_lead:
        contacts.append((assembly.moving_lead, placement.moving_lead))
    return contacts


def _wired(placement: Placement) -> nx.Graph:
    """The strips in use, and the jumpers between them."""
    graph = nx.empty_graph(list(placement.nodes))
    graph.add_edges_from((first.strip, second.strip) for first, second in placement.jumpers)
    return graph
