"""A direct kit on the bench: a supply, and props that are fitted for one step and pulled for the next."""

from collections.abc import Iterator

from analog.kits.diagnosis.bench import Bench, Reading, Source, step_names, whereabouts
from analog.kits.diagnosis.faults import Fault, Lead
from analog.kits.diagnosis.uncertainty import SUPPLY_SCATTER
from analog.kits.diagnosis.wiring import SUPPLY_MINUS, SUPPLY_PLUS, probe_at, wiring_of
from analog.kits.direct.kit import PROPPED, DirectBoard, DirectKit
from analog.kits.kinds import assembly_of, placement_of
from analog.kits.layout.placement import Placement
from analog.kits.parts.assembly import SUPPLY

UNSETTLING = 0.05  # of the supply, times the tolerance: what op-amps that push against props add to a reading


def direct_bench(kit: DirectKit) -> Bench:
    board = kit.board
    placement = placement_of(kit)
    names = step_names(each.deck for each in kit.readings)
    supply = {SUPPLY: Lead(SUPPLY_PLUS, SUPPLY_MINUS, SUPPLY)}
    props = {prop.name: Lead((prop.name, 0), (prop.name, 1)) for prop in board.props}
    return Bench(
        assembly_of(kit),
        placement,
        wiring_of(placement),
        {SUPPLY: Source(board.supply, SUPPLY_SCATTER)},
        {deck: supply | props if deck == PROPPED else supply for deck in names},
        list(_readings(kit, placement, names)),
        list(_prop_faults(props, placement, names)),
        stalls=_stalls(board),
        has_twins=True,
    )


def _readings(kit: DirectKit, placement: Placement, names: dict[str, str]) -> Iterator[Reading]:
    board = kit.board
    quantities = {each.probe: f"{each.joint} {each.direction}" for each in board.unknowns}
    for each in kit.readings:
        red, black = placement.meter_holes([each.probe, each.against])
        label = f"{names[each.deck]}, {quantities.get(each.probe, each.probe)} (red in {red}, black in {black})"
        doubt = UNSETTLING * board.tolerance / 100 if each.deck == PROPPED and board.amplifiers else 0.0
        leads = probe_at(each.probe), probe_at(each.against)
        yield Reading(each.deck, each.probe, *leads, each.expected, each.band, label, doubt)


def _stalls(board: DirectBoard) -> dict[str, str]:
    """The prop of each op-amp's sway, which one resistor parts from its output."""
    props = {prop.nodes[0]: prop.name for prop in board.props}
    by_output = {part.nodes[0]: props[part.nodes[1]] for part in board.resistors if part.nodes[1] in props}
    return {each.name: by_output[each.out] for each in board.amplifiers if each.out in by_output}


def _prop_faults(props: dict[str, Lead], placement: Placement, names: dict[str, str]) -> Iterator[Fault]:
    """A prop, or all of them, left in for the answer or left out of stage one."""
    if not props:
        return
    for deck, step in names.items():
        for wrong in dict.fromkeys([tuple(props), *((name,) for name in props)]):
            which = "every prop" if len(wrong) > 1 else f"the prop {wrong[0]}, {whereabouts(placement, wrong[0])},"
            state = "was left out or loose" if deck == PROPPED else "was still fitted"
            leads = {name: None if deck == PROPPED else props[name] for name in wrong}
            odds = 1 if len(wrong) == len(props) else len(props)
            advice = f"in {step}, {which} {state}; take that step again"
            yield Fault("prop", (deck, *wrong), odds, advice, leads={deck: leads})
