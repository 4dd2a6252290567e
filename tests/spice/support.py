"""A small network with exact voltages, each way of running it, and start-up files that other machines have."""

import numpy as np
from scipy import sparse

from analog.spice.resistors import ResistorNetworks
from tests.common import assert_close

CONDUCTANCE = sparse.csr_array([[3.0, -1.0], [-1.0, 5.0]])
VOLTS_PER_AMPERE = np.array([[5.0, 1.0], [1.0, 3.0]]) / 14
FULL_PRECISION = 2e-15

WINDOWS = "set filetype=ascii\nset num_threads=4\nset interactive\ncodemodel ../lib/ngspice/analog.cm\n"
START_UP_FILES = {
    "Windows": WINDOWS,
    "CRLF": WINDOWS.replace("\n", "\r\n"),
    "output": "set appendwrite\nset plainwrite\nset nopadding\nset numdgt=3\nset rawfileprec=3\n",
    "prompts": "set interactive\nset askquit\nset noquit\nset moremode\n",
    "dialect": "set ngbehavior=ltpsa\nset strict_errorhandling\nset ngdebug\n",
    "shunts": "option rshunt=1000\n",
    "stepping": "option noopiter gshunt=1 gmin=1 reltol=0.1\n",
}


def scripts_folder(parent, settings):
    """A folder whose `spinit` has these lines."""
    folder = parent / "scripts"
    folder.mkdir()
    (folder / "spinit").write_bytes(f"* start-up\n{settings}".encode())
    return folder


def assert_every_run_is_exact():
    """An operating point, a gated sweep, and three steps of a search."""
    networks = ResistorNetworks(CONDUCTANCE, [np.arange(2)])
    currents = np.array([[1.0, 0.0, 1 / 3], [0.0, 1.0, 1 / 7]])
    exact = VOLTS_PER_AMPERE @ currents
    assert_close(networks.voltages(currents[:, :1]), exact[:, :1], rtol=FULL_PRECISION)
    assert_close(networks.voltages(currents), exact, rtol=FULL_PRECISION)
    with networks.kept_ready() as respond:
        assert_close(np.hstack([respond(currents[:, [k]]) for k in range(3)]), exact, rtol=FULL_PRECISION)
