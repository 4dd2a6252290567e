"""The differential equations of a bar, y′ = A·y + b, and the kinds of member that add to them.

The state y is (u, r, F, M) in local axes: displacement, rotation, and the force and moment on the face whose outward
normal is +x. For any bar, with e the unit vector along it:

    u′ = r × e + F/(EA, GAy, GAz)      r′ = M/(GJ, EIy, EIz)      F′ = −q      M′ = F × e − t

A member may be of several kinds at once, such as a tapered arc.
"""

from typing import Protocol

import numpy as np

from analog.frame.members.bar import Bar
from analog.frame.members.kinds import arc, bedded, stressed, tapered
from analog.numerics.arrays import Array
from analog.numerics.geometry import cross_matrix


class Kind(Protocol):
    """What a module must offer to be a kind of member."""

    def applies(self, bar: Bar) -> bool:
        """Whether the bar is of this kind."""

    def terms(self, bar: Bar, distances: Array) -> Array:
        """What the kind adds to A at each distance; it must broadcast to (distances, 12, 12)."""

    def cuts(self, bar: Bar, breaks: Array) -> Array:
        """Distances that part the bar into panels on which the state is as smooth as a polynomial.

        `breaks` are the ends and the places where a load starts, stops or acts.
        """


KINDS: tuple[Kind, ...] = (arc, tapered, bedded, stressed)

STRAIGHT = np.zeros((12, 12))
STRAIGHT[0:3, 3:6] = STRAIGHT[9:12, 6:9] = -cross_matrix(np.array([1.0, 0.0, 0.0]))


def kinds_of(bar: Bar) -> list[Kind]:
    """The bar's kinds; none for a straight prismatic one."""
    return [kind for kind in KINDS if kind.applies(bar)]


def coefficients(bar: Bar, distances: Array) -> Array:
    """A at each distance, shaped (distances, 12, 12)."""
    matrices = np.tile(STRAIGHT, (len(distances), 1, 1))
    matrices[:, [0, 3, 4, 5], [6, 9, 10, 11]] = 1 / bar.rigidities_at(distances)
    matrices[:, [1, 2], [7, 8]] = bar.shear_flexibilities_at(distances)
    if bar.inextensible:
        matrices[:, 0, 6] = 0.0
    for kind in kinds_of(bar):
        matrices += kind.terms(bar, distances)
    return matrices


def panel_cuts(bar: Bar, breaks: Array) -> Array:
    """The ends, the breaks and every kind's cuts, ascending."""
    breaks = np.unique(np.concatenate([[0.0, bar.length], breaks]))
    return np.unique(np.concatenate([breaks, *(kind.cuts(bar, breaks) for kind in kinds_of(bar))]))
