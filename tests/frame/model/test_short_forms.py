"""A file's short forms mean what their long forms do."""

import json

import pytest

import analog
from tests.common import CASES, METHODS, assert_same, assert_same_cases

STEEL = {"E": 200.0, "G": 80.0, "alpha": 1e-5}
LONG = {
    "axial": "elastic",
    "materials": {"steel": STEEL},
    "sections": {"bar": {"A": 5e3, "Iy": 80.0, "Iz": 30.0, "J": 20.0}},
    "nodes": {"A": [0, 0, 0], "B": [0, 0, 3], "C": [4, 0, 3], "D": [4, 2, 3], "E": [4, 2, 0]},
    "members": {
        "AB": {"nodes": ["A", "B"], "section": "bar"},
        "BC": {"nodes": ["B", "C"], "section": "bar", "releases": {"start": ["ry", "rz"], "end": ["ry", "rz"]}},
        "CD": {"nodes": ["C", "D"], "section": "bar", "releases": {"end": ["rx", "ry", "rz"]}},
        "ED": {"nodes": ["E", "D"], "section": "bar"},
    },
    "supports": {"A": "fixed", "C": ["uz"], "E": "fixed"},
    "loads": [{"member": ["BC", "CD"], "qz": -2, "qy": 1}, {"node": "C", "fx": 3, "mx": 4}],
}
RIGIDITIES = {"EA": 1e6, "EI": 16e3, "EIz": 6e3, "GJ": 1600.0}
SHORT = LONG | {
    "sections": {"bar": RIGIDITIES},
    "members": {
        "AB": ["A", "B"],
        "BC": {"nodes": ["B", "C"], "hinge": "Both"},
        "CD": {"nodes": ["C", "D"], "hinge": "end", "releases": {"end": ["rx"]}},
        "ED": ["E", "D"],
    },
    "supports": LONG["supports"] | {"C": "Roller"},
}
CANTILEVER = {"kind": "plane", "nodes": {"A": [0, 0], "B": [2, 0]}, "members": {"AB": ["A", "B"]}}
CANTILEVER["supports"] = {"A": "fixed"}


def solved(data):
    return analog.solve(analog.Frame.from_dict(data))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("path", sorted((CASES / "shorter").glob("*.toml")), ids=lambda path: path.stem)
def test_reference_case(path, method):
    expected = json.loads(path.with_suffix(".expected.json").read_text())
    result = analog.solve(analog.read_frame(path), method)
    cases = {name: {key: own[key] for key in own.keys() - {"peaks"}} for name, own in expected["cases"].items()}
    assert_same_cases(result.to_dict()["cases"], cases, rtol=1e-8)
    assert result.warnings == []


@pytest.mark.parametrize("materials", [{}, {"steel": {"E": 7.0}}, {"steel": STEEL, "timber": {"E": 11.0}}])
def test_the_short_forms_give_the_long_forms_answer_whatever_the_materials(materials, tmp_path):
    analog.write_frame(analog.Frame.from_dict(SHORT | {"materials": materials}), tmp_path / "short.toml")
    assert_same(analog.solve(analog.read_frame(tmp_path / "short.toml")), solved(LONG), rtol=1e-10)


def test_with_y_up_a_roller_holds_uy_and_ei_is_for_the_plane():
    propped = {"up": "y", "sections": {"bar": {"EI": 300}}, "supports": {"A": "fixed", "B": "roller"}}
    case = solved(CANTILEVER | propped | {"loads": [{"member": "AB", "qy": -8}]}).cases["default"]
    assert (case.reactions["B"].fy, case.displacements["B"].rz) == pytest.approx((3 / 8 * 16, 8 * 2**3 / (48 * 300)))


@pytest.mark.parametrize(("EI", "warnings"), [(1, 0), (3, 0), (200, 1)])
def test_a_textbooks_ei_earns_no_warning_about_units(EI, warnings):
    result = solved(CANTILEVER | {"sections": {"bar": {"EI": EI}}, "loads": [{"node": "B", "fz": -100}]})
    assert result.cases["default"].displacements["B"].uz == pytest.approx(-100 * 2**3 / (3 * EI))
    assert len(result.warnings) == warnings


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"hinges": {"B": True}}, 'hinge = "end"'),
        ({"sections": {"bar": RIGIDITIES | {"Iy": 3}}}, "give EI or Iy, not both"),
        ({"sections": {"bar": RIGIDITIES | {"EIy": 3}}}, "give EI or EIy, not both"),
        ({"sections": {"bar": {"EI": 3, "shape": "circle", "diameter": 1}}}, "give Iy in its place"),
        ({"sections": {"bar": {"EI": 3, "EA": 9}}}, "section 'bar': EIz is missing"),
        ({"sections": {"bar": RIGIDITIES, "other": RIGIDITIES}}, "member 'AB': name its section"),
        ({"materials": {}, "sections": {"bar": {"A": 1, "EI": 3, "EIz": 3, "GJ": 3}}}, "name its material"),
        ({"materials": {}, "loads": [{"self_weight": 1}]}, "unit_weight in a material; give member 'AB' one"),
        ({"members": {"AB": {"nodes": ["A", "B"], "hinge": True}}}, '"start", "end" or "both"'),
        ({"members": {"AB": ["A", "B", "C"]}}, "the names of two nodes"),
    ],
)
def test_what_is_amiss_is_named(changes, words):
    with pytest.raises(analog.InputError) as refusal:
        solved(SHORT | changes)
    assert words in str(refusal.value)
