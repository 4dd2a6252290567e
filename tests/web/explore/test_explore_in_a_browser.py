"""The explore page in Chromium, read against `solve --stages`."""

import json

import numpy as np
import pytest

import analog
from benchmarks.buildings import building
from tests.common import bar, case_file, changed, leaves

HOSTILE = "</script><img src=x onerror=alert(1)><!-- '\"&amp;"
LISOWSKI, PORTAL = map(analog.read_frame, ("lisowski", "portal"))
WIDE = {"width": 1300, "height": 1100}
SOLVE = "[data-action=solve]"


def shown(page, within="body"):
    """Each displayed result by name. One that is displayed twice must agree with itself."""
    script = "all => all.map(each => [each.dataset.quantity, Number(each.dataset.value)])"
    pairs = page.eval_on_selector_all(f"{within} [data-quantity]", script)
    by_name = dict(pairs)
    assert [value for _, value in pairs] == pytest.approx([by_name[name] for name, _ in pairs], rel=1e-6)
    return by_name


def slide(page, kind, name, value):
    script = "(slider, value) => { slider.value = value; slider.dispatchEvent(new Event('input')); }"
    page.eval_on_selector(f"[data-{kind}={json.dumps(name)}]", script, value)


def by_quantity(case):
    return {" ".join(path[1:]): v for path, v in leaves(case).items() if path[0] in ("displacements", "end_forces")}


def assert_shows(page, terms):
    """The page's displacements and end forces are a sum of (weight, case)."""
    found, tables = shown(page), [(weight, by_quantity(case)) for weight, case in terms]
    for kinds in ("ur", "fm"):
        names = [name for name in tables[0][1] if name[-2] in kinds]
        expected = np.array([sum(weight * table[name] for weight, table in tables) for name in names])
        assert [found.get(name, 0) for name in names] == pytest.approx(expected, abs=1e-8 * abs(expected).max() + 1e-15)


@pytest.mark.parametrize("file", ["lisowski", "two-storey", "truss", case_file("kinked_girder")])
def test_the_sliders_superpose_the_stages_and_the_button_frees_the_props(cli, opened, file):
    solved = json.loads(cli("solve", file, "--stages", "--json").stdout)
    stages, frame = solved["stages"], analog.read_frame(file)
    page, sways = opened(frame), list(stages["sways"])
    page.click("[data-step=propped]")
    factors = {case: 1.0 for case in stages["stage_one"] if case not in frame.combinations}
    assert_shows(page, [(1, stages["stage_one"][case]) for case in factors])

    factors[first := next(iter(factors))] = -0.5
    slide(page, "case", first, -0.5)
    amounts = np.zeros(len(sways))
    for k, share in ((0, 0.25), (-1, -0.5)):
        amounts[k] = share * float(page.get_attribute(f"[data-sway='{sways[k]}']", "max"))
        slide(page, "sway", sways[k], amounts[k])
    loads = [(factor, stages["stage_one"][case]) for case, factor in factors.items()]
    assert_shows(page, [*loads, *zip(amounts, stages["phases"].values(), strict=True)])
    forces = stages["prop_matrix"] @ amounts + sum(f * np.array(stages["prop_forces"][c]) for c, f in factors.items())
    props = shown(page, "#sways")
    assert [props[f"{sway} prop"] for sway in sways] == pytest.approx(forces, abs=1e-8 * abs(forces).max())

    page.click(SOLVE)
    assert_shows(page, [(factor, solved["cases"][case]) for case, factor in factors.items()])
    assert set(shown(page, "#sways").values()) == {0}
    assert page.inner_text("#verdict") == "All props are slack."


def test_the_1961_circuit_has_the_papers_values_at_each_step(opened):
    page, stages = opened(LISOWSKI), analog.stages(LISOWSKI)
    circuit = shown(page, "#circuit")
    assert {joint: circuit[f"{joint} ry volts"] for joint in "5678"} == pytest.approx(
        {joint: volts["y"] for joint, volts in stages.volts["stage_one"]["default"].items()}
    )
    assert circuit["5-6 start my amperes"] == pytest.approx(-26.066, abs=1e-3)
    assert circuit["5-6 start my emf"] == pytest.approx(350 * 150 * 650 / (6 * 500 * 13020.8333))  # Pab(l + b)/6EIl
    assert {"3 × 6.4 mΩ", "3 × 7.5 mΩ", "0.125 Ω"} <= set(page.locator("#circuit .ohms").all_text_contents())
    assert page.locator("#circuit .star").count() == 6
    assert page.locator("#circuit .twist").count() == 2
    assert page.get_by_text("The polarity rule").is_visible()

    page.click("[data-step=phases]")
    pushed = float(page.input_value("[data-sway='5:x']"))
    assert shown(page)["1-5 start my"] * 100 / pushed == pytest.approx(-36.633, abs=1e-3)
    assert not page.get_by_text("The polarity rule").is_visible()
    page.click("#next-phase")
    assert float(page.input_value("[data-sway='5:x']")) == 0 < float(page.input_value("[data-sway='5:y']"))
    assert page.get_attribute("[data-network=y]", "aria-pressed") == "false"  # that phase leaves it dead
    page.click("[data-step=sum]")
    assert shown(page)["6 ux"] == pytest.approx(-15.114, abs=1e-3)


