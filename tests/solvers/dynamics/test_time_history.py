"""Ground motions against closed forms, and against scipy's integration of lumped masses."""

import csv
import json
from functools import cache
from math import exp, pi, sqrt

import numpy as np
import pytest
from scipy.signal import cont2discrete, lfilter

import analog
from analog.solvers.dynamics.model import Model, NaturalModes
from analog.solvers.dynamics.time_history import integration
from analog.solvers.dynamics.time_history.peaks import Histories
from analog.spice.rlc import RlcNetwork
from tests import random_frames
from tests.common import assert_close, run_deck
from tests.solvers.dynamics.support import METHODS, beam, lumped, massive, one_mass

STEP = ([0, 3], [36, 36])  # its static displacement is 1 for `one_mass`


@pytest.fixture(params=["whole circuit", "node for each mode", "stiffness"])
def method(request, monkeypatch):
    if request.param == "node for each mode":
        monkeypatch.setattr(integration, "FEW_NODES", 0)
        monkeypatch.setattr(integration, "MOST_WORK", 0)
    return METHODS[request.param == "stiffness"]


@pytest.mark.parametrize("ratio", [0, 0.1, 1])
def test_one_mass_overshoots_a_sudden_acceleration(ratio, method):
    found = analog.shake(one_mass(ratio, [{"node": "B", "fx": 1e3}]), STEP, method)
    peak = 1 + (exp(-pi * ratio / sqrt(1 - ratio**2)) if ratio < 1 else 0)
    assert found.displacements["B"] == pytest.approx((peak, 0, 0, 0, 3 * peak, 0), rel=1e-3)
    assert found.along["AB"] == pytest.approx((peak, 0, 0), rel=1e-3)
    assert found.drifts["AB"] == pytest.approx((peak, 2 * peak), rel=1e-3)
    assert found.base_shear == pytest.approx(72 * peak, rel=1e-3)
    forces = {"N": 0, "Vy": 0, "Vz": 72 * peak, "T": 0, "My": 36 * peak, "Mz": 0}
    assert found.member_forces["AB"] == pytest.approx(forces, rel=1e-3)
    assert (found.modes_used is None) == (method != "stiffness" and integration.FEW_NODES > 0)


def test_a_brief_pulse_among_long_rows_that_start_late(method):
    times = [10, 10.5, 11, 11.0001, 11.0002, 12, 13, 14, 15]
    found = analog.shake(one_mass(), (times, [0, 0, 0, 6, 0, 0, 0, 0, 0]), method, scale=1e4)
    assert_close(found.history("B", "ux"), -np.sin(6 * (found.times - 11)) * (found.times > 11), rtol=5e-3)


def test_a_beam_that_is_lifted_slowly_has_its_static_forces_between_its_ends(method):
    frame = beam(supports=("pinned", ["uz"]))
    frame.set_damping(0.7, [0.3, 3])
    found = analog.shake(frame, ([0, 200, 250], [0, 1, 1]), method, direction="z")
    forces = found.member_forces["AB"]
    assert (forces["My"], forces["Vz"], found.base_shear) == pytest.approx((2, 4, 8), rel=2e-3)
    assert found.displacements["A"].ry == pytest.approx(4 * 8 / (24 * 3), rel=2e-3)


def random_record(seconds, rows, seed):
    """It starts from zero."""
    return np.linspace(0, seconds, rows + 1), np.append(0, np.random.default_rng(seed).standard_normal(rows))


def filtered(numerator, denominator, ground, times):
    """The response from rest of a transfer function in s, to a signal that is linear between even times."""
    (b,), a, _ = cont2discrete((numerator, denominator), times[1], method="foh")
    return lfilter(b, a, ground)


def test_a_beams_shear_is_that_of_its_modal_series(method):
    frame = beam(supports=("pinned", ["uz"]))  # of mass 8, and with ω = n²·π²/4·√(3/4)
    frame.set_damping(0.02, [0.2, 2])
    times, values = random_record(40, 80, seed=0)
    fine = np.linspace(0, 40, 8001)
    ground = np.interp(fine, times, values)
    shear = 8 * ground
    for n in range(1, 60, 2):
        square = (n * pi / 2) ** 4 * 3 / 4
        damping = 0.04 / (2 * pi * 2.2) * (1 + 0.4 * (2 * pi) ** 2 / square)
        shear += 64 / (n * pi) ** 2 * (filtered([1], [1 / square, damping, 1], ground, fine) - ground)
    found = analog.shake(frame, (times, values), method, direction="z")
    assert found.base_shear == pytest.approx(np.abs(shear).max(), rel=4e-3)


