"""Seeded random frames with plastic capacities, as dictionaries."""

import random
from itertools import product

from tests import random_frames

KINDS = ("storeys", "storeys", "grid", "truss", "storeys", "ordinary", "rectangular", "general")


def plastic(seed):
    """The kinds take turns, and between them have every part and load that `collapse` takes."""
    draw, kind = random.Random(f"plastic {seed}"), KINDS[seed % len(KINDS)]
    if kind == "storeys":
        return storeys(draw, draw.randint(1, 3), draw.randint(1, 3))
    if kind in ("grid", "truss"):
        return _grid(draw) if kind == "grid" else _truss(draw)
    if kind == "general":
        data = random_frames.general(seed, draw.choice(["straight", "arc", "solid", "lattice", "tapered arc"]))
    else:
        data = getattr(random_frames, kind)(seed)
    sections = {name: section | _capacities(draw) for name, section in data["sections"].items()}
    loads = [{key: value for key, value in load.items() if key != "case"} for load in data["loads"]]
    return data | {"sections": sections, "loads": loads, "combinations": {}}


def storeys(draw, bays, levels):
    """A plane frame under wind and floor loads, with some braces and pinned ends."""
    nodes = {f"{i}.{k}": [6 * i, 3.5 * k] for i, k in product(range(bays + 1), range(levels + 1))}
    members, loads = {}, []
    for i, k in product(range(bays + 1), range(1, levels + 1)):
        members[f"c{i}.{k}"] = _member(draw, f"{i}.{k - 1}", f"{i}.{k}")
        if not i:
            loads.append({"node": f"0.{k}", "fx": draw.uniform(0, 30)})
            continue
        beam = members[name := f"b{i}.{k}"] = _member(draw, f"{i - 1}.{k}", f"{i}.{k}")
        if draw.random() < 0.1:
            beam["releases"] = {"end": ["ry"]}
        if draw.random() < 0.1:
            members[f"x{i}.{k}"] = _member(draw, f"{i - 1}.{k - 1}", f"{i}.{k}") | {"section": "rod", "type": "truss"}
        loads += [{"member": name} | _span_load(draw) for _ in range(draw.randint(1, 2))]
    supports = {f"{i}.0": draw.choice(["fixed", "pinned"]) if i else "fixed" for i in range(bays + 1)}
    return _properties(draw, "plane") | {"nodes": nodes, "members": members, "supports": supports, "loads": loads}


def _grid(draw):
    count = draw.randint(3, 4)
    inner = range(1, count)
    pairs = [((i, j), (i + 1, j)) for i, j in product(range(count), inner)]
    pairs += [(start[::-1], end[::-1]) for start, end in pairs]
    points = {str(point): point for pair in pairs for point in pair}
    members = {f"m{k}": _member(draw, *map(str, pair)) for k, pair in enumerate(pairs)}
    edge = [name for name, point in points.items() if not set(point) <= set(inner)]
    return _properties(draw, "grid") | {
        "nodes": {name: [6 * i, 6 * j] for name, (i, j) in points.items()},
        "members": members,
        "supports": {name: draw.choice(["fixed", "pinned"]) for name in edge},
        "loads": [{"member": name} | _span_load(draw) for name in draw.sample(list(members), 6)],
    }


def _truss(draw):
    panels = draw.randint(2, 6)
    nodes = {f"{i}.{k}": [3 * i, k * draw.uniform(2, 3)] for i, k in product(range(panels + 1), (0, 1))}
    pairs = [(f"{i}.{a}", f"{i + 1}.{b}") for i, a, b in product(range(panels), (0, 1), (0, 1))]
    pairs += [(f"{i}.0", f"{i}.1") for i in range(panels + 1)]
    return _properties(draw, "plane") | {
        "nodes": nodes,
        "members": {f"m{k}": _member(draw, *pair) | {"type": "truss"} for k, pair in enumerate(pairs)},
        "supports": {"0.0": "pinned", f"{panels}.0": draw.choice(["pinned", ["uz"]])},
        "loads": [{"node": f"{i}.1", "fx": draw.uniform(-20, 20), "fz": -draw.uniform(0, 90)} for i in range(panels)],
    }


def _properties(draw, kind):
    sections = {f"s{k}": {"A": 6e-3, "Iy": draw.uniform(5e-5, 3e-4), "J": 2e-6} | _capacities(draw) for k in range(3)}
    return {
        "kind": kind,
        "axial": draw.choice(["rigid", "elastic"]),
        "materials": {"steel": {"E": 210e6, "G": 81e6}},
        "sections": sections | {"rod": {"A": 4e-4, "Np": draw.uniform(20, 100)}},
    }


def _capacities(draw):
    return {"Mpy": draw.uniform(80, 250), "Mpz": draw.uniform(40, 150), "Np": draw.uniform(50, 400)}


def _member(draw, *nodes):
    return {"nodes": draw.sample(nodes, 2), "section": f"s{draw.randrange(3)}"}


def _span_load(draw):
    start, stop = draw.uniform(0, 2.5), draw.uniform(3.5, 6)
    return draw.choice(
        [
            {"qz": -draw.uniform(5, 25)},
            {"at": draw.uniform(1, 5), "fz": -draw.uniform(20, 80)},
            {"from": start, "to": stop, "qz": [-draw.uniform(0, 30), -draw.uniform(0, 30)]},
        ]
    )
