"""One network drawn on the frame's own geometry, with its values, voltages and currents."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from analog.analysis.statics.raw import why_not_simulated
from analog.analysis.statics.result import Result
from analog.drawing import sway_circuit
from analog.drawing.canvas import FAINT, Canvas
from analog.drawing.circuit_symbols import QUARTER_TURN, Symbols, metered, most_voltages, unit_vector, zigzag
from analog.drawing.outline import centre_lines
from analog.frame.members.bar import Bar
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array
from analog.solvers.circuit.readout import SWAYS, Node, Part, network_of, readout_of
from analog.solvers.unilateral.parts import without_inactive
from analog.support.arguments import check_type, pick
from analog.support.errors import InputError

SLICE_JOINTS = 12  # at least
KEY = "● and ○: joints of + and − polarity. Larger rings: EMFs, with their + side marked. Arrows: currents."


def plot_network(result: Result, axis: str | None = None, case: str | None = None, *, ax: Axes | None = None) -> Figure:
    """The network of rotations about "x", "y" or "z" in its final state; by default the one that is bent most.

    A frame with truss bars or transformers has "sways" too, where voltage is displacement.
    """
    check_type(result, Result, "solve")
    solution, structure = result.raw.solution, result.raw.solution.structure
    if solution.method not in ("two-stage", "closed-loop") or solution.second_order:
        raise InputError('a network shows first-order readings from ngspice; solve with "two-stage" or "closed-loop"')
    case = pick(result.cases, case, "load case")
    alone = without_inactive(solution.kept([solution.loading.names.index(case)]))
    readout = readout_of(alone)
    turning = ["xyz"[k] for k in np.flatnonzero(~structure.restraints.flat[3:])]
    network = pick(list(dict.fromkeys(readout.networks + turning)), axis, "network")
    symbols = Symbols(Canvas(ax, centre_lines(structure), up=structure.up, roomy=network == SWAYS))
    parts = [part for part in readout.parts if part.is_in(network)]
    shown = _shown_joints(symbols.canvas, structure, network, parts)
    parts = [part for part in parts if any(shown[port.freedom // 6] for port in part.ports)]
    nodes = {k: node for k, node in readout.nodes.items() if network_of(k) == network and shown[k // 6]}
    loads = (structure.restraints.axes @ alone.loading.nodal).ravel()
    symbols.canvas.lines(centre_lines(structure), FAINT, 0.6, linestyles="dotted")
    if network == SWAYS:
        sway_circuit.draw_sways(symbols, structure, nodes, parts, loads)
    else:
        _draw_parts(symbols, structure, parts, network)
        _draw_nodes(symbols, structure, nodes, loads)
    symbols.draw()
    notes = {
        f"Nothing was simulated: {why_not_simulated(solution)}.": not solution.simulated,
        "No member carries a moment about this axis.": solution.simulated and not parts and network != SWAYS,
        sway_circuit.KEY if network == SWAYS else KEY: bool(parts),
        "◇ stands for transformers to the other axes.": any(part.kind == "coupled" for part in parts),
        "The decks add a mirror image.": network in readout.mirrored,
        "Only the slice with the largest current is drawn in full.": not shown.all(),
    }
    caption = " ".join(note for note, applies in notes.items() if applies)
    subject = "The closed loop's sways" if network == SWAYS else f"Network {network}"
    return symbols.canvas.finish(structure.title, f"{subject}, case {case}", caption)


def _shown_joints(canvas: Canvas, structure: Structure, network: str, parts: list[Part]) -> Array:
    """All the joints, unless their parts would hide each other: then a slice across the axis, through the busiest."""
    ports = [port for part in parts for port in part.ports if network_of(port.freedom) == network]
    if not ports or not canvas.busy or not canvas.projection.any(axis=0).all():
        return np.ones(len(structure.nodes), dtype=bool)
    busiest = max(ports, key=lambda port: abs(port.amperes[0])).freedom
    across = int(np.ptp(structure.points, axis=0).argmin()) if network == SWAYS else busiest % 3
    distances = np.abs(structure.points[:, across] - structure.points[busiest // 6, across])
    return distances <= np.sort(distances)[:SLICE_JOINTS][-1]


def _draw_parts(symbols: Symbols, structure: Structure, parts: list[Part], network: str) -> None:
    canvas = symbols.canvas
    taken = np.vstack([_along(canvas, bar, np.linspace(0, 1, 17)) for bar in structure.bars])
    for part in parts:
        if part.member is None:
            joint = canvas.flat(structure.points[part.ports[0].freedom // 6])
            way = np.array([-0.7, -0.7])
            symbols.to_ground(joint, way, 26)
            symbols.resistance(joint + 14 * canvas.point * way, [resistor.ohms for resistor in part.resistors])
            continue
        bar = structure.bars[part.member]
        _draw_member(symbols, bar, part, taken)
        taken = np.vstack([taken, symbols.wires[-1]])
        for port in (port for port in part.ports if network_of(port.freedom) == network):
            emf, arrow, inner = _along(canvas, bar, np.abs(port.end - np.array([0.11, 0.21, 0.23])))
            symbols.emf(emf, inner - emf, port.emf[0])
            symbols.current(arrow, inner - arrow, port.amperes[0])


def _draw_member(symbols: Symbols, bar: Bar, part: Part, taken: Array) -> None:
    """A leg hangs down or to the right, unless another member or leg is in its way there."""
    canvas = symbols.canvas
    ohms = [resistor.ohms for resistor in part.resistors]
    before, hub, after = _along(canvas, bar, [0.45, 0.5, 0.55])
    if part.kind != "star":
        spans = [(0.0, 1.0)] if part.kind == "twist" else [(0.0, 0.5), (1.0, 0.5)]
        symbols.wires += [_resistor(canvas, bar, *span) for span in spans]
        if part.kind == "coupled":
            symbols.transformers.append(hub)
        symbols.resistance(hub, ohms)
        return
    across = unit_vector((after - before) @ QUARTER_TURN)
    across *= -1 if across @ (-0.3, 1) > 0 else 1
    leg = min(26.0, 2 * float(np.linalg.norm(after - before)) / canvas.point)
    usual, other = (np.linalg.norm(taken - hub - side * across * leg * canvas.point, axis=1).min() for side in (1, -1))
    across *= 1 if usual > 0.6 * other else -1
    symbols.wires += [_resistor(canvas, bar, float(port.end), 0.5) for port in part.ports]
    symbols.to_ground(hub, across, leg, bare=len(ohms) == len(part.ports))
    places = [*_along(canvas, bar, [abs(port.end - 0.33) for port in part.ports]), hub + across * leg * canvas.point]
    if len(ohms) == 3 and np.allclose(ohms, ohms[0], rtol=1e-4, atol=0):
        symbols.resistance(places[-1], ohms)
    else:
        for at, value in zip(places, ohms, strict=False):
            symbols.resistance(at, [value])


def _along(canvas: Canvas, bar: Bar, fractions: list[float] | Array) -> Array:
    return canvas.flat(bar.points_at(bar.length * np.asarray(fractions)))


def _resistor(canvas: Canvas, bar: Bar, start: float, stop: float) -> Array:
    """A wire along part of a member, with a zigzag in it."""
    middle = 0.5 if abs(stop - start) == 1 else start + 0.72 * (stop - start)
    room = np.linalg.norm(np.diff(_along(canvas, bar, np.linspace(0, 1, 9)), axis=0), axis=1).sum() / canvas.point
    half = np.sign(stop - start) * min(0.08, 10 / room)
    first, last = _along(canvas, bar, [middle - half, middle + half])
    leads = [_along(canvas, bar, np.linspace(a, b, 8)) for a, b in ((start, middle - half), (middle + half, stop))]
    return np.vstack([leads[0], zigzag(first, last), leads[1]])


def _draw_nodes(symbols: Symbols, structure: Structure, nodes: dict[int, Node], loads: Array) -> None:
    canvas = symbols.canvas
    points = symbols.canvas.flat(structure.points)
    canvas.marks(points[[k // 6 for k, node in nodes.items() if node.sign > 0]], "o", 6)
    canvas.marks(points[[k // 6 for k, node in nodes.items() if node.sign < 0]], "o", 6, "white")
    for freedom, node in nodes.items():
        if node.sign:
            symbols.feed(points[freedom // 6], np.array([-0.7, 0.7]), node.sign * loads[freedom])
        else:
            symbols.to_ground(points[freedom // 6], np.array([0.0, -1.0]), 16 if canvas.busy else 26, bare=True)
    live = sorted((k for k, node in nodes.items() if node.sign), key=lambda k: -abs(nodes[k].volts[0]))
    for freedom in live[: most_voltages(canvas)]:
        reading = f"{structure.nodes[freedom // 6][:14]}: {metered(nodes[freedom].volts[0], 'V')}"
        canvas.label(points[freedom // 6], reading, weight="bold")
