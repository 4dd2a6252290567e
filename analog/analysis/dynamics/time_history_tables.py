"""A time history's tables: its peaks, and for spreadsheets its values against time."""

import math

import numpy as np

from analog.analysis.dynamics.places import acceleration_unit, with_unit
from analog.analysis.dynamics.time_history_peaks import RawShake
from analog.analysis.statics.solution_tables import vector_table
from analog.frame.model.schema import DIRECTIONS, FORCES
from analog.frame.problem.peaks import SECTION_FORCES
from analog.frame.structure.signs import reading_signs
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array
from analog.solvers.dynamics.time_history.peaks import peaks_of
from analog.support.errors import warn
from analog.support.tables import Cell, Table

LEAST_ROWS, MOST_COLUMNS = 2000, 500  # of a history in a spreadsheet


def peak_tables(raw: RawShake) -> list[Table]:
    """The tables that are printed."""
    structure = raw.structure
    nodes = [[node] for node in structure.nodes]
    tables = [
        vector_table(structure, "Peak displacements", ["node"], nodes, DIRECTIONS, raw.displacements.joints),
        raw.displacements.table("Peak displacements along the members", structure.units.length),
        _peak_accelerations(raw),
        raw.accelerations.table("Peak accelerations along the members", acceleration_unit(structure)),
    ]
    if raw.drifts:
        rows: list[list[Cell]] = [[name, *drift] for name, drift in raw.drifts.items()]
        tables.append(Table("Peak drifts", ["column", structure.units.labelled("drift", "u"), "over height"], rows))
    return [*tables, _peak_forces(raw)]


def history_tables(raw: RawShake) -> list[Table]:
    """Tables against time, whose rows include the record's own times."""
    structure, effects = raw.structure, raw.motion.effects
    labelled = structure.units.labelled
    rows_per_step = math.ceil(LEAST_ROWS / raw.record_length)
    times = np.linspace(raw.times[0], raw.times[-1], (raw.record_length - 1) * rows_per_step + 1)

    def resampled(histories: Array) -> Array:
        return np.array([np.interp(times, raw.times, history) for history in histories])

    amounts = resampled(raw.motion.amounts)
    base = np.column_stack([times, np.interp(times, raw.times, raw.ground), effects.base_shear @ amounts])
    displacements = _joint_columns(structure, effects.displacements, raw.displacements.joints)
    forces = _member_columns(structure, effects.end_forces, raw.forces)
    drifts = {labelled(name, "u"): raw.columns[name].drifts for name, peak in raw.drifts.items() if peak.drift}
    tables = [
        Table("Base shear history", ["time [s]", "ground acceleration", labelled("base shear", "f")], base.tolist()),
        _history("Displacement history", times, displacements, amounts),
        _history("Acceleration history", times, _acceleration_columns(raw), resampled(raw.acceleration_field.amounts)),
        _history("Member force history", times, forces, amounts),
    ]
    if drifts:
        tables.append(_history("Drift history", times, drifts, amounts))
    return tables


def _peak_accelerations(raw: RawShake) -> Table:
    structure = raw.structure
    axes = np.flatnonzero(~structure.restraints.flat[:3])
    headers = [with_unit(DIRECTIONS[axis], acceleration_unit(structure)) for axis in axes]
    peaks = raw.accelerations.joints[:, axes].tolist()
    rows = [[name, *row] for name, row in zip(structure.nodes, peaks, strict=True)]
    return Table("Peak accelerations", ["node", *headers], rows)


def _peak_forces(raw: RawShake) -> Table:
    structure = raw.structure
    shown = np.flatnonzero(raw.forces.any(axis=0))
    headers = [structure.units.labelled(SECTION_FORCES[k], FORCES[k]) for k in shown]
    rows = [[name, *row] for name, row in zip(structure.member_index, raw.forces[:, shown].tolist(), strict=True)]
    return Table("Peak member forces", ["member", *headers], rows)


def _history(title: str, times: Array, columns: dict[str, Array], amounts: Array) -> Table:
    """`columns` holds, by header, the value for a unit of each coordinate; `amounts` are those at the times."""
    values = np.reshape(list(columns.values()), (-1, len(amounts)))
    largest_first = np.argsort(-peaks_of(values, amounts))
    kept = np.sort(largest_first[:MOST_COLUMNS])
    if len(kept) < len(columns):
        warn(f"the {title.lower()} has only the {MOST_COLUMNS} largest of its {len(columns):,} columns")
    headers = ["time [s]", *np.array(list(columns))[kept].tolist()]
    return Table(title, headers, np.vstack([times, values[kept] @ amounts]).T.tolist())


def _acceleration_columns(raw: RawShake) -> dict[str, Array]:
    unit, effects = acceleration_unit(raw.structure), raw.acceleration_field.at_joints
    return {
        with_unit(f"{raw.structure.nodes[node]} {DIRECTIONS[axis]}", unit): effects[node, axis]
        for node, axis in np.argwhere(raw.accelerations.joints).tolist()
    }


def _joint_columns(structure: Structure, effects: Array, peaks: Array) -> dict[str, Array]:
    return {
        structure.units.labelled(f"{structure.nodes[node]} {DIRECTIONS[k]}", DIRECTIONS[k]): effects[node, k]
        for node, k in np.argwhere(peaks).tolist()
    }


def _member_columns(structure: Structure, effects: Array, peaks: Array) -> dict[str, Array]:
    signs = reading_signs(structure)
    return {
        structure.units.labelled(f"{structure.bars[bar].name} {end} {SECTION_FORCES[k]}", FORCES[k]): effect
        for bar, k in np.argwhere(peaks).tolist()
        for end, effect in zip(("start", "end"), signs[bar, k] * effects[bar, :, k], strict=True)
    }
