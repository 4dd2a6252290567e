"""The printed boards, read back without KiCad. `make kicad` puts them to KiCad's own check."""

import csv
import json
import os
import re
import subprocess
import sys
from functools import cache

import pytest

from analog.kits.parts.assembly import Assembly, Part
from analog.kits.printed_board import kicad_files
from benchmarks.deck_nets import SECTION_PINS, mismatches
from benchmarks.kicad_check import AWKWARD_TITLE, BOARD, SCHEMATIC, promised_size
from tests.common import ROOT, parts_of, run_deck
from tests.kits.printed_board.assemblies import stars, tangled
from tests.kits.printed_board.copper import Copper, distance, every, one, parse, point
from tests.kits.printed_board.wiring import Wiring

LONG = "xm_" + "w" * 40
ASSEMBLIES = {
    "one resistor": Assembly(5.0, "E12", 10.0, [Part("R1", "resistor", 100.0, ("supply", "0"), "")], [], None),
    "a long name": Assembly(30.0, "E24", 5.0, [Part("R1", "resistor", 1e6, ("supply", LONG), "")], [LONG], LONG),
    "stars": stars(3),
    "passive": tangled(24, 0),
    "chips": tangled(60, 3, seed=1),
    "most chips": tangled(250, 6),
    "most resistors": tangled(400, 0),
}
every_assembly = pytest.mark.parametrize("name", ASSEMBLIES)


@cache
def written(name):
    files = kicad_files(ASSEMBLIES[name], name)
    return files, Copper(files[BOARD])


def net_of(node):
    return "GND" if node == "0" else node


def assert_joined_as_named(board):
    islands = board.islands()
    pairs = {pair for name, nets in board.nets.items() for pair in zip(nets, islands[name], strict=True)}
    assert len(pairs) == len({net for net, _ in pairs}), "a net is in pieces"
    assert len(pairs) == len({island for _, island in pairs}), "two nets are joined"


@every_assembly
def test_the_copper_joins_what_the_assembly_joins(name):
    assembly, (_, board) = ASSEMBLIES[name], written(name)
    assert_joined_as_named(board)
    wanted = {part.name: [net_of(node) for node in part.pins] for part in assembly.parts}
    wanted |= {"J1": ["supply", "GND"]} if assembly.supply else {}
    wanted |= {f"TP{number}": [net, net] for number, net in enumerate(["GND", *assembly.test_points])}
    assert board.nets == wanted | ({"J2": [assembly.moving_lead]} if assembly.moving_lead else {})
    assert all(board.silk[part] == nets[0] for part, nets in wanted.items() if part.startswith("TP"))
    assert board.silk.keys() == board.nets.keys()


@every_assembly
def test_copper_keeps_clear_of_other_nets_the_edge_and_the_screws(name):
    files, board = written(name)
    rules = json.loads(files["kicad/board.kicad_pro"])["board"]["design_settings"]["rules"]
    assert board.least_gap() >= rules["min_clearance"] >= 0.2
    corners = [point(line, "start") for line in every(board.tree, "gr_line")]
    for axis in ("real", "imag"):
        low, *_, high = sorted(getattr(corner, axis) for corner in corners)
        room = [(getattr(at, axis), shape.radius + 0.5) for shape in board.shapes for at in shape[:2]]
        assert all(low + margin <= place <= high - margin for place, margin in room)
    assert len(board.holes) == 4
    assert all(distance(hole, *shape[:2]) - shape.radius > 3 for hole in board.holes for shape in board.shapes)


def test_those_checks_notice_a_missing_via_a_wide_track_and_a_crossing():
    text = written("passive")[0][BOARD]
    via = next(line for line in text.splitlines() if "(via " in line)
    with pytest.raises(AssertionError, match="in pieces"):
        assert_joined_as_named(Copper(text.replace(via, "")))
    assert 0 < Copper(text.replace("(width 0.5)", "(width 0.7)")).least_gap() < 0.2
    across = '(segment (start 0 55.123) (end 200 55.123) (layer "B.Cu") (width 0.01) (net 1))'
    assert Copper(text.replace(via, via + across)).least_gap() < -0.25


