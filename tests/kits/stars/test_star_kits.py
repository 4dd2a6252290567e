"""The kit of the 1961 circuit, read from its decks and its holes, against closed forms and direct stiffness."""

import json
import re
from functools import cache
from html import unescape

import numpy as np
import pytest

import analog
from analog.frame.problem.problem import prepare
from analog.kits.kinds import placement_of
from analog.kits.measuring.tolerance import displacement_error
from analog.kits.parts.resistors import Choice
from analog.kits.stars.results import worked_result
from benchmarks.star_workshop import StarWorkshop
from tests import random_frames
from tests.common import changed, run_deck
from tests.kits.shared_kits import BOARD_PICTURES, leaving_out
from tests.kits.student import as_csv, filled_sheet, rows_of

EI, L = 2e4, 4.0


@cache
def portal_kit():
    return analog.design_star_kit(analog.read_frame("portal"))


@pytest.fixture(scope="module")
def portal_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stars")
    with leaving_out(BOARD_PICTURES):
        analog.write_kit(portal_kit(), folder)
    return folder


@pytest.fixture
def ideal_parts(monkeypatch):
    """Resistors of any value and EMFs to a tenth of a millivolt, so that what is left is the method's own error."""
    monkeypatch.setattr("analog.kits.stars.scaling.choose", lambda ohms, *_: Choice((float(ohms),), True))
    monkeypatch.setattr("analog.kits.stars.scaling.displayed", lambda volts: volts)
    monkeypatch.setattr("analog.kits.stars.design.BUILDS", 1)


def worked_out(frame):
    """The kit, and the result of its exact readings."""
    kit = analog.design_star_kit(frame)
    return kit, worked_result(kit, prepare(frame, kit.case), np.array([each.expected for each in kit.readings]))


def assert_as_by_stiffness(frame, kit, result, share):
    found, true = result.raw.solution, analog.solve(frame, "stiffness", cases=kit.case).raw.solution
    assert np.abs(found.end_forces - true.end_forces).max() < share / 2 * np.abs(true.end_forces).max()
    assert displacement_error(found, true) < share


def from_the_decks(folder):
    runs = {deck.name: run_deck(deck) | {"v()": 0.0} for deck in folder.glob("*.cir")}
    return {
        (row["deck"], row["probe"]): round(
            runs[row["deck"]][f"v({row['probe']})"] - runs[row["deck"]][f"v({row['against']})"], 4
        )
        for row in rows_of(folder / "sheet.csv")
    }


def frame_of(nodes, members, supports, loads, **tables):
    sections = {"bar": {"EIy": EI, "EIz": EI, "GJ": EI / 2}}
    members = {name: list(name) for name in members}
    data = {"sections": sections, "nodes": nodes, "members": members, "supports": supports, "loads": loads}
    return analog.Frame.from_dict(data | tables)


def test_the_portal_is_nine_resistors_and_six_links_with_hardly_a_jumper(portal_folder):
    parts = [row["part"][0] for row in rows_of(portal_folder / "placement.csv")]
    assert (parts.count("R"), parts.count("E")) == (9, 6)
    assert parts.count("W") <= 2
    needed = {row["kind"]: row["quantity"] for row in rows_of(portal_folder / "parts.csv")}
    assert needed["cell"] == needed["trimmer"] == "4"


def test_the_decks_hold_each_emf_at_the_value_to_be_set(portal_folder):
    """A sway tilts both columns alike, and the beam not at all."""
    phase = re.findall(r"^VE\d+ \S+ (\S+) (\S+)", (portal_folder / "step-02.cir").read_text(), re.M)
    assert {arm: abs(float(volts)) for arm, volts in phase} == {
        **dict.fromkeys(["y1_ab", "y2_ab", "y1_dc", "y2_dc"], 1.2),
        **dict.fromkeys(["y1_bc", "y2_bc"], 0.0),
    }


