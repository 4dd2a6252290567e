"""Every member's stiffness and fixed-end forces, with its releases, springs and offsets, in global axes."""

from dataclasses import dataclass

import numpy as np

from analog.frame.loads.loading import Loading
from analog.frame.members import prismatic
from analog.frame.members.bar import Bar
from analog.frame.members.ends import join_by_springs, slide_along, turning_arms
from analog.frame.members.equations import kinds_of
from analog.frame.members.kinds.stressed import as_string
from analog.frame.members.shooting import BarLoads, end_forces
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array


@dataclass(frozen=True)
class Elements:
    """A member's end forces are `stiffness @ u + fixed_end`, plus an unknown tension if it is rigid."""

    stiffness: Array  # (members, 12, 12), with nothing along a rigid member
    fixed_end: Array  # (members, 12, columns)
    axial_stiffness: Array  # (members,): EA/l, which shares out the forces among rigid members
    elongation: Array  # (members, columns): what temperature adds to a rigid member's length
    local: Array  # `stiffness`, at the ends of each member's flexible part and in their axes
    stressed_bars: list[Bar] | None  # where axial forces have changed the bending


def elements_of(structure: Structure, loading: Loading, bars: list[Bar] | None = None) -> Elements:
    """The structure's elements. `bars` stand in for its own, to put them under axial force."""
    strains, unyielding = loading.strains.copy(), structure.straight & structure.inextensible
    elongation = strains[:, ::6].mean(axis=1) * (structure.lengths * unyielding)[:, None]
    strains[unyielding, ::6] = 0.0
    tautness = np.ones(len(strains)) if structure.tautness is None else structure.tautness
    strains *= tautness[:, None, None]
    stiffness, fixed_end = _prismatic(structure, loading, strains)
    for member, bar in enumerate(bars or structure.bars):
        bent = structure.bars[member] if bar.truss else bar
        if kinds_of(bent) if bars else not structure.prismatic[member]:
            spans = loading.on(member)
            loads = BarLoads(spans, loading.factors[spans.case], strains[member])
            stiffness[member], fixed_end[member] = _by_shooting(bent, loads)
    axial_stiffness, rates = stiffness[:, 0, 0].copy(), structure.end_rates.copy()
    stiffness[structure.rigid, ::6, ::6] = 0.0
    for member in np.flatnonzero(unyielding & ~structure.rigid).tolist():
        load = -fixed_end[member, ::6].sum(axis=0)
        stiffness[member, ::6, ::6], fixed_end[member, ::6] = slide_along(rates[member, ::6], load, elongation[member])
        rates[member, ::6], elongation[member] = np.inf, 0.0
    join_by_springs(stiffness, fixed_end, rates)
    stiffness *= tautness[:, None, None]
    to_local = structure.to_local
    for member, bar in enumerate(bars or []):
        if bar.truss or bar.arms is not None:
            stiffness[member] += turning_arms(bar) + (as_string(bar) if bar.truss else 0.0)
    in_global_axes = to_local.mT @ stiffness @ to_local
    return Elements(in_global_axes, to_local.mT @ fixed_end, axial_stiffness, elongation, stiffness, bars)


def _prismatic(structure: Structure, loading: Loading, strains: Array) -> tuple[Array, Array]:
    """Local stiffness and fixed-end forces, as if every member were straight and prismatic."""
    lengths, spans, on = structure.lengths, loading.spans, loading.spans.member
    ratios = prismatic.shear_ratios(lengths, structure.rigidities, structure.shear_flexibilities)
    stiffness = prismatic.stiffness(lengths, structure.rigidities, ratios)
    by_case = np.zeros((len(structure.bars), len(loading.factors), 12))
    each = prismatic.fixed_end_forces(spans, lengths[on], structure.end_axes[on, 0], ratios[on])
    np.add.at(by_case, (on, spans.case), each)
    return stiffness, by_case.mT @ loading.factors + prismatic.thermal_forces(strains, lengths, stiffness)


def _by_shooting(bar: Bar, loads: BarLoads) -> tuple[Array, Array]:
    """The end forces for a unit movement of each of the twelve freedoms, and for the loads with both ends held."""
    if bar.curvature is None:
        bar = bar._replace(inextensible=False)
    factors, strains = (np.hstack([np.zeros((len(array), 12)), array]) for array in (loads.factors, loads.strains))
    forces = end_forces(bar, BarLoads(loads.spans, factors, strains), np.eye(12, strains.shape[1]))
    return (forces[:, :12] + forces[:, :12].T) / 2, forces[:, 12:]