def test_the_netlist_is_the_boards():
    files, board = written("chips")
    netlist = parse(files["kicad/board.net"])
    listed = {
        (one(node, "ref"), int(one(node, "pin"))): one(net, "name")
        for net in every(every(netlist, "nets")[0], "net")
        for node in every(net, "node")
    }
    assert listed == {(name, pin): net for name, nets in board.nets.items() for pin, net in enumerate(nets, start=1)}
    assert {one(part, "ref"): one(part, "value") for part in every(netlist, "components")[0][1:]} == board.silk


@every_assembly
def test_the_schematic_has_the_boards_parts_and_nets_and_lies_on_its_sheet(name):
    files, board = written(name)
    schematic = Wiring(files[SCHEMATIC])
    assert schematic.nets() == board.nets
    footprints = {every(each, "fp_text")[0][2]: each[1] for each in every(board.tree, "footprint")}
    assert schematic.fields == {part: (value, footprints[part]) for part, value in board.silk.items()}
    assert not schematic.misleading_places()
    ((_, paper, *size),) = every(schematic.tree, "paper")
    width, height = map(float, size) if size else (1000 * 2 ** (side - int(paper[1]) / 2) for side in (0.25, -0.25))
    title_block = 44
    assert all(10 < at.real < width - 10 and 10 < at.imag < height - title_block for at in schematic.ends)


def test_those_checks_notice_a_missing_wire_and_a_missing_dot():
    files, board = written("passive")
    text = files[SCHEMATIC]
    assert Wiring(re.sub(r"\(wire .*", "", text, count=1)).nets() != board.nets
    assert len(Wiring(re.sub(r"\(junction .*", "", text, count=1)).misleading_places()) == 1


def test_a_meter_can_be_clipped_across_every_link():
    board = Copper(kicad_files(stars(2)._replace(test_points=[]), "")[BOARD])
    loops = {nets[0] for part, nets in board.nets.items() if part.startswith("TP")}
    assert loops == {net for link in ("E1", "E2", "E3", "E4") for net in board.nets[link]}


def test_a_deck_may_have_ammeters_where_the_board_has_no_link():
    deck = "stars\nR1 arm hub 1e4\nR2 inner hub 1e4\nVE1 0 inner 1.2\nVarm z_1 arm 0.0\n.control\nprint v(arm)\n"
    nets = {"R1": ["z_1", "hub"], "R2": ["inner", "hub"], "E1": ["GND", "inner"], "TP1": ["z_1", "z_1"]}
    assert mismatches(nets, deck) == []
    assert mismatches(nets | {"E1": ["inner", "GND"]}, deck) == ["VE1 is not joined as in the deck"]


def test_a_star_is_drawn_whole_with_each_link_after_its_arm():
    tips = Wiring(written("stars")[0][SCHEMATIC]).tips
    assert len({min(tip.real for tip in tips[name].values()) for name in ("R4", "R5", "R6")}) == 1
    for arm, link in (("R4", "E3"), ("R6", "E4")):
        assert tips[link][2].imag == tips[arm][1].imag
        assert tips[arm][2].real < tips[arm][1].real < tips[link][2].real < tips[link][1].real


@every_assembly
def test_the_parts_list_has_something_for_every_place_on_the_board(name):
    files, board = written(name)
    articles = {"R": ["resistor"], "C": ["capacitor"], "U": ["op-amp", "chip socket"], "TP": ["wire loop"]}
    articles |= {"P": ["pin header", "shunt"], "E": ["pin header", "shunt"]}
    articles |= {"J1": ["screw terminal"], "J2": ["pin socket", "test lead"]}
    ohms = {part.name: part.value for part in ASSEMBLIES[name].parts}
    listed = {}
    for row in csv.DictReader(files["kicad/parts.csv"].removeprefix("\ufeff").splitlines()):
        assert int(row["quantity"]) == len(row["designators"].split())
        for part in row["designators"].split():
            listed.setdefault(part, []).append(row["part"])
            if row["part"] == "resistor":
                number, unit = row["value"].split()
                assert float(number) * {"Ω": 1, "kΩ": 1e3, "MΩ": 1e6}[unit] == pytest.approx(ohms[part])
                assert row["specification"].startswith(f"{ASSEMBLIES[name].tolerance:g} %")
    assert listed == {part: articles.get(part) or articles[part.rstrip("0123456789")] for part in board.nets}


