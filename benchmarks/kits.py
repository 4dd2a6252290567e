"""The accuracy of kits and of their diagnosis, from builds simulated in ngspice: `python -m benchmarks.kits`."""

import argparse
import re
from collections import Counter, defaultdict
from collections.abc import Callable
from itertools import product
from pathlib import Path

import numpy as np

import analog
from analog.formats.examples import example_names
from analog.kits.diagnosis.causes import Cause
from analog.kits.evaluation import Evaluation
from analog.kits.kinds import AnyKit
from analog.kits.stars.kit import StarKit, StarSpread
from benchmarks.star_workshop import STAR_KINDS, StarWorkshop
from benchmarks.workshop import KINDS, UNMODELLED, Build, Mistake, Workshop

CASES = Path(__file__).parent.parent / "tests" / "cases"
FRAMES = ["lisowski", "irregular-1", "irregular-2", "irregular-3"]
DIRECT_FRAMES = ["portal", "continuous-beam", "lisowski"]
DESIGNS: dict[str, Callable[..., AnyKit]] = {
    "measuring": analog.design_kit,
    "direct": analog.design_direct_kit,
    "stars": analog.design_star_kit,
}
SUGGESTIONS = 3
TWO = "two at once"
MODELLED = (*KINDS, *STAR_KINDS, TWO)
COARSE = "sound, on the 20 V range"


def workshop_of(kit: AnyKit, seed: int) -> Workshop:
    return StarWorkshop(kit, seed) if isinstance(kit, StarKit) else Workshop(kit, seed)


def errors(evaluation: Evaluation) -> tuple[float, float]:
    """The worst in a displacement and in an end moment, each relative to the largest of its kind in its case."""
    if not evaluation.result or evaluation.error is None:
        return np.inf, np.inf
    found, true = (
        np.array([[end[3:] for ends in case.end_forces.values() for end in ends] for case in result.cases.values()])
        for result in (evaluation.result, evaluation.reference)
    )
    return evaluation.error, (np.abs(found - true).max(axis=(1, 2)) / np.abs(true).max(axis=(1, 2))).max()


def names_it(cause: Cause, mistake: Mistake) -> bool:
    """A swap is also found by naming one of its resistors, and a missing part by naming one of its legs."""
    if mistake.hole and not re.search(rf"{mistake.hole}\b", cause.text):
        return False
    if mistake.kind in ("part", "resistor", "swap", "rail") or cause.kind == "hole":
        return bool(mistake.names & set(cause.names))
    return cause.kind == mistake.kind and mistake.names <= set(cause.names)


def is_named(build: Build, evaluation: Evaluation) -> bool:
    """Whether every mistake is among the first suggestions."""
    return all(any(names_it(cause, each) for cause in evaluation.causes[:SUGGESTIONS]) for each in build.suspects)


def is_found(evaluation: Evaluation) -> bool:
    return evaluation.summary.verdict.startswith("Fault found")


def is_found_wrongly(build: Build, evaluation: Evaluation) -> bool:
    return is_found(evaluation) and not any(names_it(evaluation.causes[0], each) for each in build.suspects)


def sound_builds(shop: Workshop, count: int) -> tuple[float, float, int]:
    """The errors in displacements and in moments that 95 of 100 builds stay within, and how many are accused."""
    evaluations = [analog.evaluate_readings(shop.kit, shop.read(shop.build())) for _ in range(count)]
    displacements, moments = np.percentile([errors(each) for each in evaluations], 95, axis=0)
    return displacements, moments, sum(not each.sound for each in evaluations)


def coarse_builds(shop: Workshop, count: int) -> Counter[str]:
    """Sound ones, read on the 20 V range; none if that is the right one for every reading."""
    if all(abs(reading.expected) >= 2 for reading in shop.kit.readings):
        count = 0
    tally = Counter(seeded=count)
    for _ in range(count):
        build = shop.build()
        build.decimals = 2
        kinds = [cause.kind for cause in analog.evaluate_readings(shop.kit, shop.read(build)).causes]
        tally["told to use a lower range"] += "meter" in kinds
        tally["accused"] += any(kind != "meter" for kind in kinds)
    return tally


