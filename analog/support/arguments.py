"""Checks on the arguments of the public functions, so that a wrong one is an `InputError` that says what is wanted."""

import math
import unicodedata
from collections.abc import Collection, Iterable
from contextlib import suppress
from decimal import Decimal
from numbers import Integral, Real
from os import PathLike
from pathlib import Path
from typing import Any

from analog.support.errors import InputError, suggestion

Names = str | int | Iterable[str | int]  # one name, or several


def check_choice(value: object, choices: Collection[str], what: str) -> None:
    """Refuse an argument that is none of the choices."""
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"there is no {what} {value!r}; {suggestion(str(value), choices)}")


def check_type(value: object, kind: type, maker: str) -> None:
    """Refuse an argument of another type than the function `maker` returns."""
    if not isinstance(value, kind):
        raise InputError(f"expected the {kind.__name__} that {maker}() returns, not a {type(value).__name__}")


def check_range(value: Any, least: float, most: float, what: str, whole: bool = False) -> None:
    """Refuse an argument that is not a number from `least` to `most`."""
    number = value.item() if getattr(value, "shape", None) == () else value
    kinds = (Integral,) if whole else (Real, Decimal)
    if isinstance(number, bool) or not isinstance(number, kinds) or not least <= float(number) <= most:
        bounds = f" from {least:g} to {most:g}" if math.isfinite(most) else ""
        kind = "whole number" if whole else "number"
        raise InputError(f"{what} is {value!r}; it must be a {kind}{bounds}")


def as_list(value: object, what: str) -> list[Any]:
    """An argument that may be one item, several or None, as a list."""
    if value is None:
        return []
    if isinstance(value, str | Real | Decimal):
        return [value]
    if not isinstance(value, Iterable):
        raise InputError(f"{what} is a {type(value).__name__}; give a list")
    return list(value)


def as_path(value: object) -> Path:
    """An argument that names a file or a folder."""
    if not isinstance(value, str | PathLike) or "\0" in str(value):
        raise InputError(f"{value!r} is not a path; give text or a pathlib.Path")
    return Path(value)


def as_numbers(value: object, what: str) -> list[float]:
    """An argument that is one finite number or several, as a list."""
    numbers = as_list(value.ravel().tolist() if hasattr(value, "ravel") else value, what)
    with suppress(ValueError):
        numbers = [float(number) if isinstance(number, str) else number for number in numbers]
    for number in numbers:
        check_range(number, -math.inf, math.inf, f"one of the {what}")
    return [float(number) for number in numbers]


def pick(choices: Collection[str], name: object, what: str) -> str:
    """The named choice, or the first if the name is None."""
    if name is None:
        return next(iter(choices))
    text = unicodedata.normalize("NFC", str(name) if isinstance(name, str | Real) else repr(name))
    check_choice(text, choices, what)
    return text
