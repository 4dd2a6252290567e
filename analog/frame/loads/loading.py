"""A frame's loads as arrays, with one column for each case and combination. `load_types.py` fills them."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analog.frame.members.span_loads import SpanLoads
from analog.numerics.arrays import Array


@dataclass(frozen=True)
class Loading:
    names: list[str]  # of the columns: the cases, then the combinations
    cases: list[str]  # of the rows of `factors`
    enveloped: list[str]  # those that an envelope covers
    factors: Array  # (cases, columns): how much of each case's span loads is in each column
    nodal: Array  # (nodes, 6, columns), global
    settlements: Array  # (nodes, 6, columns), global
    strains: Array  # (members, 12, columns): free strain and curvature from temperature, local, at both ends
    spans: SpanLoads

    def on(self, member: int) -> SpanLoads:
        """The loads on one member."""
        return self.spans.take(self._rows.get(member, []))

    def mixed(self, names: list[str], shares: Array) -> "Loading":
        """New columns, made of the present ones in the given shares, shaped (columns, names)."""
        factors = self.factors @ shares
        spans = self.spans.take(np.flatnonzero(factors[self.spans.case].any(axis=1)))
        nodal, settlements, strains = (array @ shares for array in (self.nodal, self.settlements, self.strains))
        return Loading(names, self.cases, names, factors, nodal, settlements, strains, spans)

    def kept(self, columns: list[int]) -> "Loading":
        """Some of the cases and combinations."""
        return self.mixed([self.names[column] for column in columns], np.eye(len(self.names))[:, columns])

    @cached_property
    def _rows(self) -> dict[int, list[int]]:
        rows = defaultdict(list)
        for row, member in enumerate(self.spans.member.tolist()):
            rows[member].append(row)
        return rows
