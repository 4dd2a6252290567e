"""Times whole processes, from a JSON frame file to the result JSON, and checks that the answers agree."""

import compileall
import json
import os
import subprocess
import sys
import tempfile
import time
import tomllib
from collections import defaultdict
from collections.abc import Iterator
from multiprocessing import get_context
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from tabulate import tabulate

from benchmarks.buildings import building, tied_building
from benchmarks.peers import MODES

REPEATS, REPEATS_IF_SLOW, SLOW = 5, 2, 15.0  # a round of more seconds than this is repeated less
RAIL = Path(__file__).parent.parent / "tests" / "cases" / "slender" / "long-rail-buckling.toml"
KLU = "FRAME_ANALOG_KLU"  # names an ngspice with KLU, for the row that needs one
SAME, SAME_MODES = 1e-8, 1e-5
NEARLY_SAME = 1e-3  # a peer's large areas only come near to rigid members
ONE_ELEMENT = 3e-3  # and its one element for each member only near to a spread mass
DENSITY = 2.5


class Job(NamedTuple):
    """One of our commands, or a peer's name, and the frame that it is given: a building's size, "tied" or "rail"."""

    command: str
    size: tuple[int, int, int] | str
    axial: str = "rigid"
    cases: int = 1
    klu: bool = False

    def frame(self) -> dict[str, Any]:
        if isinstance(self.size, str):
            return tied_building() if self.size == "tied" else tomllib.loads(RAIL.read_text(encoding="utf-8"))
        density = DENSITY if "modes" in self.command.split() else 0.0
        return building(*self.size, self.axial, self.cases, density)

    def label(self) -> str:
        words = [self.command]
        if self.klu:
            words.append("KLU")
        if self.axial == "elastic":
            words.append("elastic")
        if self.cases > 1:
            words.append(f"{self.cases} cases")
        return ", ".join(words)


class Race(NamedTuple):
    ours: Job
    other: Job
    most: float  # our time over the other's
    most_mebibytes: float = 1024


class Run(NamedTuple):
    seconds: float
    mebibytes: float  # the peak of the largest process, be it Python or ngspice
    output: Path


PEERS = ("Pynite", "OpenSeesPy", "Pynite modes")
ANALOG_MODES, REFERENCE_MODES = f"modes --modes {MODES}", f"modes --modes {MODES} --method stiffness"
ANALOG, REFERENCE = "solve --method two-stage", "solve --method stiffness"
SMALL, MEDIUM, LARGE, TOWER, HUGE = (1, 1, 1), (5, 5, 10), (10, 10, 10), (10, 10, 30), (20, 20, 80)
FACTORING = 68.0  # the arithmetic of nested dissection, on the huge building over the tower: 414 over 6.1 Gflop
RACES = [
    Race(Job(ANALOG, SMALL), Job("Pynite", SMALL), 0.35),
    Race(Job(ANALOG, MEDIUM), Job("Pynite", MEDIUM), 0.5),
    Race(Job(ANALOG, LARGE), Job("Pynite", LARGE), 0.5),
    Race(Job(ANALOG, TOWER), Job("Pynite", TOWER), 1.5),
    Race(Job(ANALOG, TOWER, klu=True), Job("Pynite", TOWER), 0.7),
    Race(Job("solve", "tied"), Job("Pynite", "tied"), 1.0),
    Race(Job(REFERENCE, TOWER), Job("OpenSeesPy", TOWER), 0.15),
    Race(Job(REFERENCE, TOWER, "elastic"), Job("OpenSeesPy", TOWER, "elastic"), 0.25),
    Race(Job(REFERENCE, HUGE, "elastic"), Job(REFERENCE, TOWER, "elastic"), FACTORING, most_mebibytes=6144),
    Race(Job(ANALOG, MEDIUM, cases=20), Job(ANALOG, MEDIUM), 3.0),
    Race(Job(REFERENCE, MEDIUM, cases=20), Job(REFERENCE, MEDIUM), 3.0),
    Race(Job("buckle --modes 5", MEDIUM), Job(REFERENCE, MEDIUM), 10.0),
    Race(Job("buckle", "rail"), Job(REFERENCE, "rail"), 10.0),
    Race(Job(REFERENCE_MODES, MEDIUM), Job("Pynite modes", MEDIUM), 0.5),
    Race(Job(REFERENCE_MODES, MEDIUM, "elastic"), Job("Pynite modes", MEDIUM, "elastic"), 0.5),
    Race(Job(ANALOG_MODES, MEDIUM), Job("Pynite modes", MEDIUM), 1.5),
    Race(Job(ANALOG_MODES, MEDIUM, "elastic"), Job("Pynite modes", MEDIUM, "elastic"), 5.0),
]


