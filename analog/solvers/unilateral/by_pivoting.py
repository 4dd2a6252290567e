"""The reference's search for the inactive parts: principal pivoting, which ends after a finite number of steps.

All that are wrong change over at once while that lessens their number (Júdice and Pires). Otherwise only the first
does, and that rule never meets a state twice (Murty).
"""

import numpy as np

from analog.numerics.arrays import Array, largest
from analog.numerics.factorisation import factorise
from analog.solvers.stiffness.constraints import constraints_of
from analog.solvers.stiffness.direct import stiffness_matrix
from analog.solvers.unilateral.parts import Parts, too_many_parts

LEAK = 1e-9  # of its rate, what an open part keeps, so that every state has a solution
GIVE = 1e-10  # of its reference flexibility, what a closed support has, so that rigid members may join two
ROUND_OFF = 1e-14
PATIENCE = 3  # changes of all at once that may fail to help
MOST_STEPS = 2000  # the check takes over from wherever they end
MOST_PARTS = 5000  # their matrix is full
AT_ONCE = 250  # parts whose flexibilities are found together


def opened_by_pivoting(parts: Parts) -> Array:
    """A mask shaped (parts, columns)."""
    if len(parts.rates) > MOST_PARTS:
        raise too_many_parts(
            len(parts.rates), f"the stiffness method takes {MOST_PARTS:,}", "use `solve --method closed-loop`"
        )
    sprung = parts.in_state(parts.is_support, leak=1.0)
    constraints, K = constraints_of(sprung), stiffness_matrix(sprung)
    solve = factorise(constraints.basis.T @ K @ constraints.basis)
    root = np.sqrt(parts.rates)[:, None]
    loads = constraints.basis.T @ (sprung.joint_loads.reshape(K.shape[0], -1) - K @ constraints.imposed)
    reach = parts.reach @ constraints.basis
    gaps = root * (reach @ solve(loads) + parts.reach @ constraints.imposed + parts.offsets)
    batches = (reach[first : first + AT_ONCE] for first in range(0, len(root), AT_ONCE))
    flexibility = root * np.hstack([reach @ solve(batch.T.toarray()) for batch in batches]) * root.T
    give = np.where(parts.is_support, GIVE, 1.0)
    return np.column_stack([_pivoted(flexibility, give, column) for column in gaps.T])


def _pivoted(H: Array, give: Array, gaps_if_sprung: Array) -> Array:
    """With every part scaled to a unit rate, the gaps y and forces λ obey y = y₀ + H·(λ + y).

    Each part has one unknown z, which must not be negative: its gap if it is open, and otherwise its force.
    """
    rest = np.eye(len(H)) - H
    if_open, if_closed = rest + LEAK * H, -rest * give - H
    opened = np.zeros(len(H), dtype=bool)
    seen: set[bytes] = set()
    fewest = len(H) + 1
    patience = PATIENCE
    for _ in range(MOST_STEPS):
        z = np.linalg.solve(np.where(opened, if_open, if_closed), gaps_if_sprung)
        wrong = np.flatnonzero(z < -ROUND_OFF * largest(gaps_if_sprung))
        if not wrong.size or opened.tobytes() in seen:  # only round-off can bring one back, and the check follows
            break
        if len(wrong) < fewest:
            seen.clear()
            fewest = len(wrong)
            patience = PATIENCE
        elif patience > 0:
            patience -= 1
        else:
            seen.add(opened.tobytes())
            wrong = wrong[:1]
        opened[wrong] ^= True
    return opened
