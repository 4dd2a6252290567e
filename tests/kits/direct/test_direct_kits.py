"""Direct kits: their decks in ngspice against the stiffness result, and their sheets."""

import json
import re
import subprocess

import numpy as np
import pytest

import analog
from analog.kits.direct.chip import LT1014
from analog.kits.direct.simulating import power_on
from analog.spice.analyses.operating_point import operating_points
from analog.spice.deck import Deck
from benchmarks.kits import is_named
from benchmarks.workshop import Workshop
from tests.common import ROOT, parts_of, run_deck
from tests.kits.student import as_csv, rows_of


def read(folder, scratch, draw=None):
    """The sheet's rows, each with the volts that its deck gives; with `draw`, from resistors of 1 %."""
    rows, factors = rows_of(folder / "sheet.csv"), {}

    def refitted(line):
        return f"{line[1]} {float(line[3]) * factors.setdefault(line[2], draw.uniform(0.99, 1.01) if draw else 1)!r}"

    for deck in {row["deck"] for row in rows if row["quantity"] or not draw}:
        text = re.sub(r"^((R\d+) \S+ \S+) (\S+)$", refitted, (folder / deck).read_text(), flags=re.M)
        (scratch / "bench.cir").write_text(text)
        volts = run_deck(scratch / "bench.cir") | {"v()": 0.0}
        for row in (row for row in rows if row["deck"] == deck):
            red, black = (volts[f"v({row[lead]})"] for lead in ("probe", "against"))
            row["measured"] = f"{red - black:.5g}"
    return rows


def worst_error(rows, case):
    found = {"u": [], "r": []}
    for row in (row for row in rows if row["quantity"]):
        joint, key = row["quantity"].split()
        found[key[0]].append((float(row["scale"]) * float(row["measured"]), getattr(case.displacements[joint], key)))
    pairs = [np.array(each).T for each in found.values() if each]
    return max(np.abs(shown - true).max() / np.abs(true).max() for shown, true in pairs)


@pytest.mark.parametrize(
    ("name", "letters", "limit"), [("portal", "RV", 0.015), ("continuous-beam", "RV", 0.015), ("lisowski", None, 0.04)]
)
def test_the_voltages_times_their_scales_are_the_answer(direct_kits, name, letters, limit, tmp_path):
    kit, folder = direct_kits(name)
    case, draw = analog.solve(analog.read_frame(name), "stiffness").cases[kit.case], np.random.default_rng(1961)
    assert np.percentile([worst_error(read(folder, tmp_path, draw), case) for _ in range(40)], 95) < limit
    parts = [words[0] for words in parts_of((folder / "step-02.cir").read_text())]
    assert {part[0] for part in parts} == set(letters) if letters else sum(part[0] == "X" for part in parts) == 4
    assert sum(part[0] == "V" for part in parts) == 1


@pytest.mark.parametrize("name", ["portal", "lisowski"])
def test_with_the_props_fitted_the_board_shows_stage_one(direct_kits, name, tmp_path):
    kit, folder = direct_kits(name)
    rows = read(folder, tmp_path)
    meaning = {row["probe"]: {key: row[key] for key in ("quantity", "scale")} for row in rows if row["quantity"]}
    propped = [row | meaning[row["probe"]] for row in rows if row["deck"] == "step-01.cir" and row["probe"] in meaning]
    assert worst_error(propped, analog.stages(analog.read_frame(name)).stage_one.cases[kit.case]) < 0.02


@pytest.mark.parametrize("stray_farads", [5e-12, 100e-12])
def test_the_op_amps_settle_from_power_on_and_do_not_oscillate(direct_kits, stray_farads):
    kit, folder = direct_kits("lisowski")
    times, volts = power_on(kit.board, 2e-3, stray_farads)
    final = [reading.expected for reading in kit.readings if reading.quantity]
    assert np.abs(volts[0]).max() < 0.01
    assert np.abs(volts[times > 5e-4] - final).max() < 1e-3
    printed = subprocess.run(["ngspice", "-b", folder / "transient" / "power-on.cir"], capture_output=True, check=True)
    assert b"v(ux_5_p,mid)" in printed.stdout


