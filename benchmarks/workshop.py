"""A kit built with parts from their tolerance and with given mistakes, and read in ngspice with a 3½-digit meter.

The circuit is traced from the placement's holes, on boards with split rails, and shares no code with the diagnosis.
"""

from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

import networkx as nx
import numpy as np

from analog.kits.direct.chip import LT1014
from analog.kits.direct.kit import FREE, PROPPED, DirectKit
from analog.kits.kinds import AnyKit, assembly_of, placement_of
from analog.kits.layout.holes import Hole
from analog.kits.layout.placement import Placement
from analog.kits.measuring.kit import Kit
from analog.spice.analyses.operating_point import operating_points
from analog.spice.deck import Deck

KINDS = ("misplaced end", "wrong resistor", "missing resistor", "swap", "jumper", "rail", "lead", "misreading", "meter")
UNMODELLED = ("stray short", "stray resistor", "shifted part", "poor contact", "exchanged rows", "sagging supply")
ROWS = ("top red", "top", *"abcdefghij", "bottom", "bottom red")
WIRE = 1e-3  # ohms
SECTION_PINS = ((3, 2, 4, 11, 1), (5, 6, 4, 11, 7), (10, 9, 4, 11, 8), (12, 13, 4, 11, 14))  # +, −, supplies, output
Key = tuple[str, str]


class Mistake(NamedTuple):
    """The kind of cause that names it, or "part" for any; the names that it must have; and the hole to look at."""

    kind: str
    names: set[str]
    hole: str = ""


@dataclass
class Build:
    ohms: dict[str, float]
    parts: dict[str, tuple[Hole, ...]]
    jumpers: dict[str, tuple[Hole, ...]]
    strays: list[tuple[Hole, Hole, float]] = field(default_factory=list)  # with their ohms
    # By deck: the node at which the lead was left, or the step whose props stayed.
    leads: dict[str, str] = field(default_factory=dict)
    misread: dict[Key, float] = field(default_factory=dict)  # factors
    offsets: dict[tuple[str, tuple[int, ...]], float] = field(default_factory=dict)  # by op-amp
    exchanged: dict[Key, Key] = field(default_factory=dict)  # from a row of the sheet to the reading written in it
    emfs: dict[Key, float | None] = field(default_factory=dict)  # by deck and link: the volts set; None if left in
    gains: dict[bool, float] = field(default_factory=dict)  # of the meter, by whether it is on its 200 mV range
    open_links: set[str] = field(default_factory=set)
    meter: float = 10e6
    decimals: int = 4  # the most that the meter shows
    suspects: list[Mistake] = field(default_factory=list)


