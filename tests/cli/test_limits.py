"""Work that would take minutes is refused before it starts."""

import pytest

import analog
from analog.drawing import canvas
from analog.solvers.unilateral import by_pivoting, parts
from tests.common import bar, changed


def test_a_long_moving_load_over_a_long_path_is_told_how_many_axles_it_may_have():
    members = {f"m{k}": {"nodes": [k, k + 1], "section": "thick"} for k in range(400)}
    frame = changed(bar(), nodes={k: [k, 0, 0] for k in range(401)}, members=members, supports={0: "fixed"})
    with pytest.raises(analog.InputError, match="501 axles, and over a path of 400 pieces the limit is 500"):
        analog.influence(frame, list(members), "reaction:0:fz", axles=[(k / 7, 1) for k in range(501)])


@pytest.mark.parametrize(("module", "method"), [(parts, "closed-loop"), (by_pivoting, "stiffness")])
def test_one_way_parts_have_a_limit(cli, monkeypatch, module, method):
    monkeypatch.setattr(module, "MOST_PARTS", 2)
    assert "has 3 tension-only" in cli("solve", "tied-frame", "--method", method, status=2).stderr


@pytest.mark.parametrize(
    ("what", "words"),
    [
        ("members", ["plot", "--kind", "moment", "--out", "a.png"]),
        ("members", ["report", "--out", "a.html"]),
        ("loads", ["plot", "--out", "a.png"]),
    ],
)
def test_a_picture_that_is_too_full_is_refused_before_ngspice_is_needed(cli, monkeypatch, tmp_path, what, words):
    monkeypatch.setitem(canvas.MOST_DRAWN, what, 0)
    monkeypatch.setenv("FRAME_ANALOG_NGSPICE", "none")
    monkeypatch.chdir(tmp_path)
    assert f"at most 0 {what}" in cli(*words, "portal", status=2).stderr
    assert not list(tmp_path.iterdir())
