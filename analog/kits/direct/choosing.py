"""Choosing among the circuits that solve a frame: the one with the fewest op-amps that is accurate enough."""

from collections.abc import Iterator
from itertools import count
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from analog.kits.direct.chip import LEAST_SUPPLY, LT1014
from analog.kits.direct.equations import Equations
from analog.kits.direct.ideal_circuit import IdealCircuit, ideal_circuit
from analog.kits.direct.kit import DirectBoard
from analog.kits.direct.linear import response
from analog.kits.direct.scales import active_sets, scalings
from analog.kits.direct.swing import likely_swing
from analog.kits.parts.meter import FINEST_DIGIT, METER_OHMS
from analog.kits.parts.resistors import HIGHEST, LOWEST, Branch, choose
from analog.kits.specification import FAINT
from analog.numerics.arrays import Array, largest

MOST_AMPLIFIERS, MOST_RESISTORS = 16, 400
ENOUGH, ENOUGH_IF_PASSIVE = 0.033, 0.1  # the likely error with 1 % parts, past which another op-amp is tried
END_SHARES = (1.0, 0.25, 0.05)  # see `Equations.with_light_ends`
PLAINER = 0.1  # how much more error a step towards plainer scales is worth
LEAST_OHMS = (500.0, 1000.0, 2000.0)  # of the stiffest unknown
SWING_SHARES = (0.7, 0.35, 0.17, 0.08, 0.04)  # of the op-amps' swing that a reading may take; the pin needs the rest
MOST_WATTS = 0.1
CLOSENESS = 2e-3  # one stock value this near to the wanted one is never replaced by two
STOCK_SHARE = 0.15  # the stock values may add this much to the parts' tolerance


class Estimate(NamedTuple):
    """Errors of each unknown, relative to the largest of its kind."""

    ideal: Array  # (unknowns,): with exact values, from what was too weak to fit and from the meter
    by_value: Array  # (unknowns, wanted): per relative change of each conductance

    def likely(self, tolerance: float = 0.01) -> float:
        """What about 95 of 100 builds stay within."""
        return float(largest(self.ideal + 2 * tolerance / 3**0.5 * np.linalg.norm(self.by_value, axis=1)))


class Candidate(NamedTuple):
    cost: float  # its likely error, with a price on awkward scales
    circuit: IdealCircuit
    estimate: Estimate


def largest_of_each_kind(values: Array, is_sway: Array, size: float) -> Array:
    """For each unknown, the largest of its kind."""
    turn, sway = largest(values[~is_sway]), largest(values[is_sway]) / size
    turn, sway = (own if own > FAINT * max(turn, sway) else max(turn, sway) for own in (turn, sway))
    return np.where(is_sway, sway * size, turn)


def best_board(equations: Equations, supply: float, series: str, tolerance: float, margin: float) -> DirectBoard | None:
    """Resistors alone if that can be done, and None if no circuit will do. `margin` is the op-amps' safety factor."""
    answer = np.linalg.solve(equations.A, equations.b)  # only to fit the swing, and to judge the candidates
    forms = [equations.with_light_ends(share) for share in END_SHARES]
    best = None
    for active in active_sets(forms[-1]):
        if active.sum() > MOST_AMPLIFIERS or (active.any() and supply < LEAST_SUPPLY):
            break
        to_beat = best.cost / (1 + PLAINER) if best else np.inf
        best = _best_within_swing(forms, active, answer, supply, tolerance, margin, to_beat) or best
        if best and best.estimate.likely() <= (ENOUGH if best.circuit.amplifiers else ENOUGH_IF_PASSIVE):
            break
    if best is None:
        return None
    _, circuit, estimate = best
    branches = _stocked(circuit, estimate, series, tolerance)
    return DirectBoard(supply, series, tolerance, circuit.unknowns, branches, circuit.amplifiers, circuit.props)


