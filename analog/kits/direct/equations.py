"""The frame's equations for one case, with the names that a kit gives their parts."""

from dataclasses import dataclass, replace
from functools import cached_property

import networkx as nx
import numpy as np

from analog.frame.model.schema import DIRECTIONS
from analog.kits.parts.assembly import members_text
from analog.numerics.arrays import Array, largest
from analog.solvers.circuit.analogy import Analogy
from analog.solvers.circuit.closed_loop import loop_conductance
from analog.support.names import file_names

ROUND_OFF = 1e-12


@dataclass(frozen=True)
class Equations:
    """A·x = b, among those rotations and sways that the loads can reach."""

    analogy: Analogy
    rows: Array  # their places among the closed loop's terminals and sways
    A: Array
    b: Array

    @cached_property
    def freedoms(self) -> Array:
        return np.concatenate([self.analogy.terminals, self.analogy.sways.props])[self.rows]

    @property
    def is_sway(self) -> Array:
        return self.freedoms % 6 < 3

    def with_light_ends(self, share: float) -> "Equations":
        """The same solution, with only a share of the equation of each rotation that a single member resists.

        The rest of that member acts as one with a hinge there, 3EI/l for 4EI/l, which ties its sway less tightly.
        """
        structure = self.analogy.problem.structure
        A = self.A
        b = self.b
        meeting = np.bincount(structure.ends.ravel(), minlength=len(structure.nodes))
        for end in np.flatnonzero(~self.is_sway & (meeting[self.freedoms // 6] == 1)):
            carried = (1 - share) * A[:, end] / A[end, end]
            A, b = A - np.outer(carried, A[end]), b - carried * b[end]
        return replace(self, A=A, b=b)

    def joint(self, unknown: int) -> str:
        return self.analogy.problem.structure.nodes[self.freedoms[unknown] // 6]

    def direction(self, unknown: int) -> str:
        return DIRECTIONS[self.freedoms[unknown] % 6]

    def tags(self) -> list[str]:
        """What each unknown's nodes are named after, such as "ux_b"."""
        joints = file_names(self.analogy.problem.structure.nodes)
        return [f"{DIRECTIONS[freedom % 6]}_{joints[freedom // 6].lower()}" for freedom in self.freedoms]

    def described(self, unknown: int) -> str:
        return f"{self.direction(unknown)} of joint {self.joint(unknown)!r}"

    def members(self, first: int, second: int) -> str:
        """Those that tie two unknowns together, or that resist one, in words."""
        structure = self.analogy.problem.structure
        near, far = self._end_movements[first], self._end_movements[second]
        shares = np.abs(np.einsum("mi,mij,mj->m", near, self.analogy.blocks, far))
        real = np.flatnonzero(shares > ROUND_OFF * np.sqrt(self.A[first, first] * self.A[second, second]))
        names = [structure.bars[member].name for member in real[np.argsort(-shares[real], kind="stable")]]
        return members_text(names) if names else "a spring"

    @cached_property
    def _end_movements(self) -> list[Array]:
        """For a unit of each unknown, shaped (members, 12)."""
        freedoms = self.analogy.problem.structure.freedoms
        return [self._movement(unknown)[freedoms] for unknown in range(len(self.rows))]

    def _movement(self, unknown: int) -> Array:
        sway = self.rows[unknown] - len(self.analogy.terminals)
        if sway >= 0:
            return self.analogy.sways.shapes[:, [sway]].toarray().ravel()
        return np.eye(1, self.analogy.sways.shapes.shape[0], self.freedoms[unknown]).ravel()


def equations_of(analogy: Analogy) -> Equations:
    """For an analogy with one column of loads."""
    A = loop_conductance(analogy).toarray()
    b = np.vstack([analogy.currents, analogy.sway_loads])[:, 0]
    size = np.sqrt(np.diag(A))
    A = np.where(np.abs(A) > ROUND_OFF * np.outer(size, size), A, 0.0)
    b = np.where(np.abs(b / size) > ROUND_OFF * largest(b / size), b, 0.0)
    circuits = map(list, nx.connected_components(nx.from_numpy_array(A)))
    rows = np.array(sorted(row for circuit in circuits if b[circuit].any() for row in circuit), dtype=int)
    return Equations(analogy, rows, A[np.ix_(rows, rows)], b[rows])
