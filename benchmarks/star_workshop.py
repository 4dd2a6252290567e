"""A star kit built as a student would: traced through its holes, with real cells and trimmers, and read in ngspice."""

from dataclasses import dataclass
from typing import NamedTuple

import networkx as nx
import numpy as np

from analog.kits.kinds import placement_of
from analog.kits.layout.holes import Hole
from analog.kits.stars.kit import StarKit, Step
from analog.spice.analyses.operating_point import operating_points
from benchmarks.workshop import Key, shown

METER_OHMS = 10e6
SETTING_ROUNDS = 2  # the page says to set each unit, and then to check them all once more
LINES_TO_A_RUN = 2000


class Unit(NamedTuple):
    """A cell across a trimmer."""

    volts: float
    inner_ohms: float
    trimmer_ohms: float
    wiper: float  # the share of the trimmer that lies between the wiper and the cell's −


@dataclass
class StarBuild:
    ohms: dict[str, float]
    gains: dict[bool, float]  # of the meter, by whether it is on its 200 mV range


class StarWorkshop:
    """Builds and reads one kit again and again; with `one_cell`, by a bare cell in each link in turn."""

    def __init__(self, kit: StarKit, seed: int, one_cell: bool = False) -> None:
        self.kit, self.one_cell = kit, one_cell
        self.draw = np.random.default_rng(seed)
        self.placement = placement_of(kit)
        self._net = self._nets()

    def build(self) -> StarBuild:
        """A sound board, and a meter of ±0.5 %."""
        spread = self.kit.board.tolerance / 100
        ohms = {part.name: part.ohms * self.draw.uniform(1 - spread, 1 + spread) for part in self.kit.board.resistors}
        return StarBuild(ohms, {low: self.draw.uniform(0.995, 1.005) for low in (False, True)})

    def read(self, build: StarBuild) -> dict[Key, float]:
        """The sheet."""
        read_step = self._read_with_one_cell if self.one_cell else self._read_with_trimmers
        sheet = {}
        for step in self.kit.steps:
            readings = [reading for reading in self.kit.readings if reading.deck == step.deck]
            pairs = [(self._hole(reading.probe), self._hole(reading.against)) for reading in readings]
            sheet |= zip([(step.deck, each.probe) for each in readings], read_step(build, step, pairs), strict=True)
        return sheet

    def _read_with_trimmers(self, build: StarBuild, step: Step, pairs: list[tuple[Hole, Hole]]) -> list[float]:
        """A wiper is set to a thousandth of its travel, and the cells then sag by up to 0.2 %."""
        leads = {link: self.placement.links[link][:: 1 if volts > 0 else -1] for link, volts in step.emfs.items()}
        units = {link: self._fresh_unit(wiper=0.5) for link in step.emfs}
        for _ in range(1 + SETTING_ROUNDS):  # the first stands for turning each screw to about the right place
            shown_volts = self._measure(build, units, leads, list(leads.values()))
            for (link, unit), volts in zip(list(units.items()), shown_volts, strict=True):
                wiper = unit.wiper + (abs(step.emfs[link]) - volts) / unit.volts + self.draw.uniform(-1e-3, 1e-3)
                units[link] = unit._replace(wiper=float(np.clip(wiper, 1e-6, 1 - 1e-6)))
        sagged = {link: unit._replace(volts=unit.volts * self.draw.uniform(0.998, 1)) for link, unit in units.items()}
        return self._measure(build, sagged, leads, pairs)

    def _read_with_one_cell(self, build: StarBuild, step: Step, pairs: list[tuple[Hole, Hole]]) -> list[float]:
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
        build: StarBuild,
        units: dict[str, Unit],
        leads: dict[str, tuple[Hole, ...]],
        pairs: list[tuple[Hole, Hole]],
    ) -> list[float]:
        """What the meter shows across each pair. Each has its own copy of the board, since the meter loads it."""
        net, placement = self._net, self.placement
        parts = [("R", net[a], net[b], build.ohms[name]) for name, (a, b) in placement.resistors.items()]
        parts += [("R", net[a], net[b], 1e-3) for link, (a, b) in placement.links.items() if link not in units]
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
                for number, (kind, first, second, value) in enumerate([*parts, ("R", net[red], net[black], METER_OHMS)])
            )
            for copy, (red, black) in enumerate(pairs)
        ]
        at_once = max(1, LINES_TO_A_RUN // len(parts))
        runs = operating_points(["\n".join(copies[k : k + at_once]) for k in range(0, len(copies), at_once)])
        volts = {"0": 0.0} | {name: value for run in runs for name, value in run.items()}
        across = [volts[node(k, net[red])] - volts[node(k, net[black])] for k, (red, black) in enumerate(pairs)]
        return [self._on_the_meter(build, each) for each in across]

    def _on_the_meter(self, build: StarBuild, volts: float) -> float:
        """Its last digit is uncertain by one."""
        is_low = abs(volts) < 0.1995
        return shown(volts * build.gains[is_low] + (1e-4 if is_low else 1e-3) * self.draw.uniform(-1, 1))

    def _hole(self, node: str) -> Hole:
        return self.placement.probes.get(self.kit.board.on_board(node), self.placement.meter_common)

    def _nets(self) -> dict[Hole, str]:
        """Each used hole's net, on boards whose rails are split; "0" is that of the meter's black lead."""

        def strip(hole: Hole) -> tuple[object, ...]:
            return (
                (hole.board, hole.row, hole.column > 31)
                if len(hole.row) > 1
                else (hole.board, hole.row <= "e", hole.column)
            )

        own = self.placement
        holes = [own.meter_common, *own.probes.values(), *(hole for pair in own.parts.values() for hole in pair)]
        metal = nx.empty_graph(map(strip, holes))
        metal.add_edges_from((strip(first), strip(second)) for first, second in own.jumpers)
        nets = {each: str(number) for number, joined in enumerate(nx.connected_components(metal)) for each in joined}
        return {hole: nets[strip(hole)] for hole in holes}
