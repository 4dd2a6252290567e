"""Errors and warnings with the parts that they name, so that the page can point at those."""

import re
from typing import NamedTuple

from analog.frame.model.frame import Frame

QUOTED = re.compile(
    r"""\b(node|joint|support|spring|member|bar|section|material|case|combination|mass)s?\b|'([^']*)'|"([^"]*)\""""
)
AT_A_NODE, A_MEMBER = ("node", "joint", "support", "spring", "mass"), ("member", "bar")


class Message(NamedTuple):
    level: str  # "hint" for a frame that is not finished, "warning" or "error"
    text: str
    nodes: list[str]
    members: list[str]
    line: int | None  # of the text, where the message gives one


def message_of(level: str, text: str, frame: Frame | None = None) -> Message:
    """Every message quotes its parts' names, after a word that says what they are."""
    nodes, members, noun = [], [], ""
    for word, *quoted in QUOTED.findall(text) if frame else ():
        assert frame is not None
        noun, name = word or noun, "".join(quoted)
        if name in frame.members and noun in A_MEMBER and not word:
            members.append(name)
        elif name in frame.nodes and noun in (*AT_A_NODE, *A_MEMBER):
            nodes.append(name)
    if frame and (load := re.match(r"load (\d+)", text)) and int(load[1]) <= len(frame.loads):
        target = frame.loads[int(load[1]) - 1]
        nodes += _listed(target.node)
        members += _listed(target.member)
    line = re.match(r"line (\d+)", text)
    return Message(level, text, nodes, members, int(line[1]) if line else None)


def _listed(names: str | tuple[str, ...] | None) -> list[str]:
    return [names] if isinstance(names, str) else list(names or ())
