"""How far apart two solutions are, and one solution's equilibrium residual."""

import numpy as np

from analog.frame.problem.problem import Problem, load_scale
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array, largest

QUIET = 1e-5  # of what the loads could cause: a response below this is measured against this


def scales(problem: Problem, solution: Solution) -> tuple[Array, Array]:
    """What counts as large among each column's displacements, and among its forces; both are shaped (6, columns).

    A translation counts as a rotation, and a force as a moment, with the frame's size as the lever.
    """
    structure = problem.structure
    lever = structure.lever
    quiet = QUIET * load_scale(problem) + np.finfo(float).tiny ** 0.5
    bending = structure.rigidities[:, 2:].max(axis=1) / structure.lengths
    stiffest = np.where(structure.truss, structure.rigidities[:, 0] * structure.lengths, bending).max()
    rotation = np.maximum(largest(solution.displacements / lever, (0, 1)), quiet / stiffest)
    moment = np.maximum(largest(solution.end_forces * np.tile(lever, (2, 1)), (0, 1)), quiet)
    return rotation * lever, moment / lever


def difference(problem: Problem, solution: Solution, reference: Solution) -> float:
    """The worst difference in a displacement, end force or reaction, relative to the largest of its case."""
    moved, forces = scales(problem, reference)
    gaps = [
        (solution.displacements - reference.displacements) / moved,
        (solution.end_forces - reference.end_forces) / np.tile(forces, (2, 1)),
        (solution.reactions - reference.reactions) / forces,
    ]
    return float(np.max([largest(gap) for gap in gaps]))


def imbalance(problem: Problem, solution: Solution) -> float:
    """The worst residual force or moment, at a joint or on the whole frame, relative to the largest of its case."""
    lever = problem.structure.lever
    overall = _resultant(solution) * ~problem.structure.restraints.flat[:, None]
    largest_load = largest(solution.loading.nodal * lever, (0, 1)) / lever
    scale = np.maximum(scales(problem, solution)[1], largest_load)
    return float(max(largest(solution.unbalanced / scale), largest(overall / scale)))


def _resultant(solution: Solution) -> Array:
    """The sum of the reactions and the loads, which are integrated afresh, about the frame's centre."""
    structure, loading = solution.structure, solution.loading
    centre = structure.points.mean(axis=0)

    def about_centre(points: Array, forces: Array) -> Array:
        moments = np.cross((points - centre)[..., None], forces[:, :3], axis=1) + forces[:, 3:]
        return np.vstack([forces[:, :3].sum(axis=0), moments.sum(axis=0)])

    total = about_centre(structure.points, solution.reactions + loading.nodal)
    # A bed's pressure, and the moment of an axial force about a deflection, are known only through a member's ends.
    by_ends = np.array([solution.second_order or bar.foundation > 0 for bar in structure.bars])
    joints = structure.points[structure.ends[by_ends].ravel()]
    total -= about_centre(joints, solution.end_forces[by_ends].reshape(len(joints), *loading.nodal.shape[1:]))

    straight = loading.spans.take((structure.straight & ~by_ends)[loading.spans.member])
    axes = structure.end_axes[straight.member, 0]
    distances, values = straight.lumped(3)
    origins = np.array([bar.origin for bar in structure.bars])[straight.member, None]
    points = origins + distances[..., None] * axes[:, :1]
    lumps = [(straight, points, straight.in_global_axes(values, axes[:, None]))]
    for arc in np.flatnonzero(~structure.straight).tolist():
        bar = structure.bars[arc]
        spans = loading.on(arc)
        distances, values = spans.lumped_globally(bar, 24)
        lumps.append((spans, bar.points_at(distances.ravel()).reshape(*distances.shape, 3), values))
    for spans, points, values in lumps:
        moments = np.cross(points - centre, values[..., :3]) + values[..., 3:]
        total += np.concatenate([values[..., :3], moments], axis=2).sum(axis=1).T @ loading.factors[spans.case]
    return total
