"""A Pynite model as a frame. Pynite itself is never imported."""

from contextlib import AbstractContextManager, nullcontext, suppress
from typing import Any

import numpy as np
from msgspec.structs import replace

from analog.formats.pynite.loads import FREEDOMS, add_loads, cases_with_mass, line_of_action, name_of
from analog.formats.splitting import along_and_aside, inner_nodes, split_members, unused
from analog.frame.model.frame import Frame
from analog.frame.model.schema import DIRECTIONS, HUGE, Releases
from analog.frame.structure.masses import warn_of_loads_as_mass
from analog.numerics.geometry import SAME_DIRECTION, chord_axes
from analog.support.arguments import check_range
from analog.support.errors import InputError, listing, warn

NOT_FRAMES = ("plates", "quads", "meshes", "shear_walls", "mats")
ON_MEMBER = 1e-12  # of one more than its length: Pynite joins a member to no node that is further from it


def from_pynite(model: Any, *, gravity: float = 1.0) -> Frame:
    """The frame that a Pynite `FEModel3D` describes, in the same global axes, with up = "y" and axial = "elastic".

    A model that lies and is loaded in the xy plane becomes a plane frame. A member that passes through nodes is split
    there, and its parts take Pynite's names for them. Each combination keeps its name. A spring between nodes becomes
    a truss bar, and so does a member that acts one way only. Plates are refused by name.

    A material's density is its `rho` over `gravity`, as in Pynite's `analyze_modal`: give g if `rho` is a weight.
    """
    check_range(gravity, 1 / HUGE, HUGE, "gravity")
    if not all(hasattr(model, table) for table in ("nodes", "members", "load_combos")):
        raise InputError(f"from_pynite takes a Pynite FEModel3D, not {type(model).__name__}")
    for table in NOT_FRAMES:
        if parts := getattr(model, table, None):
            raise InputError(f"the Pynite model has {table} ({listing(parts)}), which a frame cannot hold; remove them")
    members = _members(model)
    frame = Frame(kind="plane" if _is_plane(model, members) else "space", axial="elastic", up="y")
    frame.plane_by_guess = frame.kind == "plane"
    _add_materials(frame, model, members, gravity)
    _add_sections(frame, model, members)
    for name, node in model.nodes.items():
        _add_node(frame, name_of(name), node)
    for name, member in members.items():
        _add_member(frame, name, member)
    add_loads(frame, model, members)
    _split(frame, members)
    for name, spring in model.springs.items():
        _add_spring(frame, name_of(name), spring)
    frame.loads_as_mass = cases_with_mass(model, members.values())
    if getattr(model, "solution", None) == "Modal":  # it is meant for vibration, and a saved frame would not know
        warn_of_loads_as_mass(frame)
    return frame


def _members(model: Any) -> dict[str, Any]:
    """By name, those that have a length."""
    members = {name_of(name): member for name, member in model.members.items()}
    if len(members) < len(model.members):
        twice = [name for name in model.members if members[name_of(name)] is not model.members[name]]
        raise InputError(f"two Pynite members are named {name_of(twice[0])!r}, once that is read as text; rename one")
    if empty := [name for name, member in members.items() if not member.L()]:
        warn(f"Pynite member {listing(empty)} has no length, and is left out, as in Pynite")
    return {name: member for name, member in members.items() if member.L()}


def _split(frame: Frame, members: dict[str, Any]) -> None:
    """Split the members at their inner nodes, and give each part the releases that it needs."""
    inner = inner_nodes(frame)
    if missed := [name for name, nodes in inner.items() if _passes_by(frame, name, nodes)]:
        warn(
            f"Pynite member {listing(missed)} misses a node by round-off; it is joined to that node here, but not in"
            " Pynite, so the results differ; give the node more digits"
        )
    parts = split_members(frame, inner, lambda name, number: name + chr(ord("a") + number))
    bending = []
    for name, member in members.items():
        for part in parts.get(name, [name]):
            if _acts(member) == "both":
                frame.members[part] = replace(
                    frame.members[part], releases=_releases(frame, part, member.section, member.material.G)
                )
            elif name in parts or not _is_pinned(member):
                bending.append(part)
    if bending:
        warn(f"Pynite member {listing(bending)} acts one way only, and so becomes a truss bar, which does not bend")


def _passes_by(frame: Frame, name: str, nodes: list[str]) -> bool:
    """Whether Pynite takes one of the member's inner nodes to lie beside it."""
    start, end, *inner = np.array([frame.nodes[node] for node in (*frame.members[name].nodes, *nodes)])
    gaps = np.linalg.norm(along_and_aside(np.array(inner), start, end)[1], axis=1)
    return bool(gaps.max() > ON_MEMBER * (1 + np.linalg.norm(end - start)))


def _is_plane(model: Any, members: dict[str, Any]) -> bool:
    """Whether the model lies in xy, with nothing to move it out of there."""
    nodes = model.nodes.values()
    if len({node.Z for node in nodes}) != 1 or any(_roll(member) % 90 for member in members.values()):
        return False
    if any(getattr(node, f"Enforced{freedom}") for node in nodes for freedom in ("DZ", "RX", "RY")):
        return False
    acting = [(way, None) for node in nodes for way, value, _ in node.NodeLoads if value]
    for member in members.values():
        ways = {load[0] for load in member.PtLoads if load[1]} | {
            load[0] for load in member.DistLoads if any(load[1:3])
        }
        acting += [(way, member) for way in ways]
    return all((abs(line_of_action(way, member)[2]) > 0.5) == (way[0] == "M") for way, member in acting)