def test_readings_turns_the_decks_volts_into_the_frames_answer(cli, portal_folder, tmp_path):
    (tmp_path / "sheet.csv").write_text(as_csv(filled_sheet(portal_folder, from_the_decks(portal_folder))))
    found = json.loads(cli("readings", portal_folder, tmp_path / "sheet.csv", "--json").stdout)
    true = analog.solve(analog.read_frame("portal"), "stiffness").cases["ULS"]
    assert found["sound"]
    assert found["cases"]["ULS"]["displacements"]["B"]["ux"] == pytest.approx(true.displacements["B"].ux, rel=2e-3)
    assert found["cases"]["ULS"]["reactions"]["A"]["my"] == pytest.approx(true.reactions["A"].my, rel=5e-3)


def test_the_printed_worksheet_leads_to_the_sway_that_readings_finds(portal_folder):
    page = (portal_folder / "instructions.html").read_text(encoding="utf-8").replace("−", "-")

    def tables(caption):
        bodies = re.findall(rf"<caption>{caption}</caption>.*?<tbody>(.*?)</tbody>", page, re.S)
        return [
            [list(map(unescape, re.findall("<td[^>]*>(.*?)</td>", row))) for row in each.split("<tr>")[1:]]
            for each in bodies
        ]

    yours = [{row[0]: float(row[3]) * float(row[6]) for row in step} for step in tables("Read")]
    (*moments, loads, _, _) = tables("The force on prop B:x")[0]
    terms = [row[0].split(" × ") for row in moments]
    stage_one, phase = (
        float(loads[1 + state]) + sum(own[name] * float(tilt) for name, tilt in terms)
        for state, own in enumerate(yours)
    )
    result = analog.evaluate_readings(portal_kit(), from_the_decks(portal_folder)).result
    assert -stage_one / phase == pytest.approx(result.cases["ULS"].displacements["B"].ux, rel=5e-4)


def test_a_small_sway_and_rotation_are_listed_beside_large_forces():
    """A cantilever whose load is 1e14 times its sway, which is Pl³/3EI; its tip turns by Pl²/2EI."""
    nodes, loads = {"A": [0, 0], "B": [0, L]}, [{"node": "B", "fx": 1e9}]
    frame = frame_of(nodes, ["AB"], {"A": "fixed"}, loads, kind="plane", sections={"bar": {"EI": 2e15}})
    kit = analog.design_star_kit(frame)
    forces, values, *_ = analog.evaluate_readings(kit, {(r.deck, r.probe): r.expected for r in kit.readings}).tables()
    assert forces.rows[0][-2:] == pytest.approx([1e9 * L**3 / 6e15] * 2, rel=2e-3)
    assert values.rows[-1][-2:] == pytest.approx([1e9 * L**2 / 4e15] * 2, rel=2e-3)


@pytest.mark.parametrize("one_cell", [False, True])
def test_a_build_from_the_holes_with_real_cells_is_sound_and_close(one_cell):
    shop = StarWorkshop(portal_kit(), seed=1961, one_cell=one_cell)
    evaluation = analog.evaluate_readings(shop.kit, shop.read(shop.build()))
    assert evaluation.sound
    assert 1e-4 < evaluation.error < 0.015