class Workshop:
    """Builds and reads one kit again and again."""

    def __init__(self, kit: AnyKit, seed: int) -> None:
        self.kit = kit
        self.draw = np.random.default_rng(seed)
        self.assembly = assembly_of(kit)
        self.placement: Placement = placement_of(kit)
        self.lead = self.placement.moving_lead or self.placement.supply_plus

    @property
    def kinds(self) -> list[str]:
        """The mistakes that the diagnosis knows, and that can be made in this kit."""
        jumpers = self.placement.jumpers
        bridges = sum(map(is_bridge, jumpers))
        has_lead = bool(self.placement.moving_lead or self.placement.props)
        is_possible = {"rail": bridges > 0, "jumper": len(jumpers) > bridges, "lead": has_lead}
        return [kind for kind in KINDS if is_possible.get(kind, True)]

    def build(self, *mistakes: str) -> Build:
        """A board with one mistake of each of the given kinds."""
        spread = self.kit.board.tolerance / 100
        parts = [part for part in self.assembly.parts if part.kind == "resistor"]
        ohms = {part.name: float(part.value) * self.draw.uniform(1 - spread, 1 + spread) for part in parts}
        build = Build(ohms, dict(self.placement.parts), dict(self.placement.named_jumpers))
        for kind in mistakes:
            spoil = self._spoil_strangely if kind in UNMODELLED else self._spoil
            build.suspects.append(spoil(build, kind))
        return build

    def read(self, build: Build) -> dict[Key, float]:
        """The sheet."""
        volts = self._volts(build)
        written = {key: volts[build.exchanged.get(key, key)] * build.misread.get(key, 1) for key in volts}
        return {key: shown(value, build.decimals) for key, value in written.items()}

    def _volts(self, build: Build) -> dict[Key, float]:
        kit = self.kit
        if isinstance(kit, DirectKit):
            return self._read_directly(kit, build)
        assert isinstance(kit, Kit), "a star kit has a workshop of its own"
        return self._read_networks(kit, build)

    def _resistors(self, build: Build, node: dict[Hole, str]) -> list[tuple[str, str, float]]:
        """All that conducts in every step, with a leak from each node so that none floats."""
        ends = [(build.parts[name][0], build.parts[name][1], ohms) for name, ohms in build.ohms.items()]
        leaks = [(each, "0", 1e12) for each in sorted(set(node.values()) - {"0"})]
        return [(node[a], node[b], ohms) for a, b, ohms in (*ends, *build.strays)] + leaks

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
            links = [*self._resistors(build, node), *((*pair, build.meter) for pair in leads.values())]
            links.append(("terminal", node[placement.supply_plus], WIRE))
            if build.leads.get(name, name) == PROPPED:
                links += [(node[a], node[b], WIRE) for a, b in (build.parts[prop] for prop in placement.props)]
            deck = Deck()
            deck.emf("supply", "terminal", "0", np.array([kit.board.supply]))
            for number, link in enumerate(links):
                deck.resistor(str(number), *link)
            for chip, pins in product(placement.chips, SECTION_PINS):
                offset = build.offsets.setdefault((chip, pins), LT1014.offset * self.draw.uniform(-1, 1))
                nodes = tuple(node[build.parts[chip][pin - 1]] for pin in pins)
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
            fed = placement.feeds[build.leads.get(reading.deck, reading.fed)]
            node = {hole: f"n{number}_{own}" if own else "0" for hole, own in net.items()}
            red = node[placement.probes[reading.probe]]
            black = node[placement.meter_common]
            links = [*self._resistors(build, node), (f"terminal{number}", node[placement.supply_plus], WIRE)]
            links += [(node[self.lead], node[fed], WIRE), (red, black, build.meter)]
            lines.append([f"R{number}_{k} {a} {b} {ohms!r}" for k, (a, b, ohms) in enumerate(links)])
            lines[-1].append(f"V{number} terminal{number} 0 {kit.board.supply}")
            meters[reading.deck, reading.probe] = red, black
        at_once = max(1, 3000 // len(lines[0]))
        decks = [
            "\n".join(line for own in lines[k : k + at_once] for line in own) for k in range(0, len(lines), at_once)
        ]
        volts = {"0": 0.0} | {name: value for run in operating_points(decks) for name, value in run.items()}
        return {key: volts[red] - volts[black] for key, (red, black) in meters.items()}

    def _nets(self, build: Build) -> dict[Hole, int]:
        """Each used hole's net, with 0 for the supply's − terminal, or else the meter's black lead."""
        own = self.placement
        ground = own.supply_minus if self.assembly.supply else own.meter_common
        holes = [ground, own.supply_plus, own.meter_common, self.lead, *own.probes.values()]
        holes += [*own.feeds.values(), *(hole for pair in build.parts.values() for hole in pair)]
        holes += [hole for first, second, _ in build.strays for hole in (first, second)]
        metal = nx.empty_graph(map(strip, holes))
        metal.add_edges_from((strip(first), strip(second)) for first, second in build.jumpers.values())
        nets = {each: number for number, joined in enumerate(nx.connected_components(metal)) for each in joined}
        return {hole: nets[strip(hole)] for hole in holes}

    def _spoil(self, build: Build, kind: str) -> Mistake:
        draw = self.draw
        readings = self.kit.readings
        part, other = map(str, draw.choice(list(build.ohms), 2, replace=False))
        if kind == "misplaced end":
            return self._misplace(build)
        if kind == "swap":
            build.ohms[part], build.ohms[other] = build.ohms[other], build.ohms[part]
            return Mistake(kind, {part, other})
        if kind.endswith("resistor"):
            wrong = draw.choice([0.1, 10, np.exp(draw.uniform(-1.5, 1.5))], p=[0.25, 0.25, 0.5])
            build.ohms[part] *= 1e12 if kind == "missing resistor" else float(wrong)
            return Mistake("resistor", {part})
        if kind in ("jumper", "rail"):
            return Mistake(kind, self._leave_out(build, kind))
        if kind == "lead" and isinstance(self.kit, DirectKit):
            build.leads[FREE] = PROPPED
            return Mistake("prop", {FREE})
        if kind == "lead" and isinstance(self.kit, Kit):
            steps = list({reading.deck: reading.fed for reading in self.kit.readings}.items())
            number = draw.integers(1, len(steps))
            build.leads[steps[number][0]] = steps[number - 1][1]
            return Mistake(kind, {steps[number][0]})
        if kind == "misreading":
            reading = readings[draw.integers(len(readings))]
            build.misread[reading.deck, reading.probe] = float(draw.choice([0.1, 10, -1, *draw.uniform(0.5, 1.5, 3)]))
            return Mistake("reading", {reading.deck, reading.probe})
        build.meter = 1e6
        return Mistake(kind, set())

    def _misplace(self, build: Build) -> Mistake:
        """One end of a resistor, jumper, prop or link: in the other rail, or up to two holes away in another strip."""
        movable = [part.name for part in self.assembly.parts if part.kind not in ("chip", "capacitor")]
        name = str(self.draw.choice([*movable, *build.jumpers]))
        owner = build.parts if name in build.parts else build.jumpers
        holes = list(owner[name])
        end = self.draw.integers(2)
        meant = holes[end]
        while strip(holes[end]) == strip(meant):
            across, down = self.draw.choice([-2, -1, 0, 1, 2], 2, p=[0.05, 0.25, 0.4, 0.25, 0.05])
            row = ROWS[np.clip(ROWS.index(meant.row) + down, 0, len(ROWS) - 1)]
            holes[end] = Hole(meant.board, row, int(np.clip(meant.column + across, 1, 63)))
        owner[name] = tuple(holes)
        return Mistake("part", {name}, meant.text(self.placement.boards))

    def _spoil_strangely(self, build: Build, kind: str) -> Mistake:
        """A fault of a kind that the diagnosis does not know. To name the part or a row that it is in is right."""
        draw = self.draw
        keys = [(reading.deck, reading.probe) for reading in self.kit.readings]
        if kind == "exchanged rows":
            first, second = keys[(row := draw.integers(len(keys) - 1)) : row + 2]
            build.exchanged |= {first: second, second: first}
            return Mistake("part", {first[1], second[1]})
        if kind == "sagging supply":
            start = draw.integers(1, len(keys))
            sags = np.linspace(0, draw.uniform(0.05, 0.3), len(keys) - start + 1)[1:]
            build.misread |= dict(zip(keys[start:], 1 - sags, strict=True))
            return Mistake("supply", set())
        if kind == "shifted part":
            name = str(draw.choice([*build.ohms, *self.placement.chips]))
            step = int(draw.choice([-1, 1]))
            build.parts[name] = tuple(hole._replace(column=hole.column + step) for hole in build.parts[name])
            return Mistake("part", {name})
        if kind == "poor contact":
            name = str(draw.choice([*build.ohms, *build.jumpers]))
            ohms = float(10 ** draw.uniform(2, 4))
            if name in build.ohms:
                build.ohms[name] += ohms
            else:
                one, other = build.jumpers.pop(name)
                build.strays.append((one, other, ohms))
            return Mistake("part", {name})
        holes = [hole for own in (*build.parts.values(), *build.jumpers.values()) for hole in own]
        near = holes[draw.integers(len(holes))]
        nets = self.placement.nodes
        others = sorted((hole for hole in holes if nets.get(hole.strip) != nets.get(near.strip)), key=near.distance)
        ohms = 0.1 if kind == "stray short" else float(draw.choice(list(build.ohms.values())))
        build.strays.append((near, others[draw.integers(min(6, len(others)))], ohms))
        return Mistake("part", set())

    def _leave_out(self, build: Build, kind: str) -> set[str]:
        """Any one jumper; or, for a split rail, one of those that bridge the middle or else all of them."""
        bridges = [name for name, ends in build.jumpers.items() if is_bridge(ends)]
        names = bridges if kind == "rail" else [name for name in build.jumpers if name not in bridges]
        if kind == "jumper" or self.draw.random() < 0.5:
            names = self.draw.permutation(names)[:1].tolist()
        build.jumpers = {name: ends for name, ends in build.jumpers.items() if name not in names}
        return set(names)


def is_bridge(ends: tuple[Hole, ...]) -> bool:
    """Whether a jumper joins the halves of a rail."""
    return len(ends[0].row) > 1 and ends[0][:2] == ends[1][:2]


def strip(hole: Hole) -> tuple[object, ...]:
    """The metal under a hole."""
    if len(hole.row) > 1:
        return hole.board, hole.row, hole.column > 31
    return hole.board, hole.row <= "e", hole.column


def shown(volts: float, decimals: int = 4) -> float:
    """To the last digit of the best range that shows no more than `decimals`."""
    return round(volts, next((digits for digits in range(decimals, 1, -1) if abs(volts) * 10**digits < 1999.5), 1))
