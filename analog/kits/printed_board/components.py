"""All that is soldered to the board: an assembly's parts, and the terminals that reach them."""

from typing import NamedTuple

from analog.kits.parts.assembly import SUPPLY, Assembly, Part
from analog.kits.printed_board import footprints
from analog.kits.printed_board.footprints import Footprint, text_width
from analog.spice.deck import GROUND
from analog.support.names import shortened

GROUND_NET = "GND"
RAILS = (SUPPLY, GROUND_NET)
SHUNTED = ("prop", "link")  # the kinds of part that are a header, closed by a shunt
LONGEST_VALUE = 48  # characters; a node's name always fits
OHMS = ((1e6, "M"), (1e3, "k"), (1.0, "R"))
FARADS = ((1e-6, "u"), (1e-9, "n"), (1e-12, "p"))
SHAPES = {
    "resistor": footprints.RESISTOR,
    "capacitor": footprints.CAPACITOR,
    "prop": footprints.HEADER,
    "link": footprints.KEYED_HEADER,
}


class Component(NamedTuple):
    reference: str
    kind: str  # that of a part, or "terminal", "socket", "loop" or "hole"
    value: str
    footprint: Footprint
    nets: tuple[str, ...]  # at each pad
    purpose: str

    @property
    def height(self) -> float:
        """With a gap to the next, so that their courtyards do not touch."""
        return self.footprint.courtyard.bottom - self.footprint.courtyard.top + 0.1

    @property
    def right(self) -> float:
        """How far it reaches, with its labels."""
        shape = self.footprint
        labels = [(self.reference, shape.reference_at), (self.value, shape.value_at), *shape.marks]
        return max(shape.courtyard.right, *(x + text_width(text) for text, (x, _) in labels))


def connectors(assembly: Assembly) -> list[Component]:
    """The ground's test point, with the supply's terminals and the moving lead's socket where the kit has them."""
    found = [_test_point(0, GROUND_NET)]
    if assembly.supply:
        volts = f"+{assembly.supply:g} V"
        found.insert(0, Component("J1", "terminal", volts, footprints.TERMINAL_BLOCK, RAILS, "the supply"))
    if assembly.moving_lead is not None:
        nets = (assembly.moving_lead,)
        found.append(Component("J2", "socket", "moving lead", footprints.SOCKET, nets, "the moving lead"))
    return found


def probed(assembly: Assembly) -> list[Component]:
    """The other test points. Both ends of a link have one, since an EMF's leads cover its pins while it is set."""
    link_ends = [node for part in assembly.parts if part.kind == "link" for node in part.pins if node != GROUND]
    nodes = dict.fromkeys([*assembly.test_points, *link_ends])
    return [_test_point(number, node) for number, node in enumerate(nodes, start=1)]


def component_of(part: Part) -> Component:
    """A part with its footprint, and its value as the silk screen shows it."""
    shape = footprints.dual_in_line(len(part.pins)) if part.kind == "chip" else SHAPES[part.kind]
    if isinstance(part.value, str):
        value = shortened(part.value, LONGEST_VALUE)
    else:
        value = _letter_code(part.value, OHMS if part.kind == "resistor" else FARADS)
    nets = tuple(GROUND_NET if node == GROUND else node for node in part.pins)
    return Component(part.name, part.kind, value, shape, nets, part.stands_for)


def _test_point(number: int, net: str) -> Component:
    return Component(f"TP{number}", "loop", net, footprints.WIRE_LOOP, (net, net), "a test point")


def _letter_code(value: float, prefixes: tuple[tuple[float, str], ...]) -> str:
    """Such as 4k75 or 100n: the prefix stands for the decimal point, which might not print."""
    factor, letter = next((pair for pair in prefixes if value >= pair[0] * 0.9995), prefixes[-1])
    whole, _, fraction = f"{value / factor:.3g}".partition(".")
    return f"{whole}{letter}{fraction}"
