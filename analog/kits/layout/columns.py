"""Which parts share a column of a solderless board, and the order of the columns, in kits of format 2.

Each node owns the upper strips of a few columns side by side. A column holds up to three resistors or capacitors: from
row b to a top rail, across the middle from e to g, and from i to a bottom rail. Each of those spans is 0.4 inch or
more, which the legs of a ¼ W resistor can make, and leaves rows c and d free for jumpers.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import product

import networkx as nx

from analog.kits.layout.holes import RAILS, decouples
from analog.kits.parts.assembly import Assembly, Part

PROP_ROWS = "abe"


@dataclass
class Column:
    node: str  # that of the upper strip
    above: Part | None = None
    across: Part | None = None
    below: Part | None = None
    props: list[Part] = field(default_factory=list)  # only in a column that has no other part


def far_end(part: Part, near: str) -> str:
    """The node at the other pin of a part with two."""
    return part.pins[1] if part.pins[0] == near else part.pins[0]


def arrange(assembly: Assembly) -> list[list[Column | Part]]:
    """The columns and chips of each separate network, with neighbours in the circuit close together."""
    columns = _fill(assembly)
    graph = nx.Graph()
    graph.add_nodes_from(filter(None, [assembly.moving_lead, *assembly.test_points]))
    chips = [part for part in assembly.parts if part.kind == "chip"]
    graph.add_nodes_from([*columns, *chips])
    for part in assembly.parts:
        live = [node for node in part.pins if node not in RAILS]
        graph.add_edges_from(product([part] if part.kind == "chip" else live[:1], live))
    networks = []
    seen = set()
    for start in graph:
        if start not in seen:
            reached = list(nx.bfs_tree(graph, start))
            seen.update(reached)
            if not assembly.moving_lead:
                reached = _in_reading_order(graph, reached, assembly.test_points)
            networks.append([each for key in reached for each in ([key] if key in chips else columns.get(key, []))])
    return list(filter(None, networks))


def _in_reading_order(graph: nx.Graph, keys: list[str | Part], test_points: list[str]) -> list[str | Part]:
    """The test points as listed, so that the two of a reading lie side by side; all else follows the nearest one."""
    rank = {node: number for number, node in enumerate(test_points) if node in keys}
    if not rank:
        return keys
    paths = nx.multi_source_dijkstra_path(graph, list(rank))
    return sorted(keys, key=lambda key: (rank[paths[key][0]], len(paths[key])))


def _fill(assembly: Assembly) -> dict[str, list[Column]]:
    columns: dict[str, list[Column]] = defaultdict(list)
    two_legged = [part for part in assembly.parts if part.kind in ("resistor", "capacitor") and not decouples(part)]
    to_rails = [part for part in two_legged if sum(node in RAILS for node in part.pins) == 1]
    links = [part for part in two_legged if part not in to_rails]
    reached = [*assembly.test_points, *filter(None, [assembly.moving_lead])]
    legs = Counter(node for part in assembly.parts for node in part.pins)
    linked = {node for part in links for node in part.pins}
    inner = {node for node in linked if legs[node] == 2 and node not in (*reached, *RAILS)}  # of a series pair
    hanging = {}
    for part in to_rails:
        (node,) = set(part.pins) - set(RAILS)
        if node in inner:
            hanging[node] = part
        else:
            columns[node].append(Column(node, above=part))
    for part in sorted(links, key=lambda part: inner.isdisjoint(part.pins)):
        column = _column_for(part, columns, inner)
        column.across = part
        column.below = hanging.pop(far_end(part, column.node), None)
        column.above = column.above or hanging.pop(column.node, None)
    for prop in (part for part in assembly.parts if part.kind == "prop"):
        for node in (node for node in prop.pins if node not in RAILS):
            if not columns[node] or len(columns[node][-1].props) in (0, len(PROP_ROWS)):
                columns[node].append(Column(node))
            columns[node][-1].props.append(prop)
    for node in reached:
        if node not in RAILS and not columns[node]:
            columns[node].append(Column(node))
    return columns


def _column_for(link: Part, columns: dict[str, list[Column]], inner: set[str]) -> Column:
    """One with its middle free, at whichever end has more of those; failing that, a new one."""
    spare = {node: [column for column in columns[node] if not column.across] for node in link.pins}
    node = min(link.pins, key=lambda node: (node in inner, -len(spare[node])))
    if spare[node]:
        return spare[node][0]
    columns[node].append(Column(node))
    return columns[node][-1]
