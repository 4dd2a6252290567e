"""New nodes and their names, and members split where a node lies on them."""

from collections.abc import Sequence
from itertools import count
from string import ascii_uppercase
from typing import Any

import msgspec
import numpy as np

from analog.formats.splitting import inner_nodes, split_members, unused
from analog.frame.model.frame import Frame
from analog.support.errors import InputError
from analog.web.editor import entries
from analog.web.editor.rewriting import Document

NEAR = 1e-7  # of the frame's size, or of the member that is drawn


def node_at(document: Document, point: Sequence[float]) -> str:
    """The name of the node at the point, which is added if there is none."""
    nodes = Frame.from_dict(document).nodes
    points = np.array([*nodes.values(), point])
    distances = np.linalg.norm(points[:-1] - point, axis=1)
    if (found := np.flatnonzero(distances <= NEAR * np.ptp(points, axis=0).max())).size:
        return list(nodes)[found[0]]
    if nodes and all(name.isdigit() for name in nodes):
        names = (str(number) for number in count(1))
    else:
        names = (f"{letter}{number or ''}" for number in count() for letter in ascii_uppercase)
    name = next(name for name in names if name not in nodes)
    entries.put(document, ["nodes", name], entries.coordinates(document, point))
    return name


def member_name(document: Document, start: str, end: str) -> str:
    """Such as "AB" or "A1-B1"."""
    name = start + end if len(start + end) == 2 and (start + end).isalpha() else f"{start}-{end}"
    return unused(name, entries.get(document, ["members"], {}), "member")


def join_node(document: Document, node: str) -> None:
    """Split each member that passes the node. Its parts share its loads, and keep what was at its ends."""
    frame = Frame.from_dict(document)
    passing = {name: [node] for name, nodes in inner_nodes(frame).items() if node in nodes}
    if not passing:
        return
    for name in passing:
        if frame.members[name].taper:
            raise InputError(f"member {name!r} is tapered, and cannot be split here; write it as two in the text pane")
    ends = {name: [frame.members[name].nodes[0], node, frame.members[name].nodes[1]] for name in passing}
    loads = frame.loads
    parts = split_members(frame, passing, lambda name, k: member_name(document, *ends[name][k : k + 2]))
    for name in passing:
        entries.put(document, ["members", name], None)
    for part in (part for name in passing for part in parts[name]):
        entry = _as_entry(frame.members[part])
        entries.put(document, ["members", part], entry if len(entry) > 1 else entry["nodes"])
    if loads:
        as_written = dict(zip(map(id, loads), entries.get(document, ["loads"]), strict=True))
        entries.put(document, ["loads"], [as_written.get(id(load)) or _as_entry(load) for load in frame.loads])


def _as_entry(entry: msgspec.Struct) -> Any:
    return msgspec.json.decode(msgspec.json.encode(entry))
