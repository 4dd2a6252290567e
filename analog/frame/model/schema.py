"""The entries of a frame file, with the values that each key may take."""

from typing import Annotated, Any, Literal

from msgspec import Meta, Struct, field

DIRECTIONS = ("ux", "uy", "uz", "rx", "ry", "rz")
FORCES = ("fx", "fy", "fz", "mx", "my", "mz")
INTENSITIES = ("qx", "qy", "qz", "tx", "ty", "tz")
THERMAL = ("temperature", "gradient_y", "gradient_z")
HELD_BY_KIND = {  # and by the axis that is up
    ("space", "z"): (),
    ("space", "y"): (),
    ("plane", "z"): ("uy", "rx", "rz"),
    ("plane", "y"): ("uz", "rx", "ry"),
    ("grid", "z"): ("ux", "uy", "rz"),
}
HELD_BY_SUPPORT = {"fixed": DIRECTIONS, "pinned": DIRECTIONS[:3]}
RIGIDITIES = {"EA": "A", "GJ": "J", "EI": "Iy", "EIy": "Iy", "EIz": "Iz"}  # each with the property that it stands for
SIZES = ("width", "depth", "diameter", "flange", "web", "wall")
SETTINGS = ("title", "kind", "axial", "shear", "up", "signs")  # the top level's keys that are not tables
KEYS_BY_UNIT = {
    "{length}": ("x", "y", "z", "through", "at", "from", "to", "offsets", *SIZES),
    "{length}²": ("A", "Ay", "Az"),
    "{length}⁴": ("Iy", "Iz", "J"),
    "{force}": ("Np", "EA"),
    "{force}·{length}²": ("EI", "EIy", "EIz", "GJ"),
    "{force}·{length}": ("Mpy", "Mpz"),
    "{force}/{length}²": ("E", "G", "foundation"),
    "{force}/{length}³": ("unit_weight",),
    "{force}·s²/{length}²": ("mass",),
    "{force}·s²/{length}⁴": ("density",),
}

HUGE = 1e40  # far beyond any units, yet products of several such numbers cannot overflow

Number = Annotated[float, Meta(ge=-HUGE, le=HUGE, description="a finite number")]
Positive = Annotated[float, Meta(ge=1 / HUGE, le=HUGE, description="a positive, finite number")]
NonNegative = Annotated[float, Meta(ge=0, le=HUGE, description="a finite number, zero or more")]
Poisson = Annotated[float, Meta(gt=-1, le=0.5, description="above -1 and at most 0.5")]
Text = Annotated[str, Meta(description="text in quotes")]
Name = Annotated[str, Meta(description="a name")]
Names = Annotated[str | tuple[str, ...], Meta(description="a name, or a list of names")]
Flag = Annotated[bool, Meta(description="true or false, without quotes")]
Point = Annotated[
    tuple[Number, ...],
    Meta(min_length=2, max_length=3, description="three finite numbers, [x, y, z], or two in a plane frame or a grid"),
]
# msgspec 0.23 corrupts memory on a union of a bounded number and a tuple, so `_check_bounds` sees to these.
Intensity = Annotated[float | tuple[float, float], Meta(description="a finite number, or [at from, at to]")]
Heat = Annotated[float | tuple[float, float], Meta(description="a finite number, or [at the start, at the end]")]
Offset = float | tuple[float, ...]
Directions = tuple[Literal["ux", "uy", "uz", "rx", "ry", "rz"], ...]
OneWay = Literal["+ux", "+uy", "+uz", "+rx", "+ry", "+rz", "-ux", "-uy", "-uz", "-rx", "-ry", "-rz"]
Hold = Annotated[
    Literal["fixed", "pinned", "roller"] | tuple[Literal["ux", "uy", "uz", "rx", "ry", "rz"] | OneWay, ...],
    Meta(description='"fixed", "pinned", "roller" or a list of ux uy uz rx ry rz; "+uz" or "-uz" holds one way only'),
]
Signs = Annotated[
    Literal["sagging-negative", "sagging-positive"], Meta(description='"sagging-positive" or "sagging-negative"')
]
Table = Annotated[dict[Any, Any], Meta(description="a table of named entries")]


