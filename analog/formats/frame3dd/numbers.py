"""A Frame3DD file as a title and a stream of numbers, whether an editor or a spreadsheet saved it."""

import copy
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple, NoReturn, Self

from analog.frame.model.frame import MAX_LOADS
from analog.support.errors import InputError

NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
WORD = re.compile(r'[^\s,;"]+')
EMPTY_CELL = re.compile(r'(^|[,;\t])[ "]*([,;\t]|$)')
COMMENT = re.compile("[#%?]")
SPREADSHEET_COMMENT = re.compile(r"#(?!DIV/0!|N/A\b|NAME\?|NUM!|REF!|VALUE!)|[%?]")  # a failed formula is no comment
THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")


class Word(NamedTuple):
    """An item of the stream, and the line that holds it."""

    line: int
    text: str

    @property
    def value(self) -> float | None:
        """None if the word is not a number."""
        return float(self.text) if NUMBER.fullmatch(self.text) else None


class Numbers:
    """The numbers after the title. Line breaks mean nothing, except that a spreadsheet's rows must be complete."""

    def __init__(self, text: str, spreadsheet: bool) -> None:
        lines = text.split("\n")
        self.line = 2 if spreadsheet and re.fullmatch(r'"?sep=.[",;]*', lines[0]) and lines[1:] else 1
        self.title = _title(lines[self.line - 1], spreadsheet)
        self.short_line: int | None = None  # the first that held a whole record but for its last value
        self._spreadsheet = spreadsheet
        self._data = dict(_data_lines(lines, self.line, SPREADSHEET_COMMENT if spreadsheet else COMMENT))
        if spreadsheet:
            self._data = _with_decimal_points(self._data)
        self._end = max(self._data, default=0)
        self._rest: tuple[str, ...] = ()  # the current line's words, of which `_taken` have been read
        self._taken = 0

    def take(self, count: int, what: str) -> list[float]:
        """The values of one record."""
        values: list[float] = []
        for _ in range(count):
            if values and self._taken == len(self._rest):
                self._check_cells(what)
                if len(values) == count - 1 <= self._taken:
                    self.short_line = self.short_line or self.line
            word = self._next()
            if word is None:
                self.fail(f"the file ends in {what}; check the count above it")
            if not NUMBER.fullmatch(word):
                self.fail(f"{word[:40]!r} in {what} is not a number; correct it, or start a comment with #")
            values.append(float(word))
        return values

    def whole(self, least: int, most: int, what: str) -> int:
        """The next value, which is a count, a name or a flag."""
        return self.as_whole(self.take(1, what)[0], least, most, what)

    def as_whole(self, value: float, least: int, most: int, what: str) -> int:
        """The same check, for a value that is already taken."""
        if not (least <= value <= most and value.is_integer()):
            self.fail(
                f"{what} is {value:g}, not a whole number from {least} to {most}; look for a missing or extra value"
            )
        return int(value)

    def rows(self, what: str, owners: int | None, most: int = MAX_LOADS) -> Iterator[str]:
        """The name that opens each row of a counted table; the caller reads the rest of the row."""
        count = self.whole(0, most, f"the count of {what}")
        for _ in range(count):
            yield str(self.whole(1, owners or count, f"the number that opens a row of {what}"))

    def peek(self, count: int) -> list[Word]:
        """The next words, unchecked and not taken; fewer at the end of the file."""
        return list(islice(self._ahead(), count))

    def semicolon_line(self) -> int | None:
        """The first line with data after a semicolon, unless the file is a spreadsheet's."""
        lines = (line for line, data in self._data.items() if WORD.search(data.partition(";")[2]))
        return None if self._spreadsheet else next(lines, None)

    def fork(self) -> Self:
        """A stream that goes on from here, and leaves this one where it is."""
        return copy.copy(self)

    def fail(self, complaint: str) -> NoReturn:
        """Refuse the file, at the line that was last read."""
        raise InputError(f"line {self.line}: {complaint}")

    def _next(self) -> str | None:
        if self._taken == len(self._rest):
            if (line := next(self._later_lines(), None)) is None:
                return None
            self.line = line
            self._rest = tuple(WORD.findall(self._data[line]))
            self._taken = 0
            self._check_commas()
        self._taken += 1
        return self._rest[self._taken - 1]

    def _ahead(self) -> Iterator[Word]:
        yield from (Word(self.line, text) for text in self._rest[self._taken :])
        for line in self._later_lines():
            yield from (Word(line, text) for text in WORD.findall(self._data[line]))

    def _later_lines(self) -> Iterator[int]:
        return (line for line in range(self.line + 1, self._end + 1) if line in self._data)

    def _check_commas(self) -> None:
        data = self._data[self.line]
        other_separator = r'\d"?[;\t ]+"?-?\d|"-?\d+,\d+"'
        if self._spreadsheet:
            other_separator += r'|;|"-?\d+,\d+[eE][+-]?\d+"'
        if re.search(r"\d,\d", data) and re.search(other_separator, data):
            self.fail("a comma here may be a decimal comma or a separator; write decimals with a point")

    def _check_cells(self, what: str) -> None:
        """An empty cell looks like a zero, but would move every later value up by one."""
        if self._spreadsheet and EMPTY_CELL.search(self._data[self.line]):
            self.fail(f"the row has too few values for {what}; keep them in one row, with 0 in place of an empty cell")


def _title(line: str, spreadsheet: bool) -> str:
    quoted = re.fullmatch(r'"((?:[^"]|"")*)"[\s,;"]*', line) if spreadsheet else None
    return quoted[1].replace('""', '"').strip() if quoted else line.strip(' \t,;"')


def _data_lines(lines: list[str], skipped: int, comment: re.Pattern[str]) -> Iterator[tuple[int, str]]:
    """The number of each line that holds data, and the line without its comment."""
    for number, line in enumerate(lines[skipped:], start=skipped + 1):
        if line.startswith("_"):
            return
        if WORD.search(data := comment.split(line, maxsplit=1)[0]):
            yield number, data.replace("\N{MINUS SIGN}", "-")


def _with_decimal_points(lines: dict[int, str]) -> dict[int, str]:
    """The lines with points for their decimal commas, or unchanged unless every comma within a cell must be one."""
    by_commas = not any(";" in data or "\t" in data for data in lines.values())
    cell = re.compile(r'"[^"]*"|[^,"]+' if by_commas else "[^;\t]+")
    cells = [text.strip(' "') for data in lines.values() for text in cell.findall(data)]
    with_commas = [text for text in cells if "," in text]
    if (
        any("." in text and NUMBER.fullmatch(text) for text in cells)
        or not all(NUMBER.fullmatch(text.replace(",", ".")) for text in with_commas)
        or all(THOUSANDS.fullmatch(text) for text in with_commas)
    ):
        return lines
    return {line: cell.sub(lambda found: found[0].replace(",", "."), data) for line, data in lines.items()}
