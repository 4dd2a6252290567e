import pytest

from analog.spice.program import find_ngspice


@pytest.fixture
def fake_ngspice(tmp_path, monkeypatch):
    """Puts a shell script in ngspice's place. In it, $REAL is the real one. Without `klu`, sweeps pause."""
    real = find_ngspice()

    def install(script, name="ngspice", klu=False):
        path = tmp_path / name
        path.write_text(f'#!/bin/sh\nREAL={real}\n[ "$1" = -v ] && exec echo {"KLU" if klu else ""}\n{script}\n')
        path.chmod(0o755)
        monkeypatch.setenv("FRAME_ANALOG_NGSPICE", str(path))

    return install
