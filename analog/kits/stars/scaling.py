"""The ideal circuit as a board: stock resistors, links, the EMFs to set, and where each quantity is read."""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from analog.drawing.view import projection_for
from analog.kits.parts.meter import displayed
from analog.kits.parts.resistors import HIGHEST, LOWEST, Branch, choose, stock_values
from analog.kits.stars.circuit import Element, StarCircuit, refuse_range
from analog.kits.stars.joint_moments import is_twisted
from analog.kits.stars.kit import Gauge, Link, StarBoard, Step
from analog.numerics.arrays import Array, largest
from analog.solvers.circuit.networks import Network
from analog.spice.deck import GROUND
from analog.support.names import file_names

LARGEST_EMF = 1.2  # volts, which a tired AA cell still gives
LEAST_BEHIND_AN_EMF = 1e3  # ohms, so that the trimmers hardly disturb one another
USUAL_OHMS = (4e3, 15e3)  # of a star's arms: far above a trimmer's, and far below a meter's
SCALES_TRIED = 400
LEAST_CLOSENESS = 0.013  # one E96 value is always this near
ENDS = ("start", "end")
LINK_AT = 0.2  # of the way along its member


class Scaled(NamedTuple):
    board: StarBoard
    steps: list[Step]
    gauges: list[Gauge]
    scales: dict[tuple[str, str], float]  # of each reading, by deck and probe


def scaled(circuit: StarCircuit, series: str, tolerance: float) -> Scaled:
    """Each network has its own ohms for a unit of flexibility, and each step its own volts for a radian."""
    builder = _Builder(circuit, series, tolerance)
    networks = {each.network.axes: each.network for each in circuit.elements}
    for network in networks.values():
        builder.add_network(network, [each for each in circuit.elements if each.network is network])
    steps, scales = [], {}
    decks = (f"step-{number:02}.cir" for number in count(1))
    for state in range(1 + len(circuit.sways)):
        for axes in networks:
            radians = {link: emfs[state] for link, emfs in builder.emfs[axes].items()}
            if not (most := largest(np.array([*radians.values(), 0.0]))):
                continue
            volts = {link: round(float(displayed(LARGEST_EMF * emf / most)), 4) for link, emf in radians.items()}
            steps.append(step := Step(next(decks), axes, state, {link: emf for link, emf in volts.items() if emf}))
            for gauge in (gauge for gauge in builder.gauges if gauge.network == axes):
                scales[step.deck, gauge.probe] = float(f"{builder.per_radian[gauge.probe] * most / LARGEST_EMF:.4g}")
    return Scaled(builder.board(), steps, builder.gauges, scales)


def ohm_scale(elements: list[Element], series: str) -> float:
    """The ohms for a unit of flexibility at which single stock values fit a network best."""
    wanted = np.array([ohms for each in elements for ohms in _resistances(each)])
    driven = [min(_resistances(each)) for each in elements if each.emfs.any()]
    least = max(LOWEST / wanted.min(), LEAST_BEHIND_AN_EMF / min(driven, default=np.inf))
    most = HIGHEST / wanted.max()
    if least > most:
        middle = np.median(np.log(wanted))
        refuse_range(max(elements, key=lambda each: largest(np.log(_resistances(each)) - middle)).piece)
    bent = [ohms for each in elements if not is_twisted(each.piece) for ohms in _resistances(each)]
    typical = np.exp(np.mean(np.log(bent or wanted)))
    low = np.clip(USUAL_OHMS[0] / typical, least, max(least, most * USUAL_OHMS[0] / USUAL_OHMS[1]))
    tried = np.geomspace(low, min(most, low * USUAL_OHMS[1] / USUAL_OHMS[0]), SCALES_TRIED)
    over_stock = np.outer(tried, np.unique(wanted))[..., None] / stock_values(series)
    misfits = np.abs(np.log(over_stock)).min(axis=2)
    weights = np.minimum(1.0, typical / np.unique(wanted))  # a large resistor carries little
    return float(tried[np.round(np.linalg.norm(misfits * weights, axis=1), 9).argmin()])


