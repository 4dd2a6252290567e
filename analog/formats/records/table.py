"""A record as a table: a column of times and one of accelerations, or accelerations alone."""

import re
from collections import Counter
from dataclasses import replace

import numpy as np

from analog.formats.records.series import LONGEST_HEAD, RUN_TOGETHER, SAME_STEP, evenly_spaced, unit_in
from analog.formats.tables import units
from analog.formats.tables.headings import Heading
from analog.formats.tables.rows import NUMBER, number, numbers, separator_of
from analog.formats.tables.table import Table
from analog.numerics.arrays import Array
from analog.solvers.dynamics.time_history.record import MOST_ROWS, Record, check_rows
from analog.support.errors import InputError, listing, warn

TWO_COLUMNS = "a record has two columns, seconds and acceleration"
OR_DT = "if the file holds only accelerations, give their time step with --dt"
SLOW_STEP, MANY_ROWS = 1.0, 10  # so many rows, so many seconds apart, are hardly a ground motion's
MOST_COMPONENTS = 4  # more values than this to a row are one series, whatever words stand above them
ROW_NUMBER = re.compile(r"(?:n[or]?|i|id|idx|index|row|sample|point|(?:time[ _]?)?step)[ _]?(?:no|number|#)?\.?", re.I)
COMPONENT = re.compile(r"[yz]|n-?s|e-?w|u-?d", re.I)
STATED_STEP = re.compile(rf"\b(?:dt|time[ _]step)\s*[=:]\s*({NUMBER})\s*(m?)s", re.I)


def read_table(lines: list[str], file: str, dt: float | None) -> Record:
    """The record. A file without times needs `dt`."""
    if (filled := sum(bool(line.strip(" \t,;")) for line in lines)) > MOST_ROWS + LONGEST_HEAD:
        check_rows(filled)
    if dt is not None:
        parted = [RUN_TOGETHER.sub(" ", line) for line in lines]
        table = Table.of(file, parted, separator_of(parted), least=1)
        if _has_row_numbers(table):
            table = replace(table, headings=dict(list(table.headings.items())[1:]))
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
    taken = table.headings[acceleration].text
    if others := [text for (text,) in table.headings.values() if text != taken and COMPONENT.fullmatch(text)]:
        warn(f"{table.file}: the column {taken!r} is taken, and {listing(others)} left out; keep the one you want")
    return Record.of((times * _seconds(table, table.headings[time].text, times), values), unit)


def _seconds(table: Table, heading: str, times: Array) -> float:
    """The size of the unit of time."""
    if ROW_NUMBER.fullmatch(heading) and (np.diff(times) == 1).all():
        raise InputError(f"the column {heading!r} counts the rows, and holds no times; give their time step with --dt")
    if units.is_multiple_of_time(heading):
        raise InputError(f"the unit of the column {heading!r} is not known; give the times in s or ms")
    seconds = units.seconds_in_heading(heading) or units.seconds_in_notes(table.notes)
    if not seconds and len(times) >= MANY_ROWS and (step := np.median(np.diff(times))) >= SLOW_STEP:
        warn(
            f"{table.file}: its rows are read as {step:g} seconds apart; if they are not, head the times `time (ms)`,"
            " or keep only the accelerations and give --dt"
        )
    return seconds or 1.0


def _columns(table: Table) -> tuple[int, int]:
    """Those of the time and the acceleration."""
    columns = list(table.headings)
    times = table.holding("time")
    accelerations = table.holding("acceleration")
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
    if heading.by_unit in ("velocity", "displacement") or re.fullmatch("[vdu]_?g?[xyz]?", heading.text, re.I):
        warn(f"{table.file}: the column {heading.text!r} is taken as accelerations; check that it is, and its heading")
        return ""
    if heading.quantity == "acceleration":
        return units.acceleration_in_heading(heading.text) or units.acceleration_in_notes(table.notes)
    return units.acceleration_in_heading(heading.text) or unit_in(table.notes, table.file)


def _has_row_numbers(table: Table) -> bool:
    """Whether the first of two columns counts up by one, and is not headed as times."""
    if len(table.headings) != 2:
        return False
    first, heading = next(iter(table.headings.items()))
    steps = _steps_down(table, first)
    may_count = not heading.quantity or bool(ROW_NUMBER.fullmatch(heading.text))
    return may_count and len(steps) > 1 and bool((steps == 1).all())


def _has_times(table: Table) -> bool:
    """Whether a heading says so, or a column ascends as no shaking does."""
    if len(table.headings) < 2:
        return False
    if table.holding("time"):
        return True
    first, second = (_steps_down(table, column) for column in list(table.headings)[:2])
    if len(first) > 1 and (first > 0).all():
        return True
    return _mostly_rises(first) != _mostly_rises(second)


def _mostly_rises(steps: Array) -> bool:
    """Times may be rounded until they repeat, or one may be mistyped."""
    return bool(np.sum(steps > 0) >= MANY_ROWS * (1 + np.sum(steps < 0)))


def _steps_down(table: Table, column: int) -> Array:
    return np.diff([number(row.cells[column]) for row in table.body if column in row.numeric])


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
    stated = STATED_STEP.search("\n".join(table.notes))
    if stated and not np.isclose(number(stated[1]) / (1000 if stated[2] else 1), dt, rtol=SAME_STEP, atol=0):
        warn(f"{table.file}: its head says {stated[0]!r}, but it is read with --dt {dt:g}", grave=True)
    if values[0] == len(values) - 1 >= MANY_ROWS:
        warn(
            f"{table.file}: its first value, {values[0]:g}, is taken as an acceleration; remove it if it is a count",
            grave=True,
        )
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
    names = [cell for row in table.above[-1:] if not row.numeric for cell in row.cells if cell]
    if len(names) == len(table.headings) <= MOST_COMPONENTS:
        raise InputError(f"there are columns {listing(names)}; keep one, of accelerations")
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
