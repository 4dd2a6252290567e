"""Made-up assemblies that are hard to route: parts joined at random, with crowded nodes and chips."""

from random import Random

from analog.kits.parts.assembly import SUPPLY, Assembly, Part
from analog.spice.deck import GROUND


def tangled(resistors: int, chips: int, seed: int = 0) -> Assembly:
    """A node has ten legs on average. Each chip has a bypass capacitor, another capacitor, and one pin left open."""
    random = Random(seed)
    nodes = [f"n{number}" for number in range(max(4, resistors // 6))]
    anywhere = nodes + [SUPPLY, GROUND] * (1 + len(nodes) // 10)
    parts = []
    for number in range(1, resistors + 1):
        ends = (nodes[number % len(nodes)], random.choice(anywhere))
        parts.append(Part(f"R{number}", "resistor", random.choice([100.0, 4750.0, 68.1e3, 1e6]), ends, "a member"))
    for number in range(1, chips + 1):
        pins = [f"open{number}", SUPPLY, GROUND, *random.choices(anywhere, k=11)]
        random.shuffle(pins)
        parts += [
            Part(f"U{number}", "chip", "LM324", tuple(pins), "amplifiers"),
            Part(f"C{2 * number - 1}", "capacitor", 100e-9, (SUPPLY, GROUND), "a bypass"),
            Part(f"C{2 * number}", "capacitor", 4.7e-9, tuple(random.sample(nodes, 2)), "compensation"),
        ]
    for number in range(1, chips + 2):
        parts.append(Part(f"P{number}", "prop", f"B{number} ux", tuple(random.sample(nodes, 2)), "a prop"))
    return Assembly(12.0, "E96", 1.0, parts, [SUPPLY, *nodes[:32]], None)


def stars(members: int) -> Assembly:
    """A chain of stars between two fixed ends, with a link in every arm and no supply."""
    joints = [GROUND, *(f"z_{number}" for number in range(1, members)), GROUND]
    resistors, links = [], []
    for number in range(members):
        start, hub, end = (f"m{number}_{place}" for place in ("start", "hub", "end"))
        resistors += [(start, hub), (hub, GROUND), (end, hub)]
        links += [(joints[number], start), (joints[number + 1], end)]
    parts = [Part(f"R{number}", "resistor", 13e3, ends, "a star") for number, ends in enumerate(resistors, start=1)]
    parts += [Part(f"E{number}", "link", "link", ends, "an EMF") for number, ends in enumerate(links, start=1)]
    nodes = dict.fromkeys(node for part in parts for node in part.pins if node != GROUND)
    return Assembly(0.0, "E96", 1.0, parts, list(nodes), None)
