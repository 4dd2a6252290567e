"""The arrays behind a static result, for the package's own plots, pages and comparisons."""

from dataclasses import dataclass
from functools import cached_property

from analog.analysis.statics.diagram import Diagram, drawable_diagrams
from analog.analysis.statics.envelopes import (
    Rows,
    envelope_rows,
    enveloped_columns,
    peak_rows,
)
from analog.analysis.statics.hinges import Hinges, hinges_of
from analog.analysis.statics.maxima import largest_table
from analog.frame.problem.peaks import Peaks, peaks_of
from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.support.names import counted
from analog.support.tables import Table


@dataclass(frozen=True, eq=False, repr=False)
class RawResult:
    """A solution, and what is worked out from it once for all of its cases."""

    problem: Problem
    solution: Solution
    with_peaks: bool  # whether the tables and the JSON list them

    @cached_property
    def peaks(self) -> Peaks:
        return peaks_of(self.solution)

    @cached_property
    def hinges(self) -> Hinges:
        return hinges_of(self.solution)

    @cached_property
    def enveloped_diagrams(self) -> list[list[Diagram]]:
        """By case of the envelope, and then by member."""
        return drawable_diagrams(self.solution, self.peaks, enveloped_columns(self.solution).tolist())

    def envelope_rows(self) -> Rows:
        return envelope_rows(self.solution, self.peaks)

    def largest_table(self) -> Table:
        """The summary's table."""
        return largest_table(self.solution, self.peaks)

    def how_solved(self) -> str:
        """A sentence for the summary."""
        solution = self.solution
        members = counted(len(solution.structure.bars), "member")
        cases = counted(len(solution.loading.names), "case")
        order = ", to second order," if solution.second_order else ""
        solved = f"Solved {members} in {cases}{order}"
        if solution.simulated and not solution.structure.restraints.turning.any():
            return f"{solved} in ngspice, as a closed loop in which every node is a sway."
        if solution.simulated:
            return f"{solved} in ngspice, by the {solution.method} method."
        if solution.method == "stiffness":
            return f"{solved} by direct stiffness."
        if solution.method == "transfer-matrices":
            return f"{solved} by transfer matrices."
        return f"{solved} by arithmetic alone: {why_not_simulated(solution)}."


@dataclass(frozen=True, eq=False, repr=False)
class RawCase:
    """One column of a solution."""

    whole: RawResult
    column: int

    @property
    def solution(self) -> Solution:
        """Of every case."""
        return self.whole.solution

    @cached_property
    def alone(self) -> Solution:
        """The solution without the other cases."""
        return self.solution.kept([self.column])

    @cached_property
    def diagrams(self) -> list[Diagram]:
        """Every member's; kept, since the plots of a case all need the same ones."""
        return drawable_diagrams(self.solution, self.whole.peaks, [self.column])[0]

    def peak_rows(self) -> Rows:
        return peak_rows(self.solution.structure, self.whole.peaks, self.column)


def why_not_simulated(solution: Solution) -> str:
    """For a solution by an analog method that needed no circuit."""
    from analog.solvers.circuit.size_limits import loop_fits

    structure = solution.structure
    if structure.restraints.turning.any():
        return "no current flows at any joint, so ngspice had nothing to do"
    if structure.restraints.free.any() and solution.method == "two-stage" and not loop_fits(structure):
        return "no joint is free to turn, and the sways are too many for ngspice"
    return "no joint is free to turn, so there is no network to simulate"
