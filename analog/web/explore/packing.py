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
        cleared = np.where(np.abs(values) > ROUND_OFF * size, values, 0.0).astype(self._dtype)
        rows = cleared.reshape(-1, cleared.shape[-1])
        signs = np.sign(rows[np.arange(len(rows)), np.argmax(rows != 0, axis=1)])
        positive = np.ascontiguousarray((signs[:, None] * rows + 0)[signs != 0])
        keys = positive.view(f"V{rows.itemsize * rows.shape[1]}").ravel().tolist()
        known, references = self._references, signs.astype(int)
        references[signs != 0] *= np.array([known.setdefault(key, len(known) + 1) for key in keys], dtype=int)
        return references.reshape(cleared.shape[:-1]).tolist()

    def text(self) -> str:
        """All the rows, in base 64."""
        return b64encode(b"".join(self._references)).decode()
