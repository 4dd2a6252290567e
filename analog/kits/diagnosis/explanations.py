"""The few faults that best explain a sheet, for any kind of kit.

Explanations are compared by their probability: that of the readings, with every other part anywhere in its tolerance,
times the faults' own.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from analog.kits.diagnosis.faults import Fault
from analog.kits.fitting import Fit

MOST_ROUNDS = 20  # each adds a fault, and may drop an earlier one
MOST_FAULTS = 3
RARITY = 8.0  # −2 ln of the odds that a board has one fault more
CLOSE = 7.0  # an explanation that costs less than this more than the best is worth a mention
SURE = 1.0  # standard deviations of χ² within which no further fault is looked for


class Explanation(NamedTuple):
    faults: tuple[Fault, ...]
    fit: Fit
    cost: float  # −2 ln of its probability


class FaultSearch:
    """`fitted` fits the sheet with the given faults, and `candidates` proposes faults to add to those."""

    def __init__(
        self, fitted: Callable[[Sequence[Fault]], Fit], candidates: Callable[[Sequence[Fault]], list[Fault]]
    ) -> None:
        # The search comes back to the same faults when it looks for their rivals.
        self._fitted = cache(fitted)
        self._candidates = cache(candidates)

    def best(self, is_suspected: bool) -> tuple[Explanation, list[list[Explanation]]]:
        """The likeliest, and for each of its faults the close rivals that differ only in that one, their last.

        Unless a fault `is_suspected`, none is looked for on a sheet that fits as well as most sound ones do.
        """
        best = self._explained(())
        if not is_suspected and best.fit.is_within(0):
            return best, []
        for _ in range(MOST_ROUNDS):
            if len(best.faults) >= MOST_FAULTS or (best.faults and best.fit.is_within(SURE)):
                break
            further = self.with_one_more(best.faults)
            if not further or (better := self._revised(further[0])).cost >= best.cost:
                break
            best = better
        rivals = [self._rivals(best, fault) for fault in best.faults]
        return best, [[each for each in found if each.cost < found[0].cost + CLOSE] for found in rivals]

    def with_one_more(self, known: Sequence[Fault], also: Sequence[Fault] = ()) -> list[Explanation]:
        """The explanations that add one fault to those known, likeliest first, and one for each thing to check."""
        faults = [*self._candidates(tuple(known)), *also]
        distinct: dict[object, Explanation] = {}
        for each in sorted((self._explained((*known, fault)) for fault in faults), key=lambda each: each.cost):
            distinct.setdefault(each.faults[-1].suspect, each)
        return list(distinct.values())

    def _revised(self, best: Explanation) -> Explanation:
        """With each earlier fault chosen afresh or dropped, since it was chosen while the later ones misled."""
        for fault in best.faults[:-1]:
            others = [each for each in best.faults if each is not fault]
            best = min(self._explained(others), self._rivals(best, fault)[0], key=lambda each: each.cost)
        return best

    def _rivals(self, best: Explanation, fault: Fault) -> list[Explanation]:
        return self.with_one_more([each for each in best.faults if each is not fault], also=[fault])

    def _explained(self, faults: Sequence[Fault]) -> Explanation:
        fit = self._fitted(tuple(faults))
        return Explanation(tuple(faults), fit, fit.cost + sum(RARITY + 2 * np.log(fault.odds) for fault in faults))


def is_beyond_doubt(best: Explanation, rivals_by_fault: list[list[Explanation]]) -> bool:
    """Whether one fault fits closely, and no other comes near it.

    Several at once can mimic one that is not known. So can a part whose value was chosen to fit: something across it,
    or a poor contact beside it, reads the same.
    """
    if len(best.faults) != 1 or best.faults[0].unsure:
        return False
    return best.fit.is_within(SURE) and len(rivals_by_fault[0]) == 1
