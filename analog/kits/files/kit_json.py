"""A kit's data files: writing them, and reading kit.json back."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import msgspec
import numpy as np

from analog.formats.documents import parse_json
from analog.formats.spreadsheet import csv_text
from analog.formats.text import read_text
from analog.frame.model.frame import Frame
from analog.frame.problem.problem import prepare
from analog.kits.direct.equations import equations_of
from analog.kits.direct.kit import DirectKit
from analog.kits.files.sheet import SUFFIXES, sheet_rows
from analog.kits.files.tables import (
    direct_sheet_table,
    emf_unit_rows,
    parts_table,
    placement_table,
    sheet_table,
    star_sheet_table,
)
from analog.kits.kinds import AnyKit, assembly_of
from analog.kits.layout.placement import Placement
from analog.kits.layout.stored import FIRST_WITH_LAYOUT, builds, restored, stored
from analog.kits.measuring.kit import Kit
from analog.kits.measuring.plan import plan, plan_of_format_1
from analog.kits.parts.assembly import Assembly
from analog.kits.specification import FORMAT_VERSION
from analog.kits.stars.kit import StarKit
from analog.kits.stars.worksheet import solution_of, sums_of
from analog.solvers.circuit.analogy import analogy_of
from analog.support.arguments import as_path
from analog.support.errors import InputError, naming

KIT_FILE, SHEET_FILE = "kit.json", "sheet.csv"
PLANS = {1: plan_of_format_1, 2: plan, 3: plan}  # by format version; a kit keeps its own, since its sheet follows it


def read_kit(folder: str | Path) -> AnyKit:
    """The kit in a folder that `write_kit` filled."""
    path = as_path(folder) / KIT_FILE
    with naming(path):
        data = parse_json(read_text(path))
        version = data.get("format_version") if isinstance(data, dict) else None
        if isinstance(version, int) and version > FORMAT_VERSION:
            raise InputError(f"the kit has format version {version}, newer than {FORMAT_VERSION}; upgrade frame-analog")
        with suppress(msgspec.ValidationError, KeyError, IndexError, ValueError):
            if isinstance(data, dict) and data.get("kind") == "stars":
                if _is_whole_stars(stars := msgspec.convert(data, StarKit)):
                    return stars
            elif isinstance(data, dict) and data.get("kind") == "direct":
                if _is_whole_direct(direct := msgspec.convert(data, DirectKit)):
                    return direct
            elif _is_whole(kit := msgspec.convert(data, Kit)):
                return kit
        raise InputError(
            "the kit is damaged or edited; make it again with `breadboard` and the same options, in a new folder"
        )


def data_files(kit: AnyKit, assembly: Assembly, placement: Placement) -> dict[str, str]:
    """By file name."""
    parts = parts_table(assembly)
    if isinstance(kit, StarKit):
        sheet, parts = star_sheet_table(kit, placement), replace(parts, rows=[*parts.rows, *emf_unit_rows(kit)])
    else:
        sheet = sheet_table(kit, placement) if isinstance(kit, Kit) else direct_sheet_table(kit, placement)
    tables = {SHEET_FILE: sheet, "parts.csv": parts, "placement.csv": placement_table(assembly, placement)}
    if kit.format_version >= FIRST_WITH_LAYOUT:
        kit = msgspec.structs.replace(kit, layout=stored(placement))
    return {KIT_FILE: msgspec.json.encode(kit).decode()} | {
        name: csv_text(table.headers, table.rows) for name, table in tables.items()
    }


def check_unmeasured(folder: Path) -> None:
    """Refuse to put a new kit where there are measurements: they would be lost, or lose the kit that they belong to."""
    for path in sorted(path for path in folder.glob("*") if path.suffix.lower() in SUFFIXES):
        try:
            measured = any(row.measured for row in sheet_rows(path))
        except InputError:
            measured = path.stem == Path(SHEET_FILE).stem and path.is_file() and path.stat().st_size > 0
        if measured:
            with naming(path):
                raise InputError(
                    "this sheet has measurements or edits in it, and is never overwritten; choose another folder"
                )


def _has_its_layout(kit: AnyKit) -> bool:
    """Whether it holds a layout that builds its circuit, or is of a format that holds none."""
    if kit.format_version < FIRST_WITH_LAYOUT:
        return kit.layout is None
    return kit.layout is not None and builds(restored(kit.layout, assembly_of(kit)), assembly_of(kit))


def _is_whole(kit: Kit) -> bool:
    """Whether the kit's parts refer to one another as they did when it was written."""
    board = kit.board
    spread = kit.spread
    problem = prepare(Frame.from_dict(kit.frame))
    structure = problem.structure
    turning = [(structure.nodes[node], "xyz"[axis - 3]) for node, axis in np.argwhere(structure.restraints.turning)]
    return (
        kit.format_version in PLANS
        and _has_its_layout(kit)
        and [spread.nodes, spread.members, spread.cases]
        == [structure.nodes, [*structure.member_index], problem.loading.names]
        and np.shape(spread.displacements) == np.shape(spread.reactions) == problem.loading.nodal.shape
        and np.shape(spread.end_forces) == problem.elements.fixed_end.shape
        and sorted(turning) == sorted((terminal.joint, terminal.axis) for terminal in board.terminals)
        and sorted(PLANS[kit.format_version](board)) == sorted((reading.fed, reading.probe) for reading in kit.readings)
        and all(branch.resistors for branch in board.branches)
        and min(terminal.ohms_per_unit for terminal in board.terminals) > 0
        and min(board.supply, *(resistor.ohms for resistor in (board.feed, *board.resistors))) > 0
    )


def _is_whole_direct(kit: DirectKit) -> bool:
    board = kit.board
    equations = equations_of(analogy_of(prepare(Frame.from_dict(kit.frame), kit.case)))
    read = [(each.probe, each.against, each.scale) for each in kit.readings if each.quantity]
    nodes = {node for resistor in board.resistors for node in resistor.nodes}
    return (
        kit.format_version > 1
        and _has_its_layout(kit)
        and [(each.joint, each.direction) for each in board.unknowns]
        == [(equations.joint(k), equations.direction(k)) for k in range(len(equations.rows))]
        and read == [(each.probe, each.against, each.scale) for each in board.unknowns]
        and nodes.issuperset(node for each in kit.readings for node in (each.probe, each.against) if node)
        and min(board.supply, *(part.ohms for part in board.resistors), *(each.scale for each in board.unknowns)) > 0
    )


def _is_whole_stars(kit: StarKit) -> bool:
    """Its own sums must go through, which takes every name and size that they use."""
    board, sheet = kit.board, kit.worksheet
    expected = np.array([reading.expected for reading in kit.readings])
    solution_of(kit, prepare(Frame.from_dict(kit.frame), kit.case), sums_of(kit, expected))
    planned = [(step.deck, g.probe, g.against) for step in kit.steps for g in sheet.gauges if g.network == step.network]
    nodes = {node for resistor in board.resistors for node in resistor.nodes}
    nodes |= {*board.ammeters.values(), *(node for link in board.links for node in link.nodes)}
    return (
        kit.format_version >= FIRST_WITH_LAYOUT
        and _has_its_layout(kit)
        and planned == [(each.deck, each.probe, each.against) for each in kit.readings]
        and nodes.issuperset(node for each in kit.readings for node in (each.probe, each.against) if node)
        and {link.name for link in board.links}.issuperset(link for step in kit.steps for link in step.emfs)
        and all(branch.resistors for branch in board.branches)
        and min(part.ohms for part in board.resistors) > 0
    )
