"""A frame's circuit as SPICE decks."""

from analog.analysis.methods import ANALOG_METHODS, chosen_method, solve_by_method
from analog.analysis.pipeline import Needs, studying
from analog.frame.model.frame import Frame
from analog.frame.problem.problem import Problem
from analog.solvers.dynamics.time_history.record import GroundMotion, ground_motion
from analog.solvers.dynamics.time_history.record_units import Scale

DECKS = Needs("a netlist", shows_circuit=True)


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

    A frame with mass also gets RLC decks: the harmonic response of each case, and the time history of a `record`.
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

        solution = solve_by_method(problem, method, size_limit=size_limit)
        return diode_decks(problem.as_solved(solution.loading))
    if method == "closed-loop":
        return closed_loop_decks(problem)
    if size_limit:
        check_size(problem, method)
    return two_stage_decks(problem)
