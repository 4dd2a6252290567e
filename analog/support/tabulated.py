"""What shows itself as tables: as text when printed, and as HTML in Jupyter."""

from typing import Any

from analog.support.errors import warnings_so_far
from analog.support.summary import Summary
from analog.support.tables import Table

MOST_ROWS_UNFOLDED = 150  # in a notebook, in all


class Tabulated:
    def _tables(self) -> list[Table]:
        raise NotImplementedError

    def __str__(self) -> str:
        return "\n\n".join(table.text() for table in self._tables())

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: print it to see its tables>"

    def _repr_html_(self) -> str:
        return "\n".join(table.html() for table in self._tables())


class Answer(Tabulated):
    """An analysis's result. It opens with its `summary`, and keeps the `warnings` that were given on the way to it."""

    def __init__(self) -> None:
        self.warnings = warnings_so_far()

    @property
    def summary(self) -> Summary:
        """The answer in a few lines."""
        raise NotImplementedError

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON."""
        return {"warnings": self.warnings, **self._content()}

    def _content(self) -> dict[str, Any]:
        raise NotImplementedError

    def __str__(self) -> str:
        return "\n\n".join(filter(None, [str(self.summary), super().__str__()]))

    def _repr_html_(self) -> str:
        tables = self._tables()
        html = "\n".join(table.html() for table in tables)
        if sum(len(table.rows) for table in tables) > MOST_ROWS_UNFOLDED:
            html = f"<details><summary>All {len(tables)} tables</summary>{html}</details>"
        return self.summary.html() + html
