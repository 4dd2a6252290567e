"""A fault in the words of the instructions: their steps, their holes and their parts."""

from itertools import zip_longest
from typing import NamedTuple

from analog.kits.diagnosis.bench import whereabouts
from analog.kits.diagnosis.explanations import Explanation
from analog.kits.diagnosis.faults import Fault
from analog.kits.diagnosis.sheet import Sheet
from analog.kits.parts.resistors import ohms_text
from analog.spice.deck import GROUND

OPEN = 0.02  # a conductance below this share of the marked one is taken for none
INDISTINGUISHABLE = 2.0  # in χ²: causes that fit as alike as this cannot be told apart
MOST_ALIKE = 4  # parts in one cause
MOST_CAUSES = 5


class Cause(NamedTuple):
    """`kind` is resistor, swap, hole, jumper, rail, lead, prop, link, emf, reading, meter or supply."""

    kind: str
    names: tuple[str, ...]  # the parts or jumpers (in format 1, nodes), the decks, or a deck and a probe or parts
    text: str


def ranked_causes(sheet: Sheet, rivals_by_fault: list[list[Explanation]]) -> tuple[list[Cause], list[Cause]]:
    """The likeliest cause of each fault; and the alternatives, with every second choice before any third."""
    causes_by_fault = [_distinct_causes(sheet, rivals) for rivals in rivals_by_fault]
    likeliest = [causes[0] for causes in causes_by_fault if causes]
    later_choices = zip_longest(*(causes[1:] for causes in causes_by_fault))
    alternatives = [cause for choices in later_choices for cause in choices if cause]
    return likeliest, alternatives[: MOST_CAUSES - len(likeliest)]


def _distinct_causes(sheet: Sheet, rivals: list[Explanation]) -> list[Cause]:
    """A few parts that the meter cannot tell apart are one cause, and no part is the subject of two."""
    kinds = ("hole", "resistor", "jumper") if sheet.bench.has_twins else ("hole",)
    groups: list[list[Explanation]] = []
    for rival in _one_for_each_part(rivals):
        alike = (group for group in groups if len(group) < MOST_ALIKE and _read_alike(group[0], rival))
        if rival.faults[-1].kind in kinds and (group := next(alike, None)):
            group.append(rival)
        else:
            groups.append([rival])
    return [_joint_cause(sheet, group) for group in groups]


def _one_for_each_part(rivals: list[Explanation]) -> list[Explanation]:
    likeliest: dict[tuple[str, ...], Explanation] = {}
    for rival in rivals:
        likeliest.setdefault(rival.faults[-1].names, rival)
    return list(likeliest.values())


def _read_alike(first: Explanation, second: Explanation) -> bool:
    is_same_kind = first.faults[-1].kind == second.faults[-1].kind
    return is_same_kind and abs(first.fit.misfit - second.fit.misfit) < INDISTINGUISHABLE


def _joint_cause(sheet: Sheet, group: list[Explanation]) -> Cause:
    """The first explanation's last fault, which also names the others' parts."""
    fault = group[0].faults[-1]
    text = _text(sheet, fault, group[0])
    others = [explanation.faults[-1].names[0] for explanation in group[1:]]
    if others:
        parts = " or ".join(f"{name} ({_where(sheet, name)})" for name in others)
        text += f"; such a fault in {parts} would read the same"
    return Cause(fault.kind, (*fault.names, *others), text)


def _text(sheet: Sheet, fault: Fault, explanation: Explanation) -> str:
    if fault.advice:
        return fault.advice
    if fault.misread is not None:
        return _misreading_text(sheet, fault.misread, explanation.fit.volts[fault.misread])
    (name,) = fault.values
    value = explanation.fit.values[sheet.index[name]]
    if source := sheet.bench.sources.get(name):
        return f"{source.label} acts like {value:.3f} V, not {source.volts:.3f} V; set it and take that step again"
    ohms = float(sheet.resistors[sheet.index[name]].value)
    if value * ohms >= OPEN:
        return f"{name}, {_where(sheet, name)}, acts like {ohms_text(1 / value)}, not {ohms_text(ohms)}"
    text = f"{name}, {_where(sheet, name)}, is missing, loose, in a wrong hole or far too large"
    is_feed = sheet.bench.assembly.moving_lead in sheet.resistors[sheet.index[name]].pins
    return f"{text}, or the moving lead is loose" if is_feed else text


def _misreading_text(sheet: Sheet, number: int, predicted: float) -> str:
    written = sheet.volts[number]
    may_be_millivolts = abs(written) > 300 * abs(predicted) > 0
    advice = "if that is in millivolts, write mV after it" if may_be_millivolts else "read it again"
    mismatch = f"the rest call for {predicted:.4g} V, not {written + 0.0:.4g} V"
    return f"{sheet.readings[number].label} is misread: {mismatch}; {advice}"


def _where(sheet: Sheet, name: str) -> str:
    """A part's holes, or its nodes where those are not known."""
    if sheet.bench.placement:
        return whereabouts(sheet.bench.placement, name)
    near, far = ("the ground" if node == GROUND else node for node in sheet.resistors[sheet.index[name]].pins)
    return f"between {near} and {far}"
