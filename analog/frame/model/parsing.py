"""Untyped tables checked against the schema, with errors in the user's words."""

import re
import reprlib
import unicodedata
from collections.abc import Mapping
from numbers import Real
from typing import Any, TypeVar, get_args, get_type_hints

import msgspec

from analog.frame.model.schema import DIRECTIONS, HELD_BY_SUPPORT, SETTINGS, Entry
from analog.support.errors import InputError, suggestion

E = TypeVar("E", bound=Entry)

NAME_KEYS = {"case", "node", "member", "section", "end_section", "material"}
KEYWORD_KEYS = {*SETTINGS[1:], "shape", "taper", "axes", "hold", "releases", "hinge", "type", "acts", "one_way"}
SUPPORT_WORDS = {*HELD_BY_SUPPORT, "roller"}
NESTED_KEYS = {"releases", "offsets", "end_springs"}
USUAL_NAMES = {  # from books and other programs; the likeliest key comes first
    **dict.fromkeys(("q", "w", "udl"), ("qz", "qx", "qy")),
    **dict.fromkeys(("p", "f", "force"), ("fz", "fx", "fy")),
    **dict.fromkeys(("m", "moment"), ("my", "mx", "mz")),
    **dict.fromkeys(("i", "inertia"), ("Iy", "Iz")),
    **dict.fromkeys(("k", "u", "settlement"), ("uz", "ux", "uy")),
    **dict.fromkeys(("t", "dt"), ("temperature",)),
    **dict.fromkeys(("h", "d", "height"), ("depth",)),
    **{f"w{axis}": (f"q{axis}",) for axis in "xyz"},
    **{f"{letter}{axis}": (f"u{axis}",) for letter in "dk" for axis in "xyz"},
    **{f"p{axis}": (f"f{axis}",) for axis in "xyz"},
    **dict.fromkeys(("hinges", "hinged", "pin", "pinned"), ("hinge",)),
    "ej": ("EI",),
    **dict.fromkeys(("ix", "it"), ("J",)),
    **dict.fromkeys(("profile", "designation", "name", "catalog"), ("catalogue",)),
    **dict.fromkeys(("truss", "kind"), ("type",)),
    **dict.fromkeys(("springs", "spring"), ("end_springs",)),
    **dict.fromkeys(("tension_only", "compression_only", "comp_only"), ("acts",)),
    "mp": ("Mpy", "Mpz"),
    "thickness": ("wall", "flange", "web"),
    "tf": ("flange",),
    "tw": ("web",),
    "b": ("width",),
    "area": ("A",),
    "poisson": ("nu",),
    "rho": ("density",),
    **dict.fromkeys(("zeta", "xi"), ("ratio",)),
}
SUPPORT_RECIPES = {
    "roll|slid|simpl": 'write "roller" for one on level ground, or list what it holds: against a wall, ["ux"]',
    "guid": 'list what it holds: a guide that slides up and down is ["ux", "ry"]',
    "clamp|encastr|built|fix|rigid": 'write "fixed"',
    "pin|hing": 'write "pinned"',
    "free|none": "leave the node out of [supports]",
    "spring|elastic": "put it under [springs], as in B = { uz = 500 }",
}


def parse(kind: type[E], table: Any, part: str) -> E:
    """The table as an entry of the given kind. Keys and keywords may be in any letter case."""
    try:
        return msgspec.convert(table, kind)
    except msgspec.ValidationError:
        tidy = _tidy(kind, table, part)
    try:
        return msgspec.convert(tidy, kind)
    except msgspec.ValidationError as error:
        raise InputError(f"{part}: {_complaint(kind, tidy, str(error))}") from None


def as_name(value: Any, part: str) -> str:
    """A name as text: a bare number means its text, and accents are written one way."""
    if isinstance(value, bool) or not isinstance(value, str | Real) or not str(value).strip():
        raise InputError(f"{part}: {reprlib.repr(value)} is not a name; use text or a number")
    return unicodedata.normalize("NFC", str(value))


