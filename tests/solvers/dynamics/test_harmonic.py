"""Steady states against closed forms, and against mass lumped on the static flexibility."""

import csv
import json
from itertools import product
from math import pi

import numpy as np
import pytest

import analog
from analog.solvers.dynamics.harmonic import steady_state
from analog.solvers.dynamics.model import Model
from analog.spice.rlc import RlcNetwork
from tests import random_frames
from tests.common import assert_close
from tests.solvers.dynamics.support import METHODS, beam, lumped, massive, one_mass

every_method = pytest.mark.parametrize("method", METHODS)
PUSH = [{"node": "B", "fx": 72}]  # by 1


def complex_movements(case, node, key):
    pairs = zip(case.amplitudes, case.phases, strict=True)
    return [getattr(size[node], key) * np.exp(1j * np.radians(getattr(lag[node], key))) for size, lag in pairs]


@every_method
def test_one_mass_in_amplitude_and_phase_at_frequencies_in_any_order(method):
    ratios = np.array([3, 1, 0, 0.5, 1, 1e-5, 100])
    frame = one_mass(0.05, PUSH)
    frame.add_combination("back", {"default": -2})
    found = analog.sweep(frame, method, at=ratios * 3 / pi)
    expected = 1 / (1 - ratios**2 + 0.1j * ratios)
    assert complex_movements(found.cases["default"], "B", "ux") == pytest.approx(expected, rel=1e-8)
    assert complex_movements(found.cases["back"], "B", "ux") == pytest.approx(-2 * expected, rel=1e-8)


@every_method
def test_a_support_that_oscillates_drags_the_mass_with_it(method):
    found = analog.sweep(one_mass(loads=[{"node": "A", "ux": 0.01}]), method, at=[1.5 / pi, 6 / pi])
    assert complex_movements(found.cases["default"], "B", "ux") == pytest.approx([0.01 / 0.75, -0.01 / 3])


@every_method
def test_a_spread_load_up_among_a_beams_higher_modes(method):
    frame = beam(supports=("pinned", ["uz"]), loads=[{"member": "AB", "qz": 1}])
    at = np.array([0.3, 2.9, 8.4])
    k = (4 * (2 * pi * at) ** 2 / 3) ** 0.25
    turns = [table["A"].ry for table in analog.sweep(frame, method, at=at).cases["default"].amplitudes]
    assert turns == pytest.approx(np.abs(np.tan(k) - np.tanh(k)) / (2 * 3 * k**3), rel=1e-4)


@pytest.mark.parametrize("data", [random_frames.general(1, "arc"), random_frames.ordinary(0)], ids=["arc", "slides"])
@pytest.mark.filterwarnings("ignore::analog.AnalogWarning")
def test_every_kind_of_load(monkeypatch, data):
    frame = massive(data, 5)
    other = lumped(frame)
    at = [0, 0.9 * other.frequencies[0], other.frequencies[1:3].mean()]
    expected = np.array([other.undamped_amplitudes(each) for each in at])
    for method, by_modes in product(METHODS, (False, True)):
        monkeypatch.setattr(steady_state, "MOST_WORK", 0 if by_modes else 1e9)
        found = analog.sweep(frame, method, at=at)
        for column, case in enumerate(found.cases.values()):
            assert_close([list(table.values()) for table in case.amplitudes], expected[..., column], rtol=1e-3)
        assert ("static correction" in str(found.summary)) == by_modes


@every_method
@pytest.mark.parametrize("ratio", [0.002, 0.2])
def test_the_default_points_catch_the_peak(ratio, method):
    found = analog.sweep(one_mass(ratio, PUSH), method)
    peak = max(table["B"].ux for table in found.cases["default"].amplitudes)
    assert peak == pytest.approx(1 / (2 * ratio * np.sqrt(1 - ratio**2)), rel=1e-4)
    assert found.natural_frequencies == pytest.approx([3 / pi])


def test_an_undamped_sweep_steps_round_each_natural_frequency():
    found = analog.sweep(beam(supports=("pinned", ["uz"]), loads=[{"member": "AB", "qz": 1}]), between=(1, 10))
    natural = np.array([2, 3, 4, 5]) ** 2 * pi / 8 * np.sqrt(3 / 4)
    assert found.natural_frequencies == pytest.approx(natural, rel=1e-6)
    nearest = np.abs(np.divide.outer(found.frequencies, natural) - 1).min(axis=0)
    assert np.all((nearest > 1e-3) & (nearest < 2e-3))
    assert "no damping" in str(found.summary)


