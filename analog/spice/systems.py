"""What differs between operating systems, and between ngspice's builds for them."""

import os
import signal
import subprocess
import sys
from pathlib import Path

from analog.support.errors import InputError, SimulationError

NO_WINDOW: int = getattr(subprocess, "CREATE_NO_WINDOW", 0)  # else a caller without a console gets one for each run
TOO_LARGE = -signal.SIGXFSZ if sys.platform != "win32" else None  # the exit status past the limit on a file's size
CONSOLE_BUILD = "ngspice_con.exe"

# In a Windows executable: where the offset of its PE header is, and where in that header its subsystem is.
HEADER_OFFSET, SUBSYSTEM_OFFSET = 0x3C, 0x5C
GRAPHICAL = 2
WINDOWS_FAULTS = 0xC0000000  # exit statuses from here up come from Windows, and not from the program
MISSING_DLL = 0xC0000135


def console_build(program: Path) -> Path:
    """The program itself, or if that is Windows' graphical ngspice, the console one that comes with it.

    The graphical one keeps its messages in its window, so a singular matrix would go unseen.
    """
    if not _is_graphical(program):
        return program
    if (beside := program.with_name(CONSOLE_BUILD)).is_file():
        return beside
    raise SimulationError(
        f"{program} is the ngspice that opens a window, and its messages cannot be read; set FRAME_ANALOG_NGSPICE to"
        f" the path of {CONSOLE_BUILD}, which is in the download from https://ngspice.sourceforge.io"
    )


def may_pause() -> bool:
    """Whether a run may be kept waiting on its standard input, while its files are replaced.

    Only Linux is known to allow both; Windows, for one, will not remove a file that ngspice has yet to close.
    """
    written = os.environ.get("FRAME_ANALOG_PORTABLE") or "0"
    if written not in ("0", "1"):
        raise InputError(f"FRAME_ANALOG_PORTABLE is {written!r}; set it to 1 or 0")
    return written == "0" and sys.platform == "linux"


def crash(status: int) -> str | None:
    """How the system ended a process with this exit status, or None if it ended by itself."""
    if status < 0:
        return f"it was killed by signal {-status}"
    if status == MISSING_DLL:
        return "Windows could not find a DLL that it needs"
    if status >= WINDOWS_FAULTS:
        return f"Windows ended it with status 0x{status:08X}"
    return None


def _is_graphical(program: Path) -> bool:
    try:
        with program.open("rb") as file:
            start = file.read(4096)
    except OSError:  # a program may be runnable and not readable
        return False
    header = start[int.from_bytes(start[HEADER_OFFSET : HEADER_OFFSET + 4], "little") :]
    subsystem = int.from_bytes(header[SUBSYSTEM_OFFSET : SUBSYSTEM_OFFSET + 2], "little")
    return start.startswith(b"MZ") and header.startswith(b"PE\0\0") and subsystem == GRAPHICAL
