"""The whole story of a frame on one self-contained page, with the answer first."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from analog.analysis.collapse import beside_reference, collapse_of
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
from analog.drawing.images import compact, data_address, rendered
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
from analog.support.names import counted
from analog.support.progress import announce
from analog.support.tables import Table
from analog.web.templating import page

MOST_SWAYS = 120  # past this the stages are not laid out
MOST_ROWS = 600  # in one run of tables: about ten printed pages
MOST_RESULT_ROWS = 3000
MOST_DRAWN, MOST_DRAWN_IF_BUSY = 6, 1  # cases, and phases
MODES_DRAWN = 3
MOST_VIBRATED = 600  # members; past this the modes are the reference's, which is quicker


class Picture(NamedTuple):
    description: str
    source: str


Part = Table | Picture | str


class Section(NamedTuple):
    heading: str
    lead: str
    parts: Sequence[Part]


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
    superposes = not problem.structure.is_one_way
    sways = len(find_sways(problem).props) if superposes else 0
    if stages := stages_of(study, size_limit) if sways <= MOST_SWAYS and superposes else None:
        solution = stages.result.raw.solution
    else:
        solution = study.solve(chosen_method(problem.structure, None), size_limit=size_limit)
        problem = problem.as_solved(solution.loading)
    collapse = _collapse_sections(problem, size_limit)  # first, so that its warnings reach the head of the page
    comparison = Comparison(problem, solution)
    result, most_drawn = comparison.analog, MOST_DRAWN_IF_BUSY if len(frame.members) > BUSY else MOST_DRAWN
    drawn = _cases_to_draw(result, most_drawn)
    in_place_of_stages = (
        _one_way(result)
        if not superposes
        else Section("Stages", f"The frame has {sways} sways, too many to lay out here; see solve --stages.", [])
    )
    sections = [
        Section(
            "Frame",
            _described(frame),
            [*(_picture(plot_frame(frame, case)) for case in drawn), *_bounded(frame.tables(), "the frame's file")],
        ),
        _networks(result, drawn[0]),
        *([] if not solution.simulated else _stage_sections(stages, most_drawn) if stages else [in_place_of_stages]),
        Section(
            "Results",
            "Stage one plus each phase times its sway." * (solution.simulated and superposes),
            list(_results(result, drawn)),
        ),
        *collapse,
        *moving,
        _comparison_section(comparison),
        *([_vibration(frame, min(most_drawn, MODES_DRAWN), size_limit)] if problem.structure.has_mass else []),
    ]
    roomy, title = len(frame.members) > ROOMY, frame.title or "Frame"
    return page("report.html", title=title, summary=comparison.summary, sections=sections, roomy=roomy)


def _comparison_section(comparison: Comparison) -> Section:
    return Section(
        "Comparison",
        "The same frame by direct stiffness, which shares no sway, network or assembly code with the analog.",
        [
            _picture(plot_comparison(comparison)),
            *comparison._check_tables(),
            *_bounded(comparison._reading_tables(), "the compare command"),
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
    summary, tables = line.summary, _bounded(line.tables(), "the influence command")
    lead = " ".join([summary.verdict, *summary.notes])
    return [Section("Influence line", lead, [_picture(plot_influence(line)), *tables])]


def _described(frame: Frame) -> str:
    bars = sum(member.type == "truss" for member in frame.members.values())
    if bars == len(frame.members):
        return f"A {frame.kind} truss of {len(frame.nodes)} nodes."
    members = f"whose members are axially {frame.axial}" + " and deform in shear" * frame.shear
    return f"A {frame.kind} frame of {len(frame.nodes)} nodes, {members}." + " Its truss bars stretch." * bool(bars)


def _cases_to_draw(result: Result, most: int) -> list[str]:
    """In the file's order. If not all can be drawn, those of the envelope that move the frame most come first."""
    names, movements = list(result.cases), largest(result.raw.peaks.values[:, -1], (0, 1))
    enveloped = np.isin(np.arange(len(names)), enveloped_columns(result.raw.solution))
    return [names[column] for column in sorted(np.lexsort((-movements, ~enveloped))[:most])]


def _networks(result: Result, case: str) -> Section:
    solution = result.raw.solution
    if not solution.simulated:
        return Section("Networks", f"Nothing was simulated: {why_not_simulated(solution)}.", [])
    bars = [_picture(plot_network(result, SWAYS, case))] if solution.structure.truss.any() else []
    if not solution.structure.restraints.turning.any():
        lead = "Every node of the circuit is a sway, whose voltage is its movement and whose current is force."
        return Section("Networks", lead, bars)
    axes = np.array(list("xyz"))[solution.structure.restraints.turning[:, 3:].any(axis=0)]
    return Section(
        "Networks",
        "Voltage is rotation and current is moment. A bent member is a star of three resistors, and a twisted one"
        " a single resistor. Loads and sways act as EMFs. Each axis has its network, shown in its final state.",
        [_picture(plot_network(result, axis, case)) for axis in axes.tolist()] + bars,
    )


