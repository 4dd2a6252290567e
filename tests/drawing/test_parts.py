"""How truss bars, offsets, end connections, tilted supports, projected loads and stresses are drawn."""

import numpy as np
import pytest

import analog
from tests.common import bar, case_frame, changed
from tests.drawing.test_plots import labels

BLUE = (0x14 / 255, 0x50 / 255, 0x8C / 255, 1.0)


def blue_lines(figure):
    """The displaced members, then the displaced arms if there are any, and then the gaps."""
    return [each.get_segments() for each in figure.axes[0].collections if [*map(tuple, each.get_edgecolor())] == [BLUE]]


def scale_of(figure):
    return float(figure.axes[0].get_xlabel().split()[3])


def test_an_arm_turns_with_its_joint_and_may_move_most():
    """A cantilever 1.5 long, with an arm of 0.5 at its tip, bends to a circle under a moment."""
    frame = bar(kind="plane", offsets={"end": 0.5}, loads=[{"node": "B", "my": 0.02}])
    figure = analog.plot_deflection(analog.solve(frame))
    (member,), (arm,), _ = blue_lines(figure)
    turn = 0.02 * 1.5 / 3
    assert arm / [1, scale_of(figure)] == pytest.approx(np.array([[2, -1.25 * turn], [1.5, -0.75 * turn]]))
    assert member[-1] == pytest.approx(arm[1])
    assert "largest: 0.0125" in labels(figure)
    assert "rigid offsets" in analog.plot_frame(frame).axes[0].get_xlabel()


def test_a_slide_opens_a_gap():
    """The beam hangs as a half of a simple span of 4 held against turning at both ends: ql⁴/24EI."""
    frame = bar(supports=("fixed", "fixed"), kind="plane", releases={"end": ["uz"]}, loads=[{"member": "AB", "qz": -3}])
    figure = analog.plot_deflection(analog.solve(frame))
    _, (gap,) = blue_lines(figure)
    assert gap / [1, scale_of(figure)] == pytest.approx(np.array([[2, 0], [2, -3 * 16 / 72]]))


def test_a_beam_that_slides_keeps_its_length_in_a_mode():
    _, beam, *_ = blue_lines(analog.plot_mode(analog.buckle(frame := case_frame("sliding_releases"))))[0]
    assert beam[-1, 0] - beam[0, 0] == pytest.approx(frame.nodes["C"][0] - frame.nodes["B"][0])


@pytest.mark.parametrize(
    ("name", "shown"),
    [("end_springs", "◆ end spring"), ("sliding_releases", "□ slide"), ("braced_portal", "thin lines are truss bars")],
)
def test_the_key_names_each_part_and_takes_none_for_a_hinge(name, shown):
    key = " ".join(analog.plot_frame(case_frame(name)).axes[0].get_xlabel().split())
    assert shown in key
    assert "release" not in key


def test_a_slender_brace_stays_straight_under_its_weight():
    frame = case_frame("braced_portal")
    loaded = changed(frame, loads=[{"member": ["AC", "BC"], "qz": -1}], combinations={})
    brace = blue_lines(analog.plot_deflection(analog.solve(loaded)))[0][list(frame.members).index("AC")]
    assert np.linalg.matrix_rank(brace - brace[0], tol=0.01) == 1


def test_a_tilted_roller_leans_and_is_labelled_as_written():
    supports = {"A": "pinned", "B": {"hold": ["uz"], "tilt": 30}}
    figure = analog.plot_frame(changed(bar(kind="plane", loads=[{"node": "B", "uz": -0.01}]), supports=supports))
    assert {"uz, tilt 30°", "uz = −0.01"} <= set(labels(figure))
    across, up = np.diff(figure.axes[0].lines[1].get_marker().vertices[-2:], axis=0)[0]
    assert np.degrees(np.arctan2(up, across)) == pytest.approx(30, abs=1e-3)


def test_a_projected_load_keeps_its_value_beside_a_plain_one():
    loads = [{"member": "AB", "qz": -2, "projected": True}, {"member": "AB", "qz": -5}]
    assert {"2 projected", "5"} <= set(labels(analog.plot_frame(bar((3, 0, 4), kind="plane", loads=loads))))


def test_stress_is_labelled_with_each_members_peak():
    """N/A ∓ (ql²/8)/W at midspan, with A = 2 and W = 2/3."""
    loads = [{"member": "AB", "qz": -4}, {"node": "B", "fx": -1}, {"case": "pull", "node": "B", "fx": 9}]
    beam = bar(supports=("pinned", ["uz"]), kind="plane", loads=loads)
    result = analog.solve(changed(beam, sections={"thick": {"shape": "rectangle", "width": 1, "depth": 2}}))
    assert "−3.5" in labels(analog.plot_forces(result, "stress"))
    assert "4.5" in labels(analog.plot_envelope(result, "stress"))
    with pytest.raises(analog.InputError, match="give a section a shape"):
        analog.plot_forces(analog.solve(beam), "stress")


def test_a_sway_that_is_a_rotation_has_its_own_units():
    frame = changed(case_frame("offset_vectors"), axial="rigid")
    stages = analog.stages(frame)
    assert "sway B:ry of one radian" in analog.plot_phase(stages, "B:ry").axes[0].get_title()
    assert all(words in str(stages) for words in ("B:ry [kN·m]", "B:ry [rad]", "radian of B:ry"))
    assert "B:ry [rad]" in str(analog.compare(frame))
