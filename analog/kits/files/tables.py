"""A kit's tables: the sheet, the parts list and the placement."""

from collections import defaultdict

from analog.kits.direct.kit import DirectKit
from analog.kits.layout.placement import Placement
from analog.kits.measuring.kit import Kit
from analog.kits.parts.assembly import Assembly, Part
from analog.kits.parts.resistors import colour_bands, farads_text, ohms_text
from analog.kits.stars.kit import TRIMMER_OHMS, StarKit
from analog.spice.deck import GROUND
from analog.support.tables import Cell, Table

KINDS = ("resistor", "capacitor", "chip", "prop", "link")


def sheet_table(kit: Kit, placement: Placement) -> Table:
    """A row for each reading."""
    rows: list[list[Cell]] = []
    for reading in kit.readings:
        lead, meter = (
            hole.text(placement.boards) for hole in (placement.feeds[reading.fed], placement.probes[reading.probe])
        )
        rows.append([reading.deck, lead, reading.probe, meter, float(f"{reading.expected:.10g}"), None])
    return Table("Readings, in volts", ["deck", "lead_in", "probe", "meter_in", "expected", "measured"], rows)


def direct_sheet_table(kit: DirectKit, placement: Placement) -> Table:
    """A row for each reading."""
    rows: list[list[Cell]] = []
    for each in kit.readings:
        meaning: list[Cell] = [each.quantity, each.scale, float(f"{each.expected:.10g}")]
        holes = placement.meter_holes([each.probe, each.against])
        rows.append([each.deck, each.probe, each.against, *holes, *meaning, None])
    headers = ["deck", "probe", "against", "red_in", "black_in", "quantity", "scale", "expected", "measured"]
    return Table("Readings, in volts", headers, rows)


def star_sheet_table(kit: StarKit, placement: Placement) -> Table:
    """A row for each reading."""
    quantities = {gauge.probe: gauge.quantity for gauge in kit.worksheet.gauges}
    rows: list[list[Cell]] = []
    for each in kit.readings:
        meaning: list[Cell] = [quantities[each.probe], float(f"{each.expected:.10g}")]
        holes = placement.meter_holes(map(kit.board.on_board, (each.probe, each.against)))
        rows.append([each.deck, each.probe, each.against, *holes, *meaning, None])
    headers = ["deck", "probe", "against", "red_in", "black_in", "reads", "expected", "measured"]
    return Table("Readings, in volts", headers, rows)


def parts_table(assembly: Assembly) -> Table:
    """A row for each value."""
    alike = defaultdict(list)
    for part in assembly.parts:
        alike[KINDS.index(part.kind), "" if part.kind == "prop" else part.value].append(part)
    rows: list[list[Cell]] = []
    for _, parts in sorted(alike.items()):
        first = parts[0]
        names = " ".join(part.name for part in parts)
        if first.kind == "resistor":
            ohms = float(first.value)
            tolerance = assembly.tolerance
            bands = " ".join(colour_bands(ohms, assembly.series, tolerance))
            rows.append([names, value_text(first), round(ohms), len(parts), tolerance, bands, first.kind])
        else:
            rows.append([names, value_text(first), None, len(parts), None, None, first.kind])
    headers = ["designators", "value", "ohms", "quantity", "tolerance_percent", "colour_bands", "kind"]
    return Table("Parts", headers, rows)


def emf_unit_rows(kit: StarKit) -> list[list[Cell]]:
    """What a star kit adds to the parts table."""
    trimmer = f"{ohms_text(TRIMMER_OHMS)} multi-turn"
    return [
        [None, "AA, in a holder", None, kit.cells, None, None, "cell"],
        [None, trimmer, None, kit.cells, None, None, "trimmer"],
    ]


def placement_table(assembly: Assembly, placement: Placement) -> Table:
    """A row for each part and jumper, with props and links last. A chip's holes are those of two opposite corners."""
    rows: list[list[Cell]] = []
    props: list[list[Cell]] = []
    for part in assembly.parts:
        holes = placement.parts[part.name]
        corner = len(part.pins) // 2
        ends = [holes[pin].text(placement.boards) for pin in (0, corner)]
        joins = f"pin 1 and pin {corner + 1}" if part.kind == "chip" else " to ".join(map(node_text, part.pins))
        section = props if part.kind in ("prop", "link") else rows
        section.append([part.name, value_text(part), *ends, joins, part.stands_for])
    for name, holes in placement.named_jumpers.items():
        ends = [hole.text(placement.boards) for hole in holes]
        rows.append([name, "jumper", *ends, node_text(placement.nodes[holes[0].strip]), None])
    return Table("Placement", ["part", "value", "from", "to", "joins", "stands_for"], rows + props)


def value_text(part: Part) -> str:
    """What to look for in the drawer."""
    if part.kind == "resistor":
        return ohms_text(float(part.value))
    if part.kind == "capacitor":
        return farads_text(float(part.value))
    return "jumper" if part.kind == "prop" else str(part.value)


def node_text(node: str) -> str:
    """A node's name for people."""
    return "ground" if node == GROUND else node
