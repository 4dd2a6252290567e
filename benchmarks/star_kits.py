"""The accuracy of star kits, from builds traced through their holes: `python -m benchmarks.star_kits`."""

import argparse
import sys
from typing import Any

import numpy as np
from tabulate import tabulate

import analog
from analog.frame.problem.problem import prepare
from analog.kits.measuring.tolerance import displacement_error
from analog.kits.stars.worksheet import solution_of, sums_of
from benchmarks.star_workshop import StarWorkshop

SOFT_PORTAL = "portal, pinned, with a tenth of its beam's I"
AIMS = {"portal": 1.5, "continuous-beam": 3.0, "lisowski": 3.0, SOFT_PORTAL: 3.0}  # per cent, with 1 % parts


def frame_named(name: str) -> analog.Frame:
    if name != SOFT_PORTAL:
        return analog.read_frame(name)
    data = analog.read_frame("portal").to_dict()
    data["supports"] = {"A": "pinned", "D": "pinned"}
    data["sections"]["beam"]["Iy"] /= 10
    return analog.Frame.from_dict(data)


def errors(shop: StarWorkshop, builds: int) -> list[float]:
    """The per cent in displacements and in end moments that 95 of 100 builds stay within."""
    kit, frame = shop.kit, analog.Frame.from_dict(shop.kit.frame)
    problem, true = prepare(frame, kit.case), analog.solve(frame, "stiffness", cases=kit.case).raw.solution
    true_moments, found = true.end_forces.reshape(-1, 6)[:, 3:], []
    for _ in range(builds):
        sheet = shop.read(shop.build())
        solution = solution_of(
            kit, problem, sums_of(kit, np.array([sheet[each.deck, each.probe] for each in kit.readings]))
        )
        in_moments = np.abs(solution.end_forces.reshape(-1, 6)[:, 3:] - true_moments).max() / np.abs(true_moments).max()
        found.append((displacement_error(solution, true), in_moments))
    return (100 * np.percentile(found, 95, axis=0)).tolist()


def measure(name: str, builds: int, one_cell: bool) -> dict[str, Any]:
    kit = analog.design_star_kit(frame_named(name))
    shop = StarWorkshop(kit, seed=1961, one_cell=one_cell)
    displacements, moments = errors(shop, builds)
    return {
        "frame": f"{name}, one cell" if one_cell else name,
        "resistors": len(kit.board.resistors),
        "links": len(kit.board.links),
        "jumpers": len(shop.placement.jumpers),
        "steps": len(kit.steps),
        "readings": len(kit.readings),
        "displacements": f"{displacements:.2f} %",
        "moments": f"{moments:.2f} %",
        "at most": f"{AIMS[name]:g} %",
        "met": "yes" if max(displacements, moments) <= AIMS[name] else "NO",
    }


def main() -> None:
    """Print the table, and fail unless every row is met."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--builds", type=int, default=100, help="of each kit")
    builds = parser.parse_args().builds
    rows = [*(measure(name, builds, one_cell=False) for name in AIMS), measure("portal", builds, one_cell=True)]
    print(tabulate(rows, "keys", tablefmt="github", disable_numparse=True))
    sys.exit(any(row["met"] != "yes" for row in rows))


if __name__ == "__main__":
    main()
