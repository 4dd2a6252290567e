"""Solving a frame, and exporting its circuit."""

from analog.analysis.methods import ANALOG_METHODS, chosen_method, solve_by_method
from analog.analysis.pipeline import Needs, studying
from analog.analysis.statics.result import Result
from analog.frame.model.frame import Frame
from analog.frame.problem.problem import Problem
from analog.solvers.dynamics.time_history.record import GroundMotion, ground_motion
from analog.solvers.dynamics.time_history.record_units import Scale
from analog.support.arguments import Names

STATICS = Needs("statics", solves_statics=True)
DECKS = Needs("a netlist", shows_circuit=True)


def solve(
    frame: Frame,
    method: str | None = None,
    *,
    cases: Names | None = None,
    peaks: bool = False,
    second_order: bool = False,
    size_limit: bool = True,
) -> Result:
    """The frame's displacements, reactions and member forces, for every case and combination or for the named `cases`.

    "two-stage", the default, and "closed-loop" run ngspice; "stiffness" is the direct stiffness reference. A frame with
    one-way parts has the closed loop as its default. `peaks` puts the peaks and the
    envelope in the result's tables and JSON. `second_order` adds the P-Δ and P-δ effects. `size_limit=False` lets
    ngspice start on a frame that will take it many minutes.
    """
    with studying(frame, STATICS, cases) as study:
        method = chosen_method(study.problem.structure, method)
        solution = study.solve(method, second_order=second_order, size_limit=size_limit)
        return Result(study.problem.as_solved(solution.loading), solution, bool(peaks))


def netlists(
    frame: Frame,
    method: str | None = None,
    *,
    record: GroundMotion | None = None,
    direction: str = "x",
    scale: Scale = None,
    size_limit: bool = True,
) -> dict[str, str]:
    """SPICE decks in the paper's form, by file name, that `ngspice -b` runs as they are.

    A frame with mass also gets RLC decks: a sweep for each case, and for a `record` the ground motion of `shake`.
    """
    from analog.analysis.dynamics.rlc_decks import rlc_decks

    with studying(frame, DECKS) as study:
        problem = study.problem
        method = chosen_method(problem.structure, method, ANALOG_METHODS)
        ground = None if record is None else ground_motion(frame, record, direction, scale)
        return _static_decks(problem, method, size_limit) | rlc_decks(frame, problem, ground, direction)


def _static_decks(problem: Problem, method: str, size_limit: bool) -> dict[str, str]:
    from analog.solvers.circuit.netlists import closed_loop_decks, two_stage_decks
    from analog.solvers.circuit.size_limits import check_size

    if problem.structure.is_one_way:
        from analog.solvers.unilateral.decks import diode_decks

        return diode_decks(problem.as_solved(solve_by_method(problem, method, size_limit=size_limit).loading))
    if method == "closed-loop":
        return closed_loop_decks(problem)
    if size_limit:
        check_size(problem, method)
    return two_stage_decks(problem)
