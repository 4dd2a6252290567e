"""Pictures of vibration, the report's section on it, and the example that goes with them."""

import numpy as np
import pytest
from matplotlib import pyplot

import analog
from tests.common import changed
from tests.drawing.test_parts import blue_lines
from tests.drawing.unrendered import skip_rendering
from tests.solvers.dynamics.support import beam, massive, one_mass

PUSHED = one_mass(0.05, loads=[{"node": "B", "fx": 1}])
HOSTILE = r"$\frac{$ <b>"


def curves(figure):
    return [panel.lines[0].get_data() for panel in figure.axes[0].child_axes]


def test_a_simple_beams_second_mode_is_a_whole_sine():
    figure = analog.plot_mode(analog.modes(beam(("pinned", "pinned")), "stiffness"), 2)
    x, z = blue_lines(figure)[0][0].T
    assert z / z.max() == pytest.approx(np.sin(np.pi * x), abs=1e-2)
    assert f"{np.pi / 2 * np.sqrt(3 / 4):.4g} Hz" in figure.axes[0].get_title()


def test_a_mode_of_pure_twist_says_so():
    frame = changed(massive(beam(kind="space"), 0), masses={"B": {"rx": 1}})
    figure = analog.plot_mode(analog.modes(frame, "stiffness"))
    assert "only twists" in figure.axes[0].get_xlabel()


@pytest.mark.parametrize("force", [1, -1])
def test_the_resonance_plot_is_the_lone_oscillators_whichever_way_the_load_acts(force):
    swept = analog.sweep(one_mass(0.05, loads=[{"node": "B", "fx": force}]), "stiffness")
    (frequencies, amplitudes), (_, phases), (_, accelerations) = curves(analog.plot_sweep(swept))
    assert accelerations == pytest.approx((2 * np.pi * frequencies) ** 2 * amplitudes)
    ratio = 2 * np.pi * frequencies / 6
    expected = 1 / 72 / (1 - ratio**2 + 0.1j * ratio)
    assert amplitudes == pytest.approx(np.abs(expected), rel=1e-3)
    assert phases == pytest.approx(np.degrees(np.angle(expected)), abs=0.1)


def test_the_histories_are_those_of_a_sudden_acceleration():
    shaken = analog.shake(one_mass(), ([0, 2], [3, 3]), "stiffness")
    (times, ground), (_, moved), (_, shear), (_, accelerations) = curves(analog.plot_shake(shaken))
    assert accelerations == pytest.approx(3 * (1 - np.cos(6 * times)), abs=1e-4)
    assert ground == pytest.approx(3)
    assert moved == pytest.approx(-3 / 36 * (1 - np.cos(6 * times)), abs=1e-4)
    assert np.abs(shear) == pytest.approx(72 * np.abs(moved), abs=1e-2)


def test_a_node_and_direction_can_be_chosen_and_names_stay_text():
    frame = changed(PUSHED, title=HOSTILE, units={"length": HOSTILE})
    swept = analog.sweep(frame, "stiffness", at=[0.001])
    figure = analog.plot_sweep(swept, node="B", direction="ry", ax=pyplot.subplots()[1])
    assert curves(figure)[0][1] == pytest.approx([0.5**2 / (2 * 3)], rel=1e-4)
    analog.plot_sweep(swept).canvas.draw()
    for options, words in (({"node": "A"}, "does not move"), ({"node": "Z"}, "no node"), ({"direction": "x"}, "ux")):
        with pytest.raises(analog.InputError, match=words):
            analog.plot_sweep(swept, **options)


@pytest.mark.parametrize(
    ("words", "title"),
    [
        (["plot", "shaking-table", "--kind", "vibration", "--mode", 2, "--out"], "Mode 2: "),
        (["sweep", "shaking-table", "--of", "B1:ry", "--plot"], "node B1 in ry"),
        (["sweep", "shaking-table", "--of", "roof:uz", "--plot"], "along roof in uz"),
        (["shake", "shaking-table", "tremor", "--of", "A2", "--plot"], "node A2 in ux"),
    ],
)
def test_the_commands_draw_the_example_without_a_warning(cli, tmp_path, words, title):
    assert not cli(*words, tmp_path / "picture.svg").stderr
    assert title in (tmp_path / "picture.svg").read_text(encoding="utf-8")


def test_the_record_can_be_copied_and_leaves_the_ground_at_rest(cli, tmp_path):
    cli("examples", "tremor", "--out", tmp_path)
    record = analog.read_record(tmp_path / "tremor.csv")
    assert np.abs(record.accelerations).max() == 2
    assert np.trapezoid(record.accelerations, record.times) == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize(
    ("masses", "words"), [({"B": 2}, f'alt="Mode 1: {3 / np.pi:.4g} Hz'), ({"A": 2}, "listed: no mass can move")]
)
def test_the_report_lists_the_modes_or_says_why_not(tmp_path, monkeypatch, masses, words):
    skip_rendering(monkeypatch)
    analog.write_report(changed(PUSHED, masses=masses), tmp_path / "page.html")
    assert words in (tmp_path / "page.html").read_text(encoding="utf-8")
