"""Seeded random frames, as dictionaries."""

import math
import random
from itertools import pairwise, product

import numpy as np

import analog
from analog.frame.problem.problem import prepare
from analog.solvers.stiffness.constraints import constraints_of

FORCES, INTENSITIES = ("fx", "fy", "fz", "mx", "my", "mz"), ("qx", "qy", "qz", "tx", "ty", "tz")
MEMBER_KINDS = ("straight", "arc", "solid", "lattice", "bedded", "tapered arc")
SHAPED = {
    "deep": {"shape": "I", "width": 0.2, "depth": 0.6, "flange": 0.016, "web": 0.01},
    "shallow": {"shape": "I", "width": 0.22, "depth": 0.25, "flange": 0.012, "web": 0.01},
    "box": {"shape": "box", "width": 0.15, "depth": 0.25, "wall": 0.008},
    "tube": {"shape": "tube", "diameter": 0.22, "wall": 0.01},
    "slab": {"shape": "rectangle", "width": 0.05, "depth": 0.3},
    "rod": {"A": 4e-4},
}


def rectangular(seed):
    """A sound frame with missing and reversed members, extra joints, hinges, cantilevers, springs and every load."""
    return _first_sound(_rectangular, random.Random(seed))


def _first_sound(drawn, draw):
    while True:
        data = drawn(draw)
        try:
            constraints_of(prepare(analog.Frame.from_dict(data)))
        except analog.InputError as error:
            assert any(cause in str(error) for cause in ("is a mechanism", "stretch", "is hinged")), error
        else:
            return data


def general(seed, kind, axial="rigid"):
    """Three skew members, the middle one, "BC", of the given kind, with a skew support and a skew spring."""
    draw = random.Random(f"{seed} {kind}")
    corners = {"A": (0, 0, 0), "B": (1, 0, 3), "C": (5, 2, 3), "D": (6, 4, 0)}
    nodes = {name: [x + draw.uniform(-0.5, 0.5) for x in point] for name, point in corners.items()}
    members = {name: _member(draw, *name) | {"roll": draw.uniform(0, 360)} for name in ("AB", "BC", "CD")}
    if "arc" in kind:
        members["BC"]["through"] = ((np.add(nodes["B"], nodes["C"])) / 2 + [0.3, -1, draw.uniform(-1, 1)]).tolist()
    if kind in ("solid", "lattice", "tapered arc"):
        members["BC"] |= {"section": "s0", "end_section": "s1", "taper": "lattice" if kind == "lattice" else "solid"}
    if kind == "bedded":
        members["BC"]["foundation"] = 10 ** draw.uniform(3, 7)
    if seed % 2:
        members["BC"]["releases"] = {"end": [draw.choice(["ry", "rz"])]}
    return _stock(draw) | {
        "axial": axial,
        "nodes": nodes,
        "members": members,
        "supports": {"A": "fixed", "D": {"hold": ["uy", "uz", "rx"], "angle": draw.uniform(0, 360)}},
        "springs": {"B": {"ux": 800, "ry": 3000, "angle": draw.uniform(0, 360)}},
        "loads": _loads(draw, nodes, members, "ABCD", ["BC"] * 3 + ["AB"], settling="A"),
    }


def _rectangular(draw):
    lines = [np.cumsum([0] + [draw.choice([3, 4, 5.5]) for _ in range(draw.randint(1, 2))]).tolist() for _ in "xyz"]
    grid = list(product(*(range(len(line)) for line in lines)))
    nodes = {str(at): [line[k] for line, k in zip(lines, at, strict=True)] for at in grid}
    pairs = []
    for at, axis in product(grid, range(3)):
        before = tuple(k - (axis == number) for number, k in enumerate(at))
        if at[2] and min(before) >= 0 and draw.random() > 0.15:
            route = [str(before), str(at)]
            if draw.random() < 0.15:
                route.insert(1, f"extra {len(nodes)}")
                nodes[route[1]] = (0.6 * np.array(nodes[route[0]]) + 0.4 * np.array(nodes[route[2]])).tolist()
            pairs += [route[k : k + 2] for k in range(len(route) - 1)]
    nodes["tip"] = (np.array(nodes[str(grid[-1])]) + 2 * np.eye(3)[draw.randrange(3)]).tolist()
    members = {f"m{k}": _member(draw, *draw.sample(pair, 2)) for k, pair in enumerate([*pairs, [str(grid[-1]), "tip"]])}
    for member in members.values():
        member["roll"] = draw.choice([0, 0, 90, 180, -90])
        if draw.random() < 0.15:
            member["releases"] = {end: draw.sample(["rx", "ry", "rz"], draw.randint(0, 2)) for end in ("start", "end")}
    nodes = {name: point for name, point in nodes.items() if any(name in each["nodes"] for each in members.values())}
    feet = [name for name, point in nodes.items() if not point[2]] or ["tip"]
    return _stock(draw) | {
        "nodes": nodes,
        "members": members,
        "supports": {name: draw.choice(["fixed", "fixed", "pinned", ["uz", "rx"]]) for name in feet},
        "springs": {draw.choice(list(nodes)): {"ux": 500, "uz": 900, "ry": 2000}},
        "loads": _loads(draw, nodes, members, draw.sample(list(nodes), 2), draw.sample(list(members), 2), feet[0]),
        "combinations": {"all": {"joints": 1.35, "spans": -0.8, "imposed": 1.1}},
    }


