"""Collapse by the circuit against the reference, on seeded random frames: `python -m benchmarks.collapse_check [N]`."""

import sys
import time
import warnings

import numpy as np

import analog
from tests.solvers.plastic.random_frames import plastic

TOLERANCE = 2e-3


def differences(seed: int) -> tuple[float, float]:
    """The circuit's relative errors in the collapse factor and the first hinge's; infinite if only one has it."""
    frame = analog.Frame.from_dict(plastic(seed))
    circuit, reference = (analog.collapse(frame, method).cases["default"] for method in ("closed-loop", "stiffness"))
    firsts = ([hinge.factor for hinge in case.hinges[:1]] for case in (circuit, reference))
    return _error(circuit.factors, reference.factors), _error(*firsts)


def _error(found: list[float], expected: list[float]) -> float:
    if found and expected:
        return abs(found[0] / expected[0] - 1)
    return np.inf if found or expected else 0.0


def main(count: int = 200) -> int:
    """Print each frame that fails and the worst errors, and return the exit status."""
    warnings.simplefilter("ignore", analog.AnalogWarning)
    started, errors = time.monotonic(), np.full((count, 2), np.inf)
    for seed in range(count):
        try:
            errors[seed] = differences(seed)
        except analog.AnalogError as error:
            print(f"seed {seed}: {error}")
    for seed in (failed := np.flatnonzero(errors.max(axis=1) > TOLERANCE).tolist()):
        print(f"seed {seed} fails, with errors of {errors[seed]}")
    factor, first = errors.max(axis=0)
    print(
        f"{count - len(failed)} of {count} frames agree within {TOLERANCE:.1%}, in {time.monotonic() - started:.0f} s."
    )
    print(f"The worst errors are {factor:.1e} in the collapse factor and {first:.1e} in the first hinge's.")
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
