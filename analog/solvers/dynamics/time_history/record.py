"""A record of ground acceleration, and how a single oscillator follows it, in closed form."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analog.frame.model.frame import Frame
from analog.frame.model.schema import HELD_BY_KIND
from analog.numerics.arrays import Array
from analog.solvers.dynamics.time_history.record_units import Scale, scale_factor
from analog.support.arguments import check_choice
from analog.support.errors import InputError

MOST_ROWS = 250_000
SUDDEN = 1e-4  # of the last row's time step: how long the ground takes to stop
NEARLY_CRITICAL = 1e-10  # keeps an oscillator's two poles apart


@dataclass(frozen=True)
class Record:
    """`accelerations` at `times` in seconds, and linear between them. `unit` is the one that its file states."""

    times: Array
    accelerations: Array
    unit: str = ""

    @property
    def in_g(self) -> bool:
        """Whether its file says that it is in g."""
        return self.unit == "g"

    @classmethod
    def of(cls, given: object, unit: str = "") -> "Record":
        """A record as it is, or one made of a pair of lists."""
        if isinstance(given, Record):
            return given
        try:
            times, accelerations = np.array(given, dtype=float)
        except (TypeError, ValueError):
            times = accelerations = np.zeros(0)
        if times.ndim != 1 or len(times) < 2 or not np.isfinite([times, accelerations]).all():
            raise InputError(
                "a record is what read_record() returns, or (times, accelerations): two lists of finite numbers,"
                " equally long and with at least two in each"
            )
        check_rows(len(times))
        out_of_order = np.diff(times) <= 0
        if out_of_order.any():
            row = out_of_order.argmax()
            raise InputError(f"the record's time {times[row + 1]:g} follows {times[row]:g}; its times must ascend")
        return cls(times, accelerations, unit)

    def at(self, times: Array) -> Array:
        """The acceleration at any times."""
        return np.interp(times, self.times, self.accelerations)

    def run_on(self, seconds: float) -> "Record":
        """Followed by so many seconds of still ground. A last value that is not zero drops to zero at once."""
        end, drop = self.times[-1], SUDDEN * (self.times[-1] - self.times[-2])
        if seconds <= drop:
            return self
        added = [end + drop, end + seconds] if self.accelerations[-1] else [end + seconds]
        return Record(np.append(self.times, added), np.pad(self.accelerations, (0, len(added))), self.unit)

    def lagging(self, seconds: float, times: Array) -> Array:
        """The y of seconds·ẏ + y = acceleration, from rest."""
        return self._through(np.array([-1 / seconds]), times)[0] / seconds if seconds else self.at(times)

    def oscillators(self, omegas: Array, ratios: Array, times: Array) -> Array:
        """The y of ÿ/ω² + 2ζ·ẏ/ω + y = acceleration, from rest, shaped (oscillators, times)."""
        spread = np.sqrt(np.where(np.abs(ratios**2 - 1) > NEARLY_CRITICAL, ratios**2 - 1, NEARLY_CRITICAL) + 0j)
        quick = -omegas * (ratios + spread)
        slow = omegas**2 / quick
        difference = self._through(slow, times) - self._through(quick, times)
        return np.real((omegas**2 / (slow - quick))[:, None] * difference)

    def _through(self, poles: Array, times: Array) -> Array:
        """The y of ẏ = pole·y + acceleration, from rest, shaped (poles, times)."""
        from scipy.linalg import solve_banded

        widths = np.diff(self.times)
        values, slopes = self.accelerations[:-1], np.diff(self.accelerations) / widths

        def growth(rows: Array, spans: Array) -> tuple[Array, Array]:
            """What y keeps of its value at each row, and what it gains, so long after that row."""
            distinct, which = np.unique(spans, return_inverse=True)  # even rows and steps give only a few
            z = poles[:, None] * distinct
            rise = np.expm1(z)
            of_value, of_slope = rise / poles[:, None], (rise - z) / poles[:, None] ** 2
            return (1 + rise)[:, which], values[rows] * of_value[:, which] + slopes[rows] * of_slope[:, which]

        kept, gained = growth(np.arange(len(widths)), widths)
        at_rows = np.pad(gained[:, :-1], ((0, 0), (1, 0)))
        for y, keeps in zip(at_rows, kept, strict=True):  # y[k + 1] − keeps[k]·y[k] = gained[k]
            y[:] = solve_banded((1, 0), np.vstack([np.ones_like(keeps), -keeps]), y, check_finite=False)
        rows = np.clip(np.searchsorted(self.times, times) - 1, 0, len(widths) - 1)
        kept, gained = growth(rows, times - self.times[rows])
        return kept * at_rows[:, rows] + gained


def check_rows(count: int) -> None:
    """Refuse a record that is too long to follow."""
    if count > MOST_ROWS:
        raise InputError(
            f"the record has more than the limit of {MOST_ROWS:,} rows; keep its strong part, or resample it at a"
            " longer time step"
        )


GroundMotion = Record | tuple[Sequence[float] | Array, Sequence[float] | Array]


def ground_motion(frame: Frame, given: GroundMotion, direction: str, scale: Scale) -> Record:
    """The record in the frame's units, once it and its direction are known to be sound."""
    check_choice(direction, ("x", "y", "z"), "direction")
    if f"u{direction}" in (held := HELD_BY_KIND[frame.kind, frame.up]):
        free = " or ".join(axis for axis in "xyz" if f"u{axis}" not in held)
        raise InputError(f'kind = "{frame.kind}" holds u{direction} everywhere; give a ground motion along {free}')
    record = Record.of(given)
    factor = scale_factor(frame, record.unit, float(np.abs(record.accelerations).max()), scale)
    return Record(record.times, factor * record.accelerations)
