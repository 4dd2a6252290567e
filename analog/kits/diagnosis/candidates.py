"""The faults worth fitting to a sheet: all are screened cheaply, and the best of each sort kept."""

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
        *screen.best(_leads(sheet) if isinstance(sheet, MeasuringSheet) else _props(sheet)),
        Fault("meter", (), 3, advice, meter_ohms=CHEAP_METER),
    ]


class _Screen:
    """Ranks further faults by the χ² that they would leave, without fitting the other parts again."""

    def __init__(self, sheet: Sheet, known: Sequence[Fault]) -> None:
        self._sheet, self._known, self._board = sheet, known, sheet.predicted(known)
        slopes, self._left = self._board.slopes * sheet.scatter(known), sheet.volts - self._board.volts
        # The last two terms allow for slopes that change with the fault, and for another fault beside it.
        noise = sheet.noise(known) + 0.003 * sheet.board.tolerance * np.abs(sheet.volts) + 0.05 * np.abs(self._left)
        self._whiten = np.linalg.inv(np.linalg.cholesky(_covariance(slopes / noise[:, None]))) / noise

    def best(self, faults: Iterable[Fault]) -> list[Fault]:
        """The likeliest few."""
        return sorted(faults, key=lambda fault: self._misfit(self._sheet.predicted([*self._known, fault]).volts))[
            :FITTED
        ]

    def misreadings(self) -> Iterator[Fault]:
        """The readings without which the rest agree best."""
        whiten, readings = self._whiten, self._sheet.readings
        gains = (whiten.T @ (whiten @ self._left)) ** 2 / (whiten**2).sum(axis=0)
        gross = np.argmax(np.abs(self._left) / self._sheet.noise(self._known))
        for number in dict.fromkeys([*np.argsort(-gains)[:FITTED].tolist(), int(gross)]):
            yield Fault("reading", (readings[number].deck, readings[number].probe), len(readings), misread=number)

    def resistors(self) -> Iterator[Fault]:
        """The likeliest wrong or missing resistors, and swaps of those with any other."""
        parts, board = self._sheet.parts, self._board
        marked, factors = np.array([1 / part.ohms for part in parts]), np.array(USUAL_FACTORS + OTHER_FACTORS)
        every = np.arange(len(self._sheet.board.resistors))
        misfits = np.array([self._misfit(board.volts_if(every, factor * marked[every])) for factor in factors])
        likeliest = np.argsort(misfits.min(axis=0))[: FITTED + 1].tolist()
        for number in likeliest:
            name, column = parts[number].name, misfits[:, number]
            usual, nearest = (
                marked[number] * factors[each.argmin()] for each in (column[: len(USUAL_FACTORS)], column)
            )
            yield Fault("resistor", (name,), 4 * len(parts), siemens={name: usual})
            yield Fault(
                "resistor", (name,), 2 * len(parts), siemens={name: max(nearest, 0.01 * marked[number])}, unsure=True
            )
        pairs: set[tuple[int, int]] = set()
        for feed in (part.name for part in parts[len(every) :]):
            guesses = (
                Fault("resistor", (feed,), 2 * len(parts), siemens={feed: each}, unsure=True)
                for each in marked[-1] * factors[1:]
            )
            yield from self.best(guesses)[:1]
            yield Fault("resistor", (feed,), len(parts), siemens={feed: GAP * marked[-1]})
            pairs = {(other, len(parts) - 1) for other in likeliest}
        for number in likeliest:
            partners = np.argsort(self._misfit(board.volts_if(np.full(len(marked), number), marked)))
            pairs |= {(min(number, other), max(number, other)) for other in partners[:PARTNERS].tolist()}
        yield from self.best(self._swap(*pair) for pair in sorted(pairs) if marked[pair[0]] != marked[pair[1]])

    def _swap(self, *numbers: int) -> Fault:
        first, second = (self._sheet.parts[number] for number in numbers)
        both = " and ".join(f"{part.name} ({ohms_text(part.ohms)})" for part in (first, second))
        siemens, odds = {first.name: 1 / second.ohms, second.name: 1 / first.ohms}, len(self._sheet.parts) ** 2 / 2
        return Fault("swap", (first.name, second.name), odds, f"{both} are in each other's places", siemens)

    def _misfit(self, volts: Array) -> Array:
        return (((self._sheet.volts - volts) @ self._whiten.T) ** 2).sum(axis=-1)


def _covariance(slopes: Array) -> Array:
    return slopes @ slopes.T + np.eye(len(slopes))


def _leads(sheet: MeasuringSheet) -> Iterator[Fault]:
    """The moving lead left where it was, put at a neighbour, or not plugged in."""
    decks = {reading.fed: reading.deck for reading in sheet.kit.readings}
    steps = list(decks)
    for before, fed in zip([None, *steps], steps, strict=False):
        if probes := [reading.probe for reading in sheet.readings if reading.fed == fed]:
            for node in dict.fromkeys([*filter(None, [before]), NOWHERE, *(each for each in probes if each in decks)]):
                state = {before: f"was not moved from {before} to", NOWHERE: "makes no contact at"}
                advice = f"in {decks[fed]} the moving lead {state.get(node, f'was at {node}, not at')} {fed}"
                odds = len(steps) * (1 if node == before else 10)
                if node != fed:
                    yield Fault("lead", (decks[fed],), odds, f"{advice}; take that step again", fed={fed: node})
    advice = f"the moving lead was never moved from {steps[0]}; take the other steps again"
    yield Fault("lead", tuple(decks.values())[1:], len(steps), advice, fed=dict.fromkeys(steps, steps[0]))


def _props(sheet: DirectSheet) -> Iterator[Fault]:
    """A prop, or all of them, left in for the answer or left out of stage one."""
    names = [prop.name for prop in sheet.board.props]
    for deck in dict.fromkeys(reading.deck for reading in sheet.readings) if names else ():
        for wrong in dict.fromkeys([tuple(names), *((name,) for name in names)]):
            state = "not fitted" if deck == PROPPED else "still fitted"
            advice = f"in {deck}, prop {', '.join(wrong)} was {state}; take that step again"
            yield Fault("prop", (deck, *wrong), 1 if len(wrong) == len(names) else len(names), advice)