def test_a_span_between_still_joints_moves_and_accelerates_as_its_series_of_sines(method):
    frame = beam(supports=("pinned", ["uz"]))
    frame.set_damping(0.05, [0.2, 2])
    times, values = random_record(20, 40, seed=1)
    fine, x = np.linspace(0, 20, 4001), np.linspace(0, 1, 101)[:, None]
    ground = np.interp(fine, times, values)
    moved, absolute = 0, ground
    for n in range(1, 30, 2):
        square, shape = (n * pi / 2) ** 4 * 3 / 4, -4 / (n * pi) * np.sin(n * pi * x / 2)
        oscillator = [1, 0.1 / (2 * pi * 2.2) * (square + 0.4 * (2 * pi) ** 2), square]
        moved = moved + shape * filtered([1], oscillator, ground, fine)
        absolute = absolute + shape * filtered([1, 0, 0], oscillator, ground, fine)
    found = analog.shake(frame, (times, values), method, direction="z")
    assert found.along["AB"] == pytest.approx((0, 0, np.abs(moved).max()), rel=3e-3)
    assert found.accelerations_along["AB"] == pytest.approx((0, 0, np.abs(absolute).max()), rel=5e-3)
    assert found.accelerations["A"] == pytest.approx((0, 0, np.abs(values).max()))
    assert found.summary.verdict.startswith("The point 1 along AB moves most")
    assert_close(np.interp(fine, found.times, found.trace().accelerations), absolute[-1], rtol=1e-2)


@pytest.mark.parametrize("last", [0, 36])
def test_a_peak_after_the_record_is_found_or_warned_of(last, method):
    record = ([0, 0.05, 0.1], [0, 36, last])
    fine = np.linspace(0, 0.1, 2001)
    amplitude = abs(np.trapezoid(np.interp(fine, *record) * np.exp(6j * fine), fine)) / 6  # Duhamel's integral
    with pytest.warns(analog.AnalogWarning, match="when the record ends.*--after"):
        assert analog.shake(one_mass(), record, method).displacements["B"].ux < amplitude / 2
    found = analog.shake(one_mass(), record, method, after=2)
    assert (found.displacements["B"].ux, found.accelerations["B"].ux) == pytest.approx(
        (amplitude, 36 * amplitude), rel=2e-3
    )
    assert (found.times[-1], found.warnings) == (pytest.approx(2.1), [])


def test_round_off_is_no_force(method):
    found = analog.shake(beam(), ([0, 1, 2, 9], [0, 1, 0, 0]), method)  # along its own axis, which keeps its length
    assert found.member_forces["AB"] == {"N": pytest.approx(8), "Vy": 0, "Vz": 0, "T": 0, "My": 0, "Mz": 0}
    assert found.summary.verdict.startswith("Nothing translates")


def test_wrong_voltages_are_refused(monkeypatch):
    right = RlcNetwork.fluxes_in_time
    monkeypatch.setattr(RlcNetwork, "fluxes_in_time", lambda own, fed, *rest: right(own, 1.1 * fed, *rest))
    with pytest.raises(analog.SimulationError, match="10 % off"):
        analog.shake(one_mass(), STEP)


def test_modes_that_are_not_the_members_own_are_refused(monkeypatch, method):
    right = Model.modes

    def too_high(model, *arguments):
        omegas, vectors = right(model, *arguments)
        return NaturalModes(1.05 * omegas, vectors)

    monkeypatch.setattr(Model, "modes", too_high)
    with pytest.raises(analog.InputError, match="stiffest"):
        analog.shake(one_mass(), STEP, method)


def test_the_search_for_peaks_skips_none():
    draw = np.random.default_rng(0)
    amounts, effects = np.cumsum(draw.standard_normal((5, 3001)), axis=1), draw.standard_normal((40, 3, 5))
    peaks, instants = Histories(amounts).highest(effects)
    sizes = np.abs(effects @ amounts).max(axis=1)
    assert peaks == pytest.approx(sizes.max(axis=1))
    assert instants.tolist() == sizes.argmax(axis=1).tolist()


@pytest.mark.filterwarnings("error")
def test_still_ground_moves_nothing(method):
    assert analog.shake(one_mass(), STEP, method, scale=0).base_shear == 0


