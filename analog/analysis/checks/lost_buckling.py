"""The warning for a frame whose lowest buckling mode is lost because its members keep their length.

A laced mast buckles as a whole only because its chords shorten, though that changes none of its axial forces.
"""

from contextlib import suppress

from analog.analysis.checks.axial_shortening import elastic_remedy, elastic_solution, has_areas
from analog.frame.model.frame import Frame
from analog.frame.problem.problem import Problem
from analog.solvers.stability.critical_loads import critical_of, may_buckle, stressed_bars
from analog.support.errors import InputError

LOWER, LOWER_IF_GUESSED = 0.8, 0.25  # of the critical factor


def lost_buckling(frame: Frame, problem: Problem, factors: dict[str, float]) -> str:
    """The warning, if stretching would lower a case's critical factor. `factors` holds the lowest of each."""
    structure = problem.structure
    if frame.states_axial or (elastic := elastic_solution(problem)) is None:
        return ""
    stretching = Problem.of(elastic.structure, elastic.loading)
    share = LOWER if has_areas(structure) else LOWER_IF_GUESSED
    for case in sorted(factors, key=lambda name: factors[name]):
        column = stretching.loading.names.index(case)
        bound = share * factors[case]
        if not may_buckle(stretching, *stressed_bars(stretching, elastic, column), bound):
            continue
        with suppress(InputError):  # areas that stand for rigid
            critical = critical_of(stretching, elastic, column, 1)
            if critical and critical.factors[0] < bound:
                amount = f"to {critical.factors[0]:.3g}" if has_areas(structure) else "greatly"
                return (
                    f"axial is left to its default, so members keep their length, but stretching would lower the"
                    f' critical factor of case {case!r} {amount}; {elastic_remedy(structure)}, or axial = "rigid" if'
                    " that is meant"
                )
    return ""
