"""The closed loop's side on which voltage is displacement: a node for each direction of a joint, and bars between."""

import numpy as np

from analog.drawing.circuit_symbols import GREEN, Symbols, metered, most_voltages, unit_vector, zigzag
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array
from analog.solvers.circuit.readout import Node, Part

SPREAD = 10  # printer's points from a joint to each of its nodes
KEY = (
    "A joint has a node for each direction; 1 V is one unit of length. A bar is a resistor l/EA that carries its"
    " tension. ◇: transformers, whose ratios are a bar's direction cosines. Arrows: currents."
)


def draw_sways(symbols: Symbols, structure: Structure, nodes: dict[int, Node], parts: list[Part], loads: Array) -> None:
    """The nodes and the links between them. `loads` are the joints' own, by freedom."""
    canvas = symbols.canvas
    along = np.flatnonzero(~structure.restraints.flat[:3]).tolist()
    angles = 0.75 * np.pi - 2 * np.pi * np.arange(len(along)) / len(along)
    bearings = dict(zip(along, np.column_stack([np.cos(angles), np.sin(angles)]), strict=True))

    def place(freedom: int) -> Array:
        return canvas.flat(structure.points[freedom // 6]) + SPREAD * canvas.point * bearings[freedom % 6]

    for part in parts:
        _draw_link(symbols, structure, part, [place(port.freedom) for port in part.ports])
    for start, end in (6 * structure.ends[structure.rigid]).tolist():
        for first, second in ((start + axis, end + axis) for axis in along):
            if {first, second} <= nodes.keys() and nodes[first].sway and nodes[first].sway == nodes[second].sway:
                symbols.wires.append(np.array([place(first), place(second)]))
    highest_first = sorted(nodes.items(), key=lambda each: -abs(each[1].volts[0]))
    for rank, (freedom, node) in enumerate(highest_first):
        at, outward = place(freedom), bearings[freedom % 6]
        canvas.marks(at[None], "o", 10, "white")
        canvas.marks(at[None], f"${'xyz'[freedom % 6]}$", 5, mec="none")
        if not node.sign and not node.volts[0]:
            symbols.to_ground(at, outward, 24, bare=True)
        elif rank < most_voltages(canvas):
            name = node.sway or f"{structure.nodes[freedom // 6]}:{'xyz'[freedom % 6]}"
            canvas.label(at, f"{name[-14:]} {metered(node.volts[0], 'V')}", weight="bold", size=7)
        if node.sign:
            symbols.feed(at, outward, loads[freedom])


def _draw_link(symbols: Symbols, structure: Structure, part: Part, places: list[Array]) -> None:
    canvas = symbols.canvas
    ohms = [resistor.ohms for resistor in part.resistors]
    if part.member is None:
        symbols.to_ground(places[0], np.array([-0.7, -0.7]), 30)
        symbols.resistance(places[0] - 12 * canvas.point, ohms)
        return
    bare = len(ohms) == 1 and [port.end for port in part.ports] == [0, 1]
    if bare:
        start, end = places
    else:
        start, end = canvas.flat(structure.points[structure.ends[part.member]])
        inset = unit_vector(end - start) * min(32 * canvas.point, 0.27 * float(np.linalg.norm(end - start)))
        start, end = start + inset, end - inset
        symbols.transformers += [start, end]
        taps = [np.array([at, (start, end)[port.end]]) for at, port in zip(places, part.ports, strict=True)]
        canvas.lines(taps, GREEN, 0.7)
    step = end - start
    middle = start + (0.5 if bare else 0.3) * step  # diagonals cross at their middles
    half = unit_vector(step) * min(9 * canvas.point, 0.2 * float(np.linalg.norm(step)))
    symbols.wires.append(np.vstack([start, zigzag(middle - half, middle + half), end]))
    symbols.resistance(middle, ohms)
    if len(ohms) == 1:
        (branch,) = part.resistors
        way = step * np.sign(branch.ratios[int(np.abs(branch.ratios).round(5).argmax())])
        symbols.current(start + 0.75 * step, way, branch.amperes[0])
        symbols.emf(start + 0.1 * step, way, 0.0 if branch.emf is None else branch.emf[0])
