"""A part that stands for rigid changes nothing as it grows stiffer."""

import numpy as np
import pytest

import analog
from tests.common import assert_close, changed
from tests.solvers.dynamics.support import METHODS, beam

TIMES = np.arange(0, 1, 0.02)
RECORD = (TIMES, 3000 * np.sin(8 * np.pi * TIMES) * np.sin(np.pi * TIMES / TIMES[-1]))


def two_storeys(stiffer, axial):
    """In N and mm, and out of plumb, with stiff girders and brackets."""
    nodes = {"A": [64, 26], "B": [214, 3638], "C": [-120, 6717], "D": [6261, -298], "E": [5805, 3525]}
    nodes |= {"F": [5775, 7088], "G": [6803, 4273], "H": [6083, 7709]}
    materials = dict.fromkeys(["AB", "DE", "BC", "EF"], "steel") | dict.fromkeys(["BE", "EG", "CF", "FH"], "stiff")
    return analog.Frame.from_dict(
        {
            "kind": "plane",
            "axial": axial,
            "materials": {
                "steel": {"E": 210e3, "density": 7.85e-9},
                "stiff": {"E": 210e3 * stiffer, "density": 7.85e-9},
            },
            "sections": {"joist": {"A": 5400, "Iy": 8e7}},
            "nodes": nodes,
            "members": {
                name: {"nodes": list(name), "section": "joist", "material": material}
                for name, material in materials.items()
            },
            "supports": {"A": "fixed", "D": "fixed"},
            "masses": {"B": 2, "C": 2, "G": 1, "H": 1},
            "damping": {"ratio": 0.03, "frequencies": [3, 20]},
        }
    )


@pytest.mark.filterwarnings("ignore::analog.AnalogWarning")
@pytest.mark.parametrize("method, stiffer, axial", [("closed-loop", 1e7, "elastic"), ("stiffness", 1e9, "rigid")])
def test_a_shakes_forces_are_those_of_the_other_method_on_a_milder_frame(method, stiffer, axial):
    (other,) = set(METHODS) - {method}
    found = analog.shake(two_storeys(stiffer, axial), RECORD, method)
    expected = analog.shake(two_storeys(1e4, axial), RECORD, other)
    assert found.base_shear == pytest.approx(expected.base_shear, rel=2e-3)
    assert_close(*([forces["N"] for forces in each.member_forces.values()] for each in (found, expected)), rtol=2e-3)


@pytest.mark.filterwarnings("ignore::analog.AnalogWarning")
@pytest.mark.parametrize("method", METHODS)
def test_modes_that_a_token_spring_hides_are_not_left_out_in_silence(method):
    frame = changed(beam(supports=(["uz"], ["uz"])), springs={"A": {"ux": 1e-15}})
    (warning,) = analog.modes(frame, method, modes=3).warnings
    assert "round-off hides the higher ones" in warning
    with pytest.raises(analog.InputError, match=r"stiffest.*softest is the spring at node 'A'"):
        analog.shake(frame, RECORD, method, direction="z")
