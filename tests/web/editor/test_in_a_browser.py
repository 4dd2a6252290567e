"""The editor in Chromium, used as a person would, and read against `solve` and closed forms."""

import tomllib
from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

import analog
from analog.formats.examples import example_path
from tests.common import leaves
from tests.web.editor.user import User, serving

PORTAL = example_path("portal").read_text(encoding="utf-8")
HOSTILE = "</script><img src=x onerror=alert(1)>"


@pytest.fixture
def editing(browser):
    """Opens the editor on a file, or at an address. The test fails on any error in the page's script."""
    errors = []
    with ExitStack() as stack:
        contexts = []  # the pages of one test are tabs of one window

        def open_editor(file=None, address=None, width=1400, touch=False):
            address = address or stack.enter_context(serving(file)).address
            if not contexts:
                size = {"width": width, "height": 900}
                contexts.append(browser.new_context(viewport=size, has_touch=touch, reduced_motion="reduce"))
                stack.callback(contexts[0].close)
            page = contexts[0].new_page()
            stack.callback(page.close)
            page.set_default_timeout(20_000)
            page.on("pageerror", lambda error: errors.append(error.stack))
            page.goto(address)
            return User(page, touch)

        yield open_editor
    assert not errors


@pytest.fixture
def mine(tmp_path):
    (path := tmp_path / "mine.toml").write_text(PORTAL, encoding="utf-8")
    return path


def frame_of(text):
    return analog.Frame.from_dict(tomllib.loads(text))


def assert_shows_what_solve_gives(user, case="default"):
    solved = analog.solve(frame_of(user.text), "stiffness").to_dict()["cases"][case]
    solved["reactions"] = {f"{node} reaction": forces for node, forces in solved["reactions"].items()}
    tables = {key: solved[key] for key in ("displacements", "reactions", "end_forces")}
    expected, found = {" ".join(path[1:]): value for path, value in leaves(tables).items()}, user.shown()
    assert any(expected.values())
    assert {name: found.get(name, 0) for name in expected} == pytest.approx(expected, rel=1e-8, abs=1e-10)


def test_a_portal_is_drawn_on_a_blank_sheet_solved_saved_and_undone(editing, tmp_path):
    user = editing(path := tmp_path / "new.toml")
    user.click((0, 0), (0, 4), (6, 4), (6, 0), (6, 0))
    assert "choose Support" in user.said
    user.click((0, 0), (0, 0), tool="Support")
    assert "mechanism" in user.said
    assert user.page.locator("#frame .mechanism").count() == 1
    user.click((6, 0), (6, 0))
    user.click((0, 4), tool="Load")
    user.type("Load 1", "fx", "12,0")
    assert_shows_what_solve_gives(user)
    found = user.shown()
    assert found["B ux"] == pytest.approx(12 * 4**2 * (2 * 4 + 6) / (12 * 210e6 * 8.36e-5))  # Hh²(2h + l)/12EI
    assert abs(found["B ry volts"]) == pytest.approx(abs(found["B ry"]))
    assert abs(found["BC start my amperes"]) == pytest.approx(12 * 4 / 2)

    assert not path.exists()
    user.press("Control+s")
    assert analog.read_frame(path).to_dict() == frame_of(user.text).to_dict()
    user.press("Control+z", "Control+z")
    assert not frame_of(user.text).loads
    expect(user.page.locator("#unsaved")).to_have_text("unsaved")
    user.press("Control+y", "Control+Shift+z")
    assert user.text == path.read_text(encoding="utf-8")
    assert user.page.goto(user.page.url.split("?")[0]).status == 403


def test_a_drag_is_one_step_and_the_file_keeps_its_comments(editing, mine):
    user = editing(mine)
    user.wait()
    assert user.page.locator("[data-node]").count() == 4
    user.drag((6, 4), (6.9, 4.1))
    user.page.select_option("#case", "ULS")
    assert_shows_what_solve_gives(user, "ULS")
    user.press("Control+s")
    assert mine.read_text(encoding="utf-8") == PORTAL.replace("C = [6, 0, 4]", "C = [7, 0, 4]")
    user.press("Control+z")
    assert user.text == PORTAL

    user.drag((-1, 4.4), (7, 3))
    user.type("Nodes B, C", "z", 3)
    user.page.get_by_role("group", name="Member BC").get_by_label("hinge").select_option("at C")
    user.click((3, 3), tool="Split")
    user.click((0, 0), tool="Erase")
    frame = frame_of(user.text)
    assert frame.nodes == {"B": (0, 0, 3), "C": (6, 0, 3), "D": (6, 0, 0), "E": (3, 0, 3)}
    assert {name: member.hinge for name, member in frame.members.items()} == {"DC": None, "BE": None, "EC": "end"}


