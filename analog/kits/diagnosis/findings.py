"""What is wrong with a board or its sheet, in sentences for the student."""

from collections.abc import Sequence
from functools import partial
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from analog.kits.diagnosis.candidates import Sheet, candidates
from analog.kits.diagnosis.direct_sheet import DirectSheet
from analog.kits.diagnosis.explanations import Explanation, FaultSearch
from analog.kits.diagnosis.faults import wiring_faults
from analog.kits.diagnosis.measuring_sheet import MeasuringSheet
from analog.kits.direct.kit import DirectKit, DirectReading
from analog.kits.measuring.kit import Kit, Reading
from analog.kits.parts.assembly import SUPPLY
from analog.kits.parts.meter import resolution
from analog.kits.parts.resistors import ohms_text
from analog.numerics.arrays import Array, largest
from analog.spice.deck import GROUND

MARGIN = 1.5  # on the readings' bands
METER_SLACK = 0.015  # of a reading
DEAD = 0.01  # of the expected reading
OPEN = 0.02  # a conductance below this share of the marked one is taken for none
LARGEST_VOLTS = 1e6  # beyond this, one misreading is as good as another
TWINS = 2.0  # in χ²: causes that fit as alike as this cannot be told apart
MOST_CAUSES = 5
MOST_LISTED = 5


class Cause(NamedTuple):
    """`kind` is resistor, swap, jumper, rail, lead, prop, reading, meter or supply."""

    kind: str
    names: tuple[str, ...]  # the resistors, the jumpers (in format 1, nodes), the decks, or a deck and a probe or props
    text: str


class Diagnosis(NamedTuple):
    causes: list[Cause]  # likeliest first
    out_of_line: list[tuple[str, str]]  # each a deck and a probe, worst first
    findings: list[str]  # none if all is sound


def diagnose(kit: Kit | DirectKit, volts: Array, alarm: str = "") -> Diagnosis:
    """The faults behind the readings, of which those not yet taken are NaN.

    `alarm` is a finding from elsewhere that something is wrong: then even a faint suspicion is worth naming.
    """
    volts = volts.clip(-LARGEST_VOLTS, LARGEST_VOLTS)
    sheet = MeasuringSheet(kit, volts) if isinstance(kit, Kit) else DirectSheet(kit, volts)
    outliers = _outliers(sheet)
    if plain := _plain_to_see(sheet)[:MOST_CAUSES]:
        texts = [f"{'Or else' if rank else 'Fault found'}: {cause.text}." for rank, cause in enumerate(plain)]
        return Diagnosis(plain, list(outliers), texts)
    search = FaultSearch(sheet.fitted, partial(candidates, sheet))
    best, rivals = search.best()
    if not best.faults and best.fit.is_within() and not alarm:
        return Diagnosis([], [], [])
    sure = bool(best.faults) and best.fit.is_within()
    if sure and all(fault.kind == "reading" for fault in best.faults):
        outliers = {key: outliers.get(key, "") for key in ((each.names[0], each.names[1]) for each in best.faults)}
    rivals = rivals or [search.with_one_more([])[:3]]
    worded = [[_cause(sheet, each) for each in row] for row in rivals]
    if isinstance(sheet, DirectSheet):
        worded = [_with_twins_joined(row, own) for row, own in zip(rivals, worded, strict=True)]
    ranked = [(rank, each) for rank, row in enumerate(zip_longest(*worded)) for each in row if each]
    causes: list[Cause] = []
    findings: list[str] = []
    for rank, cause in ranked[:MOST_CAUSES]:
        causes.append(cause)
        opening = "Or else" if rank else "Also" if findings else "Fault found" if sure else "The likeliest cause"
        findings.append(f"{opening}: {cause.text}.")
    if not sure:
        findings.insert(0, "Something is wrong, and no few faults explain it for certain.")
        findings.append("Check the ground rails, and the jumpers and parts at the nodes that are out of line.")
    return Diagnosis(causes, list(outliers), [*findings, *filter(None, [alarm]), *_listed(outliers)])


def _with_twins_joined(rivals: list[Explanation], causes: list[Cause]) -> list[Cause]:
    """A direct kit's parts come in twos and fours that the meter cannot tell apart. Such a set is one cause."""
    alike: list[tuple[float, list[Cause]]] = []
    for rival, cause in zip(rivals, causes, strict=True):
        for misfit, group in alike if cause.kind in ("resistor", "jumper") else []:
            if cause.kind == group[0].kind and abs(rival.fit.misfit - misfit) < TWINS:
                group.append(cause)
                break
        else:
            alike.append((rival.fit.misfit, [cause]))
    joined = []
    for _, (first, *twins) in alike:
        others = [twin.names[0] for twin in twins]
        text = first.text + f"; such a fault in {' or '.join(others)} would read the same" * bool(others)
        joined.append(Cause(first.kind, (*first.names, *others), text))
    return joined


