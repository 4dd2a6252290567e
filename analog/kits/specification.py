"""What every kind of kit keeps to: the frames and options that it takes, its stated accuracy, and its format."""

from dataclasses import replace

from analog.analysis.pipeline import Needs, Study
from analog.frame.problem.problem import Problem
from analog.kits.parts.resistors import USUAL_TOLERANCE
from analog.support.arguments import check_choice, check_range, pick

FORMAT_VERSION = 3  # of kit.json; 2 does not hold its layout, and 1 has more readings and another layout
KIT = Needs("a kit", linear=True, solves_statics=True, shows_circuit=True)

BUILDS = 200  # simulated, to find the error to expect
SHARE = 95  # per cent of the builds stay within that error
TOO_ROUGH = 0.1  # an expected error that earns a warning
KEY_PARTS = 5  # how many resistors are named as those that matter most
FAINT = 1e-3  # a kind of displacement this small beside the other kind is measured against the other


def checked_tolerance(supply: float, series: str, tolerance: float | None, seed: int) -> float:
    """The parts' tolerance, once all the options of a kit with a supply are seen to be sound."""
    check_range(supply, 1, 30, "the supply voltage")
    return checked_parts(series, tolerance, seed)


def checked_parts(series: str, tolerance: float | None, seed: int) -> float:
    """The same for a kit without one."""
    check_choice(series, USUAL_TOLERANCE, "resistor series")
    tolerance = USUAL_TOLERANCE[series] if tolerance is None else tolerance
    check_range(tolerance, 0, 20, "the tolerance, in per cent,")
    check_range(seed, 0, 2**32, "the seed", whole=True)
    return float(tolerance)


def for_one_case(study: Study, case: str | None) -> Study:
    """By default the first combination, or the first case if there is none."""
    loading = study.problem.loading
    case = pick(loading.names, loading.enveloped[0] if case is None else case, "case or combination")
    return replace(study, problem=Problem.of(study.problem.structure, loading.kept([loading.names.index(case)])))
