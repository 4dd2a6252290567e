"""Tables for people, as text and as HTML."""

from collections.abc import Sequence
from dataclasses import dataclass

from analog.support.names import printable

Cell = str | float | None


@dataclass(frozen=True)
class Table:
    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    note: str = ""

    def text(self) -> str:
        """The table for a terminal."""
        from tabulate import tabulate

        headers, *cells = ([cell_text(cell) for cell in row] for row in [self.headers, *self.rows])
        laid_out = tabulate(cells, headers, disable_numparse=True, colalign=self._alignment() or None)
        return "\n".join(filter(None, [printable(self.title), laid_out, self.note]))

    def html(self) -> str:
        """The table as HTML, with the user's text escaped."""
        from html import escape

        sides = self._alignment() or ["left"] * len(self.headers)
        styles = [' class="n"' if side == "right" else "" for side in sides]

        def line(tag: str, cells: Sequence[Cell]) -> str:
            texts = (escape(cell_text(cell)) for cell in cells)
            tagged = (f"<{tag}{style}>{text}</{tag}>" for style, text in zip(styles, texts, strict=True))
            return f"<tr>{''.join(tagged)}</tr>"

        caption = f"<caption>{escape(printable(self.title))}</caption>" if self.title else ""
        body = "\n".join(line("td", row) for row in self.rows)
        table = f"<table>{caption}<thead>{line('th', self.headers)}</thead><tbody>\n{body}</tbody></table>"
        note = f'<p class="note">{escape(self.note)}</p>' if self.note else ""
        return f'<div class="table">{table}</div>{note}'

    def _alignment(self) -> list[str]:
        columns = zip(*self.rows, strict=True)
        return ["right" if any(isinstance(cell, float | int) for cell in column) else "left" for column in columns]


def cell_text(cell: Cell) -> str:
    """A cell as it is shown: a number to six digits, and text on one line."""
    if cell is None:
        return ""
    return printable(cell) if isinstance(cell, str) else f"{cell + 0.0:.6g}"
