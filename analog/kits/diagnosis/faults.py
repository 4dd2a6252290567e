"""A mistake that can be made in building a kit or in reading it.

To add one, propose it as a `Fault`: in `candidates.py` if any board can have it, or else in `benches/`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from analog.kits.diagnosis.wiring import Leg, Place
from analog.kits.parts.meter import METER_OHMS


class Lead(NamedTuple):
    """What is plugged in for a step: a plain wire, or one with a source in it."""

    plus: Leg
    minus: Leg
    source: str = ""
    sign: int = 1


@dataclass(frozen=True, eq=False)
class Fault:
    """One mistake, and what it does to the board or the sheet."""

    kind: str  # as in a `Cause`
    names: tuple[str, ...]
    odds: float  # against it, beforehand, among faults
    advice: str = ""  # for a value that is to be fitted, it is worded afterwards
    values: Mapping[str, float] = field(default_factory=dict)  # resistors' siemens, or sources' volts
    unsure: bool = False  # whether those values are only guesses
    moves: Mapping[Leg, Place] = field(default_factory=dict)
    leads: Mapping[str, Mapping[str, Lead | None]] = field(default_factory=dict)  # by deck and name; None if left out
    misread: int | None = None
    meter_ohms: float = METER_OHMS

    @property
    def suspect(self) -> tuple[str, tuple[str, ...]]:
        """The thing to check. Faults that differ only in degree have the same."""
        return self.kind, self.names
