"""The file that is being edited: its text as TOML, a version that tells when it has changed, and saving it."""

import codecs
import hashlib
import json
import os
from dataclasses import dataclass
from pathlib import Path
from threading import Lock
from typing import Any, NamedTuple

from analog.formats.documents import parse_json
from analog.formats.frames import frame_data, frame_in, located, toml_text
from analog.formats.output import write_file
from analog.formats.text import decoded_text, read_bytes
from analog.support.errors import InputError, naming
from analog.web.editor.rewriting import document_of
from analog.web.editor.templates import template_text

SAVED_AS = (".toml", ".json")
_SAVING = Lock()


class ChangedOnDiskError(InputError):
    """The file is not the one that the page last saw."""


class Contents(NamedTuple):
    text: str
    version: str  # empty if there is no such file


@dataclass(frozen=True)
class OpenedFile:
    name: str  # as it was given
    path: Path | None
    writable: bool  # an example is not, and nor is another program's file

    @classmethod
    def of(cls, source: str | None) -> "OpenedFile":
        """FILE, which need not exist yet if it is to be .toml or .json."""
        if source is None:
            return cls("", None, writable=False)
        path = located(source)
        writable = path == Path(source) and path.suffix.lower() in SAVED_AS
        if writable and not path.resolve().parent.is_dir():
            raise InputError(f"there is no folder {str(path.parent)!r} to save it in; check the path")
        if not writable:
            read_bytes(path)
        return cls(source, path.absolute(), writable)

    def version(self) -> str:
        return _version(self._bytes())

    def read(self) -> Contents:
        raw = self._bytes()
        is_blank = self.path is None or raw is None or not raw.strip()
        return Contents(template_text("blank", {}) if is_blank else as_toml(raw or b"", self.name), _version(raw))

    def save(self, text: str, version: str) -> str:
        """Write the text, if the file still has that version, and return its new one."""
        if not (self.path and self.writable):
            raise InputError("this frame has no .toml or .json file of its own; download it instead")
        with _SAVING, naming(self.name):
            old = self._bytes()
            if old is not None and _version(old) != version:
                raise ChangedOnDiskError("it has changed on disk since it was read, so it was not saved")
            if old is not None and not os.access(self.path, os.W_OK):
                raise InputError("it is read-only; allow writing to it, or download the frame instead")
            if self.path.suffix.lower() == ".json":
                text = json.dumps(document_of(text), indent=1, ensure_ascii=False, default=str) + "\n"
            new = _encoded_like(old or b"", text)
            write_file(self.path.resolve(), new, force=True)
        return _version(new)

    def _bytes(self) -> bytes | None:
        return read_bytes(self.path) if self.path and self.path.exists() else None


def as_toml(raw: bytes, name: str) -> str:
    """The text of any file that the product reads. TOML and JSON may be unfinished, since they are to be edited."""
    with naming(name):
        suffix = located(name).suffix.lower()
        if suffix == ".toml":
            return decoded_text(raw, name)
        if suffix == ".json" and isinstance(document := parse_json(decoded_text(raw, name)), dict):
            return toml_text(_without_nulls(document))
        return toml_text(frame_data(frame_in(raw, name)))


def _without_nulls(value: Any) -> Any:
    """TOML has no null, and in a frame file it means the same as no key."""
    if isinstance(value, dict):
        return {key: _without_nulls(each) for key, each in value.items() if each is not None}
    return [_without_nulls(each) for each in value] if isinstance(value, list) else value


def _encoded_like(old: bytes, text: str) -> bytes:
    """As UTF-8, with the line endings and the byte-order mark that the file had."""
    mark = codecs.BOM_UTF8 if old.startswith(codecs.BOM_UTF8) else b""
    return mark + (text.replace("\n", "\r\n") if b"\r\n" in old else text).encode()


def _version(raw: bytes | None) -> str:
    return "" if raw is None else hashlib.sha256(raw).hexdigest()
