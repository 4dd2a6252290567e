"""Members and springs cut into the pieces that the paper draws: a conductance behind an EMF at each port.

With K split into a rotation block r and the rest t, the end moments are Krr·(φ − e), where e = −Krr⁻¹·(Krt·δ + f0).
That is the paper's (1.1) and (1.4), in which the EMF e is the chord's rotation θ plus the loads' φ⁰ (its figure 3).
Rotations that do not act on each other make separate pieces: a plain member has two stars and a torsion resistor.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import networkx as nx
import numpy as np

from analog.numerics.arrays import Array, indices_by_size, largest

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

    @cached_property
    def freedoms(self) -> list[int]:
        return self.body.freedoms[self.ports].tolist()

    @property
    def held_forces(self) -> Array:
        """(ports, settings): its moments while every terminal and sway node is at 0 V."""
        return self.body.held_forces[self.ports]

    @property
    def emfs(self) -> Array:
        return emfs_of(self.flexibility, self.held_forces)

    @property
    def torques(self) -> Array:
        return torques_of(self.conductance, self.flexibility, self.held_forces)


def emfs_of(flexibility: Array, held: Array) -> Array:
    """θ + φ⁰, the ends' rotations when no moment acts on them; (ports, settings), for a piece or a stack of them."""
    size = largest(flexibility, (-2, -1))[..., None, None] * largest(held, -2)[..., None, :]
    return significant(-flexibility @ held, size)


def torques_of(conductance: Array, flexibility: Array, held: Array) -> Array:
    """Likewise, the loads that no EMF can stand for, since the piece would spin under them."""
    through = np.abs(conductance) @ np.abs(flexibility) @ np.abs(held)
    return significant(conductance @ flexibility @ held - held, through)


def pieces_of(bodies: list[Body], turns: Array, is_terminal: Array) -> list[Piece]:
    """The bodies' pieces in order, for the axes in the mask `turns`."""
    of_a_joint = 3 + np.flatnonzero(turns)
    of_a_member = np.concatenate([of_a_joint, 6 + of_a_joint])
    blocks = [
        (body, *block)
        for body in bodies
        for block in _blocks(body, of_a_joint if body.member is None else of_a_member, is_terminal)
    ]
    flexibilities = _pseudo_inverses([K for _, _, K, _ in blocks])
    return [Piece(body, ports, K, flexibilities[k], star) for k, (body, ports, K, star) in enumerate(blocks)]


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


def _blocks(body: Body, rotations: Array, is_terminal: Array) -> Iterator[tuple[Array, Array, Star | None]]:
    """The ports, the conductance and the star of each of a body's pieces."""
    linked = body.stiffness[rotations[:, None], rotations] != 0
    for group in _groups(linked.tobytes(), len(rotations)):
        ports = rotations[group]
        K = body.stiffness[ports[:, None], ports]
        star = _star(K)
        if star is None and len(ports) == 2:  # a steep taper is one resistor if an end is fixed
            ports = ports[is_terminal[body.freedoms[ports]]]
            K = body.stiffness[ports[:, None], ports]
            star = _star(K)
        if K.any() or body.held_forces[ports].any():
            yield ports, K, star


def _pseudo_inverses(matrices: list[Array]) -> dict[int, Array]:
    """By each one's place in the list."""
    inverses: dict[int, Array] = {}
    for alike in indices_by_size(map(len, matrices)):
        stack = np.array([matrices[k] for k in alike])
        inverses.update(zip(alike, np.linalg.pinv(stack, NEGLIGIBLE, hermitian=True), strict=True))
    return inverses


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
    if len(K) != 2:
        return None
    at_start, carried_over, at_end = K[0, 0], K[0, 1], K[1, 1]
    relation = 1 if carried_over < 0 else -1
    spare = (at_end - abs(carried_over), at_start - abs(carried_over))  # each arm, times the determinant
    if max(map(abs, spare)) <= NEGLIGIBLE * at_start:
        return Star(arms=(1 / at_start, 0.0), leg=np.inf, relation=relation)
    if min(spare) <= 0:
        return None
    determinant = at_start * at_end - carried_over**2
    arms = (spare[0] / determinant, spare[1] / determinant)
    return Star(arms, leg=abs(carried_over) / determinant, relation=relation)
