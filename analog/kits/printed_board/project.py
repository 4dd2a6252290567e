"""The files beside the board: its design rules and its netlist."""

import json
from collections import defaultdict

from analog.kits.printed_board.components import Component
from analog.kits.printed_board.routing import CLEARANCE, TRACK_WIDTH, VIA_DIAMETER, VIA_DRILL
from analog.kits.printed_board.syntax import GENERATOR, LIBRARY, block, form, identity, quoted

RULES = {
    "min_clearance": CLEARANCE,
    "min_track_width": 0.25,
    "min_via_diameter": VIA_DIAMETER,
    "min_via_annular_width": 0.13,
    "min_through_hole_diameter": VIA_DRILL,
    "min_hole_clearance": 0.25,
    "min_hole_to_hole": 0.5,
    "min_copper_edge_clearance": 0.5,
    "min_silk_clearance": 0.1,
}
SEVERITIES = {
    "missing_courtyard": "error",
    "silk_over_copper": "error",
    "silk_overlap": "error",
    "track_dangling": "error",
    "via_dangling": "error",
    "lib_footprint_issues": "ignore",  # the footprints are in the board, and in no library
}
# The symbols are in the schematic, and in no library.
ELECTRICAL_SEVERITIES = {"lib_symbol_issues": "ignore", "footprint_link_issues": "ignore"}


def project_text() -> str:
    """The .kicad_pro file."""
    default = {
        "name": "Default",
        "clearance": CLEARANCE,
        "track_width": TRACK_WIDTH,
        "via_diameter": VIA_DIAMETER,
        "via_drill": VIA_DRILL,
        "wire_width": 6,  # in the schematic, in thousandths of an inch
        "bus_width": 12,
    }
    project = {
        "meta": {"filename": "board.kicad_pro", "version": 1},
        "board": {"design_settings": {"meta": {"version": 2}, "rules": RULES, "rule_severities": SEVERITIES}},
        "erc": {"meta": {"version": 0}, "rule_severities": ELECTRICAL_SEVERITIES},
        "net_settings": {"meta": {"version": 2}, "classes": [default]},
    }
    return json.dumps(project, indent=2) + "\n"


def netlist_text(components: list[Component]) -> str:
    """In the form that KiCad's schematic editor exports, and its board editor imports."""
    nodes = defaultdict(list)
    for component in components:
        for pin, net in enumerate(component.nets, start=1):
            nodes[net].append(form("node", form("ref", quoted(component.reference)), form("pin", f'"{pin}"')))
    nets = [
        block(f'net (code "{code}") {form("name", quoted(net))}', nodes[net])
        for code, net in enumerate(sorted(nodes), start=1)
    ]
    sections = [
        form("design", form("tool", quoted(GENERATOR))),
        block("components", [_entry(component) for component in components]),
        block("nets", nets),
    ]
    return block('export (version "E")', sections) + "\n"


def _entry(component: Component) -> str:
    fields = {
        "ref": component.reference,
        "value": component.value,
        "footprint": f"{LIBRARY}:{component.footprint.name}",
        "tstamps": identity(component.reference),
    }
    return form("comp", *(form(key, quoted(text)) for key, text in fields.items()))