def test_a_bed_moves_with_the_ground(method):
    frame = beam(supports=(["ux"], None), foundation=144)  # it bounces on its bed, unbent, with ω = 6
    found = analog.shake(frame, STEP, method, direction="z")
    assert (found.displacements["A"].uz, found.base_shear) == pytest.approx((2, 2 * 36 * 8), rel=1e-3)
    assert found.member_forces["AB"]["My"] < 1e-3 * found.base_shear


@cache
def braced_frame():
    """With the same frame's mass lumped."""
    frame = massive(random_frames.ordinary(3), 7.85, damping={"ratio": 0.03, "frequencies": [8, 50]})
    return frame, lumped(frame, 6)


@pytest.mark.filterwarnings("ignore::analog.AnalogWarning")
def test_a_braced_frame_under_a_random_record(method):
    frame, other = braced_frame()
    times, values = random_record(1, 50, seed=0)
    found = analog.shake(frame, (times, values), method)

    roots, fine = np.sqrt(other.masses), np.linspace(0, 1, 2001)
    inverses, shapes = (each[..., -8:] for each in np.linalg.eigh(roots[:, None] * other.flexibility * roots))
    ground, inertia = np.interp(fine, times, values), other.masses * other.along_x
    forces = np.outer(inertia, ground)
    for inverse, shape in zip(inverses, shapes.T, strict=True):
        damping = 0.06 / (2 * pi * 58) * (1 + inverse * (2 * pi) ** 2 * 400)
        amplitude = filtered([1], [inverse, damping, 1], ground, fine) - ground
        forces += np.outer(roots * shape * (shape @ (inertia / roots)), amplitude)
    assert_close(list(found.displacements.values()), np.abs(other.at_joints @ forces).max(axis=-1), rtol=5e-3)
    assert found.base_shear == pytest.approx(np.abs(other.along_x @ forces).max(), rel=1e-2)


@pytest.mark.parametrize(
    "record, options, message",
    [
        (STEP, {"direction": "y"}, "holds uy everywhere; give a ground motion along x or z"),
        (([0, 1, 1], [0, 1, 2]), {}, "time 1 follows 1"),
        ("record.csv", {}, "what read_record"),
        (STEP, {"scale": float("nan")}, "scale is nan"),
        (STEP, {"after": -1}, "after the record, in seconds, is -1"),
    ],
)
def test_a_wrong_ground_motion_is_refused(record, options, message):
    with pytest.raises(analog.InputError, match=message):
        analog.shake(one_mass(), record, **options)


def test_the_commands(cli, tmp_path):
    analog.write_frame(one_mass(), path := tmp_path / "post.toml")
    (record := tmp_path / "step.csv").write_text("time,acceleration\n0,4\n3,4\n")
    found = json.loads(cli("shake", path, record, "--direction", "x", "--scale", 9, "--json", "--csv", tmp_path).stdout)
    assert found["peaks"]["displacements"]["B"]["ux"] == pytest.approx(2, rel=1e-3)
    with (tmp_path / "displacement_history.csv").open(encoding="utf-8-sig") as file:
        times, moved = np.array([[row["time [s]"], row["B ux"]] for row in csv.DictReader(file)], dtype=float).T
    assert_close(moved, np.cos(6 * times) - 1, rtol=1e-3)
    assert found["peaks"]["accelerations"]["B"]["ux"] == pytest.approx(72, rel=1e-3)
    assert "whole RLC circuit" in cli("shake", path, record, "--after", 1).stdout
    assert "base shear" in cli("compare", path, "--record", record).stdout
    cli("compare", path, "--record", record, "--tolerance", 1e-12, status=1)


def test_the_exported_decks_run_as_they_are(cli, tmp_path):
    analog.write_frame(one_mass(0.1, [{"node": "B", "fx": 72}]), path := tmp_path / "post.toml")
    (record := tmp_path / "step.csv").write_text("0,36\n3,36\n")
    cli("netlist", path, "--out", tmp_path, "--record", record)
    assert run_deck(tmp_path / "shake-x.cir")["ux_b"] == pytest.approx(1 + exp(-0.1 * pi / sqrt(0.99)), rel=1e-3)
    assert run_deck(tmp_path / "sweep-default.cir")["ux_b"] == pytest.approx(5 / sqrt(0.99), rel=2e-3)


def test_a_long_record_is_followed_throughout():
    """Under a ramp r·t from rest, u = -r·(t - sin(ωt)/ω)/ω²."""
    times = np.linspace(0, 2, 16_001)
    found = analog.shake(one_mass(), (times, 36 * times))
    assert found.history("B", "ux") == pytest.approx(np.sin(6 * found.times) / 6 - found.times, abs=1e-6)
