"""Peaks by the user's own names, and their envelope over the combinations."""

from typing import Any, NamedTuple

import numpy as np

from analog.analysis.statics.reading import peaks_as_read, sign_convention
from analog.frame.problem.peaks import NOISE, QUANTITIES, UNIT_KEYS, Peaks
from analog.frame.problem.solution import Solution
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array, largest
from analog.support.tables import Cell, Table

LISTED = tuple(name for name in QUANTITIES if name != "movement")

Rows = list[dict[str, list[Any]]]  # for each member, by quantity, the fields of a Peak or a Bound


class Peak(NamedTuple):
    """The least and the greatest value along a member, with their distances from its first node."""

    min: float
    min_at: float
    max: float
    max_at: float


class Bound(NamedTuple):
    """The same over several cases or combinations, with the one that gives each."""

    min: float
    min_at: float
    min_case: str
    max: float
    max_at: float
    max_case: str


def peak_rows(structure: Structure, peaks: Peaks, column: int) -> Rows:
    """One column's."""
    fields = np.stack([peaks.values[..., column], peaks.distances[..., column]], axis=-1)
    return _rows(structure, fields + 0.0)  # adding 0 turns -0.0 into 0.0


def envelope_rows(solution: Solution, peaks: Peaks) -> Rows:
    """Over the columns that the loading envelops."""
    columns = governing_columns(solution, peaks)[..., None]
    fields = np.empty((*columns.shape[:-1], 3), dtype=object)
    fields[..., :1] = np.take_along_axis(peaks.values, columns, axis=-1) + 0.0
    fields[..., 1:2] = np.take_along_axis(peaks.distances, columns, axis=-1)
    fields[..., 2:] = np.array(solution.loading.names, dtype=object)[columns]
    return _rows(solution.structure, fields)


def _rows(structure: Structure, fields: Array) -> Rows:
    """Stress, which comes last, is listed only where the shape is known."""
    listed = fields[:, np.isin(QUANTITIES, LISTED)].reshape(len(fields), len(LISTED), -1).tolist()
    return [
        dict(zip(LISTED if bar.properties.profiles else LISTED[:-1], own, strict=False))
        for bar, own in zip(structure.bars, listed, strict=True)
    ]


def governing_columns(solution: Solution, peaks: Peaks) -> Array:
    """The column of each least and greatest value, shaped (members, quantities, 2); among equals, the first."""
    columns = enveloped_columns(solution)
    outward = peaks.values[..., columns] * np.array([[-1], [1]])
    slack = NOISE * largest(outward, (2, 3))[..., None, None]
    return columns[np.argmax(outward >= outward.max(axis=-1, keepdims=True) - slack, axis=-1)]


def enveloped_columns(solution: Solution) -> Array:
    """The columns that an envelope covers."""
    return np.flatnonzero(np.isin(solution.loading.names, solution.loading.enveloped))


def as_json(structure: Structure, rows: Rows, kind: type[Peak] | type[Bound]) -> dict[str, Any]:
    """By member, quantity and field."""
    return {
        member: {name: dict(zip(kind._fields, fields, strict=True)) for name, fields in own.items()}
        for member, own in zip(structure.member_index, rows, strict=True)
    }


def peak_tables(solution: Solution, peaks: Peaks) -> list[Table]:
    """The envelope, and then each case's peaks, in the reader's signs."""
    structure = solution.structure
    as_read = peaks_as_read(structure, peaks)
    tables = [_peak_table(structure, envelope_rows(solution, as_read), Bound, "Envelope")]
    for column, name in enumerate(solution.loading.names):
        tables.append(_peak_table(structure, peak_rows(structure, as_read, column), Peak, f"Peaks, case {name}"))
    return tables


def _peak_table(structure: Structure, rows: Rows, kind: type[Peak] | type[Bound], title: str) -> Table:
    """A row for each quantity that is not zero throughout."""
    labelled = structure.units.labelled
    greatest = kind._fields.index("max")
    cells: list[list[Cell]] = [
        [member, labelled(name, UNIT_KEYS[name]), *fields]
        for member, own in zip(structure.member_index, rows, strict=True)
        for name, fields in own.items()
        if fields[0] or fields[greatest]
    ]
    headers = [labelled(field, "u") if field.endswith("_at") else field for field in kind._fields]
    note = f"{sign_convention(structure)} Forces are local, and ux, uy, uz global."
    return Table(title, ["member", "quantity", *headers], cells, note)
