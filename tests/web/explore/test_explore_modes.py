"""The explore page's vibration step in Chromium, read against closed forms and direct stiffness."""

import re

import numpy as np
import pytest

import analog
from tests.common import changed
from tests.solvers.dynamics.support import beam, massive, one_mass
from tests.web.explore.test_explore_in_a_browser import HOSTILE, assert_shows, shown

TABLE = analog.read_frame("shaking-table")


def turn_to(page, degrees):
    page.locator("#angle").fill(str(degrees))


def shape(page):
    """The first member's drawn curve, in pixels."""
    return np.array(re.findall(r"(-?[\d.]+),(-?[\d.]+)", page.get_attribute("#frame path.shape", "d")), dtype=float)


def test_a_mode_swings_as_direct_stiffness_has_it_and_leaves_the_statics_alone(opened):
    page, reference = opened(TABLE), analog.modes(TABLE, "stiffness")
    page.click("[data-step=modes]")
    assert list(shown(page, "#modes").values()) == pytest.approx(reference.frequencies, rel=1e-4)
    assert page.get_by_text("each mass a capacitor").is_visible()
    assert not page.locator("#results").is_visible()
    page.click("[data-mode='2']")
    for degrees, share in ((90, 1.0), (210, -0.5)):
        turn_to(page, degrees)
        expected = 0.01 * share * reference.shapes[1]["A3"].ry
        assert shown(page, "#circuit")["A3 ry volts"] == pytest.approx(expected, rel=1e-3)

    page.click("[data-step=sum]")
    assert_shows(page, [(1, analog.solve(TABLE, "stiffness").to_dict()["cases"]["machine"])])
    assert "inertia" not in page.inner_text("#twins")


def test_the_currents_balance_only_with_the_inertias(opened):
    frame = massive(analog.read_frame("truss"), 0, masses={"C": 3})
    page, found = opened(frame), analog.modes(frame, "stiffness")
    page.click("[data-step=modes]")
    page.select_option("#chosen", label="joint C")
    read = shown(page, "#twins")
    inertia = 3 * (2 * np.pi * found.frequencies[0]) ** 2 * read["C uz"]
    bars = [value for name, value in read.items() if re.fullmatch(r"\w+ (start|end) fz from node", name)]
    assert abs(read["C uz"]) == pytest.approx(0.1, rel=1e-3)
    assert [sum(bars), -read["C inertia fz from node"]] == pytest.approx([inertia] * 2, rel=1e-3)
    assert read["C sum fz from node"] == 0


def test_a_member_bends_between_joints_that_stand_still(opened):
    """With nothing loaded, the page opens at its modes."""
    page = opened(changed(beam(("fixed", "fixed")), loads=[]))
    points = shape(page)[1:-1]
    x, rise = 4.730041 * np.linspace(0, 1, len(points)), points[0, 1] - points[:, 1]
    clamped = np.cosh(x) - np.cos(x) - 0.982502 * (np.sinh(x) - np.sin(x))
    assert rise / rise.max() == pytest.approx(clamped / clamped.max(), abs=0.01)


def test_it_plays_unless_paused_or_motion_is_reduced(opened):
    page = opened(changed(TABLE, units={"length": HOSTILE}))

    def moves():
        before = shape(page), shown(page, "#circuit")
        page.evaluate("async () => { for (let k = 0; k < 6; k++) await new Promise(requestAnimationFrame); }")
        return [bool((before[0] != shape(page)).any()), before[1] != shown(page, "#circuit")]

    page.click("[data-step=modes]")
    assert moves() == [False, False]
    assert HOSTILE in page.inner_text(".vibrating")
    page.emulate_media(reduced_motion="no-preference")
    page.reload()
    page.click("[data-step=modes]")
    assert moves() == [True, True]
    joint = page.evaluate("document.querySelector('#frame [data-twin=\"joint 1\"] .ring').getBoundingClientRect()")
    page.mouse.click(joint["x"] + joint["width"] / 2, joint["y"] + joint["height"] / 2, delay=150)
    assert page.input_value("#chosen") == "joint 1"
    page.get_by_role("button", name="Pause").click()
    assert moves() == [False, False]


def test_a_frame_whose_modes_are_refused_keeps_its_page_and_says_why():
    page = analog.explore(changed(one_mass(), masses={"A": 2})).html
    assert "No vibration is shown: no mass can move" in page
    assert 'data-step="modes"' not in page
