"""Holes for the flexible wires and the leads, among those that the rigid parts leave free."""

from itertools import combinations, product

from analog.kits.layout.holes import LAST_COLUMN, Ends, Hole, holes_under

DETOUR = 3  # pitches


class Bench:
    """The boards as they fill."""

    def __init__(self, strips: dict[str, list[Hole]]) -> None:
        self.strips = strips  # by node; each has a free hole once the rigid parts lie
        self.taken: set[Hole] = set()  # with those that lie under a part

    def lay(self, legs: tuple[Hole, ...]) -> None:
        self.taken.update(holes_under(legs))

    def join(self, node: str, spare: int) -> list[Ends]:
        """The shortest jumpers that make one node of its strips, adding strips until so many holes are spare."""
        strips = self.strips[node]
        while len(self._free(*strips)) < 2 * (len(strips) - 1) + spare:
            strips.append(self._empty_strip(strips[-1]))
        group = {strip: strip for strip in strips}
        pairs = sorted(combinations(strips, 2), key=lambda pair: self._length(self._shortest(pair[:1], pair[1:])))
        jumpers = []
        for left in range(len(strips) - 1, 0, -1):
            free = {strip: len(self._free(strip)) for strip in strips}
            room = dict.fromkeys(strips, 0)
            for strip in strips:
                room[group[strip]] += free[strip]
            first, second = next(  # a group that is not yet the whole must keep a hole for its next jumper
                (a, b)
                for a, b in pairs
                if group[a] != group[b] and free[a] and free[b] and (left == 1 or room[group[a]] + room[group[b]] > 2)
            )
            ends = self._shortest((first,), (second,))
            self.taken.update(ends)
            jumpers.append(ends if (first.board, first.column) <= (second.board, second.column) else ends[::-1])
            group = {strip: group[first] if own == group[second] else own for strip, own in group.items()}
        return jumpers

    def wire(self, start: str, stop: str) -> Ends:
        """Take the two nodes' nearest holes."""
        ends = self._shortest(tuple(self.strips[start]), tuple(self.strips[stop]))
        self.taken.update(ends)
        return ends

    def roomiest(self, node: str) -> Hole:
        """Take the node's free hole with the least around it."""

        def crowd(hole: Hole) -> int:
            around = (each._replace(column=hole.column + aside) for each in hole.strip_holes for aside in (-1, 0, 1))
            return sum(each in self.taken for each in around if hole.distance(each) <= 2)

        hole = min(self._free(*self.strips[node]), key=crowd)
        self.taken.add(hole)
        return hole

    def _shortest(self, starts: tuple[Hole, ...], stops: tuple[Hole, ...]) -> Ends:
        return min(product(self._free(*starts), self._free(*stops)), key=self._length)

    def _length(self, ends: Ends) -> float:
        """In pitches, with a detour for each hole in the way, and for the bends of a wire that is not straight."""
        first, second = ends
        is_straight = first.board == second.board and (first.row == second.row or first.column == second.column)
        detours = len(self.taken.intersection(holes_under(ends))) if is_straight else 1
        return first.distance(second) + DETOUR * detours

    def _free(self, *strips: Hole) -> list[Hole]:
        return [hole for strip in strips for hole in strip.strip_holes if hole not in self.taken]

    def _empty_strip(self, near: Hole) -> Hole:
        """The nearest with four holes free, on one more board if need be."""
        used = {strip for strips in self.strips.values() for strip in strips}
        boards = range(1, max(strip.board for strip in used) + 2)
        strips = (Hole(*each) for each in product(boards, "af", range(1, LAST_COLUMN + 1)))
        return min((strip for strip in strips if strip not in used and len(self._free(strip)) >= 4), key=near.distance)
