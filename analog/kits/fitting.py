"""The values of a board's parts that fit a sheet best, for any circuit whose readings and slopes can be worked out."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from analog.numerics.arrays import Array, largest

LONGEST_STEP = 1.5  # in the logarithm of a value
SETTLED = 0.01  # a step that would gain less than this in χ² ends a fit
STALLED = 0.995  # so does one that leaves more than this share of it
MOST_STEPS = 25


class Prediction(Protocol):
    @property
    def volts(self) -> Array:
        """What the meter would show."""

    @property
    def slopes(self) -> Array:
        """The readings' derivatives by the logarithm of each value, shaped (readings, values)."""


class Fit(NamedTuple):
    values: Array
    volts: Array  # the readings that those values would give
    misfit: float  # χ², of the readings and the values together
    cost: float  # −2 ln of the sheet's probability, by Laplace's approximation

    def is_within(self, sigmas: float = 5.0) -> bool:
        """Whether the misfit is within `sigmas` of what tolerance and the meter leave."""
        count = len(self.volts)
        return bool(self.misfit < count + sigmas * (np.sqrt(2 * count) + 2))


def fit(
    predict: Callable[[Array], Prediction],
    marked: Array,
    volts: Array,
    noise: Array,
    scatter: Array,
    start: Array | None = None,
) -> Fit:
    """The likeliest values, by Gauss-Newton steps from `start`, the logarithms of their ratios to the marked ones.

    `noise` is each reading's standard error, and `scatter` that of each value's logarithm about its `marked` one.
    """

    def tried(deviations: Array) -> tuple[Prediction, Array, float]:
        prediction = predict(marked * np.exp(scatter * deviations))
        residual = (volts - prediction.volts) / noise
        return prediction, residual, float(residual @ residual + deviations @ deviations)

    deviations = np.zeros(len(scatter)) if start is None else start / scatter
    prediction, residual, misfit = tried(deviations)
    identity = np.eye(len(deviations))
    for _ in range(MOST_STEPS):
        slopes = prediction.slopes * scatter / noise[:, None]
        curvature = slopes.T @ slopes + identity
        downhill = slopes.T @ residual - deviations
        step = np.linalg.solve(curvature, downhill)
        if step @ downhill < SETTLED:
            break
        step /= max(1, largest(step * scatter) / LONGEST_STEP)
        for length in (1, 0.3, 0.05):
            prediction_after, residual_after, misfit_after = tried(deviations + length * step)
            if misfit_after < misfit:
                break
        else:
            break
        has_stalled = misfit_after > STALLED * misfit
        deviations = deviations + length * step
        prediction, residual, misfit = prediction_after, residual_after, misfit_after
        if has_stalled:
            break
    cost = misfit + np.linalg.slogdet(curvature)[1] + 2 * np.log(noise).sum()
    return Fit(marked * np.exp(scatter * deviations), prediction.volts, misfit, cost)