@pytest.mark.parametrize(
    ("volts", "ohms", "expected"),
    [(5, 1e5, 5 + LT1014.offset), (10, 1e5, 10 - LT1014.headroom), (5, 20, 20 * LT1014.output_current)],
)
def test_a_follower_has_the_data_sheets_offset_swing_and_current(volts, ohms, expected):
    deck = Deck()
    deck.emf("supply", "supply", "0", np.array([10.0]))
    deck.emf("in", "in", "0", np.array([volts]))
    deck.amplifier("U", LT1014, ("in", "out", "supply", "0", "out"), LT1014.offset)
    deck.resistor("load", "out", "0", ohms)
    (found,) = operating_points([deck.parts()])
    assert found["out"] == pytest.approx(expected, rel=1e-5 if expected > 5 and volts == 5 else 5e-3)


@pytest.mark.usefixtures("no_pictures")
def test_the_commands_from_a_kit_to_its_verdict(cli, tmp_path):
    folder = tmp_path / "kit"
    assert (
        "direct kit for case 'wind'"
        in cli("breadboard", "portal", "--out", folder, "--direct", "--case", "wind").stdout
    )
    assert len(list((folder / "kicad").glob("*.kicad_pcb"))) == 1

    def evaluated(rows, status):
        (tmp_path / "mine.csv").write_text(as_csv([list(rows[0]), *(list(row.values()) for row in rows)]))
        return json.loads(cli("readings", folder, tmp_path / "mine.csv", "--json", status=status).stdout)

    rows, true = read(folder, tmp_path), analog.solve(analog.read_frame("portal")).cases["wind"]
    found = evaluated(rows, 0)["cases"]["wind"]
    assert found["displacements"]["C"]["ux"] == pytest.approx(true.displacements["C"].ux, rel=0.005)
    assert found["reactions"]["A"]["my"] == pytest.approx(true.reactions["A"].my, rel=0.01)
    low = evaluated([row | {"measured": str(0.9 * float(row["measured"]))} for row in rows], 0)["cases"]["wind"]
    assert low["displacements"]["C"] == pytest.approx(found["displacements"]["C"])
    assert evaluated(rows[:3], 0)["cases"] == {}
    assert evaluated([*rows[:-1], rows[-1] | {"measured": "2.5"}], 1)["causes"][0]["kind"] == "reading"
    assert "--direct" in cli("breadboard", "portal", "--out", tmp_path / "x", "--case", "wind", status=2).stderr
    assert (
        "'wind'" in cli("breadboard", "portal", "--out", tmp_path / "x", "--direct", "--case", "wnd", status=2).stderr
    )


@pytest.mark.parametrize("kind", ["wrong resistor", "missing resistor", "jumper", "rail", "lead"])
def test_a_fault_on_a_direct_board_is_named(direct_kits, kind):
    bridged = analog.read_kit(ROOT / "tests" / "stored" / "kit-2-direct")  # a later layout need not bridge a rail
    shop = Workshop(bridged if kind == "rail" else direct_kits("portal")[0], seed=3)
    assert analog.evaluate_readings(shop.kit, shop.read(shop.build())).sound
    evaluation = analog.evaluate_readings(shop.kit, shop.read(build := shop.build(kind)))
    assert not evaluation.sound
    assert is_named(build, evaluation)


def test_the_stored_direct_kit_opens_whole():
    folder = ROOT / "tests" / "stored" / "kit-2-direct"
    kit = analog.read_kit(folder)
    evaluation = analog.evaluate_readings(kit, analog.read_sheet(folder / "sheet.csv", kit))
    assert evaluation.sound
    assert evaluation.error < 0.005
