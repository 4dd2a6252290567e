"""An influence line is the same however the frame is written, and however stiff its parts are."""

import numpy as np
import pytest

import analog
from analog.analysis import influence_lines
from tests.analysis import test_invariance as rewrites
from tests.common import assert_close

pytestmark = pytest.mark.filterwarnings("error::analog.AnalogWarning")
both_methods = pytest.mark.parametrize("method", rewrites.METHODS)
AT = np.array([0.0, 1.5, 4.0, 7.0])


def line(data, method, of="member:CE:My@0", length=1.0):
    return np.array(analog.influence(analog.Frame.from_dict(data), ["CE", "EB"], of, method, at=AT * length).values)


@both_methods
def test_the_way_a_frame_is_written_changes_nothing(method):
    seed = rewrites.METHODS.index(method)
    expected = line(rewrites.table_frame(seed), "stiffness")
    for rewrite in (
        rewrites.in_other_units,
        rewrites.turned_and_moved,
        rewrites.reversed_members,
        rewrites.split,
        rewrites.with_very_short_members,
    ):
        length, _ = rewrite(data := rewrites.table_frame(seed)) or (1.0, 1.0)
        assert_close(line(data, method, length=length) / length, expected, rtol=1e-6)


@both_methods
@pytest.mark.parametrize(("of", "times"), [("member:CE:My@0", 1e10), ("reaction:D:fz", 1e15)])
def test_a_stiff_part_that_grows_stiffer_changes_nothing(of, times, method):
    expected = line(rewrites.stiffened(rewrites.table_frame(2), 1e8), "stiffness", of)
    assert line(rewrites.stiffened(rewrites.table_frame(2), times), method, of) == pytest.approx(expected, abs=1e-5)


@both_methods
@pytest.mark.parametrize(("gap", "times"), [(1e-5, 1.0), (1.0, 1e15)])
def test_the_shear_in_a_short_or_stiff_member_of_a_simple_beam(gap, times, method):
    frame = analog.Frame.from_dict(
        {
            "kind": "plane",
            "materials": {"steel": {"E": 2e8}},
            "sections": {"beam": {"Iy": 1e-4}, "link": {"Iy": 1e-4 * times}},
            "nodes": {"A": [0, 0], "B": [4, 0], "C": [4 + gap, 0], "D": [10, 0]},
            "members": {k: {"nodes": list(k), "section": "link" if k == "BC" else "beam"} for k in ("AB", "BC", "CD")},
            "supports": {"A": "pinned", "D": ["uz"]},
        }
    )
    found = analog.influence(frame, ["AB", "BC", "CD"], "member:BC:Vz@0", method, at=[2, 7])
    assert found.values == pytest.approx([0.2, -0.3], rel=1e-5)


def test_a_line_whose_area_is_wrong_is_refused(monkeypatch):
    def spoilt(*arguments, line_of=influence_lines.line_of):
        found = line_of(*arguments)
        return found._replace(pieces=1.05 * found.pieces)

    monkeypatch.setattr(influence_lines, "line_of", spoilt)
    with pytest.raises(analog.InputError, match=r"stiffest part is member .* softest is member"):
        line(rewrites.stiffened(rewrites.table_frame(2), 1e9), "stiffness")
