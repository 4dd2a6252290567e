"""Kits' folders, each written once, which tests must not change; and the 1961 frame's sheet as ngspice fills it."""

from functools import cache

import pytest

import analog
from tests.kits.shared_kits import BOARD_PICTURES, EVERY_PICTURE, leaving_out, measuring_kit
from tests.kits.student import measure

# One kit of each kind is drawn whole, and a larger one all but its boards.
MEASURING_LEFT_OUT = {"lisowski": {}, "irregular-3": BOARD_PICTURES}
DIRECT_LEFT_OUT = {"portal": {}, "lisowski": BOARD_PICTURES}


def written(kit, folder, left_out):
    with leaving_out(left_out):
        analog.write_kit(kit, folder)
    return folder


@pytest.fixture(scope="session")
def kit_folder(tmp_path_factory):
    """Gives the folder of the measuring kit for a frame in tests/cases."""

    @cache
    def folder_of(case):
        left_out = MEASURING_LEFT_OUT.get(case, EVERY_PICTURE)
        return written(measuring_kit(case, 1), tmp_path_factory.mktemp("kit"), left_out)

    return folder_of


@pytest.fixture(scope="session")
def direct_kits(tmp_path_factory):
    """Gives an example's direct kit and its folder."""

    @cache
    def kit_and_folder(example):
        kit = analog.design_direct_kit(analog.read_frame(example))
        return kit, written(kit, tmp_path_factory.mktemp("direct"), DIRECT_LEFT_OUT.get(example, EVERY_PICTURE))

    return kit_and_folder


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
