"""The tables from which a board is built: for each stage, what to fit and what the ohmmeter should then show."""

from math import ceil
from typing import NamedTuple

from analog.kits.drawings.wire_routes import wire_lengths
from analog.kits.files.tables import placement_table
from analog.kits.layout.holes import PITCH_MM
from analog.kits.layout.ohmmeter import LEADS_OHMS
from analog.kits.layout.placement import Placement
from analog.kits.layout.stages import Check, stages_of
from analog.kits.parts.assembly import Assembly
from analog.kits.parts.resistors import ohms_text
from analog.support.tables import Cell, Table

HEADERS = ["part", "value", "from", "to", "length, mm", "joins", "stands for"]


class StageTables(NamedTuple):
    parts: Table
    checks: Table
    unchecked: list[str]


class Building(NamedTuple):
    stages: list[StageTables]
    last: Table  # the chips and capacitors
    props: Table
    longest_jumper: int  # in centimetres, rounded up to a length that is sold


def building(assembly: Assembly, placement: Placement) -> Building:
    """A length is from hole to hole, as the picture shows it."""
    pitches = wire_lengths(placement)
    pitches |= {name: a.distance(b) for name, (a, b) in (placement.resistors | placement.capacitors).items()}
    millimetres = {name: round(length * PITCH_MM) for name, length in pitches.items()}
    rows = {
        row[0]: [*row[:4], millimetres.get(str(row[0])), *row[4:]] for row in placement_table(assembly, placement).rows
    }
    stages = [
        StageTables(
            Table(f"Build stage {number}: fit", HEADERS, [rows[name] for name in stage.names]),
            Table(
                f"Build stage {number}: check",
                ["between", "and", "expect", "at least", "at most", "if not, look at"],
                [_check_row(check, placement.boards) for check in stage.checks],
            ),
            stage.unchecked,
        )
        for number, stage in enumerate(stages_of(assembly, placement), start=1)
    ]
    props = [[part.name, part.value, *rows[part.name][2:]] for part in assembly.parts if part.kind == "prop"]
    longest = max((millimetres[name] for name in placement.named_jumpers), default=0)
    return Building(
        stages,
        Table("Last: fit", HEADERS, [rows[name] for name in (*placement.chips, *placement.capacitors)]),
        Table("Props", ["prop", "holds", *HEADERS[2:]], props),
        5 * ceil(longest / 50),
    )


def _check_row(check: Check, boards: int) -> list[Cell]:
    limits = map(ohms_text, (check.ohms if check.ohms > LEADS_OHMS else 0, check.low, check.high))
    return [*(hole.text(boards) for hole in check.holes), *limits, ", ".join(check.covers)]
