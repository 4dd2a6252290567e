"""A mistake that can be made in building a kit or in reading it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from analog.kits.diagnosis.miswiring import Wiring, WiringError
from analog.kits.parts.meter import METER_OHMS


@dataclass(frozen=True, eq=False)
class Fault:
    """One mistake, and what it does to the readings."""

    kind: str  # resistor, swap, jumper, rail, lead, prop, reading, meter or supply
    names: tuple[str, ...]
    odds: float  # against it, beforehand, among faults
    advice: str = ""  # for a resistor it is worded later, once its value is fitted
    siemens: Mapping[str, float] = field(default_factory=dict)  # by resistor
    unsure: bool = False  # whether those values are only guesses
    wiring: Wiring | None = None
    fed: Mapping[str, str] = field(default_factory=dict)  # from the node that should be fed to the one that is
    misread: int | None = None
    meter_ohms: float = METER_OHMS

    @property
    def suspect(self) -> tuple[str, tuple[str, ...]]:
        """The thing to check. Faults that differ only in degree have the same."""
        return self.kind, self.names


def wiring_faults(wiring_errors: Sequence[WiringError]) -> list[Fault]:
    """With a missing jumper of any name as likely as a split rail of any."""
    counts = Counter(error.kind for error in wiring_errors)
    return [
        Fault(error.kind, error.names, counts[error.kind], error.advice, wiring=error.wiring) for error in wiring_errors
    ]
