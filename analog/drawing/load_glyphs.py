"""A case's loads as arrows on the frame."""

import copy
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from analog.drawing.canvas import RED, ROOMY, Canvas
from analog.drawing.outline import three_digits, typical_length, with_unit
from analog.frame.loads.load_types import assemble_loads
from analog.frame.loads.loading import Loading
from analog.frame.model.frame import Frame
from analog.frame.model.schema import Load
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array, largest

ARROW_SHARE = {"f": 0.28, "m": 0.22, "q": 0.14, "t": 0.14}  # of a typical member, for the largest load of each kind
SHORTEST_ARROW = 0.4  # of the longest: small loads are drawn longer than to scale, so that they can be seen
CLEARANCE = 1.25  # of the longest arrow: how far a projected load stands off, to leave room for the others
MOST_VALUES = 30


class Glyph(NamedTuple):
    """One load: its points and its vector at each."""

    key: str  # "f", "m", "q" or "t"
    points: Array
    vectors: Array
    projected: bool = False


def glyphs_of(frame: Frame, structure: Structure, loading: Loading) -> list[Glyph]:
    """The loads of the loading's one column. Projected ones keep the values that the user wrote."""
    if not any(load.projected for load in frame.loads):
        return _glyphs(structure, loading)
    plain, projected = (_glyphs(structure, _part(frame, structure, loading.names[0], flag)) for flag in (False, True))
    has_others = any(glyph.key == "q" for glyph in plain)
    clear = CLEARANCE * ARROW_SHARE["q"] * typical_length(structure) if has_others else 0.0
    plain += [glyph for glyph in projected if glyph.key != "q"]
    forces = [glyph for glyph in projected if glyph.key == "q"]
    return plain + [_levelled(each, axis, clear) for each in forces for axis in range(3) if each.vectors[:, axis].any()]


def tails_of(structure: Structure, glyphs: list[Glyph]) -> list[Array]:
    """Where each glyph's arrows start. A plane frame's moments need no room."""
    peaks = {key: max((largest(each.vectors) for each in glyphs if each.key == key), default=1) for key in ARROW_SHARE}
    length = typical_length(structure)
    tails = []
    for key, points, vectors, _ in glyphs:
        own = largest(vectors)
        reach = ARROW_SHARE[key] * length * max(own / peaks[key], SHORTEST_ARROW)
        is_curl = structure.kind == "plane" and key in "mt"
        tails.append(points if is_curl else points - vectors / own * reach)
    return tails


def draw_loads(canvas: Canvas, structure: Structure, glyphs: list[Glyph], tails: list[Array]) -> None:
    """The arrows and their values."""
    written: set[str] = set()
    for glyph, own in zip(glyphs, tails, strict=True):
        if structure.kind == "plane" and glyph.key in "mt":
            curl = r"$\circlearrowright$" if glyph.vectors.sum(axis=0) @ (0, 1, -1) > 0 else r"$\circlearrowleft$"
            canvas.marks(glyph.points[::2], curl, 18, RED, mec="none")
        else:
            canvas.arrows(own, glyph.points, RED, 1.5 if len(own) == 1 else 0.7, heads=2 if glyph.key in "mt" else 1)
            edges = [own] if len(own) > 1 else []
            if glyph.projected:
                edges.append(glyph.points)
            canvas.lines(edges, RED, 0.7)
        text = _value_of(structure, glyph)
        if len(structure.bars) <= ROOMY or (text not in written and len(written) < MOST_VALUES):
            canvas.label(own[len(own) // 2], text, color=RED, first=canvas.busy)
        written.add(text)


def _value_of(structure: Structure, glyph: Glyph) -> str:
    first, last = np.linalg.norm(glyph.vectors, axis=1)[[0, -1]]
    text = with_unit(structure, last, glyph.key)
    if three_digits(first) != three_digits(last):
        text = f"{three_digits(first)} to {text}"
    return f"{text} projected" if glyph.projected else text


def _part(frame: Frame, structure: Structure, case: str, projected: bool) -> Loading:
    """Only the projected loads, as if they were not, or only the others. Blanks keep every case's name."""
    part = copy.copy(frame)
    part.loads = [
        replace(load, projected=None)
        if bool(load.projected) == projected
        else Load(load.case, node=structure.nodes[0], fx=0.0)
        for load in frame.loads
    ]
    loading = assemble_loads(part, structure)
    return loading.kept([loading.names.index(case)])


def _levelled(glyph: Glyph, axis: int, clear: float) -> Glyph:
    """One component of a load, standing on the member's projection, on the side from which it comes."""
    points = glyph.points.copy()
    side = -1 if glyph.vectors[:, axis].sum() > 0 else 1
    points[:, axis] = side * ((side * points[:, axis]).max() + clear)
    return Glyph(glyph.key, points, glyph.vectors * np.eye(3)[axis], projected=True)


def _glyphs(structure: Structure, loading: Loading) -> list[Glyph]:
    found = [
        Glyph(key, point[None], load[None, half, 0])
        for point, load in zip(structure.points, loading.nodal, strict=True)
        for key, half in (("f", slice(3)), ("m", slice(3, 6)))
    ]
    summed: dict[tuple[object, ...], Glyph] = {}  # loads on the same stretch of a member are drawn as one
    arrows = np.linspace(0, 1, 4 if len(structure.bars) > ROOMY else 9)  # along a distributed load
    for row, member in enumerate(loading.spans.member):
        bar = structure.bars[member]
        span = loading.spans.take([row])
        fractions = arrows[:1] if span.concentrated[0] else arrows
        distances = span.start + fractions * (span.stop - span.start)
        vectors = loading.factors[span.case[0], 0] * span.at(fractions).reshape(-1, 2, 3)
        vectors = vectors @ bar.axes_at(distances) if span.local[0] else vectors
        points = bar.points_at(distances)
        for half, key in enumerate("fm" if span.concentrated[0] else "qt"):
            blank = Glyph(key, points, np.zeros_like(points))
            summed.setdefault((member, key, *distances.tolist()), blank).vectors[:] += vectors[:, half]
    return [glyph for glyph in (*found, *summed.values()) if glyph.vectors.any()]
