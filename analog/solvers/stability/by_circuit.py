"""Critical loads as the analog finds them. Nothing is borrowed from the reference.

The circuit is fed random currents, and then again and again the currents that the axial forces would draw at its own
voltages, until those repeat themselves. How much they grow in a round gives the factor.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse

from analog.frame.members.bar import Bar
from analog.frame.members.kinds.stressed import force_range
from analog.frame.problem.problem import Problem
from analog.numerics.arrays import Array, Operator, Sparse
from analog.solvers.circuit.analogy import analogy_of
from analog.solvers.circuit.closed_loop import loop_conductance
from analog.solvers.circuit.eigenvalues import lowest_by_response
from analog.solvers.circuit.responses import Response
from analog.solvers.stability.critical_loads import Found, Search
from analog.solvers.stability.geometric_stiffness import geometric_of, pencil
from analog.support.errors import InputError

CLOSE, ROUGH = 1e-5, 0.05  # tolerances of the search; a factor's error is about the square
HIGHEST = 1e30  # a factor that stands for none
MOST_STEPS = 100  # towards the first factor; any of them is safe to stop at
FEW_NODES = 200  # in a circuit that is simulated whole
SOFTENED = 0.01  # an interior shape that the load changes by less is folded into its member's resistors
MOST_PANELS = 150  # in a member; past this its factors lie too close to tell apart in a few rounds


def by_circuit(problem: Problem) -> Search:
    """The search in the closed loop, with a node for each of the members' interior shapes that matters."""
    analogy = analogy_of(replace(problem, far_apart=True))
    loop, (movements, _) = loop_conductance(analogy), analogy.movements

    def search(bars: list[Bar], cuts: list[Array], count: int, guess: float) -> Found:
        wavy = [bar.name for bar, own in zip(bars, cuts, strict=True) if len(own) > MOST_PANELS]
        if wavy:
            raise InputError(f"member {wavy[0]!r} buckles in too many waves for the circuit; use --method stiffness")
        geometric, shift = geometric_of(problem.structure, bars, cuts), 0.0
        K, G = pencil(loop, movements, geometric)
        if any(bar.axial_force and force_range(bar)[1] > 0 for bar in bars):
            _, pushing = pencil(loop, movements, geometric_of(problem.structure, bars, cuts, pushing=True))
            shift = _safe_load(K, G - pushing, pushing, _faint(K, G, guess, loop))
        respond = _response(K + shift * G, _faint(K, G, max(guess, shift), loop))
        above, vectors = lowest_by_response(respond, -G, count, CLOSE)
        return shift + above, movements @ vectors[: loop.shape[0]], vectors[loop.shape[0] :], geometric

    return search


def _safe_load(K: Sparse, pulling: Sparse, pushing: Sparse, folded: Array) -> float:
    """A factor a little below the first. Slender ties would drown the modes, were the circuit not loaded that far.

    With its tension held at a factor that the frame stands, compression alone buckles it at one that it also stands.
    """
    safe = 0.0
    for _ in range(MOST_STEPS):
        found, _ = lowest_by_response(_response(K + safe * pulling, folded), -pushing, 1, ROUGH)
        last, safe = safe, (1 - 2 * ROUGH) * found[0] if len(found) else safe
        if safe <= 1.3 * last or safe > HIGHEST:
            break
    return safe


def _faint(K: Sparse, G: Sparse, factor: float, loop: Sparse) -> Array:
    """Which nodes are to be folded away, in a circuit that is large."""
    inner = (abs(K) + abs(G)).tocsr()[loop.shape[0] :, loop.shape[0] :]
    alone = np.concatenate([np.zeros(loop.shape[0], dtype=bool), np.diff(inner.indptr) == 1])
    return alone & (np.abs(factor * G.diagonal()) < SOFTENED) & (K.shape[0] > FEW_NODES)


def _response(whole: Sparse, folded: Array) -> Operator:
    """ngspice's voltages, once each `folded` node has been turned from a star into the mesh among its neighbours."""
    whole, kept = whole.tocsr(), ~folded
    ohms = sparse.diags_array(1 / whole.diagonal()[folded])
    shares = whole[kept][:, folded] @ ohms
    network = whole[kept][:, kept] - shares @ whole[folded][:, kept]
    simulate = Response(network, [np.arange(kept.sum())])

    def respond(currents: Array) -> Array:
        voltages = np.zeros_like(currents)
        voltages[kept] = simulate(currents[kept] - shares @ currents[folded])
        voltages[folded] = ohms @ currents[folded] - shares.T @ voltages[kept]
        return voltages

    return respond
