"""One load case's harmonic response as arrays, for the package's own tables, plots and comparisons."""

from functools import cached_property

import numpy as np

from analog.analysis.dynamics.places import Sizes, acceleration_unit, with_unit
from analog.analysis.statics.solution_tables import NOISE
from analog.frame.model.schema import DIRECTIONS
from analog.numerics.arrays import Array, largest
from analog.solvers.dynamics.harmonic.amplitudes import Reader
from analog.support.errors import warn
from analog.support.tables import Table

MOST_CELLS = 5_000_000  # in the spreadsheets of all cases


class Amplitudes:
    """`joints` is complex, and shaped (frequencies, nodes, 6). `along` holds each member's largest amplitudes, and
    `distances` their places; both are shaped (frequencies, members, 3). Round-off is set to zero.
    """

    def __init__(self, reader: Reader, column: int, name: str, frequencies: list[float]) -> None:
        self.reader = reader
        self.column = column
        self.name = name
        self.frequencies = frequencies
        self.structure = structure = reader.structure
        self.joints, self.along, self.distances = reader.amplitudes(column)
        for joints, along in zip(self.joints, self.along, strict=True):
            sizes = np.abs(joints) / structure.lever.T
            noise = NOISE * max(sizes.max(), along.max() / structure.size)
            joints[sizes <= noise] = 0.0
            along[along <= noise * structure.size] = 0.0

    @cached_property
    def omega_squared(self) -> Array:
        """An acceleration is an amplitude times this."""
        return (2 * np.pi * np.array(self.frequencies)) ** 2

    @cached_property
    def anywhere(self) -> Array:
        """The largest amplitude of each translation, shaped (frequencies, 3)."""
        return np.maximum(largest(self.joints[..., :3], 1), self.along.max(axis=1))

    def sizes_at(self, k: int) -> Sizes:
        """At frequency k."""
        return Sizes(self.structure, np.abs(self.joints[k]), self.along[k], self.distances[k])

    def envelope(self) -> Sizes:
        """The largest at any frequency."""
        worst = self.along.argmax(axis=0)[None]
        along = np.take_along_axis(self.along, worst, 0)[0]
        distances = np.take_along_axis(self.distances, worst, 0)[0]
        return Sizes(self.structure, largest(self.joints, 0), along, distances)

    def spreadsheet(self) -> Table:
        """Every amplitude and phase against the frequency; or the largest, if they are too many."""
        structure, labelled = self.structure, self.structure.units.labelled
        cases = self.reader.steady.static.shape[1]
        most = max(1, MOST_CELLS // (3 * len(self.frequencies) * cases))
        headers = ["frequency [Hz]"]
        columns = [np.array(self.frequencies)]
        for node, direction in _largest_of(largest(self.joints, 0) / structure.lever.T, most):
            name = f"{structure.nodes[node]} {DIRECTIONS[direction]}"
            moved = self.joints[:, node, direction]
            headers += [labelled(name, DIRECTIONS[direction]), f"{name} phase [°]"]
            columns += [np.abs(moved), phases_of(moved)]
        for bar, axis in _largest_of(self.along.max(axis=0), most):
            headers.append(labelled(f"along {structure.bars[bar].name} {DIRECTIONS[axis]}", "u"))
            columns.append(self.along[:, bar, axis])
        for axis in np.flatnonzero(self.anywhere.any(axis=0)).tolist():
            headers.append(with_unit(f"largest acceleration {DIRECTIONS[axis]}", acceleration_unit(structure)))
            columns.append(self.omega_squared * self.anywhere[:, axis])
        title = f"Sweep, case {self.name}"  # it names the file, which users' scripts look for
        return Table(title, headers, np.column_stack(columns).tolist())


def phases_of(moved: Array) -> Array:
    """In degrees. Adding 0 turns -0.0 into 0.0, so that half a turn is always +180."""
    return np.degrees(np.angle(moved.real + 1j * (moved.imag + 0.0)))


def _largest_of(sizes: Array, most: int) -> list[list[int]]:
    """The row and the column of each size that is not zero, or of the `most` largest."""
    found = np.argwhere(sizes)
    if len(found) > most:
        warn(f"the spreadsheet has only the {most:,} largest curves of joints and of members; sweep fewer frequencies")
    largest_first = np.argsort(-sizes[sizes > 0])
    return found[np.sort(largest_first[:most])].tolist()
