"""A member's rigidities, from its sections and its material."""

from collections.abc import Iterable
from typing import NamedTuple

from analog.frame.members.bar import CAPACITIES, SectionProperties
from analog.frame.members.profiles import PROPERTIES, SHAPES, Profile
from analog.frame.model import schema
from analog.frame.model.frame import Frame
from analog.frame.model.schema import RIGIDITIES
from analog.frame.structure.catalogue import listed_section
from analog.support.errors import InputError, listing, look_up

INERTIAS, SHEAR_AREAS = ("Iy", "Iz"), ("Ay", "Az")
AS_RIGIDITY = {"A": "EA", "J": "GJ", "Iy": "EI", "Iz": "EIz"}
STOCKIEST = 1 / 50  # of the frame's size: the largest radius of gyration that is guessed


class CrossSection(NamedTuple):
    properties: dict[str, float]  # those of the PROPERTIES and CAPACITIES that are known
    profile: Profile | None


class PropertyTable:
    """A frame's materials and sections. Members that are alike are worked out once."""

    def __init__(self, frame: Frame, size: float) -> None:
        self._frame = frame
        self._size = size
        self._known: dict[tuple[object, ...], SectionProperties] = {}
        sections = {name: cross_section(frame, name).properties for name in frame.sections}
        used = {frame.section_of(name) for name, member in frame.members.items() if member.type != "truss"}
        self._usual_area = _usual_area([own for name, own in sections.items() if name in used], size)
        for name, material in frame.materials.items():
            if material.G is not None and material.nu is not None:
                raise InputError(f"material {name!r}: give G or nu, not both")

    def of(self, name: str, member: schema.Member) -> SectionProperties:
        """The member's material, rigidities and areas."""
        key = (member.section, member.end_section, member.taper, member.material, member.roll, member.type)
        if key not in self._known:
            section = self._frame.section_of(name)
            self._known[key] = self._work_out(member, (section, member.end_section or section), f"member {name!r}")
        return self._known[key]

    def _work_out(self, member: schema.Member, names: tuple[str, str], part: str) -> SectionProperties:
        material_name, material = self._material(member, names, part)
        (start, end), profiles = self._ends(member, names, material, part)
        areas = (start["A"], end["A"]) if "A" in start and "A" in end else None
        Iy, Iz = (key in start and key in end for key in INERTIAS)
        has_inertia = member.type != "truss" or (Iy and Iz)
        shears = [self._frame.shear and member.type != "truss" and key in start for key in SHEAR_AREAS]
        if any(shears) and material.G is None and material.nu is None:
            raise InputError(f"material {material_name!r}: give G or nu; {part} needs it where shear = true")
        rigidities = [
            _rigidities(material, area, section if has_inertia else {"Iy": area * (STOCKIEST * self._size) ** 2})
            for section, area in zip((start, end), areas or (self._usual_area,) * 2, strict=True)
        ]
        return SectionProperties(
            material_name=material_name,
            alpha=material.alpha,
            unit_weight=material.unit_weight,
            rigidities=tuple(rigidities),
            areas=areas,
            modulus=material.E,
            shear_flexibilities=tuple(_shear_flexibilities(material, section, shears) for section in (start, end)),
            profiles=profiles,
            has_inertia=has_inertia,
            capacities=tuple(tuple(map(section.get, CAPACITIES)) for section in (start, end)),
            density=material.density or 0.0,
            given_inertias=(Iy, Iz),
        )

    def _ends(
        self, member: schema.Member, names: tuple[str, str], material: schema.Material, part: str
    ) -> tuple[list[dict[str, float]], tuple[Profile, Profile] | None]:
        """The properties at the member's two ends, and the profiles if its shape is known throughout."""
        if (member.end_section is None) != (member.taper is None):
            raise InputError(
                f'{part}: a tapered member needs both end_section and taper = "linear", "solid" or "lattice"'
            )
        (start, first), (end, last) = (cross_section(self._frame, name, material) for name in names)
        alike = (first, last) if first and last and first.shape == last.shape else None
        if member.taper == "linear" and not alike:
            raise InputError(
                f'{part}: taper = "linear" varies the sizes of one shape, so give sections {listing(names)} the same'
                ' shape; "solid" and "lattice" need none'
            )
        if member.taper == "lattice":
            end = end | {key: start[key] for key in ("A", *SHEAR_AREAS) if key in start}
            alike = None
        needed = self._needed(member)
        if self._frame.shear and member.type != "truss" and member.taper != "lattice":
            needed |= {key: "as its other section has it" for key in SHEAR_AREAS if key in start or key in end}
        for name, section in zip(names, (start, end), strict=True):
            if missing := next((key for key in needed if key not in section), None):
                key = AS_RIGIDITY.get(missing, missing) if _given(self._frame.sections[name], RIGIDITIES) else missing
                raise InputError(f"section {name!r}: {key} is missing; {part} needs it {needed[missing]}")
        return [start, end], alike

    def _material(self, member: schema.Member, names: tuple[str, str], part: str) -> tuple[str, schema.Material]:
        materials = self._frame.materials
        sections = [look_up(self._frame.sections, name, "section", part) for name in names]
        if member.material is None and len(materials) != 1:
            if all(_given(each, RIGIDITIES) and not _given(each, PROPERTIES) for each in sections):
                return "", _reference_material(self._frame)
            remedy = "that may be left out only where there is exactly one, or where its section has only EI, EA or GJ"
            raise InputError(f"{part}: name its material; {remedy}")
        name = next(iter(materials)) if member.material is None else member.material
        material = look_up(materials, name, "material", part)
        twists = self._frame.kind != "plane" and member.type != "truss"
        if material.G is None and material.nu is None and twists and not all(each.GJ for each in sections):
            raise InputError(f"material {name!r}: give G or nu; {part} needs it for torsion")
        return name, material

    def _needed(self, member: schema.Member) -> dict[str, str]:
        """The properties that the member must have, each with the reason."""
        if member.type == "truss":
            return {"A": "as a truss bar"}
        kind = self._frame.kind
        roll = member.roll + 90 if self._frame.up == "y" else member.roll  # in the xy plane, an unrolled bar has Iz
        bending = ["Iy", "Iz"] if kind == "space" else {0.0: ["Iy"], 90.0: ["Iz"]}.get(roll % 180, ["Iy", "Iz"])
        reason = f"in a {kind} frame" + (f", at roll = {member.roll:g}" if member.roll else "")
        needed = dict.fromkeys(bending if kind == "plane" else [*bending, "J"], reason)
        if self._frame.axial == "elastic" and kind != "grid":
            needed["A"] = 'where axial = "elastic"'
        return needed