@pytest.mark.usefixtures("ideal_parts")
class TestWithIdealParts:
    def test_a_moment_on_a_joint_with_a_spring(self):
        nodes, loads = {"A": [0, 0], "B": [L, 0]}, [{"node": "B", "my": 7}]
        frame = frame_of(nodes, ["AB"], {"A": "fixed", "B": "roller"}, loads, kind="plane", springs={"B": {"ry": 5e3}})
        case = worked_out(frame)[1].cases["default"]
        turned = 7 / (4 * EI / L + 5e3)
        assert case.displacements["B"].ry == pytest.approx(turned, rel=1e-3)
        assert case.end_forces["AB"].start.my == pytest.approx(2 * EI / L * turned, rel=1e-3)

    def test_a_torque_is_handed_along_twisted_members_to_the_ground(self):
        nodes = {"A": [0, 0, 0], "B": [L, 0, 0], "C": [2 * L, 0, 0]}
        kit, result = worked_out(frame_of(nodes, ["AB", "CB"], {"A": "fixed"}, [{"node": "C", "mx": 3}]))
        case = result.cases["default"]
        assert (len(kit.board.resistors), kit.worksheet.sways) == (2, [])
        assert case.displacements["C"].rx == pytest.approx(3 * 2 * L / (EI / 2), rel=1e-3)
        assert case.reactions["A"].mx == pytest.approx(-3, rel=1e-3)

    def test_a_prop_that_settles(self):
        nodes, loads = {"A": [0, 0], "B": [L, 0]}, [{"node": "B", "uz": -0.01}]
        frame = frame_of(nodes, ["AB"], {"A": "fixed", "B": "roller"}, loads, kind="plane")
        reaction = worked_out(frame)[1].cases["default"].reactions["B"].fz
        assert reaction == pytest.approx(-3 * EI * 0.01 / L**3, rel=1e-3)

    def test_a_triangle_of_bent_members_is_built_with_its_mirror_image(self):
        nodes, loads = {"A": [0, 0], "B": [L, 0], "C": [1, 3]}, [{"member": "AB", "qz": -2}, {"node": "C", "my": 1}]
        supports = {"A": "pinned", "B": "roller"}
        frame = frame_of(nodes, ["AB", "BC", "CA"], supports, loads, kind="plane", axial="rigid")
        kit, result = worked_out(frame)
        assert len(kit.board.resistors) == 18
        assert_as_by_stiffness(frame, kit, result, 1e-3)

    @pytest.mark.filterwarnings("ignore::analog.AnalogWarning")
    @pytest.mark.parametrize("seed", range(1, 7))
    def test_random_frames_give_direct_stiffness_end_forces(self, seed):
        frame = analog.Frame.from_dict(random_frames.rectangular(seed))
        assert_as_by_stiffness(frame, *worked_out(frame), 1e-2)


@pytest.mark.parametrize(
    ("frame", "kind", "says"),
    [
        ("truss", ["--stars"], "--direct"),
        ("truss", [], "--direct"),
        ("balcony", ["--stars"], "member 'AB' .* needs a transformer.*--direct"),
        ("portal", ["--stars", "--supply", "9"], "leave out --supply"),
        ("portal", ["--stars", "--direct"], "choose one"),
        ("portal", ["--stars", "--case", "wnd"], "'wind'"),
    ],
)
def test_a_refusal_names_what_would_do(cli, tmp_path, frame, kind, says):
    assert re.search(says, cli("breadboard", frame, "--out", tmp_path / "kit", *kind, status=2).stderr)


def test_a_kit_too_large_for_one_kind_is_offered_another(cli, tmp_path, monkeypatch):
    monkeypatch.setattr("analog.kits.direct.design.MOST_UNKNOWNS", 2)
    assert "a star kit (--stars)" in cli("breadboard", "portal", "--out", tmp_path, "--direct", status=2).stderr


def test_stiffnesses_too_far_apart_are_refused_by_name():
    frame = changed(analog.read_frame("portal"), springs={"D": {"ry": 1e11}})
    with pytest.raises(analog.InputError, match="spring at 'D' is far stiffer"):
        analog.design_star_kit(frame)


def test_a_kit_is_read_back_whole_and_a_damaged_one_refused(portal_folder, tmp_path):
    kit = analog.read_kit(portal_folder)
    assert (kit.worksheet, placement_of(kit)) == (portal_kit().worksheet, placement_of(portal_kit()))
    data = json.loads((portal_folder / "kit.json").read_text(encoding="utf-8"))
    del data["worksheet"]["gauges"][0]
    (tmp_path / "kit.json").write_text(json.dumps(data))
    with pytest.raises(analog.InputError, match="damaged"):
        analog.read_kit(tmp_path)
