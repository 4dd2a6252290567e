"""Gaussian elimination on sparse equations, one at a time; nothing here knows of frames."""

from collections import defaultdict
from itertools import pairwise

import numpy as np
from scipy import sparse

from analog.numerics.arrays import CANCELLED, Sparse

Terms = dict[int, float]  # a weight for each unknown


class Elimination:
    """Keeps each eliminated unknown as Σ weight · independent unknown."""

    def __init__(self) -> None:
        self.eliminated: dict[int, Terms] = {}
        self.work = 0  # terms written so far
        self._users: dict[int, set[int]] = defaultdict(set)

    def reduced(self, equation: Terms) -> Terms:
        """The same sum, in the independent unknowns alone."""
        row: Terms = {}
        for unknown, weight in equation.items():
            _add(row, weight, self.eliminated.get(unknown, {unknown: 1.0}))
        return row

    def eliminate(self, row: Terms, candidates: list[int]) -> int:
        """Impose that a `reduced` row sums to zero, and return the candidate that this has eliminated.

        Of the pivots that are large enough to be stable, it is the one with the fewest users to rewrite.
        """
        heaviest = max(abs(row[unknown]) for unknown in candidates)
        stable = (unknown for unknown in candidates if abs(row[unknown]) > heaviest / 2)
        pivot = min(stable, key=lambda unknown: len(self._users[unknown]))
        terms = {unknown: -weight / row[pivot] for unknown, weight in row.items() if unknown != pivot}

        self.eliminated[pivot] = {pivot: 1.0}
        users = self._users.pop(pivot, set()) | {pivot}
        for user in users:
            _add(self.eliminated[user], self.eliminated[user].pop(pivot, 0.0), terms)
        for unknown in terms:
            self._users[unknown] |= users
        self.work += len(users) * len(terms)
        return pivot

    def matrix(self, size: int) -> Sparse:
        """The square matrix from the independent unknowns to all of them; the eliminated ones' columns are empty."""
        entries = [(unknown, unknown, 1.0) for unknown in range(size) if unknown not in self.eliminated]
        entries += [(unknown, *term) for unknown, terms in self.eliminated.items() for term in terms.items()]
        row, column, weight = np.array(entries).reshape(-1, 3).T
        return sparse.csc_array((weight, (row.astype(int), column.astype(int))), shape=(size, size))


def terms_by_row(matrix: Sparse) -> list[Terms]:
    """Each row's entries."""
    rows = matrix.tocsr()
    unknowns = rows.indices.tolist()
    weights = rows.data.tolist()
    bounds = rows.indptr.tolist()
    return [dict(zip(unknowns[a:b], weights[a:b], strict=True)) for a, b in pairwise(bounds)]


def _add(total: Terms, factor: float, terms: Terms) -> None:
    """Add a multiple of the terms, in place. What cancels is taken out, lest its round-off pass for a weight."""
    for unknown, weight in terms.items():
        before = total.pop(unknown, 0.0)
        after = before + factor * weight
        if abs(after) > CANCELLED * abs(before):
            total[unknown] = after
