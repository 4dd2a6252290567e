"""The runs that the explore page superposes, and the settings of its sliders."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from analog.analysis.pipeline import Study
from analog.analysis.statics.stages import Stages, stages_of
from analog.frame.model.frame import Frame
from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.frame.structure.structure import refuse_one_way
from analog.numerics.arrays import Array, largest
from analog.solvers.circuit.readout import force_sizes
from analog.solvers.circuit.sways import Sways, find_sways
from analog.support.errors import AnalogError, InputError
from analog.web.explore.modes import PageModes, modes_of

MOST_MEMBERS = 600
MOST_SWAYS = 120  # sliders
MOST_MEMBER_RUNS = 25_000  # members times runs: a page of about 8 MB
LEAST_LOAD_REACH = 2.0


class Prop(NamedTuple):
    name: str  # its sway's
    freedom: int
    reach: float  # its slider's, either way
    targets: Array  # (cases,): the sway that frees it
    forces: Array  # (runs,): the force on it


@dataclass(frozen=True)
class Runs:
    """A column for each case at stage one, then one for a unit of each sway, and then one for each mode.

    Where the sways are too many there are no props, and each case's column is its final state.
    """

    solution: Solution
    cases: list[str]
    combinations: dict[str, Array]  # each one's factor for each case
    load_reach: float = LEAST_LOAD_REACH
    props: Sequence[Prop] = ()
    sways_left_out: int = 0
    modes: PageModes | None = None
    why_no_modes: str = ""  # in a frame with mass


def runs_of(study: Study, size_limit: bool) -> Runs:
    """The frame's runs in ngspice, or an error if a page could not hold them."""
    runs = _static_runs(study, size_limit)
    if not study.problem.structure.has_mass:
        return runs
    try:
        modes = modes_of(study.frame, size_limit)
    except AnalogError as error:
        return replace(runs, why_no_modes=str(error))
    forces = [np.pad(prop.forces, (0, len(modes.frequencies))) for prop in runs.props]
    props = [prop._replace(forces=own) for prop, own in zip(runs.props, forces, strict=True)]
    return replace(runs, solution=_side_by_side(runs.solution, modes.solution), props=props, modes=modes)


def _static_runs(study: Study, size_limit: bool) -> Runs:
    frame, problem = study.frame, study.problem
    refuse_one_way(problem.structure, "the explore page superposes ngspice's runs, and so", "use report or plot")
    members, sways = len(problem.structure.bars), find_sways(problem)
    columns, combinations = _cases_and_combinations(frame, problem)
    cases = [problem.loading.names[column] for column in columns]
    _check_drawable(members, len(cases))
    reach = max([LEAST_LOAD_REACH, *(float(np.ceil(largest(factors))) for factors in combinations.values())])
    if (count := len(sways.props)) > MOST_SWAYS or members * (len(cases) + count) > MOST_MEMBER_RUNS:
        solution = study.solve("two-stage", size_limit=size_limit)
        return Runs(solution.kept(columns), cases, combinations, reach, [], count)
    stages = stages_of(study, size_limit)
    solution = _side_by_side(stages.stage_one.raw.solution.kept(columns), stages.phases.raw.solution)
    return Runs(solution, cases, combinations, reach, _props(stages, sways, columns, reach))


def _check_drawable(members: int, cases: int) -> None:
    if members > MOST_MEMBERS:
        raise InputError(
            f"the frame has {members:,} members, and the explore page can draw {MOST_MEMBERS}; use report, or explore"
            " a part of the frame"
        )
    if members * cases > MOST_MEMBER_RUNS:
        raise InputError(
            f"{cases:,} cases of {members} members are more than the explore page can hold; keep at most"
            f" {MOST_MEMBER_RUNS // members} with --case"
        )


def _cases_and_combinations(frame: Frame, problem: Problem) -> tuple[list[int], dict[str, Array]]:
    """The columns that get a slider, and the combinations that can be set on those sliders."""
    loading = problem.loading
    cases = [column for column, name in enumerate(loading.names) if name not in frame.combinations]
    on_sliders, combinations = loading.factors[:, cases], {}
    for name, factors in zip(loading.names, loading.factors.T, strict=True):
        if name in frame.combinations and np.array_equal(on_sliders @ (shares := factors @ on_sliders), factors):
            combinations[name] = shares
    return [column for column, name in enumerate(loading.names) if name not in combinations], combinations


def _side_by_side(first: Solution, more: Solution) -> Solution:
    """The second has loads on its joints at most."""
    names = first.loading.names + more.loading.names
    loading = first.loading.mixed(names, np.eye(len(first.loading.names), len(names)))
    return replace(
        first,
        loading=replace(loading, nodal=np.concatenate([first.loading.nodal, more.loading.nodal], axis=-1)),
        displacements=np.concatenate([first.displacements, more.displacements], axis=-1),
        end_forces=np.concatenate([first.end_forces, more.end_forces], axis=-1),
    )


def _props(stages: Stages, sways: Sways, columns: list[int], load_reach: float) -> list[Prop]:
    """A slider reaches its target under any loads; and where that is near 0, far enough to rival the loads' forces."""
    final = stages.result.raw.solution.kept(columns)
    targets = (final.structure.restraints.axes @ final.displacements).reshape(-1, len(columns))[sways.props]
    rivalling = 0.1 * (force_sizes(final)[3].max() or 1.0) / force_sizes(stages.phases.raw.solution)[3].clip(1e-300)
    rivalling = np.minimum(rivalling, max(largest(final.displacements), final.structure.size / 100))
    reaches = map(_round_above, np.maximum(load_reach * np.abs(targets).sum(axis=1), rivalling))
    forces = np.column_stack([*(stages.prop_forces[case] for case in final.loading.names), stages.prop_matrix])
    return list(map(Prop, stages.sways, sways.props.tolist(), reaches, targets, forces))


def _round_above(value: float) -> float:
    power = int(np.floor(np.log10(value)))
    return next(round_one for digit in (1, 2, 4, 6, 10) if (round_one := float(f"{digit}e{power}")) >= value)