def cross_section(frame: Frame, name: str, material: schema.Material | None = None) -> CrossSection:
    """The named section. A value given beside a shape or a catalogue's name replaces theirs.

    Its rigidities, such as EI, become the properties that would give them in the material.
    """
    section, part = frame.sections[name], f"section {name!r}"
    sizes = _given(section, schema.SIZES)
    given = _given(section, (*PROPERTIES, *CAPACITIES))
    given |= _from_rigidities(frame, section, material or _reference_material(frame), part)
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


def _given(section: schema.Section, keys: Iterable[str]) -> dict[str, float]:
    return {key: getattr(section, key) for key in keys if getattr(section, key) is not None}


def _from_rigidities(frame: Frame, section: schema.Section, material: schema.Material, part: str) -> dict[str, float]:
    found: dict[str, float] = {}
    for key, rigidity in _given(section, RIGIDITIES).items():
        if section.shape or section.catalogue:
            raise InputError(
                f"{part}: {key} cannot go with a shape or the catalogue; give {RIGIDITIES[key]} in its place"
            )
        rivals = [other for other in (*RIGIDITIES, *PROPERTIES) if RIGIDITIES.get(other, other) == RIGIDITIES[key]]
        if len(given := _given(section, rivals)) > 1:
            raise InputError(f"{part}: give {' or '.join(given)}, not both")
        found[RIGIDITIES[key]] = rigidity / (_shear_modulus(material) if key == "GJ" else material.E)
    if section.EI and (frame.kind, frame.up) == ("plane", "y") and section.Iz is None:
        found.setdefault("Iz", found["Iy"])  # the one way in which such a frame bends
    return found


def _reference_material(frame: Frame) -> schema.Material:
    """For a section that needs none. Its E drops out of the rigidities, but makes its area comparable with others."""
    return schema.Material(E=next((material.E for material in frame.materials.values()), 1.0))


def _shear_modulus(material: schema.Material) -> float:
    return material.G or material.E / (2 * (1 + (material.nu or 0.0)))


def _rigidities(material: schema.Material, area: float, section: dict[str, float]) -> tuple[float, ...]:
    """EA, GJ, EIy and EIz."""
    unused = section.get("Iy") or section["Iz"]  # for a property that the member is never asked for
    J, Iy, Iz = (section.get(key, unused) for key in ("J", *INERTIAS))
    return material.E * area, _shear_modulus(material) * J, material.E * Iy, material.E * Iz


def _shear_flexibilities(material: schema.Material, section: dict[str, float], shears: list[bool]) -> tuple[float, ...]:
    G = _shear_modulus(material)
    return tuple(1 / (G * section[key]) if counts else 0.0 for key, counts in zip(SHEAR_AREAS, shears, strict=True))


def _usual_area(sections: list[dict[str, float]], size: float) -> float:
    """The area of a rigid member that has none. It shares out forces, and shows what stretching might change.

    It is the mean of those that are given, or else about that of a real bar with the sections' I.
    """
    if areas := [section["A"] for section in sections if "A" in section]:
        return sum(areas) / len(areas)
    inertia = max((section.get(key, 0.0) for section in sections for key in ("Iy", "Iz")), default=0.0)
    return max(2 * inertia**0.5, inertia / (STOCKIEST * size) ** 2)
