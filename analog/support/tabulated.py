"""What shows itself as tables: as text when printed, and as HTML in Jupyter."""

from typing import Any

from analog.support.errors import warnings_so_far
from analog.support.summary import Summary
from analog.support.tables import Table

MOST_ROWS_UNFOLDED = 150  # in a notebook, in all


class Tabulated:
    def tables(self) -> list[Table]:
        """All that is printed, and that goes into spreadsheets and pages."""
        raise NotImplementedError

    def __str__(self) -> str:
        return "\n\n".join(table.text() for table in self.tables())

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: print it to see its tables>"

    def _repr_html_(self) -> str:
        return "\n".join(table.html() for table in self.tables())


class Answer(Tabulated):
    """An analysis's result. It opens with its `summary`, and keeps the `warnings` that were given on the way to it.

    Where a result has `raw`, that holds the arrays for the package's plots and pages, and may change in any release.
    """

    def __init__(self) -> None:
        self.warnings = warnings_so_far()

    @property
    def summary(self) -> Summary:
        """The answer in a few lines."""
        raise NotImplementedError

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON."""
        return {"warnings": self.warnings, **self.content()}

    def content(self) -> dict[str, Any]:
        """The JSON without the warnings, for a result that holds this one."""
        raise NotImplementedError

    def __str__(self) -> str:
        return "\n\n".join(filter(None, [str(self.summary), super().__str__()]))

    def _repr_html_(self) -> str:
        tables = self.tables()
        html = "\n".join(table.html() for table in tables)
        if sum(len(table.rows) for table in tables) > MOST_ROWS_UNFOLDED:
            html = f"<details><summary>All {len(tables)} tables</summary>{html}</details>"
        return self.summary.html() + html
