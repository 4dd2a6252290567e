"""A star kit on the bench: no supply, and links that are plain wires in some steps and EMFs in others."""

from collections.abc import Iterator
from math import copysign, hypot

from analog.kits.diagnosis.bench import Bench, Reading, Source, step_names, whereabouts
from analog.kits.diagnosis.faults import Fault, Lead
from analog.kits.diagnosis.wiring import probe_at, pulled_out, wiring_of
from analog.kits.kinds import assembly_of, placement_of
from analog.kits.layout.placement import Placement
from analog.kits.stars.kit import StarKit, Step

SETTING_ERROR = 1.5e-3  # volts: the standard error with which an EMF is set
SAG = 3e-3  # the same, as a share of the EMF, for a cell that sags and a meter whose ranges differ
LEFT_IN_SCATTER = 0.02  # of an EMF that was set under another step's load
DOUBT = 8e-4  # of the largest EMF, in each reading: with one cell, a reading is a sum of several


def star_bench(kit: StarKit) -> Bench:
    placement = placement_of(kit)
    names = step_names(step.deck for step in kit.steps)
    sources = {_left_in(link.name): Source(0.0, LEFT_IN_SCATTER) for link in kit.board.links}
    for step in kit.steps:
        for link, volts in step.emfs.items():
            label = f"in {names[step.deck]} {_emf_text(placement, link)}"
            scatter = hypot(SAG, SETTING_ERROR / volts)
            sources[f"{step.deck} {link}"] = Source(abs(volts), scatter, label, (step.deck, link))
    return Bench(
        assembly_of(kit),
        placement,
        wiring_of(placement),
        sources,
        {step.deck: {link.name: _lead(step, link.name) for link in kit.board.links} for step in kit.steps},
        list(_readings(kit, placement, names)),
        [*_link_faults(kit, placement), *_emf_faults(kit, placement, names), *_leftovers(kit, placement, names)],
    )


def _lead(step: Step, link: str) -> Lead:
    if link not in step.emfs:
        return Lead((link, 0), (link, 1))
    return Lead((link, 0), (link, 1), f"{step.deck} {link}", int(copysign(1, step.emfs[link])))


def _left_in(link: str) -> str:
    """The source that a sound board never has."""
    return f"{link} left in"


def _emf_text(placement: Placement, link: str) -> str:
    return f"the EMF in {link}, {whereabouts(placement, link)},"


def _readings(kit: StarKit, placement: Placement, names: dict[str, str]) -> Iterator[Reading]:
    quantities = {gauge.probe: gauge.quantity for gauge in kit.worksheet.gauges}
    for each in kit.readings:
        nodes = [kit.board.on_board(node) for node in (each.probe, each.against)]
        red, black = placement.meter_holes(nodes)
        label = f"{names[each.deck]}, {quantities[each.probe]} (red in {red}, black in {black})"
        leads = probe_at(nodes[0]), probe_at(nodes[1])
        yield Reading(each.deck, each.probe, *leads, each.expected, each.band, label, DOUBT)


def _link_faults(kit: StarKit, placement: Placement) -> Iterator[Fault]:
    """A link's wire never fitted; or an end that makes no contact, whether it is the wire's or an EMF's."""
    links = [link.name for link in kit.board.links]
    for link in links:
        advice = f"the link {link}, {whereabouts(placement, link)}, is missing, loose or in a wrong hole"
        yield Fault("link", (link,), len(links), advice, moves=pulled_out(link))
        if leads := {step.deck: {link: None} for step in kit.steps if link not in step.emfs}:
            yield Fault("link", (link,), len(links), advice, leads=leads)


def _emf_faults(kit: StarKit, placement: Placement, names: dict[str, str]) -> Iterator[Fault]:
    """An EMF reversed, or never put in. One that is set wrongly is found by its value."""
    count = sum(len(step.emfs) for step in kit.steps)
    for step in kit.steps:
        for link in step.emfs:
            lead = _lead(step, link)
            mistakes = {
                "has its leads the wrong way round": lead._replace(sign=-lead.sign),
                "gives no volts, as if the link's wire were still in": lead._replace(source=""),
                "makes no contact": None,
            }
            for state, wrong in mistakes.items():
                advice = f"in {names[step.deck]} {_emf_text(placement, link)} {state}; take that step again"
                yield Fault("emf", (step.deck, link), count, advice, leads={step.deck: {link: wrong}})


def _leftovers(kit: StarKit, placement: Placement, names: dict[str, str]) -> Iterator[Fault]:
    """An EMF left in from its network's step before, or its link not put back."""
    count = sum(len(step.emfs) for step in kit.steps)
    latest: dict[str, Step] = {}
    for step in kit.steps:
        before = latest.get(step.network, step)
        latest[step.network] = step
        for link in (link for link in before.emfs if link not in step.emfs):
            now, then = names[step.deck], names[before.deck]
            again = f"put the link's wire back, and take {now} again"
            advice = f"in {now} {_emf_text(placement, link)} was left in from {then}; {again}"
            leads = {step.deck: {link: _lead(before, link)._replace(source=_left_in(link))}}
            yield Fault("emf", (step.deck, link), count, advice, {_left_in(link): abs(before.emfs[link])}, leads=leads)
            advice = f"in {now} the link {link}, {whereabouts(placement, link)}, was still out after {then}; {again}"
            yield Fault("link", (link,), count, advice, leads={step.deck: {link: None}})
