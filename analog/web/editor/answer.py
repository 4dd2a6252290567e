"""From a frame's text to all that the page shows of it. Whatever is solved, `analog.solve` has solved in ngspice."""

from contextlib import suppress
from typing import Any

import numpy as np

from analog.analysis.statics.result import Result
from analog.analysis.statics.solve import solve
from analog.frame.model.frame import Frame
from analog.frame.model.parsing import as_name
from analog.frame.structure.mechanism import mechanism_of
from analog.frame.structure.structure import structure_of
from analog.numerics.arrays import largest
from analog.solvers.circuit.readout import readout_of
from analog.solvers.unilateral.parts import without_inactive
from analog.support.errors import AnalogError, InputError, MechanismError, warnings_muted, warnings_so_far
from analog.support.tables import cell_text
from analog.web.editor.messages import Message, message_of
from analog.web.editor.rewriting import document_of
from analog.web.editor.sketch import sketch_of
from analog.web.explore.data import page_data
from analog.web.explore.outline import Json
from analog.web.explore.runs import Runs

MOST_MEMBERS = 1000
DRAW = "Draw a member: choose Member, and click where it starts and ends. New has templates, and a sheet in space."
SUPPORT = "Now hold it: choose Support, and click a node."
LOAD = "Now load it: choose Load, and click a node or a member."


def frame_of(text: str) -> Frame:
    """The text's frame, if it is small enough to edit."""
    frame = Frame.from_dict(document_of(text))
    if (count := max(len(frame.members), len(frame.nodes))) > MOST_MEMBERS:
        raise InputError(
            f"the frame has {count:,} members or nodes, and the editor can draw {MOST_MEMBERS:,}; use solve or report"
        )
    return frame


@warnings_muted()
def answer_to(text: str, case: str | None) -> Json:
    """For the named case or combination, or else the first. Text that is no frame gets only its message."""
    try:
        frame = frame_of(text)
        cases = list(dict.fromkeys(as_name(load.case, "a load's case") for load in frame.loads)) or ["default"]
    except InputError as error:
        return {"messages": [message_of("error", str(error))._asdict()]}
    if case is None or case not in (*cases, *frame.combinations):
        case = cases[0]
    found, messages = _solved_or_sketched(frame, case)
    messages += [message_of("warning", warning, frame) for warning in warnings_so_far()]
    listed = [message._asdict() for message in messages]
    return found | {"model": _model(frame), "cases": cases, "case": case, "messages": listed}


def _solved_or_sketched(frame: Frame, case: str) -> tuple[Json, list[Message]]:
    if not frame.members:
        return {"data": sketch_of(frame, case)}, [message_of("hint", DRAW)]
    try:
        return _solved(frame, solve(frame, cases=case), case), [] if frame.loads else [message_of("hint", LOAD)]
    except MechanismError as error:
        is_held = bool(frame.supports or frame.springs)
        message = message_of("hint", str(error), frame) if is_held else message_of("hint", SUPPORT)
        return {"data": sketch_of(frame, case), "motion": _motion(frame) if is_held else None}, [message]
    except AnalogError as error:
        return {"data": sketch_of(frame, case)}, [message_of("error", str(error), frame)]


def _solved(frame: Frame, result: Result, case: str) -> Json:
    solution, summary = result.raw.solution, result.summary
    data = page_data(frame, Runs(solution, [case], {}), readout_of(without_inactive(solution)))
    largest_values = [[cell_text(cell) for cell in row[:3]] for row in summary.table.rows]
    return {"data": data, "summary": {"sentences": [summary.verdict, *summary.notes], "largest": largest_values}}


def _motion(frame: Frame) -> Any:
    """Each joint's translation in the mechanism, of which the largest is 1."""
    with suppress(InputError):
        if (mechanism := mechanism_of(structure_of(frame))) and (size := largest(mechanism.motion[:, :3])) > 1e-6:
            return np.round(mechanism.motion[:, :3] / size, 4).tolist()
    return None


def _model(frame: Frame) -> Json:
    """The file's tables for the controls. Each is a list of pairs, since JavaScript reorders names that are numbers."""
    data = frame.to_dict()
    tables = ("materials", "sections", "nodes", "members", "supports", "springs", "combinations")
    return {
        **{table: list(data.get(table, {}).items()) for table in tables},
        "loads": data.get("loads", []),
        "settings": {
            "title": frame.title,
            "kind": frame.kind,
            "axial": frame.axial if frame.states_axial else "",
            "signs": data.get("signs", ""),
            "length": frame.units.length,
            "force": frame.units.force,
        },
    }
