"""A vibration analysis by circuit beside the same by direct stiffness."""

from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from analog.analysis.dynamics.harmonic import Sweep, sweep
from analog.analysis.dynamics.harmonic_amplitudes import Amplitudes
from analog.analysis.dynamics.natural_modes import Modes, modes
from analog.analysis.dynamics.places import first_largest
from analog.analysis.dynamics.time_history import Shake, shake
from analog.analysis.statics.comparison import CIRCUIT, agreement
from analog.frame.model.frame import Frame
from analog.frame.model.schema import DIRECTIONS, FORCES
from analog.frame.problem.peaks import SECTION_FORCES
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array, largest
from analog.support.arguments import check_choice, check_range
from analog.support.errors import InputError, collecting_warnings
from analog.support.summary import Summary
from analog.support.tables import Cell, Table
from analog.support.tabulated import Answer

TOLERANCES = {"modes": 1e-4, "sweep": 2e-3, "shake": 1e-2}
OPTIONS = {"modes": ["modes"], "sweep": ["at", "between", "cases"], "shake": ["record", "direction", "scale", "after"]}
SLIGHT = 1e-3  # of its partner's size: a kind of value that is smaller is judged by that


class Reading(NamedTuple):
    what: str
    analog: float
    reference: float
    difference: float  # relative to the largest value of its kind


class VibrationComparison(Answer):
    """`analog` and `reference` are the two results, and `agrees` says whether the `difference` is within tolerance.

    That is the worst one: of a frequency relative to itself, or of a value relative to the largest of its kind.
    """

    def __init__(self, analog: Any, reference: Any, tolerance: float) -> None:
        super().__init__()
        self.analog: Modes | Sweep | Shake = analog
        self.reference: Modes | Sweep | Shake = reference
        compared: Any = {Modes: _of_modes, Sweep: _of_sweeps, Shake: _of_shakes}[type(analog)]
        self._readings: list[Reading] = compared(analog, reference)
        self.difference = max((reading.difference for reading in self._readings), default=0.0)
        self.tolerance = tolerance
        self.agrees = self.difference <= tolerance

    @property
    def summary(self) -> Summary:
        """The verdict, and the analog's answer."""
        verdict = agreement(CIRCUIT, self.agrees, self.tolerance)
        own = self.analog.summary
        notes = [own.verdict, *own.notes, f"The largest difference is {self.difference:.1e}."]
        return Summary(verdict, self.warnings, notes, Table("", [], []))

    def content(self) -> dict[str, Any]:
        checks = {key: getattr(self, key) for key in ("agrees", "tolerance", "difference")}
        return checks | {"analog": self.analog.content(), "reference": self.reference.content()}

    def tables(self) -> list[Table]:
        rows: list[list[Cell]] = [[*reading[:3], f"{reading.difference:.0e}"] for reading in self._readings]
        return [Table("", ["", "analog", "reference", "difference"], rows)]


@collecting_warnings()
def compare_vibration(
    frame: Frame, analysis: str = "modes", *, tolerance: float | None = None, size_limit: bool = True, **options: Any
) -> VibrationComparison:
    """A vibration analysis in ngspice and by direct stiffness, with its own options.

    It is "modes", "sweep" (harmonic response) or "shake" (time history). The tolerance is 1e-4, 2e-3 and 1e-2 for the
    three, unless it is given.
    """
    check_choice(analysis, TOLERANCES, "vibration analysis")
    for option in options:
        check_choice(option, OPTIONS[analysis], f"option of {analysis} called")
    if analysis == "shake" and "record" not in options:
        raise InputError("a time history needs a record of the ground's acceleration; give one")
    if tolerance is None:
        tolerance = TOLERANCES[analysis]
    check_range(tolerance, 0, 1, "tolerance")
    run: Any = {"modes": modes, "sweep": sweep, "shake": shake}[analysis]
    analog = run(frame, size_limit=size_limit, **options)
    if analysis == "sweep":
        options |= {"at": analog.frequencies, "between": None}
    return VibrationComparison(analog, run(frame, method="stiffness", **options), tolerance)


