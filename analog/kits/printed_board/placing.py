"""Choosing the order of the components and the number of columns, for a small board."""

from math import sqrt

from analog.kits.parts.assembly import Assembly
from analog.kits.printed_board.components import RAILS, SHUNTED, Component, component_of, connectors, probed
from analog.kits.printed_board.routing import Layout, route

Group = list[Component]  # neighbours that stay in one column

USUAL_COLUMN_WIDTH = 22.0


def lay_out(assembly: Assembly) -> Layout:
    """The most compact of a few routed arrangements. Parts are in order, after all that is touched at the bench."""
    headers = [component_of(part) for part in assembly.parts if part.kind in SHUNTED]
    return _best([connectors(assembly), *([each] for each in probed(assembly) + headers), *_groups(assembly)])


def _groups(assembly: Assembly) -> list[Group]:
    """Each part but the headers alone, except that a chip takes one of the capacitors that lie across the supply."""
    parts = [component_of(part) for part in assembly.parts if part.kind not in SHUNTED]
    chips = [each.reference for each in parts if each.kind == "chip"]
    bypasses = [each for each in parts if each.kind == "capacitor" and set(each.nets) == set(RAILS)]
    beside = {chip: [capacitor] for chip, capacitor in zip(chips, bypasses, strict=False)}
    return [[*beside.get(each.reference, []), each] for each in parts if each not in bypasses[: len(chips)]]


def _best(groups: list[Group]) -> Layout:
    length = sum(map(_height, groups))
    square = round(sqrt(length / USUAL_COLUMN_WIDTH))
    return min((route(_columns(groups, count)) for count in range(max(1, square - 2), square + 2)), key=_size)


def _columns(groups: list[Group], count: int) -> list[list[Component]]:
    """Of about equal height, in reading order."""
    columns: list[list[Component]] = [[] for _ in range(count)]
    share = sum(map(_height, groups)) / count
    done = 0.0
    for group in groups:
        columns[int((done + _height(group) / 2) / share)] += group
        done += _height(group)
    return [column for column in columns if column]


def _height(group: Group) -> float:
    return sum(component.height for component in group)


def _size(layout: Layout) -> float:
    """Half the perimeter, which favours a board that is both small and square."""
    left, top, right, bottom = layout.extent
    return right - left + bottom - top
