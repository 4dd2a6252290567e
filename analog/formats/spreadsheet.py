"""Tables as CSV that a spreadsheet opens safely."""

import csv
import io
import re
from collections.abc import Sequence

from analog.support.names import file_names, printable
from analog.support.tables import Cell, Table


def csv_text(headers: Sequence[str], rows: Sequence[Sequence[Cell]]) -> str:
    """CSV with numbers at full precision, and with the byte-order mark that Excel needs if it is not all ASCII."""
    stream = io.StringIO()
    csv.writer(stream).writerows([_inert(cell) for cell in row] for row in [headers, *rows])
    text = stream.getvalue()
    return text if text.isascii() else "\ufeff" + text


def csv_files(tables: Sequence[Table]) -> dict[str, str]:
    """One file for each table, named after its title."""
    names = file_names([table.title.lower() for table in tables], longest=100, keep="+-")
    return {f"{name}.csv": csv_text(table.headers, table.rows) for name, table in zip(names, tables, strict=True)}


def _inert(cell: Cell) -> Cell:
    """Text that a spreadsheet would take for a formula gets an apostrophe in front."""
    if not isinstance(cell, str):
        return cell
    return re.sub(r"(^|;)(?=\s*[=+\-@])", r"\1'", printable(cell))
