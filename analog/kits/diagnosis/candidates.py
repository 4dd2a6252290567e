"""The faults worth fitting to a sheet: all are screened cheaply, and the best of each sort kept.

To add a sort of fault, write a function that yields a `Fault` for each place where it could be, as `_lead_faults` does,
and list it in `candidates`.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from analog.kits.diagnosis.direct_sheet import DirectSheet
from analog.kits.diagnosis.faults import Fault, wiring_faults
from analog.kits.diagnosis.measuring_sheet import MeasuringSheet
from analog.kits.direct.kit import PROPPED
from analog.kits.measuring.predicted_readings import NOWHERE
from analog.kits.parts.resistors import ohms_text
from analog.numerics.arrays import Array

GAP = 1e-9  # a missing resistor's conductance, over its own
USUAL_FACTORS = (GAP, 0.01, 0.1, 10.0, 100.0)  # factors on a conductance: a gap, or a wrong multiplier band
OTHER_FACTORS = (0.03, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 1.1, 1.25, 1.5, 2.0, 3.0, 5.0, 30.0)
FACTORS = np.array(USUAL_FACTORS + OTHER_FACTORS)
FITTED = 5  # of each sort of fault
PARTNERS = 15  # tried for a swap with each of the likeliest resistors
CHEAP_METER = 1e6  # ohms

Sheet = MeasuringSheet | DirectSheet


def candidates(sheet: Sheet, known: Sequence[Fault]) -> list[Fault]:
    """The likeliest faults beside those known."""
    screen = _Screen(sheet, known)
    advice = "the meter loads the board as one of 1 MΩ does; use one of 10 MΩ"
    return [
        *screen.resistors(),
        *screen.misreadings(),
        *screen.best(wiring_faults(sheet.wiring_errors)),
        *screen.best(_lead_faults(sheet) if isinstance(sheet, MeasuringSheet) else _prop_faults(sheet)),
        Fault("meter", (), 3, advice, meter_ohms=CHEAP_METER),
    ]


class _Screen:
    """Ranks further faults by the χ² that they would leave, without fitting the other parts again."""

    def __init__(self, sheet: Sheet, known: Sequence[Fault]) -> None:
        self._sheet = sheet
        self._known = known
        self._board = sheet.predicted(known)
        slopes = self._board.slopes * sheet.scatter(known)
        self._residual = sheet.volts - self._board.volts
        self._marked = np.array([1 / part.ohms for part in sheet.parts])
        # The last two terms allow for slopes that change with the fault, and for another fault beside it.
        noise = sheet.noise(known) + 0.003 * sheet.board.tolerance * np.abs(sheet.volts) + 0.05 * np.abs(self._residual)
        weighted = slopes / noise[:, None]
        covariance = weighted @ weighted.T + np.eye(len(weighted))
        self._whiten = np.linalg.inv(np.linalg.cholesky(covariance)) / noise

    def best(self, faults: Iterable[Fault]) -> list[Fault]:
        """The likeliest few."""

        def misfit_with(fault: Fault) -> Array:
            return self._misfit(self._sheet.predicted([*self._known, fault]).volts)

        return sorted(faults, key=misfit_with)[:FITTED]

    def misreadings(self) -> Iterator[Fault]:
        """The readings without which the rest agree best."""
        whiten = self._whiten
        readings = self._sheet.readings
        gains = (whiten.T @ (whiten @ self._residual)) ** 2 / (whiten**2).sum(axis=0)
        gross = np.argmax(np.abs(self._residual) / self._sheet.noise(self._known))
        for number in dict.fromkeys([*np.argsort(-gains)[:FITTED].tolist(), int(gross)]):
            yield Fault("reading", (readings[number].deck, readings[number].probe), len(readings), misread=number)

    def resistors(self) -> Iterator[Fault]:
        """The likeliest wrong or missing resistors, and swaps of those with any other."""
        on_board = np.arange(len(self._sheet.board.resistors))
        misfits = np.array(
            [self._misfit(self._board.volts_if(on_board, factor * self._marked[on_board])) for factor in FACTORS]
        )
        likeliest = np.argsort(misfits.min(axis=0))[: FITTED + 1].tolist()
        for number in likeliest:
            yield from self._wrong_values(number, misfits[:, number])
        if isinstance(self._sheet, MeasuringSheet):
            yield from self._wrong_feed()
        yield from self.best(self._swaps(likeliest))

    def _wrong_values(self, number: int, misfit_by_factor: Array) -> Iterator[Fault]:
        """A resistor at the best of the usual wrong values, and at any value near the best of all."""
        name = self._sheet.parts[number].name
        count = len(self._sheet.parts)
        usual = FACTORS[misfit_by_factor[: len(USUAL_FACTORS)].argmin()]
        nearest = max(FACTORS[misfit_by_factor.argmin()], 0.01)
        yield Fault("resistor", (name,), 4 * count, siemens={name: usual * self._marked[number]})
        yield Fault("resistor", (name,), 2 * count, siemens={name: nearest * self._marked[number]}, unsure=True)

    def _wrong_feed(self) -> Iterator[Fault]:
        """A measuring kit's feed, which is the last of its parts, at a wrong value or missing."""
        name = self._sheet.parts[-1].name
        count = len(self._sheet.parts)
        wrong_values = self._marked[-1] * FACTORS[1:]
        guesses = (Fault("resistor", (name,), 2 * count, siemens={name: each}, unsure=True) for each in wrong_values)
        yield from self.best(guesses)[:1]
        yield Fault("resistor", (name,), count, siemens={name: GAP * self._marked[-1]})

    def _swaps(self, likeliest: list[int]) -> list[Fault]:
        """Each of the resistors with those whose values would suit its place best, and with the feed."""
        marked = self._marked
        pairs: set[tuple[int, int]] = set()
        for number in likeliest:
            misfit_by_partner = self._misfit(self._board.volts_if(np.full(len(marked), number), marked))
            partners = np.argsort(misfit_by_partner)[:PARTNERS].tolist()
            if isinstance(self._sheet, MeasuringSheet):
                partners.append(len(marked) - 1)
            pairs |= {(min(number, other), max(number, other)) for other in partners}
        return [self._swap(first, second) for first, second in sorted(pairs) if marked[first] != marked[second]]

    def _swap(self, *numbers: int) -> Fault:
        first, second = (self._sheet.parts[number] for number in numbers)
        both = " and ".join(f"{part.name} ({ohms_text(part.ohms)})" for part in (first, second))
        siemens = {first.name: 1 / second.ohms, second.name: 1 / first.ohms}
        odds = len(self._sheet.parts) ** 2 / 2
        return Fault("swap", (first.name, second.name), odds, f"{both} are in each other's places", siemens)

    def _misfit(self, volts: Array) -> Array:
        return (((self._sheet.volts - volts) @ self._whiten.T) ** 2).sum(axis=-1)


