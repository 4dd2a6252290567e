"""The one wrong branch that would best explain a board's readings.

With the voltages known, Kirchhoff's current law at every node is linear in the conductances. Each is held to its
tolerance, and the one that it would help most to let go is the suspect: a likelihood-ratio test.
"""

from typing import NamedTuple

import numpy as np

from analog.breadboard.kit import Branch
from analog.breadboard.measuring import Meter
from analog.numerics import Array, largest

SIGMAS = 4.0
LEAST_SCATTER = 0.003  # of a conductance: contacts and the meter's load


class Fault(NamedTuple):
    branch: Branch | None  # None for the feed
    ratio: float  # its conductance over the nominal one
    error: float  # the ratio's standard error
    evidence: float  # in standard errors


def likeliest_fault(meter: Meter, volts: Array, noise: Array) -> Fault | None:
    """The fault, or None if no board with one wrong branch fits the readings. `noise` is each reading's error."""
    scatter = np.hypot(meter.board.tolerance / 100, LEAST_SCATTER)
    ratios = np.ones(len(meter.board.branches) + 1)
    for _ in range(2):  # the second time, weighted for the board as the first found it
        currents = _currents(meter, volts, noise, ratios) * scatter
        covariance = np.linalg.inv(currents.T @ currents + np.eye(len(ratios)))
        changes = -covariance @ currents.T @ currents.sum(axis=1) / scatter  # in units of the scatter
        known = np.maximum(1 - np.diag(covariance), 1e-12)  # the share of each that the readings settle
        worst = int(np.argmax(changes**2 / known))
        slip = changes[worst] / known[worst]
        ratios = 1 + scatter * (changes + covariance[:, worst] * slip)
    others = np.delete(ratios - 1, worst) / scatter
    if max(largest(others), largest(currents @ ratios) / scatter) > SIGMAS:
        return None
    error = scatter / np.sqrt(known[worst])
    return Fault([*meter.board.branches, None][worst], ratios[worst], error, abs(ratios[worst] - 1) / error)


def _currents(meter: Meter, volts: Array, noise: Array, ratios: Array) -> Array:
    """What each nominal branch, and then the feed, takes from each node at each step, in standard errors of the sum."""
    nominal = np.array([branch.conductance() for branch in meter.board.branches])
    incidence, ohms = meter.incidence, meter.resistances(volts)
    errors, fed = meter.table(noise) / meter.currents(volts), np.eye(*ohms.shape)
    unsure = np.nan_to_num(errors[:-1])
    unsure[: ohms.shape[1]] = np.maximum(unsure[: ohms.shape[1]], unsure[: ohms.shape[1]].T)
    sigma = np.sqrt(((incidence * nominal * np.maximum(ratios[:-1], 1)) @ incidence.T) ** 2 @ unsure**2)
    sigma += fed * (errors[-1] + np.diag(errors)) * max(ratios[-1], 1) / meter.board.feed.ohms
    leaks = np.einsum("kb,b,bf->kfb", incidence, nominal, incidence.T @ ohms)
    return np.dstack([leaks, -fed])[sigma > 0] / sigma[sigma > 0][:, None]
