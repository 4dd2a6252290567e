"""What a column's heading says that it holds, and which words of a line stand over which column."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from analog.formats.tables import units
from analog.formats.tables.rows import SEPARATORS, cells_of, is_number
from analog.formats.tables.units import BRACKETED, alone

WORDS = {  # how the names begin; the first that fits is taken
    "period": r"p[eé]riod|okres",
    "frequency": r"fr[eé]q",
    "spectrum": r"spectr|p?s_?[ade](?![a-z])",
    "acceleration": r"acc(?!ord|ur|um)|acel|beschl|przy[sś]p|versnel|ускор|\w*加速度",
    "velocity": r"vel(?![a-z])|veloc|speed(?![a-z])|geschw|vitesse|prędk|snelh|скорост|\w*速度",
    "displacement": r"disp?(?![a-z])|displ(?!ay)|d[eé]plac|despl|desloc|spost|verschieb|przemiesz"
    r"|перемещ|\w*(?:位移|変位)",
    "time": r"time(?![\s_-]*(?:hist|ser))|zeit|temps|tempo\b|tiempo|czas|tijd|время|时间|時間",
}
SYMBOLS = {"time": "t", "acceleration": "a_?[gxyz]?"}
UNITS = {
    "acceleration": alone(units.ACCELERATION),
    "velocity": alone(units.VELOCITY),
    "displacement": rf"(?:^|[(\[_/]|\bin )\s*(?:{units.LENGTH})\s*[)\]]?$",
    "time": rf"(?:^|[(\[])\s*(?:{units.SECOND}|{units.TIMES[1e-3]})\s*[)\]]?$",
}
ANY_WORD = rf"(?<![^\W_])(?:{'|'.join(WORDS.values())})"
ANY_UNIT = rf"(?:{units.ACCELERATION}|{units.VELOCITY}|{units.LENGTH}|{units.TIME})"
NAME_AND_UNIT = re.compile(rf"\S+?(?:\s*{BRACKETED.pattern}|\s+(?:in\s+|/\s*)?{ANY_UNIT})?(?!\S)", re.I)
QUOTED_VALUE = re.compile(r"\d[.,]\d|[:=]\s*[+-]?\.?\d")


class Heading(NamedTuple):
    text: str = ""

    @property
    def quantity(self) -> str:
        """One of `WORDS`, by the name or else by the unit; empty if neither tells."""
        return self.by_name or self.by_unit

    @property
    def by_name(self) -> str:
        name = units.spaced(self.text)
        words = (quantity for quantity, word in WORDS.items() if re.search(rf"(?<![^\W_])(?:{word})", name, re.I))
        symbols = (
            quantity for quantity, symbol in SYMBOLS.items() if re.match(alone(symbol), _unbracketed(name), re.I)
        )
        return next(words, "") or next(symbols, "")

    @property
    def by_unit(self) -> str:
        return next((quantity for quantity, unit in UNITS.items() if re.search(unit, self.text, re.I)), "")


def headings_in(lines: list[str], separator: str, columns: list[int]) -> tuple[dict[int, Heading], list[str]]:
    """The columns' headings among the lines above them, and the other lines. Units may have a row below the names."""
    notes = [line.lstrip("#%!/* ") for line in lines]
    rows: list[list[str]] = []
    for k in reversed(range(len(notes))):
        cells = _over_columns(notes[k], separator, columns)
        if not _are_headings(cells):
            continue
        rows.insert(0, cells)
        del notes[k]
        if any(Heading(cell).by_name for cell in cells):
            break
    texts = [" ".join(cells[k] for cells in rows).strip() for k in range(len(columns))]
    return dict(zip(columns, map(Heading, texts), strict=True)), notes


def _are_headings(cells: list[str]) -> bool:
    """Whether they say what columns hold. A sentence with a comma in it may name a quantity too, but is longer."""
    quantities = [quantity for cell in cells if (quantity := Heading(cell).quantity)]
    are_short = all(len(_unbracketed(cell).split()) <= 2 for cell in cells)
    return "time" in quantities or len(quantities) > 1 or (bool(quantities) and are_short)


def _over_columns(line: str, separator: str, columns: list[int]) -> list[str]:
    """The line's text over each column, or nothing if it is no row of headings."""
    if QUOTED_VALUE.search(BRACKETED.sub("", line).replace(separator, " ")):
        return []
    for cells in _partings(line, separator, columns):
        if len(cells) == len(columns) and not any(map(is_number, cells)):
            return cells
    return []


def _partings(line: str, separator: str, columns: list[int]) -> Iterator[list[str]]:
    """Ways to part a line, the surest first. Where spaces part the numbers, they also stand within headings."""
    for mark in dict.fromkeys([separator, *SEPARATORS]):
        cells = cells_of(line, mark)
        if mark == separator != " " and any(cells[1:]):
            yield [cells[k] if k < len(cells) else "" for k in columns]
        elif mark != " " or '"' in line:
            yield [cell for cell in cells if cell]
    line = line.strip(" \t,;|")
    yield re.split(r"\s{2,}", line)
    yield [match[0] for match in NAME_AND_UNIT.finditer(line)]
    yield re.split(r"(?<=[)\]])\s+", line)
    yield line.split() if all(re.fullmatch(ANY_UNIT, word.strip("()[]"), re.I) for word in line.split()) else []
    by_words = re.split(rf"\s+(?={ANY_WORD})", line, flags=re.I)
    yield by_words if Heading(by_words[0]).quantity in ("time", "period") else []


def _unbracketed(text: str) -> str:
    return BRACKETED.sub("", text).strip()
