"""Rakowski's transfer matrices: the girders' states carried from end to end through field and node matrices.

A girder's state is (uz, rx, ry, Vz, Mx, My), with the forces on the face that looks along it. Every state is kept as
a matrix with a column for each unknown and for each load case; the end conditions then give the unknowns.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import expm

from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array, gauss
from analog.solvers.stiffness.girders import GirderLayout

METHOD = "transfer-matrices"
ACROSS = slice(2, 5)  # uz, rx and ry, of a joint's six
LOAD_POINTS = 24


class Span(NamedTuple):
    """A girder's member: y(far) = field·y(near) + loaded, in the girder's own axes at each end."""

    field: Array
    loaded: Array
    near_axes: Array  # 6×6, from global axes
    far_axes: Array


def solve_transfer(problem: Problem, layout: GirderLayout) -> tuple[Solution, dict[int, Array]]:
    """The solution, and for each girder member its states at the near and the far end, shaped (2, 6, columns)."""
    sweep = _Sweep(problem, layout)
    for joints in layout.stations:
        sweep.pass_station(joints)
    values = sweep.solve()
    displacements = np.zeros_like(problem.loading.nodal)
    displacements[:, ACROSS] = sweep.moved @ values
    end_forces = problem.end_forces(displacements)
    states = {}
    for member, (near_end, span, near, far) in sweep.spans.items():
        states[member] = np.array([span.near_axes @ near @ values, span.far_axes @ far @ values])
        by_end = end_forces[member].reshape(2, 6, -1)
        by_end[near_end, ACROSS] = -near[3:] @ values
        by_end[1 - near_end, ACROSS] = far[3:] @ values
    return Solution(problem.structure, problem.loading, METHOD, displacements, end_forces), states


class _Sweep:
    """The product of the matrices so far, in global axes, and the conditions met on the way."""

    def __init__(self, problem: Problem, layout: GirderLayout) -> None:
        self.problem, structure = problem, problem.structure
        self.unknowns = 3 * len(layout.girders) + int(structure.restraints.held[:, ACROSS].sum())
        width = self.unknowns + len(problem.loading.names)
        self.moved = np.zeros((len(structure.nodes), 3, width))
        self.spans: dict[int, tuple[int, Span, Array, Array]] = {}
        self._fresh = iter(np.eye(self.unknowns, width))
        self._loads = np.eye(width)[self.unknowns :]
        self._conditions: list[Array] = []
        self._cross_beams = np.array(layout.cross_beams)
        self._onward = {
            node: member for nodes, members in layout.girders for node, member in zip(nodes, members, strict=False)
        }
        self._arriving = {
            girder.nodes[0]: np.vstack([[next(self._fresh) for _ in range(3)], np.zeros((3, width))])
            for girder in layout.girders
        }

    def pass_station(self, joints: list[int]) -> None:
        """Apply the node matrix of these joints, and then the field matrix of each girder's next span."""
        for node in joints:
            self.moved[node] = self._arriving[node][:3]
        for node in joints:
            state = self._arriving.pop(node)
            state[3:] += self._resistance(node)
            if node in self._onward:
                self._cross_span(self._onward[node], node, state)
            else:
                self._conditions.extend(state[3:])

    def solve(self) -> Array:
        """The unknowns, above an identity for the load cases."""
        conditions = np.array(self._conditions)
        conditions /= np.abs(conditions[:, : self.unknowns]).max(axis=1, keepdims=True)
        found = np.linalg.solve(conditions[:, : self.unknowns], -conditions[:, self.unknowns :])
        return np.vstack([found, np.eye(found.shape[1])])

    def _resistance(self, node: int) -> Array:
        """What the joint's cross-beams, springs, support and loads add to the girder's forces."""
        structure, loading, elements = self.problem.structure, self.problem.loading, self.problem.elements
        restraints = structure.restraints
        forces = restraints.springs[node, ACROSS, ACROSS] @ self.moved[node] - loading.nodal[node, ACROSS] @ self._loads
        for beam, end in np.argwhere(structure.ends[self._cross_beams] == node):
            member = self._cross_beams[beam]
            blocks = elements.stiffness[member].reshape(2, 6, 2, 6)[end, ACROSS, :, ACROSS]
            forces += np.einsum("iej,ejk->ik", blocks, self.moved[structure.ends[member]])
            forces += elements.fixed_end[member].reshape(2, 6, -1)[end, ACROSS] @ self._loads
        for direction in restraints.axes[node, ACROSS, ACROSS][restraints.held[node, ACROSS]]:
            forces -= np.outer(direction, next(self._fresh))
            self._conditions.append(direction @ (self.moved[node] - loading.settlements[node, ACROSS] @ self._loads))
        return forces

    def _cross_span(self, member: int, node: int, near: Array) -> None:
        ends = self.problem.structure.ends[member].tolist()
        near_end = ends.index(node)
        span = _span(self.problem, member, backwards=near_end == 1)
        far = span.far_axes.T @ (span.field @ span.near_axes @ near + span.loaded @ self._loads)
        self.spans[member] = (near_end, span, near, far)
        self._arriving[ends[1 - near_end]] = far.copy()


