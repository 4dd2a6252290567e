"""Instruction pages: that they can be followed, and that what they say of the frame is so."""

import re
import shutil

import pytest

import analog
from analog.kits.layout.placement import place
from analog.kits.pages.common import shared_values
from analog.web.templating import page
from tests.common import ROOT, run_deck
from tests.kits.follower import Build, Page, hole_of
from tests.kits.student import rows_of
from tests.kits.synthetic import CHIP_MODELS, synthetic_assembly

AWKWARD = ["b", "B", "<i>=é"]  # joints whose nodes cannot be named after them


def page_in(folder):
    return (folder / "instructions.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["lisowski", "irregular-2"])
def test_a_board_built_from_the_page_gives_the_decks_voltages(kit_folder, tmp_path, name):
    folder = kit_folder(name)
    build, read = Build(page_in(folder)), []
    for _, lead, deck, rows in build.measuring_steps():
        holes, wanted = [row["red probe in"] for row in rows], run_deck(folder / deck)
        assert not {*map(hole_of, holes)} & {*build.used, hole_of(lead)}
        for row, volts in zip(rows, build.read(holes, tmp_path, moving_lead=lead), strict=True):
            assert volts == pytest.approx(wanted[f"v({row['node']})"], rel=1e-5, abs=1e-12)
            assert volts == pytest.approx(float(row["expect, V"]), rel=6e-4, abs=1e-12)
            read.append((deck, row["node"]))
    assert read == [(row["deck"], row["probe"]) for row in rows_of(folder / "sheet.csv")]


def volts_of(assembly, shorts, scratch):
    """At the test points, from a deck written straight from the parts."""
    lines = ["as designed", f"Vsupply supply 0 {assembly.supply}", CHIP_MODELS]
    for name, kind, value, pins, _ in assembly.parts:
        if kind != "prop":
            lines.append(f"{'X' if kind == 'chip' else ''}{name} {' '.join(pins)} {value}")
        elif name in shorts:
            lines.append(f"V{name} {' '.join(pins)} 0")
    lines += [".control", "set numdgt=12", "op", *(f"print v({node})" for node in assembly.test_points), "quit"]
    (scratch / "designed.cir").write_text("\n".join([*lines, ".endc", ".end", ""]))
    return list(run_deck(scratch / "designed.cir").values())


@pytest.fixture
def bare_package(tmp_path, monkeypatch):
    """The name of a package with the kits' templates, and bare.html, which holds only what all kits share."""
    templates = shutil.copytree(ROOT / "analog/kits/pages/templates", tmp_path / "bare_kit" / "templates")
    blocks = ("verdict", "circuit_pictures", "why", "steps", "accuracy")
    emptied = "".join(f"{{% block {name} %}}{{% endblock %}}" for name in blocks)
    (templates / "bare.html").write_text('{% extends "kit_base.html" %}' + emptied)
    (templates / "makeshifts.html").write_text("")  # its values come from a kit, and here there is none
    (templates.parent / "__init__.py").touch()
    monkeypatch.syspath_prepend(tmp_path)
    return templates.parent.name


@pytest.mark.usefixtures("no_pictures")
def test_a_page_with_chips_capacitors_and_props_can_be_followed(tmp_path, bare_package):
    assembly = synthetic_assembly(40, chips=2)
    values = shared_values(analog.read_frame("portal"), assembly, place(assembly))
    build = Build(page("bare.html", bare_package, **values))
    holes = [build.test_points[node] for node in assembly.test_points]
    for props in ([], ["P1"], ["P1", "P2"]):
        found = build.read(holes, tmp_path, props=props, models=CHIP_MODELS)
        assert found == pytest.approx(volts_of(assembly, props, tmp_path), rel=1e-8, abs=1e-10)
    net = build.nets()  # an operating point cannot see a capacitor
    node_at = {net(hole_of(hole)): node for node, hole in build.test_points.items()} | {"0": "0"}
    for part in (part for part in assembly.parts if part.kind == "capacitor"):
        farads, legs = build.parts[part.name]
        assert farads == pytest.approx(part.value, rel=1e-9, abs=0)
        assert tuple(node_at[net(leg)] for leg in legs) == part.pins


@pytest.fixture(scope="module")
def beam_kit(tmp_path_factory):
    """A beam of E12 parts, fixed at one end, with a weak spring at the other."""
    first, second, third = AWKWARD
    pinned = ["ux", "uz"]
    frame = {
        "kind": "plane",
        "materials": {"steel": {"E": 1}},
        "sections": {"beam": {"Iy": 1}},
        "nodes": {"wall": [0, 0, 0], first: [1, 0, 0], second: [2, 0, 0], third: [3, 0, 0]},
        "members": {
            name: {"nodes": ends, "section": "beam", "material": "steel"}
            for name, ends in (("left", ["wall", first]), ("middle", [first, second]), ("right", [second, third]))
        },
        "supports": {"wall": "fixed", first: pinned, second: pinned, third: pinned},
        "springs": {third: {"ry": 0.5}},
        "loads": [{"node": first, "my": 1}],
    }
    folder = tmp_path_factory.mktemp("beam")
    analog.write_kit(analog.design_kit(analog.Frame.from_dict(frame), series="E12", tolerance=2), folder)
    return folder


def test_nodes_and_resistors_are_traced_to_the_right_joints_and_members(beam_kit):
    html = page_in(beam_kit)
    read = Page(html)
    joint = {row["node"]: row["joint"] for row in read.tables["Each node and its joint"]} | {"ground": None}
    traced = {
        tuple(joint[node] for node in row["between"].split(" to ")): row["stands for"]
        for row in read.tables["Each resistor and its member"]
    }
    first, second, third = AWKWARD
    assert traced.pop((second, None)) in ("members 'middle', 'right'", "members 'right', 'middle'")
    assert traced == {
        (first, None): "members 'left', 'middle'",
        (first, second): "member 'middle'",
        (second, third): "member 'right'",
        (third, None): f"member 'right' and the restraint of joint '{third}'",
    }
    assert joint[re.search(r"Node (\S+) is the rotation of joint b about", read.words)[1]] == first
    assert [step[0] for step in Build(html).measuring_steps()] == AWKWARD
    assert third not in html


def test_the_steps_explain_the_carry_over(beam_kit):
    """With the last joint held by 4 + 0.5, a turn of the middle one carries -2/4.5 over to it; and so on back."""
    to_third = 2 / 4.5
    to_second = 2 / (8 - 2 * to_third)
    reasons = " ".join(row["why"] for row in Build(page_in(beam_kit)).measuring_steps()[0][3])
    assert f"Joint B is turned the other way, {100 * to_second:.0f} % as far, through member 'middle'." in reasons


def test_a_coarse_series_is_given_both_colour_codes(beam_kit):
    read = Page(page_in(beam_kit))
    assert "E12 values, 12 to a decade" in read.words
    assert "red red red red" in page_in(beam_kit)  # the feed, 2.2 kΩ ± 2 %
    assert "red red black brown red" in page_in(beam_kit)
    assert re.findall(r"--series (\w+)", read.words) == ["E24", "E96"]
