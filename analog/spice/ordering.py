"""The order in which ngspice's default solver will take a network's nodes as pivots.

That solver picks a node of least degree at each step, and spends most of its time on swapping that node into place,
through linked lists. Among equals it prefers the node that is in place already. So if the nodes are numbered in an
order of exactly least degree, it swaps none, and a large network takes a tenth of the time.

Any other unknown must come before them, or taking it first would push one out of place. A voltage source's current
always comes last, so a sweep steps the `COUNTER`, which has none.
"""

from functools import lru_cache

import numpy as np

from analog.numerics.arrays import Array, Sparse

COUNTER = "Istep 0 step 0\nRstep step 0 1"  # to follow the network's parts; a sweep of Istep counts in v(step)


def by_least_degree(matrix: Sparse) -> Array:
    """The rows of a symmetric matrix, each of least degree once those before it are eliminated."""
    rows = matrix.tocsr()
    by_row = enumerate(np.split(rows.indices, rows.indptr[1:-1]))
    return _eliminated(tuple(sum(1 << other for other in {row, *columns.tolist()}) for row, columns in by_row))


@lru_cache(maxsize=1)  # a building's three networks are wired alike
def _eliminated(wiring: tuple[int, ...]) -> Array:
    """`wiring` holds each node's neighbours, and the node itself, as the bits of an integer."""
    neighbours, count = list(wiring), len(wiring)
    degrees = np.array([bits.bit_count() for bits in neighbours])
    order = np.zeros(count, dtype=int)
    for step in range(count):
        order[step] = pivot = int(degrees.argmin())
        clique, own = neighbours[pivot], 1 << pivot
        as_bytes = np.frombuffer((clique ^ own).to_bytes(count // 8 + 1, "little"), np.uint8)
        others = np.flatnonzero(np.unpackbits(as_bytes, bitorder="little")).tolist()
        for other in others:
            neighbours[other] = (neighbours[other] | clique) ^ own
        degrees[others] = [neighbours[other].bit_count() for other in others]
        degrees[pivot] = count + 1
    return order
