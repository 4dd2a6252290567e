"""Designing a direct kit for a frame."""

import numpy as np

from analog.analysis.pipeline import Study, studying
from analog.frame.model.frame import Frame
from analog.frame.model.schema import DIRECTIONS
from analog.frame.structure.structure import Structure
from analog.kits.direct.chip import LEAST_SUPPLY, LT1014
from analog.kits.direct.choosing import MOST_AMPLIFIERS, MOST_RESISTORS, Estimate, best_board, largest_of_each_kind
from analog.kits.direct.equations import Equations, equations_of
from analog.kits.direct.kit import FREE, PROPPED, DirectBoard, DirectKit, DirectReading, DirectSpread, Unknown
from analog.kits.direct.linear import links_of, response
from analog.kits.direct.simulating import (
    Simulated,
    board_deck,
    drawn_builds,
    exact_build,
    power_on_deck,
    settling_time,
    simulate_builds,
)
from analog.kits.parts.assembly import SUPPLY
from analog.kits.parts.meter import METER_OHMS, displayed
from analog.kits.specification import (
    BUILDS,
    FORMAT_VERSION,
    KEY_PARTS,
    KIT,
    SHARE,
    TOO_ROUGH,
    checked_tolerance,
    for_one_case,
)
from analog.numerics.arrays import Array, largest
from analog.solvers.circuit.analogy import analogy_of
from analog.support.errors import ConvergenceError, InputError, warn
from analog.support.progress import announce

PROPPED_BUILDS = 60
MOST_UNKNOWNS = 60
MARGINS = (1.2, 1.6, 2.0)  # factors on the op-amps' headroom and load; the next is tried if a build saturates
CLEAR = 0.05  # volts: a simulated output that is nearer to its limit counts as saturated
SUPPLIES = (LEAST_SUPPLY, 10.0, 20.0)  # those that a refusal may advise


def design_direct_kit(
    frame: Frame,
    case: str | None = None,
    *,
    supply: float = 10.0,
    series: str = "E96",
    tolerance: float | None = None,
    seed: int = 0,
) -> DirectKit:
    """A kit with one `case` wired in, whose voltages times round scales are the sways and the rotations.

    The case is by default the first combination, or the first case if there is none. The options are `design_kit`'s.
    """
    tolerance = checked_tolerance(supply, series, tolerance, seed)
    with studying(frame, KIT) as study:
        return _designed(for_one_case(study, case), supply, series, tolerance, seed)


def _designed(study: Study, supply: float, series: str, tolerance: float, seed: int) -> DirectKit:
    frame = study.frame
    problem = study.problem
    (case,) = problem.loading.names
    reference = study.solve("stiffness")
    analogy = analogy_of(problem)
    _check_count(len(analogy.terminals) + len(analogy.sways.props), MOST_UNKNOWNS, "rotations and sways")
    equations = equations_of(analogy)
    if not equations.rows.size:
        raise InputError(
            f"case {case!r} turns no joint and moves no sway, so the meter would show nothing; choose another"
        )
    if (found := _unsaturated(equations, float(supply), series, tolerance, seed)) is None:
        raise InputError(_refusal(equations, supply, series, tolerance, seed))
    board, volts = found
    true = (problem.structure.restraints.axes @ reference.displacements).ravel()[equations.freedoms]
    sizes = largest_of_each_kind(true, equations.is_sway, problem.structure.size)
    spread = _spread(board, volts[FREE], true, sizes)
    if spread.worst > TOO_ROUGH:
        warn(
            f"expect errors of up to {spread.worst:.0%} from this kit; {_remedy_for_error(board, spread.worst, sizes)}"
        )
    readings = [
        reading for deck, found in volts.items() for reading in _readings(problem.structure, board, deck, found)
    ]
    return DirectKit(FORMAT_VERSION, "direct", frame.to_dict(), case, board, readings, spread)


def _unsaturated(
    equations: Equations, supply: float, series: str, tolerance: float, seed: int
) -> tuple[DirectBoard, dict[str, Array]] | None:
    """A board whose op-amps follow in every simulated build, and by deck the readings of those builds."""
    for margin in MARGINS:
        announce("choosing the circuit")
        if (board := best_board(equations, supply, series, tolerance, margin)) is None:
            break
        _check_count(len(board.resistors), MOST_RESISTORS, "resistors")
        announce(f"simulating {BUILDS} builds")
        try:
            steps = _simulated_steps(board, seed)
        except ConvergenceError:
            if board.amplifiers and tolerance > 1:
                break  # some build is so far out that its loop runs away
            raise
        if not board.amplifiers or all(step.swing.fits(supply, LT1014.headroom + CLEAR) for step in steps.values()):
            return board, {deck: step.volts for deck, step in steps.items()}
    return None


def _simulated_steps(board: DirectBoard, seed: int) -> dict[str, Simulated]:
    """By deck: the exact build, and then the drawn ones."""
    builds = [exact_build(board), *drawn_builds(board, BUILDS, seed)]
    steps = {FREE: simulate_builds(board, builds, propped=False)}
    if board.props and len(board.props) < len(board.unknowns):
        return {PROPPED: simulate_builds(board, builds[:PROPPED_BUILDS], propped=True)} | steps
    return steps


