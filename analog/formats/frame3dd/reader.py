"""Frame3DD's .3dd or .csv input as a frame's dictionary. Its local axes and its roll are the same as ours."""

import math
from typing import Any

from analog.formats.frame3dd.cases import EXPANSION, Cases, Span
from analog.formats.frame3dd.layouts import read_either_layout
from analog.formats.frame3dd.masses import is_mass, masses_table
from analog.formats.frame3dd.numbers import Numbers
from analog.formats.frame3dd.radii import add_offsets, shared_with_arms
from analog.frame.model.frame import MAX_MEMBERS
from analog.frame.model.schema import DIRECTIONS, HUGE
from analog.support.errors import InputError, listing, warn

MEMBER_VALUES = 13
SECTION_KEYS = ("A", "Ay", "Az", "J", "Iy", "Iz")


def parse_3dd(text: str, source: str, *, spreadsheet: bool = False) -> dict[str, Any]:
    """The linear frame. Whatever else the file asks for is named in a warning."""
    numbers = Numbers(text, spreadsheet)
    if spreadsheet:
        _check_is_model(numbers)
    reader = _Reader(numbers)
    frame = reader.read()
    for warning in reader.warnings:
        warn(f"{source}: {warning}")
    return {"title": numbers.title, "axial": "elastic", **frame}


def _check_is_model(numbers: Numbers) -> None:
    """Any table may be saved as .csv, but only a model opens with a count that is alone in its row."""
    words = numbers.peek(MEMBER_VALUES)
    row = [word.value for word in words if word.line == words[0].line]
    if not row or row[0] is None or any(value is not None for value in row[1:]):
        raise InputError(
            f"line {words[0].line if words else 1}: this .csv is not a Frame3DD model, which has one title row and then"
            " the count of nodes alone in a row; start any other row above the count with #. A kit's measurement sheet"
            " goes to the readings command, and a table of nodes or members belongs in a .toml frame file"
        )


def _up(nodes: dict[str, list[float]], loads: list[dict[str, Any]]) -> str:
    """y where gravity says so, or where the model lies in xy and nothing pushes it along z."""
    gravity = {key for load in loads if "member" in load and "axes" not in load for key in load if load[key]}
    flat = len({z for _, _, z in nodes.values()}) == 1 and not any(load.get("fz") or load.get("qz") for load in loads)
    return "y" if flat or ("qy" in gravity and "qz" not in gravity) else "z"


def _section(values: tuple[float, ...]) -> dict[str, float]:
    """Files with shear off often have zeros for their shear areas."""
    given = zip(SECTION_KEYS, values, strict=True)
    return {key: value for key, value in given if key not in ("Ay", "Az") or 1 / HUGE <= value <= HUGE}


