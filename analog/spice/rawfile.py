"""ngspice's binary rawfile, which holds its results at full precision."""

import re

import numpy as np

from analog.numerics.arrays import Array

END_OF_HEADER = re.compile(rb"^Binary:\r?\n", re.M)
FREQUENCY = "frequency"


def read_voltages(raw: bytes) -> dict[str, Array]:
    """Each node's voltage at every point, through all the file's plots. Those of AC are complex, with their FREQUENCY.

    Raises ValueError if the file is cut short or holds no finite numbers.
    """
    names, values, position = _plot(raw, 0)
    plots = [values]
    while position < len(raw):
        _, values, position = _plot(raw, position)
        plots.append(values)
    values = np.concatenate(plots)
    if not values.size or not np.isfinite(values[:, names[0] == FREQUENCY :]).all():
        raise ValueError("no finite results")
    columns = dict(zip(names, values.T, strict=True))
    voltages = {name[2:-1]: column for name, column in columns.items() if name.startswith("v(")}
    return voltages | ({FREQUENCY: columns[FREQUENCY].real} if FREQUENCY in columns else {})


def _plot(raw: bytes, start: int) -> tuple[list[str], Array, int]:
    """The names and the values, (points, names), of the plot that starts here, and where it ends."""
    if not (mark := END_OF_HEADER.search(raw, start)):
        raise ValueError("no values")
    text = raw[start : mark.start()].decode("ascii", errors="replace").lower()
    names = re.findall(r"^\t\d+\t(\S+)\t", text, flags=re.M)
    (points,) = re.findall(r"^no\. points:\s*(\d+)", text, flags=re.M)
    kind = np.complex128 if re.search(r"^flags:.*complex", text, flags=re.M) else np.float64
    values = np.frombuffer(raw, kind, int(points) * len(names), mark.end()).reshape(int(points), len(names))
    return names, values, mark.end() + values.nbytes
