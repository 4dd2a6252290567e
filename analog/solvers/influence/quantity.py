"""What an influence line is of, read from text such as "member:BC:My@2.5"."""

import math
from typing import NamedTuple

from analog.frame.model.schema import DIRECTIONS, FORCES
from analog.frame.problem.peaks import SECTION_FORCES
from analog.frame.structure.structure import Structure
from analog.numerics.geometry import SAME_PLACE
from analog.support.errors import InputError, listing, look_up, suggestion

COMPONENTS = {"reaction": FORCES, "displacement": DIRECTIONS, "member": SECTION_FORCES}
FORMS = "write it as reaction:A:fz, displacement:B:uz or member:BC:My@2.5"


class Quantity(NamedTuple):
    kind: str  # a key of COMPONENTS
    name: str  # of the node or the member
    number: int  # likewise
    component: int  # 0 to 5
    distance: float = 0.0  # of a member's section, from its first node

    @property
    def key(self) -> str:
        """Such as "fz" or "My"."""
        return COMPONENTS[self.kind][self.component]

    @property
    def unit_key(self) -> str:
        """The component whose unit it has."""
        return FORCES[self.component] if self.kind == "member" else self.key

    def __str__(self) -> str:
        if self.kind == "member":
            return f"{self.key} at {self.distance:g} in member {self.name}"
        return f"{self.kind} {self.key} at node {self.name}"


def quantity_of(structure: Structure, text: object) -> Quantity:
    """The quantity that the text names. A name may hold colons itself, so it is all between the first and the last."""
    part = f"the quantity {text!r}"
    if not isinstance(text, str) or text.count(":") < 2:
        raise InputError(f"{part} cannot be read; {FORMS}")
    kind, rest = text.split(":", 1)
    name, last = rest.rsplit(":", 1)
    key, at_sign, distance = last.partition("@")
    if kind not in COMPONENTS or bool(at_sign) != (kind == "member"):
        raise InputError(f"{part} cannot be read; {FORMS}")
    if key not in COMPONENTS[kind]:
        raise InputError(f"{part}: a {kind} has no {key!r}; {suggestion(key, COMPONENTS[kind])}")
    component = COMPONENTS[kind].index(key)
    if kind == "member":
        member = look_up(structure.member_index, name, "member", part)
        return Quantity(kind, name, member, component, _section(structure, member, distance, part))
    node, grounded = look_up(structure.node_index, name, "node", part), structure.restraints.grounded
    if kind == "reaction" and node not in grounded:
        supports = listing(structure.nodes[each] for each in grounded)
        raise InputError(f"{part}: node {name!r} has no support or spring; choose from {supports}")
    return Quantity(kind, name, node, component)


def number_in(text: str, part: str) -> float:
    """The finite number that a piece of an argument holds."""
    try:
        if math.isfinite(number := float(text)):
            return number
    except ValueError:
        pass
    raise InputError(f"{part}: {text!r} is not a number; write one such as 2.5")


def _section(structure: Structure, member: int, text: str, part: str) -> float:
    bar, distance = structure.bars[member], number_in(text, part)
    slack = SAME_PLACE * max(structure.size, bar.length)
    if not -slack <= distance <= bar.length + slack:
        why = "" if bar.arms is None else ", since distances are measured between its offsets"
        raise InputError(f"{part}: {distance:.12g} is off the member; it must be from 0 to {bar.length:.12g}{why}")
    if distance <= slack:
        return 0.0
    return bar.length if distance >= bar.length - slack else distance