def _span(problem: Problem, member: int, backwards: bool) -> Span:
    """The field matrix (3.3) as exp(A·L), and the load terms as the same matrix applied to each bit of load."""
    bar, loading = problem.structure.bars[member], problem.loading
    L, sense = bar.length, -1 if backwards else 1
    upright = bar.axes[:, 2] ** 2
    _, GJ, EIy, EIz = bar.properties.rigidities[0]
    EI, bed = EIy * upright[2] + EIz * upright[1], bar.foundation * upright[2]
    k = 0.0 if bar.curvature is None else sense * bar.curvature @ bar.axes[:, 2]  # positive for a left turn
    A = np.array(
        [
            [0, 0, -1, bar.properties.shear_flexibilities[0] @ upright[1:], 0, 0],
            [0, 0, k, 0, 1 / GJ, 0],
            [0, -k, 0, 0, 0, 1 / EI],
            [bed, 0, 0, 0, 0, 0],
            [0, 0, 0, 0, 0, k],
            [0, 0, 0, 1, -k, 0],
        ]
    )
    unit = np.array([L, 1, 1, EI / L**2, EI / L, EI / L])

    def field(lengths: Array) -> Array:
        return expm(lengths[:, None, None] * A * unit / unit[:, None]) * unit[:, None] / unit

    def own_axes(distances: Array) -> Array:
        cos, sin, _ = sense * bar.axes_at(distances)[:, 0].T
        axes = np.tile(np.eye(3), (len(distances), 1, 1))
        axes[:, 1:, 1:] = np.moveaxis(np.array([[cos, sin], [-sin, cos]]), -1, 0)
        return axes

    spans = loading.on(member)
    distances, values = spans.lumped_globally(bar, LOAD_POINTS)
    drops = -own_axes(distances.ravel()) @ values.reshape(-1, 6, 1)[:, ACROSS]
    carried = field(distances.ravel() if backwards else L - distances.ravel())[..., 3:] @ drops
    loaded = carried.reshape(-1, LOAD_POINTS, 6).sum(axis=1).T @ loading.factors[spans.case]
    near, far = own_axes(np.array([0.0, L])[::sense])
    if loading.strains[member].any():
        curvatures = loading.strains[member].reshape(2, 6, -1)[::sense, 3:]  # at the near end and at the far one
        bent = (own_axes(np.zeros(1))[0, 2, 1:] @ bar.axes.T[:2] @ curvatures) * sense
        points, weights = gauss(LOAD_POINTS)
        loaded += field(L * points)[..., 2].T @ (L * weights * [points, 1 - points]).T @ bent
    return Span(field(np.array([L]))[0], loaded, np.kron(np.eye(2), near), np.kron(np.eye(2), far))
