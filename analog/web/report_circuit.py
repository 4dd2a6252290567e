"""The report's chapters on the circuit: its networks and stages, and its check by direct stiffness."""

from dataclasses import replace

import numpy as np

from analog.analysis.statics.inactive import in_words
from analog.analysis.statics.result import Result
from analog.analysis.statics.stages import Stages
from analog.drawing.comparison_plot import plot_comparison
from analog.drawing.network_plot import plot_network
from analog.drawing.shape_plots import plot_phase
from analog.solvers.circuit.readout import SWAYS
from analog.support.tables import Table
from analog.web.report_parts import (
    MOST_ROWS,
    Chapter,
    Part,
    Subject,
    bounded,
    fold,
    folded_table,
    long_ones_folded,
    picture,
)

IN_FULL = "solve --stages"
OF_SWAYS = "Every node of the circuit is a sway, whose voltage is its movement and whose current is force."
OF_ROTATIONS = (
    "Voltage is rotation and current is moment. A bent member is a star of three resistors, and a twisted one"
    " a single resistor. Loads and sways act as EMFs. Each axis has its network, shown in its final state."
)
OF_DIODES = (
    "Each tension-only or compression-only member, and each support that can lift off, is a diode in the closed"
    " loop, and ngspice finds which conduct. Nothing superposes, so there are no stages, and each case and"
    " combination is solved by itself."
)


def circuit_chapter(subject: Subject) -> Chapter | None:
    """The networks and how they were solved, if anything was simulated."""
    result = subject.result
    structure = result.raw.solution.structure
    if not result.raw.solution.simulated:
        return None
    turning = structure.restraints.turning
    networks = np.array(list("xyz"))[turning[:, 3:].any(axis=0)].tolist()
    if structure.truss.any():
        networks.append(SWAYS)
    parts: list[Part] = [picture(plot_network(result, network, subject.drawn[0])) for network in networks]
    if subject.stages:
        parts += _stage_folds(subject.stages, subject.most_drawn)
    elif structure.is_one_way:
        parts += [OF_DIODES, *long_ones_folded([_inactive_table(result)])]
    else:
        parts.append(f"The frame has {subject.sways} sways, too many to lay out here; see {IN_FULL}.")
    return Chapter("Circuit", OF_ROTATIONS if turning.any() else OF_SWAYS, parts)


def comparison_chapter(subject: Subject) -> Chapter:
    """The checks, with each reading beside the reference's in a fold."""
    comparison = subject.comparison
    readings = bounded(comparison.raw.reading_tables(), "the compare command")
    plot = [picture(plot_comparison(comparison))] if readings else []
    checks, *shortening = comparison.raw.check_tables()
    return Chapter(
        "Comparison",
        "The same frame by direct stiffness, which shares no sway, network or assembly code with the analog.",
        [checks, *map(folded_table, shortening), *fold("Each value by both methods", [*plot, *readings])],
    )


def _inactive_table(result: Result) -> Table:
    rows = [[name, in_words(case.inactive) or "none"] for name, case in result.cases.items()]
    return Table("Slack members and lift-off", ["case", "inactive"], rows)


def _stage_folds(stages: Stages, most_drawn: int) -> list[Part]:
    stage_one = bounded(stages.raw.stage_one_tables(), IN_FULL, MOST_ROWS // 2)
    props = "an imaginary prop holds each sway, and " if stages.sways else ""
    equations = bounded(stages.raw.prop_tables(), IN_FULL)
    return [
        *fold("Sways", bounded([replace(stages.raw.sway_table(), title="")], IN_FULL)),
        *fold(f"Stage one: {props}the loads' EMFs are switched on", stage_one),
        *fold("Phases: with the loads off, each prop in turn is moved by one unit", _phases(stages, most_drawn)),
        *fold("Prop equations: the true sways leave no force on any prop", equations),
        *fold("Voltages in each stage", bounded(stages.raw.volts.tables(), IN_FULL, MOST_ROWS // 6)),
    ]


def _phases(stages: Stages, most_drawn: int) -> list[Part]:
    drawn = list(stages.sways)[:most_drawn]
    parts: list[Part] = [picture(plot_phase(stages, sway)) for sway in drawn]
    for _, table in zip(drawn, stages.raw.phase_tables(), strict=False):
        parts += bounded([table], IN_FULL, MOST_ROWS // 6)
    if len(drawn) < len(stages.sways):
        parts.append(f"That is {len(drawn)} of the {len(stages.sways)} phases; {IN_FULL} prints them all.")
    if parts:
        parts.append("The results are stage one plus each phase times its sway.")
    return parts
