"""Single members against closed forms. The bar's rigidities are EIy = 3, EIz = 5, GJ = 2 and EA = 400."""

import numpy as np
import pytest
from numpy import cos, cosh, log, pi, sin, sinh

import analog
from tests.common import METHODS, assert_close, assert_same, bar, case_frame, changed, first_case

L = 2.0
BUILT_IN = ("fixed", "fixed")
pytestmark = pytest.mark.parametrize("method", METHODS)


def test_simple_beam_under_uniform_load(method):
    beam = bar(supports=("pinned", ["uz"]), loads=[{"member": "AB", "qz": -1}], kind="plane")
    x = np.linspace(0, L, 7)
    along = first_case(beam, method).along("AB", x)
    assert_close(along.displacements[:, 2], -x * (L**3 - 2 * L * x**2 + x**3) / (24 * 3), rtol=1e-12)
    assert_close(along.forces[:, 4], -x * (L - x) / 2, rtol=1e-12)
    assert_close(along.forces[:, 2], x - L / 2, rtol=1e-12)


def test_shear_steps_under_a_point_load(method):
    along = first_case(bar(loads=[{"member": "AB", "at": 0.7, "fz": -4}]), method).along("AB")
    assert along.forces[along.distances == 0.7, 2] == pytest.approx([-4, 0], abs=1e-12)


@pytest.mark.parametrize(("roll", "EI"), [(0, 3), (90, 5), (180, 3)])
def test_roll_chooses_the_bending_axis(method, roll, EI):
    tip = first_case(bar(loads=[{"node": "B", "fz": -1}], roll=roll), method).displacements["B"]
    assert tip.uz == pytest.approx(-(L**3) / (3 * EI), rel=1e-12)


def test_temperature_bends_a_cantilever_away_from_its_warm_face(method):
    heated = bar(loads=[{"member": "AB", "temperature": 20, "gradient_z": 50, "gradient_y": -10}])
    assert first_case(heated, method).displacements["B"][:3] == pytest.approx(
        [0.02 * L, 0.01 * L**2 / 2, -0.05 * L**2 / 2]
    )


def test_an_elastic_bar_resists_its_warming(method):
    held = bar(supports=BUILT_IN, axial="elastic", loads=[{"member": "AB", "temperature": 20}])
    assert first_case(held, method).reactions["A"].fx == pytest.approx(400 * 1e-3 * 20)


def test_section_shapes(method):
    twisted = bar(loads=[{"node": "B", "mx": 1}])
    square = changed(twisted, sections={"thick": {"shape": "rectangle", "width": 1, "depth": 1}})
    circle = changed(twisted, sections={"thick": {"shape": "circle", "diameter": 2}})
    assert first_case(square, method).displacements["B"].rx == pytest.approx(L / (0.5 * 0.140577), rel=1e-6)
    assert first_case(circle, method).displacements["B"].rx == pytest.approx(L / (0.5 * pi / 2), rel=1e-12)


def test_semicircular_arch_on_two_pins(method):
    """The thrust under a load at the crown is P/π (Timoshenko, Strength of Materials)."""
    arch = bar(
        supports=("pinned", "pinned"), kind="plane", through=[1, 0, 1], loads=[{"member": "AB", "at": pi / 2, "fz": -1}]
    )
    assert first_case(arch, method).reactions["A"].fx == pytest.approx(1 / pi, rel=1e-11)


def test_solid_taper_in_bending_and_torsion(method):
    """(4.1) and (2.10) of the tapered paper."""
    mu, EI, GJ = 2**0.5, 3 / 4, 2 / 4
    turned = bar(supports=BUILT_IN, end_section="thin", taper="solid", loads=[{"node": "A", "rx": 1, "ry": 1}])
    start, end = first_case(turned, method).end_forces["AB"]
    assert (start.my, end.my) == pytest.approx((4 * mu**2 * EI / L, 2 * EI / L), rel=1e-12)
    assert start.mx == pytest.approx(3 * GJ / (L * (1 + mu**2 + mu**-2)), rel=1e-12)


def test_fixed_end_torques_of_tapers(method):
    """(2.17) and (3.7) of the tapered paper."""
    for taper, mu, torque in (
        ("solid", 2**0.5, lambda mu: -L / 2 * (1 + 2 * mu**2) / (1 + mu**2 + mu**-2)),
        ("lattice", 2.0, lambda mu: -L * (mu**2 - 1 - 2 * log(mu)) / (mu - 1 / mu) ** 2),
    ):
        held = bar(supports=BUILT_IN, end_section="thin", taper=taper, loads=[{"member": "AB", "tx": 1}])
        assert first_case(held, method).end_forces["AB"].start.mx == pytest.approx(torque(mu), rel=1e-12)


@pytest.mark.parametrize("taper", ["solid", "lattice"])
def test_a_vanishing_taper_is_a_prism(method, taper):
    loads = [{"member": "AB", "qz": [-1, 3], "qy": 2, "tx": 1}]
    tapered = bar(loads=loads, end_section="thin", taper=taper)
    thick = tapered.to_dict()["sections"]["thick"]
    tapered = changed(tapered, sections={"thick": thick, "thin": {key: v * (1 - 1e-12) for key, v in thick.items()}})
    assert_same(analog.solve(tapered, method), analog.solve(bar(loads=loads), "stiffness"), rtol=1e-11)


@pytest.mark.parametrize("h", [0.3, 2, 25, 300])
def test_stiffness_of_a_bar_on_a_bed(method, h):
    """(6.7) to (6.9) of the gridwork paper."""
    S, C, s, c = sinh(h), cosh(h), sin(h), cos(h)
    turned = bar(supports=BUILT_IN, foundation=4 * 3 * (h / L) ** 4, loads=[{"node": "A", "ry": 1}])
    start, end = first_case(turned, method).end_forces["AB"]
    expected = np.array([S * C - s * c, C * s - S * c, -(S**2 + s**2) * h / L]) * 2 * 3 * h / L / (S**2 - s**2)
    assert_close([start.my, end.my, start.fz], expected, rtol=1e-11)


@pytest.mark.parametrize("h", [1e-2, 1, 1e4])
def test_a_free_bar_sinks_evenly_into_its_bed(method, h):
    k = 4 * 3 * (h / L) ** 4
    floating = bar(supports=(["ux"], None), kind="plane", foundation=k, loads=[{"member": "AB", "qz": -1}])
    assert first_case(floating, method).along("AB", [0, 0.3, L]).displacements[:, 2] == pytest.approx(
        [-1 / k] * 3, rel=1e-6
    )


def test_example_2_of_the_tapered_paper(method):
    space, plane = (first_case(case_frame(f"tapered_{name}_static"), method) for name in ("space", "plane"))
    found = [space.displacements["1"].ry, *(space.end_forces[member].start.my for member in ("1A", "12", "1C"))]
    assert found == pytest.approx([0.0285, 0.0606, -0.0680, 0.0074], abs=1e-4)
    assert found == pytest.approx([0.0285316, 0.0605246, -0.0679369, 0.0074123], abs=1e-7)
    assert (plane.displacements["1"].ry, plane.end_forces["12"].start.my) == pytest.approx(
        (0.03033, -0.06434), abs=1e-5
    )