def _of_modes(analog: Modes, reference: Modes) -> list[Reading]:
    """A mode that only one of them has is wholly off."""
    pairs = enumerate(zip_longest(analog.frequencies, reference.frequencies, fillvalue=0.0), start=1)
    return [Reading(f"mode {k} [Hz]", own, other, abs(own - other) / max(own, other)) for k, (own, other) in pairs]


def _of_sweeps(analog: Sweep, reference: Sweep) -> list[Reading]:
    return [each for name, case in analog.cases.items() for each in _of_case(case.raw, reference.cases[name].raw)]


def _of_case(own: Amplitudes, other: Amplitudes) -> list[Reading]:
    """At each frequency, the largest movement and the one that differs most. Phases count in the difference."""
    structure = own.structure
    differences = _differences(own.joints, other.joints, 1 / structure.size)
    translations = own.joints[..., :3]
    sizes = np.abs(translations if translations.any() else own.joints)
    largest_movement = tuple(first_largest(sizes)[1:])
    readings = []
    for k, frequency in enumerate(own.frequencies):
        worst = divmod(int(differences[k].argmax()), 6)
        for node, key in dict.fromkeys([largest_movement, worst]):
            what = f"{own.name}, {frequency:g} Hz: {structure.nodes[node]} {DIRECTIONS[key]}"
            values = np.abs([each[k, node, key] for each in (own.joints, other.joints, differences)]).tolist()
            readings.append(Reading(structure.units.labelled(what, DIRECTIONS[key]), *values))
    scale = largest(own.along)
    for k, frequency in enumerate(own.frequencies):
        readings += _along(structure, f"{own.name}, {frequency:g} Hz: ", own.along[k], other.along[k], scale)
    return readings


def _of_shakes(analog: Shake, reference: Shake) -> list[Reading]:
    own, other = analog.raw, reference.raw
    structure = own.structure
    labelled = structure.units.labelled
    shear_difference = abs(own.base_shear - other.base_shear) / (max(own.base_shear, other.base_shear) or 1.0)
    readings = [Reading(labelled("base shear", "f"), own.base_shear, other.base_shear, shear_difference)]
    moved = (own.displacements.joints, other.displacements.joints)
    for names, keys, units, lever, (ours, theirs) in (
        (structure.nodes, DIRECTIONS, DIRECTIONS, 1 / structure.size, moved),
        (list(structure.member_index), SECTION_FORCES, FORCES, structure.size, (own.forces, other.forces)),
    ):
        values = np.stack([ours, theirs, _differences(ours, theirs, lever)], axis=-1)
        readings += [
            Reading(labelled(f"{names[row]} {keys[k]}", units[k]), *values[row, k].tolist())
            for row, k in np.argwhere(ours + theirs).tolist()
        ]
    along = own.displacements.along
    return readings + _along(structure, "", along, other.displacements.along, largest(along))


def _along(structure: Structure, when: str, own: Array, other: Array, scale: float) -> list[Reading]:
    """The peak along a member that differs most, if any member moves."""
    member, axis = first_largest(np.abs(own - other))
    what = structure.units.labelled(f"{when}along {structure.bars[member].name} {DIRECTIONS[axis]}", "u")
    peaks = (float(own[member, axis]), float(other[member, axis]))
    scale = max(scale, largest(other))
    return [Reading(what, *peaks, float(abs(peaks[0] - peaks[1]) / scale))] if scale else []


def _differences(own: Array, other: Array, lever: float) -> Array:
    """Between rows of six, over the largest of each kind. `lever` turns the first three into the last three's units."""
    weights = np.repeat([lever, 1.0], 3)
    sizes = largest((np.array([own, other]) * weights).reshape(-1, 2, 3), (0, 2))
    return np.abs(own - other) * weights / np.maximum(sizes, SLIGHT * sizes.max() or 1.0).repeat(3)
