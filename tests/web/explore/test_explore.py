"""The explore page as a file: the command, its limits and its warnings."""

import json

import pytest

import analog
from benchmarks.buildings import building
from tests.common import case_file


def test_the_command_writes_one_small_page_and_spares_the_users_files(cli, tmp_path):
    page = tmp_path / "page.html"
    for _ in range(2):
        said = json.loads(cli("explore", "lisowski", "--out", page, "--json").stdout)
    assert said == {"warnings": [], "files": [str(page)]}
    assert page.stat().st_size < 200_000
    page.write_text("mine")
    assert "may hold your own work" in cli("explore", "lisowski", "--out", page, status=2).stderr
    assert page.read_text() == "mine"
    cli("explore", "lisowski", "--out", page, "--force")
    assert "Voltage is rotation" in page.read_text(encoding="utf-8")
    assert "end the name with .html" in cli("explore", "lisowski", "--out", tmp_path / "a.toml", status=2).stderr


def test_warnings_head_the_page():
    explored = analog.explore(analog.read_frame(case_file("weight-acting-upward")))
    assert explored.warnings
    assert explored.html.split("</header>")[0].count("Warning:") == len(explored.warnings)


def test_what_cannot_be_drawn_is_refused():
    with pytest.raises(analog.InputError, match="960 members, and the explore page can draw 600"):
        analog.explore(analog.Frame.from_dict(building(5, 5, 10)))
    with pytest.raises(analog.InputError, match="did you mean 'wind'"):
        analog.explore(analog.read_frame("portal"), cases="wnd")
