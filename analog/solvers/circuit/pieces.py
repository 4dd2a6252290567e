"""Members and springs cut into the pieces that the paper draws: a conductance behind an EMF at each port.

With K split into a rotation block r and the rest t, the end moments are Krr·(φ − e), where e = −Krr⁻¹·(Krt·δ + f0).
That is the paper's (1.1) and (1.4), in which the EMF e is the chord's rotation θ plus the loads' φ⁰ (its figure 3).
Rotations that do not act on each other make separate pieces: a plain member has two stars and a torsion resistor.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import networkx as nx
import numpy as np

from analog.numerics.arrays import Array, largest

NEGLIGIBLE = 1e-13  # relative to the numbers from which a value was worked out


class Body(NamedTuple):
    """A member or a joint's springs, in the joints' own axes."""

    tag: str  # harmless in a deck
    label: str  # for people
    member: int | None
    freedoms: Array  # a member's twelve, or a joint's six
    stiffness: Array  # (freedoms, freedoms)
    held_forces: Array  # (freedoms, settings): its forces while every terminal and sway node is at 0 V
    levers: bool = False  # whether it is rigid and offset, so that its tension adds end moments that no current shows


class Star(NamedTuple):
    """Positive resistors: an arm from each port to a hub, and a leg from there to the ground."""

    arms: tuple[float, ...]
    leg: float  # 0 where the hub is the ground, and infinite where there is no leg
    relation: int  # +1 if its two ports need equal polarity, and -1 if opposite


class Branch(NamedTuple):
    """A resistor across which transformers put a weighted sum of the ports' voltages."""

    weights: Array
    ohms: float


@dataclass(frozen=True)
class Piece:
    body: Body
    ports: Array  # indices into the body's freedoms
    conductance: Array  # (ports, ports): Krr
    flexibility: Array  # its pseudo-inverse
    star: Star | None  # None where positive resistors alone will not do

    @property
    def freedoms(self) -> list[int]:
        return self.body.freedoms[self.ports].tolist()

    @property
    def emfs(self) -> Array:
        """(ports, settings): θ + φ⁰, the ends' rotations when no moment acts on them."""
        held = self.body.held_forces[self.ports]
        return significant(-self.flexibility @ held, largest(self.flexibility) * largest(held, 0))

    @property
    def torques(self) -> Array:
        """(ports, settings): loads that no EMF can stand for, since the piece would spin under them."""
        held = self.body.held_forces[self.ports]
        through = np.abs(self.conductance) @ np.abs(self.flexibility) @ np.abs(held)
        return significant(self.conductance @ self.flexibility @ held - held, through)


def pieces_of(body: Body, turns: Array, is_terminal: Array) -> Iterator[Piece]:
    """The body's pieces, for the axes in the mask `turns`."""
    rotations = np.flatnonzero(np.tile([False] * 3 + turns.tolist(), len(body.freedoms) // 6))
    linked = body.stiffness[np.ix_(rotations, rotations)] != 0
    for group in _groups(linked.tobytes(), len(rotations)):
        ports = rotations[group]
        if len(ports) == 2 and _star(body.stiffness[np.ix_(ports, ports)]) is None:
            ports = ports[is_terminal[body.freedoms[ports]]]  # a steep taper is one resistor if an end is fixed
        K = body.stiffness[np.ix_(ports, ports)]
        if K.any() or body.held_forces[ports].any():
            yield Piece(body, ports, K, np.linalg.pinv(K, NEGLIGIBLE, hermitian=True), _star(K))


def branches(conductance: Array, sizes: Array) -> list[Branch]:
    """The branches whose conductances add up to the matrix, by pivoted Cholesky. `sizes` scales its diagonal."""
    rest, found = conductance.copy(), []
    for _ in range(len(rest)):
        if not (shares := np.diag(rest) / sizes).max() > NEGLIGIBLE:
            break
        pivot = shares.argmax()
        column = significant(rest[pivot], np.sqrt(np.abs(sizes * sizes[pivot])))
        found.append(Branch(column / column[pivot], 1 / column[pivot]))
        rest -= np.outer(column, column) / column[pivot]
    return found


def significant(values: Array, size: Array | float) -> Array:
    """The values, with zeros for what is negligible beside `size`."""
    return np.where(np.abs(values) > NEGLIGIBLE * size, values, 0.0)


@cache
def _groups(linked: bytes, count: int) -> list[list[int]]:
    """The sets of rotations that act on each other. A frame's members have only a few such patterns."""
    graph = nx.from_numpy_array(np.frombuffer(linked, dtype=bool).reshape(count, count))
    return [sorted(group) for group in nx.connected_components(graph)]


def _star(K: Array) -> Star | None:
    """The resistors whose conductance matrix is K, up to the ports' polarity, if they are all positive.

    A star's resistance matrix K⁻¹ has its leg off the diagonal, and arm + leg on it. A bent prism's K is that of
    (1.1), 2EI/l·[[2, 1], [1, 2]], so each resistor is l/6EI: (2.1). With one end hinged, (1.3) leaves l/3EI to the
    ground. A twisted one's K is that of (1.5), GJ/l·[[1, −1], [−1, 1]], which is the one resistor l/GJ: (2.5).
    """
    if len(K) == 1:
        return Star(arms=(1 / K[0, 0] if K[0, 0] else np.inf,), leg=0.0, relation=1)
    if len(K) > 2:
        return None
    (at_start, carried_over), (_, at_end) = K
    relation = 1 if carried_over < 0 else -1
    spare = np.array([at_end, at_start]) - abs(carried_over)  # each arm, times the determinant
    if largest(spare) <= NEGLIGIBLE * at_start:
        return Star(arms=(1 / at_start, 0.0), leg=np.inf, relation=relation)
    if spare.min() <= 0:
        return None
    determinant = at_start * at_end - carried_over**2
    return Star(arms=tuple(spare / determinant), leg=abs(carried_over) / determinant, relation=relation)
