"""The faults worth fitting to a sheet: all are screened cheaply, and the best of each sort kept.

These are the faults that any board can have. Those of one kind of kit come with its `Bench`.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property

import numpy as np

from analog.kits.diagnosis.faults import Fault
from analog.kits.diagnosis.screening import Screen
from analog.kits.diagnosis.sheet import Sheet
from analog.kits.diagnosis.slips import Slip, misplaced, missing_jumpers, slips_of, split_rails
from analog.kits.parts.assembly import SUPPLY
from analog.kits.parts.resistors import ohms_text
from analog.numerics.arrays import Array
from analog.spice.deck import GROUND

GAP = 1e-9  # a missing resistor's conductance, over its own
USUAL_FACTORS = (GAP, 0.01, 0.1, 10.0, 100.0)  # factors on a conductance: a gap, or a wrong multiplier band
OTHER_FACTORS = (0.03, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 1.1, 1.25, 1.5, 2.0, 3.0, 5.0, 30.0)
FACTORS = np.array(USUAL_FACTORS + OTHER_FACTORS)
FITTED = 6  # of each sort of fault
FITTED_SLIPS = 12
HOPELESS = (4.0, 40.0)  # a fault is not fitted if its score passes the best one's times the first, plus the second
CHEAP_METER = 1e6  # ohms

Scored = tuple[float, Fault]  # by about −2 ln of its probability


class Candidates:
    """Proposes faults for one sheet."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        bench = sheet.bench
        placement = bench.placement
        self.jumpers = list(missing_jumpers(placement)) if placement else []
        self.others = [*bench.faults, *(split_rails(placement) if placement else ())]
        if placement and placement.chips:  # an update cannot tell that a chip has lost its supply
            ends = placement.named_jumpers
            rails = (SUPPLY, GROUND)
            self.others += [each for each in self.jumpers if placement.nodes[ends[each.names[0]][0].strip] in rails]
            self.jumpers = [each for each in self.jumpers if each not in self.others]
        advice = "the meter loads the board as one of 1 MΩ does; use one of 10 MΩ"
        self.others.append(Fault("meter", (), 3, advice, meter_ohms=CHEAP_METER))

    @cached_property
    def slips(self) -> list[Slip]:
        return slips_of(self.sheet.bench)

    def beside(self, known: Sequence[Fault]) -> list[Fault]:
        """The likeliest faults to add to those known."""
        ranking = _Ranking(self.sheet, known)
        scored = [*ranking.resistors(), *ranking.sources(), *ranking.misreadings()]
        scored += [*ranking.jumpers(self.jumpers), *ranking.slips(self.slips), *ranking.others(self.others)]
        taken = {fault.suspect for fault in known}
        scored = [(score, fault) for score, fault in scored if fault.suspect not in taken]
        bar = HOPELESS[0] * min((score for score, _ in scored), default=0.0) + HOPELESS[1]
        return [fault for score, fault in scored if score < bar]


