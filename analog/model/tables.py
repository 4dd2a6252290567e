"""Tables for people, and the ones that describe a frame."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from analog.model.schema import DIRECTIONS, Units

Cell = str | float | None


@dataclass(frozen=True)
class Table:
    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    note: str = ""

    def text(self) -> str:
        """The table for a terminal."""
        return "\n".join(filter(None, [printable(self.title), self._laid_out("simple"), self.note]))

    def html(self) -> str:
        """The table as HTML, with the user's text escaped."""
        from html import escape

        table = self._laid_out("html").replace("<table>", f"<table>\n<caption>{escape(self.title)}</caption>", 1)
        note = f'<p class="note">{escape(self.note)}</p>' if self.note else ""
        return f'<div class="table">{table}</div>{note}'

    def _laid_out(self, style: str) -> str:
        from tabulate import tabulate

        numeric = [any(isinstance(cell, float | int) for cell in column) for column in zip(*self.rows, strict=True)]
        cells = [[_written(cell) for cell in row] for row in self.rows]
        aligned = ["right" if is_number else "left" for is_number in numeric]
        headers = [printable(header) for header in self.headers]
        return str(tabulate(cells, headers, tablefmt=style, disable_numparse=True, colalign=aligned or None))


class Tabulated:
    """Base of what shows itself as tables: as text when printed, and as HTML in Jupyter."""

    def _tables(self) -> list[Table]:
        raise NotImplementedError

    def __str__(self) -> str:
        return "\n\n".join(table.text() for table in self._tables())

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: print it to see its tables>"

    def _repr_html_(self) -> str:
        return "\n".join(table.html() for table in self._tables())


def printable(text: str) -> str:
    """Text on one line, without the control characters that a terminal or a simulator would obey."""
    return "".join(character if character.isprintable() else " " for character in text)


def file_names(names: Sequence[str], longest: int = 40, keep: str = "") -> list[str]:
    """A harmless piece of a file's or a part's name for each name, distinct even where letter case is ignored.

    It has only letters without accents, digits, underscores, and the characters in `keep`.
    """
    unaccented = (re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name)) for name in names)
    plain = [re.sub(f"[^A-Za-z0-9_{re.escape(keep)}]+", "_", name)[:longest] for name in unaccented]
    if len({name.lower() for name in plain}) == len(plain):
        return plain
    return [f"{number}_{name}" for number, name in enumerate(plain, start=1)]


def describe(frame: dict[str, Any], units: Units) -> list[Table]:
    """Tables of what a frame's dictionary holds."""
    entries = {
        "materials": frame.get("materials", {}),
        "sections": frame.get("sections", {}),
        "nodes": {name: dict(zip("xyz", point, strict=True)) for name, point in frame.get("nodes", {}).items()},
        "members": frame.get("members", {}),
        "supports": {
            name: hold if isinstance(hold, dict) else {"hold": hold} for name, hold in frame.get("supports", {}).items()
        },
        "springs": frame.get("springs", {}),
        "loads": {str(number): load for number, load in enumerate(frame.get("loads", []), start=1)},
        "combinations": frame.get("combinations", {}),
    }
    return [_entry_table(title, table, units) for title, table in entries.items() if table]


def _entry_table(title: str, entries: dict[str, dict[str, Any]], units: Units) -> Table:
    keys = list(dict.fromkeys(key for entry in entries.values() for key in entry))
    rows = [[name, *(_flat(entry.get(key)) for key in keys)] for name, entry in entries.items()]
    headers = [f"{key} [{unit}]" if (unit := _unit(title, key, units)) else key for key in keys]
    return Table(title.capitalize(), [title.removesuffix("s"), *headers], rows)


def _unit(table: str, key: str, units: Units) -> str:
    if table == "springs" and key in DIRECTIONS:
        return units.of("q") if key[0] == "u" else units.of("m") and f"{units.of('m')}/rad"
    return "" if table == "combinations" else units.of_file_key(key)


def _flat(value: Any) -> Cell:
    if isinstance(value, dict):
        return "; ".join(f"{key}: {_flat(item)}" for key, item in value.items())
    return ", ".join(map(_written, value)) if isinstance(value, list) else value


def _written(cell: Cell) -> str:
    if cell is None:
        return ""
    return printable(cell) if isinstance(cell, str) else f"{cell + 0.0:.6g}"
