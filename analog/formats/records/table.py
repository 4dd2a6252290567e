"""A record as a table: a column of times and one of accelerations, or accelerations alone."""

import re
from collections import Counter

import numpy as np

from analog.dynamics.record import MOST_ROWS, Record, check_rows
from analog.errors import InputError, listing, warn
from analog.formats.records.series import LONGEST_HEAD, RUN_TOGETHER, evenly_spaced, unit_in
from analog.formats.tables import units
from analog.formats.tables.headings import Heading
from analog.formats.tables.rows import number, numbers, separator_of
from analog.formats.tables.table import Table
from analog.numerics import Array

TWO_COLUMNS = "a record has two columns, seconds and acceleration"
OR_DT = "if the file holds only accelerations, give their time step with --dt"
SLOW_STEP, MANY_ROWS = 1.0, 10  # so many rows, so many seconds apart, are hardly a ground motion's


def read_table(lines: list[str], file: str, dt: float | None) -> Record:
    """The record. A file without times needs `dt`."""
    if (filled := sum(bool(line.strip(" \t,;")) for line in lines)) > MOST_ROWS + LONGEST_HEAD:
        check_rows(filled)
    if dt is not None:
        parted = [RUN_TOGETHER.sub(" ", line) for line in lines]
        table = Table.of(file, parted, separator_of(parted), least=1)
        if not _has_times(table):
            return _without_times(Table.of(file, parted, ";", least=1) if _has_decimal_commas(table) else table, dt)
    return _with_times(Table.of(file, lines, separator_of(lines)))


def _with_times(table: Table) -> Record:
    if len(table.body) < 2:
        raise InputError(f"fewer than two rows hold two numbers each, but {TWO_COLUMNS}; {OR_DT}")
    time, acceleration = _columns(table)
    unit = _unit(table, table.headings[acceleration])
    lines, (times, values) = table.read(time, acceleration)
    for k in np.flatnonzero(np.diff(times) <= 0):
        raise InputError(
            f"line {lines[k + 1]}: the time {times[k + 1]:g} follows {times[k]:g}; times must ascend, in the first"
            f" column or under the heading `time`; {OR_DT}"
        )
    seconds = units.seconds_in_heading(table.headings[time].text) or units.seconds_in_notes(table.notes)
    if not seconds and len(times) >= MANY_ROWS and (step := np.median(np.diff(times))) >= SLOW_STEP:
        warn(
            f"{table.file}: its rows are read as {step:g} seconds apart; if they are not, head the times `time (ms)`,"
            " or keep only the accelerations and give --dt"
        )
    return Record.of((times * (seconds or 1.0), values), unit)


def _columns(table: Table) -> tuple[int, int]:
    """Those of the time and the acceleration."""
    columns, times, accelerations = list(table.headings), table.holding("time"), table.holding("acceleration")
    if len(times) == len(accelerations) == 1:
        first = min(times + accelerations)
        if all(heading.text for k, heading in table.headings.items() if k > first):
            return times[0], accelerations[0]
    if not accelerations:
        _refuse_other_quantities(table)
    if len(accelerations) > 1 and len(columns) > 2:
        names = listing(table.headings[k].text for k in accelerations)
        raise InputError(f"the columns {names} all hold accelerations; keep the times and one of them")
    if len(columns) > 2:
        line = next((row.line for row in table.body if len(row.numeric) > 2), table.body[0].line)
        raise InputError(
            f"line {line}: there are {len(columns)} columns of numbers, but {TWO_COLUMNS}; head them `time` and"
            f" `acceleration`, or remove the others; if commas part the columns, write decimals with a point; {OR_DT}"
        )
    time, acceleration = reversed(columns) if times == columns[1:] else columns
    if table.headings[time].by_name == "acceleration" and table.headings[acceleration].quantity:
        raise InputError(f"no column holds the times as plain numbers, but {TWO_COLUMNS}; {OR_DT}")
    _refuse_other_quantities(table)
    return time, acceleration


def _refuse_other_quantities(table: Table) -> None:
    for heading in table.headings.values():
        if heading.text and heading.quantity not in ("", "time", "acceleration"):
            raise InputError(
                f"the column {heading.text!r} holds a {heading.quantity}, but a record is the ground's acceleration in"
                " time; use the accelerations of the same record, or correct the heading"
            )


def _unit(table: Table, heading: Heading) -> str:
    """That of the accelerations under a heading, or else in the notes."""
    if heading.by_unit in ("velocity", "displacement") or re.fullmatch("[vdu]", heading.text):
        warn(f"{table.file}: the column {heading.text!r} is taken as accelerations; check that it is, and its heading")
        return ""
    if heading.quantity == "acceleration":
        return units.acceleration_in_heading(heading.text) or units.acceleration_in_notes(table.notes)
    return units.acceleration_in_heading(heading.text) or unit_in(table.notes, table.file)


def _has_times(table: Table) -> bool:
    """Whether a heading says so, or the first of several columns ascends throughout, as no shaking does."""
    if len(table.headings) < 2:
        return False
    if table.holding("time"):
        return True
    first = min(table.headings)
    values = [number(row.cells[first]) for row in table.body if first in row.numeric]
    return len(values) > 2 and bool((np.diff(values) > 0).all())


def _has_decimal_commas(table: Table) -> bool:
    """Whether what commas part into two whole numbers is one number."""
    lines = (",".join(row.cells) for row in table.body)
    return table.separator == "," and all(re.fullmatch(r"[+-]?\d+(,\d+(e[+-]?\d+)?)?", line, re.I) for line in lines)


def _without_times(table: Table, dt: float) -> Record:
    if not table.body:
        raise InputError("no line holds only numbers; with --dt, a record is its accelerations, row by row")
    headed = [k for k, heading in table.headings.items() if heading.text]
    accelerations = table.holding("acceleration")
    if not accelerations:
        _refuse_other_quantities(table)
    if len(headed) > 1 and len(accelerations) != 1:
        raise InputError(
            f"there are columns {listing(table.headings[k].text for k in headed)}; keep one, of accelerations"
        )
    column = (accelerations or headed or list(table.headings))[0]
    is_one_column = len(headed) > 1 or len(table.headings) == 1
    values = _down_column(table, column) if is_one_column else _row_by_row(table)
    return evenly_spaced(values, dt, _unit(table, table.headings[column]))


def _down_column(table: Table, column: int) -> Array:
    lines, (values,) = table.read(column)
    gaps = np.diff(lines)
    if len(set(gaps)) > 1:
        line = lines[gaps.argmax()] + 1
        warn(f"{table.file}: line {line} holds no value, and takes no time; fill it in if one is missing")
    return values


def _row_by_row(table: Table) -> Array:
    first = min(table.headings)
    rows = {row.line: _trimmed(row.cells[first:]) for row in table.rows(first)}
    check_rows(sum(map(len, rows.values())))
    values = numbers([(line, cell) for line, cells in rows.items() for cell in cells])
    usual = Counter(map(len, rows.values())).most_common(1)[0][0]
    if odd := [line for line in list(rows)[:-1] if len(rows[line]) != usual]:
        warn(f"{table.file}: line {odd[0]} does not hold {usual} values as others do; check that all are accelerations")
    return values


def _trimmed(cells: list[str]) -> list[str]:
    """Without the empty ones at the end."""
    return cells[: max((k + 1 for k, cell in enumerate(cells) if cell), default=0)]
