"""The page from which a star kit is built, read and worked out."""

import numpy as np

from analog.drawing.images import data_address
from analog.frame.model.frame import Frame
from analog.frame.problem.solution import Solution
from analog.kits.drawings.star_schematic import FEW
from analog.kits.layout.placement import Placement
from analog.kits.pages.common import shared_values
from analog.kits.pages.star_steps import one_cell_sections, step_sections
from analog.kits.pages.star_worksheet import prop_equations, prop_tables, sway_table, total_table
from analog.kits.parts.assembly import Assembly
from analog.kits.specification import BUILDS
from analog.kits.stars.kit import TRIMMER_OHMS, StarKit
from analog.kits.stars.worksheet import sums_of, true_sways
from analog.web.templating import page


def star_instructions(
    kit: StarKit, reference: Solution, assembly: Assembly, placement: Placement, schematics: dict[str, bytes]
) -> str:
    """The whole page. `reference` is the kit's case by direct stiffness."""
    exact = sums_of(kit, np.array([reading.expected for reading in kit.readings]))
    return page(
        "star_kit.html",
        "analog.kits.pages",
        **shared_values(Frame.from_dict(kit.frame), assembly, placement, kit.case),
        kit=kit,
        board=kit.board,
        builds=BUILDS,
        units=reference.structure.units,
        trimmer_ohms=TRIMMER_OHMS,
        circuits=[data_address(svg) for svg in schematics.values()],
        is_roomy=len(reference.structure.bars) >= FEW,
        has_known=any(any(gauge.known) for gauge in kit.worksheet.gauges),
        steps=step_sections(kit, placement),
        one_cell=one_cell_sections(kit),
        prop_forces=prop_tables(kit, exact),
        equations=prop_equations(kit),
        sways=sway_table(kit, true_sways(kit, reference)),
        totals=total_table(kit, reference),
    )
