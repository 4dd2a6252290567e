"""A kit built with parts from their tolerance and with given mistakes, and read in ngspice with a 3½-digit meter.

The circuit is traced from the placement's holes, on boards with split rails, and shares no code with the diagnosis.
"""

from dataclasses import dataclass, field
from itertools import product

import networkx as nx
import numpy as np

from analog.kits.direct.chip import LT1014
from analog.kits.direct.kit import FREE, PROPPED, DirectKit
from analog.kits.kinds import assembly_of, placement_of
from analog.kits.layout.holes import Hole
from analog.kits.layout.placement import Placement
from analog.kits.measuring.kit import Kit
from analog.spice.analyses.operating_point import operating_points
from analog.spice.deck import Deck

KINDS = ("wrong resistor", "missing resistor", "swap", "jumper", "rail", "lead", "misreading", "meter")
SECTION_PINS = ((3, 2, 4, 11, 1), (5, 6, 4, 11, 7), (10, 9, 4, 11, 8), (12, 13, 4, 11, 14))  # +, −, supplies, output
Key = tuple[str, str]


@dataclass
class Build:
    """`suspects` holds, for each mistake, the kind of cause that names it and the names that it must have."""

    ohms: dict[str, float]
    jumpers: dict[str, tuple[Hole, Hole]]
    # By deck: the node at which the lead was left, or the step whose props stayed.
    leads: dict[str, str] = field(default_factory=dict)
    misread: dict[Key, float] = field(default_factory=dict)  # factors
    offsets: dict[tuple[str, tuple[int, ...]], float] = field(default_factory=dict)  # by op-amp
    meter: float = 10e6
    suspects: list[tuple[str, set[str]]] = field(default_factory=list)


