"""Collapse by the analog: the closed loop, with one more node and a current limiter wherever a hinge may form.

That node's voltage is the hinge's turn, and its limiter's current is the moment there. With v the closed loop's
voltages and λ the load factor,

    loop·v − coupling·flows = λ·loads
    −couplingᵀ·v + relief·flows + usage = λ·held        where |usage| ≤ 1, and a site flows only at ±1

Under a spread load the place of a hinge is not known beforehand. Its node is moved to where the last run's moment
peaked, until no moment passes its capacity.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
from scipy import sparse

from analog.frame.model.schema import DIRECTIONS
from analog.numerics.arrays import Array, Sparse, largest, scatter
from analog.numerics.geometry import ROUND_OFF
from analog.solvers.circuit.analogy import Analogy, analogy_of, to_joint_axes
from analog.solvers.circuit.closed_loop import loop_conductance
from analog.solvers.circuit.sways import sway_names
from analog.solvers.plastic.history import History, Onset, joined
from analog.solvers.plastic.yield_sites import FORCES, Sites
from analog.spice.analyses.limit_sweep import DURATIONS, LimitedNetwork, Sweep
from analog.spice.nodal import node_scales
from analog.support.errors import ConvergenceError

OVERLOAD = 2e-5  # how far a moment between two sites may pass its capacity; the factor is at most that much too high
AT_THE_LIMIT = 1 - 1e-7
BACKFLOW = 1e-5  # of a mechanism's flow: the most that may run against the moments
LAST_SECONDS = 3.0  # a sweep with no sound point this near its end has failed
MOST_RUNS = 25
MOST_MOVES = 5  # after so many runs, old sites are kept beside the new, which cannot go round in circles
MOST_STALLS = 3  # even a sweep that stalls is of use, as it shows where a site belongs
STALLED = "ngspice did not converge as the hinges formed"


class Circuit(NamedTuple):
    network: LimitedNetwork
    units: Array  # (nodes,): the rotation, sway or flow for one volt


class Simulated(NamedTuple):
    history: History
    seconds: float  # of the sweep, to the history's end


def collapse_by_limiters(onset: Onset) -> History:
    """The history from ngspice's voltages. `onset` must be the closed loop's own."""
    analogy, stretches = analogy_of(onset.problem), onset.stretches
    first = np.abs(onset.usages) * onset.factor >= AT_THE_LIMIT
    kept = (onset.peaks[0][first], onset.peaks[1][first])
    middles = np.setdiff1d(np.flatnonzero(stretches.bowed), onset.peaks[0])
    inner, fractions = joined(onset.peaks, (middles, np.full(len(middles), 0.5)))
    seconds, stalls = 0.0, 0
    for run in range(MOST_RUNS):
        found = _simulate(onset, analogy, stretches.sites(*joined(kept, (inner, fractions))), seconds)
        seconds = found.seconds
        peaked, at, over = _last_peaks(onset, found.history)
        if found.history.collapse is None and seconds < DURATIONS[-1] - LAST_SECONDS:
            stalls += 1
            if stalls > MOST_STALLS or not over.any():
                raise ConvergenceError(STALLED)
        if not over.any():
            return found.history
        moved = np.isin(peaked, peaked[over])
        stays = ~np.isin(inner, peaked[over]) | (run >= MOST_MOVES)
        inner, fractions = joined((inner[stays], fractions[stays]), (peaked[moved], at[moved]))
    raise ConvergenceError(f"the hinges within spans still moved after {MOST_RUNS} runs")


def _simulate(onset: Onset, analogy: Analogy, sites: Sites, at_least: float) -> Simulated:
    """The history with one set of sites."""
    circuit = _circuit(onset, analogy, sites)
    sweep, share = _sweep_to_collapse(circuit.network, at_least)
    factors = onset.factor * np.append(0.0, sweep.shares)
    states = np.pad(circuit.units[:, None] * sweep.voltages, ((0, 0), (1, 0)))
    loop, flows = np.split(states, [-len(sites.member)])
    moved = (_loop_shapes(analogy) @ loop + analogy.sways.imposed * factors).reshape(-1, 6, len(factors))
    displacements = onset.problem.structure.restraints.axes.mT @ moved
    formed, senses = _first_yields(factors, np.pad(sweep.currents / circuit.network.limits[:, None], ((0, 0), (1, 0))))
    seconds = float(sweep.times[-1])
    collapse = None if share is None else share * onset.factor
    deck = partial(circuit.network.standalone, seconds=seconds)
    return Simulated(History(sites, formed, senses, factors, displacements, flows, collapse, deck=deck), seconds)


def _sweep_to_collapse(network: LimitedNetwork, at_least: float) -> tuple[Sweep, float | None]:
    """The sweep to a mechanism's first step, and the collapse factor over the first hinge's; or None if it has none.

    That is the work of the limiters in this step over the work of the loads, in which the leaks have no part.
    """
    for seconds in (duration for duration in DURATIONS if duration >= at_least):
        sweep = network.sweep(seconds)
        if (steps := np.flatnonzero(_is_mechanism(network, sweep))).size:
            change = sweep.voltages[:, steps[0] + 1] - sweep.voltages[:, steps[0]]
            absorbed = network.limits @ np.abs(change[-len(network.limits) :])
            return sweep.first(steps[0] + 2), float(absorbed / (network.fed @ change))
        if largest(sweep.times) < seconds - LAST_SECONDS:
            break
    if len(sweep.times) < 3:
        raise ConvergenceError(STALLED)
    return sweep, None


def _circuit(onset: Onset, analogy: Analogy, sites: Sites) -> Circuit:
    """The equations above, scaled so that the diagonal is near 1 and the first hinge limits about 1 A."""
    loop = loop_conductance(analogy)
    coupling, relief, held = _hinge_terms(analogy, sites)
    scales = np.concatenate([node_scales(loop), node_scales(sparse.diags_array(sites.stiffness))])
    scaling = sparse.diags_array(scales)
    conductance = (scaling @ sparse.block_array([[loop, -coupling], [-coupling.T, relief]]) @ scaling).tocsr()
    conductance.data[np.abs(conductance.data) < ROUND_OFF] = 0.0
    conductance.eliminate_zeros()

    loads = np.concatenate([analogy.currents, analogy.sway_loads])[:, 0]
    moved = (onset.problem.structure.restraints.axes @ onset.elastic.displacements).ravel()
    elastic = (moved - analogy.sways.imposed[:, 0])[np.concatenate([analogy.terminals, analogy.sways.props])]
    limits = scales[len(loads) :]
    ampere = float(limits[np.abs(held + coupling.T @ elastic).argmax()])
    fed = onset.factor * scales * np.concatenate([loads, held]) / ampere
    work = 1 + float(loads @ elastic) * (onset.factor / ampere) ** 2
    leaks, meanings = onset.hardening(sites), _meanings(analogy, sites)
    network = LimitedNetwork(conductance, fed, limits / ampere, leaks, 1.0, work, onset.factor, meanings)
    return Circuit(network, scales * ampere)


def _hinge_terms(analogy: Analogy, sites: Sites) -> tuple[Sparse, Sparse, Array]:
    """The equations' coupling, relief and held."""
    problem, count = analogy.problem, len(sites.member)
    structure, columns = problem.structure, np.arange(count)[:, None]
    forces = problem.elements.stiffness[sites.member, :, :6] @ sites.lever[..., None]  # (sites, 12, 1), for unit flows
    turned = to_joint_axes(problem)[sites.member] @ forces
    on_joints = scatter(turned, structure.freedoms[sites.member], columns, (structure.restraints.held.size, count))
    starts, shape = 6 * sites.member[:, None] + np.arange(6), (6 * len(structure.bars), count)
    relief = scatter(sites.lever[..., None], starts, columns, shape).T @ scatter(forces[:, :6], starts, columns, shape)
    return _loop_shapes(analogy).T @ on_joints, relief, sites.held + on_joints.T @ analogy.sways.imposed[:, 0]


