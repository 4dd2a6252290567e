"""A direct kit's folder: that its page can be followed, and that its readings are then the frame's answer."""

import re
from collections import Counter
from functools import cache

import pytest

import analog
from analog.frame.structure.structure import structure_of
from analog.kits.direct.design import design_direct_kit
from analog.kits.drawings.direct_on_frame import direct_on_frame
from tests.common import parts_of, run_deck
from tests.kits.follower import Build, hole_of
from tests.kits.shared_kits import BOARD_PICTURES, leaving_out
from tests.kits.student import rows_of

# The 14-pin package, from the data sheet: each section's + input, − input and output; the supply is on pins 4 and 11.
SECTIONS = {"A": (3, 2, 1), "B": (5, 6, 7), "C": (10, 9, 8), "D": (12, 13, 14)}
AWKWARD = "=<i>$é"


def cantilever(tip_support):
    """A column that is pushed sideways at its top."""
    return analog.Frame.from_dict(
        {
            "kind": "plane",
            "materials": {"steel": {"E": 1}},
            "sections": {"post": {"Iy": 1}},
            "nodes": {"foot": [0, 0, 0], AWKWARD: [0, 0, 1]},
            "members": {"post": {"nodes": ["foot", AWKWARD], "section": "post", "material": "steel"}},
            "supports": {"foot": "fixed", AWKWARD: tip_support},
            "loads": [{"node": AWKWARD, "fx": 1, "my": 0.1}],
        }
    )


FRAMES = {
    "portal": lambda: analog.read_frame("portal"),
    "lisowski": lambda: analog.read_frame("lisowski"),
    "only a sway": lambda: cantilever(["ry"]),
    "no sway": lambda: cantilever(["ux"]),
}


@pytest.fixture(scope="module")
def written(direct_kits, tmp_path_factory):
    """Gives a frame's kit, its folder, and the boards as its page says to build them."""

    @cache
    def once(name):
        if name in analog.example_names():
            kit, folder = direct_kits(name)
        else:
            kit, folder = design_direct_kit(FRAMES[name]()), tmp_path_factory.mktemp("direct")
            with leaving_out(BOARD_PICTURES if name == "no sway" else {}):
                analog.write_kit(kit, folder)
        return kit, folder, Build((folder / "instructions.html").read_text(encoding="utf-8"))

    return once


def package(deck):
    """The deck's model of one op-amp, four times over in a package."""
    if not (model := re.search(r"^\.subckt LT1014D .*?^\.ends", deck, re.M | re.S)):
        return ""
    sections = [f"X{name} p{plus} p{minus} p4 p11 p{out} section" for name, (plus, minus, out) in SECTIONS.items()]
    pins = " ".join(f"p{pin}" for pin in range(1, 15))
    return "\n".join([model[0].replace("LT1014D", "section"), f".subckt LT1014D {pins}", *sections, ".ends"])


@pytest.mark.parametrize("name", FRAMES)
def test_a_board_built_from_the_page_shows_the_frames_answer(written, tmp_path, name):
    kit, folder, build = written(name)
    sheet, answer = iter(rows_of(folder / "sheet.csv")), analog.solve(FRAMES[name](), "stiffness").to_dict()
    for props, deck, rows in build.direct_steps():
        wanted, models = run_deck(folder / deck) | {"v()": 0.0}, package((folder / deck).read_text())
        holes = [row[lead] for row in rows for lead in ("red in", "black in")]
        assert {*map(hole_of, holes)} & {*build.used} == {build.lead("black lead")}
        volts = build.read(holes, tmp_path, props=props, models=models)
        for row, red, black in zip(rows, volts[::2], volts[1::2], strict=True):
            line, shown = next(sheet), red - black
            assert (line["deck"], line["red_in"], line["black_in"]) == (deck, row["red in"], row["black in"])
            assert shown == pytest.approx(wanted[f"v({line['probe']})"] - wanted[f"v({line['against']})"], abs=1e-5)
            assert shown == pytest.approx(float(line["expected"]), abs=1e-5)
            assert shown == pytest.approx(float(row["expect, V"]), rel=6e-4, abs=6e-5)
            if line["quantity"]:
                joint, direction = row["reading"].rsplit(" ", 1)
                true = answer["cases"][kit.case]["displacements"][joint][direction]
                assert float(row["× scale"].split()[0]) == float(line["scale"])
                assert shown * float(line["scale"]) == pytest.approx(true, rel=0.02)
                assert float(row["theory"]) == pytest.approx(true, rel=6e-4)
    assert next(sheet, None) is None
    assert ("LT1014D" in [value for value, _ in build.parts.values()]) == (name == "lisowski")


