"""Output that cannot be printed gives one error, and no traceback."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

COMMAND = [sys.executable, "-m", "analog", "solve", "lisowski", "--method", "stiffness"]
NEEDS_FULL = pytest.mark.skipif(not Path("/dev/full").exists(), reason="this system has no device that is always full")


def redirected(how):
    return subprocess.run(["sh", "-c", f'"$@" {how}', "sh", *COMMAND], capture_output=True, text=True, check=False)


@pytest.mark.parametrize("how", [">&-", pytest.param(">/dev/full", marks=NEEDS_FULL)])
def test_a_closed_or_full_output_is_one_error(how):
    run = redirected(how)
    (line,) = run.stderr.splitlines()
    assert line.startswith("error: standard output cannot be written")
    assert run.returncode == 2


def test_results_need_no_standard_error():
    run = redirected("2>&-")
    assert "-15.114" in run.stdout
    assert run.returncode == 0


def test_a_reader_that_has_left_ends_the_run_quietly_and_is_no_verdict():
    reading, writing = os.pipe()
    os.close(reading)
    run = subprocess.run(COMMAND, stdout=writing, stderr=subprocess.PIPE, check=False)
    os.close(writing)
    assert (run.returncode, run.stderr) == (141, b"")


def test_unbuffered_output_is_not_cut_short_in_silence(tmp_path):
    script = f'ulimit -f 1; PYTHONUNBUFFERED=1 "$@" --json > "{tmp_path}/cut.json"'
    run = subprocess.run(["sh", "-c", script, "sh", *COMMAND], capture_output=True, check=False)
    assert b"standard output cannot be written" in run.stderr
    assert run.returncode == 2
