"""Forces and deflections along the members of a solved frame."""

import numpy as np

from analog.frame.members.bar import Bar
from analog.frame.members.boundary_conditions import given_as_forces
from analog.frame.members.curves import Curves
from analog.frame.members.ends import arm_tensions
from analog.frame.members.kinds.stressed import Tension
from analog.frame.members.prism_curves import Prisms, prism_curves
from analog.frame.members.shooting import BarLoads, Gap, shot_curves
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array


def curves_of(solution: Solution, members: Array) -> list[Curves]:
    """The curves of the members, which ascend: one set for the plain prisms, and one for the rest.

    A second-order solution must have a single column, since each has its own axial forces.
    """
    structure = solution.structure
    plain = (structure.prismatic & (structure.truss | (not solution.second_order)))[members]
    sets = ((_of_prisms, members[plain]), (_by_shooting, members[~plain]))
    return [_with_straight_bars(solution, work_out(solution, own)) for work_out, own in sets if own.size]


def curves_with_gap(solution: Solution, member: int, gap: Gap) -> Curves:
    """The curves of a member that is dislocated. The solution's end forces must allow for the gap already."""
    return _with_straight_bars(solution, _by_shooting(solution, np.array([member]), gap))


def under_axial_force(solution: Solution, member: int, column: int) -> Bar:
    """The member's bar, carrying the axial force that the solution gives it."""
    bar, loads = solution.structure.bars[member], solution.loading.on(member)
    along = np.where(loads.local[:, None], (1.0, 0.0, 0.0), bar.axes[0])
    along *= solution.loading.factors[loads.case, column, None]
    acting = np.einsum("kpi,ki->kp", loads.values[..., :3], along).any(axis=1)
    at_start = -solution.local_end_forces[member, 0, column]
    in_arms = None if bar.arms is None else arm_tensions(bar.arms, solution.local_end_forces[member, :, column])
    return bar._replace(axial_force=Tension(at_start, loads.take(acting), along[acting]), arm_tensions=in_arms)


def _with_straight_bars(solution: Solution, curves: Curves) -> Curves:
    """A truss bar stays straight and carries only N, since what acts across it goes to its joints."""
    structure = solution.structure
    if (panels := np.flatnonzero(structure.truss[curves.bar])).size:
        bars, state = curves.bar[panels], curves.state[:, :, panels]
        axes, ends = structure.end_axes[bars, 0], solution.local_movements[bars]
        start, end = (np.einsum("pij,pic->jpc", axes[:, 1:], ends[:, across]) for across in ([1, 2], [7, 8]))
        slope, along = (end - start) / structure.lengths[bars, None], axes[:, 0].T[..., None]
        state[:, :3] = np.sum(state[:, :3] * along, axis=1, keepdims=True) * along
        if solution.inactive:  # a slack bar's gap is spread along it
            first = np.searchsorted(bars, bars)
            last = np.searchsorted(bars, bars, side="right") - 1
            reached = np.stack([state[0, :3][:, first], state[:, :3].sum(axis=0)[:, last]])  # (ends, 3, panels, cases)
            gaps = (ends[:, ::6].swapaxes(0, 1) - np.sum(reached * along, axis=1)) * solution.inactive.members[bars]
            start = start + along * gaps[0]
            slope = slope + along * (gaps[1] - gaps[0]) / structure.lengths[bars, None]
        state[:, 3:6] = state[:, 7:] = 0.0
        state[0, :3] += start + slope * curves.start[panels, None]
        state[1, :3] += slope * (curves.stop - curves.start)[panels, None]
        state[0, 3:6] = np.cross(along, slope, axis=0)
        curves.state[:, :, panels] = state
    return curves


def _of_prisms(solution: Solution, members: Array) -> Curves:
    structure, loading = solution.structure, solution.loading
    spans = loading.spans.take(np.flatnonzero(np.isin(loading.spans.member, members)))
    flexibilities = np.zeros((len(members), 6))
    flexibilities[:, [0, 3, 4, 5]] = 1 / structure.rigidities[members]
    flexibilities[:, 1:3] = structure.shear_flexibilities[members]
    flexibilities[structure.inextensible[members], 0] = 0.0
    prisms = Prisms(
        structure.lengths[members],
        structure.end_axes[members, 0],
        flexibilities,
        loading.strains[members],
        solution.local_end_forces[members, :6],
        solution.local_movements[members],
        structure.released[members],
    )
    among_these = spans._replace(member=np.searchsorted(members, spans.member))
    curves = prism_curves(prisms, among_these, loading.factors[spans.case])
    return curves._replace(bar=members[curves.bar])


def _by_shooting(solution: Solution, members: Array, gap: Gap | None = None) -> Curves:
    structure, loading, found = solution.structure, solution.loading, []
    for member in members.tolist():
        stressed = solution.second_order and not structure.truss[member]
        bar = under_axial_force(solution, member, 0) if stressed else structure.bars[member]
        spans = loading.on(member)
        is_force = given_as_forces(bar, structure.released[member])
        given = np.where(is_force[:, None], solution.local_end_forces[member], solution.local_movements[member])
        curves = shot_curves(
            bar, BarLoads(spans, loading.factors[spans.case], loading.strains[member], gap), given, is_force
        )
        found.append(curves._replace(bar=curves.bar + member))
    bars, starts, stops, states = zip(*found, strict=True)
    return Curves(np.concatenate(bars), np.concatenate(starts), np.concatenate(stops), np.concatenate(states, axis=2))
