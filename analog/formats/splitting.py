"""Members cut at the nodes along them, for readers of programs in which a member may run through nodes."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from itertools import chain, count, pairwise
from typing import Any, NamedTuple

import numpy as np
from msgspec.structs import replace

from analog.frame.model import schema
from analog.frame.model.frame import Frame
from analog.frame.model.parsing import as_name
from analog.frame.structure.connections import offsets_of
from analog.numerics.arrays import Array
from analog.numerics.geometry import SAME_PLACE
from analog.support.errors import InputError, look_up

AT_THE_CUT = 1e-12  # of the member's length: a load's distance that is this close to a cut's differs by round-off
VALUES = (*schema.FORCES, *schema.INTENSITIES, *schema.THERMAL)


class _Split(NamedTuple):
    parts: dict[str, schema.Member]
    cuts: list[float]  # one more than the parts, from 0 to the length between the offsets


def inner_nodes(frame: Frame, within: float = SAME_PLACE) -> dict[str, list[str]]:
    """By straight member, the nodes on the line between its own two, in order. `within` is of the frame's size."""
    from scipy.spatial import KDTree

    if not frame.members:
        return {}
    tips, names, points = _tips(frame), list(frame.nodes), np.array(list(frame.nodes.values()))
    tolerance, lengths = within * _size(frame), np.linalg.norm(tips[:, 1] - tips[:, 0], axis=1)
    nearby, found = KDTree(points).query_ball_point(tips.mean(axis=1), lengths / 2), {}
    for (name, member), (start, end), length, near in zip(frame.members.items(), tips, lengths, nearby, strict=True):
        if member.through or not length:
            continue
        along, aside = along_and_aside(points[near], start, end)
        on_it = (along > tolerance) & (along < length - tolerance) & (np.linalg.norm(aside, axis=1) <= tolerance)
        if on_it.any():
            found[name] = [names[near[k]] for k in np.argsort(along) if on_it[k]]
    return found


def split_members(
    frame: Frame, inner: Mapping[str, Sequence[str]], part_name: Callable[[str, int], str]
) -> dict[str, list[str]]:
    """Replace members of the frame by their parts between the `inner` nodes, and return each one's parts' names.

    `part_name` takes a member's name and a part's number from 0; " (part)" is added to a name that is taken. Hinges,
    releases and end springs stay at the outer ends. The parts lie where the member did, so offsets reach them from the
    inner nodes too. Loads go to the parts that they lie on, and a point load at a cut to the later one.
    """
    if not inner:
        return {}
    tips, tolerance = _tips(frame), SAME_PLACE * _size(frame)
    faces = dict(zip(frame.members, tips + offsets_of(frame, tips, tolerance), strict=True))
    taken, splits = frame.members.keys() - inner.keys(), {}
    for name, nodes in inner.items():
        names = []
        for number in range(len(nodes) + 1):
            names.append(unused(part_name(name, number), taken, "part"))
            taken.add(names[-1])
        cuts, arms = _cuts_and_arms(frame, name, nodes, faces[name], tolerance)
        splits[name] = _Split(dict(zip(names, _parts(frame.members[name], nodes, arms), strict=True)), cuts)
    in_order = (splits[name].parts if name in splits else {name: whole} for name, whole in frame.members.items())
    frame.members = {name: part for parts in in_order for name, part in parts.items()}
    frame.loads = [shared for load in frame.loads for shared in _shared_out(load, splits)]
    return {name: list(split.parts) for name, split in splits.items()}


def unused(name: str, taken: Container[str], kind: str) -> str:
    """The name; or if that is taken, such as "M1a (part)" or "M1a (part 2)"."""
    name = as_name(name, f"a {kind}")
    choices = chain([name, f"{name} ({kind})"], (f"{name} ({kind} {number})" for number in count(2)))
    return next(choice for choice in choices if choice not in taken)


def along_and_aside(points: Array, start: Array, end: Array) -> tuple[Array, Array]:
    """Each point's distance along the line from start to end, and the vector from the point to that line."""
    direction = (end - start) / np.linalg.norm(end - start)
    along = (points - start) @ direction
    return along, start + np.outer(along, direction) - points


def _size(frame: Frame) -> float:
    return float(np.ptp(list(frame.nodes.values()), axis=0).max())


def _tips(frame: Frame) -> Array:
    """The points of the members' nodes, shaped (members, 2, 3)."""
    return np.array([_points(frame, name, member.nodes) for name, member in frame.members.items()])


def _points(frame: Frame, member: str, nodes: Sequence[str]) -> Array:
    return np.reshape([look_up(frame.nodes, node, "node", f"member {member!r}") for node in nodes], (-1, 3))


