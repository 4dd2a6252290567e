"""Rolled steel sections by their designations.

The European and British series are outlines from `structuralcodes`, and the W shapes are rows of the AISC tables
from `efficalc`. Both packages are optional and slow to load, so they are imported on first use.
"""

import re
from functools import cache
from math import dist, isclose, log, sqrt
from typing import Any

from analog.frame.members.profiles import PROPERTIES, Profile
from analog.support.errors import InputError, suggestion

Section = tuple[Profile, dict[str, float]]

INCH = 25.4
MILLIMETRES = {"m": 1000.0, "cm": 10.0, "mm": 1.0, "in": INCH, "ft": 12 * INCH}
UNIT_SPELLINGS = {
    "m": "m|met(re|er)s?",
    "cm": "cm|centimet(re|er)s?",
    "mm": "mm|millimet(re|er)s?",
    "in": 'in|inch(es)?|["″]',
    "ft": "ft|foot|feet|['′]",
}
LENGTH_POWERS = {"A": 2, "J": 4, "Iy": 4, "Iz": 4, "Ay": 2, "Az": 2}

SERIES = ("IPE", "HEA", "HEB", "HEM", "UPN", "UB", "UC", "W")
OTHER_NAMES = {"UNP": "UPN", "UKB": "UB", "UKC": "UC"}
DESIGNATION = re.compile(r"([A-Z]*)([1-9]\d*(?:X[1-9]\d*(?:\.\d+)?)*)([A-Z]*)")
SAME_SIZE = 0.015  # relative: what rounding leaves between a W shape's sizes in inches and in millimetres


def listed_section(name: str, length_unit: str) -> Section:
    """The profile and the `PROPERTIES` of a section such as "IPE 300", in that unit. Its strong axis is local y."""
    millimetres = millimetres_in(length_unit)
    try:
        return _scaled(_in_millimetres(name), 1 / millimetres)
    except ImportError as error:
        raise InputError(
            f"the catalogue needs a package that could not be loaded ({error}); "
            'install it with pip install "frame-analog[catalogue]"'
        ) from error


def millimetres_in(unit: str) -> float:
    """The size of a unit of length, however it is spelt."""
    for symbol, spellings in UNIT_SPELLINGS.items():
        if re.fullmatch(spellings, unit.strip().lower().removesuffix(".")):
            return MILLIMETRES[symbol]
    fault = f"cannot be converted to {unit!r}" if unit.strip() else "needs the frame's length unit"
    raise InputError(f'a catalogue section {fault}; under [units], set length = "m", "cm", "mm", "in" or "ft"')


def _scaled(section: Section, factor: float) -> Section:
    (shape, sizes), properties = section
    return (
        Profile(shape, tuple(float(size * factor) for size in sizes)),
        {key: float(properties[key] * factor ** LENGTH_POWERS[key]) for key in PROPERTIES},
    )


def _in_millimetres(name: str) -> Section:
    written = DESIGNATION.fullmatch(re.sub(r"[\s_-]", "", re.sub("[×*]", "X", name.upper())))
    letters = written[1] + written[3] if written else ""
    series = OTHER_NAMES.get(letters, letters)
    if not written or series not in SERIES:
        raise InputError(
            f"the catalogue has no {name!r}; write a series and a size, as in 'IPE 300', 'UB 457x191x67' or "
            f"'W12x26'; for the series, {suggestion(letters, SERIES)}"
        )
    listed, size = _listed(series), _numbers(written[2])
    if size not in listed:
        raise InputError(f"the catalogue has no {name!r}; {_nearest(series, size)}")
    if series == "W":
        return _wide_flange(listed[size])
    outline = _family(series)(listed[size])
    return _rolled_channel(outline) if series == "UPN" else _rolled_i(outline)


def _numbers(designation: str) -> tuple[float, ...]:
    return tuple(map(float, re.findall(r"\d+(?:\.\d+)?", designation)))


def _family(series: str) -> Any:
    from structuralcodes.geometry import profiles

    return getattr(profiles, "HE" if series.startswith("HE") else series)


