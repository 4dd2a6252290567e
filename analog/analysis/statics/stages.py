"""The two stages laid open, in the order of the paper's section 4."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from analog.analysis.methods import chosen_method
from analog.analysis.pipeline import Needs, Study, studying
from analog.analysis.statics.result import Result
from analog.analysis.statics.solution_tables import member_ends, without_noise
from analog.analysis.statics.stage_volts import StageVolts
from analog.frame.model.frame import Frame
from analog.frame.problem.refinement import solve_with_refinement
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array
from analog.solvers.circuit.analogy import Analogy, analogy_of, read_back
from analog.solvers.circuit.size_limits import check_size
from analog.solvers.circuit.sways import sway_joints, sway_names
from analog.solvers.circuit.two_stage import METHOD, BothStages, is_all_sways, run_stages, solve_two_stage
from analog.spice.resistors import ResistorNetworks
from analog.support.arguments import Names
from analog.support.errors import InputError
from analog.support.summary import Summary
from analog.support.tables import Cell, Table
from analog.support.tabulated import Answer

MOST_SWAYS = 1000
WIDEST = 7  # columns of the prop equations in one table
STAGES = Needs("the two-stage method", solves_statics=True, shows_circuit=True)


class Stages(Answer):
    """Every step of the two-stage method. A sway is named after the joint and the axis of its prop, as in "5:x".

    Where a rigid member is offset to one side, a rotation may be a sway too, as in "5:ry"; its prop takes a moment.
    The prop equations are `prop_matrix @ amounts + prop_forces = 0`, in forces on the props.
    """

    def __init__(self, analogy: Analogy, both: BothStages, final: Solution, with_peaks: bool) -> None:
        super().__init__()
        structure, cases = analogy.problem.structure, analogy.problem.loading.names
        names = sway_names(structure, analogy.sways)
        unloaded = _unloaded(analogy, names)
        propped = read_back(analogy, METHOD, both.stage_one.voltages, np.zeros_like(both.amounts))
        self.sways = dict(zip(names, sway_joints(structure, analogy.sways), strict=True))
        self._turning = {name for name, prop in zip(names, analogy.sways.props, strict=True) if prop % 6 >= 3}
        self.stage_one = Result(analogy.problem, propped)
        self.phases = Result(unloaded.problem, read_back(unloaded, METHOD, both.phases.voltages, np.eye(len(names))))
        self.prop_matrix = both.phases.prop_forces
        self.prop_forces = dict(zip(cases, both.stage_one.prop_forces.T, strict=True))
        self.amounts = dict(zip(cases, both.amounts.T, strict=True))
        self.result = Result(analogy.problem, final, with_peaks)

    @property
    def summary(self) -> Summary:
        """That of the superposed result."""
        return self.result.summary

    @cached_property
    def polarities(self) -> dict[str, dict[str, int]]:
        """Volts for each radian, +1 or −1, by joint and by the axis of the network. Grounded joints are left out."""
        return self._volts.polarities()

    @cached_property
    def volts(self) -> dict[str, dict[str, dict[str, dict[str, float]]]]:
        """The voltages of "stage_one" and "final" by case, and of "phases" by sway; and then by joint and axis."""
        return self._volts.volts()

    @cached_property
    def _volts(self) -> StageVolts:
        stage_one, phases, final = (each.raw.solution for each in (self.stage_one, self.phases, self.result))
        return StageVolts(self.result.raw.problem, stage_one=stage_one, phases=phases, final=final)

    def content(self) -> dict[str, object]:
        stages = {
            "sways": self.sways,
            "stage_one": self.stage_one.to_dict()["cases"],
            "phases": self.phases.to_dict()["cases"],
            "prop_matrix": self.prop_matrix.tolist(),
            "prop_forces": {case: forces.tolist() for case, forces in self.prop_forces.items()},
            "amounts": {case: amounts.tolist() for case, amounts in self.amounts.items()},
            "polarities": self.polarities,
            "volts": self.volts,
        }
        return self.result.content() | {"stages": stages}

    def tables(self) -> list[Table]:
        steps = [self._sway_table(), *self._stage_one_tables(), *self._phase_tables(), *self._prop_tables()]
        return steps + self._volts.tables() + self.result.tables()

    def _sway_table(self) -> Table:
        rows: list[list[Cell]] = [[name, ", ".join(joints)] for name, joints in self.sways.items()]
        return Table("Sways", ["sway", "joints that it moves"], rows, "" if rows else "None: stage one is the answer.")

    def _stage_one_tables(self) -> list[Table]:
        solution = self.stage_one.raw.solution
        return [
            _moments(solution, column, f"Stage one, case {case}: end moments with every sway propped")
            for column, case in enumerate(solution.loading.names)
        ]

    def _phase_tables(self) -> Iterator[Table]:
        for column, name in enumerate(self.sways):
            title = f"Phase {column + 1}: end moments for one {self._unit_of(name)} of sway {name}"
            yield _moments(self.phases.raw.solution, column, title)

    def _unit_of(self, sway: str) -> str:
        return "radian" if sway in self._turning else "unit"

    def _prop_tables(self) -> list[Table]:
        """Where a sway is a rotation, the units differ from row to row, and so stand beside the rows' names."""
        if not self.sways:
            return []
        structure, cases, mixed = self.result.raw.solution.structure, list(self.amounts), bool(self._turning)
        levers = np.array([structure.size if name in self._turning else 1.0 for name in self.sways])
        per_sway = without_noise(self.prop_matrix, 1 / np.outer(levers, levers))
        forces = np.column_stack([per_sway, *(without_noise(own, 1 / levers) for own in self.prop_forces.values())])
        amounts = np.array([without_noise(values, levers) for values in self.amounts.values()]).T

        def headed(header: str, key: str) -> str:
            return header if mixed else structure.units.labelled(header, key)

        def named(keys: str) -> list[str]:
            return [
                structure.units.labelled(name, keys[name in self._turning]) if mixed else name for name in self.sways
            ]

        headers = [headed(f"{self._unit_of(name)} of {name}", "q") for name in self.sways]
        headers += [headed(f"stage one, {case}", "f") for case in cases]
        title = f"Prop equations (2.3): the force{' or moment' * mixed} on each prop"
        note = "In each row, the sways times their columns must cancel stage one's force."
        return [
            *_by_sway(title, ["prop", *headers], named("fm"), forces, note),
            *_by_sway("Sways that free the props", ["sway", *(headed(c, "u") for c in cases)], named("ur"), amounts),
        ]


