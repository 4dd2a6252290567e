"""The closed forms of the gridwork paper, and Rakowski's grid."""

import numpy as np
import pytest
from numpy import cos, cosh, pi, sin, sinh, tan

import analog
from tests.common import ANALOG_METHODS, assert_close, case_frame, first_case

by_both_circuits = pytest.mark.parametrize("method", ANALOG_METHODS)
EI, GJ, R, SPANS, P = 3.0, 2.0, 5.0, 6, 7.0
HALF, G = pi / SPANS, EI / GJ
D = 2 * HALF * (1 + G) - (G - 1) * sin(2 * HALF)
KT = 4 * EI * sin(HALF) ** 2 / (R * D)
RAKOWSKI = [0.5280, -0.3321, 0.7851, 0.0728, -0.5291, 1.241]


def on_circle(radius, step, z=0.0):
    return radius * cos(2 * HALF * step), radius * sin(2 * HALF * step), z


def ring(kind):
    frame = analog.Frame(kind=kind)
    frame.add_material("unit", E=1, G=1)
    frame.add_section("ring", Iy=EI, Iz=1, J=GJ)
    frame.add_section("spoke", Iy=2, Iz=2, J=1)
    for k in range(SPANS):
        frame.add_node(k, *on_circle(R, k))
        frame.add_member(f"arc{k}", k, (k + 1) % SPANS, "ring", through=on_circle(R, k + 0.5))
    return frame


@by_both_circuits
def test_balcony(method):
    cases = analog.solve(analog.read_frame("balcony"), method).cases
    r, p, point = 3, 10, 40
    for case, crown, end, torque in (
        ("uniform", (4 / pi - 1) * p * r**2, -p * r**2, (pi / 2 - 4 / pi) * p * r**2),
        ("point", point * r / pi, -point * r / 2, (1 / 2 - 1 / pi) * point * r),
    ):
        forces = cases[case].along("AB", [pi * r / 2, pi * r]).forces
        assert [-forces[0, 4], -forces[1, 4], forces[1, 3]] == pytest.approx([crown, end, torque], rel=1e-10)


@by_both_circuits
def test_ring_beam_on_point_supports(method):
    frame, f = ring("grid"), np.linspace(-HALF, HALF, 7)
    for k in range(SPANS):
        frame.add_support(k, ["uz"])
        frame.add_load(member=f"arc{k}", qz=-P)
    forces = first_case(frame, method).along("arc2", R * (f + HALF)).forces
    assert_close(-forces[:, 4], P * R**2 * (HALF * cos(f) / sin(HALF) - 1), rtol=1e-10)
    assert_close(forces[:, 3], P * R**2 * (f - HALF * sin(f) / sin(HALF)), rtol=1e-10)


@by_both_circuits
def test_ring_frame_with_its_heads_held(method):
    frame, height = ring("space"), 4.0
    for k in range(SPANS):
        frame.add_node(f"foot{k}", *on_circle(R, k, -height))
        frame.add_member(f"column{k}", f"foot{k}", k, "spoke")
        frame.add_support(f"foot{k}")
        frame.add_support(k, ["ux", "uy"])
        frame.add_load(member=f"arc{k}", qz=-P)
    X = P * R**2 * ((1 + G) * (4 * sin(HALF) - 2 * HALF) - 4 * G * HALF * cos(HALF) + (G - 1) * sin(2 * HALF)) / D
    M0, T0 = X * cos(HALF) - P * R**2 * (1 - cos(HALF)), P * R**2 * (HALF - sin(HALF)) - X * sin(HALF)
    kc = 4 * 2 / height
    psi, case = -2 * T0 / (2 * KT + kc), first_case(frame, method)
    forces = case.along("arc0").forces[-1]
    assert (case.displacements["0"].ry, case.end_forces["column0"].end.my) == pytest.approx((psi, kc * psi), rel=1e-9)
    assert (forces[3], -forces[4]) == pytest.approx((T0 + KT * psi, M0 - KT * psi / tan(HALF)), rel=1e-9)


@by_both_circuits
def test_cyclic_grid(method):
    frame, span = ring("grid"), 3.0
    for k in range(SPANS):
        frame.add_node(f"wall{k}", *on_circle(R + span, k))
        frame.add_member(f"beam{k}", k, f"wall{k}", "spoke")
        frame.add_support(f"wall{k}")
        frame.add_load(node=k, fz=-P)
    m, m1, m2 = 4 * 2 / span, 6 * 2 / span**2, 12 * 2 / span**3
    w, joint = P * (2 * KT + m) / (m2 * (2 * KT + m) - m1**2), first_case(frame, method).displacements["0"]
    assert (-joint.uz, joint.ry) == pytest.approx((w, -w * m1 / (2 * KT + m)), rel=1e-10)


@by_both_circuits
def test_endless_foundation_grid(method):
    load, mesh, h, rigidity = 1000, 8, 2, 30e6 * 0.0256
    case = first_case(case_frame("foundation_grid_cell"), method)
    w = load * mesh**3 * (sinh(h) + sin(h)) / (16 * rigidity * h**3 * (cosh(h) - cos(h)))
    M = load * mesh * (sinh(h) - sin(h)) / (8 * h * (cosh(h) - cos(h)))
    assert (-case.displacements["O"].uz, -case.along("OE", 0).forces[0, 4]) == pytest.approx((w, M), rel=1e-10)


@by_both_circuits
def test_rakowskis_printed_results_from_ngspice(method):
    case = first_case(analog.read_frame("rakowski-grid"), method)
    a, b = case.reactions["a0"], case.reactions["b0"]
    assert [case.displacements["a0"].rx, a.my, a.fz, -b.mx, b.my, b.fz] == pytest.approx(RAKOWSKI, abs=1e-3)
