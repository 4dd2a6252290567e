"""Catalogue sections against the published tables: ArcelorMittal's, DIN 1026-1, the SCI Blue Book and AISC's."""

import subprocess
import sys

import pytest

from analog.frame.members.profiles import PROPERTIES, SHAPES
from analog.frame.structure.catalogue import SERIES, _listed, listed_section
from analog.support.errors import InputError
from tests.common import ROOT

PUBLISHED = [  # name, unit, A, Iy, Iz, J, tolerance on the first three, tolerance on J
    ("IPE 300", "cm", 53.8, 8360, 604, 19.9, 0.005, 0.01),
    ("HEA 200", "cm", 53.8, 3690, 1340, 21.0, 0.005, 0.01),
    ("HEB 200", "cm", 78.1, 5700, 2000, 59.7, 0.005, 0.01),
    ("HEM 300", "cm", 303, 59200, 19400, 1410, 0.005, 0.01),
    ("UPN 200", "cm", 32.2, 1910, 148, 11.9, 0.005, 0.02),
    ("UPN 400", "cm", 91.5, 20350, 846, 81.6, 0.01, 0.02),
    ("UB 457x191x67", "cm", 85.5, 29400, 1450, 37.1, 0.005, 0.01),
    ("UC 203x203x46", "cm", 58.7, 4570, 1550, 22.2, 0.015, 0.07),  # listed with larger fillets than the Blue Book's
    ("W12x26", "in", 7.65, 204, 17.3, 0.300, 1e-9, 1e-9),
    ("W14x90", "in", 26.5, 999, 362, 4.06, 1e-9, 1e-9),
    ("W310x39", "mm", 4940, 84.9e6, 7.20e6, 125e3, 0.005, 0.005),
]


@pytest.mark.parametrize(("name", "unit", "A", "Iy", "Iz", "J", "close", "close_J"), PUBLISHED)
def test_properties_are_the_published_ones(name, unit, A, Iy, Iz, J, close, close_J):
    _, found = listed_section(name, unit)
    assert tuple(found) == PROPERTIES
    assert [found["A"], found["Iy"], found["Iz"]] == pytest.approx([A, Iy, Iz], rel=close)
    assert found["J"] == pytest.approx(J, rel=close_J)


@pytest.mark.parametrize(
    ("name", "unit", "shape", "sizes"),
    [
        ("IPE 300", "mm", "I", (150, 300, 10.7, 7.1)),
        ("UPN 200", "mm", "channel", (75, 200, 11.5, 8.5, 20.1)),
        ("W12x26", "in", "I", (6.49, 12.2, 0.38, 0.23)),
    ],
)
def test_sizes_and_shear_areas(name, unit, shape, sizes):
    profile, found = listed_section(name, unit)
    width, depth, flange, web = sizes[:4]
    assert profile.shape == shape
    assert profile.sizes == pytest.approx(sizes, rel=0.005)
    assert [found["Ay"], found["Az"]] == pytest.approx([5 / 3 * width * flange, depth * web], rel=1e-9)


@pytest.mark.parametrize(
    "names",
    [
        ("IPE 300", "IPE300", " ipe 300 ", "IPE-300"),
        ("HEA 200", "HE 200 A", "he200a"),
        ("HEB 200", "HE200B", "HE-B 200"),
        ("UPN 200", "UNP 200"),
        ("UB 457x191x67", "457×191×67 UB", "UKB 457 x 191 x 67"),
        ("UC 203x203x46", "203*203*46uc"),
        ("W12x26", "w 12 × 26", "W310x39", "W310X38.7", "W310x165x38.7"),
        ("W12x30", "W310x45", "W310x44.5"),
        ("W6x15", "W150x22", "W150x22.5"),
    ],
)
def test_spellings_of_one_section(names):
    assert all(listed_section(name, "m") == listed_section(names[0], "m") for name in names)


@pytest.mark.parametrize(
    ("unit", "millimetres"),
    [("m", 1000), ("Metres", 1000), ("centimeter", 10), ("in.", 25.4), ("inches", 25.4), ("feet", 304.8)],
)
def test_units(unit, millimetres):
    profile, found = listed_section("IPE 300", unit)
    assert profile.sizes[1] * millimetres == pytest.approx(300, rel=1e-12)
    assert [found["A"] * millimetres**2, found["Iy"] * millimetres**4] == pytest.approx([5380, 83.6e6], rel=0.005)


@pytest.mark.parametrize("series", SERIES)
def test_every_section_is_near_its_sharp_outline_and_the_mass_in_its_name(series):
    for numbers in {listed: numbers for numbers, listed in _listed(series).items()}.values():
        name = series + "x".join(f"{number:g}" for number in numbers)
        profile, found = listed_section(name, "m")
        sharp = dict(zip(PROPERTIES, profile.properties, strict=True))
        assert not SHAPES[profile.shape].solid(*profile.sizes), name
        assert [found["A"], found["Iy"]] == pytest.approx([sharp["A"], sharp["Iy"]], rel=0.08), name
        assert 0.85 < found["J"] / sharp["J"] < 1.7, name
        if len(numbers) > 1:
            kilograms_per_metre = numbers[-1] * (1.488 if numbers[0] <= 44 else 1)
            assert 7850 * found["A"] == pytest.approx(kilograms_per_metre, rel=0.03), name


@pytest.mark.parametrize(
    ("name", "unit", "message"),
    [
        ("IPE 300", "", r"needs the frame's length unit; under \[units\]"),
        ("IPE 300", "yd", r"'yd'; under \[units\]"),
        ("IPE 310", "m", "did you mean 'IPE 300' or 'IPE 330'"),
        ("UB 457x191x68", "m", "did you mean 'UB 457x191x67'"),
        ("W12x27", "m", "did you mean 'W 12x26'"),
        ("HE 200", "m", "'HEA' or 'HEB' or 'HEM'"),
        ("IPE 900", "m", "ends at 'IPE 600'"),
        ("IPE 0", "m", "write a series and a size"),
        ("", "m", "choose from 'IPE'"),
    ],
)
def test_faults_come_with_a_remedy(name, unit, message):
    with pytest.raises(InputError, match=message):
        listed_section(name, unit)


def test_the_module_loads_without_the_extra_and_says_what_to_install():
    script = (
        "import sys; sys.modules.update(structuralcodes=None, efficalc=None)\n"
        "from analog.frame.structure.catalogue import listed_section; listed_section('IPE 300', 'm')"
    )
    said = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True).stderr
    assert "InputError" in said.splitlines()[-1]
    assert 'pip install "frame-analog[catalogue]"' in said.splitlines()[-1]
