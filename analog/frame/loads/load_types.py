"""Each type of load: its entries are checked against the structure, and gathered into a `Loading`.

A new type gets its keys in `Load`, in model/schema.py, and is then listed in `VALUES_BY_TARGET` here.
"""

from typing import Any

import msgspec
import numpy as np

from analog.frame.loads.loading import Loading
from analog.frame.loads.projection import projected
from analog.frame.members.bar import Bar
from analog.frame.members.span_loads import SpanLoads
from analog.frame.model import schema
from analog.frame.model.frame import Frame, check_count
from analog.frame.model.parsing import as_name
from analog.frame.structure.restraints import mask
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array, largest
from analog.numerics.geometry import SAME_DIRECTION, SAME_PLACE, turned_axes
from analog.support.errors import InputError, listing, look_up

MAX_COLUMNS = 1000
VALUES_BY_TARGET = {
    "node": {*schema.FORCES, *schema.DIRECTIONS},
    "member": {*schema.FORCES, *schema.INTENSITIES, *schema.THERMAL},
    "self_weight": {"self_weight"},
}
PLACEMENT = {
    "at": schema.FORCES,
    "from": schema.INTENSITIES,
    "to": schema.INTENSITIES,
    "projected": schema.INTENSITIES[:3],
}
KEYS_BY_TARGET = {
    target: {target, "case", "axes", *values, *(PLACEMENT if target == "member" else ())}
    for target, values in VALUES_BY_TARGET.items()
}


def assemble_loads(frame: Frame, structure: Structure) -> Loading:
    """The frame's loads, or an error for the first that is wrong."""
    names = [as_name(load.case, "a load's case") for load in frame.loads]
    cases = {name: number for number, name in enumerate(dict.fromkeys(names or ["default"]))}
    check_count(len(cases) + len(frame.combinations), "cases and combinations", MAX_COLUMNS)
    gathered = _Assembler(frame, structure, len(cases))
    for number, (load, case) in enumerate(zip(frame.loads, names, strict=True), start=1):
        gathered.add(load, cases[case], f"load {number}")
    factors = _factors(frame, cases)
    by_column = (array @ factors for array in (gathered.nodal, gathered.settlements, gathered.strains))
    nodal, settlements, strains = by_column
    columns, enveloped = [*cases, *frame.combinations], list(frame.combinations or cases)
    return Loading(columns, list(cases), enveloped, factors, nodal, settlements, strains, gathered.spans())


def _factors(frame: Frame, cases: dict[str, int]) -> Array:
    factors = np.eye(len(cases), len(cases) + len(frame.combinations))
    for column, (name, combination) in enumerate(frame.combinations.items(), start=len(cases)):
        if name in cases:
            raise InputError(f"combination {name!r} has the name of a load case; rename one")
        for case, factor in combination.items():
            if case in frame.combinations and case not in cases:
                raise InputError(f"combination {name!r}: {case!r} is a combination too; list its load cases instead")
            factors[look_up(cases, case, "load case", f"combination {name!r}"), column] = factor
    return factors


def _target(given: dict[str, Any], part: str) -> str:
    """What the load acts on, once its keys are seen to belong together."""
    targets = [target for target in VALUES_BY_TARGET if target in given]
    if len(targets) != 1:
        raise InputError(f"{part}: give exactly one of node, member and self_weight")
    target = targets[0]
    part = f"{part} ({target} {given[target]!r})"
    if misplaced := given.keys() - KEYS_BY_TARGET[target]:
        raise InputError(
            f"{part}: {listing(sorted(misplaced))} cannot go with {target}; remove it, or load something else"
        )
    if given["axes"] == "local" and target != "member":
        raise InputError(f'{part}: axes = "local" is for loads on members; remove it')
    if given.get("projected") and given["axes"] == "local":
        raise InputError(f'{part}: a projected load is in global axes; remove projected, or axes = "local"')
    if VALUES_BY_TARGET[target].isdisjoint(given):
        raise InputError(f"{part} has no value; give a force such as fz")
    for key, values in PLACEMENT.items():
        if key in given and given.keys().isdisjoint(values):
            raise InputError(f"{part}: {key!r} goes with {' '.join(values)}; give one of those, or remove it")
    if target == "member" and "at" not in given and not given.keys().isdisjoint(schema.FORCES):
        raise InputError(f"{part}: give 'at' for a point load, or use qx qy qz for a load per length")
    return target


