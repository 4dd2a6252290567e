"""Reading and writing frame files."""

import json
import re
from pathlib import Path
from typing import Any

from analog.formats.documents import parse_json, parse_toml
from analog.formats.examples import example_names, example_path
from analog.formats.output import write_file
from analog.formats.text import read_text
from analog.frame.model.frame import Frame
from analog.support.arguments import as_path, check_type
from analog.support.errors import InputError, naming, suggestion
from analog.support.progress import announce

SUFFIXES = (".toml", ".json", ".3dd", ".csv")


def read_frame(source: str | Path) -> Frame:
    """The frame in a .toml, .json or Frame3DD .3dd or .csv file, or the shipped example of that name."""
    announce("reading the frame")
    with naming(source):
        path = _located(source)
        text = read_text(path)
        if path.suffix.lower() in SUFFIXES[2:]:
            from analog.formats.frame3dd.reader import parse_3dd

            return Frame.from_dict(parse_3dd(text, str(source), spreadsheet=path.suffix.lower() == ".csv"))
        return Frame.from_dict(parse_toml(text) if path.suffix.lower() == ".toml" else parse_json(text))


def write_frame(frame: Frame, path: str | Path, *, force: bool = False) -> None:
    """Write a .toml or .json file that reads back as the same frame. Only `force` replaces another file."""
    check_type(frame, Frame, "read_frame")
    path, data = as_path(path), frame.to_dict()
    if not frame._states_axial:
        del data["axial"]
    if path.suffix.lower() not in SUFFIXES[:2]:
        raise InputError(f"{path}: a frame is written as .toml or .json; end the name with one of those")
    text = toml_text(data) if path.suffix.lower() == ".toml" else json.dumps(data, indent=1, ensure_ascii=False) + "\n"
    write_file(path, text.encode(), force)


def toml_text(data: dict[str, Any]) -> str:
    """A frame's dictionary as TOML, with a line for each node and member."""
    lines = [f"{key} = {_inline(value)}" for key, value in data.items() if not isinstance(value, dict | list)]
    for name, value in data.items():
        if isinstance(value, dict | list):
            heading, tables = (f"[[{name}]]", value) if isinstance(value, list) else (f"[{name}]", [value])
            for table in tables:
                lines += ["", heading, *(f"{_key(key)} = {_inline(entry)}" for key, entry in table.items())]
    return "\n".join(lines) + "\n"


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key(key)} = {_inline(entry)}" for key, entry in value.items()) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f")  # JSON's strings and numbers are TOML's too


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _inline(name)


def _located(source: str | Path) -> Path:
    path = as_path(source)
    if path.suffix.lower() in SUFFIXES:
        return path
    if str(source) in example_names():
        return example_path(str(source))
    if path.suffix or len(path.parts) > 1:
        raise InputError("a frame file's name ends in .toml or .json, or in .3dd or .csv for Frame3DD; rename it")
    raise InputError(
        f"this is no .toml, .json, .3dd or .csv file, and no example; {suggestion(str(source), example_names())}"
    )
