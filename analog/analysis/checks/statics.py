"""Warnings for a frame that solves, but whose answer rests on an assumption that it breaks."""

import numpy as np

from analog.analysis.checks.axial_shortening import elastic_remedy, elastic_twin, has_areas, inextensible
from analog.analysis.methods import solve_by_method
from analog.frame.model.frame import Frame
from analog.frame.problem.conditioning import FAR_APART, contrast_of
from analog.frame.problem.peaks import QUANTITIES, peaks_of
from analog.frame.problem.problem import Problem, load_scale
from analog.frame.problem.solution import Solution
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array, largest
from analog.support.errors import listing, warn

LOCKED = 3.0  # a locked member's force, over the largest that stretching would leave in it and its neighbours
TOGGLE = 10.0  # and the force that it would lose, over the largest shear that would take its place
MAGNIFIED = 50.0  # or a skew member's force over all the loads together, which only a near-mechanism can cause
CARRYING = 0.2  # of the largest axial force: skew members with less do not make the frame act as a truss or an arch
MUCH, MUCH_IF_GUESSED = 0.25, 0.75  # of the largest value of its kind
DOUBLED = 0.5  # the same for movements
SIDEWAYS = 0.01  # of the reactions' sizes: a case with more than this as its net horizontal load pushes the frame
NOTHING = 1e-7  # of what the loads could cause
FAR_TOO_LARGE = 0.1  # a movement over the frame's size, or a sag over its member's length
SWAMPED = 1e11  # a joint's own stiffness over that which holds it
FAR_TOO_TURNED = 0.5  # radians


def misleading_statics(frame: Frame, problem: Problem, rigid: Solution | None = None, movements: bool = True) -> str:
    """The warning, if it misleads to keep the members' lengths. Without `movements`, only the forces matter."""
    structure = problem.structure
    skew, by_default = bool(skew_members(structure).any()), not frame.states_axial
    rigid = rigid or solve_by_method(problem, "stiffness")
    problem = problem.as_solved(rigid.loading)
    elastic = elastic_twin(problem) or rigid
    remedy = elastic_remedy(structure)
    if skew and (locked := locked_members(problem, rigid, elastic)).any():
        names = [structure.bars[member].name for member in np.flatnonzero(locked.any(axis=1))]
        thrust = f"{largest(largest(rigid.local_end_forces[:, ::6], 1)[locked]):.3g} {structure.units.force}".rstrip()
        return (
            f"member {listing(names)} cannot shorten, and so locks as a very flat arch, with an axial force of {thrust}"
            f" in place of bending; {remedy}, or type the nodes with more digits if they should be in line"
        )
    if by_default and (change := _great_change(problem, rigid, elastic, skew, movements)):
        return (
            f"axial is left to its default, so members keep their length, but stretching would change {change};"
            f' {remedy}, or axial = "rigid" if that is meant'
        )
    return ""


def rigidity_may_mislead(frame: Frame, structure: Structure) -> bool:
    """Whether it is worth solving the frame once more, with members that stretch."""
    left_out = not frame.states_axial and has_areas(structure)
    return inextensible(structure) and (left_out or bool(skew_members(structure).any()))


def skew_members(structure: Structure) -> Array:
    """Those that are curved, or are rigid and lie along none of their joints' axes. No frame can lock without one."""
    along = structure.restraints.axes[structure.ends][..., :3, :3] @ structure.end_axes[:, :, 0, :, None]
    skew = np.count_nonzero(along, axis=(1, 2, 3)) > 2
    return (skew & structure.rigid) | ~structure.straight


def locked_members(problem: Problem, rigid: Solution, elastic: Solution) -> Array:
    """Which members, in which columns, act as a very flat arch only because they cannot shorten."""
    return _locked(problem, rigid, elastic) | _magnified(problem, rigid)


def _locked(problem: Problem, rigid: Solution, elastic: Solution) -> Array:
    """Which members carry, in which columns, a force that a slight kink magnifies and stretching would take away."""
    structure = problem.structure
    before, after = (each.local_end_forces.reshape(len(structure.bars), 2, 6, -1) for each in (rigid, elastic))
    force, lost = largest(before[:, :, 0], 1), largest((before - after)[:, :, 0], 1)
    left = _among_neighbours(structure, largest(after[:, :, :3], (1, 2)))
    shear_gained = _among_neighbours(structure, largest((before - after)[:, :, 1:3], (1, 2)))
    real = force > NOTHING * load_scale(problem) / structure.size
    return real & (force > LOCKED * left) & (lost > TOGGLE * shear_gained)


def _among_neighbours(structure: Structure, values: Array) -> Array:
    """For each member, the largest value among those that share a joint with it."""
    at_joints = np.zeros((len(structure.nodes), values.shape[1]))
    np.maximum.at(at_joints, structure.ends, values[:, None])
    return at_joints[structure.ends].max(axis=1)


def _magnified(problem: Problem, rigid: Solution) -> Array:
    """The locks that stretching would not relieve, since they are hinged or their areas stand for rigid."""
    structure = problem.structure
    loads = np.abs(problem.joint_loads * structure.lever).sum(axis=(0, 1)) + load_scale(problem)
    force = largest(rigid.local_end_forces[:, ::6], 1)
    return skew_members(structure)[:, None] & (force > MAGNIFIED * loads / structure.size)


