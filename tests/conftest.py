import matplotlib
import pytest
from click.testing import CliRunner
from matplotlib import pyplot

from analog.cli import commands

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
