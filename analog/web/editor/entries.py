"""Finding and changing the entries of a frame's document, however its keys are spelt."""

from collections.abc import Sequence
from typing import Any

from analog.frame.model.parsing import as_name
from analog.web.editor.rewriting import Document

Path = Sequence[str | int]
KEPT_EMPTY = ("sections", "materials")  # others refer to these by name; any other entry goes with its last key
DIGITS = 12  # of a coordinate: enough to keep a node on its member, and few enough to hide the round-off


def get(document: Document, path: Path, default: Any = None) -> Any:
    """The value at the path."""
    value: Any = document
    for depth, step in enumerate(path):
        key = _as_written(value, step, depth)
        if key not in (value if isinstance(value, dict) else range(len(value))):
            return default
        value = value[key]
    return value


def put(document: Document, path: Path, value: Any) -> None:
    """Set the value at the path, making the tables on the way to it; or with None, remove it."""
    *way, last = path
    if value is None and get(document, path) is None:
        return
    if (parent := get(document, way)) is None:
        put(document, way, parent := [] if isinstance(last, int) else {})
    key = _as_written(parent, last, len(way))
    if value is None:
        del parent[key]
        if not parent and way and (isinstance(parent, list) or (len(way) > 1 and way[0] not in KEPT_EMPTY)):
            put(document, way, None)
    elif isinstance(parent, list) and key == -1:
        parent.append(value)
    else:
        parent[key] = value


def spell_out_member(document: Document, name: str) -> None:
    """Turn the short form, AB = ["A", "B"], into a table that can take more keys."""
    entry = get(document, ["members", name])
    if entry is None:
        raise LookupError(name)
    if isinstance(entry, list):
        put(document, ["members", name], {"nodes": entry})


def in_space(document: Document, written: Sequence[float]) -> list[float]:
    """A node's three coordinates, of which the file may give two."""
    point = list(written)
    if len(point) == 2:
        point.insert(_axis_across(document), 0)
    return point


def coordinates(document: Document, point: Sequence[float], count: int | None = None) -> list[float]:
    """A point as the file writes it: with `count` coordinates, or else with as many as its first node has."""
    count = count or len(next(iter(get(document, ["nodes"], {}).values()), "xz"))
    rounded = [float(f"{value:.{DIGITS}g}") for value in point]
    if count == 2 and _setting(document, "kind", "space") != "space":
        del rounded[_axis_across(document)]
    return [int(value) if value.is_integer() and abs(value) < 10**DIGITS else value for value in rounded]


def cases_in(document: Document) -> set[str]:
    """The names of the cases that have a load."""
    count = len(get(document, ["loads"], []))
    return {str(get(document, ["loads", number, "case"], "default")) for number in range(count)}


def remove_from_loads(document: Document, target: str, names: set[str]) -> None:
    """Take the named nodes or members out of every load. A load that is left with none goes too."""
    for number in reversed(range(len(get(document, ["loads"], [])))):
        given = get(document, ["loads", number, target], [])
        listed = given if isinstance(given, list) else [given]
        kept = [name for name in listed if as_name(name, "a load") not in names]
        if kept and kept != listed:
            put(document, ["loads", number, target], kept)
        elif kept != listed:
            put(document, ["loads", number], None)


def update_combinations(document: Document, old_cases: set[str]) -> None:
    """A case that is renamed keeps its factors. One that is gone leaves, and so does a combination with no other."""
    cases = cases_in(document)
    gone, added = old_cases - cases, cases - old_cases
    for name in list(get(document, ["combinations"], {})):
        for case in gone:
            if len(gone) == len(added) == 1 and (factor := get(document, ["combinations", name, case])) is not None:
                put(document, ["combinations", name, *added], factor)
            put(document, ["combinations", name, case], None)


def _setting(document: Document, key: str, usual: str) -> str:
    return str(get(document, [key], usual)).strip().lower()


def _axis_across(document: Document) -> int:
    """That of a plane frame or a grid."""
    return 1 if (_setting(document, "kind", "space"), _setting(document, "up", "z")) == ("plane", "z") else 2


def _as_written(table: Any, key: str | int, depth: int) -> Any:
    """A name may have its accents written either way, and a key of the format may be in any letter case."""
    if isinstance(table, list) or key in table:
        return key
    if depth == 1:
        return next((name for name in table if name.strip() and as_name(name, "a name") == key), key)
    return next((own for own in table if own.strip().lower() == str(key).lower()), key)
