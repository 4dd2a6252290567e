"""The envelope in one row for each member and each support, for a page."""

import numpy as np

from analog.analysis.statics.envelopes import enveloped_columns
from analog.analysis.statics.reading import peaks_as_read, sign_convention
from analog.analysis.statics.solution_tables import denoised
from analog.frame.model.schema import FORCES
from analog.frame.problem.peaks import QUANTITIES, SECTION_FORCES, UNIT_KEYS, Peaks
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array
from analog.support.tables import Cell, Table


def overview_tables(solution: Solution, peaks: Peaks) -> list[Table]:
    """The supports' and the members' envelopes."""
    columns = enveloped_columns(solution)
    return [_supports(solution, columns), _members(solution, peaks, columns)]


def _members(solution: Solution, peaks: Peaks, columns: Array) -> Table:
    labelled = solution.structure.units.labelled
    values = peaks_as_read(solution.structure, peaks).values[..., columns]
    least, greatest = values.min(axis=(2, 3)), values.max(axis=(2, 3))
    by_header: dict[str, Array] = {}
    for name in (*SECTION_FORCES, "sag", "stress"):
        low, high = least[:, QUANTITIES.index(name)], greatest[:, QUANTITIES.index(name)]
        signed = {f"least {name}": low, f"most {name}": high}
        shown = signed if name in ("N", "My", "Mz") else {f"|{name}|": np.maximum(-low, high)}
        if low.any() or high.any():
            by_header |= {labelled(header, UNIT_KEYS[name]): column for header, column in shown.items()}
    rows: list[list[Cell]] = [
        [bar.name, *(float(f"{column[member]:.4g}") for column in by_header.values())]
        for member, bar in enumerate(solution.structure.bars)
    ]
    note = f"{sign_convention(solution.structure)} solve --peaks gives each value's place and case."
    return Table("Envelope of the members", ["member", *by_header], rows, note)


def _supports(solution: Solution, columns: Array) -> Table:
    structure = solution.structure
    labelled = structure.units.labelled
    shown = np.flatnonzero(~structure.restraints.flat)
    floors = solution.joint_round_off[:, columns, None]
    reactions = denoised(solution.reactions[..., columns].mT, structure.size, floors)[..., shown]
    rows: list[list[Cell]] = [
        [structure.nodes[node], bound, *extreme(reactions[node], axis=0).tolist()]
        for node in structure.restraints.grounded
        for bound, extreme in (("least", np.min), ("most", np.max))
    ]
    return Table("Envelope of the reactions", ["node", "", *(labelled(FORCES[k], FORCES[k]) for k in shown)], rows)
