"""A time history as arrays, and its peaks, for the package's own tables, plots and comparisons."""

import math
from typing import NamedTuple

import numpy as np

from analog.analysis.dynamics.places import Place, Sizes
from analog.analysis.statics.solution_tables import without_noise
from analog.frame.model.schema import DIRECTIONS
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array, largest
from analog.solvers.dynamics.time_history.fields import Field
from analog.solvers.dynamics.time_history.integration import Motion, movements
from analog.solvers.dynamics.time_history.peaks import peaks_of
from analog.solvers.dynamics.time_history.plan import Plan

UPRIGHT = math.cos(math.radians(30))  # the least rise of a column, over its length
ROUND_OFF = 1e-8  # of the frame's largest peak of a kind
BESIDE_ITS_OWN = 1e-5  # of a member's largest force: the modes are found no more closely
STILL = 1e-13  # of what the base shear would bend the stiffest member by, were it as long as the frame


class Drift(NamedTuple):
    """How far a column's top moves past its foot, along the ground motion, and that over its height."""

    drift: float
    ratio: float


class Column(NamedTuple):
    """An upright member."""

    drifts: Array  # for a unit of each coordinate
    height: float


class RawShake:
    """`displacements` and `accelerations` are the peaks of the two fields; `forces` are the members', in rows of six.

    Round-off among the peaks is set to zero.
    """

    def __init__(self, plan: Plan, motion: Motion, start: float) -> None:
        self.structure = structure = plan.model.inertia.structure
        self.motion = motion
        self.record_length = len(plan.record.times)
        self.times: Array = start + motion.times
        self.ground: Array = -plan.record.at(motion.times)
        self.base_shears: Array = motion.effects.base_shear @ motion.amounts
        self.base_shear = float(largest(self.base_shears))

        amounts = motion.to_shapes @ motion.amounts
        stillness = STILL * self.base_shear * structure.size**3 / largest(structure.rigidities[:, 2:])
        self.displacement_field = movements(plan, motion)
        self.acceleration_field = plan.accelerations(motion.times, amounts, motion.step)
        self.displacements = _sizes(self.displacement_field, 6, stillness)
        self.accelerations = _sizes(self.acceleration_field, 3, ROUND_OFF * largest(self.ground))
        self.forces = _without_round_off(structure, plan.response.member_peaks(amounts), self.base_shear)
        self.columns = _columns(structure, motion, plan.axis)
        self.drifts = _drifts(self.columns, motion, _noise_in(self.displacements, stillness))

    def history_at(self, place: Place, field: Field) -> Array:
        """The field's value there at each time."""
        if place.node is not None:
            effects = field.at_joints[self.structure.node_index[place.node]]
        else:
            effects = field.at_point(self.structure.member_index[str(place.member)], place.at or 0.0)
        return effects[DIRECTIONS.index(place.direction)] @ field.amounts

    def time_of_peak(self, place: Place, field: Field) -> float:
        return float(self.times[np.abs(self.history_at(place, field)).argmax()])


def _columns(structure: Structure, motion: Motion, axis: int) -> dict[str, Column]:
    """By name. Nothing drifts when the ground moves up and down."""
    if axis == structure.up:
        return {}
    moved = motion.effects.displacements[:, axis]
    chords = np.diff(structure.points[structure.ends], axis=1)[:, 0]
    rises = chords[:, structure.up]
    columns = {}
    for k in np.flatnonzero(np.abs(rises) > UPRIGHT * np.linalg.norm(chords, axis=1)):
        start, end = moved[structure.ends[k]]
        columns[structure.bars[k].name] = Column(np.sign(rises[k]) * (end - start), abs(float(rises[k])))
    return columns


def _drifts(columns: dict[str, Column], motion: Motion, noise: float) -> dict[str, Drift]:
    effects = np.reshape([column.drifts for column in columns.values()], (-1, len(motion.amounts)))
    peaks = without_noise(peaks_of(effects, motion.amounts), floor=noise).tolist()
    return {name: Drift(peak, peak / columns[name].height) for name, peak in zip(columns, peaks, strict=True)}


def _sizes(field: Field, directions: int, floor: float) -> Sizes:
    """The peaks, in so many of the joints' directions, with zeros for round-off."""
    structure = field.inertia.structure
    found = Sizes(structure, peaks_of(field.at_joints[:, :directions], field.amounts), *field.peaks_along())
    noise = _noise_in(found, floor)
    levers = np.repeat([1.0, structure.size], 3)[:directions]
    joints = without_noise(found.joints, levers, noise)
    along = without_noise(found.along, floor=noise)
    return found._replace(joints=joints, along=along)


def _noise_in(sizes: Sizes, floor: float) -> float:
    """The translation below which a peak is round-off."""
    return float(max(floor, ROUND_OFF * largest(sizes.joints[:, :3]), ROUND_OFF * largest(sizes.along)))


def _without_round_off(structure: Structure, forces: Array, base_shear: float) -> Array:
    """The members' peak forces, with zeros for what is noise beside the member's own others, or beside the frame's."""
    pulls, moments = forces[:, :3].max(axis=1), forces[:, 3:].max(axis=1)
    own = np.maximum(pulls, moments / structure.size)
    least_pull = np.maximum(BESIDE_ITS_OWN * own, ROUND_OFF * max(own.max(), base_shear))
    least_moment = np.maximum(BESIDE_ITS_OWN * moments, least_pull * structure.lengths)
    return np.where(forces > np.column_stack([least_pull, least_moment]).repeat(3, axis=1), forces, 0.0)
