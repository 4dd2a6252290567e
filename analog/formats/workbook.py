"""The one place where an .xlsx workbook becomes rows of text."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from typing import Any, NamedTuple

from analog.support.errors import InputError

ZIP, COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"  # how the files begin; the second is .xls, or any with a password
MOST_UNPACKED = 16 * 2**20  # bytes
MOST_CELLS = 2_000_000  # with the empty ones before and between the others
REMEDY = "save it from your spreadsheet as .xlsx or as CSV"


class Uncomputed(str):
    """The text of a formula for which the workbook stores no value. It is an error only where the value is needed."""

    complaint = "is a formula with no stored value; open the workbook in a spreadsheet and save it, or type the value"


class Worksheet(NamedTuple):
    name: str
    rows: dict[int, list[str]]  # by their numbers, from 1; empty ones are left out


def is_workbook(raw: bytes) -> bool:
    """Whether a file's contents are a workbook's, of any kind, rather than text."""
    return raw.startswith((ZIP, COMPOUND))


def worksheets(raw: bytes) -> list[Worksheet]:
    """Each cell as text: a number in full and with a point, and a formula as the value that was stored with it."""
    if raw.startswith(COMPOUND):
        raise InputError(f"the workbook is an old .xls one, or has a password; {REMEDY}, with no password")
    try:
        _check_archive(raw)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            return list(_worksheets(raw))
    except (InputError, ImportError):
        raise
    except Exception:  # openpyxl passes on whatever its parsers raise
        raise InputError(f"the file is a damaged workbook, or not a workbook; {REMEDY}") from None


def _check_archive(raw: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        if "content.xml" in archive.namelist():
            raise InputError(f"the file is an OpenDocument one, such as .ods; {REMEDY}")
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED:
            raise InputError(
                f"the workbook unpacks to more than the limit of {MOST_UNPACKED // 2**20} MiB;"
                " copy the cells that are needed into a new one"
            )


def _worksheets(raw: bytes) -> Iterator[Worksheet]:
    """openpyxl gives either the stored values or the formulas, so the workbook is read twice, side by side."""
    from openpyxl import load_workbook

    values, formulas = (
        load_workbook(io.BytesIO(raw), read_only=True, data_only=stored, keep_links=False) for stored in (True, False)
    )
    cells = 0
    with closing(values), closing(formulas):
        for stored, typed in zip(values.worksheets, formulas.worksheets, strict=True):
            stored.reset_dimensions()  # some programs state them wrongly
            typed.reset_dimensions()
            rows = {}
            for number, (row, typed_row) in enumerate(zip(stored.rows, typed.rows, strict=True), start=1):
                cells += len(row) or 1
                if cells > MOST_CELLS:
                    raise InputError(
                        f"the workbook spans more than the limit of {MOST_CELLS:,} cells;"
                        " copy those that are needed into a new one"
                    )
                if any(texts := list(map(_text, row, typed_row))):
                    rows[number] = texts
            yield Worksheet(stored.title, rows)


def _text(stored: Any, typed: Any) -> str:
    if stored.value is None:
        is_uncomputed = typed.data_type == "f" and stored.data_type != "str"  # a formula may give empty text
        return Uncomputed(getattr(typed.value, "text", typed.value)) if is_uncomputed else ""
    if stored.data_type == "n":
        return f"{stored.value!r} {_shown_unit(stored.number_format)}".strip()
    return str(stored.value)


def _shown_unit(number_format: str) -> str:
    """The letters that a format such as 0.0 "mV" writes after the number."""
    after_digits = re.search(r'[0#l]((?:\s|"[^"]*"|\\.)+)$', number_format.split(";")[0])
    return "".join(filter(str.isalpha, after_digits[1])) if after_digits else ""
