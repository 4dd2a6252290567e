"""A .kicad_sch read without KiCad and without the code that wrote it. What is joined is found from the wires alone."""

import networkx as nx
import numpy as np

from tests.kits.printed_board.copper import distance, every, one, parse


def place(branch):
    return complex(float(branch[1]), float(branch[2]))


def rounded(at):
    return complex(np.round(at, 3))


class Wiring:
    def __init__(self, text):
        self.tree = parse(text)
        self.library = {symbol[1]: symbol for symbol in every(every(self.tree, "lib_symbols")[0], "symbol")}
        self.wires = [[place(end) for end in every(wire, "pts")[0][1:]] for wire in every(self.tree, "wire")]
        self.junctions = {place(every(junction, "at")[0]) for junction in every(self.tree, "junction")}
        self.names = [(place(every(label, "at")[0]), label[1]) for label in every(self.tree, "global_label")]
        self.tips, self.fields = {}, {}  # by designator: the place of each numbered pin, and the value and footprint
        self.ends = set()  # of all pins, those of power symbols too
        for symbol in every(self.tree, "symbol"):
            self._add_symbol(symbol)

    def _add_symbol(self, symbol):
        fields = {field[1]: field[2] for field in every(symbol, "property")}
        definition = self.library[one(symbol, "lib_id")]
        (unit,) = [each for each in every(definition, "symbol") if each[1].endswith(f"_{one(symbol, 'unit')}_1")]
        for pin in every(unit, "pin"):
            offset = place(every(pin, "at")[0])
            tip = rounded(place(every(symbol, "at")[0]) + (-offset if every(symbol, "mirror") else offset.conjugate()))
            self.ends.add(tip)
            if not every(definition, "power"):
                self.tips.setdefault(fields["Reference"], {})[int(one(pin, "number"))] = tip
                self.fields[fields["Reference"]] = (fields["Value"], fields["Footprint"])
            elif pin[1] == "power_in":
                self.names.append((tip, fields["Value"]))

    def nets(self):
        """By designator, from pin 1: every name on the wires that reach the pin."""
        graph = nx.Graph([*self.wires, *self.names])
        names = {}
        for joined in nx.connected_components(graph):
            names |= dict.fromkeys(joined, " ".join(sorted(each for each in joined if isinstance(each, str))))
        return {part: [names.get(tips[pin]) for pin in sorted(tips)] for part, tips in self.tips.items()}

    def misleading_places(self):
        """Where three ends meet without a dot, a dot lies on no through wire, or a wire runs past another's end."""
        graph = nx.Graph(self.wires)
        forks = {at for at, wires in graph.degree if wires + (at in self.ends) > 2}
        dots = {at for at in self.junctions if graph.degree[at] > 1}
        start, end = np.array(self.wires).T
        passed = {at for at, wires in graph.degree if np.sum(distance(at, start, end) < 1e-3) > wires}
        return (forks - dots) | (self.junctions - dots) | passed
