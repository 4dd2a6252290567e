"""The whole story of a frame on one self-contained page, with the answer first."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from analog.analysis.collapse import beside_reference, collapse_of, lowest_first
from analog.analysis.dynamics.natural_modes import modes
from analog.analysis.influence_lines import influence
from analog.analysis.methods import chosen_method
from analog.analysis.pipeline import Study, studying
from analog.analysis.statics.comparison import Comparison
from analog.analysis.statics.envelopes import enveloped_columns
from analog.analysis.statics.inactive import in_words
from analog.analysis.statics.overview import overview_tables
from analog.analysis.statics.raw import why_not_simulated
from analog.analysis.statics.result import Result
from analog.analysis.statics.stages import STAGES, Stages, stages_of
from analog.drawing.canvas import BUSY, ROOMY, check_drawable
from analog.drawing.collapse_plots import plot_load_curve, plot_mechanism
from analog.drawing.comparison_plot import plot_comparison
from analog.drawing.force_plot import QUANTITIES, peak_of, plot_envelope, plot_forces
from analog.drawing.frame_plot import plot_frame
from analog.drawing.influence_plot import plot_influence
from analog.drawing.network_plot import plot_network
from analog.drawing.shape_plots import plot_deflection, plot_mode, plot_phase
from analog.formats.output import write_file
from analog.frame.model.frame import Frame
from analog.frame.problem.problem import Problem
from analog.numerics.arrays import largest
from analog.solvers.circuit.readout import SWAYS
from analog.solvers.circuit.sways import find_sways
from analog.solvers.influence.moving_loads import Axles
from analog.solvers.plastic.yield_sites import yielding_forces
from analog.support.arguments import Names, as_path, check_type
from analog.support.errors import AnalogError, InputError, collecting_warnings
from analog.support.tables import Table
from analog.web.report_parts import MOST_ROWS, Part, Section, bounded, picture
from analog.web.templating import page

NO_DESIGN_CHECK = "This checks the analysis only: it is not a design check."
MOST_SWAYS = 120  # past this the stages are not laid out
MOST_RESULT_ROWS = 3000
MOST_DRAWN, MOST_DRAWN_IF_BUSY = 6, 1  # cases, and phases
MODES_DRAWN = 3
MOST_VIBRATED = 600  # members; past this the modes are the reference's, which is quicker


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
    moving = _influence_sections(frame, load_path, of, axles, size_limit)
    with studying(frame, STAGES, cases) as study:
        html = _report(study, size_limit, moving)
    write_file(Path(path), html.encode(), force)


def _report(study: Study, size_limit: bool, moving: list[Section]) -> str:
    frame, problem = study.frame, study.problem
    sways = 0 if problem.structure.is_one_way else len(find_sways(problem).props)
    if problem.structure.is_one_way or sways > MOST_SWAYS:
        stages = None
        solution = study.solve(chosen_method(problem.structure, None), size_limit=size_limit)
        problem = problem.as_solved(solution.loading)
    else:
        stages = stages_of(study, size_limit)
        solution = stages.result.raw.solution
    collapse = _collapse_sections(problem, size_limit)  # first, so that its warnings reach the head of the page
    comparison = Comparison(problem, solution)
    result = comparison.analog
    most_drawn = MOST_DRAWN_IF_BUSY if len(frame.members) > BUSY else MOST_DRAWN
    drawn = _cases_to_draw(result, most_drawn)
    sections = [
        _frame_section(frame, drawn),
        _networks(result, drawn[0]),
        *_method_sections(result, stages, sways, most_drawn),
        _result_section(result, drawn),
        *collapse,
        *moving,
        _comparison_section(comparison),
    ]
    if problem.structure.has_mass:
        sections.append(_vibration(frame, min(most_drawn, MODES_DRAWN), size_limit))
    summary = comparison.summary
    summary = replace(summary, verdict=f"{summary.verdict} {NO_DESIGN_CHECK}")
    roomy = len(frame.members) > ROOMY
    return page("report.html", title=frame.title or "Frame", summary=summary, sections=sections, roomy=roomy)


def _frame_section(frame: Frame, drawn: list[str]) -> Section:
    pictures = [picture(plot_frame(frame, case)) for case in drawn]
    return Section("Frame", _described(frame), [*pictures, *bounded(frame.tables(), "the frame's file")])


def _method_sections(result: Result, stages: Stages | None, sways: int, most_drawn: int) -> list[Section]:
    """How the circuit was solved."""
    solution = result.raw.solution
    if not solution.simulated:
        return []
    if stages:
        return _stage_sections(stages, most_drawn)
    if solution.structure.is_one_way:
        return [_unilateral_section(result)]
    return [Section("Stages", f"The frame has {sways} sways, too many to lay out here; see solve --stages.", [])]


def _result_section(result: Result, drawn: list[str]) -> Section:
    solution = result.raw.solution
    superposed = solution.simulated and not solution.structure.is_one_way
    lead = "Stage one plus each phase times its sway." if superposed else ""
    return Section("Results", lead, list(_results(result, drawn)))


def _comparison_section(comparison: Comparison) -> Section:
    return Section(
        "Comparison",
        "The same frame by direct stiffness, which shares no sway, network or assembly code with the analog.",
        [
            picture(plot_comparison(comparison)),
            *comparison.raw.check_tables(),
            *bounded(comparison.raw.reading_tables(), "the compare command"),
        ],
    )


def _influence_sections(
    frame: Frame, load_path: Names | None, of: str | None, axles: Axles | None, size_limit: bool
) -> list[Section]:
    if not load_path and of is None and axles is None:
        return []
    if not load_path or of is None:
        raise InputError("an influence line needs a path and a quantity; give both --path (load_path) and --of")
    line = influence(frame, load_path, of, axles=axles, size_limit=size_limit)
    summary = line.summary
    tables = bounded(line.tables(), "the influence command")
    lead = " ".join([summary.verdict, *summary.notes])
    return [Section("Influence line", lead, [picture(plot_influence(line)), *tables])]


def _described(frame: Frame) -> str:
    bars = sum(member.type == "truss" for member in frame.members.values())
    if bars == len(frame.members):
        return f"A {frame.kind} truss of {len(frame.nodes)} nodes."
    shear = " and deform in shear" if frame.shear else ""
    text = f"A {frame.kind} frame of {len(frame.nodes)} nodes, whose members are axially {frame.axial}{shear}."
    return f"{text} Its truss bars stretch." if bars else text


def _cases_to_draw(result: Result, most: int) -> list[str]:
    """In the file's order. If not all can be drawn, those of the envelope that move the frame most come first."""
    names = list(result.cases)
    movements = largest(result.raw.peaks.values[:, -1], (0, 1))
    enveloped = np.isin(np.arange(len(names)), enveloped_columns(result.raw.solution))
    return [names[column] for column in sorted(np.lexsort((-movements, ~enveloped))[:most])]


