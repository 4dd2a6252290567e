"""The masses that a Frame3DD file adds to its members' own. They follow its count of vibration modes."""

from collections import defaultdict
from typing import Any, NamedTuple

from analog.formats.frame3dd.numbers import Numbers
from analog.frame.model.schema import DIRECTIONS, HUGE
from analog.support.errors import InputError


class ExtraMasses(NamedTuple):
    on_nodes: dict[str, list[float]]  # a mass, and its rotary inertias about x, y and z
    on_members: dict[str, float]  # in all, not per length
    warnings: list[str]


def is_mass(value: float) -> bool:
    """Whether a frame can hold it as a mass or a density."""
    return 0 <= value <= HUGE


def read_extra_masses(numbers: Numbers, node_count: int, member_count: int, wanted: bool) -> ExtraMasses:
    """From a stream that stands after the count of modes. Statics needs none of this, so a fault is no error.

    Unless modes are `wanted`, Frame3DD reads no further, and what is left there may be anything.
    """
    extra = ExtraMasses({}, {}, [])
    if len(numbers.peek(6)) < 6:
        return extra
    try:
        numbers.whole(1, 2, "the method for the modes")
        lumped = numbers.whole(0, 1, "the lumped mass flag")
        for what in ("tolerance", "shift", "exaggeration"):
            numbers.take(1, f"the modes' {what}")
        for node in numbers.rows("nodes with extra mass", node_count):
            extra.on_nodes[node] = _masses(numbers, 4, f"the extra mass of node {node}")
        for member in numbers.rows("members with extra mass", member_count) if numbers.peek(1) else ():
            (extra.on_members[member],) = _masses(numbers, 1, f"the extra mass of member {member}")
    except InputError as error:
        warning = f"{error}. The extra masses are left out, which only vibration feels"
        return ExtraMasses({}, {}, [warning] if wanted else [])
    if lumped and wanted:
        extra.warnings.append("the lumped mass flag is not followed; in vibration a member's mass is spread along it")
    return extra


def masses_table(
    extra: ExtraMasses, members: dict[str, dict[str, Any]], per_length: dict[str, float]
) -> dict[str, dict[str, float]]:
    """The frame's `masses`. As in Frame3DD, each node takes half of a member's extra mass. It takes its arms' too."""
    totals: dict[str, list[float]] = defaultdict(
        lambda: [0.0] * 4, {node: list(values) for node, values in extra.on_nodes.items()}
    )
    for name, member in members.items():
        for node, end in zip(member["nodes"], ("start", "end"), strict=True):
            arm = member.get("offsets", {}).get(end, 0.0)
            totals[node][0] += extra.on_members.get(name, 0.0) / 2 + arm * max(per_length[name], 0.0)
    return {
        node: dict(zip(DIRECTIONS, [min(mass, HUGE)] * 3 + inertias, strict=True))
        for node, (mass, *inertias) in totals.items()
        if mass or any(inertias)
    }


def _masses(numbers: Numbers, count: int, what: str) -> list[float]:
    values = numbers.take(count, what)
    if not all(map(is_mass, values)):
        numbers.fail(f"{what} is negative or too large; correct it")
    return values