def _lead_faults(sheet: MeasuringSheet) -> Iterator[Fault]:
    """The moving lead left where it was, put at a neighbour, or not plugged in."""
    decks = {reading.fed: reading.deck for reading in sheet.kit.readings}
    steps = list(decks)
    for before, fed in zip([None, *steps], steps, strict=False):
        probes = [reading.probe for reading in sheet.readings if reading.fed == fed]
        if not probes:
            continue
        places = [before, NOWHERE, *(probe for probe in probes if probe in decks)]
        for node in dict.fromkeys(place for place in places if place and place != fed):
            if node == before:
                state = f"was not moved from {before} to"
            elif node == NOWHERE:
                state = "makes no contact at"
            else:
                state = f"was at {node}, not at"
            advice = f"in {decks[fed]} the moving lead {state} {fed}; take that step again"
            odds = len(steps) if node == before else 10 * len(steps)
            yield Fault("lead", (decks[fed],), odds, advice, fed={fed: node})
    advice = f"the moving lead was never moved from {steps[0]}; take the other steps again"
    yield Fault("lead", tuple(decks.values())[1:], len(steps), advice, fed=dict.fromkeys(steps, steps[0]))


def _prop_faults(sheet: DirectSheet) -> Iterator[Fault]:
    """A prop, or all of them, left in for the answer or left out of stage one."""
    names = [prop.name for prop in sheet.board.props]
    if not names:
        return
    for deck in dict.fromkeys(reading.deck for reading in sheet.readings):
        for wrong in dict.fromkeys([tuple(names), *((name,) for name in names)]):
            state = "not fitted" if deck == PROPPED else "still fitted"
            advice = f"in {deck}, prop {', '.join(wrong)} was {state}; take that step again"
            yield Fault("prop", (deck, *wrong), 1 if len(wrong) == len(names) else len(names), advice)
