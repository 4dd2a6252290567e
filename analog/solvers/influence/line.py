"""An influence line as a polynomial on each piece of the path, read off the driven frame's shape."""

from typing import NamedTuple

import numpy as np

from analog.frame.members.curves import Curves
from analog.frame.members.shooting import Gap
from analog.frame.problem.solution import Solution
from analog.frame.structure.structure import Structure
from analog.numerics import polynomials
from analog.numerics.arrays import Array, largest
from analog.numerics.geometry import SAME_PLACE
from analog.solvers.influence.path import LoadPath
from analog.solvers.influence.reciprocity import Drive, driven_curves

NOISE = 1e-12  # of the driven frame's largest movement
JUMP = 1e4  # times the noise: a smaller step between pieces is only round-off


class Line(NamedTuple):
    """It may jump at its knots, the path's two ends included."""

    knots: Array  # (pieces + 1,): distances along the path
    pieces: Array  # (terms, pieces): polynomials in the fraction of the piece
    on_knots: Array  # (pieces + 1,): the values for a load that stands exactly there
    slack: float  # distances closer than this are one
    noise: float = 0.0  # values smaller than this are 0

    def covers(self, distances: Array) -> Array:
        """Which distances are on the path."""
        return (distances >= -self.slack) & (distances <= self.knots[-1] + self.slack)

    def piece_at(self, distances: Array) -> Array:
        """The piece that holds each distance, or the nearest."""
        return np.searchsorted(self.knots[1:-1], distances)

    def on_piece(self, piece: Array, distances: Array) -> Array:
        """Each piece's value at its distance along the path."""
        start, stop = self.knots[piece], self.knots[piece + 1]
        return polynomials.evaluate(self.pieces[:, piece], np.clip((distances - start) / (stop - start), 0, 1))

    def sides(self, distances: Array) -> Array:
        """The values just before, at and just after distances that are on the path, shaped (3, distances)."""
        behind, ahead = distances - self.slack, distances + self.slack
        before, after = (self.on_piece(self.piece_at(near), distances) for near in (behind, ahead))
        knot = np.searchsorted(self.knots[:-1], behind)
        at = np.where(self.knots[knot] <= ahead, self.on_knots[knot], after)
        values = np.array([np.where(behind > 0, before, at), at, np.where(ahead < self.knots[-1], after, at)])
        return np.where(np.abs(values) > self.noise, values, 0.0)

    def traced(self, distances: Array) -> tuple[Array, Array]:
        """Distances and values that show the line: the given ones and every jump's, with each side of the jump."""
        jumps = self.knots[np.ptp(self.sides(self.knots), axis=0) > JUMP * self.noise]
        distances = distinct(np.concatenate([jumps, distances]), self.slack)
        values = self.sides(distances).T
        differs = np.abs(np.diff(values, axis=1, prepend=np.inf)) > JUMP * self.noise
        return np.repeat(distances, differs.sum(axis=1)), values[differs]


def line_of(drive: Drive, solution: Solution, path: LoadPath) -> Line:
    """The downward movement along the path. A load where two members meet stands on the cut one, or the later."""
    structure = solution.structure
    shapes = driven_curves(drive, solution, path.members)
    terms = max(len(curves.state) for curves in shapes)
    parts = [_along_member(structure, curves, drive.gaps.get(curves.bar[0]), terms) for curves in shapes]
    parts = [_reversed(part) if backward else part for part, backward in zip(parts, path.backward, strict=True)]
    knots = [start + part.knots[:-1] for start, part in zip(path.distances, parts, strict=False)]
    on_knots = parts[0].on_knots[:1].tolist()
    for earlier, part in zip([None, *path.members], parts, strict=False):
        shared = on_knots.pop()
        on_knots += [shared if earlier in drive.gaps else part.on_knots[0], *part.on_knots[1:]]
    openings = np.reshape([gap.opening for gap in drive.gaps.values()], (-1, 6, 1))
    moved = largest(np.concatenate([solution.displacements, openings]) / structure.lever) * structure.size
    pieces = np.hstack([part.pieces for part in parts])
    slack = max(part.slack for part in parts)
    return Line(np.concatenate([*knots, path.distances[-1:]]), pieces, np.array(on_knots), slack, NOISE * moved)


def distinct(distances: Array, slack: float) -> Array:
    """The distances in ascending order, without those that lie within the slack of the one before."""
    ascending = np.sort(distances)
    return ascending[np.diff(ascending, prepend=-np.inf) > slack]


def fitting_points(terms: int) -> Array:
    """The fractions through which a polynomial is best fitted: Chebyshev's, from 0 to 1."""
    return (1 - np.cos(np.linspace(0, np.pi, terms))) / 2


def _along_member(structure: Structure, curves: Curves, gap: Gap | None, terms: int) -> Line:
    """One member's part of the line, from its first node.

    As in the member's diagram, a load on the section counts as before it, except at the member's far end.
    """
    bar = structure.bars[curves.bar[0]]
    slack = SAME_PLACE * max(structure.size, bar.length)
    wide = curves.stop - curves.start > slack / 2
    pieces = np.pad(-curves.state[:, structure.up, wide, 0], ((0, terms - len(curves.state)), (0, 0)))
    on_knots = np.append(pieces[0, 0], pieces.sum(axis=0))
    if gap:
        jump = -gap.opening[:3] @ bar.axes_at(np.array([gap.distance]))[0, :, structure.up]
        if gap.distance == 0:
            on_knots[0] -= jump
        if gap.distance == bar.length:
            on_knots[-1] += jump
    return Line(np.concatenate([[0.0], curves.start[wide][1:], [bar.length]]), pieces, on_knots, slack)


def _reversed(line: Line) -> Line:
    t = fitting_points(len(line.pieces))
    pieces = polynomials.through(t, polynomials.evaluate(line.pieces[:, ::-1], 1 - t[:, None]))
    return line._replace(knots=line.knots[-1] - line.knots[::-1], pieces=pieces, on_knots=line.on_knots[::-1])
