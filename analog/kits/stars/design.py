"""Designing a star kit for a frame."""

from dataclasses import replace

import msgspec
import numpy as np

from analog.analysis.pipeline import Study, studying
from analog.frame.model.frame import Frame
from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.kits.measuring.tolerance import displacement_error
from analog.kits.specification import BUILDS, FAINT, FORMAT_VERSION, KIT, SHARE, TOO_ROUGH, checked_parts, for_one_case
from analog.kits.stars.circuit import star_circuit
from analog.kits.stars.kit import StarKit, StarReading, StarSpread, Worksheet
from analog.kits.stars.scaling import scaled
from analog.kits.stars.simulating import simulate_builds
from analog.kits.stars.worksheet import displacements_of, sums_of, true_totals
from analog.numerics.arrays import Array, largest
from analog.solvers.circuit.sways import find_sways
from analog.spice.deck import GROUND
from analog.support.errors import InputError, warn
from analog.support.progress import announce

MOST_MEMBERS = 400
MOST_RESISTORS = 400
MOST_SWAYS = 20
MOST_READINGS = 1500


def design_star_kit(
    frame: Frame, case: str | None = None, *, series: str = "E96", tolerance: float | None = None, seed: int = 0
) -> StarKit:
    """A kit of the 1961 circuit for one `case`: stars of stock resistors, with AA cells across trimmers for its EMFs.

    The case is by default the first combination, or the first case if there is none. The options are `design_kit`'s.
    """
    tolerance = checked_parts(series, tolerance, seed)
    with studying(frame, KIT) as study:
        return _designed(for_one_case(study, case), series, tolerance, seed)


def _designed(study: Study, series: str, tolerance: float, seed: int) -> StarKit:
    problem = study.problem
    (case,) = problem.loading.names
    _check_count(len(problem.structure.bars), MOST_MEMBERS, "members")
    reference = study.solve("stiffness")
    circuit = star_circuit(problem)
    _check_count(len(circuit.sways), MOST_SWAYS, "sways")
    board, steps, gauges, scales = scaled(circuit, series, tolerance)
    if problem.structure.truss.all():
        raise InputError("a truss has no bent member, and so no star; make a direct kit (--direct)")
    if not steps:
        raise InputError(f"case {case!r} bends and twists no member, so the meter would show nothing; choose another")
    _check_count(len(board.resistors), MOST_RESISTORS, "resistors")
    _check_count(len(scales), MOST_READINGS, "readings")

    announce(f"simulating {BUILDS} builds")
    read = [(step, [gauge for gauge in gauges if gauge.network == step.network]) for step in steps]
    pairs = [(step, [(each.probe, each.against or GROUND) for each in own]) for step, own in read]
    volts = np.round(simulate_builds(board, pairs, BUILDS, seed), 12) + 0.0  # without ngspice's round-off
    planned = [(step.deck, gauge) for step, own in read for gauge in own]
    readings = [
        StarReading(deck, gauge.probe, gauge.against, scales[deck, gauge.probe], expected, band)
        for (deck, gauge), expected, band in zip(
            planned, volts[0].tolist(), largest(volts - volts[0], 0).tolist(), strict=True
        )
    ]
    worksheet = Worksheet(circuit.sways, gauges, circuit.constants.tolist())
    unmeasured = StarSpread(0.0, 0.0, 0.0)
    kit = StarKit(FORMAT_VERSION, "stars", study.frame.to_dict(), case, board, steps, worksheet, readings, unmeasured)
    spread = _spread(kit, problem, reference, volts)
    if (worst := max(spread.worst, spread.moments)) > TOO_ROUGH:
        warn(f"expect errors of up to {worst:.0%} from this kit; use a closer tolerance, or another kind of kit")
    return msgspec.structs.replace(kit, spread=spread)


def _spread(kit: StarKit, problem: Problem, reference: Solution, volts: Array) -> StarSpread:
    """`volts` are the exact build's and then the drawn ones'."""
    sums = sums_of(kit, volts)
    displacements = displacements_of(kit, problem, find_sways(problem), sums)
    nominal, *errors = (
        displacement_error(replace(reference, displacements=displacements[..., [build]]), reference)
        for build in range(len(volts))
    )
    is_moment = np.array([gauge.is_moment for gauge in kit.worksheet.gauges])
    true = true_totals(kit, reference)[is_moment]
    size = largest(true)
    if size < FAINT * reference.largest_moment[0]:  # as in a simple beam, whose ends carry none
        size = reference.largest_moment[0]
    moments = largest(sums.totals[1:, is_moment] - true, 1) / size if size > reference.round_off[0] else [0.0]
    return StarSpread(float(np.percentile(errors, SHARE)), float(np.percentile(moments, SHARE)), nominal)


def _check_count(count: int, most: int, what: str) -> None:
    if count > most:
        raise InputError(f"a star kit would have {count:,} {what}, and {most:,} is the limit; use a smaller frame")
