"""What the axial forces add to a frame's stiffness, per unit of the load factor."""

from dataclasses import dataclass
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np
from scipy import sparse

from analog.frame.members.bar import Bar
from analog.frame.members.ends import turning_arms
from analog.frame.members.equations import panel_cuts
from analog.frame.members.kinds.stressed import force_range, free_planes, wave_cuts
from analog.frame.members.prismatic import BENDING_PLANES
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array, Sparse, scatter
from analog.numerics.geometry import ROUND_OFF
from analog.solvers.stability.shape_functions import Shapes, chained, sample_points, shapes_of, straight_shapes
from analog.support.errors import InputError

PHASE_PER_PANEL = 4.0  # radians, at the highest factor sought; the factors are then good to about 1e-11
MOST_PANELS = 20_000  # in a member
MOST_PULL = 2e14  # N·l²/EI, in a member that is pushed too; round-off then costs about 1e-4
MOST_TAKEN_WHOLE, PANELS_TO_A_LINK = 60, 4


class Plane(NamedTuple):
    """One member bending in one plane."""

    member: int
    about: int  # 0 for its local y, and 1 for z
    normal: Array  # the global direction of its deflection
    from_ends: Array  # (4, 12): its w and w′ at both ends, from the member's global freedoms
    shapes: Shapes
    interior: slice  # its place among the frame's interior unknowns
    mix: Array | Sparse  # from those unknowns to its interior shapes
    work: Array | Sparse | None  # ∫N·w′² among all its shapes, if it has an axial force

    def amounts(self, structure: Structure, joints: Array, interior: Array) -> Array:
        """How much of each of its shapes is in each mode of the frame."""
        return np.vstack([self.from_ends @ joints[structure.freedoms[self.member]], self.mix @ interior[self.interior]])


@dataclass(frozen=True)
class Geometric:
    """The matrix [[joints, coupling], [couplingᵀ, interior]], beside the elastic [[K, 0], [0, elastic]]."""

    joints: Sparse
    coupling: Sparse
    interior: Sparse
    elastic: Sparse
    planes: list[Plane]


def cuts_for(bar: Bar, factor: float) -> Array:
    """Panels fine enough for every mode up to the factor."""
    cuts = panel_cuts(bar._replace(axial_force=None), np.zeros(0))
    if bar.axial_force is not None:
        bending_factor = factor if bar.properties.has_inertia else 0.0
        _check_pull(bar, bending_factor)
        cuts = wave_cuts(bar, cuts, bending_factor, PHASE_PER_PANEL)
    if len(cuts) > MOST_PANELS:
        raise InputError(
            f"member {bar.name!r} would buckle in about {len(cuts) * PHASE_PER_PANEL / np.pi:,.0f} half-waves, more"
            f" than can be followed; model a length of {bar.length * 1000 / len(cuts):.1g}, which buckles at nearly"
            " the same load"
        )
    return cuts


def _check_pull(bar: Bar, factor: float) -> None:
    least, most = force_range(bar)
    EI = np.array(bar.properties.rigidities)[:, 2:][:, free_planes(bar)].min()
    if least < -ROUND_OFF * most and factor * most * bar.length**2 > MOST_PULL * EI:
        raise InputError(
            f"member {bar.name!r} is pushed along so little of its length that round-off in its tension would swamp"
            ' its buckling; give it type = "truss", or model only the part that is pushed'
        )


