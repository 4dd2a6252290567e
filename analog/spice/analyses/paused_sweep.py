"""Sweeps that pause after every point, for currents that depend on the voltages before them.

Without KLU, most of a run goes on ordering the pivots. A sweep does that once, and its sources may be altered while
it is paused. Each sweep here waits for a line on its standard input, and ends if that is closed.
`systems.may_pause` says where that can be relied on.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial

from analog.numerics.arrays import Array
from analog.spice.nodal import node_name, node_voltages
from analog.spice.ordering import COUNTER
from analog.spice.program import Run, running
from analog.spice.workspace import write

SOURCES, RAWFILE, DONE = "sources.sp", "sweep.raw", "done"
CONTROL = f"""{COUNTER}
.control
set filetype=binary
stop after 1
dc istep 0 1000000 1
while $<
source {SOURCES}
step
write {RAWFILE}
echo > {DONE}
end
quit
.endc"""


@contextmanager
def paused_sweeps(networks: list[str], sizes: list[int]) -> Iterator[Callable[[list[Array]], list[Array]]]:
    """A function that takes each network's currents, shaped (nodes, 1), and returns its voltages in the same shape."""
    with running(list(map(_pausing, networks, sizes))) as runs:
        yield partial(_next_points, runs)


def _pausing(parts: str, nodes: int) -> str:
    sources = [f"I{node} 0 {node_name(node)} 0" for node in range(nodes)]
    return "\n".join(["network", parts, *sources, CONTROL])


def _next_points(runs: list[Run], currents: list[Array]) -> list[Array]:
    """Let all the sweeps take one step side by side."""
    for run, amperes in zip(runs, currents, strict=True):
        changes = (f"alter i{node} = {value!r}\n" for node, value in enumerate(amperes[:, 0].tolist()))
        write(run.folder / SOURCES, "*ng_script\n" + "".join(changes))
        assert run.process.stdin
        with suppress(BrokenPipeError):  # waiting for it will tell why it has ended
            run.process.stdin.write(b"1\n")
    voltages = []
    for run, amperes in zip(runs, currents, strict=True):
        run.wait(DONE)
        latest = {node: volts[-1:] for node, volts in run.voltages(RAWFILE).items()}
        voltages.append(node_voltages(latest, len(amperes), 1))
        for name in (RAWFILE, DONE):
            (run.folder / name).unlink()
    return voltages
