"""A star kit built as a student would: traced through its holes, with real cells and trimmers, and read in ngspice."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from analog.kits.layout.holes import Hole
from analog.kits.stars.kit import StarKit, Step
from analog.spice.analyses.operating_point import operating_points
from benchmarks.workshop import WIRE, Build, Key, Mistake, Workshop, shown

STAR_KINDS = ("missing link", "EMF reversed", "EMF set wrongly", "EMF left in")
SETTING_ROUNDS = 2  # the page says to set each unit, and then to check them all once more
LINES_TO_A_RUN = 2000


class Unit(NamedTuple):
    """A cell across a trimmer."""

    volts: float
    inner_ohms: float
    trimmer_ohms: float
    wiper: float  # the share of the trimmer that lies between the wiper and the cell's −


class StarWorkshop(Workshop):
    """Builds and reads one kit again and again; with `one_cell`, by a bare cell in each link in turn."""

    kit: StarKit

    def __init__(self, kit: StarKit, seed: int, one_cell: bool = False) -> None:
        super().__init__(kit, seed)
        self.one_cell = one_cell
        self._latest: dict[str, tuple[Unit, tuple[Hole, ...]]] = {}  # by link: its last unit, and that one's leads

    @property
    def kinds(self) -> list[str]:
        has_wires = any(len(step.emfs) < len(self.placement.links) for step in self.kit.steps)
        is_possible = {"missing link": has_wires, "EMF left in": bool(self._leftovers())}
        return [*super().kinds, *(kind for kind in STAR_KINDS if is_possible.get(kind, True))]

    def build(self, *mistakes: str) -> Build:
        """A board with one mistake of each of the given kinds, and a meter of ±0.5 %."""
        build = super().build(*mistakes)
        build.gains = {low: self.draw.uniform(0.995, 1.005) for low in (False, True)}
        return build

    def _volts(self, build: Build) -> dict[Key, float]:
        read_step = self._read_with_one_cell if self.one_cell else self._read_with_trimmers
        sheet: dict[Key, float] = {}
        for step in self.kit.steps:
            readings = [reading for reading in self.kit.readings if reading.deck == step.deck]
            pairs = [(self._hole(reading.probe), self._hole(reading.against)) for reading in readings]
            sheet |= zip([(step.deck, each.probe) for each in readings], read_step(build, step, pairs), strict=True)
        return sheet

    def _spoil(self, build: Build, kind: str) -> Mistake:
        steps, draw = self.kit.steps, self.draw
        if kind not in STAR_KINDS:
            return super()._spoil(build, kind)
        if kind == "missing link":
            link = str(draw.choice(list(self.placement.links)))
            build.open_links.add(link)
            return Mistake("link", {link})
        if kind == "EMF left in":
            places = self._leftovers()
            build.emfs[place := places[draw.integers(len(places))]] = None
            return Mistake("emf", set(place))
        emfs = [((step.deck, link), volts) for step in steps for link, volts in step.emfs.items()]
        place, volts = emfs[draw.integers(len(emfs))]
        build.emfs[place] = volts * (-1 if kind == "EMF reversed" else draw.choice([0.1, *draw.uniform(0.4, 1.1, 3)]))
        return Mistake("emf", set(place))

    def _leftovers(self) -> list[Key]:
        """Each deck and link that has a wire, after an EMF in its network's step before."""
        steps = sorted(self.kit.steps, key=lambda step: step.network)
        in_turn = [(before, step) for before, step in pairwise(steps) if before.network == step.network]
        return [(step.deck, link) for before, step in in_turn for link in before.emfs if link not in step.emfs]

    def _read_with_trimmers(self, build: Build, step: Step, pairs: list[tuple[Hole, Hole]]) -> list[float]:
        """A wiper is set to a thousandth of its travel, and the cells then sag by up to 0.2 %."""
        wanted = {**step.emfs, **{link: volts for (deck, link), volts in build.emfs.items() if deck == step.deck}}
        emfs = {link: volts for link, volts in wanted.items() if volts is not None}
        leads = {link: build.parts[link][:: 1 if volts > 0 else -1] for link, volts in emfs.items()}
        units = {link: self._fresh_unit(wiper=0.5) for link in emfs}
        for link in wanted.keys() - emfs:
            units[link], leads[link] = self._latest[link]
        for _ in range(1 + SETTING_ROUNDS):  # the first stands for turning each screw to about the right place
            shown_volts = self._measure(build, units, leads, [(leads[link][0], leads[link][1]) for link in emfs])
            for link, volts in zip(emfs, shown_volts, strict=True):
                unit = units[link]
                wiper = unit.wiper + (abs(emfs[link]) - volts) / unit.volts + self.draw.uniform(-1e-3, 1e-3)
                units[link] = unit._replace(wiper=float(np.clip(wiper, 1e-6, 1 - 1e-6)))
        sagged = {link: unit._replace(volts=unit.volts * self.draw.uniform(0.998, 1)) for link, unit in units.items()}
        self._latest |= {link: (sagged[link], leads[link]) for link in sagged}
        return self._measure(build, sagged, leads, pairs)

    def _read_with_one_cell(self, build: Build, step: Step, pairs: list[tuple[Hole, Hole]]) -> list[float]:
        cell, total = self._fresh_unit(wiper=1 - 1e-12)._replace(trimmer_ohms=1e9), np.zeros(len(pairs))
        for link, emf in step.emfs.items():
            holes = self.placement.links[link]
            own, *readings = self._measure(build, {link: cell}, {link: holes}, [holes, *pairs])
            total += np.array(readings) * emf / own
        return total.tolist()

    def _fresh_unit(self, wiper: float) -> Unit:
        draw = self.draw
        return Unit(draw.uniform(1.35, 1.62), draw.uniform(0.15, 0.6), draw.uniform(450, 550), wiper)

    def _measure(
        self,
        build: Build,
        units: dict[str, Unit],
        leads: dict[str, tuple[Hole, ...]],
        pairs: list[tuple[Hole, Hole]],
    ) -> list[float]:
        """What the meter shows across each pair. Each has its own copy of the board, since the meter loads it."""
        net = {hole: str(number) for hole, number in self._nets(build).items()}
        wires = [build.parts[link] for link in self.placement.links if link not in {*units, *build.open_links}]
        parts = [("R", *each) for each in self._resistors(build, net)]
        parts += [("R", net[a], net[b], WIRE) for a, b in wires]
        for link, unit in units.items():
            wiper, minus = (net[hole] for hole in leads[link])
            parts += [
                ("V", f"{link}_cell", minus, unit.volts),
                ("R", f"{link}_cell", f"{link}_plus", unit.inner_ohms),
                ("R", f"{link}_plus", wiper, (1 - unit.wiper) * unit.trimmer_ohms),
                ("R", wiper, minus, unit.wiper * unit.trimmer_ohms),
            ]

        def node(copy: int, name: str) -> str:
            return name if name == "0" else f"c{copy}_{name}".lower()

        copies = [
            "\n".join(
                f"{kind}{copy}_{number} {node(copy, first)} {node(copy, second)} {value!r}"
                for number, (kind, first, second, value) in enumerate(
                    [*parts, ("R", net[red], net[black], build.meter)]
                )
            )
            for copy, (red, black) in enumerate(pairs)
        ]
        at_once = max(1, LINES_TO_A_RUN // len(parts))
        runs = operating_points(["\n".join(copies[k : k + at_once]) for k in range(0, len(copies), at_once)])
        volts = {"0": 0.0} | {name: value for run in runs for name, value in run.items()}
        across = [volts[node(k, net[red])] - volts[node(k, net[black])] for k, (red, black) in enumerate(pairs)]
        return [self._on_the_meter(build, each) for each in across]

    def _on_the_meter(self, build: Build, volts: float) -> float:
        """Its last digit is uncertain by one."""
        is_low = abs(volts) < 0.1995
        return shown(volts * build.gains[is_low] + (1e-4 if is_low else 1e-3) * self.draw.uniform(-1, 1))

    def _hole(self, node: str) -> Hole:
        return self.placement.probes.get(self.kit.board.on_board(node), self.placement.meter_common)