def geometric_of(structure: Structure, bars: list[Bar], cuts: list[Array], pushing: bool = False) -> Geometric:
    """The geometric stiffness ∫N·w′² of the bars, on the frame's global freedoms and their interior shapes.

    With `pushing`, tension is left out.
    """
    to_local, planes, first = structure.to_local, list[Plane](), 0
    blocks = np.zeros_like(to_local)
    couplings = [np.zeros((0, 12))]
    own = list[Array | Sparse]()
    known: dict[tuple[object, ...], Shapes] = {}
    for member, bar in enumerate(bars):
        if bar.arm_tensions is not None:
            arms = bar._replace(arm_tensions=bar.arm_tensions.clip(max=0.0)) if pushing else bar
            blocks[member] = to_local[member].T @ turning_arms(arms) @ to_local[member]
        for about in free_planes(bar):
            deflection, rotation, sign = BENDING_PLANES[about]
            freedoms = [deflection, rotation, deflection + 6, rotation + 6]
            shapes = _shapes(bar, about, cuts[member], structure.end_rates[member, freedoms], known)
            from_ends = to_local[member, freedoms] * np.array([[1], [sign], [1], [sign]])
            work, mix, at_ends, across, within = _work(bar, shapes, pushing)
            blocks[member] += from_ends.T @ at_ends @ from_ends
            couplings.append(across @ from_ends)
            own.append(within)
            place = slice(first, first := first + mix.shape[1])
            planes.append(Plane(member, about, bar.axes[deflection], from_ends, shapes, place, mix, work))
    owners = np.repeat([plane.member for plane in planes], [plane.mix.shape[1] for plane in planes])
    size, rows = 6 * len(structure.nodes), np.arange(first)[:, None]
    coupling = scatter(np.vstack(couplings)[..., None], structure.freedoms[owners], rows, (size, first))
    joints = scatter(blocks, structure.freedoms, structure.freedoms, (size, size))
    elastic = [
        np.ones(within.shape[0]) if within.ndim == 1 else plane.shapes.interior
        for plane, within in zip(planes, own, strict=True)
    ]
    return Geometric(joints, coupling, _along_diagonal(own), _along_diagonal(elastic), planes)


def pencil(elastic: Sparse, basis: Sparse, geometric: Geometric) -> tuple[Sparse, Sparse]:
    """K and G on the unknowns of `basis`, whose elastic stiffness is given, and on the interior shapes."""
    coupling = basis.T @ geometric.coupling
    rows = [[basis.T @ geometric.joints @ basis, coupling], [coupling.T, geometric.interior]]
    return sparse.block_diag([elastic, geometric.elastic], format="csr"), sparse.block_array(rows, format="csr")


def _work(bar: Bar, shapes: Shapes, pushing: bool) -> tuple[Any, Any, Array, Array, Any]:
    """A plane's `work` and `mix`, and that work among its ends, from there to its interior unknowns, and among those.

    The last is just a diagonal, unless the bar is a chain.
    """
    count = shapes.slopes.shape[1] - 4
    if bar.axial_force is None:
        return None, np.zeros((count, 0)), np.zeros((4, 4)), np.zeros((0, 4)), np.zeros(0)
    N = shapes.weights * bar.axial_force(shapes.distances).clip(max=0.0 if pushing else np.inf)
    if shapes.interior is not None:
        work = (shapes.slopes.T @ sparse.diags_array(N) @ shapes.slopes).tocsr()
        return work, sparse.eye_array(count), work[:4, :4].toarray(), work[4:, :4].toarray(), work[4:, 4:]
    work = shapes.slopes.T @ (N[:, None] * shapes.slopes)
    within, mix = np.linalg.eigh(work[4:, 4:])
    return work, mix, work[:4, :4], mix.T @ work[4:, :4], within


def _along_diagonal(blocks: list[Any]) -> Sparse:
    """A block with one axis stands for a diagonal matrix."""
    joined = []
    for is_diagonal, run in groupby(blocks, lambda block: block.ndim == 1):
        alike = list(run)
        joined += [sparse.diags_array(np.concatenate(alike))] if is_diagonal else alike
    return sparse.block_diag(joined, format="csr")


def _shapes(bar: Bar, about: int, cuts: Array, rates: Array, known: dict[tuple[object, ...], Shapes]) -> Shapes:
    """The plane's shapes. Members that are alike share them."""

    def between(cuts: Array, rates: Array) -> Shapes:
        distances = sample_points(cuts)[0]
        EI = bar.rigidities_at(distances)[:, 2 + about]
        shear = bar.shear_flexibilities_at(distances)[:, 1 - about]
        return shapes_of(cuts - cuts[0], EI, shear, bar.foundation if about == 0 else 0.0, rates)

    if not bar.properties.has_inertia:
        return straight_shapes(cuts)
    key = (bar.properties, bar.taper, bar.foundation, about, cuts.tobytes(), rates.tobytes())
    if key not in known and len(cuts) <= MOST_TAKEN_WHOLE:
        known[key] = between(cuts, rates)
    elif key not in known:
        firsts = np.arange(0, len(cuts) - 1, PANELS_TO_A_LINK)
        joins = np.full((len(firsts), 4), np.inf)
        joins[0, :2], joins[-1, 2:] = rates[:2], rates[2:]
        links = [between(cuts[k : k + PANELS_TO_A_LINK + 1], own) for k, own in zip(firsts, joins, strict=True)]
        known[key] = chained(links, cuts[firsts])
    return known[key]
