"""A filled sheet turned into the frame's results, beside the reference and the expected band."""

from collections.abc import Mapping, Sequence
from itertools import compress
from typing import Any

import numpy as np

from analog.analysis.methods import solve_by_method
from analog.analysis.statics.result import Result
from analog.frame.model.frame import Frame
from analog.frame.problem.problem import Problem, prepare
from analog.kits.diagnosis.benches import bench_of
from analog.kits.diagnosis.findings import METER_SLACK, diagnose
from analog.kits.direct.kit import DirectKit, DirectReading
from analog.kits.direct.results import shown_result, shown_table
from analog.kits.kinds import AnyKit, check_kit
from analog.kits.measuring.as_built import AsBuilt
from analog.kits.measuring.bands import far_outside, measured_tables
from analog.kits.measuring.conductances import ConductanceEstimator
from analog.kits.measuring.kit import Kit, Reading
from analog.kits.measuring.tolerance import displacement_error
from analog.kits.parts.assembly import SUPPLY
from analog.kits.parts.meter import is_credible_supply
from analog.kits.specification import SHARE
from analog.kits.stars.kit import StarKit, StarReading
from analog.kits.stars.results import worked_result, worksheet_tables
from analog.numerics.arrays import Array
from analog.solvers.circuit.analogy import analogy_of
from analog.solvers.circuit.two_stage import METHOD
from analog.support.arguments import check_range, check_type
from analog.support.errors import InputError, collecting_warnings
from analog.support.names import counted
from analog.support.summary import Summary
from analog.support.tables import Table
from analog.support.tabulated import Answer

MOST_NOTES = 5
MOST_NAMED = 4
FAR_OFF = 2.5  # times the error that 95 of 100 builds stay within


