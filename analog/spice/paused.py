"""Sweeps that pause after every point, for currents that depend on the voltages before them.

Without KLU, most of a run goes on ordering the pivots. A sweep does that once, and its sources may be altered while
it is paused. Each sweep here waits for a line on its standard input, and ends if that is closed.
"""

from contextlib import suppress

import numpy as np

from analog.numerics import Array
from analog.spice.program import Run

SOURCES, RAWFILE, DONE = "sources.sp", "sweep.raw", "done"
CONTROL = f"""Vstep step 0 0
.control
set filetype=binary
stop after 1
dc vstep 0 1000000 1
while $<
source {SOURCES}
step
write {RAWFILE}
echo > {DONE}
end
quit
.endc"""


def pausing(parts: str, nodes: int) -> str:
    """A circuit of the given parts, with a source of current into each of the nodes n0, n1 and so on."""
    return "\n".join(["network", parts, *(f"I{node} 0 n{node} 0" for node in range(nodes)), CONTROL])


def next_points(runs: list[Run], currents: list[Array]) -> list[Array]:
    """Feed each sweep's nodes with its currents, let all take one step side by side, and return their voltages."""
    for run, amperes in zip(runs, currents, strict=True):
        changes = (f"alter i{node} = {value!r}\n" for node, value in enumerate(amperes.tolist()))
        (run.folder / SOURCES).write_text("*ng_script\n" + "".join(changes), encoding="ascii")
        assert run.process.stdin
        with suppress(BrokenPipeError):  # waiting for it will tell why it has ended
            run.process.stdin.write(b"1\n")
    voltages = []
    for run, amperes in zip(runs, currents, strict=True):
        run.wait(DONE)
        found = run.voltages(RAWFILE)
        voltages.append(np.array([found[f"n{node}"][-1] for node in range(len(amperes))]))
        for name in (RAWFILE, DONE):
            (run.folder / name).unlink()
    return voltages
