"""What the databases' formats share: a head that gives a count and a time step, and then the values."""

import re

import numpy as np

from analog.formats.tables import units
from analog.formats.tables.rows import is_number, numbers
from analog.numerics.arrays import Array
from analog.solvers.dynamics.time_history.record import Record, check_rows
from analog.support.errors import InputError, warn

LONGEST_HEAD = 120  # lines
SAME_STEP = 0.01
OTHER_SERIES = re.compile(
    r"(?:velocity|displacement)[\s_-]+time[\s_-]*(?:series|histor)|(?:data[\s_]type|quantity)\W+(?:vel|disp)"
    r"|^(?:ground )?(?:velocity|displacement) *(?:[(\[].*[)\]])?[ \t,;]*$",
    re.I | re.M,
)
IN_UNITS_OF_VELOCITY = re.compile(units.UNITS_ARE + units.alone(units.VELOCITY), re.I)
OTHER_MOTION = re.compile(r"\b(?:velocit|displacement|vel\b|disp\b)", re.I)
RUN_TOGETHER = re.compile(r"(?<=\d)(?=-\d*\.\d)")  # Fortran leaves no space before a minus that fills its field


def head_of(lines: list[str]) -> list[str]:
    """The lines in which a format is known."""
    return [line[:500] for line in lines[:LONGEST_HEAD]]


def unit_in(notes: list[str], file: str) -> str:
    """The unit of acceleration that the notes above the values state. They must not speak of another motion only."""
    text = "\n".join(notes)
    unit = units.acceleration_in_notes(notes)
    said = OTHER_SERIES.search(text) or (None if unit else IN_UNITS_OF_VELOCITY.search(text))
    if said and not re.search(r"acceleration[\s_-]+time", text, re.I):
        line = notes[text.count("\n", 0, said.start())].strip()
        raise InputError(
            f"the file holds no accelerations, for it says {line!r}; use the accelerations of the same record, such as"
            " PEER's .AT2 file"
        )
    if OTHER_MOTION.search(text) and not unit and not re.search(r"\bacc", text, re.I):
        warn(f"{file}: its head speaks of velocity or displacement, but its values are taken as accelerations")
    return unit


def words_of(line: str) -> list[str]:
    """Those of a line of numbers. A comma is a decimal mark where the line has no point and other separators."""
    words = re.split(r"[\s;|\"]+", RUN_TOGETHER.sub(" ", line))
    if "." in line or not all(is_number(word.strip(",")) for word in words if word.strip(",")):
        words = [part for word in words for part in word.split(",")]
    return [word.strip(",") for word in words if word.strip(",")]


def values_after(lines: list[str], start: int, count: int, key: str) -> Array:
    """So many values from the line of that index on, as the head's `key` promises. Zeros and notes may follow them."""
    check_rows(count)
    cells: list[tuple[int, str]] = []
    for number, line in enumerate(lines[start:], start=start + 1):
        words = words_of(line)
        if len(cells) < count or all(map(is_number, words)):
            cells += [(number, word) for word in words]
        check_rows(len(cells) - len(words))
    values = numbers(cells)
    if len(values) < count or values[count:].any():
        raise InputError(f"the head gives {key} = {count}, but {len(values)} values follow; get the file again")
    return values[:count]


def evenly_spaced(accelerations: Array, step: float, unit: str) -> Record:
    """The record whose first value is at time 0."""
    if not step > 0 or len(accelerations) < 2:
        raise InputError("a record needs a time step above zero, and at least two values; get the file again")
    return Record.of((step * np.arange(len(accelerations)), accelerations), unit)
