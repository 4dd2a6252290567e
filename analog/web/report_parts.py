"""What a report is made of: sections of tables, pictures and notes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from analog.drawing.images import compact, data_address, rendered
from analog.support.names import counted
from analog.support.progress import announce
from analog.support.tables import Table

MOST_ROWS = 600  # in one run of tables: about ten printed pages


class Picture(NamedTuple):
    description: str
    source: str


Part = Table | Picture | str


class Section(NamedTuple):
    heading: str
    lead: str
    parts: Sequence[Part]


def bounded(tables: list[Table], elsewhere: str, most: int = MOST_ROWS) -> list[Part]:
    """All the tables if they fit in so many rows; otherwise the shortest, and where to find the rest."""
    lengths = np.array([len(table.rows) for table in tables], dtype=int)
    if lengths.sum() <= most:
        return list(tables)
    shortest_first = np.argsort(lengths, kind="stable")
    kept = sorted(shortest_first[np.cumsum(lengths[shortest_first]) <= most // 2])
    left_out = f"{counted(len(tables) - len(kept), 'table')} of {lengths.sum() - lengths[kept].sum():,} rows"
    return [*(tables[number] for number in kept), f"Not shown here: {left_out}; see {elsewhere}."]


def picture(figure: Figure) -> Picture:
    """The figure as part of a page. It is closed."""
    description = figure.axes[0].get_title().splitlines()[-1]
    announce(f"drawing {description}")
    return Picture(description, data_address(compact(rendered(figure, "svg"))))
