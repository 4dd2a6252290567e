"""A star kit's networks drawn on the frame's own geometry, so that each star lies on its member."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from analog.drawing.canvas import BLUE, FAINT, INK, RED, Canvas
from analog.drawing.circuit_symbols import QUARTER_TURN, unit_vector
from analog.drawing.images import rendered
from analog.drawing.outline import centre_lines
from analog.frame.structure.structure import Structure
from analog.kits.drawings.circuit_on_frame import designators, label_size, resistor_line
from analog.kits.parts.resistors import Branch, ohms_text
from analog.kits.stars.kit import Gauge, StarKit
from analog.numerics.arrays import Array

LEG, DROP, SPRING = 46, 13, 70  # printer's points: a hub's leg, the wire down to a ground, and a spring's branch
GROUND_BARS = ((7, 0), (4.5, 3), (2, 6))  # half the width of each, and its depth
FEW = 6  # members: a smaller frame has room for its resistors' values
EMF_AT, ARM_FROM = 0.24, 0.36  # of the way from a joint to its member's middle
KEY = "Blue: resistors. Red rings: links, where the EMFs go. Bold: the joints' nodes. All grounds are one node."


class Arm(NamedTuple):
    gauge: Gauge
    branch: Branch
    link: str  # empty if it has none


def star_schematics(kit: StarKit, structure: Structure) -> dict[str, bytes]:
    """As SVG, by the network's axes."""
    networks = dict.fromkeys(gauge.network for gauge in kit.worksheet.gauges)
    return {axes: rendered(_Schematic(kit, structure, axes).figure(), "svg") for axes in networks}


class _Schematic:
    def __init__(self, kit: StarKit, structure: Structure, axes: str) -> None:
        self._structure, self._axes, self._board = structure, axes, kit.board
        self._gauges = [gauge for gauge in kit.worksheet.gauges if gauge.network == axes]
        self._branches = {branch.nodes[0]: branch for branch in kit.board.branches}  # by the node at which each starts
        self._size = label_size(structure) + (1 if len(structure.bars) < FEW else 0)
        lines = centre_lines(structure)
        self._canvas = canvas = Canvas(None, lines, up=structure.up, roomy=len(lines) >= FEW)
        canvas.lines(lines, FAINT, 0.8, linestyles="dotted")
        self._points = canvas.flat(structure.points)
        self._taken = np.vstack([np.linspace(line[0], line[-1], 17) for line in map(canvas.flat, lines)])

    def figure(self) -> Figure:
        canvas, links = self._canvas, {link.nodes[1]: link.name for link in self._board.links}
        by_hub = defaultdict(list)
        for gauge in self._gauges:
            if gauge.is_moment:
                arm = Arm(gauge, self._branches[gauge.probe], links.get(gauge.probe, ""))
                by_hub[gauge.member or gauge.probe, gauge.against].append(arm)
            else:
                canvas.marks(self._joint(gauge)[None], "o", 7)
                canvas.label(self._joint(gauge), gauge.probe, first=True, weight="bold", size=self._size + 2)
        met = {joint for arms in by_hub.values() for joint in self._add_piece(arms)}
        for joint in sorted(
            met - {self._structure.node_index[each.joint] for each in self._gauges if not each.is_moment}
        ):
            self._add_ground(self._points[joint])
        key = KEY
        if any(node.startswith(("xm", "ym", "zm")) and node[0] in self._axes for node in self._branches):
            key += " The board also has a mirror image, in which m follows the axis in each node's name."
        return canvas.finish("", f"The network for rotations about {' and '.join(self._axes)}", key)

    def _add_piece(self, arms: list[Arm]) -> list[int]:
        """A star, a twisted resistor or a spring. Returns the joints that it meets."""
        structure, (first, *_) = self._structure, arms
        joints = [structure.node_index[arm.gauge.joint] for arm in arms]
        if first.gauge.member is None:
            joint = self._points[joints[0]]
            inward = np.copysign(0.7, self._points[:, 0].mean() - joint[0])
            tip = self._clearest(joint, np.array([[inward, -0.7], [inward, 0.7]]), SPRING)
            self._add_arm(first, tip)
            self._add_ground(tip)
            return joints
        ends = structure.ends[structure.member_index[first.gauge.member]].tolist()
        middle, hub = self._points[ends].mean(axis=0), first.gauge.against
        if hub and not hub.startswith("h"):  # a twisted member, which leads straight to its other joint
            self._add_arm(first, middle)
            self._canvas.lines([np.array([middle, self._points[sum(ends) - joints[0]]])], INK, 1.1)
            return ends
        for arm in arms:
            self._add_arm(arm, middle)
        if not hub:
            self._add_ground(middle)
            return joints
        across = unit_vector((self._points[ends[1]] - middle) @ QUARTER_TURN)
        if abs(across[1]) < 0.5:  # beside a column, and inward if there is room
            across *= np.copysign(1, across @ (self._points.mean(axis=0) - middle))
            tip = self._clearest(middle, np.array([across, -across]), LEG)
        else:
            tip = self._clearest(middle, -np.sign(across[1]) * across[None], LEG)
        self._add_resistor(self._branches[hub], middle, tip)
        self._canvas.marks(middle[None], "o", 4)
        self._add_ground(tip)
        return joints

    def _add_arm(self, arm: Arm, hub: Array) -> None:
        joint = self._joint(arm.gauge)
        emf, inner = (joint + share * (hub - joint) for share in (EMF_AT, ARM_FROM))
        self._canvas.lines([np.array([joint, inner])], INK, 1.1)
        if arm.link:
            self._canvas.marks(emf[None], "o", 10, "white", mec=RED, mew=1.5)
            self._canvas.label(emf, arm.link, color=RED, size=self._size)
        self._add_resistor(arm.branch, inner, hub)

    def _add_resistor(self, branch: Branch, start: Array, stop: Array) -> None:
        canvas, name = self._canvas, designators(branch)
        canvas.lines([resistor_line(start, stop, canvas.point)], INK, 1.1)
        text = f"{name} {ohms_text(1 / branch.conductance())}" if len(self._structure.bars) < FEW else name
        canvas.label((start + stop) / 2, text, color=BLUE, size=self._size)

    def _add_ground(self, at: Array) -> None:
        """Upright, below the point."""
        point = self._canvas.point
        bars = [at + point * np.array([[-half, -DROP - down], [half, -DROP - down]]) for half, down in GROUND_BARS]
        self._canvas.lines([np.array([at, at - (0, DROP * point)]), *bars], INK, 1.1)

    def _clearest(self, start: Array, directions: Array, length: float) -> Array:
        """The end of a branch, in the first of the directions that has fair room."""
        tips = start + directions * length * self._canvas.point
        room = np.linalg.norm(tips[:, None] - self._taken, axis=2).min(axis=1)
        tip = tips[np.argmax(room > 0.6 * room.max())]
        self._taken = np.vstack([self._taken, tip])
        return tip

    def _joint(self, gauge: Gauge) -> Array:
        return self._points[self._structure.node_index[gauge.joint]]
