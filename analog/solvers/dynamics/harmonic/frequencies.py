"""The frequencies of a harmonic response that is to catch every peak in its range."""

import numpy as np

from analog.numerics.arrays import Array
from analog.solvers.dynamics.harmonic.forcing import Forcing
from analog.solvers.dynamics.model import Model, NaturalModes, Rayleigh, more_and_more_modes
from analog.solvers.dynamics.stiffness_model import StiffnessModel
from analog.support.errors import InputError

LEAST_MODES, MOST_MODES = 4, 16  # in the range, unless it is given
CARRIED = 0.5  # of a case's static work: the range goes on until its modes hold this much
BELOW, ABOVE = 0.25, 1.3  # times the first mode's frequency, and the last's
EVEN_POINTS = 80
AROUND_A_PEAK = np.array([-5, -3, -2, -1.4, -1, -0.6, -0.3, 0, 0.3, 0.6, 1, 1.4, 2, 3, 5])  # times its damping ratio
UNDAMPED = 0.005  # stands for that ratio where there is none


def frequencies_to_sweep(
    stiffness_model: StiffnessModel, damping: Rayleigh, between: list[float]
) -> tuple[Array, Array]:
    """The frequencies in Hz, and the natural ones among them. The range is that of the first modes, unless given."""
    for model, modes, complete in more_and_more_modes(stiffness_model):
        natural = modes.omegas / (2 * np.pi)
        low, high = between or (BELOW * natural[0], ABOVE * natural[_modes_that_matter(model, modes) - 1])
        if complete or natural[-1] > high or (not between and len(natural) > MOST_MODES):
            break
    else:
        raise InputError(
            f"the frame has more than {len(natural)} modes below {high:g} Hz; end the range below {natural[-1]:.3g} Hz,"
            " or list its frequencies in --at"
        )
    high = high if complete or between else min(high, natural[-1])
    ratios = damping.ratio(modes.omegas)[:, None]
    peaks = natural[:, None] * np.sqrt(1 - 2 * np.minimum(ratios, 0.5) ** 2)
    near = peaks * (1 + np.where(ratios > 0, ratios, UNDAMPED) * AROUND_A_PEAK)
    points = np.concatenate([np.geomspace(low, high, EVEN_POINTS), near[(near > low) & (near < high)]])
    if not damping.b:  # nothing would bound the amplitude there
        points = points[np.abs(points[:, None] / natural - 1).min(axis=1) > UNDAMPED / 4]
    return np.unique([float(f"{point:.7g}") for point in points]), natural[(natural >= low) & (natural <= high)]


def _modes_that_matter(model: Model, modes: NaturalModes) -> int:
    forcing = Forcing.of(model)
    loads = forcing.loads - forcing.straining
    work = np.sum(loads * model.stiffness_model.deflect(loads), axis=0)
    too_few = np.any(np.cumsum((modes.vectors.T @ loads) ** 2, axis=0) < CARRIED * work, axis=1)
    return min(max(LEAST_MODES, 1 + int(too_few.sum())), len(modes.omegas), MOST_MODES)
