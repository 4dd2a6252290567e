"""Records of ground acceleration, as spreadsheets, loggers and the strong-motion databases write them.

To add a database's format, write its reader in a module here, as `peer.py` is, and list it in `DATABASES`.
"""

from pathlib import Path

import numpy as np

from analog.formats.examples import RECORD
from analog.formats.records.cosmos import read_cosmos, read_csmip
from analog.formats.records.esm import read_esm
from analog.formats.records.peer import read_peer
from analog.formats.records.series import SAME_STEP
from analog.formats.records.table import read_table
from analog.formats.tables.rows import read_lines
from analog.solvers.dynamics.time_history.record import Record
from analog.support.arguments import as_path, check_range
from analog.support.errors import InputError, naming

DATABASES = (read_peer, read_esm, read_cosmos, read_csmip)  # each returns None for a file that is not its own
SHORTEST_STEP, LONGEST_STEP = 1e-9, 1e6


def read_record(path: str | Path, *, dt: float | None = None) -> Record:
    """The ground acceleration in a PEER, ESM or COSMOS file, or in a table of times and accelerations such as a .csv.

    With `dt`, in seconds, the file may hold only accelerations, row by row. "tremor" names a made-up record that comes
    with the package, in m/s².
    """
    if str(path) == RECORD.stem and not as_path(path).is_file():
        path = RECORD
    with naming(path):
        if dt is not None:
            check_range(dt, SHORTEST_STEP, LONGEST_STEP, "dt")
            dt = float(dt)
        record = _read(as_path(path), dt)
        if dt and not np.isclose(step := np.diff(record.times).mean(), dt, rtol=SAME_STEP, atol=0):
            raise InputError(
                f"the file has times of its own, {step:g} s apart, but --dt is {dt:g}; leave out --dt, or keep only the"
                " accelerations in the file"
            )
        return record


def _read(path: Path, dt: float | None) -> Record:
    lines = read_lines(path)
    for read in DATABASES:
        if record := read(lines, str(path)):
            return record
    if path.suffix.lower() in (".vt2", ".dt2"):
        raise InputError("a PEER file with this ending holds no accelerations; use the .AT2 file of the same record")
    if path.suffix.lower() == ".at2" and dt is None:
        raise InputError("no line gives NPTS and DT; keep the four lines at the head of a PEER file, or give --dt")
    return read_table(lines, str(path), dt)