def _networks(result: Result, case: str) -> Section:
    solution = result.raw.solution
    if not solution.simulated:
        return Section("Networks", f"Nothing was simulated: {why_not_simulated(solution)}.", [])
    bars = [picture(plot_network(result, SWAYS, case))] if solution.structure.truss.any() else []
    if not solution.structure.restraints.turning.any():
        lead = "Every node of the circuit is a sway, whose voltage is its movement and whose current is force."
        return Section("Networks", lead, bars)
    axes = np.array(list("xyz"))[solution.structure.restraints.turning[:, 3:].any(axis=0)]
    return Section(
        "Networks",
        "Voltage is rotation and current is moment. A bent member is a star of three resistors, and a twisted one"
        " a single resistor. Loads and sways act as EMFs. Each axis has its network, shown in its final state.",
        [picture(plot_network(result, axis, case)) for axis in axes.tolist()] + bars,
    )


def _unilateral_section(result: Result) -> Section:
    lead = (
        "Each tension-only or compression-only member, and each support that can lift off, is a diode in the closed"
        " loop, and ngspice finds which conduct. Nothing superposes, so there are no stages, and each case and"
        " combination is solved by itself."
    )
    rows = [[name, in_words(case.inactive) or "none"] for name, case in result.cases.items()]
    return Section("Slack members and lift-off", lead, [Table("", ["case", "inactive"], rows)])