class _Assembler:
    """Takes load entries one at a time. The last axis of each array is the case."""

    def __init__(self, frame: Frame, structure: Structure, cases: int) -> None:
        self.frame, self.structure = frame, structure
        self.nodal, self.settlements = np.zeros((2, len(structure.nodes), 6, cases))
        self.strains = np.zeros((len(structure.bars), 12, cases))
        self._rows: list[tuple[int, int, float, float, bool, bool]] = []
        self._values: list[Any] = []

    def add(self, load: schema.Load, case: int, part: str) -> None:
        given = {"axes": load.axes} | msgspec.to_builtins(load)
        target = _target(given, part)
        if target == "self_weight":
            self._self_weight(given[target], case, part)
            return
        index = self.structure.node_index if target == "node" else self.structure.member_index
        names = [given[target]] if isinstance(given[target], str) else given[target]
        found = [look_up(index, name, target, part) for name in names]
        if len(set(found)) < len(found) or not found:
            raise InputError(f"{part}: its list of {target}s is empty or names one twice; list each {target} once")
        for number in found:
            (self._on_node if target == "node" else self._on_member)(number, given, case, part)

    def spans(self) -> SpanLoads:
        member, case, start, stop, concentrated, local = np.array(self._rows, dtype=float).reshape(-1, 6).T
        values = np.array(self._values, dtype=float).reshape(-1, 3, 6)
        return SpanLoads(member.astype(int), case.astype(int), start, stop, concentrated > 0, local > 0, values)

    def _on_node(self, node: int, given: dict[str, Any], case: int, part: str) -> None:
        name = self.structure.nodes[node]
        part = f"{part} on node {name!r}"
        forces, moved = (np.array([given.get(key, 0.0) for key in keys]) for keys in (schema.FORCES, schema.DIRECTIONS))
        self._check_in_plane(forces, None, part)
        self.nodal[node, :, case] += forces
        if moved.any():
            support = self.frame.supports.get(name, schema.Support(()))
            unheld = (moved != 0) & ~mask(support.hold)
            if unheld.any():
                key = schema.DIRECTIONS[unheld.argmax()]
                raise InputError(f"{part}: only a held direction can settle; give it a support that holds {key}")
            moved = (moved.reshape(2, 3) @ turned_axes(support.angle, support.tilt)).ravel()
            self._check_in_plane(moved, None, part)
            self.settlements[node, :, case] += moved

    def _on_member(self, member: int, given: dict[str, Any], case: int, part: str) -> None:
        bar, local = self.structure.bars[member], given["axes"] == "local"
        part = f"{part} on member {bar.name!r}"
        if "at" in given:
            at = self._distance(given["at"], "at", bar, part)
            self._span((member, case, at, at, True, local), [[given.get(key, 0.0) for key in schema.FORCES]] * 3, part)
        if not given.keys().isdisjoint(schema.INTENSITIES):
            start = self._distance(given.get("from", 0.0), "from", bar, part)
            stop = self._distance(given.get("to", bar.length), "to", bar, part)
            if start > stop + SAME_PLACE * self.structure.size:
                raise InputError(f"{part}: from = {start:g} is after to = {stop:g}; exchange them")
            intensities = (given.get(key, 0.0) for key in schema.INTENSITIES)
            profiles = [(q[0], (q[0] + q[1]) / 2, q[1]) if isinstance(q, tuple) else (q, q, q) for q in intensities]
            whole = (min(start, stop), stop, list(zip(*profiles, strict=True)))
            for start, stop, values in projected(bar, *whole) if given.get("projected") else [whole]:
                self._span((member, case, start, stop, False, local), values, part)
        if not given.keys().isdisjoint(schema.THERMAL):
            if (alpha := bar.properties.alpha) is None:
                raise InputError(f"{part}: a temperature load needs alpha in {_material_of(bar)}")
            uniform, across_y, across_z = (np.broadcast_to(given.get(key, 0.0), 2) for key in schema.THERMAL)
            strains = alpha * np.column_stack([uniform, np.zeros((2, 3)), across_z, -across_y])
            self._check_in_plane(strains, bar, part)
            self.strains[member, :, case] += strains.ravel()

    def _self_weight(self, factor: float, case: int, part: str) -> None:
        for member, bar in enumerate(self.structure.bars):
            weight, areas = bar.properties.unit_weight, bar.properties.areas
            if weight is None:
                raise InputError(f"{part}: self weight needs unit_weight in {_material_of(bar)}")
            if areas is None:
                section = self.frame.section_of(bar.name)
                raise InputError(f"{part}: self weight needs A in the sections of member {bar.name!r} ({section!r})")
            middle = (
                bar.rigidities_at(np.array([bar.length / 2]))[0, 0] / bar.properties.modulus if bar.taper else areas[0]
            )
            profile = (areas[0], middle, areas[1])
            values = np.outer(profile, -factor * weight * np.eye(6)[self.structure.up])
            self._span((member, case, 0.0, bar.length, False, False), values, part)

    def _span(self, row: tuple[int, int, float, float, bool, bool], values: Any, part: str) -> None:
        member, *_, local = row
        bar = self.structure.bars[member]
        self._check_in_plane(values, bar if local else None, part)
        moments = np.array(values)[:, 3:]
        along_the_bar = (np.eye(3) if local else bar.axes)[0]
        if bar.truss and largest(moments @ along_the_bar) > SAME_DIRECTION * largest(moments):
            raise InputError(f"{part} would twist a truss bar, which takes no torque; remove it, or the bar's type")
        self._rows.append(row)
        self._values.append(values)

    def _distance(self, distance: float, key: str, bar: Bar, part: str) -> float:
        slack = SAME_PLACE * max(self.structure.size, bar.length)
        if not -slack <= distance <= bar.length + slack:
            why = "" if bar.arms is None else ", since distances are measured between its offsets"
            raise InputError(
                f"{part}: {key} = {distance:.12g} is off the member; it must be from 0 to {bar.length:.12g}{why}"
            )
        return min(max(distance, 0.0), bar.length)

    def _check_in_plane(self, values: Any, local_to: Bar | None, part: str) -> None:
        """Refuse a load in a direction that the frame's kind holds."""
        if self.structure.kind == "space":
            return
        vectors = np.reshape(values, (-1, 2, 3))
        turned = vectors @ local_to.axes if local_to else vectors
        acting = np.abs(turned) > SAME_DIRECTION * largest(vectors, axis=-1)[..., None]
        out_of_plane = acting.reshape(-1, 6).any(axis=0) & self.structure.restraints.flat
        if out_of_plane.any():
            direction = out_of_plane.argmax()
            raise InputError(
                f"{part} acts along {schema.DIRECTIONS[direction]} ({schema.FORCES[direction]}), which"
                f' kind = "{self.structure.kind}" holds everywhere; remove it, or use kind = "space"'
            )


def _material_of(bar: Bar) -> str:
    name = bar.properties.material_name
    return f"material {name!r}" if name else f"a material; give member {bar.name!r} one"
