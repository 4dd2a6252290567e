"""What the report shows."""

import re

import numpy as np

import analog
from analog.spice.resistors import ResistorNetworks
from benchmarks.buildings import hall
from tests.common import bar, changed
from tests.drawing.unrendered import skip_rendering

HOSTILE = r"<script>alert(1)</script> $\frac{$ =1+1"


def test_the_report_tells_the_story_in_order_and_needs_no_other_file(cli, tmp_path, monkeypatch):
    skip_rendering(monkeypatch)
    cli("report", "lisowski", "--out", tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    results = ["1. Results", 'alt="Deflection', 'alt="Moment', "Reactions", "Member forces", "2. Frame"]
    circuit = ["3. Circuit", "Network x", "Network y", "Network z", "24.038", "Phase 4", "Sways that free the props"]
    places = [page.index(words) for words in [*results, *circuit, "4. Comparison"]]
    assert "-15.114" in page[places[-2] : places[-1]]
    assert places == sorted(places)
    assert all(link.startswith(("data:", "#")) for link in re.findall(r'(?:src|href)="([^"]*)"', page))


def test_users_text_stays_text(tmp_path):
    plain = bar(loads=[{"case": HOSTILE, "node": "B", "fz": np.float64(-1)}])
    frame = changed(
        plain, title=HOSTILE, units={"length": HOSTILE}, members={HOSTILE: plain.to_dict()["members"]["AB"]}
    )
    analog.write_report(frame, tmp_path / "page.html")
    analog.write_kit(analog.design_kit(frame), tmp_path)
    pages = [(tmp_path / name).read_text(encoding="utf-8") for name in ("page.html", "instructions.html")]
    for page in (*pages, frame._repr_html_(), analog.solve(frame)._repr_html_()):
        assert "<script" not in page
        assert "&lt;script&gt;" in page


def test_a_halls_report_is_small_simulates_once_and_folds_its_long_tables(tmp_path, monkeypatch):
    runs, voltages = [], ResistorNetworks.voltages
    monkeypatch.setattr(ResistorNetworks, "voltages", lambda *arguments: runs.append(1) or voltages(*arguments))
    analog.write_report(analog.Frame.from_dict(hall()), tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert len(runs) == 1
    assert len(page) < 3e6
    assert "<summary>Envelope of the members (146 rows)" in page
    assert all(words in page for words in ("Envelope of the members", "Envelope of the reactions", "Member forces"))


def test_a_trusss_report_draws_its_circuit_and_has_no_blank_table(tmp_path, monkeypatch):
    skip_rendering(monkeypatch)
    analog.write_report(analog.read_frame("truss"), tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert 'alt="The closed loop&#39;s sways' in page
    assert not re.search(r"<tbody>\s*</tbody>", page)
    assert not [words for words in ("end moments", "<td>moment", 'alt="Moment', "Stage one:") if words in page]


def test_a_case_that_does_nothing_has_no_tables_and_the_envelope_takes_the_readers_signs(tmp_path, monkeypatch):
    """A simple beam sags by ql²/8."""
    skip_rendering(monkeypatch)
    loads = [{"case": "snow", "member": "AB", "qz": -3}, {"case": "calm", "member": "AB", "qz": 0}]
    beam = changed(bar(supports=("pinned", "roller"), kind="plane", loads=loads), signs="sagging-positive")
    analog.write_report(beam, tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert not re.search("<caption>[^<]*calm", page)
    envelope = page[page.index("Envelope of the members") :].partition("</table>")[0]
    row = dict(zip(re.findall(r"<th\b[^>]*>([^<]*)", envelope), re.findall("<td[^>]*>([^<]*)", envelope), strict=True))
    assert (row["least My"], row["most My"]) == ("0", "1.5")


def test_what_is_folded_is_printed(browser, tmp_path, monkeypatch):
    skip_rendering(monkeypatch)
    analog.write_report(bar(loads=[{"node": "B", "fx": 1}]), tmp_path / "page.html")
    page = browser.new_page()
    page.goto((tmp_path / "page.html").as_uri())
    shown = "[...document.querySelectorAll('table')].map(table => table.checkVisibility())"
    assert not all(page.evaluate(shown))
    page.emulate_media(media="print")
    assert all(page.evaluate(shown))
