"""Natural modes against closed forms, and against mass lumped on the static flexibility."""

import json
from math import pi, sqrt

import numpy as np
import pytest
from scipy.optimize import brentq
from scipy.special import iv, jv

import analog
from analog.solvers.circuit import responses
from analog.spice import resistors
from benchmarks.buildings import building
from tests import random_frames
from tests.common import assert_close, bar, changed
from tests.solvers.dynamics.support import METHODS, beam, lumped, massive, one_mass

every_method = pytest.mark.parametrize("method", METHODS)
CANTILEVER = np.array([1.875104069, 4.694091133, 7.854757438, 10.99554073, 14.13716839])  # cos x · cosh x = −1
WAVES = np.arange(1, 9)


def omegas(frame, method="closed-loop", modes=4):
    return 2 * pi * np.array(analog.modes(frame, method, modes=modes).frequencies)


@every_method
def test_a_cantilever_bends_both_ways_twists_and_stretches(method):
    bending = [CANTILEVER**2 / 4 * sqrt(EI / 4) for EI in (3, 5)]
    rods = [(2 * WAVES - 1) * pi / 4 * speed for speed in (sqrt(2 / 0.08), sqrt(400 / 4))]
    expected = np.sort(np.concatenate(bending + rods))[:14]
    assert omegas(beam(kind="space", axial="elastic"), method, 14) == pytest.approx(expected, rel=1e-6)


@every_method
def test_a_bed_and_shear_change_a_simple_beam_as_the_closed_forms_say(method):
    k, simple = WAVES * pi / 2, {"supports": ("pinned", ["uz"])}
    assert omegas(beam(**simple, foundation=900), method, 8) == pytest.approx(np.sqrt((3 * k**4 + 900) / 4), rel=1e-6)
    sheared = changed(beam(**simple), shear=True, sections={"thick": {"A": 400, "Iy": 3, "Az": 40}})
    assert omegas(sheared, method, 8) == pytest.approx(np.sqrt(3 * k**4 / 4 / (1 + 3 * k**2 / 20)), rel=1e-6)


def test_a_cone_has_kirchhoffs_frequency():
    root = brentq(lambda x: jv(2, x) * iv(3, x) + jv(3, x) * iv(2, x), 5, 7)
    sections = {"thick": {"A": 400, "Iy": 3}, "thin": {"A": 400e-4, "Iy": 3e-8}}  # it is cut off at a hundredth
    cone = changed(beam(end=(1.98, 0, 0), end_section="thin", taper="solid"), sections=sections)
    assert omegas(cone, modes=1) == pytest.approx([root**2 / 16 * sqrt(3 / 4)], rel=1e-4)


def test_a_ring_of_two_arcs_has_each_frequency_twice():
    ring = beam(through=[1, 0, 1], supports=(None, None))
    ring.add_member("BA", "B", "A", "thick", through=[1, 0, -1])
    for node in "AB":
        ring.add_spring(node, ux=1e-5, uz=1e-5)
    n = np.repeat([2, 3], 2)
    assert omegas(ring, modes=7)[3:] == pytest.approx(n * (n**2 - 1) * np.sqrt(3 / 4 / (n**2 + 1)), rel=1e-5)