@cache
def _listed(series: str) -> dict[tuple[float, ...], str]:
    """The packages' own names, by the numbers that an engineer may write for each."""
    names = {_numbers(name): name for name in _family(series).profiles() if name.startswith(series)}
    if series != "W":
        return names
    # A metric W shape is listed as 310x165x38.7, but is usually written 310x38.7 or 310x39. Halves go up in some
    # tables (310x45) and to the even number in others (150x22).
    short = {(depth, mass): name for (depth, _, mass), name in names.items()}
    rounded = {(depth, whole): name for (depth, m), name in short.items() for whole in (round(m), (m + 0.5) // 1)}
    return rounded | short | names | {_numbers(name): name for name in _aisc_names()}


def _nearest(series: str, size: tuple[float, ...]) -> str:
    """A remedy that names the listed sizes nearest in their first number and their last."""

    def distance(other: tuple[float, ...]) -> tuple[bool, float]:
        depth, mass = (log(other[end]) - log(size[end]) for end in (0, -1))
        return len(other) != len(size), dist((4 * depth, mass), (0, 0))  # a depth is less often mistaken than a mass

    def spelt(numbers: tuple[float, ...]) -> str:
        return repr(f"{series} " + "x".join(f"{number:g}" for number in numbers))

    listed = _listed(series)
    if len(size) == len(largest := max(listed)) and size > largest:
        return f"its {series} series ends at {spelt(largest)}, so give this section's properties or its shape and sizes"
    first, *others = sorted(listed, key=distance)
    second = next(other for other in others if listed[other] != listed[first])
    return f"did you mean {spelt(first)} or {spelt(second)}? If not, give its properties or its shape and sizes"


def _aisc_names() -> list[str]:
    from efficalc.sections import ALL_AISC_WIDE_FLANGE_NAMES

    return [name for name in ALL_AISC_WIDE_FLANGE_NAMES if name.startswith("W")]


@cache
def _aisc_section(name: str) -> Section:
    from efficalc.sections import get_aisc_wide_flange

    row = get_aisc_wide_flange(name)
    return _scaled(_section(Profile("I", (row.bf, row.d, row.tf, row.tw)), row.A, row.J, row.Ix, row.Iy), INCH)


def _wide_flange(name: str) -> Section:
    """AISC's values, under a metric name too, unless its tables have no shape of those sizes."""
    if name in _aisc_names():
        return _aisc_section(name)
    metric = _rolled_i(_family("W")(name))
    sizes = metric[0].sizes
    twin = min(map(_aisc_section, _aisc_names()), key=lambda section: dist(section[0].sizes, sizes))
    alike = all(isclose(a, b, rel_tol=SAME_SIZE) for a, b in zip(twin[0].sizes, sizes, strict=True))
    return twin if alike else metric


def _section(profile: Profile, A: float, J: float, Iy: float, Iz: float) -> Section:
    """The shear areas are those of the sharp-cornered profile."""
    return profile, dict(zip(PROPERTIES, profile.properties, strict=True)) | {"A": A, "J": J, "Iy": Iy, "Iz": Iz}


def _rolled_i(outline: Any) -> Section:
    b, h, tf, tw, r = outline.b, outline.h, outline.tf, outline.tw, outline.r
    alpha = -0.042 + 0.2204 * tw / tf + 0.1355 * r / tf - 0.0865 * r * tw / tf**2 - 0.0725 * (tw / tf) ** 2
    D = ((tf + r) ** 2 + tw * (r + tw / 4)) / (2 * r + tf)
    profile = Profile("I", (b, h, tf, tw))
    return _section(profile, outline.A, _torsion_constant(profile, alpha, D), outline.Iy, outline.Iz)


def _rolled_channel(outline: Any) -> Section:
    b, h, tf, tw, r = outline.b, outline.h, outline.tf, outline.tw, outline.r1
    alpha = -0.0908 + 0.2621 * tw / tf + 0.1231 * r / tf - 0.0752 * r * tw / tf**2 - 0.0945 * (tw / tf) ** 2
    D = 2 * (3 * r + tw + tf - sqrt(2 * (2 * r + tw) * (2 * r + tf)))
    profile = Profile("channel", (b, h, tf, tw, -outline.polygon.bounds[0]))  # the outline's origin is its centroid
    return _section(profile, outline.A, _torsion_constant(profile, alpha, D), outline.Iy, outline.Iz)


def _torsion_constant(profile: Profile, alpha: float, D: float) -> float:
    """El Darwish and Johnston's (1965): thin plates, plus α·D⁴ at both junctions, less 0.105·tf⁴ at four flange ends.

    D is the diameter of the largest circle that fits in a junction, and α is their fit for that kind of junction.
    """
    b, h, tf, tw = profile.sizes[:4]
    return (2 * b * tf**3 + (h - 2 * tf) * tw**3) / 3 + 2 * alpha * D**4 - 4 * 0.105 * tf**4
