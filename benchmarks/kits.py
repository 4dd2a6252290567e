"""The accuracy of kits and of their diagnosis, from builds simulated in ngspice: `python -m benchmarks.kits`."""

import argparse
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np

import analog
from analog.kits.evaluation import Evaluation
from benchmarks.workshop import KINDS, Build, Workshop

CASES = Path(__file__).parent.parent / "tests" / "cases"
FRAMES = ["lisowski", "irregular-1", "irregular-2", "irregular-3"]
DIRECT_FRAMES = ["portal", "continuous-beam", "lisowski"]
SUGGESTIONS = 3


class Tally(NamedTuple):
    mattered: int
    named: int
    passed_as_sound: int
    harmless_but_named: int


def errors(evaluation: Evaluation) -> tuple[float, float]:
    """The worst in a displacement and in an end moment, each relative to the largest of its kind in its case."""
    if not evaluation.result or evaluation.error is None:
        return np.inf, np.inf
    found, true = (
        np.array([[end[3:] for ends in case.end_forces.values() for end in ends] for case in result.cases.values()])
        for result in (evaluation.result, evaluation.reference)
    )
    return evaluation.error, (np.abs(found - true).max(axis=(1, 2)) / np.abs(true).max(axis=(1, 2))).max()


def is_named(build: Build, evaluation: Evaluation) -> bool:
    """Whether every mistake is among the first suggestions. A swap is also found by naming one of its resistors."""
    first = evaluation.causes[:SUGGESTIONS]

    def found(kind: str, names: set[str]) -> bool:
        if kind in ("resistor", "swap"):
            return any(cause.kind in ("resistor", "swap") and names & set(cause.names) for cause in first)
        if kind == "rail":
            return any(cause.kind == kind and names & set(cause.names) for cause in first)
        return any(cause.kind == kind and names <= set(cause.names) for cause in first)

    return all(found(*suspect) for suspect in build.suspects)


def sound_builds(shop: Workshop, count: int) -> tuple[float, float, int]:
    """The errors in displacements and in moments that 95 of 100 builds stay within, and how many are accused."""
    evaluations = [analog.evaluate_readings(shop.kit, shop.read(shop.build())) for _ in range(count)]
    displacements, moments = np.percentile([errors(each) for each in evaluations], 95, axis=0)
    return displacements, moments, sum(not each.sound for each in evaluations)


def faulty_builds(shop: Workshop, kind: str, count: int) -> Tally:
    """A fault matters if it leaves no result, or more error than 95 of 100 sound builds have, by half again.

    Of two at once, both must be named.
    """
    mattered = named = passed = harmless = 0
    for _ in range(count):
        build = shop.build(*(shop.draw.choice(KINDS[:-1], 2, replace=False) if kind == "two at once" else [kind]))
        try:
            evaluation = analog.evaluate_readings(shop.kit, shop.read(build))
        except analog.SimulationError:
            print(f"  {kind}: ngspice finds no operating point with {build.suspects}")
            continue
        if max(errors(evaluation)) > 1.5 * shop.kit.spread.worst:
            mattered += 1
            named += is_named(build, evaluation)
            passed += evaluation.sound
        else:
            harmless += is_named(build, evaluation)
    return Tally(mattered, named, passed, harmless)


def report(name: str, direct: bool, tolerance: float, builds: int, faults: int) -> None:
    frame = analog.read_frame(next(CASES.glob(f"*/{name}.toml"), name))
    kit = (analog.design_direct_kit if direct else analog.design_kit)(frame, tolerance=tolerance)
    placement = Workshop(kit, seed=0).placement
    counts = f"{len(placement.resistors)} resistors, {len(placement.chips)} chips, {len(placement.jumpers)} jumpers"
    counts += f", {placement.boards} boards, {len(kit.readings)} readings"
    print(f"{name}{', direct' if direct else ''}, {tolerance:g} % parts: {counts}")
    if builds:
        displacements, moments, accused = sound_builds(Workshop(kit, seed=1961), builds)
        print(f"  displacements {displacements:.2%}, moments {moments:.2%}; {accused} of {builds} accused", flush=True)
    for seed, kind in enumerate([*KINDS, "two at once"] if faults else []):
        mattered, named, passed, harmless = faulty_builds(Workshop(kit, seed), kind, faults)
        print(
            f"  {kind}: {named} named of {mattered} that matter, {passed} passed as sound;"
            f" {harmless} named of {faults - mattered} others",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--measuring", nargs="*", default=FRAMES, help="examples, or frames in tests/cases")
    parser.add_argument("--direct", nargs="*", default=DIRECT_FRAMES, help="the same, for direct kits")
    parser.add_argument("--tolerance", type=float, nargs="+", default=[1, 5], help="per cent")
    parser.add_argument("--builds", type=int, default=100, help="sound builds of each kit")
    parser.add_argument("--faults", type=int, default=10, help="builds with each kind of fault")
    options = parser.parse_args()
    for direct, names in ((False, options.measuring), (True, options.direct)):
        for name, tolerance in product(names, options.tolerance):
            report(name, direct, tolerance, options.builds, options.faults)


if __name__ == "__main__":
    main()
