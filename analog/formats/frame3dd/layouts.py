"""Telling Frame3DD's two layouts apart: in May 2014 the plot settings gained a zoom value, and nothing marks it.

Read in the wrong layout, every later number is off by one place. Load cases are full of zeros and ones, so that can
still parse, and parsing alone proves little. The evidence is where the lines break around the first case's gravity.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from analog.formats.frame3dd.cases import Cases
from analog.formats.frame3dd.numbers import Numbers
from analog.support.errors import InputError

WITH_ZOOM, WITHOUT_ZOOM = 3, 2  # how many plot settings there are
TORN, IN_A_COLUMN, IN_A_ROW = range(3)  # how three values lie on the lines, from the least likely to the most
OLD_LAYOUT = "the layout from before May 2014, which has no zoom value"


class _Attempt(NamedTuple):
    cases: Cases
    error: InputError | None


def read_either_layout(numbers: Numbers, cases_of: Callable[[Numbers], Cases]) -> Cases:
    """The load cases, from a stream that stands at the plot settings. Doubt about the layout joins their warnings."""
    new_fit = _gravity_fit(numbers, WITH_ZOOM)
    old_fit = _gravity_fit(numbers, WITHOUT_ZOOM)
    new = _attempt(cases_of(numbers.fork()), WITH_ZOOM)
    if new_fit > old_fit:
        if new.error:
            raise new.error
        return new.cases
    old = _attempt(cases_of(numbers.fork()), WITHOUT_ZOOM)
    looks_old = old_fit > new_fit
    add_zoom = _remedy(numbers)
    if not new.error:  # Frame3DD itself reads such a file with a zoom value
        if looks_old or (not old.error and (old.cases.ends_well or not new.cases.ends_well)):
            new.cases.warnings.append(
                f"the file is read with a zoom value, but may be in {OLD_LAYOUT}; if it is, these loads are wrong:"
                f" {add_zoom}; if not, put the first load case's gravity on a line of its own"
            )
        return new.cases
    if numbers.short_line:  # it took a value from the next line, which makes a new file look old
        raise InputError(f"line {numbers.short_line}: this row is one value short; add it, or join the row's two lines")
    if not old.error and (looks_old or (old_fit != TORN and old.cases.ends_well)):
        old.cases.warnings += _doubts_about_old(numbers, sure=looks_old and old.cases.ends_well)
        return old.cases
    if old.error and (looks_old or (old_fit != TORN and old.cases.numbers.line > new.cases.numbers.line)):
        raise InputError(f"{old.error} (the file is read in {OLD_LAYOUT})")
    raise InputError(f"{new.error}; or, if the file is from before May 2014, {add_zoom}")


def _attempt(cases: Cases, plot_settings: int) -> _Attempt:
    try:
        cases.read(plot_settings)
    except InputError as error:
        return _Attempt(cases, error)
    return _Attempt(cases, None)


def _doubts_about_old(numbers: Numbers, sure: bool) -> Iterator[str]:
    if not sure:
        yield (
            f"the file parses only in {OLD_LAYOUT}, but a newer file that lacks a value can do so too;"
            f" check the load cases and their count, and if they are right, {_remedy(numbers)}"
        )
    if line := numbers.semicolon_line():
        yield (
            f"line {line}: the numbers after ; are read, though until December 2013 it opened a comment;"
            " if they are one, write # in its place"
        )


def _remedy(numbers: Numbers) -> str:
    line = next((word.line for word in numbers.peek(1)), numbers.line)
    return f"add a zoom value of 1 after the first plot setting, on line {line}"


def _gravity_fit(numbers: Numbers, plot_settings: int) -> int:
    """How the three values lie that follow the plot settings and the count of load cases."""
    gravity = numbers.peek(plot_settings + 4)[plot_settings + 1 :]
    lines = len({word.line for word in gravity}) if len(gravity) == 3 else 0
    return {1: IN_A_ROW, 3: IN_A_COLUMN}.get(lines, TORN)
