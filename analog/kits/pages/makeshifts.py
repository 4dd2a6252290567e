"""What will do in place of a bench supply and of close resistors, for the kit at hand. See makeshifts.html."""

from math import ceil
from typing import Any, NamedTuple

import numpy as np

from analog.kits.direct.chip import IDLE_AMPERES, LEAST_SUPPLY, LT1014, chips
from analog.kits.direct.ideal_circuit import OUTPUT_OHMS
from analog.kits.direct.kit import FREE, DirectBoard, DirectKit
from analog.kits.direct.linear import links_of, response
from analog.kits.direct.substitutes import Demands
from analog.kits.direct.swing import driving
from analog.kits.measuring.kit import Kit
from analog.kits.parts.assembly import SUPPLY
from analog.kits.specification import TOO_ROUGH

HOURS_A_READING = 0.5 / 60
BEARABLE_SAG = 0.5  # of the kit's stated error, to which it then adds about a tenth
LEAST_SHARE, MOST_SHARE = 0.45, 1.1  # of the design's supply: beyond them the readings lose a digit, or parts grow warm
DRAWER_TOLERANCES = (10, 5, 1)  # per cent
COARSENESS = 1.5  # the most by which E12 values have been seen to multiply the error that the tolerance alone gives


class Source(NamedTuple):
    name: str
    volts: float
    lowest: float
    highest: float
    most_amperes: float
    ampere_hours: float  # its voltage is taken to fall as its charge does, which is faster than it mostly will


SOURCES = (Source("A 9 V alkaline battery", 9, 8, 9.6, 0.05, 0.5), Source("A USB charger", 5, 4.75, 5.25, 0.1, np.inf))


class Verdict(NamedTuple):
    source: Source
    milliamperes: int
    sag: float  # relative, between a reading of the supply and the last that depends on it
    objection: str | None
    redesign: bool  # whether a kit made for its voltage would be free of the objection


def measuring_makeshifts(kit: Kit) -> dict[str, Any]:
    """The feed alone limits the current, and the supply is read first and last."""
    board = kit.board
    verdicts = [_verdict(kit, each, each.highest / board.feed.ohms, len(kit.readings)) for each in SOURCES]
    return {"verdicts": verdicts, "drawers": _drawers(kit), "is_load": False}


def direct_makeshifts(kit: DirectKit, demands: Demands | None) -> dict[str, Any]:
    """The supply is read at the start of each step."""
    readings = sum(each.deck == FREE for each in kit.readings)
    verdicts = []
    for source in SOURCES:
        verdict = _verdict(kit, source, _amperes(kit.board, source.highest), readings)
        if demands and not verdict.objection and (objection := _op_amps_objection(demands, source)):
            verdict = verdict._replace(objection=objection, redesign=True)
        verdicts.append(verdict)
    return {"verdicts": verdicts, "drawers": _drawers(kit), "is_load": True}


def _verdict(kit: Kit | DirectKit, source: Source, amperes: float, readings: int) -> Verdict:
    sag = amperes * readings * HOURS_A_READING / source.ampere_hours
    verdict = Verdict(source, ceil(1000 * amperes), sag, None, False)
    if not LEAST_SHARE * kit.board.supply <= source.lowest <= source.highest <= MOST_SHARE * kit.board.supply:
        return verdict._replace(objection=f"the kit is scaled for {kit.board.supply:g} V", redesign=True)
    if amperes > source.most_amperes:
        return verdict._replace(objection=f"the board may draw {verdict.milliamperes} mA")
    if sag > BEARABLE_SAG * kit.spread.worst:
        return verdict._replace(objection=f"it may sag by {100 * sag:.2g} % while you read")
    return verdict


def _op_amps_objection(demands: Demands, source: Source) -> str | None:
    if source.volts < LEAST_SUPPLY or not demands.swing.fits(source.lowest, LT1014.headroom):
        return "an op-amp could saturate"
    if LT1014.offset * demands.kit.board.supply / source.lowest > demands.bearable_offset:
        return "the op-amps' offset would count for too much"
    return None


def _amperes(board: DirectBoard, volts: float) -> float:
    """At most: with each op-amp pushing against its prop."""
    links, siemens = links_of(board)
    currents = np.abs(response(links, siemens, board.amplifiers, [], []).across_links) * siemens
    per_volt = currents[[SUPPLY in pair for pair in links]].sum()
    per_volt += len(driving(links, board.amplifiers, [])) / 2 / OUTPUT_OHMS
    return float(volts * per_volt + IDLE_AMPERES * len(chips(board.amplifiers)))


def _drawers(kit: Kit | DirectKit) -> dict[int, str]:
    """By tolerance, the error of the kit made again in E12.

    The error grows with the tolerance. Nothing is said of a kit whose error may have another cause.
    """
    if kit.board.tolerance < 1 or kit.spread.worst > TOO_ROUGH:
        return {}
    errors = {each: 100 * kit.spread.worst * each / kit.board.tolerance for each in DRAWER_TOLERANCES}
    return {
        each: f"{error:.2g} to {COARSENESS * error:.2g} %" if error < 20 else "20 % or more"
        for each, error in errors.items()
    }
