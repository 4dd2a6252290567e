"""The PEER database's .AT2 files: lines of title, one with NPTS and DT, and the values row by row."""

import re

from analog.formats.records.series import evenly_spaced, head_of, unit_in, values_after
from analog.formats.tables.rows import NUMBER, number
from analog.formats.tables.units import TIME, alone, seconds_in_heading
from analog.solvers.dynamics.time_history.record import Record

COUNT_AND_STEP = (
    re.compile(rf"npts\s*=\s*(\d+)[\s,;\"]*dt\s*=\s*({NUMBER})\s*({alone(TIME)})?", re.I),
    re.compile(rf"^\s*(\d+)[\s,;]+({NUMBER})()[\s,;]+npts", re.I),
)


def read_peer(lines: list[str], file: str) -> Record | None:
    """The record, in the present layout or the older one."""
    for k, line in enumerate(head_of(lines)):
        if found := COUNT_AND_STEP[0].search(line) or COUNT_AND_STEP[1].search(line):
            unit = unit_in(head_of(lines)[: k + 1], file)
            step = number(found[2]) * (seconds_in_heading(found[3] or "") or 1.0)
            return evenly_spaced(values_after(lines, k + 1, int(found[1]), "NPTS"), step, unit)
    return None
