"""The ASCII files of the European databases, ESM and ITACA (DYNA 1.2): lines of KEY: value, then one value a line."""

import re
from itertools import takewhile

from analog.formats.records.series import evenly_spaced, head_of, values_after
from analog.formats.tables.headings import Heading
from analog.formats.tables.rows import is_number, number
from analog.formats.tables.units import acceleration_in_heading
from analog.solvers.dynamics.time_history.record import Record
from analog.support.errors import InputError

ENTRY = re.compile(r"[\s\"]*([A-Za-z][^\s:]*)\s*:(.*)")


def read_esm(lines: list[str], file: str) -> Record | None:
    """The record. The number of keys differs between the databases' releases."""
    above_values = takewhile(lambda line: not is_number(line.strip()), head_of(lines))
    entries = {k: found for k, line in enumerate(above_values) if (found := ENTRY.match(line))}
    head = {entry[1].upper(): entry[2].strip(' \t",;') for entry in entries.values()}
    if not {"NDATA", "SAMPLING_INTERVAL_S"} <= head.keys():
        return None
    for key in ("DATA_TYPE", "UNITS"):
        if Heading(head.get(key, "")).quantity not in ("", "acceleration"):
            raise InputError(
                f"its {key} is {head[key]!r}, but a record is the ground's acceleration in time; use the ACC file of"
                " the same record"
            )
    count = head["NDATA"]
    step = head["SAMPLING_INTERVAL_S"]
    if not count.isdecimal() or not is_number(step):
        raise InputError(f"NDATA is {count!r} and SAMPLING_INTERVAL_S {step!r}; both must be numbers, so correct them")
    values = values_after(lines, max(entries) + 1, int(count), "NDATA")
    unit = head.get("UNITS", "")
    return evenly_spaced(values, number(step), acceleration_in_heading(unit) or unit)