def test_a_change_on_disk_shows_by_itself_but_never_replaces_unsaved_work(editing, mine):
    user = editing(mine)
    user.wait()
    mine.write_text(PORTAL.replace("Plane portal", HOSTILE), encoding="utf-8")
    expect(user.page.locator("#title")).to_have_text(HOSTILE)
    user.drag((6, 4), (6, 3))
    unsaved = user.text
    mine.write_text(PORTAL, encoding="utf-8")
    user.press("Control+s")
    expect(user.page.locator("#notices")).to_contain_text("changed on disk")
    assert (user.text, mine.read_text(encoding="utf-8")) == (unsaved, PORTAL)
    user.page.get_by_role("button", name="Keep mine").click()
    user.press("Control+s")
    assert mine.read_text(encoding="utf-8") == unsaved
    assert not user.page.locator("img").count()


def test_a_reload_or_a_stopped_server_loses_nothing(editing, mine):
    with serving(mine) as server:
        user, idle = editing(address=server.address), editing(address=server.address)
        idle.wait()
        user.drag((6, 4), (6, 3))
        expect(idle.page.locator("#notices")).to_contain_text("Another tab has unsaved changes")
        for each in (user, idle):
            each.page.goto("about:blank")
        user.page.goto(server.address)
        assert user.text == PORTAL.replace("[6, 0, 4]", "[6, 0, 3]")
    user.drag((0, 4), (0, 3))
    expect(user.page.locator("#notices")).to_contain_text("server has stopped")
    with serving(mine, urlsplit(server.address).port) as server:
        user.page.goto(server.address)
        assert user.text == PORTAL.replace("0, 4]", "0, 3]")
        user.press("Control+z", "Control+z")
        assert user.text == PORTAL == mine.read_text(encoding="utf-8")


def test_typed_text_is_solved_and_no_reading_outlives_its_frame(editing, mine):
    user = editing(mine)
    user.page.get_by_role("tab", name="Text").click()
    user.page.fill("textarea", user.text.replace("qz = -12", "qz = -12,5"))
    assert "write decimals with a point" in user.said
    assert user.shown() == {}
    user.page.get_by_role("button", name="Show the text").click()
    user.page.keyboard.insert_text("qz = -20")
    assert user.text == PORTAL.replace("qz = -12", "qz = -20")
    assert_shows_what_solve_gives(user, "dead")


def test_a_truss_is_drawn_by_keyboard_alone(editing):
    user = editing()
    user.wait()
    user.page.focus("#frame svg")
    right, left = ["ArrowRight"], ["ArrowLeft"]
    user.press(
        "t", "Enter", *right * 4, "Enter", *left * 2, "ArrowUp", "Enter", *left * 2, "ArrowDown", "Enter", "Escape"
    )
    user.press("s", "Enter", *right * 4, "Enter", "Enter", "l", *left * 2, "ArrowUp", "Enter")
    assert user.shown("#frame")["AB N"] == pytest.approx(10)  # Pl/4h
    user.press("Alt+ArrowUp")
    assert user.shown("#frame")["AB N"] == pytest.approx(5)


def test_a_space_frame_from_a_template_is_braced_plane_by_plane_on_a_phone(editing):
    user = editing(width=390, touch=True)
    page = user.page
    page.tap("#new")
    page.get_by_label("spans along y").fill("5")
    page.get_by_role("button", name="Space frame").tap()
    page.get_by_role("group", name="Planes").get_by_role("button", name="5").tap()
    user.click((0, 0), (6, 3), tool="Truss bar")
    frame = frame_of(user.text)
    assert [frame.nodes[node] for node in list(frame.members.values())[-1].nodes] == [(0, 5, 0), (6, 5, 3)]
    assert_shows_what_solve_gives(user)
    assert sorted(page.eval_on_selector_all("[data-node]", "all => all.map(each => each.dataset.node)")) == [
        *"ABCDEFGH"
    ]
    circuit = page.locator("#circuit svg").bounding_box()
    assert circuit["y"] + circuit["height"] < 900
    assert page.evaluate("document.documentElement.scrollWidth") == 390


def test_the_steps_the_comparison_and_the_downloads_are_a_click_away(editing, mine):
    user = editing()
    page = user.page
    page.click("#new")
    page.set_input_files("#upload", mine)
    assert user.text == PORTAL
    page.get_by_role("button", name="Steps").click()
    expect(page.frame_locator("iframe").locator("#verdict")).to_have_text("1 of 1 loaded")
    page.get_by_role("button", name="Back to the editor").click()
    page.get_by_role("button", name="Compare").click()
    expect(page.frame_locator("iframe").locator(".verdict")).to_contain_text("agrees with direct stiffness")
    page.get_by_role("button", name="Back to the editor").click()
    with page.expect_download() as download:
        user.press("Control+s")
    assert download.value.path().read_text(encoding="utf-8") == PORTAL
