"""Takes the manual's pictures of the editor and the explore page, as they open."""

import tempfile
from pathlib import Path

from playwright.sync_api import Page

import analog
from benchmarks.browser import blank_page
from benchmarks.editor import editor_on

DOCS = Path(__file__).parent.parent / "docs"
WIDTH, HEIGHT = 1400, 900
TWO_BAYS = """
kind = "plane"
signs = "sagging-positive"
units = { length = "m", force = "kN" }
sections.bar = { EI = 2e4 }
nodes = { A = [0, 0], B = [0, 4], C = [6, 4], D = [6, 0], E = [10, 4], F = [10, 0] }
members = { AB = ["A", "B"], BC = ["B", "C"], DC = ["D", "C"], CE = ["C", "E"], FE = ["F", "E"] }
supports = { A = "fixed", D = "pinned", F = "fixed" }
loads = [{ member = "BC", qz = -12 }, { member = "CE", at = 2, fz = -30 }, { node = "B", fx = 15 }]
"""


def photograph(page: Page, down_to: str, name: str) -> None:
    height = page.evaluate(f"document.querySelector('{down_to}').getBoundingClientRect().bottom + scrollY + 8")
    page.screenshot(path=DOCS / name, full_page=True, clip={"x": 0, "y": 0, "width": WIDTH, "height": height})


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "two-bays.toml")).write_text(TWO_BAYS, encoding="utf-8")
        with editor_on(str(file), WIDTH, HEIGHT) as page:
            page.get_by_role("group", name="Select").get_by_label("member").select_option("BC")
            photograph(page, "#panels", "editor.png")
    with blank_page(WIDTH, HEIGHT) as page:
        page.set_content(analog.explore(analog.read_frame("lisowski")).html)
        photograph(page, "main", "explore.png")


if __name__ == "__main__":
    main()