def _plain_to_see(sheet: Sheet) -> list[Cause]:
    """The causes of a fault that spoils every reading alike."""
    expected = np.array([reading.expected for reading in sheet.readings])
    clear = np.abs(expected) > 1e-3
    ratios, dead = sheet.volts[clear] / expected[clear], DEAD * min(sheet.board.supply / 10, largest(expected[clear]))
    if largest(sheet.volts) < dead:
        cuts = [fault for fault in wiring_faults(sheet.wiring_errors) if largest(sheet.predicted([fault]).volts) < dead]
        text = "the board is dead; check that the supply is on, and its leads and the meter's"
        return [Cause("supply", (), text), *(Cause(fault.kind, fault.names, fault.advice) for fault in cuts)]
    if len(ratios) > 1 and np.mean(ratios < -0.5) > 0.5:
        text = "the readings are negative, so the supply's leads or the meter's are the wrong way round"
        return [Cause("supply", (), text)]
    if len(ratios) > 1 and np.mean(ratios > 200) > 0.5 and largest(sheet.volts) > 100:
        text = "the readings are far above any supply; if they are in millivolts, write mV after each"
        return [Cause("reading", (), text)]
    return []


def _outliers(sheet: Sheet) -> dict[tuple[str, str], str]:
    """The readings outside their bands, worst first, each with a sentence."""
    readings: Sequence[Reading | DirectReading] = sheet.readings
    supplies = {each.deck: volts for each, volts in zip(readings, sheet.volts, strict=True) if each.probe == SUPPLY}
    outliers = []
    for reading, volts in zip(readings, sheet.volts, strict=True):
        supply = supplies.get(reading.deck, sheet.supply)
        scale = (supply if abs(supply / sheet.supply - 1) < 0.1 else sheet.supply) / sheet.board.supply
        expected = scale * reading.expected
        allowed = MARGIN * scale * reading.band + METER_SLACK * abs(expected) + 4 * resolution(np.array(expected))
        text = f"{reading.deck}, probe {reading.probe}, reads {volts:.4g} V, where {expected:.4g} V ± {allowed:.2g}"
        outliers.append((abs(volts - expected) / allowed, (reading.deck, reading.probe), f"{text} is expected."))
    return {key: text for excess, key, text in sorted(outliers, reverse=True) if excess > 1}


def _listed(outliers: dict[tuple[str, str], str]) -> list[str]:
    texts = list(filter(None, outliers.values()))
    more = [f"{len(texts) - MOST_LISTED} more readings are out of line."] * (len(texts) > MOST_LISTED)
    return texts[:MOST_LISTED] + more


def _cause(sheet: Sheet, explanation: Explanation) -> Cause:
    """The explanation's last fault, in words."""
    fault, fit = explanation.faults[-1], explanation.fit
    text = fault.advice
    if fault.misread is not None:
        read, right = sheet.volts[fault.misread], fit.volts[fault.misread]
        advice = "if that is in millivolts, write mV after it" if read > 300 * abs(right) > 0 else "read it again"
        deck, probe = fault.names
        text = f"{deck}, probe {probe}, is misread: the rest call for {right:.4g} V, not {read:.4g} V; {advice}"
    elif fault.kind == "resistor":
        number = sheet.index[fault.names[0]]
        text = _wrong_resistor(sheet, number, fit.values[number])
    return Cause(fault.kind, fault.names, text)


def _wrong_resistor(sheet: Sheet, number: int, siemens: float) -> str:
    part = sheet.parts[number]
    is_open = siemens * part.ohms < OPEN
    state = "is missing, loose or far too large" if is_open else f"acts like {ohms_text(1 / siemens)}"
    state += "" if is_open else f", not {ohms_text(part.ohms)}"
    if isinstance(sheet, MeasuringSheet) and part is sheet.board.feed:
        dead = ", or the moving lead is loose, so that no current reaches the board" * bool(is_open)
        return f"{part.name} explains the sheet: the feed {state}{dead}"
    near, far = next(branch.nodes for branch in sheet.board.branches if part in branch.resistors)
    return f"{part.name} explains the sheet: between {near} and {'the ground' if far == GROUND else far}, it {state}"
