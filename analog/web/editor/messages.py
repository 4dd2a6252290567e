"""Errors and warnings with the parts that they name, so that the page can point at those."""

import re
from typing import NamedTuple

from analog.frame.model.frame import Frame

AT_A_NODE, A_MEMBER = ("node", "joint", "support", "spring", "mass"), ("member", "bar")
NOUNS = (*AT_A_NODE, *A_MEMBER, "section", "material", "case", "combination")
NOUN_OR_NAME = re.compile(rf"""\b({"|".join(NOUNS)})s?\b|(?<!\w)'([^']*)'|"([^"]*)\"""")
SUGGESTION = re.compile("(choose from|did you mean).*")


class Message(NamedTuple):
    level: str  # "hint" for a frame that is not finished, "warning" or "error"
    text: str
    nodes: list[str]
    members: list[str]
    line: int | None  # of the text, where the message gives one


def message_of(level: str, text: str, frame: Frame | None = None) -> Message:
    """The text, with those of the frame's parts that it names."""
    nodes, members = _parts_named(text, frame) if frame else ([], [])
    line = re.match(r"line (\d+)", text)
    return Message(
        level, text, list(dict.fromkeys(nodes)), list(dict.fromkeys(members)), int(line[1]) if line else None
    )


def _parts_named(text: str, frame: Frame) -> tuple[list[str], list[str]]:
    """Every message quotes a part's name, somewhere after a word that says what it is. A load has its number."""
    nodes, members, noun = [], [], ""
    for word, *quoted in NOUN_OR_NAME.findall(SUGGESTION.sub("", text)):
        noun, name = word or noun, "".join(quoted)
        if name in frame.members and noun in A_MEMBER:
            members.append(name)
        elif name in frame.nodes and noun in (*AT_A_NODE, *A_MEMBER):
            nodes.append(name)
    if (number := re.match(r"load (\d+)", text)) and int(number[1]) <= len(frame.loads):
        load = frame.loads[int(number[1]) - 1]
        nodes += [name for name in _listed(load.node) if name in frame.nodes]
        members += [name for name in _listed(load.member) if name in frame.members]
    return nodes, members


def _listed(names: str | tuple[str, ...] | None) -> list[str]:
    return [names] if isinstance(names, str) else list(names or ())
