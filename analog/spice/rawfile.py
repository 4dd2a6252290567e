"""ngspice's binary rawfile, which holds its results at full precision."""

import re

import numpy as np

from analog.numerics import Array


def read_voltages(raw: bytes) -> dict[str, Array]:
    """Each node's voltage at every point. Raises ValueError if the file is cut short or holds no finite numbers."""
    header, body = re.split(rb"^Binary:\r?\n", raw, maxsplit=1, flags=re.M)
    text = header.decode("ascii", errors="replace")
    names = re.findall(r"^\t\d+\t(\S+)\t", text, flags=re.M)
    (points,) = re.findall(r"^No\. Points:\s*(\d+)", text, flags=re.M)
    values = np.frombuffer(body, dtype=np.float64).reshape(int(points), len(names))
    if not values.size or not np.isfinite(values).all():
        raise ValueError("no finite results")
    return {
        name[2:-1].lower(): column for name, column in zip(names, values.T, strict=True) if name[:2].lower() == "v("
    }
