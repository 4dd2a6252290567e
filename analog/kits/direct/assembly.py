"""A direct kit's parts, as the layouts take them."""

from analog.kits.direct.chip import DECOUPLING_FARADS, LT1014, chips
from analog.kits.direct.kit import DirectBoard
from analog.kits.parts.assembly import SUPPLY, Assembly, Part
from analog.spice.deck import GROUND


def direct_assembly(board: DirectBoard) -> Assembly:
    """What is to be built."""
    parts = [
        Part(each.name, "resistor", each.ohms, each.nodes, branch.stands_for)
        for branch in board.branches
        for each in branch.resistors
    ]
    for name, pins in chips(board.amplifiers).items():
        parts.append(Part(name, "chip", LT1014.name, pins, "moves each of its sways until its prop would be slack"))
        parts.append(
            Part(f"C{name[1:]}", "capacitor", DECOUPLING_FARADS, (SUPPLY, GROUND), f"steadies the supply at {name}")
        )
    parts += [Part(prop.name, "prop", prop.sway, prop.nodes, f"the prop of sway {prop.sway}") for prop in board.props]
    points = dict.fromkeys([SUPPLY, *(node for each in board.unknowns for node in (each.probe, each.against))])
    return Assembly(board.supply, board.series, board.tolerance, parts, list(points), None)
