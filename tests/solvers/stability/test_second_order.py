"""Second-order statics against closed forms (Timoshenko and Gere, Theory of Elastic Stability)."""

import pytest
from numpy import cos, cosh, pi, tan

import analog
from tests.common import METHODS, assert_same, bar, first_case
from tests.solvers.stability.test_buckling import EI, PUSH, UP, L


@pytest.mark.parametrize("method", METHODS)
class TestSecondOrder:
    def test_cantilever_under_a_side_load(self, method):
        P, H = 1.2, 0.1
        k, case = (
            (P / EI) ** 0.5,
            first_case(bar(UP, loads=[{"node": "B", "fz": -P, "fx": H}]), method, second_order=True),
        )
        assert case.displacements["B"].ux == pytest.approx(H * (tan(k * L) - k * L) / (P * k), rel=1e-10)
        assert case.reactions["A"].my == pytest.approx(-H * tan(k * L) / k, rel=1e-10)

    @pytest.mark.parametrize(("P", "wave"), [(6.0, cos), (-6.0, cosh), (-3e4, cosh)])
    def test_beam_column_under_a_uniform_load(self, method, P, wave):
        beam = bar(
            supports=("pinned", ["uz"]), kind="plane", loads=[{"node": "B", "fx": -P}, {"member": "AB", "qz": -1}]
        )
        middle = first_case(beam, method, second_order=True).along("AB", L / 2)
        moment = EI / P * (1 / wave(L / 2 * abs(P / EI) ** 0.5) - 1)
        assert -middle.forces[0, 4] == pytest.approx(moment, rel=1e-8)
        assert -middle.displacements[0, 2] == pytest.approx((moment - L**2 / 8) / P, rel=1e-8)

    def test_a_combination_is_solved_as_a_whole(self, method):
        apart = bar(UP, loads=[PUSH | {"case": "down"}, {"case": "side", "node": "B", "fx": 0.1}])
        apart.add_combination("both", {"down": 1.2, "side": 1})
        k, cases = (1.2 / EI) ** 0.5, analog.solve(apart, method, second_order=True).cases
        assert cases["both"].displacements["B"].ux == pytest.approx(0.1 * (tan(k * L) - k * L) / (1.2 * k), rel=1e-10)

    def test_a_load_above_the_critical_one_gives_the_factor(self, method):
        with pytest.raises(analog.InputError, match=f"buckles at {pi**2 * EI / (2 * L) ** 2 / 2:.6g} times"):
            analog.solve(bar(UP, loads=[{"node": "B", "fz": -2, "fx": 0.1}]), method, second_order=True)


@pytest.mark.parametrize("name", ["portal", "two-storey"])
def test_second_order_analog_agrees_with_the_reference(name):
    frame = analog.read_frame(name)
    assert_same(
        *(analog.solve(frame, method, second_order=True) for method in ("two-stage", "stiffness")),
        rtol=1e-8,
        atol=1e-15,
    )
