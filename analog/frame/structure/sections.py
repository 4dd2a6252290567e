"""A member's rigidities, from its sections and its material."""

from typing import NamedTuple

from analog.frame.members.bar import CAPACITIES, SectionProperties
from analog.frame.members.profiles import PROPERTIES, SHAPES, Profile
from analog.frame.model import schema
from analog.frame.model.frame import Frame
from analog.frame.structure.catalogue import listed_section
from analog.support.errors import InputError, listing, look_up

INERTIAS, SHEAR_AREAS = ("Iy", "Iz"), ("Ay", "Az")
STOCKIEST = 1 / 50  # of the frame's size: the largest radius of gyration that is guessed


class CrossSection(NamedTuple):
    properties: dict[str, float]  # those of the PROPERTIES and CAPACITIES that are known
    profile: Profile | None


class PropertyTable:
    """A frame's materials and sections. Members that are alike are worked out once."""

    def __init__(self, frame: Frame, size: float) -> None:
        self._frame, self._size = frame, size
        self._sections = {name: cross_section(frame, name) for name in frame.sections}
        self._known: dict[tuple[object, ...], SectionProperties] = {}
        used = {member.section for member in frame.members.values() if member.type != "truss"}
        self._usual_area = _usual_area([own.properties for name, own in self._sections.items() if name in used], size)
        for name, material in frame.materials.items():
            if material.G is not None and material.nu is not None:
                raise InputError(f"material {name!r}: give G or nu, not both")

    def of(self, name: str, member: schema.Member) -> SectionProperties:
        """The member's material, rigidities and areas."""
        key = (member.section, member.end_section, member.taper, member.material, member.roll, member.type)
        if key not in self._known:
            self._known[key] = self._work_out(member, f"member {name!r}")
        return self._known[key]

    def _work_out(self, member: schema.Member, part: str) -> SectionProperties:
        material_name, material = self._material(member, part)
        (start, end), profiles = self._ends(member, part)
        areas = (start["A"], end["A"]) if "A" in start and "A" in end else None
        E = material.E
        G = material.G or E / (2 * (1 + (material.nu or 0.0)))
        has_inertia = member.type != "truss" or all("Iy" in section and "Iz" in section for section in (start, end))
        rigidities = []
        for section, area in zip((start, end), areas or (self._usual_area,) * 2, strict=True):
            known = section if has_inertia else {"Iy": area * (STOCKIEST * self._size) ** 2}
            stand_in = known.get("Iy") or known["Iz"]  # for a property that the member is never asked for
            rigidities.append(
                (E * area, G * known.get("J", stand_in), *(E * known.get(key, stand_in) for key in INERTIAS))
            )
        shears = [self._frame.shear and member.type != "truss" and key in start for key in SHEAR_AREAS]
        if any(shears) and material.G is None and material.nu is None:
            raise InputError(f"material {material_name!r}: give G or nu; {part} needs it where shear = true")
        flexibilities = tuple(
            tuple(1 / (G * section[key]) if counts else 0.0 for key, counts in zip(SHEAR_AREAS, shears, strict=True))
            for section in (start, end)
        )
        alpha, weight = material.alpha, material.unit_weight
        properties = SectionProperties(
            material_name, alpha, weight, tuple(rigidities), areas, E, flexibilities, profiles, has_inertia
        )
        properties = properties._replace(
            capacities=tuple(tuple(map(section.get, CAPACITIES)) for section in (start, end))
        )
        Iy, Iz = (key in start and key in end for key in INERTIAS)
        return properties._replace(density=material.density or 0.0, given_inertias=(Iy, Iz))

    def _ends(self, member: schema.Member, part: str) -> tuple[list[dict[str, float]], tuple[Profile, Profile] | None]:
        """The properties at the member's two ends, and the profiles if its shape is known throughout."""
        if (member.end_section is None) != (member.taper is None):
            raise InputError(
                f'{part}: a tapered member needs both end_section and taper = "linear", "solid" or "lattice"'
            )
        names = (member.section, member.end_section or member.section)
        (start, first), (end, last) = (look_up(self._sections, name, "section", part) for name in names)
        alike = (first, last) if first and last and first.shape == last.shape else None
        if member.taper == "linear" and not alike:
            raise InputError(
                f'{part}: taper = "linear" varies the sizes of one shape, so give sections {listing(names)} the same'
                ' shape; "solid" and "lattice" need none'
            )
        if member.taper == "lattice":
            end, alike = end | {key: start[key] for key in ("A", *SHEAR_AREAS) if key in start}, None
        needed = self._needed(member)
        if self._frame.shear and member.type != "truss" and member.taper != "lattice":
            needed |= {key: "as its other section has it" for key in SHEAR_AREAS if key in start or key in end}
        for name, section in zip(names, (start, end), strict=True):
            for key, reason in needed.items():
                if key not in section:
                    raise InputError(f"section {name!r}: {key} is missing; {part} needs it {reason}")
        return [start, end], alike

    def _material(self, member: schema.Member, part: str) -> tuple[str, schema.Material]:
        materials = self._frame.materials
        if member.material is None and len(materials) != 1:
            raise InputError(f"{part}: name its material; that may be left out only where there is exactly one")
        name = next(iter(materials)) if member.material is None else member.material
        material = look_up(materials, name, "material", part)
        if material.G is None and material.nu is None and self._frame.kind != "plane" and member.type != "truss":
            raise InputError(f"material {name!r}: give G or nu; {part} needs it for torsion")
        return name, material

    def _needed(self, member: schema.Member) -> dict[str, str]:
        """The properties that the member must have, each with the reason."""
        if member.type == "truss":
            return {"A": "as a truss bar"}
        kind = self._frame.kind
        roll = (member.roll + 90 * (self._frame.up == "y")) % 180  # in the xy plane, an unrolled bar bends about z
        bending = ["Iy", "Iz"] if kind == "space" else {0.0: ["Iy"], 90.0: ["Iz"]}.get(roll, ["Iy", "Iz"])
        reason = f"in a {kind} frame" + (f", at roll = {member.roll:g}" if member.roll else "")
        needed = dict.fromkeys(bending if kind == "plane" else [*bending, "J"], reason)
        if self._frame.axial == "elastic" and kind != "grid":
            needed["A"] = 'where axial = "elastic"'
        return needed


