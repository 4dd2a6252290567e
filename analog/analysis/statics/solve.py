"""Static analysis, to first or second order."""

from analog.analysis.methods import chosen_method
from analog.analysis.pipeline import Needs, studying
from analog.analysis.statics.result import Result
from analog.frame.model.frame import Frame
from analog.support.arguments import Names

STATICS = Needs("statics", solves_statics=True)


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
    tension-only or compression-only members, or supports that lift off, has the closed loop as its default. `peaks`
    puts the peaks and the envelope in the result's tables and JSON. `second_order` adds the P-Δ and P-δ effects.
    `size_limit=False` lets ngspice start on a frame that will take it many minutes.
    """
    with studying(frame, STATICS, cases) as study:
        method = chosen_method(study.problem.structure, method)
        solution = study.solve(method, second_order=second_order, size_limit=size_limit)
        return Result(study.problem.as_solved(solution.loading), solution, bool(peaks))
