"""What a report is made of: chapters of tables, pictures, notes and folds."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from analog.analysis.influence_lines import Influence
from analog.analysis.statics.comparison import Comparison
from analog.analysis.statics.result import Result
from analog.analysis.statics.stages import Stages
from analog.drawing.images import compact, data_address, rendered
from analog.frame.model.frame import Frame
from analog.frame.problem.problem import Problem
from analog.support.names import counted
from analog.support.progress import announce
from analog.support.tables import Table

MOST_ROWS = 600  # in one run of tables: about ten printed pages
MOST_ROWS_UNFOLDED = 16  # in one table
WIDE = 8.0  # inches: a wider figure cannot be read beside another


class Subject(NamedTuple):
    """What the chapters are written from."""

    frame: Frame
    problem: Problem
    comparison: Comparison
    stages: Stages | None  # None if they are too many, or nothing superposes
    sways: int
    influence: Influence | None
    drawn: list[str]  # the cases that have pictures, with the one that governs first
    most_drawn: int  # cases, phases or modes
    size_limit: bool

    @property
    def result(self) -> Result:
        return self.comparison.analog


class Picture(NamedTuple):
    description: str
    source: str
    wide: bool


class Fold(NamedTuple):
    """Parts that are hidden until the reader opens them, or prints the page."""

    label: str
    parts: "Sequence[Part]"


Part = Table | Picture | Fold | str


class Chapter(NamedTuple):
    heading: str
    lead: str
    parts: Sequence[Part]


def runs(parts: Sequence[Part]) -> list[tuple[str, list[Part]]]:
    """Neighbours of one kind, which the page lays out together: "table", "picture", "fold" or "str"."""
    return [(kind.__name__.lower(), list(alike)) for kind, alike in groupby(parts, type)]


def fold(label: str, parts: Iterable[Part]) -> list[Part]:
    """A fold, unless it would be empty."""
    inside = list(parts)
    return [Fold(label, inside)] if inside else []


def folded_table(table: Table) -> Fold:
    """A table whose title becomes its fold's label."""
    return Fold(f"{table.title} ({counted(len(table.rows), 'row')})", [replace(table, title="")])


def long_ones_folded(parts: Iterable[Part]) -> list[Part]:
    """The same parts, and after them a fold in place of each long table."""
    short: list[Part] = []
    folds: list[Part] = []
    for part in parts:
        if isinstance(part, Table) and len(part.rows) > MOST_ROWS_UNFOLDED:
            folds.append(folded_table(part))
        else:
            short.append(part)
    return short + folds


def is_blank(table: Table) -> bool:
    """Whether a table has no rows, or all its numbers are 0. A distance along a member does not count as one."""
    numbers = [
        (header.partition(" ")[0] == "at", cell)
        for row in table.rows
        for header, cell in zip(table.headers, row, strict=True)
        if isinstance(cell, float | int)
    ]
    if not numbers:
        return not table.rows
    return not any(number for is_distance, number in numbers if not is_distance)


def bounded(tables: Iterable[Table], elsewhere: str, most: int = MOST_ROWS) -> list[Part]:
    """The tables that are not blank, if they fit in so many rows; or else the shortest, and where the rest are."""
    filled = [table for table in tables if not is_blank(table)]
    lengths = np.array([len(table.rows) for table in filled], dtype=int)
    if lengths.sum() <= most:
        return list(filled)
    shortest_first = np.argsort(lengths, kind="stable")
    kept = sorted(shortest_first[np.cumsum(lengths[shortest_first]) <= most // 2])
    left_out = f"{counted(len(filled) - len(kept), 'table')} of {lengths.sum() - lengths[kept].sum():,} rows"
    return [*(filled[number] for number in kept), f"Not shown here: {left_out}; see {elsewhere}."]


def picture(figure: Figure) -> Picture:
    """The figure as part of a page. It is closed."""
    description = figure.axes[0].get_title().splitlines()[-1]
    announce(f"drawing {description}")
    wide = figure.get_figwidth() > WIDE
    return Picture(description, data_address(compact(rendered(figure, "svg"))), wide)
