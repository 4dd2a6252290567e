"""Running ngspice: whatever goes wrong, there are no numbers and no leftovers."""

import json
import os
import pty
import signal
import subprocess
import sys
import time

import numpy as np
import pytest

import analog
from analog.solvers.circuit import two_stage
from analog.spice.analyses.ac import steady_states
from analog.spice.analyses.operating_point import operating_points
from analog.spice.program import simulate

COMMAND = [sys.executable, "-m", "analog"]


def test_a_missing_ngspice_says_how_to_install_it(cli, monkeypatch, tmp_path):
    monkeypatch.delenv("FRAME_ANALOG_NGSPICE", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    error = cli("solve", "lisowski", status=3).stderr
    assert all(words in error for words in ("apt install ngspice", "brew install ngspice", "Windows"))
    assert "-15.114" in cli("solve", "lisowski", "--method", "stiffness").stdout


@pytest.mark.parametrize("searching", [False, True])
@pytest.mark.parametrize(
    ("script", "complaint"),
    [
        ("exit 1", "exit status was 1"),
        ("kill -9 $$", "killed by signal 9"),
        ("exit 0", "no complete results"),
        ("exec sleep 30", "stopped after 1 s"),
        ("""sed -i 's/^R0 n0 0 .*/R0 n0 0 123/' circuit.cir; exec $REAL "$@" """, "Kirchhoff"),
    ],
)
def test_a_failed_run_gives_no_numbers(cli, fake_ngspice, monkeypatch, script, complaint, searching):
    fake_ngspice(script)
    if "sleep" in script:
        monkeypatch.setenv("FRAME_ANALOG_TIMEOUT", "1")
    if searching:
        monkeypatch.setattr(two_stage, "FEW_SWAYS", 0)
    outcome = cli("solve", "lisowski", "--json", status=3)
    assert complaint in outcome.stderr
    assert not outcome.stdout


def test_a_floating_network_is_an_error():
    with pytest.raises(analog.SimulationError, match="singular"):
        simulate(["floating\nR1 a b 1\nI1 0 a 1\n.op"])


def test_a_users_settings_change_nothing(cli, tmp_path, monkeypatch):
    (tmp_path / ".spiceinit").write_text("set filetype=ascii\nquit\n")
    monkeypatch.chdir(tmp_path)
    for variable, value in {"HOME": tmp_path, "SPICE_USERINIT_DIR": tmp_path, "SPICE_ASCIIRAWFILE": 1}.items():
        monkeypatch.setenv(variable, str(value))
    assert json.loads(cli("compare", "lisowski", "--json").stdout)["difference"] < 1e-12


@pytest.mark.parametrize("interruption", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_an_interruption_leaves_no_process_and_no_file(fake_ngspice, tmp_path, interruption):
    started, temporary = tmp_path / "started", tmp_path / "temporary"
    temporary.mkdir()
    fake_ngspice(f"echo $$ >> {started}; exec sleep 60")
    process = subprocess.Popen(
        [*COMMAND, "solve", "lisowski"],
        env=os.environ | {"TMPDIR": str(temporary)},
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(interruption, signal.SIG_DFL),
    )
    while process.poll() is None and (not started.exists() or len(started.read_text().split()) < 3):
        time.sleep(0.05)
    process.send_signal(interruption)
    assert b"Traceback" not in process.communicate(timeout=30)[1]
    assert process.returncode == 128 + interruption
    assert not list(temporary.iterdir())
    for pid in started.read_text().split():
        with pytest.raises(ProcessLookupError):
            os.kill(int(pid), 0)


def test_progress_shows_on_a_terminal_and_not_in_a_pipe(fake_ngspice):
    fake_ngspice('sleep 1.5; exec $REAL "$@"')
    assert subprocess.run([*COMMAND, "solve", "lisowski"], capture_output=True, check=True).stderr == b""
    screen, terminal = pty.openpty()
    subprocess.run([*COMMAND, "solve", "lisowski"], stdout=subprocess.DEVNULL, stderr=terminal, check=True)
    assert b"simulating stage one and 4 phases" in os.read(screen, 100_000)


def test_a_large_circuit_asks_for_klu_except_in_an_ac_run(fake_ngspice, tmp_path):
    fake_ngspice(f'cat circuit.cir > {tmp_path}/seen.cir; exec $REAL "$@"', klu=True)
    parts = "\n".join(["I1 0 a dc 1 ac 1", *(f"R{k} a 0 600" for k in range(300))])
    assert operating_points([parts])[0]["a"] == pytest.approx(2)
    assert " klu" in (tmp_path / "seen.cir").read_text()
    assert steady_states([parts], np.ones(1))[0]["a"] == pytest.approx([2])
    assert " klu" not in (tmp_path / "seen.cir").read_text()
