"""What to buy for the printed board: all that is soldered to it or plugged into it."""

from collections import defaultdict

from analog.kits.parts.assembly import Assembly, Part
from analog.kits.parts.resistors import farads_text, ohms_text
from analog.kits.printed_board.components import SHUNTED, connectors, probed
from analog.support.tables import Cell, Table

LOOP_LENGTH = 25  # millimetres of wire

Article = tuple[str, str, str]  # the part, its value and its specification

TERMINAL = ("screw terminal", "2 ways", "5.08 mm pitch, pins for 1.3 mm holes, body up to 8.4 mm deep")
HEADER = ("pin header", "1 × 2", "male, straight, 2.54 mm pitch")
SHUNT = ("shunt", "1 × 2", "jumper cap for a header of 2.54 mm pitch; not soldered")
SOCKET = ("pin socket", "1 × 1", "female, straight, cut from a strip of 2.54 mm pitch")
LEAD = ("test lead", "30 cm", "a header's pin at one end and a hook clip at the other; not soldered")
LOOP = ("wire loop", f"{LOOP_LENGTH} mm", "bare tinned copper wire, 0.6 to 0.8 mm thick (22 or 20 AWG)")
CONNECTORS = {"terminal": [TERMINAL], "socket": [SOCKET, LEAD], "loop": [LOOP]}


def parts_to_order(assembly: Assembly) -> Table:
    """A row for each article, with the resistors first and in ascending order."""
    parts = sorted(assembly.parts, key=lambda part: (0, part.value) if part.kind == "resistor" else (1, 0))
    needs = [(part.name, _articles(part, assembly.tolerance)) for part in parts]
    needs += [(each.reference, CONNECTORS[each.kind]) for each in connectors(assembly) + probed(assembly)]
    places: dict[Article, list[str]] = defaultdict(list)
    for name, articles in needs:
        for article in articles:
            places[article].append(name)
    rows: list[list[Cell]] = [[len(own), *article, " ".join(own)] for article, own in places.items()]
    return Table("Parts for the printed board", ["quantity", "part", "value", "specification", "designators"], rows)


def _articles(part: Part, tolerance: float) -> list[Article]:
    if part.kind in SHUNTED:
        return [HEADER, SHUNT]
    if part.kind == "resistor":
        return [("resistor", ohms_text(float(part.value)), f"{tolerance:g} %, 0.25 W, axial, body up to 6.5 mm long")]
    if part.kind == "capacitor":
        return [("capacitor", farads_text(float(part.value)), "ceramic, 50 V, radial, 5.08 mm pitch")]
    package = f"DIP-{len(part.pins)}"
    return [("op-amp", str(part.value), f"quad, {package}"), ("chip socket", package, "rows 7.62 mm apart")]
