"""Running the ngspice program. PySpice's own simulators fail on ngspice's harmless notices, so they are not used."""

import errno
import os
import re
import shutil
import subprocess
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from analog.numerics.arrays import Array
from analog.spice.rawfile import read_voltages
from analog.spice.systems import NO_WINDOW, TOO_LARGE, console_build, crash
from analog.spice.workspace import check_room, environment, unusable, workspace, write
from analog.support.errors import ConvergenceError, InputError, SimulationError

DEFAULT_TIME_LIMIT = 1800.0  # seconds
SIDE_BY_SIDE = 8
FEW_PARTS = 200  # which any solver takes in less time than asking for KLU does
POLL_SECONDS = 0.002
VERSION_SECONDS = 10.0  # macOS and Windows inspect a program before its first start
DECK, LOG, RAWFILE = "circuit.cir", "output.log", "voltages.raw"
BINARY = ".control\nset filetype=binary\n.endc"  # unlike `.options`, this outranks any start-up file
SHORTAGES = (errno.EAGAIN, errno.ENOMEM, errno.EMFILE, errno.ENFILE)  # of processes, memory and open files
HOW_TO_INSTALL = """Install it:
  Linux    sudo apt install ngspice   (or dnf install, or pacman -S)
  macOS    brew install ngspice
  Windows  unpack the download from https://ngspice.sourceforge.io and add its bin folder to PATH
If it is not on PATH, set FRAME_ANALOG_NGSPICE to the program's path. `solve --method stiffness` needs no ngspice."""

# ngspice exits with 0 after all of these, and may still write numbers. Source stepping is its last sound resort.
TROUBLE = re.compile(r"^.*(singular matrix|simulation.* aborted|source stepping failed|^\s*error).*$", re.I | re.M)


def find_ngspice() -> str:
    """The path of the ngspice program, or an error that says how to install it."""
    chosen = os.environ.get("FRAME_ANALOG_NGSPICE")
    for name in [chosen] if chosen else ["ngspice_con", "ngspice"]:  # on Windows, plain ngspice opens a window
        if path := shutil.which(name):
            return str(console_build(Path(path).absolute()))
    where = f" at {chosen!r}, where FRAME_ANALOG_NGSPICE points" if chosen else ""
    raise SimulationError(f"the ngspice program was not found{where}. {HOW_TO_INSTALL}")


@dataclass(frozen=True)
class Run:
    """An ngspice process, alone in a folder."""

    process: subprocess.Popen[bytes]
    folder: Path
    seconds: float
    started: float

    def wait(self, for_file: str | None = None) -> None:
        """Wait until ngspice has ended, or has made the named file. Its failure is an error."""
        while self.process.poll() is None and not (for_file and (self.folder / for_file).exists()):
            if time.monotonic() - self.started > self.seconds:
                raise SimulationError(
                    f"ngspice was stopped after {self.seconds:g} s; allow more seconds in FRAME_ANALOG_TIMEOUT, or"
                    " use --method stiffness"
                )
            time.sleep(POLL_SECONDS)
        status = self.process.returncode or 0
        if status == TOO_LARGE:
            raise unusable("they pass the system's limit on a file's size")
        if fault := crash(status):
            raise self._failed(fault)
        if trouble := TROUBLE.search((self.folder / LOG).read_text(encoding="utf-8", errors="replace")):
            if "stepping" in trouble[0]:
                raise ConvergenceError("ngspice did not converge on this circuit; use --method stiffness")
            raise self._failed(f"it said {trouble[0].strip()!r}", ConvergenceError)
        if status:
            raise self._failed(f"its exit status was {status}")

    def voltages(self, rawfile: str = RAWFILE) -> dict[str, Array]:
        """The voltages by node, one value for each point of the analysis."""
        try:
            return read_voltages((self.folder / rawfile).read_bytes())
        except (OSError, ValueError):
            raise self._failed("it left no complete results") from None

    def _failed(self, fault: str, kind: type[SimulationError] = SimulationError) -> SimulationError:
        check_room(self.folder)
        return kind(f"ngspice failed: {fault}; check that version 39 or later runs, or `solve --method stiffness`")


def simulate(circuits: list[str], may_use_klu: bool = True) -> list[dict[str, Array]]:
    """Each circuit's voltages. A circuit is a title, its parts and one analysis, without `.end`."""
    voltages = []
    for first in range(0, len(circuits), SIDE_BY_SIDE):
        with running(circuits[first : first + SIDE_BY_SIDE], may_use_klu) as runs:
            for run in runs:
                run.wait()
                voltages.append(run.voltages())
    return voltages


@contextmanager
def running(circuits: list[str], may_use_klu: bool = True) -> Iterator[list[Run]]:
    """ngspice at work on the circuits, side by side. However this ends, no process and no file is left."""
    program, seconds = find_ngspice(), _time_limit()
    is_large = any(circuit.count("\n") > FEW_PARTS for circuit in circuits)
    options = ".options num_threads=1" + (" klu" if may_use_klu and is_large and has_klu(program) else "")
    stack = ExitStack()

    def launch(circuit: str) -> Run:
        folder = stack.enter_context(workspace())
        write(folder / DECK, f"{circuit}\n{options}\n{BINARY}\n.end\n")
        write(folder / LOG, "")
        process = stack.enter_context(_start(program, folder))
        stack.callback(process.kill)
        return Run(process, folder, seconds, time.monotonic())

    try:
        # Ctrl-C strikes only the main thread, so in another it cannot come between a start and its clean-up.
        with stack, ThreadPoolExecutor(1) as launcher:
            yield list(launcher.map(launch, circuits))
    except OSError as error:
        if error.errno in SHORTAGES:
            raise SimulationError(f"ngspice could not be run: {error.strerror}; run less at a time") from None
        raise SimulationError(f"ngspice could not be run: {error}. {HOW_TO_INSTALL}") from None


def _time_limit() -> float:
    written = os.environ.get("FRAME_ANALOG_TIMEOUT", str(DEFAULT_TIME_LIMIT))
    if not re.fullmatch(r"\d{1,9}(\.\d*)?", written) or not float(written):
        raise InputError(f"FRAME_ANALOG_TIMEOUT is {written!r}; set it to a number of seconds, such as 600")
    return float(written)


@cache
def has_klu(program: str) -> bool:
    """Whether this build has KLU, a much quicker sparse solver than the default one."""
    try:
        answer = subprocess.run(
            [program, "-v"],
            env=environment(),
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=VERSION_SECONDS,
            creationflags=NO_WINDOW,
            check=False,
        )
    except (OSError, subprocess.TimeoutExpired):
        return False
    return b"KLU" in answer.stdout


def _start(program: str, folder: Path) -> subprocess.Popen[bytes]:
    words = [program, "--no-spiceinit", "--batch", "--rawfile", RAWFILE, DECK]
    with (folder / LOG).open("wb") as log:
        return subprocess.Popen(
            words,
            bufsize=0,
            cwd=folder,
            env=environment(),
            stdin=subprocess.PIPE,
            stdout=log,
            stderr=log,
            creationflags=NO_WINDOW,
        )
