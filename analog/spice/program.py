"""Running the ngspice program. PySpice's own simulators fail on ngspice's harmless notices, so they are not used."""

import os
import re
import shutil
import subprocess
import tempfile
import time
from contextlib import ExitStack
from functools import cache
from pathlib import Path

from analog.model.errors import InputError, SimulationError
from analog.numerics import Array
from analog.spice.rawfile import read_voltages

DEFAULT_TIME_LIMIT = 1800.0  # seconds
SIDE_BY_SIDE = 8
HOW_TO_INSTALL = """Install it:
  Linux    sudo apt install ngspice   (or dnf install, or pacman -S)
  macOS    brew install ngspice
  Windows  unpack the download from https://ngspice.sourceforge.io and add its bin folder to PATH
If it is not on PATH, set FRAME_ANALOG_NGSPICE to the program's path. --method stiffness needs no ngspice."""

# ngspice exits with 0 after all of these, and may still write numbers.
TROUBLE = re.compile(r"^.*(singular matrix|simulation.* aborted|stepping failed|^\s*error).*$", re.I | re.M)


def find_ngspice() -> str:
    """The path of the ngspice program, or an error that says how to install it."""
    chosen = os.environ.get("FRAME_ANALOG_NGSPICE")
    for name in [chosen] if chosen else ["ngspice_con", "ngspice"]:  # on Windows, plain ngspice opens a window
        if path := shutil.which(name):
            return str(Path(path).absolute())
    where = f" at {chosen!r}, where FRAME_ANALOG_NGSPICE points" if chosen else ""
    raise SimulationError(f"the ngspice program was not found{where}. {HOW_TO_INSTALL}")


def simulate(circuits: list[str]) -> list[dict[str, Array]]:
    """Each circuit's voltages by node, one value for each point of its analysis. The circuits run side by side.

    A circuit is a title, its parts and one analysis, without `.end`.
    """
    batches = (circuits[first : first + SIDE_BY_SIDE] for first in range(0, len(circuits), SIDE_BY_SIDE))
    return [voltages for batch in batches for voltages in _side_by_side(batch)]


def _side_by_side(circuits: list[str]) -> list[dict[str, Array]]:
    program, limit = find_ngspice(), _time_limit()
    options = ".options filetype=binary num_threads=1" + (" klu" if _has_klu(program) else "")
    try:
        with ExitStack() as stack:
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="frame-analog-")))
            decks = [folder / f"{number}.cir" for number in range(len(circuits))]
            processes = []
            for deck, circuit in zip(decks, circuits, strict=True):
                deck.write_text(f"{circuit}\n{options}\n.end\n", encoding="utf-8")
                processes.append(_start(program, deck))
                stack.callback(_stop, processes[-1])
            deadline = time.monotonic() + limit
            for process in processes:
                process.wait(deadline - time.monotonic())
            return [_outcome(process, deck) for process, deck in zip(processes, decks, strict=True)]
    except subprocess.TimeoutExpired:
        raise SimulationError(
            f"ngspice was stopped after {limit:g} s; allow more seconds in FRAME_ANALOG_TIMEOUT, or use"
            " --method stiffness"
        ) from None
    except OSError as error:
        raise SimulationError(f"ngspice could not be run: {error}. {HOW_TO_INSTALL}") from None


def _time_limit() -> float:
    written = os.environ.get("FRAME_ANALOG_TIMEOUT", str(DEFAULT_TIME_LIMIT))
    if not re.fullmatch(r"\d{1,9}(\.\d*)?", written) or not float(written):
        raise InputError(f"FRAME_ANALOG_TIMEOUT is {written!r}; set it to a number of seconds, such as 600")
    return float(written)


@cache
def _has_klu(program: str) -> bool:
    """Whether this build has KLU, a much quicker sparse solver than the default one."""
    try:
        answer = subprocess.run([program, "-v"], stdin=subprocess.DEVNULL, capture_output=True, timeout=2, check=False)
    except (OSError, subprocess.TimeoutExpired):
        return False
    return b"KLU" in answer.stdout


def _start(program: str, deck: Path) -> subprocess.Popen[bytes]:
    words = [program, "--no-spiceinit", "--batch", "--rawfile", deck.with_suffix(".raw").name, deck.name]
    environment = {key: value for key, value in os.environ.items() if key != "SPICE_ASCIIRAWFILE"}
    with deck.with_suffix(".log").open("wb") as log:
        return subprocess.Popen(
            words, cwd=deck.parent, env=environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log
        )


def _stop(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    process.wait()


def _outcome(process: subprocess.Popen[bytes], deck: Path) -> dict[str, Array]:
    log = deck.with_suffix(".log").read_text(encoding="utf-8", errors="replace")
    trouble = TROUBLE.search(log)
    if process.returncode < 0:
        fault = f"it was killed by signal {-process.returncode}"
    elif trouble or process.returncode:
        fault = f"it said {trouble[0].strip()!r}" if trouble else f"its exit status was {process.returncode}"
    else:
        try:
            return read_voltages(deck.with_suffix(".raw").read_bytes())
        except (OSError, ValueError):
            fault = "it left no complete results"
    raise SimulationError(f"ngspice failed: {fault}; check that version 39 or later runs, or use --method stiffness")
