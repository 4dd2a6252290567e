"""What makes a collapse factor right by the theory, but unsafe: a part that must move vastly, or axial force."""

import numpy as np

from analog.frame.problem.member_curves import curves_of
from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.numerics import polynomials
from analog.numerics.arrays import Array, largest
from analog.solvers.plastic.bounds import state_at_collapse
from analog.solvers.plastic.history import NOISE, force_scale
from analog.solvers.plastic.verified import VerifiedCollapse
from analog.solvers.plastic.yield_sites import FORCES, SAMPLES, STATE_ROWS, capacity_at, yielding_forces

RAISED = 1.02  # a factor that rises by less once a part has given way does not rest on that part
IN_A_MEMBER = 5.0  # times as far as a spring may deform, since an open section twists far in an ordinary grid
CARRYING = 0.1  # of the most strain energy in any part that has given way
WEB_SHARE = 0.15  # of Np: an I section's web carries so much with next to no loss of plastic moment
CLEARLY = 1.005  # past a capacity


def soft_parts(found: VerifiedCollapse) -> tuple[list[str], float]:
    """The parts that must deform vastly before the frame collapses, and the factor at which the first gives way."""
    parts, history = found.scaled.parts, found.history
    if history.collapse is None:
        return [], np.inf
    deformed = found.in_the_frame(found.strained)[:, :-1]
    allowed = np.maximum(found.large_turn, IN_A_MEMBER * found.at_first_hinge)
    allowed[parts.in_members] = np.maximum(allowed[parts.in_members], IN_A_MEMBER * found.large_turn)
    past = np.flatnonzero(deformed[:, -1] > allowed)
    factor = min((np.interp(allowed[part], deformed[part], history.factors[:-1]) for part in past), default=np.inf)
    if factor * RAISED > history.collapse:
        return [], np.inf
    energies = (parts.stiffnesses / found.scaled.scales * deformed[:, -1] ** 2)[past]
    carrying = [past[k] for k in np.argsort(-energies) if energies[k] > CARRYING * energies.max()]
    return list(dict.fromkeys(map(parts.name, carrying))), float(factor)


def beams_near_squash_load(problem: Problem, found: VerifiedCollapse | Solution) -> dict[str, float]:
    """By name, N/Np in each beam whose section cannot carry that N beside its moment at collapse; the greatest first.

    The rule is that of an I section: M/Mp ≤ (1 − N/Np)/(1 − WEB_SHARE). If the frame never collapses any N will do,
    and is given for a factor of 1.
    """
    bars = problem.structure.bars
    beams = np.flatnonzero([not bar.truss and all(end[0] for end in bar.properties.capacities) for bar in bars])
    collapses = isinstance(found, VerifiedCollapse) and found.history.collapse is not None
    if isinstance(found, VerifiedCollapse):
        state = state_at_collapse(found.onset, found.history)
        found = found.onset.elastic if state is None else found.onset.solution(state)
    noise, shares = NOISE * force_scale(problem) / problem.structure.size, dict[str, float]()
    for curves in curves_of(found, beams):
        for panel, bar in enumerate(bars[member] for member in curves.bar):
            distances = curves.start[panel] + (curves.stop[panel] - curves.start[panel]) * SAMPLES
            forces = np.abs(polynomials.evaluate(curves.state[:, STATE_ROWS, panel], SAMPLES))
            usages: Array = np.zeros((len(FORCES), len(SAMPLES)))
            for force in (0, *yielding_forces(bar)):
                usages[force] = forces[force] / capacity_at(bar, force, distances)
            combined = usages[0] + (1 - WEB_SHARE) * np.minimum(largest(usages[1:], 0), 1.0)
            overloaded = combined.max() > CLEARLY
            has_axial_force = forces[0].max() > noise > 0
            if overloaded if collapses else has_axial_force:
                shares[bar.name] = max(shares.get(bar.name, 0.0), float(usages[0].max()))
    return dict(sorted(shares.items(), key=lambda pair: -pair[1]))
