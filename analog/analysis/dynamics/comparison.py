"""A vibration analysis by circuit beside the same by direct stiffness."""

from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from analog.analysis.dynamics.harmonic import Sweep, sweep
from analog.analysis.dynamics.natural_modes import Modes, modes
from analog.analysis.dynamics.places import first_largest
from analog.analysis.dynamics.time_history import Shake, shake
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
        self.tolerance, self.agrees = tolerance, self.difference <= tolerance

    @property
    def summary(self) -> Summary:
        """The verdict, and the analog's answer."""
        verdict = f"The analog {'agrees within' if self.agrees else 'is OUTSIDE'} the tolerance of {self.tolerance:g}."
        own = self.analog.summary
        notes = [own.verdict, *own.notes, f"It is {self.difference:.1e} off direct stiffness."]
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
    """The analysis "modes", "sweep" or "shake" in ngspice and by direct stiffness, with its own options.

    The tolerance is 1e-4, 2e-3 and 1e-2 for the three, unless it is given.
    """
    check_choice(analysis, TOLERANCES, "vibration analysis")
    for option in options:
        check_choice(option, OPTIONS[analysis], f"option of {analysis} called")
    if analysis == "shake" and "record" not in options:
        raise InputError("shake needs a record of the ground's acceleration; give one")
    check_range(tolerance := TOLERANCES[analysis] if tolerance is None else tolerance, 0, 1, "tolerance")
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
    """At each frequency, the largest movement and the one that differs most. Phases count in the difference."""
    structure, readings = analog._structure, []
    for name, case in analog.cases.items():
        other = reference.cases[name]._moved
        differences = _differences(case._moved, other, 1 / structure.size)
        sizes = np.abs(case._moved[..., :3] if case._moved[..., :3].any() else case._moved)
        largest_movement = tuple(first_largest(sizes)[1:])
        for k, frequency in enumerate(analog.frequencies):
            worst = np.unravel_index(differences[k].argmax(), differences[k].shape)
            for node, key in dict.fromkeys([largest_movement, (int(worst[0]), int(worst[1]))]):
                what = f"{name}, {frequency:g} Hz: {structure.nodes[node]} {DIRECTIONS[key]}"
                values = np.abs([case._moved[k, node, key], other[k, node, key], differences[k, node, key]]).tolist()
                readings.append(Reading(structure.units.labelled(what, DIRECTIONS[key]), *values))
        scale = largest(case._along)
        for frequency, own, theirs in zip(analog.frequencies, case._along, reference.cases[name]._along, strict=True):
            readings += _along(structure, f"{name}, {frequency:g} Hz: ", own, theirs, scale)
    return readings


def _of_shakes(analog: Shake, reference: Shake) -> list[Reading]:
    structure, shears = analog._structure, (analog.base_shear, reference.base_shear)
    labelled = structure.units.labelled
    readings = [Reading(labelled("base shear", "f"), *shears, abs(shears[0] - shears[1]) / (max(shears) or 1.0))]
    for names, keys, units, lever, own, other in (
        (structure.nodes, DIRECTIONS, DIRECTIONS, 1 / structure.size, analog._moved, reference._moved),
        (list(structure.member_index), SECTION_FORCES, FORCES, structure.size, analog._forces, reference._forces),
    ):
        values = np.stack([own, other, _differences(own, other, lever)], axis=-1)
        readings += [
            Reading(labelled(f"{names[row]} {keys[k]}", units[k]), *values[row, k].tolist())
            for row, k in np.argwhere(own + other).tolist()
        ]
    own, other = (np.array(list(each.along.values())) for each in (analog, reference))
    return readings + _along(structure, "", own, other, largest(own))


def _along(structure: Structure, when: str, own: Array, other: Array, scale: float) -> list[Reading]:
    """The peak along a member that differs most, if any member moves."""
    member, axis = first_largest(np.abs(own - other))
    what = structure.units.labelled(f"{when}along {structure.bars[member].name} {DIRECTIONS[axis]}", "u")
    peaks, scale = (float(own[member, axis]), float(other[member, axis])), max(scale, largest(other))
    return [Reading(what, *peaks, float(abs(peaks[0] - peaks[1]) / scale))] if scale else []


def _differences(own: Array, other: Array, lever: float) -> Array:
    """Between rows of six, over the largest of each kind. `lever` turns the first three into the last three's units."""
    weights = np.repeat([lever, 1.0], 3)
    sizes = largest((np.array([own, other]) * weights).reshape(-1, 2, 3), (0, 2))
    return np.abs(own - other) * weights / np.maximum(sizes, SLIGHT * sizes.max() or 1.0).repeat(3)
