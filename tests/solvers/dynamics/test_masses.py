"""The keys for mass and damping, and what is said of wrong ones."""

import pytest

import analog
from tests.common import bar, changed
from tests.solvers.dynamics.support import beam, one_mass


def test_masses_and_damping_survive_a_file(tmp_path):
    frame = beam(mass=0.4)
    frame.add_mass("A", 2.5)
    frame.add_mass("B", 1.5, uz=3, ry=0.1)
    frame.set_damping(0.02, (1.5, 8))
    analog.write_frame(frame, path := tmp_path / "beam.toml")
    data = analog.read_frame(path).to_dict()
    assert data["masses"] == {"A": 2.5, "B": {"ux": 1.5, "uy": 1.5, "uz": 3, "ry": 0.1}}
    assert data["damping"] == {"ratio": 0.02, "frequencies": [1.5, 8]}
    assert (data["members"]["AB"]["mass"], data["materials"]["unit"]["density"]) == (0.4, 0.01)
    assert "Rayleigh" in str(frame)


@pytest.mark.parametrize(
    "tables, message",
    [
        ({"masses": {}}, "no mass, which never comes from unit_weight.* 7.85 in kN and m"),
        ({"masses": {"C": 1}}, "mass 'C': there is no node 'C'"),
        ({"masses": {"B": -1}}, "mass 'B': .* zero or more"),
        ({"masses": {"B": {"x": 1}}}, "mass 'B': unknown key 'x'"),
        ({"masses": {"A": 1, "B": {"uz": 1}}}, "no mass can move"),
        ({"damping": {"ratio": 5, "frequencies": [1, 2]}}, "damping: .* 0.05 for 5 %"),
        ({"damping": {"ratio": 0.05}}, "damping: 'frequencies' is missing"),
        ({"materials": {"m": {"E": 1, "density": 1}}, "sections": {"thick": {"Iy": 1}}}, "'thick': A is missing"),
        ({"supports": {"A": "fixed", "B": ["+ux"]}}, "support 'B' can act one way only"),
    ],
)
def test_what_cannot_vibrate_is_refused(tables, message):
    with pytest.raises(analog.InputError, match=message):
        analog.modes(changed(one_mass(), **tables))


@pytest.mark.parametrize(
    "material, length, warning",
    [
        ({"E": 210e6, "density": 7850, "unit_weight": 78.5}, "", "over its density is 0.01, which is not g"),
        ({"E": 210e6, "density": 78.5, "unit_weight": 78.5}, "m", "which is not g"),
        ({"E": 210e6, "density": 7850}, "m", "sound travel at 164 m/s"),
        ({"E": 210e6, "density": 7.85, "unit_weight": 78.5}, "m", ""),
        ({"E": 210e3, "density": 7.85e-9, "unit_weight": 7.85e-5}, "", ""),
        ({"E": 29e3, "density": 7.3e-7}, "in", ""),
    ],
)
@pytest.mark.filterwarnings("ignore::analog.AnalogWarning")
def test_a_density_in_other_units_earns_a_warning(material, length, warning):
    frame = changed(bar(kind="plane"), materials={"steel": material}, units={"length": length})
    warnings = analog.modes(frame, "stiffness").warnings
    assert [warning in text and "7.85e-9 in N and mm" in text for text in warnings] == ([True] if warning else [])
