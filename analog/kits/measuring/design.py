"""Designing a measuring kit for a frame."""

from collections.abc import Iterator

import numpy as np

from analog.analysis.pipeline import Study, studying
from analog.frame.model.frame import Frame
from analog.kits.measuring.as_built import AsBuilt
from analog.kits.measuring.conductances import ConductanceEstimator
from analog.kits.measuring.kit import Board, Kit, Reading
from analog.kits.measuring.plan import incidence_of, plan
from analog.kits.measuring.scaling import scale, stocked
from analog.kits.measuring.tolerance import nominal_error, spread_of
from analog.kits.parts.assembly import SUPPLY
from analog.kits.specification import FORMAT_VERSION, KIT, TOO_ROUGH, checked_tolerance
from analog.solvers.circuit.analogy import analogy_of
from analog.spice.analyses.operating_point import operating_points
from analog.spice.deck import GROUND, Deck
from analog.support.errors import InputError, warn
from analog.support.progress import announce

CLOSENESS = (1e-2, 3e-3, 1e-3, 3e-4, 1e-4)  # tried in turn, until the stock values cost less than the next figure
GOOD_ENOUGH = 1e-3
MOST_RESISTORS = 400
MOST_READINGS = 1500


def design_kit(
    frame: Frame, *, supply: float = 10.0, series: str = "E96", tolerance: float | None = None, seed: int = 0
) -> Kit:
    """A kit for one bench supply of `supply` volts, one multimeter, and resistors of "E12", "E24" or "E96".

    `tolerance` is the parts', in per cent; by default the series' usual one. `seed` fixes the Monte Carlo builds.
    """
    tolerance = checked_tolerance(supply, series, tolerance, seed)
    with studying(frame, KIT) as study:
        return _designed(study, supply, series, tolerance, seed)


def _designed(study: Study, supply: float, series: str, tolerance: float, seed: int) -> Kit:
    frame = study.frame
    problem = study.problem
    if problem.structure.truss.all():
        raise InputError(
            "a truss has no joint that turns, so there is no network to measure; make a direct kit (--direct)"
        )
    if not (terminals := int(problem.structure.restraints.turning.sum())):
        raise InputError(
            "every joint is fixed or fully hinged, so there is no network to measure; make a direct kit (--direct)"
        )
    _check_count(terminals, MOST_RESISTORS, "resistors")
    analogy = analogy_of(problem)
    reference = study.solve("stiffness")
    if not reference.displacements.any():
        warn("the loads move no joint, so the kit will give only zeros; add a load that does")
    scaled = scale(analogy, supply, series)
    _check_count(len(scaled.wanted) + 1, MOST_RESISTORS, "resistors")
    announce("choosing stock values")
    for closeness in CLOSENESS:
        board = stocked(scaled, float(supply), series, float(tolerance), closeness)
        planned = plan(board)
        _check_count(len(planned), MOST_READINGS, "readings")
        _check_grounded(board, scaled.left_out)
        estimator = ConductanceEstimator(board, planned)
        built = AsBuilt(analogy, board)
        if nominal_error(estimator, built, reference) < GOOD_ENOUGH:
            break
    _check_count(len(board.resistors) + 1, MOST_RESISTORS, "resistors")
    spread, bands = spread_of(estimator, built, reference, seed)
    if spread.worst > TOO_ROUGH:
        warn(f"expect errors of up to {spread.worst:.0%} from this kit; use a finer series or a closer tolerance")
    return Kit(FORMAT_VERSION, frame.to_dict(), board, _readings(board, planned, bands.tolist()), spread)


def step_decks(kit: Kit) -> dict[str, str]:
    """By file name, the whole board during each step."""
    fed_by_deck = {reading.deck: reading.fed for reading in kit.readings}
    decks = _decks(kit.board, list(fed_by_deck.values()))
    title = kit.frame.get("title")
    heading = [f"Frame: {title}"] if title else []
    texts = {}
    for (name, fed), deck in zip(fed_by_deck.items(), decks, strict=True):
        notes = [*heading, f"The moving lead, from {kit.board.feed.name}, is at {fed}."]
        probes = [f"v({reading.probe})" for reading in kit.readings if reading.deck == name]
        texts[name] = deck.standalone("frame-analog: breadboard", notes, probes)
    return texts


def _decks(board: Board, feeds: list[str]) -> Iterator[Deck]:
    """The board with the moving lead at each of the nodes in turn."""
    networks = Deck()
    for branch in board.branches:
        networks.comment(branch.stands_for)
        for resistor in branch.resistors:
            networks.resistor(resistor.name.removeprefix("R"), *resistor.nodes, resistor.ohms)
    network_lines = networks.parts().split("\n")
    for fed in feeds:
        deck = Deck()
        deck.emf(SUPPLY, SUPPLY, GROUND, np.array([board.supply]))
        deck.resistor(board.feed.name.removeprefix("R"), SUPPLY, fed, board.feed.ohms)
        deck.verbatim(network_lines)
        yield deck


def _readings(board: Board, planned: list[tuple[str, str]], bands: list[float]) -> list[Reading]:
    feeds = list(dict.fromkeys(fed for fed, _ in planned))
    decks = {fed: f"step-{number:02}.cir" for number, fed in enumerate(feeds, start=1)}
    runs = operating_points([deck.parts() for deck in _decks(board, feeds)])
    volts = dict(zip(feeds, runs, strict=True))
    return [
        Reading(decks[fed], fed, probe, volts[fed][probe], band)
        for (fed, probe), band in zip(planned, bands, strict=True)
    ]


def _check_count(count: int, most: int, what: str) -> None:
    if count > most:
        raise InputError(
            f"the kit would need at least {count:,} {what}, and {most:,} is the limit; use a smaller frame"
        )


def _check_grounded(board: Board, left_out: list[str]) -> None:
    if np.linalg.matrix_rank(incidence_of(board)) < len(board.nodes):
        raise InputError(
            f"the kit would need too wide a range of values: {left_out[0]} would be above 1 MΩ, and a network would"
            " float without it; bring the stiffnesses closer"
        )