def _refusal(equations: Equations, supply: float, series: str, tolerance: float, seed: int) -> str:
    """Why there is no board. A supply or a tolerance is advised only if it gives a board."""

    def exists(volts: float, per_cent: float) -> bool:
        return _unsaturated(equations, volts, series, per_cent, seed) is not None

    saturates = f"an op-amp would saturate at {supply:g} V with {tolerance:g} % parts"
    if supply >= LEAST_SUPPLY and tolerance > 1 and exists(supply, 1.0):
        return f"{saturates}; use --tolerance 1, or leave out --direct"
    if higher := next((volts for volts in SUPPLIES if volts > supply and exists(volts, tolerance)), None):
        cause = saturates if supply >= LEAST_SUPPLY else f"this frame needs op-amps, and {supply:g} V is too little"
        return f"{cause}; raise the supply to {higher:g} V, or leave out --direct"
    if lower := next((volts for volts in SUPPLIES[::-1] if volts < supply and exists(volts, tolerance)), None):
        return f"at {supply:g} V a part would be overloaded; lower the supply to {lower:g} V, or leave out --direct"
    return (
        f"no direct kit of at most {MOST_RESISTORS} resistors and {MOST_AMPLIFIERS} op-amps solves this frame;"
        " use a smaller frame, or leave out --direct"
    )


def _remedy_for_error(board: DirectBoard, worst: float, sizes: Array) -> str:
    """A closer tolerance is advised only where the resistors cause most of the error."""
    slopes = response(*links_of(board), board.amplifiers, [], [(u.probe, u.against) for u in board.unknowns])
    by_value = board.supply * slopes.by_conductance * ([each.scale for each in board.unknowns] / sizes)[:, None]
    if Estimate(np.zeros(len(sizes)), by_value).likely(board.tolerance / 100) > worst / 2:
        return "use a closer tolerance, or leave out --direct"
    return "its readings are too faint for closer resistors to help, so leave out --direct"


def direct_decks(kit: DirectKit) -> dict[str, str]:
    """By file name, the whole board during each step."""
    decks = {}
    title = kit.frame.get("title")
    for name in dict.fromkeys(reading.deck for reading in kit.readings):
        step = (
            "Every prop is fitted: this is stage one." if name == PROPPED else "No prop is fitted: this is the answer."
        )
        notes = [*([f"Frame: {title}"] if title else []), f"Case {kit.case!r}. {step}"]
        nodes = (node for each in kit.readings if each.deck == name for node in (each.probe, each.against) if node)
        printed = [f"v({node})" for node in dict.fromkeys(nodes)]
        decks[name] = board_deck(kit.board, name == PROPPED).standalone("frame-analog: direct kit", notes, printed)
    return decks


def power_on_text(kit: DirectKit) -> str:
    """The deck that follows a board of op-amps from power-on, and prints its readings as they settle."""
    seconds = 4 * (kit.spread.settling_time or 0.0)
    printed = " ".join(f"v({each.probe},{each.against})" for each in kit.board.unknowns)
    notes = ["The supply is switched on with no prop fitted. Each node has a stray capacitance to the ground."]
    analysis = f"tran {seconds / 100:.3g} {seconds:.3g} uic"
    return power_on_deck(kit.board).standalone("frame-analog: power-on", notes, [printed], analysis=analysis)


def _spread(board: DirectBoard, volts: Array, true: Array, sizes: Array) -> DirectSpread:
    """`volts` are the exact build's and then the drawn ones'."""
    scales = np.array([each.scale for each in board.unknowns])
    pairs = [(u.probe, u.against) for u in board.unknowns]
    links, siemens = links_of(board)
    unloaded = response(links, siemens, board.amplifiers, [], pairs)
    with_meter = [
        response([*links, pair], np.append(siemens, 1 / METER_OHMS), board.amplifiers, [], [pair]).volts[0]
        for pair in pairs
    ]
    shown = volts[1:] + board.supply * (with_meter - unloaded.volts)
    shown = displayed(shown)
    effects = largest(unloaded.by_conductance * (scales / sizes)[:, None], 0).astype(np.float32)
    return DirectSpread(
        worst=float(np.percentile(largest((shown * scales - true) / sizes, 1), SHARE)),
        nominal=float(largest((volts[0] * scales - true) / sizes)),
        key_parts=[board.resistors[k].name for k in np.argsort(-effects, kind="stable")[:KEY_PARTS]],
        settling_time=settling_time(board, volts[0]) if board.amplifiers else None,
    )


def _readings(structure: Structure, board: DirectBoard, deck: str, volts: Array) -> list[DirectReading]:
    readings = [DirectReading(deck, SUPPLY, "", "", None, board.supply, 0.0)]
    for each, expected, band in zip(
        board.unknowns, volts[0].tolist(), largest(volts - volts[0], 0).tolist(), strict=True
    ):
        if deck == FREE:
            readings.append(
                DirectReading(deck, each.probe, each.against, _quantity(structure, each), each.scale, expected, band)
            )
        elif not each.is_sway:
            readings.append(DirectReading(deck, each.probe, each.against, "", None, expected, band))
    return readings


def _quantity(structure: Structure, unknown: Unknown) -> str:
    own = DIRECTIONS.index(unknown.direction)
    is_global = structure.restraints.axes[structure.node_index[unknown.joint], own, own] == 1
    prime = "" if is_global else "′"
    return f"{unknown.joint} {unknown.direction}{prime}"


def _check_count(count: int, most: int, what: str) -> None:
    if count > most:
        raise InputError(f"a direct kit would need {count:,} {what}, and {most} is the limit; use a smaller frame")
