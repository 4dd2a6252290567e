"""A line on the terminal that says what long work is doing."""

import logging
import shutil
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from analog.support.names import printable
from analog.support.progress import LOG

QUIET_SECONDS = 1.0
REFRESH_SECONDS = 0.2


class _Status(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self.activity = "starting"
        self.done = threading.Event()

    def emit(self, record: logging.LogRecord) -> None:
        self.activity = printable(record.getMessage())

    def show(self) -> None:
        start = time.monotonic()
        width = shutil.get_terminal_size().columns - 1
        if self.done.wait(QUIET_SECONDS):
            return
        while not self.done.is_set():
            line = f"{time.monotonic() - start:.0f} s: {self.activity}"
            print(f"\r{line:<{width}.{width}}", end="", file=sys.stderr, flush=True)
            self.done.wait(REFRESH_SECONDS)
        print(f"\r{'':{width}}\r", end="", file=sys.stderr, flush=True)


@contextmanager
def status_line() -> Iterator[None]:
    """Show the line once the work has taken a second, if standard error is a terminal, and clear it afterwards."""
    if not sys.stderr.isatty():
        yield
        return
    status = _Status()
    painter = threading.Thread(target=status.show, daemon=True)
    LOG.addHandler(status)
    LOG.setLevel(logging.INFO)
    painter.start()
    try:
        yield
    finally:
        status.done.set()
        painter.join()
        LOG.removeHandler(status)
