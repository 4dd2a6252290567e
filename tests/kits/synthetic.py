"""Made-up circuits with every kind of part, and the decks that they should come to."""

import random

from analog.kits.parts.assembly import Assembly, Part
from analog.kits.parts.resistors import stock_values

# Each pin leaks to the next through a resistor of its own value, so that a chip turned or shifted changes the voltages.
CHIP_MODELS = "".join(
    f".subckt DIP{count} {' '.join(f'p{pin}' for pin in range(count))}\n"
    + "".join(f"R{pin} p{pin} p{(pin + 1) % count} {1000 * (pin + 3)}\n" for pin in range(count))
    + ".ends\n"
    for count in (8, 14)
)


def synthetic_assembly(resistors, chips, seed=0):
    """With a busy node, series pairs, parts to both rails and across them, and props."""
    draw, parts = random.Random(seed), []
    nodes = [f"n{number}" for number in range(max(4, resistors // 8))]

    def add(kind, value, *pins):
        letter = {"resistor": "R", "capacitor": "C", "chip": "U", "prop": "P"}[kind]
        parts.append(Part(f"{letter}{1 + sum(part.kind == kind for part in parts)}", kind, value, pins, "a member"))

    pairs = [("supply", "0"), ("supply", "mid"), ("mid", "0"), *((node, "mid") for node in nodes)]
    while len(pairs) < resistors:
        near, far = draw.sample(nodes, 2)
        ends = draw.sample([near, draw.choice([far, far, "mid", "0", "supply"])], 2)
        inner = [f"inner{len(pairs) + k}" for k in range(draw.choice([0, 0, 0, 0, 1, 1, 2]))]
        pairs += zip([ends[0], *inner], [*inner, ends[1]], strict=True)
    for pair in pairs:
        add("resistor", float(draw.choice(stock_values("E96")[96:192])), *pair)
    for number in range(chips):
        count = (8, 14)[number % 2]
        pins = draw.choices([*draw.sample(nodes, 4), "mid", "0", "supply"], k=count - 1)
        add("chip", f"DIP{count}", *pins, f"unused{number}")
        add("capacitor", 1e-7, "supply", "0")
        add("capacitor", 4.7e-9, draw.choice(nodes), draw.choice(["mid", "0"]))
    add("prop", "B ux", nodes[0], nodes[1])
    add("prop", "C ux", "0", nodes[2])
    return Assembly(10.0, "E96", 1.0, parts, [*nodes, "mid", "supply"], None)


def star_assembly(joints, members):
    """A star with two links for each member, such as "AB". `joints` are places in the sketch; "0" marks a fixed one."""
    parts, sketch = [], {name: place[:2] for name, place in joints.items() if "0" not in place}

    def add(kind, value, *pins):
        number = 1 + sum(part.kind == kind for part in parts)
        parts.append(Part(f"{'R' if kind == 'resistor' else 'E'}{number}", kind, value, pins, "a member"))

    for number, member in enumerate(members):
        (x0, y0, *_), (x1, y1, *_) = (joints[end] for end in member)
        start, hub, stop = (f"{member.lower()}_{place}" for place in ("start", "hub", "end"))
        for node, along in ((start, 0.2), (hub, 0.5), (stop, 0.8)):
            sketch[node] = (x0 + along * (x1 - x0), y0 + along * (y1 - y0))
        for end, inner in zip(member, (start, stop), strict=True):
            add("link", "link", end if end in sketch else "0", inner)
            add("resistor", float(stock_values("E96")[192 + 7 * number]), inner, hub)
        add("resistor", parts[-1].value, hub, "0")
    return Assembly(0.0, "E96", 1.0, parts, list(sketch), None, tuple((node, *at) for node, at in sketch.items()))


def portal_of_stars():
    return star_assembly({"A": (0, 0, "0"), "B": (0, 1), "C": (1, 1), "D": (1, 0)}, ["AB", "BC", "DC"])
