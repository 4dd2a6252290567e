"""A direct kit's op-amps: that they never saturate, and which other chips and supplies its page allows."""

import re
import tomllib
from unittest.mock import patch

import msgspec
import numpy as np
import pytest

import analog
from analog.frame.structure.structure import structure_of
from analog.kits.direct.design import direct_decks
from analog.kits.direct.simulating import drawn_builds, simulate_builds
from analog.kits.direct.substitutes import Demands
from tests.common import ROOT, run_deck
from tests.kits.follower import Build


@pytest.fixture
def small_search():
    with patch("analog.kits.direct.design.BUILDS", 9), patch("analog.kits.direct.choosing.MOST_AMPLIFIERS", 1):
        yield


def braced_portal():
    """The tied frame with plain braces and pinned feet. Its op-amp has a heavy load."""
    frame = tomllib.loads((ROOT / "analog" / "examples" / "tied-frame.toml").read_text(encoding="utf-8"))
    for member in frame["members"].values():
        member.pop("acts", None)
    frame["supports"]["A"] = "pinned"
    return analog.Frame.from_dict(frame)


def volts_of(deck, nodes, scratch):
    (scratch / "pins.cir").write_text(re.sub(r"^print .*", "print " + " ".join(nodes), deck, count=1, flags=re.M))
    return run_deck(scratch / "pins.cir")


@pytest.mark.usefixtures("small_search")
def test_a_heavily_loaded_output_stays_clear_of_the_rails(tmp_path):
    kit = analog.design_direct_kit(braced_portal(), supply=5)
    pins = [f"v({each.out})" for each in kit.board.amplifiers]
    volts = volts_of(direct_decks(kit)["step-02.cir"], pins, tmp_path)
    assert all(1 < volts[pin] < 4 for pin in pins)
    true = analog.solve(braced_portal(), "stiffness").cases[kit.case].displacements["C"].ux
    (sway,) = (each for each in kit.readings if each.quantity == "C ux")
    assert sway.expected * sway.scale == pytest.approx(true, rel=0.03)


@pytest.mark.usefixtures("small_search")
def test_a_saturated_build_is_caught_even_if_the_estimate_misses_it():
    with (
        patch("analog.kits.direct.choosing.likely_swing"),
        patch("analog.kits.direct.design.MARGINS", (1.2,)),
        patch("analog.kits.direct.design.SUPPLIES", ()),
        pytest.raises(analog.InputError, match="no direct kit"),
    ):
        analog.design_direct_kit(braced_portal(), supply=5)


@pytest.mark.usefixtures("small_search")
def test_a_refusal_names_a_supply_that_will_do():
    with pytest.raises(analog.InputError, match="3 V is too little; raise the supply to 5 V"):
        analog.design_direct_kit(braced_portal(), supply=3)


def test_the_cost_of_a_larger_offset_is_what_ngspice_finds(direct_kits):
    kit, _ = direct_kits("lisowski")
    board = kit.board
    builds = [each._replace(offsets=each.offsets * 12e-3 / 0.8e-3) for each in drawn_builds(board, 100, seed=1)]
    shown = simulate_builds(board, builds, propped=False).volts * [each.scale for each in board.unknowns]
    moved = analog.solve(analog.read_frame("lisowski"), "stiffness").cases[kit.case].displacements
    true = np.array([getattr(moved[each.joint], each.direction) for each in board.unknowns])
    sways = np.array([each.is_sway for each in board.unknowns])
    errors = np.abs(shown - true) / np.where(sways, np.abs(true[sways]).max(), np.abs(true[~sways]).max())
    demands = Demands(kit, structure_of(analog.read_frame("lisowski")).size)
    assert demands.error(12e-3) == pytest.approx(np.percentile(errors.max(axis=1), 95), rel=0.15)


def test_the_page_says_which_chips_and_supplies_will_do(direct_kits):
    kit, folder = direct_kits("lisowski")
    page = Build((folder / "instructions.html").read_text(encoding="utf-8")).page
    verdicts = {row["chip"]: row["will it do in this kit?"] for row in page.tables["Cheaper chips with the same pins"]}
    assert verdicts["LM324A"].startswith("yes")
    assert verdicts["LM324"] == "no: too much offset"
    assert "5.5 V" in verdicts["MCP604"]
    assert "battery will do while it reads 8 V" in page.words
    assert "USB charger will not do, since an op-amp could saturate" in page.words
    expected = np.array([each.expected for each in kit.readings if each.quantity])
    board = msgspec.structs.replace(kit.board, supply=8.0)
    on_battery = simulate_builds(board, drawn_builds(msgspec.structs.replace(board, tolerance=0), 1, 0), False)
    assert on_battery.volts[0] == pytest.approx(0.8 * expected, abs=0.01 * np.abs(expected).max())


@pytest.mark.parametrize("name", ["portal", "lisowski"])
def test_the_board_draws_no_more_than_its_page_says(direct_kits, name, tmp_path):
    _, folder = direct_kits(name)
    words = Build((folder / "instructions.html").read_text(encoding="utf-8")).page.words
    stated = float(re.search(r"battery will do .*? draws up to (\d+) mA", words)[1])
    drawn = -1000 * volts_of((folder / "step-01.cir").read_text(), ["i(vsupply)"], tmp_path)["i(vsupply)"] * 9.6 / 10
    assert stated / 4 < drawn <= stated