def cross_section(frame: Frame, name: str) -> CrossSection:
    """The named section. A value given beside a shape or a catalogue's name replaces theirs."""
    section, part = frame.sections[name], f"section {name!r}"
    sizes = {key: getattr(section, key) for key in schema.SIZES if getattr(section, key) is not None}
    given = {key: getattr(section, key) for key in (*PROPERTIES, *CAPACITIES) if getattr(section, key) is not None}
    if section.catalogue is not None:
        if section.shape or sizes:
            raise InputError(f"{part}: the catalogue gives its shape and sizes; remove those, or catalogue")
        try:
            profile, listed = listed_section(section.catalogue, frame.units.length)
        except InputError as error:
            raise InputError(f"{part}: {error}") from None
        return CrossSection(listed | given, profile)
    if not section.shape:
        if sizes:
            raise InputError(f'{part}: {listing(sizes)} needs a shape: "rectangle", "circle", "I", "box" or "tube"')
        return CrossSection(given, None)
    shape = SHAPES[section.shape]
    if sizes.keys() != set(shape.sizes):
        raise InputError(f'{part}: shape = "{section.shape}" goes with {" and ".join(shape.sizes)}, and no other size')
    profile = Profile(section.shape, tuple(sizes[key] for key in shape.sizes))
    if shape.solid(*profile.sizes):
        raise InputError(f"{part}: its thicknesses fill the whole shape; give all its sizes in one unit of length")
    return CrossSection(dict(zip(PROPERTIES, profile.properties.tolist(), strict=True)) | given, profile)


def _usual_area(sections: list[dict[str, float]], size: float) -> float:
    """The area of a rigid member that has none. It shares out forces, and shows what stretching might change.

    It is the mean of those that are given, or else about that of a real bar with the sections' I.
    """
    if areas := [section["A"] for section in sections if "A" in section]:
        return sum(areas) / len(areas)
    inertia = max((section.get(key, 0.0) for section in sections for key in ("Iy", "Iz")), default=0.0)
    return max(2 * inertia**0.5, inertia / (STOCKIEST * size) ** 2)
