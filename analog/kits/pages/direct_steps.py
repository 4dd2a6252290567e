"""A direct kit's readings: where the meter's leads go, what it should show, and what that means for the frame."""

from analog.analysis.statics.result import Result
from analog.frame.model.schema import DIRECTIONS
from analog.kits.direct.kit import FREE, PROPPED, DirectKit, Unknown
from analog.kits.layout.placement import Placement
from analog.support.tables import Cell, Table

BLANK = "…………"
HEADERS = ["reading", "red in", "black in", "expect, V", "±", "measured", "× scale", "= yours"]


def step_tables(kit: DirectKit, placement: Placement, reference: Result) -> dict[str, Table]:
    """By deck, in the order of the sheet. `reference` is the frame solved by direct stiffness."""
    unknowns = {unknown.probe: unknown for unknown in kit.board.unknowns}
    tables = {}
    for deck in dict.fromkeys(reading.deck for reading in kit.readings):
        rows: list[list[Cell]] = []
        for reading in (reading for reading in kit.readings if reading.deck == deck):
            holes = placement.meter_holes([reading.probe, reading.against])
            volts = [*holes, volts_text(reading.expected), f"{reading.band:.2g}" if reading.band else None, BLANK]
            row: list[Cell]
            if unknown := unknowns.get(reading.probe):
                name = reading.quantity or f"{unknown.joint} {unknown.direction}"
                row = [name, *volts, scale_text(unknown, reference), BLANK]
            else:
                row = [reading.probe, *volts, None, None]
            if deck == FREE:
                row.append(_theory(unknown, reference, kit.case) if unknown else None)
            rows.append(row)
        tables[deck] = Table("", [*HEADERS, "theory"] if deck == FREE else HEADERS, rows)
    return tables


def _largest_reading(kit: DirectKit, deck: str) -> tuple[Unknown, float]:
    """The unknown that makes the best example in a step, a sway if there is one, and its volts."""
    volts = {reading.probe: reading.expected for reading in kit.readings if reading.deck == deck}
    read = (unknown for unknown in kit.board.unknowns if unknown.probe in volts)
    unknown = max(read, key=lambda each: (each.is_sway and abs(volts[each.probe]) > 0.01, abs(volts[each.probe])))
    return unknown, volts[unknown.probe]


def worked_example(kit: DirectKit, deck: str, reference: Result) -> str:
    """One reading turned into a movement, as a sentence."""
    unknown, volts = _largest_reading(kit, deck)
    verb, way = ("moves", "along") if unknown.is_sway else ("turns", "about")
    amount = f"{volts * unknown.scale:.3g} {_unit(unknown, reference)}".strip()
    when = " while the frame is propped" if deck == PROPPED else ""
    return (
        f"{volts_text(volts)} V × {scale_text(unknown, reference)} says that joint {unknown.joint} {verb} by {amount}"
        f" {way} {unknown.direction[1]}{when}."
    )


def scale_text(unknown: Unknown, reference: Result) -> str:
    """Such as "0.002 rad/V"."""
    unit = _unit(unknown, reference)
    return f"{unknown.scale:g} {unit}/V" if unit else f"{unknown.scale:g} per V"


def _unit(unknown: Unknown, reference: Result) -> str:
    return reference.raw.solution.structure.units.of(unknown.direction) if unknown.is_sway else "rad"


def volts_text(volts: float) -> str:
    """To four digits, and no finer than a meter's last."""
    return f"{volts:#.4g}" if abs(volts) >= 0.1 else f"{round(volts, 4) + 0.0:.4f}"


def _theory(unknown: Unknown, reference: Result, case: str) -> str:
    solution = reference.raw.solution
    joint = solution.structure.node_index[unknown.joint]
    column = list(reference.cases).index(case)
    moved = solution.structure.restraints.axes[joint] @ solution.displacements[joint, :, column]
    value = moved[DIRECTIONS.index(unknown.direction)]
    return f"{value:.4g}" if abs(value) > 1e-9 * unknown.scale else "0"