def _stock(draw):
    sections = {f"s{k}": {key: draw.uniform(5e-4, 4e-3) for key in ("Iy", "Iz", "J")} for k in range(3)}
    return {
        "materials": {"concrete": {"E": 30e6, "nu": 0.2, "alpha": 1e-5, "unit_weight": 25}},
        "sections": {name: section | {"A": draw.uniform(0.05, 0.2)} for name, section in sections.items()},
    }


def _member(draw, start, end):
    return {"nodes": [start, end], "section": f"s{draw.randrange(3)}"}


def _loads(draw, nodes, members, loaded_nodes, loaded_members, settling):
    def values(keys):
        return {key: draw.uniform(-9, 9) for key in keys}

    loads = [{"case": "joints", "node": node, **values(FORCES)} for node in loaded_nodes]
    for name in loaded_members:
        start, at, stop = sorted(draw.uniform(0, math.dist(*map(nodes.get, members[name]["nodes"]))) for _ in range(3))
        on = {"case": "spans", "member": name, "axes": draw.choice(["local", "global"])}
        trapezoids = {key: list(values("ab").values()) for key in INTENSITIES}
        loads += [
            on | {"at": at} | values(FORCES),
            on | values(INTENSITIES),
            on | {"from": start, "to": stop} | trapezoids,
        ]
    heat = values(["temperature", "gradient_y", "gradient_z"])
    return [
        *loads,
        {"case": "spans", "self_weight": 1.0},
        {"case": "imposed", "node": settling, "uz": -0.004},
        {"case": "imposed", "member": loaded_members[0], **heat},
    ]


def ordinary(seed):
    """A sound frame, plane or in space, that mixes trusses, shear, offsets, springs, slides, tilts and haunches."""
    return _first_sound(lambda draw: _ordinary(draw, plane=seed % 3 == 0), random.Random(f"ordinary {seed}"))


def _ordinary(draw, plane):
    corners = [(0, 0), (5, 0), (9, 0)] if plane else [(0, 0), (5, 0), (5, 4), (0, 4)]
    nodes = {f"{level}{k}": [x, y, z] for k, (x, y) in enumerate(corners) for level, z in (("f", 0), ("t", 3.5))}
    nodes["t1"][2] += draw.choice([0, 0.8])
    sides = list(pairwise(range(len(corners)))) + [(3, 0)] * (not plane)
    pairs = [(f"f{k}", f"t{k}") for k in range(len(corners))] + [(f"t{a}", f"t{b}") for a, b in sides]
    members = {a + b: _ordinary_member(draw, draw.sample([a, b], 2), plane) for a, b in pairs}
    for a, b in draw.sample(sides, draw.randint(0, 2)):
        members[f"brace{a}"] = {"nodes": [f"f{a}", f"t{b}"], "section": "rod", "type": "truss"}
    rolling = {"hold": ["uy", "uz", "rz"], "tilt": draw.uniform(-40, 40), "angle": draw.uniform(0, 360) * (not plane)}
    forces, intensities = (("fx", "fz", "my"), ("qx", "qz")) if plane else (FORCES, INTENSITIES[:3])
    beams, bent = [name for name in members if "brace" not in name], ["gradient_z"] + ["gradient_y"] * (not plane)
    return {
        "kind": "plane" if plane else "space",
        "axial": draw.choice(["rigid", "elastic"]),
        "shear": draw.random() < 0.6,
        "materials": {"steel": {"E": 210e6, "nu": 0.3, "alpha": 1.2e-5, "unit_weight": 78.5}},
        "sections": SHAPED,
        "nodes": nodes,
        "members": members,
        "supports": {f"f{k}": draw.choice(["fixed", "fixed", "pinned", rolling]) for k in range(len(corners))},
        "loads": [
            {"node": ["t0", "t1"], **{key: draw.uniform(-9, 9) for key in forces}},
            {"member": draw.sample(beams, 2), "at": 1.2, **{key: draw.uniform(-9, 9) for key in forces}},
            {"member": draw.sample(list(members), 3), "projected": True, **dict.fromkeys(intensities, (-3, -5))},
            {"self_weight": 1},
            {"case": "heat", "member": draw.sample(beams, 2), **dict.fromkeys(["temperature", *bent], (10, -25))},
        ],
    }


def _ordinary_member(draw, nodes, plane):
    member, ends = {"nodes": nodes, "section": draw.choice(["deep", "box", "tube", "slab"])}, ["start", "end"]
    directions = ["ux", "uz", "ry"] if plane else ["ux", "uy", "uz", "rx", "ry", "rz"]
    draw.shuffle(ends)
    if draw.random() < 0.2:
        member |= {"section": "deep", "end_section": "shallow", "taper": "linear"}
    if draw.random() < 0.35:
        vector = [draw.uniform(-0.2, 0.2), draw.uniform(-0.2, 0.2) * (not plane), draw.uniform(-0.2, 0.2)]
        member["offsets"] = {ends[0]: draw.choice([0.3, vector]), ends[1]: draw.choice([0, 0.15, vector])}
    if draw.random() < 0.3:
        member["end_springs"] = {ends[0]: {key: 10 ** draw.uniform(3, 6) for key in draw.sample(directions, 2)}}
    if draw.random() < 0.25:
        member["releases"] = {ends[1]: [draw.choice(directions)]}
    return member
