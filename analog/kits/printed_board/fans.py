"""A circuit taken apart for drawing: each node with the branches that fan out from it, and every part in one place."""

from collections import defaultdict
from typing import NamedTuple

from analog.kits.parts.assembly import SUPPLY
from analog.kits.printed_board.components import GROUND_NET, RAILS, SHUNTED, Component

TAPS = ("loop", "socket")  # the kinds of component that touch one net only
MOST_BRANCHES = 14  # in one fan, so that it fits any sheet


class Branch(NamedTuple):
    """Parts in series."""

    parts: list[Component]
    nets: list[str]  # before, between and after them

    def reversed(self) -> "Branch":
        return Branch(self.parts[::-1], self.nets[::-1])


class Fan(NamedTuple):
    net: str
    branches: list[Branch]  # which all start from it


def fans_of(components: list[Component]) -> list[Fan]:
    """The rails come first. A net with a tap and no branch of its own has an empty fan. Chips are left out."""
    branches = _branches(components)
    between = {net for branch in branches for net in branch.nets[1:-1]}
    tapped = [each.nets[0] for each in components if each.kind in TAPS and each.nets[0] not in between]
    own: dict[str, list[Branch]] = {net: [] for net in [*(branch.nets[0] for branch in branches), *tapped]}
    for branch in sorted(branches, key=_level):
        own[branch.nets[0]].append(branch)
    return [
        Fan(net, own[net][first : first + MOST_BRANCHES])
        for net in sorted(own, key=lambda net: net not in RAILS)
        for first in range(0, len(own[net]) or 1, MOST_BRANCHES)
    ]


def _branches(components: list[Component]) -> list[Branch]:
    touching = defaultdict(list)
    for component in components:
        for net in component.nets:
            touching[net].append(component)
    inner = {net for net, own in touching.items() if net not in RAILS and _is_inner(own)}
    hubs = {net for net, own in touching.items() if _is_hub(own)}
    headers_last = sorted(components, key=lambda each: each.kind in SHUNTED)
    left = {each.reference: each for each in headers_last if each.kind not in (*TAPS, "chip")}

    def extended(branch: Branch) -> Branch:
        end = branch.nets[-1]
        following = [each for each in touching[end] if each.reference in left]
        if end not in inner or not following:
            return branch
        part = left.pop(following[0].reference)
        beyond = part.nets[1] if part.nets[0] == end else part.nets[0]
        return extended(Branch([*branch.parts, part], [*branch.nets, beyond]))

    branches = []
    while left:
        first = left.pop(next(iter(left)))
        branch = extended(extended(Branch([first], list(first.nets)).reversed()).reversed())
        branches.append(min(branch, branch.reversed(), key=lambda each: _awkwardness(each, hubs)))
    return branches


def _is_inner(touching: list[Component]) -> bool:
    """Whether a net only joins a resistor to its partner in series, or to its link."""
    kinds = sorted(each.kind for each in touching)
    return kinds == ["resistor", "resistor"] or [kind for kind in kinds if kind not in TAPS] == ["link", "resistor"]


def _is_hub(touching: list[Component]) -> bool:
    """Whether a net joins only three resistors, with a leg to the ground among them."""
    parts = [each for each in touching if each.kind not in TAPS]
    return [each.kind for each in parts] == ["resistor"] * 3 and any(GROUND_NET in each.nets for each in parts)


def _level(branch: Branch) -> tuple[int, int]:
    """The supply is at the top, where no label hangs over its name, and the ground at the bottom."""
    end = branch.nets[-1]
    return (0, len(branch.parts)) if end == SUPPLY else (2 if end == GROUND_NET else 1, 0)


def _awkwardness(branch: Branch, hubs: set[str]) -> tuple[bool, bool, bool]:
    """A branch reads best toward a rail, toward its link, and away from a hub: a star is then one fan."""
    return branch.nets[0] in RAILS, branch.parts[0].kind in SHUNTED, branch.nets[0] not in hubs