def test_parts_fit_their_holes_and_show_their_values():
    _, board = written("chips")
    down, across = [2.54j * row for row in range(7)], 7.62
    pins = {"R1": [0, 10.16], "C1": [0, 5.08], "P1": [0, 2.54], "U1": down + [across + y for y in reversed(down)]}
    for name, places in pins.items():
        assert [at - board.pins[name][0] for at in board.pins[name]] == pytest.approx(places, abs=2e-3)
    codes = {100.0: "100R", 4750.0: "4k75", 68.1e3: "68k1", 1e6: "1M", 100e-9: "100n", 4.7e-9: "4n7"}
    assert all(board.silk[part.name] == codes.get(part.value, part.value) for part in ASSEMBLIES["chips"].parts)
    assert board.silk["J1"] == "+12 V"


def test_each_chip_has_a_bypass_capacitor_beside_it():
    _, board = written("most chips")
    assert all(abs(board.pins[f"U{chip}"][0] - board.pins[f"C{2 * chip - 1}"][0]) < 5 for chip in range(1, 7))


def test_users_text_stays_text():
    text = '") (via (at 1 1)) ${TITLE}\n\\'
    assembly = ASSEMBLIES["one resistor"]._replace(parts=[Part("P1", "prop", text, ("supply", "0"), text)])
    files = kicad_files(assembly, AWKWARD_TITLE)
    board = Copper(files[BOARD])
    assert board.silk["P1"] == '") (via (at 1 1)) $(TITLE) \\'
    assert every(parse(files["kicad/board.net"]), "components")[0][-1][2] == ["value", board.silk["P1"]]
    schematic = Wiring(files[SCHEMATIC])
    assert schematic.fields["P1"][0] == board.silk["P1"]
    assert board.silk["P1"] in [note[1] for note in every(schematic.tree, "text")]
    title, _ = (line[1] for line in every(board.tree, "gr_text"))
    assert title.startswith('Żelbet ") (gr_text')
    assert title.endswith("…")


def test_the_files_are_the_same_in_every_run():
    code = (
        "import json; from analog.kits.printed_board import kicad_files;"
        "from tests.kits.printed_board.assemblies import tangled;"
        "print(json.dumps(kicad_files(tangled(250, 6), 'most chips')))"
    )
    other = os.environ | {"PYTHONHASHSEED": "1"}
    run = subprocess.run([sys.executable, "-c", code], cwd=ROOT, env=other, capture_output=True, check=True)
    assert json.loads(run.stdout) == written("most chips")[0]


@pytest.fixture(scope="module")
def lisowski(kit_folder):
    (path,) = kit_folder("lisowski").glob("kicad/*.kicad_pcb")
    return kit_folder("lisowski"), Copper(path.read_text(encoding="utf-8"))


def test_a_kits_board_has_the_nets_of_its_decks(lisowski):
    folder, board = lisowski
    assert_joined_as_named(board)
    decks = [path.read_text(encoding="utf-8") for path in folder.glob("*.cir")]
    assert [mismatches(board.nets, deck) for deck in decks] == [[]] * 12
    assert mismatches(board.nets | {"R7": ["GND", "x_5"]}, decks[0]) == ["R7 is not joined as in the deck"]


def test_the_instructions_give_the_boards_size_and_name_files_that_exist(lisowski):
    folder, board = lisowski
    page = (folder / "instructions.html").read_text(encoding="utf-8")
    top_left, _, bottom_right, _ = (point(line, "start") for line in every(board.tree, "gr_line"))
    size = bottom_right - top_left
    assert promised_size(folder) == pytest.approx([size.real, size.imag], abs=0.5)
    named = set(re.findall(r"kicad/[\w.]+", page))
    assert len(named) == 3
    assert all((folder / name).is_file() for name in named)
    assert "plugs into J2" in page
    assert "shunt" not in page