def _loop_shapes(analogy: Analogy) -> Sparse:
    """The joints' movements, in their own axes, for a unit at each of the closed loop's nodes."""
    every = sparse.eye_array(analogy.sways.shapes.shape[0], format="csc")
    return sparse.hstack([every[:, analogy.terminals], analogy.sways.shapes], format="csr")


def _meanings(analogy: Analogy, sites: Sites) -> list[str]:
    structure = analogy.problem.structure
    places = zip(sites.member, sites.force, sites.distance, strict=True)
    return [
        *(f"joint {structure.nodes[k // 6]!r}, {DIRECTIONS[k % 6]}" for k in analogy.terminals),
        *(f"sway {name!r}" for name in sway_names(structure, analogy.sways)),
        *(f"member {structure.bars[k].name!r} yields in {FORCES[force]} at {at:.6g}" for k, force, at in places),
    ]


def _is_mechanism(network: LimitedNetwork, sweep: Sweep) -> Array:
    """For each step, whether only the leaks resist it, while every limiter conducts the way that it moves."""
    changes = np.diff(sweep.voltages)
    flows, usages = changes[-len(network.limits) :], sweep.currents / network.limits[:, None]
    resisted = np.diff(sweep.shares) * (network.fed @ changes)
    dissipated = network.limits @ np.abs(flows)
    onward = np.sum(sweep.currents[:, :-1] * flows, axis=0) >= (1 - BACKFLOW) * dissipated
    yielded = np.any(np.abs(usages[:, :-1]) >= AT_THE_LIMIT, axis=0)
    return yielded & onward & (resisted < 2 * network.leaks @ flows**2)


def _first_yields(factors: Array, usages: Array) -> tuple[Array, Array]:
    """Each site's factor and sense. Within the step in which it yields, its usage is carried on from the one before."""
    yielded, site = np.abs(usages) >= AT_THE_LIMIT, np.arange(len(usages))
    after = np.maximum(yielded.argmax(axis=1), 2)
    senses = np.sign(usages[site, after])
    earlier, last = senses * usages[site, after - 2], senses * usages[site, after - 1]
    steps_to_go = (1 - last) / np.maximum(last - earlier, ROUND_OFF)
    reached = np.minimum(factors[after - 1] + steps_to_go * np.diff(factors)[after - 2], factors[after])
    return np.where(yielded.any(axis=1), reached, np.inf), senses


def _last_peaks(onset: Onset, history: History) -> tuple[Array, Array, Array]:
    """The stretch and the fraction of each peak in the last state, and whether it passes its capacity."""
    problem, sites, factor = onset.problem, history.sites, history.factors[-1]
    last = history.states([-1])
    strain = problem.strain(last.displacements) - last.plastic_movements(len(problem.structure.bars))
    start_forces = (problem.elements.stiffness @ strain)[:, :6, 0]
    with_leaks = np.ones(len(strain))
    np.maximum.at(with_leaks, sites.member, np.abs(sites.usage(factor, start_forces)))
    peaked, at, usages = onset.stretches.peaks(factor, start_forces)
    return peaked, at, np.abs(usages) > with_leaks[onset.stretches.member[peaked]] + OVERLOAD