class _Reader:
    def __init__(self, numbers: Numbers) -> None:
        self.numbers = numbers
        self.warnings = list[str]()
        self.nodes: dict[str, list[float]] = {}
        self.members: dict[str, dict[str, Any]] = {}
        self._radii: dict[str, float] = {}
        self._shear = False
        self._spans: dict[str, Span] = {}
        self._materials: dict[tuple[float, ...], str] = {}
        self._sections: dict[tuple[float, ...], str] = {}

    def read(self) -> dict[str, Any]:
        self._read_nodes()
        supports = self._read_supports()
        self._read_members_and_flags()
        cases = read_either_layout(self.numbers, lambda numbers: Cases(numbers, len(self.nodes), self._spans))
        self._add_offsets()
        self.warnings += cases.warnings + cases.extra_masses.warnings
        per_length = {name: span.mass_per_length for name, span in self._spans.items()}
        heated = {"alpha": EXPANSION} if any("temperature" in load for load in cases.loads) else {}
        return {
            "shear": self._shear,
            "up": _up(self.nodes, cases.loads),
            "materials": {name: self._material(name, *values) | heated for values, name in self._materials.items()},
            "sections": {name: _section(values) for values, name in self._sections.items()},
            "nodes": self.nodes,
            "members": self.members,
            "supports": {node: held for node, held in supports.items() if held},
            "loads": shared_with_arms(cases.loads, self.members, self.nodes),
            "masses": masses_table(cases.extra_masses, self.members, per_length),
        }

    def _material(self, name: str, E: float, G: float, density: float) -> dict[str, float]:
        if not is_mass(density):
            self.warnings.append(f"material {name!r} has a density of {density:g}, which gives it weight but no mass")
        return {"E": E, "G": G} | ({"density": density} if density and is_mass(density) else {})

    def _read_nodes(self) -> None:
        for name in self.numbers.rows("nodes", None, MAX_MEMBERS):
            *self.nodes[self._new(name, self.nodes, "node")], radius = self.numbers.take(4, f"node {name}")
            self._radii[name] = abs(radius)

    def _add_offsets(self) -> None:
        if any(self._radii.values()):
            self.warnings.append(
                "node radii become rigid offsets; Frame3DD only shortens the members, so its own results will differ"
            )
        if too_short := add_offsets(self.members, self.nodes, self._radii):
            self.warnings.append(
                f"the radii take up all of member {listing(too_short)}, so it runs from centre to centre; check them"
            )

    def _read_supports(self) -> dict[str, list[str]]:
        supports: dict[str, list[str]] = {}
        for name in self.numbers.rows("supports", len(self.nodes)):
            flags = zip(DIRECTIONS, self.numbers.take(6, f"support {name}"), strict=True)
            held = [
                key for key, flag in flags if self.numbers.as_whole(flag, 0, 1, f"the {key} flag of support {name}")
            ]
            supports[self._new(name, supports, "support")] = held
        return supports

    def _read_members_and_flags(self) -> None:
        """Rows with no density put these out of step, so an error here names that as the likely cause."""
        lines = [word.line for word in self.numbers.peek(1 + MEMBER_VALUES)[1:]]
        try:
            self._read_members()
            self._read_flags()
        except InputError as error:
            if lines and lines.count(lines[0]) == MEMBER_VALUES - 1:
                raise InputError(
                    f"{error}. The member on line {lines[0]} has {MEMBER_VALUES - 1} values, not {MEMBER_VALUES}; in a"
                    " file from before 2010, add a density to each member and a gravity of 0 0 0 to each load case"
                ) from None
            raise

    def _read_members(self) -> None:
        for name in self.numbers.rows("members", None, MAX_MEMBERS):
            ends = [str(self.numbers.whole(1, len(self.nodes), f"a node of member {name}")) for _ in range(2)]
            A, Ay, Az, J, Iy, Iz, E, G, roll, density = self.numbers.take(10, f"member {name}")
            section = self._sections.setdefault((A, Ay, Az, J, Iy, Iz), f"of-member-{name}")
            material = self._materials.setdefault((E, G, density), f"of-member-{name}")
            entry = {"nodes": ends, "section": section, "material": material, "roll": roll}
            self.members[self._new(name, self.members, "member")] = entry
            self._spans[name] = Span(math.dist(*(self.nodes[node] for node in ends)), density * A)

    def _read_flags(self) -> None:
        self._shear = bool(self.numbers.whole(0, 1, "the shear flag"))
        lacking = {name for values, name in self._sections.items() if len(_section(values)) < len(SECTION_KEYS)}
        if self._shear and lacking:
            members = listing([name for name, member in self.members.items() if member["section"] in lacking])
            self.warnings.append(f"member {members} has a shear area of zero, so it does not shear that way; give one")
        if self.numbers.whole(0, 1, "the geometric stiffness flag"):
            self.warnings.append("the geometric stiffness flag is not followed; see solve --second-order")

    def _new(self, name: str, table: dict[str, Any], what: str) -> str:
        if name in table:
            self.numbers.fail(f"{what} {name} is given twice; renumber or remove one")
        return name