def run(job: Job, folder: Path) -> Run:
    """Run the job as a process of its own."""
    frame, output = folder / "frame.json", folder / f"{job.command} {job.cases}.out"
    frame.write_text(json.dumps(job.frame()))
    words = ["benchmarks.peers", job.command] if job.command in PEERS else ["analog", *job.command.split(), "--json"]
    settings = {"FRAME_ANALOG_NGSPICE": os.environ[KLU]} if job.klu else {}
    with get_context("spawn").Pool(1) as pool:  # a child's peak memory is never below its parent's size
        status, seconds, mebibytes = pool.apply(_timed, ([sys.executable, "-m", *words, str(frame)], output, settings))
    if status:
        sys.exit(f"{job} failed:\n{output.with_suffix('.log').read_text()}")
    return Run(seconds, mebibytes, output)


def _timed(words: list[str], output: Path, settings: dict[str, str]) -> tuple[int, float, float]:
    with output.open("wb") as out, output.with_suffix(".log").open("wb") as log:
        start = time.perf_counter()
        _, status, usage = os.wait4(subprocess.Popen(words, stdout=out, stderr=log, env=os.environ | settings).pid, 0)
        return status, time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def disagreement(first: Run, second: Run) -> float:
    """The worst difference, relative to the largest translation, rotation, force or moment; or to a frequency."""
    own, others = (json.loads(each.output.read_bytes()) for each in (first, second))
    if "frequencies" in own:
        return max(abs(a / b - 1) for a, b in zip(own["frequencies"], others["frequencies"], strict=True))
    gaps: dict[str, float] = defaultdict(float)
    sizes: dict[str, float] = defaultdict(float)
    for key, value, other in _paired(own["cases"], others["cases"]):
        gaps[key[0]], sizes[key[0]] = max(gaps[key[0]], abs(value - other)), max(sizes[key[0]], abs(other))
    return max(gaps[kind] / sizes[kind] for kind in sizes)


def _paired(first: dict[str, Any], second: dict[str, Any]) -> Iterator[tuple[str, float, float]]:
    for key, other in second.items():
        if isinstance(other, dict):
            yield from _paired(first[key], other)
        elif isinstance(other, list):  # the names of the inactive parts
            yield "inactive", float(first[key] == other), 1.0
        else:
            yield key, first[key], other


def _rounds(race: Race, folder: Path) -> list[tuple[Run, Run]]:
    """The two sides take turns, and a quick first round only warms the caches."""

    def one_round() -> tuple[Run, Run]:
        return run(race.ours, folder), run(race.other, folder)

    first = one_round()
    if sum(each.seconds for each in first) > SLOW:
        return [first, *(one_round() for _ in range(REPEATS_IF_SLOW))]
    return [one_round() for _ in range(REPEATS)]


def measure(race: Race, folder: Path) -> dict[str, Any]:
    """The race's row of the table."""
    job, rounds = race.ours, _rounds(race, folder)
    ours, others = zip(*rounds, strict=True)
    ratio, memory = median(a.seconds / b.seconds for a, b in rounds), max(each.mebibytes for each in ours)
    to_peer = disagreement(*rounds[0]) if race.other.command in PEERS and job.size != "tied" else 0.0
    reference = {ANALOG: REFERENCE, "solve": REFERENCE, ANALOG_MODES: REFERENCE_MODES}.get(job.command)
    to_reference = disagreement(ours[0], run(job._replace(command=reference), folder)) if reference else 0.0
    near = ONE_ELEMENT if race.other.command == "Pynite modes" else NEARLY_SAME if job.axial == "rigid" else SAME
    agrees = to_reference <= (SAME_MODES if job.command == ANALOG_MODES else SAME) and to_peer <= near
    of_our_own = "one case" if job.cases > 1 else "the tower"
    return {
        "members": f"{len(job.frame()['members']):,}",
        "ours": job.label(),
        "against": race.other.command if race.other.command != job.command else of_our_own,
        "seconds": " / ".join(f"{median(each.seconds for each in side):.2f}" for side in (ours, others)),
        "ratio": f"{ratio:.3g}",
        "at most": f"{race.most:g}",
        "peak MiB": f"{memory:.0f} / {max(each.mebibytes for each in others):.0f}",
        "off the peer": f"{to_peer:.0e}" if to_peer else "",
        "off the reference": f"{to_reference:.0e}" if to_reference else "",
        "met": "yes" if ratio <= race.most and memory < race.most_mebibytes and agrees else "NO",
    }


def main() -> None:
    """Print the table, or the rows whose numbers are given, and fail unless every row is met."""
    rows, chosen = [], [int(number) for number in sys.argv[1:]]
    compileall.compile_dir(Path(__file__).parent.parent / "analog", quiet=1)  # as pip has done for the peers
    with tempfile.TemporaryDirectory() as folder:
        for number, race in enumerate(RACES, start=1):
            if chosen and number not in chosen:
                continue
            if race.ours.klu and KLU not in os.environ:
                print(f"leaving out row {number}: set {KLU} to the path of an ngspice with KLU", file=sys.stderr)
                continue
            print(f"measuring row {number} of {len(RACES)}", file=sys.stderr)
            rows.append({"row": number} | measure(race, Path(folder)))
    print(tabulate(rows, "keys", tablefmt="github", disable_numparse=True))
    sys.exit(any(row["met"] != "yes" for row in rows))


if __name__ == "__main__":
    main()
