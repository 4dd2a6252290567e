"""No setting of the machine reaches a run."""

import errno
import json
import os
import tempfile
from pathlib import Path

import pytest

import analog
from analog.spice import workspace
from analog.spice.program import simulate
from tests.spice.support import START_UP_FILES, WINDOWS, assert_every_run_is_exact, scripts_folder

DIVIDER = "divider\nI1 0 a 1\nR1 a 0 2\n.op"


@pytest.fixture(autouse=True)
def temporary(tmp_path, monkeypatch):
    """The folder for temporary files, with an awkward name. A run that hangs is soon stopped."""
    folder = tmp_path / "Zoë's $files (x86) 温度"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    monkeypatch.setenv("FRAME_ANALOG_TIMEOUT", "20")
    return folder


@pytest.mark.parametrize("portable", ["0", "1"])
@pytest.mark.parametrize("settings", [*START_UP_FILES.values(), "quit\n"], ids=[*START_UP_FILES, "quit"])
def test_no_start_up_file_changes_any_kind_of_run(fake_ngspice, tmp_path, temporary, monkeypatch, settings, portable):
    fake_ngspice('exec $REAL "$@"')
    monkeypatch.setenv("FRAME_ANALOG_PORTABLE", portable)
    monkeypatch.setenv("SPICE_SCRIPTS", str(scripts_folder(tmp_path, settings)))
    assert_every_run_is_exact()
    assert not list(temporary.iterdir())


def test_the_installations_start_up_file_is_not_read(fake_ngspice, tmp_path):
    scripts_folder(tmp_path, "quit\n")
    fake_ngspice(f'SPICE_LIB_DIR={tmp_path} exec $REAL "$@"')
    assert_every_run_is_exact()


def test_a_launcher_that_insists_on_text_rawfiles_changes_nothing(fake_ngspice, tmp_path):
    scripts = scripts_folder(tmp_path, "set filetype=ascii\nset interactive\n")
    fake_ngspice(f'SPICE_SCRIPTS={scripts} exec $REAL "$@"')
    assert_every_run_is_exact()


def test_the_papers_frame_is_solved_with_windows_start_up_file(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("SPICE_SCRIPTS", str(scripts_folder(tmp_path, WINDOWS)))
    assert json.loads(cli("compare", "lisowski", "--json").stdout)["difference"] < 1e-12


def test_ngspice_gets_neither_its_variables_nor_the_locale(fake_ngspice, tmp_path, monkeypatch):
    fake_ngspice(f'env > {tmp_path}/seen; exec $REAL "$@"')
    for name in ("SPICE_LIB_DIR", "NGSPICE_MEAS_PRECISION", "LC_ALL", "UNRELATED"):
        monkeypatch.setenv(name, "de_DE.UTF-8")
    simulate([DIVIDER])
    seen = (tmp_path / "seen").read_text(errors="replace").splitlines()
    assert [line for line in seen if line.endswith("=de_DE.UTF-8") and not line.startswith(("LANG", "LC_"))] == [
        "UNRELATED=de_DE.UTF-8"
    ]
    assert "LC_ALL=C" in seen


def lock_files(monkeypatch, refusals):
    """Refuse so many removals, as Windows does while a file is open."""
    unlink, left = os.unlink, iter(range(refusals))

    def locked(*args, **options):
        if next(left, None) is not None:
            raise PermissionError("the file is open in another process")
        unlink(*args, **options)

    monkeypatch.setattr(os, "unlink", locked)


def test_a_brief_lock_leaves_no_file(temporary, monkeypatch):
    lock_files(monkeypatch, 10)
    assert simulate([DIVIDER])[0]["a"] == [2]
    assert not list(temporary.iterdir())


def test_a_lasting_lock_costs_a_warning_and_not_the_results(monkeypatch):
    lock_files(monkeypatch, 10**9)
    monkeypatch.setattr(workspace, "LOCK_SECONDS", 0.05)
    with pytest.warns(analog.AnalogWarning, match="frame-analog-.* could not be removed"):
        assert simulate([DIVIDER])[0]["a"] == [2]


@pytest.mark.parametrize("full_at", ["spinit", "circuit.cir", "room"])
def test_a_full_temporary_folder_is_named_and_ngspice_is_not_blamed(fake_ngspice, temporary, monkeypatch, full_at):
    """In the last, the disk fills while ngspice writes its results."""
    write_bytes = Path.write_bytes

    def filling(path, content):
        if path.name == full_at:
            raise OSError(errno.ENOSPC, "No space left on device")
        return write_bytes(path, content)

    fake_ngspice('$REAL "$@"; head -c 100 voltages.raw > cut; mv cut voltages.raw')
    monkeypatch.setattr(Path, "write_bytes", filling)
    with pytest.raises(analog.SimulationError, match=r"temporary folder .*温度: No space left.*TMPDIR"):
        simulate([DIVIDER])
    assert not list(temporary.iterdir())


def test_a_limit_on_a_files_size_is_named(fake_ngspice):
    fake_ngspice('ulimit -c 0; ulimit -f 0; exec $REAL "$@"')
    with pytest.raises(analog.SimulationError, match="limit on a file's size"):
        simulate([DIVIDER])