def test_pointing_lights_the_twin_and_reads_both(opened):
    page = opened(LISOWSKI, viewport=WIDE)
    page.hover("#frame g[data-twin='joint 5'] .joint")
    assert page.locator("#circuit g.lit .node").count() == 1
    turned = -analog.stages(LISOWSKI).stage_one.cases["default"].displacements["6"].ry
    assert f"{turned:.4f} V ⇄ −{turned:.4f} rad" in page.inner_text("#twins")
    read = shown(page, "#twins")
    ends = ["2-6 end my", "5-6 end my", "6-8 start my"]
    assert [read[end] for end in ends] == pytest.approx([-38.801, 42.113, -3.312], abs=2e-3)
    assert [read[f"{end} from node"] for end in ends] == [-read[end] for end in ends]
    assert read["6 sum my"] == read["6 sum my from node"] == 0

    page.hover("#circuit g.star[data-twin='member 4'] .hub")
    assert page.locator("#frame g.lit[data-twin='member 4'] .member").count() == 1
    assert "−26.07 A = −26.07" in page.inner_text("#twins")


def test_arrows_point_the_way_that_the_currents_flow(opened):
    """Under a load, both end currents of a fixed beam come out of its star."""
    page = opened(bar(supports=("fixed", "fixed"), kind="plane", loads=[{"member": "AB", "qz": -3}]))
    for factor in (1, -1):
        slide(page, "case", "default", factor)
        heads = page.eval_on_selector_all("#circuit .head", "all => all.map(head => head.getAttribute('d'))")
        (left_tip, left_base), (right_tip, right_base) = (
            [float(point.split(",")[0]) for point in head[1:].split("L")[:2]] for head in heads[:2]
        )
        assert factor * (left_tip - left_base) < 0 < factor * (right_tip - right_base)


def test_keys_and_the_mouse_turn_zoom_and_slide(opened):
    page = opened(PORTAL, viewport=WIDE)
    beam = "document.querySelector(`#frame [data-twin='member 1'] .member`).getBBox().width"
    page.press("#frame svg", "+")
    page.wait_for_function(f"{beam} > 600")
    page.press("#frame svg", "0")
    page.wait_for_function(f"{beam} < 600")
    in_space = opened(bar(end=(2, 0, 0), loads=[{"node": "B", "fz": -1}]), viewport=WIDE)
    in_space.drag_and_drop(
        "#frame svg", "#frame svg", source_position={"x": 300, "y": 250}, target_position={"x": 465, "y": 250}
    )
    in_space.wait_for_function(f"{beam.replace('member 1', 'member 0')} < 300")
    page.press("[data-sway='B:x']", "ArrowRight")
    assert shown(page)["B ux"] == pytest.approx(float(page.input_value("[data-sway='B:x']")))
    assert shown(page)["B ux"] > 0
    page.fill("[aria-label='Sway B:x, exactly']", "-0.004")
    page.keyboard.press("Enter")
    assert shown(page)["B ux"] == pytest.approx(-0.004)
    page.click(SOLVE)
    page.click("[data-loads=ULS]")
    assert_shows(page, [(1, analog.solve(PORTAL, "stiffness").to_dict()["cases"]["ULS"])])


def test_a_phone_needs_no_sideways_scrolling_and_a_tap_chooses(opened):
    page = opened(LISOWSKI, viewport={"width": 360, "height": 740}, has_touch=True)
    page.tap("#frame g[data-twin='joint 7'] .joint")
    assert "Joint 8" in page.inner_text("#twins")
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    place = "document.querySelector('[data-sway]').getBoundingClientRect().top + scrollY"
    before = page.evaluate(place)
    slide(page, "sway", "5:x", -15)
    assert page.evaluate(place) == before


