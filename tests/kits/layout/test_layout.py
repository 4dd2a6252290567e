"""Solderless layouts of any assembly: that they are the circuit, that they can be built, and that they can be read."""

import itertools
import os
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from analog.kits.drawings.board_picture import board_picture
from analog.kits.files.tables import parts_table
from analog.kits.kinds import placement_of
from analog.kits.layout.placement import place
from analog.kits.layout.stored import builds
from analog.kits.pages.building import building
from analog.kits.parts.assembly import Assembly, Part
from tests.kits.follower import hole_of, strip_of
from tests.kits.synthetic import portal_of_stars, star_assembly, synthetic_assembly

# In pitches from the centre line, as on the board itself.
HEIGHT = dict(zip("abcdefghij", (5.5, 4.5, 3.5, 2.5, 1.5, -1.5, -2.5, -3.5, -4.5, -5.5), strict=True))
HEIGHT |= {"top red": 9.5, "top blue": 8.5, "bottom blue": -8.5, "bottom red": -9.5}
SIZES = [(12, 0, 0), (12, 6, 1), (90, 2, 5)]


def on_the_bench(holes):
    return [hole_of(hole.text(boards=2)) for hole in holes]


def holes_in_use(placement):
    leads = [placement.supply_plus, placement.supply_minus, placement.meter_common, *placement.probes.values()]
    return on_the_bench(itertools.chain(*placement.parts.values(), *placement.jumpers, leads))


@pytest.mark.parametrize("size", SIZES)
def test_the_strips_and_jumpers_make_the_circuit(size):
    assembly = synthetic_assembly(*size)
    placement = place(assembly)
    wires = nx.empty_graph(map(strip_of, holes_in_use(placement)))
    wires.add_edges_from(tuple(map(strip_of, on_the_bench(ends))) for ends in placement.jumpers)
    net = {strip: number for number, joined in enumerate(nx.connected_components(wires)) for strip in joined}
    pairs = [("supply", placement.supply_plus), ("0", placement.supply_minus), ("0", placement.meter_common)]
    pairs += [(node, placement.probes[node]) for node in assembly.test_points]
    pairs += [pair for part in assembly.parts for pair in zip(part.pins, placement.parts[part.name], strict=True)]
    matched = {(node, net[strip_of(*on_the_bench([hole]))]) for node, hole in pairs}
    assert len(matched) == len(dict(matched)) == len({number for _, number in matched})
    assert len(placement.jumpers) == len(wires) - len(matched)  # none is spare


@pytest.mark.parametrize("size", SIZES)
def test_legs_reach_and_no_hole_is_used_twice_or_covered(size):
    placement = place(synthetic_assembly(*size))
    used = holes_in_use(placement)
    assert len(set(used)) == len(used)
    lain_on = []
    for name, ends in placement.resistors.items():
        (board, first, left), (other_board, second, right) = sorted(on_the_bench(ends), key=lambda hole: hole[2])
        low, high = sorted([HEIGHT[first], HEIGHT[second]])
        assert board == other_board
        assert left == right or first == second
        assert 4 <= high - low + right - left <= 8, name
        rows = [row for row, height in HEIGHT.items() if low <= height <= high]
        lain_on += itertools.product([board], rows, range(left, right + 1))
        used = [hole for hole in used if hole not in on_the_bench(ends)]
    assert len({*lain_on, *used}) == len(lain_on) + len(used)


def test_the_examples_need_few_jumpers(direct_kits, kit):
    assert len(placement_of(direct_kits("portal")[0]).jumpers) <= 10
    assert len(placement_of(direct_kits("lisowski")[0]).jumpers) <= 144
    assert len(placement_of(kit).jumpers) <= 18


def test_a_portal_of_stars_lies_in_the_frames_shape_with_no_supply():
    placement = place(portal_of_stars())
    at = placement.probes
    assert len(placement.jumpers) <= 2
    assert "supply" not in placement.nodes.values()
    along_the_beam = [at[node] for node in ("B", "bc_start", "bc_hub", "bc_end", "C")]
    assert all(hole.row in "abcde" for hole in along_the_beam)
    assert along_the_beam == sorted(along_the_beam, key=lambda hole: hole.column)
    assert all(at[node].row in "fghij" for node in ("ab_start", "dc_start", "D"))
    assert at["ab_hub"].column < at["bc_start"].column < at["bc_end"].column < at["dc_hub"].column
    drawn = {artist.get_gid() for artist in board_picture(portal_of_stars(), placement, 1).axes[0].get_children()}
    assert drawn >= {f"{what}-E{number}" for what in ("wire", "name") for number in range(1, 7)}


