import gc
import os

import matplotlib
import pytest
from click.testing import CliRunner
from matplotlib import pyplot

from analog.cli import commands

matplotlib.use("agg")
gc.set_threshold(100_000)  # at the usual 700, looking for cycles takes a twentieth of the tests' time


def pytest_collection_finish():
    """The modules and the tests last to the end, so no search for cycles need visit them."""
    gc.freeze()


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """One more than the cores, since a worker often waits for a program."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return cores + 1


@pytest.fixture
def cli():
    """Runs the command line in this process, and checks its exit status."""

    def run(*words, status=0):
        outcome = CliRunner().invoke(commands, list(map(str, words)), catch_exceptions=False)
        assert outcome.exit_code == status, outcome.output
        return outcome

    return run


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    pyplot.close("all")
