"""The package's errors and warnings, and the phrases that their messages share."""

import difflib
import unicodedata
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")


# Each thread has its own of these. Python's warning filters belong to the whole process, so they are never changed.
_ISSUED: ContextVar[list[str]] = ContextVar("warnings")
_MUTED: ContextVar[bool] = ContextVar("muted", default=False)


class AnalogError(Exception):
    """Base of every error that this package raises on purpose."""

    file: str | None = None

    def __str__(self) -> str:
        return f"{self.file}: {super().__str__()}" if self.file else super().__str__()


class InputError(AnalogError):
    """A frame, file or argument is wrong, or asks for what cannot be done."""


class MechanismError(InputError):
    """The frame can move without straining."""


class SimulationError(AnalogError):
    """ngspice is missing, or its run gave no trustworthy voltages."""


class ConvergenceError(SimulationError):
    """ngspice ran, but could not solve the circuit."""


class AnalogWarning(UserWarning):
    """Something was left out, assumed or lost on the way to a result."""


def warn(message: str, *, grave: bool = False) -> None:
    """Issue an `AnalogWarning`, once in each piece of work. A `grave` one goes to the head of the result's list."""
    issued = _ISSUED.get([])
    if message not in issued:
        issued.insert(0 if grave else len(issued), message)
        if not _MUTED.get():
            warnings.warn(message, AnalogWarning, stacklevel=3)


@contextmanager
def collecting_warnings() -> Iterator[None]:
    """Open a piece of work whose warnings are to be listed with its result. An inner one shares the outer's list."""
    token = _ISSUED.set(_ISSUED.get([]))
    try:
        yield
    finally:
        _ISSUED.reset(token)


@contextmanager
def warnings_muted() -> Iterator[None]:
    """Drop the warnings of work on a frame that is not the user's own. Other threads keep theirs."""
    issued = _ISSUED.set([])
    muted = _MUTED.set(True)
    try:
        yield
    finally:
        _MUTED.reset(muted)
        _ISSUED.reset(issued)


def warnings_so_far() -> list[str]:
    """Those of the present piece of work."""
    return list(_ISSUED.get([]))


@contextmanager
def naming(file: object) -> Iterator[None]:
    """Put the file's name in front of any error that does not yet name one."""
    try:
        yield
    except AnalogError as error:
        error.file = error.file or str(file)
        raise


def listing(names: Iterable[str], most: int = 8) -> str:
    """Quoted names for a message, cut short where there are many."""
    quoted = [repr(name) for name in names]
    return ", ".join(quoted[:most]) + (f" and {len(quoted) - most} more" if len(quoted) > most else "")


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A "did you mean" for the closest choice, or for the few that are equally close; or else the choices."""
    folded = {choice.lower(): choice for choice in choices}
    if close := sorted(difflib.get_close_matches(word.lower(), folded)):
        likeness = {choice: difflib.SequenceMatcher(None, choice, word.lower()).ratio() for choice in close}
        best = [repr(folded[choice]) for choice in close if likeness[choice] == max(likeness.values())]
        return f"did you mean {' or '.join(best)}?"
    return f"choose from {listing(folded.values(), most=24)}" if folded else "none is defined"


def look_up(table: dict[str, T], name: str, what: str, part: str) -> T:
    """The entry that `part` refers to by name."""
    name = unicodedata.normalize("NFC", name)
    if name not in table:
        raise InputError(f"{part}: there is no {what} {name!r}; {suggestion(name, table)}")
    return table[name]
