"""The stages of a page, built one by one with and without a slip, and read by an ohmmeter in ngspice."""

import random
import re

import networkx as nx
import pytest

import analog
from tests.common import run_deck
from tests.kits.follower import PREFIXES, Page, hole_of, strip_of
from tests.kits.shared_kits import EVERY_PICTURE, leaving_out


def ohms_of(text):
    """A wire's are next to none."""
    amount = re.fullmatch(r"([\d.]+) (\w?)Ω", text)
    return float(amount[1]) * PREFIXES[amount[2]] if amount else 0.01


def stages_in(folder):
    """For each stage: the ohms and the holes of its parts, by name; and its checks."""
    tables = Page((folder / "instructions.html").read_text(encoding="utf-8")).tables
    return [
        (
            {row["part"]: (ohms_of(row["value"]), hole_of(row["from"]), hole_of(row["to"])) for row in rows},
            tables[caption.replace("fit", "check")],
        )
        for caption, rows in tables.items()
        if re.fullmatch(r"Build stage \d+: fit", caption)
    ]


def ohmmeter(trials, scratch):
    """For each board and its checks, the ohms between each check's holes."""
    lines, count = ["ohmmeter", ".options rshunt=1e12"], 0
    for parts, checks in trials:
        for check in checks:
            black, red = (strip_of(hole_of(check[key])) for key in ("between", "and"))
            nodes = {black: "0", red: f"red{count}"}
            for name, (ohms, *ends) in parts.items():
                pins = (nodes.setdefault(strip_of(end), f"n{count}_{len(nodes)}") for end in ends)
                lines.append(f"R{count}{name} {' '.join(pins)} {ohms}")
            lines.append(f"I{count} 0 red{count} 1")
            count += 1
    lines += [".control", "op", *(f"print v(red{number})" for number in range(count)), "quit", ".endc", ".end", ""]
    (scratch / "ohms.cir").write_text("\n".join(lines))
    shown = iter(run_deck(scratch / "ohms.cir").values())
    return [[next(shown) for _ in checks] for _, checks in trials]


def failing(checks, shown):
    return [
        check
        for check, ohms in zip(checks, shown, strict=True)
        if not ohms_of(check["at least"]) <= ohms <= ohms_of(check["at most"])
    ]


@pytest.fixture(scope="module", params=["stars", "direct", "measuring"])
def stages(request, direct_kits, folder, tmp_path_factory):
    if request.param != "stars":
        return stages_in(folder if request.param == "measuring" else direct_kits("portal")[1])
    with leaving_out(EVERY_PICTURE):
        analog.write_kit(analog.design_star_kit(analog.read_frame("portal")), own := tmp_path_factory.mktemp("stars"))
    return stages_in(own)


def test_a_sound_board_passes_each_stage(stages, tmp_path):
    built, trials = {}, []
    for parts, checks in stages:
        assert 1 <= len(parts) <= 6
        assert 1 <= len(checks) <= 6
        built |= parts
        for factor in (1, 0.99, 1.01):
            trials.append(({name: (factor * ohms, *ends) for name, (ohms, *ends) in built.items()}, checks))
    readings = ohmmeter(trials, tmp_path)
    assert not any(failing(checks, shown) for (_, checks), shown in zip(trials, readings, strict=True))
    for (_, checks), shown in zip(stages, readings[::3], strict=True):
        assert shown == pytest.approx([ohms_of(check["expect"]) for check in checks], rel=5e-3, abs=0.1)


def test_a_slip_shows_in_its_own_stage_and_is_among_the_parts_to_look_at(stages, tmp_path):
    draw, built, trials, culprits = random.Random(0), {}, [], []
    for parts, checks in stages:
        built |= {name: (ohms * draw.uniform(0.99, 1.01), *ends) for name, (ohms, *ends) in parts.items()}
        for name in parts:
            ohms, *ends = built[name]
            kept, (board, row, column) = draw.sample(ends, 2)
            slips = [(ohms * draw.choice([0.1, 0.5, 2, 1e9]) if name[0] == "R" else 1e12, *ends)]
            if len(row) == 1:  # in a rail, the next hole is as good
                slips.append((ohms, kept, (board, row, column + draw.choice([-2, -1, 1, 2]))))
            for slip in (slip for slip in slips if not is_as_good(built, name, slip)):
                trials.append((built | {name: slip}, checks))
                culprits.append(name)
    for (_, checks), shown, name in zip(trials, ohmmeter(trials, tmp_path), culprits, strict=True):
        assert any(name in check["if not, look at"].split(", ") for check in failing(checks, shown)), name


def is_as_good(built, name, slip):
    """Whether the wires so far make one circuit of the board with the slip and the board without."""

    def circuit(parts):
        wires = nx.empty_graph(strip_of(end) for _, *ends in (*built.values(), slip) for end in ends)
        wires.add_edges_from(tuple(map(strip_of, ends)) for part, (ohms, *ends) in parts.items() if ohms < 1)
        net = {strip: frozenset(joined) for joined in nx.connected_components(wires) for strip in joined}
        return {part: (ohms, {net[strip_of(end)] for end in ends}) for part, (ohms, *ends) in parts.items()}

    return circuit(built) == circuit(built | {name: slip})
