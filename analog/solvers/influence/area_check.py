"""The check of a section force's influence line: its area is the force under a unit load all along the path."""

import numpy as np

from analog.frame.problem.conditioning import refuse_ill_conditioned
from analog.frame.problem.member_curves import curves_of
from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.solvers.influence.line import Line
from analog.solvers.influence.quantity import Quantity

AGREED = 1e-3  # of the areas of the line's pieces
NO_AREA = 1e-7  # of the whole load


def check_area(line: Line, quantity: Quantity, problem: Problem, loaded: Solution) -> None:
    """Refuse a line that round-off has spoilt. `loaded` is the problem's solution under that load."""
    means = np.sum(line.pieces / np.arange(1, len(line.pieces) + 1)[:, None], axis=0)
    areas = means * np.diff(line.knots)
    (curves,) = curves_of(loaded, np.array([quantity.number]))
    force = curves.at(np.array([quantity.distance]), before=np.array([False]))[6 + quantity.component, 0, 0]
    whole_load = line.knots[-1] * (problem.structure.size if quantity.component >= 3 else 1.0)
    if not abs(areas.sum() - force) <= AGREED * np.abs(areas).sum() + NO_AREA * whole_load:
        refuse_ill_conditioned(problem)