def test_the_power_check_holds(written, tmp_path):
    _, folder, build = written("lisowski")
    hole, volts = re.search(r"with no prop fitted.*? mid, in (.*?), about ([\d.]+) V", build.page.words).groups()
    models = package((folder / "step-02.cir").read_text())
    assert build.read([hole], tmp_path, models=models) == pytest.approx([float(volts)], rel=0.1)


def test_the_table_of_pins_is_the_chip_as_built(written):
    *_, build = written("lisowski")
    rows, net = build.page.tables["The pins of U1"], build.nets()
    assert [hole_of(row["hole"]) for row in rows] == build.parts["U1"][1]
    use = {row["use"]: int(row["pin"]) for row in rows}
    assert {
        name: tuple(use[f"{name} {pin}"] for pin in ("+ input", "− input", "output")) for name in "ABCD"
    } == SECTIONS
    for sign in "+−":
        assert net(hole_of(rows[use[f"supply {sign}"] - 1]["hole"])) == net(build.lead(f"{sign} terminal"))


@pytest.mark.parametrize("name", ["portal", "lisowski"])
def test_the_schematics_hold_each_part_once(written, name):
    kit, folder, _ = written(name)
    drawn = "".join(path.read_text(encoding="utf-8") for path in folder.glob("schematic-*.svg"))
    in_deck = [words[0] for words in parts_of((folder / "step-02.cir").read_text()) if words[0][0] == "R"]
    others = [part.name for part in (*kit.board.props, *kit.board.amplifiers)]
    assert Counter(re.findall(r">([RP]\d+|U\d+[A-D])\b", drawn)) == Counter(in_deck + others)


def test_the_picture_puts_each_members_resistors_on_that_member(written):
    kit, *_ = written("portal")
    figure = direct_on_frame(structure_of(FRAMES["portal"]()), kit.board, "ry")
    between = [part.name for part in kit.board.resistors if {node[:4] for node in part.nodes} == {"ry_b", "ux_b"}]
    (label,) = (text for text in figure.axes[0].texts if text.get_text() == f"{between[0]}–{between[-1][1:]}")
    nodes = FRAMES["portal"]().to_dict()["nodes"]
    middle = [(nodes["A"][axis] + nodes["B"][axis]) / 2 for axis in (0, -1)]
    assert label.xy == pytest.approx(middle)


def test_a_joints_name_stays_text(written):
    _, folder, build = written("only a sway")
    assert f"joint {AWKWARD} moves by 0.083" in build.page.words  # PL³/12EI
    assert AWKWARD not in (folder / "instructions.html").read_text(encoding="utf-8")
    assert rows_of(folder / "sheet.csv")[-1]["quantity"] == f"'{AWKWARD} ux"


def test_a_measured_sheet_is_not_overwritten(written, tmp_path):
    kit, folder, _ = written("no sway")
    (tmp_path / "sheet.csv").write_text((folder / "sheet.csv").read_text().rstrip() + "1.5\n")
    with pytest.raises(analog.InputError, match="never overwritten"):
        analog.write_kit(kit, tmp_path, force=True)