def test_a_kits_board_gives_the_sheets_readings_through_its_own_copper(lisowski, tmp_path):
    folder, board = lisowski
    with (folder / "sheet.csv").open(encoding="utf-8-sig") as file:
        rows = [row for row in csv.DictReader(file) if row["deck"] == "step-01.cir"]
    lines, pins = board.deck_lines()
    loop = {label: pins[name][0] for name, label in board.silk.items() if name.startswith("TP")}
    _, *resistors = parts_of((folder / "step-01.cir").read_text(encoding="utf-8"))
    lines += [" ".join([name, *pins[name], ohms]) for name, _, _, ohms in resistors]
    lines += [f"Vsupply {' '.join(pins['J1'])} 10", f"Vlead {pins['J2'][0]} {loop[resistors[0][2]]} 0"]
    lines += [f"Vmeter {loop['GND']} 0 0", ".control", "op", *(f"print v({loop[row['probe']]})" for row in rows)]
    (tmp_path / "board.cir").write_text("\n".join(["the board", *lines, "quit 0", ".endc", ".end", ""]))
    volts = run_deck(tmp_path / "board.cir")
    assert len(rows) == 5
    for row in rows:
        assert volts[f"v({loop[row['probe']]})"] == pytest.approx(float(row["expected"]), abs=1e-3)


@pytest.fixture(scope="module")
def direct(direct_kits):
    _, folder = direct_kits("lisowski")
    board, *decks = (path.read_text(encoding="utf-8") for path in (folder / BOARD, *sorted(folder.glob("*.cir"))))
    return Copper(board), decks


def test_a_direct_kits_board_has_the_nets_of_its_decks_pin_by_pin(direct):
    board, decks = direct
    assert_joined_as_named(board)
    assert [mismatches(board.nets, deck) for deck in decks] == [[], []]
    propped, _ = decks
    out, minus, plus, *others = board.nets["U1"]
    errors = {"XU1A": {"U1": [out, plus, minus, *others]}, "VP1": {"P1": board.nets["P2"]}, "C1": {"C1": [out, "GND"]}}
    for name, error in errors.items():
        assert mismatches(board.nets | error, propped) == [f"{name} is not joined as in the deck"]
    assert mismatches(board.nets | {"TP2": ["GND"]}, propped) == [f"{board.silk['TP2']} has no test point"]


def test_test_points_and_props_come_first_and_in_order(direct):
    board, _ = direct
    down_the_columns = sorted(board.pins, key=lambda name: (board.pins[name][0].real, board.pins[name][0].imag))
    assert down_the_columns[:38] == ["J1", *(f"TP{number}" for number in range(33)), "P1", "P2", "P3", "P4"]


def test_the_coppers_resistance_does_not_spoil_a_direct_kits_answer(direct, tmp_path):
    board, (_, deck) = direct
    lines, pins = board.deck_lines()
    loop = {label: pins[name][0] for name, label in board.silk.items() if name.startswith("TP")}
    nodes = [node for node in loop if f"v({node})" in deck]
    lines += re.search(r"^\.subckt.*^\.ends", deck, re.M | re.S)[0].splitlines()
    lines += [" ".join([name, *pins[name], ohms]) for name, ohms in re.findall(r"^(R\d+) \S+ \S+ (\S+)", deck, re.M)]
    for section, own in SECTION_PINS.items():
        lines.append(" ".join([f"X{section}", *(pins["U1"][pin - 1] for pin in own), board.silk["U1"]]))
    lines += [f"Vsupply {' '.join(pins['J1'])} 10", f"Vmeter {loop['GND']} 0 0", ".control", "op"]
    lines += [f"print v({loop[node]})" for node in nodes]
    (tmp_path / "real.cir").write_text("\n".join(["the board", *lines, "quit 0", ".endc", ".end", ""]))
    (tmp_path / "ideal.cir").write_text(deck)
    real, ideal = run_deck(tmp_path / "real.cir"), run_deck(tmp_path / "ideal.cir")
    assert len(nodes) == 32
    assert [real[f"v({loop[node]})"] for node in nodes] == pytest.approx([ideal[f"v({n})"] for n in nodes], abs=1e-3)
