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

BAND_MARGIN = 1.5  # a factor on the readings' bands
METER_SLACK = 0.015  # of a reading
LAST_DIGITS = 4  # by which a reading may be off, beside those
SUPPLY_DRIFT = 0.1  # a step's own reading of the supply is believed if it is this near to the sheet's
DEAD = 0.01  # of the expected reading
OPEN = 0.02  # a conductance below this share of the marked one is taken for none
LARGEST_VOLTS = 1e6  # beyond this, one misreading is as good as another
INDISTINGUISHABLE = 2.0  # in χ²: causes that fit as alike as this cannot be told apart
MOST_GUESSES = 3  # where something is wrong and no fault stands out
MOST_CAUSES = 5
MOST_LISTED = 5

Key = tuple[str, str]  # a reading's deck and probe


class Cause(NamedTuple):
    """`kind` is resistor, swap, jumper, rail, lead, prop, reading, meter or supply."""

    kind: str
    names: tuple[str, ...]  # the resistors, the jumpers (in format 1, nodes), the decks, or a deck and a probe or props
    text: str


class Diagnosis(NamedTuple):
    causes: list[Cause]  # likeliest first
    out_of_line: list[Key]  # worst first
    findings: list[str]  # none if all is sound


def diagnose(kit: Kit | DirectKit, volts: Array, alarm: str = "") -> Diagnosis:
    """The faults behind the readings, of which those not yet taken are NaN.

    `alarm` is a finding from elsewhere that something is wrong: then even a faint suspicion is worth naming.
    """
    volts = volts.clip(-LARGEST_VOLTS, LARGEST_VOLTS)
    sheet = MeasuringSheet(kit, volts) if isinstance(kit, Kit) else DirectSheet(kit, volts)
    outliers = _outliers(sheet)
    if causes := _whole_sheet_causes(sheet)[:MOST_CAUSES]:
        return Diagnosis(causes, list(outliers), _sentences(causes[:1], causes[1:], is_certain=True))

    search = FaultSearch(sheet.fitted, partial(candidates, sheet))
    best, rivals_by_fault = search.best()
    if not best.faults and best.fit.is_within() and not alarm:
        return Diagnosis([], [], [])

    is_certain = bool(best.faults) and best.fit.is_within()
    if is_certain and all(fault.kind == "reading" for fault in best.faults):
        misread = [(fault.names[0], fault.names[1]) for fault in best.faults]
        outliers = {key: outliers.get(key, "") for key in misread}
    if not best.faults:
        rivals_by_fault = [search.with_one_more([])[:MOST_GUESSES]]
    likeliest, alternatives = _ranked_causes(sheet, rivals_by_fault)
    findings = _sentences(likeliest, alternatives, is_certain)
    if alarm:
        findings.append(alarm)
    return Diagnosis(likeliest + alternatives, list(outliers), findings + _outlier_sentences(outliers))


def _sentences(likeliest: list[Cause], alternatives: list[Cause], is_certain: bool) -> list[str]:
    """One for each cause, between a caution and general advice if they are not certain."""
    verdict = "Fault found" if is_certain else "The likeliest cause"
    sentences = [f"{verdict}: {cause.text}." for cause in likeliest[:1]]
    sentences += [f"Also: {cause.text}." for cause in likeliest[1:]]
    sentences += [f"Or else: {cause.text}." for cause in alternatives]
    if is_certain:
        return sentences
    return [
        "Something is wrong, and no few faults explain it for certain.",
        *sentences,
        "Check the ground rails, and the jumpers and parts at the nodes that are out of line.",
    ]


def _ranked_causes(sheet: Sheet, rivals_by_fault: list[list[Explanation]]) -> tuple[list[Cause], list[Cause]]:
    """The likeliest cause of each fault; and the alternatives, with every second choice before any third."""
    causes_by_fault = [_distinct_causes(sheet, rivals) for rivals in rivals_by_fault]
    likeliest = [causes[0] for causes in causes_by_fault if causes]
    later_choices = zip_longest(*(causes[1:] for causes in causes_by_fault))
    alternatives = [cause for choices in later_choices for cause in choices if cause]
    return likeliest, alternatives[: MOST_CAUSES - len(likeliest)]


def _distinct_causes(sheet: Sheet, rivals: list[Explanation]) -> list[Cause]:
    """A direct kit's parts come in twos and fours that the meter cannot tell apart. Such a set is one cause."""
    if not isinstance(sheet, DirectSheet):
        return [_cause(sheet, rival) for rival in rivals]
    groups: list[list[Explanation]] = []
    for rival in rivals:
        if group := next((group for group in groups if _read_alike(group[0], rival)), None):
            group.append(rival)
        else:
            groups.append([rival])
    return [_joint_cause(sheet, group) for group in groups]


def _read_alike(first: Explanation, second: Explanation) -> bool:
    kind = first.faults[-1].kind
    if kind not in ("resistor", "jumper") or second.faults[-1].kind != kind:
        return False
    return abs(first.fit.misfit - second.fit.misfit) < INDISTINGUISHABLE


