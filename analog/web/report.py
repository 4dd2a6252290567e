"""The whole story of a frame on one self-contained page, with the answer first."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from analog.analysis.influence_lines import Influence, influence
from analog.analysis.methods import chosen_method
from analog.analysis.pipeline import Study, studying
from analog.analysis.statics.comparison import Comparison
from analog.analysis.statics.envelopes import enveloped_columns
from analog.analysis.statics.result import Result
from analog.analysis.statics.stages import STAGES, stages_of
from analog.drawing.canvas import BUSY, check_drawable
from analog.drawing.frame_plot import plot_frame
from analog.formats.output import write_file
from analog.frame.model.frame import Frame
from analog.frame.problem.peaks import QUANTITIES
from analog.numerics.arrays import largest
from analog.solvers.circuit.sways import find_sways
from analog.solvers.influence.moving_loads import Axles
from analog.support.arguments import Names, as_path, check_type
from analog.support.errors import InputError, collecting_warnings, warnings_so_far
from analog.web.report_circuit import circuit_chapter, comparison_chapter
from analog.web.report_parts import Chapter, Subject, bounded, fold, long_ones_folded, picture, runs
from analog.web.report_results import collapse_chapter, influence_chapter, results_chapter, vibration_chapter
from analog.web.templating import page

NO_DESIGN_CHECK = "This checks the analysis only: it is not a design check."
MOST_SWAYS = 120  # past this the stages are not laid out
MOST_DRAWN, MOST_DRAWN_IF_BUSY = 6, 1  # cases, and phases


def frame_chapter(subject: Subject) -> Chapter:
    """The frame and its loads, drawn and as its file's tables."""
    frame = subject.frame
    governing, *others = (picture(plot_frame(frame, case)) for case in subject.drawn)
    tables = long_ones_folded(bounded(frame.tables(), "the frame's file"))
    return Chapter("Frame", _described(frame), [governing, *tables, *fold("Loads of the other cases", others)])


CHAPTERS: list[Callable[[Subject], Chapter | None]] = [  # in the page's order; one with nothing to say gives None
    results_chapter,
    collapse_chapter,
    influence_chapter,
    vibration_chapter,
    frame_chapter,
    circuit_chapter,
    comparison_chapter,
]


@collecting_warnings()
def write_report(
    frame: Frame,
    path: str | Path,
    *,
    cases: Names | None = None,
    force: bool = False,
    size_limit: bool = True,
    load_path: Names | None = None,
    of: str | None = None,
    axles: Axles | None = None,
) -> None:
    """Write one HTML page that works offline. It replaces an earlier report; only `force` replaces another file.

    `load_path`, `of` and `axles` add an influence line; they are the `path`, `of` and `axles` of `influence`.
    """
    if as_path(path).suffix.lower() not in (".html", ".htm"):
        raise InputError(f"{path}: the report is a web page; end the name with .html")
    check_type(frame, Frame, "read_frame")
    check_drawable(len(frame.members))
    line = _influence_line(frame, load_path, of, axles, size_limit)
    with studying(frame, STAGES, cases) as study:
        html = _report(_subject(study, line, size_limit))
    write_file(Path(path), html.encode(), force)


def _report(subject: Subject) -> str:
    chapters = [chapter for write in CHAPTERS if (chapter := write(subject))]
    summary = subject.comparison.summary
    verdict = f"{summary.verdict} {NO_DESIGN_CHECK}"
    not_zero = replace(summary.table, rows=[row for row in summary.table.rows if row[1]])
    summary = replace(summary, verdict=verdict, warnings=warnings_so_far(), table=not_zero)  # the chapters may warn too
    return page("report.html", title=subject.frame.title or "Frame", summary=summary, chapters=chapters, runs=runs)


def _subject(study: Study, line: Influence | None, size_limit: bool) -> Subject:
    frame, problem = study.frame, study.problem
    sways = 0 if problem.structure.is_one_way else len(find_sways(problem).props)
    if problem.structure.is_one_way or sways > MOST_SWAYS:
        stages = None
        solution = study.solve(chosen_method(problem.structure, None), size_limit=size_limit)
        problem = problem.as_solved(solution.loading)
    else:
        stages = stages_of(study, size_limit)
        solution = stages.result.raw.solution
    comparison = Comparison(problem, solution)
    most_drawn = MOST_DRAWN_IF_BUSY if len(frame.members) > BUSY else MOST_DRAWN
    drawn = _cases_to_draw(comparison.analog, most_drawn)
    return Subject(frame, problem, comparison, stages, sways, line, drawn, most_drawn, size_limit)


def _influence_line(
    frame: Frame, load_path: Names | None, of: str | None, axles: Axles | None, size_limit: bool
) -> Influence | None:
    if not load_path and of is None and axles is None:
        return None
    if not load_path or of is None:
        raise InputError("an influence line needs a path and a quantity; give both --path (load_path) and --of")
    return influence(frame, load_path, of, axles=axles, size_limit=size_limit)


def _described(frame: Frame) -> str:
    bars = sum(member.type == "truss" for member in frame.members.values())
    if bars == len(frame.members):
        return f"A {frame.kind} truss of {len(frame.nodes)} nodes."
    shear = " and deform in shear" if frame.shear else ""
    text = f"A {frame.kind} frame of {len(frame.nodes)} nodes, whose members are axially {frame.axial}{shear}."
    return f"{text} Its truss bars stretch." if bars else text


def _cases_to_draw(result: Result, most: int) -> list[str]:
    """Those of the envelope that move the frame most. The one that governs leads, and the rest keep their order."""
    names = list(result.cases)
    movements = largest(result.raw.peaks.values[:, QUANTITIES.index("movement")], (0, 1))
    enveloped = np.isin(np.arange(len(names)), enveloped_columns(result.raw.solution))
    governing, *others = np.lexsort((-movements, ~enveloped))[:most]
    return [names[column] for column in (governing, *sorted(others))]
