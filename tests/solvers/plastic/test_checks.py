"""What stands between a collapse factor and its user: the bound theorems, the warnings and the limits."""

import math
import warnings
from dataclasses import replace

import pytest

import analog
from analog.solvers.plastic import incremental, yield_sites
from tests.solvers.plastic.test_collapse import EI, MP, SECTION, TIP, UNIFORM, L, beam, both_methods, only_case

pytestmark = pytest.mark.filterwarnings("error::analog.AnalogWarning")


@pytest.mark.parametrize("wrong", [0.99, 1.01, None])
def test_the_bounds_reject_a_wrong_factor(monkeypatch, wrong):
    def spoilt(onset, follow=incremental.collapse_by_reference):
        history = follow(onset)
        return replace(history, collapse=wrong and wrong * history.collapse)

    monkeypatch.setattr(incremental, "collapse_by_reference", spoilt)
    with pytest.raises(analog.AnalogError, match=r"bound theorems.*stiffest part, member 'AB'.*softest, member 'AB'"):
        only_case(beam("fixed", UNIFORM), "stiffness")


@both_methods
def test_a_token_spring_is_named_and_the_curve_stops_short(method):
    with pytest.warns(analog.AnalogWarning, match="vast movement of the spring at node 'B'"):
        case = only_case(beam(None, UNIFORM, springs={"B": {"uz": 1e-6}}), method)
    assert case.factors == pytest.approx([(6 + 4 * math.sqrt(2)) * MP / L**2], rel=2e-4)
    assert max(case.curve.deflections) <= L / 5
    assert case.curve.factors[-1] == pytest.approx(2 * MP / L**2, rel=1e-2)


@both_methods
def test_the_curve_ends_soon_after_collapse(method):
    curve = only_case(beam("fixed", UNIFORM), method).curve
    assert 1 < curve.deflections[-1] / (MP * L**2 / (12 * EI)) < 1.5
    assert curve.factors[-1] == pytest.approx(16 * MP / L**2, rel=1e-4)


@both_methods
@pytest.mark.parametrize(("share", "warned"), [(0.1, False), (0.5, True)])
def test_a_beams_axial_force_is_named_where_it_matters(share, warned, method):
    data = beam(None, TIP, {"node": "B", "fx": -share * 1000 * L / MP}).to_dict()
    data["sections"]["full"] = SECTION | {"Mpy": MP, "Np": 1000}
    with warnings.catch_warnings(action="ignore"):
        found = analog.collapse(analog.Frame.from_dict(data), method)
    assert found.cases["default"].factors == pytest.approx([MP / L], rel=1e-4)
    assert ["0.50 Np in member 'AB'" in warning for warning in found.warnings] == ([True] if warned else [])


@both_methods
def test_too_many_places_that_can_yield_are_refused(monkeypatch, method):
    monkeypatch.setitem(yield_sites.MOST_SITES, method, 2)
    with pytest.raises(analog.InputError, match=r"in 3 places.* is 2;.*only to the members that may yield"):
        only_case(beam("fixed", UNIFORM), method)
    assert analog.collapse(beam("fixed", UNIFORM), method, size_limit=False).cases["default"].factors


def test_too_many_in_one_member_are_refused_by_circuit():
    loads = [{"member": "AB", "at": L * k / 201, "fz": -1} for k in range(1, 201)]
    with pytest.raises(analog.InputError, match=r"202 places of member 'AB'.*--method stiffness"):
        only_case(beam("fixed", *loads))