def _best_within_swing(
    forms: list[Equations], active: Array, answer: Array, supply: float, tolerance: float, margin: float, to_beat: float
) -> Candidate | None:
    """The readings are made smaller for as long as that keeps a better circuit's op-amps from saturating."""

    def fits(candidate: Candidate) -> bool:
        _, wanted, amplifiers, props = candidate.circuit
        links, siemens = [each.nodes for each in wanted], 1 / np.array([each.ohms for each in wanted])
        swing = likely_swing(links, siemens, amplifiers, [prop.nodes for prop in props], tolerance)
        loaded = swing._replace(amperes=margin * swing.amperes)
        return not amplifiers or loaded.fits(supply, margin * LT1014.headroom)

    best = None
    for share in SWING_SHARES:
        swing = share * (supply / 2 - LT1014.headroom)
        candidates = (each for form in forms for each in _candidates(form, active, answer, supply, swing))
        most = best.cost if best else to_beat
        better = sorted((each for each in candidates if each.cost < most), key=attrgetter("cost"))
        best = next(filter(fits, better), best)
        if not better or best is better[0]:
            break
    return best


def _candidates(equations: Equations, active: Array, answer: Array, supply: float, swing: float) -> Iterator[Candidate]:
    for scaling in scalings(equations, active, np.abs(answer), supply, swing):
        for ohms in LEAST_OHMS:
            circuit = ideal_circuit(equations, scaling, supply, ohms)
            if len(circuit.wanted) > MOST_RESISTORS:
                break
            if estimate := _estimate(equations, circuit, answer, supply):
                yield Candidate(estimate.likely() * (1 + PLAINER) ** scaling.plainness, circuit, estimate)


def _estimate(equations: Equations, circuit: IdealCircuit, answer: Array, supply: float) -> Estimate | None:
    """None if the circuit cannot be built."""
    links = [each.nodes for each in circuit.wanted]
    siemens = 1 / np.array([each.ohms for each in circuit.wanted])
    read = [(each.probe, each.against) for each in circuit.unknowns]
    scales = [each.scale for each in circuit.unknowns]
    try:
        found = response(links, siemens, circuit.amplifiers, [], read)
    except np.linalg.LinAlgError:
        return None
    if siemens.max() > 1 / LOWEST or largest((supply * found.across_links) ** 2 * siemens) > MOST_WATTS:
        return None
    volts, by_conductance, by_offset, *_ = found
    own = np.array([siemens[[probe in pair for pair in links]].sum() for probe, _ in read])
    meter = FINEST_DIGIT + np.abs(supply * volts) * 2 / (METER_OHMS * own.clip(1 / HIGHEST))
    size = largest_of_each_kind(answer, equations.is_sway, equations.analogy.problem.structure.size)
    off = (
        np.abs(supply * volts * scales - answer)
        + (meter + LT1014.offset * np.linalg.norm(by_offset, axis=1) / 2) * scales
    )
    return Estimate(off / size, supply * by_conductance * (scales / size)[:, None])


def _stocked(circuit: IdealCircuit, estimate: Estimate, series: str, tolerance: float) -> list[Branch]:
    """One part for each value, and then two for those whose misfit matters most, until the rest hardly does."""
    wanted = np.array([each.ohms for each in circuit.wanted])
    single = [choose(ohms, series, np.inf) for ohms in wanted]
    double = [choose(ohms, series, CLOSENESS) for ohms in wanted]
    rough = wanted / [choice.ohms for choice in single] - 1
    fine = wanted / [choice.ohms for choice in double] - 1
    allowed = STOCK_SHARE * (estimate.likely(max(tolerance, 0.5) / 100) - largest(estimate.ideal))
    doubled = np.zeros(len(wanted), dtype=bool)
    for _ in wanted:
        error = estimate.by_value @ np.where(doubled, fine, rough)
        after = np.linalg.norm(error[:, None] + estimate.by_value * (fine - rough) * ~doubled, axis=0)
        if largest(error) <= allowed or after.min() >= np.linalg.norm(error) * (1 - 1e-9):
            break
        doubled[after.argmin()] = True
    names = (f"R{number}" for number in count(1))
    choices = [two if is_doubled else one for one, two, is_doubled in zip(single, double, doubled, strict=True)]
    return [
        choice.branch(each.nodes, names, each.stands_for) for choice, each in zip(choices, circuit.wanted, strict=True)
    ]
