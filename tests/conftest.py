from functools import cache

import matplotlib
import pytest
from click.testing import CliRunner
from matplotlib import pyplot

import analog
from analog.cli import commands
from tests.common import case_frame

matplotlib.use("agg")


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


@pytest.fixture(scope="session")
def kit_folder(tmp_path_factory):
    """Writes each frame's kit once; tests must not change it."""

    @cache
    def written(name):
        folder = tmp_path_factory.mktemp("kit")
        analog.write_kit(analog.design_kit(case_frame(name)), folder)
        return folder

    return written
