"""The steady state under sources that oscillate."""

import numpy as np

from analog.numerics.arrays import Array
from analog.spice.program import simulate
from analog.spice.rawfile import FREQUENCY

NO_OPERATING_POINT = ".options noopac"  # a linear circuit needs none, and loops of inductors have none
WIDEST_BAND = 1e3  # of the frequencies in one run: ngspice keeps the pivots that it chose at the first


def steady_states(circuits: list[str], frequencies: Array) -> list[dict[str, Array]]:
    """Each circuit's complex voltages by node, at each of the frequencies in Hz."""
    distinct, places = np.unique(frequencies, return_inverse=True)
    band_of = np.log(distinct / distinct[0]) // np.log(WIDEST_BAND)
    sweeps = [
        "\n".join(f".ac lin 1 {hertz!r} {hertz!r}" for hertz in distinct[band_of == band].tolist())
        for band in np.unique(band_of)
    ]
    decks = [f"steady state\n{parts}\n{NO_OPERATING_POINT}\n{sweep}" for parts in circuits for sweep in sweeps]
    runs = simulate(decks, may_use_klu=False)  # which fails where no operating point has set it up
    states = []
    for first in range(0, len(runs), len(sweeps)):
        joined = {
            node: np.concatenate([run[node] for run in runs[first : first + len(sweeps)]]) for node in runs[first]
        }
        order = np.argsort(joined.pop(FREQUENCY))[places]
        states.append({node: volts[order] for node, volts in joined.items()})
    return states
