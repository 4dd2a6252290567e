"""Many operating points of one network in a single DC sweep.

Most of a run goes on ordering the pivots, which a sweep does once. So the sweep's value opens one gate at a time, and
each gate switches on one set of currents.
"""

import numpy as np

from analog.numerics.arrays import Array
from analog.spice.analyses import operating_point
from analog.spice.nodal import node_name, node_voltages
from analog.spice.ordering import COUNTER
from analog.spice.program import simulate

MOST_POINTS = 400  # to a run


def sweep_currents(networks: list[str], currents: list[Array]) -> list[Array]:
    """Each network's voltages for each column of its currents. Both are shaped (nodes, columns)."""
    live = [np.flatnonzero(fed.any(axis=0)) for fed in currents]
    driven = [k for k, columns in enumerate(live) if columns.size]
    runs = simulate([f"network\n{networks[k]}\n{_drive(currents[k][:, live[k]])}" for k in driven])
    voltages = [np.zeros_like(fed) for fed in currents]
    for k, run in zip(driven, runs, strict=True):
        voltages[k][:, live[k]] = node_voltages(run, len(currents[k]), len(live[k]))
    return voltages


def _drive(currents: Array) -> str:
    """The sources and the analysis."""
    rows, columns = np.nonzero(currents)
    feeds = zip(rows.tolist(), columns.tolist(), currents[rows, columns].tolist(), strict=True)
    count = currents.shape[1]
    if count == 1:
        sources = [f"I{node} 0 {node_name(node)} {amperes!r}" for node, _, amperes in feeds]
        return "\n".join([*sources, operating_point.ANALYSIS])
    gates = [
        f"B{column} 0 gate{column} I=abs(v(step)-{column})<0.5\nRgate{column} gate{column} 0 1"
        for column in range(count)
    ]
    sources = [f"G{node}_{column} 0 {node_name(node)} gate{column} 0 {amperes!r}" for node, column, amperes in feeds]
    return "\n".join([COUNTER, *gates, *sources, f".dc Istep 0 {count - 1} 1"])
