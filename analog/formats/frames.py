"""Reading and writing frame files."""

import json
import re
from pathlib import Path
from typing import Any

from analog.formats.documents import parse_json, parse_toml
from analog.formats.examples import example_names, example_path
from analog.formats.output import write_file
from analog.formats.text import decoded_text, read_bytes
from analog.frame.model.frame import Frame
from analog.support.arguments import as_path, check_type
from analog.support.errors import InputError, naming, suggestion
from analog.support.progress import announce


def _from_toml(raw: bytes, name: str) -> Any:
    return parse_toml(decoded_text(raw, name))


def _from_json(raw: bytes, name: str) -> Any:
    return parse_json(decoded_text(raw, name))


def _from_frame3dd(raw: bytes, name: str) -> Any:
    from analog.formats.frame3dd.reader import parse_3dd

    return parse_3dd(decoded_text(raw, name), name, spreadsheet=name.lower().endswith(".csv"))


# By suffix: from a file's bytes and its name to a dictionary with the frame file's structure.
READERS = {".toml": _from_toml, ".json": _from_json, ".3dd": _from_frame3dd, ".csv": _from_frame3dd}
SUFFIXES = " or ".join(", ".join(READERS).rsplit(", ", 1))  # for messages


def read_frame(source: str | Path) -> Frame:
    """The frame in a .toml, .json or Frame3DD .3dd or .csv file, or the shipped example of that name."""
    announce("reading the frame")
    with naming(source):
        return frame_in(read_bytes(located(source)), str(source))


def frame_in(raw: bytes, name: str) -> Frame:
    """The frame in the contents of the named file."""
    return Frame.from_dict(READERS[located(name).suffix.lower()](raw, name))


def write_frame(frame: Frame, path: str | Path, *, force: bool = False) -> None:
    """Write a .toml or .json file that reads back as the same frame. Only `force` replaces another file."""
    check_type(frame, Frame, "read_frame")
    path, data = as_path(path), frame_data(frame)
    if path.suffix.lower() not in (".toml", ".json"):
        raise InputError(f"{path}: a frame is written as .toml or .json; end the name with one of those")
    text = toml_text(data) if path.suffix.lower() == ".toml" else json.dumps(data, indent=1, ensure_ascii=False) + "\n"
    write_file(path, text.encode(), force)


def frame_data(frame: Frame) -> dict[str, Any]:
    """What a file holds of the frame. An `axial` that was left out stays out, so that its warning survives."""
    return {key: value for key, value in frame.to_dict().items() if key != "axial" or frame.states_axial}


def toml_text(data: dict[str, Any]) -> str:
    """A frame's dictionary as TOML, with a line for each node and member."""
    lines = [f"{key} = {inline_toml(value)}" for key, value in data.items() if not isinstance(value, dict | list)]
    for name, value in data.items():
        if isinstance(value, dict | list):
            heading, tables = (f"[[{name}]]", value) if isinstance(value, list) else (f"[{name}]", [value])
            for table in tables:
                lines += ["", heading, *(f"{_key(key)} = {inline_toml(entry)}" for key, entry in table.items())]
    return "\n".join(lines) + "\n"


def inline_toml(value: Any) -> str:
    """A value as TOML, on one line."""
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key(key)} = {inline_toml(entry)}" for key, entry in value.items()) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(inline_toml, value))}]"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f")  # JSON's strings and numbers are TOML's too


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else inline_toml(name)


def located(source: str | Path) -> Path:
    """The path of a file whose format is known, or of the example of that name."""
    path = as_path(source)
    if path.suffix.lower() in READERS:
        return path
    if str(source) in example_names():
        return example_path(str(source))
    if path.suffix or len(path.parts) > 1:
        raise InputError(f"a frame file's name ends in {SUFFIXES}; rename it")
    raise InputError(f"this is no {SUFFIXES} file, and no example; {suggestion(str(source), example_names())}")
