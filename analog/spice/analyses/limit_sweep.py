"""A network with current limiters, driven until they can take no more.

The currents that are fed in grow together, by a factor that is a node's voltage. Past its limit that factor has no
solution, so it is not what is swept. The sweep raises Σ fed·v, the voltage that the sources work against, and the
factor follows.

Newton's method can go round in circles when several limiters switch at once. So the sweep is a transient run, with a
minute capacitor across each limiter: ngspice shortens a step that fails, until the capacitors make it converge.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from analog.numerics.arrays import Array, Sparse, largest
from analog.spice.analyses.transient import CLOCK
from analog.spice.deck import GROUND, Deck
from analog.spice.nodal import OPEN_CIRCUIT, links_of, node_name, node_voltages
from analog.spice.program import RAWFILE, simulate

SOFTNESS = 128.0  # ohms; a power of two, so that the negative resistor cancels it exactly
DAMPING = 1.0  # seconds, times its leak, is the capacitor across each limiter: a short step then holds its node still
DRIVE = "0.9*exp(0.02*time+0.5*(time/100)^6)"  # of its value at the first limit: by 2 % a second, and later faster
DURATIONS = (135.0, 158.0, 172.0)  # seconds, for a drive of 300, of 5·10⁴ and of 10⁷
SHORTEST_STEP = 0.05  # seconds: in a shorter one the damping counts, and its point is left out
OPTIONS = ".options reltol=1e-6 vntol=1e-6 abstol=1e-6 itl4=15 method=gear maxord=1 chgtol=1"
MOST_POINTS = 1500  # a sweep that needs more has stalled in ever shorter steps, and is stopped
KIRCHHOFF = 1e-4  # of the largest current that is fed or limited
ROUND_OFF = 1e-12  # of the largest voltage
FACTOR, SHARE = "factor", "share"  # nodes: the factor, and that over the factor at the first limit


class Sweep(NamedTuple):
    times: Array  # (points,)
    shares: Array  # (points,): the factor over that at the first limit
    voltages: Array  # (nodes, points)
    currents: Array  # (limiters, points), without their leaks

    def first(self, points: int) -> "Sweep":
        """The sweep cut short."""
        return Sweep(*(values[..., :points] for values in self))


@dataclass(frozen=True)
class LimitedNetwork:
    """Each of the last nodes has a limiter, which holds it at 0 V until its current reaches the limit.

    The conductances should be scaled to a diagonal near 1, and the currents to about 1 A.
    """

    conductance: Sparse
    fed: Array  # (nodes,): the currents at which the first limit is reached
    limits: Array  # (limiters,)
    leaks: Array  # siemens across each: without them, two in series would leave the node between them adrift
    own_work: float  # added to Σ fed·v at that point, so that there is something to drive where every node is at 0 V
    work: float  # the sum of the two
    first_factor: float
    meanings: list[str]  # (nodes,)

    def sweep(self, seconds: float) -> Sweep:
        """ngspice's run, for as long as its voltages obey Kirchhoff's law."""
        control = f".control\nset filetype=binary\nstop after {MOST_POINTS}\nrun\nwrite {RAWFILE}\nquit\n.endc"
        (run,) = simulate([f"limiters\n{self._deck.parts()}\n{OPTIONS}\n.{_analysis(seconds)}\n{control}"])
        times, voltages = run[CLOCK], node_voltages(run, len(self.fed), len(run[CLOCK]))
        inner = np.array([run[f"m{row}"] for row in self._limited])
        currents = np.clip(inner / SOFTNESS, -self.limits[:, None], self.limits[:, None])
        steps = np.diff(times, prepend=-1.0)
        kept, turns = steps >= SHORTEST_STEP, voltages[self._limited]
        bypassed = self.leaks[:, None] * (turns[:, kept] + DAMPING * np.diff(turns, prepend=0.0)[:, kept] / steps[kept])
        found = Sweep(*(values[..., kept] for values in (times, run[SHARE], voltages, currents)))
        return found.first(int(np.argmin(np.append(self._obeys_kirchhoff(found, bypassed), False))))

    def standalone(self, title: str, notes: list[str], seconds: float) -> str:
        """A whole deck, which prints the factor at each step, and then the last of them."""
        printed = [f"v({FACTOR})", f"v({FACTOR})[length(time)-1]"]
        return self._deck.standalone(title, notes, printed, analysis=f"{OPTIONS[1:]}\n{_analysis(seconds)}")

    @property
    def _limited(self) -> range:
        return range(len(self.fed) - len(self.limits), len(self.fed))

    @cached_property
    def _deck(self) -> Deck:
        deck = Deck()
        for row, meaning in enumerate(self.meanings):
            deck.comment(f"{node_name(row)}: {meaning}")
        deck.comment("Each hinge: a soft limiter, a negative resistor that undoes its softness, a leak and a damper")
        for row, limit, leak in zip(self._limited, self.limits.tolist(), self.leaks.tolist(), strict=True):
            clipped = f"max({-limit!r},min({limit!r},v(m{row})/{SOFTNESS}))"
            deck.current_formula(f"limit{row}", f"m{row}", GROUND, clipped)
            deck.resistor(f"firm{row}", node_name(row), f"m{row}", -SOFTNESS)
            deck.resistor(f"leak{row}", node_name(row), GROUND, 1 / leak)
            deck.capacitor(f"damp{row}", node_name(row), GROUND, DAMPING * leak)
        deck.comment(f"Each load follows v({SHARE}), and draws from that node the work that it does")
        for row in np.flatnonzero(np.abs(self.fed) > OPEN_CIRCUIT).tolist():
            deck.controlled_current(f"load{row}", node_name(row), SHARE, self.fed[row])
            deck.controlled_current(f"work{row}", SHARE, node_name(row), -self.fed[row] / self.work)
        deck.resistor("work", SHARE, GROUND, self.work / self.own_work)
        deck.current_formula("drive", GROUND, SHARE, DRIVE)
        deck.formula(FACTOR, f"{self.first_factor!r}*v({SHARE})")
        deck.formula(CLOCK, "time")
        deck.comment("The elastic frame")  # last, since its order sets that of the pivots
        for link in links_of(self.conductance):
            deck.resistor(link.name, link.first, link.second, 1 / link.admittance)
        return deck

    def _obeys_kirchhoff(self, found: Sweep, bypassed: Array) -> Array:
        fed = np.outer(self.fed, found.shares)
        missing = self.conductance @ found.voltages - fed
        missing[self._limited] += found.currents + bypassed
        allowed = KIRCHHOFF * np.maximum(largest(fed, 0), largest(found.currents, 0))
        return largest(missing, 0) <= allowed + ROUND_OFF * largest(found.voltages, 0)


def _analysis(seconds: float) -> str:
    return f"tran 1 {seconds!r} 0 1"