def _resistances(element: Element) -> list[float]:
    assert element.piece.star
    return [ohms for ohms in (*element.piece.star.arms, element.piece.star.leg) if 0 < ohms < np.inf]


class _Builder:
    """Names the nodes and parts of one network after another.

    About y, joint B's node is y_b. The arms of member AB start at y1_ab and y2_ab, and meet at hy1_ab; a spring's
    starts at yk_b. In a mirror image, m follows the axis.
    """

    def __init__(self, circuit: StarCircuit, series: str, tolerance: float) -> None:
        self.gauges: list[Gauge] = []
        self.per_radian: dict[str, float] = {}  # by probe: its quantity for a volt, were a volt a radian
        self.emfs: dict[str, dict[str, Array]] = {}  # by network and link: radians in each state
        self._structure = structure = circuit.problem.structure
        self._series, self._tolerance, self._sways = series, tolerance, len(circuit.sways)
        self._joint_tags = [tag.lower() for tag in file_names(structure.nodes)]
        self._member_tags = [tag.lower() for tag in file_names(list(structure.member_index))]
        self._flat = structure.points @ projection_for(structure.points, structure.points, structure.up).T
        self._resistor_names: Iterator[str] = (f"R{number}" for number in count(1))
        self._branches: list[Branch] = []
        self._links: list[Link] = []
        self._ammeters: dict[str, str] = {}
        self._places: dict[str, tuple[int, Array]] = {}  # by node: its network's number, and its place in the picture

    def add_network(self, network: Network, elements: list[Element]) -> None:
        self.emfs[network.axes] = {}
        scale = ohm_scale(elements, self._series)
        for element in elements:
            for copy, signs in enumerate(network.port_signs(element.piece)):
                self._add_element(element, signs, scale, is_mirror=bool(copy))
        for freedom in sorted({freedom for each in elements for freedom in each.piece.freedoms}):
            if freedom in network.polarities.signs:
                self._add_rotation(network, freedom)

    def board(self) -> StarBoard:
        """The networks' pictures are set side by side."""
        lowest, size = self._flat.min(axis=0), np.ptp(self._flat, axis=0)
        sketch = []
        for node, (number, place) in self._places.items():
            across, up = np.divide(place - lowest, size, out=np.full(2, 0.5), where=size > 0).tolist()
            sketch.append((node, round((number + 0.05 + 0.9 * across) / len(self.emfs), 3), round(up, 3)))
        return StarBoard(self._series, self._tolerance, self._branches, self._links, self._ammeters, sketch)

    def _add_element(self, element: Element, signs: list[int], scale: float, is_mirror: bool) -> None:
        piece, star = element.piece, element.piece.star
        assert star
        label = f"the mirror image of {piece.body.label}" if is_mirror else piece.body.label
        if is_twisted(piece):
            inner = [self._add_port(element, 0, signs[0], label, is_mirror)]
            hub, roles = self._joint_node(element.network, piece.freedoms[1], signs[1]), ["twisted"]
        else:
            inner = [self._add_port(element, port, sign, label, is_mirror) for port, sign in enumerate(signs)]
            hub = f"h{inner[0]}" if star.leg else GROUND
            roles = [f"arm at {self._structure.nodes[freedom // 6]!r}" for freedom in piece.freedoms]
        for port, node in enumerate(inner):
            arm = self._add_branch((node, hub), scale * star.arms[port], f"{label}, {roles[port]}")
            if not is_mirror:
                self._add_moment(element, port, arm, signs[port] * scale * arm.conductance())
        if 0 < star.leg < np.inf:
            self._add_branch((hub, GROUND), scale * star.leg, f"{label}, leg")
            self._place(hub, self._along(element, 0, 0.5))

    def _add_port(self, element: Element, port: int, sign: int, label: str, is_mirror: bool) -> str:
        """The node at which the port's arm starts."""
        piece, freedom = element.piece, element.piece.freedoms[port]
        prefix = "xyz"[freedom % 3] + ("m" if is_mirror else "")
        if piece.body.member is None:
            inner = f"{prefix}k_{self._joint_tags[freedom // 6]}"
        else:
            inner = f"{prefix}{1 + piece.ports[port] // 6}_{self._member_tags[piece.body.member]}"
        joint = self._joint_node(element.network, freedom, sign)
        if element.emfs[port].any():
            name = f"E{len(self._links) + 1}"
            self._links.append(Link(name, (joint, inner), f"{label}, EMF at {self._structure.nodes[freedom // 6]!r}"))
            self.emfs[element.network.axes][name] = sign * element.emfs[port]
            self._place(inner, self._along(element, port, LINK_AT))
        else:
            self._ammeters[inner] = joint
        return inner

    def _add_branch(self, nodes: tuple[str, str], ohms: float, stands_for: str) -> Branch:
        """Two resistors stand for one only where the series is coarser than their tolerance."""
        closeness = max(LEAST_CLOSENESS, 1.5 * self._tolerance / 100)
        self._branches.append(choose(ohms, self._series, closeness).branch(nodes, self._resistor_names, stands_for))
        return self._branches[-1]

    def _add_moment(self, element: Element, port: int, arm: Branch, per_radian: float) -> None:
        piece, structure = element.piece, self._structure
        joint, direction = divmod(piece.freedoms[port], 6)
        member = None if piece.body.member is None else structure.bars[piece.body.member].name
        where = f"spring {structure.nodes[joint]}" if member is None else f"{member} {ENDS[piece.ports[port] // 6]}"
        probe, against = arm.nodes
        self.per_radian[probe] = per_radian
        self.gauges.append(
            Gauge(
                probe,
                "" if against == GROUND else against,
                element.network.axes,
                f"{where} m{self._axis(joint, direction)}",
                structure.nodes[joint],
                direction,
                member,
                is_moment=True,
                known=(element.known[port] + 0.0).tolist(),
                tilts=(element.emfs[port, 1:] + 0.0).tolist(),
            )
        )

    def _add_rotation(self, network: Network, freedom: int) -> None:
        joint, direction = divmod(freedom, 6)
        sign, name = network.polarities.doubled(freedom)[0], self._structure.nodes[joint]
        probe, quantity = self._joint_node(network, freedom, sign), f"{name} r{self._axis(joint, direction)}"
        self.per_radian[probe] = sign
        known, tilts = [0.0] * (1 + self._sways), [0.0] * self._sways
        self.gauges.append(Gauge(probe, "", network.axes, quantity, name, direction, None, False, known, tilts))

    def _joint_node(self, network: Network, freedom: int, sign: int) -> str:
        """The node whose voltage is `sign` times the rotation."""
        if freedom not in network.polarities.signs:
            return GROUND
        mirror = "m" if sign < 0 and freedom in network.polarities.odd else ""
        node = f"{'xyz'[freedom % 3]}{mirror}_{self._joint_tags[freedom // 6]}"
        self._place(node, self._flat[freedom // 6])
        return node

    def _axis(self, joint: int, direction: int) -> str:
        """With a prime where the joint's own axis is not the global one."""
        is_global = self._structure.restraints.axes[joint, direction, direction] == 1
        return "xyz"[direction - 3] + ("" if is_global else "′")

    def _along(self, element: Element, port: int, fraction: float) -> Array:
        """The place in the picture, that far along the member from the port's end."""
        body = element.piece.body
        near = self._flat[element.piece.freedoms[port] // 6]
        far = self._flat[body.freedoms[-1 if element.piece.ports[port] < 6 else 0] // 6]
        return near + fraction * (far - near)

    def _place(self, node: str, place: Array) -> None:
        self._places[node] = (len(self.emfs) - 1, place)
