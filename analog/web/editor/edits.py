"""The changes that the page can ask for. Each acts on the frame file's own tables, and leaves all else as it was."""

from copy import deepcopy
from itertools import pairwise
from typing import Annotated, Any

import numpy as np
from msgspec import Meta, Struct

from analog.formats.splitting import along_and_aside
from analog.frame.model.frame import Frame
from analog.support.errors import InputError, listing
from analog.web.editor import entries
from analog.web.editor.joining import NEAR, join_node, member_name, node_at
from analog.web.editor.rewriting import Document, document_of, rewritten

Point = tuple[float, float, float]
AT_A_NODE = ("supports", "springs", "masses")


class Put(Struct, tag="put"):
    """Give the entry at a path its value, or remove it if that is None. The index −1 adds to a list."""

    path: Annotated[list[str | int], Meta(min_length=1, max_length=4)]
    value: Any = None

    def apply(self, document: Document) -> None:
        if self.path[0] == "members" and len(self.path) > 2:
            entries.spell_out_member(document, str(self.path[1]))
        if self.path[0] == "sections" and len(self.path) == 2:
            _before_changing_sections(document, str(self.path[1]), removing=self.value is None)
        entries.put(document, self.path, self.value)


class Move(Struct, tag="move"):
    """Give a node new coordinates. One that is None stays as it is."""

    node: str
    to: tuple[float | None, float | None, float | None]

    def apply(self, document: Document) -> None:
        written = entries.get(document, ["nodes", self.node])
        old = entries.in_space(document, written)
        point = [own if new is None else new for own, new in zip(old, self.to, strict=True)]
        entries.put(document, ["nodes", self.node], entries.coordinates(document, point, len(written)))


class Draw(Struct, tag="draw"):
    """A member between two points. It is joined to every node that it passes, and to the members that it ends on."""

    start: Point
    end: Point
    section: str | None = None
    truss: bool = False

    def apply(self, document: Document) -> None:
        if self.start == self.end:
            return
        for point in (self.start, self.end):
            join_node(document, node_at(document, point))
        frame = Frame.from_dict(document)
        joined = {frozenset(member.nodes) for member in frame.members.values() if not member.through}
        for ends in pairwise(self._nodes_passed(frame)):
            if frozenset(ends) not in joined:
                entries.put(document, ["members", member_name(document, *ends)], self._entry(frame, list(ends)))

    def _nodes_passed(self, frame: Frame) -> list[str]:
        names, (start, end) = list(frame.nodes), np.array([self.start, self.end])
        along, aside = along_and_aside(np.array(list(frame.nodes.values())), start, end)
        length = np.linalg.norm(end - start)
        passed = (np.abs(along / length - 0.5) < 0.5 + NEAR) & (np.linalg.norm(aside, axis=1) < NEAR * length)
        return [names[k] for k in np.argsort(along) if passed[k]]

    def _entry(self, frame: Frame, ends: list[str]) -> Any:
        keys = {"type": "truss"} if self.truss else {}
        if len(frame.sections) > 1:
            keys["section"] = self.section if self.section in frame.sections else next(iter(frame.sections))
        if len(frame.materials) > 1:
            alike = (each.material for each in frame.members.values() if each.section == keys.get("section"))
            keys["material"] = next(filter(None, alike), next(iter(frame.materials)))
        return {"nodes": ends, **keys} if keys else ends


class Join(Struct, tag="join"):
    """A node at a point, at which every member that passes it is split."""

    at: Point

    def apply(self, document: Document) -> None:
        join_node(document, node_at(document, self.at))


class Delete(Struct, tag="delete"):
    """Remove nodes and members, with all that stands on them and any node that is left with no member."""

    nodes: list[str] = []
    members: list[str] = []

    def apply(self, document: Document) -> None:
        ends = {name: set(member.nodes) for name, member in Frame.from_dict(document).members.items()}
        members = {name for name in ends if name in self.members or ends[name] & set(self.nodes)}
        in_use = {node for name in ends.keys() - members for node in ends[name]}
        nodes = set(self.nodes) | {node for name in members for node in ends[name] - in_use}
        for name in members:
            entries.put(document, ["members", name], None)
        for name in nodes:
            for table in ("nodes", *AT_A_NODE):
                entries.put(document, [table, name], None)
        entries.remove_from_loads(document, "node", nodes)
        entries.remove_from_loads(document, "member", members)


class ChangeKind(Struct, tag="kind"):
    """Every node gets three coordinates first, since what two of them mean depends on the kind."""

    kind: str

    def apply(self, document: Document) -> None:
        for name, written in entries.get(document, ["nodes"], {}).items():
            entries.put(document, ["nodes", name], entries.in_space(document, written))
        entries.put(document, ["kind"], self.kind)


Edit = Put | Move | Draw | Join | Delete | ChangeKind


def edited(text: str, edits: list[Edit]) -> str:
    """The TOML text after the edits."""
    before = document_of(text)
    document = deepcopy(before)
    try:
        for edit in edits:
            edit.apply(document)
        entries.update_combinations(document, entries.cases_in(before))
    except (AttributeError, LookupError, TypeError):
        Frame.from_dict(before)  # which names what is amiss
        raise InputError("that part is not in the frame any more; choose it again") from None
    if any(isinstance(edit, Put) for edit in edits):
        Frame.from_dict(document)  # the controls show only a frame that can be read, so would hide an impossible value
    return rewritten(text, document)


def _before_changing_sections(document: Document, section: str, removing: bool) -> None:
    """Members may leave out their section only while there is just one."""
    frame = Frame.from_dict(document)
    only = next(iter(frame.sections)) if len(frame.sections) == 1 else None
    users = [name for name, each in frame.members.items() if section in (each.section or only, each.end_section)]
    if removing and users:
        raise InputError(f"section {section!r} is in use; first give member {listing(users)} another")
    if only and section != only:
        for name in (name for name, member in frame.members.items() if member.section is None):
            entries.spell_out_member(document, name)
            entries.put(document, ["members", name, "section"], only)
