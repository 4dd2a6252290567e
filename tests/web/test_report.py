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
    story = ["1. Frame", "Network x", "Network y", "Network z", "24.038", "Phase 4", "5. Prop equations", "-15.114"]
    places = [page.index(words) for words in [*story, "6. Results", "7. Comparison"]]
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


def test_a_halls_report_is_small_simulates_once_and_folds_nothing_away(tmp_path, monkeypatch):
    runs, voltages = [], ResistorNetworks.voltages
    monkeypatch.setattr(ResistorNetworks, "voltages", lambda *arguments: runs.append(1) or voltages(*arguments))
    analog.write_report(analog.Frame.from_dict(hall()), tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert len(runs) == 1
    assert len(page) < 3e6
    assert "<details" not in page
    assert all(words in page for words in ("Envelope of the members", "Envelope of the reactions", "Member forces"))


def test_the_report_draws_a_truss_as_a_circuit(tmp_path, monkeypatch):
    skip_rendering(monkeypatch)
    analog.write_report(analog.read_frame("truss"), tmp_path / "page.html")
    assert 'alt="The closed loop&#39;s sways' in (tmp_path / "page.html").read_text(encoding="utf-8")
