"""Holes for the rigid parts that leave few jumpers to fit: lift a few parts, refit them, and keep what is no worse.

This is "ruin and recreate", with a threshold that falls as in annealing. The effort is counted in moves, and the only
source of chance is a seeded `Random.random`, so that every run on every machine comes to the same layout.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from random import Random
from typing import TypeVar

from analog.kits.layout.draft import Draft, Needs, Spot
from analog.kits.layout.grid import BOARD_COLUMNS, ROWS_APART, bit_of, grid_of, mask_of
from analog.kits.layout.holes import LAST_COLUMN, MIDDLE, RAILS, TOP, TOP_PLUS, Hole, decouples
from analog.kits.layout.homes import fewest_strips, holes_wanted, homes_of
from analog.kits.parts.assembly import SUPPLY, Assembly
from analog.spice.deck import GROUND

SUPPLY_PLUS, SUPPLY_MINUS = Hole(1, TOP_PLUS, 3), Hole(1, TOP, 3)
SUPPLY_PROBE, METER_COMMON = Hole(1, TOP_PLUS, 4), Hole(1, TOP, 4)
MOVES_PER_PART = 100
MOST_MOVES = 5000
MOST_LIFTED = 5
THRESHOLD = 1.0  # in jumpers: how much worse a move may be at first

Choice = TypeVar("Choice")


def fitted(assembly: Assembly) -> Draft:
    """With every chip, capacitor and resistor under its name, and a strip for every node."""
    return _Search(assembly).run()


class _Search:
    def __init__(self, assembly: Assembly) -> None:
        self.assembly = assembly
        self.chance = Random(0).random
        self.homes = homes_of(assembly)
        rigid = [part for part in assembly.parts if part.kind not in ("prop", "link")]
        legs = Counter(node for part in rigid for node in part.pins)
        self.movable = {part.name: part.pins for part in rigid if part.kind != "chip" and not decouples(part)}
        for node in self.homes:
            if not legs[node]:  # only wires meet there, so a post holds its strip
                self.movable[f"post {node}"] = (node,)
                legs[node] = 1
        partners = defaultdict(list)
        for part in assembly.parts:
            if part not in rigid and RAILS.keys().isdisjoint(part.pins):
                for near, far in (part.pins, part.pins[::-1]):
                    partners[near].append(far)
        wanted = holes_wanted(assembly)
        self.needs = {
            node: Needs(wanted[node] - legs[node], fewest_strips(wanted[node]), self.homes.get(node), partners[node])
            for node in (*RAILS, *self.homes)
        }
        self.names = list(self.movable)
        self.parts_at = defaultdict(list)
        for name, nodes in self.movable.items():
            for node in nodes:
                self.parts_at[node].append(name)

    def run(self) -> Draft:
        boards = 1 + max((home.column for home in self.homes.values()), default=0) // BOARD_COLUMNS
        in_line = sorted(self.names, key=lambda name: self._home_column(self.movable[name]))
        while not ((draft := self._fixed_parts(boards)) and self._fit(draft, in_line)):
            boards += 1
        best = draft
        moves = min(MOVES_PER_PART * len(self.names), MOST_MOVES)
        for left in range(moves, 0, -1):
            trial = draft.copy()
            lifted = self._some_parts(draft)
            trial.lift(lifted)
            limit = draft.cost + THRESHOLD * left / moves * self.chance()
            if self._fit(trial, lifted, limit):
                draft = trial
                if draft.cost < best.cost:
                    best = draft
        return best

    def _fixed_parts(self, boards: int) -> Draft | None:
        """The leads in the rails; and each chip near its nodes, with a capacitor across the rails above it."""
        draft = Draft(grid_of(boards), self.needs)
        draft.put("ground leads", _spot([GROUND] * 2, [SUPPLY_MINUS, METER_COMMON]))
        if self.assembly.supply:
            draft.put("supply leads", _spot([SUPPLY] * 2, [SUPPLY_PLUS, SUPPLY_PROBE]))
        sites = [Hole(board, "e", column) for board in range(1, boards + 1) for column in range(7, LAST_COLUMN - 8, 14)]
        used = []
        for chip in (part for part in self.assembly.parts if part.kind == "chip"):
            if not sites:
                return None
            home = self._home_column(chip.pins) * ROWS_APART
            used.append(site := min(sites, key=lambda site: abs(bit_of(site) - home)))
            sites.remove(site)
            columns = range(site.column, site.column + len(chip.pins) // 2)  # pin 1 in row f puts the notch to the left
            pins = [Hole(site.board, "f", column) for column in columns]
            pins += [Hole(site.board, "e", column) for column in reversed(columns)]
            draft.put(chip.name, _spot(list(chip.pins), pins))
        for number, part in enumerate(filter(decouples, self.assembly.parts)):
            near = used[number % len(used)] if used else SUPPLY_PLUS
            pairs = (
                [Hole(near.board, RAILS[node][0], column) for node in part.pins]
                for column in sorted(range(6, LAST_COLUMN - 2, 6), key=lambda column: abs(column - near.column))
            )
            if not (holes := next((pair for pair in pairs if not mask_of(pair) & draft.taken), None)):
                return None
            draft.put(part.name, _spot(list(part.pins), holes))
        return draft

    def _fit(self, draft: Draft, names: list[str], limit: float = float("inf")) -> bool:
        """Fit the parts in turn. False if one finds no room, or the cost passes the limit."""
        for name in names:
            nodes = self.movable[name]
            spot = draft.spot_for(nodes, self._aim(draft, nodes), self.chance)
            if not spot:
                return False
            draft.put(name, spot)
            if draft.cost > limit:
                return False
        return True

    def _aim(self, draft: Draft, nodes: tuple[str, ...]) -> int:
        """A column for a part: where the sketch has one of its nodes, or near a strip of that node or a neighbour."""
        live = [node for node in nodes if node in self.homes]
        if not live:
            return MIDDLE // 2
        node = self._any([node for node in live if not draft.strips[node]] or live)
        home = self.homes[node]
        if home.upper is not None:
            return home.column + int(9 * self.chance()) - 4
        near = draft.strips[node] or [
            strip
            for name in self.parts_at[node]
            for other in self.movable[name]
            if other in self.homes and other not in nodes
            for strip in draft.strips[other]
        ]
        return (self._any(near) // ROWS_APART if near else home.column) + int(9 * self.chance()) - 4

    def _some_parts(self, draft: Draft) -> list[str]:
        """A part, and those that share strips or nodes with it, and with them in turn."""
        count = 2 + int(self.chance() * (MOST_LIFTED - 1))
        lifted = [self._any(self.names)]
        strip_at = draft.grid.strip_at
        for _ in range(MOST_LIFTED):
            spot = draft.spots[self._any(lifted)]
            end = int(self.chance() * len(spot.legs))
            node, holes = spot.nodes[end], draft.grid.strips[strip_at[spot.legs[end]]]
            whole = self.chance() < 0.4 and len(self.parts_at[node]) <= MOST_LIFTED
            lifted += [
                name for name in self.parts_at[node] if name not in lifted and (whole or draft.spots[name].body & holes)
            ]
            if len(lifted) >= count:
                break
        return lifted

    def _home_column(self, nodes: tuple[str, ...]) -> int:
        columns = [self.homes[node].column for node in nodes if node in self.homes]
        return sum(columns) // max(len(columns), 1)

    def _any(self, choices: Sequence[Choice]) -> Choice:
        return choices[int(self.chance() * len(choices))]


def _spot(nodes: list[str], holes: list[Hole]) -> Spot:
    return Spot(tuple(nodes), tuple(map(bit_of, holes)), mask_of(holes))