def _great_change(problem: Problem, rigid: Solution, elastic: Solution, skew: bool, movements: bool) -> str:
    """The greatest change in words, or nothing if none is great."""
    structure = problem.structure
    span = float(np.median(structure.lengths))
    ends = np.array([each.local_end_forces.reshape(structure.ends.size, 6, -1) for each in (rigid, elastic)])
    forces = np.maximum(largest(ends[:, :, :3], (0, 1, 2)), NOTHING * load_scale(problem) / structure.size)
    shares = {"the axial forces": _share(ends[:, :, :1], forces)}
    if movements:
        moved = np.array([rigid.displacements, elastic.displacements])
        sideways = np.delete(moved[:, :, :3], structure.up, axis=2)
        # A change counts beside the bending too: a span's moment of about Vl/4, and its sag of about θl/3.
        moments = np.maximum(largest(ends[:, :, 1:3], (0, 1, 2)) * span / 4, forces * span / 50)
        bending = _likely_sags(elastic).max(axis=0)
        pushed = _pushed_sideways(rigid)
        shares["the moments"] = _share(ends[:, :, 3:], moments)
        in_any_case = max(bending.max(), largest(moved[:, :, :3]))
        overall = _share(moved[:, :, :3], np.where(pushed, bending, in_any_case))
        drift = _share(sideways, 0.0 if skew else bending) * pushed
        shares["the displacements"] = overall * (overall > DOUBLED) * _carried_by_skew_members(rigid)
        shares["the drift"] = drift * (drift > DOUBLED)
    what = max(shares, key=lambda name: shares[name].max())
    if shares[what].max() < (MUCH if has_areas(structure) else MUCH_IF_GUESSED):
        return ""
    amount = f"by {shares[what].max():.0%} of the largest".replace("%", " %") if has_areas(structure) else "greatly"
    return f"{what} in case {problem.loading.names[shares[what].argmax()]!r} {amount}"


def _carried_by_skew_members(solution: Solution) -> Array:
    """In which columns. In the others the joints merely sink as the columns shorten, as in any building."""
    forces = largest(solution.local_end_forces[:, ::6], 1)
    return largest(forces[skew_members(solution.structure)], 0) > CARRYING * largest(forces, 0)


def _share(both: Array, least_size: Array | float) -> Array:
    """For each column, the largest difference between two sets of values over the largest value."""
    size = np.maximum(largest(both, (0, 1, 2)), least_size)
    return largest(both[1] - both[0], (0, 1)) / np.where(size > 0, size, 1.0)


def _pushed_sideways(solution: Solution) -> Array:
    reactions = solution.reactions[:, :3]
    net = np.delete(reactions.sum(axis=0), solution.structure.up, axis=0)
    return largest(net, 0) > SIDEWAYS * np.abs(reactions).sum(axis=(0, 1))


def _likely_sags(solution: Solution) -> Array:
    """Each member's sag to within a factor of a few, shaped (members, columns): Ml²/32EI, with M or Vl/4."""
    structure = solution.structure
    ends, L = solution.local_end_forces.reshape(len(structure.bars), 2, 6, -1), structure.lengths[:, None, None]
    moments = np.maximum(largest(ends[:, :, 4:], 1), largest(ends[:, :, 2:0:-1], 1) * L / 4)
    EI = np.array([bar.properties.rigidities for bar in structure.bars]).min(axis=1)[:, 2:, None]
    return (moments * L**2 / (32 * EI)).max(axis=1) * ~structure.truss[:, None]


def warn_of_large_movements(frame: Frame, solution: Solution) -> None:
    """A frame with E = 1 is exempt: its results are multiples of 1/E, as in the papers."""
    if all(material.E == 1 for material in frame.materials.values()):
        return
    structure, moved = solution.structure, np.abs(solution.displacements)
    excess = moved / np.repeat([FAR_TOO_LARGE * structure.size, FAR_TOO_TURNED], 3)[:, None]
    if excess.max() > 1:
        node, direction, column = np.unravel_index(excess.argmax(), excess.shape)
        verb, unit = ("moves", structure.units.length) if direction < 3 else ("turns", "rad")
        what = f"node {structure.nodes[node]!r} {verb} by {moved[node, direction, column]:.3g} {unit}"
    elif np.any(20 * _likely_sags(solution) > FAR_TOO_LARGE * structure.lengths[:, None]):
        sags = peaks_of(solution).values[:, QUANTITIES.index("sag"), 1]
        member, column = np.unravel_index((sags / structure.lengths[:, None]).argmax(), sags.shape)
        if sags[member, column] <= FAR_TOO_LARGE * structure.lengths[member]:
            return
        what = f"member {structure.bars[member].name!r} sags by {sags[member, column]:.3g} {structure.units.length}"
    else:
        return
    warn(
        f"in case {solution.loading.names[column]!r} {what.rstrip()}, far beyond the small deflections that the theory"
        " assumes; check that E, the sections and the loads are in consistent units (steel has E = 210e6 in kN and m,"
        " and 210e3 in N and mm)",
        grave=True,
    )


def warn_of_swamped_circuit(problem: Problem) -> None:
    """The solvers can take a stiff member's deformation as an unknown. A circuit with a node for each joint cannot."""
    contrast = contrast_of(problem)
    if contrast.ratio <= FAR_APART:
        return
    from analog.frame.problem.deformations import deformations_of
    from analog.numerics.grading import harm
    from analog.solvers.stiffness.constraints import constraints_of

    if harm(deformations_of(problem).rows @ constraints_of(problem).basis) > SWAMPED:
        warn(
            f"round-off would swamp this circuit's own voltages, since its stiffnesses are too far apart ({contrast});"
            " a part that is ten thousand times as stiff as its neighbours is rigid enough",
            grave=True,
        )
