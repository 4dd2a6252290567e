"""Frames to start from: a blank sheet, and the common shapes with their spans and heights to type."""

from collections.abc import Callable
from itertools import accumulate, pairwise, product
from math import prod
from string import ascii_uppercase
from typing import Any, NamedTuple

from analog.formats.frames import toml_text
from analog.support.arguments import check_choice
from analog.support.errors import InputError
from analog.web.editor.rewriting import Document

MOST_NODES = 300
HEADING = {
    "kind": "plane",
    "units": {"length": "m", "force": "kN"},
    "materials": {"steel": {"E": 210_000_000, "G": 81_000_000}},
    "sections": {"IPE300": {"A": 5.38e-3, "Iy": 8.36e-5, "Iz": 6.04e-6, "J": 2.01e-7}},
}
FLOOR_LOAD, WIND, JOINT_LOAD = -10, 10, -20


class Template(NamedTuple):
    title: str
    sizes: dict[str, str]  # each one's usual value, as it is typed
    make: Callable[..., Document]


def template_text(name: str, sizes: dict[str, str]) -> str:
    """The template's frame file. Each size is a length, or a list of them such as "6 4.5 6"."""
    check_choice(name, TEMPLATES, "template")
    template = TEMPLATES[name]
    lengths = [_lengths(key, sizes.get(key, usual)) for key, usual in template.sizes.items()]
    if prod(len(each) + 1 for each in lengths) > MOST_NODES:
        raise InputError(f"a template has at most {MOST_NODES} nodes; give fewer spans or heights")
    return toml_text(HEADING | template.make(*lengths))


def _lengths(key: str, typed: str) -> list[float]:
    """A comma between two digits is a decimal comma, unless nothing but commas parts three or more numbers."""
    parted_by_commas = typed.count(",") > 1 and len(typed.replace(";", " ").split()) == 1
    words = typed.replace(",", " ") if parted_by_commas else typed.replace(", ", " ").replace(",", ".")
    try:
        lengths = [float(word) for word in words.replace(";", " ").split()]
    except ValueError:
        lengths = []
    if not lengths or not all(0 < length < 1e9 for length in lengths):
        raise InputError(f"{key}: {typed!r} is not a list of lengths; give positive numbers, such as 6 4.5 6")
    return lengths


def _lines(lengths: list[float]) -> list[float]:
    """The coordinates of the grid lines."""
    return [_plain(value) for value in accumulate(lengths, initial=0.0)]


def _plain(value: float) -> float:
    return int(value) if value.is_integer() else round(value, 9)


def _frame(points: list[Any], pairs: list[Any], **keys: str) -> tuple[Document, dict[Any, str]]:
    """The nodes and members, and the name of each point and of each pair of points."""
    is_small = len(points) <= len(ascii_uppercase)
    names = {point: ascii_uppercase[k] if is_small else str(k + 1) for k, point in enumerate(points)}
    nodes, members = {names[point]: list(point) for point in points}, {}
    for pair in pairs:
        ends = [names[point] for point in pair]
        names[pair] = ("" if is_small else "-").join(ends)
        members[names[pair]] = {"nodes": ends, **keys} if keys else ends
    return {"nodes": nodes, "members": members}, names


def _beam(spans: list[float]) -> Document:
    points = [(x, 0) for x in _lines(spans)]
    frame, _ = _frame(points, list(pairwise(points)))
    first, *others = frame["nodes"]
    supports = {first: "pinned"} | dict.fromkeys(others, "roller")
    return frame | {"supports": supports, "loads": [{"member": name, "qz": FLOOR_LOAD} for name in frame["members"]]}


def _building(*spans_and_heights: list[float]) -> Document:
    """Columns on fixed feet and beams at every floor, in a plane or in space."""
    *plan, levels = map(_lines, spans_and_heights)
    points = list(product(*plan, levels))
    columns = [((*foot, low), (*foot, high)) for foot in product(*plan) for low, high in pairwise(levels)]
    beams = []
    for point, (axis, lines) in product(points, enumerate(plan)):
        if point[-1] and point[axis] != lines[-1]:
            beams.append((point, (*point[:axis], lines[lines.index(point[axis]) + 1], *point[axis + 1 :])))
    frame, names = _frame(points, columns + beams)
    windward = [names[point] for point in points if point[-1] and not point[0]]
    return frame | {
        "kind": "plane" if len(plan) == 1 else "space",
        "supports": {names[point]: "fixed" for point in points if not point[-1]},
        "loads": [{"member": [names[beam] for beam in beams], "qz": FLOOR_LOAD}, {"node": windward, "fx": WIND}],
    }


def _warren_truss(panels: list[float], depths: list[float]) -> Document:
    if len(depths) > 1:
        raise InputError("depth: give one length")
    lower = [(x, 0) for x in _lines(panels)]
    upper = [(_plain((left + right) / 2), _plain(depths[0])) for (left, _), (right, _) in pairwise(lower)]
    zigzag = sorted(lower + upper)
    frame, names = _frame(zigzag, [*pairwise(lower), *pairwise(upper), *pairwise(zigzag)], type="truss")
    return frame | {
        "supports": {names[lower[0]]: "pinned", names[lower[-1]]: "roller"},
        "loads": [{"node": [names[point] for point in lower[1:-1] or upper], "fz": JOINT_LOAD}],
    }


TEMPLATES = {
    "blank": Template("Blank sheet", {}, dict),
    "blank-space": Template("Blank, in space", {}, lambda: {"kind": "space"}),
    "beam": Template("Beam", {"spans": "6 4"}, _beam),
    "portal": Template("Portal", {"spans": "6", "height": "4"}, _building),
    "multi-storey": Template("Multi-storey frame", {"spans": "6 6", "heights": "4 3 3"}, _building),
    "truss": Template("Warren truss", {"panels": "4 4 4", "depth": "3"}, _warren_truss),
    "space": Template("Space frame", {"spans along x": "6", "spans along y": "4", "heights": "3"}, _building),
}
