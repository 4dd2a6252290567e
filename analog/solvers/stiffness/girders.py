"""Seeing a grid as girders side by side, with cross-beams between them."""

from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

import networkx as nx
import numpy as np

from analog.frame.structure.structure import Structure
from analog.numerics.geometry import SAME_DIRECTION
from analog.support.errors import InputError, look_up

SHARPEST_KINK = np.radians(44)  # at which a girder is still taken to go on


class Girder(NamedTuple):
    nodes: list[int]
    members: list[int]

    def reversed(self) -> "Girder":
        return Girder(self.nodes[::-1], self.members[::-1])


class GirderLayout(NamedTuple):
    girders: list[Girder]
    cross_beams: list[int]
    stations: list[list[int]]  # joints that cross-beams link, in the order in which the girders reach them

    def reversed(self) -> "GirderLayout":
        return GirderLayout([girder.reversed() for girder in self.girders], self.cross_beams, self.stations[::-1])


def girder_layout(structure: Structure, named: Sequence[Sequence[str]] | None = None) -> GirderLayout:
    """The grid's girders, as named or as found, or an error that says why it is not of that shape."""
    if structure.kind != "grid":
        raise InputError('transfer matrices are for girders joined by cross-beams in a frame of kind = "grid"')
    girders = [_named(structure, nodes) for nodes in named] if named else _found(structure)
    cross_beams = sorted(set(range(len(structure.bars))) - {member for girder in girders for member in girder.members})
    on_girders = sorted(node for girder in girders for node in girder.nodes)
    if len(girders) < 2 or not cross_beams or on_girders != list(range(len(structure.nodes))):
        raise InputError(
            "transfer matrices need two or more open girders joined by cross-beams, with each node on one girder;"
            " list each girder's nodes, or use another method"
        )
    for member in (member for girder in girders for member in girder.members):
        bar = structure.bars[member]
        firm = np.isinf(structure.end_rates[member]).all() and bar.arms is None
        if bar.taper or not firm or np.abs(bar.axes[1:, 2]).min() > SAME_DIRECTION:
            raise InputError(
                f"member {bar.name!r} is tapered, hinged, sprung, offset or rolled askew, and a girder's field"
                " matrix is for a prismatic span that is firmly joined; use another method"
            )
    links = nx.empty_graph(len(structure.nodes))
    links.add_edges_from(structure.ends[cross_beams].tolist())
    return _in_order(girders, cross_beams, [sorted(joints) for joints in nx.connected_components(links)])


def _named(structure: Structure, names: Sequence[str]) -> Girder:
    nodes = [look_up(structure.node_index, str(name), "node", "girders") for name in names]
    between = {frozenset(ends): member for member, ends in enumerate(structure.ends.tolist())}
    for first, second in pairwise(nodes):
        if frozenset((first, second)) not in between:
            raise InputError(
                f"girders: no member joins {structure.nodes[first]!r} to {structure.nodes[second]!r};"
                " list each girder's nodes in order"
            )
    return Girder(nodes, [between[frozenset(pair)] for pair in pairwise(nodes)])


def _found(structure: Structure) -> list[Girder]:
    """Runs of members that go on from one another; curved and long ones are taken first, as far as they do not meet."""
    runs = nx.empty_graph(len(structure.bars))
    leaving = structure.end_axes[:, :, 0] * [[1], [-1]]
    for node in range(len(structure.nodes)):
        here = [tuple(end) for end in np.argwhere(structure.ends == node).tolist()]
        for cosine, first, second in sorted((leaving[a] @ leaving[b], a, b) for a, b in combinations(here, 2)):
            if cosine < -np.cos(SHARPEST_KINK) and first in here and second in here:
                runs.add_edge(first[0], second[0])
                here = [end for end in here if end not in (first, second)]
    girders: list[Girder] = []
    ranked = map(list, nx.connected_components(runs))
    for run in sorted(
        ranked, key=lambda run: (structure.straight[run].all(), -len(run), -structure.lengths[run].sum())
    ):
        path = nx.Graph((*structure.ends[member].tolist(), {"member": member}) for member in run)
        tips = [node for node, degree in path.degree if degree == 1]
        if len(tips) == 2 and nx.is_tree(path) and not any(node in path for girder in girders for node in girder.nodes):
            nodes = nx.shortest_path(path, min(tips), max(tips))
            girders.append(Girder(nodes, [path.edges[pair]["member"] for pair in pairwise(nodes)]))
    return sorted(girders)


def _in_order(girders: list[Girder], cross_beams: list[int], stations: list[list[int]]) -> GirderLayout:
    """The girders turned to run the same way, and the stations in that order."""
    station = {node: number for number, joints in enumerate(stations) for node in joints}
    order, turned = nx.empty_graph(len(stations), nx.DiGraph), list(girders)
    waiting = set(range(len(girders)))
    while waiting:  # next, the girder that meets the most stations that are in order already
        number = max(sorted(waiting), key=lambda k: sum(order.degree[station[node]] > 0 for node in girders[k].nodes))
        waiting.remove(number)
        for candidate in (girders[number], girders[number].reversed()):
            trial = order.copy()
            nx.add_path(trial, [station[node] for node in candidate.nodes])
            if nx.is_directed_acyclic_graph(trial):
                order, turned[number] = trial, candidate
                break
        else:
            raise InputError(
                "transfer matrices need cross-beams that meet every girder in one order; use another method"
            )
    return GirderLayout(turned, cross_beams, [stations[number] for number in nx.topological_sort(order)])
