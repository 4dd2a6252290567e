"""The accuracy to expect: many builds with parts drawn from their tolerance, each simulated in ngspice."""

import numpy as np
from scipy import sparse

from analog.frame.problem.solution import Solution
from analog.kits.measuring.as_built import AsBuilt
from analog.kits.measuring.conductances import ConductanceEstimator
from analog.kits.measuring.kit import Board, Spread
from analog.kits.measuring.plan import incidence_of
from analog.kits.parts.assembly import SUPPLY
from analog.kits.parts.meter import METER_OHMS, displayed
from analog.kits.specification import BUILDS, FAINT, KEY_PARTS, SHARE
from analog.numerics.arrays import Array, largest
from analog.spice.resistors import ResistorNetworks
from analog.support.progress import announce

NODES_TO_A_RUN = 600
PARTS_FOR_A_VALUE = 3
NUDGE = 1e-3  # of a resistor's value, to find its effect


def simulate_builds(board: Board, factors: Array) -> Array:
    """Each build's resistance matrix. `factors` multiplies the resistors' values, and is shaped (builds, resistors)."""
    siemens = _conductances(board, factors)
    incidence = sparse.kron(sparse.eye_array(len(factors)), incidence_of(board), format="csr")
    incidence.eliminate_zeros()
    conductance = incidence @ sparse.diags_array(siemens.ravel()) @ incidence.T
    # Separate networks do not feel each other, so each column of currents feeds one node in every one of them.
    index = {node: number for number, node in enumerate(board.nodes)}
    place, network = np.zeros((2, len(index)), dtype=int)
    for number, nodes in enumerate(board.networks()):
        own = [index[node] for node in nodes]
        place[own] = np.arange(len(own))
        network[own] = number
    currents = np.eye(place.max() + 1)[place]
    builds = np.arange(conductance.shape[0]).reshape(len(factors), -1)
    runs = np.array_split(builds, min(len(builds), builds.size // NODES_TO_A_RUN + 1))
    networks = ResistorNetworks(conductance, [run.ravel() for run in runs])
    volts = networks.voltages(np.tile(currents, (len(factors), 1)))
    same_network = network[:, None] == network
    return volts.reshape(len(factors), *currents.shape)[..., place] * same_network


def nominal_error(estimator: ConductanceEstimator, frame: AsBuilt, reference: Solution) -> float:
    """What the stock values alone cost."""
    board = estimator.board
    (ohms,) = simulate_builds(board, np.ones((1, len(board.resistors))))
    _, solution = frame.solve(estimator.conductances(_volts(estimator, ohms, board.feed.ohms)))
    return displacement_error(solution, reference)


def displacement_error(solution: Solution, reference: Solution) -> float:
    """The worst error of a translation or a rotation, relative to the largest of its kind in its case."""
    lever = np.array([reference.structure.size, 1.0])[:, None]
    shape = (len(reference.displacements), 2, 3, -1)
    sizes = largest(reference.displacements.reshape(shape), (0, 2)) / lever
    sizes = np.where(sizes > FAINT * sizes.max(axis=0), sizes, sizes.max(axis=0)) * lever
    errors = largest((solution.displacements - reference.displacements).reshape(shape), (0, 2))
    return float(np.divide(errors, sizes, out=np.zeros_like(errors), where=sizes > 0).max())


def spread_of(estimator: ConductanceEstimator, frame: AsBuilt, reference: Solution, seed: int) -> tuple[Spread, Array]:
    """The results' spread, and how far each reading deviates in any build."""
    announce(f"simulating {BUILDS} builds")
    board = estimator.board
    parts = len(estimator.board.resistors)
    drawn = 1 + board.tolerance / 100 * np.random.default_rng(seed).uniform(-1, 1, (BUILDS, parts + 1))
    factors = np.vstack([np.ones(parts + 1), drawn])
    builds = zip(simulate_builds(board, factors[:, 1:]), factors[:, 0] * board.feed.ohms, strict=True)
    exact, *volts = (_volts(estimator, ohms, feed) for ohms, feed in builds)
    shown = displayed(np.array(volts))
    solutions = [frame.solve(estimator.conductances(each))[1] for each in shown]

    def band(quantity: str) -> list[list[list[float]]]:
        errors = [np.abs(getattr(solution, quantity) - getattr(reference, quantity)) for solution in solutions]
        return np.percentile(errors, SHARE, axis=0).tolist()

    nudged = _conductances(board, 1 + NUDGE * np.eye(parts + 1, parts, k=-1))
    nudged[0] *= 1 + NUDGE  # the feed comes first
    nominal, *changed = (frame.solve(estimator.calibrated(siemens))[1] for siemens in (estimator.marked, *nudged))
    names = np.array([resistor.name for resistor in (board.feed, *board.resistors)])

    def movers(quantity: str) -> list[list[list[list[str]]]]:
        effects = np.abs([getattr(solution, quantity) - getattr(nominal, quantity) for solution in changed])
        return np.moveaxis(names[_ranked(effects)[:PARTS_FOR_A_VALUE]], 0, -1).tolist()

    overall_effects = np.array([displacement_error(solution, nominal) for solution in changed])
    spread = Spread(
        reference.structure.nodes,
        list(reference.structure.member_index),
        reference.loading.names,
        band("displacements"),
        band("end_forces"),
        band("reactions"),
        movers("displacements"),
        movers("end_forces"),
        worst=float(np.percentile([displacement_error(solution, reference) for solution in solutions], SHARE)),
        nominal=nominal_error(estimator, frame, reference),
        key_parts=names[_ranked(overall_effects)[:KEY_PARTS]].tolist(),
    )
    return spread, largest(shown - exact, 0)


def _ranked(effects: Array) -> Array:
    """The order of the first axis, largest first; effects that differ only by round-off keep their own order."""
    return np.argsort(-effects.astype(np.float32), axis=0, kind="stable")


def _conductances(board: Board, factors: Array) -> Array:
    """Shaped (builds, branches)."""
    values = iter(factors.T)
    return np.transpose(
        [each.conductance([part.ohms * next(values) for part in each.resistors]) for each in board.branches]
    )


def _volts(estimator: ConductanceEstimator, ohms: Array, feed_ohms: float) -> Array:
    """What a meter of 10 MΩ reads on a board with the given resistance matrix."""
    index = {node: number for number, node in enumerate([*estimator.board.nodes, SUPPLY])}
    fed, probe = np.array([[index[node] for node in reading] for reading in estimator.readings]).T
    ohms = np.pad(ohms, (0, 1))
    loop = feed_ohms + ohms[fed, fed]
    source = ohms[probe, probe] - ohms[probe, fed] ** 2 / loop
    share_of_supply = ohms[probe, fed] / loop / (1 + source / METER_OHMS)
    return estimator.board.supply * np.where(probe == index[SUPPLY], 1, share_of_supply)
