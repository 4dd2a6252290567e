"""Many rows of numbers in little room, for a page's script to superpose."""

from base64 import b64encode
from typing import Any

import numpy as np

from analog.numerics.arrays import Array

ROUND_OFF = 1e-12  # of the size of such quantities in the same run


class Packer:
    """Rows with a number for each run. Row n is referred to as n + 1, its negative as −(n + 1), and zeros as 0."""

    def __init__(self, dtype: str) -> None:
        self._dtype = dtype
        self._references: dict[bytes, int] = {}

    def add(self, values: Array, size: Array | float = 0.0) -> Any:
        """References to values shaped (..., runs), nested as the leading axes are. `size` tells what is round-off."""
        rows = np.where(np.abs(values) > ROUND_OFF * size, values, 0.0).astype(self._dtype)
        return np.reshape([self._reference(row) for row in rows.reshape(-1, rows.shape[-1])], rows.shape[:-1]).tolist()

    def text(self) -> str:
        """All the rows, in base 64."""
        return b64encode(b"".join(self._references)).decode()

    def _reference(self, row: Array) -> int:
        if not (nonzero := row[row != 0]).size:
            return 0
        sign = 1 if nonzero[0] > 0 else -1
        return sign * self._references.setdefault((sign * row + 0).tobytes(), len(self._references) + 1)