def stages(frame: Frame, *, cases: Names | None = None, peaks: bool = False, size_limit: bool = True) -> Stages:
    """The frame solved in ngspice by the two-stage method, with every step kept."""
    with studying(frame, STAGES, cases) as study:
        return stages_of(study, size_limit, bool(peaks))


def stages_of(study: Study, size_limit: bool, with_peaks: bool = False) -> Stages:
    """As `stages`, for a frame that is checked already."""
    problem = study.problem
    chosen_method(problem.structure, METHOD)
    if size_limit:
        check_size(problem, METHOD)
    analogy = analogy_of(problem)
    if size_limit and len(analogy.sways.props) > MOST_SWAYS:
        raise InputError(
            f"the frame has {len(analogy.sways.props):,} sways, and more than {MOST_SWAYS:,} phases are too many to lay"
            " out; solve it without --stages, or pass --no-size-limit"
        )
    both = run_stages(analogy, ResistorNetworks(analogy.conductance, analogy.networks).voltages)
    superposed = None if is_all_sways(problem) else read_back(analogy, METHOD, *both.superposed())
    final = study.check(solve_with_refinement(problem, solve_two_stage, superposed))
    return Stages(analogy, both, final, with_peaks)


def _unloaded(analogy: Analogy, names: list[str]) -> Analogy:
    """The same circuit, with an empty load case for each name."""
    sways = replace(analogy.sways, imposed=np.zeros((len(analogy.sways.imposed), len(names))))
    return replace(analogy, problem=analogy.problem.unloaded(names), sways=sways)


def _by_sway(title: str, headings: list[str], names: list[str], values: Array, note: str = "") -> Iterator[Table]:
    """A row for each sway, in as many parts as a page's width needs."""
    corner, *headers = headings
    for part, first in enumerate(range(0, len(headers), WIDEST), start=1):
        columns = slice(first, first + WIDEST)
        rows = [[name, *row] for name, row in zip(names, values[:, columns].tolist(), strict=True)]
        own_title = title + f", part {part}" * (len(headers) > WIDEST)
        yield Table(own_title, [corner, *headers[columns]], rows, note * (part == 1))


def _moments(solution: Solution, column: int, title: str) -> Table:
    structure = solution.structure
    axes = np.flatnonzero(~structure.restraints.flat[3:])
    moments = without_noise(solution.end_forces[..., column].reshape(-1, 6)[:, 3 + axes]).tolist()
    rows = [[*end, *row] for end, row in zip(member_ends(structure), moments, strict=True) if any(row)]
    headers = [structure.units.labelled(f"m{'xyz'[axis]}", "m") for axis in axes]
    note = "Ends without a moment are left out." if rows else "No end carries a moment."
    return Table(title, ["member", "at", *headers], rows, note * (len(rows) < len(moments)))