def _joint_cause(sheet: Sheet, group: list[Explanation]) -> Cause:
    """The first explanation's cause, which also names the others' parts."""
    cause = _cause(sheet, group[0])
    others = [explanation.faults[-1].names[0] for explanation in group[1:]]
    if not others:
        return cause
    text = f"{cause.text}; such a fault in {' or '.join(others)} would read the same"
    return Cause(cause.kind, (*cause.names, *others), text)


def _whole_sheet_causes(sheet: Sheet) -> list[Cause]:
    """The causes of a fault that spoils every reading alike."""
    expected = np.array([reading.expected for reading in sheet.readings])
    readable = np.abs(expected) > 1e-3
    dead_volts = DEAD * min(sheet.board.supply / 10, largest(expected[readable]))
    if largest(sheet.volts) < dead_volts:
        return _dead_board_causes(sheet, dead_volts)
    ratios = sheet.volts[readable] / expected[readable]
    if _most(ratios < -0.5):
        text = "the readings are negative, so the supply's leads or the meter's are the wrong way round"
        return [Cause("supply", (), text)]
    if _most(ratios > 200) and largest(sheet.volts) > 100:
        text = "the readings are far above any supply; if they are in millivolts, write mV after each"
        return [Cause("reading", (), text)]
    return []


def _most(mask: Array) -> bool:
    """Whether more than half of several are true."""
    return len(mask) > 1 and bool(np.mean(mask) > 0.5)


def _dead_board_causes(sheet: Sheet, dead_volts: float) -> list[Cause]:
    """The supply, and then each wiring error that would leave every reading below `dead_volts`."""
    causes = [Cause("supply", (), "the board is dead; check that the supply is on, and its leads and the meter's")]
    for fault in wiring_faults(sheet.wiring_errors):
        if largest(sheet.predicted([fault]).volts) < dead_volts:
            causes.append(Cause(fault.kind, fault.names, fault.advice))
    return causes


def _outliers(sheet: Sheet) -> dict[Key, str]:
    """The readings outside their bands, worst first, each with a sentence."""
    readings: Sequence[Reading | DirectReading] = sheet.readings
    taken = list(zip(readings, sheet.volts, strict=True))
    supply_by_deck = {
        reading.deck: volts
        for reading, volts in taken
        if reading.probe == SUPPLY and abs(volts / sheet.supply - 1) < SUPPLY_DRIFT
    }
    outliers = []
    for reading, volts in taken:
        scale = supply_by_deck.get(reading.deck, sheet.supply) / sheet.board.supply
        expected = scale * reading.expected
        last_digit = resolution(np.array(expected))
        allowed = BAND_MARGIN * scale * reading.band + METER_SLACK * abs(expected) + LAST_DIGITS * last_digit
        excess = abs(volts - expected) / allowed
        if excess > 1:
            shown = f"{reading.deck}, probe {reading.probe}, reads {volts:.4g} V"
            sentence = f"{shown}, where {expected:.4g} V ± {allowed:.2g} is expected."
            outliers.append((excess, (reading.deck, reading.probe), sentence))
    return {key: sentence for _, key, sentence in sorted(outliers, reverse=True)}


def _outlier_sentences(outliers: dict[Key, str]) -> list[str]:
    sentences = [sentence for sentence in outliers.values() if sentence]
    if len(sentences) <= MOST_LISTED:
        return sentences
    return [*sentences[:MOST_LISTED], f"{len(sentences) - MOST_LISTED} more readings are out of line."]


def _cause(sheet: Sheet, explanation: Explanation) -> Cause:
    """The explanation's last fault, in words."""
    fault = explanation.faults[-1]
    if fault.misread is not None:
        text = _misreading_text(sheet, fault.misread, explanation.fit.volts[fault.misread])
    elif fault.kind == "resistor":
        number = sheet.index[fault.names[0]]
        text = _wrong_resistor_text(sheet, number, explanation.fit.values[number])
    else:
        text = fault.advice
    return Cause(fault.kind, fault.names, text)


def _misreading_text(sheet: Sheet, number: int, predicted: float) -> str:
    reading = sheet.readings[number]
    written = sheet.volts[number]
    may_be_millivolts = written > 300 * abs(predicted) > 0
    advice = "if that is in millivolts, write mV after it" if may_be_millivolts else "read it again"
    mismatch = f"the rest call for {predicted:.4g} V, not {written:.4g} V"
    return f"{reading.deck}, probe {reading.probe}, is misread: {mismatch}; {advice}"


def _wrong_resistor_text(sheet: Sheet, number: int, siemens: float) -> str:
    part = sheet.parts[number]
    is_open = siemens * part.ohms < OPEN
    if is_open:
        state = "is missing, loose or far too large"
    else:
        state = f"acts like {ohms_text(1 / siemens)}, not {ohms_text(part.ohms)}"
    if isinstance(sheet, MeasuringSheet) and part is sheet.board.feed:
        if is_open:
            state += ", or the moving lead is loose, so that no current reaches the board"
        return f"{part.name} explains the sheet: the feed {state}"
    near, far = next(branch.nodes for branch in sheet.board.branches if part in branch.resistors)
    far_end = "the ground" if far == GROUND else far
    return f"{part.name} explains the sheet: between {near} and {far_end}, it {state}"
