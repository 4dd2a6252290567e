"""The folder and the environment of a run, which keep the machine's own ngspice settings away from it.

`--no-spiceinit` skips only the user's start-up file. The installation's, `spinit`, is read from wherever SPICE_SCRIPTS
points, and what it sets outranks a deck's `.options`. So each run brings its own. That one loads no code models, so
XSPICE devices and POLY sources are not to be had.
"""

import os
import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from analog.support.errors import SimulationError, warn

SPINIT = "* frame-analog: ngspice's own defaults\n"
LOCK_SECONDS = 2.0  # how long another program may keep a folder from being removed
RETRY_SECONDS = 0.02
ROOM = 2**16  # bytes: a folder that cannot take this much more is full


@contextmanager
def workspace() -> Iterator[Path]:
    """A temporary folder for ngspice to run in, with `environment()`."""
    try:
        folder = Path(tempfile.mkdtemp(prefix="frame-analog-"))
    except OSError as cause:
        raise unusable(cause.strerror) from None
    try:
        write(folder / "spinit", SPINIT)
        yield folder
    finally:
        _remove(folder)


def environment() -> dict[str, str]:
    """This process's variables, without ngspice's own and without a locale."""
    kept = {name: value for name, value in os.environ.items() if not name.upper().startswith(("SPICE_", "NGSPICE_"))}
    # ngspice reads these paths as words of a command, so they must not spell out a folder's name.
    return kept | {"SPICE_SCRIPTS": ".", "NGSPICE_INPUT_DIR": ".", "LC_ALL": "C"}


def write(path: Path, text: str) -> None:
    """Write a file for ngspice, with the same bytes on every system."""
    try:
        path.write_bytes(text.encode())
    except OSError as cause:
        raise unusable(cause.strerror) from None


def check_room(folder: Path) -> None:
    """Refuse a folder that is full. ngspice does not say when that is why it failed."""
    write(folder / "room", "*" * ROOM)


def unusable(reason: str | None) -> SimulationError:
    """The error for a temporary folder that does not take a run's files."""
    named = f" {tempfile.tempdir}" if tempfile.tempdir else ""
    return SimulationError(
        f"ngspice's files cannot be written in the temporary folder{named}: {reason}; make room there, or set TMPDIR to"
        " another folder"
    )


def _remove(folder: Path) -> None:
    """Windows removes no file that is open, and a virus scanner opens new ones. That is no reason to lose results."""
    deadline = time.monotonic() + LOCK_SECONDS
    shutil.rmtree(folder, ignore_errors=True)
    while folder.exists() and time.monotonic() < deadline:
        time.sleep(RETRY_SECONDS)
        shutil.rmtree(folder, ignore_errors=True)
    if folder.exists():
        warn(f"the temporary folder {folder} could not be removed; delete it once no program is using it")
