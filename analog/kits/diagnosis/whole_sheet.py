"""The causes that spoil every reading alike: a dead board, leads the wrong way round, the wrong unit or range."""

import numpy as np

from analog.kits.diagnosis.candidates import Candidates
from analog.kits.diagnosis.causes import Cause
from analog.kits.diagnosis.sheet import Sheet
from analog.kits.diagnosis.wiring import SUPPLY_MINUS, SUPPLY_PLUS
from analog.kits.layout.holes import Hole
from analog.numerics.arrays import Array, largest

READABLE = 1e-3  # volts
CLEAR = 5.0  # times its band: a reading whose sign no tolerance can change
DEAD = 0.01  # of the expected reading
LEAKAGE = 10.0  # times as much may show in a model of a dead board, whose floating nodes leak
COARSE_DIGIT = 0.01  # volts: that of the 20 V range


def whole_sheet_causes(candidates: Candidates) -> list[Cause]:
    """Likeliest first; none if the fault is not of this sort."""
    sheet = candidates.sheet
    has_supply = bool(sheet.bench.assembly.supply)
    readable = np.abs(sheet.expected) > max(READABLE, sheet.digit)
    dead_volts = DEAD * min(sheet.largest_source / 10, largest(sheet.expected[readable]))
    if largest(sheet.volts) < dead_volts:
        check = "the supply is on, and its leads" if has_supply else "the cells are in, and their leads"
        dead = Cause("supply", (), f"the board is dead; check that {check} and the meter's")
        return [dead, *_short_circuits(candidates), *_open_circuits(candidates, LEAKAGE * dead_volts)]
    ratios = sheet.volts[readable] / sheet.expected[readable]
    is_clear = np.abs(sheet.expected) > CLEAR * np.array([reading.band for reading in sheet.readings])
    if _most(ratios < -0.5) and (ratios[is_clear[readable]] < 0).all():
        leads = "the supply's leads" if has_supply else "the cells"
        text = f"every reading has the wrong sign, so {leads} or the meter's leads are the wrong way round"
        return [Cause("supply", (), text)]
    if _most(ratios > 200) and largest(sheet.volts) > 100:
        text = "the readings are far above any supply; if they are in millivolts, write mV after each"
        return [Cause("reading", (), text)]
    return []


def range_causes(sheet: Sheet) -> list[Cause]:
    """The meter's range, if it was left too high."""
    if sheet.digit < COARSE_DIGIT:
        return []
    text = (
        f"every reading stops at {sheet.digit:g} V, as on a meter's {2000 * sheet.digit:g} V range;"
        " take each again on the lowest range that fits it, and write down every digit"
    )
    return [Cause("meter", (), text)]


def _most(mask: Array) -> bool:
    """Whether more than half of several are true."""
    return len(mask) > 1 and bool(np.mean(mask) > 0.5)


def _short_circuits(candidates: Candidates) -> list[Cause]:
    """The jumpers that would join the supply to the ground, if an end were in the wrong rail or hole."""
    bench = candidates.sheet.bench
    if not bench.placement or not bench.assembly.supply:
        return []
    places, nets = bench.wiring.places, bench.wiring.nets()
    terminals = {nets[places[SUPPLY_PLUS]], nets[places[SUPPLY_MINUS]]}
    holes: dict[str, Hole] = {}
    for slip in sorted(candidates.slips, key=lambda slip: slip.odds):
        if slip.name in bench.wiring.jumpers and {nets[places[slip.name, 0]], nets[slip.hole.strip]} == terminals:
            moved = bench.wiring.moved({(slip.name, slip.pin): slip.hole.strip}).nets()
            if moved[places[SUPPLY_PLUS]] == moved[places[SUPPLY_MINUS]]:
                holes.setdefault(slip.name, bench.placement.named_jumpers[slip.name][slip.pin])
    if not holes:
        return []
    ends = "; ".join(f"{name} in {hole.text(bench.placement.boards)}" for name, hole in holes.items())
    text = f"an end in the wrong rail or hole shorts the supply; switch off, and look at {ends}"
    return [Cause("hole", tuple(holes), text)]


def _open_circuits(candidates: Candidates, dead_volts: float) -> list[Cause]:
    """Each fault in the wiring that would leave every reading below `dead_volts`."""
    sheet = candidates.sheet
    faults = [fault for fault in (*candidates.jumpers, *candidates.others) if fault.moves]
    dead = (fault for fault in faults if largest(sheet.predicted([fault]).volts) < dead_volts)
    return [Cause(fault.kind, fault.names, fault.advice) for fault in dead]
