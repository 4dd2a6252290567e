"""How members meet their joints: offsets, releases and end springs, and what a truss bar implies of them."""

import numpy as np

from analog.frame.members.bar import Bar
from analog.frame.model import schema
from analog.frame.model.frame import Frame
from analog.frame.structure import geometry_checks
from analog.numerics.arrays import Array, largest
from analog.numerics.geometry import SAME_DIRECTION
from analog.support.errors import InputError, listing, warn

TRUSS_RELEASES = [3, 4, 5, 10, 11]  # one end keeps its torque, which is then nil, so that the bar cannot spin
CLASHES = {  # the pairs of keys that cannot go together, each with its remedy
    ("foundation", "through"): "a foundation lies under straight prismatic members only; remove one",
    ("foundation", "taper"): "a foundation lies under straight prismatic members only; remove one",
    (
        "offsets",
        "through",
    ): "an arc cannot have offsets; put nodes at the ends of its curve, with stiff members to them",
    ("truss", "through"): 'a truss bar is straight; remove through, or type = "truss"',
    ("truss", "foundation"): "a truss bar does not bend, so it cannot lie on a foundation; remove one",
}


def check_combinable(name: str, member: schema.Member) -> None:
    """Refuse a member whose keys cannot go together."""
    if member.acts != "both" and member.type != "truss":
        raise InputError(f'member {name!r}: only a truss bar can act one way; add type = "truss", or remove acts')
    if member.through or member.foundation:
        given = {key for key in member.__struct_fields__ if getattr(member, key)} | {member.type}
        for keys, remedy in CLASHES.items():
            if given.issuperset(keys):
                raise InputError(f"member {name!r}: {remedy}")


def offsets_of(frame: Frame, tips: Array, tolerance: float) -> Array:
    """The global vectors from each member's nodes, which are at `tips`, to the ends of its flexible part."""
    offsets = np.zeros_like(tips)
    for k, (name, member) in enumerate(frame.members.items()):
        if member.offsets is None:
            continue
        chord, part = tips[k, 1] - tips[k, 0], f"an offset of member {name!r}"
        length = float(np.linalg.norm(chord))
        for end, (given, inward) in enumerate(((member.offsets.start, chord), (member.offsets.end, -chord))):
            offsets[k, end] = frame.point_in_space(given, part) if isinstance(given, tuple) else given * inward / length
        geometry_checks.check_flat(frame, [part] * 5, np.vstack([np.zeros((3, 3)), offsets[k]]), tolerance)
        if (chord + offsets[k, 1] - offsets[k, 0]) @ chord / length <= tolerance:
            raise InputError(f"member {name!r}: its offsets take up all its length of {length:g}; shorten them")
    return offsets


def end_rates_of(frame: Frame, end_axes: Array, flat: Array) -> Array:
    """How stiffly each member's twelve local end freedoms follow the joints: infinitely, by a spring, or not at all.

    What gives way in a direction that the frame's kind holds anyway is left firm.
    """
    rates = np.full((len(frame.members), 2, 6), np.inf)
    for k, (name, member) in enumerate(frame.members.items()):
        if member.releases or member.end_springs or member.hinge:
            rates[k] = [_end_rates(f"member {name!r}", member, end) for end in ("start", "end")]
    asked = np.isfinite(rates).any(axis=2)
    rates.reshape(-1, 12)[np.ix_([member.type == "truss" for member in frame.members.values()], TRUSS_RELEASES)] = 0.0
    felt = np.concatenate([largest(end_axes[..., ~held], axis=-1) for held in flat.reshape(2, 3)], axis=2)
    rates[felt <= SAME_DIRECTION] = np.inf
    if idle := np.array(list(frame.members))[np.any(asked & np.isinf(rates).all(axis=2), axis=1)].tolist():
        warn(
            f'an end spring or release of member {listing(idle)} does nothing, since kind = "{frame.kind}" holds that'
            f' direction everywhere; the hinge of an unrolled beam is "{"ry" if frame.up == "z" else "rz"}"'
        )
    return rates.reshape(-1, 12)


def attached(bars: list[Bar], released: Array) -> Array:
    """In which local directions each member end resists its joint, shaped (members, 2, 6)."""
    holding = ~released.reshape(-1, 2, 6)
    straight = np.array([bar.curvature is None for bar in bars])
    holding[straight & ~holding[:, :, 3].all(axis=1), :, 3] = False  # one release frees a straight bar of all torque
    return holding


def gripping_axes(bars: list[Bar], released: Array, arms: Array) -> Array:
    """The local axes about which each member end resists its joint's rotation, shaped (members, 2, 6, 3).

    The first three are those of the forces that it can put on its arm.
    """
    holding = attached(bars, released)
    holding[[bar.truss for bar in bars], :, 1:3] = False
    moments = np.cross(arms[:, :, None], np.eye(3)) / np.maximum(largest(arms, axis=2), 1e-300)[..., None, None]
    return np.concatenate([moments, np.broadcast_to(np.eye(3), moments.shape)], axis=2) * holding[..., None]


def _end_rates(part: str, member: schema.Member, end: str) -> list[float]:
    released = member.released_at(end)
    springs = getattr(member.end_springs, end, None)
    rates = []
    for direction in schema.DIRECTIONS:
        rate = getattr(springs, direction, None)
        if rate is not None and direction in released:
            raise InputError(f"{part}: its {end} has both a release and an end spring in {direction}; remove one")
        if rate is not None and member.type == "truss" and direction != "ux":
            raise InputError(f"{part}: a truss bar can have an end spring in ux only; remove {direction}, or its type")
        if direction in released:
            rate = 0.0
        rates.append(np.inf if rate is None else rate)
    return rates
