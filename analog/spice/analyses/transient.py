"""A run in time, from rest."""

from analog.numerics.arrays import Array
from analog.spice.program import simulate

CLOCK = "clock"  # a node whose voltage is the time


def from_rest(parts: str, seconds: float, longest_step: float) -> tuple[Array, dict[str, Array]]:
    """The times that ngspice chose, and each node's voltage at them. Every capacitor starts empty."""
    analysis = f".tran {longest_step!r} {seconds!r} 0 {longest_step!r} uic"
    (run,) = simulate([f"transient\n{parts}\nB{CLOCK} {CLOCK} 0 V=time\n{analysis}"])
    return run.pop(CLOCK), run