def _add_materials(frame: Frame, model: Any, members: dict[str, Any], gravity: float) -> None:
    """A self-weight load shows what a material weighs. With that, vibration can warn of a weight taken for a mass."""
    weights = {
        member.material.name: abs(load[1]) / member.section.A
        for member in members.values()
        for load in member.DistLoads
        if any(load[6:]) and member.section.A
    }
    used = {member.material.name for member in members.values()}
    for name, material in model.materials.items():
        given = {"density": (material.rho or 0.0) / gravity, "unit_weight": weights.get(name, 0.0)}
        usable = {key: value for key, value in given.items() if 1 / HUGE <= value <= HUGE}
        with _forgiving(name not in used):
            frame.add_material(name_of(name), E=material.E, G=material.G or material.E, **usable)


def _add_sections(frame: Frame, model: Any, members: dict[str, Any]) -> None:
    used = {member.section.name for member in members.values()}
    for name, section in model.sections.items():
        given = {key: getattr(section, key) or 0.0 for key in ("A", "Iy", "Iz", "J")}
        stand_in = max(given["Iy"], given["Iz"]) or given["A"] ** 2 / 12  # for a zero, which releases take out again
        with _forgiving(name not in used):
            frame.add_section(name_of(name), A=given.pop("A"), **{key: given[key] or stand_in for key in given})


def _forgiving(is_unused: bool) -> AbstractContextManager[None]:
    """An entry that no member uses is left out if a frame cannot hold it."""
    return suppress(InputError) if is_unused else nullcontext()


def _add_node(frame: Frame, name: str, node: Any) -> None:
    frame.add_node(name, node.X, node.Y, node.Z)
    enforced = {key: getattr(node, f"Enforced{freedom}") for key, freedom in FREEDOMS.items()}
    supported = {key: getattr(node, f"support_{freedom}") for key, freedom in FREEDOMS.items()}
    if held := [key for key in FREEDOMS if supported[key] or enforced[key] is not None]:
        frame.add_support(name, held)
    springs = {key: getattr(node, f"spring_{freedom}") for key, freedom in FREEDOMS.items()}
    if rates := {key: rate for key, (rate, _, _) in springs.items() if rate}:
        pushes = [
            {"+": "-", "-": "+"}[springs[key][1]] + key for key in rates if springs[key][1]
        ]  # against the movement
        frame.add_spring(name, **rates, one_way=pushes)


def _add_member(frame: Frame, name: str, member: Any) -> None:
    options: dict[str, Any] = {"material": name_of(member.material.name), "roll": _roll(member)}
    if _acts(member) == "both":
        released = [np.array(DIRECTIONS)[flags].tolist() for flags in np.reshape(member.Releases, (2, 6)).astype(bool)]
        options["releases"] = dict(zip(("start", "end"), released, strict=True))
    else:
        options |= {"type": "truss", "acts": _acts(member)}
    frame.add_member(name, *_ends(member), name_of(member.section.name), **options)


def _add_spring(frame: Frame, name: str, spring: Any) -> None:
    """A truss bar of unit area, whose E makes EA/l the spring's rate."""
    if not spring.L():
        raise InputError(f"Pynite spring {name!r} has no length, and so no direction; move its nodes apart")
    if spring.ks:
        material, section, bar = (
            unused(name, taken, "spring") for taken in (frame.materials, frame.sections, frame.members)
        )
        frame.add_material(material, E=spring.ks * spring.L())
        frame.add_section(section, A=1.0)
        frame.add_member(bar, *_ends(spring), section, material=material, type="truss", acts=_acts(spring))


def _ends(part: Any) -> tuple[str, str]:
    return name_of(part.i_node.name), name_of(part.j_node.name)


def _acts(part: Any) -> str:
    return "tension" if part.tension_only else "compression" if part.comp_only else "both"


def _is_pinned(member: Any) -> bool:
    return all(member.Releases[k] for k in (4, 5, 10, 11))


def _releases(frame: Frame, name: str, section: Any, G: float) -> Releases | None:
    """Its own, and those that stand for a rigidity of zero; none at an end where a plane frame would feel none."""
    member = frame.members[name]
    own = member.releases or Releases()
    released = np.array([[key in end for key in DIRECTIONS] for end in (own.start, own.end)])
    released[:, 4:] |= [not section.Iy, not section.Iz]
    released[0, 3] |= not (section.J and G) and not released[1, 3]
    if frame.kind == "plane":
        in_plane = ("ux", "uy", "rz") if member.roll % 180 == 0 else ("ux", "uz", "ry")
        released &= released[:, np.isin(DIRECTIONS, in_plane)].any(axis=1, keepdims=True)
    return Releases(*(tuple(np.array(DIRECTIONS)[flags].tolist()) for flags in released)) if released.any() else None


def _roll(member: Any) -> float:
    """The roll, in degrees, that turns our local axes into Pynite's, which take y to be up."""
    x, y, _ = np.asarray(member.T())[:3, :3]
    _, our_y, our_z = chord_axes(np.where(np.abs(x) < SAME_DIRECTION / 10, 0.0, x)[None], np.zeros(1))[0]
    return round(float(np.degrees(np.arctan2(y @ our_z, y @ our_y))), 11)
