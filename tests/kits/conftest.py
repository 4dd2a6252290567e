"""The 1961 frame's measuring kit, and its sheet as ngspice fills it."""

import pytest

import analog
from tests.kits.student import measure


@pytest.fixture(scope="module")
def folder(kit_folder):
    return kit_folder("lisowski")


@pytest.fixture(scope="module")
def kit(folder):
    return analog.read_kit(folder)


@pytest.fixture(scope="module")
def measured(folder, tmp_path_factory):
    return measure(folder, tmp_path_factory.mktemp("bench"))
