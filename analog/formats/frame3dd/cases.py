"""What follows a Frame3DD file's plot settings: the load cases, and then what vibration needs."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from analog.formats.frame3dd.masses import ExtraMasses, read_extra_masses
from analog.formats.frame3dd.numbers import Numbers
from analog.frame.loads.load_types import MAX_COLUMNS
from analog.frame.model.schema import DIRECTIONS, FORCES, INTENSITIES

EXPANSION = 1e-5  # the format gives alpha with each load, so materials get this one and temperatures are scaled
ROUNDED_LENGTH = 1e-5  # a distance this far past a member's end is its length, written with few digits


class Span(NamedTuple):
    """What loads need to know of a member."""

    length: float
    mass_per_length: float


class Cases:
    """One reading of the load cases. It changes nothing but its own stream, so both layouts can be tried."""

    def __init__(self, numbers: Numbers, node_count: int, spans: dict[str, Span]) -> None:
        self.numbers = numbers
        self._node_count = node_count
        self._spans = spans
        self.loads: list[dict[str, Any]] = []
        self.warnings: list[str] = []
        self.extra_masses = ExtraMasses({}, {}, [])
        self.ends_well = False

    def read(self, plot_settings: int) -> None:
        """Skip that many plot settings, and fill `loads`, `extra_masses`, `warnings` and `ends_well`."""
        for _ in range(plot_settings):
            self.numbers.take(1, "the plotting settings")
        for case in range(1, self.numbers.whole(1, MAX_COLUMNS, "the count of load cases") + 1):
            self.loads += [{"case": str(case), **load} for load in self._read_case(case)]
        self._read_modes()

    def _read_modes(self) -> None:
        """The count may be left out, and a count of 0 may still be followed by the method and the kind of mass."""
        rest = [word.value for word in self.numbers.peek(3)]
        self.ends_well = rest in ([], [0]) or (len(rest) == 3 and rest[1] in (1, 2) and rest[2] in (0, 1))
        if rest:
            wanted = self.numbers.take(1, "the count of modes")[0] > 0
            self.extra_masses = read_extra_masses(self.numbers, self._node_count, len(self._spans), wanted)

    def _read_case(self, case: int) -> list[dict[str, Any]]:
        numbers = self.numbers
        part = f"in load case {case}"
        loads: list[dict[str, Any]] = []
        if any(gravity := numbers.take(3, f"the gravity {part}")):
            loads += [
                {"member": name, **_given(INTENSITIES, [span.mass_per_length * g for g in gravity])}
                for name, span in self._spans.items()
            ]
        loads += self._read_nodal(f"nodal loads {part}", FORCES)
        loads += [{"axes": "local", **load} for load in self._read_member_loads(part)]
        loads += self._read_nodal(f"settlements {part}", DIRECTIONS)
        return loads or [{"node": "1", "fx": 0.0}]  # which keeps an empty case's name

    def _read_nodal(self, what: str, keys: tuple[str, ...]) -> list[dict[str, Any]]:
        rows: dict[str, list[float]] = {}
        for node in self.numbers.rows(what, self._node_count):
            if node in rows:
                twice = f"line {self.numbers.line}: node {node} is twice among the {what}"
                self.warnings.append(f"{twice}; as in Frame3DD, the later row counts")
            rows[node] = self.numbers.take(6, f"the {what}")
        return [{"node": node, **_given(keys, values)} for node, values in rows.items()]

    def _read_member_loads(self, part: str) -> Iterator[dict[str, Any]]:
        numbers = self.numbers
        count = len(self._spans)
        for member in numbers.rows(f"uniform loads {part}", count):
            yield {"member": member, **_given(INTENSITIES, numbers.take(3, f"a uniform load {part}"))}
        for member in numbers.rows(f"trapezoidal loads {part}", count):
            for key in INTENSITIES[:3]:
                start, stop, *values = numbers.take(4, f"a trapezoidal load {part}")
                if start != stop and any(values):
                    yield {"member": member, key: values, "from": start, "to": self._on(member, stop)}
        for member in numbers.rows(f"point loads {part}", count):
            *forces, at = numbers.take(4, f"a point load {part}")
            yield {"member": member, "at": self._on(member, at), **_given(FORCES, forces)}
        for member in numbers.rows(f"temperature loads {part}", count):
            alpha, depth_y, depth_z, *faces = numbers.take(7, f"a temperature load {part}")
            if min(depth_y, depth_z) <= 0:
                numbers.fail(f"a temperature load {part} has a section depth that is not positive; correct it")
            y_plus, y_minus, z_plus, z_minus = (face * alpha / EXPANSION for face in faces)
            gradients = {"gradient_y": (y_plus - y_minus) / depth_y, "gradient_z": (z_plus - z_minus) / depth_z}
            yield {"member": member, "temperature": (y_plus + y_minus + z_plus + z_minus) / 4, **gradients}

    def _on(self, member: str, distance: float) -> float:
        length = self._spans[member].length
        return length if length < distance <= length * (1 + ROUNDED_LENGTH) else distance


def _given(keys: tuple[str, ...], values: list[float]) -> dict[str, float]:
    """The values that are not zero, or else the first."""
    return {key: value for key, value in zip(keys, values, strict=False) if value} or {keys[0]: 0.0}
