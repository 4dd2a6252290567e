"""The one place where a file's bytes become text, however an editor or a spreadsheet saved them."""

import codecs
import re
from pathlib import Path

from analog.support.errors import InputError, warn

MAX_BYTES = 64 * 2**20
MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
NOT_TEXT = {b"PK\x03\x04": "a workbook or an archive", b"\xd0\xcf\x11\xe0": "a workbook", b"\x1f\x8b": "compressed"}


def read_text(path: Path) -> str:
    """The file's text, with plain newlines and no byte-order mark."""
    return decoded_text(read_bytes(path), str(path))


def read_bytes(path: Path) -> bytes:
    """The contents of a file that is within the limit."""
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}; check the path") from None
    if len(raw) > MAX_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_BYTES // 2**20} MiB; split the model")
    return raw


def decoded_text(raw: bytes, name: str) -> str:
    """The text in the contents of the named file."""
    for opening, kind in NOT_TEXT.items():
        if raw.startswith(opening):
            raise InputError(f"the file is {kind}, not text; save it as plain text, or as CSV from a spreadsheet")
    text = _decoded(raw, name).replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text:
        raise InputError(f"line {line_of(text, text.index(chr(0)))}: the file is not text; save it as UTF-8")
    if not text.strip():
        raise InputError("the file is empty; check that it was saved")
    return text


def line_of(text: str, position: int) -> int:
    """The number of the line that holds a position."""
    return text.count("\n", 0, position) + 1


def _decoded(raw: bytes, name: str) -> str:
    declared = next((encoding for mark, encoding in MARKS if raw.startswith(mark)), None) or _unmarked_utf16(raw)
    try:
        return raw.decode(declared or "utf-8")
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
    if declared or _mostly_utf8(raw):
        raise InputError(f"line {line}: the text is cut short, or mixes two encodings; save it again as UTF-8")
    warn(
        f"{name}: line {line} is not UTF-8, so the file is read as Windows-1252; if names look wrong, save it as UTF-8"
    )
    return raw.decode("cp1252", errors="backslashreplace")


def _mostly_utf8(raw: bytes) -> bool:
    """Whether most of what is not ASCII is sound UTF-8, which text in a code page hardly ever is."""
    beyond_ascii = re.findall("[^\0-\x7f]", raw.decode("utf-8", errors="replace"))
    return 2 * beyond_ascii.count("\ufffd") <= len(beyond_ascii)


def _unmarked_utf16(raw: bytes) -> str | None:
    """In UTF-16, ordinary text has a zero in every other byte."""
    even, odd = raw[:400:2].count(0), raw[1:400:2].count(0)
    if max(even, odd) > len(raw[:400]) / 4 > min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
