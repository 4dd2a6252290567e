"""The report's chapters of results: statics, collapse, an influence line and natural modes."""

from collections.abc import Iterator

from analog.analysis.collapse import beside_reference, collapse_of, lowest_first
from analog.analysis.dynamics.natural_modes import modes
from analog.analysis.statics.envelopes import enveloped_columns
from analog.analysis.statics.overview import overview_tables
from analog.analysis.statics.result import Result
from analog.analysis.statics.solution_tables import MEMBER_FORCES, REACTIONS, RIGID_TRUSS
from analog.drawing.canvas import BUSY
from analog.drawing.collapse_plots import plot_load_curve, plot_mechanism
from analog.drawing.force_plot import QUANTITIES, peak_of, plot_envelope, plot_forces
from analog.drawing.influence_plot import plot_influence
from analog.drawing.shape_plots import plot_deflection, plot_mode
from analog.frame.problem import peaks
from analog.solvers.plastic.yield_sites import yielding_forces
from analog.support.errors import AnalogError, InputError
from analog.support.tables import Table
from analog.web.report_parts import Chapter, Part, Picture, Subject, bounded, fold, long_ones_folded, picture

MOST_RESULT_ROWS = 3000
MODES_DRAWN = 3
MOST_VIBRATED = 600  # members; past this the modes are the reference's, which is quicker


def results_chapter(subject: Subject) -> Chapter | None:
    """The envelope, or the one case that governs, and then every other case in a fold."""
    result, drawn = subject.result, subject.drawn
    solution = result.raw.solution
    enveloped = solution.loading.enveloped
    rows_in_a_case = sum(len(table.rows) for table in result.cases[drawn[0]].tables())
    listed = list(result.cases) if rows_in_a_case * len(result.cases) <= MOST_RESULT_ROWS else drawn
    diagrams = list(QUANTITIES)
    if len(enveloped) > 1:
        lead = f"The envelope of {len(enveloped)} cases, and the deflection in {drawn[0]}, which moves the frame most."
        parts = _envelope(result, drawn[0])
        folded = listed
        diagrams = diagrams if len(solution.structure.bars) <= BUSY else ["moment"]
    else:
        lead = f"Case {drawn[0]} comes first, and the others follow it." if len(result.cases) > 1 else ""
        parts = _governing_case(result, drawn[0])
        folded = [name for name in listed if name != drawn[0]]
    for name in folded:
        is_shown_above = name == drawn[0]
        deflection = _deflection(result, name) if name in drawn and not is_shown_above else []
        forces = _diagrams(result, name, diagrams) if name in drawn else []
        parts += fold(f"Case {name}", [*deflection, *forces, *_tables(result, name)])
    if len(drawn) < len(result.cases):
        parts.append(
            f"Of the {len(result.cases)} cases, this page draws {len(drawn)} and lists {len(listed)} in full;"
            " report --case NAME gives the same for any other."
        )
    return Chapter("Results", lead, parts) if parts else None


def collapse_chapter(subject: Subject) -> Chapter | None:
    """For a frame with plastic capacities. If they cannot be used it says why, and the rest of the page stands."""
    problem, size_limit = subject.problem, subject.size_limit
    if not any(map(yielding_forces, problem.structure.bars)):
        return None
    try:
        found, reference = (collapse_of(problem, method, size_limit) for method in ("closed-loop", "stiffness"))
    except InputError as error:
        return Chapter("Collapse", f"Not worked out: {error}.", [])
    plots = [plot_mechanism, plot_load_curve] if lowest_first(found) else []
    tables = bounded([beside_reference(found, reference), *found.tables()], "the collapse command")
    lead = " ".join([found.summary.verdict, "Each hinge is a current limiter.", *found.summary.notes])
    return Chapter("Collapse", lead, [*(picture(plot(found)) for plot in plots), *long_ones_folded(tables)])


def influence_chapter(subject: Subject) -> Chapter | None:
    """If a line was asked for."""
    if (line := subject.influence) is None:
        return None
    summary = line.summary
    tables = long_ones_folded(bounded(line.tables(), "the influence command"))
    lead = " ".join([summary.verdict, *summary.notes])
    return Chapter("Influence line", lead, [picture(plot_influence(line)), *tables])


def vibration_chapter(subject: Subject) -> Chapter | None:
    """For a frame with mass."""
    if not subject.problem.structure.has_mass:
        return None
    method = "closed-loop" if len(subject.frame.members) <= MOST_VIBRATED else "stiffness"
    try:
        found = modes(subject.frame, method, size_limit=subject.size_limit)
    except AnalogError as error:
        return Chapter("Vibration", f"The frame has mass, but no modes are listed: {error}.", [])
    summary = found.summary
    count, most_drawn = len(found.frequencies), min(subject.most_drawn, MODES_DRAWN)
    pictures = [picture(plot_mode(found, mode + 1)) for mode in range(min(count, most_drawn))]
    others = ["plot --kind vibration --mode N draws any other mode."] if count > most_drawn else []
    return Chapter("Vibration", " ".join([summary.verdict, *summary.notes]), [summary.table, *pictures, *others])


def _envelope(result: Result, governing: str) -> list[Part]:
    solution = result.raw.solution
    columns = enveloped_columns(solution).tolist()
    deflection = _deflection(result, governing)
    diagrams = [picture(plot_envelope(result, each)) for each in QUANTITIES if peak_of(result, each, columns)]
    tables = bounded(overview_tables(solution, result.raw.peaks), "solve --peaks", MOST_RESULT_ROWS)
    return [*deflection, *diagrams, *long_ones_folded(tables)]


def _governing_case(result: Result, name: str) -> list[Part]:
    """Its pictures, reactions and member forces, with its other tables in a fold."""
    first: list[Part] = []
    others: list[Part] = []
    for part in _tables(result, name):
        is_first = not isinstance(part, Table) or part.title.startswith((REACTIONS, MEMBER_FORCES))
        (first if is_first else others).append(part)
    pictures = [*_deflection(result, name), *_diagrams(result, name, list(QUANTITIES))]
    return [*pictures, *long_ones_folded(first), *fold(f"Displacements and end forces, case {name}", others)]


def _deflection(result: Result, name: str) -> list[Picture]:
    movements = result.raw.peaks.values[:, peaks.QUANTITIES.index("movement"), :, result.cases[name].raw.column]
    return [picture(plot_deflection(result, name))] if movements.any() else []


def _diagrams(result: Result, name: str, quantities: list[str]) -> list[Picture]:
    column = [result.cases[name].raw.column]
    return [picture(plot_forces(result, each, name)) for each in quantities if peak_of(result, each, column)]


def _tables(result: Result, name: str) -> Iterator[Part]:
    tables = result.cases[name].tables()
    yield from bounded(tables, "solve --csv", MOST_RESULT_ROWS)
    if any(table.note == RIGID_TRUSS for table in tables):  # its table is blank, and so is left out
        yield RIGID_TRUSS
