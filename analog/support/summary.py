"""The answer, which comes before the tables."""

from dataclasses import dataclass

from analog.support.names import printable
from analog.support.tables import Table

MOST_WARNINGS = 5


@dataclass(frozen=True, repr=False)
class Summary:
    """A verdict, the warnings, a few notes, and one short table. It prints in at most 25 lines."""

    verdict: str
    warnings: list[str]
    notes: list[str]
    table: Table

    def __repr__(self) -> str:
        warnings = [f"Warning: {warning}" for warning in self.warnings[:MOST_WARNINGS]]
        if more := len(self.warnings[MOST_WARNINGS:]):
            warnings.append(f"There are {more} more warnings.")
        sentences = "\n".join(map(printable, [self.verdict, *warnings, *self.notes]))
        return f"{sentences}\n\n{self.table.text()}" if self.table.rows else sentences

    def html(self) -> str:
        """The same as HTML, with every warning."""
        from html import escape

        parts = [f'<p class="verdict"><strong>{escape(self.verdict)}</strong></p>']
        parts += [f'<p class="warning"><strong>Warning:</strong> {escape(text)}</p>' for text in self.warnings]
        if self.notes:
            parts.append(f"<p>{escape(' '.join(self.notes))}</p>")
        return "\n".join([*parts, self.table.html() if self.table.rows else ""])

    _repr_html_ = html
