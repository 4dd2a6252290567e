"""The analog's readings beside the direct stiffness results."""

from typing import Any

from analog.analysis.methods import ANALOG_METHODS, chosen_method, solve_by_method
from analog.analysis.pipeline import studying
from analog.analysis.statics.comparison_tables import RawComparison
from analog.analysis.statics.inactive import inactive_notes
from analog.analysis.statics.result import Result
from analog.analysis.statics.solve import STATICS
from analog.frame.model.frame import Frame
from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.support.arguments import Names, check_range
from analog.support.summary import Summary
from analog.support.tables import Table
from analog.support.tabulated import Answer

USUAL_TOLERANCE = 1e-6
CIRCUIT = "The circuit's solution"


class Comparison(Answer):
    """`analog` and `reference` are the two results, and `agrees` says whether both checks are within the tolerance.

    `difference` is the worst between the two, and `imbalance` the analog's worst equilibrium residual, each
    relative to the largest value in its case.
    """

    def __init__(self, problem: Problem, analog: Solution, tolerance: float = USUAL_TOLERANCE) -> None:
        super().__init__()
        reference = solve_by_method(problem, "stiffness")
        self.raw = RawComparison(problem, analog, reference)
        self.analog = Result(problem, analog)
        self.reference = Result(problem, reference)
        self.tolerance = tolerance
        self.difference = self.raw.difference
        self.imbalance = self.raw.residual
        self.agrees = self.difference <= tolerance and self.imbalance <= tolerance

    @property
    def summary(self) -> Summary:
        """The verdict, and the analog's largest results."""
        subject = CIRCUIT if self.raw.analog.simulated else "Nothing was simulated, and the arithmetic"
        notes = [
            self.analog.raw.how_solved(),
            f"The largest difference is {self.difference:.1e}, and the equilibrium residual is {self.imbalance:.1e}.",
            *inactive_notes(self.raw.analog),
        ]
        verdict = agreement(subject, self.agrees, self.tolerance)
        return Summary(verdict, self.warnings, notes, self.analog.raw.largest_table())

    def content(self) -> dict[str, Any]:
        content = {key: getattr(self, key) for key in ("agrees", "tolerance", "difference", "imbalance")}
        if self.raw.transfer:
            content["transfer_matrices"] = self.raw.transfer
        if self.raw.shortening:
            content["axial_shortening"] = [row._asdict() for row in self.raw.shortening]
        return content | {"analog": self.analog.content(), "reference": self.reference.content()}

    def tables(self) -> list[Table]:
        return [*self.raw.sway_tables(), *self.raw.check_tables(), *self.raw.reading_tables()]


def agreement(subject: str, agrees: bool, tolerance: float) -> str:
    """The verdict of a comparison."""
    if agrees:
        return f"{subject} agrees with direct stiffness within a tolerance of {tolerance:g}."
    return f"{subject} differs from direct stiffness, OUTSIDE the tolerance of {tolerance:g}."


def compare(
    frame: Frame,
    method: str | None = None,
    *,
    cases: Names | None = None,
    tolerance: float = USUAL_TOLERANCE,
    size_limit: bool = True,
) -> Comparison:
    """The frame solved in ngspice and by direct stiffness, with the differences and an equilibrium check."""
    check_range(tolerance, 0, 1, "tolerance")
    with studying(frame, STATICS, cases) as study:
        method = chosen_method(study.problem.structure, method, ANALOG_METHODS)
        solution = study.solve(method, size_limit=size_limit)
        return Comparison(study.problem.as_solved(solution.loading), solution, tolerance)
