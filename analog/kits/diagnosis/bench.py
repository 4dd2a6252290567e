"""All that the diagnosis needs to know of a kit, whatever its kind."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from analog.kits.diagnosis.faults import Fault, Lead
from analog.kits.diagnosis.wiring import Leg, Wiring
from analog.kits.layout.placement import Placement
from analog.kits.parts.assembly import Assembly


class Reading(NamedTuple):
    deck: str
    probe: str
    red: Leg
    black: Leg
    expected: float  # volts
    band: float
    label: str  # as the instructions have it: the step, what is read and the holes
    doubt: float = 0.0  # a standard error beyond the meter's, as a share of the supply


class Source(NamedTuple):
    volts: float
    scatter: float  # the standard deviation of their logarithm, on a sound board
    label: str = ""  # for one that the student sets, and may set wrongly
    names: tuple[str, ...] = ()  # of that fault


@dataclass(frozen=True)
class Bench:
    assembly: Assembly
    placement: Placement | None  # None where the holes are not known
    wiring: Wiring
    sources: Mapping[str, Source]
    steps: Mapping[str, Mapping[str, Lead]]  # by deck and name
    readings: Sequence[Reading]
    faults: Sequence[Fault]  # those of its own kind of kit
    scatters: Mapping[str, float] = field(default_factory=dict)  # of a resistor, beyond its tolerance
    stalls: Mapping[str, str] = field(default_factory=dict)  # by op-amp: the lead that it pushes against in vain
    has_twins: bool = False  # whether its parts come in sets that no reading tells apart


def step_names(decks: Iterable[str]) -> dict[str, str]:
    """By deck. The instructions count the steps from 1, whatever their decks are called."""
    return {deck: f"step {number}" for number, deck in enumerate(dict.fromkeys(decks), start=1)}


def whereabouts(placement: Placement, name: str) -> str:
    """The holes of a part or a jumper with two legs, such as "from c14 to c18"."""
    first, second = (hole.text(placement.boards) for hole in placement.parts.get(name) or placement.named_jumpers[name])
    return f"from {first} to {second}"
