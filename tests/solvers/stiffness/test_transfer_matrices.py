"""Rakowski's transfer matrices."""

import json

import pytest

import analog
from tests.common import assert_same, changed
from tests.frame.members.test_gridworks import EI, GJ, RAKOWSKI, on_circle


def test_rakowskis_printed_results_by_transfer_matrices():
    found = analog.transfer_matrices(analog.read_frame("rakowski-grid"))
    (a, _), (b, _) = found.states["default"]["a01"], found.states["default"]["b01"]
    assert found.girders == [["a0", "a1", "a2"], ["b0", "b1", "b2"]]
    assert [a.theta, a.Mn, a.Q, b.Ms, b.Mn, b.Q] == pytest.approx(RAKOWSKI, abs=1e-3)


def gridwork(girders, spans, spring=None):
    """Concentric girders, every other span written backwards, with loads of every sort."""
    frame = analog.Frame(kind="grid")
    frame.add_material("unit", E=1, G=1, alpha=0.01)
    frame.add_section("beam", Iy=EI, J=GJ)
    for g in range(girders):
        for k in range(spans + 1):
            frame.add_node(f"{g}.{k}", *on_circle(20 + g, k / 10))
            if g:
                frame.add_member(f"cross {g}.{k}", f"{g - 1}.{k}", f"{g}.{k}", "beam")
            if spring:
                frame.add_spring(f"{g}.{k}", uz=spring)
        for k in range(spans):
            ends = [f"{g}.{k}", f"{g}.{k + 1}"][:: (-1) ** k]
            frame.add_member(f"span {g}.{k}", *ends, "beam", through=on_circle(20 + g, (k + 0.5) / 10))
            frame.add_load(
                member=f"span {g}.{k}", axes="local", qz=[-1, 2], tx=[0.5, 1], ty=0.3, from_=0.2, gradient_z=3
            )
        frame.add_support(f"{g}.0")
        frame.add_support(f"{g}.{spans}", ["uz", "rx"], angle=20)
    frame.add_load(member="cross 1.1", at=0.4, fz=-3, mx=1)
    frame.add_load(case="settled", node="0.0", uz=-0.1)
    return frame


@pytest.mark.parametrize("girders", [2, 3])
def test_transfer_matrices_agree_with_direct_stiffness(girders):
    frame = gridwork(girders, spans=3)
    assert_same(analog.transfer_matrices(frame).result, analog.solve(frame, "stiffness"), rtol=1e-8)


def test_a_long_chain_says_that_it_has_lost_accuracy():
    with pytest.warns(analog.AnalogWarning, match="lost accuracy"):
        analog.transfer_matrices(gridwork(2, spans=10, spring=10))
    with pytest.raises(analog.InputError, match="too long"):
        analog.transfer_matrices(gridwork(2, spans=40, spring=10))
    assert "cost them their accuracy" in str(analog.compare(gridwork(2, spans=40, spring=10)))


def test_compare_adds_the_third_route_only_where_it_applies(cli):
    assert json.loads(cli("compare", "rakowski-grid", "--json").stdout)["transfer_matrices"]["difference"] < 1e-10
    assert "transfer" not in cli("compare", "balcony").stdout


def test_other_shapes_are_refused():
    with pytest.raises(analog.InputError, match="two or more open girders"):
        analog.transfer_matrices(analog.read_frame("ring-beam"))
    with pytest.raises(analog.InputError, match="grid"):
        analog.transfer_matrices(changed(analog.read_frame("lisowski")))
