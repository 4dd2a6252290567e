"""The part of a page's data that needs no solution: the frame's shape, its supports and its loads."""

from typing import Any

import numpy as np

from analog.drawing.load_glyphs import glyphs_of
from analog.drawing.outline import typical_length
from analog.drawing.view import projection_for
from analog.frame.loads.loading import Loading
from analog.frame.model.frame import Frame
from analog.frame.structure.signs import reading_signs
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array
from analog.support.names import printable

Json = dict[str, Any]


def heading_of(frame: Frame, flat: Array) -> Json:
    """`flat` marks the directions that the frame's kind holds."""
    return {
        "kind": frame.kind,
        "signed": frame.signs == "sagging-positive",
        "up": "xyz".index(frame.up),
        "units": {kind: printable(frame.units.of(kind)) for kind in "urfmqt"},
        "directions": np.flatnonzero(~flat).tolist(),
    }


def view_of(structure: Structure) -> Json:
    """A gridwork moves out of its plane, so it is seen from above and to one side."""
    arcs = [bar.points_at(np.array([bar.length / 2])) for bar in structure.bars if bar.curvature is not None]
    points = np.vstack([structure.points, *arcs])
    moving = ~structure.restraints.flat[:3] * structure.size
    view = projection_for(points, np.vstack([points, points[0] + moving]), structure.up)
    return {"view": rounded(view), "typicalLength": typical_length(structure)}


def joints_of(structure: Structure) -> list[Json]:
    restraints = structure.restraints
    return records(
        name=structure.nodes,
        point=structure.points.tolist(),
        axes=rounded(np.stack([restraints.axes[:, :3, :3], restraints.axes[:, 3:, 3:]], axis=1)),
        held=(restraints.held & ~restraints.flat).tolist(),
        sprung=restraints.spring_rates.any(axis=1).tolist(),
    )


def members_of(structure: Structure, distances: list[Array]) -> list[Json]:
    """With a station at each of a member's distances. A straight one has the same axes at all of them."""
    along = list(zip(structure.bars, distances, strict=True))
    return records(
        name=[bar.name for bar in structure.bars],
        joints=structure.ends.tolist(),
        truss=structure.truss.tolist(),
        hinged=(structure.released.reshape(-1, 2, 6).any(axis=2) & ~structure.truss[:, None]).tolist(),
        signs=reading_signs(structure).astype(int).tolist(),
        points=[rounded(bar.points_at(own), structure.size) for bar, own in along],
        axes=[rounded([bar.axes] if bar.curvature is None else bar.axes_at(own)) for bar, own in along],
    )


def case_of(frame: Frame, structure: Structure, loading: Loading) -> Json:
    """The loading's one case."""
    loads = [
        {"kind": glyph.key, "points": rounded(glyph.points, structure.size), "vectors": glyph.vectors.tolist()}
        for glyph in glyphs_of(frame, structure, loading)
    ]
    heated = np.flatnonzero(loading.strains.any(axis=(1, 2))).tolist()
    return {"name": loading.names[0], "loads": loads, "heated": heated}


def records(**columns: Any) -> list[Json]:
    """A table for each row of the columns."""
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def rounded(values: Any, size: float = 1.0) -> Any:
    """As lists, to a millionth of `size`."""
    return (np.round(values, 6 - int(np.floor(np.log10(size)))) + 0.0).tolist()