def test_a_joint_with_more_links_than_a_strip_has_holes():
    ends = {name: (number / 4, 0) for number, name in enumerate("BCDEF")}
    assembly = star_assembly({"A": (0.5, 1)} | ends, [f"A{name}" for name in ends])
    assert builds(place(assembly), assembly)


@pytest.mark.parametrize("pins", ["a b", "supply 0", "n{} 0"])
def test_the_largest_kit_fits_however_its_resistors_crowd(pins, monkeypatch):
    monkeypatch.setattr("analog.kits.layout.search.MOST_MOVES", 20)
    parts = [Part(f"R{number}", "resistor", 1e3, tuple(pins.format(number).split()), "") for number in range(400)]
    assembly = Assembly(10.0, "E96", 1.0, parts, [parts[0].pins[0]], None)
    placement = place(assembly)
    assert builds(placement, assembly)
    assert {strip.board for strip in placement.nodes} == set(range(1, placement.boards + 1))


def test_the_layout_is_the_same_in_every_run():
    script = (
        "from analog.kits.layout.placement import place; from tests.kits.synthetic import synthetic_assembly;"
        "print(place(synthetic_assembly(12, 0)))"
    )
    run = subprocess.run(
        [sys.executable, "-c", script], env=os.environ | {"PYTHONHASHSEED": "1"}, capture_output=True, check=True
    )
    assert run.stdout.decode().strip() == str(place(synthetic_assembly(12, 0)))


def test_every_wire_is_named_is_as_long_as_stated_and_keeps_off_the_holes_in_use():
    assembly = synthetic_assembly(*SIZES[-1])
    placement = place(assembly)
    tables = building(assembly, placement)
    stated = {
        row[0]: row[4] for table in (*(stage.parts for stage in tables.stages), tables.props) for row in table.rows
    }
    assert 10 * tables.longest_jumper >= max(stated[name] for name in placement.named_jumpers)
    for board in (1, 2):
        figure = board_picture(assembly, placement, board)
        renderer, ax = FigureCanvasAgg(figure).get_renderer(), figure.axes[0]
        ax.apply_aspect()
        drawn, names = {artist.get_gid(): artist for artist in ax.get_children()}, []
        used = np.array([(column, HEIGHT[row]) for own, row, column in holes_in_use(placement) if own == board])
        for name, ends in (placement.named_jumpers | placement.props).items():
            if here := {(column, HEIGHT[row]) for own, row, column in on_the_bench(ends) if own == board}:
                path, label = drawn[f"wire-{name}"].get_xydata(), drawn[f"name-{name}"]
                assert {tuple(path[0]), tuple(path[-1])} == here
                if len(here) == 2:
                    assert stated[name] == round(2.54 * np.abs(np.diff(path, axis=0)).sum())
                for corners in itertools.pairwise(path):
                    low, high = np.sort(corners, axis=0)
                    assert name[0] != "P" or high[0] - low[0] <= 1 or abs(low[1]) < 7.5  # not along a rail
                    assert {*map(tuple, used[((used > low - 0.4) & (used < high + 0.4)).all(axis=1)])} <= here, name
                assert label.get_text().split("→")[0] == name
                names.append(label.get_window_extent(renderer).padded(-0.5))
        assert not any(first.overlaps(second) for first, second in itertools.combinations(names, 2))
        assert not any(box.count_contains(ax.transData.transform(used)) for box in names)


def test_long_node_names_stay_distinct_in_the_picture():
    assembly, longer = synthetic_assembly(12, chips=0), {"n0": "y_top_left_joint_1", "n1": "y_top_left_joint_10"}
    parts = [part._replace(pins=tuple(longer.get(node, node) for node in part.pins)) for part in assembly.parts]
    assembly = assembly._replace(parts=parts, test_points=list(longer.values()))
    placement = place(assembly)
    texts = [
        text.get_text()
        for board in range(1, placement.boards + 1)
        for text in board_picture(assembly, placement, board).axes[0].texts
    ]
    assert sorted(text.split("_")[-1] for text in texts if text.startswith("y_")) == ["1", "10"]


def test_the_parts_list_has_every_kind_of_part():
    others = [row for row in parts_table(synthetic_assembly(20, chips=3)).rows if row[-1] != "resistor"]
    assert [(row[0], row[1], row[3]) for row in others] == [
        ("C2 C4 C6", "4.7 nF", 3),
        ("C1 C3 C5", "100 nF", 3),
        ("U2", "DIP14", 1),
        ("U1 U3", "DIP8", 2),
        ("P1 P2", "jumper", 2),
    ]