class Workshop:
    """Builds and reads one kit again and again."""

    def __init__(self, kit: Kit | DirectKit, seed: int) -> None:
        self.kit = kit
        self.draw = np.random.default_rng(seed)
        self.assembly = assembly_of(kit)
        self.placement: Placement = placement_of(kit)
        self.lead = self.placement.moving_lead or self.placement.supply_plus

    def build(self, *mistakes: str) -> Build:
        """A board with one mistake of each of the given kinds."""
        spread = self.kit.board.tolerance / 100
        parts = [part for part in self.assembly.parts if part.kind == "resistor"]
        ohms = {part.name: float(part.value) * self.draw.uniform(1 - spread, 1 + spread) for part in parts}
        build = Build(ohms, self.placement.named_jumpers)
        for kind in mistakes:
            build.suspects.append(self._spoil(build, kind))
        return build

    def read(self, build: Build) -> dict[Key, float]:
        """The sheet."""
        kit = self.kit
        volts = self._read_networks(kit, build) if isinstance(kit, Kit) else self._read_directly(kit, build)
        return {key: shown(value * build.misread.get(key, 1)) for key, value in volts.items()}

    def _read_directly(self, kit: DirectKit, build: Build) -> dict[Key, float]:
        """Every pair has a meter across it at once, which loads the board a little more than one does."""
        placement = self.placement
        volts = dict[Key, float]()
        node = {hole: f"n{net}" if net else "0" for hole, net in self._nets(build).items()}
        for name in dict.fromkeys(reading.deck for reading in kit.readings):
            leads = {
                each.probe: (
                    node[placement.probes[each.probe]],
                    node[placement.probes.get(each.against, placement.meter_common)],
                )
                for each in kit.readings
                if each.deck == name
            }
            links = [(node[a], node[b], build.ohms[part]) for part, (a, b) in placement.resistors.items()]
            links += [(*pair, build.meter) for pair in leads.values()]
            links += [
                (node[a], node[b], 1e-3) for a, b in placement.props.values() if build.leads.get(name, name) == PROPPED
            ]
            deck = Deck()
            deck.emf("supply", node[placement.supply_plus], "0", np.array([kit.board.supply]))
            for number, link in enumerate(
                [*links, *((each, "0", 1e12) for each in sorted(set(node.values()) - {"0"}))]
            ):
                deck.resistor(str(number), *link)
            for (chip, holes), pins in product(placement.chips.items(), SECTION_PINS):
                offset = build.offsets.setdefault((chip, pins), LT1014.offset * self.draw.uniform(-1, 1))
                nodes = tuple(node[holes[pin - 1]] for pin in pins)
                if nodes[2:4] == (node[placement.supply_plus], "0"):  # the model says nothing of a chip without power
                    deck.amplifier(f"{chip}_{pins[-1]}", LT1014, nodes, offset)
            run = {"0": 0.0} | operating_points([deck.parts()])[0]
            volts |= {(name, probe): run[red] - run[black] for probe, (red, black) in leads.items()}
        return volts

    def _read_networks(self, kit: Kit, build: Build) -> dict[Key, float]:
        """Each reading has its own copy of the board in the deck, since the meter loads it."""
        placement = self.placement
        lines = []
        meters = {}
        net = self._nets(build)
        for number, reading in enumerate(kit.readings):
            fed = net[placement.feeds[build.leads.get(reading.deck, reading.fed)]]
            node = {hole: f"n{number}_{own}" if own else "0" for hole, own in net.items()}
            red = node[placement.probes[reading.probe]]
            black = node[placement.meter_common]
            links = [(node[a], node[b], build.ohms[name]) for name, (a, b) in placement.resistors.items()]
            links += [(node[self.lead], f"n{number}_{fed}", 1e-3), (red, black, build.meter)]
            links += [(each, "0", 1e12) for each in sorted(set(node.values()) - {"0"})]
            lines.append([f"R{number}_{k} {a} {b} {ohms!r}" for k, (a, b, ohms) in enumerate(links)])
            lines[-1].append(f"V{number} {node[placement.supply_plus]} 0 {self.kit.board.supply}")
            meters[reading.deck, reading.probe] = red, black
        at_once = max(1, 3000 // len(lines[0]))
        decks = [
            "\n".join(line for own in lines[k : k + at_once] for line in own) for k in range(0, len(lines), at_once)
        ]
        volts = {"0": 0.0} | {name: value for run in operating_points(decks) for name, value in run.items()}
        return {key: volts[red] - volts[black] for key, (red, black) in meters.items()}

    def _nets(self, build: Build) -> dict[Hole, int]:
        """Each used hole's net, with 0 for the supply's − terminal."""

        def strip(hole: Hole) -> tuple[object, ...]:
            if len(hole.row) > 1:
                return hole.board, hole.row, hole.column > 31
            return hole.board, hole.row <= "e", hole.column

        own = self.placement
        holes = [own.supply_minus, own.supply_plus, own.meter_common, self.lead, *own.probes.values()]
        holes += [*own.feeds.values(), *(hole for pair in own.parts.values() for hole in pair)]
        metal = nx.empty_graph(map(strip, holes))
        metal.add_edges_from((strip(first), strip(second)) for first, second in build.jumpers.values())
        nets = {each: number for number, joined in enumerate(nx.connected_components(metal)) for each in joined}
        return {hole: nets[strip(hole)] for hole in holes}

    def _spoil(self, build: Build, kind: str) -> tuple[str, set[str]]:
        draw = self.draw
        readings = self.kit.readings
        part, other = map(str, draw.choice(list(build.ohms), 2, replace=False))
        if kind == "swap":
            build.ohms[part], build.ohms[other] = build.ohms[other], build.ohms[part]
            return kind, {part, other}
        if kind.endswith("resistor"):
            wrong = draw.choice([0.1, 10, np.exp(draw.uniform(-1.5, 1.5))], p=[0.25, 0.25, 0.5])
            build.ohms[part] *= 1e12 if kind == "missing resistor" else float(wrong)
            return "resistor", {part}
        if kind in ("jumper", "rail"):
            return kind, self._leave_out(build, kind)
        if kind == "lead" and isinstance(self.kit, DirectKit):
            build.leads[FREE] = PROPPED
            return "prop", {FREE}
        if kind == "lead" and isinstance(self.kit, Kit):
            steps = list({reading.deck: reading.fed for reading in self.kit.readings}.items())
            number = draw.integers(1, len(steps))
            build.leads[steps[number][0]] = steps[number - 1][1]
            return kind, {steps[number][0]}
        if kind == "misreading":
            reading = readings[draw.integers(len(readings))]
            build.misread[reading.deck, reading.probe] = float(draw.choice([0.1, 10, -1, *draw.uniform(0.5, 1.5, 3)]))
            return "reading", {reading.deck, reading.probe}
        build.meter = 1e6
        return kind, set()

    def _leave_out(self, build: Build, kind: str) -> set[str]:
        """Any one jumper; or, for a split rail, one of those that bridge the middle or else all of them."""
        bridges = [name for name, (a, b) in build.jumpers.items() if len(a.row) > 1 and a[:2] == b[:2]]
        names = bridges if kind == "rail" else [name for name in build.jumpers if name not in bridges]
        if kind == "jumper" or self.draw.random() < 0.5:
            names = self.draw.permutation(names)[:1].tolist()
        build.jumpers = {name: ends for name, ends in build.jumpers.items() if name not in names}
        return set(names)


def shown(volts: float) -> float:
    """To the last digit of the best range, from 200 mV up."""
    return round(volts, next((digits for digits in (4, 3, 2) if abs(volts) * 10**digits < 1999.5), 1))
