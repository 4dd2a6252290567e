"""Warnings for what is legal in a frame file, but probably not what was meant."""

import unicodedata

import numpy as np

from analog.frame.loads.loading import Loading
from analog.frame.members.kinds.stressed import free_planes
from analog.frame.model import schema
from analog.frame.model.frame import Frame
from analog.frame.structure.restraints import mask
from analog.frame.structure.sections import cross_section
from analog.frame.structure.structure import Structure
from analog.support.errors import listing, warn

SIMILAR = 0.02  # how far the linear sizes that A, Iy and Iz imply may differ in a solid taper
MEANT_FOR = {
    ("plane", "z"): {"uy": "uz", "rz": "ry"},
    ("plane", "y"): {"uz": "uy", "ry": "rz"},
    ("grid", "z"): {"uy": "uz"},
}


def check_loads(frame: Frame, loading: Loading) -> None:
    """Issue one warning for each kind of likely mistake, naming its cases."""
    _lookalike_cases(loading.names[: len(loading.factors)])
    _unused_cases(frame, loading)
    _upward_weight(frame)


def check_structure(frame: Frame, structure: Structure) -> None:
    """Issue one warning for each kind of likely mistake, naming its parts."""
    _dissimilar_tapers(frame)
    if frame.shear and not structure.truss.all():
        _shear_in_vain(structure)
    if frame.kind != "space":
        _restraints_for_another_plane(frame, structure)
    if frame.kind == "plane":
        _angles_out_of_the_plane(frame)


def _lookalike_cases(cases: list[str]) -> None:
    seen: dict[str, str] = {}
    for name in cases:
        other = seen.setdefault(unicodedata.normalize("NFKC", name).casefold().strip(" .\t"), name)
        if other != name:
            warn(f"load cases {other!r} and {name!r} are solved separately; if they are one case, spell them alike")


def _unused_cases(frame: Frame, loading: Loading) -> None:
    if not frame.combinations:
        return
    count = len(loading.factors)
    loaded = np.any([array.any(axis=(0, 1)) for array in (loading.nodal, loading.settlements, loading.strains)], axis=0)
    loaded[loading.spans.case[loading.spans.values.any(axis=(1, 2))]] = True
    used = {case for factors in frame.combinations.values() for case in factors}
    unused = [case for case, acts in zip(loading.names[:count], loaded, strict=False) if acts and case not in used]
    if "default" in unused:
        unused.remove("default")
        warn(
            "the loads that name no case make up case 'default', which is in no combination and so not in the"
            ' envelope; give each of them a case, such as case = "dead", or add default to the combinations'
        )
    if unused:
        warn(f"load case {listing(unused)} is in no combination, and so not in the envelope; add it to one")


def _upward_weight(frame: Frame) -> None:
    totals: dict[str, float] = {}
    for load in frame.loads:
        totals[load.case] = totals.get(load.case, 0.0) + (load.self_weight or 0.0)
    if upward := [case for case, factor in totals.items() if factor < 0]:
        warn(
            f"self_weight is negative in case {listing(upward)}, so the weight acts upward; it is a factor on a weight"
            " that already acts down, so write self_weight = 1"
        )
    elif upward := [
        name
        for name, factors in frame.combinations.items()
        if sum(factor * totals.get(case, 0.0) for case, factor in factors.items()) < 0
    ]:
        warn(
            f"combination {listing(upward)} gives the self weight a negative factor, so it acts upward; check the sign"
        )


def _dissimilar_tapers(frame: Frame) -> None:
    dissimilar = []
    for name, member in frame.members.items():
        if member.taper == "solid" and member.end_section:
            start, end = (cross_section(frame, key).properties for key in (frame.section_of(name), member.end_section))
            roots = {key: root for key, root in (("A", 2), ("Iy", 4), ("Iz", 4)) if key in start and key in end}
            growth = [(end[key] / start[key]) ** (1 / root) for key, root in roots.items()]
            if max(growth) > (1 + SIMILAR) * min(growth):
                dissimilar.append(name)
    if dissimilar:
        warn(
            f'taper = "solid" is for a bar whose sizes all change in one ratio, but the two sections of member'
            f" {listing(dissimilar)} are not similar, so its stiffness between them is not that of the bar that joins"
            ' them; give both a shape and write taper = "linear", or split it into several members'
        )


def _restraints_for_another_plane(frame: Frame, structure: Structure) -> None:
    """Textbooks and other programs have y up. To hold all that the kind holds anyway is a habit, and no mistake."""
    restraints = {
        "support": {name: mask(support.hold) for name, support in frame.supports.items()},
        "spring": {
            name: np.array([getattr(spring, key) > 0 for key in schema.DIRECTIONS])
            for name, spring in frame.springs.items()
        },
    }
    for what, by_node in restraints.items():
        for written, meant in MEANT_FOR[frame.kind, frame.up].items():
            idle, missing = schema.DIRECTIONS.index(written), schema.DIRECTIONS.index(meant)
            if names := [
                name
                for name, holds in by_node.items()
                if holds[idle] and not holds[missing] and not holds[structure.restraints.flat].all()
            ]:
                warn(
                    f'{what} {listing(names)} holds {written}, which kind = "{frame.kind}" holds everywhere anyway;'
                    f" {frame.up} is up here, so write {meant} if that was meant"
                )


def _shear_in_vain(structure: Structure) -> None:
    if not any(
        bar.properties.shear_flexibilities[0][1 - plane] for bar in structure.bars for plane in free_planes(bar)
    ):
        warn(
            "shear = true changes nothing, since no section has a shear area for the way it bends; give Az with Iy and"
            " Ay with Iz, or a shape"
        )


def _angles_out_of_the_plane(frame: Frame) -> None:
    wrong, right, how = ("angle", "tilt", "about the vertical") if frame.up == "z" else ("tilt", "angle", "towards z")
    for what, entries in (("support", frame.supports), ("spring", frame.springs)):
        if names := [name for name, entry in entries.items() if getattr(entry, wrong) % 180]:
            warn(
                f"{what} {listing(names)}: {wrong} turns it {how}, out of the frame's plane, and does not"
                f" incline it; for a sloping roller write {right} in its place, and otherwise remove {wrong}"
            )
