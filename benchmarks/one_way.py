"""Seeded random frames with unilateral parts, by diodes against the reference: `python -m benchmarks.one_way`."""

import random
import sys
import warnings
from collections import Counter
from itertools import product
from typing import Any

import analog

FRAMES = 200
SAME = 1e-6


def braced(seed: int) -> dict[str, Any]:
    """Up to three bays and storeys of ties and struts, with stiff or pinned joints, on firm, loose or sprung feet."""
    draw = random.Random(f"one-way {seed}")
    bays, storeys, pinned = draw.randint(1, 3), draw.randint(1, 3), draw.random() < 0.3
    nodes = {f"{i}.{k}": [4.0 * i, 3.0 * k] for i, k in product(range(bays + 1), range(storeys + 1))}
    members: dict[str, dict[str, Any]] = {}
    joints = {"section": "joist", "type": "truss" if pinned else "beam"}
    for i, k in product(range(bays + 1), range(1, storeys + 1)):
        members[f"post {i}.{k}"] = {"nodes": [f"{i}.{k - 1}", f"{i}.{k}"], **joints}
        if i:
            members[f"beam {i}.{k}"] = {"nodes": [f"{i - 1}.{k}", f"{i}.{k}"], **joints}
        if i and (i == 1 or draw.random() < 0.5):
            rod = {"section": "rod", "type": "truss", "acts": draw.choice(["tension"] * 3 + ["compression"])}
            members[f"rising {i}.{k}"] = {"nodes": [f"{i - 1}.{k - 1}", f"{i}.{k}"], **rod}
            members[f"falling {i}.{k}"] = {"nodes": [f"{i - 1}.{k}", f"{i}.{k - 1}"], **rod}
    feet = {f"{i}.0": draw.choice([["ux", "uz"], ["ux", "+uz"], ["ux", "+uz"], ["ux"]]) for i in range(bays + 1)}
    beams, top = [name for name in members if name.startswith("beam")], f"0.{storeys}"
    return {
        "kind": "plane",
        "axial": draw.choice(["rigid", "elastic"]),
        "materials": {"steel": {"E": 210e6, "alpha": 1.2e-5, "unit_weight": 78.5}},
        "sections": {"joist": {"A": 5e-3, "Iy": 6e-5}, "rod": {"A": draw.uniform(1e-4, 1e-3)}},
        "nodes": nodes,
        "members": members,
        "supports": feet,
        "springs": {name: {"uz": 2e4, "one_way": ["+uz"]} for name, held in feet.items() if held == ["ux"]},
        "loads": [
            *({"case": "dead", "member": name, "qz": -draw.uniform(2, 12)} for name in beams),
            {"case": "dead", "self_weight": draw.choice([0, 1])},
            {"case": "wind", "node": top, "fx": draw.uniform(-40, 40)},
            {"case": "heat", "member": ["rising 1.1", "falling 1.1"], "temperature": draw.choice([-20, 30])},
        ],
        "combinations": {
            "both": {"dead": 1.0, "wind": draw.choice([0.02, 0.3, 1.0]), "heat": draw.choice([0.01, 1.0])}
        },
    }


def outcome(frame: analog.Frame) -> tuple[str, float]:
    """What the two methods make of a frame, and how far apart their results are."""
    found = []
    for method in ("stiffness", "closed-loop"):
        try:
            found.append({name: case.inactive for name, case in analog.solve(frame, method).cases.items()})
        except analog.MechanismError:
            found.append({})
    if found[0] != found[1]:
        return "DIFFERENT STATES", 1.0
    if not found[0]:
        return "both refuse it as tipping over", 0.0
    comparison = analog.compare(frame, tolerance=SAME)
    return "agree" if comparison.agrees else "DIFFERENT RESULTS", comparison.difference


def main() -> None:
    warnings.simplefilter("ignore", analog.AnalogWarning)
    outcomes = [outcome(analog.Frame.from_dict(braced(seed))) for seed in range(FRAMES)]
    for verdict, count in Counter(verdict for verdict, _ in outcomes).items():
        print(f"{count} {verdict}")
    print(f"the worst difference is {max(difference for _, difference in outcomes):.0e}")
    sys.exit(any(verdict.isupper() for verdict, _ in outcomes))


if __name__ == "__main__":
    main()
