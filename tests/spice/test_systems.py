"""What Windows and macOS may do differently, as far as it can be imitated."""

import json
import struct
import sys

import pytest

import analog
from analog.solvers.circuit import two_stage
from analog.spice.program import find_ngspice
from analog.spice.rawfile import read_voltages
from analog.spice.systems import crash
from tests.spice.support import assert_every_run_is_exact

DEAF = 'exec $REAL "$@" < /dev/null'
GRAPHICAL, CONSOLE = 2, 3


def choose_windows_program(path, subsystem, monkeypatch):
    """Point FRAME_ANALOG_NGSPICE at the headers of a Windows executable."""
    dos, coff, optional = struct.pack("<2s58xI64x", b"MZ", 128), bytes(20), struct.pack("<68xH", subsystem)
    path.write_bytes(dos + b"PE\0\0" + coff + optional)
    path.chmod(0o755)
    monkeypatch.setenv("FRAME_ANALOG_NGSPICE", str(path))


@pytest.mark.parametrize("platform", ["win32", "darwin"])
def test_other_systems_need_no_standard_input(fake_ngspice, monkeypatch, platform):
    fake_ngspice(DEAF)
    monkeypatch.setattr(sys, "platform", platform)
    assert_every_run_is_exact()


def test_the_portable_search_can_be_forced(cli, fake_ngspice, monkeypatch):
    fake_ngspice(DEAF)
    monkeypatch.setattr(two_stage, "FEW_SWAYS", 0)
    monkeypatch.setenv("FRAME_ANALOG_PORTABLE", "0")
    assert "ngspice failed" in cli("compare", "lisowski", status=3).stderr
    monkeypatch.setenv("FRAME_ANALOG_PORTABLE", "1")
    assert json.loads(cli("compare", "lisowski", "--json").stdout)["difference"] < 1e-12


def test_an_unknown_portable_setting_is_refused(monkeypatch):
    monkeypatch.setenv("FRAME_ANALOG_PORTABLE", "yes")
    with pytest.raises(analog.InputError, match="FRAME_ANALOG_PORTABLE is 'yes'"):
        assert_every_run_is_exact()


def test_the_graphical_build_gives_way_to_the_console_one_beside_it(fake_ngspice, tmp_path, monkeypatch):
    fake_ngspice('exec $REAL "$@"', name="ngspice_con.exe")
    choose_windows_program(tmp_path / "ngspice.exe", GRAPHICAL, monkeypatch)
    assert_every_run_is_exact()


def test_the_graphical_build_alone_is_refused(tmp_path, monkeypatch):
    choose_windows_program(tmp_path / "ngspice.exe", GRAPHICAL, monkeypatch)
    with pytest.raises(analog.SimulationError, match=r"opens a window.*ngspice_con\.exe"):
        find_ngspice()


def test_a_console_build_may_have_any_name(tmp_path, monkeypatch):
    choose_windows_program(tmp_path / "ngspice.exe", CONSOLE, monkeypatch)
    assert find_ngspice() == str(tmp_path / "ngspice.exe")


def test_a_crash_on_windows_is_named():
    assert "0xC0000005" in crash(3221225477)
    assert "DLL" in crash(3221225781)
    assert crash(1) is None


def test_a_rawfile_may_have_windows_line_ends():
    header = "Title: t\nNo. Variables: 1\nNo. Points: 1   \nVariables:\n\t0\tv(a)\tvoltage\nBinary:\n"
    number = b"\r\n\r\n\r\n\xf0?"
    assert read_voltages(header.replace("\n", "\r\n").encode() + number)["a"].tobytes() == number