@pytest.mark.filterwarnings("ignore::analog.AnalogWarning")
@pytest.mark.parametrize("seed, kind", list(enumerate(random_frames.MEMBER_KINDS)))
def test_skew_members_of_every_kind(seed, kind):
    data = random_frames.general(seed, kind, ("rigid", "elastic")[seed // 3])
    frame = massive(data | {"loads": []}, 2.5, masses={"C": {"ux": 1, "ry": 0.3}})
    assert omegas(frame, modes=5) / (2 * pi) == pytest.approx(lumped(frame, 20).frequencies[:5], rel=5e-4)


@pytest.mark.filterwarnings("ignore::analog.AnalogWarning")
@pytest.mark.parametrize("seed, method", [(0, "closed-loop"), (3, "stiffness"), (6, "stiffness"), (9, "closed-loop")])
def test_offsets_springs_slides_braces_and_haunches(seed, method):
    frame = massive(random_frames.ordinary(seed), 7.85)
    assert omegas(frame, method) / (2 * pi) == pytest.approx(lumped(frame).frequencies[:4], rel=5e-4)


@every_method
def test_a_truss_bar_moves_linearly_and_a_rigid_member_carries_its_mass_along(method):
    rod = beam(supports=("pinned", ["uz"]), type="truss")
    assert analog.modes(rod, method).frequencies == pytest.approx([sqrt(200 / (8 / 3)) / (2 * pi)])
    sliding = changed(beam(supports=(["uz"], ["uz"]), mass=1), springs={"A": {"ux": 0.1}})
    assert omegas(sliding, method, 1) == pytest.approx([sqrt(0.1 / 10)])


@every_method
def test_a_frame_with_few_modes_gives_those_it_has(method):
    with pytest.warns(analog.AnalogWarning, match="only 1 mode, not the 3"):
        found = analog.modes(one_mass(0.04), method, modes=3)
    assert (found.frequencies, found.damping) == (pytest.approx([3 / pi]), pytest.approx([0.04]))
    assert found.shapes[0]["B"] == pytest.approx((1, 0, 0, 0, 3, 0))
    assert found.participation == [pytest.approx({"x": 1, "y": 0, "z": 0})]
    assert not analog.modes(one_mass(), method).warnings


@every_method
def test_shapes_and_participating_mass_of_a_simple_beam(method):
    found = analog.modes(beam(supports=("pinned", ["uz"])), method, modes=3)
    assert [mode["z"] for mode in found.participation] == pytest.approx([8 / pi**2, 0, 8 / (3 * pi) ** 2], abs=1e-6)
    (curve,) = found.raw.curves
    assert_close(curve.moved[:, 2, 0], np.sin(pi * curve.points[:, 0] / 2), rtol=1e-5)
    assert found.total_mass == pytest.approx({"x": 8, "y": 0, "z": 8})


@every_method
def test_a_frequency_that_repeats_more_often_than_was_asked_for(method):
    frame = one_mass()
    for k in range(1, 9):
        frame.add_node(f"foot {k}", k, 0)
        frame.add_node(f"top {k}", k, 0.5)
        frame.add_member(k, f"foot {k}", f"top {k}", "thick")
        frame.add_support(f"foot {k}")
        frame.add_mass(f"top {k}", 2 if k < 7 else 2 / 1.0001**2)
    assert omegas(frame, method, 8) == pytest.approx([6] * 7 + [6.0006], rel=1e-7)
    assert omegas(frame, method, 2) == pytest.approx([6, 6], rel=1e-7)


@pytest.mark.parametrize("axial, large, cost", [("rigid", 400, -1000), ("rigid", 0, -1000), ("elastic", 0, 250)])
def test_every_route_through_the_circuit_agrees_with_the_reference(monkeypatch, axial, large, cost):
    monkeypatch.setattr(responses, "LARGE_LOOP", large)
    monkeypatch.setattr(responses, "USUAL_COST", cost)
    frame = massive(building(3, 3, 1, axial), 2.5)
    found = analog.modes(frame)
    assert found.frequencies == pytest.approx(analog.modes(frame, "stiffness").frequencies, rel=1e-5)
    assert ("two-stage" in str(found.summary)) == (not large)


@pytest.mark.parametrize("supports", [("fixed", None), ("fixed", "fixed")])
def test_other_resistors_give_other_frequencies(monkeypatch, supports):
    frame, honest = beam(supports), resistors.resistors_of
    before = omegas(frame)
    monkeypatch.setattr(resistors, "resistors_of", lambda conductance: honest(conductance / 4))
    with pytest.warns(analog.AnalogWarning, match="Kirchhoff"):
        assert omegas(frame) == pytest.approx(before / 2)


@every_method
def test_the_units_do_not_matter(method):
    def post(metre, kilonewton):
        material = {"E": 210e6 * kilonewton / metre**2, "nu": 0.3, "density": 7.85 * kilonewton / metre**4}
        section = {"shape": "circle", "diameter": 0.1 * metre}
        frame = bar(end=(metre, 2 * metre, 2 * metre), axial="elastic")
        return changed(frame, materials={"steel": material}, sections={"thick": section})

    expected = np.repeat(CANTILEVER[:2] ** 2, 2) / 9 * sqrt(210e6 / 7.85) * 0.1 / 4
    for units in ((1, 1), (1e3, 1e3), (1e-3, 1e-3)):
        assert omegas(post(*units), method) == pytest.approx(expected, rel=1e-6)


def test_the_command(cli, tmp_path):
    analog.write_frame(one_mass(0.05), path := tmp_path / "post.toml")
    assert json.loads(cli("modes", path, "--json").stdout)["frequencies"] == pytest.approx([3 / pi])
    assert cli("modes", path).stdout.startswith("The lowest natural frequency is 0.95493 Hz")
    assert "mode 1 [Hz]" in cli("compare", path, "--analysis", "modes").stdout
    assert "no mass" in cli("modes", "portal", status=2).stderr


@every_method
def test_the_crowded_modes_of_a_long_bed_come_apart(method):
    """With ω² = (EI·(nπ/l)⁴ + k)/m, the first ones differ by a few parts in a million; an odd one carries 8/(nπ)²."""
    found = analog.modes(beam(("pinned", ["uz"]), end=(200, 0, 0), foundation=1), method, modes=6)
    waves = WAVES[:6]
    assert found.frequencies == pytest.approx(np.sqrt((3 * (waves * pi / 200) ** 4 + 1) / 4) / (2 * pi), rel=1e-7)
    assert [each["z"] for each in found.participation] == pytest.approx(waves % 2 * 8 / (waves * pi) ** 2, abs=2e-3)


@every_method
def test_a_long_free_beam_bounces_on_its_bed_with_all_its_mass(method):
    nodes = {f"n{k}": [2 * k, 0] for k in range(201)}
    members = {f"m{k}": {"nodes": [f"n{k}", f"n{k + 1}"], "section": "thick", "foundation": 1} for k in range(200)}
    found = analog.modes(changed(beam(), nodes=nodes, members=members, supports={"n0": ["ux"]}), method, modes=6)
    assert found.frequencies[:2] == pytest.approx([0.5 / (2 * pi)] * 2, rel=1e-9)
    assert found.participation[0]["z"] == pytest.approx(1, abs=1e-4)


@pytest.mark.filterwarnings("ignore::analog.AnalogWarning")
@pytest.mark.parametrize("mass, named", [(0, True), (1000, False)])
def test_a_truss_bar_is_named_if_its_own_mode_would_be_the_lowest(mass, named):
    frame = changed(beam(supports=("pinned", ["uz"]), type="truss"), masses={"B": mass})
    own = pi / 2 / 2**2 * sqrt(3 / 4)  # π/(2l²)·√(EI/m)
    words = f"truss bar 'AB' would vibrate between its joints from {own:.3g} Hz"
    assert any(words in warning for warning in analog.modes(frame, "stiffness").warnings) == named
