"""The schematics, traced as a reader would: along the wires, which join at their ends and at dots."""

import re
from itertools import pairwise
from unittest.mock import patch

import networkx as nx
import pytest
from schemdraw import elements

from analog.kits.drawings.direct_schematic import direct_schematics
from analog.kits.drawings.measuring_schematic import schematics
from tests.kits.shared_kits import measuring_kit


def words(element):
    return [segment.text for segment in element.segments if hasattr(segment, "text")]


def traced(drawing):
    """Each resistor's and op-amp's name, and the names that each of its leads is joined to."""

    def at(element, anchor):
        return tuple(round(value, 4) for value in element.absanchors[anchor])

    nets, leads = nx.Graph(), {}
    dots = [at(each, "center") for each in drawing.elements if isinstance(each, elements.Dot)]
    for each, following in pairwise([*drawing.elements, None]):
        if isinstance(each, elements.Resistor | elements.Opamp):
            anchors = ("start", "end") if isinstance(each, elements.Resistor) else ("in2", "in1", "out")
            leads[re.match(r"\w+", words(following)[0])[0]] = [at(each, anchor) for anchor in anchors]
        elif isinstance(each, elements.Ground):
            assert each.transform.theta == 0
            nets.add_edge(at(each, "start"), "0")
        elif isinstance(each, elements.Dot):
            nets.add_edges_from((at(each, "center"), name) for name in words(each))
        elif type(each) is elements.Line:
            low, high = sorted([at(each, "start"), at(each, "end")])
            nx.add_path(nets, [low, high, *(d for d in dots if all(low[k] <= d[k] <= high[k] for k in (0, 1)))])
    nets.add_nodes_from(point for points in leads.values() for point in points)
    names = {
        node: {each for each in net if isinstance(each, str)} for net in nx.connected_components(nets) for node in net
    }
    return {part: [names[point] for point in points] for part, points in leads.items()}


@pytest.mark.parametrize(
    ("name", "direct", "whole"), [("portal", True, True), ("lisowski", True, False), ("lisowski", False, True)]
)
def test_the_wires_join_what_the_kit_joins(direct_kits, name, direct, whole):
    board = (direct_kits(name)[0] if direct else measuring_kit(name, 1)).board
    with patch("schemdraw.Drawing.get_imagedata", lambda drawing, _: drawing):
        drawings = (direct_schematics if direct else schematics)(board)
    assert (list(drawings) == ["whole"]) == whole
    found = {part: nodes for drawing in drawings.values() for part, nodes in traced(drawing).items()}
    for part in board.resistors:
        named = [set() if node.startswith("after_") else {node} for node in part.nodes]
        assert found[part.name] in (named, named[::-1]), part.name
    for each in board.amplifiers if direct else []:
        named = [set() if node.startswith("spare_") else {node} for node in (each.plus, each.minus, each.out)]
        assert found[each.name] == named