def refuse_misplaced_key(document: Any) -> None:
    """In TOML, a top-level key that is typed after a [heading] falls into that table. Say so, if one has."""

    def search(table: Any, path: list[str]) -> None:
        entries = table.items() if isinstance(table, Mapping) else enumerate(table) if isinstance(table, list) else ()
        for key, value in entries:
            word = str(key).lower()
            if path and word in SETTINGS and isinstance(value, str | bool) and value not in SUPPORT_WORDS:
                raise InputError(
                    f"{word!r} is a key of the whole frame, but stands under [{'.'.join(path)}]; move it to the top of"
                    " the file, above the first [heading]"
                ) from None
            if len(path) < 2 and not isinstance(value, str):
                search(value, [*path, str(key + 1 if isinstance(table, list) else key)])

    search(document if isinstance(document, Mapping) else {}, [])


def _tidy(kind: type[Entry], table: Any, part: str) -> dict[str, Any]:
    if not isinstance(table, Mapping):
        raise InputError(f"{part}: expected a table of keys and values, not {reprlib.repr(table)}")
    known = {key.lower(): key for key in kind.__struct_encode_fields__}
    tidy = {}
    for written, value in table.items():
        key = known.get(str(written).strip().lower())
        if key is None:
            raise InputError(f"{part}: unknown key {written!r}; {_guess(str(written), list(known.values()))}")
        if key in tidy:
            raise InputError(f"{part}: {key!r} is given twice; keep one")
        tidy[key] = _tidy_value(key, value, part)
    return tidy


def _guess(written: str, keys: list[str]) -> str:
    """What an unknown key may stand for."""
    word = written.strip().lower()
    if "members" in keys and re.match("hinge|release", word):
        return 'a hinge belongs to a member, as in BC = { nodes = ["B", "C"], hinge = "end" }'
    if meant := [key for key in USUAL_NAMES.get(word, ()) if key in keys]:
        return f"did you mean {' or '.join(map(repr, meant))}?"
    return suggestion(written, keys)


def _tidy_value(key: str, value: Any, part: str) -> Any:
    if hasattr(value, "tolist"):  # numpy's arrays and scalars
        value = value.tolist()
    if isinstance(value, list | tuple) and key != "loads":
        return [as_name(item, part) if key == "nodes" else _tidy_value(key, item, part) for item in value]
    if key in NAME_KEYS and value is not None:
        return as_name(value, part)
    if key in NESTED_KEYS and isinstance(value, Mapping):
        return {str(end).lower(): _tidy_value(key, item, part) for end, item in value.items()}
    if key in KEYWORD_KEYS and isinstance(value, str):
        return "I" if (word := value.strip().lower()) == "i" else word
    return value


def _complaint(kind: type[Entry], table: dict[str, Any], error: str) -> str:
    """msgspec's message, reworded with the value as written and what the key takes."""
    hints = dict(zip(kind.__struct_encode_fields__, get_type_hints(kind, include_extras=True).values(), strict=True))
    if located := [key for key in re.findall(r"`\$\.(\w+)", error) if key in hints]:
        key = located[0]
        if recipe := key == "hold" and _support_recipe(table[key]):
            return f"{table[key]!r} is not a kind of support; {recipe}"
        quoted = ", without quotes" if re.search("Expected `float.*got `str`", error) else ""
        return f"{key} = {reprlib.repr(table[key])} is not valid; it must be {_description(hints[key])}{quoted}"
    missing = next(field.encode_name for field in msgspec.structs.fields(kind) if field.name not in table)
    return f"{missing!r} is missing; give {_description(hints[missing])}"


def _support_recipe(written: Any) -> str:
    if str(written).lstrip("+-") in DIRECTIONS:
        return f'write a list, ["{written}"]'
    return next((recipe for pattern, recipe in SUPPORT_RECIPES.items() if re.search(pattern, str(written))), "")


def _description(hint: Any) -> str:
    inner = get_args(hint)
    described = [meta.description for meta in inner if isinstance(meta, msgspec.Meta) and meta.description]
    return described[0] if described else _description(inner[0])