@every_method
def test_a_span_between_still_joints_is_its_series_of_sines(method):
    frame = beam(supports=("pinned", ["uz"]), loads=[{"member": "AB", "at": 0.6, "fz": -1}])
    frame.set_damping(0.02, [0.5, 3])
    at, x, k = np.array([0, 0.2, 0.34, 1.3, 3.1]), np.linspace(0, 2, 2001), np.arange(1, 200)[:, None] * pi / 2
    b, s = 0.04 / (2 * pi * 3.5), 2j * pi * at
    amounts = np.sin(0.6 * k) / (3 * k**4 * (1 + b * s) + 4 * s * (s + b * 6 * pi**2))
    shapes = amounts.T @ np.sin(k * x)
    peaks, case = np.abs(shapes).max(axis=1), analog.sweep(frame, method, at=at).cases["default"]
    assert [table["AB"].uz for table in case.along] == pytest.approx(peaks, rel=2e-4)
    assert [each.uz for each in case.accelerations] == pytest.approx(np.abs(s) ** 2 * peaks, rel=2e-4)

    crest, (value, frequency, place) = np.abs(shapes[2]).argmax(), case.largest_amplitude
    assert (value, frequency, place.at) == pytest.approx((peaks[2], 0.34, x[crest]), rel=1e-3)
    assert (place.member, place.direction) == ("AB", "uz")
    assert case.curve().lags == pytest.approx((15 - np.degrees(np.angle(shapes[:, crest]))) % 360 - 15, abs=0.2)


@pytest.mark.parametrize("density", [0, 5])
@pytest.mark.parametrize(
    "data",
    [*(random_frames.general(1, kind) for kind in ("tapered arc", "bedded")), *map(random_frames.ordinary, (1, 3))],
)
@pytest.mark.filterwarnings("ignore::analog.AnalogWarning")
def test_at_rest_the_peaks_along_members_are_the_static_ones(data, density):
    frame = massive(data, density, masses={list(data["nodes"])[1]: 1})
    static, swept = analog.solve(frame, "stiffness", peaks=True).to_dict(), analog.sweep(frame, "stiffness", at=0)
    for name, case in swept.cases.items():
        peaks = static["cases"][name]["peaks"].values()
        expected = [[max(-own[key]["min"], own[key]["max"]) for key in ("ux", "uy", "uz")] for own in peaks]
        assert_close(list(case.along[0].values()), expected, rtol=2e-4)


def test_wrong_voltages_are_refused(monkeypatch):
    right = RlcNetwork.steady_fluxes
    monkeypatch.setattr(RlcNetwork, "steady_fluxes", lambda *arguments: 1.01 * right(*arguments))
    with pytest.raises(analog.SimulationError, match="Kirchhoff"):
        analog.sweep(one_mass(0.05, PUSH), at=1)


@every_method
def test_equations_that_are_not_the_members_own_are_refused(monkeypatch, method):
    right = Model.K.func
    monkeypatch.setattr(Model, "K", property(lambda model: 1.01 * right(model)))
    with pytest.raises(analog.InputError, match="stiffest"):
        analog.sweep(one_mass(0.05, PUSH), method, at=1)


def test_too_many_points_are_refused_before_any_is_solved():
    frame = one_mass(loads=[{"case": k, "node": "B", "fx": 1} for k in range(600)])
    with pytest.raises(analog.InputError, match="at most 8,333 frequencies"):
        analog.sweep(frame, at=np.arange(10_000))


def test_the_command(cli, tmp_path):
    analog.write_frame(one_mass(0.05, PUSH), path := tmp_path / "post.toml")
    found = json.loads(cli("sweep", path, "--at", f"0,{3 / pi}", "--json", "--csv", tmp_path / "out").stdout)
    assert [table["B"]["ux"] for table in found["cases"]["default"]["amplitudes"]] == pytest.approx([1, 10])
    assert found == analog.sweep(one_mass(0.05, PUSH), at=[0, 3 / pi]).to_dict()
    with (tmp_path / "out" / "sweep_case_default.csv").open(encoding="utf-8-sig") as file:
        assert [float(row["B ux phase [°]"]) for row in csv.DictReader(file)] == pytest.approx([0, -90], abs=1e-6)
    assert cli("sweep", path).stdout.startswith("The largest amplitude is 10.0125, at 0.95")
    assert "default, 2 Hz: B ux" in cli("compare", path, "--at", "2").stdout
    assert "a frequency is -1.0" in cli("sweep", path, "--at", "-1", status=2).stderr
    with pytest.raises(analog.InputError, match="the frame has none"):
        analog.sweep(one_mass())
