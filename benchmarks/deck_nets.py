"""Comparing a printed board's nets with a deck's text."""

import re

# The pins of a quad op-amp, from its data sheet, in the subcircuit's order: in +, in −, supply +, supply −, out.
SECTION_PINS = {"A": (3, 2, 4, 11, 1), "B": (5, 6, 4, 11, 7), "C": (10, 9, 4, 11, 8), "D": (12, 13, 4, 11, 14)}

Nets = dict[str, list[str]]  # by designator, the net at each pin


def mismatches(nets: Nets, deck: str) -> list[str]:
    """The parts that are joined otherwise or are only in one of the two, and the printed nodes with no test point."""
    deck = _without_ammeters(deck)
    wanted = _of_deck(deck)
    fitted = _of_board(nets)
    if not any(name.startswith("VP") for name in wanted):  # the props are pulled
        fitted = {name: pins for name, pins in fitted.items() if not name.startswith("VP")}
    if "J2" in nets:  # the deck has the moving lead in place
        fitted["R1"] = [wanted["R1"][1] if net in nets["J2"] else net for net in fitted["R1"]]
    wrong = [name for name in sorted(wanted | fitted) if wanted.get(name) != fitted.get(name)]
    loops = {pins[0] for name, pins in nets.items() if name.startswith("TP")}
    hidden = sorted(set(re.findall(r"v\((\w+)\)", deck.partition(".control")[2])) - loops - {"0"})
    return [f"{name} is not joined as in the deck" for name in wrong] + [f"{node} has no test point" for node in hidden]


def _without_ammeters(deck: str) -> str:
    """A source of 0 V that is neither a prop nor a link only measures a current: its two nodes are one on the board."""
    for line, kept, merged in re.findall(r"^(V(?![EP]\d+ )\w+ (\w+) (\w+) 0\.0)$", deck, re.M):
        deck = re.sub(rf"\b{merged}\b", kept, deck.replace(line, ""))
    return deck


def _of_deck(deck: str) -> Nets:
    circuit = re.sub(r"^\.subckt.*?^\.ends", "", deck.partition(".control")[0], flags=re.M | re.S)
    elements = [line.split() for line in circuit.splitlines()[1:] if line[:1].isalpha()]
    return {
        name: ["GND" if node == "0" else node for node in words[: 5 if name.startswith("X") else 2]]
        for name, *words in elements
    }


def _of_board(nets: Nets) -> Nets:
    """Under the names that a deck gives them."""
    elements = {"Vsupply": nets["J1"]} if "J1" in nets else {}
    for name, pins in nets.items():
        if name.startswith("U"):
            elements |= {f"X{name}{section}": [pins[pin - 1] for pin in own] for section, own in SECTION_PINS.items()}
        elif name.startswith(("P", "E")):
            elements[f"V{name}"] = pins
        elif name.startswith(("R", "C")):
            elements[name] = pins
    return elements