class Entry(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    """Base of all entries: immutable, and strict about keys."""


class Units(Entry, frozen=True):
    length: Text = ""
    force: Text = ""

    def of(self, key: str) -> str:
        """The unit of a component such as ux, ry, fz, mx or qz, or of a stress; empty if the frame does not say."""
        both = self.length and self.force
        moment, intensity = both and f"{self.force}·{self.length}", both and f"{self.force}/{self.length}"
        units = {"u": self.length, "r": "rad", "f": self.force, "m": moment, "q": intensity, "t": self.force}
        return (units | {"s": intensity and f"{intensity}²"})[key[0]]

    def of_file_key(self, key: str) -> str:
        """The unit of a key of a material, section, node, member or load; empty if it has none that is known."""
        if key in (*DIRECTIONS, *FORCES, *INTENSITIES):
            return self.of(key)
        if key in ("roll", "angle", "tilt"):
            return "°"
        unit = next((unit for unit, keys in KEYS_BY_UNIT.items() if key in keys), "")
        known = self.length and (self.force or "force" not in unit)
        return unit.format(length=self.length, force=self.force) if known else ""

    def of_mass(self, direction: str) -> str:
        """The unit of a mass that moves or turns in the given direction; empty if the frame does not say."""
        return self.length and self.force and f"{self.force}·s²{'/' if direction[0] == 'u' else '·'}{self.length}"

    def labelled(self, label: str, key: str) -> str:
        """A heading, with the unit of the given component."""
        return f"{label} [{self.of(key)}]" if self.of(key) else label


class Document(Entry, frozen=True):
    """The top level of the file. Its entries are checked one by one, so that an error can name them."""

    title: Text = ""
    kind: Annotated[Literal["space", "plane", "grid"], Meta(description='"space", "plane" or "grid"')] = "space"
    axial: Annotated[Literal["rigid", "elastic"], Meta(description='"rigid" or "elastic"')] | None = None
    shear: Flag = False
    up: Annotated[Literal["z", "y"], Meta(description='"z" or "y"')] = "z"
    signs: Signs | None = None
    units: Table = {}
    materials: Table = {}
    sections: Table = {}
    nodes: Table = {}
    members: Table = {}
    supports: Table = {}
    springs: Table = {}
    loads: Annotated[list[Any], Meta(description="a list of tables, each headed [[loads]] in TOML")] = []
    combinations: Table = {}
    masses: Table = {}
    damping: Table = {}


class Material(Entry, frozen=True):
    E: Positive
    G: Positive | None = None
    nu: Poisson | None = None
    alpha: Number | None = None
    unit_weight: NonNegative | None = None
    density: NonNegative | None = None


class Section(Entry, frozen=True):
    A: Positive | None = None
    Iy: Positive | None = None
    Iz: Positive | None = None
    J: Positive | None = None
    EA: Positive | None = None
    EI: Positive | None = None
    EIy: Positive | None = None
    EIz: Positive | None = None
    GJ: Positive | None = None
    Ay: Positive | None = None
    Az: Positive | None = None
    Mpy: Positive | None = None
    Mpz: Positive | None = None
    Np: Positive | None = None
    catalogue: Annotated[str, Meta(description='a rolled section in quotes, such as "IPE 300"')] | None = None
    shape: (
        Annotated[
            Literal["rectangle", "circle", "I", "box", "tube"],
            Meta(description='"rectangle", "circle", "I", "box" or "tube"'),
        ]
        | None
    ) = None
    width: Positive | None = None
    depth: Positive | None = None
    diameter: Positive | None = None
    flange: Positive | None = None
    web: Positive | None = None
    wall: Positive | None = None


class Node(Entry, frozen=True):
    position: Point


class Releases(Entry, frozen=True):
    start: Directions = ()
    end: Directions = ()


class Offsets(Entry, frozen=True):
    start: Offset = 0.0
    end: Offset = 0.0

    def __post_init__(self) -> None:
        _check_bounds(self, ("start", "end"))
        if any(isinstance(each, tuple) and len(each) not in (2, 3) for each in (self.start, self.end)):
            raise ValueError("not a vector")


class Rates(Entry, frozen=True):
    ux: NonNegative | None = None
    uy: NonNegative | None = None
    uz: NonNegative | None = None
    rx: NonNegative | None = None
    ry: NonNegative | None = None
    rz: NonNegative | None = None


class EndSprings(Entry, frozen=True):
    start: Rates | None = None
    end: Rates | None = None


class Member(Entry, frozen=True):
    nodes: Annotated[tuple[Name, Name], Meta(description="the names of two nodes")]
    section: Name | None = None
    material: Name | None = None
    roll: Number = 0.0
    releases: (
        Annotated[Releases, Meta(description="{ start = [...], end = [...] } out of rx ry rz ux uy uz")] | None
    ) = None
    end_section: Name | None = None
    taper: (
        Annotated[Literal["solid", "lattice", "linear"], Meta(description='"solid", "lattice" or "linear"')] | None
    ) = None
    through: Point | None = None
    foundation: Positive | None = None
    type: Annotated[Literal["beam", "truss"], Meta(description='"beam" or "truss"')] = "beam"
    acts: Annotated[
        Literal["both", "tension", "compression"], Meta(description='"tension", "compression" or "both"')
    ] = "both"
    offsets: (
        Annotated[Offsets, Meta(description="{ start = ..., end = ... }, each a length or a vector [x, y, z]")] | None
    ) = None
    end_springs: (
        Annotated[EndSprings, Meta(description="such as { start = { ry = 5000 } }, with rates of zero or more")] | None
    ) = None
    mass: NonNegative = 0.0
    hinge: Annotated[Literal["start", "end", "both"], Meta(description='"start", "end" or "both"')] | None = None

    def released_at(self, end: str) -> tuple[str, ...]:
        """The local directions in which its "start" or its "end" is free. A hinge frees bending, and not torsion."""
        by_hinge = ("ry", "rz") if self.hinge in (end, "both") else ()
        return (*getattr(self.releases, end, ()), *by_hinge)


class Support(Entry, frozen=True):
    hold: Hold
    angle: Number = 0.0
    tilt: Number = 0.0


class Spring(Entry, frozen=True):
    ux: NonNegative = 0.0
    uy: NonNegative = 0.0
    uz: NonNegative = 0.0
    rx: NonNegative = 0.0
    ry: NonNegative = 0.0
    rz: NonNegative = 0.0
    angle: Number = 0.0
    tilt: Number = 0.0
    one_way: Annotated[
        tuple[OneWay, ...], Meta(description='a list of the ways in which it can push, such as ["+uz"]')
    ] = ()


class Mass(Entry, frozen=True):
    ux: NonNegative = 0.0
    uy: NonNegative = 0.0
    uz: NonNegative = 0.0
    rx: NonNegative = 0.0
    ry: NonNegative = 0.0
    rz: NonNegative = 0.0


class PointMass(Entry, frozen=True):
    mass: NonNegative


class Damping(Entry, frozen=True):
    ratio: Annotated[float, Meta(ge=0, le=1, description="a fraction of critical from 0 to 1, such as 0.05 for 5 %")]
    frequencies: Annotated[tuple[Positive, Positive], Meta(description="two positive frequencies in Hz, as [1.5, 8]")]


class Load(Entry, frozen=True):
    case: Name = "default"
    node: Names | None = None
    member: Names | None = None
    axes: Annotated[Literal["global", "local"], Meta(description='"global" or "local"')] = "global"
    at: Number | None = None
    from_: Number | None = field(default=None, name="from")
    to: Number | None = None
    fx: Number | None = None
    fy: Number | None = None
    fz: Number | None = None
    mx: Number | None = None
    my: Number | None = None
    mz: Number | None = None
    qx: Intensity | None = None
    qy: Intensity | None = None
    qz: Intensity | None = None
    tx: Intensity | None = None
    ty: Intensity | None = None
    tz: Intensity | None = None
    ux: Number | None = None
    uy: Number | None = None
    uz: Number | None = None
    rx: Number | None = None
    ry: Number | None = None
    rz: Number | None = None
    temperature: Heat | None = None
    gradient_y: Heat | None = None
    gradient_z: Heat | None = None
    self_weight: Number | None = None
    projected: Flag | None = None

    def __post_init__(self) -> None:
        _check_bounds(self, (*INTENSITIES, *THERMAL))


class Factor(Entry, frozen=True):
    factor: Number


def _check_bounds(entry: Entry, keys: tuple[str, ...]) -> None:
    for key in keys:
        given = getattr(entry, key)
        if given and not all(abs(value) <= HUGE for value in (given if isinstance(given, tuple) else (given,))):
            raise ValueError(f"out of range at `$.{key}`")