def _cuts_and_arms(
    frame: Frame, name: str, nodes: Sequence[str], faces: Array, tolerance: float
) -> tuple[list[float], Array]:
    """For every node from first to last: its distance along the flexible part, and its offset to there."""
    member = frame.members[name]
    if member.through or member.taper:
        raise InputError(
            f"member {name!r} is {'curved' if member.through else 'tapered'}, and cannot be split at node {nodes[0]!r};"
            " divide it there in the program that it comes from"
        )
    along, aside = along_and_aside(_points(frame, name, nodes), *faces)
    cuts = [0.0, *along.tolist(), float(np.linalg.norm(faces[1] - faces[0]))]
    for part in np.flatnonzero(np.diff(cuts) <= tolerance).tolist():
        raise InputError(
            f"member {name!r} cannot be split at node {nodes[min(part, len(nodes) - 1)]!r}, which lies within a rigid"
            " offset or no further on than the node before it; move the node, or shorten the offset"
        )
    first, last = faces - _points(frame, name, member.nodes)
    return cuts, np.vstack([first, aside if member.offsets else np.zeros_like(aside), last])


def _parts(member: schema.Member, nodes: Sequence[str], arms: Array) -> Iterator[schema.Member]:
    for number, ends in enumerate(pairwise([member.nodes[0], *nodes, member.nodes[1]])):
        own_ends = [end for end, outer in (("start", 0), ("end", len(nodes))) if number == outer]
        start, end = arms[number : number + 2].tolist()
        yield replace(
            member,
            nodes=ends,
            releases=_only_at(own_ends, member.releases),
            hinge=next((end for end in own_ends if member.hinge in (end, "both")), None),
            end_springs=_only_at(own_ends, member.end_springs),
            offsets=schema.Offsets(tuple(start), tuple(end)) if any(start + end) else None,
        )


def _only_at(ends: list[str], entry: schema.Releases | schema.EndSprings | None) -> Any:
    kept = {end: getattr(entry, end) for end in ends if getattr(entry, end, None)}
    return type(entry)(**kept) if entry and kept else None


def _shared_out(load: schema.Load, splits: dict[str, _Split]) -> Iterator[schema.Load]:
    """The entries that take the place of one."""
    listed = [load.member] if isinstance(load.member, str) else load.member or ()
    names = [as_name(name, "a load's member") for name in listed]
    if splits.keys().isdisjoint(names) or all(getattr(load, key) is None for key in VALUES):
        yield load
        return
    if whole := tuple(name for name in names if name not in splits):
        yield replace(load, member=whole)
    for parts, cuts in (splits[name] for name in names if name in splits):
        for number, part in enumerate(parts):
            changes = _point_load(load, cuts, number) | _line_load(load, cuts, number) | _heat(load, cuts, number)
            share = replace(load, member=part, **changes)
            if any(getattr(share, key) is not None for key in VALUES):
                yield share


def _point_load(load: schema.Load, cuts: list[float], part: int) -> dict[str, Any]:
    """What changes in the entry for one part. A load that is off the member stays off an outer part, to be refused."""
    if load.at is None:
        return {}
    if part != _part_from(cuts, load.at):
        return dict.fromkeys(("at", *schema.FORCES))
    return {"at": _from_start(load.at, cuts, part)}


def _line_load(load: schema.Load, cuts: list[float], part: int) -> dict[str, Any]:
    start, stop = load.from_ or 0.0, cuts[-1] if load.to is None else load.to
    first = _part_from(cuts, start)
    last = max(first, bisect_left(cuts[1:-1], stop - AT_THE_CUT * cuts[-1]))
    if not first <= part <= last:
        return dict.fromkeys(("from_", "to", "projected", *schema.INTENSITIES))
    placed = {
        "from_": _from_start(start, cuts, part) if part == first and load.from_ is not None else None,
        "to": stop - cuts[part] if part == last and load.to is not None else None,
    }
    if first == last:
        return placed
    shares = np.interp(cuts[part : part + 2], [start, stop], [0.0, 1.0])
    return placed | _between(load, schema.INTENSITIES, shares)


def _heat(load: schema.Load, cuts: list[float], part: int) -> dict[str, Any]:
    return _between(load, schema.THERMAL, np.divide(cuts[part : part + 2], cuts[-1]))


def _between(load: schema.Load, keys: Sequence[str], shares: Array) -> dict[str, Any]:
    """Those of the values that vary, at two shares of the way from their first to their last."""
    varying = {key: ends for key in keys if isinstance(ends := getattr(load, key), tuple)}
    return {key: tuple(np.interp(shares, [0.0, 1.0], ends).tolist()) for key, ends in varying.items()}


def _part_from(cuts: list[float], distance: float) -> int:
    """The part that holds what lies just beyond the distance, or the nearest."""
    return bisect_right(cuts[1:-1], distance + AT_THE_CUT * cuts[-1])


def _from_start(distance: float, cuts: list[float], part: int) -> float:
    return max(distance - cuts[part], 0.0) if part else distance
