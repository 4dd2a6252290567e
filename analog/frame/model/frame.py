"""A frame as the user describes it, in a file or in Python."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import msgspec

from analog.frame.model import schema
from analog.frame.model.frame_tables import describe
from analog.frame.model.parsing import as_name, parse, refuse_misplaced_key
from analog.support.errors import InputError
from analog.support.tables import Table
from analog.support.tabulated import Tabulated

MAX_MEMBERS = 150_000
MAX_LOADS = 2_000_000
FEW_TIMES = 20  # the most that a textbook's EI is likely to be, as a multiple of the least

Name = str | int


class Frame(Tabulated):
    """A frame: nodes, members, supports and loads, with the same keys and meanings as the frame file.

    Each value is checked as it is added. Names that refer to one another are checked when the frame is solved,
    so parts may be added in any order.
    """

    def __init__(
        self,
        title: str = "",
        *,
        kind: str = "space",
        axial: str | None = None,
        shear: bool = False,
        up: str = "z",
        signs: str | None = None,
        units: Mapping[str, str] | None = None,
    ) -> None:
        settings = {"title": title, "kind": kind, "axial": axial, "shear": shear, "up": up, "signs": signs}
        self._heading = parse(schema.Document, settings, "the frame")
        if (self.kind, self.up) not in schema.HELD_BY_KIND:
            raise InputError('a grid lies in xy with z up; remove up = "y", or use kind = "space"')
        self.units = parse(schema.Units, units or {}, "units")
        self.materials: dict[str, schema.Material] = {}
        self.sections: dict[str, schema.Section] = {}
        self.nodes: dict[str, tuple[float, float, float]] = {}
        self.members: dict[str, schema.Member] = {}
        self.supports: dict[str, schema.Support] = {}
        self.springs: dict[str, schema.Spring] = {}
        self.loads: list[schema.Load] = []
        self.combinations: dict[str, dict[str, float]] = {}
        self.masses: dict[str, schema.Mass] = {}
        self.damping: schema.Damping | None = None
        self.plane_by_guess = False  # as another program's model seemed to be, when it was taken over
        self.loads_as_mass: list[str] = []  # the cases whose loads that program takes for mass

    @property
    def title(self) -> str:
        return self._heading.title

    @property
    def kind(self) -> str:
        return self._heading.kind

    @property
    def axial(self) -> str:
        return self._heading.axial or "rigid"

    @property
    def shear(self) -> bool:
        return self._heading.shear

    @property
    def up(self) -> str:
        return self._heading.up

    @property
    def signs(self) -> str:
        return self._heading.signs or "sagging-negative"

    @property
    def states_axial(self) -> bool:
        """Whether the user chose `axial`, and did not just leave it out."""
        return self._heading.axial is not None

    def add_material(self, name: Name, **properties: float) -> None:
        """Add a material: `E`, `G` or `nu`, and optionally `alpha`, `unit_weight` and `density`."""
        _put(self.materials, "material", name, schema.Material, properties)

    def add_section(self, name: Name, **properties: float | str) -> None:
        """Add a section: `A`, `Iy`, `Iz`, `J`, `Ay` and `Az`; a `shape` and its sizes; or a `catalogue` name.

        One that has only rigidities, `EA`, `EI`, `EIz` and `GJ`, needs no material.
        """
        _put(self.sections, "section", name, schema.Section, properties)

    def add_node(self, name: Name, x: float, y: float | None = None, z: float | None = None) -> None:
        """Add a node. Two coordinates will do in a plane frame or a grid."""
        self._add_node(name, [coordinate for coordinate in (x, y, z) if coordinate is not None])

    def add_member(self, name: Name, start: Name, end: Name, section: Name | None = None, **options: Any) -> None:
        """Add a member. The options are its other keys in the frame file, such as `type` or `releases`."""
        _put(self.members, "member", name, schema.Member, {"nodes": (start, end), "section": section, **options})

    def add_support(
        self, node: Name, hold: str | Sequence[str] = "fixed", *, angle: float = 0.0, tilt: float = 0.0
    ) -> None:
        """Hold a node: "fixed", "pinned", "roller" or a list of directions.

        Its axes are turned `angle` degrees about z, and then its x axis rises by `tilt` degrees.
        """
        self._add_support(node, {"hold": hold, "angle": angle, "tilt": tilt})

    def add_spring(self, node: Name, **stiffness: Any) -> None:
        """Tie a node to the ground by springs `ux` to `rz`, with `angle`, `tilt` and `one_way` if need be."""
        _put(self.springs, "spring", node, schema.Spring, stiffness)

    def add_mass(self, node: Name, mass: float | None = None, **by_direction: float) -> None:
        """Put a `mass` on a node in all three translations, or by direction, `ux` to `rz`, which outranks that."""
        everywhere = {}
        if mass is not None:
            checked = parse(schema.PointMass, {"mass": mass}, f"mass {node!r}").mass
            everywhere = dict.fromkeys(schema.DIRECTIONS[:3], checked)
        _put(self.masses, "mass", node, schema.Mass, everywhere | by_direction)

    def set_damping(self, ratio: float, frequencies: Sequence[float]) -> None:
        """Give the frame Rayleigh damping, with this `ratio` of critical at two `frequencies` in Hz."""
        self.damping = parse(schema.Damping, {"ratio": ratio, "frequencies": frequencies}, "damping")

    def add_load(self, **load: Any) -> None:
        """Add a load with the keys of a `[[loads]]` entry; `from` is spelt `from_`."""
        self._add_load({key.removesuffix("_"): value for key, value in load.items()})

    def add_combination(self, name: Name, factors: Mapping[Name, float]) -> None:
        """Add a combination of load cases, each with its factor."""
        name = _unused(self.combinations, "combination", name)
        part = f"combination {name!r}"
        if not isinstance(factors, Mapping) or not factors:
            raise InputError(f"{part}: give its cases and their factors, such as {{ default = 1.35, wind = 1.5 }}")
        for case in (case for case, factor in factors.items() if isinstance(factor, Mapping)):
            raise InputError(f"{part}: {case!r} is a table, not a factor; put a name with a dot in it in quotes")
        self.combinations[name] = {
            as_name(case, part): parse(schema.Factor, {"factor": factor}, f"{part}, case {case!r}").factor
            for case, factor in factors.items()
        }

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> "Frame":
        """The frame that a dictionary with the frame file's structure describes."""
        try:
            return cls._from_dict(data)
        except InputError:
            refuse_misplaced_key(data)
            raise

    @classmethod
    def _from_dict(cls, data: Mapping[str, Any]) -> "Frame":
        document = parse(schema.Document, data, "the top level")
        check_count(len(document.members), "members")
        check_count(len(document.nodes), "nodes")
        check_count(len(document.loads), "loads", MAX_LOADS)
        frame = cls(**{key: getattr(document, key) for key in (*schema.SETTINGS, "units")})
        for table, what, kind, entries in (
            (frame.materials, "material", schema.Material, document.materials),
            (frame.sections, "section", schema.Section, document.sections),
            (frame.springs, "spring", schema.Spring, document.springs),
        ):
            for name, entry in entries.items():
                _put(table, what, name, kind, entry)
        for name, entry in document.members.items():
            is_short = isinstance(entry, list | tuple)
            _put(frame.members, "member", name, schema.Member, {"nodes": entry} if is_short else entry)
        for name, position in document.nodes.items():
            frame._add_node(name, position)
        for name, hold in document.supports.items():
            frame._add_support(name, hold if isinstance(hold, dict) else {"hold": hold})
        for load in document.loads:
            frame._add_load(load)
        for name, factors in document.combinations.items():
            frame.add_combination(name, factors)
        for name, mass in document.masses.items():
            if isinstance(mass, Mapping):
                _put(frame.masses, "mass", name, schema.Mass, mass)
            else:
                frame.add_mass(name, mass)
        if document.damping:
            frame.damping = parse(schema.Damping, document.damping, "damping")
        return frame

    def to_dict(self) -> dict[str, Any]:
        """A new dictionary with the frame file's structure."""
        data = {
            "title": self.title,
            "kind": self.kind,
            "axial": self.axial,
            "shear": self.shear,
            "up": self.up if self.up != "z" else None,
            "signs": self._heading.signs,
            "units": self.units,
            "materials": self.materials,
            "sections": self.sections,
            "nodes": self.nodes,
            "members": self.members,
            "supports": {name: each if each.angle or each.tilt else each.hold for name, each in self.supports.items()},
            "springs": self.springs,
            "loads": self.loads,
            "combinations": self.combinations,
            "masses": {name: _briefly(mass) for name, mass in self.masses.items()},
            "damping": self.damping,
        }
        return {key: value for key, value in json.loads(msgspec.json.encode(data)).items() if value}

    def __repr__(self) -> str:
        return f"<Frame {self.title!r}: {self.kind}, {len(self.nodes)} nodes, {len(self.members)} members>"

    def tables(self) -> list[Table]:
        return describe(self.to_dict(), self.units)

    def _add_node(self, name: Name, position: Any) -> None:
        name = _unused(self.nodes, "node", name)
        part = f"node {name!r}"
        self.nodes[name] = self.point_in_space(parse(schema.Node, {"position": position}, part).position, part)

    def point_in_space(self, point: tuple[float, ...], part: str) -> tuple[float, float, float]:
        """A point or a vector, which may leave out the coordinate across a flat frame."""
        if len(point) == 3:
            return point[0], point[1], point[2]
        if self.kind == "space":
            raise InputError(f'{part}: give three coordinates, [x, y, z], or write kind = "plane" or "grid" for two')
        return (point[0], 0.0, point[1]) if (self.kind, self.up) == ("plane", "z") else (point[0], point[1], 0.0)

    def section_of(self, member: str) -> str:
        """The name of a member's section, which it may leave out where the frame has just one."""
        if (section := self.members[member].section) is not None:
            return section
        if len(self.sections) != 1:
            raise InputError(
                f"member {member!r}: name its section; that may be left out only where there is exactly one"
            )
        return next(iter(self.sections))

    @property
    def has_real_units(self) -> bool:
        """Not so where stiffnesses are multiples of a symbol, as with E = 1 or EI = 1, 2 and 3 in a textbook."""
        bending = [section.EI or section.EIy or section.EIz or 0 for section in self.sections.values()]
        return any(material.E != 1 for material in self.materials.values()) or max(bending, default=0) > FEW_TIMES

    def _add_support(self, node: Name, entry: Any) -> None:
        node = _unused(self.supports, "support", node)
        support = parse(schema.Support, entry, f"support {node!r}")
        if support.hold == "roller":
            support = msgspec.structs.replace(support, hold=(f"u{self.up}",))
        self.supports[node] = support

    def _add_load(self, load: Any) -> None:
        target = [f" on {key} {load[key]!r}" for key in ("node", "member") if isinstance(load, dict) and key in load]
        self.loads.append(parse(schema.Load, load, f"load {len(self.loads) + 1}{''.join(target[:1])}"))


def check_count(count: int, what: str, most: int = MAX_MEMBERS) -> None:
    """Refuse a frame far larger than any that could be solved."""
    if count > most:
        raise InputError(f"{count:,} {what} are more than the limit of {most:,}; split the model")


def _briefly(mass: schema.Mass) -> schema.Mass | float:
    return mass.ux if mass == schema.Mass(mass.ux, mass.ux, mass.ux) else mass


def _unused(table: Mapping[str, Any], what: str, name: Name) -> str:
    name = as_name(name, f"a {what}")
    if name in table:
        raise InputError(f"{what} {name!r} is defined twice; remove or rename one")
    return name


def _put(table: dict[str, Any], what: str, name: Name, kind: type[schema.Entry], entry: Any) -> None:
    name = _unused(table, what, name)
    table[name] = parse(kind, entry, f"{what} {name!r}")
