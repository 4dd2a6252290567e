"""What is wrong with a filled sheet: readings that are out of line, and the resistor that would explain them."""

from typing import NamedTuple

import numpy as np

from analog.breadboard.fault import SIGMAS, Fault, likeliest_fault
from analog.breadboard.kit import Board, Branch, Kit, Resistor
from analog.breadboard.measuring import Meter, resolution
from analog.breadboard.stock import ohms_text
from analog.numerics import Array
from analog.spice.deck import GROUND

METER_ERROR = 1e-3  # of a reading, beyond its last digit; an error common to all readings cancels
MARGIN = 1.5  # on the bands
USUAL_MISTAKES = (1e-3, 0.01, 0.1, 10.0, 100.0, 1e9)  # factors on a resistor's value
OPEN = 0.02  # a conductance below this share of the nominal is taken for none
MOST_LISTED = 5


class Diagnosis(NamedTuple):
    out_of_line: list[int]  # readings, worst first
    suspects: list[str]  # resistors, likeliest first
    findings: list[str]


def diagnose(kit: Kit, meter: Meter, volts: Array) -> Diagnosis:
    """The sheet's faults, as sentences for the student."""
    expected = np.array([reading.expected for reading in kit.readings])
    supplies = meter.table(volts)[-1]
    expected *= np.median(supplies) / kit.board.supply  # any steady supply will do
    noise = METER_ERROR * np.abs(volts) + resolution(volts)
    allowed = MARGIN * np.array([reading.band for reading in kit.readings]) * np.median(supplies) / kit.board.supply
    allowed += SIGMAS * noise + 0.01 * expected
    excess = np.abs(volts - expected) / allowed
    out_of_line = [number for number in np.argsort(-excess).tolist() if excess[number] > 1]
    findings = [
        f"{_label(kit, k)} reads {volts[k]:.4g} V, where {expected[k]:.4g} V ± {allowed[k]:.2g} is expected."
        for k in out_of_line[:MOST_LISTED]
    ]
    if len(out_of_line) > MOST_LISTED:
        findings.append(f"{len(out_of_line) - MOST_LISTED} more readings are out of line.")
    if lopsided := _lopsided(kit, meter, volts, noise):
        return Diagnosis(out_of_line or list(lopsided[0]), [], findings or [_mismatch(kit, *lopsided[0])])
    fault = likeliest_fault(meter, volts, noise)
    if fault and fault.evidence > SIGMAS / (2 if out_of_line else 1):
        suspects, verdict = _blame(kit.board, fault)
        return Diagnosis(out_of_line, suspects, [verdict, *findings])
    advice = "No one resistor stands out as the cause: read those again, and check the jumpers and the parts there."
    return Diagnosis(out_of_line, [], [*findings, advice] if out_of_line else [])


def _label(kit: Kit, number: int) -> str:
    return f"{kit.readings[number].deck}, probe {kit.readings[number].probe},"


def _mismatch(kit: Kit, first: int, second: int) -> str:
    return f"{_label(kit, first)} and {_label(kit, second)} must give the same resistance and do not; read both again."


def _lopsided(kit: Kit, meter: Meter, volts: Array, noise: Array) -> list[tuple[int, int]]:
    """Pairs of readings that break reciprocity, worst first. No wrong resistor can do that."""
    count, currents = len(kit.board.terminals), meter.currents(volts)
    ohms, slack = (meter.table(values)[:count] / currents for values in (volts, noise))
    errors = meter.table(noise)
    slack += np.abs(ohms) * (errors[-1] + np.diag(errors)) / kit.board.feed.ohms / currents
    excess = np.nan_to_num(np.triu(np.abs(ohms - ohms.T) / (slack + slack.T))) / MARGIN
    numbers = meter.table(np.arange(len(volts)))
    worst_first = zip(*np.unravel_index(np.argsort(-excess, axis=None), excess.shape), strict=True)
    return [(int(numbers[i, j]), int(numbers[j, i])) for i, j in worst_first if excess[i, j] > 1]


def _blame(board: Board, fault: Fault) -> tuple[list[str], str]:
    """The suspects, likeliest first, and the verdict."""
    if fault.branch is None and fault.ratio < OPEN:
        return [board.feed.name], f"No current reaches the board: check the moving lead and {board.feed.name}."
    if fault.branch is None:
        name, found, ohms = board.feed.name, ohms_text(board.feed.ohms / fault.ratio), ohms_text(board.feed.ohms)
        return [name], f"{name}, the feed, explains the sheet: it acts like {found}, not {ohms}."
    branch = fault.branch
    names, (near, far) = [part.name for part in branch.resistors], branch.nodes
    where = f"between {near} and {'the ground' if far == GROUND else far}"
    if fault.ratio < max(OPEN, fault.error):
        either = " or ".join(names)
        return names, f"{either} explains the sheet: it is missing or far too large, so that nothing lies {where}."
    names = [part.name for part in sorted(branch.resistors, key=lambda part: _oddness(branch, part, fault))]
    partner = f" (or {names[1]}, in {'series' if branch.in_series else 'parallel'} with it)" if names[1:] else ""
    found, ohms = (ohms_text(1 / (ratio * branch.conductance())) for ratio in (fault.ratio, 1.0))
    verdict = f"explains the sheet: it is wrong or missing, for {found} lies {where} in place of {ohms}."
    return names, f"{names[0]}{partner} {verdict}"


def _oddness(branch: Branch, part: Resistor, fault: Fault) -> float:
    """How far the nearest usual mistake in this part, a power of ten or a gap, is from explaining the branch."""
    ratios = [
        branch.conductance([each.ohms * (factor if each is part else 1) for each in branch.resistors])
        for factor in USUAL_MISTAKES
    ]
    return float(np.abs(np.log(np.array(ratios) / (branch.conductance() * fault.ratio))).min())