def _stage_sections(stages: Stages, most_drawn: int) -> list[Section]:
    count = len(stages.sways)
    in_full = "solve --stages"
    phases: list[Part] = []
    for sway, table in zip(list(stages.sways)[:most_drawn], stages.raw.phase_tables(), strict=False):
        phases += [picture(plot_phase(stages, sway)), *bounded([table], in_full, MOST_ROWS // 6)]
    if count > most_drawn:
        phases.append(f"That is {most_drawn} of the {count} phases; {in_full} prints them all.")
    none = "The frame has no sways, so there is nothing to do here."
    return [
        Section(
            "Stage one",
            "An imaginary prop holds each sway, and the loads' EMFs are switched on.",
            [stages.raw.sway_table(), *bounded(stages.raw.stage_one_tables(), in_full, MOST_ROWS // 2)],
        ),
        Section("Phases", "With the loads off, each prop in turn is moved by one unit." if count else none, phases),
        Section(
            "Prop equations",
            "The true sways are those that leave no force on any prop." if count else none,
            [
                *bounded(stages.raw.prop_tables(), in_full),
                *bounded(stages.raw.volts.tables(), in_full, MOST_ROWS // 6),
            ],
        ),
    ]


def _collapse_sections(problem: Problem, size_limit: bool) -> list[Section]:
    """One, for a frame with plastic capacities. If they cannot be used it says why, and the rest of the page stands."""
    if not any(map(yielding_forces, problem.structure.bars)):
        return []
    try:
        found, reference = (collapse_of(problem, method, size_limit) for method in ("closed-loop", "stiffness"))
    except InputError as error:
        return [Section("Collapse", f"Not worked out: {error}.", [])]
    plots = [plot_mechanism, plot_load_curve] if lowest_first(found) else []
    tables = bounded([beside_reference(found, reference), *found.tables()], "the collapse command")
    lead = " ".join([found.summary.verdict, "Each hinge is a current limiter.", *found.summary.notes])
    return [Section("Collapse", lead, [*(picture(plot(found)) for plot in plots), *tables])]


def _results(result: Result, drawn: list[str]) -> Iterator[Part]:
    columns = enveloped_columns(result.raw.solution).tolist()
    diagrams = list(QUANTITIES)
    if len(columns) > 1:
        yield from (picture(plot_envelope(result, each)) for each in diagrams if peak_of(result, each, columns))
        yield from bounded(overview_tables(result.raw.solution, result.raw.peaks), "solve --peaks", MOST_RESULT_ROWS)
        diagrams = diagrams if len(result.raw.solution.structure.bars) <= BUSY else ["moment"]
    rows_in_a_case = sum(len(table.rows) for table in result.cases[drawn[0]].tables())
    listed = list(result.cases) if rows_in_a_case * len(result.cases) <= MOST_RESULT_ROWS else drawn
    for name in listed:
        if name in drawn:
            yield picture(plot_deflection(result, name))
            column = [result.cases[name].raw.column]
            yield from (picture(plot_forces(result, each, name)) for each in diagrams if peak_of(result, each, column))
        yield from bounded(result.cases[name].tables(), "solve --csv", MOST_RESULT_ROWS)
    if len(drawn) < len(result.cases):
        yield (
            f"Of the {len(result.cases)} cases, this page draws {len(drawn)} and lists {len(listed)} in full;"
            " report --case NAME gives the same for any other."
        )


def _vibration(frame: Frame, most_drawn: int, size_limit: bool) -> Section:
    method = "closed-loop" if len(frame.members) <= MOST_VIBRATED else "stiffness"
    try:
        found = modes(frame, method, size_limit=size_limit)
    except AnalogError as error:
        return Section("Vibration", f"The frame has mass, but no modes are listed: {error}.", [])
    summary = found.summary
    count = len(found.frequencies)
    pictures = [picture(plot_mode(found, mode + 1)) for mode in range(min(count, most_drawn))]
    others = ["plot --kind vibration --mode N draws any other mode."] if count > most_drawn else []
    return Section("Vibration", " ".join([summary.verdict, *summary.notes]), [summary.table, *pictures, *others])