class Evaluation(Answer):
    """`result` comes from the measurements, and `reference` from direct stiffness.

    `sound` is False when the board or the sheet is at fault. Then `causes` holds what to check, likeliest first,
    `suspects` the resistors among those, `out_of_line` the (deck, probe) of doubtful readings, and `findings` says it
    all in sentences. `missing` lists the readings still to be taken.

    `error` is the worst in a displacement, relative to the largest of its kind. It and `result` are None while any
    reading that they need is missing, or if a step shows no current.
    """

    def __init__(self, kit: AnyKit, volts: Array) -> None:
        problem = prepare(Frame.from_dict(kit.frame), None if isinstance(kit, Kit) else kit.case)
        super().__init__()
        self._kit, self._volts = kit, volts
        reference = solve_by_method(problem, "stiffness")
        readings: Sequence[Reading | DirectReading | StarReading] = kit.readings
        self.missing = [(reading.deck, reading.probe) for reading in compress(readings, np.isnan(volts))]
        self.reference = Result(problem, reference)
        if isinstance(kit, Kit):
            self.result = None if self.missing else _measured(kit, problem, volts)
        elif isinstance(kit, StarKit):
            self.result = worked_result(kit, problem, volts)
        else:
            self.result = shown_result(kit, problem, volts)
        self.error = displacement_error(self.result.raw.solution, reference) if self.result else None
        bench = bench_of(kit)
        self._unread = [reading.label for reading in compress(bench.readings, np.isnan(volts))]
        self.causes, self.out_of_line, self.findings = diagnose(bench, volts, self._alarm())
        self.sound = not self.findings
        resistors = (name for cause in self.causes if cause.kind in ("resistor", "swap") for name in cause.names)
        self.suspects = list(dict.fromkeys(resistors))

    @property
    def summary(self) -> Summary:
        """The verdict on the board and the sheet, what to check, and the largest results."""
        verdict, *others = self.findings or [self._all_clear()]
        notes = others[:MOST_NOTES]
        if self.missing:
            notes.append(self._still_to_measure())
        if not self.result:
            return Summary(verdict, self.warnings, notes, Table("", [], []))
        notes.append(
            f"The worst displacement is off by {self.error:.2%} of the largest; {SHARE} of 100 builds stay within"
            f" {self._kit.spread.worst:.2%}."
        )
        return Summary(verdict, self.warnings, notes, self.result.raw.largest_table())

    def _alarm(self) -> str:
        """What the results themselves say is wrong, if anything."""
        kit = self._kit
        if not self.result:
            return "" if self.missing else "There are no results, since the readings are not those of a working board."
        if isinstance(kit, Kit):
            count = far_outside(kit, self.reference.raw.solution, self.result.raw.solution)
            return f"The results are far outside their bands in {counted(count, 'place')}." if count else ""
        if self.error and self.error > FAR_OFF * kit.spread.worst + METER_SLACK:
            return "The results are far outside the error that the parts' tolerance allows."
        return ""

    def _still_to_measure(self) -> str:
        named = self._unread[:MOST_NAMED]
        if len(self.missing) > MOST_NAMED:
            named.append(f"and {len(self.missing) - MOST_NAMED} more")
        note = f"These are still to be measured: {'; '.join(named)}."
        return note if self.result else f"There are no results yet. {note}"

    def _all_clear(self) -> str:
        if not self.missing:
            return "Every reading is in line."
        total = len(self._kit.readings)
        return f"No fault shows so far, with {total - len(self.missing)} of the {total} readings taken."

    def content(self) -> dict[str, Any]:
        content = self.result.content() if self.result else {"method": METHOD, "cases": {}}
        return {"sound": self.sound, **content} | {
            "error": self.error,
            "expected_error": self._kit.spread.worst,
            "out_of_line": [{"deck": deck, "probe": probe} for deck, probe in self.out_of_line],
            "suspects": self.suspects,
            "causes": [{"kind": kind, "names": list(names), "text": text} for kind, names, text in self.causes],
            "findings": self.findings,
            "missing": [{"deck": deck, "probe": probe} for deck, probe in self.missing],
        }

    def tables(self) -> list[Table]:
        if not self.result:
            return []
        if isinstance(self._kit, StarKit):
            return [*worksheet_tables(self._kit, self._volts, self.reference.raw.solution), *self.result.tables()]
        if isinstance(self._kit, DirectKit):
            return [
                shown_table(self._kit, self.reference.raw.solution, self.result.raw.solution),
                *self.result.tables(),
            ]
        return list(measured_tables(self._kit, self.reference.raw.solution, self.result.raw.solution))


@collecting_warnings()
def evaluate_readings(kit: AnyKit, measured: Mapping[tuple[str, str], float]) -> Evaluation:
    """The verdict and the frame's results, from the measured volts by (deck, probe).

    A sheet that is partly filled is checked as far as it goes.
    """
    check_kit(kit)
    check_type(measured, Mapping, "read_sheet")
    keys = [(reading.deck, reading.probe) for reading in kit.readings]
    if not (taken := [key for key in keys if key in measured]):
        raise InputError(f"all {len(keys)} readings are still to be measured; fill in the sheet's measured column")
    for deck, probe in taken:
        check_range(measured[deck, probe], -np.inf, np.inf, f"{deck}, probe {probe},")
    return Evaluation(kit, np.array([measured.get(key, np.nan) for key in keys], dtype=float))


def _measured(kit: Kit, problem: Problem, volts: Array) -> Result | None:
    """The results of a whole sheet, if its readings could be those of some board with a current at every step."""
    supplies = volts[[reading.probe == SUPPLY for reading in kit.readings]]
    fed = volts[[reading.probe == reading.fed for reading in kit.readings]]
    if not all(map(is_credible_supply, supplies)) or np.abs(volts).max() > supplies.max():
        return None
    if not 0 < fed.min() <= fed.max() < supplies.max():
        return None
    estimator = ConductanceEstimator(kit.board, [(reading.fed, reading.probe) for reading in kit.readings])
    try:
        return Result(*AsBuilt(analogy_of(problem), kit.board).solve(estimator.conductances(volts)))
    except np.linalg.LinAlgError:
        return None
