"""Joint polarities. A bent member's ends need opposite ones, and a twisted member's equal ones."""

from collections.abc import Iterable
from typing import NamedTuple

import networkx as nx


class Polarities(NamedTuple):
    signs: dict[int, int]  # a terminal's voltage is its sign times the rotation
    odd: set[int]  # the terminals of networks that no choice of signs can satisfy

    def doubled(self, terminal: int) -> tuple[int, ...]:
        """The terminal's signs, where each terminal of an odd network is built twice."""
        return (1, -1) if terminal in self.odd else (self.signs[terminal],)


def two_colour(terminals: Iterable[int], links: Iterable[tuple[int, int, int]]) -> Polarities:
    """Signs whose product across each link (terminal, terminal, relation) is its relation, wherever that can be."""
    links = list(links)
    graph = nx.empty_graph(terminals)
    graph.add_weighted_edges_from(links)
    signs: dict[int, int] = {}
    for network in nx.connected_components(graph):
        signs[min(network)] = 1
        for known, reached in nx.bfs_edges(graph, min(network)):
            signs[reached] = signs[known] * graph.edges[known, reached]["weight"]
    odd: set[int] = set()
    for first, second, relation in links:
        if signs[first] * signs[second] != relation and first not in odd:
            odd |= nx.node_connected_component(graph, first)
    return Polarities(signs, odd)
