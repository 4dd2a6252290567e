"""What is wrong with a board or its sheet, in sentences for the student."""

from typing import NamedTuple

import numpy as np

from analog.kits.diagnosis.bench import Bench
from analog.kits.diagnosis.candidates import Candidates
from analog.kits.diagnosis.causes import MOST_CAUSES, Cause, ranked_causes
from analog.kits.diagnosis.explanations import FaultSearch, is_beyond_doubt
from analog.kits.diagnosis.sheet import Sheet
from analog.kits.diagnosis.whole_sheet import range_causes, whole_sheet_causes
from analog.kits.parts.assembly import SUPPLY
from analog.kits.parts.meter import resolution
from analog.numerics.arrays import Array

BAND_MARGIN = 1.5  # a factor on the readings' bands
METER_SLACK = 0.015  # of a reading
LAST_DIGITS = 4  # by which a reading may be off, beside those
SUPPLY_DRIFT = 0.1  # a step's own reading of the supply is believed if it is this near to the sheet's
SAME_SUPPLY = 0.01  # one that is this near to the kit's leaves the expected readings as they are printed
LARGEST_VOLTS = 1e6  # beyond this, one misreading is as good as another
MOST_GUESSES = 3  # where something is wrong and no fault stands out
MOST_LISTED = 5

FOUND = "Fault found"
LIKELIEST = "Something is wrong. The likeliest cause"
UNEXPLAINED = "Something is wrong, and no few faults explain all of it. The likeliest cause"

Key = tuple[str, str]  # a reading's deck and probe


class Diagnosis(NamedTuple):
    causes: list[Cause]  # likeliest first
    out_of_line: list[Key]  # worst first
    findings: list[str]  # none if all is sound


def diagnose(bench: Bench, volts: Array, alarm: str = "") -> Diagnosis:
    """The faults behind the readings, of which those not yet taken are NaN.

    `alarm` is a finding from elsewhere that something is wrong: then even a faint suspicion is worth naming.
    """
    sheet = Sheet(bench, volts.clip(-LARGEST_VOLTS, LARGEST_VOLTS))
    candidates = Candidates(sheet)
    outliers = _outliers(sheet)
    if causes := whole_sheet_causes(candidates)[:MOST_CAUSES]:
        return Diagnosis(causes, list(outliers), _sentences(LIKELIEST, causes[:1], causes[1:]))

    search = FaultSearch(sheet.fitted, candidates.beside)
    too_coarse = range_causes(sheet)
    best, rivals_by_fault = search.best(is_suspected=bool(alarm))
    if not best.faults and best.fit.is_within() and (too_coarse or not alarm):
        return Diagnosis(too_coarse, [], [f"No part shows a fault, but {cause.text}." for cause in too_coarse])

    is_explained = bool(best.faults) and best.fit.is_within()
    if is_explained and all(fault.kind == "reading" for fault in best.faults):
        misread = [(fault.names[0], fault.names[1]) for fault in best.faults]
        outliers = {key: outliers.get(key, "") for key in misread}
    verdict = LIKELIEST if is_explained else UNEXPLAINED
    if is_beyond_doubt(best, rivals_by_fault) and not too_coarse:
        verdict = FOUND
    likeliest, alternatives = ranked_causes(sheet, rivals_by_fault or [search.with_one_more([])[:MOST_GUESSES]])
    findings = _sentences(verdict, likeliest, alternatives)
    findings += [f"Also: {cause.text}." for cause in too_coarse]
    if not is_explained:
        findings.append("Check the rails, and the jumpers and parts at the nodes that are out of line.")
    if alarm:
        findings.append(alarm)
    return Diagnosis(likeliest + alternatives + too_coarse, list(outliers), findings + _outlier_sentences(outliers))


def _sentences(verdict: str, likeliest: list[Cause], alternatives: list[Cause]) -> list[str]:
    """One for each cause."""
    sentences = [f"{verdict}: {cause.text}." for cause in likeliest[:1]]
    sentences += [f"Also: {cause.text}." for cause in likeliest[1:]]
    return sentences + [f"Or else: {cause.text}." for cause in alternatives]


def _outliers(sheet: Sheet) -> dict[Key, str]:
    """The readings well outside their bands, worst first, each with a sentence."""
    taken = list(zip(sheet.readings, sheet.volts, strict=True))
    scale_by_deck = {
        reading.deck: volts / reading.expected
        for reading, volts in taken
        if reading.probe == SUPPLY and abs(volts / reading.expected / sheet.scale - 1) < SUPPLY_DRIFT
    }
    outliers = []
    for reading, volts in taken:
        scale = scale_by_deck.get(reading.deck, sheet.scale)
        expected = scale * reading.expected
        digits = LAST_DIGITS * resolution(np.array(expected)) + sheet.digit
        excess = abs(volts - expected) / (BAND_MARGIN * scale * reading.band + METER_SLACK * abs(expected) + digits)
        if excess > 1:
            band = f" ± {reading.band:.2g}" if reading.band else ""
            printed = f"the instructions expect {round(reading.expected, 6) + 0.0:.4g}{band} V"
            at_supply = f", or {expected:.4g} V at your supply" if abs(scale - 1) > SAME_SUPPLY else ""
            sentence = f"In {reading.label} the meter read {volts + 0.0:.4g} V, where {printed}{at_supply}."
            outliers.append((excess, (reading.deck, reading.probe), sentence))
    return {key: sentence for _, key, sentence in sorted(outliers, reverse=True)}


def _outlier_sentences(outliers: dict[Key, str]) -> list[str]:
    sentences = [sentence for sentence in outliers.values() if sentence]
    if len(sentences) <= MOST_LISTED:
        return sentences
    return [*sentences[:MOST_LISTED], f"{len(sentences) - MOST_LISTED} more readings are out of line."]
