"""Frame3DD's node radii as offsets.

Its loads lie on the whole member, from centre to centre, and ours on the flexible part. What falls on an arm goes to
that arm's node as a force and a moment, which is exact, since the arm is rigid.
"""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from analog.frame.model.schema import FORCES, INTENSITIES
from analog.numerics.arrays import Array, gauss
from analog.numerics.geometry import SAME_PLACE, chord_axes

MOST_RIGID = 0.99  # of a member's length

Entry = dict[str, Any]


def add_offsets(members: dict[str, Entry], nodes: dict[str, list[float]], radii: dict[str, float]) -> list[str]:
    """Give the members their nodes' radii as offsets, in place. Returns those that are too short for them."""
    too_short = []
    for name, member in members.items():
        arms = [radii[node] for node in member["nodes"]]
        if any(arms) and sum(arms) >= MOST_RIGID * math.dist(*(nodes[node] for node in member["nodes"])):
            too_short.append(name)
        elif any(arms):
            member["offsets"] = dict(zip(("start", "end"), arms, strict=True))
    return too_short


def shared_with_arms(loads: list[Entry], members: dict[str, Entry], nodes: dict[str, list[float]]) -> list[Entry]:
    """The same loads, each parted between its member's flexible part and the nodes."""
    armed = {name: _Armed(member, nodes) for name, member in members.items() if "offsets" in member}
    return [
        part
        for load in loads
        for part in (armed[load["member"]].parts(load) if load.get("member") in armed else [load])
    ]


class _Armed:
    """A member with offsets. Distances are from its first node's centre."""

    def __init__(self, member: Entry, nodes: dict[str, list[float]]) -> None:
        self._nodes = member["nodes"]
        chord = np.diff([nodes[node] for node in self._nodes], axis=0)
        self._axes = chord_axes(chord, np.array([member["roll"]]))[0]
        self._length = float(np.linalg.norm(chord))
        self._near = member["offsets"]["start"]
        self._far = self._length - member["offsets"]["end"]

    def parts(self, load: Entry) -> Iterator[Entry]:
        """A load that is off the member stays as it is, to be refused."""
        start, stop = (load["at"],) * 2 if "at" in load else (load.get("from", 0.0), load.get("to", self._length))
        if "temperature" in load or not 0 <= start <= stop <= self._length * (1 + SAME_PLACE):
            yield load
        elif "at" not in load:
            yield from self._spread(load, start, stop)
        elif self._near <= start <= self._far:
            yield load | {"at": start - self._near}
        else:
            forces = np.array([[load.get(key, 0.0) for key in FORCES[:3]]])
            yield self._on_node(load, int(start > self._far), np.array([start]), forces)

    def _spread(self, load: Entry, start: float, stop: float) -> Iterator[Entry]:
        ends = np.array([np.broadcast_to(load.get(key, 0.0), 2) for key in INTENSITIES[:3]])

        def intensities(distances: Array) -> Array:
            return np.column_stack([np.interp(distances, (start, stop), own) for own in ends])

        near, far = np.clip((self._near, self._far), start, stop).tolist()
        if "from" not in load:
            yield load
        elif near < far:
            values = zip(INTENSITIES, intensities(np.array([near, far])).T.tolist(), strict=False)
            kept = {key: pair for key, pair in values if key in load}
            yield load | kept | {"from": near - self._near, "to": far - self._near}
        points, weights = gauss(2)
        for end, (first, last) in enumerate(((start, near), (far, stop))):
            if first < last:
                distances = first + (last - first) * points
                yield self._on_node(load, end, distances, intensities(distances) * (last - first) * weights[:, None])

    def _on_node(self, load: Entry, end: int, distances: Array, forces: Array) -> Entry:
        forces = forces @ self._axes if load.get("axes") == "local" else forces
        moment = np.cross(self._axes[0], (distances - end * self._length) @ forces)
        values = zip(FORCES, [*forces.sum(axis=0).tolist(), *moment.tolist()], strict=True)
        return {"case": load["case"], "node": self._nodes[end], "fx": 0.0} | {key: v for key, v in values if v}
