"""From the unit that a record states to the frame's own."""

import math
from contextlib import suppress
from typing import Literal

from analog.frame.model.frame import Frame
from analog.frame.model.schema import HUGE
from analog.frame.structure.catalogue import MILLIMETRES, millimetres_in
from analog.support.arguments import check_range
from analog.support.errors import InputError, warn

Scale = float | Literal["auto"] | None

G = 9806.65
SIZES = {f"{length}/s²": size for length, size in MILLIMETRES.items()}  # in mm/s²
SIZES |= {"gal": 10.0, "g": G, "%g": G / 100, "mg": G / 1000}
USUAL_PEAKS = (0.002 * G, 5 * G)
MOST_INTENSITY = 50  # nobody means to make a record so many times stronger or weaker
LONGEST_IN_METRES = 500  # a frame that states no unit, and has a longer member, seems to be in mm


def scale_factor(frame: Frame, unit: str, peak: float, scale: Scale) -> float:
    """What multiplies accelerations in that unit: `scale`, or for "auto" what converts them. A misfit is warned of."""
    length = _length_unit(frame)
    if isinstance(scale, str) and scale == "auto":
        return _conversion(unit, length)
    if scale is None:
        if misfit := _misfit(frame, unit, peak, length):
            warn(misfit, grave=True)
        return 1.0
    check_range(scale, -HUGE, HUGE, "scale")
    factor = float(scale)
    if length and unit in SIZES and abs(factor) not in (0, 1):
        intensity = abs(factor) * length / SIZES[unit]
        is_g_again = unit != "g" and math.isclose(abs(factor) * length, G, rel_tol=0.002)
        if is_g_again or not 1 / MOST_INTENSITY < intensity < MOST_INTENSITY:
            warn(
                f"the record is in {unit} and the frame in {frame.units.length}, so --scale {factor:g} makes it"
                f" {intensity:.3g} times as strong as it was; --scale auto, or {SIZES[unit] / length:g}, converts it",
                grave=True,
            )
    return factor


def _conversion(unit: str, length: float | None) -> float:
    if unit not in SIZES:
        fault = f"cannot convert from {unit!r}" if unit else "needs a record that states its unit"
        raise InputError(f"--scale auto {fault}; give a number, or a heading such as `acceleration (m/s2)`")
    if not length:
        raise InputError(
            '--scale auto needs the frame\'s length unit; under [units], set length = "m", "cm", "mm", "in" or "ft"'
        )
    return SIZES[unit] / length


def _misfit(frame: Frame, unit: str, peak: float, length: float | None) -> str:
    """Why the values should not be used as they stand, if there is a reason."""
    opening = f"the record is in {unit}, but is used as it stands"
    if not unit:
        if not length or not peak or USUAL_PEAKS[0] < peak * length < USUAL_PEAKS[1]:
            return ""
        return (
            f"the record states no unit, and as {frame.units.length}/s² its peak is {peak * length / G:.2g} g; give"
            " --scale to convert it, or --scale 1 if that is meant"
        )
    if unit not in SIZES:
        return f"{opening}; give --scale the size of that unit in the frame's units"
    if length:
        advice = f"{opening} on a frame in {frame.units.length}; give --scale auto, or {SIZES[unit] / length:g}"
        return "" if SIZES[unit] == length else advice
    if SIZES[unit] == _likely_length_unit(frame):
        return ""
    return (
        f"{opening}; give --scale {SIZES[unit] / 1000:g} if the frame is in m or {SIZES[unit]:g} if in mm, or set"
        " length under [units] and give --scale auto"
    )


def _length_unit(frame: Frame) -> float | None:
    """In millimetres, if the frame states one that is known."""
    with suppress(InputError):
        return millimetres_in(frame.units.length)
    return None


def _likely_length_unit(frame: Frame) -> float:
    lengths = [math.dist(*(frame.nodes[node] for node in member.nodes)) for member in frame.members.values()]
    return MILLIMETRES["mm" if max(lengths, default=0) > LONGEST_IN_METRES else "m"]
