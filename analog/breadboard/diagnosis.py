"""What is wrong with a filled sheet: readings that are out of line, and the resistor that would explain them."""

from typing import NamedTuple

import numpy as np

from analog.breadboard.kit import Branch, Kit
from analog.breadboard.measuring import Meter, resolution
from analog.breadboard.stock import ohms_text
from analog.numerics import Array
from analog.spice.deck import GROUND

METER_ERROR = 1e-3  # of a reading, beyond its last digit; an error common to all readings cancels
MARGIN = 1.5  # on the bands and the parts' tolerance
SIGMAS = 4.0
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
    suspects, verdict = _wrong_part(kit, meter, volts, noise, SIGMAS)
    if out_of_line and not suspects:  # something is wrong for sure, so fainter evidence will do
        suspects, verdict = _wrong_part(kit, meter, volts, noise, SIGMAS / 4)
    if out_of_line and not verdict:
        verdict = "No single resistor explains this: read those again, and check the jumpers."
    return Diagnosis(out_of_line, suspects, [verdict, *findings] if suspects else [*findings, *filter(None, [verdict])])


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


def _wrong_part(kit: Kit, meter: Meter, volts: Array, noise: Array, sigmas: float) -> tuple[list[str], str]:
    """The resistors of the one branch that is off by over `sigmas` standard errors, if the readings fit such a board."""
    board = kit.board
    ratios, errors, misfit = _fitted(meter, volts, noise)
    tolerance = MARGIN * board.tolerance / 100
    if misfit > SIGMAS:
        return [], ""
    common = np.exp(np.median(np.log(np.maximum(ratios, 1e-9))))  # the feed's error scales every branch alike
    alike = np.all(np.abs(ratios / common - 1) <= 2 * tolerance + SIGMAS * errors / common)
    if alike and abs(common - 1) > 2 * tolerance + 0.01:
        name, found, ohms = board.feed.name, ohms_text(board.feed.ohms * common), ohms_text(board.feed.ohms)
        return [name], f"{name}, the feed, explains the sheet: it acts like {found}, not {ohms}."
    off = np.flatnonzero(np.abs(ratios - 1) > 2 * tolerance + 0.01 + sigmas * errors)
    if len(off) != 1:
        return [], ""
    return _blame(board.branches[off[0]], ratios[off[0]], max(OPEN, 2 * errors[off[0]]), tolerance)


def _fitted(meter: Meter, volts: Array, noise: Array) -> tuple[Array, Array, float]:
    """Each branch's conductance over its nominal one, their errors, and the worst misfit in standard errors.

    With the voltages known, Kirchhoff's current law at every node is linear in the conductances.
    """
    nominal = np.array([branch.conductance() for branch in meter.board.branches])
    incidence, ohms = meter.incidence, meter.resistances(volts)
    table = meter.table(noise)
    unsure = np.nan_to_num(table[:-1]) / meter.currents(volts)
    unsure[: ohms.shape[1]] = np.maximum(unsure[: ohms.shape[1]], unsure[: ohms.shape[1]].T)
    leaks = np.einsum("kb,b,bf->kfb", incidence, nominal, incidence.T @ ohms)
    fed, ratios = np.eye(*ohms.shape), np.ones(len(nominal))
    for _ in range(2):  # the second time, weighted for the board as the first found it
        sigma = np.sqrt(((incidence * nominal * np.maximum(ratios, 1)) @ incidence.T) ** 2 @ unsure**2)
        sigma += fed * (table[-1] + np.diag(table)) / meter.board.feed.ohms / meter.currents(volts)
        rows = sigma > 0
        design, wanted = leaks[rows] / sigma[rows][:, None], fed[rows] / sigma[rows]
        covariance = np.linalg.inv(design.T @ design + 1e-8 * np.eye(len(nominal)))
        ratios = 1 + covariance @ design.T @ (wanted - design.sum(axis=1))
    return ratios, np.sqrt(np.abs(np.diag(covariance))), float(np.abs(design @ ratios - wanted).max())


def _blame(branch: Branch, ratio: float, unsure: float, tolerance: float) -> tuple[list[str], str]:
    """Which of a branch's resistors is likelier: the one that is missing, or off by a power of ten."""
    names, (near, far) = [part.name for part in branch.resistors], branch.nodes
    where = f"between {near} and {'the ground' if far == GROUND else far}"
    nominal, siemens = branch.conductance(), ratio * branch.conductance()
    if ratio < unsure:
        either = " or ".join(names)
        return names, f"{either} explains the sheet: it is missing or far too large, so that nothing lies {where}."
    oddness = {}
    for part in branch.resistors:
        own = 1 + (1 / siemens - 1 / nominal) / part.ohms if branch.in_series else 1 + (siemens - nominal) * part.ohms
        exponent = np.log10(max(own, 1e-9))
        oddness[part.name] = (
            abs(exponent - round(exponent)) + (round(exponent) == 0) if own > -tolerance - unsure else 9
        )
    names.sort(key=oddness.__getitem__)
    partner = f" (or {names[1]}, in {'series' if branch.in_series else 'parallel'} with it)" if names[1:] else ""
    return names, (
        f"{names[0]}{partner} explains the sheet: it is wrong or missing, for {ohms_text(1 / siemens)} lies {where}"
        f" in place of {ohms_text(1 / nominal)}."
    )
