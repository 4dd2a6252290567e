"""The members along which a load travels."""

import unicodedata
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array
from analog.support.arguments import Names, as_list
from analog.support.errors import InputError, look_up


class LoadPath(NamedTuple):
    """Distances along it, like those along a member, leave out rigid offsets."""

    members: list[int]
    backward: list[bool]  # for each member, whether it is drawn against the path
    nodes: list[int]  # one more than the members
    distances: Array  # of those nodes


def path_of(structure: Structure, names: Names) -> LoadPath:
    """The path through the named members. It starts at the end of the first that the second does not share."""
    members = [member for text in as_list(names, "the path") for member in _members_in(structure, str(text))]
    if not members:
        raise InputError("the path is empty; name the members that the load travels along, such as AB,BC")
    repeated = [member for member, count in Counter(members).items() if count > 1]
    if repeated:
        raise InputError(f"the path names member {structure.bars[repeated[0]].name!r} twice; list each member once")
    ends = structure.ends[members].tolist()
    start, end = ends[0]
    nodes = [end if len(ends) > 1 and start in ends[1] and end not in ends[1] else start]
    for member, (start, end) in zip(members, ends, strict=True):
        if nodes[-1] not in (start, end):
            raise InputError(
                f"the path breaks at node {structure.nodes[nodes[-1]]!r}, where member {structure.bars[member].name!r}"
                " does not end; list the members in the order in which the load crosses them"
            )
        nodes.append(end if nodes[-1] == start else start)
    backward = [start != node for (start, _), node in zip(ends, nodes, strict=False)]
    return LoadPath(members, backward, nodes, np.append(0.0, np.cumsum(structure.lengths[members])))


def _members_in(structure: Structure, text: str) -> Iterator[int]:
    """Commas part the names. Where a name holds commas itself, the longest name that fits is taken."""
    index, words = structure.member_index, unicodedata.normalize("NFC", text).split(",")
    most_words = 1 + max(name.count(",") for name in index)
    while words:
        runs = ((",".join(words[:count]), count) for count in range(most_words, 0, -1))
        fitting = ((name, count) for run, count in runs for name in (run, run.strip()) if name in index)
        name, count = next(fitting, (words[0].strip(), 1))
        yield look_up(index, name, "member", "the path")
        words = words[count:]
