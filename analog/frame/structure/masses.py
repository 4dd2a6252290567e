"""The masses at a frame's joints, and checks on all of its mass."""

import numpy as np

from analog.frame.members.bar import Bar
from analog.frame.model import schema
from analog.frame.model.frame import Frame
from analog.frame.model.parsing import as_name
from analog.frame.structure.catalogue import MILLIMETRES, millimetres_in
from analog.frame.structure.sections import cross_section
from analog.numerics.arrays import Array
from analog.support.errors import InputError, listing, look_up, warn

GRAVITY = 9810.0  # mm/s²
ODD_GRAVITY = 5.0  # times too large or too small; a density may include a floor, but a mistake in units is 9.81 or more
USUAL_SOUND = (3e5, 5e7)  # mm/s: the speeds √(E/density) of all that frames are made of, with room to spare
CONSISTENT_UNITS = (
    "a mass is a weight over g, in the frame's own units with seconds: steel has density = 7.85 in kN and m, 7850 in N"
    " and m, 7.85e-9 in N and mm, and 7.3e-7 in kip and in"
)


def joint_masses(frame: Frame, index: dict[str, int]) -> Array:
    """Each joint's mass in the six global directions."""
    masses = np.zeros((len(index), 6))
    for name, mass in frame.masses.items():
        masses[look_up(index, name, "node", f"mass {name!r}")] = [getattr(mass, key) for key in schema.DIRECTIONS]
    return masses


def has_mass(bars: list[Bar], at_joints: Array) -> bool:
    """Whether any member or joint has some."""
    return bool(at_joints.any()) or any(bar.properties.density or bar.added_mass for bar in bars)


def check_mass(frame: Frame, bars: list[Bar], at_joints: Array) -> None:
    """Refuse a frame whose mass is missing or unknown, and warn of a density in the wrong units."""
    for bar in bars:
        if bar.properties.density and bar.properties.areas is None:
            names = filter(None, (frame.section_of(bar.name), frame.members[bar.name].end_section))
            section = next(
                name for name in names if "A" not in cross_section(frame, as_name(name, "a section")).properties
            )
            raise InputError(
                f"section {section!r}: A is missing; member {bar.name!r} needs it for the density of its material"
            )
    if not has_mass(bars, at_joints):
        raise InputError(
            "the frame has no mass, which never comes from unit_weight or loads; give a material a density, a member a"
            f" mass per length, or a node an entry in [masses]; {CONSISTENT_UNITS}"
        )
    for name in dict.fromkeys(bar.properties.material_name for bar in bars if bar.properties.density):
        if oddity := _oddity(frame.materials[name], _possible_lengths(frame)):
            warn(f"material {name!r}: {oddity}, so the frequencies may be far off; {CONSISTENT_UNITS}", grave=True)
    warn_of_loads_as_mass(frame)


def warn_of_loads_as_mass(frame: Frame) -> None:
    """Say that an imported model has lost the mass of its loads, until the frame is given masses in their place."""
    if frame.loads_as_mass and not frame.masses and not any(member.mass for member in frame.members.values()):
        warn(
            f"Pynite turns loads such as those of case {listing(frame.loads_as_mass)} into mass, but here only the"
            " members' density counts, so the frequencies may be far too high; give what those loads weigh, over g, to"
            " add_mass",
            grave=True,
        )


def _possible_lengths(frame: Frame) -> list[float]:
    """The millimetres in the frame's unit of length, or in each that it might be."""
    try:
        return [millimetres_in(frame.units.length)]
    except InputError:
        return list(MILLIMETRES.values())


def _oddity(material: schema.Material, lengths: list[float]) -> str:
    """What is wrong with a density, if anything. A frame with E = 1 is in no real units, as in the papers."""
    assert material.density
    if material.E == 1:
        return ""
    if material.unit_weight:
        gravity = material.unit_weight / material.density
        if not any(1 / ODD_GRAVITY < gravity * length / GRAVITY < ODD_GRAVITY for length in lengths):
            return f"its unit_weight over its density is {gravity:.3g}, which is not g"
    elif len(lengths) == 1:
        sound = (material.E / material.density) ** 0.5 * lengths[0]
        if not USUAL_SOUND[0] < sound < USUAL_SOUND[1]:
            return f"its E and density make sound travel at {sound / 1000:.3g} m/s, where steel has 5170"
    return ""
