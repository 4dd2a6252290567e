"""Influence lines against standing the load at places and solving. `make check-influence` runs this on 200 frames."""

import random
import sys
import warnings
from typing import NamedTuple

import numpy as np

import analog
from analog.frame.structure.structure import structure_of
from analog.solvers.influence.quantity import COMPONENTS
from tests import random_frames

METHODS = ("closed-loop", "stiffness")
TOLERANCE = 1e-7
ROUND_OFF = 1e-12  # a load this close to a member's end stands on it
NUDGE = 1e-8  # of the path's length: to either side of a jump


class Leg(NamedTuple):
    member: str
    length: float
    backward: bool


def stood(frame, legs, of, trains):
    """The quantity for each train, which is a list of distances along the path with their weights."""
    starts, loads = np.cumsum([0] + [leg.length for leg in legs]), []
    for case, train in enumerate(trains):
        loads.append({"case": case, "member": legs[0].member, "at": 0, "fz": 0})
        for distance, weight in (axle for axle in train if -ROUND_OFF <= axle[0] <= starts[-1] + ROUND_OFF):
            earlier, later = np.searchsorted(starts[1:-1], [distance - ROUND_OFF, distance + ROUND_OFF])
            k = earlier if of.startswith(f"member:{legs[earlier].member}:") else later
            at = starts[k + 1] - distance if legs[k].backward else distance - starts[k]
            at = next((end for end in (0, legs[k].length) if abs(at - end) <= 2 * ROUND_OFF), at)
            loads.append({"case": case, "member": legs[k].member, "at": float(at), f"f{frame.up}": -weight})
    loaded = analog.Frame.from_dict(frame.to_dict() | {"loads": loads, "combinations": {}})
    cases = analog.solve(loaded, "stiffness").cases.values()
    kind, rest = of.split(":", 1)
    name, key = rest.rsplit(":", 1)
    if kind == "member":
        key, at = key.split("@")
        return np.array([getattr(case.along(name, [float(at)]), key)[0] for case in cases])
    return np.array([getattr(getattr(case, f"{kind}s")[name], key) for case in cases])


def random_frame(seed):
    """In turn: rectangular and rigid, ordinary twice, skew with one special member, and a grid."""
    if seed % 5 == 0:
        data = random_frames.rectangular(seed)
    elif seed % 5 in (1, 2):
        data = random_frames.ordinary(seed)
    else:
        kind = random_frames.MEMBER_KINDS[seed // 5 % len(random_frames.MEMBER_KINDS)]
        data = random_frames.general(seed, kind, ("rigid", "elastic")[seed // 30 % 2])
        data["supports"]["D"] = "pinned" if seed % 3 == 0 else data["supports"]["D"]
    if seed % 5 == 4:
        data |= {"kind": "grid", "nodes": {name: point[:2] for name, point in data["nodes"].items()}}
        data["springs"] = {"B": {"uz": 800, "ry": 3000, "angle": 25}}
        for member in data["members"].values():
            member |= {"roll": 0, "releases": {}} | ({"through": member["through"][:2]} if "through" in member else {})
    return analog.Frame.from_dict(data | {"loads": [], "combinations": {}})


def random_walk(frame, draw):
    """Up to four members that follow one another."""
    lengths = dict(zip(frame.members, structure_of(frame).lengths.tolist(), strict=True))
    node, legs = draw.choice(list(frame.nodes)), []
    for _ in range(4):
        taken = [leg.member for leg in legs]
        if onward := [name for name, each in frame.members.items() if node in each.nodes and name not in taken]:
            start, end = frame.members[name := draw.choice(onward)].nodes
            legs.append(Leg(name, lengths[name], node == end))
            node = start if node == end else end
    return legs if len(legs) > 1 else [legs[0]._replace(backward=False)]


def random_quantities(frame, legs, draw):
    """A reaction, a displacement, and forces inside and at an end of members on the path."""
    inside, at_end = draw.choice(legs), draw.choice(legs)
    kinds = {"space": range(6), "plane": (0, 2, 4), "grid": (2, 3, 4)}[frame.kind]
    reaction, movement, first, second = (
        COMPONENTS[kind][draw.choice(kinds)] for kind in ("reaction", "displacement", "member", "member")
    )
    return [
        f"reaction:{draw.choice([*frame.supports, *frame.springs])}:{reaction}",
        f"displacement:{draw.choice(list(frame.nodes))}:{movement}",
        f"member:{inside.member}:{first}@{draw.uniform(0, inside.length)!r}",
        f"member:{at_end.member}:{second}@{draw.choice([0, at_end.length])!r}",
    ]


def error_of(frame, legs, of, draw):
    """Either method's worst error in the line, and in the train's extremes, which no other position may pass."""
    length, path = sum(leg.length for leg in legs), [leg.member for leg in legs]
    axles = [(0, 1), (draw.uniform(0.5, 3), 2), (draw.uniform(3, 9), 1.5)]
    at = [0, length, *(draw.uniform(0, length) for _ in range(8))]
    lines = [analog.influence(frame, path, of, method, at=at, axles=axles) for method in METHODS]
    moving, end = lines[0].moving, length + axles[-1][0]
    positions = [place + side * NUDGE * length for place in (moving.min_at, moving.max_at) for side in (-1, 0, 1)]
    positions = np.clip(positions + [draw.uniform(0, end) for _ in range(12)], 0, end)
    trains = [[(place - behind, weight) for behind, weight in axles] for place in positions]
    values, effects = np.split(stood(frame, legs, of, [[(place, 1)] for place in at] + trains), [len(at)])
    least_scale = 1e-7 if of.startswith("displacement") else 1e-2  # for a line that is 0
    scale = max(np.abs(values).max(), np.abs(effects).max(), least_scale)
    in_line = max(np.abs(line.values - values).max() for line in lines)
    in_train = max(
        abs(gap) for line in lines for gap in (line.moving.min - effects.min(), line.moving.max - effects.max())
    )
    return in_line / scale, in_train / scale


def errors_of(seed):
    """For each of one random frame's quantities, the error in its line and in its train."""
    draw, frame = random.Random(f"influence {seed}"), random_frame(seed)
    legs = random_walk(frame, draw)
    return {of: error_of(frame, legs, of, draw) for of in random_quantities(frame, legs, draw)}


def main(count):
    warnings.simplefilter("ignore", analog.AnalogWarning)
    errors = {(seed, of): error for seed in range(count) for of, error in errors_of(seed).items()}
    wrong = {key: error for key, error in errors.items() if not (error[0] < TOLERANCE and error[1] < 100 * NUDGE)}
    for (seed, of), error in wrong.items():
        print(f"seed {seed}, {of}: {error[0]:.1e} in the line, {error[1]:.1e} in the train")
    in_line, in_train = np.max(list(errors.values()), axis=0)
    print(f"{len(errors)} lines of {count} frames: at worst {in_line:.1e} in a line, and {in_train:.1e} in a train")
    return bool(wrong)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1])))
