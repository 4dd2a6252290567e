"""A Pynite model's loads and combinations as a frame's, and the loads that Pynite takes for mass."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from analog.formats.splitting import unused
from analog.frame.model.frame import Frame
from analog.frame.model.parsing import as_name
from analog.frame.model.schema import DIRECTIONS
from analog.numerics.arrays import Array
from analog.numerics.geometry import SAME_DIRECTION, SAME_PLACE
from analog.support.errors import listing, warn

FREEDOMS = dict(zip(DIRECTIONS, ("DX", "DY", "DZ", "RX", "RY", "RZ"), strict=True))
ENFORCED = "enforced displacements"  # a case of their own, since Pynite applies them in full to every combination
ROUNDED = 1e-3  # of a member's length: a line load that overruns it by less was meant to end with it

Load = dict[str, Any]  # the arguments of `Frame.add_load`


def name_of(key: object) -> str:
    """Pynite takes any key of a dictionary for a name."""
    return as_name(str(key), "the Pynite model")


def add_loads(frame: Frame, model: Any, members: dict[str, Any]) -> None:
    """Add the loads on the model's nodes and on the given members, and its combinations."""
    loads = [load for node in model.nodes.values() for load in _on_node(node)]
    loads += [load for name, member in members.items() for load in _on_member(name, member)]
    combinations = _combinations(model)
    cases = dict.fromkeys(load["case"] for load in loads if load["case"] is not None)
    renamed: dict[str | None, str] = {
        case: unused(case, {*cases, *combinations}, "case") if case in combinations else case for case in cases
    }
    if any(load["case"] is None for load in loads):
        renamed[None] = unused(ENFORCED, {*renamed.values(), *combinations}, "case")
    for load in loads:
        frame.add_load(**load | {"case": renamed[load["case"]]})
    for name, factors in combinations.items():
        in_full = [*factors.items(), (None, 1.0)]
        loaded: dict[str | int, float] = {renamed[case]: factor for case, factor in in_full if case in renamed}
        if loaded:
            frame.add_combination(name, loaded)
        else:
            frame.add_load(case=name, node=next(iter(frame.nodes)), fx=0.0)
    if off := [name for name, member in members.items() if _overruns(member)]:
        warn(f"a load on Pynite member {listing(off)} lies beyond its ends; that much of it is left out, as in Pynite")


def cases_with_mass(model: Any, members: Iterable[Any]) -> list[str]:
    """The cases with weights other than self weight, which `analyze_modal` turns into mass.

    Pynite does not keep the direction that it was given. It is taken to be that of the self weight, or else whichever
    of Y and Z bears more load.
    """
    forces = [
        (case, False, value * line_of_action(way))
        for node in model.nodes.values()
        for way, value, case in node.NodeLoads
        if way[0] == "F"
    ]
    for member in members:
        for way, value, _, case in member.PtLoads:
            if way[0] == "F":
                forces.append((case, False, value * line_of_action(way, member)))
        for way, first, last, start, stop, case, *self_weight in member.DistLoads:
            forces.append((case, any(self_weight), (first + last) / 2 * (stop - start) * line_of_action(way, member)))
    telling = [force for _, self_weight, force in forces if self_weight and force.any()]
    totals = np.abs(np.reshape(telling or [force * (0, 1, 1) for *_, force in forces], (-1, 3))).sum(axis=0)
    down = totals.argmax() if totals.any() else 1
    weighing = (
        name_of(case)
        for case, self_weight, force in forces
        if not self_weight and abs(force[down]) > SAME_DIRECTION * np.linalg.norm(force)
    )
    return list(dict.fromkeys(weighing))


def line_of_action(way: str, member: Any = None) -> Array:
    """The global unit vector of a load such as "FY", or of a member's local one such as "Fy"."""
    axes = np.eye(3) if way.isupper() else np.asarray(member.T())[:3, :3]
    return axes["xyz".index(way[1].lower())]


def _combinations(model: Any) -> dict[str, dict[str, float]]:
    """Without the empty ones in which `analyze_modal` keeps its modes. If none is left, Pynite's default."""
    own = {
        name_of(name): {name_of(case): factor for case, factor in combo.factors.items()}
        for name, combo in model.load_combos.items()
        if combo.factors or "modal" not in (combo.combo_tags or ())
    }
    return own or {"Combo 1": {"Case 1": 1.0}}


def _on_node(node: Any) -> Iterator[Load]:
    """Its enforced displacements are in no case yet."""
    name = name_of(node.name)
    if moved := {key: value for key, freedom in FREEDOMS.items() if (value := getattr(node, f"Enforced{freedom}"))}:
        yield {"case": None, "node": name, **moved}
    for way, value, case in node.NodeLoads:
        yield {"case": name_of(case), "node": name, way.lower(): value}


def _on_member(name: str, member: Any) -> Iterator[Load]:
    """As far as they lie on it."""
    length = member.L()
    for way, value, at, case in member.PtLoads:
        if _is_within(at, length, SAME_PLACE):
            yield {"case": name_of(case), "member": name, "axes": _axes(way), "at": at, way.lower(): value}
    for way, first, last, start, stop, case, *_ in member.DistLoads:
        near, far = max(start, 0.0), min(stop, length)
        if near < far or start > stop:  # the second is refused, as in any frame
            values = np.interp([near, far], [start, stop], [first, last]).tolist()
            spread = {f"q{way[1].lower()}": values, "from_": near, "to": far}
            yield {"case": name_of(case), "member": name, "axes": _axes(way), **spread}


def _overruns(member: Any) -> bool:
    points = (_is_within(load[2], member.L(), SAME_PLACE) for load in member.PtLoads)
    lines = (_is_within(end, member.L(), ROUNDED) for load in member.DistLoads for end in load[3:5])
    return not (all(points) and all(lines))


def _is_within(distance: float, length: float, slack: float) -> bool:
    return -slack <= distance / length <= 1 + slack


def _axes(way: str) -> str:
    return "global" if way.isupper() else "local"
