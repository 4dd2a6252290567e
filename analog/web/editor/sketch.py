"""A frame that cannot be solved yet, in the form in which the page draws a solved one, with every reading at zero."""

import numpy as np

from analog.drawing.view import projection_for
from analog.frame.loads.load_types import assemble_loads
from analog.frame.model.frame import Frame
from analog.frame.model.schema import HELD_BY_KIND
from analog.frame.structure.restraints import mask
from analog.frame.structure.structure import structure_of
from analog.support.errors import InputError
from analog.web.explore.outline import Json, case_of, heading_of, joints_of, members_of, rounded, view_of

ZEROS = [0] * 6
AXES = np.eye(3).tolist()
ARC_STATIONS = 17
NOTHING_SOLVED: Json = {
    **{key: [] for key in ("networks", "mirrored", "nodes", "parts", "combinations", "frequencies", "sways")},
    **{"closed": False, "loadReach": 1, "runs": 0, "readings": "", "drawn": ""},
}


def sketch_of(frame: Frame, case: str) -> Json:
    """As much as can be drawn: with arcs and loads if the frame is sound enough, and otherwise just straight lines."""
    flat = mask(HELD_BY_KIND[frame.kind, frame.up])
    try:
        shape = _of_structure(frame, case)
    except InputError:
        shape = _of_lines(frame, flat)
    for joint in shape["joints"]:
        joint |= dict.fromkeys(("moved", "reaction", "ownMoved", "load", "spring", "holding"), ZEROS)
    for member in shape["members"]:
        member |= {"forces": [ZEROS] * 2, "ownForces": [ZEROS] * 2, "tension": 0}
        member |= dict.fromkeys(("deflections", "sectionForces"), [ZEROS] * len(member["points"]))
    return heading_of(frame, flat) | NOTHING_SOLVED | shape


def _of_structure(frame: Frame, case: str) -> Json:
    structure = structure_of(frame)
    counts = np.where(structure.straight, 2, ARC_STATIONS)
    members = members_of(structure, list(map(np.linspace, np.zeros(len(counts)), structure.lengths, counts)))
    try:
        loading = assemble_loads(frame, structure)
        cases = [case_of(frame, structure, loading.kept([loading.names.index(case)]))]
    except InputError:
        cases = []
    return view_of(structure) | {"joints": joints_of(structure), "members": members, "cases": cases}


def _of_lines(frame: Frame, flat: np.ndarray) -> Json:
    index = {name: number for number, name in enumerate(frame.nodes)}
    joints = [
        {
            "name": name,
            "point": point,
            "axes": [AXES, AXES],
            "held": (mask(frame.supports[name].hold if name in frame.supports else ()) & ~flat).tolist(),
            "sprung": name in frame.springs,
        }
        for name, point in frame.nodes.items()
    ]
    members = [
        {
            "name": name,
            "joints": [index[node] for node in member.nodes],
            "truss": member.type == "truss",
            "hinged": [bool(member.released_at(end)) for end in ("start", "end")],
            "signs": [1] * 6,
            "points": [frame.nodes[node] for node in member.nodes],
            "axes": [AXES],
        }
        for name, member in frame.members.items()
        if index.keys() >= set(member.nodes)
    ]
    points = np.array([*frame.nodes.values()] or [(0.0, 0.0, 0.0)])
    size = float(np.ptp(points, axis=0).max()) or 1.0
    view = projection_for(points, np.vstack([points, points[0] + ~flat[:3] * size]), "xyz".index(frame.up))
    return {"view": rounded(view), "typicalLength": size / 2, "joints": joints, "members": members, "cases": []}
