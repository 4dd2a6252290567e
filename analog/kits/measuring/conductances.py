"""Each branch's conductance as built, from a whole sheet."""

import numpy as np

from analog.kits.fitting import fit
from analog.kits.measuring.kit import Board
from analog.kits.measuring.predicted_readings import board_model, supplies_of
from analog.kits.parts.meter import resolution
from analog.numerics.arrays import Array, largest

READING_ERROR = 2e-4  # of a reading, beside its last digit
GAIN_ERROR = 0.003  # between the meter's ranges, which acts as an error of the feed does
LOOSE = 0.02  # the least freedom that a branch is given, so that only one too weak to be read keeps its marked value
FREE = 3.0  # in the logarithm of a value: no restraint to speak of


class ConductanceEstimator:
    """Turns the planned readings, each a fed node and a probe, into conductances."""

    def __init__(self, board: Board, readings: list[tuple[str, str]]) -> None:
        self.board = board
        self.readings = readings
        self.marked = np.array([branch.conductance() for branch in board.branches])
        branches = [(branch.nodes, branch.conductance()) for branch in board.branches]
        self._predicted = predicted = board_model(board, branches, readings, supplies_of(readings))
        (first, second) = predicted.ends.T
        ohms = predicted.ohms
        shares = self.marked * (ohms[first, first] + ohms[second, second] - 2 * ohms[first, second])
        self._shares = shares / shares.sum()  # of the power, over all the steps

    def conductances(self, volts: Array) -> Array:
        """In siemens, by branch."""
        predicted = self._predicted
        count = len(self.marked)
        noise = np.hypot(READING_ERROR * volts, resolution(volts) / 12**0.5)
        scatter = np.full(len(predicted.values), FREE)
        loose = max(2 * self.board.tolerance / 100, LOOSE)
        scatter[: count + 1] = loose

        def fitted_logs(start: Array) -> Array:
            best = fit(predicted.with_values, predicted.values, volts, noise, scatter, start)
            return np.log(best.values / predicted.values)

        start = np.zeros(len(scatter))
        start[count + 1 :] = np.log(np.median(volts[predicted.at_supply]) / self.board.supply)
        logs = fitted_logs(start)
        if largest(logs[: count + 1]) > loose:  # no board within tolerance: let the readings alone decide
            scatter[:count] = FREE
            scatter[count] = READING_ERROR
            logs[count] = 0.0
            logs = fitted_logs(logs)
        return self.calibrated(self.marked * np.exp(logs[:count] - logs[count]))

    def calibrated(self, siemens: Array) -> Array:
        """Conductances that were measured against the feed's marked value, without the feed's own error.

        An error common to many parts is far likelier to be the one feed's, but only as far as its tolerance goes.
        """
        common = self._shares @ np.log(siemens / self.marked)
        most = self.board.tolerance / 100 + GAIN_ERROR
        if abs(common) > 2 * most:
            return siemens
        return siemens / np.exp(np.clip(common / (1 + self._shares @ self._shares), -most, most))
