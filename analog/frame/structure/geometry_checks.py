"""Checks that the nodes and members are laid out as a frame's can be."""

from collections.abc import Iterator

import numpy as np

from analog.frame.members.bar import Bar
from analog.frame.model.frame import Frame
from analog.numerics.arrays import Array
from analog.support.errors import InputError, listing


def check_distinct(frame: Frame, points: Array, most: int = 8) -> None:
    """Refuse nodes that share a place, and list `most` such places. The points are snapped, so equal means equal."""
    places: dict[tuple[float, ...], list[str]] = {}
    for name, point in zip(frame.nodes, map(tuple, (points + 0.0).tolist()), strict=True):  # adding 0 turns -0 into 0
        places.setdefault(point, []).append(name)
    shared = [(point, group) for point, group in places.items() if len(group) > 1]
    if not shared:
        return
    listed = [f"{listing(group)} at ({x:.10g}, {y:.10g}, {z:.10g})" for (x, y, z), group in shared[:most]]
    if len(shared) > most:
        listed.append(f"and {len(shared) - most} more such groups")
    place = {name: point for point, group in shared for name in group}
    if empty := [
        name for name, each in frame.members.items() if place.get(each.nodes[0], 0) == place.get(each.nodes[1])
    ]:
        listed.append(f"so member {listing(empty)} has zero length and must go")
    raise InputError(
        f"nodes are in the same place: {'; '.join(listed)}. To join the members there, keep one node of each group and"
        " give it the others' members, supports and loads. For a hinge, do the same and give the hinged member"
        " 'releases' (convert a Frame3DD file to .toml first). To leave the members unconnected, move the nodes a"
        " little apart, or let members that only cross run through with no node"
    )


def check_flat(frame: Frame, parts: list[str], points: Array, tolerance: float) -> None:
    """Refuse a point that is out of the plane of a plane frame or a grid."""
    kind = frame.kind
    if kind == "space":
        return
    axis = 1 if (kind, frame.up) == ("plane", "z") else 2
    level = np.sort(points[:, axis])[(len(points) - 1) // 2]
    for index in np.flatnonzero(np.abs(points[:, axis] - level) > tolerance):
        raise InputError(
            f'{parts[index]} has {"xyz"[axis]} = {points[index, axis]:g}, out of the plane of the rest: kind = "{kind}"'
            f' lies in {"xyz".replace("xyz"[axis], "")}; move it, or use kind = "space"'
        )


def check_joined(names: list[str], points: Array, bars: list[Bar], ends: Array, tolerance: float) -> None:
    """Refuse a node that lies on a member without being one of its ends."""
    starts, chords = points[ends[:, 0]], points[ends[:, 1]] - points[ends[:, 0]]
    for number, bar in enumerate(bars):
        if bar.arms is not None:
            starts[number], chords[number] = bar.origin, bar.length * bar.axes[0]
    lengths = np.array([bar.length for bar in bars])
    curved = np.array([bar.curvature is not None for bar in bars])
    reaches = np.where(curved[:, None], lengths[:, None], np.abs(chords) / 2) + tolerance
    for member, node in _near(points, starts + chords / 2, reaches):
        stranger = (ends[member] != node[:, None]).all(axis=1)
        member, node = member[stranger], node[stranger]
        offsets = points[node] - starts[member]
        along = np.clip(np.einsum("ki,ki->k", offsets, chords[member]) / lengths[member] ** 2, 0, 1)
        gaps = np.linalg.norm(offsets - along[:, None] * chords[member], axis=1)
        for arc in np.unique(member[curved[member]]):
            gaps[member == arc] = _gaps_to_arc(bars[arc], points[node[member == arc]])
        for hit in np.flatnonzero(gaps <= tolerance):
            raise InputError(
                f"node {names[node[hit]]!r} lies on member {bars[member[hit]].name!r}, which does not end there;"
                " split the member at that node"
            )


def _near(points: Array, centres: Array, reaches: Array, batch: int = 128) -> Iterator[tuple[Array, Array]]:
    """Indices of boxes, and of the points within them, a batch of boxes at a time."""
    coordinates, lows, highs = points.T.copy(), (centres - reaches).T[..., None], (centres + reaches).T[..., None]
    for first in range(0, len(centres), batch):
        low, high = lows[:, first : first + batch], highs[:, first : first + batch]
        nearby = np.flatnonzero(((low.min(axis=1) <= coordinates) & (coordinates <= high.max(axis=1))).all(axis=0))
        candidates = coordinates.take(nearby, axis=1)[:, None]
        box, point = np.nonzero(((low <= candidates) & (candidates <= high)).all(axis=0))
        yield first + box, nearby[point]


def _gaps_to_arc(bar: Bar, points: Array) -> Array:
    assert bar.curvature is not None
    radius = 1 / np.linalg.norm(bar.curvature)
    inward = np.cross(bar.curvature * radius, (1, 0, 0)) @ bar.axes
    offsets = points - bar.origin
    angles = np.arctan2(offsets @ bar.axes[0], radius - offsets @ inward) % (2 * np.pi)
    return np.linalg.norm(points - bar.points_at(np.minimum(angles * radius, bar.length)), axis=1)
