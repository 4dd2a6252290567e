"""Kits' folders, each written once, which tests must not change; and the 1961 frame's sheet as ngspice fills it."""

from functools import cache

import pytest

import analog
from tests.kits.shared_kits import BOARD_PICTURES, EVERY_PICTURE, direct_kit, leaving_out, measuring_kit
from tests.kits.student import measure

# One kit of each kind is drawn whole, and a larger one all but its boards.
MEASURING_LEFT_OUT = {"lisowski": {}, "irregular-3": BOARD_PICTURES}
DIRECT_LEFT_OUT = {"portal": {}, "lisowski": BOARD_PICTURES}


@pytest.fixture(scope="session")
def kit_folder(tmp_path_factory):
    """Gives the folder of the measuring kit for a frame in tests/cases."""

    @cache
    def written(case):
        folder = tmp_path_factory.mktemp("kit")
        with leaving_out(MEASURING_LEFT_OUT.get(case, EVERY_PICTURE)):
            analog.write_kit(measuring_kit(case, 1), folder)
        return folder

    return written


@pytest.fixture(scope="session")
def direct_kits(tmp_path_factory):
    """Gives an example's direct kit and its folder."""

    @cache
    def written(example):
        folder = tmp_path_factory.mktemp("direct")
        with leaving_out(DIRECT_LEFT_OUT.get(example, EVERY_PICTURE)):
            analog.write_kit(direct_kit(example), folder)
        return direct_kit(example), folder

    return written


@pytest.fixture
def no_pictures():
    with leaving_out(EVERY_PICTURE):
        yield


@pytest.fixture(scope="session")
def folder(kit_folder):
    return kit_folder("lisowski")


@pytest.fixture(scope="session")
def kit(folder):
    return analog.read_kit(folder)


@pytest.fixture(scope="session")
def measured(folder, tmp_path_factory):
    return measure(folder, tmp_path_factory.mktemp("bench"))