class _Ranking:
    """Scores further faults by the χ² that they would leave, without fitting the other parts again."""

    def __init__(self, sheet: Sheet, known: Sequence[Fault]) -> None:
        self._sheet = sheet
        self._known = known
        self._screen = Screen(sheet, known)
        self._marked = sheet.values([])
        board = self._screen.board
        self._residual = sheet.volts - board.volts
        # The last two terms allow for slopes that change with the fault, and for another fault beside it.
        tolerance = sheet.bench.assembly.tolerance
        noise = sheet.noise(known) + 0.003 * tolerance * np.abs(sheet.volts) + 0.05 * np.abs(self._residual)
        weighted = board.slopes * sheet.scatter(known) / noise[:, None]
        covariance = weighted @ weighted.T + np.eye(len(weighted))
        self._whiten = np.linalg.inv(np.linalg.cholesky(covariance)) / noise

    def resistors(self) -> Iterator[Scored]:
        """The likeliest wrong or missing resistors, and swaps of those with any other."""
        parts = self._sheet.resistors
        count = len(parts)
        numbers = np.tile(np.arange(count), len(FACTORS))
        siemens = np.repeat(FACTORS, count) * self._marked[numbers]
        unchanged = self._screen.values[numbers]
        volts = self._screen.with_values(np.column_stack([numbers, numbers]), np.column_stack([siemens, unchanged]))
        volts = volts.reshape(len(FACTORS), count, -1)
        misfits = self._misfit(volts)
        likeliest = np.argsort(misfits.min(axis=0))[:FITTED].tolist()
        for number in likeliest:
            name, marked = parts[number].name, self._marked[number]
            usual = misfits[: len(USUAL_FACTORS), number].argmin()
            odds = count if FACTORS[usual] == GAP else 4 * count
            fault = Fault("resistor", (name,), odds, values={name: FACTORS[usual] * marked})
            yield _scored(misfits[usual, number], fault)
            nearest = misfits[:, number].argmin()
            guess = {name: max(FACTORS[nearest], 0.01) * marked}
            misfit, _ = self._along(volts[nearest, number] - self._screen.board.volts)
            yield _scored(misfit, Fault("resistor", (name,), 2 * count, values=guess, unsure=True))
        yield from self._swaps(likeliest)

    def sources(self) -> Iterator[Scored]:
        """The sources that the student sets, each at the value that suits the sheet best."""
        sheet = self._sheet
        names = [name for name, source in sheet.bench.sources.items() if source.label]
        scored = []
        for name in names:
            misfit, more = self._along(self._screen.board.slopes[:, sheet.index[name]])
            guess = {name: self._screen.values[sheet.index[name]] * max(1 + more, 0.01)}
            scored.append(
                _scored(misfit, Fault("emf", sheet.bench.sources[name].names, len(names), values=guess, unsure=True))
            )
        yield from _best(scored, FITTED)

    def misreadings(self) -> Iterator[Scored]:
        """The readings without which the rest agree best."""
        whiten = self._whiten
        readings = self._sheet.readings
        white = whiten @ self._residual
        misfits = white @ white - (whiten.T @ white) ** 2 / (whiten**2).sum(axis=0)
        gross = np.argmax(np.abs(self._residual) / self._sheet.noise(self._known))
        for number in dict.fromkeys([*np.argsort(misfits)[:FITTED].tolist(), int(gross)]):
            names = (readings[number].deck, readings[number].probe)
            yield _scored(misfits[number], Fault("reading", names, len(readings), misread=number))

    def jumpers(self, faults: Sequence[Fault]) -> list[Scored]:
        """The likeliest of those that are left out."""
        misfits = self._misfit(self._screen.with_moves([(fault.names[0], 1, None) for fault in faults]))
        return _best(map(_scored, misfits, faults), FITTED_SLIPS)

    def slips(self, slips: Sequence[Slip]) -> list[Scored]:
        """The likeliest misplaced legs."""
        placement = self._sheet.bench.placement
        if not placement:
            return []
        misfits = self._misfit(self._screen.with_moves([(slip.name, slip.pin, slip.hole.strip) for slip in slips]))
        odds = [slip.odds for slip in slips]
        return _best_made(misfits, odds, lambda number: misplaced(placement, slips[number]), FITTED_SLIPS)

    def others(self, faults: Sequence[Fault]) -> list[Scored]:
        """The likeliest of any faults. Each is solved afresh, but only in the steps that it changes."""
        sheet = self._sheet
        decks = np.array([reading.deck for reading in sheet.readings])
        scored = []
        for fault in faults:
            rows = np.flatnonzero(np.isin(decks, list(fault.leads))) if fault.leads else np.arange(len(decks))
            if rows.size:
                volts = self._screen.board.volts.copy()
                volts[rows] = sheet.predicted([*self._known, fault], rows).volts
                scored.append(_scored(self._misfit(volts), fault))
        return _best(scored, FITTED)

    def _swaps(self, likeliest: list[int]) -> list[Scored]:
        marked = self._marked
        others = range(len(self._sheet.resistors))
        pairs = sorted({(min(a, b), max(a, b)) for a in likeliest for b in others if marked[a] != marked[b]})
        numbers = np.array(pairs, dtype=int).reshape(-1, 2)
        misfits = self._misfit(self._screen.with_values(numbers, marked[numbers[:, ::-1]]))
        return _best_made(misfits, [1.0] * len(pairs), lambda number: self._swap(*pairs[number]), FITTED)

    def _swap(self, *numbers: int) -> Fault:
        parts = self._sheet.resistors
        first, second = (parts[number] for number in numbers)
        both = " and ".join(f"{part.name} ({ohms_text(float(part.value))})" for part in (first, second))
        siemens = {first.name: 1 / float(second.value), second.name: 1 / float(first.value)}
        advice = f"{both} are in each other's places"
        return Fault("swap", (first.name, second.name), len(parts) ** 2 / 2, advice, siemens)

    def _misfit(self, volts: Array) -> Array:
        return (((self._sheet.volts - volts) @ self._whiten.T) ** 2).sum(axis=-1)

    def _along(self, change: Array) -> tuple[float, float]:
        """The least misfit that any multiple of a change in the readings leaves, and that multiple."""
        white, direction = self._whiten @ self._residual, self._whiten @ change
        multiple = white @ direction / max(direction @ direction, GAP)
        return float(np.sum((white - multiple * direction) ** 2)), float(multiple)


def _scored(misfit: Array | float, fault: Fault) -> Scored:
    return float(misfit + 2 * np.log(fault.odds)), fault


def _best(scored: Iterable[Scored], count: int) -> list[Scored]:
    return sorted(scored, key=lambda each: each[0])[:count]


def _best_made(misfits: Array, odds: Sequence[float], make: Callable[[int], Fault], count: int) -> list[Scored]:
    """The same, where there are too many faults to make them all."""
    return [_scored(misfits[number], make(number)) for number in np.argsort(misfits + 2 * np.log(odds))[:count]]