def faulty_builds(shop: Workshop, kind: str, count: int) -> Counter[str]:
    """A fault matters if it leaves no result, or more error than 95 of 100 sound builds have, by half again.

    Of two at once, both must be named. "Fault found" is counted whether the fault matters or not.
    """
    tally = Counter[str]()
    spread = shop.kit.spread
    expected = max(spread.worst, spread.moments) if isinstance(spread, StarSpread) else spread.worst
    in_pairs = [kind for kind in shop.kinds if kind not in ("meter", "rail")]
    for _ in range(count):
        build = shop.build(*(shop.draw.choice(in_pairs, 2, replace=False) if kind == TWO else [kind]))
        try:
            evaluation = analog.evaluate_readings(shop.kit, shop.read(build))
        except analog.SimulationError:
            print(f"  {kind}: ngspice finds no operating point with {build.suspects}")
            continue
        matters = bool(max(errors(evaluation)) > 1.5 * expected)
        tally["seeded"] += 1
        tally["matter"] += matters
        tally["of those named"] += matters and is_named(build, evaluation)
        tally["passed as sound"] += matters and evaluation.sound
        tally["'Fault found'"] += is_found(evaluation)
        tally["wrongly"] += is_found_wrongly(build, evaluation)
    return tally


def tally_text(tally: Counter[str]) -> str:
    return ", ".join(f"{count} {what}" for what, count in tally.items())


def report(name: str, design: str, tolerance: float, builds: int, faults: dict[str, int]) -> dict[str, Counter[str]]:
    """Print one kit's figures, and give its tally for each kind of fault. `faults` says how many to seed of each."""
    frame = analog.read_frame(name if name in example_names() else next(CASES.glob(f"*/{name}.toml")))
    kit = DESIGNS[design](frame, tolerance=tolerance)
    placement = workshop_of(kit, seed=0).placement
    counts = f"{len(placement.resistors)} resistors, {len(placement.chips)} chips, {len(placement.jumpers)} jumpers"
    counts += f", {placement.boards} boards, {len(kit.readings)} readings"
    print(f"{name}, {design}, {tolerance:g} % parts: {counts}")
    if builds:
        displacements, moments, accused = sound_builds(workshop_of(kit, seed=1961), builds)
        print(f"  displacements {displacements:.2%}, moments {moments:.2%}; {accused} of {builds} accused", flush=True)
    tallies = {}
    for seed, (kind, count) in enumerate(faults.items()):
        shop = workshop_of(kit, seed)
        if kind in MODELLED and kind not in (*shop.kinds, TWO):
            continue
        tallies[kind] = coarse_builds(shop, count) if kind == COARSE else faulty_builds(shop, kind, count)
        print(f"  {kind}: {tally_text(tallies[kind])}", flush=True)
    return tallies


def print_totals(totals: dict[str, Counter[str]]) -> None:
    print("all kits")
    for kind, tally in totals.items():
        print(f"  {kind}: {tally_text(tally)}")
    for title, kinds in (
        ("modelled", MODELLED),
        ("not modelled", UNMODELLED),
        ("all", [*MODELLED, *UNMODELLED]),
    ):
        seeded, found, wrong = (
            sum(totals[kind][what] for kind in kinds) for what in ("seeded", "'Fault found'", "wrongly")
        )
        shares = (
            f"{wrong / max(seeded, 1):.1%} of {seeded} builds, {wrong / max(found, 1):.1%} of {found} such verdicts"
        )
        print(f"  wrong 'Fault found', {title}: {wrong}; {shares}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--measuring", nargs="*", default=FRAMES, help="examples, or frames in tests/cases")
    parser.add_argument("--direct", nargs="*", default=DIRECT_FRAMES, help="the same, for direct kits")
    parser.add_argument("--stars", nargs="*", default=DIRECT_FRAMES, help="the same, for star kits")
    parser.add_argument("--tolerance", type=float, nargs="+", default=[1, 5], help="per cent")
    parser.add_argument("--builds", type=int, default=100, help="sound builds of each kit")
    parser.add_argument("--faults", type=int, default=10, help="builds with each kind of fault")
    parser.add_argument("--kinds", nargs="+", default=[*MODELLED, *UNMODELLED, COARSE], help="of fault")
    options = parser.parse_args()
    faults = dict.fromkeys(options.kinds, options.faults) if options.faults else {}
    totals = defaultdict[str, Counter[str]](Counter)
    for design in DESIGNS:
        for name, tolerance in product(getattr(options, design), options.tolerance):
            for kind, tally in report(name, design, tolerance, options.builds, faults).items():
                totals[kind].update(tally)
    print_totals(totals)


if __name__ == "__main__":
    main()
