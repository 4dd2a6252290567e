"""A star kit's worksheet: the force on each prop, the equations that free the props, and the final sum."""

import numpy as np

from analog.frame.problem.solution import Solution
from analog.kits.pages.direct_steps import BLANK
from analog.kits.stars.kit import StarKit
from analog.kits.stars.worksheet import Sums, true_totals
from analog.numerics.arrays import largest
from analog.support.tables import Cell, Table

ROUND_OFF = 1e-9


def prop_tables(kit: StarKit, exact: Sums) -> list[Table]:
    """One for each prop, with a column for each state. A moment that is not read in a state is given."""
    sheet, tables = kit.worksheet, []
    for sway, name in enumerate(sheet.sways):
        rows: list[list[Cell]] = []
        for gauge in (gauge for gauge in sheet.gauges if gauge.tilts[sway]):
            tilt = gauge.tilts[sway]
            terms = [
                BLANK if _is_read(kit, gauge.network, state) else _rounded(tilt * known, 5)
                for state, known in enumerate(gauge.known)
            ]
            rows.append([f"{gauge.quantity} × {_signed(tilt, 5)}", *terms])
        if any(sheet.constants[sway]):
            rows.append(["loads, braces and springs", *(_rounded(each, 6) for each in sheet.constants[sway])])
        rows.append(["sum", *(BLANK for _ in sheet.states)])
        rows.append(["with exact parts", *(_rounded(force, 4) for force in exact.prop_forces[sway])])
        tables.append(Table(f"The force on prop {name}", ["", *sheet.states], rows))
    return tables


def prop_equations(kit: StarKit) -> list[tuple[str, str]]:
    """Each prop's name and its equation, with blanks for the sums of its table."""
    terms = "".join(f" + {BLANK} × Δ{number}" for number in range(1, len(kit.worksheet.sways) + 1))
    return [(name, f"{BLANK}{terms} = 0") for name in kit.worksheet.sways]


def sway_table(kit: StarKit, true_sways: list[float]) -> Table:
    """For the solution of the equations."""
    rows: list[list[Cell]] = [
        [f"Δ{number}", name, BLANK, _rounded(true, 4, largest(np.array(true_sways)))]
        for number, (name, true) in enumerate(zip(kit.worksheet.sways, true_sways, strict=True), start=1)
    ]
    return Table("The sways", ["", "sway", "yours", "theory"], rows)


def total_table(kit: StarKit, reference: Solution) -> Table:
    """Stage one, plus each phase times its sway."""
    gauges, true = kit.worksheet.gauges, true_totals(kit, reference)
    sizes = {False: largest(reference.displacements[:, 3:]), True: float(reference.largest_moment[0])}
    rows: list[list[Cell]] = []
    for gauge, theory in zip(gauges, true.tolist(), strict=True):
        terms = [
            BLANK if _is_read(kit, gauge.network, state) or (state and known) else _rounded(known, 5)
            for state, known in enumerate(gauge.known)
        ]
        rows.append(
            [gauge.quantity, *terms, *([BLANK] if terms[1:] else []), _rounded(theory, 4, sizes[gauge.is_moment])]
        )
    phases = [f"phase {name} × Δ{number}" for number, name in enumerate(kit.worksheet.sways, start=1)]
    headers = ["", "stage one", *phases, "sum", "theory"] if phases else ["", "yours", "theory"]
    return Table("The real frame", headers, rows)


def _is_read(kit: StarKit, network: str, state: int) -> bool:
    return any((step.network, step.state) == (network, state) for step in kit.steps)


def _rounded(value: float, digits: int, size: float = 0.0) -> float:
    """Zero if it is round-off beside `size`."""
    return float(f"{value:.{digits}g}") if abs(value) > ROUND_OFF * size else 0.0


def _signed(value: float, digits: int) -> str:
    return f"{value:.{digits}g}".replace("-", "−", 1) if value < 0 else f"{value:.{digits}g}"
