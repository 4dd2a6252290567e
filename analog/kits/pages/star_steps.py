"""A star kit's steps as tables to fill in: the EMFs to set and the volts to read, with trimmers or with one cell."""

from typing import NamedTuple

from analog.kits.files.tables import node_text
from analog.kits.layout.placement import Placement
from analog.kits.pages.direct_steps import BLANK, volts_text
from analog.kits.stars.kit import StarKit, Step
from analog.kits.stars.simulating import step_title
from analog.spice.deck import GROUND
from analog.support.tables import Cell, Table


class StepSection(NamedTuple):
    title: str
    deck: str
    emfs: Table
    readings: Table


class OneCellSection(NamedTuple):
    readings: Table
    emfs: Table


def step_sections(kit: StarKit, placement: Placement) -> list[StepSection]:
    """In the order of the sheet."""
    return [
        StepSection(step_title(kit, step), step.deck, _emfs(kit, step, placement), _readings(kit, step, placement))
        for step in kit.steps
    ]


def one_cell_sections(kit: StarKit) -> list[OneCellSection]:
    """For each network: a column of readings for the cell in each link, and the EMFs by which to multiply them."""
    sections = []
    for axes in dict.fromkeys(step.network for step in kit.steps):
        steps = {number: step for number, step in enumerate(kit.steps, start=1) if step.network == axes}
        links = [link.name for link in kit.board.links if any(link.name in step.emfs for step in steps.values())]
        read = ["the cell itself", *(gauge.quantity for gauge in kit.worksheet.gauges if gauge.network == axes)]
        readings = [[name, *("……" for _ in links)] for name in read]
        emfs = [[f"step {number}", *(step.emfs.get(link) for link in links)] for number, step in steps.items()]
        sections.append(
            OneCellSection(
                Table(f"Volts about {' and '.join(axes)}, with the cell in", ["", *links], readings),
                Table("Each column's EMF", ["", *links], emfs),
            )
        )
    return sections


def _emfs(kit: StarKit, step: Step, placement: Placement) -> Table:
    """A negative EMF is a positive one with its leads the other way round."""
    rows: list[list[Cell]] = []
    for link in (link for link in kit.board.links if link.name in step.emfs):
        volts = step.emfs[link.name]
        way = 1 if volts > 0 else -1
        leads = [hole.text(placement.boards) for hole in placement.links[link.name][::way]]
        rows.append([link.name, *leads, *placement.meter_holes(link.nodes[::way]), volts_text(abs(volts))])
    return Table("Set", ["link", "wiper in", "− lead in", "meter's red in", "black in", "volts"], rows)


def _readings(kit: StarKit, step: Step, placement: Placement) -> Table:
    gauges = {gauge.probe: gauge for gauge in kit.worksheet.gauges}
    readings = [reading for reading in kit.readings if reading.deck == step.deck]
    known = [gauges[reading.probe].known[step.state] for reading in readings]
    rows: list[list[Cell]] = []
    for reading, added in zip(readings, known, strict=True):
        volts = [volts_text(reading.expected), f"{reading.band:.2g}" if reading.band else None, BLANK]
        plus = [float(f"{added:.5g}") or None] if any(known) else []
        read = [kit.board.on_board(node or GROUND) for node in (reading.probe, reading.against)]
        holes, nodes = placement.meter_holes(read), " to ".join(map(node_text, read))
        rows.append([gauges[reading.probe].quantity, *holes, *volts, reading.scale, *plus, BLANK, nodes])
    headers = ["reading", "red in", "black in", "expect, V", "±", "measured", "× scale"]
    return Table("Read", [*headers, *(["+"] if any(known) else []), "= yours", "nodes"], rows)
