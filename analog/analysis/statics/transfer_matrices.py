"""Rakowski's method as a public analysis."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from analog.analysis.checks.residuals import difference
from analog.analysis.pipeline import Needs, studying
from analog.analysis.statics.result import Result
from analog.analysis.statics.solution_tables import without_noise
from analog.frame.model.frame import Frame
from analog.frame.problem.problem import Problem
from analog.solvers.stiffness.girders import GirderLayout, girder_layout
from analog.solvers.stiffness.transfer import solve_transfer
from analog.support.arguments import as_list
from analog.support.errors import InputError, warn
from analog.support.tables import Table
from analog.support.tabulated import Tabulated

TRUSTED = 1e-6
PAPERS_ORDER = [0, 2, 1, 4, 5, 3]  # of the solver's state vector, to give a `State`
PAPERS_SIGNS = np.array([-1, 1, 1, 1, -1, -1])


class State(NamedTuple):
    """Rakowski's state vector, with x along the girder and z up: −uz, ry, rx, Mx, −My and −Vz."""

    v: float
    phi: float
    theta: float
    Ms: float
    Mn: float
    Q: float


class GirderStates(Tabulated):
    """A grid solved by transfer matrices.

    `girders` lists each girder's nodes. `states[case][member]` is the pair of states at the span's near and far end,
    going along its girder. `error` is how far the results move when the girders are run from their other ends.
    """

    def __init__(self, problem: Problem, layout: GirderLayout) -> None:
        structure = problem.structure
        try:
            with np.errstate(all="ignore"):
                solution, states = solve_transfer(problem, layout)
                self.error = difference(problem, solve_transfer(problem, layout.reversed())[0], solution)
        except np.linalg.LinAlgError:
            self.error = np.inf
        if not self.error < 0.1:
            raise InputError("the chain of transfer matrices is too long, and round-off swamps it; use another method")
        self.result = Result(problem, solution)
        self.girders = [[structure.nodes[node] for node in girder.nodes] for girder in layout.girders]
        in_papers_terms = {
            structure.bars[member].name: states[member][:, PAPERS_ORDER].T * PAPERS_SIGNS[:, None]
            for girder in layout.girders
            for member in girder.members
        }
        self.states = {
            case: {name: tuple(map(State._make, pair[column].T.tolist())) for name, pair in in_papers_terms.items()}
            for column, case in enumerate(problem.loading.names)
        }

    def tables(self) -> list[Table]:
        ends = [node for nodes in self.girders for pair in pairwise(nodes) for node in pair]
        headers = list(map(self.result.raw.solution.structure.units.labelled, State._fields, "urrmmf"))
        tables = []
        for case, spans in self.states.items():
            members = [name for name in spans for _ in range(2)]
            halves = np.split(np.reshape(list(spans.values()), (-1, 6)), 2, axis=1)
            values = np.hstack([without_noise(half) for half in halves]).tolist()
            rows = [[name, node, *state] for name, node, state in zip(members, ends, values, strict=True)]
            tables.append(Table(f"Girder states, case {case}", ["member", "at", *headers], rows))
        return tables


def transfer_matrices(frame: Frame, girders: Sequence[Sequence[str]] | None = None) -> GirderStates:
    """The state vectors of a grid of two or more girders joined by cross-beams.

    The girders are found from the geometry, unless `girders` lists each one's nodes in order. Round-off grows along
    the chain; an `AnalogWarning` says when it has cost accuracy.
    """
    with studying(frame, Needs("a chain of transfer matrices", linear=True)) as study:
        problem = study.problem
        named = [as_list(nodes, "a girder") for nodes in as_list(girders, "girders")]
        found = GirderStates(problem, girder_layout(problem.structure, named))
        if found.error > TRUSTED:
            warn(f"the long chain of transfer matrices has lost accuracy, and is good to about {found.error:.0e}")
        return found