def test_a_building_shows_one_plane_at_a_time(opened):
    page = opened(frame := analog.Frame.from_dict(building(3, 3, 5)))
    assert page.locator("#circuit .star").count() == 35
    page.select_option("#chosen", label="joint 0.0.1")
    assert page.input_value("#slice") == "plane y = 0"
    page.select_option("#slice", "plane z = 7")
    assert page.locator("#circuit .star").count() == page.locator("#circuit .twist").count() == 12
    page.click(SOLVE)
    assert_shows(page, [(1, analog.solve(frame, "stiffness").to_dict()["cases"]["case1"])])


def test_with_too_many_sways_it_says_so_and_shows_the_answer(opened):
    page = opened(frame := analog.Frame.from_dict(building(2, 2, 5, "elastic")))
    assert page.get_by_text("135 sways are too many for sliders").is_visible()
    assert_shows(page, [(1, analog.solve(frame, "stiffness").to_dict()["cases"]["case1"])])


def test_a_truss_and_a_ring_get_their_closed_loops(opened):
    page = opened(analog.read_frame("truss"))
    assert shown(page, "#frame")["AB N"] == pytest.approx(90)
    page.select_option("#chosen", label="member AB")
    assert "90 A = 90 kN" in page.inner_text("#twins")
    assert page.locator("#circuit .link").count() == 13
    assert page.locator("#circuit .link:has(.winding)").count() == 4
    assert opened(analog.read_frame("ring-beam")).locator("#circuit .coupled:has(.winding)").count() == 6


def test_names_stay_text_in_a_notebook_too(opened):
    plain = bar(loads=[{"case": HOSTILE, "node": "B", "fz": -1}])
    members = {HOSTILE: plain.to_dict()["members"]["AB"]}
    explored = analog.explore(changed(plain, title=HOSTILE, units={"length": HOSTILE}, members=members))
    notebook = opened(f"<meta charset='utf-8'><link rel='icon' href='data:,'>{explored._repr_html_()}")
    (page,) = notebook.main_frame.child_frames
    page.click(SOLVE)
    assert page.inner_text("h1") == page.get_attribute("[data-case]", "data-case") == HOSTILE
    assert shown(page)[f"{HOSTILE} start my"] == pytest.approx(-2)
    assert not page.locator("img").count()
    page.wait_for_function("innerHeight >= document.body.offsetHeight")


def test_a_plane_frame_stays_in_its_plane_and_a_fixed_foot_is_no_hinge(opened):
    page = opened(PORTAL, viewport=WIDE)
    beam = page.locator("#frame [data-twin='member 1'] .member")
    before = beam.bounding_box()
    places = {"source_position": {"x": 300, "y": 250}, "target_position": {"x": 380, "y": 290}}
    page.drag_and_drop("#frame svg", "#frame svg", **places)
    page.wait_for_timeout(50)
    assert beam.bounding_box() == pytest.approx(before | {"x": before["x"] + 80, "y": before["y"] + 40}, abs=1)
    assert page.get_attribute("#frame g[data-twin='joint 0'] .joint", "fill") == "var(--ink)"


@pytest.mark.parametrize(("signs", "sign"), [({}, -1), ({"signs": "sagging-positive"}, 1)])
def test_reactions_and_each_diagram_are_those_of_a_propped_cantilever(opened, signs, sign):
    loads = [{"member": "AB", "qz": -4}, {"node": "B", "fx": 7}]
    page = opened(changed(bar(supports=("fixed", ["uz"]), kind="plane", loads=loads), **signs))
    found = shown(page, "#frame")
    assert [found[f"{key}"] for key in ("A reaction fz", "B reaction fz", "A reaction my")] == pytest.approx([5, 3, -2])
    moments = [value for name, value in found.items() if "bending" in name]
    assert sorted(moments, key=abs) == pytest.approx([9 / 8, -2 * sign], rel=1e-5)
    page.select_option("#diagram", "shear")
    shears = [value for name, value in shown(page, "#frame").items() if "shear" in name]
    assert sorted(shears, key=abs) == pytest.approx([-3 * sign, 5 * sign], rel=1e-5)
    page.select_option("#diagram", "axial")
    assert shown(page, "#frame")["AB N"] == pytest.approx(7)


def test_on_a_phone_both_pictures_fit_one_screen(opened):
    page = opened(LISOWSKI, viewport={"width": 390, "height": 780})
    frame, circuit = (page.locator(f"{figure} svg").bounding_box() for figure in ("#frame", "#circuit"))
    assert 0 < circuit["y"] + circuit["height"] - frame["y"] < 700