def _one_way(result: Result) -> Section:
    lead = (
        "Each part that acts one way is a diode in the closed loop, and ngspice finds which conduct. Nothing"
        " superposes, so there are no stages, and each case and combination is solved by itself."
    )
    rows = [[name, in_words(case.inactive) or "none"] for name, case in result.cases.items()]
    return Section("One-way parts", lead, [Table("", ["case", "what lets go"], rows)])


def _stage_sections(stages: Stages, most_drawn: int) -> list[Section]:
    count, in_full = len(stages.sways), "solve --stages"
    phases: list[Part] = []
    for sway, table in zip(list(stages.sways)[:most_drawn], stages._phase_tables(), strict=False):
        phases += [_picture(plot_phase(stages, sway)), *_bounded([table], in_full, MOST_ROWS // 6)]
    if count > most_drawn:
        phases.append(f"That is {most_drawn} of the {count} phases; {in_full} prints them all.")
    none = "The frame has no sways, so there is nothing to do here."
    return [
        Section(
            "Stage one",
            "An imaginary prop holds each sway, and the loads' EMFs are switched on.",
            [stages._sway_table(), *_bounded(stages._stage_one_tables(), in_full, MOST_ROWS // 2)],
        ),
        Section("Phases", "With the loads off, each prop in turn is moved by one unit." if count else none, phases),
        Section(
            "Prop equations",
            "The true sways are those that leave no force on any prop." if count else none,
            [*_bounded(stages._prop_tables(), in_full), *_bounded(stages._volts.tables(), in_full, MOST_ROWS // 6)],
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
    plots = [plot_mechanism, plot_load_curve] if found._lowest_first() else []
    tables = _bounded([beside_reference(found, reference), *found.tables()], "the collapse command")
    lead = " ".join([found.summary.verdict, "Each hinge is a current limiter.", *found.summary.notes])
    return [Section("Collapse", lead, [*(_picture(plot(found)) for plot in plots), *tables])]


def _results(result: Result, drawn: list[str]) -> Iterator[Part]:
    columns, diagrams = enveloped_columns(result.raw.solution).tolist(), list(QUANTITIES)
    if len(columns) > 1:
        yield from (_picture(plot_envelope(result, each)) for each in diagrams if peak_of(result, each, columns))
        yield from _bounded(overview_tables(result.raw.solution, result.raw.peaks), "solve --peaks", MOST_RESULT_ROWS)
        diagrams = diagrams if len(result.raw.solution.structure.bars) <= BUSY else ["moment"]
    rows_in_a_case = sum(len(table.rows) for table in result.cases[drawn[0]].tables())
    listed = list(result.cases) if rows_in_a_case * len(result.cases) <= MOST_RESULT_ROWS else drawn
    for name in listed:
        if name in drawn:
            yield _picture(plot_deflection(result, name))
            column = [result.cases[name].raw.column]
            yield from (_picture(plot_forces(result, each, name)) for each in diagrams if peak_of(result, each, column))
        yield from _bounded(result.cases[name].tables(), "solve --csv", MOST_RESULT_ROWS)
    if len(drawn) < len(result.cases):
        yield (
            f"Of the {len(result.cases)} cases, this page draws {len(drawn)} and lists {len(listed)} in full;"
            " report --case NAME gives the same for any other."
        )


def _vibration(frame: Frame, most_drawn: int, size_limit: bool) -> Section:
    try:
        found = modes(
            frame, "closed-loop" if len(frame.members) <= MOST_VIBRATED else "stiffness", size_limit=size_limit
        )
    except AnalogError as error:
        return Section("Vibration", f"The frame has mass, but no modes are listed: {error}.", [])
    summary, count = found.summary, len(found.frequencies)
    pictures = [_picture(plot_mode(found, mode + 1)) for mode in range(min(count, most_drawn))]
    others = ["plot --kind vibration --mode N draws any other mode."] * (count > most_drawn)
    return Section("Vibration", " ".join([summary.verdict, *summary.notes]), [summary.table, *pictures, *others])


def _bounded(tables: list[Table], elsewhere: str, most: int = MOST_ROWS) -> list[Part]:
    """All the tables if they fit in so many rows; otherwise the shortest, and where to find the rest."""
    lengths = np.array([len(table.rows) for table in tables], dtype=int)
    if lengths.sum() <= most:
        return list(tables)
    shortest_first = np.argsort(lengths, kind="stable")
    kept = sorted(shortest_first[np.cumsum(lengths[shortest_first]) <= most // 2])
    left_out = f"{counted(len(tables) - len(kept), 'table')} of {lengths.sum() - lengths[kept].sum():,} rows"
    return [*(tables[number] for number in kept), f"Not shown here: {left_out}; see {elsewhere}."]


def _picture(figure: Figure) -> Picture:
    description = figure.axes[0].get_title().splitlines()[-1]
    announce(f"drawing {description}")
    return Picture(description, data_address(compact(rendered(figure, "svg"))))
