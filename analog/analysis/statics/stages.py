"""The two stages laid open, in the order of the paper's section 4."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from analog.analysis.methods import chosen_method
from analog.analysis.pipeline import Needs, Study, studying
from analog.analysis.statics.result import Result
from analog.analysis.statics.stage_tables import RawStages
from analog.frame.model.frame import Frame
from analog.frame.problem.refinement import solve_with_refinement
from analog.frame.problem.solution import Solution
from analog.solvers.circuit.analogy import Analogy, analogy_of, read_back
from analog.solvers.circuit.size_limits import check_size
from analog.solvers.circuit.sways import sway_joints, sway_names
from analog.solvers.circuit.two_stage import METHOD, BothStages, is_all_sways, run_stages, solve_two_stage
from analog.spice.resistors import ResistorNetworks
from analog.support.arguments import Names
from analog.support.errors import InputError
from analog.support.summary import Summary
from analog.support.tables import Table
from analog.support.tabulated import Answer

MOST_SWAYS = 1000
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
        self.stage_one = Result(analogy.problem, propped)
        phases = read_back(unloaded, METHOD, both.phases.voltages, np.eye(len(names)))
        self.phases = Result(unloaded.problem, phases)
        self.prop_matrix = both.phases.prop_forces
        self.prop_forces = dict(zip(cases, both.stage_one.prop_forces.T, strict=True))
        self.amounts = dict(zip(cases, both.amounts.T, strict=True))
        self.result = Result(analogy.problem, final, with_peaks)
        rotations = {name for name, prop in zip(names, analogy.sways.props, strict=True) if prop % 6 >= 3}
        self.raw = RawStages(self.sways, rotations, both, propped, phases, self.result.raw)

    @property
    def summary(self) -> Summary:
        """That of the superposed result."""
        return self.result.summary

    @cached_property
    def polarities(self) -> dict[str, dict[str, int]]:
        """Volts for each radian, +1 or −1, by joint and by the axis of the network. Grounded joints are left out."""
        return self.raw.volts.polarities()

    @cached_property
    def volts(self) -> dict[str, dict[str, dict[str, dict[str, float]]]]:
        """The voltages of "stage_one" and "final" by case, and of "phases" by sway; and then by joint and axis."""
        return self.raw.volts.volts()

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
        raw = self.raw
        steps = [raw.sway_table(), *raw.stage_one_tables(), *raw.phase_tables(), *raw.prop_tables()]
        return steps + raw.volts.tables() + self.result.tables()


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
