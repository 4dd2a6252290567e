"""A frame's members as bars: each one's line in space, with its section properties."""

import numpy as np

from analog.frame.members.bar import Bar
from analog.frame.model.frame import Frame
from analog.frame.structure import geometry_checks
from analog.frame.structure.connections import check_combinable, offsets_of
from analog.frame.structure.sections import PropertyTable
from analog.numerics.arrays import Array
from analog.numerics.geometry import SAME_PLACE, arc_through, chord_axes, cleaned
from analog.support.errors import InputError


def bars_of(frame: Frame, tips: Array, turns: Array, size: float) -> tuple[list[Bar], Array]:
    """The bars, and the axes at their ends, (members, 2, 3, 3). `tips` are their nodes' points, (members, 2, 3)."""
    tolerance = SAME_PLACE * size
    for name, member in frame.members.items():
        check_combinable(name, member)
    offsets = offsets_of(frame, tips, tolerance)
    origins, chords = tips[:, 0] + offsets[:, 0], _without_round_off(np.diff(tips + offsets, axis=1)[:, 0], tolerance)
    axes = chord_axes(chords, np.array([member.roll for member in frame.members.values()]))
    end_axes, arms = np.stack([axes, axes], axis=1), _without_round_off(offsets @ axes.mT, tolerance)
    lengths, offset = np.linalg.norm(chords, axis=1).tolist(), np.asarray(arms.any(axis=(1, 2)))
    properties, rigid, bars = PropertyTable(frame, size), frame.axial == "rigid", []
    for k, (name, member) in enumerate(frame.members.items()):
        truss = member.type == "truss"
        bar = Bar(
            name,
            lengths[k],
            origins[k],
            axes[k],
            properties.of(name, member),
            member.taper,
            curvature=None,
            foundation=member.foundation or 0.0,
            inextensible=rigid and not truss,
            turns=turns,
            truss=truss,
            way={"both": 0, "tension": 1, "compression": -1}[member.acts],
            arms=arms[k] if offset[k] else None,
            added_mass=member.mass,
        )
        if member.through:
            bar = _curved(bar, member.through, tips[k, 1], frame, tolerance)
            end_axes[k] = cleaned(bar.axes_at(np.array([0.0, bar.length])))
        bars.append(bar)
    return bars, end_axes


def _without_round_off(vectors: Array, tolerance: float) -> Array:
    """Round-off in a component would tie the axes together."""
    return np.where(np.abs(vectors) < tolerance, 0.0, vectors)


def _curved(chord: Bar, given: tuple[float, ...], end: Array, frame: Frame, tolerance: float) -> Bar:
    part = f"the through point of member {chord.name!r}"
    through = np.array(frame.point_in_space(given, part))
    geometry_checks.check_flat(frame, [part] * 3, np.array([chord.origin, through, end]), tolerance)
    for point in (chord.origin, end):
        through = np.where(np.abs(through - point) <= tolerance, point, through)
    if np.linalg.norm(np.cross(through - chord.origin, chord.axes[0])) <= tolerance:
        raise InputError(f"{part} is in line with its nodes; move it, or remove it for a straight member")
    arc = arc_through(chord.origin, through, end, chord.axes)
    return chord._replace(length=arc.length, axes=arc.start_axes, curvature=arc.curvature)
