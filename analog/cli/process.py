"""What suits a short process of our own, and would be rude in a library."""

import gc
import importlib.util
import io
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, NoReturn

import click

OUTSIDE_TOLERANCE = 1
WRONG_INPUT = 2
NGSPICE_FAILED = 3
INTERRUPTED = 130
READER_LEFT = 141
ENDINGS = [each for each in signal.Signals if each.name in ("SIGTERM", "SIGHUP", "SIGQUIT", "SIGBREAK")]


class Commands(click.Group):
    """A reader that leaves early, as `head` does, gives the shell's usual status. click's own would be a verdict."""

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            _leave_unheard(READER_LEFT)


@contextmanager
def own_process() -> Iterator[None]:
    """Set the process up for one command."""
    gc.disable()  # a run is short and makes few cycles, yet collecting them takes a fifth of its time
    os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "20")  # else idle threads spin on the cores that ngspice needs
    for ending in ENDINGS:
        if signal.getsignal(ending) != signal.SIG_IGN:  # as nohup leaves it
            signal.signal(ending, _leave)
    try:
        with _guarded_streams():
            yield
    finally:
        gc.freeze()


def _leave(number: int, _: object) -> NoReturn:
    """Exit by unwinding, which stops ngspice. A closing terminal signals twice, and must not cut that short."""
    for ending in ENDINGS:
        signal.signal(ending, lambda *_: None)
    sys.exit(128 + number)


@contextmanager
def _guarded_streams() -> Iterator[None]:
    """Make one error of output that cannot be printed. The commands report all other errors of the system."""
    sys.stdout = sys.stdout or os.fdopen(os.open(os.devnull, os.O_RDONLY), "w")  # it was closed, so writing must fail
    sys.stderr = sys.stderr or os.fdopen(os.open(os.devnull, os.O_WRONLY), "w")
    if isinstance(raw := getattr(sys.stdout, "buffer", None), io.RawIOBase):  # unbuffered, it drops what does not fit
        sys.stdout = io.TextIOWrapper(io.BufferedWriter(raw), sys.stdout.encoding)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        yield
    except OSError as cause:
        with suppress(OSError):
            message = f"standard output cannot be written: {cause.strerror}; send it to another place"
            print(f"error: {message}", file=sys.stderr, flush=True)
        _leave_unheard(WRONG_INPUT)


def _leave_unheard(status: int) -> NoReturn:
    sys.stdout = sys.stderr = None  # else Python tries again to print what is left, as it exits
    sys.exit(status)


def defer_numpy_tools() -> None:
    """Load two of numpy's packages only on use. scipy touches them in vain, for a sixth of a small frame's time."""
    if "numpy" in sys.modules:
        return
    import numpy

    for name in ("f2py", "testing"):
        if (spec := importlib.util.find_spec(f"numpy.{name}")) and spec.loader:
            spec.loader = importlib.util.LazyLoader(spec.loader)
            module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
            spec.loader.exec_module(module)
            setattr(numpy, name, module)
