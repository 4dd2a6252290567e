"""A .kicad_pcb read without KiCad and without the code that wrote it. What is joined is found from the shapes alone."""

import re
from itertools import pairwise
from typing import NamedTuple

import networkx as nx
import numpy as np

SIDES = ("F.Cu", "B.Cu")
OHMS_PER_SQUARE = 0.5e-3  # 35 µm of copper
OHMS_PER_VIA = 2e-3


class Shape(NamedTuple):
    """All within `radius` of a line. Points are complex numbers."""

    start: complex
    end: complex
    radius: float
    side: str
    net: str


def parse(text):
    stack = [[]]
    for word in re.findall(r'"(?:[^"\\\n]|\\.)*"|[()]|[^\s()]+', text):
        if word == "(":
            stack.append([])
        elif word == ")":
            stack[-2].append(stack.pop())
        else:
            stack[-1].append(re.sub(r"\\(.)", r"\1", word[1:-1]) if word[0] == '"' else word)
    ((tree,),) = stack
    return tree


def every(tree, key):
    return [branch for branch in tree if isinstance(branch, list) and branch[0] == key]


def one(tree, key):
    (branch,) = every(tree, key)
    return branch[1]


def point(tree, key="at", origin=0):
    ((_, x, y),) = every(tree, key)
    return complex(np.round(origin + complex(float(x), float(y)), 3))


def distance(at, start, end):
    along = ((at - start) * np.conj(end - start)).real / np.maximum(abs(end - start) ** 2, 1e-12)
    return abs(start + np.clip(along, 0, 1) * (end - start) - at)


class Copper:
    def __init__(self, text):
        self.tree = parse(text)
        self.names = {number: name for _, number, name in every(self.tree, "net")}
        self.shapes, self.holes, self.silk = [], [], {}
        self.pins, self.nets = {}, {}  # by designator, from pin 1: the pads' places, and the nets that they claim
        self.graph = nx.Graph()  # of (place, side)
        for footprint in every(self.tree, "footprint"):
            self._add_footprint(footprint)
        for via in every(self.tree, "via"):
            self._add_plated(point(via), float(one(via, "size")) / 2, self.names[one(via, "net")])
        for track in every(self.tree, "segment"):
            ends, net = (point(track, "start"), point(track, "end")), self.names[one(track, "net")]
            self.shapes.append(Shape(*ends, float(one(track, "width")) / 2, one(track, "layer"), net))
            self.graph.add_nodes_from((end, one(track, "layer")) for end in ends)
        self._join(self.shapes[-len(every(self.tree, "segment")) :])

    def _add_footprint(self, footprint):
        texts = {text[1]: text for text in every(footprint, "fp_text")}
        name = texts["reference"][2]
        assert name not in self.pins
        if all(one(text, "layer") == "F.SilkS" for text in texts.values()):
            self.silk[name] = texts["value"][2]
        for pad in sorted(every(footprint, "pad"), key=lambda pad: int(pad[1] or 0)):
            at, radius = point(pad, origin=point(footprint)), float(one(pad, "size")) / 2
            if pad[2] == "np_thru_hole":
                self.holes.append(at)
                continue
            net = self.names[one(pad, "net")]
            self.pins.setdefault(name, []).append(at)
            self.nets.setdefault(name, []).append(net)
            self._add_plated(at, radius, net)
            corners = [at + radius * (1 + 1j) * 1j**turn for turn in range(5)] if pad[3] == "rect" else []
            self.shapes += [Shape(*ends, 0, side, net) for ends in pairwise(corners) for side in SIDES]

    def _add_plated(self, at, radius, net):
        self.shapes += [Shape(at, at, radius, side, net) for side in SIDES]
        self.graph.add_edge(*((at, side) for side in SIDES), siemens=1 / OHMS_PER_VIA)

    def _join(self, tracks):
        places = {side: np.array([at for at, own in self.graph if own == side]) for side in SIDES}
        for start, end, radius, side, _ in tracks:
            met = places[side][distance(places[side], start, end) < 2e-3].tolist()
            for near, far in pairwise(sorted(met, key=lambda at: abs(at - start))):
                self.graph.add_edge((near, side), (far, side), siemens=2 * radius / abs(far - near) / OHMS_PER_SQUARE)

    def islands(self):
        """By designator, the number of the piece of copper at each pin."""
        island = {node: number for number, nodes in enumerate(nx.connected_components(self.graph)) for node in nodes}
        return {name: [island[at, "B.Cu"] for at in pins] for name, pins in self.pins.items()}

    def least_gap(self):
        """Between the copper of different nets, up to 1 mm."""
        gaps = []
        for side in SIDES:
            start, end, radius, _, net = map(np.array, zip(*(s for s in self.shapes if s.side == side), strict=True))
            near = np.triu(np.not_equal.outer(*2 * [np.unique(net, return_inverse=True)[1]]))
            for axis in (np.real, np.imag):
                low, high = np.sort([axis(start), axis(end)], axis=0) + np.outer([-1, 1], radius + 0.5)
                near &= np.less.outer(low, high) & np.greater.outer(high, low)
            i, j = np.nonzero(near)
            apart, crossing = np.inf, True
            for a, b in ((i, j), (j, i)):
                apart = np.min([distance(at[a], start[b], end[b]) for at in (start, end)], axis=0).clip(max=apart)
                left, right = (((at[a] - start[b]) * np.conj(end[b] - start[b])).imag for at in (start, end))
                crossing &= left * right < 0
            gaps.append((np.where(crossing, 0, apart) - radius[i] - radius[j]).min(initial=1))
        return min(gaps)

    def deck_lines(self):
        """Each stretch of copper as a resistor, and the deck's node at each part's pins."""
        node = {each: f"c{number}" for number, each in enumerate(self.graph)}
        edges = enumerate(self.graph.edges(data="siemens"))
        lines = [f"Rcopper{number} {node[near]} {node[far]} {1 / siemens}" for number, (near, far, siemens) in edges]
        return lines, {name: [node[at, "B.Cu"] for at in pins] for name, pins in self.pins.items()}
